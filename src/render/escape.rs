//! Makes text safe and honest on a screen: what would control a terminal, or could not be seen, gets a name.

use crate::{By, token};
use std::borrow::Cow;
use unicode_width::UnicodeWidthStr;

/// Holds a piece of text as it is to be shown.
pub(crate) enum Glyph<'a> {
    /// This is printable ASCII, which takes one column a byte.
    Ascii(&'a str),
    /// This is one grapheme.
    Cluster(&'a str),
    Tab,
    /// This names in ASCII something that is not shown itself: `<ESC>`, `<U+200B>`, `<0xFF>`.
    Escape(Cow<'static, str>),
}

/// Calls `show` with the glyphs of `text` in order. If `strict`, odd spaces and loose joiners are named too.
pub(crate) fn glyphs<'a>(mut text: &'a [u8], strict: bool, mut show: impl FnMut(Glyph<'a>)) {
    while !text.is_empty() {
        let mut plain = text
            .iter()
            .position(|byte| !matches!(byte, b' '..=b'~'))
            .unwrap_or(text.len());
        // What follows may combine with the last letter.
        plain -= usize::from(plain > 0 && text.get(plain).is_some_and(|byte| !byte.is_ascii()));
        let first;
        (first, text) = text.split_at(if plain > 0 {
            plain
        } else {
            token::first_len(text, By::Grapheme)
        });
        match str::from_utf8(first) {
            Ok(ascii) if plain > 0 => show(Glyph::Ascii(ascii)),
            Ok("\t") => show(Glyph::Tab),
            Ok(cluster) => show_cluster(cluster, strict, &mut show),
            Err(_) => first
                .iter()
                .for_each(|byte| show(Glyph::Escape(format!("<0x{byte:02X}>").into()))),
        }
    }
}

/// Returns a name or a message on one line, with nothing in it that a terminal would act on.
pub(crate) fn printable(text: &[u8]) -> String {
    on_one_line(text, false)
}

/// Works as [`printable`], for text in which an odd space may be the change.
#[cfg(feature = "structure")]
pub(crate) fn printable_strictly(text: &[u8]) -> String {
    on_one_line(text, true)
}

fn on_one_line(text: &[u8], strict: bool) -> String {
    let mut shown = String::with_capacity(text.len());
    glyphs(text, strict, |glyph| match glyph {
        Glyph::Ascii(text) | Glyph::Cluster(text) => shown.push_str(text),
        Glyph::Tab => shown.push_str("<TAB>"),
        Glyph::Escape(name) => shown.push_str(&name),
    });
    shown
}

/// Works as [`printable`], but tabs and newlines stay.
pub(crate) fn printable_lines(text: &[u8]) -> String {
    let is_kept = |byte: &u8| matches!(byte, b'\n' | b'\t');
    let mut shown = String::with_capacity(text.len());
    for piece in text.split_inclusive(is_kept) {
        let kept = piece.last().copied().filter(is_kept);
        shown += &printable(&piece[..piece.len() - usize::from(kept.is_some())]);
        shown.extend(kept.map(char::from));
    }
    shown
}

fn show_cluster<'a>(cluster: &'a str, strict: bool, show: &mut impl FnMut(Glyph<'a>)) {
    // Joiners and selectors shape emoji and some scripts, but do nothing to a Latin letter. U+20E3
    // makes an emoji of a digit, by drawing a key around it.
    let is_shaped = !cluster.as_bytes()[0].is_ascii() || cluster.ends_with('\u{20E3}');
    let is_hidden = |at: usize, character: char| match character {
        // These are the zero-width non-joiner and joiner.
        '\u{200C}' | '\u{200D}' => {
            at == 0 || !is_shaped || (strict && at + character.len_utf8() == cluster.len())
        }
        // These are the variation selectors.
        '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}' => at == 0 || !is_shaped,
        // These tags spell the region of a flag, and could hide text anywhere else.
        '\u{E0000}'..='\u{E007F}' => !cluster.starts_with('🏴'),
        _ => is_invisible(character) || (strict && character != ' ' && character.is_whitespace()),
    };
    let mut start = 0;
    for (at, character) in cluster
        .char_indices()
        .filter(|&(at, character)| is_hidden(at, character))
    {
        show_visible(&cluster[start..at], show);
        show(Glyph::Escape(name(character)));
        start = at + character.len_utf8();
    }
    show_visible(&cluster[start..], show);
}

fn show_visible<'a>(text: &'a str, show: &mut impl FnMut(Glyph<'a>)) {
    if text.width() > 0 {
        show(Glyph::Cluster(text));
    } else {
        text.chars()
            .for_each(|character| show(Glyph::Escape(name(character))));
    }
}

fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character,
            '\u{AD}' | '\u{34F}' | '\u{180E}' | '\u{200B}' | '\u{FEFF}' | '\u{FFF9}'..='\u{FFFB}'
            | '\u{115F}' | '\u{1160}' | '\u{3164}' | '\u{FFA0}' // Hangul fillers
            | '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{206F}' // direction
        )
}

fn name(character: char) -> Cow<'static, str> {
    Cow::Borrowed(match character {
        '\0' => "<NUL>",
        '\x07' => "<BEL>",
        '\x08' => "<BS>",
        '\n' => "<LF>",
        '\x0C' => "<FF>",
        '\r' => "<CR>",
        '\x1B' => "<ESC>",
        '\x7F' => "<DEL>",
        '\u{A0}' => "<NBSP>",
        '\u{FEFF}' => "<BOM>",
        _ => return format!("<U+{:04X}>", u32::from(character)).into(),
    })
}

/// Keeps users' text text in HTML and XML. Markup characters become entities. Controls, which XML
/// cannot hold at all, and invalid bytes become visible.
#[cfg(feature = "cli")]
pub(super) fn for_markup(text: &[u8]) -> String {
    let mut out = String::with_capacity(text.len());
    for character in printable_lines(text).chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\u{fffe}' | '\u{ffff}' => out.extend(character.escape_unicode()),
            _ => out.push(character),
        }
    }
    out
}
