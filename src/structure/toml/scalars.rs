//! Decodes keys and scalars, and gives each value one spelling.

use std::borrow::Cow;
use std::ops::Range;

use toml_datetime::{Datetime, Offset};
use toml_parser::decoder::{Encoding, IntegerRadix, ScalarKind};
use toml_parser::parser::Event;
use toml_parser::{ParseError, Raw, Span};

use super::errors::flaw;
use crate::structure::document::{Builder, Scalar};
use crate::structure::fault::Flaw;
use crate::structure::place::Extent;

/// A key or a scalar as it is written.
#[derive(Clone, Copy, Default)]
pub(super) struct Written {
    extent: Extent,
    quotes: Option<Encoding>,
}

impl Written {
    pub(super) fn new(event: &Event) -> Self {
        Self {
            extent: Extent::new(event.span().start()..event.span().end()),
            quotes: event.encoding(),
        }
    }

    pub(super) fn place(self) -> Range<usize> {
        self.extent.start()..self.extent.end()
    }

    pub(super) fn extend_to(&mut self, end: usize) {
        self.extent = Extent::new(self.extent.start()..end);
    }

    fn raw(self, written: &str) -> Raw<'_> {
        let span = Span::new_unchecked(self.extent.start(), self.extent.end());
        Raw::new_unchecked(written, self.quotes, span)
    }

    /// Decodes a key.
    pub(super) fn name(self, text: &str) -> Result<Cow<'_, str>, Flaw> {
        let mut name = Cow::Borrowed("");
        let mut error: Option<ParseError> = None;
        (self.raw(&text[self.place()])).decode_key(&mut name, &mut error);
        error.map_or(Ok(name), |error| Err(flaw(&error)))
    }

    fn decode(self, written: &str) -> Result<(ScalarKind, Cow<'_, str>), Flaw> {
        let mut decoded = Cow::Borrowed("");
        let mut error: Option<ParseError> = None;
        let kind = self.raw(written).decode_scalar(&mut decoded, &mut error);
        error.map_or(Ok((kind, decoded)), |error| Err(flaw(&error)))
    }

    /// Decodes a scalar, and hands it to the builder.
    pub(super) fn build(self, text: &str, builder: &mut Builder) -> Result<(), Flaw> {
        let written = &text[self.place()];
        let (kind, decoded) = self.decode(written)?;
        let mut give = |value: Scalar| builder.scalar(value, self.place());
        match kind {
            // The file's line ends do not count, but an escaped CR does.
            ScalarKind::String if written.contains('\r') => give(Scalar::String(
                &self.decode(&written.replace("\r\n", "\n"))?.1,
            )),
            ScalarKind::String => give(Scalar::String(&decoded)),
            ScalarKind::Boolean(value) => give(Scalar::Bool(value)),
            ScalarKind::Integer(IntegerRadix::Dec) | ScalarKind::Float => {
                let number = decimal(&decoded).ok_or_else(|| self.invalid(kind))?;
                give(Scalar::Number(number))
            }
            ScalarKind::Integer(radix) => match u128::from_str_radix(&decoded, radix.value()) {
                Ok(value) => give(Scalar::Number(&value.to_string())),
                Err(_) if decoded.is_empty() => Err(self.invalid(kind)),
                Err(_) => give(Scalar::Literal(written)),
            },
            ScalarKind::DateTime => {
                let spelling = date_and_time(&decoded).ok_or_else(|| self.invalid(kind))?;
                give(Scalar::Literal(&spelling))
            }
        }
    }

    fn invalid(self, kind: ScalarKind) -> Flaw {
        Flaw::new(self.extent.start(), kind.invalid_description())
    }
}

/// Spells a decimal number as the builder wants it. The parser has taken out each `_`, but it leaves some
/// checks of the digits to the conversion that would usually follow.
fn decimal(decoded: &str) -> Option<&str> {
    match decoded.strip_prefix('+').unwrap_or(decoded) {
        "inf" => Some("Infinity"),
        "-inf" => Some("-Infinity"),
        "nan" | "-nan" => Some("NaN"),
        number => number.parse::<f64>().is_ok().then_some(number),
    }
}

/// Spells a date, a time or both as RFC 3339 does, if they are valid.
fn date_and_time(written: &str) -> Option<String> {
    let mut parsed: Datetime = written.parse().ok()?;
    if let Some(time) = &mut parsed.time {
        time.second.get_or_insert(0);
        time.nanosecond = None;
    }
    let offset = parsed.offset.take();
    let mut spelling = parsed.to_string();
    // The fraction comes from the text, since the parser keeps only nine of its digits.
    if let Some((_, rest)) = written.split_once('.') {
        let digits = rest.split(['Z', 'z', '+', '-']).next()?;
        let significant = digits.trim_end_matches('0');
        if !significant.is_empty() {
            spelling.extend([".", significant]);
        }
    }
    match offset {
        Some(Offset::Custom { minutes: 0 }) => spelling.push('Z'),
        Some(offset) => spelling += &offset.to_string(),
        None => {}
    }
    Some(spelling)
}
