//! The choices that a comparison offers.

use std::fmt;

/// The unit of comparison. Tokens always join back into the exact input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum By {
    /// Everything up to and including `\n`.
    #[default]
    Line,
    /// A run of letters, digits, marks and `_`, a run of blanks, or any other single grapheme.
    /// In scripts written without spaces each grapheme is a word.
    Word,
    /// An extended grapheme cluster. A byte that is not UTF-8 is a token of its own.
    Grapheme,
    /// One byte.
    Byte,
}

/// Which edits there are. Each costs 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// Insertions and deletions, as in `diff`.
    #[default]
    Indel,
    /// Also substitutions.
    Levenshtein,
    /// Also swaps of two neighbours that are not edited again (optimal string alignment).
    Damerau,
}

impl Metric {
    /// Whether one edit can put a token in the place of another.
    pub(crate) const fn substitutes(self) -> bool {
        match self {
            Self::Indel => false,
            Self::Levenshtein | Self::Damerau => true,
        }
    }

    /// Whether one edit can swap two neighbours.
    pub(crate) const fn transposes(self) -> bool {
        match self {
            Self::Indel | Self::Levenshtein => false,
            Self::Damerau => true,
        }
    }
}

/// What the script aims for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fewest edits.
    #[default]
    Minimal,
    /// Anchors on tokens that are unique on both sides, and the fewest edits between them.
    Patience,
}

/// The work budget. It counts cells of the table, never seconds, so results are repeatable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Effort {
    /// About 10^9 cells plus a share per token.
    Low,
    /// About 10^12 cells plus a share per token.
    #[default]
    Normal,
    /// No budget: always a shortest script.
    Unlimited,
}

/// An instruction set for the kernels. All give the same results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Simd {
    /// Portable 64-bit words.
    Scalar,
    /// x86-64 with AVX2.
    Avx2,
    /// x86-64 with AVX-512 F, BW and DQ.
    Avx512,
    /// AArch64 with NEON.
    Neon,
}

macro_rules! names {
    ($($kind:ident { $($variant:ident => $name:literal),* })*) => {$(
        impl fmt::Display for $kind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $name),* })
            }
        }
    )*};
}

names! {
    By { Line => "line", Word => "word", Grapheme => "grapheme", Byte => "byte" }
    Metric { Indel => "indel", Levenshtein => "levenshtein", Damerau => "damerau" }
    Simd { Scalar => "scalar", Avx2 => "avx2", Avx512 => "avx512", Neon => "neon" }
}
