//! Hints about how two files were saved: their compression, encoding, line ends and normalization.
//!
//! A hint comes from the texts and not from their edits, so every format gets the same one. Its
//! causes are sought in a window that starts at the first difference. It claims that they are the
//! only difference just when the texts, with those causes taken away, have been found equal.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::cli::config::Comparison;
use crate::cli::input::archive::Format;
use crate::cli::input::encoding::{Decoding, UTF_8_MARK};
use crate::cli::input::{Charset, Compression, guess};
use crate::cli::judge::contents::{Contents, Finding};
use crate::model::{By, Side, Sides, common_prefix};
use crate::patch::binary::is_binary;
use crate::token::{self, lines};

/// How far from the first difference causes are sought.
const WINDOW: usize = 64 << 10;

/// The ways in which two files were saved differently.
#[derive(Clone, Copy, Default, PartialEq)]
struct Causes {
    /// What each side has to be read as.
    charsets: Option<Sides<Charset>>,
    /// Whether the charsets have to be named, since no byte-order mark tells them.
    needs_labels: bool,
    mark: bool,
    line_ends: bool,
    normalization: bool,
}

/// Names the options that take away what differs in how the `contents` were saved. They must differ.
pub(crate) fn about_saving(
    contents: Contents,
    finding: Finding,
    comparison: &Comparison,
) -> Option<String> {
    if let Some(hint) = about_compression(contents, comparison) {
        return Some(hint);
    }
    let texts = if finding == Finding::Texts {
        contents.decoded()
    } else {
        contents.bytes()
    };
    let start = lines::start_of(texts.old, common_prefix(texts.old, texts.new));
    let rest = texts.map(|text| &text[start..]);
    let windows = rest.map(|text| &text[..text.len().min(WINDOW)]);
    let may_name_encodings = comparison.decoding == Decoding::Auto;
    let mut causes = Causes::default();
    let has_wide_mark = |text: &&[u8]| {
        Charset::for_mark(text).is_some_and(|(charset, _)| charset != Charset::UTF_8)
    };
    // Files that count as binary are worth a hint only if they are text in UTF-16 or UTF-32.
    if finding != Finding::Texts && (contents.has_nul(texts) || texts.any(has_wide_mark)) {
        causes.charsets = Some(wide_charsets(contents.bytes()).filter(|_| may_name_encodings)?);
    } else {
        if may_name_encodings {
            causes.charsets = legacy_charsets(windows, contents.bytes());
        }
        causes.mark = texts.old.starts_with(UTF_8_MARK) != texts.new.starts_with(UTF_8_MARK)
            && may_name_encodings;
        causes.line_ends = line_ends_differ(windows);
    }
    let is_marked = contents
        .bytes()
        .map(|bytes| Charset::for_mark(bytes).is_some());
    if let Some(charsets) = causes.charsets {
        if charsets.old == charsets.new {
            return Some(about_missing_mark(charsets.old, is_marked, comparison));
        }
        let sides = charsets.zip(is_marked);
        causes.needs_labels =
            sides.any(|&(charset, is_marked)| !is_marked && charset != Charset::UTF_8);
    }
    // A text can be decoded only from its start. Otherwise the equal lines need no second look.
    let unexplained = if causes.charsets.is_some() {
        contents.bytes()
    } else {
        rest
    };
    if contents.is_complete()
        && let Some(all) = causes.explain_all(unexplained)
        && let Some((names, options)) = all.not_ignored(comparison).words(comparison)
    {
        return Some(format!(
            "the only difference is {names}; {options} ignores it"
        ));
    }
    match causes.not_ignored(comparison).words(comparison) {
        Some((names, options)) => Some(format!(
            "the files differ in {names}; {options} ignores that"
        )),
        None => about_forms(contents, comparison),
    }
}

fn about_missing_mark(charset: Charset, is_marked: Sides<bool>, comparison: &Comparison) -> String {
    let mut options = format!("--encoding {}", charset.label());
    if is_marked.old != is_marked.new && !comparison.ignores_encoding {
        options += " --ignore-encoding";
    }
    let name = charset.name();
    format!("this looks like {name} without a byte-order mark; {options} reads it as text")
}

/// Equal members pack to other bytes at another time or in another order.
pub(crate) fn about_archives(contents: Contents) -> Option<String> {
    let is_archive = |start: &&[u8]| Format::of(start).is_some_and(Format::is_certain);
    let hint = || "these are archives; --unpack compares their members".into();
    contents.bytes().all(is_archive).then(hint)
}

/// Equal content packs to other bytes with another time, name, level or tool. An absent file has
/// no content that could be equal.
fn about_compression(contents: Contents, comparison: &Comparison) -> Option<String> {
    let starts = contents.bytes();
    if !comparison.conversion.is_nothing() || starts.any(|start| start.is_empty()) {
        return None;
    }
    let compression = starts.into_iter().find_map(Compression::of)?;
    Some(format!(
        "this is compressed with {compression}; --decompress compares the content"
    ))
}

/// Words a hint for files that are known to be in different encodings, and also differ in their text.
fn about_forms(contents: Contents, comparison: &Comparison) -> Option<String> {
    let Sides { old, new } = contents.forms();
    if !old.is_unlike(new) || comparison.ignores_encoding {
        return None;
    }
    // A file without a mark or a label is only taken for UTF-8.
    let is_unknown = |&side: &Side| {
        contents.forms()[side].encoding.is_none()
            && guess::beyond_utf8(contents.bytes()[side]).is_some()
    };
    Some(match Side::BOTH.into_iter().find(is_unknown) {
        Some(side) => format!(
            "one file is {}, and the other is in no encoding that bitdiff can tell; --encoding names it",
            contents.forms()[side.other()]
        ),
        None => format!(
            "the files differ in the encoding too, {old} against {new}; --ignore-encoding ignores that"
        ),
    })
}

/// A file whose lines end in CR alone is one line, however much of it differs.
pub(crate) fn about_cr_alone(contents: Contents) -> Option<String> {
    let texts = contents.decoded();
    if contents.has_nul(texts) {
        return None;
    }
    let which = match (has_cr_alone(texts.old), has_cr_alone(texts.new)) {
        (true, true) => "both files",
        (true, false) => "the old file",
        (false, true) => "the new file",
        (false, false) => return None,
    };
    Some(format!(
        "the lines of {which} end in CR alone, and so count as one line; tr '\\r' '\\n' converts them"
    ))
}

/// A patch shows the text as UTF-8, which is not what the file holds.
pub(crate) fn about_patch(contents: Contents) -> Option<String> {
    let is_altered = |&side: &Side| !std::ptr::eq(contents.decoded()[side], contents.bytes()[side]);
    let form = contents.forms()[Side::BOTH.into_iter().find(is_altered)?];
    Some(format!(
        "this patch shows text decoded from {form}, and will not apply; \
         --text --encoding bytes makes one that does"
    ))
}

impl Causes {
    /// The causes that account for all that differs between `texts`, if there are such. It stops at
    /// the first line that really differs.
    fn explain_all(mut self, texts: Sides<&[u8]>) -> Option<Self> {
        let decoded = match self.charsets {
            Some(charsets) => Sides::new(
                decoded(texts.old, charsets.old)?,
                decoded(texts.new, charsets.new)?,
            ),
            None if self.mark => {
                texts.map(|text| text.strip_prefix(UTF_8_MARK).unwrap_or(text).into())
            }
            None => texts.map(Cow::Borrowed),
        };
        let mut lines = decoded.as_ref().map(|text| token::split(text, By::Line));
        self.line_ends = false;
        loop {
            let pair = match (lines.old.next(), lines.new.next()) {
                (Some(old), Some(new)) if old.ends_with(b"\n") == new.ends_with(b"\n") => {
                    Sides::new(old, new)
                }
                (None, None) => return Some(self),
                _ => return None,
            };
            self.line_ends |= pair.old.ends_with(b"\r\n") != pair.new.ends_with(b"\r\n");
            let Sides { old, new } = pair.map(lines::without_end);
            if old != new {
                if !are_canonically_equal(old, new) {
                    return None;
                }
                self.normalization = true;
            }
        }
    }

    /// Leaves out the causes that the options already take away.
    fn not_ignored(mut self, comparison: &Comparison) -> Self {
        let ignore = &comparison.options.ignore;
        let ignores_cr = ignore.trailing_space || ignore.space_change || ignore.all_space;
        self.line_ends &= !comparison.strips_cr && !ignores_cr;
        self.normalization &= !ignore.normalization;
        self
    }

    /// What the causes are called, and the options that take them away, if there are any.
    fn words(self, comparison: &Comparison) -> Option<(String, String)> {
        let mut names: Vec<String> = Vec::new();
        let mut options: Vec<String> = Vec::new();
        if let Some(Sides { old, new }) = self.charsets {
            names.push(format!(
                "the encoding, {} against {}",
                old.name(),
                new.name()
            ));
            if self.needs_labels {
                options.push(format!("--encoding {},{}", old.label(), new.label()));
            }
        } else if self.mark {
            names.push("the byte-order mark".into());
        }
        if !names.is_empty() && !comparison.ignores_encoding {
            options.push("--ignore-encoding".into());
        }
        if self.line_ends {
            names.push("the line ends".into());
            options.push("--strip-trailing-cr".into());
        }
        if self.normalization {
            names.push("Unicode normalization".into());
            options.push("--ignore-normalization".into());
        }
        (!options.is_empty()).then(|| (names.join(" and "), options.join(" ")))
    }
}

/// A byte-order mark wins over `charset`, as it does over a label.
fn decoded(bytes: &[u8], charset: Charset) -> Option<Cow<'_, [u8]>> {
    let (charset, mark_len) = Charset::for_mark(bytes).unwrap_or((charset, 0));
    charset.decode(&bytes[mark_len..])
}

fn are_canonically_equal(old: &[u8], new: &[u8]) -> bool {
    if old.is_ascii() && new.is_ascii() {
        return old == new;
    }
    match (str::from_utf8(old), str::from_utf8(new)) {
        (Ok(old), Ok(new)) => old.nfc().eq(new.nfc()),
        _ => false,
    }
}

/// Guesses the encodings of files with NUL bytes. Gives None unless those are due to UTF-16 or UTF-32
/// on one side or both, and naming the encodings would change something.
fn wide_charsets(starts: Sides<&[u8]>) -> Option<Sides<Charset>> {
    let charset = |start: &[u8]| match Charset::for_mark(start) {
        Some((charset, _)) => guess::reads_as(start, charset).then_some(charset),
        None if is_binary(start, guess::SAMPLE_BYTES) => guess::wide(start),
        None => Some(Charset::UTF_8),
    };
    let mut charsets = Sides::new(charset(starts.old)?, charset(starts.new)?);
    let samples = starts.map(|start| &start[..start.len().min(guess::SAMPLE_BYTES)]);
    for side in Side::BOTH {
        if charsets[side] == Charset::UTF_8
            && let Some(sample) = guess::beyond_utf8(samples[side])
        {
            let known = charsets[side.other()]
                .decode_sample(samples[side.other()])
                .ok()?;
            charsets[side] = guess::legacy_like(sample, &known)?;
        }
    }
    // Two files that are read rightly as it is, or would be if more than a verdict were asked for,
    // have something to learn only if their encodings differ.
    let is_guessed = starts.any(|start| guess::wide(start).is_some());
    (is_guessed || charsets.old != charsets.new).then_some(charsets)
}

/// Guesses the encodings of texts without NUL bytes, from `windows` into them and the `starts` of
/// their files. Gives None unless one is in a legacy encoding, and the other has the same letters in
/// another encoding.
fn legacy_charsets(windows: Sides<&[u8]>, starts: Sides<&[u8]>) -> Option<Sides<Charset>> {
    let mut charsets = guess_legacy_charsets(windows)?;
    for side in Side::BOTH {
        let Some((marked, _)) = Charset::for_mark(starts[side]) else {
            continue;
        };
        // A text that was decoded is UTF-8 by now. No label could overrule its mark.
        if charsets[side] != Charset::UTF_8 {
            return None;
        }
        charsets[side] = marked;
    }
    Some(charsets)
}

fn guess_legacy_charsets(windows: Sides<&[u8]>) -> Option<Sides<Charset>> {
    if windows.any(|window| window.is_ascii()) {
        return None;
    }
    let samples = windows.map(guess::beyond_utf8);
    let side = Side::BOTH
        .into_iter()
        .rev()
        .find(|&side| samples[side].is_some())?;
    let other = match samples[side.other()] {
        Some(sample) => guess::legacy(sample).next()?,
        None => Charset::UTF_8,
    };
    let known = other.decode_sample(windows[side.other()]).ok()?;
    let sample = samples[side]?;
    // Two texts in one legacy encoding compare well as bytes.
    if other != Charset::UTF_8 && guess::legacy(sample).next() == Some(other) {
        return None;
    }
    let mut charsets = Sides::both(other);
    charsets[side] = guess::legacy_like(sample, &known).filter(|&charset| charset != other)?;
    Some(charsets)
}

/// Whether one text has CRLF where the other has LF: throughout, or in a first line that is
/// otherwise the same.
fn line_ends_differ(texts: Sides<&[u8]>) -> bool {
    let first = |text| {
        token::split(text, By::Line)
            .next()
            .filter(|line| line.ends_with(b"\n"))
    };
    let Some((old, new)) = first(texts.old).zip(first(texts.new)) else {
        return false;
    };
    if old.ends_with(b"\r\n") == new.ends_with(b"\r\n") {
        return false;
    }
    lines::without_end(old) == lines::without_end(new)
        || texts.all(|text| has_uniform_line_ends(text))
}

fn has_uniform_line_ends(text: &[u8]) -> bool {
    let mut crlf = memchr::memchr_iter(b'\n', text).map(|at| text[..at].ends_with(b"\r"));
    let first = crlf.next();
    crlf.all(|is_crlf| Some(is_crlf) == first)
}

/// Whether the text has several lines, and CR alone ends them, as on the classic Mac OS. Some tool
/// may have added a last LF.
fn has_cr_alone(text: &[u8]) -> bool {
    match memchr::memchr(b'\n', text) {
        None => text.trim_ascii_end().contains(&b'\r'),
        Some(newline) => {
            newline + 1 == text.len()
                && text[..newline].ends_with(b"\r")
                && has_cr_alone(&text[..newline])
        }
    }
}
