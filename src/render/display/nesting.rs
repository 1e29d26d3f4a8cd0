//! Knows for each kind of file how its parts nest: which lines open a part, and at what depth.

use bstr::ByteSlice;

use super::file_name::file_names;
use crate::compare::indented;

/// These characters underline a title, from the outermost level in.
const UNDERLINES: &[u8] = b"=-~^";
/// A shorter line of those characters is more likely a list item or a sign in the text.
const SHORTEST_UNDERLINE: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Nesting {
    /// Definitions nest by their indentation.
    Code,
    /// Titles nest by their level. A title starts with this sign, or is underlined.
    Titles(u8),
    /// The `[sections]` of TOML and INI do not nest.
    Sections,
    /// The keys of YAML and JSON nest by their indentation.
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

    /// Guesses the nesting of a file whose name tells nothing, from its first line that is neither
    /// blank nor a comment.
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

    /// Returns the depth at which `line` closes the parts before it, or None if it closes none.
    pub(super) fn depth(self, line: &[u8]) -> Option<usize> {
        let content = line.trim_ascii();
        let first = *content.first()?;
        match self {
            // Comments, `#[attributes]`, `#if` and the rest of a signature stand at any depth.
            Self::Code => {
                let carries_on = is_among(first_word(content), "where throws");
                let starts_with_name = is_name(first) && !first.is_ascii_digit();
                let is_code = (starts_with_name && !carries_on) || first == b'}' || first == b'@';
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

/// Returns the level of the title above `line`, if that is an underline.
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

/// Returns whether `line` is a `[section]`. A row of a nested array has brackets too, but also
/// commas.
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

/// Returns whether `content` is a key, or the item of a list that has a name.
pub(super) fn is_key(content: &[u8]) -> bool {
    match content.strip_prefix(b"- ") {
        Some(item) => item.starts_with(b"name: ") || item.ends_with(b":"),
        None => content.ends_with(b":") || content.contains_str(": "),
    }
}

/// Returns whether the lines below the key `content` are one string, as after `run: |`.
pub(super) fn starts_block_scalar(content: &[u8]) -> bool {
    let value = content.trim_end_with(|last| matches!(last, '+' | '-'));
    value.ends_with(b": |") || value.ends_with(b": >")
}

/// Returns whether `content` is a label of C, or one such as C++'s `public:`.
pub(super) fn is_label(content: &[u8]) -> bool {
    let name = content.strip_suffix(b":");
    name.is_some_and(|name| name.iter().copied().all(is_name))
}

/// These words start a block or a continued line, but never a definition.
const STATEMENTS: &str = "and assert await begin case catch default defer do done elif else elseif \
    elsif end esac except fi finally for foreach from go goto if import in is lock loop match new not \
    or raise return select switch synchronized then throw try unless unsafe until use using when while \
    with yield";
/// These words start a definition.
const KEYWORDS: &str = "class def defmacro defmodule defp enum extension fn fun func function impl \
    interface macro_rules message mod module namespace object proc protocol record service struct sub \
    trait type union";
/// These words may stand before a keyword. The `C` is that of `extern "C"`.
const MODIFIERS: &str = "abstract async case const crate data default export extern final inline \
    internal local open override partial private protected pub public sealed static super suspend \
    typedef unsafe C";
/// These functions take the name and the body of a test.
const TESTS: &str = "context describe it suite test";

/// Returns whether `line` starts a definition, in any of the common languages. The line must be
/// trimmed, and start with a name.
///
/// There are three shapes. A keyword may say so, as in `pub fn area(`. A signature may, as in
/// `static int area(` or `area(wall) {`. Or a function is the value of a name, as in `const area =
/// (wall) => {`. At the top level, any line counts that is not a statement.
pub(super) fn is_definition(line: &[u8], depth: usize) -> bool {
    if line.ends_with(b";") {
        return false;
    }
    if has_keyword(line) {
        return true;
    }
    let first = first_word(line);
    // In Java `synchronized` is also a modifier, but then no bracket follows it.
    let is_modifier =
        first == b"synchronized" && !line[first.len()..].trim_ascii().starts_with(b"(");
    if is_among(first, STATEMENTS) && !is_modifier {
        return false;
    }
    depth == 0 || is_signature(line) || is_named_function(line) || is_test(line)
}

/// Returns whether the definition in `line` is a function or a single test, and so holds no others
/// as a rule.
pub(super) fn is_function(line: &[u8]) -> bool {
    starts_function(line) || (!has_keyword(line) && is_signature(line))
}

/// Returns whether a word of `line` proves that a function or a single test starts there. The line
/// must be trimmed.
pub(super) fn starts_function(line: &[u8]) -> bool {
    let head = line.split_str("(").next().unwrap_or(line);
    let has_word = |list| head.split_str(" ").any(|word| is_among(word, list));
    // A function without a name is only an argument or a value.
    let is_named = head.trim_ascii().contains(&b' ');
    let is_declared = has_keyword(line) && has_word("def defp fn fun func function proc sub");
    let is_method = has_word("private protected public") && is_signature(line);
    let is_single_test = is_test(line) && is_among(first_word(line), "it test");
    !line.ends_with(b";") && ((is_declared && is_named) || is_method || is_single_test)
}

/// Returns whether `line` starts with a keyword of a definition, after any modifiers.
fn has_keyword(line: &[u8]) -> bool {
    let mut rest = line;
    loop {
        let word = first_word(rest);
        rest = &rest[word.len()..];
        if is_among(word, "enum struct union") && rest.ends_with(b"= {") {
            // In C, this declares a variable.
            return false;
        }
        if is_among(word, KEYWORDS) {
            // The same words serve as names: `type = 3`, `module.exports`, `object(x)`.
            return match rest {
                [b' ', next, ..] => is_name(*next) || b"(<*&".contains(next),
                [b'<' | b'!' | b'*', ..] => true,
                _ => false,
            };
        }
        if !is_among(word, MODIFIERS) {
            return false;
        }
        rest = rest.trim_start_with(|between| " ()\"".contains(between));
    }
}

/// Returns whether `line` has the shape of a function's signature, and not that of a call.
fn is_signature(line: &[u8]) -> bool {
    let Some((head, parameters)) = line.split_once_str("(") else {
        return false;
    };
    let is_of_type = |byte: &u8| is_name(*byte) || b" \t*&<>[],:~?.#".contains(byte);
    let name = head.rsplit(|byte| b" \t*&".contains(byte)).next();
    let name = name.unwrap_or(head);
    if name.is_empty() || name.contains(&b'.') || !head.iter().all(is_of_type) {
        return false;
    }
    // `key: call(` is a field, and `one, call(` a list of arguments.
    let is_in_list = head.contains_str(": ") || (head.contains(&b',') && !head.contains(&b'<'));
    // A call has no type before its name, and opens a brace only for a function that it is passed.
    let has_type = name.len() < head.len() && !head.contains_str("<< ");
    let takes_function = parameters.contains_str("=>") || parameters.contains_str("func");
    let is_closed = parameters.find_iter(")").count() > parameters.find_iter("(").count();
    let opens_body = line.ends_with(b"{") && is_closed && !takes_function;
    !is_in_list && (has_type || opens_body || name == b"constructor")
}

fn is_named_function(line: &[u8]) -> bool {
    let Some(at) = line.find_byteset("=:") else {
        return false;
    };
    let value = line[at + 1..].trim_ascii();
    let value = value.strip_prefix(b"async ").unwrap_or(value);
    let is_arrow = value.starts_with(b"(") && value.ends_with(b"=> {");
    !line[..at].contains(&b'(') && (is_arrow || first_word(value) == b"function")
}

fn is_test(line: &[u8]) -> bool {
    let has_title = line.find_byteset("'\"`").is_some();
    let has_body = line.ends_with(b"{") || line.ends_with(b" do");
    is_among(first_word(line), TESTS) && has_title && has_body
}

fn first_word(line: &[u8]) -> &[u8] {
    line.split(|&byte| !is_name(byte)).next().unwrap_or(line)
}

fn is_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$')
}

fn is_among(word: &[u8], list: &str) -> bool {
    list.split(' ').any(|listed| listed.as_bytes() == word)
}
