//! Searches one file, and prints what is found. If nothing is, it finds out whether another reading of the
//! file would have matched.

use std::io::{self, Read, Write};
use std::ops::ControlFlow;

use bstr::ByteSlice;

use crate::cli::config::{Reading, SearchConfig, SearchFormat};
use crate::cli::failure::InputError;
use crate::cli::input::encoding::Decoding;
use crate::cli::input::{Access, Compression, Location, guess, without_trailing_cr};
use crate::model::{By, Sides};
use crate::render::escape::printable;
use crate::render::json::write_match;
use crate::render::matches::Marker;
use crate::search::{End, Lines};
use crate::token;
use crate::token::lines::unterminated;

pub(super) enum Outcome {
    Match,
    /// The hint names an option under which there would be a match.
    NoMatch {
        hint: Option<String>,
    },
}

pub(super) enum SearchError {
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
    pub(super) fn search(mut self, location: &Location) -> Result<Outcome, SearchError> {
        let content = self
            .config
            .conversion
            .open(location)
            .map_err(SearchError::Input)?;
        let mut sampler = Sampler::new(content, self.config);
        let flow = open_text(&mut sampler, self.config.reading)
            .and_then(|text| self.print_matches(text, location.name()))
            .map_err(|error| SearchError::Input(location.io_error(&error)))?;
        flow.break_value()
            .unwrap_or(Ok(()))
            .map_err(SearchError::Output)?;
        if self.has_found {
            return Ok(Outcome::Match);
        }
        let hint = self.seeks_hint.then(|| sampler.hint(location, self.config));
        Ok(Outcome::NoMatch {
            hint: hint.flatten(),
        })
    }

    /// Prints the matches in `input`. It breaks off when the output fails, or when one match is enough.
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

/// A hint tries this many of the likely legacy encodings.
const MOST_GUESSES: usize = 3;
/// A character of UTF-8 takes at most this many bytes.
const LONGEST_CHARACTER: usize = 4;

fn open_text<'r>(input: impl Read + 'r, reading: Reading) -> io::Result<Box<dyn Read + 'r>> {
    let text = reading.decoding.stream(input, reading.utf8_mark)?;
    Ok(if reading.strips_cr {
        Box::new(without_trailing_cr(text))
    } else {
        text
    })
}

/// Passes a file's bytes on, and keeps the parts of them that show its encoding.
struct Sampler<R> {
    input: R,
    start: Vec<u8>,
    /// This is a sample from where the file first fails to be UTF-8. It is sought only for a pattern beyond
    /// ASCII.
    beyond_utf8: Option<Vec<u8>>,
    checks_utf8: bool,
}

impl<R> Sampler<R> {
    fn new(input: R, config: &SearchConfig) -> Self {
        Self {
            input,
            start: Vec::new(),
            beyond_utf8: None,
            checks_utf8: !config.pattern.is_ascii(),
        }
    }

    /// Names the option that would find a match in a file that had none.
    fn hint(&self, location: &Location, config: &SearchConfig) -> Option<String> {
        // A tree may well hold archives that have nothing to do with the search.
        let may_be_packed = !config.conversion.decompresses && !config.walk.recursive;
        if let Some(compression) = Compression::of(&self.start).filter(|_| may_be_packed) {
            let name = location.name().as_bstr();
            return Some(format!(
                "{name}: it is compressed with {compression}; --decompress searches its content"
            ));
        }
        // Each likely reading is tried, so that the hint promises only what is true.
        let given = config.reading;
        let mut readings: Vec<(Reading, String)> = Vec::new();
        if given.decoding == Decoding::Auto {
            let legacy = self
                .beyond_utf8
                .iter()
                .flat_map(|sample| guess::legacy(sample).take(MOST_GUESSES));
            for charset in guess::wide(&self.start).into_iter().chain(legacy) {
                let reading = Reading {
                    decoding: Decoding::Labels(Sides::both(charset)),
                    ..given
                };
                readings.push((
                    reading,
                    format!(
                        "it looks like {}; --encoding {}",
                        charset.name(),
                        charset.label()
                    ),
                ));
            }
        }
        if !given.strips_cr && config.pattern.contains(&b'\n') && self.start.contains(&b'\r') {
            let reading = Reading {
                strips_cr: true,
                ..given
            };
            readings.push((reading, "its lines end in CRLF; --strip-trailing-cr".into()));
        }
        let (_, advice) = readings
            .into_iter()
            .find(|(reading, _)| self.has_match(location, config, *reading))?;
        Some(format!(
            "{}: {advice} finds a match",
            location.name().as_bstr()
        ))
    }

    /// A stream or converted content cannot be read again, so only its samples are searched.
    fn has_match(&self, location: &Location, config: &SearchConfig, reading: Reading) -> bool {
        let search = |input: &mut dyn Read| {
            let flow = config
                .searcher
                .read_ends(open_text(input, reading)?, |_| ControlFlow::Break(()))?;
            io::Result::Ok(flow.is_break())
        };
        let is_file =
            location.access == Access::Path && location.status().is_ok_and(|file| file.is_file());
        let found = if is_file && config.conversion.is_nothing() {
            location.open().and_then(|mut file| search(&mut file))
        } else {
            search(
                &mut self
                    .start
                    .chain(self.beyond_utf8.as_deref().unwrap_or_default()),
            )
        };
        found.unwrap_or(false)
    }
}

impl<R: Read> Read for Sampler<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        let room = guess::SAMPLE_BYTES - self.start.len();
        self.start.extend_from_slice(&buffer[..count.min(room)]);
        if self.checks_utf8 && self.beyond_utf8.is_none() {
            // The first read is short, and a later one may start in the middle of a character.
            let piece = if count <= room {
                &self.start[..]
            } else {
                &buffer[..count]
            };
            let whole = piece
                .iter()
                .take(LONGEST_CHARACTER - 1)
                .take_while(|&&byte| is_continuation(byte))
                .count();
            let sample = guess::beyond_utf8(&piece[whole..]);
            self.beyond_utf8 = sample
                .filter(|_| self.start.len() > LONGEST_CHARACTER)
                .map(Vec::from);
        }
        Ok(count)
    }
}

fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}
