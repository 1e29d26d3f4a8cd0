//! Where output is written: standard output, or a buffer in which it waits for its turn.

use std::fs::File;
use std::io::{self, Write};

use super::failure::InputError;
use super::input::{Location, Status, metadata};
use crate::model::Sides;

/// Output is passed on in pieces of this size, which stay in cache. A file system takes pieces that
/// start at a multiple of their size a third faster than others.
const PIECE: usize = 128 << 10;

/// Standard output, or the error of opening it. That it is closed is an error only once there is
/// something to write.
pub(super) struct Stdout(io::Result<File>);

impl Stdout {
    pub(super) fn open() -> Self {
        Self(metadata::stdout())
    }

    /// Returns an output that writes to a pager's `pipe` in place of standard output.
    pub(super) fn to(pipe: File) -> Self {
        Self(Ok(pipe))
    }

    pub(super) fn destination(&self) -> Destination {
        let file = self.0.as_ref().ok();
        let status = file.and_then(|file| Status::of_open(file).ok());
        Destination(status.filter(Status::is_file))
    }

    fn write_all(&self, text: &[u8]) -> io::Result<()> {
        match self.0.as_ref() {
            _ if text.is_empty() => Ok(()),
            Ok(mut file) => file.write_all(text),
            Err(error) => Err(io::Error::new(error.kind(), error.to_string())),
        }
    }
}

/// The regular file that the output goes to, if there is one.
pub(super) struct Destination(Option<Status>);

impl Destination {
    /// Fails if `input`, which has this `status`, is the file that is being written. Reading it
    /// might never end.
    pub(super) fn refuse_as_input(
        &self,
        input: &Location,
        status: Option<&Status>,
    ) -> Result<(), InputError> {
        if metadata::is_one_file(Sides::new(status, self.0.as_ref())) {
            return Err(input.error("this input is also the output"));
        }
        Ok(())
    }
}

/// A buffer for output, which either passes its text on to standard output or holds all of it.
pub(super) struct Sink<'a> {
    buffer: Vec<u8>,
    /// The text goes here as it is written. If this is `None`, the text is held.
    stdout: Option<&'a Stdout>,
}

impl<'a> Sink<'a> {
    pub(super) fn streaming(stdout: &'a Stdout) -> Self {
        Self {
            stdout: Some(stdout),
            ..Self::holding()
        }
    }

    pub(super) fn holding() -> Self {
        Self {
            buffer: Vec::new(),
            stdout: None,
        }
    }

    /// Returns the text that is held.
    pub(super) fn into_text(self) -> Vec<u8> {
        self.buffer
    }

    /// Adds `bytes`, and passes on each piece that they fill.
    #[cold]
    fn pass_on(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while let Some((head, rest)) = bytes.split_at_checked(PIECE - self.buffer.len()) {
            self.buffer.extend_from_slice(head);
            self.flush()?;
            bytes = rest;
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    pub(super) fn line(&mut self, parts: &[&[u8]]) -> io::Result<()> {
        for part in parts {
            self.write_all(part)?;
        }
        self.write_all(b"\n")
    }
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.stdout.is_some() && self.buffer.len() + bytes.len() >= PIECE {
            return self.pass_on(bytes);
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        if let Some(stdout) = self.stdout {
            stdout.write_all(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }
}
