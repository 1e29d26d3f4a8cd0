//! Reads two files as far as the question needs, and prepares their texts.
//!
//! ```text
//! convert ─▶ read as data ─────────────────────────▶ decode
//!         └▶ read as text, unless a short cut ends ─▶ decode ─▶ strip CRs, add last newlines
//!
//!            `Files` does the reading                 `Texts` holds what is made of the bytes
//! ```
//!
//! The steps of `Texts` leave the files as they are. So files that were read as data can still be
//! prepared as text, once it turns out that they do not parse.

use std::borrow::Cow;

use super::needs::{Detail, Needs, Spelling};
use crate::cli::config::Comparison;
use crate::cli::failure::InputError;
use crate::cli::heap;
use crate::cli::input::encoding::{Charset, Decoding, Form, Utf8Mark};
use crate::cli::input::{Input, Use, are_equal};
use crate::cli::source::{Job, StandIn, Subject};
use crate::model::{By, Side, Sides};
use crate::parallel;
use crate::patch::binary;
use crate::report::Pairing;
use crate::structure::{self, Syntax};
use crate::token::lines::lacks_newline;

/// GNU diff takes a file for binary if it has a NUL byte in this much of its start.
const GNU_SNIFFED_BYTES: usize = 4096;
/// A shorter text is mapped, or stripped of its carriage returns, before another thread has started.
const LEAST_BYTES_FOR_A_THREAD: usize = 1 << 20;

/// What is asked of two files.
#[derive(Clone, Copy)]
pub(super) struct Question<'q> {
    pub(super) job: &'q Job,
    pub(super) comparison: &'q Comparison,
    pub(super) needs: Needs,
}

impl Question<'_> {
    /// Whether it is enough to know if the bytes are equal.
    fn is_only_about_bytes(self) -> bool {
        self.needs.detail == Detail::Verdict && self.comparison.is_exact()
    }

    /// Whether there is more to say of equal files than that they are identical.
    fn needs_equal_texts(self) -> bool {
        self.needs.equal_texts
            || self.needs.spelling == Spelling::Terminated
            || self.comparison.threshold.is_some()
            || self.comparison.explains
    }

    /// Whether files with NUL bytes are compared like any others.
    fn takes_binary(self) -> bool {
        self.comparison.takes_all_as_text
            || self.comparison.options.by == By::Byte
            || matches!(self.job.subject, Subject::StandIn(StandIn::Text))
    }

    fn forms_of_text(self, starts: Sides<&[u8]>) -> Sides<Form> {
        let utf8_mark = if self.comparison.ignores_encoding {
            Utf8Mark::Dropped
        } else {
            Utf8Mark::Kept
        };
        self.comparison.decoding.forms(starts, utf8_mark)
    }

    fn is_worth_a_thread(self, lengths: Sides<usize>) -> bool {
        lengths.all(|&length| length >= LEAST_BYTES_FOR_A_THREAD)
            && parallel::thread_count(self.comparison.threads()) > 1
    }
}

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

/// The two open files of a job.
pub(super) struct Files<'a> {
    pub(super) inputs: Sides<Input<'a>>,
    /// How much of a file's start is searched for a NUL.
    sniffed: usize,
    /// Whether each file was mapped by a thread of its own.
    is_threaded: bool,
}

impl<'a> Files<'a> {
    pub(super) fn new(inputs: Sides<Input<'a>>, job: &Job) -> Self {
        let follows_git = job.entry.is_some();
        Self {
            inputs,
            sniffed: if follows_git {
                binary::SNIFFED_BYTES
            } else {
                GNU_SNIFFED_BYTES
            },
            is_threaded: false,
        }
    }

    /// Applies `--decompress` and `--pre`.
    pub(super) fn convert(&mut self, comparison: &Comparison) -> Result<(), InputError> {
        if comparison.conversion.is_nothing() {
            return Ok(());
        }
        self.copy_if_one_file()?;
        self.each_input(|input| comparison.conversion.apply(input))
    }

    /// Data is read whole even if the files are identical, since it may be bad.
    pub(super) fn read_as_data(&mut self) -> Result<(), InputError> {
        self.copy_if_one_file()?;
        // Waiting for a pipe may take long, so a file on the other side is read first.
        if self.inputs.old.is_stream() && !self.inputs.new.is_stream() {
            self.inputs.new.read_all(Use::Whole)?;
        }
        self.each_input(|input| input.read_all(Use::Whole))
    }

    /// Reads both files whole, unless a short cut gives the finding that the long way would.
    pub(super) fn read_as_text(
        &mut self,
        question: Question,
    ) -> Result<Option<Finding>, InputError> {
        if self.is_settled_as_one_file(question) {
            return Ok(Some(Finding::Identical));
        }
        self.copy_if_one_file()?;
        if self.inputs.any(Input::is_stream) {
            self.read_file_before_stream(question)?;
        }
        if question.is_only_about_bytes() {
            let finding = self.compare_bytes(Finding::Unequal)?;
            if finding == Finding::Unequal && question.comparison.advises {
                // The sizes may have settled it, and a hint needs a look at the bytes.
                self.each_input(|input| input.read_start(1))?;
            }
            return Ok(Some(finding));
        }
        if question.needs.spelling == Spelling::Raw {
            self.each_input(|input| input.read_all(Use::Whole))?;
        }
        if self.sniff_binary(question)? {
            return self.compare_bytes(Finding::Binary).map(Some);
        }
        self.read_both(question)?;
        Ok(None)
    }

    /// One file under two names need not be read, unless its bytes are to be printed.
    fn is_settled_as_one_file(&self, question: Question) -> bool {
        let Needs {
            equal_texts,
            spelling,
            ..
        } = question.needs;
        !equal_texts && spelling != Spelling::Raw && Input::are_one(&self.inputs)
    }

    /// A pipe can be read only once, so one file under two names is read once and copied.
    fn copy_if_one_file(&mut self) -> Result<(), InputError> {
        if Input::are_one(&self.inputs) {
            self.inputs.new.copy_from(&mut self.inputs.old)?;
        }
        Ok(())
    }

    /// Waiting for a pipe may take long, so a file on the other side is read first, as far as it may
    /// be needed.
    fn read_file_before_stream(&mut self, question: Question) -> Result<(), InputError> {
        let sniffed = self.sniffed;
        self.each_input(|input| {
            if input.is_stream() {
                return Ok(());
            }
            // Opening the pipe was a wait too.
            input.verify_untouched()?;
            input.read_start(sniffed)?;
            if question.is_only_about_bytes() || binary::is_binary(input.bytes(), sniffed) {
                return Ok(());
            }
            input.read_all(Use::Whole)
        })
    }

    /// Reads the starts of the files, and tells whether they show that a file is no text. Text that
    /// is to be decoded may have NUL bytes, so its start shows nothing.
    fn sniff_binary(&mut self, question: Question) -> Result<bool, InputError> {
        let sniffed = self.sniffed;
        self.each_input(|input| input.read_start(sniffed))?;
        Ok(self.may_be_binary(question) && !is_decoded(question.forms_of_text(self.bytes())))
    }

    /// Large files are mapped by a thread each. On one thread, the race's pair `sqlite-near` takes
    /// 1.08 times as long.
    fn read_both(&mut self, question: Question) -> Result<(), InputError> {
        let may_stop_early =
            question.needs.detail == Detail::Verdict && question.comparison.threshold.is_none();
        if may_stop_early {
            return self.each_input(|input| input.read_all(Use::AsNeeded));
        }
        let sizes = self.sizes().map(|size| size as usize);
        self.is_threaded = question.is_worth_a_thread(sizes);
        if !self.is_threaded {
            return self.each_input(|input| input.read_all(Use::Whole));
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

    fn bytes(&self) -> Sides<&[u8]> {
        self.inputs.as_ref().map(Input::bytes)
    }

    fn total_bytes(&self) -> usize {
        self.bytes().into_iter().map(<[u8]>::len).sum()
    }

    fn sizes(&self) -> Sides<u64> {
        let size = |input: &Input| input.size().unwrap_or(input.bytes().len() as u64);
        self.inputs.as_ref().map(size)
    }

    fn has_nul(&self, texts: Sides<&[u8]>) -> bool {
        texts.any(|text| binary::is_binary(text, self.sniffed))
    }

    fn may_be_binary(&self, question: Question) -> bool {
        !question.takes_binary() && self.has_nul(self.bytes())
    }
}

/// Giving up the pages of a large file takes a third as long as fetching them. On one thread, the
/// race's pair `log` takes 1.12 times as long.
impl Drop for Files<'_> {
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

/// What is made of the bytes of two files. By default they are taken as they are.
pub(super) struct Texts {
    forms: Sides<Form>,
    /// Each text, if decoding made a copy of it.
    decoded: Sides<Option<Vec<u8>>>,
    /// Each text, if it was changed again for the comparison.
    altered: Sides<Option<Vec<u8>>>,
}

impl Default for Texts {
    fn default() -> Self {
        Self {
            forms: Sides::both(Form::BYTES),
            decoded: Sides::default(),
            altered: Sides::default(),
        }
    }
}

impl Texts {
    /// Prepares `files`, which are read whole, to be parsed. How data is encoded never counts.
    pub(super) fn prepare_as_data(
        &mut self,
        files: &Files,
        question: Question,
        syntaxes: Sides<Syntax>,
    ) -> Result<Finding, InputError> {
        heap::keep_small_for(files.total_bytes());
        let bytes = files.bytes();
        self.forms = question.comparison.decoding.forms(bytes, Utf8Mark::Dropped);
        let is_in_tree = question.job.pairing == Pairing::Found;
        let declared = self.follow_declarations(bytes, question, syntaxes);
        match declared.and_then(|()| self.decode(files, question.job)) {
            Ok(()) => Ok(Finding::Data(syntaxes)),
            // A tree may hold bad files that have not changed.
            Err(_) if is_in_tree && bytes.old == bytes.new => Ok(Finding::Identical),
            Err(error) => Err(error),
        }
    }

    /// Takes the encoding that an XML file declares, unless a byte-order mark or an option gives one.
    fn follow_declarations(
        &mut self,
        bytes: Sides<&[u8]>,
        question: Question,
        syntaxes: Sides<Syntax>,
    ) -> Result<(), InputError> {
        for side in Side::BOTH {
            if syntaxes[side] == Syntax::Xml
                && question.comparison.decoding == Decoding::Auto
                && self.forms[side].encoding.is_none()
                && let Some(label) = structure::declared_encoding(bytes[side])
            {
                let charset = Charset::for_declared_label(&label);
                if charset.is_none() && !bytes[side].is_ascii() {
                    let cause =
                        format!("its encoding {label} is unknown; --encoding names another");
                    return Err(question.job.locations[side].error(cause));
                }
                self.forms[side].encoding = charset;
            }
        }
        Ok(())
    }

    /// Prepares `files`, which are read whole, to be compared as text.
    pub(super) fn prepare_as_text(
        &mut self,
        files: &Files,
        question: Question,
    ) -> Result<Finding, InputError> {
        if files.is_settled_as_one_file(question) {
            return Ok(Finding::Identical);
        }
        let bytes = files.bytes();
        self.forms = question.forms_of_text(bytes);
        let is_identical = bytes.old == bytes.new;
        if is_identical {
            // The same bytes are the same text, whatever the labels say.
            self.forms.new = self.forms.old;
            // Without this short cut, `-w` takes 1.15 times as long on two copies of a large file.
            if !question.needs_equal_texts() {
                return Ok(Finding::Identical);
            }
        }
        heap::prepare_for(files.total_bytes());
        if let Err(error) = self.decode(files, question.job) {
            // A byte-order mark alone is only a guess that the file is text.
            let comparison = question.comparison;
            let was_asked = comparison.ignores_encoding || comparison.decoding != Decoding::Auto;
            if was_asked && !is_identical {
                return Err(error);
            }
            *self = Self::default();
        }
        let contents = Contents { files, texts: self };
        if files.may_be_binary(question) && contents.has_nul(contents.decoded()) {
            return Ok(if is_identical {
                Finding::Identical
            } else {
                Finding::Binary
            });
        }
        self.altered = contents.with_compared_line_ends(question);
        Ok(Finding::Texts)
    }

    fn decode(&mut self, files: &Files, job: &Job) -> Result<(), InputError> {
        for side in Side::BOTH {
            let form = self.forms[side];
            let Some(text) = form.decode(files.inputs[side].bytes()) else {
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

/// Two files together with their texts.
#[derive(Clone, Copy)]
pub(super) struct Contents<'a> {
    pub(super) files: &'a Files<'a>,
    pub(super) texts: &'a Texts,
}

impl<'a> Contents<'a> {
    /// The files' own bytes, as far as they are read.
    pub(super) fn bytes(self) -> Sides<&'a [u8]> {
        self.files.bytes()
    }

    pub(super) fn decoded(self) -> Sides<&'a [u8]> {
        Sides::from_fn(|side| match &self.texts.decoded[side] {
            Some(text) => &text[..],
            None => self.forms()[side].without_mark(self.bytes()[side]),
        })
    }

    pub(super) fn compared(self) -> Sides<&'a [u8]> {
        let texts = self.texts.altered.as_ref().zip(self.decoded());
        texts.map(|(altered, decoded)| altered.as_deref().unwrap_or(decoded))
    }

    pub(super) fn forms(self) -> Sides<Form> {
        self.texts.forms
    }

    pub(super) fn sizes(self) -> Sides<u64> {
        self.files.sizes()
    }

    /// Whether both files are read to their ends.
    pub(super) fn is_complete(self) -> bool {
        self.files.inputs.all(Input::is_complete)
    }

    pub(super) fn is_decoded(self) -> bool {
        is_decoded(self.forms())
    }

    pub(super) fn has_nul(self, texts: Sides<&[u8]>) -> bool {
        self.files.has_nul(texts)
    }

    /// Gives a copy of each text that has CRs to strip, or lacks a last newline that is needed.
    fn with_compared_line_ends(self, question: Question) -> Sides<Option<Vec<u8>>> {
        let texts = self.decoded();
        let mut altered = Sides::default();
        if question.comparison.strips_cr {
            let ignore = &question.comparison.options.ignore;
            let strip = |side: Side| {
                ignore.without_returns(texts[side], |done| self.files.inputs[side].release(done))
            };
            // On one thread, the benchmark's pair `log-crlf` takes 1.4 times as long.
            let threaded = question.is_worth_a_thread(texts.map(<[u8]>::len));
            let (old, new) = parallel::join(threaded, || strip(Side::Old), || strip(Side::New));
            altered = Sides::new(old, new);
        }
        for side in Side::BOTH {
            if question.needs.spelling == Spelling::Terminated && lacks_newline(texts[side]) {
                altered[side]
                    .get_or_insert_with(|| texts[side].to_vec())
                    .push(b'\n');
            }
        }
        altered
    }
}

fn is_decoded(forms: Sides<Form>) -> bool {
    forms.any(|form| form.encoding.is_some())
}
