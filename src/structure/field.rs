//! Fields as users name them, and what holds for the values in them.

use std::fmt;

use crate::token::ignore::number::Tolerance;

/// This step of a pointer stands for any one step.
pub(super) const WILDCARD: &str = "*";

/// A name at any depth, or a JSON Pointer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Field {
    text: String,
    /// If the field is a pointer, these are its steps.
    pointer: Option<Vec<String>>,
}

impl Field {
    pub(crate) fn new(text: &str) -> Self {
        let unescaped = |step: &str| step.replace("~1", "/").replace("~0", "~");
        let steps = |pointer: &str| pointer.split('/').map(unescaped).collect();
        Self {
            text: text.to_owned(),
            pointer: text.strip_prefix('/').map(steps),
        }
    }

    /// Reads the name of an array. The empty pointer is the document itself.
    pub(crate) fn of_array(text: &str) -> Self {
        let mut field = Self::new(text);
        if text.is_empty() {
            field.pointer = Some(Vec::new());
        }
        field
    }

    /// Makes `@android:name` into `@name`, and `/soap:Body` into `/Body`.
    pub(super) fn drop_prefixes(&mut self) {
        let names = match &mut self.pointer {
            Some(steps) => &mut steps[..],
            None => std::slice::from_mut(&mut self.text),
        };
        for name in names {
            if let Some(colon) = name.find(':') {
                name.drain(usize::from(name.starts_with('@'))..=colon);
            }
        }
    }

    pub(super) fn is_pointer(&self) -> bool {
        self.pointer.is_some()
    }

    /// Gives the names that lead to the field. A name alone is one step.
    pub(super) fn steps(&self) -> &[String] {
        let name = std::slice::from_ref(&self.text);
        self.pointer.as_deref().unwrap_or(name)
    }

    /// Gives the last step that is no wildcard.
    pub(super) fn name(&self) -> &str {
        let mut steps = self.steps().iter();
        steps.rfind(|step| *step != WILDCARD).unwrap_or(&self.text)
    }

    /// Whether the field is just this name. A name may start with a slash, as a route does.
    pub(super) fn is_named(&self, name: &[u8]) -> bool {
        self.text.as_bytes() == name
    }

    /// Whether the field is a pointer with a step that may name an element or a row by its index.
    pub(super) fn has_index(&self) -> bool {
        let mut steps = self.pointer.iter().flatten();
        steps.any(|step| step.parse::<usize>().is_ok() || split_rank(step).1.is_some())
    }

    /// Gives the index that the field starts with, if it is a pointer into one element of the outermost
    /// array.
    pub(super) fn first_index(&self) -> Option<usize> {
        self.pointer.as_ref()?.first()?.parse().ok()
    }
}

/// Splits a step into XML, such as `item[2]`, into its name and its rank.
pub(super) fn split_rank(step: &str) -> (&str, Option<u32>) {
    let parts = step
        .strip_suffix(']')
        .and_then(|step| step.rsplit_once('['));
    let ranked = parts.and_then(|(name, rank)| Some((name, Some(rank.parse().ok()?))));
    ranked.unwrap_or((step, None))
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// A key is the field that says which element or row is which.
#[derive(Clone, Debug)]
pub(crate) struct Key {
    /// This is all that the user wrote, which is `NAME` or `ARRAY=NAME`.
    pub(crate) written: Field,
    /// If the key is for one array alone, this is that array.
    pub(super) array: Option<Field>,
    pub(super) field: Field,
}

impl Key {
    /// Reads `NAME` or `ARRAY=NAME`. Only the data can tell whether the latter is a name after all, and
    /// then [`Self::as_one_name`] applies.
    pub(crate) fn new(text: &str) -> Self {
        let parts = text.split_once('=');
        Self {
            written: Field::new(text),
            array: parts.map(|(array, _)| Field::of_array(array)),
            field: Field::new(parts.map_or(text, |(_, name)| name)),
        }
    }

    /// Gives the key for every array whose name is all that was written.
    pub(super) fn as_one_name(&self) -> Self {
        Self {
            written: self.written.clone(),
            array: None,
            field: self.written.clone(),
        }
    }
}

/// How values are compared.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Treatment {
    Exact,
    Tolerant(Tolerance),
    Ignored,
}

/// The treatment of one field, and of all that lies in it.
#[derive(Clone, Debug)]
pub(crate) struct FieldTreatment {
    pub(crate) field: Field,
    pub(crate) treatment: Treatment,
}
