//! Resolves the options for a set of rules, from three layers: the defaults, the rules and the command line.
//!
//! The layers go through the parser and the checks of any command line, with one difference. An option
//! that cannot apply to some files may be meant for others, as a typed `--key` is for the files to which
//! a rule gives `--structure`. So it gives way where it does not apply, and [`Layers::audit`] objects only
//! to the options that apply nowhere.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Result, bail};

use super::audience::Caller;
use super::effect::{self, Remark, Settled};
use super::rules::{RuleSet, Rules};
use crate::cli::args::{Layer, Word, Words};
use crate::cli::persona::Persona;

pub(super) struct Layers {
    pub(super) rules: Arc<Rules>,
    /// These are the defaults and the command line.
    words: Words,
    pub(super) persona: Persona,
    pub(super) caller: Caller,
    /// Whether a rule that matches no file is worth a warning. Git shows each call only one file, and rules
    /// from the defaults are meant for many kinds of run.
    pub(super) expects_matches: bool,
    /// Each result is filed under the options that the rules gave, so equal rules share it.
    settled: Mutex<BTreeMap<Vec<OsString>, Arc<Settled>>>,
}

impl Layers {
    /// Gives the layers, and the options of the files that get no rule.
    pub(super) fn new(
        rules: Arc<Rules>,
        words: &Words,
        persona: Persona,
        caller: Caller,
    ) -> Result<(Self, Arc<Settled>)> {
        let plain = Arc::new(effect::settle_for_some_files(
            words.clone(),
            persona,
            caller,
        )?);
        // A run has one format, so a default format that has given way must not return for some files.
        let has_given_way = |option: &Word| {
            let is_default_format = option.layer == Layer::Default && option.chooses_output();
            is_default_format && !plain.words.options().contains(option)
        };
        let layers = Self {
            rules,
            words: words.without_any(has_given_way),
            persona,
            caller,
            expects_matches: caller == Caller::User
                && words.typed_options().any(|(id, _)| id == "rules"),
            settled: Mutex::new([(Vec::new(), plain.clone())].into()),
        };
        Ok((layers, plain))
    }

    /// Gives the options of the files that get this `set`. Sets with equal options give the same object.
    pub(super) fn settle(&self, set: &[usize]) -> Result<Arc<Settled>> {
        let layers = || set.iter().map(|&rule| &self.rules.list[rule].options[..]);
        let texts = layers().flatten().map(|option| option.text().to_owned());
        let key: Vec<OsString> = texts.collect();
        let mut known = self.settled.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(settled) = known.get(&key) {
            return Ok(settled.clone());
        }
        let words = self.words.with_rules(layers());
        let settled = effect::settle_for_some_files(words, self.persona, self.caller);
        let settled = Arc::new(settled.map_err(|error| self.blame(set, error))?);
        known.insert(key, settled.clone());
        Ok(settled)
    }

    /// Adds to an `error` the line that has caused it, or else the lines of all the rules in the `set`.
    pub(super) fn blame(&self, set: &[usize], error: anyhow::Error) -> anyhow::Error {
        let rules = || set.iter().map(|&rule| &self.rules.list[rule]);
        for option in rules().flat_map(|rule| &rule.options) {
            let alone = Words::default().with_rules([std::slice::from_ref(option)]);
            if let Err(own) = alone.to_args() {
                return anyhow::anyhow!(option.locate(own));
            }
        }
        let places: Vec<&str> = rules().map(|rule| &*rule.place).collect();
        error.context(places.join(" with "))
    }

    /// Gives a note for each option that has no effect on any file, and fails if one is refused for all.
    /// `sets` are those that the files of the run have got.
    pub(super) fn audit(&self, sets: &[RuleSet]) -> Result<Vec<String>> {
        let typed = self.words.options().iter();
        let typed = typed.filter(|option| option.layer == Layer::Typed);
        let mut options: Vec<(&Word, Option<usize>)> = typed.map(|it| (it, None)).collect();
        let mut notes = Vec::new();
        for (number, rule) in self.rules.list.iter().enumerate() {
            for option in &rule.options {
                if rule.skips {
                    let name = option.spelling();
                    notes.push(option.locate(format_args!("{name} has no effect beside --skip")));
                } else {
                    options.push((option, Some(number)));
                }
            }
        }
        for (option, rule) in options {
            match self.remark_on(option, rule, sets) {
                Some(Remark::Refusal(refusal)) => bail!(option.locate(refusal)),
                Some(Remark::Note(note)) => notes.push(option.locate(note)),
                None => {}
            }
        }
        notes.dedup();
        Ok(notes)
    }

    /// Judges an `option` of a `rule`, or else of the command line.
    fn remark_on(&self, option: &Word, rule: Option<usize>, sets: &[RuleSet]) -> Option<Remark> {
        let remark_in = |set: &[usize]| match self.settle(set) {
            Ok(settled) => settled.remark_on(option).cloned(),
            Err(error) => Some(Remark::Refusal(format!("{error:#}"))),
        };
        let has_option = |set: &&RuleSet| rule.is_none_or(|rule| set.contains(&rule));
        let mut in_this_run = None;
        for set in sets.iter().filter(has_option) {
            in_this_run = Some(remark_in(set)?);
        }
        let Some(by_itself) = remark_in(rule.as_slice()) else {
            // Other rules have made it idle. Git may well call again with a file that they do not match.
            let remark = in_this_run.filter(|_| self.caller == Caller::User);
            return remark.map(|(Remark::Refusal(text) | Remark::Note(text))| Remark::Note(text));
        };
        // Where either of two rules has met no file, nothing shows that they are not meant for the same.
        let is_in_use = |other: usize| sets.iter().any(|set| set.contains(&other));
        let mut partners = (0..self.rules.list.len())
            .filter(|&other| Some(other) != rule && (in_this_run.is_none() || !is_in_use(other)));
        let makes_it_useful = |partner: usize| {
            let mut set: RuleSet = rule.into_iter().chain([partner]).collect();
            set.sort_unstable();
            remark_in(&set).is_none()
        };
        (!partners.any(makes_it_useful)).then_some(by_itself)
    }
}
