//! What a script costs, when the script itself is not wanted.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cost {
    pub(crate) edits: usize,
    /// Whether no script costs less, so that this is the distance.
    pub(crate) minimal: bool,
}

impl Cost {
    pub(crate) const NOTHING: Self = Self::distance(0);

    pub(crate) const fn distance(edits: usize) -> Self {
        Self {
            edits,
            minimal: true,
        }
    }
}
