//! Words the errors of the parser.

use toml_parser::{Expected, ParseError};

use crate::structure::document::DEEPEST;
use crate::structure::fault::Flaw;

pub(super) fn flaw(error: &ParseError) -> Flaw {
    let span = error.unexpected().or(error.context());
    let byte = span.map_or(0, |span| span.start());
    if error.description().contains("recursion depth") {
        return Flaw::new(byte, format!("values are nested more than {DEEPEST} deep"));
    }
    let word = |expected: &Expected| match expected {
        Expected::Literal("\n") => Some("the end of the line".to_owned()),
        Expected::Literal(text) => Some(format!("`{text}`")),
        Expected::Description(text) => Some((*text).to_owned()),
        _ => None,
    };
    let expected: Vec<String> = (error.expected().into_iter().flatten())
        .filter_map(word)
        .collect();
    let mut cause = error.description().to_owned();
    if !expected.is_empty() {
        cause += &format!("; expected {}", expected.join(" or "));
    }
    Flaw::new(byte, cause)
}
