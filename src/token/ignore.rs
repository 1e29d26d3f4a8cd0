//! What does not count as a difference. Tokens are compared by a key, and shown as they are.

use bstr::ByteSlice;

use super::Tokens;
use crate::{By, Error};

#[derive(Clone, Debug, Default)]
pub(crate) struct Ignore {
    pub(crate) case: bool,
    /// Whether `case` folds every letter, as in a UTF-8 locale, or only ASCII.
    pub(crate) unicode: bool,
    /// The tab size, if tabs equal the spaces that they expand to.
    pub(crate) tab_expansion: Option<usize>,
    pub(crate) trailing_space: bool,
    pub(crate) space_change: bool,
    pub(crate) all_space: bool,
}

/// The keys of all tokens of a text, end to end.
pub(crate) struct Keys {
    text: Vec<u8>,
    ends: Vec<usize>,
}

impl Keys {
    pub(crate) fn tokens(&self) -> Result<Tokens<'_>, Error> {
        Tokens::from_ends(&self.text, self.ends.iter().copied())
    }
}

pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

impl Ignore {
    /// Whether tokens are equal only when their bytes are.
    pub(crate) fn is_nothing(&self) -> bool {
        !(self.case || self.tab_expansion.is_some() || self.ignores_trailing_space())
    }

    pub(crate) fn ignores_trailing_space(&self) -> bool {
        self.trailing_space || self.space_change || self.all_space
    }

    /// Splits `text` and gives each token its key. Below lines, blanks that do not count join a neighbouring token.
    pub(crate) fn keys<'a>(&self, text: &'a [u8], by: By) -> Result<(Tokens<'a>, Keys), Error> {
        let mut keys = Keys { text: Vec::with_capacity(text.len()), ends: Vec::new() };
        let mut ends: Vec<usize> = Vec::new();
        let (mut key, mut end) = (Vec::new(), 0);
        for line in super::split(text, By::Line) {
            let counted = self.counted_len(line);
            let (mut at, mut column, mut after_space) = (0, 0, false);
            for token in super::split(line, by) {
                key.clear();
                for &byte in &token[..counted.saturating_sub(at).min(token.len())] {
                    self.push_spacing(byte, (&mut column, &mut after_space), &mut key);
                }
                (at, end) = (at + token.len(), end + token.len());
                // Below lines, a line end is a token of its own that counts, unless it is the last.
                if by != By::Line && counted < at && token.ends_with(b"\n") && end < text.len() {
                    key.push(b'\n');
                }
                if by == By::Line || !key.is_empty() {
                    self.push_folded(&key, &mut keys.text);
                    keys.ends.push(keys.text.len());
                    ends.push(end);
                }
            }
        }
        if let Some(last) = ends.last_mut() {
            *last = text.len();
        }
        Ok((Tokens::from_ends(text, ends.into_iter())?, keys))
    }

    /// How much of the line counts. The newline is trailing space too, so a missing one may be ignored.
    fn counted_len(&self, line: &[u8]) -> usize {
        line.len() - line.iter().rev().take_while(|&&byte| self.ignores_trailing_space() && is_space(byte)).count()
    }

    fn push_spacing(&self, byte: u8, (column, after_space): (&mut usize, &mut bool), key: &mut Vec<u8>) {
        let was_space = std::mem::replace(after_space, is_space(byte));
        match (byte, self.tab_expansion) {
            _ if is_space(byte) && (self.all_space || (self.space_change && was_space)) => {}
            _ if is_space(byte) && self.space_change => key.push(b' '),
            (b'\t', Some(size)) => {
                let spaces = size - *column % size;
                key.resize(key.len() + spaces, b' ');
                *column += spaces;
            }
            _ => {
                key.push(byte);
                *column = match byte {
                    b'\r' => 0,
                    b'\x08' => column.saturating_sub(1),
                    _ => *column + 1,
                };
            }
        }
    }

    fn push_folded(&self, key: &[u8], keys: &mut Vec<u8>) {
        match (self.case, self.unicode) {
            (false, _) => keys.extend_from_slice(key),
            (true, false) => keys.extend(key.iter().map(u8::to_ascii_lowercase)),
            (true, true) => key.to_lowercase_into(keys),
        }
    }
}
