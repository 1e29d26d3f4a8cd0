//! Writes file names as C strings where a reader of the patch would misread them bare, and
//! reads them back.

/// These are the letters of C's escapes for the bytes from BEL to CR.
const ESCAPE_LETTERS: &[u8; 7] = b"abtnvfr";
const BEL: u8 = 0x07;
const DEL: u8 = 0x7f;

/// Quotes `name` as GNU diff does, for which a space calls for quotes too.
pub(crate) fn for_gnu(name: &[u8]) -> Vec<u8> {
    let is_plain = |byte: u8| matches!(byte, b' '..=DEL) && !matches!(byte, b'"' | b'\\');
    if name.iter().all(|&byte| is_plain(byte) && byte != b' ') {
        return name.to_vec();
    }
    c_string(name, is_plain)
}

/// Quotes `name` as git does.
pub(crate) fn for_git(name: &[u8]) -> Vec<u8> {
    let is_plain = |byte: u8| matches!(byte, b' '..DEL) && !matches!(byte, b'"' | b'\\');
    if name.iter().all(|&byte| is_plain(byte)) {
        return name.to_vec();
    }
    c_string(name, is_plain)
}

fn c_string(name: &[u8], is_plain: impl Fn(u8) -> bool) -> Vec<u8> {
    let mut text = vec![b'"'];
    for &byte in name {
        match byte {
            _ if is_plain(byte) => text.push(byte),
            b'"' | b'\\' => text.extend([b'\\', byte]),
            BEL..=b'\r' => text.extend([b'\\', ESCAPE_LETTERS[usize::from(byte - BEL)]]),
            _ => text.extend(format!("\\{byte:03o}").bytes()),
        }
    }
    text.push(b'"');
    text
}

/// Returns the name that `quoted` spells, or `None` unless all of it is one C string.
pub(crate) fn undo(quoted: &[u8]) -> Option<Vec<u8>> {
    let mut rest = quoted.strip_prefix(b"\"")?.strip_suffix(b"\"")?;
    let mut name = Vec::new();
    loop {
        let byte;
        (byte, rest) = match rest {
            [] => return Some(name),
            [b'"', ..] | [b'\\'] => return None,
            [b'\\', b'0'..=b'7', _, _, after @ ..] => {
                let digits = str::from_utf8(&rest[1..4]).ok()?;
                (u8::from_str_radix(digits, 8).ok()?, after)
            }
            [b'\\', byte @ (b'"' | b'\\'), after @ ..] => (*byte, after),
            [b'\\', letter, after @ ..] => {
                let place = ESCAPE_LETTERS.iter().position(|known| known == letter)?;
                (BEL + place as u8, after)
            }
            [byte, after @ ..] => (*byte, after),
        };
        name.push(byte);
    }
}
