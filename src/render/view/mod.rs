//! Draws the view, which is the output that people read in a terminal.
//!
//! This file hands the blocks of the display model to a layout (`layout.rs`). A layout cuts huge
//! lines into pieces (`fold.rs`), and has each piece painted (`paint.rs`) on a canvas, which wraps
//! it into rows (`canvas.rs`). It then puts the rows on the page beside their gutters (`page.rs`).
//! The rules above files and hunks come from `signposts.rs`.

mod canvas;
#[cfg(feature = "cli")]
mod data;
mod fold;
#[cfg(feature = "cli")]
mod hex;
#[cfg(feature = "cli")]
mod in_place;
mod layout;
mod markers;
mod page;
mod paint;
mod passages;
mod screen;
mod settings;
mod signposts;
#[cfg(test)]
mod tests;
mod theme;

pub(crate) use passages::PassageScript;
pub use settings::View;
#[cfg(feature = "cli")]
pub(crate) use theme::Part;
pub use theme::Theme;

use std::io::{self, Write};

use self::layout::{OneColumn, TwoColumns};
use self::page::Page;
use self::paint::Painter;
use crate::diff::{Changes, Diff, LineTest};
use crate::model::{By, Sides};
use crate::render::display::{Arrangement, Hunk, Model, ShownFile, only_endings_differ};
use crate::render::header::Header;
use crate::render::syntax::Colouring;
#[cfg(feature = "syntax")]
use crate::render::syntax::Highlighter;
use crate::report::{Excerpt, Opening, Scope};

impl View {
    /// Writes a header with the two names, and then the changes. It writes nothing if there are none.
    pub fn write(
        &self,
        mut out: impl Write,
        diff: &Diff,
        old_name: impl AsRef<[u8]>,
        new_name: impl AsRef<[u8]>,
    ) -> io::Result<()> {
        let names = Sides::new(old_name.as_ref(), new_name.as_ref());
        if diff.by != By::Line {
            return self.write_diff_as_passages(&mut out, diff, names, PassageForm::Drawn);
        }
        if diff.edits.is_empty() {
            return Ok(());
        }
        let view = self.for_diff(diff);
        let count = |side| {
            diff.edits
                .iter()
                .map(|edit| edit.spans()[side].tokens.len())
                .sum()
        };
        let header = Header {
            counts: Sides::from_fn(count),
            ..Header::of_names(names)
        };
        view.write_header(&mut out, &header)?;
        Changes::of(diff.clone()).with_hunk_edits(self.context, |shown| {
            view.write_excerpts(&mut out, &[Excerpt::of_file(shown)], names, None)
        })
    }

    /// Writes the changed passages for a program to read: the text byte for byte, under unified headers.
    /// Only the context and the colours apply.
    pub fn write_plain_passages(
        &self,
        mut out: impl Write,
        diff: &Diff,
        old_name: impl AsRef<[u8]>,
        new_name: impl AsRef<[u8]>,
    ) -> io::Result<()> {
        let names = Sides::new(old_name.as_ref(), new_name.as_ref());
        self.write_diff_as_passages(&mut out, diff, names, PassageForm::Plain)
    }

    fn write_diff_as_passages(
        &self,
        out: &mut dyn Write,
        diff: &Diff,
        names: Sides<&[u8]>,
        form: PassageForm,
    ) -> io::Result<()> {
        if diff.edits.is_empty() {
            return Ok(());
        }
        let view = self.for_diff(diff);
        if matches!(form, PassageForm::Drawn) {
            view.write_header(out, &Header::of_names(names))?;
        }
        let script = PassageScript::of(diff, view.display_settings());
        view.write_passages(out, &script, names, form)
    }

    /// Returns this view, set to leave unmarked what the comparison behind `diff` ignored.
    fn for_diff(&self, diff: &Diff) -> Self {
        self.clone().ignoring(diff.ignored().into_owned())
    }

    pub(crate) fn write_passages(
        &self,
        out: &mut dyn Write,
        script: &PassageScript,
        names: Sides<&[u8]>,
        form: PassageForm,
    ) -> io::Result<()> {
        match form {
            PassageForm::Plain => passages::write_plain(self, out, script, names),
            PassageForm::Drawn => passages::write_drawn(self, out, script, names),
        }
    }

    /// Writes some excerpts of the file that has these `names`.
    /// The context and `is_heading` apply only to an excerpt that is the whole file.
    pub(crate) fn write_excerpts(
        &self,
        out: &mut dyn Write,
        excerpts: &[Excerpt],
        names: Sides<&[u8]>,
        is_heading: Option<&LineTest>,
    ) -> io::Result<()> {
        let arrangement = Arrangement::of(excerpts, self.display_settings());
        let excerpts = &arrangement.excerpts();
        let model = Model::new(ShownFile { names, excerpts }, self.display_settings());
        self.write_model(out, &model, is_heading)
    }

    /// Writes a file as [`Self::write_excerpts`] does, from a `model` whose moves are known.
    pub(crate) fn write_model(
        &self,
        out: &mut dyn Write,
        model: &Model,
        is_heading: Option<&LineTest>,
    ) -> io::Result<()> {
        let ShownFile { names, excerpts } = model.file;
        let styles = self.styles();
        let mut page = Page::new(self, &styles, out);
        if let [whole] = excerpts
            && whole.scope == Scope::File
            && let Some(note) = only_endings_differ(whole.texts)
        {
            page.sentence(&note)?;
            return page.flush();
        }
        if let Some(note) = model.note() {
            page.sentence(note)?;
        }

        page.sign_count = model.sign_count();
        page.fit_numbers_to(model.last_line());
        page.fit_tabs_to(model.tab_use);
        page.fit_columns_to(excerpts);
        let painter = Painter {
            styles: &styles,
            hides_cr: model.hides_cr(),
        };
        #[cfg(feature = "syntax")]
        let mut highlighter = Highlighter::new(self.syntax_of_terminal(), model.file);
        for hunk in model.hunks(is_heading) {
            #[cfg(feature = "syntax")]
            let colouring = highlighter.colour(&hunk);
            #[cfg(not(feature = "syntax"))]
            let colouring = Colouring::default();
            match hunk.opening {
                Opening::Heading => page.start_hunk(names.new, &hunk.place())?,
                Opening::Marker(marker) => page.marker(marker, &styles)?,
                Opening::Nothing => {}
            }
            self.write_hunk(&mut page, &hunk, painter, &colouring)?;
            if let Some(remark) = hunk.fold_remark() {
                OneColumn::new(&page, painter, &colouring).remark(&mut page, &remark)?;
            }
        }
        page.flush()
    }

    fn write_hunk(
        &self,
        page: &mut Page,
        hunk: &Hunk,
        painter: Painter,
        colouring: &Colouring,
    ) -> io::Result<()> {
        if page.has_two_columns && !hunk.is_one_sided() {
            let mut columns = TwoColumns::new(page, painter, colouring);
            hunk.blocks()
                .try_for_each(|block| columns.block(page, &block))
        } else {
            let mut unified = OneColumn::new(page, painter, colouring);
            hunk.blocks()
                .try_for_each(|block| unified.block(page, &block))
        }
    }
}

/// Says whether passages are written plainly for a program, or drawn for a person.
#[derive(Clone, Copy)]
pub(crate) enum PassageForm {
    Plain,
    Drawn,
}

/// Returns the sentence that the view shows in place of the changes, if all that changed is every
/// line's ending.
#[cfg(feature = "cli")]
pub(crate) fn line_ending_note(diff: &Diff) -> Option<String> {
    only_endings_differ(diff.texts())
}
