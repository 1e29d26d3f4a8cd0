//! Decides which matches of words to believe, and which lines they pair.
//!
//! Any two lines of code share a comma or a `self`, and a shortest script keeps them all. That
//! would break a mark into many small pieces, so four kinds of match are dropped:
//!
//! ```text
//!       an island                                unrelated lines
//! old   invoice_total = net_price + postage;     close(file, mode);
//! new   invoice_total = gross_sum + handling;    report(error, line, column);
//!                                 ^                    ^     ^             ^^
//! ```
//!
//! - An *island* is a match that is tiny beside the changes on both sides of it.
//! - *Unrelated lines* share too little to be versions of each other.
//! - A *scrap* is a little of one line that would be stitched to the text of another, to make up a
//!   single line on the other side. Passages keep these, since they are not read line by line.
//! - *Bare punctuation* is a match of signs in a line whose words match nothing.
//!
//! The last three are judged by *links*. A link sums up what one old line shares with one new line.

use std::ops::Range;

use super::matches;
use super::words::{Purpose, Words};
use crate::compare::matching::{Area, Match, area, ends_of, gaps, starts_of};
use crate::model::{Side, Sides};

/// A match of this many bytes is no accident, whatever surrounds it.
const LONG_MATCH: usize = 32;
/// A match is also no accident if its words with letters have this many bytes.
const LONG_PHRASE: usize = 20;
/// Passages keep shorter phrases too, because their user asked for a comparison by word.
const LONG_PHRASE_IN_PASSAGES: usize = 6;
/// An island has at most this many bytes, which is about two short words.
const LARGEST_ISLAND: usize = 11;
/// Each of the changes around an island is more than this many times as large as the island.
const GAP_PER_ISLAND: usize = 5;
/// Two lines have much in common if they share this percentage of their mean weight.
const MUCH_OF_MEAN: usize = 40;
/// Two lines also have much in common if they share this percentage of the lighter one, as when a
/// line only grew.
const MUCH_OF_LIGHTER: usize = 75;
/// Lines that neither start nor end alike need this larger percentage of their mean weight.
const MOST_OF_MEAN: usize = 55;
/// This smaller percentage of the lighter line is enough if the two lines are the whole change, or
/// if they start or end with the same words.
const SOME_OF_LIGHTER: usize = 40;
/// Lines that start or end with the same words need share only this many bytes, however long they
/// are.
const LONG_EDGE: usize = 12;
/// Most calls have two brackets and a comma, so a shape needs this many signs to be recognised.
const FEWEST_SIGNS_IN_SHAPE: usize = 4;
/// A lone line that keeps its start and its end need share only this many words, as in `x = …(…)`.
const FEWEST_WORDS_IN_FRAME: usize = 4;
/// Two lines differ little if each has at most this many words that the other lacks.
const FEW_WORDS: usize = 2;

/// Returns the matches between the two sides that are no accident.
pub(super) fn matches(words: &Sides<Words>, threads: usize) -> Vec<Match> {
    let mut kept = without_islands(words, &matches::find(words, threads));
    // The two lines of a passage are run together in any case.
    if words.old.purpose == Purpose::Passages && words.all(|words| words.line_count() == 1) {
        return kept;
    }
    let is_for_marks = words.old.purpose == Purpose::Marks;
    let word_count = |matches: &[Match]| matches.iter().map(|found| found.len).sum::<usize>();
    let found_count = word_count(&kept);
    kept = without_unrelated_lines(words, kept);
    if is_for_marks {
        kept = without_scraps(words, kept);
    }
    kept = without_bare_punctuation(words, kept);
    // The words that were dropped are now free to match in the line that they belong with.
    if is_for_marks && word_count(&kept) < found_count {
        kept = without_islands(words, &matches::with_rest_of_lines(words, &kept));
    }
    matches::with_line_edges(words, &kept)
}

fn without_islands(words: &Sides<Words>, matches: &[Match]) -> Vec<Match> {
    // The gap before match `i` has index `i`, and the gap after it has index `i + 1`.
    let gap_weights: Vec<usize> = gaps(matches, &matches::all(words))
        .map(|gap| words.old.weight(gap.old).max(words.new.weight(gap.new)))
        .collect();
    let is_island = |found: &Match, around_weight: usize| {
        let weight = words.old.weight(found.range(Side::Old));
        let is_inside_line = |side: Side| words[side].is_inside_line(found.range(side));
        // A match that starts or ends a line on both sides gives the lines their shape, however
        // short it is.
        weight <= LARGEST_ISLAND
            && GAP_PER_ISLAND * weight < around_weight
            && Side::BOTH.into_iter().any(is_inside_line)
    };
    (matches.iter().zip(gap_weights.windows(2)))
        .filter(|(found, around)| !is_island(found, around[0].min(around[1])))
        .map(|(&found, _)| found)
        .collect()
}

/// Keeps the matches that are long, or that pass through two versions of a line.
fn without_unrelated_lines(words: &Sides<Words>, matches: Vec<Match>) -> Vec<Match> {
    let long_phrase = match words.old.purpose {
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
    let links = links_of(words, &matches);
    // A short match stays if any of the links that it passes through is credible.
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

/// Keeps a line from being stitched together from unrelated places of the other side.
///
/// When lines are split or joined, the shared text runs on from the end of one line to the start of
/// the next. Links that follow each other in that way form a *thread*. Where two threads meet in
/// one line, the lighter is dropped unless it can stand for itself:
///
/// ```text
/// old   if x != n {          "if" and "n" are one thread, and ".is_open() {" is another
///           close(x)
///       }
///       if x.is_open() {
/// new   if n.is_open() {
/// ```
fn without_scraps(words: &Sides<Words>, matches: Vec<Match>) -> Vec<Match> {
    if words.all(|words| words.line_count() == 1) {
        return matches;
    }
    let links = links_of(words, &matches);
    let threads: Vec<&[LineLink]> =
        (links.chunk_by(|above, below| runs_on(words, above, below))).collect();
    let weight = |thread: &[LineLink]| thread.iter().map(|link| link.weight).sum::<usize>();
    let mut is_dropped = vec![false; words.old.words.len()];
    for pair in threads.windows(2) {
        let (above, below) = (pair[0], pair[1]);
        let Some(stitched) = above[above.len() - 1].shared_line(&below[0]) else {
            continue;
        };
        let lighter = std::cmp::min_by_key(below, above, |thread| weight(thread));
        if is_scrap(&words[stitched.other()], stitched.other(), lighter) {
            for link in lighter {
                is_dropped[link.words.old.clone()].fill(true);
            }
        }
    }
    without_old_words(&matches, &is_dropped)
}

/// Returns whether two links belong to one line that was split, perhaps with an edit at the break.
fn runs_on(words: &Sides<Words>, above: &LineLink, below: &LineLink) -> bool {
    let Some(split) = above.shared_line(below).map(Side::other) else {
        return false;
    };
    let words = &words[split];
    let skipped = above.words[split].end..below.words[split].start;
    let are_neighbours = above.lines[split] + 1 == below.lines[split];
    // Items of any length may come and go in a list.
    let is_in_list = matches!(words.words[skipped.start - 1], b"(" | b"[" | b"{" | b",");
    skipped.len() <= FEW_WORDS
        || (are_neighbours && words.starts_line(skipped.start))
        || (is_in_list && words.starts_line(skipped.end))
}

/// Returns whether `thread` is short, and either a lone word or less than all the text of its lines
/// on `side`.
fn is_scrap(words: &Words, side: Side, thread: &[LineLink]) -> bool {
    let weight: usize = thread.iter().map(|link| link.weight).sum();
    let is_lone_word = matches!(thread, [link] if link.word_count == 1 && link.has_letters());
    let leaves_text = |link: &LineLink| {
        let line = words.of_line(link.lines[side]);
        line.filter(|&word| words.has_letters(word)).count() > link.lettered_count
    };
    weight < LONG_PHRASE && (is_lone_word || thread.iter().any(leaves_text))
}

/// Returns the parts of `matches` whose old words are not flagged in `is_dropped`.
fn without_old_words(matches: &[Match], is_dropped: &[bool]) -> Vec<Match> {
    let is_kept = |at: Sides<usize>| !is_dropped[at.old];
    let parts = matches.iter().flat_map(|found| found.parts_where(is_kept));
    parts.collect()
}

/// Drops the signs that are all that a line of words shares. A match may reach into a neighbouring
/// line by a sign or two, such as the `;` that ends it.
fn without_bare_punctuation(words: &Sides<Words>, matches: Vec<Match>) -> Vec<Match> {
    let links = links_of(words, &matches);
    if links.iter().all(|link| link.has_letters()) {
        return matches;
    }
    let is_edited = linked_lines(words, links.iter().filter(|link| link.has_letters()));
    let mut is_bare = vec![false; words.old.words.len()];
    for link in links.iter().filter(|link| !link.has_letters()) {
        // Signs may stay matched in a line that shares words too, or that has no words to share.
        let has_no_more = |side: Side| !words[side].line_has_letters(link.lines[side]);
        let is_accounted_for = |side: Side| is_edited[side][link.lines[side]] || has_no_more(side);
        if !Side::BOTH.into_iter().all(is_accounted_for) {
            is_bare[link.words.old.clone()].fill(true);
        }
    }
    without_old_words(&matches, &is_bare)
}

/// Returns whether `link` is a whole line of signs, such as `);`, which on the other side ends the
/// line of the link `above`.
fn is_wrapped_closer(words: &Sides<Words>, above: &LineLink, link: &LineLink) -> bool {
    let stands_alone = |side: Side| link.words[side] == words[side].of_line(link.lines[side]);
    let carries_on = |side: Side| link.lines[side] == above.lines[side];
    let is_wrapped = |side: Side| stands_alone(side) && carries_on(side.other());
    !link.has_letters() && Side::BOTH.into_iter().any(is_wrapped)
}

/// Returns whether the two lines of `links[index]` start or end alike, as the parts of a re-wrapped
/// statement do.
fn joins_at_an_edge(words: &Sides<Words>, links: &[LineLink], index: usize) -> bool {
    let link = &links[index];
    let lines = link.words_of_lines(words);
    // Words that other links hold do not count against this one. Links are in order, so only the
    // two neighbouring links need to be looked at.
    let Sides { old, new } = Sides::from_fn(|side| {
        let above = links[..index].last().map_or(0, |it| it.words[side].end);
        let below = links
            .get(index + 1)
            .map_or(usize::MAX, |it| it.words[side].start);
        words[side].weight(lines[side].start.max(above)..lines[side].end.min(below))
    });
    let is_enough = link.weight >= LONG_EDGE || 100 * link.weight >= SOME_OF_LIGHTER * old.min(new);
    link.has_letters() && link.word_count > 1 && link.is_at_edge(words) && is_enough
}

/// Returns whether the two lines of `link` are versions of each other.
fn joins_versions(words: &Sides<Words>, link: &LineLink) -> bool {
    let lines = link.words_of_lines(words);
    let Sides { old, new } = Sides::from_fn(|side| words[side].weight(lines[side].clone()));
    let shares_all = link.weight == old.max(new);
    let fills_lighter = 100 * link.weight >= MUCH_OF_LIGHTER * old.min(new);
    let is_for_marks = words.old.purpose == Purpose::Marks;
    // A comment names what the code does, so the two share words without being versions of each
    // other. Code that was commented out shares nearly all.
    let is_comment = Sides::from_fn(|side| words[side].is_comment(link.lines[side]));
    if is_for_marks && is_comment.old != is_comment.new && !fills_lighter {
        return false;
    }
    let much_of_mean = if is_for_marks && !link.is_at_edge(words) {
        MOST_OF_MEAN
    } else {
        MUCH_OF_MEAN
    };
    let shares_much = fills_lighter || 2 * 100 * link.weight >= much_of_mean * (old + new);
    let differs_little = lines.all(|line| line.len() <= link.word_count + FEW_WORDS);
    let has_no_rival = words.all(|words| words.line_count() == 1);
    let shares_some = link.word_count > 1 && 100 * link.weight >= SOME_OF_LIGHTER * old.min(new);
    let encloses_change =
        link.word_count >= FEWEST_WORDS_IN_FRAME && ends_of(&lines) == ends_of(&link.words);
    let has_same_frame = || (has_no_rival && encloses_change) || have_same_shape(words, &lines);
    if link.has_letters() {
        shares_all
            || shares_much
            || differs_little
            || (has_no_rival && shares_some)
            || (is_for_marks && link.starts_both_lines(words) && has_same_frame())
    } else {
        // Shared punctuation proves nothing, unless the lines have nothing else.
        let is_all_signs = |side: Side| !words[side].line_has_letters(link.lines[side]);
        Side::BOTH.into_iter().all(is_all_signs) && (shares_all || (shares_much && differs_little))
    }
}

/// Returns whether two `lines` differ only in their names, and have enough signs for that to tell.
fn have_same_shape(words: &Sides<Words>, lines: &Area) -> bool {
    if lines.old.len() != lines.new.len() {
        return false;
    }
    let starts = starts_of(lines);
    let pairs = Match {
        starts,
        len: lines.old.len(),
    }
    .pairs();
    let are_names =
        |at: &Sides<usize>| words.old.has_letters(at.old) && words.new.has_letters(at.new);
    let mut sign_count = 0;
    for signs in pairs.filter(|at| !are_names(at)) {
        if !Words::are_equal(words, signs) {
            return false;
        }
        sign_count += 1;
    }
    sign_count >= FEWEST_SIGNS_IN_SHAPE
}

/// A link sums up what one old line and one new line share.
pub(super) struct LineLink {
    pub(super) lines: Sides<usize>,
    /// The shared words have this many bytes.
    pub(super) weight: usize,
    word_count: usize,
    /// This many of the shared words are more than punctuation.
    lettered_count: usize,
    /// The matches with these indices pass through the link.
    pub(super) matches: Range<usize>,
    /// The ranges run from the first shared word to the last.
    pub(super) words: Area,
}

impl LineLink {
    pub(super) fn has_letters(&self) -> bool {
        self.lettered_count > 0
    }

    /// Returns the side on which this link and `other` hold the same line.
    fn shared_line(&self, other: &Self) -> Option<Side> {
        (Side::BOTH.into_iter()).find(|&side| self.lines[side] == other.lines[side])
    }

    fn words_of_lines(&self, words: &Sides<Words>) -> Area {
        Sides::from_fn(|side| words[side].of_line(self.lines[side]))
    }

    fn starts_both_lines(&self, words: &Sides<Words>) -> bool {
        starts_of(&self.words_of_lines(words)) == starts_of(&self.words)
    }

    /// Returns whether the two lines start alike or end alike.
    fn is_at_edge(&self, words: &Sides<Words>) -> bool {
        self.starts_both_lines(words)
            || ends_of(&self.words_of_lines(words)) == ends_of(&self.words)
    }
}

/// Returns the links that `matches` make, in order.
pub(super) fn links_of(words: &Sides<Words>, matches: &[Match]) -> Vec<LineLink> {
    let mut links = Vec::<LineLink>::new();
    let mut lines = Sides::both(0);
    for (index, found) in matches.iter().enumerate() {
        for shared in found.pairs() {
            lines = Sides::from_fn(|side| words[side].line_from(shared[side], lines[side]));
            if links.last().is_none_or(|last| last.lines != lines) {
                links.push(LineLink {
                    lines,
                    weight: 0,
                    word_count: 0,
                    lettered_count: 0,
                    matches: index..index,
                    words: area(shared, shared),
                });
            }
            let link = links.last_mut().expect("the lines have a link by now");
            let word = words.old.words[shared.old];
            link.weight += word.len();
            link.word_count += 1;
            link.lettered_count += usize::from(words.old.has_letters(shared.old));
            link.words = area(starts_of(&link.words), shared.map(|word| word + 1));
            link.matches.end = index + 1;
        }
    }
    links
}

/// Returns for each line whether one of the `links` holds it.
pub(super) fn linked_lines<'l>(
    words: &Sides<Words>,
    links: impl Iterator<Item = &'l LineLink>,
) -> Sides<Vec<bool>> {
    let mut is_linked = words.as_ref().map(|words| vec![false; words.line_count()]);
    for link in links {
        is_linked.old[link.lines.old] = true;
        is_linked.new[link.lines.new] = true;
    }
    is_linked
}

/// Gives each line one partner at most: of two links that want the same line, the heavier wins.
/// But a line that was split stands beside its first part, so a link that starts both lines comes
/// before all others. Punctuation alone pairs no lines.
pub(super) fn pairs(words: &Sides<Words>, links: &[LineLink]) -> Vec<Sides<usize>> {
    let mut pairs = Vec::<Sides<usize>>::new();
    let mut last_rank = (false, 0);
    for link in links.iter().filter(|link| link.has_letters()) {
        let rank = (link.starts_both_lines(words), link.weight);
        // Links rise on both sides, so only the last pair can hold one of these lines.
        let rival = pairs
            .last_mut()
            .filter(|last| last.old == link.lines.old || last.new == link.lines.new);
        match rival {
            Some(_) if rank <= last_rank => continue,
            Some(rival) => *rival = link.lines,
            None => pairs.push(link.lines),
        }
        last_rank = rank;
    }
    pairs
}
