//! Spells the path to a value as people write it: with dots as in a script, or with slashes as in XPath.
//!
//! ```text
//! spec.containers[name=web].image        an item that was paired by its key
//! jobs.test.steps[2 name=Build].run      an item that was paired by its place, and has a name
//! paths["/pet/find"].get
//! /project/dependencies/dependency[2 artifactId=junit]/version
//! ```

use bstr::ByteSlice;

use super::marked::quoted;
use crate::render::escape::printable;
use crate::structure::{Shape, Step, Way};

/// This stands for the empty path.
pub(super) const ROOT: &str = "(root)";

/// A path is shown in two parts, since neighbouring changes share the first.
pub(super) struct Path {
    pub(super) heading: String,
    /// This is the last name, with any indexes after it.
    pub(super) label: String,
}

impl Path {
    pub(super) fn new(steps: &[Step]) -> Self {
        let is_xml = steps[0]
            .values
            .any(|root| root.is_some_and(|it| it.shape() == Shape::Element));
        let has_name = |step: &Step| name(step).is_some();
        let (outer, own) = steps.split_at(steps.iter().rposition(has_name).unwrap_or(0));
        let mut heading = Vec::new();
        for step in outer {
            match name(step) {
                Some(name) if is_xml => heading.extend([b"/", name].concat()),
                Some(name) if !is_word(name) => {
                    heading.extend([b"[", &quoted(name)[..], b"]"].concat())
                }
                Some(name) if heading.is_empty() => heading.extend(name),
                Some(name) => heading.extend([b".", name].concat()),
                None => {}
            }
            heading.extend(index(step));
        }
        let mut label = match &own[0].way {
            Way::QuotedMember(name) => quoted(name),
            _ => name(&own[0]).map(as_label).unwrap_or_default(),
        };
        label.extend(own.iter().flat_map(index));
        Self {
            heading: printable(&heading),
            label: if label.is_empty() {
                ROOT.to_owned()
            } else {
                printable(&label)
            },
        }
    }
}

fn name<'s>(step: &'s Step) -> Option<&'s [u8]> {
    match &step.way {
        Way::Member(name) | Way::QuotedMember(name) => Some(name),
        Way::NamedItem(name, _) => Some(name),
        Way::Whole | Way::Element(_) => None,
    }
}

/// Returns what says which of several items is meant, in brackets, or else nothing.
fn index(step: &Step) -> Vec<u8> {
    let place = match step.way {
        Way::Element(index) | Way::NamedItem(_, Some(index)) if !step.is_keyed => Some(index),
        _ => None,
    };
    let fields = step
        .fields
        .iter()
        .map(|(name, text)| [name, &b"="[..], &as_key(text)].concat());
    let parts: Vec<Vec<u8>> = place
        .map(|it| it.to_string().into_bytes())
        .into_iter()
        .chain(fields)
        .collect();
    match parts.is_empty() {
        true => Vec::new(),
        false => [b"[", &parts.join(&b' ')[..], b"]"].concat(),
    }
}

/// Whether a name can stand between dots without being misread.
fn is_word(name: &[u8]) -> bool {
    !name.is_empty()
        && name
            .chars()
            .all(|it| it.is_alphanumeric() || "_-$@".contains(it))
}

/// Spells a name that stands before its value, where only its ends could be in doubt.
pub(super) fn as_label(name: &[u8]) -> Vec<u8> {
    let has_clear_ends = !name.is_empty() && name.trim_ascii() == name && !name.starts_with(b"\"");
    match has_clear_ends && !name.contains_str(": ") && !name.contains(&b'[') {
        true => name.to_vec(),
        false => quoted(name),
    }
}

fn as_key(text: &[u8]) -> Vec<u8> {
    match text.is_empty() || text.find_byteset(b" \t\r\n\"]").is_some() {
        true => quoted(text),
        false => text.to_vec(),
    }
}
