//! Finds what the lost lines of OLD have become, where the comparison lets new lines pass.
//!
//! Under `--ignore-added lines`, or beside a line of `...`, a changed line is only a missing one. To delete
//! it would pass, but nothing would check that line any more. So a new line that is like it, its
//! *successor*, takes its place.

use std::ops::Range;

use crate::cli::config::Comparison;
use crate::diff::Diff;
use crate::model::{Edit, Sides};
use crate::report::Body;
use crate::structure::{Criteria, Form, LineOptions, changed_lines};
use crate::token::{lines, wildcards};

/// Some new lines, and the byte of OLD at which the lost lines start that they succeed.
pub(super) struct Successor {
    pub(super) lost: usize,
    pub(super) lines: Vec<u8>,
}

/// Finds the successors for the changes in `body`.
pub(super) fn find(body: &Body, comparison: &Comparison) -> Vec<Successor> {
    let ignore = &comparison.options.ignore;
    if !ignore.is_one_sided() {
        return Vec::new();
    }
    let criteria = Criteria {
        ignore: ignore.clone(),
        ..Criteria::default()
    };
    let line_options = LineOptions {
        is_excused: None,
        strips_cr: comparison.strips_cr,
    };
    let alike =
        |texts: Sides<&[u8]>| changed_lines(texts, line_options, &criteria).unwrap_or_default();
    let mut found = Vec::new();
    match body {
        Body::Structure(differences) if matches!(differences.form, Form::Lines) => {
            found.extend(alike(differences.texts).into_iter().map(|pair| Successor {
                lost: pair.old.start,
                lines: differences.texts.new[pair.new].to_vec(),
            }));
        }
        Body::Text(text) => {
            let diff = text.shown.diff();
            // Two deletions may face the same new lines, of which each succeeds only one.
            let mut used_up_to = 0;
            for edit in text.shown.counted().filter(|it| it.new.bytes.is_empty()) {
                let room = free_lines(diff, edit);
                let start = room.start.max(used_up_to).min(room.end);
                let texts = Sides::new(diff.texts_of(edit).old, &diff.new[start..room.end]);
                let mut chosen: Vec<_> = alike(texts).into_iter().map(|pair| pair.new).collect();
                chosen.sort_by_key(|line| line.start);
                // Lines that face the lost ones one for one need not be like them.
                let is_one_for_one =
                    start == room.start && lines::count(texts.new) == edit.old.tokens.len();
                if ignore.added_lines && is_one_for_one {
                    chosen.clear();
                    chosen.push(0..texts.new.len());
                }
                if let Some(last) = chosen.last() {
                    used_up_to = start + last.end;
                    let lines = chosen.into_iter().flat_map(|line| &texts.new[line]);
                    found.push(Successor {
                        lost: edit.old.bytes.start,
                        lines: lines.copied().collect(),
                    });
                }
            }
        }
        _ => {}
    }
    found
}

/// Gives the bytes of the new lines that could stand in the place of a `deletion`.
fn free_lines(diff: &Diff, deletion: &Edit) -> Range<usize> {
    let at = deletion.new.bytes.start;
    let first = diff.skips.partition_point(|skip| skip.new.bytes.end < at);
    let skips = diff.skips[first..].iter();
    let touching = skips.take_while(|skip| skip.new.bytes.start <= at);
    if diff.ignored().added_lines {
        return touching.fold(at..at, |room, skip| {
            room.start.min(skip.new.bytes.start)..room.end.max(skip.new.bytes.end)
        });
    }

    // A gap that takes exactly one line has no skip.
    let (above, below) = diff.new.split_at(at);
    let lost = &deletion.old.bytes;
    let line_above = &diff.old[lines::start_of_last(&diff.old[..lost.start], 1)..lost.start];
    let line_below = &diff.old[lost.end..][..lines::end_of_first(&diff.old[lost.end..], 1)];
    let mut taken_above = usize::from(wildcards::is_gap(line_above));
    let mut taken_below = usize::from(wildcards::is_gap(line_below));
    for skip in touching {
        if skip.old.bytes.end == lost.start {
            taken_above = skip.new.tokens.len();
        } else if skip.old.bytes.start == lost.end {
            taken_below = skip.new.tokens.len();
        }
    }
    // The lines that a successor would cut off from their gap need another one to take them.
    let count = deletion.old.tokens.len();
    if !wildcards::is_gap(line_below) {
        taken_above = taken_above.min(count);
    }
    if !wildcards::is_gap(line_above) {
        taken_below = taken_below.min(count);
    }
    lines::start_of_last(above, taken_above)..at + lines::end_of_first(below, taken_below)
}
