//! Reads old and new lines in step, to see whether they are one statement in two layouts.
//!
//! ```text
//! old   plant('kale', north_bed)↵          Both sides must have the same tokens, until a line ends
//! new   plant(↵ "kale",↵ north_bed,↵ )↵    on both at once. Only the signs that formatters add,
//!               ~    ~            ~        remove or exchange may differ, and those are noted.
//! ```

use std::ops::Range;

use super::tokens::{Spacing, Token};
use crate::compare::indented::HUGE_LINE;
use crate::model::{By, Side, Sides};
use crate::token::{self, lines};

/// A reflow is the fewest whole lines at the start of two texts that differ only in their layout,
/// and in some signs.
pub(crate) struct Reflow {
    /// The lines have this many bytes.
    pub(super) lengths: Sides<usize>,
    /// Each entry holds the bytes of a sign that differs, in order. A side that lacks the sign has
    /// an empty range, where the sign would stand.
    pub(super) signs: Vec<Sides<Range<usize>>>,
}

impl Reflow {
    /// Returns the signs that differ, if the whole of the `texts` is one reflow.
    pub(crate) fn signs_of(texts: Sides<&[u8]>) -> Option<Vec<Sides<Range<usize>>>> {
        let reflow = Self::read(texts).ok()?;
        (reflow.lengths == texts.map(<[u8]>::len)).then_some(reflow.signs)
    }

    /// Reads the reflow that `texts` start with. If there is none, the error is the number of bytes
    /// that were read.
    pub(super) fn read(texts: Sides<&[u8]>) -> Result<Self, usize> {
        let mut reader = Reader::new(texts);
        let is_whole = reader.read_to_line_ends();
        let read = reader.next.old.end + reader.next.new.end;
        if !is_whole {
            return Err(read);
        }
        let lengths = Sides::from_fn(|side| lines::end_after(texts[side], reader.ends[side]));
        if !have_plain_lines(Sides::from_fn(|side| &texts[side][..lengths[side]])) {
            return Err(read);
        }
        Ok(Self {
            lengths,
            signs: reader.signs,
        })
    }
}

/// Returns whether showing only the new lines hides nothing at the ends of the lines. A huge line
/// is taken for data, which has no layout.
fn have_plain_lines(texts: Sides<&[u8]>) -> bool {
    let lines_of = |side: Side| token::split(texts[side], By::Line);
    let all_lines = || Side::BOTH.into_iter().flat_map(lines_of);
    let ends_in_blank = |line| matches!(lines::without_end(line), [.., b' ' | b'\t']);
    let has_odd_byte = |line| {
        lines::without_end(line)
            .iter()
            .any(|it| b"\r\x0C".contains(it))
    };
    let mut endings = all_lines().filter(|line| line.ends_with(b"\n"));
    let is_crlf = endings.next().is_some_and(|line| line.ends_with(b"\r\n"));
    endings.all(|line| line.ends_with(b"\r\n") == is_crlf)
        && lines::lacks_newline(texts.old) == lines::lacks_newline(texts.new)
        && !lines_of(Side::New).any(ends_in_blank)
        && !all_lines().any(|line| line.len() > HUGE_LINE || has_odd_byte(line))
}

struct Reader<'a> {
    next: Sides<Token<'a>>,
    /// The tokens that have been read end at these bytes.
    ends: Sides<usize>,
    /// These are the last tokens that were read, unless they were signs of one side alone.
    last_pair: Option<Sides<Token<'a>>>,
    is_in_comment: bool,
    /// Each side has this many brackets open that the other side lacks.
    open_brackets: Sides<usize>,
    signs: Vec<Sides<Range<usize>>>,
}

impl<'a> Reader<'a> {
    fn new(texts: Sides<&'a [u8]>) -> Self {
        let next = texts.map(|text| Token::from(text, 0));
        Self {
            next,
            ends: next.map(|token| token.start),
            last_pair: None,
            is_in_comment: false,
            open_brackets: Sides::both(0),
            signs: Vec::new(),
        }
    }

    /// Reads until a line ends on both sides. Returns whether the sides agreed that far.
    fn read_to_line_ends(&mut self) -> bool {
        // Any other sign at the start belongs to the statement above.
        if !are_alike(self.next) && !self.next.any(|token| token.bytes() == b"(") {
            return false;
        }
        let mut has_pair = false;
        loop {
            if are_alike(self.next) {
                if !self.is_spaced_alike() {
                    return false;
                }
                self.take_pair();
                has_pair = true;
            } else if let Some(side) = self.side_with_extra_sign() {
                self.take_sign(side);
            } else {
                return false;
            }
            if has_pair && self.next.all(Token::starts_line) {
                self.is_in_comment = false;
                if !self.closes_own_bracket_next() {
                    return true;
                }
            } else if self.is_in_comment && self.next.any(Token::starts_line) {
                // Code would become part of the comment, or the comment would become code.
                return false;
            }
        }
    }

    /// Returns whether the blanks before the next tokens leave their meaning the same.
    fn is_spaced_alike(&self) -> bool {
        let Some(last) = self.last_pair else {
            return true;
        };
        let is_parted = self.next.map(|token| token.spacing != Spacing::None);
        let side = match (is_parted.old, is_parted.new) {
            (true, false) => Side::Old,
            (false, true) => Side::New,
            _ => return true,
        };
        self.next[side].may_be_parted_from(&last[side], &self.next[side.other()])
    }

    fn take_pair(&mut self) {
        let pair = self.next;
        if pair.old.bytes() != pair.new.bytes() {
            self.signs
                .push(pair.map(|string| string.start..string.start + 1));
            self.signs
                .push(pair.map(|string| string.end - 1..string.end));
        }
        self.is_in_comment |= pair.any(Token::starts_comment);
        self.last_pair = Some(pair);
        self.ends = pair.map(|token| token.end);
        self.next = pair.map(|token| token.next());
    }

    /// Returns the side whose next token is a sign that the other lacks. If both could be, it is
    /// the one after which the sides agree, or else one that does not start a line, or else a
    /// trailing sign before a bracket.
    fn side_with_extra_sign(&self) -> Option<Side> {
        let sides = Side::BOTH
            .into_iter()
            .filter(|&side| is_optional(&self.next[side]));
        sides.max_by_key(|&side| {
            let agrees = are_alike(Sides::new(self.next[side].next(), self.next[side.other()]));
            let sign = &self.next[side];
            (agrees, !sign.starts_line(), !is_closer(sign))
        })
    }

    fn take_sign(&mut self, side: Side) {
        let sign = self.next[side];
        let other = self.next[side.other()];
        let open = &mut self.open_brackets[side];
        let mut place = self.ends[side.other()];
        if matches!(sign.bytes(), b"(" | b"{") {
            *open += 1;
            // A bracket clings to what it encloses.
            place = if other.starts_line() {
                place
            } else {
                other.start
            };
        } else if is_closer(&sign) {
            *open = open.saturating_sub(1);
        }
        // The signs must stay in order, although a bracket may have been placed further on.
        place = place.max(self.signs.last().map_or(0, |last| last[side.other()].end));
        let mut bytes = Sides::both(place..place);
        bytes[side] = sign.range();
        self.signs.push(bytes);
        self.last_pair = None;
        self.ends[side] = sign.end;
        self.next[side] = sign.next();
    }

    /// Returns whether the next line of one side closes a bracket that only this side has.
    fn closes_own_bracket_next(&self) -> bool {
        let closes = |side: Side| self.open_brackets[side] > 0 && is_closer(&self.next[side]);
        Side::BOTH.into_iter().any(closes)
    }
}

/// Returns whether two tokens are equal, but perhaps for the kind of their quotes.
fn are_alike(Sides { old, new }: Sides<Token>) -> bool {
    let are_equal = !old.bytes().is_empty() && old.bytes() == new.bytes();
    are_equal || (old.quoted().is_some() && old.quoted() == new.quoted())
}

fn is_closer(token: &Token) -> bool {
    matches!(token.bytes(), b")" | b"]" | b"}")
}

/// Returns whether formatters add or remove such a sign.
fn is_optional(token: &Token) -> bool {
    match token.bytes() {
        b"(" | b")" | b"{" | b"}" => true,
        b"," | b";" | b"\\" => {
            let next = token.next();
            next.starts_line() || next.starts_comment() || is_closer(&next)
        }
        _ => false,
    }
}
