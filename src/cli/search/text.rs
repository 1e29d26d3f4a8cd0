//! Reads a file as a search sees it, and finds out whether another reading would have matched.

use std::io::{self, Read};
use std::ops::ControlFlow;

use bstr::ByteSlice;

use crate::cli::config::{Reading, SearchConfig};
use crate::cli::input::encoding::Decoding;
use crate::cli::input::{Access, Compression, Location, guess, without_trailing_cr};
use crate::model::Sides;

/// So many of the likely legacy encodings are tried.
const MOST_GUESSES: usize = 3;

pub(super) fn open<'r>(input: impl Read + 'r, reading: Reading) -> io::Result<Box<dyn Read + 'r>> {
    let text = reading.decoding.stream(input, reading.utf8_mark)?;
    Ok(if reading.strips_cr {
        Box::new(without_trailing_cr(text))
    } else {
        text
    })
}

/// Passes a file's bytes on, and keeps the parts of them that show its encoding.
pub(super) struct Sampler<R> {
    input: R,
    start: Vec<u8>,
    /// Where it first fails to be UTF-8. Only a pattern beyond ASCII has that sought.
    beyond_utf8: Option<Vec<u8>>,
    checks_utf8: bool,
}

impl<R> Sampler<R> {
    pub(super) fn new(input: R, config: &SearchConfig) -> Self {
        Self {
            input,
            start: Vec::new(),
            beyond_utf8: None,
            checks_utf8: !config.pattern.is_ascii(),
        }
    }

    /// For a file without a match: the option that would find one.
    pub(super) fn hint(&self, location: &Location, config: &SearchConfig) -> Option<String> {
        // A tree may well hold archives that have nothing to do with the search.
        let may_be_packed = !config.conversion.decompresses && !config.walk.recursive;
        if let Some(compression) = Compression::of(&self.start).filter(|_| may_be_packed) {
            let name = location.name().as_bstr();
            return Some(format!(
                "{name}: it is compressed with {compression}; --decompress searches its content"
            ));
        }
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
                .read_ends(open(input, reading)?, |_| ControlFlow::Break(()))?;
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
                .take(3)
                .take_while(|&&byte| is_continuation(byte))
                .count();
            let sample = guess::beyond_utf8(&piece[whole..]);
            self.beyond_utf8 = sample.filter(|_| self.start.len() > 4).map(Vec::from);
        }
        Ok(count)
    }
}

fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}
