//! Reads tar archives, in their V7, ustar, GNU and pax forms.
//!
//! An archive is a row of members, each a header and then content that is padded to whole blocks. Blocks of
//! zeros end it. What does not fit in a header stands in the content of an extra member before it.
//!
//! The crate `tar` reads the fields of a header. Its own loop over the members does not suit a comparison: it
//! takes an archive that is cut off between two members for whole, and reads a long name of any length.

use std::collections::HashMap;
use std::io::{self, ErrorKind, Read};
use std::sync::Arc;

use bstr::ByteSlice;
use tar::{EntryType, GnuExtSparseHeader, GnuSparseHeader, Header};

use super::members::{Collector, Member, MemberKind, names_in};

pub(super) const BLOCK: usize = 512;
/// GNU tar has these types for the label of a volume, and for a folder in an incremental archive.
const LABEL: u8 = b'V';
const LISTED_FOLDER: u8 = b'D';

/// A header with a wrong checksum is still known by its mark, so that it can be reported as corrupt.
pub(super) fn starts_with_header(bytes: &[u8]) -> bool {
    let header = bytes.get(..BLOCK).map(Header::from_byte_slice);
    header.is_some_and(|header| {
        header.as_ustar().is_some() || header.as_gnu().is_some() || has_right_checksum(header)
    })
}

pub(super) fn starts_with_end(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0; BLOCK])
}

/// The checksum adds up the bytes of the header, with spaces in its own place.
fn has_right_checksum(header: &Header) -> bool {
    let sum = |bytes: &[u8]| bytes.iter().map(|&byte| u32::from(byte)).sum::<u32>();
    let own = &header.as_old().cksum;
    let expected = sum(header.as_bytes()) - sum(own) + sum(&[b' '; 8]);
    header.cksum().is_ok_and(|stated| stated == expected)
}

/// Reads to the end of the `stream`, since another archive may follow the first, and since a compression
/// has its checksum there.
pub(super) fn read(stream: impl Read, collector: &mut Collector) -> io::Result<()> {
    let mut reader = Reader {
        stream,
        collector,
        extras: Extras::default(),
        earlier: HashMap::new(),
    };
    let mut has_ended = false;
    let mut block = Vec::with_capacity(BLOCK);
    loop {
        block.clear();
        let mut next = reader.stream.by_ref().take(BLOCK as u64);
        next.read_to_end(&mut block)?;
        let is_zeros = block.iter().all(|&byte| byte == 0);
        match block.len() {
            BLOCK if !is_zeros => {
                has_ended = false;
                reader.read_member(Header::from_byte_slice(&block))?;
            }
            BLOCK if reader.extras == Extras::default() => {
                has_ended = true;
                // Zeros take no memory, but a small file can hold enough of them to take hours.
                reader.collector.budget.spend(0, BLOCK as u64)?;
            }
            _ if has_ended && is_zeros => return Ok(()),
            _ => return Err(corrupt()),
        }
    }
}

fn corrupt() -> io::Error {
    io::Error::other("the tar archive is cut off or corrupt")
}

/// What extra members have said of the next one.
#[derive(Default, PartialEq)]
struct Extras {
    path: Option<Vec<u8>>,
    target: Option<Vec<u8>>,
    size: Option<u64>,
    /// A file with holes has its true path and size here.
    sparse_path: Option<Vec<u8>>,
    sparse_size: Option<u64>,
    /// This has the offset and the length of each stretch that is no hole, in turn.
    sparse_map: Vec<u64>,
    /// The newest form of pax has that map at the start of the content.
    has_map_in_content: bool,
}

impl Extras {
    /// Each pax record is `LENGTH KEY=VALUE` and a newline. Only its length tells where it ends, since a name
    /// may have newlines too.
    fn add_pax_records(&mut self, mut records: &[u8]) -> Option<()> {
        while !records.is_empty() {
            let (digits, _) = records.split_once_str(" ")?;
            let (record, rest) = records.split_at_checked(decimal(digits)?.try_into().ok()?)?;
            let setting = record.get(digits.len() + 1..)?.strip_suffix(b"\n")?;
            let (key, value) = setting.split_once_str("=")?;
            records = rest;
            match key {
                _ if value.is_empty() => {}
                b"path" => self.path = Some(value.to_vec()),
                b"linkpath" => self.target = Some(value.to_vec()),
                b"size" => self.size = Some(decimal(value)?),
                b"GNU.sparse.name" => self.sparse_path = Some(value.to_vec()),
                b"GNU.sparse.size" | b"GNU.sparse.realsize" => {
                    self.sparse_size = Some(decimal(value)?);
                }
                b"GNU.sparse.major" => self.has_map_in_content = value != b"0",
                b"GNU.sparse.map" | b"GNU.sparse.offset" | b"GNU.sparse.numbytes" => {
                    for number in value.split_str(",") {
                        self.sparse_map.push(decimal(number)?);
                    }
                }
                _ => {}
            }
        }
        Some(())
    }

    fn add_stretches(&mut self, stretches: &[GnuSparseHeader]) -> Option<()> {
        for stretch in stretches.iter().filter(|stretch| !stretch.is_empty()) {
            let numbers = [stretch.offset().ok()?, stretch.length().ok()?];
            self.sparse_map.extend(numbers);
        }
        Some(())
    }

    /// Gives the `size` bytes of a file with holes, of which only the other stretches are `stored`.
    fn fill_holes(&mut self, mut stored: &[u8], size: u64) -> Option<Vec<u8>> {
        if self.has_map_in_content {
            // The number of stretches and then the map stand one to a line, padded to whole blocks.
            let mut map_bytes = 0;
            let mut numbers = stored.split_str("\n").map(|line| {
                map_bytes += line.len() + 1;
                decimal(line)
            });
            for _ in 0..numbers.next()??.checked_mul(2)? {
                self.sparse_map.push(numbers.next()??);
            }
            stored = stored.get(map_bytes.next_multiple_of(BLOCK)..)?;
        }
        let mut content = vec![0; size.try_into().ok()?];
        for &[offset, length] in self.sparse_map.as_chunks().0 {
            let (stretch, rest) = stored.split_at_checked(length.try_into().ok()?)?;
            let place = content.get_mut(usize::try_from(offset).ok()?..)?;
            place.get_mut(..stretch.len())?.copy_from_slice(stretch);
            stored = rest;
        }
        stored.is_empty().then_some(content)
    }
}

fn decimal(digits: &[u8]) -> Option<u64> {
    digits.to_str().ok()?.parse().ok()
}

struct Reader<'a, 'b, R> {
    stream: R,
    collector: &'a mut Collector<'b>,
    extras: Extras,
    /// This has the latest member of each path, to which a hard link may lead.
    earlier: HashMap<Vec<u8>, Member>,
}

impl<R: Read> Reader<'_, '_, R> {
    fn read_member(&mut self, header: &Header) -> io::Result<()> {
        if !has_right_checksum(header) {
            return Err(corrupt());
        }
        let kind = header.entry_type();
        // Some writers leave a field of 0 blank.
        let size = match header.as_old().size {
            [0, ..] => 0,
            _ => header.entry_size().map_err(|_| corrupt())?,
        };
        let is_extra = b"LKxXgV".contains(&kind.as_byte());
        if !is_extra {
            return self.read_proper_member(header, self.extras.size.unwrap_or(size));
        }
        self.collector.budget.spend(0, BLOCK as u64)?;
        let content = self.read_content(size)?;
        let name = || content.split_str("\0").next().map(<[u8]>::to_vec);
        match kind {
            EntryType::GNULongName => self.extras.path = name(),
            EntryType::GNULongLink => self.extras.target = name(),
            // These speak of the archive as a whole.
            _ if kind.is_pax_global_extensions() || kind.as_byte() == LABEL => {}
            _ => self.extras.add_pax_records(&content).ok_or_else(corrupt)?,
        }
        Ok(())
    }

    fn read_proper_member(&mut self, header: &Header, size: u64) -> io::Result<()> {
        let mut extras = std::mem::take(&mut self.extras);
        let path = extras.sparse_path.take().or(extras.path.take());
        let path = path.unwrap_or_else(|| header.path_bytes().into());
        let target = extras.target.take();
        let target = target.unwrap_or_else(|| header.link_name_bytes().unwrap_or_default().into());
        let permissions = header.mode().ok().map(|mode| mode & 0o7777);
        let special = |name| (MemberKind::Special(name), Arc::default());
        // Only files have content, whatever size the header of a link or a folder states.
        let (kind, content) = match header.entry_type() {
            EntryType::Directory => return self.collector.add_folder(&path, permissions),
            EntryType::Symlink => (MemberKind::Link, target.into()),
            EntryType::Link => self.follow_hard_link(&path, &target)?,
            EntryType::Fifo => special("fifo"),
            EntryType::Char => special("character special file"),
            EntryType::Block => special("block special file"),
            kind => {
                let content = self.read_file(header, size, extras)?;
                // V7 has no type for a folder, and marks it with a slash.
                if kind.as_byte() == LISTED_FOLDER || (path.ends_with(b"/") && content.is_empty()) {
                    return self.collector.add_folder(&path, permissions);
                }
                (MemberKind::File, content.into())
            }
        };
        let member = Member {
            kind,
            permissions,
            content,
        };
        self.collector.add_member(&path, member.clone())?;
        self.earlier.insert(names_in(&path).join(&b'/'), member);
        Ok(())
    }

    fn follow_hard_link(
        &mut self,
        path: &[u8],
        target: &[u8],
    ) -> io::Result<(MemberKind, Arc<Vec<u8>>)> {
        let Some(member) = self.earlier.get(&names_in(target).join(&b'/')) else {
            return Err(io::Error::other(format!(
                "{} is a hard link to {}, which is no earlier member",
                path.as_bstr(),
                target.as_bstr()
            )));
        };
        // The content is shared, but it is compared and printed once for each link.
        self.collector
            .budget
            .spend(0, member.content.len() as u64)?;
        Ok((member.kind, member.content.clone()))
    }

    fn read_file(&mut self, header: &Header, size: u64, mut extras: Extras) -> io::Result<Vec<u8>> {
        if header.entry_type().is_gnu_sparse() {
            self.read_sparse_map(header, &mut extras)?;
        }
        let stored = self.read_content(size)?;
        let Some(whole_size) = extras.sparse_size else {
            return Ok(stored);
        };
        self.collector.budget.spend(0, whole_size)?;
        extras.fill_holes(&stored, whole_size).ok_or_else(corrupt)
    }

    /// In GNU's own form, the map starts in the header, and may go on in further blocks.
    fn read_sparse_map(&mut self, header: &Header, extras: &mut Extras) -> io::Result<()> {
        let header = header.as_gnu().ok_or_else(corrupt)?;
        extras.sparse_size = Some(header.real_size().map_err(|_| corrupt())?);
        extras.add_stretches(&header.sparse).ok_or_else(corrupt)?;
        let mut goes_on = header.is_extended();
        while goes_on {
            self.collector.budget.spend(0, BLOCK as u64)?;
            let mut more = GnuExtSparseHeader::new();
            self.fill(more.as_mut_bytes())?;
            extras.add_stretches(more.sparse()).ok_or_else(corrupt)?;
            goes_on = more.is_extended();
        }
        Ok(())
    }

    /// Reads `size` bytes, and passes over the padding after them.
    fn read_content(&mut self, size: u64) -> io::Result<Vec<u8>> {
        let content = self.collector.read(&mut self.stream, size)?;
        if content.len() as u64 != size {
            return Err(corrupt());
        }
        let padding = content.len().next_multiple_of(BLOCK) - content.len();
        self.fill(&mut [0; BLOCK][..padding])?;
        Ok(content)
    }

    fn fill(&mut self, buffer: &mut [u8]) -> io::Result<()> {
        match self.stream.read_exact(buffer) {
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => Err(corrupt()),
            result => result,
        }
    }
}
