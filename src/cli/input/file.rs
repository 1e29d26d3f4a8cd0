//! One side's bytes, read no further than the question needs.
//!
//! A small file is copied in one call. A large one is mapped, so a later change to the file would
//! show through; `verify` then fails, and what was made of the bytes is void.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::ops::Range;
use std::time::SystemTime;

use super::location::{Access, Location};
use super::mapping::{Mapping, Use};
use super::metadata::{self, Stamp, Status};
use crate::cli::failure::InputError;
use crate::model::Sides;

/// Below this size a copy is cheaper than a mapping.
const MAPPED_FROM: u64 = 128 << 10;
const PAGE: usize = 4096;
const LARGEST_READ: usize = 256 << 20;
/// An input that cannot be mapped is held in memory. It may be endless, so it has this limit.
pub(super) const MOST_BUFFERED: usize = u32::MAX as usize;
/// [`are_equal`] reads this much at a time, so that the pieces of both sides stay in the cache.
const PIECE: usize = 128 << 10;
const MOST_PATTERN_BYTES: usize = 256 << 20;

pub(crate) struct Input<'a> {
    location: &'a Location,
    /// This is None for a file that is absent, or whose content the location holds.
    file: Option<OpenFile>,
    buffer: Vec<u8>,
    mapping: Option<Mapping>,
    is_complete: bool,
    /// The buffer holds what a conversion made of the file.
    is_converted: bool,
}

struct OpenFile {
    handle: File,
    /// The status when the file was opened.
    status: Status,
    /// Where reading starts, which for standard input need not be 0. A pipe has no such place.
    offset: Option<u64>,
}

/// Reads the whole of a file that an option names.
pub(crate) fn read_patterns(location: &Location) -> Result<Vec<u8>, InputError> {
    let mut input = Input::open(location)?;
    input.read_start(MOST_PATTERN_BYTES + 1)?;
    if input.bytes().len() > MOST_PATTERN_BYTES {
        return Err(location.error("more than 256 MiB of patterns"));
    }
    input.into_bytes()
}

impl OpenFile {
    fn new(location: &Location) -> io::Result<Self> {
        let mut handle = location.open()?;
        let status = Status::of_open(&handle)?;
        // On some systems, opening /dev/stdin or /dev/fd/N shares the descriptor's offset.
        let may_be_shared = location.access == Access::Stdin || location.path.starts_with("/dev");
        let offset = if may_be_shared {
            handle.stream_position().ok()
        } else {
            Some(0)
        };
        Ok(Self {
            handle,
            offset: offset.filter(|_| status.is_file()),
            status,
        })
    }

    fn stamp(&self) -> Option<Stamp> {
        self.status.metadata().map(Stamp::of)
    }

    /// The size, if it can be trusted: the files of /proc and /sys report 0 or one page, whatever
    /// they hold.
    fn size(&self) -> Option<u64> {
        let size = self.status.len();
        (self.offset == Some(0) && ![0, PAGE as u64].contains(&size)).then_some(size)
    }
}

impl<'a> Input<'a> {
    pub(crate) fn open(location: &'a Location) -> Result<Self, InputError> {
        let is_on_disk = location.exists() && location.content.is_none();
        let file = is_on_disk.then(|| OpenFile::new(location)).transpose();
        let file = file.map_err(|error| location.io_error(&error))?;
        Ok(Self {
            location,
            is_complete: file.is_none(),
            file,
            buffer: Vec::new(),
            mapping: None,
            is_converted: false,
        })
    }

    /// Whether both read the same bytes because they are one file, at one place in it.
    pub(crate) fn are_one(inputs: &Sides<Self>) -> bool {
        let files = inputs.as_ref().map(|input| input.source());
        let offsets = files.map(|file| file.and_then(|file| file.offset));
        offsets.old == offsets.new
            && metadata::is_one_file(files.map(|file| file.map(|file| &file.status)))
    }

    /// Whether reading may have to wait for another program.
    pub(crate) fn is_stream(&self) -> bool {
        self.source().is_some_and(|file| !file.status.is_file())
    }

    /// Whether opening the location again would give the same bytes.
    pub(crate) fn can_be_reopened(&self) -> bool {
        self.location.access == Access::Path
            && self.source().is_some_and(|file| file.offset == Some(0))
    }

    /// The file, unless other bytes have taken the place of its own.
    fn source(&self) -> Option<&OpenFile> {
        self.file.as_ref().filter(|_| !self.is_converted)
    }

    pub(super) fn location(&self) -> &'a Location {
        self.location
    }

    pub(crate) fn is_converted(&self) -> bool {
        self.is_converted
    }

    /// Puts `content` in the place of the file's own bytes.
    pub(super) fn replace(&mut self, content: Vec<u8>) {
        self.buffer = content;
        self.mapping = None;
        self.is_complete = true;
        self.is_converted = true;
    }

    /// The time that a header shows.
    pub(crate) fn modified(&self) -> SystemTime {
        if self.location.access == Access::Stdin {
            return SystemTime::now();
        }
        let modified = self
            .file
            .as_ref()
            .and_then(|file| file.status.metadata()?.modified().ok());
        modified.unwrap_or(SystemTime::UNIX_EPOCH)
    }

    /// The bytes read so far.
    pub(crate) fn bytes(&self) -> &[u8] {
        match (&self.mapping, &self.location.content) {
            (Some(mapping), _) => mapping.bytes(),
            (None, Some(content)) if !self.is_converted => content,
            (None, _) => &self.buffer,
        }
    }

    /// Gives up the bytes read so far, unless the file has changed meanwhile.
    pub(crate) fn into_bytes(self) -> Result<Vec<u8>, InputError> {
        let is_in_buffer = self.mapping.is_none() && self.location.content.is_none();
        let copy = (!is_in_buffer).then(|| self.bytes().to_vec());
        self.verify()?;
        Ok(copy.unwrap_or(self.buffer))
    }

    /// Says that this part of `bytes` will hardly be read again, and so need not stay in memory.
    pub(crate) fn release(&self, part: Range<usize>) {
        if let Some(mapping) = &self.mapping {
            mapping.release(part);
        }
    }

    /// Whether `bytes` are all that there is.
    pub(crate) fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The length of the whole input, if that is known.
    pub(crate) fn size(&self) -> Option<u64> {
        if self.is_complete {
            return Some(self.bytes().len() as u64);
        }
        self.file.as_ref()?.size()
    }

    /// Takes the bytes of `twin`, which is the same file: a pipe can be read only once.
    pub(crate) fn copy_from(&mut self, twin: &mut Self) -> Result<(), InputError> {
        twin.read_all(Use::Whole)?;
        self.buffer = twin.bytes().to_vec();
        self.is_complete = true;
        Ok(())
    }

    pub(crate) fn read_all(&mut self, intended_use: Use) -> Result<(), InputError> {
        if let Some(file) = self.file.as_ref().filter(|_| !self.is_complete)
            && let Some(size) = file.size().filter(|&size| size >= MAPPED_FROM)
        {
            self.mapping = Mapping::new(&file.handle, size, intended_use);
            if let Some(mapping) = &mut self.mapping {
                // Only a hash can tell growth from an edit. It costs a pass over the file, so it
                // is kept for the files that are likely to grow.
                if intended_use == Use::Whole && file.stamp().is_some_and(Stamp::is_recent) {
                    mapping.remember_content();
                }
                self.is_complete = true;
            }
        }
        self.read_start(usize::MAX)
    }

    /// Reads until at least `length` bytes are there, or the file ends.
    pub(crate) fn read_start(&mut self, length: usize) -> Result<(), InputError> {
        while !self.is_complete && self.buffer.len() < length {
            self.read_more()?;
        }
        Ok(())
    }

    /// Adds to `bytes` what one call of the system gives, and so waits no longer than it must.
    pub(crate) fn read_more(&mut self) -> Result<(), InputError> {
        let held = self.buffer.len();
        if self.is_complete {
            return Ok(());
        } else if held > MOST_BUFFERED {
            return Err(self
                .location
                .error("more than 4 GiB from a pipe or a device"));
        }
        // A small file is read in one call. Otherwise the reads grow with what is held, so that a
        // look at the start stays cheap.
        let small_size = self.size().filter(|&size| size < MAPPED_FROM && held == 0);
        let wanted = match small_size {
            Some(size) => size as usize + 1,
            None => held.clamp(2 * PAGE, MAPPED_FROM as usize),
        };
        if self.buffer.capacity() < held + wanted {
            self.buffer
                .reserve_exact(held.min(LARGEST_READ).max(wanted));
        }
        let mut buffer = std::mem::take(&mut self.buffer);
        buffer.resize(held + wanted, 0);
        let count = self.read_beyond(&mut buffer[held..])?;
        buffer.truncate(held + count);
        self.buffer = buffer;
        // A read that stops just at the known size has met the end, which saves a second call for
        // each small file.
        self.is_complete = count == 0 || small_size == Some(count as u64);
        Ok(())
    }

    /// Reads some of what follows `bytes` into `scratch`, and does not keep it. Gives the
    /// number of bytes, which is 0 at the end.
    fn read_beyond(&self, scratch: &mut [u8]) -> Result<usize, InputError> {
        let Some(mut handle) = self
            .file
            .as_ref()
            .filter(|_| !self.is_complete)
            .map(|file| &file.handle)
        else {
            return Ok(0);
        };
        loop {
            match handle.read(scratch) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result.map_err(|error| self.location.io_error(&error)),
            }
        }
    }

    /// Fails if the bytes may not be those that the file held when it was opened.
    pub(crate) fn verify(&self) -> Result<(), InputError> {
        let was_read_at_once = self
            .source()
            .is_none_or(|file| file.status.len() < MAPPED_FROM);
        if was_read_at_once {
            return Ok(());
        }
        let untouched = self.verify_untouched();
        // A file that has only grown still holds the bytes that were mapped.
        if untouched.is_err()
            && self
                .mapping
                .as_ref()
                .is_some_and(Mapping::has_remembered_content)
        {
            return Ok(());
        }
        untouched
    }

    /// Fails if the file has changed at all since it was opened.
    pub(crate) fn verify_untouched(&self) -> Result<(), InputError> {
        let Some(file) = self
            .file
            .as_ref()
            .filter(|file| file.status.is_file() && file.status.len() > 0)
        else {
            return Ok(());
        };
        let now = file
            .handle
            .metadata()
            .map_err(|error| self.location.io_error(&error))?;
        let is_unchanged = file
            .stamp()
            .is_some_and(|then| Stamp::of(&now).has_content_of(then));
        let has_lost_pages = self.mapping.as_ref().is_some_and(Mapping::has_lost_pages);
        if has_lost_pages || !is_unchanged {
            return Err(self
                .location
                .error("the file changed while it was being read"));
        }
        Ok(())
    }
}

/// Tells whether two inputs hold the same bytes, in constant memory and at the first difference.
/// What lies beyond their first bytes is read and dropped, so they cannot be read further after this.
///
/// This is how `-q` ends on an endless stream. Without it, `-q` also takes 1.27 times as long on
/// the race's pair `sqlite-near`.
pub(crate) fn are_equal(inputs: &mut Sides<Input>) -> Result<bool, InputError> {
    let sizes = inputs.as_ref().map(Input::size);
    if sizes
        .old
        .zip(sizes.new)
        .is_some_and(|(old, new)| old != new)
    {
        return Ok(false);
    }
    for input in inputs.as_mut() {
        input.read_start(1)?;
    }
    let mut readers = inputs.as_ref().map(PieceReader::new);
    loop {
        let old = readers.old.unread()?;
        let new = readers.new.unread()?;
        let length = old.len().min(new.len());
        if length == 0 || old[..length] != new[..length] {
            return Ok(old.is_empty() && new.is_empty());
        }
        readers.old.done += length;
        readers.new.done += length;
    }
}

/// Hands out the bytes that an input holds, and then one further piece after another.
struct PieceReader<'a> {
    input: &'a Input<'a>,
    /// This is empty until the input's own bytes are used up.
    scratch: Vec<u8>,
    /// How long the current piece is, and how much of it has been compared.
    length: usize,
    done: usize,
}

impl<'a> PieceReader<'a> {
    fn new(input: &'a Input<'a>) -> Self {
        Self {
            input,
            scratch: Vec::new(),
            length: input.bytes().len(),
            done: 0,
        }
    }

    /// Gives the bytes that have yet to be compared, which are empty only at the end of the input.
    fn unread(&mut self) -> Result<&[u8], InputError> {
        if self.done == self.length && !self.input.is_complete() {
            self.scratch.resize(PIECE, 0);
            self.length = self.input.read_beyond(&mut self.scratch)?;
            self.done = 0;
        }
        let piece = if self.scratch.is_empty() {
            self.input.bytes()
        } else {
            &self.scratch
        };
        Ok(&piece[self.done..self.length])
    }
}
