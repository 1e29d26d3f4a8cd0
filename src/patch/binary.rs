//! Writes git's binary patch, which holds each side whole, deflated and spelt in base 85.

use std::io::{self, Write};

use flate2::{Compression, write::ZlibEncoder};

use crate::model::Sides;

/// Git takes a file for binary if it has a NUL byte in this much of its start.
pub(crate) const SNIFFED_BYTES: usize = 8000;

const DIGITS: &[u8; 85] =
    b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~";
/// A group of this many bytes is spelt as one number.
const BYTES_PER_GROUP: usize = 4;
/// The number of a group takes this many digits.
const DIGITS_PER_GROUP: u32 = 5;
/// A line starts with the letter that counts its bytes: `A` for 1, up to `z` for 52.
const COUNTS: &[u8; 52] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/// Returns whether there is a NUL among the first `sniffed` bytes.
pub(crate) fn is_binary(content: &[u8], sniffed: usize) -> bool {
    memchr::memchr(0, &content[..content.len().min(sniffed)]).is_some()
}

pub(crate) fn write(out: &mut dyn Write, contents: Sides<&[u8]>) -> io::Result<()> {
    out.write_all(b"GIT binary patch\n")?;
    write_literal(out, contents.new)?;
    // The second block serves `git apply -R`.
    write_literal(out, contents.old)
}

fn write_literal(out: &mut dyn Write, content: &[u8]) -> io::Result<()> {
    let mut deflater = ZlibEncoder::new(Vec::new(), Compression::fast());
    deflater.write_all(content)?;
    writeln!(out, "literal {}", content.len())?;
    let mut line = Vec::new();
    for bytes in deflater.finish()?.chunks(COUNTS.len()) {
        line.clear();
        line.push(COUNTS[bytes.len() - 1]);
        line.extend(bytes.chunks(BYTES_PER_GROUP).flat_map(digits));
        line.push(b'\n');
        out.write_all(&line)?;
    }
    out.write_all(b"\n")
}

/// Spells a `group` of bytes as a number in base 85, with the highest digit first.
fn digits(group: &[u8]) -> impl Iterator<Item = u8> {
    let mut padded = [0; BYTES_PER_GROUP];
    padded[..group.len()].copy_from_slice(group);
    let value = u32::from_be_bytes(padded);
    let base = DIGITS.len() as u32;
    (0..DIGITS_PER_GROUP)
        .rev()
        .map(move |place| DIGITS[(value / base.pow(place) % base) as usize])
}
