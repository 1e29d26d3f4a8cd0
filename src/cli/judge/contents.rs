//! Reads two files as far as the question needs, and prepares their texts.

use std::borrow::Cow;

use super::data::{self, DataPair};
use super::needs::{Detail, Needs, Spelling};
use crate::cli::config::Comparison;
use crate::cli::failure::InputError;
use crate::cli::heap;
use crate::cli::input::encoding::{Decoding, Form, Utf8Mark};
use crate::cli::input::{Input, Use, are_equal};
use crate::cli::source::{Job, StandIn, Subject};
use crate::model::{By, Side, Sides};
use crate::parallel;
use crate::patch::binary;
use crate::report::Pairing;
use crate::structure::Syntax;
use crate::token::lines::lacks_newline;

/// GNU diff takes a file for binary if it has a NUL byte in this much of its start.
const GNU_SNIFFED_BYTES: usize = 4096;
/// A shorter text is mapped, or stripped of its carriage returns, before another thread has started.
const LEAST_BYTES_FOR_A_THREAD: usize = 1 << 20;

/// What reading has shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Finding {
    /// The bytes are equal, and nothing more is wanted.
    Identical,
    /// The bytes differ, and nothing more is wanted.
    Unequal,
    /// The bytes differ, and are no text.
    Binary,
    /// The texts are ready to be compared.
    Texts,
    /// The texts are ready to be read as data.
    Data(Sides<Syntax>),
}

pub(super) struct Contents<'a> {
    pub(super) inputs: Sides<Input<'a>>,
    pub(super) forms: Sides<Form>,
    /// Why files whose names say that they are data are compared as text.
    pub(super) not_data: Option<InputError>,
    /// How much of a file's start is searched for a NUL.
    sniffed: usize,
    /// Each text, if decoding made a copy of it.
    decoded: Sides<Option<Vec<u8>>>,
    /// Each text, if it was changed again for the comparison.
    altered: Sides<Option<Vec<u8>>>,
    /// Whether each file was mapped by a thread of its own.
    is_threaded: bool,
}

impl<'a> Contents<'a> {
    pub(super) fn new(inputs: Sides<Input<'a>>, job: &Job) -> Self {
        let follows_git = job.entry.is_some();
        Self {
            inputs,
            forms: Sides::both(Form::BYTES),
            not_data: None,
            sniffed: if follows_git {
                binary::SNIFFED_BYTES
            } else {
                GNU_SNIFFED_BYTES
            },
            decoded: Sides::default(),
            altered: Sides::default(),
            is_threaded: false,
        }
    }

    /// The files' own bytes, as far as they are read.
    pub(super) fn bytes(&self) -> Sides<&[u8]> {
        self.inputs.as_ref().map(Input::bytes)
    }

    pub(super) fn decoded(&self) -> Sides<&[u8]> {
        Sides::from_fn(|side| match &self.decoded[side] {
            Some(text) => &text[..],
            None => self.forms[side].without_mark(self.inputs[side].bytes()),
        })
    }

    pub(super) fn compared(&self) -> Sides<&[u8]> {
        let texts = self.altered.as_ref().zip(self.decoded());
        texts.map(|(altered, decoded)| altered.as_deref().unwrap_or(decoded))
    }

    pub(super) fn sizes(&self) -> Sides<u64> {
        let size = |input: &Input| input.size().unwrap_or(input.bytes().len() as u64);
        self.inputs.as_ref().map(size)
    }

    /// Whether both files are read to their ends.
    pub(super) fn is_complete(&self) -> bool {
        self.inputs.all(Input::is_complete)
    }

    pub(super) fn is_decoded(&self) -> bool {
        self.forms.any(|form| form.encoding.is_some())
    }

    pub(super) fn has_nul(&self, texts: Sides<&[u8]>) -> bool {
        texts.any(|text| binary::is_binary(text, self.sniffed))
    }

    /// Takes each short cut that leads to the same verdict as the long way would.
    pub(super) fn read(
        &mut self,
        job: &Job,
        comparison: &Comparison,
        needs: Needs,
    ) -> Result<Finding, InputError> {
        if !comparison.conversion.is_nothing() {
            if Input::are_one(&self.inputs) {
                self.inputs.new.copy_from(&mut self.inputs.old)?;
            }
            self.each_input(|input| comparison.conversion.apply(input))?;
        }
        if let Some(syntaxes) = data::syntaxes(job, comparison)
            && let Some(finding) = self.read_data(job, syntaxes, comparison)?
        {
            return Ok(finding);
        }
        let is_one_file = Input::are_one(&self.inputs);
        if is_one_file && (needs.equal_texts || needs.spelling == Spelling::Raw) {
            self.inputs.new.copy_from(&mut self.inputs.old)?;
        } else if is_one_file {
            return Ok(Finding::Identical);
        }
        let is_exact_verdict = needs.detail == Detail::Verdict && comparison.is_exact();
        if self.inputs.any(Input::is_stream) {
            self.secure_files(is_exact_verdict)?;
        }
        if is_exact_verdict {
            let finding = self.compare_bytes(Finding::Unequal)?;
            if finding == Finding::Unequal && comparison.advises {
                // The sizes may have settled it, and a hint needs a look at the bytes.
                self.each_input(|input| input.read_start(1))?;
            }
            return Ok(finding);
        }
        let sniffed = self.sniffed;
        if needs.spelling == Spelling::Raw {
            self.each_input(|input| input.read_all(Use::Whole))?;
        }
        self.each_input(|input| input.read_start(sniffed))?;
        let utf8_mark = if comparison.ignores_encoding {
            Utf8Mark::Dropped
        } else {
            Utf8Mark::Kept
        };
        self.forms = comparison.decoding.forms(self.bytes(), utf8_mark);
        let takes_binary = comparison.takes_all_as_text
            || comparison.options.by == By::Byte
            || matches!(job.subject, Subject::StandIn(StandIn::Text));
        let may_be_binary = !takes_binary && self.has_nul(self.bytes());
        if may_be_binary && !self.is_decoded() {
            return self.compare_bytes(Finding::Binary);
        }
        let may_stop_early = needs.detail == Detail::Verdict && comparison.threshold.is_none();
        let intended_use = if may_stop_early {
            Use::AsNeeded
        } else {
            Use::Whole
        };
        self.read_both(intended_use, comparison)?;
        let is_identical = self.bytes().old == self.bytes().new;
        if is_identical {
            // The same bytes are the same text, whatever the labels say.
            self.forms.new = self.forms.old;
            if !needs_equal_texts(comparison, needs) {
                return Ok(Finding::Identical);
            }
        }
        heap::prepare_for(self.bytes().into_iter().map(<[u8]>::len).sum());
        if let Err(error) = self.decode(job) {
            // A byte-order mark alone is only a guess that the file is text.
            let was_asked = comparison.ignores_encoding || comparison.decoding != Decoding::Auto;
            if was_asked && !is_identical {
                return Err(error);
            }
            self.forms = Sides::both(Form::BYTES);
            self.decoded = Sides::default();
        }
        if may_be_binary && self.has_nul(self.decoded()) {
            return Ok(if is_identical {
                Finding::Identical
            } else {
                Finding::Binary
            });
        }
        self.altered = self.altered_texts(comparison, needs);
        Ok(Finding::Texts)
    }

    /// Data is read whole even if the files are identical, since it may be bad. How it is encoded
    /// never counts. Gives None if the files are to be read as text after all.
    fn read_data(
        &mut self,
        job: &Job,
        syntaxes: Sides<Syntax>,
        comparison: &Comparison,
    ) -> Result<Option<Finding>, InputError> {
        if Input::are_one(&self.inputs) {
            self.inputs.new.copy_from(&mut self.inputs.old)?;
        }
        // Waiting for a pipe may take long, so a file on the other side is read first.
        if self.inputs.old.is_stream() && !self.inputs.new.is_stream() {
            self.inputs.new.read_all(Use::Whole)?;
        }
        self.each_input(|input| input.read_all(Use::Whole))?;
        heap::keep_small_for(self.bytes().into_iter().map(<[u8]>::len).sum());
        self.forms = comparison.decoding.forms(self.bytes(), Utf8Mark::Dropped);
        let decoding = self.decode(job);
        if decoding.is_err()
            && job.pairing == Pairing::Found
            && self.bytes().old == self.bytes().new
        {
            return Ok(Some(Finding::Identical));
        }
        let Some(data) = comparison
            .data
            .as_ref()
            .filter(|data| data.falls_back_to_text())
        else {
            return decoding.map(|()| Some(Finding::Data(syntaxes)));
        };
        let pair = DataPair {
            job,
            texts: self.decoded(),
            syntaxes,
            data,
        };
        self.not_data = decoding.and_then(|()| pair.check()).err();
        if self.not_data.is_none() {
            return Ok(Some(Finding::Data(syntaxes)));
        }
        self.forms = Sides::both(Form::BYTES);
        self.decoded = Sides::default();
        Ok(None)
    }

    /// The texts as they are to be compared, unless that is how they stand.
    fn altered_texts(&self, comparison: &Comparison, needs: Needs) -> Sides<Option<Vec<u8>>> {
        let texts = self.decoded();
        let mut altered = Sides::default();
        if comparison.strips_cr {
            let ignore = &comparison.options.ignore;
            let strip = |side: Side| {
                ignore.without_returns(texts[side], |done| self.inputs[side].release(done))
            };
            let threaded = is_worth_a_thread(texts.map(<[u8]>::len), comparison);
            let (old, new) = parallel::join(threaded, || strip(Side::Old), || strip(Side::New));
            altered = Sides::new(old, new);
        }
        for side in Side::BOTH {
            if needs.spelling == Spelling::Terminated && lacks_newline(texts[side]) {
                altered[side]
                    .get_or_insert_with(|| texts[side].to_vec())
                    .push(b'\n');
            }
        }
        altered
    }

    /// Waiting for a pipe may take long, so a file on the other side is read first, as far as it may
    /// be needed.
    fn secure_files(&mut self, is_exact_verdict: bool) -> Result<(), InputError> {
        let sniffed = self.sniffed;
        self.each_input(|input| {
            if input.is_stream() {
                return Ok(());
            }
            // Opening the pipe was a wait too.
            input.verify_untouched()?;
            input.read_start(sniffed)?;
            if is_exact_verdict || binary::is_binary(input.bytes(), sniffed) {
                return Ok(());
            }
            input.read_all(Use::Whole)
        })
    }

    fn read_both(&mut self, intended_use: Use, comparison: &Comparison) -> Result<(), InputError> {
        let sizes = self.sizes().map(|size| size as usize);
        self.is_threaded = intended_use == Use::Whole && is_worth_a_thread(sizes, comparison);
        if !self.is_threaded {
            return self.each_input(|input| input.read_all(intended_use));
        }
        // A thread that started before this would get a heap of its own.
        heap::prepare_for(sizes.old.saturating_add(sizes.new));
        let Sides { old, new } = &mut self.inputs;
        let (old, new) = parallel::join(
            true,
            || old.read_all(Use::Whole),
            || new.read_all(Use::Whole),
        );
        old.and(new)
    }

    fn each_input(
        &mut self,
        mut read: impl FnMut(&mut Input) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        read(&mut self.inputs.old)?;
        read(&mut self.inputs.new)
    }

    fn compare_bytes(&mut self, if_unequal: Finding) -> Result<Finding, InputError> {
        Ok(if are_equal(&mut self.inputs)? {
            Finding::Identical
        } else {
            if_unequal
        })
    }

    fn decode(&mut self, job: &Job) -> Result<(), InputError> {
        for side in Side::BOTH {
            let form = self.forms[side];
            let Some(text) = form.decode(self.inputs[side].bytes()) else {
                let cause = format!("not valid {form}; --encoding bytes compares it as it is");
                return Err(job.locations[side].error(cause));
            };
            if let Cow::Owned(text) = text {
                self.decoded[side] = Some(text);
            }
        }
        Ok(())
    }
}

/// Giving up the pages of a large file takes a third as long as fetching them.
impl Drop for Contents<'_> {
    fn drop(&mut self) {
        if self.is_threaded {
            let release = |input: &Input| input.release(0..input.bytes().len());
            parallel::join(
                true,
                || release(&self.inputs.old),
                || release(&self.inputs.new),
            );
        }
    }
}

fn is_worth_a_thread(lengths: Sides<usize>, comparison: &Comparison) -> bool {
    lengths.all(|&length| length >= LEAST_BYTES_FOR_A_THREAD)
        && parallel::thread_count(comparison.threads()) > 1
}

/// Whether there is more to say of equal files than that they are identical.
fn needs_equal_texts(comparison: &Comparison, needs: Needs) -> bool {
    needs.equal_texts
        || needs.spelling == Spelling::Terminated
        || comparison.threshold.is_some()
        || comparison.explains
}
