//! Hands a text to the reader of its syntax.

use super::criteria::{Source, Syntax};
use super::document::{Builder, Document};
use super::fault::{self, Flaw, Remedy};
use super::json;

/// Reads a source that is no table.
pub(super) fn document(source: Source<'_>) -> Result<Document<'_>, Flaw> {
    // A file that is not there has no lines, and so reads as an empty array.
    let syntax = source.text.map_or(Syntax::JsonLines, |_| source.syntax);
    let text = source.text_or_nothing();
    fault::check_length(text)?;
    let text = str::from_utf8(text).map_err(|error| {
        Flaw::new(error.valid_up_to(), "this is not UTF-8").with(Remedy::NameEncoding)
    })?;
    match syntax {
        Syntax::Json | Syntax::JsonLines | Syntax::Jsonc => json::read(text.as_bytes(), syntax),
        #[cfg(feature = "yaml")]
        Syntax::Yaml => build(text, syntax, super::yaml::read),
        #[cfg(feature = "toml")]
        Syntax::Toml => build(text, syntax, super::toml::read),
        #[cfg(feature = "xml")]
        Syntax::Xml => build(text, syntax, super::xml::read),
        Syntax::Csv | Syntax::Tsv => unreachable!("a table is no document"),
    }
}

/// Makes the document of what a `reader` finds in `text`.
fn build(
    text: &str,
    syntax: Syntax,
    reader: fn(&str, &mut Builder) -> Result<(), Flaw>,
) -> Result<Document<'static>, Flaw> {
    let mut builder = Builder::new(syntax, text.len());
    reader(text, &mut builder)?;
    Ok(builder.finish())
}
