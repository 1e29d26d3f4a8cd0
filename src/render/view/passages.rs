//! Shows a diff by word, grapheme or byte as passages, in which old and new text are run together.
//!
//! A [`PassageScript`] holds the changed bytes. Changes that lie close together form a passage,
//! with whole lines around them. Passages are then either drawn for a person or written plainly for
//! a program.

use std::io::{self, Write};
use std::ops::Range;

use bstr::ByteSlice;

use super::canvas::Canvas;
use super::fold::{KeptEnds, foldable};
use super::page::{Frame, Page};
use super::paint::{BRACKETS, Painter};
use super::settings::View;
use super::theme::Styles;
use crate::compare::Options;
use crate::compare::indented::{HUGE_LINE, indentation_changes};
use crate::compare::marks::word_changes;
use crate::compare::reading::{Alignment, ChangeKind};
use crate::diff::{Diff, Run, runs};
use crate::model::{By, Edit, Op, Side, Sides};
use crate::render::display::place::HunkPlace;
use crate::render::display::{Model, Settings, ShownFile, is_all_crlf, move_at};
use crate::render::gnu::range_line;
use crate::report::Excerpt;
use crate::token::{self, lines};

type ByteEdit = Edit<Range<usize>>;

/// Holds two texts, and their changed bytes in order.
pub(crate) struct PassageScript<'a> {
    texts: Sides<&'a [u8]>,
    changes: Vec<ByteEdit>,
}

impl<'a> PassageScript<'a> {
    /// Takes the edits of `diff`. Words are matched again for reading, unless the settings say
    /// otherwise.
    pub(crate) fn of(diff: &Diff<'a>, settings: Settings) -> Self {
        let given = Self::given(diff);
        let is_for_reading = diff.by == By::Word && settings.alignment == Alignment::Reading;
        // Matching again starts from a plain diff by line, which would bring back what was ignored.
        if is_for_reading
            && given.holds_all_differences()
            && let Ok(lines) = Options::new().diff(diff.old, diff.new)
        {
            return Self::within_lines(&lines, settings);
        }
        given
    }

    /// Finds the words that change within the edits of a diff by line.
    pub(crate) fn within_lines(lines: &Diff<'a>, settings: Settings) -> Self {
        debug_assert_eq!(lines.by, By::Line);
        let texts = lines.texts();
        let file = ShownFile {
            names: Sides::default(),
            excerpts: &[Excerpt::of_file(lines)],
        };
        // The lines between two halves of a rewrite are matched again as words, so joining the
        // halves never shows too much.
        let context = usize::MAX;
        let model = Model::new(
            file,
            Settings {
                context,
                shows_layout_once: false,
                ..settings
            },
        );
        let mut changes = Vec::new();
        for (change, kind, moves) in model.changes() {
            let spans = change.spans();
            let changed = Sides::from_fn(|side| &texts[side][spans[side].bytes.clone()]);
            let has_moved = |side: Side, line: usize| {
                move_at(moves[side], spans[side].tokens.start + line + 1).is_some()
            };
            let inner = match kind {
                ChangeKind::Reindented => indentation_changes(changed)
                    .map(|(_, bytes)| bytes)
                    .collect(),
                _ => word_changes(changed, settings.marking.ignore, has_moved),
            };
            changes.extend(inner.into_iter().map(|bytes| {
                byte_edit(bytes.zip(spans).map(|(bytes, span)| {
                    span.bytes.start + bytes.start..span.bytes.start + bytes.end
                }))
            }));
        }
        // The lines are known to differ, so something must be shown.
        if changes.is_empty() {
            return Self::given(lines);
        }
        Self { texts, changes }
    }

    fn given(diff: &Diff<'a>) -> Self {
        let in_bytes = |edit: &Edit| byte_edit(edit.spans().map(|span| span.bytes.clone()));
        Self {
            texts: diff.texts(),
            changes: diff.edits().iter().map(in_bytes).collect(),
        }
    }

    /// Returns whether nothing was ignored or excused.
    fn holds_all_differences(&self) -> bool {
        runs(&self.changes, self.texts.map(|text| 0..text.len())).all(|run| match run {
            Run::Equal(bytes) => self.texts.old[bytes.old] == self.texts.new[bytes.new],
            Run::Changed(_) => true,
        })
    }
}

fn byte_edit(Sides { old, new }: Sides<Range<usize>>) -> ByteEdit {
    let op = Op::of(old.len(), new.len());
    Edit { op, old, new }
}

/// A passage holds edits whose lines lie close together, with whole lines around them.
struct Passage<'d> {
    texts: Sides<&'d [u8]>,
    edits: &'d [ByteEdit],
    bytes: Sides<Range<usize>>,
    lines_before: Sides<usize>,
}

/// A run is a part of both texts that is either unchanged or changed as a whole.
enum TextRun<'d> {
    /// The sides count as equal, and the new one is shown.
    Unchanged(Sides<&'d [u8]>),
    Changed(Sides<&'d [u8]>),
}

/// A fragment is a part of a passage's merged text. It is never empty.
struct Fragment<'d> {
    text: &'d [u8],
    /// Only this side has the text, if it is changed.
    only_in: Option<Side>,
}

impl<'d> TextRun<'d> {
    /// Returns the run's part of the merged text, in which the old text of a change comes before
    /// the new.
    fn fragments(&self) -> impl Iterator<Item = Fragment<'d>> + use<'d> {
        let parts = match *self {
            Self::Unchanged(texts) => [(&b""[..], None), (texts.new, None)],
            Self::Changed(texts) => Side::BOTH.map(|side| (texts[side], Some(side))),
        };
        let filled = parts.into_iter().filter(|(text, _)| !text.is_empty());
        filled.map(|(text, only_in)| Fragment { text, only_in })
    }
}

/// Returns the passages of `script`, each with `context` lines above and below its edits.
fn passages<'d>(script: &'d PassageScript, context: usize) -> impl Iterator<Item = Passage<'d>> {
    let texts = script.texts;
    let mut groups = script
        .changes
        .chunk_by(move |first, second| are_near(texts, first, second, context));
    let mut counted_bytes = Sides::both(0);
    let mut lines_before = Sides::both(0);
    std::iter::from_fn(move || {
        let edits = groups.next()?;
        let changed = spanning(edits);
        let newlines_after = newlines_after(texts, &changed, context);
        let bytes = texts.zip(changed.spans()).map(|(text, changed)| {
            let mut newlines_above = memchr::memrchr_iter(b'\n', &text[..changed.start]);
            let start = newlines_above.nth(context).map_or(0, |newline| newline + 1);
            let below = token::split(&text[changed.end..], By::Line).take(newlines_after);
            start..changed.end + below.map(<[u8]>::len).sum::<usize>()
        });
        // Lines are counted on from the last passage, so that the text is scanned only once.
        for side in Side::BOTH {
            let uncounted = &texts[side][counted_bytes[side]..bytes[side].start];
            lines_before[side] += lines::count_newlines(uncounted);
            counted_bytes[side] = bytes[side].start;
        }
        Some(Passage {
            texts,
            edits,
            bytes,
            lines_before,
        })
    })
}

/// Returns the change from the start of the first of `edits` to the end of the last. There must be
/// at least one.
fn spanning(edits: &[ByteEdit]) -> ByteEdit {
    let ends = edits[0].spans().zip(edits[edits.len() - 1].spans());
    byte_edit(ends.map(|(first, last)| first.start..last.end))
}

/// Returns how many newlines are shown after `edit`: those of the context, and the one that
/// finishes the edit's own line, unless the edit finishes it on both sides.
fn newlines_after(texts: Sides<&[u8]>, edit: &ByteEdit, context: usize) -> usize {
    let finishes_line = texts.zip(edit.spans()).all(|(text, span)| {
        let last = text[..span.end].last();
        last.is_none_or(|&last| last == b'\n')
    });
    if finishes_line {
        context
    } else {
        context.saturating_add(1)
    }
}

/// Returns whether the lines that are shown around two edits would touch, on either side.
fn are_near(texts: Sides<&[u8]>, first: &ByteEdit, second: &ByteEdit, context: usize) -> bool {
    let most_newlines = newlines_after(texts, first, context).saturating_add(context);
    Side::BOTH.into_iter().any(|side| {
        let between = first.spans()[side].end..second.spans()[side].start;
        let mut newlines = memchr::memchr_iter(b'\n', &texts[side][between]);
        newlines.nth(most_newlines).is_none()
    })
}

impl<'d> Passage<'d> {
    fn line_count(&self, side: Side) -> usize {
        lines::count(&self.texts[side][self.bytes[side].clone()])
    }

    fn runs(&self) -> Vec<TextRun<'d>> {
        let texts_of = |bytes: Sides<&Range<usize>>| {
            Sides::from_fn(|side| &self.texts[side][bytes[side].clone()])
        };
        let run = |run: Run<Range<usize>>| match run {
            Run::Equal(bytes) => TextRun::Unchanged(texts_of(bytes.as_ref())),
            Run::Changed(change) => TextRun::Changed(texts_of(change.spans())),
        };
        runs(&self.changes(), self.bytes.clone()).map(run).collect()
    }

    /// Returns the bytes of the edits, joined where they touch, and slid to take whole lines where
    /// they can.
    fn changes(&self) -> Vec<ByteEdit> {
        let touch = |first: &ByteEdit, second: &ByteEdit| {
            first.old.end == second.old.start && first.new.end == second.new.start
        };
        let mut changes = Vec::new();
        let mut unchanged_from = self.bytes.new.start;
        for edits in self.edits.chunk_by(touch) {
            let Edit { op, old, new } = spanning(edits);
            let bytes = Sides::new(old, new);
            let back = self.slide_to_line_start(unchanged_from, &bytes);
            let Sides { old, new } = bytes.map(|bytes| bytes.start - back..bytes.end - back);
            unchanged_from = new.end;
            changes.push(Edit { op, old, new });
        }
        changes
    }

    /// Returns how many bytes an insertion or a deletion can slide back to start a line, or 0 if it
    /// cannot. It may not pass byte `unchanged_from` of the new text.
    ///
    /// ```text
    /// - {+new item↵           {+- new item↵
    /// - +}old item     →      +}- old item
    /// ```
    fn slide_to_line_start(&self, unchanged_from: usize, change: &Sides<Range<usize>>) -> usize {
        let Sides { old, new } = Sides::from_fn(|side| &self.texts[side][change[side].clone()]);
        let ((b"", changed) | (changed, b"")) = (old, new) else {
            return 0;
        };
        let before = &self.texts.new[unchanged_from..change.new.start];
        let Some(newline) = memchr::memrchr(b'\n', before) else {
            return 0;
        };
        let line_start = &before[newline + 1..];
        // Under the options that ignore some text, what is unchanged need not be equal.
        let is_in_both = self.texts.old[..change.old.start].ends_with(line_start);
        if is_in_both && changed.ends_with(&before[newline..]) {
            line_start.len()
        } else {
            0
        }
    }
}

/// Writes passages for a person: numbered, wrapped, and with invisible characters named.
pub(super) fn write_drawn(
    view: &View,
    out: &mut dyn Write,
    script: &PassageScript,
    names: Sides<&[u8]>,
) -> io::Result<()> {
    let styles = view.styles();
    let mut page = Page::new(view, &styles, out);
    let line_counts = script.texts.map(lines::count);
    page.fit_numbers_to(line_counts.old.max(line_counts.new));
    let mut writer = PassageWriter {
        painter: Painter {
            styles: &styles,
            hides_cr: is_all_crlf(script.texts),
        },
        canvas: page.full_canvas(),
        numbers: Sides::both(0),
        line: OpenLine::default(),
    };
    for passage in passages(script, view.context) {
        let above_change = passage.bytes.new.start..passage.edits[0].new.start;
        let lines_above = script.texts.new[above_change].find_iter("\n").count();
        let place = HunkPlace {
            line: passage.lines_before.new + lines_above + 1,
            is_at_top: passage.lines_before == Sides::both(0),
            has_empty_side: script.texts.any(|text| text.is_empty()),
            heading: None,
        };
        page.start_hunk(names.new, &place)?;
        writer.numbers = passage.lines_before.map(|before| before + 1);
        for run in passage.runs() {
            writer.run(&mut page, &run)?;
        }
        if writer.line.numbers.any(Option::is_some) {
            writer.end_line(&mut page)?;
        }
    }
    page.flush()
}

/// Gathers one line of the merged text at a time.
struct PassageWriter<'s> {
    painter: Painter<'s>,
    canvas: Canvas<'s>,
    /// Each side has reached the line with this number.
    numbers: Sides<usize>,
    line: OpenLine,
}

/// Holds what is known of the line on the canvas.
#[derive(Default)]
struct OpenLine {
    /// The line has a number on each side that it has text of.
    numbers: Sides<Option<usize>>,
    is_changed: bool,
    bytes: usize,
}

/// Says what comes after some text of the merged line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FollowedBy {
    MoreText,
    Newline,
}

/// Returns whether a change only breaks a line, or joins two, with the blanks and the sign of a
/// comment that go with that.
fn is_rewrapping(texts: Sides<&[u8]>) -> bool {
    let is_spaces = |text: &[u8]| text.iter().all(|&byte| byte == b' ');
    let is_break = |text: &[u8]| {
        let rest = text.strip_prefix(b"\r").unwrap_or(text).strip_prefix(b"\n");
        rest.is_some_and(|rest| {
            !rest.contains(&b'\n') && rest.trim_ascii().iter().all(u8::is_ascii_punctuation)
        })
    };
    (is_spaces(texts.old) && is_break(texts.new)) || (is_break(texts.old) && is_spaces(texts.new))
}

impl PassageWriter<'_> {
    fn run(&mut self, page: &mut Page, run: &TextRun) -> io::Result<()> {
        let old_number = self.numbers.old;
        let (TextRun::Unchanged(texts) | TextRun::Changed(texts)) = *run;
        let is_within_line = self.line.bytes > 0;
        if matches!(run, TextRun::Changed(_)) && is_within_line && is_rewrapping(texts) {
            self.rewrapping(page, texts)?;
        } else {
            for Fragment { text, only_in } in run.fragments() {
                for text in token::split(text, By::Line) {
                    self.add(page, &Fragment { text, only_in })?;
                }
            }
        }
        // The rows follow the new text, which may break its lines elsewhere.
        self.numbers.old = old_number + lines::count_newlines(texts.old);
        Ok(())
    }

    /// Lays the text out as it is now, and marks only the line break and the signs.
    fn rewrapping(&mut self, page: &mut Page, texts: Sides<&[u8]>) -> io::Result<()> {
        if texts.old.contains(&b'\n') {
            let signs = ["↵".as_bytes(), texts.old.trim_ascii()].concat();
            self.draw_changed(&signs, Side::Old, FollowedBy::MoreText);
        }
        let (line_break, next) = (texts.new).split_at(lines::start_of(texts.new, texts.new.len()));
        let (blanks, signs) = next.split_at(next.len() - next.trim_ascii_start().len());
        let added = Some(Side::New);
        for (text, only_in) in [(line_break, added), (blanks, None), (signs, added)] {
            if !text.is_empty() {
                self.add(page, &Fragment { text, only_in })?;
            }
        }
        Ok(())
    }

    /// Adds `fragment`, which has either no newline or one at its end.
    fn add(&mut self, page: &mut Page, fragment: &Fragment) -> io::Result<()> {
        let (mut text, followed_by) = match fragment.text.strip_suffix(b"\n") {
            Some(body) => (body, FollowedBy::Newline),
            None => (fragment.text, FollowedBy::MoreText),
        };
        debug_assert!(!text.contains(&b'\n'));
        // A CR stays in sight only where it may be the change.
        if followed_by == FollowedBy::Newline
            && (fragment.only_in.is_none() || self.painter.hides_cr)
        {
            text = text.strip_suffix(b"\r").unwrap_or(text);
        }
        self.line.bytes += text.len();
        match fragment.only_in {
            Some(side) => self.draw_changed(text, side, followed_by),
            None => self.draw_unchanged(text, followed_by),
        }
        // The row takes the number of each side that the fragment belongs to.
        for side in Side::BOTH {
            if fragment.only_in != Some(side.other()) {
                self.line.numbers[side].get_or_insert(self.numbers[side]);
                if followed_by == FollowedBy::Newline {
                    self.numbers[side] += 1;
                }
            }
        }
        match followed_by {
            FollowedBy::Newline => self.end_line(page),
            FollowedBy::MoreText => Ok(()),
        }
    }

    fn draw_unchanged(&mut self, text: &[u8], followed_by: FollowedBy) {
        let keep = match followed_by {
            FollowedBy::Newline => KeptEnds::Start,
            FollowedBy::MoreText if self.line.is_changed => KeptEnds::BothEnds,
            FollowedBy::MoreText => KeptEnds::End,
        };
        let fold = if self.line.bytes > HUGE_LINE {
            foldable(text, keep).unwrap_or_default()
        } else {
            0..0
        };
        let line_styles = &self.painter.styles.same;
        let style = line_styles.text();
        let escape_style = line_styles.marked_text();
        self.canvas.text(&text[..fold.start], &style, &escape_style);
        self.painter.fold_label(&mut self.canvas, fold.len());
        self.canvas.text(&text[fold.end..], &style, &escape_style);
    }

    fn draw_changed(&mut self, text: &[u8], side: Side, followed_by: FollowedBy) {
        let style = self.painter.styles.changed[side].marked_text();
        self.painter.mark(&mut self.canvas, side, |canvas| {
            if text.trim_ascii().is_empty() {
                canvas.blanks(text, &style);
            } else {
                canvas.marked_text(text, &style);
            }
            if followed_by == FollowedBy::Newline {
                canvas.symbol("↵", &style);
            }
        });
        self.line.is_changed = true;
    }

    fn end_line(&mut self, page: &mut Page) -> io::Result<()> {
        let styles = self.painter.styles;
        let line = std::mem::take(&mut self.line);
        let frame = match (line.numbers.old, line.numbers.new) {
            (Some(_), None) => Frame::without_background(styles.changed.old.gutter(), "-"),
            (None, Some(_)) => Frame::without_background(styles.changed.new.gutter(), "+"),
            _ if line.is_changed => Frame::without_background(styles.heading, "~"),
            _ => Frame::without_background(styles.same.gutter(), " "),
        };
        self.canvas.end_row();
        page.full_rows(&self.canvas, &frame, line.numbers)?;
        self.canvas.clear();
        Ok(())
    }
}

/// Writes passages for a program to read: the text byte for byte, under the unified format's headers.
pub(super) fn write_plain(
    view: &View,
    out: &mut dyn Write,
    script: &PassageScript,
    names: Sides<&[u8]>,
) -> io::Result<()> {
    let delimiters = Sides::from_fn(|side| Delimiters::of_colour(&view.styles(), side));
    let mut out = io::BufWriter::new(out);
    out.write_all(&[b"--- ", names.old, b"\n+++ ", names.new, b"\n"].concat())?;
    for passage in passages(script, view.context) {
        let lines = Sides::from_fn(|side| lines_of(&passage, side));
        out.write_all(&range_line(lines.as_ref()))?;
        writeln!(out)?;
        let mut ends_line = true;
        for Fragment { text, only_in } in passage.runs().iter().flat_map(TextRun::fragments) {
            ends_line = only_in.is_none() && text.ends_with(b"\n");
            let Some(side) = only_in else {
                out.write_all(text)?;
                continue;
            };
            let (open, close) = match &delimiters[side] {
                // Colour alone would not show a blank or a line break.
                Some(colour) if !text.trim_ascii().is_empty() => (&*colour.start, &*colour.end),
                _ => (
                    BRACKETS[side].open.as_bytes(),
                    BRACKETS[side].close.as_bytes(),
                ),
            };
            for part in [open, text, close] {
                out.write_all(part)?;
            }
        }
        if !ends_line {
            writeln!(out)?;
        }
    }
    out.flush()
}

/// Holds the escape sequences around the changed text of one side.
struct Delimiters {
    start: Vec<u8>,
    end: Vec<u8>,
}

impl Delimiters {
    /// Returns the delimiters for `side`, or `None` if it has no colour.
    fn of_colour(styles: &Styles, side: Side) -> Option<Self> {
        let style = styles.changed[side].text();
        let mut start = Vec::new();
        let mut end = Vec::new();
        style.start(&mut start);
        style.end(&mut end);
        (!style.is_plain()).then_some(Self { start, end })
    }
}

fn lines_of(passage: &Passage, side: Side) -> Range<usize> {
    let before = passage.lines_before[side];
    before..before + passage.line_count(side)
}
