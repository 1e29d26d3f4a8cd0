//! Chooses the output for a format.

use super::annotations::Annotated;
use super::git::GitPatch;
use super::html::Html;
use super::json::Json;
use super::json_patch::JsonPatch;
use super::junit::WithJunit;
use super::junit_file::JunitFile;
use super::lines::Lines;
use super::protocol::Output;
use super::summaries::{Brief, Distance, Stat};
use super::view::Viewer;
use crate::cli::args::CiSystem;
use crate::cli::config::{Config, Format};

pub(in crate::cli) fn select<'a>(
    config: &'a Config,
    junit: Option<JunitFile<'a>>,
) -> Box<dyn Output + 'a> {
    let presentation = &config.output;
    let mut output: Box<dyn Output> = match &presentation.format {
        Format::Lines(format) => Box::new(Lines::new(format, presentation)),
        Format::GitPatch => Box::new(GitPatch(presentation)),
        Format::View { .. } => Box::new(Viewer::of_lines(presentation)),
        Format::Passages => Box::new(Viewer::of_passages(presentation)),
        Format::Brief => Box::new(Brief(presentation)),
        Format::Distance => Box::new(Distance(presentation)),
        Format::Stat => Box::new(Stat::new(presentation)),
        Format::Json => Box::new(Json::new(config)),
        Format::JsonPatch => Box::new(JsonPatch),
        Format::Html => Box::new(Html::new(config)),
    };
    if let Some(CiSystem::Github) = presentation.annotations {
        output = Box::new(Annotated::new(output));
    }
    if let Some(file) = junit {
        output = Box::new(WithJunit::new(output, file, config));
    }
    output
}
