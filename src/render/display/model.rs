//! Aligns the excerpts of some files for reading, finds the moves among them, and groups their changes
//! into hunks.

use std::cell::RefCell;
use std::rc::Rc;

use super::ahead::Ahead;
use super::block::Block;
use super::endings::is_all_crlf;
use super::headings::Headings;
use super::moved::{MoveEnd, Place, of_change};
use crate::compare::Options;
use crate::compare::marks::Marking;
use crate::compare::moves;
use crate::compare::reading::{Alignment, ChangeKind, Script};
use crate::diff::{LineTest, Run, group, runs, widen};
use crate::model::{By, Edit, Side, Sides, Span};
use crate::report::{Excerpt, Scope};
use crate::token::lines;

/// What the user chose about which lines are shown, and what is marked in them.
#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    /// The lines around each change of an excerpt that is a whole file.
    pub(crate) context: usize,
    pub(crate) alignment: Alignment,
    pub(crate) marking: Marking<'a>,
}

/// What there is to show of one file.
#[derive(Clone, Copy)]
pub(crate) struct ShownFile<'a> {
    pub(crate) names: Sides<&'a [u8]>,
    pub(crate) excerpts: &'a [Excerpt<'a>],
}

pub(crate) struct Model<'a> {
    pub(crate) file: ShownFile<'a>,
    settings: Settings<'a>,
    parts: Vec<Part<'a>>,
    /// In the order of each side.
    moves: Sides<Vec<MoveEnd<'a>>>,
    /// The most threads that mark its changes; 0 stands for one per core.
    pub(crate) threads: usize,
}

/// An excerpt, with the changes that are shown for its edits.
struct Part<'a> {
    excerpt: Excerpt<'a>,
    script: Script,
    /// The index of its first change among those of all parts, by which the moves know it.
    first_change: usize,
}

/// Lines that are shown without a break.
pub(crate) struct Hunk<'a> {
    pub(crate) heading: Option<&'a [u8]>,
    model: &'a Model<'a>,
    pub(crate) excerpt: &'a Excerpt<'a>,
    /// What it covers of the excerpt, context included.
    pub(crate) shown: Sides<Span>,
    pub(crate) changes: &'a [Edit],
    part: &'a Part<'a>,
    /// The index of its first change among those of the part.
    first_change: usize,
    /// Shared by the hunks of the part.
    ahead: Rc<RefCell<Ahead<'a>>>,
}

/// Some lines that go and some that come in their place, wherever they lie among the files.
struct Replacement<'a> {
    /// Among the changes of its file.
    index: usize,
    texts: Sides<&'a [u8]>,
    first_line: Sides<usize>,
}

impl<'a> Model<'a> {
    /// The model of a file that is shown alone.
    pub(crate) fn new(file: ShownFile<'a>, settings: Settings<'a>) -> Self {
        let mut model = Self::without_moves(file, settings);
        Self::find_moves(std::slice::from_mut(&mut model));
        model
    }

    pub(crate) fn without_moves(file: ShownFile<'a>, settings: Settings<'a>) -> Self {
        let mut parts = Vec::with_capacity(file.excerpts.len());
        let mut change_count = 0;
        for &excerpt in file.excerpts {
            let script = script_of(&excerpt, settings);
            let first_change = change_count;
            change_count += script.changes.len();
            parts.push(Part {
                excerpt,
                script,
                first_change,
            });
        }
        Self {
            file,
            settings,
            parts,
            moves: Sides::default(),
            threads: 1,
        }
    }

    /// Finds the moves within and among some files, which have the same settings and no moves yet.
    pub(crate) fn find_moves(models: &mut [Self]) {
        let Some(marking) = models.first().map(|model| model.settings.marking) else {
            return;
        };
        let replacements: Vec<(usize, Replacement)> = (models.iter().enumerate())
            .flat_map(|(file, model)| model.replacements().map(move |it| (file, it)))
            .collect();
        let texts: Vec<_> = replacements.iter().map(|(_, it)| it.texts).collect();
        for found in moves::find(&texts, marking) {
            let files = found.changes.map(|change| replacements[change].0);
            let places = Sides::from_fn(|side| {
                let (file, replacement) = &replacements[found.changes[side]];
                Place {
                    file: (files.old != files.new).then(|| models[*file].file.names[side]),
                    change: replacement.index,
                    first_line: replacement.first_line[side],
                }
            });
            let mut ends = MoveEnd::both(found, places).map(Some);
            for side in Side::BOTH {
                models[files[side]].moves[side].extend(ends[side].take());
            }
        }
        for ends in models.iter_mut().flat_map(|model| model.moves.as_mut()) {
            ends.sort_unstable_by_key(|end| (end.change, end.numbers.start));
        }
    }

    fn replacements(&self) -> impl Iterator<Item = Replacement<'a>> {
        self.parts.iter().flat_map(|part| {
            let changes = part.script.changes.iter().zip(&part.script.kinds);
            (changes.zip(part.first_change..))
                .filter(|&((_, &kind), _)| kind == ChangeKind::Replaced)
                .map(|((change, _), index)| Replacement {
                    index,
                    texts: texts_of(&part.excerpt, change.spans()),
                    first_line: first_line_of(&part.excerpt, change.spans()),
                })
        })
    }

    fn moves_of(&self, change: usize) -> Sides<&[MoveEnd<'a>]> {
        self.moves.as_ref().map(|ends| of_change(ends, change))
    }

    /// Each change of a whole file, with its kind and the moves that touch it.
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

    /// With `is_heading`, a hunk of a whole file is headed by the last old line above it that passes.
    pub(crate) fn hunks<'m>(
        &'m self,
        is_heading: Option<&'m LineTest>,
    ) -> impl Iterator<Item = Hunk<'m>> {
        self.parts
            .iter()
            .flat_map(move |part| self.hunks_of(part, is_heading))
    }

    fn hunks_of<'m>(
        &'m self,
        part: &'m Part,
        is_heading: Option<&'m LineTest>,
    ) -> impl Iterator<Item = Hunk<'m>> {
        let excerpt = &part.excerpt;
        let mut groups = self.changes_by_hunk(part);
        let mut headings = Headings::new(excerpt, self.file.names, is_heading);
        let ahead = Rc::new(RefCell::new(Ahead::new(&part.script.changes, self.threads)));
        let mut next_change = 0;
        std::iter::from_fn(move || {
            let changes = groups.next()?;
            let first_change = next_change;
            next_change += changes.len();
            let shown = self.shown_around(excerpt, changes);
            Some(Hunk {
                heading: headings.next(excerpt.texts, &shown, changes),
                model: self,
                excerpt,
                shown,
                changes,
                part,
                first_change,
                ahead: Rc::clone(&ahead),
            })
        })
    }

    fn changes_by_hunk<'p>(&self, part: &'p Part) -> Box<dyn Iterator<Item = &'p [Edit]> + 'p> {
        let all = &part.script.changes[..];
        match part.excerpt.scope {
            Scope::File => Box::new(group(all, self.settings.context, |span| &span.tokens)),
            Scope::Hunk => Box::new(std::iter::once(all)),
        }
    }

    /// Whether all lines end in CRLF, so that even a changed one does not show its CR.
    pub(crate) fn hides_cr(&self) -> bool {
        let mut excerpts = self.file.excerpts.iter();
        excerpts.all(|excerpt| is_all_crlf(excerpt.texts))
    }

    /// Each side of each hunk, context included.
    pub(crate) fn shown_texts(&self) -> impl Iterator<Item = &'a [u8]> {
        self.parts.iter().flat_map(move |part| {
            self.changes_by_hunk(part).flat_map(move |changes| {
                let shown = self.shown_around(&part.excerpt, changes);
                texts_of(&part.excerpt, shown.as_ref())
            })
        })
    }

    /// The block for the change of `part` with this `index`, marked on at most so many `threads`.
    fn block_of<'m>(&'m self, part: &'m Part, index: usize, threads: usize) -> Block<'m> {
        let spans = part.script.changes[index].spans();
        let texts = texts_of(&part.excerpt, spans);
        let first_line = first_line_of(&part.excerpt, spans);
        match part.script.kinds[index] {
            ChangeKind::Reindented => Block::reindented(texts, first_line),
            ChangeKind::Replaced => {
                let moves = self.moves_of(part.first_change + index);
                let marking = Marking {
                    threads,
                    ..self.settings.marking
                };
                Block::changed(texts, first_line, moves, marking)
            }
        }
    }

    /// The highest line number that is shown, on either side.
    pub(crate) fn last_line(&self) -> usize {
        let last_lines = self.parts.iter().flat_map(|part| {
            let changes = &part.script.changes;
            let last_change = &changes[changes.len().saturating_sub(1)..];
            let shown = self.shown_around(&part.excerpt, last_change);
            let ends = part.excerpt.first_line.zip(shown);
            ends.map(|(first, span)| (first + span.tokens.end).saturating_sub(1))
        });
        last_lines.max().unwrap_or(0)
    }

    /// What the hunk that holds `changes` covers of `excerpt`.
    fn shown_around(&self, excerpt: &Excerpt, changes: &[Edit]) -> Sides<Span> {
        match excerpt.scope {
            Scope::Hunk => excerpt.texts.map(|text| Span {
                tokens: 0..lines::count(text),
                bytes: 0..text.len(),
            }),
            Scope::File if changes.is_empty() => Sides::default(),
            Scope::File => {
                let Edit { old, new, .. } = Edit::spanning(changes);
                let changed = excerpt.texts.zip(Sides::new(old, new));
                changed.map(|(text, span)| widen(text, By::Line, 0, span, self.settings.context))
            }
        }
    }
}

fn script_of(excerpt: &Excerpt, settings: Settings) -> Script {
    let Excerpt { texts, edits, .. } = *excerpt;
    let ignore = settings.marking.ignore;
    match (settings.alignment, excerpt.scope) {
        (Alignment::Reading, Scope::File) => {
            Script::for_reading(texts, edits, ignore, settings.context)
        }
        (Alignment::Reading, Scope::Hunk) => Script::for_reading(texts, edits, ignore, usize::MAX),
        // The maker of a patch need not have sought the shortest.
        (Alignment::Shortest, Scope::Hunk) => match Options::new().diff(texts.old, texts.new) {
            Ok(shortest) => Script::given(shortest.edits()),
            Err(_) => Script::given(edits),
        },
        (Alignment::Shortest, Scope::File) | (Alignment::Given, _) => Script::given(edits),
    }
}

fn texts_of<'a>(excerpt: &Excerpt<'a>, spans: Sides<&Span>) -> Sides<&'a [u8]> {
    Sides::from_fn(|side| &excerpt.texts[side][spans[side].bytes.clone()])
}

fn first_line_of(excerpt: &Excerpt, spans: Sides<&Span>) -> Sides<usize> {
    Sides::from_fn(|side| excerpt.first_line[side] + spans[side].tokens.start)
}

impl<'a> Hunk<'a> {
    /// Whether it only adds lines or only removes them, so that two columns would show nothing more than one.
    pub(crate) fn is_one_sided(&self) -> bool {
        let is_untouched = |side| {
            self.changes
                .iter()
                .all(|change| change.spans()[side].bytes.is_empty())
        };
        Side::BOTH.into_iter().any(is_untouched)
    }

    pub(crate) fn blocks(&self) -> impl Iterator<Item = Block<'a>> {
        let Self { model, part, .. } = *self;
        let mut next_change = self.first_change;
        runs(self.changes, self.shown.clone()).map(move |run| match run {
            Run::Equal(spans) => Block::unchanged(
                texts_of(self.excerpt, spans.as_ref()),
                first_line_of(self.excerpt, spans.as_ref()),
            ),
            Run::Changed(_) => {
                let index = next_change;
                next_change += 1;
                let mut ahead = self.ahead.borrow_mut();
                ahead.block(index, |index, threads| model.block_of(part, index, threads))
            }
        })
    }
}
