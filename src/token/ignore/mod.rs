//! What does not count as a difference. Tokens are compared by a key, and shown as they are.

pub(crate) mod ansi;
mod keys;
pub(crate) mod number;

pub(crate) use keys::Keys;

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
    pub(crate) ansi: bool,
    pub(crate) normalization: bool,
    pub(crate) masks: Vec<regex::bytes::Regex>,
    pub(crate) tolerance: Option<number::Tolerance>,
}

pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

impl Ignore {
    /// Whether tokens are equal only when their bytes are.
    pub(crate) fn is_nothing(&self) -> bool {
        !(self.case || self.ansi || self.normalization || self.ignores_trailing_space())
            && self.tab_expansion.is_none()
            && self.tolerance.is_none()
            && self.masks.is_empty()
    }

    fn ignores_trailing_space(&self) -> bool {
        self.trailing_space || self.space_change || self.all_space
    }
}
