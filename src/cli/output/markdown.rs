//! The report in Markdown, which is printed at the end, when it is known how to share its room.

use std::env;
use std::io::Write;
use std::sync::Mutex;

use super::protocol::{Collected, Output, Written, lock};
use crate::cli::config::{Caller, Presentation};
use crate::cli::judge::{Detail, Needs};
use crate::cli::sink::Sink;
use crate::render::display::Model;
use crate::render::markdown::{Report, Row, Turn, quotation};
use crate::report::FileReport;

pub(super) struct Markdown<'a> {
    presentation: &'a Presentation,
    limit: usize,
    rows: Collected<Row>,
    report: Mutex<Report>,
}

impl<'a> Markdown<'a> {
    pub(super) fn new(presentation: &'a Presentation, limit: usize) -> Self {
        Self {
            presentation,
            limit,
            rows: Collected::default(),
            report: Mutex::new(Report::new(limit, presentation.reports_identical)),
        }
    }

    /// Returns which call this is, if git makes several.
    fn turn(&self) -> Option<Turn> {
        let variable = |name: &str| env::var(name).ok()?.parse().ok();
        let number = variable("GIT_DIFF_PATH_COUNTER")?;
        let total = variable("GIT_DIFF_PATH_TOTAL")?;
        let is_one_of_many = self.presentation.audience.caller == Caller::Git && total > 1;
        is_one_of_many.then_some(Turn { number, total })
    }
}

impl Output for Markdown<'_> {
    fn needs(&self) -> Needs {
        Detail::Lines.into()
    }

    fn streams(&self) -> bool {
        false
    }

    fn collect(&self, number: usize, report: &FileReport) {
        let context = self.presentation.style.context;
        self.rows.put(number, Row::of(report, context));
    }

    /// The quotation goes by way of `print`, because the pipeline bounds the text that waits for that.
    fn draw(&self, report: &FileReport, _: Option<&Model>, out: &mut Sink) -> Written {
        let quotation = quotation(report, self.presentation.style.context, self.limit);
        Ok(out.write_all(quotation.as_bytes())?)
    }

    fn print(&self, number: usize, text: &[u8], _: &mut Sink) -> Written {
        if let Some(row) = self.rows.take(number) {
            lock(&self.report).add(row, String::from_utf8_lossy(text).into_owned());
        }
        Ok(())
    }

    fn finish(&self, out: &mut Sink) -> Written {
        let report = lock(&self.report);
        let text = match self.turn() {
            Some(turn) => report.part(turn),
            None => report.text(),
        };
        Ok(out.write_all(text.as_bytes())?)
    }
}
