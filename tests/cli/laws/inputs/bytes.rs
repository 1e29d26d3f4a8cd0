//! Other ways to store the same content.

use std::io::Write;

use fastrand::Rng;
use flate2::write::GzEncoder;

/// Gives text a byte-order mark, in UTF-8 or UTF-16. Anything else stays as it is.
pub fn encode(random: &mut Rng, bytes: Vec<u8>) -> Vec<u8> {
    let Ok(text) = str::from_utf8(&bytes) else {
        return bytes;
    };
    let marked = format!("\u{FEFF}{text}");
    match random.u8(..3) {
        0 => marked.into(),
        1 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    }
}

pub fn compress(_: &mut Rng, bytes: Vec<u8>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(&bytes).unwrap();
    encoder.finish().unwrap()
}
