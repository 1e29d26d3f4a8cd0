//! Writes what stands around the tables. The page is streamed, so the list of files comes last and
//! is styled to the top.

use std::io::{self, Write};

use bstr::ByteSlice;

use super::syntax;
use crate::model::Sides;
use crate::render::escape::for_markup;
use crate::render::status::Status;
use crate::render::{Theme, View};
use crate::report::{Body, FileReport, Verdict};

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

/// Starts the part of the page that entry `index` of the list links to.
pub(crate) fn heading(
    index: usize,
    file: &Listed,
    out: &mut (impl Write + ?Sized),
) -> io::Result<()> {
    writeln!(out, r#"<h2 id="f{index}">{}</h2>"#, for_markup(&file.title))
}

pub(crate) fn paragraph(text: &[u8], out: &mut (impl Write + ?Sized)) -> io::Result<()> {
    writeln!(out, "<p>{}</p>", for_markup(text))
}

pub(crate) fn close_page(files: &[Listed], out: &mut (impl Write + ?Sized)) -> io::Result<()> {
    write!(out, "<nav>")?;
    if files.is_empty() {
        write!(out, "No differences.")?;
    } else {
        write_list(files, out)?;
    }
    writeln!(out, "</nav>\n</body>\n</html>")
}

const LEGEND: &str = concat!(
    r#"<p class="legend"><span class="old">removed</span> <span class="new">added</span> "#,
    r#"<span class="new">an <mark>edit</mark> in a line</span> "#,
    r#"<span class="moved away">went elsewhere</span> <span class="moved here">came from elsewhere</span> "#,
    r#"<span class="deeper">indented more</span> <span class="shallower">indented less</span></p>"#,
);

/// Describes one file in the list at the top of the page.
pub(crate) struct Listed {
    pub(crate) title: Vec<u8>,
    /// The status is one word, such as "renamed".
    pub(crate) status: &'static str,
    /// This counts the lines that are removed and added, if lines were compared.
    pub(crate) lines: Option<Sides<usize>>,
}

impl Listed {
    pub(crate) fn of(report: &FileReport) -> Self {
        let lines = match &report.body {
            Body::Text(text) => Some(text.tokens),
            Body::Patch(file) => file.changed_lines(),
            Body::Structure(differences) => Some(differences.counts()),
            _ => None,
        };
        Self {
            title: report.title(),
            status: status(report),
            lines,
        }
    }
}

fn status(report: &FileReport) -> &'static str {
    match Status::of(report) {
        None if report.verdict == Verdict::Same => "same",
        None => "failed",
        Some(status @ (Status::Added | Status::Deleted | Status::From(_))) => status.word(),
        Some(_) => match report.body {
            Body::Binary(_) | Body::Bytes(_) => "binary",
            Body::Patch(file) if file.changed_lines().is_none() => "binary",
            _ => "changed",
        },
    }
}

fn write_list(files: &[Listed], out: &mut (impl Write + ?Sized)) -> io::Result<()> {
    let counted = files.iter().filter_map(|file| file.lines);
    let totals = Sides::from_fn(|side| counted.clone().map(|lines| lines[side]).sum());
    let noun = if files.len() == 1 { "file" } else { "files" };
    writeln!(
        out,
        "<p>{} {noun}: {}</p>\n<ol>",
        files.len(),
        counts(totals)
    )?;
    for (index, file) in files.iter().enumerate() {
        writeln!(
            out,
            r##"<li><span class="status">{}</span> <span class="counts">{}</span> <a href="#f{index}">{}</a></li>"##,
            file.status,
            file.lines.map(counts).unwrap_or_default(),
            for_markup(&file.title)
        )?;
    }
    writeln!(out, "</ol>\n{LEGEND}")
}

fn counts(Sides { old, new }: Sides<usize>) -> String {
    format!(r#"<span class="plus">+{new}</span> <span class="minus">-{old}</span>"#)
}

/// Writes the `text` around the files of a patch, unless it is only blank lines.
pub(crate) fn preformatted(text: &[u8], out: &mut (impl Write + ?Sized)) -> io::Result<()> {
    if text.trim_ascii().is_empty() {
        return Ok(());
    }
    writeln!(
        out,
        "<pre>\n{}</pre>",
        for_markup(&text.replace("\r\n", "\n"))
    )
}
