//! The outputs. Each prints reports in one format, and none decides anything.
//!
//! This file chooses the output that the settings ask for.

mod ci;
mod html;
mod links;
mod markdown;
mod outline;
mod plain;
mod protocol;
mod summaries;
mod view;

pub(super) use ci::JunitFile;
pub(super) use protocol::{Output, Written};

use self::ci::{WithAnnotations, WithJunit};
use self::html::Html;
use self::markdown::Markdown;
use self::plain::{GitPatch, GnuFormat, Json, JsonPatch};
use self::summaries::{Brief, Distance, NameStatus, Stat};
use self::view::{InPlace, Viewer};
use super::args::CiSystem;
use super::config::{Config, Drawing, Format, PatchConfig, PatchFormat};

/// Returns the output for a comparison of files.
pub(super) fn for_comparison<'a>(
    config: &'a Config,
    junit: Option<JunitFile<'a>>,
) -> Box<dyn Output + 'a> {
    let presentation = &config.output;
    let mut output: Box<dyn Output> = match &presentation.format {
        Format::Lines(format) => Box::new(GnuFormat::new(format, presentation)),
        Format::GitPatch => Box::new(GitPatch(presentation)),
        Format::View { .. } => Box::new(Viewer::of_lines(presentation)),
        Format::Passages => Box::new(Viewer::of_passages(presentation)),
        Format::Brief => Box::new(Brief(presentation)),
        Format::Distance => Box::new(Distance(presentation)),
        Format::Stat => Box::new(Stat::new(presentation)),
        Format::NameStatus => Box::new(NameStatus(presentation)),
        Format::Markdown(limit) => Box::new(Markdown::new(presentation, *limit)),
        Format::Json => Box::new(Json::new(config)),
        Format::JsonPatch => Box::new(JsonPatch),
        Format::Html => Box::new(Html::of_comparison(config)),
    };
    if let Some(CiSystem::Github) = presentation.annotations {
        output = Box::new(WithAnnotations::new(output));
    }
    if let Some(file) = junit {
        output = Box::new(WithJunit::new(output, file, config));
    }
    output
}

/// Returns the output for patches, or `None` if they are to be copied unchanged.
pub(super) fn for_patches(config: &PatchConfig) -> Option<Box<dyn Output + '_>> {
    let presentation = &config.output;
    Some(match config.format {
        PatchFormat::Copy => return None,
        PatchFormat::Stat => Box::new(Stat::new(presentation)),
        PatchFormat::NameStatus => Box::new(NameStatus(presentation)),
        PatchFormat::Markdown(limit) => Box::new(Markdown::new(presentation, limit)),
        PatchFormat::Drawn(Drawing::View) => Box::new(Viewer::of_lines(presentation)),
        PatchFormat::Drawn(Drawing::InPlace) => Box::new(InPlace::new(presentation)),
        PatchFormat::Drawn(Drawing::Html) => Box::new(Html::of_patches(config)),
    })
}
