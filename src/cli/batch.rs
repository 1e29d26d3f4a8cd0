//! The parts of the output on their way to being printed, and the batches in which they are drawn.
//!
//! Lines move from one file to another, so an output that shows moves cannot draw a file until its
//! neighbours are known. A batch is the parts among which moves are sought: one commit of a patch,
//! or as many pairs of a comparison as fit in memory.
//!
//! ```text
//! parts ── align for reading ─▶ find the moves ─▶ draw each part whole
//!             (all cores)         (one core)          (all cores)
//! ```

use std::io::{self, IsTerminal, Write};

use super::coverage::Coverage;
use super::failure::OutputError;
use super::output::{Output, Written};
use super::sink::Sink;
use crate::model::{Edit, Sides};
use crate::parallel;
use crate::patch::read::{FilePatch, Item};
use crate::render::display::{Arrangement, Model, ShownFile, TabUse};
use crate::report::{Excerpt, FileReport, Note, ReportCopy, Verdict};

/// A batch of pairs is drawn as soon as it holds more than this.
pub(super) const FULL_BATCH: Size = Size {
    bytes: 64 << 20,
    changed_lines: 1_000_000,
};
/// A larger pair than this is not copied into a batch, but drawn at once and alone.
pub(super) const LARGEST_COPY: Size = Size {
    bytes: FULL_BATCH.bytes / 2,
    changed_lines: FULL_BATCH.changed_lines / 2,
};
/// A part counts as this many bytes beside its texts, so that equal files too fill a batch. It is
/// not taken from the size of a type, because the end of a batch decides which moves are shown.
const BYTES_PER_PART: usize = 232;

/// What is printed for one report, or between two reports.
pub(super) struct Part {
    pub(super) role: Role,
    pub(super) content: Content,
    pub(super) outcome: Outcome,
}

/// Says which call of the output prints a part.
#[derive(Clone, Copy)]
pub(super) enum Role {
    /// The part is the report with this number.
    Report(usize),
    Text,
    CommitEnd,
}

pub(super) enum Content {
    /// This is the finished text, which only waits for its turn.
    Drawn(Vec<u8>),
    Undrawn(Undrawn),
}

pub(super) enum Undrawn {
    /// This is text of a patch that belongs to no file.
    Text(Vec<u8>),
    Patch(Box<FilePatch>),
    /// The pair has the profile with this number.
    Pair(Box<ReportCopy>, usize),
}

/// What a report means for the run, beside its text.
#[derive(Default)]
pub(super) struct Outcome {
    pub(super) verdict: Verdict,
    /// These lines go to standard error once the report is printed.
    pub(super) messages: Vec<String>,
    pub(super) coverage: Coverage,
}

/// Measures the memory that parts take, and the work of finding their moves.
#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    pub(super) bytes: usize,
    changed_lines: usize,
}

impl Part {
    /// Makes a part of an `item` of a patch. If it is a file, `next_number` numbers its report.
    pub(super) fn of_item(item: Item, next_number: impl FnOnce() -> usize) -> Self {
        let (role, content) = match item {
            Item::Text(text) => (Role::Text, Content::Undrawn(Undrawn::Text(text))),
            Item::File(file) => (
                Role::Report(next_number()),
                Content::Undrawn(Undrawn::Patch(file)),
            ),
            Item::CommitEnd => (Role::CommitEnd, Content::Drawn(Vec::new())),
        };
        Self {
            role,
            content,
            outcome: Outcome::default(),
        }
    }

    pub(super) fn undrawn(&self) -> Option<&Undrawn> {
        match &self.content {
            Content::Drawn(_) => None,
            Content::Undrawn(undrawn) => Some(undrawn),
        }
    }

    pub(super) fn patch_mut(&mut self) -> Option<&mut FilePatch> {
        match &mut self.content {
            Content::Undrawn(Undrawn::Patch(file)) => Some(file),
            _ => None,
        }
    }

    /// Returns the size of a part that is drawn or copied. The source bounds the items of a patch.
    pub(super) fn size(&self) -> Size {
        let mut size = Size::default();
        match &self.content {
            Content::Drawn(text) => size.bytes = text.len(),
            Content::Undrawn(Undrawn::Pair(copy, _)) => size = Size::of(&copy.excerpt()),
            Content::Undrawn(Undrawn::Text(_) | Undrawn::Patch(_)) => {}
        }
        size.bytes += BYTES_PER_PART;
        size
    }
}

impl Undrawn {
    /// Returns which of a run's drawers is for this part. Only rules give a run more than one.
    fn profile(&self) -> usize {
        match self {
            Self::Pair(_, profile) => *profile,
            Self::Text(_) | Self::Patch(_) => 0,
        }
    }

    /// Returns the names of a file, and the stretches of it that are shown.
    fn excerpts(&self) -> Option<(Sides<&[u8]>, Vec<Excerpt<'_>>)> {
        match self {
            Self::Text(_) => None,
            Self::Patch(file) => Some((file.names(), Excerpt::of_hunks(file).collect())),
            Self::Pair(copy, _) => Some((copy.names(), vec![copy.excerpt()])),
        }
    }

    /// Writes the text of a report, or of what stands between reports.
    pub(super) fn draw(
        &self,
        drawers: &[&dyn Output],
        model: Option<&Model>,
        out: &mut Sink,
    ) -> Written {
        let output = drawers[self.profile()];
        match self {
            Self::Text(text) => Ok(out.write_all(&output.draw_text(text)?)?),
            Self::Patch(file) => output.draw(&FileReport::of_patch(file), model, out),
            Self::Pair(copy, _) => output.draw(&copy.report(), model, out),
        }
    }

    /// Returns the text that [`Self::draw`] writes.
    pub(super) fn drawn(
        &self,
        drawers: &[&dyn Output],
        model: Option<&Model>,
    ) -> Result<Vec<u8>, OutputError> {
        let mut held = Sink::holding();
        self.draw(drawers, model, &mut held)?;
        Ok(held.into_text())
    }
}

impl Outcome {
    pub(super) fn of(report: &FileReport, output: &dyn Output) -> Self {
        let is_for_stderr = |note: &&Note| match note {
            _ if output.shows_note(note) => false,
            Note::SameData(_) => false,
            // A log need not be told that a correct diff may not be the shortest.
            Note::NotShortest => io::stderr().is_terminal(),
            _ => true,
        };
        let notes = report.notes.iter().filter(is_for_stderr);
        Self {
            verdict: report.verdict,
            messages: notes.map(|note| report.message(note)).collect(),
            coverage: Coverage::of(report),
        }
    }
}

impl Size {
    pub(super) fn of(excerpt: &Excerpt) -> Self {
        let Excerpt { texts, edits, .. } = *excerpt;
        let spans = edits.iter().flat_map(Edit::spans);
        Self {
            bytes: texts.old.len() + texts.new.len() + size_of_val(edits),
            changed_lines: spans.map(|span| span.tokens.len()).sum(),
        }
    }

    pub(super) fn add(&mut self, other: Self) {
        self.bytes += other.bytes;
        self.changed_lines += other.changed_lines;
    }

    pub(super) fn exceeds(self, limit: Self) -> bool {
        self.bytes > limit.bytes || self.changed_lines > limit.changed_lines
    }
}

/// Finds the moves among the files of a `batch`, on at most `threads` threads. Then it calls `draw`
/// with what is undrawn, in order, and with a model for each file whose drawer uses one.
pub(super) fn with_models<T>(
    batch: &[Part],
    drawers: &[&dyn Output],
    threads: usize,
    draw: impl FnOnce(&[(&Undrawn, Option<&Model>)]) -> T,
) -> T {
    let undrawn: Vec<&Undrawn> = batch.iter().filter_map(Part::undrawn).collect();
    let shown = |(place, part): (usize, _)| {
        let settings = drawers[Undrawn::profile(part)].display_settings()?;
        Some((place, settings, Undrawn::excerpts(part)?))
    };
    let mut files: Vec<_> = undrawn
        .iter()
        .copied()
        .enumerate()
        .filter_map(shown)
        .collect();
    // Lines that are equal under one rule's masks may differ under another's, so a move stays within a profile.
    let profile_of = |place: usize| undrawn[place].profile();
    files.sort_by_key(|&(place, ..)| profile_of(place));
    let arrangements: Vec<_> = (files.iter())
        .map(|(_, settings, (_, excerpts))| Arrangement::of(excerpts, *settings))
        .collect();
    let arranged: Vec<_> = arrangements.iter().map(Arrangement::excerpts).collect();
    let files: Vec<_> = (files.iter().zip(&arranged))
        .map(|((place, settings, (names, _)), excerpts)| {
            (
                *place,
                *settings,
                ShownFile {
                    names: *names,
                    excerpts,
                },
            )
        })
        .collect();
    let mut models = parallel::map(&files, threads, |&(_, settings, file)| {
        Model::without_moves(file, settings)
    });
    let tab_uses = models.iter().map(|model| model.tab_use);
    let tab_use = tab_uses.fold(TabUse::default(), TabUse::and);
    models.iter_mut().for_each(|model| model.tab_use = tab_use);
    let mut start = 0;
    for group in files.chunk_by(|one, other| profile_of(one.0) == profile_of(other.0)) {
        Model::find_moves(&mut models[start..start + group.len()]);
        start += group.len();
    }

    let mut with_models: Vec<_> = undrawn.iter().map(|&part| (part, None)).collect();
    for (&(place, ..), model) in files.iter().zip(&models) {
        with_models[place].1 = Some(model);
    }
    draw(&with_models)
}

/// Draws all of a `batch` on this thread, and leaves each part with its text.
pub(super) fn draw_all(batch: &mut [Part], output: &dyn Output) -> Written {
    let texts: Result<Vec<_>, _> = with_models(batch, &[output], 1, |undrawn| {
        let texts = undrawn
            .iter()
            .map(|(part, model)| part.drawn(&[output], *model));
        texts.collect()
    });
    let undrawn = batch.iter_mut().filter(|part| part.undrawn().is_some());
    for (part, text) in undrawn.zip(texts?) {
        part.content = Content::Drawn(text);
    }
    Ok(())
}
