//! Reads files by their object ids, through one git process that lasts as long as the run.

use std::io::{self, BufRead, BufReader, PipeReader, PipeWriter, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

use super::command::git;

/// This many ids are sent before the first answer is read. They fit in any pipe, so sending never
/// blocks while git waits for its answers to be taken.
pub(super) const IDS_AT_ONCE: usize = 32;
/// An id is cut to this many digits. Git looks for an abbreviated id only among the objects that it
/// has, whereas a partial clone would fetch a whole one.
const DIGITS_SENT: usize = 32;

#[derive(Default)]
pub(super) enum Objects {
    #[default]
    NotStarted,
    Running(Box<Process>),
    /// Git is not installed, found no repository, or failed.
    Unavailable,
}

/// Holds `git cat-file --batch`, which prints objects as they are stored, without any filter.
pub(super) struct Process {
    child: Child,
    requests: PipeWriter,
    /// While this end is open, a request to a git that has ended cannot raise SIGPIPE.
    _requests_received: PipeReader,
    answers: BufReader<ChildStdout>,
}

/// Git's word for the content of a file is a blob.
#[derive(Clone)]
pub(super) struct Blob {
    pub(super) size: u64,
    /// This is `None` if the file is too large to be read.
    pub(super) content: Option<Vec<u8>>,
}

impl Objects {
    /// Returns each file of these `ids` that git has. One of over `most_bytes` has only its size.
    /// There must be at most [`IDS_AT_ONCE`] ids, made of hex digits.
    pub(super) fn read(&mut self, ids: &[&str], most_bytes: usize) -> Vec<Option<Blob>> {
        let mut blobs = Vec::new();
        while blobs.len() < ids.len() {
            if self.read_on(ids, most_bytes, &mut blobs).is_err() {
                *self = Self::Unavailable;
                blobs.resize(ids.len(), None);
            }
        }
        blobs
    }

    /// Asks for the `ids` that `blobs` lacks, and adds to it until git has to be started anew.
    fn read_on(
        &mut self,
        ids: &[&str],
        most_bytes: usize,
        blobs: &mut Vec<Option<Blob>>,
    ) -> io::Result<()> {
        if let Self::NotStarted = self {
            *self = Self::Running(Box::new(Process::start()?));
        }
        let Self::Running(process) = self else {
            return Err(io::ErrorKind::NotFound.into());
        };
        let ids = &ids[blobs.len()..];
        process.ask_for(ids)?;
        for id in ids {
            let (blob, is_read) = process.answer(id, most_bytes)?;
            blobs.push(blob);
            // A new git starts sooner than this one would unpack a huge file.
            if !is_read {
                process.child.kill()?;
                process.child.wait()?;
                *self = Self::NotStarted;
                break;
            }
        }
        Ok(())
    }
}

impl Process {
    /// Starts git, which ends by itself when the requests do.
    fn start() -> io::Result<Self> {
        let (requests_received, requests) = io::pipe()?;
        let mut child = git()
            // A git that does not know the first variable is left without any way to fetch.
            .env("GIT_NO_LAZY_FETCH", "1")
            .env("GIT_ALLOW_PROTOCOL", "")
            .args(["-c", "core.fsmonitor="])
            // This spares git a search for branches that are named like each id.
            .args(["-c", "core.warnAmbiguousRefs=false"])
            // These halve git's memory on a long log, and cost next to no time.
            .args(["-c", "core.deltaBaseCacheLimit=16m"])
            .args(["-c", "core.packedGitWindowSize=1m"])
            .args(["-c", "core.packedGitLimit=32m"])
            .args(["cat-file", "--batch"])
            .stdin(requests_received.try_clone()?)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let answers = child.stdout.take().expect("the output is piped");
        Ok(Self {
            child,
            requests,
            _requests_received: requests_received,
            answers: BufReader::new(answers),
        })
    }

    fn ask_for(&mut self, ids: &[&str]) -> io::Result<()> {
        let mut lines = String::new();
        for id in ids {
            lines += &id[..id.len().min(DIGITS_SENT)];
            lines += "\n";
        }
        self.requests.write_all(lines.as_bytes())
    }

    /// Reads the next answer, which is `ID missing`, `ID ambiguous`, or `ID TYPE SIZE` and then the
    /// content and a newline. Returns the blob, if it is one, and whether the whole answer was read.
    fn answer(&mut self, id: &str, most_bytes: usize) -> io::Result<(Option<Blob>, bool)> {
        let mut header = String::new();
        self.answers.read_line(&mut header)?;
        let words: Vec<&str> = header.split_whitespace().collect();
        let (whole_id, kind, size) = match words[..] {
            [_, "missing" | "ambiguous"] => return Ok((None, true)),
            [whole_id, kind, size] => (whole_id, kind, size),
            _ => return Err(io::ErrorKind::InvalidData.into()),
        };
        let size: u64 = size.parse().map_err(io::Error::other)?;
        let is_read = size <= most_bytes as u64;
        let mut content = Vec::new();
        if is_read {
            content.reserve_exact(size as usize);
            (&mut self.answers).take(size).read_to_end(&mut content)?;
            self.answers.read_exact(&mut [b'\n'])?;
        }
        // A tag may be named like an id.
        let is_wanted = kind == "blob" && whole_id.starts_with(id);
        let content = is_read.then_some(content);
        Ok((is_wanted.then_some(Blob { size, content }), is_read))
    }
}
