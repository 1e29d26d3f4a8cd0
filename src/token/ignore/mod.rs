//! What does not count as a difference.

#[derive(Clone, Debug, Default)]
pub(crate) struct Ignore {
    /// `-i`
    pub(crate) case: bool,
    /// `-E`, with the tab size.
    pub(crate) tab_expansion: Option<usize>,
    /// `-Z`
    pub(crate) trailing_space: bool,
    /// `-b`
    pub(crate) space_change: bool,
    /// `-w`
    pub(crate) all_space: bool,
    /// Whether `case` folds every letter, as in a UTF-8 locale, or only ASCII.
    pub(crate) unicode: bool,
}

impl Ignore {
    /// Whether tokens are equal only when their bytes are.
    pub(crate) fn is_nothing(&self) -> bool {
        !(self.case || self.tab_expansion.is_some() || self.trailing_space || self.space_change || self.all_space)
    }
}
