//! Puts other content in the place of a file's own bytes: first `--decompress`, and then `--pre`.

use std::io::{self, BufReader, Cursor, Read};

use bstr::ByteSlice;

use super::compression::{self, Compression, MAGIC_BYTES};
use super::converter::{Converter, Feed};
use super::file::{Input, MOST_BUFFERED};
use super::location::Location;
use super::mapping::Use;
use crate::cli::failure::InputError;
use crate::cli::path_patterns::PathPatterns;

/// Text seldom grows more than this many times when it is decompressed. Content that does is counted
/// before it is kept, so that a small file cannot fill the memory only to be refused.
const USUAL_GROWTH: usize = 64;
/// This much content is kept without being counted, however small its file is.
const ALWAYS_KEPT: usize = 16 << 20;

#[derive(Clone, Default)]
pub(crate) struct Conversion {
    pub(crate) decompresses: bool,
    /// Each converter has the files that it is for, where None stands for all. The last that fits is run.
    pub(crate) converters: Vec<(Converter, Option<PathPatterns>)>,
}

impl Conversion {
    pub(crate) fn is_nothing(&self) -> bool {
        !self.decompresses && self.converters.is_empty()
    }

    /// An input that needs no conversion is read no further than its first bytes.
    pub(crate) fn apply(&self, input: &mut Input) -> Result<(), InputError> {
        let location = input.location();
        if !location.exists() {
            return Ok(());
        }
        if self.decompresses {
            input.read_start(MAGIC_BYTES)?;
            if let Some(compression) = Compression::of(input.bytes()) {
                input.read_all(Use::Whole)?;
                let content = decompressed(compression, input.bytes(), MOST_BUFFERED);
                replace(input, content, "once decompressed")?;
            }
        }
        if let Some(converter) = self.converter_for(location) {
            let feed = if input.can_be_reopened() {
                Feed::File(location.open().map_err(|error| location.io_error(&error))?)
            } else {
                input.read_all(Use::Whole)?;
                Feed::Bytes(input.bytes())
            };
            let printed = converter.run(feed, &location.name().to_os_str_lossy(), MOST_BUFFERED);
            replace(input, printed, "from the --pre command")?;
        }
        Ok(())
    }

    /// The content as a stream. Without a converter it may be of any length.
    pub(crate) fn open(&self, location: &Location) -> Result<Box<dyn Read>, InputError> {
        if self.converter_for(location).is_some() {
            let mut input = Input::open(location)?;
            self.apply(&mut input)?;
            return Ok(Box::new(Cursor::new(input.bytes().to_vec())));
        }
        let failed = |error: io::Error| location.io_error(&error);
        let mut file = location.open().map_err(failed)?;
        if !self.decompresses {
            return Ok(Box::new(file));
        }
        let mut start = Vec::new();
        file.by_ref()
            .take(MAGIC_BYTES as u64)
            .read_to_end(&mut start)
            .map_err(failed)?;
        let compression = Compression::of(&start);
        let bytes = Cursor::new(start).chain(file);
        Ok(match compression {
            Some(compression) => Box::new(compression.decoder(BufReader::new(bytes))),
            None => Box::new(bytes),
        })
    }

    /// Whether a `--pre` command is run on the file.
    pub(crate) fn converts(&self, location: &Location) -> bool {
        self.converter_for(location).is_some()
    }

    /// Whether both files get the same `--pre` command, or neither gets one.
    pub(crate) fn converts_alike(&self, one: &Location, other: &Location) -> bool {
        let command = |location| self.converter_for(location).map(|converter| &converter.0);
        command(one) == command(other)
    }

    fn converter_for(&self, location: &Location) -> Option<&Converter> {
        let name = location.name();
        let is_named = |patterns: &PathPatterns| {
            let is_directory = false;
            let decide = |name: &[u8]| patterns.decide(&name.to_path_lossy(), is_directory);
            let by_inner_name =
                || decide(compression::inner_name(name)).filter(|_| self.decompresses);
            decide(name).or_else(by_inner_name).unwrap_or(false)
        };
        let mut converters = self.converters.iter();
        let (converter, _) = converters.rfind(|(_, paths)| paths.as_ref().is_none_or(is_named))?;
        Some(converter)
    }
}

/// `content` is None if there was too much of it, and `source` says where it came from.
fn replace(
    input: &mut Input,
    content: io::Result<Option<Vec<u8>>>,
    source: &str,
) -> Result<(), InputError> {
    // A file that changed meanwhile is the true cause of whatever went wrong.
    input.verify()?;
    let location = input.location();
    let content = content.map_err(|error| location.io_error(&error))?;
    input.replace(content.ok_or_else(|| location.error(format_args!("more than 4 GiB {source}")))?);
    Ok(())
}

/// Gives None if the content has more than `most` bytes.
fn decompressed(
    compression: Compression,
    packed: &[u8],
    most: usize,
) -> io::Result<Option<Vec<u8>>> {
    let uncounted = packed
        .len()
        .saturating_mul(USUAL_GROWTH)
        .max(ALWAYS_KEPT)
        .min(most);
    let mut decoder = compression.decoder(packed).take(most as u64 + 1);
    let mut content = Vec::new();
    decoder
        .by_ref()
        .take(uncounted as u64)
        .read_to_end(&mut content)?;
    // The rest is only counted. If it proves to fit, all is decompressed again.
    let rest = io::copy(&mut decoder, &mut io::sink())?;
    if content.len() as u64 + rest > most as u64 {
        return Ok(None);
    } else if rest > 0 {
        content = Vec::with_capacity(content.len() + rest as usize);
        compression
            .decoder(packed)
            .take(most as u64)
            .read_to_end(&mut content)?;
    }
    Ok(Some(content))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn content_is_whole_up_to_the_limit_and_refused_past_it() {
        for length in [0, 1000, ALWAYS_KEPT + 1] {
            let content = vec![b'x'; length];
            let mut packed = Vec::new();
            flate2::read::GzEncoder::new(&content[..], flate2::Compression::fast())
                .read_to_end(&mut packed)
                .unwrap();
            let within = |most| decompressed(Compression::Gzip, &packed, most).unwrap();
            assert!(within(length) == Some(content));
            assert!(length == 0 || within(length - 1).is_none());
        }
    }
}
