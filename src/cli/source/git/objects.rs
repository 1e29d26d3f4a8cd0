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

enum Answer {
    Content(Vec<u8>),
    Missing,
    /// The content has not been read, so no later answer can be.
    TooLarge,
}

impl Objects {
    /// Returns the content of each file of these `ids` that git has, unless it is larger than
    /// `most_bytes`. There must be at most [`IDS_AT_ONCE`] ids, made of hex digits.
    pub(super) fn read(&mut self, ids: &[&str], most_bytes: usize) -> Vec<Option<Vec<u8>>> {
        let mut contents = Vec::new();
        while contents.len() < ids.len() {
            if self.read_on(ids, most_bytes, &mut contents).is_err() {
                *self = Self::Unavailable;
                contents.resize(ids.len(), None);
            }
        }
        contents
    }

    /// Asks for the `ids` that `contents` lacks, and adds to it until git has to be started anew.
    fn read_on(
        &mut self,
        ids: &[&str],
        most_bytes: usize,
        contents: &mut Vec<Option<Vec<u8>>>,
    ) -> io::Result<()> {
        if let Self::NotStarted = self {
            *self = Self::Running(Box::new(Process::start()?));
        }
        let Self::Running(process) = self else {
            return Err(io::ErrorKind::NotFound.into());
        };
        let ids = &ids[contents.len()..];
        process.ask_for(ids)?;
        for id in ids {
            match process.answer(id, most_bytes)? {
                Answer::Content(content) => contents.push(Some(content)),
                Answer::Missing => contents.push(None),
                // A new git starts sooner than this one would unpack a huge file.
                Answer::TooLarge => {
                    contents.push(None);
                    process.child.kill()?;
                    process.child.wait()?;
                    *self = Self::NotStarted;
                    break;
                }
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
            // These spare git a search for branches named like each id, and bound its memory.
            .args(["-c", "core.warnAmbiguousRefs=false"])
            .args(["-c", "core.deltaBaseCacheLimit=32m"])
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
    /// content and a newline.
    fn answer(&mut self, id: &str, most_bytes: usize) -> io::Result<Answer> {
        let mut header = String::new();
        self.answers.read_line(&mut header)?;
        let words: Vec<&str> = header.split_whitespace().collect();
        let (whole_id, kind, size) = match words[..] {
            [_, "missing" | "ambiguous"] => return Ok(Answer::Missing),
            [whole_id, kind, size] => (whole_id, kind, size),
            _ => return Err(io::ErrorKind::InvalidData.into()),
        };
        let size: usize = size.parse().map_err(io::Error::other)?;
        if size > most_bytes {
            return Ok(Answer::TooLarge);
        }
        let mut content = vec![0; size + "\n".len()];
        self.answers.read_exact(&mut content)?;
        content.pop();
        // A tag may be named like an id.
        Ok(if kind == "blob" && whole_id.starts_with(id) {
            Answer::Content(content)
        } else {
            Answer::Missing
        })
    }
}
