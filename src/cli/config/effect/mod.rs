//! Sees to it that no option is idle in silence.
//!
//! `table.rs` lists what each option needs in order to have an effect, and `needs.rs` states those conditions
//! in terms of the `Situation` of a run. This file reviews the options of a run against the table: a typed
//! option that has no effect gets a note or is refused, and a default gives way.

mod needs;
mod situation;
mod table;

pub(super) use situation::Mode;
pub(super) use table::is_for_one_pair;

use std::collections::BTreeMap;
use std::ffi::OsString;

use anyhow::{Result, bail};

use super::audience::Caller;
use crate::cli::args::{Args, Layer, Word, Words};
use crate::cli::persona::Persona;
use needs::Objection;
use situation::Situation;

/// Takes out the defaults that are in the way. Gives a note for each typed option that has no
/// effect, and fails if one is refused.
pub(super) fn settle(
    args: &mut Args,
    words: &mut Words,
    persona: Persona,
    caller: Caller,
) -> Result<Vec<String>> {
    if words.options().is_empty() || args.only_prints() {
        return Ok(Vec::new());
    }
    let review = settle_defaults(args, words, persona, caller)?;
    match review.refusals.first() {
        Some(refusal) => bail!("{refusal}"),
        None => Ok(review.notes.into_values().collect()),
    }
}

/// What is to be said against one option.
#[derive(Clone)]
pub(super) enum Remark {
    Refusal(String),
    Note(String),
}

/// The options for some of the files of a run with rules.
pub(super) struct Settled {
    pub(super) args: Args,
    pub(super) words: Words,
    /// Each remark is filed under the text of its option. A refused option has been taken out.
    remarks: BTreeMap<OsString, Remark>,
}

impl Settled {
    pub(super) fn remark_on(&self, option: &Word) -> Option<&Remark> {
        self.remarks.get(option.text())
    }
}

/// Takes out all options that are refused, since they may be meant for other files. It fails only if no single
/// option is at fault.
pub(super) fn settle_for_some_files(
    mut words: Words,
    persona: Persona,
    caller: Caller,
) -> Result<Settled> {
    let mut remarks = BTreeMap::new();
    loop {
        let mut args = words.to_args()?;
        let mut review = settle_defaults(&mut args, &mut words, persona, caller)?;
        let Some(refusal) = review.refusals.first() else {
            remarks.append(&mut review.remarks);
            return Ok(Settled {
                args,
                words,
                remarks,
            });
        };
        // A need speaks of all the values of an option, but `--abs-tol 1` must outlive `--abs-tol price=2`.
        let is_at_fault = |option: &&Word| {
            let alone = words.without_any(|other| other.id == option.id && other != *option);
            let review = (alone.to_args()).map(|args| Review::of(&args, &alone, persona, caller));
            review.is_ok_and(|review| review.refuses(option))
        };
        let refused = words.options().iter().filter(|it| review.refuses(it));
        let Some(option) = refused.clone().find(is_at_fault).or(refused.clone().next()) else {
            bail!("{refusal}");
        };
        remarks.extend(review.remarks.remove_entry(option.text()));
        words = words.without_any(|other| other.text() == option.text());
    }
}

/// Takes out the defaults that are in the way, and reviews what is left.
fn settle_defaults(
    args: &mut Args,
    words: &mut Words,
    persona: Persona,
    caller: Caller,
) -> Result<Review> {
    let review_of = |args: &Args, words: &Words| Review::of(args, words, persona, caller);
    let review = review_of(args, words);
    let has_defaults = words.options().iter().any(is_default);
    if !has_defaults || review.is_clean() {
        return Ok(review);
    }
    *words = with_harmless_defaults(words, review_of)?;
    *args = words.to_args()?;
    Ok(review_of(args, words))
}

fn is_default(option: &Word) -> bool {
    option.layer == Layer::Default
}

/// Starts without defaults, and takes each in unless it raises a new objection. One default may need another
/// that stands after it, so those that are left are tried again after each success.
fn with_harmless_defaults(
    words: &Words,
    review_of: impl Fn(&Args, &Words) -> Review,
) -> Result<Words> {
    let options = words.options();
    let review_without = |left_out: &[usize]| -> Result<Review> {
        let words = words.without(left_out);
        Ok(review_of(&words.to_args()?, &words))
    };
    let mut left_out: Vec<usize> = (0..options.len()).collect();
    left_out.retain(|&place| is_default(&options[place]));
    // Of two defaults that exclude each other, the one that is tried first stays. Most of GNU's formats
    // cannot show data, and then it is the comparison as data that gives way.
    if words
        .ids()
        .any(|id| matches!(id, "structure" | "ignore_order"))
    {
        let is_gnu_format = |option: &Word| option.is_gnus() && option.chooses_output();
        left_out.sort_by_key(|&place| !is_gnu_format(&options[place]));
    }
    // The files with rules keep the format of those without.
    let has_rules = (options.iter()).any(|option| matches!(option.layer, Layer::Rule(_)));
    let mut known = review_without(&left_out)?;
    let mut next = 0;
    while next < left_out.len() {
        let mut others = left_out.clone();
        let candidate = &options[others.remove(next)];
        let review = review_without(&others)?;
        // A verdict must not hang on a typed option that only changes the looks, so a default that
        // bears on the verdict stays, even if that option then gets a note.
        let is_in_the_way = review.has_refusal_beyond(&known)
            || (candidate.chooses_output() && !has_rules && review.has_note_beyond(&known));
        if is_in_the_way {
            next += 1;
        } else {
            (left_out, known, next) = (others, review, 0);
        }
    }
    Ok(words.without(&left_out))
}

/// A review holds all that is to be said against a set of options.
#[derive(Default)]
struct Review {
    refusals: Vec<String>,
    /// Each note is filed under the id of its option.
    notes: BTreeMap<String, String>,
    /// This has the refusals and the notes once more, each under the text of its option.
    remarks: BTreeMap<OsString, Remark>,
}

impl Review {
    fn of(args: &Args, words: &Words, persona: Persona, caller: Caller) -> Self {
        let mut review = Self::default();
        match Situation::of(args, words, persona, caller) {
            Ok(run) => {
                for option in words.options() {
                    review.add(option, &run);
                }
            }
            Err(refusal) => review.refusals.push(format!("{refusal:#}")),
        }
        review
    }

    fn add(&mut self, option: &Word, run: &Situation) {
        let entry = table::entry_of(&option.id);
        let is_typed = !is_default(option);
        if is_typed && !entry.modes.contains(&run.mode) {
            return self.refuse(option, refusal_by_mode(run));
        }
        let may_be_noted = is_typed && !(run.persona == Persona::Gnu && option.is_gnus());
        let shared_need = table::only_shows(&option.id).then_some(&needs::CHANGES_TO_SHOW);
        for need in shared_need.into_iter().chain(entry.needs) {
            match need.otherwise {
                Objection::Refusal(message) if !(need.is_met)(run) => {
                    return self.refuse(option, message);
                }
                Objection::DefaultGivesWay if !is_typed && !(need.is_met)(run) => {
                    // Nobody sees this refusal, since the default is taken out.
                    return self.refuse(option, "{} does not apply here");
                }
                Objection::Note(why) if may_be_noted && !(need.is_met)(run) => {
                    let note = format!("{} has no effect {why}", option.spelling());
                    self.notes.insert(option.id.clone(), note.clone());
                    self.remarks
                        .insert(option.text().into(), Remark::Note(note));
                    return;
                }
                _ => {}
            }
        }
    }

    fn refuse(&mut self, option: &Word, message: &str) {
        let refusal = message.replace("{}", option.name());
        self.refusals.push(refusal.clone());
        self.remarks
            .insert(option.text().into(), Remark::Refusal(refusal));
    }

    fn refuses(&self, option: &Word) -> bool {
        matches!(self.remarks.get(option.text()), Some(Remark::Refusal(_)))
    }

    fn is_clean(&self) -> bool {
        self.refusals.is_empty() && self.notes.is_empty()
    }

    fn has_refusal_beyond(&self, known: &Self) -> bool {
        let mut refusals = self.refusals.iter();
        refusals.any(|refusal| !known.refusals.contains(refusal))
    }

    fn has_note_beyond(&self, known: &Self) -> bool {
        self.notes.keys().any(|id| !known.notes.contains_key(id))
    }
}

fn refusal_by_mode(run: &Situation) -> &'static str {
    match run.mode {
        Mode::Compare => "{} does not apply to a comparison",
        Mode::Search => "{} does not apply to --search",
        Mode::Patch if run.has_any(&["patch", "color_only"]) => {
            "{} does not apply to a patch; give it to the program that makes the patch"
        }
        Mode::Patch => "missing operands: give OLD and NEW, since {} does not apply to a patch",
    }
}
