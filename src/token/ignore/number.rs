//! When two numbers count as equal.

use std::ops::Range;

pub(crate) use crate::token::grammar::Number;
use crate::token::grammar::{DecimalMark, Numbers, Role};

/// Reading two numbers as floats, and then an operation or two, err by less than this share of
/// their size.
const ROUNDING: f64 = 2.0 * f64::EPSILON;

/// How numbers are read, and how far apart two equal ones may be. Meeting either bound is enough.
///
/// ```
/// let close = bitdiff::Tolerance::new().absolute(1e-9).relative(1e-6).exact_integers(true);
/// bitdiff::assert_same!("id 7: 1000.0\n", "id 7: 1000.0001\n", bitdiff::Options::new().tolerance(close));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Tolerance {
    pub(crate) absolute: f64,
    /// The bound as a share of the larger number.
    pub(crate) relative: f64,
    /// Whether two numbers that are both written as integers must be the same.
    pub(crate) exact_integers: bool,
    pub(crate) decimal_mark: DecimalMark,
}

impl Tolerance {
    /// Both bounds are 0, so numbers are equal if their values are, as `1.0` and `1e0`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how far apart two equal numbers may be. A negative bound or NaN counts as 0.
    #[must_use]
    pub fn absolute(mut self, bound: f64) -> Self {
        self.absolute = usable(bound);
        self
    }

    /// Sets how far apart they may be as a share of the larger number: 0.01 is one percent.
    #[must_use]
    pub fn relative(mut self, share: f64) -> Self {
        self.relative = usable(share);
        self
    }

    /// Sets whether two numbers that are both written as integers must be the same, as IDs should.
    #[must_use]
    pub fn exact_integers(mut self, are_exact: bool) -> Self {
        self.exact_integers = are_exact;
        self
    }

    /// Sets whether `1,5` is a number, whose thousands a point may then group.
    #[must_use]
    pub fn decimal_comma(mut self, has_comma: bool) -> Self {
        self.decimal_mark = if has_comma {
            DecimalMark::Comma
        } else {
            DecimalMark::Point
        };
        self
    }

    /// The numbers in one `stretch` of a line, such as one between two masks, each with its place
    /// in the line. What is masked still tells a number from a name: `-1.10` is none after
    /// `libfoo`.
    pub(crate) fn numbers_within(self, line: &[u8], stretch: Range<usize>) -> Numbers<'_> {
        Numbers::within(line, stretch, self.decimal_mark)
    }

    /// The number that is all of `cell`, but for blanks around it.
    #[cfg(any(feature = "structure", test))]
    pub(crate) fn number(self, cell: &[u8]) -> Option<Number> {
        let cell = cell.trim_ascii();
        let (range, number) = Numbers::new(cell, self.decimal_mark).next()?;
        (range.len() == cell.len()).then_some(number)
    }

    pub(crate) fn allowed(self, a: f64, b: f64) -> f64 {
        self.absolute.max(self.relative * a.abs().max(b.abs()))
    }

    #[inline]
    pub(crate) fn accepts(self, a: Number, b: Number) -> bool {
        match (a.role, b.role) {
            (Role::Verbatim, Role::Verbatim) => a.is_identical(b),
            (Role::Tail { .. }, Role::Tail { .. }) if a.role != b.role => false,
            _ if a.is_identical(b) => true,
            _ if self.exact_integers && a.is_integer && b.is_integer => a.deviation(b) == 0.0,
            _ => self.is_near(a, b),
        }
    }

    /// Whether the numbers are within a bound. Their floats decide, unless the difference is so
    /// close to the bound that rounding could matter.
    #[inline]
    fn is_near(self, a: Number, b: Number) -> bool {
        let allowed = self.allowed(a.value, b.value);
        let rough = (a.value - b.value).abs();
        let doubt = ROUNDING * (a.value.abs() + b.value.abs());
        if (rough - allowed).abs() > doubt {
            return rough < allowed;
        }
        let deviation = a.exact_deviation(b);
        deviation.is_finite() && deviation <= allowed * (1.0 + ROUNDING)
    }
}

impl Number {
    /// Whether every tolerance says of the one list just what it says of the other.
    pub(crate) fn are_interchangeable(a: &[Self], b: &[Self]) -> bool {
        let is_same = |(a, &b): (&Self, &Self)| a.is_identical(b) && a.role == b.role;
        a.len() == b.len() && a.iter().zip(b).all(is_same)
    }
}

/// The nearest bound that is finite and not negative.
fn usable(bound: f64) -> f64 {
    if bound > 0.0 {
        bound.min(f64::MAX)
    } else {
        0.0
    }
}
