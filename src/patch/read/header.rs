//! Reads the lines above a file's first hunk.

use bstr::ByteSlice;

use super::graph::Margin;
use super::item::{Content, FilePatch, Sign, Source};
use super::names::{self, Label};
use crate::model::{Side, Sides};
use crate::patch::entry::{Entry, EntryChange, Mode, Origin, Relation};

/// A longer line is no part of a header. It has room for two paths of 4,096 bytes, spelt in octal.
pub(super) const LONGEST_LINE: usize = 2 * 4 * 4096 + 100;
/// Mercurial names a revision by this many digits.
const REVISION_DIGITS: usize = 12;

/// Whose header it is, by its first line.
#[derive(PartialEq, Eq)]
enum Dialect {
    /// With both names, as they follow `diff --git`.
    Git(Vec<u8>),
    /// With the name that follows `diff --cc`.
    Merge(Vec<u8>),
    Mercurial,
    Subversion,
    Plain,
}

/// Where the reader stands in a file that is not text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Binary {
    /// A sentence has said all that there is.
    Said,
    BeforeBlock,
    InBlock,
}

pub(super) struct Header {
    pub(super) margin: Margin,
    pub(super) source: Source,
    dialect: Dialect,
    labels: Sides<Option<Label>>,
    /// The paths of a rename or a copy, which have no prefixes.
    paths: Sides<Option<Vec<u8>>>,
    modes: Sides<Option<Mode>>,
    /// The side that lacks the file, by git's word.
    absent: Option<Side>,
    relation: Option<Relation>,
    similarity: Option<u8>,
    dissimilarity: Option<u8>,
    binary: Option<Binary>,
    remarks: Vec<Vec<u8>>,
}

impl Header {
    /// Starts a header, if one can start with `line`. `words` is the line without its margin, its
    /// colours and its ending.
    pub(super) fn open(line: &[u8], words: &[u8], margin: Margin) -> Option<Self> {
        let mut header = Self {
            margin,
            source: Source::default(),
            dialect: Dialect::of(words)?,
            labels: Sides::default(),
            paths: Sides::default(),
            modes: Sides::default(),
            absent: None,
            relation: None,
            similarity: None,
            dissimilarity: None,
            binary: None,
            remarks: Vec::new(),
        };
        header.labels.old = words.strip_prefix(b"--- ").map(Label::parse);
        header.source.push(line, Sign::Header);
        Some(header)
    }

    /// Takes `line` if it can be the header's next.
    pub(super) fn accept(&mut self, line: &[u8], words: &[u8]) -> bool {
        let is_taken = self.read(words).is_some();
        if is_taken {
            self.source.push(line, Sign::Header);
        }
        is_taken
    }

    fn read(&mut self, words: &[u8]) -> Option<()> {
        if let Some(binary) = self.binary {
            self.binary = Some(binary.after(words)?);
            return Some(());
        }
        if self.labels.new.is_some() {
            return None;
        }
        let has_old_label = self.labels.old.is_some();
        match words.split_once_str(" ") {
            // A merge may name each of its parents.
            Some((b"---", label)) if !has_old_label || self.is_merge() => {
                self.labels.old = Some(Label::parse(label));
            }
            Some((b"+++", label)) if has_old_label => self.labels.new = Some(Label::parse(label)),
            _ if has_old_label => return None,
            _ => return self.read_extended(words),
        }
        Some(())
    }

    /// A line between the first one and `---`.
    fn read_extended(&mut self, words: &[u8]) -> Option<()> {
        let starts_with_any = |starts: &[&str]| starts.iter().any(|s| words.starts_with_str(s));
        let is_known = match self.dialect {
            Dialect::Git(_) => return self.read_gits(words),
            Dialect::Merge(_) => starts_with_any(&[
                "index ",
                "mode ",
                "new file mode ",
                "deleted file mode ",
                "Binary files differ",
            ]),
            Dialect::Mercurial => return self.read_binary_sentence(words),
            Dialect::Subversion => starts_with_any(&["====="]),
            Dialect::Plain => false,
        };
        is_known.then_some(())
    }

    fn read_gits(&mut self, words: &[u8]) -> Option<()> {
        let after = |start: &str| words.strip_prefix(start.as_bytes());
        if let Some(ids_and_mode) = after("index ") {
            if let Some((_, digits)) = ids_and_mode.split_once_str(" ") {
                self.modes = Sides::both(Some(mode(digits)?));
            }
        } else if let Some(digits) = after("old mode ") {
            self.modes.old = Some(mode(digits)?);
        } else if let Some(digits) = after("new mode ") {
            self.modes.new = Some(mode(digits)?);
        } else if let Some(digits) = after("new file mode ") {
            self.modes.new = Some(mode(digits)?);
            self.absent = Some(Side::Old);
        } else if let Some(digits) = after("deleted file mode ") {
            self.modes.old = Some(mode(digits)?);
            self.absent = Some(Side::New);
        } else if let Some(share) = after("similarity index ") {
            self.similarity = Some(percentage(share)?);
        } else if let Some(share) = after("dissimilarity index ") {
            self.dissimilarity = Some(percentage(share)?);
        } else if let Some(path) = after("rename from ") {
            self.paths.old = Some(names::unquoted(path));
            self.relation = Some(Relation::Rename);
        } else if let Some(path) = after("copy from ") {
            self.paths.old = Some(names::unquoted(path));
            self.relation = Some(Relation::Copy);
        } else if let Some(path) = after("rename to ").or_else(|| after("copy to ")) {
            self.paths.new = Some(names::unquoted(path));
        } else if after("remerge ").is_some() {
            self.remarks.push(words.to_vec());
        } else if words == b"GIT binary patch" {
            self.binary = Some(Binary::BeforeBlock);
        } else {
            return self.read_binary_sentence(words);
        }
        Some(())
    }

    fn read_binary_sentence(&mut self, words: &[u8]) -> Option<()> {
        let rest = words.strip_prefix(b"Binary file")?;
        if self.dialect == Dialect::Mercurial {
            let path = rest.strip_prefix(b" ")?.strip_suffix(b" has changed")?;
            self.paths = Sides::both(Some(path.to_vec()));
        }
        self.binary = Some(Binary::Said);
        Some(())
    }

    pub(super) fn is_merge(&self) -> bool {
        matches!(self.dialect, Dialect::Merge(_))
    }

    pub(super) fn awaits_hunk(&self) -> bool {
        self.labels.new.is_some()
    }

    pub(super) fn is_binary(&self) -> bool {
        self.binary.is_some()
    }

    /// Whether it tells of a change without any hunk.
    pub(super) fn stands_alone(&self) -> bool {
        let changes_entry = || self.entry().is_some_and(|entry| entry.counts());
        self.is_binary() || (self.labels.old.is_none() && changes_entry())
    }

    pub(super) fn into_file(self, content: Content) -> FilePatch {
        FilePatch {
            names: self.names(),
            entry: self.entry(),
            remarks: self.remarks,
            margin: self.margin,
            header: self.source,
            content,
        }
    }

    fn names(&self) -> Sides<Vec<u8>> {
        if let (Some(old), Some(new)) = (&self.paths.old, &self.paths.new) {
            return Sides::new(old.clone(), new.clone());
        }
        let labels = self.labels.as_ref();
        let labels = labels.map(|label| label.as_ref()?.name.as_deref());
        let either = labels.new.or(labels.old).unwrap_or(b"/dev/null");
        let labelled = labels.map(|label| label.unwrap_or(either));
        match &self.dialect {
            Dialect::Git(both) => {
                let split = names::split(both).filter(|_| labels.any(Option::is_none));
                let spelt = split
                    .as_ref()
                    .map(|names| names.as_ref().map(Vec::as_slice));
                names::without_prefixes(spelt.unwrap_or(labelled)).map(Vec::from)
            }
            Dialect::Merge(name) => Sides::both(names::unquoted(name)),
            Dialect::Mercurial => labelled.map(|name| {
                let path = name.strip_prefix(b"a/").or(name.strip_prefix(b"b/"));
                path.unwrap_or(name).to_vec()
            }),
            Dialect::Subversion | Dialect::Plain => labelled.map(Vec::from),
        }
    }

    fn entry(&self) -> Option<EntryChange> {
        let entries = Sides::from_fn(|side| {
            let label = self.labels[side].as_ref();
            let exists = self.absent != Some(side) && label.is_none_or(|label| label.exists);
            let mode = self.modes[side].or(self.modes[side.other()]);
            exists.then(|| Entry {
                mode: mode.unwrap_or(Mode::FILE),
                id: None,
            })
        });
        let relation = self.relation.filter(|_| self.paths.all(Option::is_some));
        let origin = relation.map(|relation| Origin {
            relation,
            similarity: self.similarity.unwrap_or(100),
        });
        let is_known = entries.any(Option::is_some) && !self.is_merge();
        is_known.then_some(EntryChange {
            entries,
            origin,
            dissimilarity: self.dissimilarity,
            #[cfg(feature = "cli")]
            hash: Default::default(),
        })
    }
}

impl Dialect {
    fn of(words: &[u8]) -> Option<Self> {
        let after = |start: &str| words.strip_prefix(start.as_bytes());
        let is_revision = |text: &[u8]| {
            let digits = text.iter().take_while(|byte| byte.is_ascii_hexdigit());
            digits.count() >= REVISION_DIGITS
        };
        if let Some(both) = after("diff --git ") {
            Some(Self::Git(both.to_vec()))
        } else if let Some(name) = after("diff --cc ").or_else(|| after("diff --combined ")) {
            Some(Self::Merge(name.to_vec()))
        } else if after("diff -r ").is_some_and(is_revision) {
            Some(Self::Mercurial)
        } else if after("Index: ").is_some() {
            Some(Self::Subversion)
        } else {
            after("diff -").or(after("--- ")).map(|_| Self::Plain)
        }
    }
}

impl Binary {
    /// A block is a line with its size, lines of base 85, and an empty line.
    fn after(self, words: &[u8]) -> Option<Self> {
        let starts_block = words.starts_with(b"literal ") || words.starts_with(b"delta ");
        match self {
            Self::BeforeBlock if starts_block => Some(Self::InBlock),
            Self::InBlock if words.is_empty() => Some(Self::BeforeBlock),
            Self::InBlock if is_base_85(words) => Some(self),
            _ => None,
        }
    }
}

/// A letter counts the line's bytes, of which each four take five digits.
fn is_base_85(words: &[u8]) -> bool {
    let bytes = match words[0] {
        letter @ b'A'..=b'Z' => letter - b'A' + 1,
        letter @ b'a'..=b'z' => letter - b'a' + 27,
        _ => return false,
    };
    words.len() == 1 + usize::from(bytes).div_ceil(4) * 5 && !words.contains(&b' ')
}

fn mode(digits: &[u8]) -> Option<Mode> {
    Mode::parse(digits.to_str().ok()?)
}

fn percentage(share: &[u8]) -> Option<u8> {
    share.strip_suffix(b"%")?.to_str().ok()?.parse().ok()
}
