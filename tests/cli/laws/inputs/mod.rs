//! Random inputs. The two sides start equal, and then get noise that some options ignore, and often real changes too.

pub mod bytes;
pub mod data;
mod text;

use fastrand::Rng;

use super::catalogue::{Entry, Kind, fitting};

pub fn one_in(random: &mut Rng, count: usize) -> bool {
    random.usize(..count) == 0
}

/// How the program gets its files.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    Files,
    /// Two directories, without `-r`.
    TopLevel,
    Recursive,
    Tree,
    /// As the external diff of a `git diff` that is run in `folder`.
    Git {
        folder: &'static str,
        is_relative: bool,
    },
}

/// What the files hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    Text,
    Json,
    JsonLines,
    Jsonc,
    Yaml,
    Toml,
    Xml,
    Csv,
    Tsv,
}

impl Content {
    pub const DATA: [Self; 8] = [
        Self::Json,
        Self::JsonLines,
        Self::Jsonc,
        Self::Yaml,
        Self::Toml,
        Self::Xml,
        Self::Csv,
        Self::Tsv,
    ];

    /// The ending of a file's name, which for data is also the value of `--structure`.
    fn ending(self) -> &'static str {
        match self {
            Self::Text => "txt",
            Self::Json => "json",
            Self::JsonLines => "jsonl",
            Self::Jsonc => "jsonc",
            Self::Yaml => "yaml",
            Self::Toml => "toml",
            Self::Xml => "xml",
            Self::Csv => "csv",
            Self::Tsv => "tsv",
        }
    }

    fn is_known_to_auto(self) -> bool {
        matches!(self, Self::Json | Self::JsonLines | Self::Csv | Self::Tsv)
    }

    pub fn is_table(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub source: Source,
    /// Among several files of data, some are text.
    pub content: Content,
    /// The most lines or rows that a file starts with.
    pub length: usize,
}

impl Shape {
    pub fn random(random: &mut Rng) -> Self {
        let git = |folder, is_relative| Source::Git {
            folder,
            is_relative,
        };
        // A run under git costs as much as several others.
        let source = match random.u8(..30) {
            0 => git(".", false),
            1 => git("sub", false),
            2 => git("sub", true),
            3 | 4 => Source::TopLevel,
            5..8 => Source::Recursive,
            8..12 => Source::Tree,
            _ => Source::Files,
        };
        let content = match random.u8(..5) {
            0..3 => Content::Text,
            _ => random.choice(Content::DATA).unwrap(),
        };
        let length = random.choice([3, 12, 30]).unwrap();
        Self {
            source,
            content,
            length,
        }
    }

    /// The option that has the files read as what they are.
    pub fn structure(self) -> Option<String> {
        let kind = match self.source {
            Source::Files => self.content.ending(),
            _ if self.content.is_known_to_auto() => "auto",
            _ => "all",
        };
        self.is_data().then(|| format!("--structure={kind}"))
    }

    pub fn is_text(self) -> bool {
        self.content == Content::Text
    }

    pub fn is_data(self) -> bool {
        !self.is_text()
    }

    pub fn is_table(self) -> bool {
        self.content.is_table()
    }

    pub fn is_two_texts(self) -> bool {
        self.source == Source::Files && self.is_text()
    }

    pub fn is_two_json_files(self) -> bool {
        self.source == Source::Files && self.content == Content::Json
    }

    /// Whether these are two documents with an array that is named `rows`.
    pub fn is_two_documents(self) -> bool {
        let is_list = self.is_table() || self.content == Content::JsonLines;
        self.source == Source::Files && self.is_data() && !is_list
    }

    pub fn is_folders(self) -> bool {
        matches!(
            self.source,
            Source::TopLevel | Source::Recursive | Source::Tree
        )
    }

    pub fn is_recursive(self) -> bool {
        self.source == Source::Recursive
    }

    pub fn is_tree(self) -> bool {
        self.source == Source::Tree
    }
}

/// A kind of difference that some option ignores.
#[derive(Clone, Copy)]
pub enum Noise {
    /// In some lines or values, the first text becomes the second.
    Replace(&'static str, &'static str),
    /// Lines, rows or elements change places.
    Order,
    /// A whole file is stored in another way.
    Bytes(fn(&mut Rng, Vec<u8>) -> Vec<u8>),
}

#[derive(Clone, PartialEq)]
pub struct Version {
    pub bytes: Vec<u8>,
    pub is_executable: bool,
}

/// A path, and what each side has there.
pub struct File {
    pub path: String,
    pub old: Option<Version>,
    pub new: Option<Version>,
}

pub struct Case {
    pub shape: Shape,
    /// `Source::Files` compares the first.
    pub files: Vec<File>,
    /// The options whose noise the files have.
    pub excuses: Vec<&'static Entry>,
}

impl Case {
    pub fn random(random: &mut Rng) -> Self {
        let shape = Shape::random(random);
        Self::of_shape(random, shape)
    }

    pub fn of_shape(random: &mut Rng, shape: Shape) -> Self {
        let mut noisy = fitting(shape, &[Kind::Loosens, Kind::Compares]);
        noisy.retain(|entry| entry.noise.is_some());
        random.shuffle(&mut noisy);
        noisy.truncate(random.usize(..4));
        Self::with_noise(random, shape, noisy)
    }

    /// One file with these two texts. It lies in `sub`, where git finds it from any folder.
    pub fn of_pair(shape: Shape, texts: [String; 2]) -> Self {
        let [old, new] = texts.map(|text| {
            Some(Version {
                bytes: text.into(),
                is_executable: false,
            })
        });
        let path = format!("sub/a.{}", shape.content.ending());
        Self {
            shape,
            files: vec![File { path, old, new }],
            excuses: Vec::new(),
        }
    }

    pub fn with_noise(random: &mut Rng, shape: Shape, excuses: Vec<&'static Entry>) -> Self {
        let noise: Vec<Noise> = excuses.iter().filter_map(|entry| entry.noise).collect();
        let has_changes = random.bool();
        let mut files = Vec::new();
        for stem in stems(random, shape.source) {
            let is_among_data = !files.is_empty() && one_in(random, 3);
            let content = if is_among_data {
                Content::Text
            } else {
                shape.content
            };
            let is_changed = has_changes && (files.is_empty() || random.bool());
            let most_changes = usize::from(is_changed) * (2 + shape.length / 10);
            let changes = random.usize(most_changes.min(1)..=most_changes);
            let sides = match content {
                Content::Text => text::pair(random, shape.length, &noise, changes),
                _ => data::pair(random, content, shape.length, &noise, changes),
            };
            let [old, new] = sides.map(|bytes| Some(store(random, bytes, &noise)));
            let path = format!("{stem}.{}", content.ending());
            files.push(File { path, old, new });
        }
        if shape.source != Source::Files && has_changes {
            change_tree(random, &mut files);
        }
        if shape.is_folders() && one_in(random, 4) {
            let rules = random.choice(["b.*\n", "sub/\n", "*\n"]).unwrap();
            let both = Some(store(random, rules.into(), &[]));
            let path = ".gitignore".into();
            files.push(File {
                path,
                old: both.clone(),
                new: both,
            });
        }
        Self {
            shape,
            files,
            excuses,
        }
    }
}

/// The paths of the files, without endings. Names recur in `sub`, where one could be taken for the other.
fn stems(random: &mut Rng, source: Source) -> Vec<&'static str> {
    let mut stems = vec!["a", "sub/a", "b", "sub/b", "sub/deep/c & d"];
    let count = match source {
        Source::Files => 1,
        _ => random.usize(2..=stems.len()),
    };
    stems.truncate(count);
    stems
}

fn store(random: &mut Rng, mut bytes: Vec<u8>, noise: &[Noise]) -> Version {
    for noise in noise {
        if let Noise::Bytes(convert) = noise
            && random.bool()
        {
            bytes = convert(random, bytes);
        }
    }
    Version {
        bytes,
        is_executable: false,
    }
}

/// May add, remove or rename a file, or change its mode.
fn change_tree(random: &mut Rng, files: &mut Vec<File>) {
    let at = random.usize(1..files.len());
    let file = &mut files[at];
    match random.u8(..8) {
        0 => file.old = None,
        1 => file.new = None,
        2 => file.new.as_mut().unwrap().is_executable = true,
        3 => {
            let path = file.path.replace('.', "-moved.");
            let new = file.new.take();
            files.push(File {
                path,
                old: None,
                new,
            });
        }
        _ => {}
    }
}

/// Removes, swaps, replaces or inserts an item.
fn change_list<T>(random: &mut Rng, items: &mut Vec<T>, fresh: T) {
    let at = random.usize(..=items.len());
    match random.u8(..4) {
        0 if at < items.len() => drop(items.remove(at)),
        1 if at + 1 < items.len() => items.swap(at, at + 1),
        2 if at < items.len() => items[at] = fresh,
        _ => items.insert(at, fresh),
    }
}

/// Applies each replacement among the `noise`, now and then.
fn respell(random: &mut Rng, text: &mut String, noise: &[Noise]) {
    for noise in noise {
        if let Noise::Replace(from, to) = noise
            && one_in(random, 3)
        {
            *text = text.replacen(from, to, 1);
        }
    }
}

fn reorder<T>(random: &mut Rng, items: &mut [T], noise: &[Noise]) {
    if noise.iter().any(|noise| matches!(noise, Noise::Order)) {
        random.shuffle(items);
    }
}
