//! What an entry of `options` can say, how options are drawn from the entries, and the tests of the entries themselves.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::inputs::{Case, Noise, Shape, Source, one_in};
use super::options::OPTIONS;
use super::rounds::{Tally, check};
use crate::common::Scratch;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Ignores some differences.
    Loosens,
    /// Changes what is compared or how it is counted, in either direction.
    Compares,
    /// Leaves files out.
    Filter,
    /// Changes only what a run costs.
    Resource,
    /// Chooses the output. A run has one.
    Format,
    /// Adjusts the output, or adds a report to it.
    Presentation,
    /// Says where the files come from or what they hold, so a `Shape` gives it and no mix does.
    Source,
    /// Is accepted because GNU diff accepts it.
    Inert,
    /// Belongs to a run that does something other than report on two sides.
    Mode,
}

pub struct Entry {
    /// The long name, if there is one.
    pub name: &'static str,
    pub kind: Kind,
    /// An empty value stands for the option alone.
    pub values: &'static [&'static str],
    /// Each value is looser than those before it.
    pub is_widening: bool,
    /// Whether the option means something for such inputs.
    pub fits: fn(Shape) -> bool,
    /// An option without which this one means nothing.
    pub companion: Option<&'static str>,
    /// A difference that the option ignores. The inputs get it, so that the option matters.
    pub noise: Option<Noise>,
    /// Although it ignores nothing, a patch that is made with it need not apply.
    pub spoils_patches: bool,
}

/// An option that takes no value, fits all inputs and needs no other.
pub const fn option(name: &'static str, kind: Kind) -> Entry {
    Entry {
        name,
        kind,
        values: &[""],
        is_widening: false,
        fits: |_| true,
        companion: None,
        noise: None,
        spoils_patches: false,
    }
}

impl Entry {
    pub const fn values(self, values: &'static [&'static str]) -> Self {
        Self { values, ..self }
    }

    /// Gives the values from the strictest to the loosest.
    pub const fn widens(mut self, values: &'static [&'static str]) -> Self {
        self.is_widening = true;
        self.values(values)
    }

    pub const fn on(self, fits: fn(Shape) -> bool) -> Self {
        Self { fits, ..self }
    }

    pub const fn with(mut self, companion: &'static str) -> Self {
        self.companion = Some(companion);
        self
    }

    pub const fn noise(mut self, noise: Noise) -> Self {
        self.noise = Some(noise);
        self
    }

    /// Says that the option ignores it if `from` becomes `to` in a line or a value.
    pub const fn excuses(self, from: &'static str, to: &'static str) -> Self {
        self.noise(Noise::Replace(from, to))
    }

    pub const fn spoils_patches(mut self) -> Self {
        self.spoils_patches = true;
        self
    }

    /// Whether its values have the form `FIELD=X`.
    pub fn is_for_one_field(&self) -> bool {
        self.is_widening && self.values[0].contains('=')
    }

    /// The option and its value as one word.
    pub fn word(&self, value: &str) -> String {
        let is_joined = value.is_empty() || !self.name.starts_with("--");
        let sign = if is_joined { "" } else { "=" };
        format!("{}{sign}{value}", self.name)
    }

    pub fn draw(&self, random: &mut Rng) -> String {
        self.word(random.choice(self.values).unwrap())
    }
}

/// The entries of these kinds that mean something for inputs of this shape.
pub fn fitting(shape: Shape, kinds: &[Kind]) -> Vec<&'static Entry> {
    let fits = |entry: &&Entry| kinds.contains(&entry.kind) && (entry.fits)(shape);
    OPTIONS.iter().filter(fits).collect()
}

/// The options of one run, each as one word. The command may well refuse them.
#[derive(Clone, Default)]
pub struct Mix(pub Vec<String>);

impl Mix {
    /// Options that settle the verdict: most of those that excuse the case's noise, and a few others.
    pub fn comparing(random: &mut Rng, case: &Case) -> Self {
        let mut mix = Self::default();
        for entry in &case.excuses {
            if !one_in(random, 5) {
                mix.add(random, entry);
            }
        }
        mix.add_some(random, case.shape, &[Kind::Loosens], 2);
        mix.add_some(random, case.shape, &[Kind::Compares, Kind::Filter], 2);
        mix
    }

    /// Adds up to `most` options of these kinds.
    pub fn add_some(&mut self, random: &mut Rng, shape: Shape, kinds: &[Kind], most: usize) {
        let entries = fitting(shape, kinds);
        for _ in 0..random.usize(..=most) {
            if let Some(entry) = random.choice(&entries) {
                self.add(random, entry);
            }
        }
    }

    /// Adds the option with a random value, and its companion.
    pub fn add(&mut self, random: &mut Rng, entry: &Entry) {
        self.add_companion(entry);
        let word = entry.draw(random);
        if !self.0.contains(&word) {
            self.0.push(word);
        }
    }

    pub fn add_companion(&mut self, entry: &Entry) {
        if let Some(companion) = entry.companion
            && !self.has(companion)
        {
            self.0.push(companion.into());
        }
    }

    /// Whether it has this word, or this long option with any value.
    pub fn has(&self, name: &str) -> bool {
        let is_named = |word: &String| word == name || word.split('=').next() == Some(name);
        self.0.iter().any(is_named)
    }

    /// Whether an option for the output keeps tools from reading it as a patch.
    pub fn spoils_layout(&self) -> bool {
        let mut presenting = OPTIONS
            .iter()
            .filter(|entry| entry.kind == Kind::Presentation);
        presenting.any(|entry| entry.spoils_patches && self.has(entry.name))
    }

    /// A copy with one more word.
    pub fn and(&self, word: &str) -> Self {
        let mut mix = self.clone();
        mix.0.push(word.into());
        mix
    }
}

/// The completions for fish have a line for each option, hidden or not, with `-s` and `-l` before its names.
fn names_of_the_command() -> BTreeSet<String> {
    let script = Scratch::empty().expect("bitdiff --generate fish", 0);
    let name = |line: &str| {
        let names = line.strip_prefix("complete -c bitdiff ")?;
        match names.split(' ').collect::<Vec<_>>()[..] {
            ["-l", long, ..] | ["-s", _, "-l", long, ..] => Some(format!("--{long}")),
            ["-s", short, ..] => Some(format!("-{short}")),
            _ => panic!("no option in {line}"),
        }
    };
    script.lines().filter_map(name).collect()
}

#[test]
fn the_catalogue_has_exactly_the_options_of_the_command() {
    let real = names_of_the_command();
    let listed: BTreeSet<String> = OPTIONS.iter().map(|entry| entry.name.into()).collect();
    let missing: Vec<_> = real.difference(&listed).collect();
    assert!(
        missing.is_empty(),
        "say in tests/cli/laws/options.rs what {missing:?} are"
    );
    let gone: Vec<_> = listed.difference(&real).collect();
    assert!(gone.is_empty(), "the command no longer has {gone:?}");
}

/// A law would hold for an option that never had anything to do.
#[test]
fn each_option_with_noise_turns_some_difference_into_none() {
    let noisy = OPTIONS.iter().filter(|entry| entry.noise.is_some());
    for entry in noisy {
        let mut has_mattered = false;
        let tally = check(60, |random, tally: &mut Tally| {
            let shape = Shape {
                source: Source::Files,
                ..Shape::random(random)
            };
            if has_mattered || !(entry.fits)(shape) {
                return Ok(());
            }
            let case = Case::with_noise(random, shape, vec![entry]).lay_out();
            let mut mix = Mix::default();
            mix.add_companion(entry);
            let loose = case.run(&mix.and(&entry.draw(random)))?;
            has_mattered = loose.status == 0 && case.run(&mix)?.status != 0;
            tally.count_if(has_mattered, entry.name);
            Ok(())
        });
        tally.expect(entry.name, 1);
    }
}
