//! The plain table that tests and fuzzers check the engines against.

use super::query::{End, Query};
use crate::token;

/// Every place in `text` where a match ends.
pub fn sellers(query: &Query, text: &[u8]) -> Vec<End> {
    let pattern: Vec<&[u8]> = token::split(&query.pattern, query.by).collect();
    let substitution = if query.metric.substitutes() { 1 } else { 2 };
    let left_edge: Vec<usize> = (0..=pattern.len()).collect();
    let mut one_back = left_edge.clone();
    let mut two_back = left_edge.clone();
    let mut previous_token = &b""[..];
    let mut offset = 0;
    let mut ends = Vec::new();
    for token in token::split(text, query.by) {
        offset += token.len() as u64;
        // Unless matches cross lines, the table starts afresh after each.
        let mut column = left_edge.clone();
        if query.crosses_lines() || !token.ends_with(b"\n") {
            for row in 1..=pattern.len() {
                let cost = if pattern[row - 1] == token {
                    0
                } else {
                    substitution
                };
                let by_indel = one_back[row].min(column[row - 1]) + 1;
                column[row] = by_indel.min(one_back[row - 1] + cost);
                if query.metric.transposes() && pattern[..row].ends_with(&[token, previous_token]) {
                    column[row] = column[row].min(two_back[row - 2] + 1);
                }
            }
        }
        let distance = column[pattern.len()];
        if distance <= query.max_distance {
            ends.push(End { offset, distance });
        }
        two_back = std::mem::replace(&mut one_back, column);
        previous_token = token;
    }
    ends
}
