//! Defines the items that a stream of patches is made of.

use super::log::Margin;
use crate::model::{Edit, Op, Side, Sides, Span};
use crate::patch::entry::EntryChange;

pub(crate) enum Item {
    /// These lines are no part of a file's changes, and are kept as they came.
    Text(Vec<u8>),
    File(Box<FilePatch>),
    /// The files since the last such item belong together.
    CommitEnd,
}

/// Holds the changes to one file.
pub(crate) struct FilePatch {
    /// The names have no quotes, and lack the prefixes of git and Mercurial.
    pub(crate) names: Sides<Vec<u8>>,
    /// This is `None` if the header says nothing of the file's entry.
    pub(crate) entry: Option<EntryChange>,
    /// These lines of the header are meant for people, and say for instance why a merge had a
    /// conflict.
    pub(crate) remarks: Vec<Vec<u8>>,
    /// The patch is a combined diff.
    pub(crate) is_merge: bool,
    /// Git has the two versions under these ids, which are hex digits and may be abbreviated.
    pub(crate) ids: Sides<Option<String>>,
    /// If the new version has been found, this holds it at least up to the end of the last hunk.
    pub(crate) new_file: Option<Vec<u8>>,
    pub(crate) margin: Margin,
    pub(crate) header: Source,
    pub(crate) content: Content,
}

pub(crate) enum Content {
    /// There are no hunks if only the entry changed.
    Hunks(Vec<Hunk>),
    /// The patch does not give the sizes in bytes, but they may be found.
    Binary(Sides<Option<u64>>),
}

/// Holds a stretch of two versions of a file.
pub(crate) struct Hunk {
    pub(crate) texts: Sides<Vec<u8>>,
    /// The first line of each text has this number in its file, from 1.
    pub(crate) first_line: Sides<usize>,
    /// This text follows the second `@@`. It may be empty.
    pub(crate) heading: Vec<u8>,
    /// The edits are by line. Their bytes and lines count from the start of `texts`. Only those
    /// of a merge may touch.
    pub(crate) edits: Vec<Edit>,
    /// This is true if a common line has a newline in `texts` that the new file lacks.
    pub(crate) ignores_newline: bool,
    /// The new text starts at this byte of the patch's `new_file`, if there is one.
    pub(crate) start: usize,
    pub(crate) merge: Option<Merge>,
    pub(crate) source: Source,
}

/// Holds what the hunk of a merge has beside its two sides.
#[derive(Default)]
pub(crate) struct Merge {
    /// Each line of the hunk's texts has one label.
    pub(crate) labels: Sides<Vec<LineLabel>>,
    /// These are the lines of the hunk's `source` without their margins and colours.
    pub(crate) plain: Vec<u8>,
}

/// Says what stands beside a line whose place in its text does not tell where it is from.
#[derive(Clone, Debug)]
pub(crate) struct LineLabel {
    pub(crate) number: usize,
    /// The line of a merge has a `-`, a `+` or a blank for each parent. Any other has no signs.
    pub(crate) signs: String,
}

impl LineLabel {
    /// Returns whether the merge removes the line from that `parent`, or adds it to it.
    pub(crate) fn is_changed_from(&self, parent: usize) -> bool {
        let sign = self.signs.as_bytes().get(parent);
        sign.is_some_and(|&sign| sign != b' ')
    }
}

/// Says what a line of a patch is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Header,
    /// The line starts a hunk, as `@@ -1 +1 @@` does.
    Ranges,
    Same,
    Changed(Side),
    /// The line is `\ No newline at end of file`.
    NoNewline,
}

/// Holds lines as they came, with their margins and colours.
#[derive(Default)]
pub(crate) struct Source {
    pub(crate) bytes: Vec<u8>,
    /// There is one sign for each line.
    pub(crate) signs: Vec<Sign>,
}

impl Source {
    pub(super) fn push(&mut self, line: &[u8], sign: Sign) {
        self.bytes.extend_from_slice(line);
        self.signs.push(sign);
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = (&[u8], Sign)> {
        let lines = self.bytes.split_inclusive(|&byte| byte == b'\n');
        lines.zip(self.signs.iter().copied())
    }
}

impl Hunk {
    /// Makes a hunk that has only the `line` with its ranges.
    pub(super) fn new(line: &[u8], first_line: Sides<usize>, heading: &[u8]) -> Self {
        let mut source = Source::default();
        source.push(line, Sign::Ranges);
        Self {
            texts: Sides::default(),
            first_line,
            heading: heading.to_vec(),
            edits: Vec::new(),
            ignores_newline: false,
            start: 0,
            merge: None,
            source,
        }
    }

    /// Adds an empty edit at the end of the texts, which have these `line_counts`.
    pub(super) fn start_edit(&mut self, line_counts: Sides<usize>) {
        let Sides { old, new } = Sides::from_fn(|side| {
            let length = self.texts[side].len();
            Span {
                tokens: line_counts[side]..line_counts[side],
                bytes: length..length,
            }
        });
        let op = Op::Replace;
        self.edits.push(Edit { op, old, new });
    }

    /// Makes the last edit end where the texts now do, which have these `line_counts`.
    pub(super) fn fit_last_edit(&mut self, line_counts: Sides<usize>) {
        let Some(edit) = self.edits.last_mut() else {
            return;
        };
        for (side, span) in [(Side::Old, &mut edit.old), (Side::New, &mut edit.new)] {
            span.tokens.end = line_counts[side];
            span.bytes.end = self.texts[side].len();
        }
        edit.op = Op::of(edit.old.tokens.len(), edit.new.tokens.len());
    }

    /// Counts the changed lines of one `side`. A merge is counted against its first parent, as git
    /// does.
    fn changed_lines(&self, side: Side) -> usize {
        if let Some(merge) = &self.merge {
            let labels = merge.labels[side].iter();
            return labels.filter(|label| label.is_changed_from(0)).count();
        }
        let edits = self.edits.iter();
        edits.map(|edit| edit.spans()[side].tokens.len()).sum()
    }
}

impl FilePatch {
    pub(crate) fn names(&self) -> Sides<&[u8]> {
        self.names.as_ref().map(Vec::as_slice)
    }

    pub(crate) fn hunks(&self) -> &[Hunk] {
        match &self.content {
            Content::Hunks(hunks) => hunks,
            Content::Binary(_) => &[],
        }
    }

    pub(super) fn hunks_mut(&mut self) -> &mut [Hunk] {
        match &mut self.content {
            Content::Hunks(hunks) => hunks,
            Content::Binary(_) => &mut [],
        }
    }

    /// Returns all the lines of the file's patch, in order.
    pub(crate) fn sources(&self) -> impl Iterator<Item = &Source> {
        let hunks = self.hunks().iter().map(|hunk| &hunk.source);
        std::iter::once(&self.header).chain(hunks)
    }

    /// Returns how many lines are removed and added, or `None` for a binary file.
    pub(crate) fn changed_lines(&self) -> Option<Sides<usize>> {
        match &self.content {
            Content::Hunks(hunks) => Some(Sides::from_fn(|side| {
                hunks.iter().map(|hunk| hunk.changed_lines(side)).sum()
            })),
            Content::Binary(_) => None,
        }
    }
}

impl Item {
    pub(crate) fn file(&self) -> Option<&FilePatch> {
        match self {
            Self::File(file) => Some(file),
            Self::Text(_) | Self::CommitEnd => None,
        }
    }

    /// Returns how many bytes of the input the item stands for.
    pub(crate) fn input_len(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::File(file) => file.sources().map(|source| source.bytes.len()).sum(),
            Self::CommitEnd => 0,
        }
    }
}
