//! What stands around the tables. The page is streamed, so the list of files comes last and is styled to the top.

use std::io::{self, Write};

use super::listing::{self, Listed};
use super::syntax;
use crate::render::markup::escaped;
use crate::render::{Theme, View};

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
    writeln!(
        out,
        "<title>bitdiff</title>\n<style>\n{style}</style>\n<body>"
    )
}

fn style_sheet(view: &View) -> io::Result<String> {
    let mut sheet = Vec::from(include_str!("page.css"));
    let theme = view.theme_of_page();
    if theme == Theme::ColourBlind {
        sheet.extend(include_bytes!("colour-blind.css"));
    }
    if let Some(size) = view.tab_size_of_page() {
        writeln!(sheet, "td, th {{ tab-size: {size} }}")?;
    }
    if let Some(syntax) = view.syntax_of_page() {
        syntax::write_rules(syntax.theme, &mut sheet)?;
    }
    let sheet = String::from_utf8_lossy(&sheet);
    // The rules for a dark page hold always or never, if the choice is not left to the browser.
    let (scheme, condition) = match theme {
        Theme::Dark => ("dark", "all"),
        Theme::Light => ("light", "not all"),
        Theme::Default | Theme::ColourBlind => return Ok(sheet.into()),
    };
    let sheet = sheet.replace("(prefers-color-scheme: dark)", condition);
    Ok(format!("{sheet}:root {{ color-scheme: {scheme} }}\n"))
}

/// Starts the part of the page that entry `index` of the list links to.
pub(crate) fn heading(
    index: usize,
    file: &Listed,
    out: &mut (impl Write + ?Sized),
) -> io::Result<()> {
    writeln!(out, r#"<h2 id="f{index}">{}</h2>"#, escaped(&file.title))
}

pub(crate) fn paragraph(text: &[u8], out: &mut (impl Write + ?Sized)) -> io::Result<()> {
    writeln!(out, "<p>{}</p>", escaped(text))
}

pub(crate) fn close_page(files: &[Listed], out: &mut (impl Write + ?Sized)) -> io::Result<()> {
    write!(out, "<nav>")?;
    if files.is_empty() {
        write!(out, "No differences.")?;
    } else {
        listing::write(files, out)?;
    }
    writeln!(out, "</nav>\n</body>\n</html>")
}
