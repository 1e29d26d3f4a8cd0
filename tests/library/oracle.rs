//! A plain table, and the checks that every diff must pass.

use bitdiff::{Diff, Metric, Op};

pub const METRICS: [Metric; 3] = [Metric::Indel, Metric::Levenshtein, Metric::Damerau];

pub fn distance<T: PartialEq>(old: &[T], new: &[T], metric: Metric) -> usize {
    let mut table: Vec<Vec<usize>> = (0..=old.len())
        .map(|row| (row..=row + new.len()).collect())
        .collect();
    for (i, a) in old.iter().enumerate() {
        for (j, b) in new.iter().enumerate() {
            let mut best = table[i][j + 1].min(table[i + 1][j]) + 1;
            if a == b || metric != Metric::Indel {
                best = best.min(table[i][j] + usize::from(a != b));
            }
            if metric == Metric::Damerau && i > 0 && j > 0 && *a == new[j - 1] && old[i - 1] == *b {
                best = best.min(table[i - 1][j - 1] + 1);
            }
            table[i + 1][j + 1] = best;
        }
    }
    table[old.len()][new.len()]
}

pub fn lines(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').collect()
}

/// The edits turn the old tokens into the new ones, their bytes agree with their tokens, and their kinds are right.
#[track_caller]
pub fn assert_sound(diff: &Diff, old: &[&str], new: &[&str]) {
    let offsets = |tokens: &[&str]| {
        tokens.iter().fold(vec![0], |mut offsets, token| {
            offsets.push(offsets[offsets.len() - 1] + token.len());
            offsets
        })
    };
    let (old_offsets, new_offsets) = (offsets(old), offsets(new));
    let (mut row, mut column, mut previous) = (0, 0, Op::Transpose);
    for edit in diff.edits() {
        for (span, offsets) in [(&edit.old, &old_offsets), (&edit.new, &new_offsets)] {
            assert_eq!(
                span.bytes,
                offsets[span.tokens.start]..offsets[span.tokens.end]
            );
        }
        assert_eq!(
            old[row..edit.old.tokens.start],
            new[column..edit.new.tokens.start]
        );
        let may_touch = previous == Op::Transpose || edit.op == Op::Transpose;
        assert!(
            may_touch || row < edit.old.tokens.start,
            "touching edits are one: {diff:?}"
        );
        match (
            edit.op,
            &old[edit.old.tokens.clone()],
            &new[edit.new.tokens.clone()],
        ) {
            (Op::Transpose, [a, b], [c, d]) => assert_eq!((a, b), (d, c)),
            (Op::Insert, [], [_, ..])
            | (Op::Delete, [_, ..], [])
            | (Op::Replace, [_, ..], [_, ..]) => {}
            _ => panic!("the wrong kind: {edit:?}"),
        }
        (row, column, previous) = (edit.old.tokens.end, edit.new.tokens.end, edit.op);
    }
    assert_eq!(old[row..], new[column..]);
}

/// The old text with `[-old-]{+new+}` at each edit.
pub fn marked(diff: &Diff) -> String {
    let (mut out, mut done) = (Vec::new(), 0);
    for edit in diff.edits() {
        out.extend(&diff.old_text()[done..edit.old.bytes.start]);
        let (old, new) = (
            &diff.old_text()[edit.old.bytes.clone()],
            &diff.new_text()[edit.new.bytes.clone()],
        );
        for parts in [[b"[-", old, b"-]"], [b"{+", new, b"+}"]]
            .iter()
            .filter(|parts| !parts[1].is_empty())
        {
            out.extend(parts.concat());
        }
        done = edit.old.bytes.end;
    }
    out.extend(&diff.old_text()[done..]);
    String::from_utf8(out).unwrap()
}
