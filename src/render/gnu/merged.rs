//! Writes both files merged into one, by line and group formats. `-D` is one set of such formats.

use std::io::{self, Write};

use super::printer::{Printer, lines_of};
use crate::diff::Run;
use crate::model::{Op, Side, Sides, Span};
use crate::token::lines::unterminated;

/// Conditionals within conditionals are followed this deep, and printed as typed beyond, so that
/// the stack cannot overflow.
const MOST_NESTING: usize = 200;

pub(crate) struct Templates {
    pub(crate) lines: LineFormats,
    pub(crate) groups: GroupFormats,
}

pub(crate) struct LineFormats {
    pub(crate) unchanged: Vec<u8>,
    pub(crate) changed: Sides<Vec<u8>>,
}

pub(crate) struct GroupFormats {
    pub(crate) unchanged: Vec<u8>,
    /// These formats are for lines that are only removed, or only added.
    pub(crate) one_sided: Sides<Vec<u8>>,
    pub(crate) replaced: Vec<u8>,
}

impl Templates {
    pub(crate) fn prints_equal_files(&self) -> bool {
        match &self.groups.unchanged[..] {
            b"" => false,
            b"%=" => !self.lines.unchanged.is_empty(),
            _ => true,
        }
    }
}

/// Holds the lines that a group format speaks of.
struct Group<'a> {
    spans: Sides<&'a Span>,
    line_formats: &'a LineFormats,
}

impl<W: Write> Printer<'_, W> {
    pub(crate) fn merged(&mut self, templates: &Templates) -> io::Result<()> {
        let formats = &templates.groups;
        for run in self.whole_runs() {
            let (spans, format) = match &run {
                Run::Equal(spans) => (spans.as_ref(), &formats.unchanged),
                Run::Changed(edit) => match edit.op {
                    Op::Delete => (edit.spans(), &formats.one_sided.old),
                    Op::Insert => (edit.spans(), &formats.one_sided.new),
                    Op::Replace | Op::Transpose => (edit.spans(), &formats.replaced),
                },
            };
            let group = Group {
                spans,
                line_formats: &templates.lines,
            };
            self.group(format, None, &group, 0)?;
        }
        Ok(())
    }

    /// Prints `format` up to the byte `end`, and gives what follows that.
    fn group<'f>(
        &mut self,
        mut format: &'f [u8],
        end: Option<u8>,
        group: &Group,
        depth: usize,
    ) -> io::Result<&'f [u8]> {
        while let Some((&byte, rest)) = format.split_first() {
            format = rest;
            if Some(byte) == end {
                break;
            } else if byte == b'%' {
                format = self.group_directive(rest, group, depth)?;
            } else {
                self.out.write_all(&[byte])?;
            }
        }
        Ok(format)
    }

    /// Prints the directive that follows a `%`, and gives the rest of the format.
    fn group_directive<'f>(
        &mut self,
        format: &'f [u8],
        group: &Group,
        depth: usize,
    ) -> io::Result<&'f [u8]> {
        if let Some((holds, branches)) = group.condition(format).filter(|_| depth < MOST_NESTING) {
            if holds {
                let otherwise = self.group(branches, Some(b':'), group, depth + 1)?;
                return Ok(group.skip(otherwise, b')'));
            }
            return self.group(group.skip(branches, b':'), Some(b')'), group, depth + 1);
        }
        let formats = group.line_formats;
        let (side, line_format) = match format.first() {
            Some(b'=') => (Side::Old, &formats.unchanged),
            Some(b'<') => (Side::Old, &formats.changed.old),
            Some(b'>') => (Side::New, &formats.changed.new),
            _ => return self.shared_directive(format, |letter| group.number(letter)),
        };
        let Span { tokens, bytes } = group.spans[side].clone();
        for (index, line) in tokens.zip(lines_of(&self.texts[side][bytes])) {
            self.line(line_format, line, index + 1)?;
        }
        Ok(&format[1..])
    }

    fn line(&mut self, mut format: &[u8], line: &[u8], number: usize) -> io::Result<()> {
        while let Some(at) = memchr::memchr(b'%', format) {
            self.out.write_all(&format[..at])?;
            format = match &format[at + 1..] {
                [b'l', rest @ ..] => self.text(unterminated(line), b"").map(|()| rest),
                [b'L', rest @ ..] => self.text(line, b"").map(|()| rest),
                rest => self.shared_directive(rest, |letter| (letter == b'n').then_some(number)),
            }?;
        }
        self.out.write_all(format)
    }

    /// Prints a directive that both kinds of format have, and returns the rest of the format. A `%`
    /// that starts no directive stands for itself.
    fn shared_directive<'f>(
        &mut self,
        format: &'f [u8],
        number_of: impl Fn(u8) -> Option<usize>,
    ) -> io::Result<&'f [u8]> {
        let (text, rest) = expand_directive(format, number_of).unwrap_or((vec![b'%'], format));
        self.out.write_all(&text)?;
        Ok(rest)
    }
}

impl Group<'_> {
    /// Returns the line number or count that `letter` stands for. Small letters speak of the old
    /// lines, and capitals of the new.
    fn number(&self, letter: u8) -> Option<usize> {
        let side = if letter.is_ascii_uppercase() {
            Side::New
        } else {
            Side::Old
        };
        let lines = &self.spans[side].tokens;
        match letter.to_ascii_lowercase() {
            b'e' => Some(lines.start),
            b'f' => Some(lines.start + 1),
            b'l' => Some(lines.end),
            b'm' => Some(lines.end + 1),
            b'n' => Some(lines.len()),
            _ => None,
        }
    }

    /// Reads `(A=B?`, and gives whether it holds and the rest of the format.
    fn condition<'f>(&self, format: &'f [u8]) -> Option<(bool, &'f [u8])> {
        let (left, rest) = self.operand(format.strip_prefix(b"(")?)?;
        let (right, rest) = self.operand(rest.strip_prefix(b"=")?)?;
        Some((left == right, rest.strip_prefix(b"?")?))
    }

    fn operand<'f>(&self, format: &'f [u8]) -> Option<(usize, &'f [u8])> {
        match format.split_first()? {
            (b'0'..=b'9', _) => {
                let (value, rest) = leading_number(format);
                isize::try_from(value).is_ok().then_some((value, rest))
            }
            (&letter, rest) => Some((self.number(letter)?, rest)),
        }
    }

    /// Returns what follows the byte `end` that closes a branch not taken. It keeps a list of the
    /// ends that it waits for, so that it needs no recursion.
    fn skip<'f>(&self, mut format: &'f [u8], end: u8) -> &'f [u8] {
        let mut awaited = vec![end];
        while let Some(&end) = awaited.last()
            && let Some((&byte, rest)) = format.split_first()
        {
            format = rest;
            if byte == end {
                awaited.pop();
            } else if byte != b'%' {
                continue;
            } else if let Some((_, branches)) = self.condition(rest) {
                awaited.extend(b"):");
                format = branches;
            } else if let Some((_, after)) = expand_directive(rest, |letter| self.number(letter)) {
                format = after;
            }
        }
        format
    }
}

// The functions below read the `%` directives that line formats and group formats share.

/// A wider field is printed as typed, so that the output stays bounded.
const WIDEST_FIELD: usize = u16::MAX as usize;

/// Reads what follows a `%`: another `%`, a character in quotes, or a printf conversion and the
/// letter of a number. It gives the text and the rest of the format, or none if this is no
/// directive.
fn expand_directive(
    format: &[u8],
    number_of: impl Fn(u8) -> Option<usize>,
) -> Option<(Vec<u8>, &[u8])> {
    match format {
        [b'%', rest @ ..] => Some((vec![b'%'], rest)),
        [b'c', b'\'', b'\\', rest @ ..] => octal_character(rest),
        [b'c', b'\'', byte, b'\'', rest @ ..] if *byte != b'\'' => Some((vec![*byte], rest)),
        _ => conversion(format, number_of),
    }
}

/// Returns the number that `format` starts with, or 0 if there is none, and the rest of `format`.
fn leading_number(format: &[u8]) -> (usize, &[u8]) {
    let length = format
        .iter()
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    let (digits, rest) = format.split_at(length);
    let append = |value: usize, digit: &u8| {
        value
            .saturating_mul(10)
            .saturating_add(usize::from(digit - b'0'))
    };
    (digits.iter().fold(0, append), rest)
}

/// Reads one to three octal digits and the closing quote.
fn octal_character(format: &[u8]) -> Option<(Vec<u8>, &[u8])> {
    let length = format
        .iter()
        .take(3)
        .take_while(|byte| matches!(byte, b'0'..=b'7'))
        .count();
    let (digits, rest) = format.split_at(length);
    let code = u16::from_str_radix(str::from_utf8(digits).ok()?, 8).ok()?;
    Some((vec![code as u8], rest.strip_prefix(b"'")?))
}

/// Reads `[flags][width][.precision]`, one of `doxX`, and the letter of a number.
fn conversion(format: &[u8], number_of: impl Fn(u8) -> Option<usize>) -> Option<(Vec<u8>, &[u8])> {
    let flag_count = format
        .iter()
        .take_while(|byte| b"-'0".contains(byte))
        .count();
    let (flags, rest) = format.split_at(flag_count);
    let (width, rest) = leading_number(rest);
    let (precision, rest) = match rest.strip_prefix(b".").map(leading_number) {
        Some((precision, rest)) => (Some(precision), rest),
        None => (None, rest),
    };
    let [conversion, letter, rest @ ..] = rest else {
        return None;
    };
    if width.max(precision.unwrap_or(0)) > WIDEST_FIELD {
        return None;
    }
    let value = number_of(*letter)?;
    let digits = match conversion {
        b'd' | b'o' | b'x' | b'X' if value == 0 && precision == Some(0) => String::new(),
        b'd' => format!("{value}"),
        b'o' => format!("{value:o}"),
        b'x' => format!("{value:x}"),
        b'X' => format!("{value:X}"),
        _ => return None,
    };
    // The rest follows printf: a precision is the fewest digits, and overrides the flag `0`.
    let is_left = flags.contains(&b'-');
    let fills_with_zeros = flags.contains(&b'0') && !is_left;
    let fewest_digits = precision.unwrap_or(if fills_with_zeros { width } else { 0 });
    let digits = format!("{digits:0>fewest_digits$}");
    let field = if is_left {
        format!("{digits:<width$}")
    } else {
        format!("{digits:>width$}")
    };
    Some((field.into_bytes(), rest))
}
