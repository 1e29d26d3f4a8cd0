//! Writes a JUnit file beside what another output prints.

use std::io::Write;

use super::collected::Collected;
use super::junit_file::JunitFile;
use super::protocol::{Output, Written};
use super::together::Drawer;
use crate::cli::config::Config;
use crate::cli::judge::Needs;
use crate::cli::sink::Sink;
use crate::render::junit::Case;
use crate::report::{FileReport, Note, title};

pub(super) struct WithJunit<'a> {
    inner: Box<dyn Output + 'a>,
    file: JunitFile<'a>,
    config: &'a Config,
    cases: Collected<Case>,
}

impl<'a> WithJunit<'a> {
    pub(super) fn new(
        inner: Box<dyn Output + 'a>,
        file: JunitFile<'a>,
        config: &'a Config,
    ) -> Self {
        Self {
            inner,
            file,
            config,
            cases: Collected::default(),
        }
    }
}

impl Output for WithJunit<'_> {
    fn needs(&self) -> Needs {
        self.inner.needs()
    }

    fn begin(&self, out: &mut Sink) -> Written {
        self.inner.begin(out)
    }

    fn draw(&self, number: usize, report: &FileReport, out: &mut Sink) -> Written {
        let context = self.config.output.style.context;
        self.cases.put(number, Case::of(report, context));
        self.inner.draw(number, report, out)
    }

    fn streams(&self) -> bool {
        self.inner.streams()
    }

    fn drawer(&self) -> Option<&dyn Drawer> {
        self.inner.drawer()
    }

    fn print(&self, number: usize, text: &[u8], out: &mut Sink) -> Written {
        self.inner.print(number, text, out)
    }

    fn finish(&self, out: &mut Sink) -> Written {
        self.inner.finish(out)?;
        out.flush()?;
        let mut cases = self.cases.take_all();
        // An empty report would pass for a run in which all was well.
        if cases.iter().all(Case::is_skipped)
            && let Some(cause) = self.config.walk.filters.cause_of_no_files()
        {
            for operands in &self.config.operands {
                let names = operands.as_ref().map(|name| name.as_encoded_bytes());
                cases.push(Case::skipped(title(names), &cause));
            }
        }
        self.file.write(&cases)
    }

    fn says(&self, report: &FileReport, note: &Note) -> bool {
        self.inner.says(report, note)
    }
}
