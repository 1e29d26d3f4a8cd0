//! How the parts of a file nest, for each kind of file: which lines open a part, and how deep.

use bstr::ByteSlice;

use super::definition::{first_word, is_among, is_name};
use super::file_name::file_names;
use crate::compare::indented;

/// The characters that underline a title, from the outermost level in.
const UNDERLINES: &[u8] = b"=-~^";
const SHORTEST_UNDERLINE: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Nesting {
    /// Definitions, by indentation.
    Code,
    /// Titles, by level. One starts with this sign, or is underlined.
    Titles(u8),
    /// The `[sections]` of TOML and INI.
    Sections,
    /// The keys of YAML and JSON, by indentation.
    Keys,
}

impl Nesting {
    pub(super) fn of_path(path: &[u8]) -> Option<Self> {
        file_names(path).find_map(|name| match &name.to_ascii_lowercase()[..] {
            b"md" | b"markdown" | b"mdx" => Some(Self::Titles(b'#')),
            b"adoc" | b"asciidoc" | b"rst" => Some(Self::Titles(b'=')),
            b"toml" | b"ini" | b"cfg" | b"cargo.lock" | b"poetry.lock" | b"uv.lock"
            | b"pipfile" | b"gitconfig" | b"gitmodules" | b"editorconfig" | b"desktop"
            | b"service" => Some(Self::Sections),
            b"yaml" | b"yml" | b"json" | b"jsonc" => Some(Self::Keys),
            _ => None,
        })
    }

    /// For a file whose name tells nothing, by its first line that is neither blank nor a comment.
    pub(super) fn of_text(text: &[u8]) -> Self {
        const LINES_SEARCHED: usize = 20;
        let mut lines = text.lines().take(LINES_SEARCHED);
        let first = lines.find(|line| line.first().is_some_and(|first| !b"#;".contains(first)));
        let is_script = text.starts_with(b"#!");
        if !is_script && first.is_some_and(is_section) {
            Self::Sections
        } else {
            Self::Code
        }
    }

    /// The depth at which `line` closes the parts before it, or None if it closes none.
    pub(super) fn depth(self, line: &[u8]) -> Option<usize> {
        let content = line.trim_ascii();
        let first = *content.first()?;
        match self {
            // Comments, attributes, `#if` and the rest of a signature stand at any depth.
            Self::Code => {
                let carries_on = is_among(first_word(content), "where throws");
                let starts_with_name = is_name(first) && !first.is_ascii_digit();
                let is_code = (starts_with_name && !carries_on) || first == b'}';
                is_code.then(|| indented::depth(line))
            }
            Self::Titles(sign) => {
                let level = line.iter().take_while(|&&byte| byte == sign).count();
                (level > 0 && line.get(level) == Some(&b' ')).then_some(level)
            }
            Self::Sections => is_section(line).then_some(0),
            Self::Keys if first == b'#' => None,
            // The items of a list may stand right below their key.
            Self::Keys if first == b'-' && !line.starts_with(b"---") => {
                Some(indented::depth(line) + 1)
            }
            Self::Keys => Some(indented::depth(line)),
        }
    }
}

/// The level of the title above `line`, if that is an underline.
pub(super) fn underline_level(line: &[u8], title: &[u8]) -> Option<usize> {
    let line = line.trim_ascii_end();
    let sign = line.first()?;
    let is_rule = line.len() >= SHORTEST_UNDERLINE && line.iter().all(|byte| byte == sign);
    // A short rule below a long line is AsciiDoc's start of a listing.
    let fits = 2 * line.len() >= title.trim_ascii().len();
    let is_title = title
        .first()
        .is_some_and(|first| !b" \t\r\n[.-=".contains(first));
    let place = UNDERLINES.iter().position(|underline| underline == sign)?;
    (is_rule && fits && is_title).then_some(place + 1)
}

/// A row of a nested array has brackets too, but also commas.
fn is_section(line: &[u8]) -> bool {
    let before_comment = line.split_str(" #").next().unwrap_or(line).trim_ascii();
    match before_comment {
        [b'[', name @ .., b']'] => {
            let is_list =
                name.contains(&b',') && (indented::depth(line) > 0 || !name.contains(&b'('));
            !is_list && name.iter().any(u8::is_ascii_alphabetic)
        }
        _ => false,
    }
}

/// Whether `content` is a key, or the item of a list that has a name.
pub(super) fn is_key(content: &[u8]) -> bool {
    match content.strip_prefix(b"- ") {
        Some(item) => item.starts_with(b"name: ") || item.ends_with(b":"),
        None => content.ends_with(b":") || content.contains_str(": "),
    }
}

/// Whether the lines below the key `content` are one string, as after `run: |`.
pub(super) fn starts_block_scalar(content: &[u8]) -> bool {
    let value = content.trim_end_with(|last| matches!(last, '+' | '-'));
    value.ends_with(b": |") || value.ends_with(b": >")
}

/// C's labels and C++'s `public:`.
pub(super) fn is_label(content: &[u8]) -> bool {
    let name = content.strip_suffix(b":");
    name.is_some_and(|name| name.iter().copied().all(is_name))
}
