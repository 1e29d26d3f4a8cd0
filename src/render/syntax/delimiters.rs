//! Knows how comments and strings start and end in the common languages.
//!
//! That is all it takes to tell whether a line starts inside one, and it is over a hundred times as
//! fast as a grammar. It need not be exact, since it only picks the lines that the grammar then reads.

use std::borrow::Cow;

use bstr::ByteSlice;

use super::assets::Language;

/// Says what follows the signs that start a comment or a string.
#[derive(Clone, Copy)]
enum Shape {
    /// A comment takes the rest of the line.
    RestOfLine,
    /// The same, but only at the start of a word.
    WordToEndOfLine,
    /// The same sign ends a string, which cannot leave its line. A backslash hides a sign.
    Short,
    /// These signs end it, on any line. A backslash hides a sign.
    Long(&'static str),
    /// These signs end it, on any line.
    Raw(&'static str),
    /// A line that starts with these signs ends it. It starts at the start of a line too.
    Block(&'static str),
    /// The quote holds one character. Otherwise it starts a lifetime of Rust.
    Character,
    /// A slash starts a pattern where it cannot divide.
    Pattern,
    /// Rust's `r#"` ends at `"#`, with any number of `#`.
    Hashes,
    /// C++'s `R"name(` ends at `)name"`.
    Named,
    /// After `<<NAME`, the lines up to one that says `NAME` are a string.
    HereDocument,
}

use Shape::*;

type Rule = (&'static str, Shape);

const SLASH_COMMENTS: &[Rule] = &[("//", RestOfLine), ("/*", Raw("*/"))];
const HASH_COMMENTS: &[Rule] = &[("#", WordToEndOfLine)];
const QUOTES: &[Rule] = &[("\"", Short), ("'", Short)];
const TRIPLE_QUOTES: &[Rule] = &[("\"\"\"", Long("\"\"\"")), ("'''", Long("'''"))];
const C_STRINGS: &[Rule] = &[("R\"", Named)];
const C_SHARP_STRINGS: &[Rule] = &[("@\"", Raw("\""))];
const GO_STRINGS: &[Rule] = &[("`", Raw("`"))];
const SCRIPT_STRINGS: &[Rule] = &[("`", Long("`")), ("/", Pattern)];
const RUST_STRINGS: &[Rule] = &[
    ("r#", Hashes),
    ("r\"", Hashes),
    ("\"", Long("\"")),
    ("'", Character),
];
const SHELL_STRINGS: &[Rule] = &[("\"", Long("\"")), ("'", Raw("'")), ("<<", HereDocument)];
const PERL_BLOCKS: &[Rule] = &[
    ("=head", Block("=cut")),
    ("=item", Block("=cut")),
    ("=over", Block("=cut")),
    ("=pod", Block("=cut")),
    ("<<", HereDocument),
];
const RUBY_BLOCKS: &[Rule] = &[("=begin", Block("=end")), ("<<", HereDocument)];
const MAKE_BLOCKS: &[Rule] = &[("define ", Block("endef"))];
const MARKDOWN_BLOCKS: &[Rule] = &[
    ("````", Block("````")),
    ("```", Block("```")),
    ("~~~", Block("~~~")),
    ("`", Short),
    ("<!--", Raw("-->")),
];
const XML_BLOCKS: &[Rule] = &[("<!--", Raw("-->")), ("<![CDATA[", Raw("]]>"))];

/// Holds the rules of one language. Of those that fit a place, the first applies.
#[derive(Clone)]
pub(super) struct Delimiters {
    groups: &'static [&'static [Rule]],
    /// Braces delimit the blocks, so a label or a `#` line can stand at any depth.
    pub(super) has_braces: bool,
    /// This says for each byte whether it is a bracket or a backslash, or a rule starts with it.
    matters: [bool; 256],
}

/// Says what ends a comment or a string that runs on past its line.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Ending {
    Signs {
        signs: Cow<'static, [u8]>,
        has_escapes: bool,
    },
    LineStart(&'static str),
    WholeLine(Vec<u8>),
}

/// Describes the code of a line.
#[derive(Default)]
pub(super) struct Scanned {
    /// The line opens this many more round brackets than it closes.
    pub(super) brackets: isize,
    /// The line ends inside a comment or a string, which this will end.
    pub(super) ending: Option<Ending>,
    /// The line has nothing but a comment that ends with it.
    pub(super) is_comment: bool,
}

impl Delimiters {
    /// Returns `None` if only the grammar can tell, as in a language that embeds others.
    pub(super) fn of(language: Language) -> Option<Self> {
        let family = language.name().split(' ').next()?;
        let groups: &[&[Rule]] = match family {
            "C" | "C++" | "Objective-C" | "Objective-C++" => &[SLASH_COMMENTS, C_STRINGS, QUOTES],
            "C#" => &[SLASH_COMMENTS, TRIPLE_QUOTES, C_SHARP_STRINGS, QUOTES],
            "Dart" | "Groovy" | "Java" | "Kotlin" | "Scala" | "Swift" => {
                &[SLASH_COMMENTS, TRIPLE_QUOTES, QUOTES]
            }
            "CSS" | "JSON" | "Less" | "Protocol" | "SCSS" | "Solidity" => &[SLASH_COMMENTS, QUOTES],
            "Go" => &[SLASH_COMMENTS, GO_STRINGS, QUOTES],
            "JavaScript" | "TypeScript" | "TypeScriptReact" => {
                &[SLASH_COMMENTS, SCRIPT_STRINGS, QUOTES]
            }
            "Rust" => &[SLASH_COMMENTS, RUST_STRINGS],
            "Python" | "TOML" => &[&[("#", RestOfLine)], TRIPLE_QUOTES, QUOTES],
            "Bourne" => &[HASH_COMMENTS, SHELL_STRINGS],
            "Perl" => &[HASH_COMMENTS, PERL_BLOCKS, QUOTES],
            "Ruby" => &[HASH_COMMENTS, RUBY_BLOCKS, QUOTES],
            "Makefile" => &[HASH_COMMENTS, MAKE_BLOCKS],
            "Markdown" => &[MARKDOWN_BLOCKS],
            "XML" => &[XML_BLOCKS],
            // Indentation alone delimits what these have.
            "AsciiDoc" | "Gomod" | "Gosum" | "INI" | "reStructuredText" | "YAML" => &[],
            _ => return None,
        };
        let rules = groups.iter().copied().flatten();
        let mut matters = [false; 256];
        for byte in rules
            .clone()
            .map(|(start, _)| start.as_bytes()[0])
            .chain(*b"()\\")
        {
            matters[usize::from(byte)] = true;
        }
        Some(Self {
            groups,
            has_braces: rules.into_iter().any(|&(start, _)| start == "//"),
            matters,
        })
    }

    /// Reads `code`, which is a line from its indentation on, or what follows a string in one.
    pub(super) fn scan(&self, code: &[u8]) -> Scanned {
        let mut scanned = Scanned::default();
        let mut at = 0;
        let matters = |&byte: &u8| self.matters[usize::from(byte)];
        while let Some(skipped) = code
            .get(at..)
            .and_then(|rest| rest.iter().position(matters))
        {
            at += skipped;
            match code[at] {
                b'(' => scanned.brackets += 1,
                b')' => scanned.brackets -= 1,
                b'\\' => at += 1,
                _ => {
                    at = self.pass(code, at, &mut scanned).unwrap_or(at + 1);
                    continue;
                }
            }
            at += 1;
        }
        scanned
    }

    /// Returns the end of the comment or string that starts at byte `at`, if one does. If it runs on
    /// past the line, `scanned` is told how it ends.
    fn pass(&self, code: &[u8], at: usize, scanned: &mut Scanned) -> Option<usize> {
        let (before, rest) = code.split_at(at);
        let mut rules = self.groups.iter().copied().flatten();
        let fits =
            |start: &str| start.as_bytes()[0] == rest[0] && rest.starts_with(start.as_bytes());
        let &(start, shape) = rules.find(|(start, _)| fits(start))?;
        let mut inside = at + start.len();
        let ends_at = |signs: &'static str, has_escapes| Ending::Signs {
            signs: signs.as_bytes().into(),
            has_escapes,
        };
        let ends_raw = |parts: &[&[u8]]| Ending::Signs {
            signs: parts.concat().into(),
            has_escapes: false,
        };
        let end_of_short = || Some(inside + ends_at(start, true).end_in(&code[inside..])?);
        let ending = match shape {
            WordToEndOfLine if before.last().is_some_and(|last| !b" \t;".contains(last)) => {
                return None;
            }
            RestOfLine | WordToEndOfLine => {
                scanned.is_comment = at == 0;
                return Some(code.len());
            }
            Short => return end_of_short(),
            Character => {
                let (_, length) = bstr::decode_utf8(&code[inside..]);
                let is_escape = code.get(inside) == Some(&b'\\');
                return end_of_short().filter(|&end| is_escape || end == inside + length + 1);
            }
            Pattern => {
                let last = before.trim_ascii_end().last();
                let can_divide = last.is_some_and(|last| !b"(,=:[!&|?;".contains(last));
                return if can_divide { None } else { end_of_short() };
            }
            HereDocument => {
                let name = here_document_name(&code[inside..]);
                scanned.ending = name.map(|name| Ending::WholeLine(name.to_vec()));
                return Some(inside + "<".len());
            }
            // Backticks that come again on the line are a span of code.
            Block(_) if at > 0 || code[inside..].contains_str("``") => return Some(inside),
            Block(end) => {
                scanned.ending = Some(Ending::LineStart(end));
                return Some(code.len());
            }
            Long(end) => ends_at(end, true),
            Raw(end) => ends_at(end, false),
            Hashes => {
                let (hashes, _) = rest[1..].split_once_str("\"")?;
                if hashes.iter().any(|&byte| byte != b'#') {
                    return None;
                }
                inside = at + "r\"".len() + hashes.len();
                ends_raw(&[b"\"", hashes])
            }
            Named => {
                let (name, _) = code[inside..].split_once_str("(")?;
                if name.find_byteset("\" ").is_some() {
                    return None;
                }
                ends_raw(&[b")", name, b"\""])
            }
        };
        let end = ending.end_in(&code[inside..]).map(|length| inside + length);
        if end.is_none() {
            scanned.ending = Some(ending);
        }
        end.or(Some(code.len()))
    }
}

/// Returns the name in what follows `<<`, unless those signs are a shift.
fn here_document_name(text: &[u8]) -> Option<&[u8]> {
    let name = text.trim_start_with(|sign| "-~ \\'\"".contains(sign));
    let is_of_name = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
    let name = &name[..name.iter().take_while(is_of_name).count()];
    let is_capital = !name.iter().any(u8::is_ascii_lowercase);
    let is_quoted = text.first().is_some_and(|first| b"-~\\'\"".contains(first));
    (!name.first()?.is_ascii_digit() && (is_capital || is_quoted)).then_some(name)
}

impl Ending {
    /// Returns how many bytes of `text` still belong to the comment or string, if it ends there.
    pub(super) fn end_in(&self, text: &[u8]) -> Option<usize> {
        match self {
            Self::LineStart(signs) => text.starts_with(signs.as_bytes()).then_some(text.len()),
            Self::WholeLine(name) => (text == name).then_some(text.len()),
            Self::Signs { signs, has_escapes } => {
                let mut at = 0;
                loop {
                    at += memchr::memchr2(signs[0], b'\\', text.get(at..)?)?;
                    if text[at..].starts_with(signs) {
                        return Some(at + signs.len());
                    }
                    let is_escape = *has_escapes && text[at] == b'\\';
                    at += if is_escape { 2 } else { 1 };
                }
            }
        }
    }
}
