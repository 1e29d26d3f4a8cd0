//! Reads the lines above a file's first hunk, and works out the file's names from them.

use bstr::ByteSlice;

use super::item::{Content, FilePatch, Sign, Source};
use super::log::Margin;
use crate::model::{Side, Sides, common_suffix};
use crate::patch::entry::{Entry, EntryChange, Mode, Origin, Relation};
use crate::patch::quote;

/// A longer line is no part of a header. This leaves room for a few words and two paths of 4,096
/// bytes, spelt in octal at four bytes each.
pub(super) const LONGEST_LINE: usize = 2 * 4 * 4096 + 100;
/// Mercurial names a revision by this many digits.
const REVISION_DIGITS: usize = 12;
/// A rename that states no similarity is taken to have this one, in percent.
const IDENTICAL: u8 = 100;

/// Says which tool wrote a header, as its first line shows.
#[derive(PartialEq, Eq)]
enum Dialect {
    /// This holds both names, as they follow `diff --git`.
    Git(Vec<u8>),
    /// This holds the name that follows `diff --cc`.
    Merge(Vec<u8>),
    Mercurial,
    Subversion,
    Plain,
}

/// Says where the reader stands in the patch of a binary file.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BinaryState {
    /// A sentence such as `Binary files a and b differ` was the whole patch.
    AfterSentence,
    BeforeBlock,
    InBlock,
}

/// Gathers what the lines of a header say, as they come.
pub(super) struct Header {
    pub(super) margin: Margin,
    pub(super) source: Source,
    dialect: Dialect,
    labels: Sides<Option<NameLine>>,
    /// A rename or a copy gives these paths, which have no prefixes.
    paths: Sides<Option<Vec<u8>>>,
    modes: Sides<Option<Mode>>,
    ids: Sides<Option<String>>,
    /// Git has said that this side lacks the file.
    absent: Option<Side>,
    relation: Option<Relation>,
    similarity: Option<u8>,
    dissimilarity: Option<u8>,
    binary: Option<BinaryState>,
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
            ids: Sides::default(),
            absent: None,
            relation: None,
            similarity: None,
            dissimilarity: None,
            binary: None,
            remarks: Vec::new(),
        };
        header.labels.old = words.strip_prefix(b"--- ").map(NameLine::parse);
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

    /// Takes in the `words` of one line, or returns `None` if they cannot come next.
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
                self.labels.old = Some(NameLine::parse(label));
            }
            Some((b"+++", label)) if has_old_label => {
                self.labels.new = Some(NameLine::parse(label))
            }
            _ if has_old_label => return None,
            _ => return self.read_extended(words),
        }
        Some(())
    }

    /// Reads a line between the first one and `---`.
    fn read_extended(&mut self, words: &[u8]) -> Option<()> {
        match self.dialect {
            Dialect::Git(_) => self.read_gits(words),
            Dialect::Merge(_) => self.read_merges(words),
            Dialect::Mercurial => self.read_binary_sentence(words),
            Dialect::Subversion => words.starts_with(b"=====").then_some(()),
            Dialect::Plain => None,
        }
    }

    /// A merge lists an id or a mode for each parent, with commas between them. The modes are taken
    /// from the first parent that has the file.
    fn read_merges(&mut self, words: &[u8]) -> Option<()> {
        let after = |start: &str| words.strip_prefix(start.as_bytes());
        let first_mode = |list: &[u8]| {
            let mut modes = list.split_str(",").filter(|&digits| digits != b"000000");
            modes.next().and_then(mode)
        };
        if let Some(ids) = after("index ") {
            self.ids.new = ids.split_once_str("..").and_then(|(_, digits)| id(digits));
        } else if let Some(modes) = after("mode ") {
            let (parents, result) = modes.split_once_str("..")?;
            self.modes = Sides::new(parents, result).map(first_mode);
        } else if let Some(modes) = after("deleted file mode ") {
            self.modes.old = first_mode(modes);
            self.absent = Some(Side::New);
        } else if after("new file mode ").is_some() {
            self.read_gits(words)?;
        } else {
            self.read_binary_sentence(words)?;
        }
        Some(())
    }

    fn read_gits(&mut self, words: &[u8]) -> Option<()> {
        let after = |start: &str| words.strip_prefix(start.as_bytes());
        if let Some(ids_and_mode) = after("index ") {
            let mut words = ids_and_mode.splitn_str(2, " ");
            if let Some((old, new)) = words.next()?.split_once_str("..") {
                self.ids = Sides::new(old, new).map(id);
            }
            if let Some(digits) = words.next() {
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
            self.paths.old = Some(unquoted(path));
            self.relation = Some(Relation::Rename);
        } else if let Some(path) = after("copy from ") {
            self.paths.old = Some(unquoted(path));
            self.relation = Some(Relation::Copy);
        } else if let Some(path) = after("rename to ").or_else(|| after("copy to ")) {
            self.paths.new = Some(unquoted(path));
        } else if after("remerge ").is_some() {
            self.remarks.push(words.to_vec());
        } else if words == b"GIT binary patch" {
            self.binary = Some(BinaryState::BeforeBlock);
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
        self.binary = Some(BinaryState::AfterSentence);
        Some(())
    }

    fn is_merge(&self) -> bool {
        matches!(self.dialect, Dialect::Merge(_))
    }

    pub(super) fn awaits_hunk(&self) -> bool {
        self.labels.new.is_some()
    }

    pub(super) fn is_binary(&self) -> bool {
        self.binary.is_some()
    }

    /// Returns whether the header tells of a change even without any hunk.
    pub(super) fn stands_alone(&self) -> bool {
        let changes_entry = || self.entry().is_some_and(|entry| entry.counts());
        self.is_binary() || (self.labels.old.is_none() && changes_entry())
    }

    pub(super) fn into_file(self, content: Content) -> FilePatch {
        FilePatch {
            names: self.names(),
            entry: self.entry(),
            is_merge: self.is_merge(),
            remarks: self.remarks,
            ids: self.ids,
            new_file: None,
            margin: self.margin,
            header: self.source,
            content,
        }
    }

    /// Returns the names from the surest source: the paths of a rename, else the labels, else the
    /// first line.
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
                let split = split_names(both).filter(|_| labels.any(Option::is_none));
                let spelt = split
                    .as_ref()
                    .map(|names| names.as_ref().map(Vec::as_slice));
                without_prefixes(spelt.unwrap_or(labelled)).map(Vec::from)
            }
            Dialect::Merge(name) => Sides::both(unquoted(name)),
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
            similarity: self.similarity.unwrap_or(IDENTICAL),
        });
        let is_known = entries.any(Option::is_some);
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

impl BinaryState {
    /// Returns the state after a line with these `words`. A block is a line with its size, lines of
    /// base 85, and an empty line.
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

/// Returns whether `words` are a line of base 85. Its first letter counts its bytes, from `A` for 1
/// to `z` for 52, and each four bytes take five digits.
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

/// Returns an object id, unless it is the row of zeros that stands for none.
fn id(digits: &[u8]) -> Option<String> {
    let is_hex = digits.iter().all(u8::is_ascii_hexdigit);
    let is_id = is_hex && digits.iter().any(|&digit| digit != b'0');
    is_id.then(|| digits.to_str_lossy().into_owned())
}

fn percentage(share: &[u8]) -> Option<u8> {
    share.strip_suffix(b"%")?.to_str().ok()?.parse().ok()
}

/// Git puts a folder of one of these letters before a path: `a/` and `b/`, or those of
/// `diff.mnemonicPrefix`.
const PREFIX_LETTERS: &[u8] = b"abciow12";

/// Holds the name on a `---` or `+++` line.
struct NameLine {
    /// `/dev/null` counts as no name.
    name: Option<Vec<u8>>,
    exists: bool,
}

impl NameLine {
    /// Reads what follows `--- ` or `+++ `. A tab parts the name from its time or revision.
    fn parse(text: &[u8]) -> Self {
        let (name, version) = text.split_once_str("\t").unwrap_or((text, b""));
        let name = (name != b"/dev/null").then(|| unquoted(name));
        Self {
            exists: name.is_some() && !version.ends_with(b"(nonexistent)"),
            name,
        }
    }
}

fn unquoted(name: &[u8]) -> Vec<u8> {
    quote::undo(name).unwrap_or_else(|| name.to_vec())
}

/// Splits the two names that follow `diff --git`. Both may hold spaces, but as a rule they end
/// alike.
fn split_names(both: &[u8]) -> Option<Sides<Vec<u8>>> {
    let halves = |space: usize| Sides::new(&both[..space], &both[space + 1..]);
    let likelihood = |names: &Sides<&[u8]>| {
        let are_quotes_whole =
            names.all(|name| !name.contains(&b'"') || quote::undo(name).is_some());
        let shared_end = common_suffix(names.old, names.new);
        (are_quotes_whole, shared_end, names.new.starts_with(b"b/"))
    };
    let candidates = memchr::memchr_iter(b' ', both).map(halves);
    Some(candidates.max_by_key(likelihood)?.map(unquoted))
}

/// Returns the paths that git's `names` stand for. Its prefixes can be set to anything, or to
/// nothing.
fn without_prefixes(names: Sides<&[u8]>) -> Sides<&[u8]> {
    if names.old == names.new {
        return names;
    }
    let has_usual_prefix = |name: &&[u8]| match name {
        [letter, b'/', _, ..] => PREFIX_LETTERS.contains(letter),
        _ => false,
    };
    if names.all(has_usual_prefix) && names.old[0] != names.new[0] {
        return names.map(|name| &name["a/".len()..]);
    }
    let shared = &names.old[names.old.len() - common_suffix(names.old, names.new)..];
    // Two prefixes may end alike too, as `left/` and `right/` do.
    let path = match shared.find_byteset("/:") {
        _ if names.any(|name| *name == shared) => shared,
        Some(end_of_prefix) => &shared[end_of_prefix + 1..],
        None => b"",
    };
    if path.is_empty() {
        names
    } else {
        Sides::both(path)
    }
}
