//! Keeps users' text text in HTML and XML.

use crate::render::printable;

/// Markup characters become entities; controls, which XML cannot hold at all, and invalid bytes become visible.
pub(super) fn escaped(text: &[u8]) -> String {
    let is_kept = |byte: &u8| matches!(byte, b'\n' | b'\t');
    let mut out = String::with_capacity(text.len());
    for piece in text.split_inclusive(is_kept) {
        let (body, kept) = piece.split_at(piece.len() - usize::from(piece.last().is_some_and(is_kept)));
        for character in printable(body).chars().chain(kept.iter().map(|&byte| char::from(byte))) {
            match character {
                '&' => out.push_str("&amp;"),
                '<' => out.push_str("&lt;"),
                '>' => out.push_str("&gt;"),
                '"' => out.push_str("&quot;"),
                '\u{fffe}' | '\u{ffff}' => out.extend(character.escape_unicode()),
                _ => out.push(character),
            }
        }
    }
    out
}
