//! Turns the options as typed, and the environment, into what a run needs. No later stage sees
//! `Args`.

mod audience;
mod command;
mod comparison;
mod data;
mod effect;
mod format;
mod layers;
mod paging;
mod patch;
mod presentation;
mod profiles;
mod rules;
mod search;
mod selection;
mod terminal;
mod view;
mod walk;

pub(super) use audience::Caller;
pub(super) use command::{Command, Config};
pub(super) use comparison::Comparison;
pub(super) use data::Data;
pub(super) use format::{Format, LineFormat, SearchFormat};
pub(super) use paging::{IS_PAGED, Paging};
pub(super) use patch::{Drawing, PatchConfig, PatchFormat};
pub(super) use presentation::Presentation;
pub(super) use profiles::{Choice, Chooser};
pub(super) use search::{Reading, SearchConfig};
pub(super) use walk::{TreeOptions, WalkOptions};
