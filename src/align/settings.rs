//! What the engine is asked for, and the thresholds between its routes.

use std::sync::Arc;

use super::{Backend, Meter};
use crate::{Algorithm, Effort, Metric};

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) metric: Metric,
    pub(crate) algorithm: Algorithm,
    pub(crate) budget: Budget,
    pub(crate) memory: usize,
    /// 0 stands for one per core.
    pub(crate) threads: usize,
    pub(crate) backend: Backend,
    pub(crate) meter: Option<Arc<Meter>>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            metric: Metric::default(),
            algorithm: Algorithm::default(),
            budget: Effort::default().into(),
            memory: 256 << 20,
            threads: 0,
            backend: Backend::best(),
            meter: None,
        }
    }
}

/// How many cells a script may take before the problem is cut at anchors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    pub(crate) cells: u64,
    pub(crate) cells_per_token: u64,
}

impl From<Effort> for Budget {
    fn from(effort: Effort) -> Self {
        match effort {
            Effort::Low => Self { cells: 1_000_000_000, cells_per_token: 4_000 },
            Effort::Normal => Self { cells: 1_000_000_000_000, cells_per_token: 20_000 },
            Effort::Unlimited => Self { cells: u64::MAX, cells_per_token: 0 },
        }
    }
}

impl Budget {
    pub(super) fn for_tokens(self, tokens: usize) -> u64 {
        self.cells.saturating_add(self.cells_per_token.saturating_mul(tokens as u64))
    }
}

impl Settings {
    /// Reports to the meter, if there is one.
    pub(crate) fn note(&self, report: impl FnOnce(&Meter)) {
        if let Some(meter) = &self.meter {
            report(meter);
        }
    }
}
