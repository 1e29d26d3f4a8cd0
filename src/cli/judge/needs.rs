//! What an output asks of the judge. It sets how much work is done, and never the verdict.

#[derive(Clone, Copy)]
pub(crate) struct Needs {
    pub(crate) detail: Detail,
    pub(crate) spelling: Spelling,
    /// The texts are printed even if they are the same.
    pub(crate) equal_texts: bool,
    /// What is printed is meant to be applied to the old file.
    pub(crate) is_patch: bool,
    /// By byte, the changes of binary files are shown too.
    pub(crate) shows_hex: bool,
}

/// How much must be known of texts that differ.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    Verdict,
    Distance,
    /// The edits, in the tokens that are compared.
    Edits,
    /// The changed lines, whatever tokens are compared.
    Lines,
}

/// Which text the edits must index.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// The text as it is compared: decoded, and without the CRs that are stripped.
    Compared,
    /// As `Compared`, and ending in a newline, which an ed script cannot do without.
    Terminated,
    /// The decoded text, with every CR.
    Decoded,
    /// The file's own bytes, which are read whole even if they are binary.
    Raw,
}

impl From<Detail> for Needs {
    fn from(detail: Detail) -> Self {
        Self {
            detail,
            spelling: Spelling::Compared,
            equal_texts: false,
            is_patch: false,
            shows_hex: false,
        }
    }
}
