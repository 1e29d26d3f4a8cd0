//! The route for a side that is the other with symbols left out, such as a filtered log. No script
//! costs less than the gap, and taking each match as it comes finds one that costs just that.

use super::meter::Route;
use super::path::Path;
use super::problem::{Point, Problem, Symbol};
use super::settings::Settings;
use crate::model::{TokenEdit, common_prefix};

/// Finds a shortest script, if the shorter side is a subsequence of the longer. It is tried only
/// where the band would be wide, since the band's scripts keep longer runs together.
pub(super) fn script<S: Symbol>(
    problem: Problem<S>,
    settings: &Settings,
) -> Option<Vec<TokenEdit>> {
    let wide_band_cells = problem.tokens() as u64 * settings.tuning.piece_side as u64;
    if problem.band_cells(problem.gap()) < wide_band_cells {
        return None;
    }
    let is_flipped = problem.new.len() > problem.old.len();
    let Problem {
        old: long,
        new: short,
        ..
    } = if is_flipped {
        problem.flipped()
    } else {
        problem
    };
    let mut path = Path::default();
    let mut from = Point::ORIGIN;
    while from.row < long.len() {
        // A match further on than this would leave too few symbols for the rest of the short side.
        let last_candidate = (from.column + problem.gap()).min(long.len() - 1);
        let candidates = &long[from.row..=last_candidate];
        let skipped = match short.get(from.column) {
            Some(wanted) => candidates.iter().position(|symbol| symbol == wanted)?,
            None => candidates.len(),
        };
        let to = Point::new(from.row + skipped, from.column);
        if is_flipped {
            path.change(from.flipped(), to.flipped());
        } else {
            path.change(from, to);
        }
        from = to.after(common_prefix(&long[to.row..], &short[to.column..]));
    }
    settings.note(|meter| meter.note_route(Route::Subsequence));
    Some(path.into_edits())
}
