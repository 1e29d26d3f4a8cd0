//! Passes the output on to the pager, and keeps a copy in case the pager turns out to be missing.
//!
//! A shell or a script starts well, and only later tells by its status that it found no program.

use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::thread::{self, JoinHandle};

/// A pager that has taken more than this is surely there, so the copy is given up.
const MOST_KEPT: usize = 16 << 20;
/// A pipe holds this much on Linux.
const CHUNK_BYTES: usize = 64 << 10;

/// A feeder passes the output on to the pager, and keeps a copy in case the pager turns out to be missing. A
/// shell or a script starts well, and only later tells by its status that it found no program. The thread
/// returns the copy, if that is whole, and the rest of the output.
pub(super) struct Feeder(JoinHandle<(Option<Vec<u8>>, PipeReader)>);

impl Feeder {
    /// Gives the feeder, and the pipe that the output is to be written to.
    pub(super) fn start(mut pager: PipeWriter) -> io::Result<(Self, PipeWriter)> {
        let (mut output, input) = io::pipe()?;
        let thread = thread::Builder::new().spawn(move || {
            let mut kept = Some(Vec::new());
            let mut buffer = vec![0; CHUNK_BYTES];
            while let Ok(length @ 1..) = output.read(&mut buffer) {
                kept = kept.filter(|kept| kept.len() < MOST_KEPT);
                if let Some(kept) = &mut kept {
                    kept.extend_from_slice(&buffer[..length]);
                }
                if pager.write_all(&buffer[..length]).is_err() {
                    break;
                }
            }
            (kept, output)
        })?;
        Ok((Self(thread), input))
    }

    /// Gives all of the output from its start, once the pager has ended.
    pub(super) fn rewound(self) -> Option<impl Read> {
        let (kept, rest) = self.0.join().ok()?;
        Some(io::Cursor::new(kept?).chain(rest))
    }
}
