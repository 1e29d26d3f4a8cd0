//! Git's patch.

use super::data;
use super::protocol::{Output, Written};
use super::sentences;
use crate::cli::config::Presentation;
use crate::cli::judge::{Detail, Needs, Spelling};
use crate::cli::sink::Sink;
use crate::render::git;
use crate::report::{Body, FileReport, Verdict};

pub(super) struct GitPatch<'a>(pub(super) &'a Presentation);

impl Output for GitPatch<'_> {
    fn needs(&self) -> Needs {
        Needs {
            spelling: Spelling::Raw,
            ..Detail::Lines.into()
        }
    }

    fn draw(&self, _: usize, report: &FileReport, out: &mut Sink) -> Written {
        if let Body::Structure(differences) = &report.body {
            return Ok(data::print(report, differences, self.0, out)?);
        }
        match report.entry {
            Some(entry) if report.verdict == Verdict::Different => {
                git::write(report, entry, &self.0.style, out)?;
            }
            _ => sentences::print(report, self.0, out)?,
        }
        Ok(())
    }
}
