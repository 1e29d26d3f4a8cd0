//! A stretch of two versions of a file, with the line edits between them.

use crate::diff::{Diff, Skips};
use crate::model::{Edit, Sides};
#[cfg(feature = "cli")]
use crate::patch::read::FilePatch;
use crate::patch::read::LineLabel;

/// Whole lines of the old and the new version of a file: all of them, or those of one hunk of a patch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Excerpt<'a> {
    pub(crate) texts: Sides<&'a [u8]>,
    /// The first line of each text has this number in its file, counted from 1.
    pub(crate) first_line: Sides<usize>,
    /// A patch may say what its hunk lies in, for example by the first line of a function.
    pub(crate) heading: Option<&'a [u8]>,
    /// The edits are by line, and in order. Their bytes and lines count from the start of `texts`, from 0.
    pub(crate) edits: &'a [Edit],
    pub(crate) skips: Skips<'a>,
    pub(crate) scope: Scope,
    /// A side has a label for each line if its lines do not follow each other in one file, or are
    /// those of a merge. Otherwise it has none.
    pub(crate) labels: Sides<&'a [LineLabel]>,
    /// The hunk was cut from this file, if that is known.
    pub(crate) file: Option<Surroundings<'a>>,
    pub(crate) opening: Opening<'a>,
}

/// Holds the new version of a file, from its top to the end of an excerpt or further.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Surroundings<'a> {
    pub(crate) file: &'a [u8],
    /// The excerpt starts at this byte.
    pub(crate) start: usize,
}

impl Surroundings<'_> {
    /// Returns the surroundings of what starts at that `byte` of the excerpt's new text.
    pub(crate) fn at(self, byte: usize) -> Self {
        let start = self.start + byte;
        Self { start, ..self }
    }
}

/// Says what stands above the hunks of an excerpt.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Opening<'a> {
    Heading,
    /// The lines carry on from those of the excerpt before.
    Nothing,
    /// The excerpt is part of a conflict.
    Marker(&'a MarkerRow),
}

/// Holds a marker of a conflict, or the two whose sections are compared below it.
#[derive(Debug)]
pub(crate) struct MarkerRow {
    /// Both are numbers of lines in the new file.
    pub(crate) numbers: Sides<Option<usize>>,
    pub(crate) text: Vec<u8>,
}

/// Says how much of its file an excerpt holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// It holds the whole file. Whoever shows it picks the lines around each change, and finds
    /// their headings.
    File,
    /// It holds a hunk whose lines and heading were picked by the maker of a patch, and is shown
    /// whole.
    Hunk,
}

impl<'a> Excerpt<'a> {
    /// Returns the whole of the two files that `diff` compared.
    pub(crate) fn of_file(diff: &'a Diff) -> Self {
        Self::of_texts(diff.texts(), diff.edits(), Skips(&diff.skips))
    }

    pub(super) fn of_texts(texts: Sides<&'a [u8]>, edits: &'a [Edit], skips: Skips<'a>) -> Self {
        Self {
            texts,
            first_line: Sides::both(1),
            heading: None,
            edits,
            skips,
            scope: Scope::File,
            labels: Sides::default(),
            file: None,
            opening: Opening::Heading,
        }
    }

    /// Returns an excerpt for each hunk of `patch`.
    #[cfg(feature = "cli")]
    pub(crate) fn of_hunks(patch: &'a FilePatch) -> impl Iterator<Item = Self> {
        patch.hunks().iter().map(|hunk| {
            let texts = hunk.texts.as_ref().map(Vec::as_slice);
            let labels = hunk.merge.as_ref().map(|merge| merge.labels.as_ref());
            let start = hunk.start;
            Self {
                first_line: hunk.first_line,
                heading: Some(&hunk.heading[..]).filter(|heading| !heading.is_empty()),
                scope: Scope::Hunk,
                labels: labels.map_or_else(Sides::default, |labels| labels.map(Vec::as_slice)),
                file: (patch.new_file.as_deref()).map(|file| Surroundings { file, start }),
                ..Self::of_texts(texts, &hunk.edits, Skips::default())
            }
        })
    }

    pub(crate) fn surroundings(&self) -> Option<Surroundings<'a>> {
        let file = self.texts.new;
        match self.scope {
            Scope::File => Some(Surroundings { file, start: 0 }),
            Scope::Hunk => self.file,
        }
    }

    /// Returns whether the sides are an older and a newer version of the file, as those of a merge or
    /// a conflict are not.
    pub(crate) fn has_two_versions(&self) -> bool {
        self.labels.all(|labels| labels.is_empty()) && !matches!(self.opening, Opening::Marker(_))
    }

    /// Returns the highest line number that a label or a marker has, or else 0.
    pub(crate) fn last_labelled_line(&self) -> usize {
        let labels = self.labels.into_iter().flatten();
        let of_marker = match self.opening {
            Opening::Marker(marker) => marker.numbers.old.max(marker.numbers.new),
            Opening::Heading | Opening::Nothing => None,
        };
        let numbers = labels.map(|label| label.number).chain(of_marker);
        numbers.max().unwrap_or(0)
    }

    /// Returns the number of parents if the lines are those of a merge, and otherwise 0.
    pub(crate) fn parents(&self) -> usize {
        let label = self.labels.new.first().or(self.labels.old.first());
        label.map_or(0, |label| label.signs.len())
    }
}
