//! Fields as users name them, and what holds for the values in them.

use std::fmt;

use crate::token::ignore::number::Tolerance;

/// This step of a pointer stands for any one step.
const WILDCARD: &str = "*";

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
        steps.any(|step| step.parse::<usize>().is_ok())
    }

    /// Gives the index that the field starts with, if it is a pointer into one element of the outermost
    /// array.
    pub(super) fn first_index(&self) -> Option<usize> {
        self.pointer.as_ref()?.first()?.parse().ok()
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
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

/// The way from a container to one of its values.
#[derive(Clone, Copy)]
pub(super) enum Step<'a> {
    Name(&'a [u8]),
    Index(usize),
    /// This stands for any index that no pointer names.
    OtherIndex,
}

impl Step<'_> {
    fn fits(self, pattern: &str) -> bool {
        pattern == WILDCARD
            || match self {
                Self::Name(name) => pattern.as_bytes() == name,
                Self::Index(index) => pattern == itoa::Buffer::new().format(index),
                Self::OtherIndex => false,
            }
    }
}

/// A scope says how the values at one place of a document are compared. A walk carries it down, a step at a
/// time.
#[derive(Clone)]
pub(super) struct Scope<'r> {
    pub(super) treatment: Treatment,
    fields: &'r [FieldTreatment],
    keys: &'r [Field],
    /// This many steps lead here.
    depth: usize,
    /// The pointers of the fields with these indexes start with the steps that lead here, and go on.
    pending: Vec<usize>,
}

impl<'r> Scope<'r> {
    pub(super) fn root(
        treatment: Treatment,
        fields: &'r [FieldTreatment],
        keys: &'r [Field],
    ) -> Self {
        let is_pointer = |index: &usize| fields[*index].field.pointer.is_some();
        Self {
            treatment,
            fields,
            keys,
            depth: 0,
            pending: (0..fields.len()).filter(is_pointer).collect(),
        }
    }

    pub(super) fn is_ignored(&self) -> bool {
        matches!(self.treatment, Treatment::Ignored)
    }

    #[inline]
    pub(super) fn enter(&self, step: Step) -> Self {
        self.enter_noting(step, |_| {})
    }

    /// Does what [`Self::enter`] does, and calls `note` with the index of each field that names the new
    /// place. The last of them sets the treatment, but what is ignored stays ignored.
    #[inline]
    pub(super) fn enter_noting(&self, step: Step, mut note: impl FnMut(usize)) -> Self {
        let mut inner = Self {
            depth: self.depth + 1,
            pending: Vec::new(),
            ..*self
        };
        let name = match step {
            Step::Name(name) => Some(name),
            Step::Index(_) | Step::OtherIndex => None,
        };
        // A key says which thing a record is, so no tolerance that it inherits may excuse it.
        if let (Treatment::Tolerant(_), Some(name)) = (self.treatment, name)
            && self.keys.iter().any(|key| key.name().as_bytes() == name)
        {
            inner.treatment = Treatment::Exact;
        }
        for (index, treated) in self.fields.iter().enumerate() {
            let mut names_it = name.is_some_and(|name| treated.field.is_named(name));
            let steps = treated.field.steps();
            // A pointer names the place if this is its last step. Otherwise it stays pending.
            if self.pending.contains(&index) && step.fits(&steps[self.depth]) {
                if steps.len() > inner.depth {
                    inner.pending.push(index);
                } else {
                    names_it = true;
                }
            }
            if names_it {
                note(index);
                if !inner.is_ignored() {
                    inner.treatment = treated.treatment;
                }
            }
        }
        inner
    }
}
