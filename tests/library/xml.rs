//! The reader of XML beside roxmltree, on random documents in random spellings.

use bitdiff::data::{Comparison, Syntax};
use fastrand::Rng;
use roxmltree::{Document, Node, NodeType, ParsingOptions};

const DOCUMENTS: u64 = 300;
const NAMESPACES: [&str; 3] = ["", "urn:a", "urn:b"];
const CHARACTERS: [char; 12] = [
    'a', 'é', '😀', ' ', ' ', '\n', '\t', '\r', '<', '&', '"', '\'',
];
const DOCTYPE: &str = "<!DOCTYPE r [\n<!ENTITY e 'é'>\n<!-- é -->\n<!ENTITY again \"&e;\">]>";
/// No random document holds this word, so its line can be found by a search.
const CHANGED: &str = "changed";

#[derive(Clone)]
struct Element {
    namespace: &'static str,
    name: char,
    attributes: Vec<(&'static str, char, String)>,
    /// An element with text has a run of it before each child, and one after the last.
    texts: Vec<String>,
    children: Vec<Element>,
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn text(rng: &mut Rng) -> String {
    (0..rng.u8(..4)).map(|_| pick(rng, &CHARACTERS)).collect()
}

impl Element {
    fn random(rng: &mut Rng, depth: u8) -> Self {
        let children = Vec::from_iter((0..rng.u8(..=depth)).map(|_| Self::random(rng, depth - 1)));
        let runs = if rng.bool() { children.len() + 1 } else { 0 };
        let names = ('x'..='z').take(rng.usize(..4));
        Self {
            attributes: names
                .map(|name| (pick(rng, &NAMESPACES), name, text(rng)))
                .collect(),
            namespace: pick(rng, &NAMESPACES),
            name: pick(rng, &['a', 'b', 'é']),
            texts: (0..runs).map(|_| text(rng)).collect(),
            children,
        }
    }

    /// Gives the values of the attributes, and the texts of the elements that have no children.
    fn leaves(&mut self) -> Vec<&mut String> {
        let mut leaves = Vec::from_iter(self.attributes.iter_mut().map(|(_, _, value)| value));
        if self.children.is_empty() {
            leaves.extend(self.texts.iter_mut().filter(|text| !text.is_empty()));
        }
        leaves.extend(self.children.iter_mut().flat_map(Self::leaves));
        leaves
    }

    fn write(&self, rng: &mut Rng, out: &mut String) {
        let mut parts = Vec::new();
        let prefix = pick(rng, &["", "p", "q"]);
        let name = if prefix.is_empty() || self.namespace.is_empty() {
            parts.push(format!("xmlns='{}'", self.namespace));
            self.name.to_string()
        } else {
            parts.push(format!("xmlns:{prefix}='{}'", self.namespace));
            format!("{prefix}:{}", self.name)
        };
        for (namespace, name, value) in &self.attributes {
            let quote = pick(rng, &['"', '\'']);
            let value = spelt(rng, value, Some(quote));
            let prefix = format!("{name}{}", rng.u8(..3));
            parts.push(match *namespace {
                "" => format!("{name} = {quote}{value}{quote}"),
                _ => format!("{prefix}:{name}={quote}{value}{quote} xmlns:{prefix}='{namespace}'"),
            });
        }
        rng.shuffle(&mut parts);
        *out += &format!("<{name} {}", parts.join(pick(rng, &[" ", "\n  "])));
        if self.texts.is_empty() && self.children.is_empty() && rng.bool() {
            return out.push_str("/>");
        }
        out.push('>');
        for index in 0..=self.children.len() {
            match self.texts.get(index) {
                Some(text) => *out += &spelt(rng, text, None),
                None if self.children.is_empty() => {}
                None => *out += pick(rng, &["", "\n  ", " <!-- é -->\n"]),
            }
            if let Some(child) = self.children.get(index) {
                child.write(rng, out);
            }
        }
        *out += &format!("</{name}>");
    }

    /// Writes the element as a document, with LF at the end of each line.
    fn document(&self, rng: &mut Rng) -> String {
        let mut out =
            pick(rng, &["", "<?xml version='1.0' encoding='UTF-8'?>\n"]).to_owned() + DOCTYPE;
        self.write(rng, &mut out);
        out + "\n"
    }
}

/// Spells a text, or the value of an attribute if there is a `quote`.
fn spelt(rng: &mut Rng, text: &str, quote: Option<char>) -> String {
    if text == CHANGED {
        return text.to_owned();
    }
    let spell = |character: char| match (character, rng.u8(..6), quote) {
        ('é', 0, _) => "&again;".to_owned(),
        ('&', 0, _) => "&amp;".to_owned(),
        (' ', 0, Some(_)) => "\n".to_owned(),
        (_, 1, _) | ('\r', ..) => format!("&#{};", u32::from(character)),
        (_, 2, None) => format!("<![CDATA[{character}]]><!-- -->"),
        ('<' | '&', ..) | ('\n' | '\t' | '"' | '\'', _, Some(_)) => {
            format!("&#x{:X};", u32::from(character))
        }
        _ => character.to_string(),
    };
    text.chars().map(spell).collect()
}

fn with_random_line_ends(rng: &mut Rng, text: &str) -> String {
    text.replace('\n', pick(rng, &["\n", "\r\n", "\r"]))
}

/// Lists all that counts in a document as roxmltree reads it, unless it is not well formed.
fn listing(text: &str) -> Option<String> {
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    Some(list(
        Document::parse_with_options(text, options)
            .ok()?
            .root_element(),
    ))
}

fn list(element: Node) -> String {
    let describe =
        |it: roxmltree::Attribute| format!("{:?}", (it.namespace(), it.name(), it.value()));
    let mut attributes = Vec::from_iter(element.attributes().map(describe));
    attributes.sort();
    let mut texts = vec![String::new()];
    let mut children = Vec::new();
    for node in element.children() {
        match node.node_type() {
            NodeType::Text => *texts.last_mut().unwrap() += node.text().unwrap(),
            NodeType::Element => {
                children.push(list(node));
                texts.push(String::new());
            }
            _ => {}
        }
    }
    if !children.is_empty() && texts.concat().trim_ascii().is_empty() {
        texts.clear();
    }
    let name = element.tag_name();
    let namespace = name.namespace().unwrap_or_default();
    format!(
        "<{namespace} {} {attributes:?} {texts:?} {}>",
        name.name(),
        children.concat()
    )
}

#[test]
fn spellings_of_one_document_are_the_same() {
    for seed in 0..DOCUMENTS {
        let rng = &mut Rng::with_seed(seed);
        let root = Element::random(rng, 3);
        let [old, new] = [(); 2].map(|()| root.document(rng));
        assert_eq!(
            listing(&old).unwrap(),
            listing(&new).unwrap(),
            "{old}\n{new}"
        );
        let new = with_random_line_ends(rng, &new);
        let diff = Comparison::new(Syntax::Xml).diff(&old, &new).unwrap();
        assert_eq!(diff.distance(), 0, "{diff}\n{old}\n{new}");
    }
}

#[test]
fn one_changed_leaf_is_one_change_on_its_line() {
    for seed in 0..DOCUMENTS {
        let rng = &mut Rng::with_seed(seed);
        let mut root = Element::random(rng, 3);
        let old = root.document(rng);
        let Some(leaf) = rng.choice(root.leaves()) else {
            continue;
        };
        CHANGED.clone_into(leaf);
        let new = root.document(rng);
        let line = new.lines().position(|line| line.contains(CHANGED)).unwrap() + 1;
        let new = with_random_line_ends(rng, &new);
        let diff = Comparison::new(Syntax::Xml).diff(&old, &new).unwrap();
        let values = diff
            .changes()
            .map(|change| change.new.map(|value| (value.text, value.line)));
        assert_eq!(
            Vec::from_iter(values),
            [Some((CHANGED, line))],
            "{diff}\n{old}\n{new}"
        );
    }
}

#[test]
fn a_damaged_document_is_refused_or_differs_as_roxmltree_says() {
    for seed in 0..DOCUMENTS * 5 {
        let rng = &mut Rng::with_seed(seed);
        let old = Element::random(rng, 2).document(rng);
        let prolog = old.find(DOCTYPE).unwrap() + DOCTYPE.len();
        let mut body = Vec::from_iter(old[prolog..].chars());
        let at = rng.usize(..body.len());
        match rng
            .choice(Vec::from_iter("<>&;'\"/= \nxp-]".chars()))
            .filter(|_| rng.bool())
        {
            Some(character) => body.insert(at, character),
            None => drop(body.remove(at)),
        }
        let new = old[..prolog].to_owned() + &String::from_iter(body);
        let expected = listing(&new).map(|new| Some(new) == listing(&old));
        let diff = Comparison::new(Syntax::Xml).diff(&old, &new);
        let found = diff.as_ref().ok().map(|diff| diff.distance() == 0);
        assert_eq!(found, expected, "{diff:?}\n{old}\n{new}");
    }
}
