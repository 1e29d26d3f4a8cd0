//! Hands a problem to the algorithm that the settings name.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::counts::SymbolCounts;
use super::meter::Route;
use super::path::{Path, Script};
use super::problem::{Point, Problem, Symbol};
use super::settings::Settings;
use super::{minimal, sparse};
use crate::model::Algorithm;

/// Finds a script, which is a shortest one unless the algorithm or the work budget says otherwise.
pub(crate) fn script<S: Symbol>(problem: Problem<S>, settings: &Settings) -> Script {
    match settings.algorithm {
        Algorithm::Minimal => minimal::script(problem, settings),
        Algorithm::Patience => patience_script(problem, settings),
    }
}

/// Finds a script by the patience algorithm. Its anchors are a longest chain of the symbols that
/// occur once on each side, and the pieces between them get shortest scripts.
fn patience_script<S: Symbol>(problem: Problem<S>, settings: &Settings) -> Script {
    let anchors = unique_chain(problem);
    let mut path = Path::default();
    let mut minimal = true;
    let mut from = Point::ORIGIN;
    for to in anchors.iter().map(sparse::point_of).chain([problem.end()]) {
        let (piece, start) = problem.part(from, to).trimmed();
        if piece.tokens() > 0 {
            let share = Settings {
                budget: settings.budget.share(piece.tokens(), problem.tokens()),
                ..settings.clone()
            };
            let script = renumbered_script(piece, &share);
            path.extend(script.edits, from + start);
            // A shortest path need not pass an anchor, so only a script without any is proven.
            minimal &= script.minimal && anchors.is_empty();
        }
        from = to.after(1);
    }
    settings.note(|meter| meter.note_route(Route::Anchors));
    Script {
        edits: path.into_edits(),
        minimal,
    }
}

fn unique_chain<S: Symbol>(problem: Problem<S>) -> Vec<sparse::Pair> {
    let counts = SymbolCounts::new(problem);
    sparse::common_subsequence(problem, |symbol| counts.is_unique(symbol))
}

/// Finds a shortest script for one piece. The routes keep tables as long as the alphabet, which
/// many small pieces could not each afford. So a piece gets an alphabet of its own.
fn renumbered_script<S: Symbol>(piece: Problem<S>, settings: &Settings) -> Script {
    let mut numbers: HashMap<usize, u32, FixedState> = HashMap::default();
    let renumber = |symbols: &[S]| {
        let mut renumbered = Vec::with_capacity(symbols.len());
        for symbol in symbols {
            let unused = numbers.len() as u32;
            renumbered.push(*numbers.entry(symbol.index()).or_insert(unused));
        }
        renumbered
    };
    let symbols = piece.sides().map(renumber);
    minimal::script(Problem::of(&symbols, numbers.len()), settings)
}
