//! The kernel alone on the whole table, as a yardstick for the band.

use super::edge::Edge;
use super::strip::Strip;
use crate::align::kernel::deltas::BLOCK_COLUMNS;
use crate::align::masks::Masks;
use crate::align::settings::Settings;
use crate::align::symbol::Symbol;

/// Computes the distance from every cell of the table, as a yardstick for the band.
pub(crate) fn unbanded_distance<S: Symbol>(old: &[S], new: &[S], settings: &Settings) -> usize {
    let alphabet = old.iter().chain(new).map(|symbol| symbol.index() + 1).max();
    let mut masks = Masks::new(alphabet.unwrap_or(0));
    let blocks = 0..new.len().div_ceil(BLOCK_COLUMNS);
    let mut edge = Edge::top(settings.metric);
    // Strips are as tall as the widest band's, and the short one must come first.
    for rows in old.rchunks(2 * settings.tuning.strip_rows).rev() {
        edge = Strip::new(rows, new, &mut masks, settings).sweep(&edge, blocks.clone());
    }
    edge.value(new.len() as i64) as usize
}
