//! Resolves the prefixes of names, so that only their namespaces count.
//!
//! A declaration is no attribute of the document that is built. In its place, an element has the attribute
//! `xmlns` where its namespace differs from its parent's. So names stay short, and a new namespace for a whole
//! file is one change.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use foldhash::HashMap;
use xmlparser::{StrSpan, XmlCharExt};

use crate::structure::document::Builder;
use crate::structure::fault::Flaw;

/// This is the index of a binding among those in force.
pub(super) type BindingId = usize;

/// This binding stands for no namespace.
pub(super) const NONE: BindingId = 0;
/// This binding of the prefix `xml` needs no declaration.
const XML: BindingId = 1;
const XML_URI: &str = "http://www.w3.org/XML/1998/namespace";
/// This is the namespace of the declarations themselves.
const XMLNS_URI: &str = "http://www.w3.org/2000/xmlns/";
/// A namespace is spelt out wherever it is used, so a long one would multiply the size of a file.
const MOST_URI_BYTES: usize = 1024;

/// The name of an element or an attribute, as it is written.
#[derive(Clone, Copy, Default)]
pub(super) struct Name<'t> {
    pub(super) prefix: &'t str,
    pub(super) local: &'t str,
}

impl<'t> Name<'t> {
    pub(super) fn new(prefix: StrSpan<'t>, local: StrSpan<'t>) -> Self {
        Self {
            prefix: prefix.as_str(),
            local: local.as_str(),
        }
    }
}

/// Most prefixes are empty, and an empty string may point to no memory. With AVX-512, glibc's `memcmp` is then
/// many times slower than on any name, so such strings are never handed to it.
impl PartialEq for Name<'_> {
    fn eq(&self, other: &Self) -> bool {
        let both_lack_prefixes = self.prefix.is_empty() && other.prefix.is_empty();
        self.local == other.local && (both_lack_prefixes || self.prefix == other.prefix)
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let colon = if self.prefix.is_empty() { "" } else { ":" };
        write!(f, "{}{colon}{}", self.prefix, self.local)
    }
}

pub(super) struct Attribute<'t> {
    pub(super) name: Name<'t>,
    pub(super) value: Cow<'t, str>,
    pub(super) place: Range<usize>,
}

impl<'t> Attribute<'t> {
    /// Gives the prefix that the attribute binds, which is empty for the default namespace.
    fn bound_prefix(&self) -> Option<&'t str> {
        match (self.name.prefix, self.name.local) {
            ("", "xmlns") => Some(""),
            ("xmlns", prefix) => Some(prefix),
            _ => None,
        }
    }
}

struct Binding<'t> {
    prefix: &'t str,
    uri: Cow<'t, str>,
    place: Range<usize>,
    /// This many elements lie around the one that declares the binding.
    depth: usize,
    /// This outer binding of the prefix comes back into force afterwards.
    hidden: Option<BindingId>,
    /// This is the number of the last element that mentioned the prefix in a value.
    mentioned_by: usize,
}

pub(super) struct Namespaces<'t> {
    bindings: Vec<Binding<'t>>,
    /// This binding is in force for the empty prefix.
    default: BindingId,
    /// These are in force for the other prefixes.
    innermost: HashMap<&'t str, BindingId>,
    /// This many elements have been entered.
    elements: usize,
}

impl Default for Namespaces<'_> {
    fn default() -> Self {
        let mut namespaces = Self {
            bindings: Vec::new(),
            default: NONE,
            innermost: HashMap::default(),
            elements: 0,
        };
        namespaces.bind("", "".into(), 0..0, 0);
        namespaces.bind("xml", XML_URI.into(), 0..0, 0);
        namespaces
    }
}

impl<'t> Namespaces<'t> {
    fn bind(&mut self, prefix: &'t str, uri: Cow<'t, str>, place: Range<usize>, depth: usize) {
        let hidden = self.put_in_force(prefix, self.bindings.len());
        self.bindings.push(Binding {
            prefix,
            uri,
            place,
            depth,
            hidden,
            mentioned_by: 0,
        });
    }

    /// Gives the binding that was in force before.
    fn put_in_force(&mut self, prefix: &'t str, binding: BindingId) -> Option<BindingId> {
        if prefix.is_empty() {
            return Some(std::mem::replace(&mut self.default, binding));
        }
        self.innermost.insert(prefix, binding)
    }

    /// Puts the declarations of an element into force, and checks that no two attributes are one.
    #[inline]
    pub(super) fn enter(&mut self, depth: usize, attributes: &[Attribute<'t>]) -> Result<(), Flaw> {
        self.elements += 1;
        if !attributes.is_empty() {
            self.declare(depth, attributes)?;
        }
        if attributes.len() > 1 {
            self.check_distinct(attributes)?;
        }
        Ok(())
    }

    fn declare(&mut self, depth: usize, attributes: &[Attribute<'t>]) -> Result<(), Flaw> {
        for attribute in attributes {
            let Some(prefix) = attribute.bound_prefix() else {
                continue;
            };
            let uri = &attribute.value;
            let refuse = |cause: String| Err(Flaw::new(attribute.place.start, cause));
            if uri.len() > MOST_URI_BYTES {
                return refuse(format!(
                    "a namespace may have at most {MOST_URI_BYTES} bytes"
                ));
            }
            let is_reserved =
                prefix == "xmlns" || uri == XMLNS_URI || (prefix == "xml") != (uri == XML_URI);
            if is_reserved || (uri.is_empty() && !prefix.is_empty()) {
                return refuse(format!("{} cannot be bound to {uri:?}", attribute.name));
            }
            self.bind(prefix, uri.clone(), attribute.place.clone(), depth);
        }
        Ok(())
    }

    fn check_distinct(&self, attributes: &[Attribute]) -> Result<(), Flaw> {
        let mut names = Vec::with_capacity(attributes.len());
        for (index, attribute) in attributes.iter().enumerate() {
            let namespace = match attribute.bound_prefix() {
                Some(_) => Some(XMLNS_URI),
                None => self.of_attribute(attribute)?,
            };
            names.push(((attribute.name.local, namespace), index));
        }
        names.sort_unstable();
        let Some(twins) = names.windows(2).find(|pair| pair[0].0 == pair[1].0) else {
            return Ok(());
        };
        let Attribute { name, place, .. } = &attributes[twins[1].1];
        Err(Flaw::new(
            place.start,
            format!("the attribute {name} is repeated"),
        ))
    }

    /// Ends the declarations of the element that had `depth` others around it.
    #[inline]
    pub(super) fn leave(&mut self, depth: usize) {
        while self.bindings.len() > XML + 1
            && let Some(binding) = self.bindings.pop_if(|binding| binding.depth >= depth)
        {
            match binding.hidden {
                Some(hidden) => self.put_in_force(binding.prefix, hidden),
                None => self.innermost.remove(binding.prefix),
            };
        }
    }

    /// Resolves a prefix that stands at the byte `at`.
    #[inline]
    pub(super) fn of_prefix(&self, prefix: &str, at: usize) -> Result<BindingId, Flaw> {
        if prefix.is_empty() {
            return Ok(self.default);
        }
        let binding = self.innermost.get(prefix).copied();
        binding.ok_or_else(|| Flaw::new(at, format!("the prefix {prefix} is not declared")))
    }

    /// The default namespace does not apply to attributes.
    fn of_attribute(&self, attribute: &Attribute) -> Result<Option<&str>, Flaw> {
        if attribute.name.prefix.is_empty() {
            return Ok(None);
        }
        let binding = self.of_prefix(attribute.name.prefix, attribute.place.start)?;
        Ok(Some(&self.bindings[binding].uri))
    }

    /// Gives an element the attribute `xmlns` if its `own` namespace is not its parent's.
    pub(super) fn build_change(
        &self,
        parents: BindingId,
        own: BindingId,
        tag_place: Range<usize>,
        builder: &mut Builder,
    ) {
        let Binding { uri, place, .. } = &self.bindings[own];
        if *uri == self.bindings[parents].uri {
            return;
        }
        let is_in_this_tag = place.start > tag_place.start;
        let place = if is_in_this_tag {
            place.clone()
        } else {
            tag_place
        };
        builder.attribute("xmlns", None, uri, place);
    }

    pub(super) fn build_attributes(
        &mut self,
        attributes: &[Attribute],
        builder: &mut Builder,
    ) -> Result<(), Flaw> {
        for attribute in attributes.iter().filter(|own| own.bound_prefix().is_none()) {
            let Attribute { name, value, place } = attribute;
            // This one prefix is the same in every file, and people know `xml:lang` by it.
            if name.prefix == "xml" {
                builder.attribute(&name.to_string(), None, value, place.clone());
                continue;
            }
            builder.attribute(
                name.local,
                self.of_attribute(attribute)?,
                value,
                place.clone(),
            );
            self.build_mentioned(value, place, builder);
        }
        Ok(())
    }

    /// A value such as `xs:int` may be a name, whose meaning changes with its prefix's namespace. So the element
    /// gets the declaration of each such prefix as an attribute.
    pub(super) fn build_mentioned(
        &mut self,
        value: &str,
        place: &Range<usize>,
        builder: &mut Builder,
    ) {
        let is_in_name = |character: char| character != ':' && character.is_xml_name();
        let starts_name = |first: char| first == '*' || first.is_xml_name_start();
        if self.bindings.len() == XML + 1 {
            return;
        }
        for (colon, _) in value.match_indices(':') {
            let start = value[..colon].trim_end_matches(is_in_name).len();
            let prefix = &value[start..colon];
            if matches!(prefix, "" | "xml") || !value[colon + 1..].starts_with(starts_name) {
                continue;
            }
            let Some(&id) = self.innermost.get(prefix) else {
                continue;
            };
            let binding = &mut self.bindings[id];
            if std::mem::replace(&mut binding.mentioned_by, self.elements) != self.elements {
                builder.attribute(
                    &format!("xmlns:{prefix}"),
                    None,
                    &binding.uri,
                    place.clone(),
                );
            }
        }
    }
}
