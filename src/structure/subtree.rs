//! A value of a compared document with all that lies in it, for those who show it to people.

use std::borrow::Cow;

use super::document::{Document, Type, Value};
use super::place::Extent;
use super::scalar;

/// An item is looked through this far for the fields that name it.
const MOST_FIELDS: usize = 64;
/// Kubernetes keeps the name of an object in this member.
const METADATA: &[u8] = b"metadata";

/// These fields usually say which item is which, and the likeliest come first. They are spelt as for `--key`.
pub(crate) const USUAL_KEYS: &[&[&str]] = &[
    &["kind", "/metadata/name"],
    &["kind", "/metadata/name", "/metadata/namespace"],
    &["id"],
    &["@id"],
    &["name"],
    &["@name"],
    &["@classname", "@name"],
    &["artifactId"],
    &["key"],
    &["uuid"],
];

/// The name and the text of each field that says which item is which.
pub(crate) type KeyFields<'d> = Vec<(Cow<'d, [u8]>, Cow<'d, [u8]>)>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    Object,
    Array,
    /// An element of XML.
    Element,
    Scalar,
}

#[derive(Clone, Copy)]
pub(crate) struct Subtree<'d> {
    pub(super) document: &'d Document<'d>,
    pub(super) value: Value,
}

impl<'d> Subtree<'d> {
    pub(super) fn root(document: &'d Document<'d>) -> Self {
        let value = document.root;
        Self { document, value }
    }

    /// Gives the value at `extent` of the notation, which must lie directly in this one.
    pub(super) fn child_at(self, extent: Extent) -> Self {
        self.with(self.document.child_at(self.value, extent))
    }

    fn with(self, value: Value) -> Self {
        Self { value, ..self }
    }

    pub(crate) fn shape(self) -> Shape {
        match self.document.type_of(self.value) {
            Type::Object => Shape::Object,
            Type::Array => Shape::Array,
            Type::Element => Shape::Element,
            Type::String | Type::Number | Type::Word => Shape::Scalar,
        }
    }

    /// Gives the members of an object, or the attributes of an element.
    pub(crate) fn members(self) -> impl Iterator<Item = (Cow<'d, [u8]>, Self)> {
        let document = self.document;
        let has_members = document.type_of(self.value).has_members();
        let members = has_members.then(|| document.members(self.value));
        (members.into_iter().flatten()).map(move |it| (document.name(it), self.with(it.value)))
    }

    /// Gives the items of an array, or the content of an element.
    pub(crate) fn items(self) -> impl Iterator<Item = Self> {
        let has_items = self.document.type_of(self.value).has_items();
        let items = has_items.then(|| self.document.items(self.value));
        items.into_iter().flatten().map(move |item| self.with(item))
    }

    /// Gives the stretch of the file where the value is written. Of an alias or a table of TOML, that is
    /// only the place that stands for it.
    pub(crate) fn extent(self) -> Extent {
        self.document.notation.in_file(self.value.extent)
    }

    /// Gives the stretch of the notation that holds the value, which no other value has.
    pub(crate) fn in_notation(self) -> Extent {
        self.value.extent
    }

    /// Gives the byte of the file at which the value starts, or its name if that is known.
    pub(crate) fn lead(self) -> usize {
        self.document.notation.lead(self.value.extent)
    }

    /// Gives the tag of YAML or the name of an element, which is empty if there is none.
    pub(crate) fn tag(self) -> &'d [u8] {
        self.document.notation.annotation(self.value.extent).tag
    }

    /// Gives the value as compact JSON with its tags, or as XML.
    pub(crate) fn on_one_line(self) -> Cow<'d, [u8]> {
        self.document.notation.shown(self.value.extent)
    }

    /// Gives a text that is the same for values that are written alike, apart from their layout.
    pub(crate) fn compact(self) -> Cow<'d, [u8]> {
        self.document.notation.compact(self.value.extent)
    }

    /// Gives the characters of a string, whatever its tag.
    pub(crate) fn string(self) -> Option<Cow<'d, [u8]>> {
        let is_literal = (self
            .document
            .notation
            .annotation(self.value.extent)
            .spelling)
            .is_some();
        let is_string = self.document.type_of(self.value) == Type::String && !is_literal;
        is_string.then(|| scalar::string(self.document.written(self.value)))
    }

    /// Gives a scalar without its quotes, or the text of an element that holds nothing else.
    pub(crate) fn text(self) -> Option<Cow<'d, [u8]>> {
        let scalar = self.with(self.document.only_text(self.value).unwrap_or(self.value));
        let is_scalar = scalar.shape() == Shape::Scalar;
        is_scalar.then(|| scalar.string().unwrap_or_else(|| scalar.on_one_line()))
    }

    /// Gives the first fields that could serve as a key, each spelt as for `--key` and with its text.
    pub(crate) fn fields(self) -> KeyFields<'d> {
        let items = (self.shape() == Shape::Element).then(|| self.items());
        let elements = items
            .into_iter()
            .flatten()
            .filter(|it| it.shape() == Shape::Element);
        let children = self
            .members()
            .chain(elements.map(|it| (Cow::Borrowed(it.tag()), it)));
        let mut fields = Vec::new();
        for (name, child) in children.take(MOST_FIELDS) {
            if let Some(text) = child.text() {
                fields.push((name, text));
            } else if *name == *METADATA {
                let inner = child.members().take(MOST_FIELDS);
                fields.extend(inner.filter_map(|(inner, value)| {
                    Some((
                        [b"/", METADATA, b"/", &inner].concat().into(),
                        value.text()?,
                    ))
                }));
            }
        }
        fields
    }
}
