//! Writes the head of the page, and the text that is in no table of changes.

use std::io::{self, Write};

use bstr::ByteSlice;

use super::syntax;
use crate::render::escape::for_markup;
use crate::render::{Theme, View};

/// Writes all of the head but its title, which may depend on what is shown first.
pub(crate) fn open_page(view: &View, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
    writeln!(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">"
    )?;
    writeln!(
        out,
        r#"<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">"#
    )?;
    writeln!(
        out,
        r#"<meta name="viewport" content="width=device-width">"#
    )?;
    let style = style_sheet(view)?;
    writeln!(out, "<style>\n{style}</style>")
}

fn style_sheet(view: &View) -> io::Result<String> {
    let mut css = Vec::from(include_str!("page.css"));
    let theme = view.theme_of_page();
    if theme == Theme::ColourBlind {
        css.extend(include_bytes!("colour-blind.css"));
    }
    if let Some(size) = view.tab_size_of_page() {
        writeln!(css, "td, th {{ tab-size: {size} }}")?;
    }
    if let Some(syntax) = view.syntax_of_page() {
        syntax::write_rules(syntax.theme, &mut css)?;
    }
    let css = String::from_utf8_lossy(&css);
    // The rules for a dark page hold always or never, if the choice is not left to the browser.
    let (scheme, condition) = match theme {
        Theme::Dark => ("dark", "all"),
        Theme::Light => ("light", "not all"),
        Theme::Default | Theme::ColourBlind => return Ok(css.into()),
    };
    let css = css.replace("(prefers-color-scheme: dark)", condition);
    Ok(format!("{css}:root {{ color-scheme: {scheme} }}\n"))
}

pub(crate) fn paragraph(text: &[u8], out: &mut (impl Write + ?Sized)) -> io::Result<()> {
    writeln!(out, "<p>{}</p>", for_markup(text))
}

/// Writes the `text` around the files of a patch.
pub(super) fn preformatted(text: &[u8], out: &mut impl Write) -> io::Result<()> {
    let text = text.trim_ascii_end().replace("\r\n", "\n");
    writeln!(out, "<pre>\n{}</pre>", for_markup(&text))
}
