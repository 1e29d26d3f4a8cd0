//! What the engine is asked for, and the thresholds between its routes.

use std::sync::Arc;

use super::kernel::step::planes;
use super::meter::Meter;
use crate::model::{Algorithm, Effort, Metric};
use crate::simd::Backend;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) metric: Metric,
    pub(crate) algorithm: Algorithm,
    pub(crate) budget: Budget,
    /// Whether any cost within a limit will do in place of the distance, because only the verdict
    /// is wanted. Under a relation, some script is often found far sooner than a shortest one.
    pub(crate) settles_for_limit: bool,
    /// The ceiling on what is stored to find a script, in bytes.
    pub(crate) memory: usize,
    /// The most threads to use; 0 stands for one per core.
    pub(crate) threads: usize,
    pub(crate) backend: Backend,
    pub(crate) tuning: Tuning,
    pub(crate) meter: Option<Arc<Meter>>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            metric: Metric::default(),
            algorithm: Algorithm::default(),
            budget: Effort::default().into(),
            settles_for_limit: false,
            memory: 256 << 20,
            threads: 0,
            backend: Backend::best(),
            tuning: Tuning::default(),
            meter: None,
        }
    }
}

/// How many cells a script may take before the problem is cut at anchors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Budget {
    pub(crate) cells: u64,
    pub(crate) cells_per_token: u64,
}

impl From<Effort> for Budget {
    fn from(effort: Effort) -> Self {
        match effort {
            Effort::Low => Self {
                cells: 1_000_000_000,
                cells_per_token: 4_000,
            },
            Effort::Normal => Self {
                cells: 1_000_000_000_000,
                cells_per_token: 20_000,
            },
            Effort::Unlimited => Self {
                cells: u64::MAX,
                cells_per_token: 0,
            },
        }
    }
}

impl Budget {
    pub(super) fn for_tokens(self, tokens: usize) -> u64 {
        self.cells
            .saturating_add(self.cells_per_token.saturating_mul(tokens as u64))
    }

    /// The budget for a piece that has `tokens` out of `all_tokens`.
    pub(super) fn share(self, tokens: usize, all_tokens: usize) -> Self {
        let cells = self.cells as f64 * tokens as f64 / all_tokens as f64;
        Self {
            cells: cells as u64,
            ..self
        }
    }
}

impl Settings {
    /// The settings under which a script's cost is sure to be the distance.
    pub(crate) fn for_distance(&self) -> Self {
        Self {
            budget: Effort::Unlimited.into(),
            algorithm: Algorithm::Minimal,
            ..self.clone()
        }
    }

    /// Gives the fewest cells that pay for a thread. A cell takes longer the more planes it has.
    pub(super) fn thread_cells(&self) -> u64 {
        self.tuning.thread_cells / planes(self.metric) as u64
    }

    pub(super) fn is_worth_a_thread(&self, cells: u64) -> bool {
        cells >= self.thread_cells() && crate::parallel::thread_count(self.threads) > 1
    }

    /// Reports to the meter, if there is one.
    pub(crate) fn note(&self, report: impl FnOnce(&Meter)) {
        if let Some(meter) = &self.meter {
            report(meter);
        }
    }
}

/// The diagonal search may take a step for this many tokens. A search that fails has then cost
/// little beside the route that follows it.
const TOKENS_PER_STEP: u64 = 3;
/// The diagonal search may take this many steps besides, so that short inputs get a search too.
const BASE_STEPS: u64 = 256;

/// Block sizes and thresholds. They change the speed and never the distance; tests shrink them to
/// reach every path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The usual height of a strip, in whole words.
    pub(super) strip_rows: usize,
    /// The side of the largest square that is left without an anchor.
    pub(super) piece_side: usize,
    /// The side of the largest square in which no proven cuts are looked for.
    pub(super) uncut_side: usize,
    /// The diagonal search's allowance is multiplied by this.
    pub(super) steps_factor: u64,
    /// The allowance of the indel search, which follows the general diagonal search.
    pub(super) indel_steps_per_token: u64,
    pub(super) uses_sparse: bool,
    pub(super) uses_tiling: bool,
    /// The fewest cells that pay for a thread under indel, which take about a third of a millisecond.
    pub(super) thread_cells: u64,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            strip_rows: 2048,
            piece_side: 4096,
            uncut_side: 1024,
            steps_factor: 1,
            // The band takes about as long for each token as this many steps.
            indel_steps_per_token: 4,
            uses_sparse: true,
            uses_tiling: true,
            thread_cells: 100_000_000,
        }
    }
}

impl Tuning {
    /// Gives the diagonal search's allowance of steps for a problem of `tokens` tokens.
    pub(super) fn steps(&self, tokens: usize) -> u64 {
        self.steps_factor * (tokens as u64 / TOKENS_PER_STEP + BASE_STEPS)
    }
}
