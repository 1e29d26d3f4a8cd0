//! JSON numbers under a tolerance.

use crate::model::Sides;
use crate::structure::field::Treatment;
use crate::structure::pairing::Coordinate;
use crate::structure::scalar::Decimal;
use crate::token::ignore::number::Tolerance;

pub(super) fn are_equal(written: Sides<&[u8]>, treatment: Treatment) -> bool {
    if let Treatment::Tolerant(tolerance) = treatment
        && let Sides {
            old: Some(old),
            new: Some(new),
        } = written.map(|number| with_point(tolerance).number(number))
        && tolerance.accepts(old, new)
    {
        return true;
    }
    Decimal::new(written.old) == Decimal::new(written.new)
}

pub(super) fn coordinate(written: &[u8], tolerance: Tolerance) -> Coordinate {
    if let Some(number) = with_point(tolerance).number(written) {
        return Coordinate::new(number, tolerance);
    }
    // It is too large or too small for a tolerance, but may still equal another spelling of itself.
    let float = str::from_utf8(written)
        .ok()
        .and_then(|number| number.parse().ok());
    Coordinate::of_float(float.unwrap_or(f64::NAN), tolerance)
}

/// JSON has a decimal point, whatever other files have.
fn with_point(tolerance: Tolerance) -> Tolerance {
    Tolerance {
        decimal_mark: Default::default(),
        ..tolerance
    }
}
