//! Finds the words that the two sides of a change share.
//!
//! A shortest script of words would let scattered signs and small words outvote a whole phrase. So
//! a few words go by a table of scores that prefers phrases (`scores.rs`). Among more, the engine
//! first matches phrases of three words, and the table takes what lies between them:
//!
//! ```text
//! old   [ words … ]  send(reply, to);  [ words … ]
//!            2              1               2
//! new   [ words … ]  send(reply, to);  [ words … ]
//! ```

use super::scores::{self, MOST_CELLS};
use super::words::Words;
use crate::compare::matching::{self, Area, Match, area, ends_of, fill_gaps, gaps, starts_of};
use crate::model::{Side, Sides};
use crate::token::intern::Symbols;

const PHRASE_WORDS: usize = 3;
/// A match of phrases with fewer bytes than this is there by chance, as `) ; }` is.
const LIGHTEST_PHRASE: usize = 6;

/// What the engine matches in a gap that is too large for the table.
#[derive(Clone, Copy)]
enum Grain {
    Phrases,
    Words,
}

/// The matches in order. None is empty.
pub(super) fn find(words: &Sides<Words>, threads: usize) -> Vec<Match> {
    let matcher = Matcher {
        words,
        symbols: symbols_of(words),
        threads,
    };
    let mut found = Vec::new();
    matcher.push_matches(&all(words), Grain::Phrases, &mut found);
    let mut matches = Vec::with_capacity(found.len());
    for next in found {
        // The engine knows numbers only as placeholders.
        for part in next.parts_where(|at| Words::numbers_agree(words, at)) {
            append(&mut matches, part, words);
        }
    }
    matches
}

pub(super) fn all(words: &Sides<Words>) -> Area {
    words.as_ref().map(|words| 0..words.words.len())
}

fn symbols_of(words: &Sides<Words>) -> Sides<Vec<u32>> {
    let keys = words.as_ref().map(Words::keys);
    Symbols::of_slices(&keys.old, &keys.new).sides
}

struct Matcher<'m> {
    words: &'m Sides<Words<'m>>,
    symbols: Sides<Vec<u32>>,
    threads: usize,
}

impl Matcher<'_> {
    #[inline]
    fn are_equal(&self, at: Sides<usize>) -> bool {
        self.symbols.old[at.old] == self.symbols.new[at.new] && Words::numbers_agree(self.words, at)
    }

    fn push_matches(&self, gap: &Area, grain: Grain, matches: &mut Vec<Match>) {
        let cells = |gap: &Area| gap.old.len().saturating_mul(gap.new.len());
        // Over several lines, the first word may belong with a later one that equals it too.
        let is_in_one_line = || Side::BOTH.map(|side| self.words[side].line_count()) == [1, 1];
        if cells(gap) <= MOST_CELLS && !is_in_one_line() {
            return self.push_by_scores(gap, matches);
        }
        let equal_around = |starts: Sides<usize>, bounds: &Area| {
            Match { starts, len: 0 }.extended(bounds, |at| self.are_equal(at))
        };
        let head = equal_around(starts_of(gap), gap);
        let tail = equal_around(ends_of(gap), &area(head.ends(), ends_of(gap)));
        let middle = area(head.ends(), tail.starts);
        matching::push(matches, head);
        match grain {
            _ if cells(&middle) <= MOST_CELLS => self.push_by_scores(&middle, matches),
            Grain::Phrases => {
                let phrases = self.common::<PHRASE_WORDS>(&middle);
                let phrases = self.without_overlap_or_chance(phrases, &middle);
                matches.extend(fill_gaps(&phrases, &middle, |between, found| {
                    self.push_matches(between, Grain::Words, found);
                }));
            }
            Grain::Words => matches.extend(self.common::<1>(&middle)),
        }
        matching::push(matches, tail);
    }

    fn push_by_scores(&self, gap: &Area, matches: &mut Vec<Match>) {
        if gap.any(|words| words.is_empty()) {
            return;
        }
        let score = |word: usize| scores::score(&self.words.old, word);
        scores::push_best(gap, |at| self.are_equal(at), score, matches);
    }

    /// The words of the phrases, of `N` words each, that a shortest script keeps.
    fn common<const N: usize>(&self, gap: &Area) -> Vec<Match> {
        let phrases: Sides<Vec<[u32; N]>> = Sides::from_fn(|side| {
            let windows = self.symbols[side][gap[side].clone()].windows(N);
            windows.map(|it| std::array::from_fn(|at| it[at])).collect()
        });
        let mut matches = matching::common(phrases.as_ref().map(Vec::as_slice), self.threads);
        for found in &mut matches {
            found.starts = Sides::from_fn(|side| gap[side].start + found.starts[side]);
            found.len += N - 1;
        }
        matches
    }

    fn without_overlap_or_chance(&self, phrases: Vec<Match>, gap: &Area) -> Vec<Match> {
        let mut kept = Vec::with_capacity(phrases.len());
        let mut reached = starts_of(gap);
        for found in phrases {
            let Sides { old, new } =
                Sides::from_fn(|side| reached[side].saturating_sub(found.starts[side]));
            let rest = found.part(old.max(new)..found.len);
            if self.words.old.weight(found.range(Side::Old)) >= LIGHTEST_PHRASE {
                matching::push(&mut kept, rest);
                reached = rest.ends();
            }
        }
        kept
    }
}

/// `matches`, and the words with which the lines that they join start or end alike. Those may have
/// been matched with another line by chance, and then dropped.
pub(super) fn with_line_edges(words: &Sides<Words>, matches: &[Match]) -> Vec<Match> {
    let lines_around = |at: Sides<usize>| {
        Sides::from_fn(|side| words[side].of_line(words[side].line_of(at[side])))
    };
    let equal_around = |starts: Sides<usize>, bounds: &Area| {
        Match { starts, len: 0 }.extended(bounds, |at| Words::are_equal(words, at))
    };
    let mut filled = Vec::with_capacity(matches.len());
    for (index, gap) in gaps(matches, &all(words)).enumerate() {
        let is_within = |at: Sides<usize>| {
            let is_in_gap = |side: Side| (gap[side].start..=gap[side].end).contains(&at[side]);
            Side::BOTH.into_iter().all(is_in_gap)
        };
        let is_open = !gap.any(|words| words.is_empty());
        if is_open && let Some(above) = matches[..index].last() {
            let ends = ends_of(&lines_around(above.at(above.len - 1)));
            if is_within(ends) {
                matching::push(&mut filled, equal_around(ends, &area(above.ends(), ends)));
            }
        }
        if let Some(&below) = matches.get(index) {
            let starts = starts_of(&lines_around(below.starts));
            if is_open && is_within(starts) {
                matching::push(
                    &mut filled,
                    equal_around(starts, &area(starts, below.starts)),
                );
            }
            matching::push(&mut filled, below);
        }
    }
    filled
}

/// Adds `next` to the end of `matches`, as part of the last one if they touch on both sides.
fn append(matches: &mut Vec<Match>, mut next: Match, words: &Sides<Words>) {
    if next.len == 0 {
        return;
    }
    if let Some(last) = matches.last_mut() {
        let ends = last.ends();
        match (ends.old == next.starts.old, ends.new == next.starts.new) {
            (true, true) => {
                last.len += next.len;
                return;
            }
            (true, false) => slide_cut(last, &mut next, Side::Old, words),
            (false, true) => slide_cut(last, &mut next, Side::New, words),
            (false, false) => {}
        }
        if last.len == 0 {
            matches.pop();
        }
    }
    if next.len > 0 {
        matches.push(next);
    }
}

/// Moves the cut between two matches that touch on the `joined` side, and have extra words between
/// them on the other. If the extra words end as the first match does, or start as the second does,
/// the cut can stand in several places:
///
/// ```text
/// joined   f ( a ) ; | f ( c ) ;              f ( a ) ; f ( | c ) ;
/// parted   f ( a ) ; [f ( b ) ;] f ( c ) ;    f ( a ) ; f ( [b ) ; f (] c ) ;
/// ```
///
/// It goes to the start of a line if it can reach one, and otherwise as late as it can. Either
/// match may be left empty.
fn slide_cut(first: &mut Match, second: &mut Match, joined: Side, words: &Sides<Words>) {
    let cut = second.starts[joined];
    debug_assert_eq!(first.ends()[joined], cut);
    let parted = joined.other();
    let extra = first.ends()[parted]..second.starts[parted];
    let parted_words = &words[parted].words;
    let back = (1..=first.len)
        .take_while(|step| parted_words[extra.start - step] == parted_words[extra.end - step])
        .count();
    let ahead = (0..second.len)
        .take_while(|step| parted_words[extra.start + step] == parted_words[extra.end + step])
        .count();
    let best = (cut - back..=cut + ahead)
        .rev()
        .find(|&word| words[joined].starts_line(word))
        .unwrap_or(cut + ahead);
    first.len = first.len + best - cut;
    second.len = second.len + cut - best;
    second.starts = second.starts.map(|start| start + best - cut);
}
