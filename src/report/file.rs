//! The report on one pair of files, its notes, and a copy of it that can wait to be drawn.

use std::fmt;
use std::time::SystemTime;

use bstr::BString;

use super::excerpt::Excerpt;
use crate::compare::binary::ByteChange;
use crate::compare::renames::FolderRename;
use crate::diff::{Changes, Deviation, Diff, Omitted, Skips};
use crate::model::{By, Edit, Metric, Side, Sides};
use crate::patch::EntryChange;
use crate::patch::read::FilePatch;
use crate::structure::{Differences, Syntax};

/// The answer for a pair, or for a run: the worst of its pairs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    #[default]
    Same,
    Different,
    Trouble,
}

/// The result of comparing one pair, by the judge or by the maker of a patch. Every format prints
/// from this alone.
pub(crate) struct FileReport<'a> {
    pub(crate) files: Sides<File<'a>>,
    pub(crate) pairing: Pairing,
    /// This is `None` if the source takes no notice of modes and renames.
    pub(crate) entry: Option<&'a EntryChange>,
    /// This is `None` unless the pair comes from `--tree`.
    pub(crate) tree: Option<&'a TreePlace>,
    /// If the pair is compared as values, the new file is read in this syntax.
    pub(crate) syntax: Option<Syntax>,
    pub(crate) body: Body<'a>,
    pub(crate) notes: Vec<Note>,
    pub(crate) verdict: Verdict,
}

/// One side of a pair.
#[derive(Clone, Copy)]
pub(crate) struct File<'a> {
    /// The file is reached by putting this before `path`. It is empty except under `--tree`.
    pub(crate) root: &'a [u8],
    pub(crate) path: &'a [u8],
    /// The user wants to see this in place of the path and the time.
    pub(crate) label: Option<&'a [u8]>,
    pub(crate) exists: bool,
    pub(crate) modified: SystemTime,
    /// The file was decoded from this encoding.
    pub(crate) encoding: Option<&'static str>,
    /// These are the file's bytes, as far as they had to be read.
    pub(crate) bytes: &'a [u8],
    /// If this is set, `bytes` are not the file's own, but what was made of them, as by
    /// `--decompress` or `--pre`.
    pub(crate) is_converted: bool,
}

/// How a pair came to be compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pairing {
    /// The user named both files.
    Named,
    /// The pair is one of many, found by a walk or by git.
    Found,
}

/// Where a pair stands in two trees that are compared as git would.
#[derive(Clone)]
pub(crate) struct TreePlace {
    /// This many bytes of each path lead to the root of its tree.
    pub(crate) root_lengths: Sides<usize>,
    /// The file was renamed together with this folder.
    pub(crate) folder: Option<Box<FolderRename>>,
    pub(crate) unpatchable: Option<Unpatchable>,
}

/// Why no patch can make the change to a path.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unpatchable {
    /// The path lies in an archive inside the tree.
    Nested,
    /// The path is that of several members of an archive, or leads out of it.
    OddName,
    /// The path is that of a folder or an archive itself.
    Folder,
}

/// How the contents compare, in as much detail as the output asked for.
pub(crate) enum Body<'a> {
    /// Nothing that counts differs. The changes, all excused, are there if they were worked out.
    Same(Option<Changes<'a>>),
    /// A script of this cost was found, which is within the threshold.
    Within(usize),
    /// The texts count as equal, but were saved in different encodings.
    Encoding {
        cause: String,
        changes: Option<Changes<'a>>,
    },
    /// The files differ, and the output did not ask how.
    Differ,
    /// The files differ and are not text. These are their sizes.
    Binary(Sides<u64>),
    /// The files are not text, and the output shows their bytes.
    Bytes(ByteChanges<'a>),
    /// The files are this far apart, which is more than 0.
    Distance(usize),
    Text(Text<'a>),
    /// The files are not at hand, and a patch tells how they differ.
    Patch(&'a FilePatch),
    /// The files differ as data: in their values, or in their lines whatever the order.
    Structure(Box<Differences<'a>>),
    /// The files differ without a look at the contents.
    Mismatch(&'a Mismatch),
    /// The paths are two subdirectories, which were not entered.
    CommonDirectories,
    /// The pair could not be compared. The notes have the causes.
    Failed,
}

/// Changes of which at least one counts. The totals include what is omitted.
pub(crate) struct Text<'a> {
    pub(crate) shown: Changes<'a>,
    pub(crate) omitted: Option<Omitted>,
    pub(crate) distance: usize,
    /// These are the numbers of tokens that are removed and added.
    pub(crate) tokens: Sides<usize>,
}

/// The changes between two binary files, as they are shown to people.
pub(crate) struct ByteChanges<'a> {
    pub(crate) texts: Sides<&'a [u8]>,
    pub(crate) changes: Vec<ByteChange>,
    /// This is `--max-hunks`. What makes a hunk depends on the length of the rows, so it applies only
    /// as they are drawn.
    pub(crate) most_hunks: Option<usize>,
}

/// Why two paths cannot be the same.
pub(crate) enum Mismatch {
    /// Only `side` has this `name` in its `directory`.
    OnlyOn {
        side: Side,
        directory: Vec<u8>,
        name: Vec<u8>,
    },
    /// The paths are of these different kinds, such as "directory".
    Kinds(Sides<&'static str>),
    /// The paths are symbolic links to different places.
    Links,
    /// Git has a conflict at the path.
    Unmerged,
}

impl<'a> File<'a> {
    /// Returns what sentences and headers call the file.
    pub(crate) fn name(&self) -> &'a [u8] {
        self.label.unwrap_or(self.path)
    }

    /// Returns the path from where the program runs.
    pub(crate) fn whole_path(&self) -> Vec<u8> {
        [self.root, self.path].concat()
    }
}

impl<'a> FileReport<'a> {
    /// Returns the report on a file of a patch. Its maker has given the verdict by listing the file.
    pub(crate) fn of_patch(patch: &'a FilePatch) -> Self {
        let entry = patch.entry.as_ref();
        let file = |side| File {
            root: b"",
            path: patch.names()[side],
            label: None,
            exists: entry.is_none_or(|entry| entry.entries[side].is_some()),
            modified: SystemTime::UNIX_EPOCH,
            encoding: None,
            bytes: b"",
            is_converted: false,
        };
        Self {
            files: Sides::from_fn(file),
            pairing: Pairing::Found,
            entry,
            tree: None,
            syntax: None,
            body: Body::Patch(patch),
            notes: Vec::new(),
            verdict: Verdict::Different,
        }
    }

    pub(crate) fn names(&self) -> Sides<&'a [u8]> {
        self.files.map(|file| file.name())
    }

    pub(crate) fn title(&self) -> Vec<u8> {
        title(self.names())
    }

    /// Returns the changes to print, if they were worked out.
    pub(crate) fn changes(&self) -> Option<&Changes<'a>> {
        match &self.body {
            Body::Text(text) => Some(&text.shown),
            Body::Same(changes) | Body::Encoding { changes, .. } => changes.as_ref(),
            _ => None,
        }
    }

    pub(crate) fn has_text_changes(&self) -> bool {
        matches!(self.body, Body::Text(_))
    }

    /// Returns whether the pair differs by nothing but its entry, as by a mode or a name.
    pub(crate) fn is_entry_only(&self) -> bool {
        self.verdict == Verdict::Different && matches!(self.body, Body::Same(_) | Body::Within(_))
    }

    /// Returns `note` as a line that names the files.
    pub(crate) fn message(&self, note: &Note) -> String {
        if let Note::Trouble(cause) = note {
            return cause.clone();
        }
        let paths = self.files.map(|file| BString::from(file.whole_path()));
        if paths.old == paths.new {
            return format!("{}: {note}", paths.new);
        }
        format!("{} and {}: {note}", paths.old, paths.new)
    }

    pub(crate) fn messages(&self) -> impl Iterator<Item = String> {
        let notes = self
            .notes
            .iter()
            .filter(|note| !matches!(note, Note::SameData(_)));
        notes.map(|note| self.message(note))
    }
}

/// Returns one name for a pair, as lists of files show it.
pub(crate) fn title(names: Sides<&[u8]>) -> Vec<u8> {
    if names.old == names.new {
        return names.new.to_vec();
    }
    [names.old, " → ".as_bytes(), names.new].concat()
}

/// A remark on a pair beside its changes. As a rule it goes to standard error, since a patch must
/// not hold it.
#[derive(Clone)]
pub(crate) enum Note {
    /// This says why the run must end in exit 2, and names the file.
    Trouble(String),
    /// This names the option that would hide a difference.
    Hint(String),
    /// The work budget ran out.
    NotShortest,
    Deviation(Deviation),
    /// `--max-hunks` left out some hunks, whose distance is counted in these tokens.
    Omitted(Omitted, By),
    /// `--max-hunks` left out this number of changes to data.
    OmittedChanges(usize),
    /// Two texts hold the same data, and this says how they differ. Only the view shows it.
    SameData(&'static str),
    /// This tells how the engine went about the comparison, for `--explain`.
    Explanation(String),
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Trouble(text) | Self::Hint(text) | Self::Explanation(text) => f.write_str(text),
            Self::SameData(claim) => f.write_str(claim),
            Self::NotShortest => f.write_str(
                "this diff is correct but may not be the shortest; --minimal finds the shortest, which takes longer",
            ),
            Self::Deviation(Deviation { size, line }) => {
                write!(f, "the largest deviation is {size:.3e}, on line {line}")
            }
            Self::OmittedChanges(count) => write!(f, "--max-hunks left out {count} more change(s)"),
            Self::Omitted(
                Omitted {
                    hunks, distance, ..
                },
                by,
            ) => write!(
                f,
                "--max-hunks left out {hunks} more hunk(s), with {distance} changed {by}(s)"
            ),
        }
    }
}

/// A report on changed lines that owns all that is shown of it.
///
/// A [`FileReport`] borrows from open files, of which only a few can be kept. A copy can wait for
/// thousands of later pairs, to which its lines may have moved.
pub(crate) struct ReportCopy {
    files: Sides<FileCopy>,
    pairing: Pairing,
    entry: Option<EntryChange>,
    tree: Option<TreePlace>,
    notes: Vec<Note>,
    verdict: Verdict,
    metric: Metric,
    edits: Vec<Edit>,
    skips: Vec<Edit>,
    omitted: Option<Omitted>,
    distance: usize,
    tokens: Sides<usize>,
}

/// The owned form of a [`File`]. It keeps the text that was compared in place of the file's bytes.
struct FileCopy {
    root: Vec<u8>,
    path: Vec<u8>,
    label: Option<Vec<u8>>,
    exists: bool,
    modified: SystemTime,
    encoding: Option<&'static str>,
    text: Vec<u8>,
}

impl ReportCopy {
    /// Copies a `report` whose body is `text`. Of the edits, it keeps those in `shown`.
    pub(crate) fn new(report: &FileReport, text: &Text, shown: &Diff) -> Self {
        let copy = |(file, text): (File, &[u8])| FileCopy {
            root: file.root.to_vec(),
            path: file.path.to_vec(),
            label: file.label.map(<[u8]>::to_vec),
            exists: file.exists,
            modified: file.modified,
            encoding: file.encoding,
            text: text.to_vec(),
        };
        Self {
            files: report.files.zip(shown.texts()).map(copy),
            pairing: report.pairing,
            entry: report.entry.cloned(),
            tree: report.tree.cloned(),
            notes: report.notes.clone(),
            verdict: report.verdict,
            metric: shown.metric,
            edits: shown.edits().to_vec(),
            skips: shown.skips.clone(),
            omitted: text.omitted,
            distance: text.distance,
            tokens: text.tokens,
        }
    }

    pub(crate) fn names(&self) -> Sides<&[u8]> {
        self.files().map(|file| file.name())
    }

    pub(crate) fn excerpt(&self) -> Excerpt<'_> {
        Excerpt::of_texts(self.texts(), &self.edits, Skips(&self.skips))
    }

    pub(crate) fn report(&self) -> FileReport<'_> {
        let diff = Diff {
            skips: self.skips.clone(),
            ..Diff::new(self.texts(), By::Line, self.metric, self.edits.clone())
        };
        FileReport {
            files: self.files(),
            pairing: self.pairing,
            entry: self.entry.as_ref(),
            tree: self.tree.as_ref(),
            syntax: None,
            body: Body::Text(Text {
                shown: Changes::all(diff),
                omitted: self.omitted,
                distance: self.distance,
                tokens: self.tokens,
            }),
            notes: self.notes.clone(),
            verdict: self.verdict,
        }
    }

    fn texts(&self) -> Sides<&[u8]> {
        self.files.as_ref().map(|file| &file.text[..])
    }

    fn files(&self) -> Sides<File<'_>> {
        self.files.as_ref().map(|file| File {
            root: &file.root,
            path: &file.path,
            label: file.label.as_deref(),
            exists: file.exists,
            modified: file.modified,
            encoding: file.encoding,
            bytes: &file.text,
            is_converted: true,
        })
    }
}
