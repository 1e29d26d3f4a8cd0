//! Drops the matches that are there by chance.
//!
//! Any two lines of code share a comma or a `self`, and a shortest script keeps them all. Marks
//! around such crumbs would be confetti, so three kinds of match go:
//!
//! ```text
//!       an island                            strangers
//! old   total = net_price + postage;         close(file, mode);
//! new   total = gross_sum + handling;        report(error, line, column);
//!                         ^                        ^     ^             ^^
//! ```
//!
//! An *island* is tiny beside the changes on either side of it.
//! *Strangers* are two lines that share too little to be versions of each other.
//! *Bare punctuation* is all that a line shares with any other, although it has more to it.

use super::links::{self, Link};
use super::matches;
use super::words::Words;
use crate::compare::matching::{Match, ends_of, gaps, starts_of};
use crate::model::{Side, Sides};

/// A match of this many bytes is no accident, whatever surrounds it.
const LONG_MATCH: usize = 32;
/// Nor is one with this many bytes in words that have letters.
const LONG_PHRASE: usize = 20;
/// Whoever asks for a comparison by word wants to see shorter phrases kept too.
const LONG_PHRASE_IN_PASSAGES: usize = 6;
/// An island has at most this many bytes,
const LARGEST_ISLAND: usize = 11;
/// and each of the changes around it is more than this many times as large.
const SEA_PER_ISLAND: usize = 5;
/// Two lines have much in common if they share this percentage of their mean weight,
const MUCH_OF_MEAN: usize = 40;
/// or this percentage of the lighter one, as when a line only grew.
const MUCH_OF_LIGHTER: usize = 75;
/// Less will do if they are the whole change, or start or end with the same words: this percentage of
/// what the lighter one shares with no other line,
const SOME_OF_LIGHTER: usize = 40;
/// or at their start or end this many bytes.
const LONG_EDGE: usize = 12;
/// Two lines differ little if each has at most this many words that the other lacks.
const FEW_WORDS: usize = 2;

/// What the matches are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Marks,
    Passages,
}

/// The words that both sides share, as far as that is no accident.
pub(super) fn matches(words: &Sides<Words>, purpose: Purpose, threads: usize) -> Vec<Match> {
    let mut kept = without_islands(words, &matches::find(words, threads));
    // The two lines of a passage are run together in any case.
    if purpose == Purpose::Passages && words.all(|words| words.line_count() == 1) {
        return kept;
    }
    kept = without_strangers(words, kept, purpose);
    kept = without_bare_punctuation(words, kept);
    matches::with_line_edges(words, &kept)
}

fn without_islands(words: &Sides<Words>, matches: &[Match]) -> Vec<Match> {
    let seas: Vec<usize> = gaps(matches, &matches::all(words))
        .map(|gap| words.old.weight(gap.old).max(words.new.weight(gap.new)))
        .collect();
    let is_island = |found: &Match, sea: usize| {
        let weight = words.old.weight(found.range(Side::Old));
        let is_inside_line = |side: Side| words[side].is_inside_line(found.range(side));
        weight <= LARGEST_ISLAND
            && SEA_PER_ISLAND * weight < sea
            && Side::BOTH.into_iter().any(is_inside_line)
    };
    (matches.iter().zip(seas.windows(2)))
        .filter(|(found, around)| !is_island(found, around[0].min(around[1])))
        .map(|(&found, _)| found)
        .collect()
}

/// Keeps the matches that are long, or that pass through two versions of a line.
fn without_strangers(words: &Sides<Words>, matches: Vec<Match>, purpose: Purpose) -> Vec<Match> {
    let long_phrase = match purpose {
        Purpose::Marks => LONG_PHRASE,
        Purpose::Passages => LONG_PHRASE_IN_PASSAGES,
    };
    let old = &words.old;
    let is_long = |found: &Match| {
        let lettered = found.range(Side::Old).filter(|&word| old.has_letters(word));
        old.weight(found.range(Side::Old)) >= LONG_MATCH
            || lettered.map(|word| old.words[word].len()).sum::<usize>() >= long_phrase
    };
    let mut is_kept: Vec<bool> = matches.iter().map(is_long).collect();
    if !is_kept.contains(&false) {
        return matches;
    }
    let links = links::of(words, &matches);
    let is_credible: Vec<bool> = (links.iter().enumerate())
        .map(|(index, link)| joins_versions(words, link) || joins_at_an_edge(words, &links, index))
        .collect();
    for (index, link) in links.iter().enumerate() {
        let closes_credible = || {
            index > 0 && is_credible[index - 1] && is_wrapped_closer(words, &links[index - 1], link)
        };
        if is_credible[index] || closes_credible() {
            is_kept[link.matches.clone()].fill(true);
        }
    }
    matches
        .into_iter()
        .zip(is_kept)
        .filter_map(|(found, is_kept)| is_kept.then_some(found))
        .collect()
}

/// A match may reach into a neighbouring line by a sign or two, as by the `;` that ends it.
fn without_bare_punctuation(words: &Sides<Words>, matches: Vec<Match>) -> Vec<Match> {
    let links = links::of(words, &matches);
    if links.iter().all(|link| link.has_letters) {
        return matches;
    }
    let is_edited = links::linked_lines(words, links.iter().filter(|link| link.has_letters));
    let mut is_bare = vec![false; words.old.words.len()];
    for link in links.iter().filter(|link| !link.has_letters) {
        let has_no_more = |side: Side| !words[side].line_has_letters(link.lines[side]);
        let is_accounted_for = |side: Side| is_edited[side][link.lines[side]] || has_no_more(side);
        if !Side::BOTH.into_iter().all(is_accounted_for) {
            is_bare[link.words.old.clone()].fill(true);
        }
    }
    let is_kept = |at: Sides<usize>| !is_bare[at.old];
    let parts = matches.iter().flat_map(|found| found.parts_where(is_kept));
    parts.collect()
}

/// Whether `link` is a whole line of signs, such as `);`, that on the other side ends the line of the
/// link `above`.
fn is_wrapped_closer(words: &Sides<Words>, above: &Link, link: &Link) -> bool {
    let stands_alone = |side: Side| link.words[side] == words[side].of_line(link.lines[side]);
    let carries_on = |side: Side| link.lines[side] == above.lines[side];
    let is_wrapped = |side: Side| stands_alone(side) && carries_on(side.other());
    !link.has_letters && Side::BOTH.into_iter().any(is_wrapped)
}

/// Whether the lines of one of the `links` start or end alike, as the parts of a re-wrapped statement do.
fn joins_at_an_edge(words: &Sides<Words>, links: &[Link], index: usize) -> bool {
    let link = &links[index];
    let lines = Sides::from_fn(|side| words[side].of_line(link.lines[side]));
    let is_at_edge =
        starts_of(&lines) == starts_of(&link.words) || ends_of(&lines) == ends_of(&link.words);
    // Links are in order, so the words of a line that other links hold lie beyond its neighbours.
    let Sides { old, new } = Sides::from_fn(|side| {
        let above = links[..index].last().map_or(0, |it| it.words[side].end);
        let below = links
            .get(index + 1)
            .map_or(usize::MAX, |it| it.words[side].start);
        words[side].weight(lines[side].start.max(above)..lines[side].end.min(below))
    });
    let is_enough = link.weight >= LONG_EDGE || 100 * link.weight >= SOME_OF_LIGHTER * old.min(new);
    link.has_letters && link.word_count > 1 && is_at_edge && is_enough
}

/// Whether the two lines of `link` are versions of each other.
fn joins_versions(words: &Sides<Words>, link: &Link) -> bool {
    let lines = Sides::from_fn(|side| words[side].of_line(link.lines[side]));
    let Sides { old, new } = Sides::from_fn(|side| words[side].weight(lines[side].clone()));
    let shares_all = link.weight == old.max(new);
    let shares_much = 2 * 100 * link.weight >= MUCH_OF_MEAN * (old + new)
        || 100 * link.weight >= MUCH_OF_LIGHTER * old.min(new);
    let differs_little = lines.all(|line| line.len() <= link.word_count + FEW_WORDS);
    let has_no_rival = words.all(|words| words.line_count() == 1);
    let shares_some = link.word_count > 1 && 100 * link.weight >= SOME_OF_LIGHTER * old.min(new);
    if link.has_letters {
        shares_all || shares_much || differs_little || (has_no_rival && shares_some)
    } else {
        let is_all_signs = |side: Side| !words[side].line_has_letters(link.lines[side]);
        Side::BOTH.into_iter().all(is_all_signs) && (shares_all || (shares_much && differs_little))
    }
}
