//! Writes what holds the tables together: the title, a section that folds for each file, the messages
//! of commits, and the list of them all.
//!
//! The page is streamed. So a section is closed only when the next thing starts, and the list comes
//! last and is styled to the top.

use std::io::{self, Write};

use bstr::ByteSlice;

use super::page::preformatted;
use crate::model::{Side, Sides};
use crate::patch::read::CommitStarts;
use crate::render::escape::for_markup;
use crate::render::header::Header;
use crate::render::stat::{Change, counted};
use crate::render::status::Status;
use crate::report::{Body, FileReport, Verdict, title};

/// A longer list would hide the changes, so it starts folded.
const LONGEST_OPEN_LIST: usize = 40;
const COUNT_CLASSES: Sides<&str> = Sides::new("minus", "plus");
const LEGEND: &str = concat!(
    r#"<p class="legend"><span class="old">removed</span> <span class="new">added</span> "#,
    r#"<span class="new edited">an <mark>edit</mark> in a line</span> "#,
    r#"<span class="moved away">went elsewhere</span> <span class="moved here">came from elsewhere</span> "#,
    r#"<span class="deeper">indented more</span> <span class="shallower">indented less</span> "#,
    r#"<span class="level">other blanks</span> <span class="repunctuated">other <mark>signs</mark></span></p>"#,
);

/// Describes the part of the page for one file, or for a renamed folder.
pub(crate) struct Section {
    header: Header,
    /// The list has this title, and a status of one word.
    title: Vec<u8>,
    status: &'static str,
    /// This counts the lines that are removed and added, if lines were compared.
    lines: Option<Sides<usize>>,
}

impl Section {
    pub(crate) fn of(report: &FileReport) -> Self {
        Self {
            header: Header::of(report).unwrap_or_else(|| Header::of_names(report.names())),
            title: report.title(),
            status: status(report),
            lines: match Change::of(report) {
                Some(Change::Tokens(lines)) if !report.is_entry_only() => Some(lines),
                _ => None,
            },
        }
    }

    pub(crate) fn of_folder(report: &FileReport) -> Option<Self> {
        let header = Header::of_folder(report)?;
        let names = header.names.as_ref().map(Option::as_deref);
        Some(Self {
            title: title(names.map(|name| name.unwrap_or_default().as_bytes())),
            header,
            status: "renamed",
            lines: None,
        })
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

/// Remembers what has been written of a page.
#[derive(Default)]
pub(crate) struct Outline {
    /// Without a title, the page takes that of its first commit or file.
    title: Option<Vec<u8>>,
    is_in_body: bool,
    is_in_section: bool,
    commit_starts: CommitStarts,
    sections: Vec<Section>,
    /// Each commit has a subject, and this many sections above it.
    commits: Vec<(Vec<u8>, usize)>,
}

impl Outline {
    pub(crate) fn new(title: Option<Vec<u8>>) -> Self {
        Self {
            title,
            ..Self::default()
        }
    }

    /// Ends the head of the page if it is still open, or else the last section.
    fn start_part(&mut self, title: &[u8], out: &mut impl Write) -> io::Result<()> {
        if !std::mem::replace(&mut self.is_in_body, true) {
            let title = self.title.as_deref().unwrap_or(title);
            writeln!(out, "<title>{}</title>\n<body>", for_markup(title))?;
        }
        if std::mem::take(&mut self.is_in_section) {
            writeln!(out, "</details>")?;
        }
        Ok(())
    }

    pub(crate) fn start_section(
        &mut self,
        section: Section,
        out: &mut impl Write,
    ) -> io::Result<()> {
        self.start_part(&section.title, out)?;
        let index = self.sections.len();
        let header = header(&section.header);
        writeln!(
            out,
            r#"<details open id="f{index}"><summary><h2>{header}</h2></summary>"#
        )?;
        self.is_in_section = true;
        self.sections.push(section);
        Ok(())
    }

    /// Lists `section` in place of the last, whose place on the page it takes over.
    pub(crate) fn continue_section(&mut self, section: Section) {
        self.sections.pop();
        self.sections.push(section);
    }

    /// Writes the `text` between the files of a patch, with a rule above each commit.
    pub(crate) fn text(&mut self, text: &[u8], out: &mut impl Write) -> io::Result<()> {
        let mut starts = Vec::new();
        let mut at = 0;
        for line in text.lines_with_terminator() {
            starts.extend(self.commit_starts.find(line).map(|_| at));
            at += line.len();
        }
        starts.push(text.len());
        let before_commits = &text[..starts[0]];
        if let Some(first_line) = before_commits.trim_ascii().lines().next() {
            self.start_part(first_line, out)?;
            preformatted(before_commits, out)?;
        }
        for bounds in starts.windows(2) {
            let message = &text[bounds[0]..bounds[1]];
            let subject = subject(message);
            self.start_part(subject, out)?;
            writeln!(out, r#"<hr id="c{}">"#, self.commits.len())?;
            preformatted(message, out)?;
            self.commits.push((subject.to_vec(), self.sections.len()));
        }
        Ok(())
    }

    pub(crate) fn close_page(&mut self, out: &mut impl Write) -> io::Result<()> {
        self.start_part(b"No differences", out)?;
        write!(out, "<nav>")?;
        if self.sections.is_empty() {
            write!(out, "No differences.")?;
        } else {
            self.write_list(out)?;
        }
        writeln!(out, "</nav>\n</body>\n</html>")
    }

    fn write_list(&self, out: &mut impl Write) -> io::Result<()> {
        let lines = self.sections.iter().filter_map(|section| section.lines);
        let totals = Sides::from_fn(|side| lines.clone().map(|lines| lines[side]).sum());
        let is_short = self.sections.len() + self.commits.len() <= LONGEST_OPEN_LIST;
        writeln!(
            out,
            "<details{}><summary>{}: {}</summary>\n<ol>",
            if is_short { " open" } else { "" },
            counted(self.sections.len(), "file"),
            counts(totals)
        )?;
        let mut commits = self.commits.iter().enumerate().peekable();
        for index in 0..=self.sections.len() {
            while let Some((number, (subject, _))) = commits.next_if(|(_, it)| it.1 == index) {
                let subject = for_markup(subject);
                writeln!(
                    out,
                    r##"<li class="commit"><a href="#c{number}">{subject}</a></li>"##
                )?;
            }
            if let Some(section) = self.sections.get(index) {
                writeln!(
                    out,
                    r##"<li><span class="status">{}</span> <span class="counts">{}</span> <a href="#f{index}">{}</a></li>"##,
                    section.status,
                    section.lines.map(counts).unwrap_or_default(),
                    for_markup(&section.title)
                )?;
            }
        }
        writeln!(out, "</ol></details>\n{LEGEND}")
    }
}

fn header(header: &Header) -> String {
    let names: Vec<&str> = header
        .names
        .as_ref()
        .into_iter()
        .flatten()
        .map(String::as_str)
        .collect();
    let mut words = names.join(" → ");
    if !header.status.is_empty() {
        words = format!("{}: {words}", header.status);
    }
    let count = |(side, count): (Side, String)| {
        format!(r#"<span class="{}">{count}</span> "#, COUNT_CLASSES[side])
    };
    format!(
        r#"{} <span class="counts">{}{}</span>"#,
        for_markup(words.as_bytes()),
        header.signed_counts().map(count).collect::<String>(),
        for_markup(header.remark.as_bytes())
    )
}

fn counts(Sides { old, new }: Sides<usize>) -> String {
    format!(r#"<span class="plus">+{new}</span> <span class="minus">-{old}</span>"#)
}

/// Returns the line that sums up a commit. A mail and Mercurial name it, and git's log has it after
/// the first blank line. In a log with one line for each commit, it is that line.
fn subject(message: &[u8]) -> &[u8] {
    let without_graph = |line| <[u8]>::trim_start_with(line, |sign| " |\\/".contains(sign));
    let mut lines = message.lines().map(without_graph);
    let first = lines.next().unwrap_or_default();
    let named = lines
        .clone()
        .take_while(|line| !line.is_empty())
        .find_map(|line| {
            let rest = line.strip_prefix(b"Subject:");
            rest.or(line.strip_prefix(b"summary:"))
        });
    let after_blank = || {
        lines
            .skip_while(|line| !line.is_empty())
            .find(|line| !line.is_empty())
    };
    named.or_else(after_blank).unwrap_or(first).trim_ascii()
}
