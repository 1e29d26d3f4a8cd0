//! Recognises two versions of a long name, and finds the part of it that changed.
//!
//! A name is made of *parts*, which underscores, capitals or digits set off. The parts that two
//! names share at their start and at their end survive, and what lies between them is the change:
//!
//! ```text
//! old   OldValveOpenSignal     max_retry_count
//!       ~~~                        ~~~~~
//! new   NewValveOpenSignal     max_redirect_count
//!       ~~~                        ~~~~~~~~
//! ```

use std::ops::Range;

use crate::model::{Sides, common_prefix, common_suffix};

/// A name with fewer bytes is read at a glance, so it is marked whole.
const SHORTEST_LONG_NAME: usize = 12;
/// Two names are versions of each other if their shared parts are this percentage of the longer.
const SHARED_PERCENT: usize = 50;
/// It follows that each of two such names has at least this many bytes.
pub(super) const FEWEST_SHARED_BYTES: usize = SHORTEST_LONG_NAME * SHARED_PERCENT / 100;

/// Returns the bytes that differ between two `names`, if they are versions of one long name. Their
/// `keys` are what is compared, and must be as long as the names.
pub(super) fn changed_part(names: Sides<&[u8]>, keys: Sides<&[u8]>) -> Option<Sides<Range<usize>>> {
    let longer = names.old.len().max(names.new.len());
    let is_enough = |shared: usize| 100 * shared >= SHARED_PERCENT * longer;
    if longer < SHORTEST_LONG_NAME {
        return None;
    }
    let equal_start = common_prefix(keys.old, keys.new);
    let equal_end = common_suffix(keys.old, keys.new);
    if !is_enough(equal_start + equal_end) || !names.all(|name| is_name(name)) {
        return None;
    }
    let is_whole_head = |&head: &usize| names.all(|name| is_between_parts(name, head));
    let head = (0..=equal_start).rfind(is_whole_head)?;
    let longest_tail = equal_end.min(names.old.len().min(names.new.len()) - head);
    let is_whole_tail = |&tail: &usize| names.all(|name| is_between_parts(name, name.len() - tail));
    let tail = (0..=longest_tail).rfind(is_whole_tail)?;
    is_enough(head + tail).then(|| names.map(|name| head..name.len() - tail))
}

/// Returns whether `word` is a name, and not a number or what a mask matches.
fn is_name(word: &[u8]) -> bool {
    let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
    !word[0].is_ascii_digit() && word.iter().all(is_in_name)
}

/// Returns whether byte `at` of `name` starts a part, or is the end of the name.
fn is_between_parts(name: &[u8], at: usize) -> bool {
    let (Some(&before), Some(&here)) = (name[..at].last(), name.get(at)) else {
        return true;
    };
    // The last capital of `HTTPServer` starts a part, though it follows another.
    let is_capitalised = name.get(at + 1).is_some_and(u8::is_ascii_lowercase);
    let starts_with_capital =
        here.is_ascii_uppercase() && (before.is_ascii_lowercase() || is_capitalised);
    let starts_or_ends_digits = before.is_ascii_digit() != here.is_ascii_digit();
    before == b'_' || here == b'_' || starts_with_capital || starts_or_ends_digits
}
