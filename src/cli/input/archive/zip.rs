//! Reads zip archives.
//!
//! The members come first, and then a directory that lists them and an end record that says where that is.
//! This goes through the directory record by record, since the crate's usual index keeps only one member of
//! each name.

use std::io::{self, Cursor, Read};

use bstr::ByteSlice;
use zip::read::{Config, ZipFileEntry, ZipReadOptions};
use zip::result::ZipError;
use zip::unstable::read::ZipIterable;

use super::members::{Collector, Member, MemberKind};
use crate::cli::input::compression::Compression;

const MEMBER_MARK: &[u8] = b"PK\x03\x04";
const END_MARK: &[u8] = b"PK\x05\x06";
const ZIP64_END_MARK: &[u8] = b"PK\x06\x06";
/// The records have these lengths without their names, extra fields and comments.
const MEMBER_HEADER_BYTES: usize = 30;
const END_BYTES: usize = 22;
const ZIP64_LOCATOR_BYTES: usize = 20;

/// Only archives from these systems, Unix and macOS, hold a mode in the upper half of the attributes.
const SYSTEMS_WITH_MODES: [u8; 2] = [3, 19];
const TYPE_BITS: u32 = 0o170_000;
const LINK_TYPE: u32 = 0o120_000;

/// The script that starts a jar or a Python application is compared as a member of this name.
const SCRIPT_NAME: &[u8] = b"(script in front)";

pub(super) fn is_zip(bytes: &[u8]) -> bool {
    let last_record = bytes.last_chunk::<END_BYTES>();
    let ends_as_zip = || last_record.is_some_and(|end| end.starts_with(END_MARK));
    bytes.starts_with(MEMBER_MARK)
        || bytes.starts_with(END_MARK)
        || (may_follow_script(bytes) && ends_as_zip())
}

/// Whether a file with this `start` has to be read to its end to tell if it is an archive.
pub(super) fn may_follow_script(start: &[u8]) -> bool {
    start.starts_with(b"#!")
}

pub(super) fn read(bytes: &[u8], collector: &mut Collector) -> io::Result<()> {
    let archive = ZipIterable::try_new(Cursor::new(bytes), Config::default());
    let mut archive = archive.map_err(explain)?;
    let members = archive.len() as u64;
    collector.budget.check(members, 0)?;

    // A first pass over the directory finds most faults before anything is unpacked.
    let mut entries = archive.files().map_err(explain)?;
    let mut first_member = u64::MAX;
    let mut size = 0_u64;
    for entry in &mut entries {
        let entry = entry.map_err(explain)?;
        first_member = first_member.min(entry.header_start());
        size = size.saturating_add(entry.size());
    }
    let directory_end = entries.reader_mut().position();
    let (before_end, end) = split(bytes, directory_end).ok_or_else(corrupt)?;
    check_end(end).ok_or_else(corrupt)?;
    collector.budget.check(members, size)?;

    // Other bytes in front mean that this archive is only a member of one that is cut off.
    let (front, _) = split(before_end, first_member.min(directory_end)).ok_or_else(corrupt)?;
    if may_follow_script(front) {
        let script = Member {
            kind: MemberKind::File,
            permissions: None,
            content: collector.read(front, front.len() as u64)?.into(),
        };
        collector.add_member(SCRIPT_NAME, script)?;
    } else if !front.is_empty() {
        return Err(corrupt());
    }
    for entry in archive.files().map_err(explain)? {
        add(entry.map_err(explain)?, bytes, collector)?;
    }
    Ok(())
}

fn corrupt() -> io::Error {
    io::Error::other("the zip archive is cut off or corrupt")
}

/// Words an error for the user, since the crate's own messages speak of its insides.
fn explain(error: ZipError) -> io::Error {
    match error {
        ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
            io::Error::other(format!("the zip archive cannot be read: {error}"))
        }
        _ => corrupt(),
    }
}

fn split(bytes: &[u8], at: u64) -> Option<(&[u8], &[u8])> {
    bytes.split_at_checked(at.try_into().ok()?)
}

/// Reads the length of two bytes that stands `at` this place in a `record`.
fn length_at(record: &[u8], at: usize) -> Option<usize> {
    Some(u16::from_le_bytes(*record.get(at..)?.first_chunk()?).into())
}

/// Checks that only the end records follow the directory, so that no member goes unseen. Some tools pad them
/// with zeros.
fn check_end(mut end: &[u8]) -> Option<()> {
    if let Some(record) = end.strip_prefix(ZIP64_END_MARK) {
        let (length, rest) = record.split_first_chunk()?;
        let (_, locator) = split(rest, u64::from_le_bytes(*length))?;
        end = locator.get(ZIP64_LOCATOR_BYTES..)?;
    }
    let comment_bytes = length_at(end, END_BYTES - 2)?;
    let padding = end.get(END_BYTES + comment_bytes..)?;
    (end.starts_with(END_MARK) && padding.iter().all(|&byte| byte == 0)).then_some(())
}

fn add(entry: ZipFileEntry, bytes: &[u8], collector: &mut Collector) -> io::Result<()> {
    let path = entry.name_raw().to_vec();
    if entry.encrypted() {
        let cause = format!("the member {} is encrypted", path.as_bstr());
        return Err(io::Error::other(cause));
    }
    let has_mode = SYSTEMS_WITH_MODES.contains(&entry.system().into());
    let mode = Some(entry.external_attributes() >> 16).filter(|&mode| has_mode && mode != 0);
    let permissions = mode.map(|mode| mode & 0o7777);
    if path.ends_with(b"/") && entry.size() == 0 {
        return collector.add_folder(&path, permissions);
    }
    let is_link = mode.is_some_and(|mode| mode & TYPE_BITS == LINK_TYPE);
    let member = Member {
        kind: if is_link {
            MemberKind::Link
        } else {
            MemberKind::File
        },
        permissions,
        content: content_of(entry, bytes, collector)?.into(),
    };
    collector.add_member(&path, member)
}

fn content_of(entry: ZipFileEntry, bytes: &[u8], collector: &mut Collector) -> io::Result<Vec<u8>> {
    let size = entry.size();
    // The crate's decoder for zstd is written in C, so that of `--decompress` takes its place.
    if entry.compression() == zip::CompressionMethod::ZSTD {
        let packed = packed_content(&entry, bytes).ok_or_else(corrupt)?;
        let mut decoder = flate2::CrcReader::new(Compression::Zstd.decoder(packed));
        let content = read_exactly(&mut decoder, size, collector)?;
        let is_intact = decoder.crc().sum() == entry.crc32();
        return is_intact.then_some(content).ok_or_else(corrupt);
    }
    let mut archive = Cursor::new(bytes);
    let decoder = entry.with_reader(&mut archive, ZipReadOptions::new());
    read_exactly(decoder.map_err(explain)?, size, collector)
}

fn packed_content<'a>(entry: &ZipFileEntry, bytes: &'a [u8]) -> Option<&'a [u8]> {
    let (_, header) = split(bytes, entry.header_start())?;
    let name_bytes = length_at(header, MEMBER_HEADER_BYTES - 4)?;
    let extra_bytes = length_at(header, MEMBER_HEADER_BYTES - 2)?;
    let rest = header.get(MEMBER_HEADER_BYTES + name_bytes + extra_bytes..)?;
    Some(split(rest, entry.compressed_size())?.0)
}

/// Reads on to the end of the content, where the crate tests its checksum.
fn read_exactly(
    mut decoder: impl Read,
    size: u64,
    collector: &mut Collector,
) -> io::Result<Vec<u8>> {
    // Past this check, any failure is the decoder's.
    collector.budget.check(0, size)?;
    let content = collector.read(&mut decoder, size).map_err(|_| corrupt())?;
    let is_whole = content.len() as u64 == size && matches!(decoder.read(&mut [0]), Ok(0));
    is_whole.then_some(content).ok_or_else(corrupt)
}
