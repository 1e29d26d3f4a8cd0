//! Prints what a search finds in one file.

use std::io::{self, Read, Write};
use std::ops::ControlFlow;

use super::text::{self, Sampler};
use crate::cli::config::{SearchConfig, SearchFormat};
use crate::cli::failure::InputError;
use crate::cli::input::Location;
use crate::model::{By, Sides};
use crate::render::escape::printable;
use crate::render::json::write_match;
use crate::render::matches::Marker;
use crate::search::{End, Lines};
use crate::token;
use crate::token::lines::unterminated;

pub(super) enum Outcome {
    Match,
    /// With the reason, if an option would mend that.
    NoMatch {
        hint: Option<String>,
    },
}

pub(super) enum Fault {
    Input(InputError),
    Output(io::Error),
}

pub(super) struct Printer<'a, W> {
    pub(super) config: &'a SearchConfig,
    pub(super) out: W,
    pub(super) shows_names: bool,
    pub(super) seeks_hint: bool,
    /// A person is watching input that arrives bit by bit, so no match may wait in the buffer.
    pub(super) flushes_each: bool,
    pub(super) has_found: bool,
}

impl<W: Write> Printer<'_, W> {
    pub(super) fn search(mut self, location: &Location) -> Result<Outcome, Fault> {
        let content = self
            .config
            .conversion
            .open(location)
            .map_err(Fault::Input)?;
        let mut sampler = Sampler::new(content, self.config);
        let flow = text::open(&mut sampler, self.config.reading)
            .and_then(|text| self.print_matches(text, location.name()))
            .map_err(|error| Fault::Input(location.io_error(&error)))?;
        flow.break_value()
            .unwrap_or(Ok(()))
            .map_err(Fault::Output)?;
        if self.has_found {
            return Ok(Outcome::Match);
        }
        let hint = self.seeks_hint.then(|| sampler.hint(location, self.config));
        Ok(Outcome::NoMatch {
            hint: hint.flatten(),
        })
    }

    /// It breaks off with the output's failure, or when one match is enough.
    fn print_matches(
        &mut self,
        input: impl Read,
        name: &[u8],
    ) -> io::Result<ControlFlow<io::Result<()>>> {
        let SearchConfig {
            searcher,
            pattern,
            audience,
            ..
        } = self.config;
        match self.config.format {
            SearchFormat::Quiet => searcher.read_ends(input, |_| {
                self.has_found = true;
                ControlFlow::Break(Ok(()))
            }),
            SearchFormat::Ends => {
                searcher.read_ends(input, |end| self.found(|printer| printer.end(name, end)))
            }
            SearchFormat::Json => searcher.read_texts(input, |found, text| {
                let texts = Sides::new(&pattern[..], text);
                self.found(|printer| write_match(name, texts, &found, &mut printer.out))
            }),
            SearchFormat::Marked => searcher.read_matches(input, |lines, matches| {
                let marker = Marker {
                    pattern,
                    has_colour: audience.wants_colour,
                };
                let marked = marker.mark(lines, matches);
                let text = marked.as_bytes();
                self.found(|printer| printer.lines(name, Lines { text, ..lines }))
            }),
            SearchFormat::Lines => searcher.read_lines(input, |lines| {
                self.found(|printer| printer.lines(name, lines))
            }),
        }
    }

    fn found(
        &mut self,
        print: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> ControlFlow<io::Result<()>> {
        self.has_found = true;
        let mut written = print(self);
        if written.is_ok() && self.flushes_each {
            written = self.out.flush();
        }
        match written {
            Ok(()) => ControlFlow::Continue(()),
            failure => ControlFlow::Break(failure),
        }
    }

    fn end(&mut self, name: &[u8], end: End) -> io::Result<()> {
        self.lead(name, end.offset)?;
        writeln!(self.out, "\t{}", end.distance)
    }

    fn lines(&mut self, name: &[u8], lines: Lines) -> io::Result<()> {
        for (number, line) in (lines.number..).zip(token::split(lines.text, By::Line)) {
            self.lead(name, number)?;
            self.out.write_all(b":")?;
            self.out.write_all(unterminated(line))?;
            self.out.write_all(b"\n")?;
        }
        Ok(())
    }

    /// Writes the file's name, if there are several, and a number.
    fn lead(&mut self, name: &[u8], number: u64) -> io::Result<()> {
        if self.shows_names {
            if self.config.audience.wants_view {
                self.out.write_all(printable(name).as_bytes())?;
            } else {
                self.out.write_all(name)?;
            }
            self.out.write_all(b":")?;
        }
        self.out
            .write_all(itoa::Buffer::new().format(number).as_bytes())
    }
}
