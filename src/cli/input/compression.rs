//! Reads and writes gzip, zstd, xz and bzip2, which are known by their first bytes.
//!
//! Each format allows several members one after another, as `cat a.gz b.gz` makes them, and their
//! contents are joined. Whatever is cut off, fails its checksum or trails the last member is an error.

use std::fmt;
use std::io::{self, BufRead, ErrorKind, Read, Write};

use ruzstd::decoding::{FrameDecoder, StreamingDecoder};
use ruzstd::encoding::CompressionLevel;

/// This many of a file's first bytes tell its format.
pub(crate) const MAGIC_BYTES: usize = 10;
/// An xz header may ask for any memory. Its own tool makes dictionaries of up to 1.5 GiB.
const MOST_XZ_KIB: u32 = 2 << 20;
/// After `BZh` and a digit, which might well be text, bzip2 has the mark of a block or of its end.
const BZIP2_MARKS: [&[u8]; 2] = [b"\x31\x41\x59\x26\x53\x59", b"\x17\x72\x45\x38\x50\x90"];

/// How the names of compressed files end.
const ENDINGS: [&str; 5] = [".gz", ".zst", ".zstd", ".xz", ".bz2"];

/// The name that a compressed file's content would have: `x.json` for `x.json.gz`.
pub(crate) fn inner_name(name: &[u8]) -> &[u8] {
    ENDINGS
        .iter()
        .find_map(|ending| name.strip_suffix(ending.as_bytes()))
        .unwrap_or(name)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Compression {
    Gzip,
    Zstd,
    Xz,
    Bzip2,
}

impl Compression {
    /// Tells the format from the `start` of a file, which has `MAGIC_BYTES` unless the file is shorter.
    pub(crate) fn of(start: &[u8]) -> Option<Self> {
        let is_bzip2_mark = |rest: &[u8]| {
            BZIP2_MARKS
                .iter()
                .any(|mark| rest.starts_with(mark) || mark.starts_with(rest))
        };
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Some(Self::Zstd),
            [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Self::Xz),
            [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..] if is_bzip2_mark(rest) => Some(Self::Bzip2),
            _ => None,
        }
    }

    pub(crate) fn decoder<R: BufRead>(self, input: R) -> Decoder<R> {
        Decoder {
            compression: self,
            state: State::Between(input),
        }
    }

    /// Makes one member of `content`. It holds no name and no time, so equal contents give equal bytes.
    pub(crate) fn compress(self, content: &[u8]) -> io::Result<Vec<u8>> {
        match self {
            Self::Gzip => {
                let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
                encoder.write_all(content)?;
                encoder.finish()
            }
            // The crate has no stronger level.
            Self::Zstd => Ok(ruzstd::encoding::compress_to_vec(
                content,
                CompressionLevel::Fastest,
            )),
            Self::Xz => {
                let mut encoder = lzma_rust2::XzWriter::new(Vec::new(), Default::default())?;
                encoder.write_all(content)?;
                encoder.finish()
            }
            Self::Bzip2 => {
                let mut encoder =
                    bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::best());
                encoder.write_all(content)?;
                encoder.finish()
            }
        }
    }
}

impl fmt::Display for Compression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
        })
    }
}

pub(crate) struct Decoder<R: BufRead> {
    compression: Compression,
    state: State<R>,
}

enum State<R: BufRead> {
    /// The input stands before a member, or after the last.
    Between(R),
    Gzip(Box<flate2::bufread::GzDecoder<R>>),
    /// The number counts the bytes that the member has given.
    Zstd(Box<StreamingDecoder<R, FrameDecoder>>, u64),
    /// The reader for xz goes through all members by itself.
    Xz(Box<lzma_rust2::XzReader<R>>),
    Bzip2(Box<bzip2::bufread::BzDecoder<R>>),
    Ended,
}

impl<R: BufRead> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.read_on(buffer).map_err(|error| self.explain(error))
    }
}

impl<R: BufRead> Decoder<R> {
    fn read_on(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() {
            let count = match &mut self.state {
                State::Between(_) => 0,
                State::Gzip(member) => member.read(buffer)?,
                State::Zstd(member, given) => {
                    let count = member.read(buffer)?;
                    *given += count as u64;
                    count
                }
                State::Xz(members) => members.read(buffer)?,
                State::Bzip2(member) => member.read(buffer)?,
                State::Ended => break,
            };
            if count > 0 {
                return Ok(count);
            }
            // The member has ended, or none has begun.
            self.state = match std::mem::replace(&mut self.state, State::Ended) {
                State::Between(input) => self.next_member(input)?,
                State::Gzip(member) => State::Between(skip_padding(member.into_inner())?),
                State::Zstd(member, given) => State::Between(verified(*member, given)?),
                State::Bzip2(member) => State::Between(member.into_inner()),
                State::Xz(_) | State::Ended => State::Ended,
            };
        }
        Ok(0)
    }

    fn next_member(&self, mut input: R) -> io::Result<State<R>> {
        let Some(&first) = input.fill_buf()?.first() else {
            return Ok(State::Ended);
        };
        Ok(match self.compression {
            Compression::Gzip => State::Gzip(Box::new(flate2::bufread::GzDecoder::new(input))),
            Compression::Zstd if matches!(first, 0x50..=0x5f) => State::Between(skip_frame(input)?),
            Compression::Zstd => State::Zstd(
                Box::new(StreamingDecoder::new(input).map_err(io::Error::other)?),
                0,
            ),
            Compression::Xz => {
                let has_several_members = true;
                State::Xz(Box::new(lzma_rust2::XzReader::new_mem_limit(
                    input,
                    has_several_members,
                    MOST_XZ_KIB,
                )))
            }
            Compression::Bzip2 => State::Bzip2(Box::new(bzip2::bufread::BzDecoder::new(input))),
        })
    }

    /// Words an error for the user, since the decoders' own messages speak of their insides.
    fn explain(&self, error: io::Error) -> io::Error {
        use ruzstd::decoding::errors::FrameDecoderError::{DictNotProvided, WindowSizeTooBig};

        let fault = match (
            error.kind(),
            error.get_ref().and_then(|cause| cause.downcast_ref()),
        ) {
            _ if error.raw_os_error().is_some() => return error,
            (ErrorKind::OutOfMemory, _) | (_, Some(WindowSizeTooBig { .. })) => {
                "asks for too much memory"
            }
            (_, Some(DictNotProvided { .. })) => "needs a dictionary",
            _ => "is cut off or corrupt",
        };
        io::Error::new(
            ErrorKind::InvalidData,
            format!("the {} data {fault}", self.compression),
        )
    }
}

/// Tapes and `tar` fill their last block with zeros, and gzip takes no notice of them.
fn skip_padding<R: BufRead>(mut input: R) -> io::Result<R> {
    loop {
        let zeros = input
            .fill_buf()?
            .iter()
            .take_while(|&&byte| byte == 0)
            .count();
        if zeros == 0 {
            return Ok(input);
        }
        input.consume(zeros);
    }
}

/// A skippable frame of zstd is its mark, a length, and bytes of that length that are no content.
fn skip_frame<R: BufRead>(mut input: R) -> io::Result<R> {
    let mut header = [0; 8];
    input.read_exact(&mut header)?;
    let [_, 0x2a, 0x4d, 0x18, length @ ..] = header else {
        return Err(ErrorKind::InvalidData.into());
    };
    let length = u64::from(u32::from_le_bytes(length));
    if io::copy(&mut input.by_ref().take(length), &mut io::sink())? < length {
        return Err(ErrorKind::UnexpectedEof.into());
    }
    Ok(input)
}

/// The decoder works out a frame's checksum, but leaves it to us to compare.
fn verified<R: BufRead>(member: StreamingDecoder<R, FrameDecoder>, given: u64) -> io::Result<R> {
    let (input, frame) = member.into_parts();
    let has_right_sum = frame
        .get_checksum_from_data()
        .is_none_or(|sum| Some(sum) == frame.get_calculated_checksum());
    // A frame that does not state its size has 0.
    let has_right_size = [0, given].contains(&frame.content_size());
    if has_right_sum && has_right_size {
        Ok(input)
    } else {
        Err(ErrorKind::InvalidData.into())
    }
}
