//! Compares two files, and hands the result to the format.

use std::borrow::Cow;
use std::io::{self, IsTerminal};
use std::sync::Arc;

use anyhow::{Context, Error, Result};
use bstr::ByteSlice;

use super::item::notice;
use super::progress::{self, Progress};
use super::settings::{Format, Settings};
use super::sink::{Sink, Verdict};
use super::{print, stat};
use crate::align::Meter;
use crate::input::walk::Side;
use crate::input::{Input, metadata};
use crate::{By, Diff, Options, token};

pub(super) struct Names<'a> {
    pub(super) paths: [&'a [u8]; 2],
    pub(super) labels: [Option<&'a [u8]>; 2],
}

impl<'a> Names<'a> {
    pub(super) fn new(paths: [&'a [u8]; 2], settings: &'a Settings) -> Self {
        Self {
            paths,
            labels: [0, 1].map(|side| settings.args.output.label.get(side).map(|label| label.as_encoded_bytes())),
        }
    }

    pub(super) fn labelled(&self) -> [&'a [u8]; 2] {
        [0, 1].map(|side| self.labels[side].unwrap_or(self.paths[side]))
    }

    fn both(&self) -> String {
        format!("{} and {}", self.paths[0].as_bstr(), self.paths[1].as_bstr())
    }
}

pub(super) struct Pair<'a> {
    pub(super) names: &'a Names<'a>,
    pub(super) in_directory: bool,
    pub(super) settings: &'a Settings,
    pub(super) options: &'a Options,
    pub(super) inputs: [Input<'a>; 2],
}

/// Fails only if the output does.
pub(super) fn report(
    sides: &[Side; 2],
    names: &Names,
    in_directory: bool,
    settings: &Settings,
    options: &Options,
    sink: &mut Sink,
) -> io::Result<()> {
    let mut pair = match sides.each_ref().map(Input::open) {
        [Ok(old), Ok(new)] => Pair { names, in_directory, settings, options, inputs: [old, new] },
        inputs => {
            return inputs
                .into_iter()
                .filter_map(Result::err)
                .try_for_each(|error| report_failure(names, &error, settings, sink));
        }
    };
    let result = pair.compare(sink);
    // Reading and comparing word their own failures, so a bare `io::Error` is the output's.
    match pair.inputs.iter().try_for_each(Input::verify).and(result).map_err(Error::downcast::<io::Error>) {
        Ok(()) => Ok(()),
        Err(Ok(error)) => Err(error),
        Err(Err(error)) => report_failure(names, &error, settings, sink),
    }
}

pub(super) fn report_failure(_names: &Names, error: &Error, _settings: &Settings, sink: &mut Sink) -> io::Result<()> {
    sink.judge(Verdict::Trouble);
    sink.messages.push(format!("{error:#}"));
    Ok(())
}

pub(super) fn report_same(names: &Names, in_directory: bool, settings: &Settings, sink: &mut Sink) -> io::Result<()> {
    let [old, new] = names.labelled();
    match settings.format {
        Format::Distance if !in_directory => sink.line(&[b"0"]),
        _ if settings.args.output.report_identical_files && sink.verdict != Verdict::Trouble => {
            notice(&[b"Files ", old, b" and ", new, b" are identical"], settings, sink)
        }
        _ => Ok(()),
    }
}

impl Pair<'_> {
    fn compare(&mut self, sink: &mut Sink) -> Result<()> {
        let (settings, compare) = (self.settings, &self.settings.args.compare);
        let [old, new] = &mut self.inputs;
        let identities = [&*old, &*new].map(|input| input.metadata().and_then(metadata::identity));
        if identities[0].is_some() && identities[0] == identities[1] {
            if !settings.format.prints_equal_files() {
                return self.same(sink);
            }
            new.copy_from(old)?;
        }
        let is_exact = self.options.ignore.is_nothing()
            && settings.style.ignorable.is_none()
            && compare.max_distance.is_none()
            && !compare.strip_trailing_cr;
        let is_brief = matches!(settings.format, Format::Brief);
        let takes_bytes = compare.text || self.options.by == By::Byte;
        if (is_brief && is_exact) || (!takes_bytes && (old.is_binary()? || new.is_binary()?)) {
            return if old.differs_from(new)? { self.opaque(sink) } else { self.same(sink) };
        }
        old.read_all()?;
        new.read_all()?;
        let texts = self.inputs.each_ref().map(|input| match compare.strip_trailing_cr {
            true => Cow::Owned(input.bytes().replace("\r\n", "\n")),
            false => Cow::Borrowed(input.bytes()),
        });
        self.compare_texts(texts, sink)
    }

    fn compare_texts(&self, mut texts: [Cow<[u8]>; 2], sink: &mut Sink) -> Result<()> {
        let settings = self.settings;
        if matches!(settings.format, Format::Ed | Format::ForwardEd) {
            // An ed script cannot express a missing newline.
            for (text, name) in texts
                .iter_mut()
                .zip(self.names.labelled())
                .filter(|(text, _)| text.last().is_some_and(|&last| last != b'\n'))
            {
                text.to_mut().push(b'\n');
                sink.judge(Verdict::Trouble);
                sink.messages.push(format!("{}: No newline at end of file", name.as_bstr()));
            }
        }
        let [old, new] = [&*texts[0], &*texts[1]];
        if let Some(threshold) = settings.args.compare.max_distance {
            let limit = threshold.edits(|| token::count(old, self.options.by).max(token::count(new, self.options.by)));
            if self.measured(sink, |options| options.distance_within(old, new, limit))?.is_some() {
                return Ok(());
            }
        }
        match settings.format {
            Format::Brief if settings.style.ignorable.is_none() => {
                let is_past_threshold = settings.args.compare.max_distance.is_some();
                let differs =
                    is_past_threshold || self.measured(sink, |options| options.distance_within(old, new, 0))?.is_none();
                if differs { self.opaque(sink) } else { self.same(sink) }
            }
            Format::Distance if settings.style.ignorable.is_none() => {
                let distance = self.measured(sink, |options| options.distance(old, new))?;
                self.distance(distance, sink)
            }
            _ => {
                let diff = self.measured(sink, |options| options.diff(old, new))?;
                self.inputs.iter().try_for_each(Input::verify)?;
                self.show(diff, sink)
            }
        }
    }

    fn show(&self, mut diff: Diff, sink: &mut Sink) -> Result<()> {
        let (settings, style) = (self.settings, &self.settings.style);
        let differs = diff.edits.iter().any(|edit| !style.ignores(&diff, edit));
        if differs
            && !diff.minimal
            && self.options.engine.algorithm == crate::Algorithm::Minimal
            && io::stderr().is_terminal()
            && !settings.as_gnu
        {
            sink.messages.push(format!(
                "{}: this diff is correct but not proven shortest; --minimal lifts the work budget",
                self.names.both()
            ));
        }
        sink.judge(if differs { Verdict::Different } else { Verdict::Same });
        match settings.format {
            Format::Brief if differs => self.opaque(sink)?,
            Format::Distance | Format::Stat if differs => {
                diff.edits = diff.edits.iter().filter(|edit| !style.ignores(&diff, edit)).cloned().collect();
                let [old, new] = self.names.labelled();
                sink.stat = Some(stat::Row::text(old, new, &diff));
                if matches!(settings.format, Format::Distance) {
                    self.distance(diff.distance(), sink)?;
                }
            }
            _ if differs || settings.format.prints_equal_files() => print::diff(self, &diff, sink)?,
            _ => {}
        }
        if differs { Ok(()) } else { self.same(sink) }
    }

    /// Runs the engine, with a progress bar or an explanation if there is to be one.
    fn measured<T>(&self, sink: &mut Sink, run: impl FnOnce(&Options) -> Result<T, crate::Error>) -> Result<T> {
        let meter = Arc::<Meter>::default();
        let is_long = progress::worthwhile(self.inputs.iter().map(|input| input.bytes().len()).sum());
        let bar = (is_long && !self.settings.as_gnu && sink.stream.is_some()).then(|| Progress::start(meter.clone()));
        let result = run(&self.options.clone().meter(meter.clone()));
        drop(bar);
        if self.settings.args.output.explain {
            let routes = Some(meter.routes().join("+")).filter(|routes| !routes.is_empty());
            sink.messages.push(format!(
                "{}: engine={} simd={} band={} cells={} steps={} splits={} peak-bytes={}",
                self.names.both(),
                routes.as_deref().unwrap_or("trim"),
                self.options.engine.backend.simd(),
                meter.band(),
                meter.cells(),
                meter.steps(),
                meter.splits(),
                meter.peak_bytes(),
            ));
        }
        result.with_context(|| self.names.both())
    }

    fn same(&self, sink: &mut Sink) -> Result<()> {
        Ok(report_same(self.names, self.in_directory, self.settings, sink)?)
    }

    fn distance(&self, distance: usize, sink: &mut Sink) -> Result<()> {
        if distance == 0 {
            return self.same(sink);
        }
        sink.judge(Verdict::Different);
        let path = if self.in_directory { [b"\t", self.names.paths[1]].concat() } else { Vec::new() };
        Ok(sink.line(&[distance.to_string().as_bytes(), &path])?)
    }

    /// Says that the files differ, and not how.
    fn opaque(&self, sink: &mut Sink) -> Result<()> {
        sink.judge(Verdict::Different);
        let [old, new] = self.names.labelled();
        let files: &[u8] = match self.settings.format {
            Format::Brief => b"Files ",
            Format::Stat => {
                let size = |side: usize| self.inputs[side].metadata().map_or(0, |found| found.len() as usize);
                sink.stat = Some(stat::Row::binary(old, new, size(0), size(1)));
                return Ok(());
            }
            _ => b"Binary files ",
        };
        Ok(notice(&[files, old, b" and ", new, b" differ"], self.settings, sink)?)
    }
}
