//! Hands a problem to the algorithm that the settings name.

use super::path::Script;
use super::problem::Problem;
use super::settings::Settings;
use super::symbol::Symbol;
use super::{minimal, patience};
use crate::model::Algorithm;

/// Finds a script, which is a shortest one unless the algorithm or the work budget says otherwise.
pub(crate) fn script<S: Symbol>(problem: Problem<S>, settings: &Settings) -> Script {
    match settings.algorithm {
        Algorithm::Minimal => minimal::script(problem, settings),
        Algorithm::Patience => patience::script(problem, settings),
    }
}
