//! Draws the changes of many pairs together, so that moves are found from one file to another.
//!
//! While a pair is judged, its output leaves a blank where the changes belong, and a sheet with what
//! goes there. Once a batch of sheets is full, or the run ends, the blanks are filled in.
//!
//! ```text
//! pairs ── judge, draw ─▶ texts with blanks, and sheets ── align ─▶ find moves ─▶ draw ─▶ print
//!          (all cores)                                  (all cores)  (one core)  (all cores)
//! ```

use std::io;

use crate::cli::failure::OutputError;
use crate::cli::sheet::{Load, Sheet};
use crate::cli::sink::Sink;
use crate::diff::Diff;
use crate::model::Sides;
use crate::parallel;
use crate::render::display::{Model, Settings, ShownFile};
use crate::report::Excerpt;

/// A batch is drawn as soon as it holds more than this. Moves are not found across two batches.
pub(in crate::cli) const FULL_BATCH: Load = Load {
    bytes: 64 << 20,
    changed_lines: 1_000_000,
};
/// A larger pair is not copied, but drawn at once and alone.
const LARGEST_SHEET: Load = Load {
    bytes: FULL_BATCH.bytes / 2,
    changed_lines: FULL_BATCH.changed_lines / 2,
};

/// An output that shows moves.
pub(in crate::cli) trait Drawer: Sync {
    fn settings(&self) -> Settings<'_>;

    /// The most threads for a pair that is drawn alone; 0 stands for one per core.
    fn threads(&self) -> usize;

    fn draw_model(&self, model: &Model, out: &mut Sink) -> io::Result<()>;

    /// Draws a `diff` by line, or leaves a blank for it if `out` takes one.
    fn draw_lines(&self, names: Sides<&[u8]>, diff: &Diff, out: &mut Sink) -> io::Result<()> {
        if out.takes_blank() && !Load::of(diff.texts(), diff.edits()).exceeds(LARGEST_SHEET) {
            out.leave_blank(Sheet::new(names, diff));
            return Ok(());
        }
        let excerpts = &[Excerpt::of_file(diff)];
        let mut model = Model::new(ShownFile { names, excerpts }, self.settings());
        model.threads = self.threads();
        self.draw_model(&model, out)
    }
}

/// Draws the `sheets` on so many `threads`, and hands `take` the text of each, in order.
pub(in crate::cli) fn draw_together(
    drawer: &dyn Drawer,
    sheets: &[&Sheet],
    threads: usize,
    mut take: impl FnMut(&[u8]) -> Result<(), OutputError>,
) -> Result<(), OutputError> {
    let excerpts: Vec<Excerpt> = sheets.iter().map(|sheet| sheet.excerpt()).collect();
    let files: Vec<ShownFile> = (sheets.iter().zip(excerpts.chunks(1)))
        .map(|(sheet, excerpts)| ShownFile {
            names: sheet.names(),
            excerpts,
        })
        .collect();
    let settings = drawer.settings();
    let mut models = parallel::map(&files, threads, |&file| {
        Model::without_moves(file, settings)
    });
    Model::find_moves(&mut models);

    let draw = |model: &Model| {
        let mut out = Sink::holding();
        drawer.draw_model(model, &mut out).map(|()| out.into_text())
    };
    let weigh = |text: &io::Result<Vec<u8>>| text.as_ref().map_or(0, Vec::len);
    parallel::try_map_into(&models, threads, models.len(), draw, weigh, |text| {
        take(&text?)
    })
}
