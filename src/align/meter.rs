//! Counts the engine's work, for `--explain`, the progress bar and tests.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A way to solve a problem.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Route {
    Short,
    Diagonal,
    Subsequence,
    Cuts,
    Sparse,
    Tiling,
    Band,
    Anchors,
}

impl Route {
    /// Every route with its name, in the order in which they are tried.
    #[cfg(any(feature = "cli", test))]
    const NAMED: [(Self, &str); 8] = [
        (Self::Short, "short"),
        (Self::Diagonal, "diagonal"),
        (Self::Subsequence, "subsequence"),
        (Self::Cuts, "cuts"),
        (Self::Sparse, "sparse"),
        (Self::Tiling, "tiling"),
        (Self::Band, "band"),
        (Self::Anchors, "anchors"),
    ];

    /// Gives the route's bit in a set of routes.
    fn bit(self) -> u64 {
        1 << self as u32
    }
}

/// Running totals that several threads may add to.
#[derive(Debug, Default)]
pub(crate) struct Meter {
    routes: AtomicU64,
    cells: AtomicU64,
    chain: AtomicU64,
    expected_cells: AtomicU64,
    steps: AtomicU64,
    band: AtomicU64,
    splits: AtomicU64,
    peak_bytes: AtomicU64,
}

impl Meter {
    /// The routes that settled some part of the problem. None did if trimming was enough.
    #[cfg(any(feature = "cli", test))]
    pub(crate) fn routes(&self) -> Vec<&'static str> {
        let used = self.routes.load(Relaxed);
        Route::NAMED
            .into_iter()
            .filter(|(route, _)| used & route.bit() != 0)
            .map(|(_, name)| name)
            .collect()
    }

    /// Counts the cells of the table that the bit-parallel kernels computed.
    pub(crate) fn cells(&self) -> u64 {
        self.cells.load(Relaxed)
    }

    /// Counts the cells in the longest chain of the band's work, in which each part has to wait for
    /// the one before. No number of cores takes less time than these do.
    #[cfg(any(feature = "cli", test))]
    pub(crate) fn chain(&self) -> u64 {
        self.chain.load(Relaxed)
    }

    /// The work that is done and an estimate of all of it, which is 0 until the engine has one.
    #[cfg(feature = "cli")]
    pub(crate) fn progress(&self) -> (u64, u64) {
        (self.cells(), self.expected_cells.load(Relaxed))
    }

    /// Counts the steps of the diagonal search and of the sparse route.
    pub(crate) fn steps(&self) -> u64 {
        self.steps.load(Relaxed)
    }

    /// The most diagonals that a band held.
    #[cfg(feature = "cli")]
    pub(crate) fn band(&self) -> u64 {
        self.band.load(Relaxed)
    }

    /// Counts the Hirschberg splits that were made to stay under the memory ceiling.
    #[cfg(any(feature = "cli", test))]
    pub(crate) fn splits(&self) -> u64 {
        self.splits.load(Relaxed)
    }

    /// The most bytes of stored columns at one time.
    #[cfg(any(feature = "cli", test))]
    pub(crate) fn peak_bytes(&self) -> u64 {
        self.peak_bytes.load(Relaxed)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn explain(&self, simd: crate::model::Simd) -> String {
        let routes = self.routes();
        let engine = if routes.is_empty() {
            "trim".into()
        } else {
            routes.join("+")
        };
        format!(
            "engine={engine} simd={simd} band={} cells={} chain={} steps={} splits={} peak-bytes={}",
            self.band(),
            self.cells(),
            self.chain(),
            self.steps(),
            self.splits(),
            self.peak_bytes(),
        )
    }

    pub(crate) fn note_route(&self, route: Route) {
        self.routes.fetch_or(route.bit(), Relaxed);
    }

    pub(crate) fn add_cells(&self, cells: u64) {
        self.cells.fetch_add(cells, Relaxed);
    }

    pub(crate) fn expect_more_cells(&self, cells: u64) {
        self.expected_cells.fetch_max(self.cells() + cells, Relaxed);
    }

    pub(crate) fn add_steps(&self, steps: u64) {
        self.steps.fetch_add(steps, Relaxed);
    }

    /// Adds two chains of cells, which ran in turn or side by side.
    pub(crate) fn add_chains(&self, first: u64, second: u64, side_by_side: bool) {
        let cells = if side_by_side {
            first.max(second)
        } else {
            first + second
        };
        self.chain.fetch_add(cells, Relaxed);
    }

    pub(crate) fn note_band(&self, diagonals: usize) {
        self.band.fetch_max(diagonals as u64, Relaxed);
    }

    pub(crate) fn add_split(&self) {
        self.splits.fetch_add(1, Relaxed);
    }

    pub(crate) fn note_stored(&self, bytes: usize) {
        self.peak_bytes.fetch_max(bytes as u64, Relaxed);
    }
}
