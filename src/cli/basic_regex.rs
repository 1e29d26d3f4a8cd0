//! Translates the basic regular expressions of `-I` and `-F`, with GNU's extensions, for the fancy-regex crate.
//!
//! The two dialects disagree on what is an operator. In a basic expression `\(`, `\|` and `\+` are operators and `(`,
//! `|` and `+` are text, while `*`, `^` and `$` are operators only in some places. The translation spells all text
//! as code points, so that the crate can take none of it for an operator:
//!
//! ```text
//! \(a+\)*   becomes   (?:(\x{61}\x{2B}))*
//! ```

use std::borrow::Cow;

use anyhow::{Result, anyhow};
use bstr::ByteSlice;
use fancy_regex::{CompileError, ParseError, Regex, RegexBuilder};

/// The crate takes only UTF-8. So a byte that is no character is replaced by this number plus its value,
/// which is a code point for private use, and in no class.
const RAW_BYTES: u32 = 0x10_FF00;
const ANY_RAW_BYTE: &str = r"\x{10FF80}-\x{10FFFF}";
/// An interval may ask for this many repeats. It is GNU's `RE_DUP_MAX`.
const MOST_REPEATS: u32 = 32_767;
/// This leaves room for some thousand repeats of a Unicode class.
const MOST_COMPILED_BYTES: usize = 256 << 20;

/// A cause says why a pattern is refused, in GNU's words where it has any.
type Cause = &'static str;

const TOO_BIG: Cause = "Regular expression too big";
const TOO_DEEP: Cause = "Regular expression nested too deeply";
const UNMATCHED_BRACKET: Cause = "Unmatched [, [^, [:, [., or [=";
const INVALID_RANGE: Cause = "Invalid range end";
const INVALID_INTERVAL: Cause = r"Invalid content of \{\}";

pub(super) struct BasicRegex {
    regex: Regex,
    unicode: bool,
}

impl BasicRegex {
    /// If `unicode`, text is UTF-8; otherwise each byte is a character.
    pub(super) fn new(pattern: &[u8], unicode: bool) -> Result<Self> {
        let refuse = |cause: &str| anyhow!("{}: {cause}", pattern.as_bstr());
        let translated = Translator::new(&decode(pattern, unicode), unicode)
            .translate()
            .map_err(refuse)?;
        let regex = RegexBuilder::new(&translated)
            .delegate_size_limit(MOST_COMPILED_BYTES)
            .build()
            .map_err(|error| refuse(&explain(&error)))?;
        Ok(Self { regex, unicode })
    }

    /// A line on which backtracking gives up counts as not matching, so that no change is lost.
    pub(super) fn is_match(&self, line: &[u8]) -> bool {
        self.regex
            .is_match(&*decode(line, self.unicode))
            .unwrap_or(false)
    }
}

/// Says why the crate refused a translation. A sound one can only be too big or too deep; anything else is a
/// fault of the translator, which the fuzz target looks for.
fn explain(error: &fancy_regex::Error) -> String {
    let is_too_big = |error: &CompileError| match error {
        CompileError::InnerError(inner) => inner.size_limit().is_some(),
        CompileError::PatternTooComplex => true,
        _ => false,
    };
    match error {
        fancy_regex::Error::ParseError(_, ParseError::RecursionExceeded) => TOO_DEEP.into(),
        fancy_regex::Error::CompileError(error) if is_too_big(error) => TOO_BIG.into(),
        _ => format!("Regular expression not supported ({error})"),
    }
}

/// Gives `bytes` as text, with a stand-in for each byte that is no character.
fn decode(bytes: &[u8], unicode: bool) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes)
        && (unicode || text.is_ascii())
    {
        return text.into();
    }
    if !unicode {
        return bytes.iter().copied().map(byte_as_character).collect();
    }
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(byte_as_character));
    }
    text.into()
}

fn byte_as_character(byte: u8) -> char {
    if byte.is_ascii() {
        return byte.into();
    }
    char::from_u32(RAW_BYTES + u32::from(byte)).expect("the last stand-in is char::MAX")
}

fn literal(character: char) -> String {
    format!(r"\x{{{:X}}}", u32::from(character))
}

/// What was translated last, which decides what `*` and `^` mean.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    /// The pattern, a group or an alternative has just started. Only here is `^` an anchor.
    BranchStart,
    /// An anchor matches a place and no text. A repetition after it is plain text.
    Anchor,
    /// An atom can be repeated. It begins at `start` in the output.
    Atom { start: usize },
}

struct OpenGroup {
    /// The group begins here in the output.
    start: usize,
    /// A back reference calls the group by this number.
    number: u32,
}

struct Translator<'a> {
    /// This part of the pattern is still to be translated.
    rest: &'a str,
    output: String,
    last: Last,
    open_groups: Vec<OpenGroup>,
    group_count: u32,
    /// `.` and `[^...]` never match these characters, which in UTF-8 are the bytes that are no character.
    never_matched: &'static str,
}

/// One entry between `[` and `]`.
enum Member {
    Character(char),
    /// This is the translation of a class such as `[:alpha:]`.
    Class(&'static str),
}

impl<'a> Translator<'a> {
    fn new(pattern: &'a str, unicode: bool) -> Self {
        Self {
            rest: pattern,
            output: String::new(),
            last: Last::BranchStart,
            open_groups: Vec::new(),
            group_count: 0,
            never_matched: if unicode { ANY_RAW_BYTE } else { "" },
        }
    }

    fn translate(mut self) -> Result<String, Cause> {
        while let Some(character) = self.take_character() {
            self.unescaped(character)?;
        }
        if !self.open_groups.is_empty() {
            return Err(r"Unmatched ( or \(");
        }
        Ok(self.output)
    }

    fn unescaped(&mut self, character: char) -> Result<(), Cause> {
        match (character, self.last) {
            ('\\', _) => {
                let escaped = self.take_character().ok_or("Trailing backslash")?;
                self.escaped(escaped)?;
            }
            ('*', Last::Atom { start }) => self.repeat(start, "*"),
            ('^', Last::BranchStart) => self.push_anchor("^"),
            ('$', _) if self.is_at_branch_end() => self.push_anchor("$"),
            ('\n', _) => self.start_branch('|'),
            ('.', _) => self.push_atom(&format!(r"[^\n{}]", self.never_matched)),
            ('[', _) => {
                let set = self.take_bracket()?;
                self.push_atom(&set);
            }
            _ => self.push_atom(&literal(character)),
        }
        Ok(())
    }

    /// Translates what follows a backslash.
    fn escaped(&mut self, character: char) -> Result<(), Cause> {
        match (character, self.last) {
            ('+', Last::Atom { start }) => self.repeat(start, "+"),
            ('?', Last::Atom { start }) => self.repeat(start, "?"),
            ('{', Last::Atom { start }) => {
                let interval = self.take_interval()?;
                self.repeat(start, &interval);
            }
            ('(', _) => self.open_group(),
            (')', _) => self.close_group()?,
            ('|', _) => self.start_branch('|'),
            ('1'..='9', _) => self.back_reference(u32::from(character) - u32::from('0'))?,
            ('w' | 'W' | 's' | 'S', _) => self.push_atom(&format!(r"\{character}")),
            ('b' | 'B', _) => self.push_anchor(&format!(r"\{character}")),
            ('<', _) => self.push_anchor(r"\b(?=\w)"),
            ('>', _) => self.push_anchor(r"\b(?<=\w)"),
            ('`', _) => self.push_anchor("^"),
            ('\'', _) => self.push_anchor("$"),
            _ => self.push_atom(&literal(character)),
        }
        Ok(())
    }

    fn push_atom(&mut self, atom: &str) {
        let start = self.output.len();
        self.output.push_str(atom);
        self.last = Last::Atom { start };
    }

    fn push_anchor(&mut self, anchor: &str) {
        self.output.push_str(anchor);
        self.last = Last::Anchor;
    }

    fn start_branch(&mut self, opener: char) {
        self.output.push(opener);
        self.last = Last::BranchStart;
    }

    /// Repeats the output from `start` on. It goes in a group, or the crate would read `a*\?` as a lazy `a*?`.
    fn repeat(&mut self, start: usize, repetition: &str) {
        self.output.insert_str(start, "(?:");
        self.output.push(')');
        self.output.push_str(repetition);
    }

    fn open_group(&mut self) {
        self.group_count += 1;
        self.open_groups.push(OpenGroup {
            start: self.output.len(),
            number: self.group_count,
        });
        self.start_branch('(');
    }

    fn close_group(&mut self) -> Result<(), Cause> {
        let group = self.open_groups.pop().ok_or(r"Unmatched ) or \)")?;
        self.output.push(')');
        self.last = Last::Atom { start: group.start };
        Ok(())
    }

    fn back_reference(&mut self, number: u32) -> Result<(), Cause> {
        let is_open = self.open_groups.iter().any(|group| group.number == number);
        if is_open || number > self.group_count {
            return Err("Invalid back reference");
        }
        self.push_atom(&format!(r"(?:\{number})"));
        Ok(())
    }

    fn is_at_branch_end(&self) -> bool {
        let closers = ["\n", r"\|", r"\)"];
        self.rest.is_empty() || closers.iter().any(|closer| self.rest.starts_with(closer))
    }

    fn take_character(&mut self) -> Option<char> {
        let mut characters = self.rest.chars();
        let first = characters.next()?;
        self.rest = characters.as_str();
        Some(first)
    }

    /// Passes over `prefix` if it comes next, and says whether it did.
    fn take(&mut self, prefix: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(prefix) else {
            return false;
        };
        self.rest = rest;
        true
    }

    /// Passes over the next `closer`, and gives what stands before it.
    fn take_until(&mut self, closer: &str) -> Option<&'a str> {
        let (inside, rest) = self.rest.split_once(closer)?;
        self.rest = rest;
        Some(inside)
    }

    /// Translates what follows `\{`: `m\}`, `m,n\}`, `m,\}`, `,n\}` or `,\}`.
    fn take_interval(&mut self) -> Result<String, Cause> {
        let inside = self.take_until(r"\}").ok_or(r"Unmatched \{")?;
        if inside.is_empty() {
            return Err(INVALID_INTERVAL);
        }
        let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
        let least = repeat_count(least)?.unwrap_or(0);
        match repeat_count(most)? {
            None => Ok(format!("{{{least},}}")),
            Some(most) if most < least => Err(INVALID_INTERVAL),
            Some(most) => Ok(format!("{{{least},{most}}}")),
        }
    }

    /// Translates what follows `[`. A `]` is a member if it comes first, and a `-` if it comes first or last.
    fn take_bracket(&mut self) -> Result<String, Cause> {
        let mut set = String::from("[");
        if self.take("^") {
            set.push('^');
            set.push_str(self.never_matched);
        }
        loop {
            match self.take_member()? {
                Member::Class(class) => set.push_str(class),
                Member::Character(low) if self.take_range_dash() => match self.take_member()? {
                    Member::Character(high) if low <= high => {
                        set.push_str(&format!("{}-{}", literal(low), literal(high)));
                    }
                    _ => return Err(INVALID_RANGE),
                },
                Member::Character(character) => set.push_str(&literal(character)),
            }
            // Neither a class nor a range can start a range.
            if self.take_range_dash() {
                return Err(INVALID_RANGE);
            }
            if self.take("]") {
                return Ok(set + "]");
            }
        }
    }

    fn take_range_dash(&mut self) -> bool {
        !self.rest.starts_with("-]") && self.take("-")
    }

    fn take_member(&mut self) -> Result<Member, Cause> {
        if self.take("[:") {
            let name = self.take_until(":]").ok_or(UNMATCHED_BRACKET)?;
            return class(name).map(Member::Class);
        }
        // A collating symbol or an equivalence class stands for its one character.
        for (opener, closer) in [("[.", ".]"), ("[=", "=]")] {
            if self.take(opener) {
                let name = self.take_until(closer).ok_or(UNMATCHED_BRACKET)?;
                let character = name.parse().or(Err("Invalid collation character"))?;
                return Ok(Member::Character(character));
            }
        }
        let character = self.take_character().ok_or(UNMATCHED_BRACKET)?;
        Ok(Member::Character(character))
    }
}

/// Parses one bound of an interval, and gives None if it is left out.
fn repeat_count(digits: &str) -> Result<Option<u32>, Cause> {
    if digits.is_empty() {
        return Ok(None);
    }
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(INVALID_INTERVAL);
    }
    match digits.parse() {
        Ok(count @ ..=MOST_REPEATS) => Ok(Some(count)),
        _ => Err(TOO_BIG),
    }
}

fn class(name: &str) -> Result<&'static str, Cause> {
    Ok(match name {
        "alpha" => r"\p{Alphabetic}",
        "alnum" => r"\p{Alphabetic}0-9",
        "upper" => r"\p{Uppercase}",
        "lower" => r"\p{Lowercase}",
        "digit" => "0-9",
        "xdigit" => "0-9A-Fa-f",
        "space" => r"\s",
        "blank" => r"\t\p{Zs}",
        "punct" => r"\p{P}\p{S}",
        "cntrl" => r"\p{Cc}",
        "graph" => r"\p{L}\p{M}\p{N}\p{P}\p{S}",
        "print" => r"\p{L}\p{M}\p{N}\p{P}\p{S}\p{Zs}",
        _ => return Err("Invalid character class name"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(pattern: &str) -> Option<String> {
        let error = BasicRegex::new(pattern.as_bytes(), true).err()?;
        Some(error.to_string())
    }

    #[test]
    fn a_refusal_names_its_true_cause() {
        let nested = |depth| format!("{}a{}", r"\(".repeat(depth), r"\)".repeat(depth));
        assert_eq!(refusal(&nested(60)), None);
        for (pattern, cause) in [
            (nested(70).as_str(), "Regular expression nested too deeply"),
            (r"a\{32768\}", "Regular expression too big"),
            (r"a\{1,99999999999\}", "Regular expression too big"),
            (r"a\{2,1\}", r"Invalid content of \{\}"),
            (r"a\{+1\}", r"Invalid content of \{\}"),
            (r"a\{\}", r"Invalid content of \{\}"),
            (r"a\{1", r"Unmatched \{"),
            (r"\(a", r"Unmatched ( or \("),
            (r"a\)", r"Unmatched ) or \)"),
            (r"\(a\1\)", "Invalid back reference"),
            (r"a\", "Trailing backslash"),
            ("[]", "Unmatched [, [^, [:, [., or [="),
            ("[b-a]", "Invalid range end"),
            ("[a-c-e]", "Invalid range end"),
            ("[a-[:alpha:]]", "Invalid range end"),
            ("[[:vowel:]]", "Invalid character class name"),
            ("[[.ab.]]", "Invalid collation character"),
        ] {
            assert_eq!(refusal(pattern), Some(format!("{pattern}: {cause}")));
        }
    }

    #[test]
    fn only_a_matter_of_size_is_called_too_big() {
        let cause = |translated| {
            let built = RegexBuilder::new(translated)
                .delegate_size_limit(1000)
                .build();
            explain(&built.unwrap_err())
        };
        assert_eq!(cause(r"\w{100}"), TOO_BIG);
        for unsound in ["(a", "[b-a]", r"\1"] {
            let cause = cause(unsound);
            assert!(
                cause.starts_with("Regular expression not supported ("),
                "{cause}"
            );
        }
    }
}
