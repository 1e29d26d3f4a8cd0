//! A patch as a source. It yields a commit at a time, while its maker is still writing.
//!
//! ```text
//! input ── a thread reads ─▶ Chunks ── the parser makes items ─▶ Stream ─▶ a Commit at a time
//! ```

use std::collections::{HashSet, VecDeque};
use std::ffi::OsStr;
use std::io::{self, Read};
use std::mem;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, TryRecvError};
use std::thread;
use std::time::{Duration, Instant};

use bstr::ByteSlice;

use crate::cli::failure::InputError;
use crate::cli::input::{Access, Location};
use crate::cli::sink::Destination;
use crate::model::{Side, Sides};
use crate::patch::read::{FilePatch, Item, Parser, WordMarker};
use crate::render::relay::Colours;

/// A chunk holds at most this many bytes, which is what a pipe holds on Linux.
const CHUNK_BYTES: usize = 64 << 10;
/// This many chunks are read ahead, so that git can go on while a commit is drawn.
const CHUNKS_AHEAD: usize = 16;
/// The files of a commit are held until it ends, since lines move among them. Past this many bytes of
/// patch, the rest of the commit goes file by file.
const MOST_COMMIT_BYTES: usize = 16 << 20;
/// The end of a commit is known only when the next one starts, which may take git long. So when the
/// input has been waited for this long, what is there of the commit is shown.
const PATIENCE: Duration = Duration::from_millis(250);

/// The bytes of an input. They are read by a thread of their own, so that nothing else ever has to
/// block on a read. That thread is not joined, because the writer may never close its end.
pub(crate) struct Chunks {
    receiver: Receiver<Result<Vec<u8>, InputError>>,
    /// The reader sets this before the chunks end, if they hold text but no patch.
    lacks_patch: Arc<AtomicBool>,
}

impl Chunks {
    /// Starts to read the input of this `name`, unless it is the `destination` of the output.
    pub(crate) fn open(name: &OsStr, destination: &Destination) -> Result<Self, InputError> {
        let location = Location::operand(name);
        destination.refuse_as_input(&location, location.status().ok().as_ref())?;
        let (sender, receiver) = mpsc::sync_channel(CHUNKS_AHEAD);
        let lacks_patch = Arc::new(AtomicBool::new(false));
        let finding = Arc::clone(&lacks_patch);
        let reader = thread::Builder::new().spawn(move || {
            // Standard input may be anything that git pages, so only a named file is looked at.
            let mut probe = (location.access == Access::Path).then(Parser::default);
            let mut is_empty = true;
            let outcome = read_all(&location, |chunk| {
                is_empty = false;
                probe.take_if(|parser| {
                    parser.feed(&chunk);
                    parser.is_in_hunks() || has_file(parser)
                });
                sender.send(Ok(chunk)).is_ok()
            });
            if let Some(mut parser) = probe {
                parser.finish();
                finding.store(!is_empty && !has_file(&mut parser), SeqCst);
            }
            if let Err(error) = outcome {
                // If nobody listens, the run has ended already.
                let _ = sender.send(Err(location.io_error(&error)));
            }
        });
        reader.map_err(|error| InputError::from_io(name.display(), &error))?;
        Ok(Self {
            receiver,
            lacks_patch,
        })
    }

    /// Returns the chunks as they come, and blocks while there is none.
    pub(crate) fn iter(&self) -> impl Iterator<Item = Result<Vec<u8>, InputError>> {
        self.receiver.iter()
    }

    /// Returns whether a named file held text but no patch. This is known once the chunks have ended.
    pub(crate) fn lacks_patch(&self) -> bool {
        self.lacks_patch.load(SeqCst)
    }
}

fn has_file(parser: &mut Parser) -> bool {
    parser.take_items().iter().any(|item| item.file().is_some())
}

/// Hands over each chunk as it comes, for as long as `deliver` succeeds.
fn read_all(location: &Location, mut deliver: impl FnMut(Vec<u8>) -> bool) -> io::Result<()> {
    let mut file = location.open()?;
    let mut buffer = vec![0; CHUNK_BYTES];
    loop {
        match file.read(&mut buffer) {
            Ok(length) if length > 0 && deliver(buffer[..length].to_vec()) => {}
            Ok(_) => return Ok(()),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

/// Items that are drawn together. As a rule they are a commit's message and its files, but a very
/// large or slow commit comes in several pieces.
#[derive(Default)]
pub(crate) struct Commit {
    pub(crate) items: Vec<Item>,
    /// The items stand for this many bytes of input.
    pub(crate) bytes: usize,
    files: usize,
    names: HashSet<(Vec<u8>, Vec<u8>)>,
}

/// Says whether someone reads the output as it comes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Urgency {
    /// A part of a commit is better than a long wait.
    Live,
    /// Commits are never cut for a wait, so the output does not depend on the pace of the input.
    None,
}

/// What a [`Stream`] has to give.
pub(crate) enum Poll {
    Ready(Commit),
    /// Nothing more can be had without waiting.
    Pending,
    Ended(Result<(), InputError>),
}

/// Parses the chunks of an input, and gathers the items into commits.
pub(crate) struct Stream<'a> {
    chunks: &'a Chunks,
    urgency: Urgency,
    parser: Parser,
    /// If the input's colours are dropped, this puts brackets around the words that a word diff
    /// marks by colour alone.
    word_marker: Option<WordMarker>,
    held: Commit,
    ready: VecDeque<Commit>,
    /// This is set once the current commit has outgrown [`MOST_COMMIT_BYTES`].
    goes_by_file: bool,
    /// This is what is left of [`PATIENCE`]. It is `None` while nothing is held that a wait could keep back.
    patience: Option<Duration>,
    end: Option<Result<(), InputError>>,
}

impl<'a> Stream<'a> {
    pub(crate) fn new(chunks: &'a Chunks, urgency: Urgency, colours: Colours) -> Self {
        Self {
            chunks,
            urgency,
            parser: Parser::default(),
            word_marker: (colours == Colours::Dropped).then(WordMarker::default),
            held: Commit::default(),
            ready: VecDeque::new(),
            goes_by_file: false,
            patience: None,
            end: None,
        }
    }

    /// Returns the next commit if it is complete, and never blocks.
    pub(crate) fn poll(&mut self) -> Poll {
        loop {
            if let Some(commit) = self.ready.pop_front() {
                return Poll::Ready(commit);
            } else if let Some(end) = &self.end {
                return Poll::Ended(end.clone());
            }
            let has_file = self.held.files > 0 || self.parser.is_in_file();
            let holds_only_text = !has_file && self.held.bytes > 0;
            match self.chunks.receiver.try_recv() {
                Ok(chunk) => self.receive(chunk),
                Err(TryRecvError::Disconnected) => self.finish(Ok(())),
                // No line can move into mere text, so a reader need not wait for what follows it.
                Err(_) if holds_only_text && self.urgency == Urgency::Live => self.cut(),
                Err(_) => return Poll::Pending,
            }
        }
    }

    /// Blocks until it is worth polling again.
    pub(crate) fn wait(&mut self) {
        let received = match self.patience {
            Some(patience) if self.urgency == Urgency::Live => {
                let start = Instant::now();
                let received = self.chunks.receiver.recv_timeout(patience);
                self.patience = Some(patience.saturating_sub(start.elapsed()));
                received
            }
            _ => self.chunks.receiver.recv().map_err(RecvTimeoutError::from),
        };
        match received {
            Ok(chunk) => self.receive(chunk),
            Err(RecvTimeoutError::Disconnected) => self.finish(Ok(())),
            Err(RecvTimeoutError::Timeout) => {
                self.parser.release();
                self.collect();
                self.cut();
                self.patience = None;
            }
        }
    }

    fn receive(&mut self, chunk: Result<Vec<u8>, InputError>) {
        match chunk {
            Ok(bytes) => {
                self.patience.get_or_insert(PATIENCE);
                self.parser.feed(&bytes);
                self.collect();
            }
            Err(error) => self.finish(Err(error)),
        }
    }

    fn finish(&mut self, end: Result<(), InputError>) {
        self.parser.finish();
        self.collect();
        self.cut();
        self.end = Some(end);
    }

    /// Adds the parser's finished items to the held commit, and cuts that wherever it ends.
    fn collect(&mut self) {
        for mut item in self.parser.take_items() {
            match (&mut item, &mut self.word_marker) {
                (Item::Text(text), Some(marker)) => *text = marker.marked(text),
                (Item::File(_), Some(marker)) => *marker = WordMarker::default(),
                _ => {}
            }
            if item.file().is_some_and(|file| self.held.ends_before(file)) {
                self.cut();
            }
            let ends_commit = matches!(item, Item::CommitEnd);
            self.held.push(item);
            self.goes_by_file |= self.held.bytes >= MOST_COMMIT_BYTES;
            // Input that is no patch at all must not pile up.
            let is_much_text = self.held.files == 0 && self.held.bytes >= CHUNK_BYTES;
            if ends_commit || self.goes_by_file || is_much_text {
                self.cut();
            }
            if ends_commit {
                self.goes_by_file = false;
            }
        }
    }

    /// Ends the held commit here, and makes it ready.
    fn cut(&mut self) {
        self.patience = Some(PATIENCE);
        if !self.held.items.is_empty() {
            self.ready.push_back(mem::take(&mut self.held));
        }
    }
}

impl Commit {
    /// Returns whether `file` must be of another commit. A log may have no text between two commits, but
    /// each names a file only once, and git sorts them.
    fn ends_before(&self, file: &FilePatch) -> bool {
        let Some(previous) = self.items.iter().rev().find_map(Item::file) else {
            return false;
        };
        let kind = |file: &FilePatch, side: Side| Some(file.entry.as_ref()?.modes()[side]?.kind());
        // Git writes a file that became a link as a deletion and a creation.
        let kinds = kind(previous, Side::Old).zip(kind(file, Side::New));
        if previous.names == file.names && kinds.is_some_and(|(old, new)| old != new) {
            return false;
        }
        let Sides { old, new } = file.names.clone();
        let (earlier, later) = (&previous.names.new, &file.names.new);
        // Some tools that write git's format sort by the parts of a path, and git by its bytes.
        let goes_back = later < earlier && later.to_path_lossy() < earlier.to_path_lossy();
        self.names.contains(&(old, new))
            || (goes_back && file.header.bytes.contains_str("diff --git "))
    }

    fn push(&mut self, item: Item) {
        self.bytes += item.input_len();
        match (self.items.last_mut(), item) {
            (Some(Item::Text(text)), Item::Text(more)) => text.extend(more),
            (_, item) => {
                if let Item::File(file) = &item {
                    let Sides { old, new } = file.names.clone();
                    self.names.insert((old, new));
                    self.files += 1;
                }
                self.items.push(item);
            }
        }
    }
}
