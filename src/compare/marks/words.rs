//! Splits one side of a change into words, and leaves out the blanks between them.

use std::borrow::Cow;
use std::ops::Range;

use bstr::ByteSlice;

use super::{compounds, names};
use crate::model::{By, Error, Side, Sides, common_prefix, common_suffix};
use crate::parallel;
use crate::token::ignore::number::{Number, Tolerance};
use crate::token::ignore::{FollowedBy, Ignore};
use crate::token::{self, Unit, lines};

/// A change is split into words only if its two sides together have at most this many bytes. The
/// lists of words take several times the memory of the text.
pub(super) const MOST_BYTES: usize = 10 << 20;
/// A longer word is data, such as a gene or base64, and is compared letter by letter.
const LONGEST_WORD: usize = 256;
/// A *leader* is made of these bytes. It is the sign, such as `//` or `>`, that each line of a
/// comment or a quotation repeats.
pub(super) const LEADER_SIGNS: &[u8] = b"/!#*>-;%";
/// The longest leaders are `///` and `//!`. More signs than that are a rule or a banner.
const LONGEST_LEADER: usize = 3;
/// Room for the words is reserved by this low guess at their length.
const BYTES_PER_WORD: usize = 3;
/// Room is reserved for at most this many bytes of text, so that a wrong guess wastes little.
const MOST_BYTES_RESERVED: usize = 4096;

/// Says how changed lines are marked.
#[derive(Clone, Copy)]
pub(crate) struct Marking<'a> {
    /// Marks cover whole tokens of this kind, except that lines are marked by word.
    pub(crate) by: By,
    pub(crate) ignore: &'a Ignore,
    /// One change may use this many threads, or one per core if it is 0. The marks do not depend on
    /// it.
    pub(crate) threads: usize,
}

impl Marking<'_> {
    fn token(self) -> By {
        match self.by {
            By::Line => By::Word,
            finer => finer,
        }
    }
}

/// Says what words are matched for. Passages must show exactly the words that their user asked
/// for, while marks are free to follow what a reader takes as one thing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Marks,
    Passages,
}

/// Holds the words of one side. Words and lines count from 0, and the *weight* of some words is the
/// number of their bytes.
pub(super) struct Words<'a> {
    pub(super) text: &'a [u8],
    /// Each word is a slice of `text`, and none is empty.
    pub(super) words: Vec<&'a [u8]>,
    /// Entry `i` is the weight of the first `i` words.
    weights: Vec<usize>,
    /// Entry `i` is the first word of line `i`. A last entry holds the number of words.
    line_starts: Vec<usize>,
    /// Each line has an entry if both sides use the same leader. Otherwise the list is empty.
    leaders: Vec<Leader<'a>>,
    /// The keys are `None` if nothing is ignored, since each word is then its own key.
    keys: Option<WordKeys>,
    pub(super) purpose: Purpose,
    /// This is true if an operator or a number is one word, and a long name has parts.
    reads_as_code: bool,
    /// The last operator or number ends before this byte of the text.
    compound_end: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Leader<'a> {
    /// The signs are empty if the line has no leader.
    pub(super) signs: &'a [u8],
    /// This is true if the leader only repeats that of the line above, and so is not a word.
    pub(super) carries_on: bool,
}

/// Holds what is left of each word once all that is ignored is taken out.
#[derive(Default)]
struct WordKeys {
    /// The keys stand end to end in this text.
    text: Vec<u8>,
    ranges: Vec<Range<usize>>,
    tolerance: Option<Tolerance>,
    /// Under a tolerance each word has an entry, which is its value if it is a number.
    numbers: Vec<Option<Number>>,
}

pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
}

pub(super) fn is_all_blank(text: &[u8]) -> bool {
    text.iter().copied().all(is_blank)
}

/// Splits `line` into its leader, which may be empty, and what follows that.
fn split_leader(line: &[u8]) -> (&[u8], &[u8]) {
    let indent = line.iter().take_while(|&&byte| is_blank(byte)).count();
    let line = &line[indent..];
    let is_sign = |byte: &&u8| LEADER_SIGNS.contains(byte);
    let signs = line.iter().take_while(is_sign).count();
    // Each dash of a list starts an item of its own.
    let is_leader =
        signs <= LONGEST_LEADER && line.get(signs) == Some(&b' ') && line[..signs] != *b"-";
    line.split_at(if is_leader { signs } else { 0 })
}

fn first_leader(text: &[u8]) -> Option<&[u8]> {
    token::split(text, By::Line)
        .map(|line| split_leader(line).0)
        .find(|leader| !leader.is_empty())
}

impl<'a> Words<'a> {
    /// Splits both `texts` into words, or returns `None` if they are too large. A line that is left
    /// out has no words.
    pub(super) fn of_both(
        texts: Sides<&'a [u8]>,
        marking: Marking,
        purpose: Purpose,
        is_left_out: impl Fn(Side, usize) -> bool + Sync,
    ) -> Option<Sides<Self>> {
        if texts.old.len() + texts.new.len() > MOST_BYTES {
            let is_one_line = |side| lines::count(texts[side]) == 1 && !is_left_out(side, 0);
            let are_single_lines = Side::BOTH.into_iter().all(is_one_line);
            return are_single_lines.then(|| Self::of_giant_lines(texts, marking.token(), purpose));
        }
        let leaders = texts.map(first_leader);
        let shared_leader = leaders.old.filter(|_| leaders.old == leaders.new);
        let words_of = |side: Side| {
            Self::of_lines(texts[side], marking, purpose, shared_leader, |line| {
                is_left_out(side, line)
            })
        };
        // Splitting the two sides one after the other makes the view of a huge change, such as one
        // between two releases of the caniuse data, take 1.1 times as long.
        let is_threaded = parallel::thread_count(marking.threads) > 1;
        let (old, new) =
            parallel::join(is_threaded, || words_of(Side::Old), || words_of(Side::New));
        Sides::new(old, new).transpose().ok()
    }

    /// Splits `text` line by line. When a comment is re-wrapped, its leaders change places as
    /// blanks do. So where lines in a row have the `shared_leader`, only the first of those leaders
    /// is a word.
    fn of_lines(
        text: &'a [u8],
        marking: Marking,
        purpose: Purpose,
        shared_leader: Option<&[u8]>,
        is_left_out: impl Fn(usize) -> bool,
    ) -> Result<Self, Error> {
        let mut words = Self::new(text, marking.token(), purpose);
        let mut keys = (!marking.ignore.is_nothing()).then(|| WordKeys {
            tolerance: marking.ignore.tolerance,
            ..WordKeys::default()
        });
        let mut last_leader: &[u8] = b"";
        for (index, line) in token::split(text, By::Line).enumerate() {
            let (signs, rest) = split_leader(line);
            let carries_on = Some(signs) == shared_leader && signs == last_leader;
            if shared_leader.is_some() {
                words.leaders.push(Leader { signs, carries_on });
            }
            if !is_left_out(index) {
                last_leader = signs;
                if let Some(keys) = &mut keys {
                    let skipped = if carries_on {
                        line.len() - rest.len()
                    } else {
                        0
                    };
                    words.split_by_keys(line, skipped, marking, keys)?;
                } else {
                    words.push(if carries_on { b"" } else { signs });
                    words.split(rest, marking.token());
                }
            }
            words.end_line();
        }
        words.keys = keys;
        Ok(words)
    }

    /// Adds the words of `line` that end after its first `skipped` bytes. What a mask matches is one
    /// word, and so is a number under a tolerance.
    fn split_by_keys(
        &mut self,
        line: &'a [u8],
        skipped: usize,
        marking: Marking,
        own_keys: &mut WordKeys,
    ) -> Result<(), Error> {
        let unit = Unit::WithinLine(marking.token());
        let keyed = marking.ignore.keyed(line, unit, FollowedBy::Nothing)?;
        let keys = keyed.keys.tokens()?;
        for token in 0..keyed.tokens.len() {
            let key = keys.get(token);
            // Blanks that are ignored have joined a neighbour.
            let word = keyed.tokens.get(token).trim_ascii_end();
            let word = if marking.ignore.all_space {
                word.trim_ascii_start()
            } else {
                word
            };
            let is_word = !word.is_empty() && !is_all_blank(key);
            if !is_word || keyed.tokens.start(token + 1) <= skipped {
                continue;
            }
            let mut start = own_keys.text.len();
            own_keys.text.extend_from_slice(key);
            if !key.eq_ignore_ascii_case(word) {
                // What is ignored must not decide where the words around it end.
                self.compound_end = 0;
                self.push(word);
            } else if self.push_or_join(word) {
                start = own_keys.ranges.pop().map_or(start, |last| last.start);
                own_keys.numbers.pop();
            }
            own_keys.ranges.push(start..own_keys.text.len());
            if own_keys.tolerance.is_some() {
                let numbers = &keyed.keys.numbers()[keyed.keys.number_range(token)];
                own_keys.numbers.push(numbers.first().copied());
            }
        }
        Ok(())
    }

    /// Splits two single lines that exceed [`MOST_BYTES`]. Their equal start is one word, and so is
    /// their equal end. What lies between is split as usual, or is one word too if it is still too
    /// large.
    fn of_giant_lines(texts: Sides<&'a [u8]>, by: By, purpose: Purpose) -> Sides<Self> {
        let bodies = texts.map(<[u8]>::trim_ascii_end);
        let Sides { old, new } = bodies;
        // Both cuts come before an ASCII byte, so that no character is cut in two.
        let equal_start = &old[..common_prefix(old, new)];
        let head = equal_start.iter().rposition(u8::is_ascii).unwrap_or(0);
        let equal_end = &old[old.len() - common_suffix(&old[head..], &new[head..])..];
        let first_ascii = equal_end.iter().position(u8::is_ascii);
        let tail = first_ascii.map_or(0, |skipped| equal_end.len() - skipped);
        let middles_fit = old.len() + new.len() - 2 * (head + tail) <= MOST_BYTES;
        texts.zip(bodies).map(|(text, body)| {
            let mut words = Self::new(text, by, purpose);
            let middle = &body[head..body.len() - tail];
            words.push(&body[..head]);
            if middles_fit {
                words.split(middle, by);
            } else {
                words.push(middle);
            }
            words.push(&body[body.len() - tail..]);
            words.end_line();
            words
        })
    }

    fn new(text: &'a [u8], by: By, purpose: Purpose) -> Self {
        let expected = text.len().min(MOST_BYTES_RESERVED) / BYTES_PER_WORD;
        let mut weights = Vec::with_capacity(expected + 1);
        weights.push(0);
        Self {
            text,
            words: Vec::with_capacity(expected),
            weights,
            line_starts: vec![0],
            leaders: Vec::new(),
            keys: None,
            purpose,
            reads_as_code: purpose == Purpose::Marks && by == By::Word,
            compound_end: 0,
        }
    }

    fn split(&mut self, text: &'a [u8], by: By) {
        for word in token::split(text, by).filter(|word| !is_all_blank(word)) {
            if word.len() > LONGEST_WORD {
                for letter in token::split(word, By::Grapheme) {
                    self.push(letter);
                }
            } else {
                self.push_or_join(word);
            }
        }
    }

    /// Adds `token` as a word, or to the last word if both are parts of one operator or number.
    /// Returns whether it joined them.
    fn push_or_join(&mut self, token: &'a [u8]) -> bool {
        let place = self.place_of(token);
        if place.start < self.compound_end {
            let last = self.bytes(self.words.len() - 1);
            self.words.pop();
            self.weights.pop();
            self.push(&self.text[last.start..place.end]);
            return true;
        }
        if self.reads_as_code {
            self.compound_end = place.start + compounds::len_at(self.text, place.start);
        }
        self.push(token);
        false
    }

    fn push(&mut self, word: &'a [u8]) {
        if !word.is_empty() {
            debug_assert!(self.text.as_ptr_range().contains(&word.as_ptr()));
            let weight_before = self.weights[self.words.len()];
            self.weights.push(weight_before + word.len());
            self.words.push(word);
        }
    }

    fn end_line(&mut self) {
        self.line_starts.push(self.words.len());
    }

    /// Returns where a slice of the text stands in it.
    pub(super) fn place_of(&self, slice: &[u8]) -> Range<usize> {
        let start = slice.as_ptr().addr() - self.text.as_ptr().addr();
        start..start + slice.len()
    }

    /// Returns where a word stands in the text.
    pub(super) fn bytes(&self, word: usize) -> Range<usize> {
        self.place_of(self.words[word])
    }

    fn key(&self, word: usize) -> &[u8] {
        match &self.keys {
            Some(keys) => &keys.text[keys.ranges[word].clone()],
            None => self.words[word],
        }
    }

    /// Returns the key of each word. Under a tolerance, [`Self::numbers_agree`] must be asked as
    /// well.
    pub(super) fn keys(&self) -> Cow<'_, [&[u8]]> {
        match self.keys {
            Some(_) => (0..self.words.len()).map(|word| self.key(word)).collect(),
            None => Cow::Borrowed(&self.words),
        }
    }

    pub(super) fn are_equal(words: &Sides<Self>, at: Sides<usize>) -> bool {
        words.old.key(at.old) == words.new.key(at.new) && Self::numbers_agree(words, at)
    }

    /// Returns the bytes that differ within two words, if they are versions of one long name. Only
    /// marks by word look inside names.
    #[inline]
    pub(super) fn renamed_part(
        words: &Sides<Self>,
        at: Sides<usize>,
    ) -> Option<Sides<Range<usize>>> {
        let names = Sides::from_fn(|side| words[side].words[at[side]]);
        if !words.old.reads_as_code || names.any(|name| name.len() < names::FEWEST_SHARED_BYTES) {
            return None;
        }
        let keys = Sides::from_fn(|side| words[side].key(at[side]));
        let are_comparable =
            names.map(<[u8]>::len) == keys.map(<[u8]>::len) && keys.old != keys.new;
        are_comparable.then(|| names::changed_part(names, keys))?
    }

    /// Returns whether two words with the same key are equal, which numbers under a tolerance need
    /// not be.
    #[inline]
    pub(super) fn numbers_agree(words: &Sides<Self>, at: Sides<usize>) -> bool {
        let disagree = || {
            let old = words.old.keys.as_ref()?;
            let new = words.new.keys.as_ref()?;
            Some(!(old.tolerance?).accepts(old.numbers[at.old]?, new.numbers[at.new]?))
        };
        disagree() != Some(true)
    }

    /// Returns whether a word is more than punctuation. Bytes that are not UTF-8 may be letters.
    pub(super) fn has_letters(&self, word: usize) -> bool {
        let is_letter = |it: char| it.is_alphanumeric() || it == char::REPLACEMENT_CHARACTER;
        match self.words[word] {
            [byte] if byte.is_ascii() => byte.is_ascii_alphanumeric(),
            word => word[0].is_ascii_alphanumeric() || word.chars().any(is_letter),
        }
    }

    pub(super) fn is_whole_line(&self, word: usize) -> bool {
        let is_at_end = matches!(self.text[self.bytes(word).end..], [] | [b'\r' | b'\n', ..]);
        is_at_end && self.starts_line(word)
    }

    pub(super) fn line_has_letters(&self, line: usize) -> bool {
        self.of_line(line).any(|word| self.has_letters(word))
    }

    /// Returns whether `line` starts as a comment does in most languages.
    pub(super) fn is_comment(&self, line: usize) -> bool {
        let Some(first_word) = self.of_line(line).next() else {
            return false;
        };
        let start = lines::start_of(self.text, self.bytes(first_word).start);
        let (signs, _) = split_leader(&self.text[start..]);
        matches!(signs, [b'/', ..] | [b'#' | b'*'])
    }

    pub(super) fn leader(&self, line: usize) -> Option<Leader<'a>> {
        self.leaders.get(line).copied()
    }

    pub(super) fn weight(&self, words: Range<usize>) -> usize {
        self.weights[words.end] - self.weights[words.start]
    }

    pub(super) fn line_count(&self) -> usize {
        self.line_starts.len() - 1
    }

    pub(super) fn of_line(&self, line: usize) -> Range<usize> {
        self.line_starts[line]..self.line_starts[line + 1]
    }

    pub(super) fn line_of(&self, word: usize) -> usize {
        self.line_starts.partition_point(|&first| first <= word) - 1
    }

    /// Returns the line of `word`, searching forwards from line `from`.
    pub(super) fn line_from(&self, word: usize, from: usize) -> usize {
        debug_assert!(self.line_starts[from] <= word && word < self.words.len());
        let later = self.line_starts[from + 1..].iter();
        from + later.take_while(|&&first| first <= word).count()
    }

    pub(super) fn starts_line(&self, word: usize) -> bool {
        self.line_starts.binary_search(&word).is_ok()
    }

    /// Returns whether `words` lie in one line, and neither start nor end it.
    pub(super) fn is_inside_line(&self, words: Range<usize>) -> bool {
        let next_line = self
            .line_starts
            .partition_point(|&first| first < words.start);
        self.line_starts[next_line] > words.end
    }
}
