//! Gives each pair of a run the settings that its rules call for.
//!
//! A profile is a whole [`Config`], made as if the options of some rules had been typed. So an option
//! needs no code of its own to work in a rule. All pairs with the same options share one profile.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use super::audience::Caller;
use super::command::Config;
use super::comparison;
use super::effect::Settled;
use super::layers::Layers;
use super::rules::{Matcher, Rule, RuleSet};
use crate::model::Sides;

/// What the rules have to say of one pair.
#[derive(Clone, Default)]
pub(crate) struct Choice {
    /// This is None if the pair has the run's own settings.
    pub(crate) profile: Option<Arc<Config>>,
    /// This names the rules, under `--explain`.
    pub(crate) explanation: Option<Arc<str>>,
}

/// Takes the pairs of a run one by one, and makes their profiles as they are needed.
pub(crate) struct Chooser<'a> {
    config: &'a Config,
    layers: &'a Layers,
    matcher: Matcher<'a>,
    choices: BTreeMap<RuleSet, Choice>,
    /// Each profile stands beside the options that it was made from.
    profiles: Vec<(Arc<Settled>, Option<Arc<Config>>)>,
}

impl<'a> Chooser<'a> {
    /// Gives None if the run has no rules. It fails if any rule is wrong, whether or not a file will get it.
    pub(crate) fn new(config: &'a Config) -> Result<Option<Self>> {
        let Some(layers) = config.layers.as_deref() else {
            return Ok(None);
        };
        let mut chooser = Self {
            config,
            layers,
            matcher: Matcher::new(&layers.rules),
            choices: BTreeMap::new(),
            profiles: vec![(layers.settle(&[])?, None)],
        };
        for rule in 0..layers.rules.list.len() {
            chooser.profile_for(&[rule])?;
        }
        Ok(Some(chooser))
    }

    /// Chooses for a pair whose files have these `paths`, or gives None if it is skipped. A renamed file has
    /// the rules of its old path, or else those of its new one, and is skipped only if both are.
    pub(crate) fn choose(&mut self, paths: Sides<&Path>) -> Result<Option<Choice>> {
        let rules = &self.layers.rules;
        let is_skipped = |set: &RuleSet| rules.any(set, |rule| rule.skips);
        let mut set = self.matcher.matching(paths.old);
        if paths.new.as_os_str() != paths.old.as_os_str() {
            let of_new = self.matcher.matching(paths.new);
            if is_skipped(&set) || (set.is_empty() && !is_skipped(&of_new)) {
                set = of_new;
            }
        }
        if is_skipped(&set) {
            // Git has other calls to make, so the run as a whole may well compare something.
            if self.layers.caller == Caller::User {
                self.config.walk.filters.record_use();
            }
            return Ok(None);
        } else if let Some(known) = self.choices.get(&set) {
            return Ok(Some(known.clone()));
        }
        let explanation = || match &set[..] {
            [] => "no rule matches".into(),
            set => format!("compared by {}", rules.names(set)).into(),
        };
        let choice = Choice {
            explanation: self.config.comparison.explains.then(explanation),
            profile: self.profile_for(&set)?,
        };
        self.choices.insert(set, choice.clone());
        Ok(Some(choice))
    }

    fn profile_for(&mut self, set: &[usize]) -> Result<Option<Arc<Config>>> {
        let settled = self.layers.settle(set)?;
        let mut known = self.profiles.iter();
        if let Some((_, profile)) = known.find(|(options, _)| Arc::ptr_eq(options, &settled)) {
            return Ok(profile.clone());
        }
        let profile = self.config.with_options(&settled, self.layers);
        let profile = Arc::new(profile.map_err(|error| self.layers.blame(set, error))?);
        self.profiles.push((settled, Some(profile.clone())));
        Ok(Some(profile))
    }

    /// Once all pairs are known, gives a note for each rule and option that has no effect. It fails if an
    /// option is refused for all the files that it is given to.
    pub(crate) fn notes(&self) -> Result<Vec<String>> {
        let sets: Vec<RuleSet> = self.choices.keys().cloned().collect();
        let mut notes = self.layers.audit(&sets)?;
        let own_warnings = self.config.comparison.warnings();
        let rules = &self.layers.rules;
        for (number, Rule { place, pattern, .. }) in rules.list.iter().enumerate() {
            let settled = self.layers.settle(&[number])?;
            let warnings = comparison::mask_warnings(&settled.args.ignore.mask).into_iter();
            let its_own = warnings.filter(|warning| !own_warnings.contains(warning));
            notes.extend(its_own.map(|warning| format!("{place}: {warning}")));
            if self.layers.expects_matches && !rules.has_matched(number) {
                notes.push(format!("{place}: '{pattern}' matches no file"));
            }
        }
        Ok(notes)
    }
}
