//! Draws the rules by which a reader finds the way, one kind for each level.
//!
//! ```text
//! commit 5d1c07a ════════════════════════════
//! ━━ renamed: a.rs → b.rs ━━ +3 -1 ━━━━━━━━━━    header
//! ── b.rs:90 ── fn area() { ─────────────────    the place and the heading of a hunk
//! ```
//!
//! The pager's preset search looks for the first two, in `cli/pager/unix.rs`.

use std::io::{self, Write};

use bstr::ByteSlice;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::page::Page;
use super::settings::View;
use crate::model::{Side, Sides};
use crate::render::display::place::HunkPlace;
use crate::render::escape::printable;
use crate::render::header::{Header, joint_name};
use crate::render::link::Link;
use crate::render::style::Style;

/// A rule has this many columns when lines do not wrap.
const RULE_WITHOUT_WIDTH: usize = 80;
/// A heading is left out if fewer columns than this remain for it.
const NARROWEST_HEADING: usize = 4;
const ELLIPSIS: &str = "…";
const ARROW: &str = " → ";

impl View {
    pub(crate) fn write_header(&self, out: &mut dyn Write, header: &Header) -> io::Result<()> {
        let styles = self.styles();
        let mut rule = Rule::new("━", styles.header);
        rule.start_part();
        if !header.status.is_empty() {
            rule.put(&format!("{}: ", header.status));
        }
        let counts: Vec<_> = header.signed_counts().collect();
        let facts = counts.iter().map(|(_, count)| count);
        let facts = facts.chain([&header.remark]);
        let facts_width: usize = facts.map(|fact| fact.width() + " ".len()).sum();
        let taken = rule.columns + " ━━ ".width() + facts_width;
        self.put_names(header, self.rule_width().saturating_sub(taken), &mut rule);
        rule.put(" ");

        if !counts.is_empty() || !header.remark.is_empty() {
            rule.start_part();
        }
        for (side, count) in counts {
            rule.put_in(styles.counts[side], &format!("{count} "));
        }
        if !header.remark.is_empty() {
            rule.put_in(Style::PLAIN, &format!("{} ", header.remark));
        }
        out.write_all(&rule.finish(self.rule_width()))?;
        out.write_all(b"\n")
    }

    /// Two names that need more than `room` columns say what they share only once.
    fn put_names(&self, header: &Header, room: usize, rule: &mut Rule) {
        let link = |side: Side| self.links[side].as_ref();
        match header.names.as_ref().map(Option::as_deref) {
            Sides {
                old: Some(old),
                new: Some(new),
            } => {
                if old.width() + ARROW.width() + new.width() > room {
                    let joint = joint_name(Sides::new(old, new), ARROW);
                    return rule.put_link(&joint, link(Side::New), 1);
                }
                rule.put_link(old, link(Side::Old), 1);
                rule.put(ARROW);
                rule.put_link(new, link(Side::New), 1);
            }
            names => {
                for side in Side::BOTH {
                    if let Some(name) = names[side] {
                        rule.put_link(name, link(side), 1);
                    }
                }
            }
        }
    }

    /// Returns the rule that fills the row on which a commit starts, after `taken` columns of text.
    #[cfg(feature = "cli")]
    pub(crate) fn commit_rule(&self, taken: usize) -> Vec<u8> {
        let mut rule = Rule::new("═", self.styles().commit);
        rule.put(" ══");
        rule.finish(self.rule_width().saturating_sub(taken))
    }

    /// Writes the `total` that ends a tree.
    #[cfg(feature = "cli")]
    pub(crate) fn write_total(&self, out: &mut dyn Write, total: &str) -> io::Result<()> {
        writeln!(out, "{}", self.styles().header.paint(total))
    }

    fn rule_width(&self) -> usize {
        self.width.unwrap_or(RULE_WITHOUT_WIDTH)
    }
}

impl Page<'_> {
    /// Separates a hunk from what is above it, and says where it lies in the file of this `name`.
    /// For a file that is new or gone, the header has done that.
    pub(super) fn start_hunk(&mut self, name: &[u8], place: &HunkPlace) -> io::Result<()> {
        if place.is_at_top && place.has_empty_side {
            return Ok(());
        }
        let width = self.view.rule_width();
        let around_part = "──  ".width();
        let heading = place.heading.map(printable);
        let heading_width = heading.as_ref().map_or(0, |it| it.width() + around_part);

        // A label may have a time or a revision after the path.
        let path = name.split_str("\t").next().unwrap_or_default();
        let file_and_line = format!("{}:{}", printable(path), place.line);
        let room = width.saturating_sub(around_part);
        let file_and_line = without_folders(&file_and_line, room.saturating_sub(heading_width));

        let mut rule = Rule::new("─", self.styles.heading);
        rule.start_part();
        let link = self.view.links.new.as_ref();
        rule.put_link(&without_start(&file_and_line, room), link, place.line);
        rule.put(" ");
        let room = width.saturating_sub(rule.columns + around_part);
        if let Some(heading) = heading.filter(|_| room >= NARROWEST_HEADING) {
            rule.start_part();
            rule.put(&without_end(&heading, room));
            rule.put(" ");
        }
        self.put_drawn(&rule.finish(width));
        self.end_row()
    }
}

/// Gathers a row of dashes with some parts of text in it. All text must be printable.
struct Rule<'s> {
    dash: &'static str,
    style: Style<'s>,
    bytes: Vec<u8>,
    columns: usize,
}

impl<'s> Rule<'s> {
    fn new(dash: &'static str, style: Style<'s>) -> Self {
        let mut bytes = Vec::new();
        style.start(&mut bytes);
        Self {
            dash,
            style,
            bytes,
            columns: 0,
        }
    }

    fn start_part(&mut self) {
        self.put(&format!("{0}{0} ", self.dash));
    }

    fn put(&mut self, text: &str) {
        self.put_link(text, None, 0);
    }

    fn put_link(&mut self, text: &str, link: Option<&Link>, line: usize) {
        match link {
            Some(link) => link.write(line, text, &mut self.bytes),
            None => self.bytes.extend_from_slice(text.as_bytes()),
        }
        self.columns += text.width();
    }

    fn put_in(&mut self, style: Style, text: &str) {
        self.style.end(&mut self.bytes);
        style.start(&mut self.bytes);
        self.put(text);
        style.end(&mut self.bytes);
        self.style.start(&mut self.bytes);
    }

    /// Fills the row up to `width` columns, and returns it without a newline.
    fn finish(mut self, width: usize) -> Vec<u8> {
        self.put(&self.dash.repeat(width.saturating_sub(self.columns)));
        self.style.end(&mut self.bytes);
        self.bytes
    }
}

/// Drops folders from the start of `path` until it fits in `room` columns, or has none left.
fn without_folders(path: &str, room: usize) -> String {
    let mut shown = path.to_owned();
    for (slash, _) in path.match_indices('/') {
        if shown.width() > room && slash > ELLIPSIS.width() {
            shown = format!("{ELLIPSIS}{}", &path[slash..]);
        }
    }
    shown
}

fn without_start(text: &str, room: usize) -> String {
    match fitting_bytes(text, text.graphemes(true).rev(), room) {
        Some(length) => format!("{ELLIPSIS}{}", &text[text.len() - length..]),
        None => text.into(),
    }
}

fn without_end(text: &str, room: usize) -> String {
    match fitting_bytes(text, text.graphemes(true), room) {
        Some(length) => format!("{}{ELLIPSIS}", &text[..length]),
        None => text.into(),
    }
}

/// Returns how many bytes of the `graphemes` of `text` fit in `room` columns beside an ellipsis, or
/// `None` if all of it fits.
fn fitting_bytes<'t>(
    text: &str,
    graphemes: impl Iterator<Item = &'t str>,
    room: usize,
) -> Option<usize> {
    let mut columns = ELLIPSIS.width();
    let fitting = graphemes.take_while(|grapheme| {
        columns += grapheme.width();
        columns <= room
    });
    (text.width() > room).then(|| fitting.map(str::len).sum())
}
