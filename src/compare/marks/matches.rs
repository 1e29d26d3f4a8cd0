//! Finds the words that the two sides of a change share.
//!
//! A shortest script of words would let scattered signs and small words outvote a whole phrase. So
//! a small change is matched by a table of scores that prefers phrases. In a larger one, the engine
//! first matches phrases of three words (1), and the table takes what lies between them (2):
//!
//! ```text
//! old   [ words … ]  send(reply, to);  [ words … ]
//!            2              1               2
//! new   [ words … ]  send(reply, to);  [ words … ]
//! ```

use super::names::FEWEST_SHARED_BYTES;
use super::words::{Purpose, Words};
use crate::compare::matching::{self, Area, Match, area, ends_of, fill_gaps, gaps, starts_of};
use crate::model::{Side, Sides};
use crate::token::intern::Symbols;

/// Three words in a row are seldom equal by chance, and still fit between nearby edits.
const PHRASE_WORDS: usize = 3;
/// A match of phrases with fewer bytes than this is there by chance, as `) ; }` is.
const LIGHTEST_PHRASE: usize = 6;

/// The engine matches one of these in a gap that is too large for the table of scores.
#[derive(Clone, Copy)]
enum MatchBy {
    Phrases,
    Words,
}

/// Returns the matches in order. None of them is empty.
pub(super) fn find(words: &Sides<Words>, threads: usize) -> Vec<Match> {
    let matcher = WordMatcher {
        words,
        symbols: symbols_of(words),
        threads,
    };
    let mut found = Vec::new();
    matcher.push_matches(&all(words), MatchBy::Phrases, &mut found);
    let mut matches = Vec::with_capacity(found.len());
    for next in found {
        // Under a tolerance all numbers have one symbol, so the engine may have matched two that
        // differ.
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

struct WordMatcher<'m> {
    words: &'m Sides<Words<'m>>,
    symbols: Sides<Vec<u32>>,
    threads: usize,
}

impl WordMatcher<'_> {
    #[inline]
    fn are_equal(&self, at: Sides<usize>) -> bool {
        self.symbols.old[at.old] == self.symbols.new[at.new] && Words::numbers_agree(self.words, at)
    }

    /// Adds the matches within `gap`, by the table of scores if it is small enough, or else by
    /// `match_by`.
    fn push_matches(&self, gap: &Area, match_by: MatchBy, matches: &mut Vec<Match>) {
        // Equal ends are not trimmed first from several lines, because the first word may belong
        // with a later word that equals it too.
        let is_in_one_line = || Side::BOTH.map(|side| self.words[side].line_count()) == [1, 1];
        if cells(gap) <= MOST_CELLS && !is_in_one_line() {
            return self.push_by_scores(gap, matches);
        }
        let are_equal = |at| self.are_equal(at);
        let head = Match::around(starts_of(gap), gap, are_equal);
        let tail = Match::around(ends_of(gap), &area(head.ends(), ends_of(gap)), are_equal);
        let middle = area(head.ends(), tail.starts);
        matching::push(matches, head);
        match match_by {
            _ if cells(&middle) <= MOST_CELLS => self.push_by_scores(&middle, matches),
            MatchBy::Phrases => {
                let phrases = self.common::<PHRASE_WORDS>(&middle);
                let phrases = self.without_overlap_or_chance(phrases, &middle);
                matches.extend(fill_gaps(&phrases, &middle, |between, found| {
                    self.push_matches(between, MatchBy::Words, found);
                }));
            }
            MatchBy::Words => {
                let words = self.common::<1>(&middle);
                // The engine knows only equal words, and so leaves the renamed ones between them.
                let has_names = self.words.old.purpose == Purpose::Marks;
                matches.extend(fill_gaps(&words, &middle, |between, found| {
                    if has_names && cells(between) <= MOST_CELLS {
                        self.push_by_scores(between, found);
                    }
                }));
            }
        }
        matching::push(matches, tail);
    }

    fn push_by_scores(&self, gap: &Area, matches: &mut Vec<Match>) {
        push_by_scores(self.words, gap, |at| self.are_equal(at), matches);
    }

    /// Returns the words of those phrases of `N` words that a shortest script keeps.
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

    /// Drops the `phrases` that are too light to trust, and cuts from each the words that the one
    /// before it holds. Phrases overlap because each word starts one.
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

/// Returns `matches` together with the equal words that start or end the lines which they join.
/// Those words may have been matched with another line by chance, and then dropped.
pub(super) fn with_line_edges(words: &Sides<Words>, matches: &[Match]) -> Vec<Match> {
    fill_line_ends(words, matches, |rest, edge, filled| {
        let equal = Match::around(edge, rest, |at| Words::are_equal(words, at));
        matching::push(filled, equal);
    })
}

/// Works as [`with_line_edges`], but also finds shared words that do not touch an edge.
pub(super) fn with_rest_of_lines(words: &Sides<Words>, matches: &[Match]) -> Vec<Match> {
    fill_line_ends(words, matches, |rest, _, filled| {
        if cells(rest) <= MOST_CELLS {
            push_by_scores(words, rest, |at| Words::are_equal(words, at), filled);
        }
    })
}

/// Returns `matches` together with those that `fill` adds. It is called for the words between a
/// match and the start or the end of its two lines, and is told where that edge lies.
fn fill_line_ends(
    words: &Sides<Words>,
    matches: &[Match],
    fill: impl Fn(&Area, Sides<usize>, &mut Vec<Match>),
) -> Vec<Match> {
    let lines_around = |at: Sides<usize>| {
        Sides::from_fn(|side| words[side].of_line(words[side].line_of(at[side])))
    };
    let mut filled = Vec::with_capacity(matches.len());
    for (index, gap) in gaps(matches, &all(words)).enumerate() {
        let is_within = |at: Sides<usize>| {
            let is_in_gap = |side: Side| (gap[side].start..=gap[side].end).contains(&at[side]);
            Side::BOTH.into_iter().all(is_in_gap)
        };
        let is_open = !gap.any(|words| words.is_empty());
        // The gap starts with the rest of the lines of the match above.
        if is_open && let Some(above) = matches[..index].last() {
            let ends = ends_of(&lines_around(above.at(above.len - 1)));
            if is_within(ends) {
                fill(&area(above.ends(), ends), ends, &mut filled);
            }
        }
        if let Some(&below) = matches.get(index) {
            // The gap ends with the first words of the lines of the match below.
            let starts = starts_of(&lines_around(below.starts));
            if is_open && is_within(starts) {
                fill(&area(starts, below.starts), starts, &mut filled);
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
/// The cut goes to the start of a line if it can reach one, and otherwise as late as it can. Either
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
    // A leader that repeats is a word only in its first line, so the cut cannot pass it.
    let follows_leader = |word: usize| {
        let is_second = word > 0 && words[joined].starts_line(word - 1);
        is_second
            && words[joined].is_comment(words[joined].line_of(word - 1))
            && words[parted].starts_line(extra.end + word - cut)
    };
    let best = (cut - back..=cut + ahead)
        .rev()
        .find(|&word| words[joined].starts_line(word) || follows_leader(word))
        .unwrap_or(cut + ahead);
    first.len = first.len + best - cut;
    second.len = second.len + cut - best;
    second.starts = second.starts.map(|start| start + best - cut);
}

/// A table of scores has at most this many cells. At most 64 words are then shared, so a score fits
/// in 16 bits.
const MOST_CELLS: usize = 64 * 64;
/// Starting a match costs more than one sign earns, and less than two signs or any word with
/// letters.
const OPENING: i16 = 3;
const SIGN_SCORE: i16 = 2;
/// A word with letters earns this score, and a point for each byte up to [`MOST_BYTES_SCORED`].
const WORD_SCORE: i16 = 4;
const MOST_BYTES_SCORED: usize = 12;
/// Two versions of a long name earn less than any such name that stays as it is.
const RENAMED_SCORE: i16 = 7;
/// This score is so low that no path through it wins, but not so low that subtracting from it
/// overflows.
const IMPOSSIBLE: i16 = i16::MIN / 2;

fn cells(gap: &Area) -> usize {
    gap.old.len().saturating_mul(gap.new.len())
}

/// Adds the best matches within `gap`, which must fit in a table of scores.
fn push_by_scores(
    words: &Sides<Words>,
    gap: &Area,
    are_equal: impl Fn(Sides<usize>) -> bool + Copy,
    matches: &mut Vec<Match>,
) {
    if gap.any(|words| words.is_empty()) {
        return;
    }
    let scores_of = |old: usize| {
        let score = word_score(&words.old, old);
        let old_len = words.old.words[old].len();
        move |new: usize| {
            let at = Sides::new(old, new);
            if are_equal(at) {
                return Some(score);
            }
            // Most words are too short to need a closer look.
            let is_renamed = old_len >= FEWEST_SHARED_BYTES
                && words.new.words[new].len() >= FEWEST_SHARED_BYTES
                && Words::renamed_part(words, at).is_some();
            is_renamed.then_some(RENAMED_SCORE)
        }
    };
    push_best_scoring(gap, scores_of, matches);
}

/// Returns what matching `word` earns. A sign that is a whole line, as a brace often is, counts as
/// a word with letters.
fn word_score(words: &Words, word: usize) -> i16 {
    let length = words.words[word].len();
    if words.has_letters(word) || words.is_whole_line(word) {
        WORD_SCORE + length.min(MOST_BYTES_SCORED) as i16
    } else if words.purpose == Purpose::Marks && words.words[word].is_ascii() {
        // An operator earns as much as its signs would.
        SIGN_SCORE * length.min(MOST_BYTES_SCORED) as i16
    } else {
        SIGN_SCORE
    }
}

#[derive(Clone, Copy)]
struct ScoreCell {
    best: i16,
    ending_in_match: i16,
}

impl ScoreCell {
    const EDGE: Self = Self {
        best: 0,
        ending_in_match: IMPOSSIBLE,
    };

    /// Returns whether a match that follows this cell does best to continue one that ends in it.
    fn carries_on(self) -> bool {
        self.ending_in_match >= self.best - OPENING
    }
}

/// Adds the matches within `gap` that have the best total score. `scores_of` takes an old word,
/// and returns a function that says what it earns with a new word, if the two can be matched.
///
/// Each shared word earns its score, and each new match costs [`OPENING`], so phrases win over
/// scattered words. As in Gotoh's algorithm, a cell holds two values: the best score up to there,
/// and the best among those that end in a shared word and can go on for free. The words before and
/// after the gap count as shared.
fn push_best_scoring<Score: Fn(usize) -> Option<i16>>(
    gap: &Area,
    scores_of: impl Fn(usize) -> Score,
    matches: &mut Vec<Match>,
) {
    debug_assert!(gap.old.len() * gap.new.len() <= MOST_CELLS);
    let width = gap.new.len() + 1;
    let mut cells = vec![ScoreCell::EDGE; (gap.old.len() + 1) * width];
    // A match at the very start continues the one before the gap, and so pays no opening.
    cells[0].ending_in_match = 0;
    for (row, old) in gap.old.clone().enumerate() {
        let (above, here) = cells[row * width..][..2 * width].split_at_mut(width);
        let score_with = scores_of(old);
        let mut best = 0;
        for ((cell, above), new) in
            (here[1..].iter_mut().zip(above.windows(2))).zip(gap.new.clone())
        {
            let diagonal = above[0];
            best = best.max(above[1].best);
            if let Some(score) = score_with(new) {
                cell.ending_in_match =
                    score + diagonal.ending_in_match.max(diagonal.best - OPENING);
                best = best.max(cell.ending_in_match);
            }
            cell.best = best;
        }
    }
    let origin = starts_of(gap);
    for at in shared_words(&cells, width).into_iter().rev() {
        let words = Sides::new(origin.old + at.old, origin.new + at.new);
        matching::push(matches, Match::single(words));
    }
}

/// Follows the best score back from the last cell, and returns the shared words from last to first.
/// Among equal paths it takes the one that matches earliest.
fn shared_words(cells: &[ScoreCell], width: usize) -> Vec<Sides<usize>> {
    let cell = |row: usize, column: usize| cells[row * width + column];
    let mut shared = Vec::new();
    let mut row = cells.len() / width - 1;
    let mut column = width - 1;
    let mut is_in_match = cell(row, column).carries_on();
    while row > 0 && column > 0 {
        let best = cell(row, column).best;
        if !is_in_match && best == cell(row - 1, column).best {
            row -= 1;
        } else if !is_in_match && best == cell(row, column - 1).best {
            column -= 1;
        } else {
            row -= 1;
            column -= 1;
            shared.push(Sides::new(row, column));
            is_in_match = cell(row, column).carries_on();
        }
    }
    shared
}
