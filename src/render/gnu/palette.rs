//! The escape sequences of plain output in colour.

use owo_colors::Style;

#[derive(Clone, Copy)]
pub(crate) enum Role {
    Header,
    Range,
    Removed,
    Added,
}

#[derive(Clone, Debug)]
pub(crate) struct Palette {
    /// By `Role`.
    pub(crate) starts: [Vec<u8>; 4],
    pub(crate) reset: Vec<u8>,
}

impl Default for Palette {
    fn default() -> Self {
        let styles = [Style::new().bold(), Style::new().cyan(), Style::new().red(), Style::new().green()];
        let starts = styles.map(|style| style.prefix_formatter().to_string().into_bytes());
        Self { starts, reset: styles[0].suffix_formatter().to_string().into_bytes() }
    }
}

#[cfg(feature = "cli")]
impl Palette {
    /// Reads entries such as `ad=1;32:de=31`. On failure it gives the entry that it does not know.
    pub(crate) fn parse(entries: &[u8]) -> Result<Self, &[u8]> {
        use bstr::{ByteSlice, ByteVec};
        const KEYS: [&[u8]; 8] = [b"hd", b"ln", b"de", b"ad", b"rs", b"lc", b"rc", b"ec"];
        let mut codes = ["1", "36", "31", "32", "0", "\x1b[", "m", ""].map(|code| code.as_bytes().to_vec());
        for entry in entries.split_str(":").filter(|entry| !entry.is_empty()) {
            let (key, code) = entry.split_once_str("=").ok_or(entry)?;
            let code = code.replace("\\033", "\x1b").replace("\\e", "\x1b").replace("^[", "\x1b");
            codes[KEYS.iter().position(|known| *known == key).ok_or(entry)?] = Vec::unescape_bytes(code.to_str_lossy());
        }
        let sequence = |index: usize| [&codes[5][..], &codes[index], &codes[6]].concat();
        Ok(Self { starts: [0, 1, 2, 3].map(sequence), reset: sequence(4) })
    }
}
