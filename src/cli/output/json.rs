//! JSON: an object for each pair.

use super::protocol::{Output, Written};
use crate::cli::config::Config;
use crate::cli::judge::{Detail, Needs, Spelling};
use crate::cli::sink::Sink;
use crate::diff::Diff;
use crate::model::Sides;
use crate::render::json::ReportWriter;
use crate::report::{FileReport, Note};

pub(super) struct Json(ReportWriter);

impl Json {
    pub(super) fn new(config: &Config) -> Self {
        let options = &config.comparison.options;
        Self(ReportWriter {
            no_edits: Diff::new(
                Sides::both(b""),
                options.by,
                options.engine.metric,
                Vec::new(),
            ),
            refine: config.output.refines,
        })
    }
}

impl Output for Json {
    fn needs(&self) -> Needs {
        Needs {
            spelling: Spelling::Decoded,
            ..Detail::Edits.into()
        }
    }

    fn draw(&self, _: usize, report: &FileReport, out: &mut Sink) -> Written {
        Ok(self.0.write(report, out)?)
    }

    fn says(&self, _: &FileReport, note: &Note) -> bool {
        matches!(note, Note::NotShortest | Note::Deviation(_))
    }
}
