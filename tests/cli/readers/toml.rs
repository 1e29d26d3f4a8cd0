//! Writes a value as TOML. toml_writer spells each key and scalar in a random style, and each table is inline,
//! dotted or under a header.

use fastrand::Rng;
use serde_json::Value;
use toml_writer::{ToTomlKey, ToTomlValue, TomlIntegerFormat, TomlKeyBuilder, TomlStringBuilder};

use super::{CHANGED, shuffled};

pub(super) fn write(rng: &mut Rng, document: &Value) -> String {
    let mut sections = Vec::new();
    let pairs = pairs(rng, document, "", "", &mut sections);
    // Tables may come in any order, but the elements of one array of tables stay together.
    rng.shuffle(&mut sections);
    format!("# é\n{pairs}{}", sections.concat())
}

/// Gives the lines of `table`, each with `dotted` before its key. Members that get headers go to `sections`.
fn pairs(
    rng: &mut Rng,
    table: &Value,
    path: &str,
    dotted: &str,
    sections: &mut Vec<String>,
) -> String {
    let mut lines = String::new();
    for (name, member) in shuffled(rng, table.as_object().unwrap()) {
        let key = format!("{dotted}{}", key(rng, name));
        let full = format!("{path}{key}");
        match (member, rng.u8(..4)) {
            (Value::Object(members), 0) if !members.is_empty() => {
                lines += &pairs(rng, member, path, &format!("{key} . "), sections);
            }
            (Value::Object(_), 1 | 2) => {
                let body = pairs(rng, member, &format!("{full}."), "", sections);
                sections.push(format!("[{full}]\n{body}"));
            }
            (Value::Array(items), 1..)
                if !items.is_empty() && items.iter().all(Value::is_object) =>
            {
                let element = |item| {
                    let mut inner = Vec::new();
                    let body = pairs(rng, item, &format!("{full}."), "", &mut inner);
                    format!("[[{full}]]\n{body}{}", inner.concat())
                };
                sections.push(items.iter().map(element).collect());
            }
            _ => lines += &format!("{key} = {}\n", inline(rng, member)),
        }
    }
    lines
}

fn key(rng: &mut Rng, name: &str) -> String {
    let styles = TomlKeyBuilder::new(name);
    let chosen = [styles.as_unquoted(), styles.as_literal(), None][rng.usize(..3)];
    chosen.unwrap_or(styles.as_basic()).to_toml_key()
}

fn inline(rng: &mut Rng, value: &Value) -> String {
    match value {
        Value::String(text) => {
            let styles = TomlStringBuilder::new(text);
            let choices = [
                styles.as_literal(),
                styles.as_ml_literal(),
                Some(styles.as_ml_basic()),
                None,
            ];
            let chosen = choices[rng.usize(..choices.len())];
            chosen.unwrap_or(styles.as_basic()).to_toml_value()
        }
        Value::Array(items) => {
            let comma = [", ", ", # é\n"][rng.usize(..2)];
            let items = items.iter().map(|item| inline(rng, item) + comma);
            format!("[{}]", String::from_iter(items))
        }
        Value::Object(members) => {
            let members = shuffled(rng, members).into_iter();
            let pairs = members
                .map(|(name, member)| format!("{} = {}", key(rng, name), inline(rng, member)));
            format!("{{{}}}", Vec::from_iter(pairs).join(", "))
        }
        _ => {
            let radix = TomlIntegerFormat::new();
            let radix = [
                radix,
                radix.as_hex_lower(),
                radix.as_octal(),
                radix.as_binary(),
            ][rng.usize(..4)];
            let integer = value.as_i64().filter(|&integer| integer != CHANGED);
            let spelt = integer.and_then(|integer| radix.format(integer as i32));
            spelt.map_or(value.to_string(), |spelt| spelt.to_toml_value())
        }
    }
}
