//! Builds the display model, which is what the view and the HTML page show of a file, whatever the
//! layout.
//!
//! ```text
//! Model          the excerpts of one file, aligned for reading, and the moves that touch them
//! └ Hunk         what is shown without a break, under one heading
//!   └ Block      lines that are all unchanged, all re-indented, one reflow, or all changed
//!     └ Line     with its number and its kind; a row sets an old one beside a new one
//!       └ Segment    bytes that are all marked, or all unmarked
//! ```
//!
//! Only the changes, the extents of the hunks and the moves are stored. Blocks and lines are worked
//! out as they are reached.

mod ahead;
mod block;
mod conflict_markers;
mod conflicts;
mod context;
mod extents;
mod file_name;
mod folds;
mod headings;
#[cfg(feature = "cli")]
pub(crate) mod hex;
mod line;
mod merge;
mod move_notes;
mod nesting;
pub(crate) mod place;
mod shift;
mod tabs;

pub(crate) use block::{Block, BlockKind};
pub(crate) use conflicts::Arrangement;
#[cfg(feature = "cli")]
pub(crate) use conflicts::adds_opening_marker;
#[cfg(feature = "syntax")]
pub(crate) use file_name::file_names;
pub(crate) use line::{
    Kind, Line, Shift, is_all_crlf, move_at, only_endings_differ, without_ending,
};
pub(crate) use tabs::{TabUse, USUAL_TAB_SIZE};

use std::cell::RefCell;
use std::rc::Rc;

use self::ahead::BlocksAhead;
use self::context::Context;
use self::extents::Extent;
use self::folds::{FoldedScript, Hidden};
use self::headings::Headings;
use self::line::{ChangePlace, MoveEnd, ends_in_change};
use self::move_notes::PlacedMove;
use crate::compare::Options;
use crate::compare::marks::Marking;
use crate::compare::moves;
use crate::compare::reading::{Alignment, ChangeKind, ShownChanges};
use crate::compare::reformatted;
use crate::diff::{LineTest, Run, runs};
use crate::model::{Edit, Side, Sides, Span};
use crate::patch::read::LineLabel;
use crate::report::{Excerpt, Opening, Scope};
use crate::token::wildcards;

/// Holds what the user chose about which lines are shown, and what is marked in them.
#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    /// This many lines are shown around each change of an excerpt that is a whole file.
    pub(crate) context: usize,
    pub(crate) alignment: Alignment,
    /// Under the reading alignment, code whose layout alone changed is shown once, or folded.
    pub(crate) shows_layout_once: bool,
    pub(crate) marking: Marking<'a>,
}

/// Holds the names of one file and the excerpts of it that are to be shown.
#[derive(Clone, Copy)]
pub(crate) struct ShownFile<'a> {
    pub(crate) names: Sides<&'a [u8]>,
    pub(crate) excerpts: &'a [Excerpt<'a>],
}

pub(crate) struct Model<'a> {
    pub(crate) file: ShownFile<'a>,
    settings: Settings<'a>,
    parts: Vec<AlignedExcerpt<'a>>,
    /// The ends of the moves are in the order of each side.
    moves: Sides<Vec<MoveEnd<'a>>>,
    /// At most this many threads mark the changes, or one per core if it is 0.
    pub(crate) threads: usize,
    /// This holds for all the files that are shown together, so that they get one tab size.
    pub(crate) tab_use: TabUse,
}

/// Holds an excerpt together with the changes that are shown for its edits.
struct AlignedExcerpt<'a> {
    excerpt: Excerpt<'a>,
    script: ShownChanges,
    extents: Vec<Extent>,
    /// The excerpt's first change has this index among all the changes of the file. Moves refer to
    /// changes by that index.
    first_change: usize,
}

/// A hunk holds lines that are shown without a break.
pub(crate) struct Hunk<'a> {
    pub(crate) heading: Option<&'a [u8]>,
    model: &'a Model<'a>,
    pub(crate) excerpt: &'a Excerpt<'a>,
    /// The hunk covers these spans of the excerpt, context included.
    pub(crate) shown: Sides<Span>,
    pub(crate) changes: &'a [Edit],
    /// The opening is that of the excerpt, or nothing if the hunk only ends the run of a fold.
    pub(crate) opening: Opening<'a>,
    folded_below: Hidden,
    part: &'a AlignedExcerpt<'a>,
    /// The hunk's first change has this index among the changes of its excerpt.
    first_change: usize,
    /// All hunks of an excerpt share the blocks that are made ahead.
    ahead: Rc<RefCell<BlocksAhead<'a>>>,
}

/// Describes a change that removes or adds lines, and so may hold one end of a move.
struct ReplacedLines<'a> {
    /// The change has this index among all the changes of its file.
    index: usize,
    texts: Sides<&'a [u8]>,
    first_line: Sides<usize>,
}

impl<'a> Model<'a> {
    /// Returns the model of a file that is shown alone.
    pub(crate) fn new(file: ShownFile<'a>, settings: Settings<'a>) -> Self {
        let mut model = Self::without_moves(file, settings);
        Self::find_moves(std::slice::from_mut(&mut model));
        model
    }

    pub(crate) fn without_moves(file: ShownFile<'a>, settings: Settings<'a>) -> Self {
        // Whoever resolves a conflict or checks a merge must see every line.
        let condenses = settings.shows_layout_once
            && settings.alignment == Alignment::Reading
            && file.excerpts.iter().all(Excerpt::has_two_versions);
        let excerpts = file.excerpts.iter();
        let texts: Vec<_> = excerpts.clone().map(|excerpt| excerpt.texts).collect();
        let mut scripts: Vec<_> = excerpts
            .map(|excerpt| script_of(excerpt, settings))
            .collect();
        if condenses {
            scripts = with_layout_judged(&scripts, file, settings);
        }
        let mut context = Context::new(file.excerpts, settings.context);
        let scripts = if condenses {
            context.narrow_for(&scripts);
            folds::fold(scripts, &texts, context)
        } else {
            scripts.into_iter().map(FoldedScript::whole).collect()
        };

        let mut parts = Vec::with_capacity(file.excerpts.len());
        let mut change_count = 0;
        for (&excerpt, folded) in file.excerpts.iter().zip(scripts) {
            let extents = extents::of(&excerpt, &folded, context);
            let script = folded.script;
            let first_change = change_count;
            change_count += script.changes.len();
            parts.push(AlignedExcerpt {
                excerpt,
                script,
                extents,
                first_change,
            });
        }
        let mut model = Self {
            file,
            settings,
            parts,
            moves: Sides::default(),
            threads: 1,
            tab_use: TabUse::default(),
        };
        model.tab_use = TabUse::of(model.shown_texts());
        model
    }

    /// Finds the moves within and among some files, which have the same settings and no moves yet.
    pub(crate) fn find_moves(models: &mut [Self]) {
        let Some(marking) = models.first().map(|model| model.settings.marking) else {
            return;
        };
        let replacements: Vec<(usize, ReplacedLines)> = (models.iter().enumerate())
            .flat_map(|(file, model)| model.replacements().map(move |it| (file, it)))
            .collect();
        let texts: Vec<_> = replacements.iter().map(|(_, it)| it.texts).collect();
        let place = |found: moves::Move| {
            let changes = found.changes.map(|change| &replacements[change]);
            PlacedMove {
                files: changes.map(|(file, _)| *file),
                texts: Sides::from_fn(|side| {
                    &changes[side].1.texts[side][found.bytes[side].clone()]
                }),
                change_starts: changes.map(|(_, change)| change.first_line),
                found,
            }
        };
        let mut moves: Vec<_> = moves::find(&texts, marking)
            .into_iter()
            .map(place)
            .collect();
        moves.retain(|placed| !placed.is_coincidence());
        let notes = move_notes::choose(&moves);
        // Each move is found once, and leaves one end in the model of each of its two files.
        for (PlacedMove { found, files, .. }, notes) in moves.into_iter().zip(notes) {
            let places = Sides::from_fn(|side| {
                let (file, replacement) = &replacements[found.changes[side]];
                ChangePlace {
                    file: (files.old != files.new).then(|| models[*file].file.names[side]),
                    change: replacement.index,
                    first_line: replacement.first_line[side],
                }
            });
            let mut ends = MoveEnd::both(found, places, &notes).map(Some);
            for side in Side::BOTH {
                models[files[side]].moves[side].extend(ends[side].take());
            }
        }
        for ends in models.iter_mut().flat_map(|model| model.moves.as_mut()) {
            ends.sort_unstable_by_key(|end| (end.change, end.numbers.start));
        }
    }

    fn replacements(&self) -> impl Iterator<Item = ReplacedLines<'a>> {
        let parts = self
            .parts
            .iter()
            .filter(|part| part.excerpt.has_two_versions());
        parts.flat_map(|part| {
            let changes = part.script.changes.iter().zip(&part.script.kinds);
            (changes.zip(part.first_change..))
                .filter(|&((_, &kind), _)| kind == ChangeKind::Replaced)
                .map(|((change, _), index)| ReplacedLines {
                    index,
                    texts: texts_of(&part.excerpt, change.spans()),
                    first_line: first_line_of(&part.excerpt, change.spans()),
                })
        })
    }

    fn moves_of(&self, change: usize) -> Sides<&[MoveEnd<'a>]> {
        self.moves.as_ref().map(|ends| ends_in_change(ends, change))
    }

    /// Returns each change of a whole file, with its kind and the moves that touch it.
    pub(crate) fn changes(
        &self,
    ) -> impl Iterator<Item = (&Edit, ChangeKind, Sides<&[MoveEnd<'a>]>)> {
        let changes = self.parts.iter().flat_map(|part| {
            let script = &part.script;
            script.changes.iter().zip(&script.kinds)
        });
        let numbered = changes.enumerate();
        numbered.map(|(index, (change, &kind))| (change, kind, self.moves_of(index)))
    }

    /// Returns the hunks in order. With `is_heading`, the heading of a hunk of a whole file is the
    /// last old line above it that passes that test.
    pub(crate) fn hunks<'m>(
        &'m self,
        is_heading: Option<&'m LineTest>,
    ) -> impl Iterator<Item = Hunk<'m>> {
        let mut headings = Headings::new(self.file.names, is_heading);
        let hunks = self.parts.iter().flat_map(|part| self.hunks_of(part));
        hunks.map(move |hunk| Hunk {
            heading: headings.next(hunk.excerpt, &hunk.shown, hunk.changes),
            ..hunk
        })
    }

    /// Returns the hunks of `part`, without their headings.
    fn hunks_of<'m>(&'m self, part: &'m AlignedExcerpt) -> impl Iterator<Item = Hunk<'m>> {
        let excerpt = &part.excerpt;
        let ahead = Rc::new(RefCell::new(BlocksAhead::new(
            &part.script.changes,
            self.threads,
        )));
        part.extents.iter().map(move |extent| {
            let changes = &part.script.changes[extent.changes.clone()];
            Hunk {
                heading: None,
                model: self,
                excerpt,
                shown: extent.shown.clone(),
                changes,
                opening: if extent.ends_folded_run {
                    Opening::Nothing
                } else {
                    excerpt.opening
                },
                folded_below: extent.folded_below,
                part,
                first_change: extent.changes.start,
                ahead: Rc::clone(&ahead),
            }
        })
    }

    /// Returns a sentence to show above the changes, if they are all changes of blanks.
    pub(crate) fn note(&self) -> Option<&'static str> {
        let mut kinds = self.parts.iter().flat_map(|part| &part.script.kinds);
        let has_layout = kinds.clone().any(|&kind| kind != ChangeKind::BlankLines);
        (has_layout && kinds.all(|kind| kind.is_only_blanks()))
            .then_some("Only blanks changed here: indentation, spacing or line breaks.")
    }

    /// Returns whether all lines end in CRLF, so that even a changed one does not show its CR.
    pub(crate) fn hides_cr(&self) -> bool {
        let mut excerpts = self.file.excerpts.iter();
        excerpts.all(|excerpt| is_all_crlf(excerpt.texts))
    }

    /// Returns the text of each side of each hunk, context included.
    fn shown_texts(&self) -> impl Iterator<Item = &'a [u8]> {
        self.parts.iter().flat_map(move |part| {
            let extents = part.extents.iter();
            extents.flat_map(|extent| texts_of(&part.excerpt, extent.shown.as_ref()))
        })
    }

    /// Makes the block for change `index` of `part`, on at most `threads` threads.
    fn block_of<'m>(&'m self, part: &'m AlignedExcerpt, index: usize, threads: usize) -> Block<'m> {
        let spans = part.script.changes[index].spans();
        let texts = texts_of(&part.excerpt, spans);
        let first_line = first_line_of(&part.excerpt, spans);
        if part.excerpt.parents() > 0 {
            let labels = labels_of(&part.excerpt, spans);
            return Block::merged(texts, first_line, labels, self.settings.marking);
        }
        let changed = || {
            let moves = self.moves_of(part.first_change + index);
            let marking = Marking {
                threads,
                ..self.settings.marking
            };
            let shifts = shift::around(&part.script, index, part.excerpt.texts);
            Block::changed(texts, first_line, moves, marking).among_shifts(&shifts)
        };
        match part.script.kinds[index] {
            _ if !self.settings.shows_layout_once => changed(),
            ChangeKind::Reindented | ChangeKind::Renested => Block::reindented(texts, first_line),
            ChangeKind::Reflowed => Block::reflowed(texts, first_line),
            ChangeKind::TrailingCommas | ChangeKind::Repunctuated => {
                Block::repunctuated(texts, first_line).unwrap_or_else(changed)
            }
            ChangeKind::Replaced | ChangeKind::BlankLines => changed(),
        }
    }

    /// Returns the highest line number that is shown, on either side.
    pub(crate) fn last_line(&self) -> usize {
        let last_lines = self.parts.iter().flat_map(|part| {
            let shown = part.extents.last().map(|extent| extent.shown.clone());
            let ends = part.excerpt.first_line.zip(shown.unwrap_or_default());
            ends.map(|(first, span)| (first + span.tokens.end).saturating_sub(1))
        });
        let labelled = self.file.excerpts.iter().map(Excerpt::last_labelled_line);
        last_lines.chain(labelled).max().unwrap_or(0)
    }

    /// Returns how many signs stand beside each line, which for a merge is one for each parent.
    pub(crate) fn sign_count(&self) -> usize {
        let excerpts = self.file.excerpts.iter();
        excerpts.map(Excerpt::parents).fold(1, usize::max)
    }
}

/// Returns the `scripts` of the excerpts of `file`, with the changes of layout told from the others.
fn with_layout_judged(
    scripts: &[ShownChanges],
    file: ShownFile,
    settings: Settings,
) -> Vec<ShownChanges> {
    let parts = file.excerpts.iter().map(|excerpt| reformatted::Part {
        texts: excerpt.texts,
        start: excerpt.surroundings().map(|around| around.start),
    });
    let mut surroundings = file.excerpts.iter().filter_map(Excerpt::surroundings);
    let known = reformatted::File {
        new_text: surroundings.next_back().map_or(&[], |around| around.file),
        is_free_form: file_name::is_free_form(file.names.new),
    };
    let parts: Vec<_> = parts.collect();
    reformatted::find(scripts, &parts, known, settings.marking.ignore)
}

fn script_of(excerpt: &Excerpt, settings: Settings) -> ShownChanges {
    let Excerpt { texts, edits, .. } = *excerpt;
    let ignore = settings.marking.ignore;
    match (settings.alignment, excerpt.scope) {
        // The signs of a merge are true only of git's own alignment.
        _ if excerpt.parents() > 0 => ShownChanges {
            changes: edits.to_vec(),
            kinds: vec![ChangeKind::Replaced; edits.len()],
        },
        // Aligning anew knows nothing of wildcards or skips, and would show some as changed.
        (Alignment::Reading, Scope::File)
            if !excerpt.skips.0.is_empty()
                || (ignore.wildcards && wildcards::are_in(texts.old)) =>
        {
            ShownChanges::given(edits)
        }
        (Alignment::Reading, Scope::File) => {
            ShownChanges::for_reading(texts, edits, ignore, settings.context)
        }
        // All of a patch's hunk is shown, so no unchanged line is too far from a change.
        (Alignment::Reading, Scope::Hunk) => {
            ShownChanges::for_reading(texts, edits, ignore, usize::MAX)
        }
        // The program that made a patch need not have sought the shortest script.
        (Alignment::Shortest, Scope::Hunk) => match Options::new().diff(texts.old, texts.new) {
            Ok(shortest) => ShownChanges::given(shortest.edits()),
            Err(_) => ShownChanges::given(edits),
        },
        (Alignment::Shortest, Scope::File) | (Alignment::Given, _) => ShownChanges::given(edits),
    }
}

fn texts_of<'a>(excerpt: &Excerpt<'a>, spans: Sides<&Span>) -> Sides<&'a [u8]> {
    Sides::from_fn(|side| &excerpt.texts[side][spans[side].bytes.clone()])
}

fn labels_of<'a>(excerpt: &Excerpt<'a>, spans: Sides<&Span>) -> Sides<&'a [LineLabel]> {
    let own = |side: Side| excerpt.labels[side].get(spans[side].tokens.clone());
    Sides::from_fn(|side| own(side).unwrap_or_default())
}

fn first_line_of(excerpt: &Excerpt, spans: Sides<&Span>) -> Sides<usize> {
    Sides::from_fn(|side| excerpt.first_line[side] + spans[side].tokens.start)
}

impl<'a> Hunk<'a> {
    /// Returns whether the hunk only adds lines or only removes them, so that two columns would
    /// show no more than one.
    pub(crate) fn is_one_sided(&self) -> bool {
        let is_untouched = |side| {
            self.changes
                .iter()
                .all(|change| change.spans()[side].bytes.is_empty())
        };
        Side::BOTH.into_iter().any(is_untouched)
    }

    /// Returns the remark that stands for the lines that are folded away below the hunk.
    pub(crate) fn fold_remark(&self) -> Option<String> {
        let lines = match self.folded_below.lines {
            0 => return None,
            1 => "1 more line".to_owned(),
            count => format!("{count} more lines"),
        };
        let commas = match self.folded_below.has_commas {
            true => " and trailing commas",
            false => "",
        };
        Some(format!("⋯ {lines} changed only in blanks{commas} ⋯"))
    }

    pub(crate) fn blocks(&self) -> impl Iterator<Item = Block<'a>> {
        let Self { model, part, .. } = *self;
        let mut next_change = self.first_change;
        runs(self.changes, self.shown.clone()).map(move |run| match run {
            Run::Equal(spans) => Block::unchanged(
                texts_of(self.excerpt, spans.as_ref()),
                first_line_of(self.excerpt, spans.as_ref()),
            )
            .labelled(labels_of(self.excerpt, spans.as_ref())),
            Run::Changed(change) => {
                let index = next_change;
                next_change += 1;
                let mut ahead = self.ahead.borrow_mut();
                let block =
                    ahead.block(index, |index, threads| model.block_of(part, index, threads));
                block.labelled(labels_of(self.excerpt, change.spans()))
            }
        })
    }
}
