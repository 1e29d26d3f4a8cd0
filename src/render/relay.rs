//! Passes on what another program wrote for a terminal: its colours stay, and nothing else in it can
//! act on the terminal.

use bstr::ByteSlice;

use super::escape::printable_lines;
use super::style::{Attributes, RESET, Style};
use crate::token::ansi::{self, ESC, SequenceKind, colour_len};
use crate::token::lines::unterminated;

const BACKSPACE: u8 = 0x08;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Colours {
    Kept,
    Dropped,
}

impl Colours {
    pub(crate) fn kept_if(is_wanted: bool) -> Self {
        if is_wanted { Self::Kept } else { Self::Dropped }
    }
}

/// Returns what [`write`] appends for `text`.
pub(crate) fn relayed(text: &[u8], colours: Colours) -> Vec<u8> {
    let mut out = Vec::with_capacity(text.len());
    write(text, colours, &mut out);
    out
}

/// Appends one line for each line of `text`. Control characters are named, as in the view.
pub(crate) fn write(text: &[u8], colours: Colours, out: &mut Vec<u8>) {
    for line in text.lines_with_terminator() {
        let body = unterminated(line);
        write_line(body, colours, out);
        out.extend_from_slice(&line[body.len()..]);
    }
}

/// Appends `line`, and ends any colour that it leaves open, as `less` does.
fn write_line(mut line: &[u8], colours: Colours, out: &mut Vec<u8>) {
    let mut is_coloured = false;
    while !line.is_empty() {
        let sequence = ansi::sequence_at(line);
        let taken = if let Some((SequenceKind::Colour, length)) = sequence {
            if colours == Colours::Kept {
                out.extend_from_slice(&line[..length]);
                is_coloured = !is_reset(&line[..length]);
            }
            length
        } else if let Some((SequenceKind::Companion | SequenceKind::Link, length)) = sequence {
            // The text reads as well without these.
            length
        } else {
            let length = memchr::memchr(ESC, &line[1..]).map_or(line.len(), |next| next + 1);
            let (words, rest) = line.split_at(length);
            let ends_line = rest.is_empty() || colour_len(rest) == Some(rest.len());
            // The CR of a CRLF can overwrite nothing.
            let shown = words.strip_suffix(b"\r").filter(|_| ends_line);
            write_words(shown.unwrap_or(words), colours, out);
            out.extend(shown.map(|_| b'\r'));
            length
        };
        line = &line[taken..];
    }
    if is_coloured {
        out.extend_from_slice(RESET);
    }
}

fn is_reset(colour: &[u8]) -> bool {
    matches!(colour, b"\x1b[m" | b"\x1b[0m" | b"\x1b[00m")
}

/// Appends `words`, which hold no colours. `man` makes a letter bold by striking it twice, with a
/// backspace between, and underlines it by striking it over a `_`. Both become attributes.
fn write_words(mut words: &[u8], colours: Colours, out: &mut Vec<u8>) {
    while let Some(backspace) = memchr::memchr(BACKSPACE, words) {
        let (below, below_len) = bstr::decode_last_utf8(&words[..backspace]);
        let (above, above_len) = bstr::decode_utf8(&words[backspace + 1..]);
        let attribute = match (below, above) {
            (Some(below), Some(above)) if below == above => Attributes::BOLD,
            (Some('_'), Some(_)) => Attributes::UNDERLINED,
            _ => {
                write_printable(&words[..=backspace], out);
                words = &words[backspace + 1..];
                continue;
            }
        };
        write_printable(&words[..backspace - below_len], out);
        let letter;
        (letter, words) = words[backspace + 1..].split_at(above_len);
        if colours == Colours::Kept {
            Style::PLAIN.attributes(attribute).start(out);
        }
        write_printable(letter, out);
        if colours == Colours::Kept {
            out.extend_from_slice(RESET);
        }
    }
    write_printable(words, out);
}

pub(super) fn write_printable(words: &[u8], out: &mut Vec<u8>) {
    if words.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\t')) {
        out.extend_from_slice(words);
    } else {
        out.extend_from_slice(printable_lines(words).as_bytes());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn relayed(text: &str, colours: Colours) -> String {
        let out = super::relayed(text.replace('␛', "\x1b").as_bytes(), colours);
        String::from_utf8(out).unwrap().replace('\x1b', "␛")
    }

    #[test]
    fn only_colours_act_on_the_terminal() {
        for (text, expected) in [
            ("␛[33ma␛[m\tb\r␛[m\nc", "␛[33ma␛[m\tb\r␛[m\nc"),
            ("␛[38:5:1mopen\nnext\n", "␛[38:5:1mopen␛[0m\nnext\n"),
            (
                "␛[2J␛]0;t\x07␛[>4;2m␛",
                "<ESC>[2J<ESC>]0;t<BEL><ESC>[>4;2m<ESC>",
            ),
            ("a\rb\u{9b}2J\x08", "a<CR>b<U+009B>2J<BS>"),
            ("␛[01;31m␛[Kx␛[m␛[K", "␛[01;31mx␛[m"),
            ("␛]8;;file:///a␛\\a␛]8;;\x07", "a"),
            ("é\x08é _\x08x a\x08b", "␛[1mé␛[0m ␛[4mx␛[0m a<BS>b"),
        ] {
            assert_eq!(relayed(text, Colours::Kept), expected);
        }
        assert_eq!(relayed("␛[1ma\x08a␛[m\n", Colours::Dropped), "a\n");
    }
}
