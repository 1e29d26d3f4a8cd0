//! Random pairs of documents. Each is a list of rows, which any kind of data can spell.

use fastrand::Rng;

use super::text::PHRASES;
use super::{Content, Noise, change_list, one_in, reorder, respell};

#[derive(Clone)]
pub enum Node {
    Number(String),
    Text(String),
    List(Vec<Node>),
    Record(Vec<(&'static str, Node)>),
}

fn number(random: &mut Rng) -> Node {
    let numbers = ["1", "2", "3", "4", "1.50", "1.50", "1.58", "1.66"];
    Node::Number(random.choice(numbers).unwrap().into())
}

/// A record with the fields that the options name.
pub fn row(random: &mut Rng, content: Content, id: usize) -> Node {
    let day = format!("2024-01-{:02}", 2 + id % 3);
    let mut fields = vec![
        ("id", Node::Number(id.to_string())),
        (
            "name",
            Node::Text(random.choice(PHRASES).unwrap().to_string()),
        ),
        ("price", number(random)),
        ("day", Node::Text(day)),
    ];
    if !content.is_table() && random.bool() {
        let sizes = (0..random.usize(..8)).map(|_| number(random));
        fields.push(("sizes", Node::List(sizes.collect())));
    }
    Node::Record(fields)
}

pub fn pair(
    random: &mut Rng,
    content: Content,
    length: usize,
    noise: &[Noise],
    changes: usize,
) -> [Vec<u8>; 2] {
    // Without distinct ids, rows are alike and can be paired in many ways.
    let ids = if one_in(random, 3) { 2 } else { usize::MAX };
    let count = random.usize(1 + length / 4..=length);
    let old: Vec<Node> = (0..count)
        .map(|id| row(random, content, id % ids))
        .collect();
    let mut new = old.clone();
    for serial in 0..changes {
        let fresh = row(random, content, (count + serial) % ids);
        match random.choice(0..new.len()) {
            Some(at) if random.bool() => new[at].change(random),
            _ => change_list(random, &mut new, fresh),
        }
    }
    reorder(random, &mut new, noise);
    [old, new].map(|mut rows| {
        rows.iter_mut().for_each(|row| row.respell(random, noise));
        spell(random, content, &rows).into()
    })
}

impl Node {
    fn change(&mut self, random: &mut Rng) {
        let fresh = number(random);
        match self {
            Self::Number(_) => *self = fresh,
            Self::Text(text) => text.push_str(" <\"new\">"),
            Self::List(items) => change_list(random, items, fresh),
            Self::Record(fields) => random.choice(fields).unwrap().1.change(random),
        }
    }

    fn respell(&mut self, random: &mut Rng, noise: &[Noise]) {
        match self {
            Self::Number(text) | Self::Text(text) => respell(random, text, noise),
            Self::List(items) => items
                .iter_mut()
                .for_each(|item| item.respell(random, noise)),
            Self::Record(fields) => fields
                .iter_mut()
                .for_each(|(_, value)| value.respell(random, noise)),
        }
    }

    /// `gap` follows each comma.
    fn json(&self, gap: &str) -> String {
        let comma = format!(",{gap}");
        match self {
            // Noise may have spoilt the number.
            Self::Number(text) if text.parse::<f64>().is_ok() => text.clone(),
            Self::Number(text) | Self::Text(text) => serde_json::to_string(text).unwrap(),
            Self::List(items) => {
                let items: Vec<String> = items.iter().map(|item| item.json(gap)).collect();
                format!("[{}]", items.join(&comma))
            }
            Self::Record(fields) => {
                let member =
                    |(name, value): &(&str, Node)| format!("\"{name}\":{}", value.json(gap));
                let members: Vec<String> = fields.iter().map(member).collect();
                format!("{{{}}}", members.join(&comma))
            }
        }
    }

    /// Writes the value of a member or an element, whose own lines start with `indent`.
    fn yaml(&self, indent: &str) -> String {
        let line = |lead: &str, value: &Node| {
            format!("\n{indent}{lead}{}", value.yaml(&format!("{indent}  ")))
        };
        match self {
            Self::List(items) if !items.is_empty() => {
                items.iter().map(|item| line("-", item)).collect()
            }
            Self::Record(fields) => fields
                .iter()
                .map(|(name, value)| line(&format!("{name}:"), value))
                .collect(),
            _ => format!(" {}", self.json("")),
        }
    }

    fn toml(&self) -> String {
        match self {
            Self::List(items) => format!(
                "[{}]",
                Vec::from_iter(items.iter().map(Self::toml)).join(", ")
            ),
            Self::Record(_) => format!("{{ {} }}", self.toml_members(", ")),
            _ => self.json("").replace('\x7f', "\\u007f"),
        }
    }

    fn toml_members(&self, separator: &str) -> String {
        let member = |(name, value): &(&str, Node)| format!("{name} = {}", value.toml());
        Vec::from_iter(self.clone().fields().iter().map(member)).join(separator)
    }

    /// `gap` stands before each inner element. XML cannot hold the escape that starts a colour.
    fn xml(&self, name: &str, gap: &str) -> String {
        let inner = |name, value: &Node| format!("{gap}{}", value.xml(name, gap));
        let content: String = match self {
            Self::Number(text) | Self::Text(text) => text
                .replace('&', "&amp;")
                .replace('<', "&lt;")
                .replace('\x1b', ""),
            Self::List(items) => items.iter().map(|item| inner("item", item)).collect(),
            Self::Record(fields) => fields
                .iter()
                .map(|(name, value)| inner(name, value))
                .collect(),
        };
        format!("<{name}>{content}</{name}>")
    }

    pub fn fields(&mut self) -> &mut Vec<(&'static str, Node)> {
        match self {
            Self::Record(fields) => fields,
            _ => panic!("only a record has fields"),
        }
    }

    /// The values in it, among which an empty list is one.
    pub fn cells(&self) -> Vec<&str> {
        match self {
            Self::Number(text) | Self::Text(text) => vec![text],
            Self::List(items) if items.is_empty() => vec!["[]"],
            Self::List(items) => items.iter().flat_map(Self::cells).collect(),
            Self::Record(fields) => fields.iter().flat_map(|(_, value)| value.cells()).collect(),
        }
    }
}

/// Writes the rows in a random layout.
pub fn spell(random: &mut Rng, content: Content, rows: &[Node]) -> String {
    let list = Node::List(rows.to_vec());
    let document = Node::Record(vec![("rows", list.clone())]);
    match content {
        Content::Text => unreachable!("text has no rows"),
        Content::Json => document.json(random.choice(["", "\n  "]).unwrap()) + "\n",
        Content::Jsonc => {
            document.json(random.choice([" /* and */ ", " // and\n"]).unwrap()) + "\n"
        }
        Content::Yaml if random.bool() => document.json(" ") + "\n",
        Content::Yaml => format!("# Rows{}\n", document.yaml("")),
        Content::Toml if rows.is_empty() || random.bool() => document.toml_members("\n") + "\n",
        Content::Toml => rows
            .iter()
            .map(|row| format!("[[rows]]\n{}\n", row.toml_members("\n")))
            .collect(),
        Content::Xml => list.xml("rows", random.choice(["", "\n"]).unwrap()) + "\n",
        Content::JsonLines => {
            let gap = random.choice(["", " "]).unwrap();
            rows.iter().map(|row| row.json(gap) + "\n").collect()
        }
        Content::Csv => table(random.choice(*b",,;").unwrap(), rows),
        Content::Tsv => table(b'\t', rows),
    }
}

fn table(separator: u8, rows: &[Node]) -> String {
    let mut table = csv::WriterBuilder::new()
        .delimiter(separator)
        .from_writer(Vec::new());
    let header = match rows.first() {
        Some(Node::Record(fields)) => fields.iter().map(|field| field.0).collect(),
        _ => vec!["id", "name", "price", "day"],
    };
    table.write_record(header).unwrap();
    for row in rows {
        table.write_record(row.cells()).unwrap();
    }
    String::from_utf8(table.into_inner().unwrap()).unwrap()
}
