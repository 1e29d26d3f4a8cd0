//! Reads zip and tar archives into memory, as folders. They are known by their first bytes.
//!
//! ```text
//! bytes ── decompress ─▶ zip or tar ── read ─▶ members by name ── arrange ─▶ folders
//! ```
//!
//! Each member is unpacked once, into a buffer that the comparison then reads in place. An archive inside
//! another stays a member like any other, until a walk enters it.

mod members;
mod tar;
mod zip;

pub(crate) use members::{Budget, MemberKind, PackedFolder};

use std::io::{self, BufReader, Read};

use super::compression::Compression;
use super::file::Input;
use super::location::Location;
use super::mapping::Use;
use crate::cli::failure::InputError;
use members::Collector;

/// Archives may lie this deep in each other. Some are made to hold themselves.
pub(crate) const MOST_DEPTH: usize = 8;
/// The decoders are much faster in long reads than in those of one header.
const READ_AHEAD: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Zip,
    Tar,
    /// The content starts with zeros. An empty tar archive does, but so do many other files.
    Zeros,
}

impl Format {
    /// Tells the format of what `bytes` hold under any compression. They may be only the start of a file.
    pub(crate) fn of(bytes: &[u8]) -> Option<Self> {
        let Some(compression) = Compression::of(bytes) else {
            return Self::of_plain(bytes);
        };
        let mut start = Vec::new();
        // Whoever reads the whole will meet the fault again, and report it.
        let _ = (compression.decoder(bytes).take(tar::BLOCK as u64)).read_to_end(&mut start);
        Self::of_plain(&start)
    }

    fn of_plain(bytes: &[u8]) -> Option<Self> {
        if tar::starts_with_header(bytes) {
            Some(Self::Tar)
        } else if zip::is_zip(bytes) {
            Some(Self::Zip)
        } else {
            tar::starts_with_end(bytes).then_some(Self::Zeros)
        }
    }

    /// Tells the format of the file at `location`, and reads no more of it than that takes.
    pub(crate) fn at(location: &Location) -> Result<Option<Self>, InputError> {
        let mut input = Input::open(location)?;
        input.read_start(tar::BLOCK)?;
        if Compression::of(input.bytes()).is_some() || zip::may_follow_script(input.bytes()) {
            input.read_all(Use::AsNeeded)?;
        }
        Ok(Self::of(input.bytes()))
    }

    /// Whether the bytes alone show that this is an archive.
    pub(crate) fn is_certain(self) -> bool {
        self != Self::Zeros
    }
}

/// Unpacks the archive at `location`, and takes what it holds out of the `budget`.
pub(crate) fn unpack(location: &Location, budget: &mut Budget) -> Result<PackedFolder, InputError> {
    let mut input = Input::open(location)?;
    input.read_all(Use::AsNeeded)?;
    let collector = Collector::new(budget, location.name().len());
    let unpacked = read(&input, collector);
    // A file that changed meanwhile is the true cause of whatever went wrong.
    input.verify_untouched()?;
    unpacked.map_err(|error| location.io_error(&error))
}

fn read(input: &Input, mut collector: Collector) -> io::Result<PackedFolder> {
    let bytes = input.bytes();
    let stream = BufReader::with_capacity(READ_AHEAD, SinglePass { input, done: 0 });
    match (Format::of(bytes), Compression::of(bytes)) {
        (None, _) => return Err(io::Error::other("not a zip or tar archive")),
        (Some(Format::Zip), None) => zip::read(bytes, &mut collector)?,
        (Some(Format::Zip), Some(compression)) => {
            let plain = collector.read_rest(compression.decoder(stream))?;
            zip::read(&plain, &mut collector)?;
        }
        (Some(_), None) => tar::read(stream, &mut collector)?,
        (Some(_), Some(compression)) => {
            let plain = BufReader::with_capacity(READ_AHEAD, compression.decoder(stream));
            tar::read(plain, &mut collector)?;
        }
    }
    Ok(collector.into_root())
}

/// Reads an input from start to end, and lets go of the pages behind it. Otherwise a plain tar archive
/// would be in memory twice, as a file and as members.
struct SinglePass<'a> {
    input: &'a Input<'a>,
    done: usize,
}

impl Read for SinglePass<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const STRIDE: usize = 1 << 20;
        let unreleased = self.done / STRIDE * STRIDE;
        let count = (&self.input.bytes()[self.done..]).read(buffer)?;
        self.done += count;
        let passed = self.done / STRIDE * STRIDE;
        if passed > unreleased {
            self.input.release(unreleased..passed);
        }
        Ok(count)
    }
}
