//! Makes the links of a terminal, which are the escape sequence OSC 8 around some text.
//!
//! The names and the variables of a format are those of ripgrep, so that one setting serves both.

#![cfg_attr(not(feature = "cli"), allow(dead_code))]

use std::fmt::Write;

const OPENING: &[u8] = b"\x1b]8;;";
const TERMINATOR: &[u8] = b"\x1b\\";

/// Windows takes a host in a file's URL for a share on the network.
const DEFAULT: &str = if cfg!(windows) {
    "file://{path}"
} else {
    "file://{host}{path}"
};

const NAMED_FORMATS: [(&str, &str); 10] = [
    ("cursor", "cursor://file{path}:{line}:{column}"),
    ("default", DEFAULT),
    ("file", "file://{host}{path}"),
    ("grep+", "grep+://{path}:{line}"),
    ("kitty", "file://{host}{path}#{line}"),
    (
        "macvim",
        "mvim://open?url=file://{path}&line={line}&column={column}",
    ),
    (
        "textmate",
        "txmt://open?url=file://{path}&line={line}&column={column}",
    ),
    ("vscode", "vscode://file{path}:{line}:{column}"),
    (
        "vscode-insiders",
        "vscode-insiders://file{path}:{line}:{column}",
    ),
    ("vscodium", "vscodium://file{path}:{line}:{column}"),
];

/// A format is a URL with holes for a file's path and a line's number.
#[derive(Clone, Debug)]
pub(crate) struct LinkFormat(Vec<Piece>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Piece {
    Text(String),
    Path,
    Line,
}

/// Holds the values of the variables that are the same for all links.
pub(crate) struct Machine {
    pub(crate) host: Vec<u8>,
    /// This is the name of the Linux that runs inside Windows, if that is where the program runs.
    pub(crate) wsl_distribution: Option<Vec<u8>>,
}

impl LinkFormat {
    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        NAMED_FORMATS.iter().map(|&(name, _)| name)
    }

    /// Reads a name or a URL. The error says what is wrong with it.
    pub(crate) fn parse(format: &str, machine: &Machine) -> Result<Self, String> {
        let named = NAMED_FORMATS.iter().find(|(name, _)| *name == format);
        let mut rest = named.map_or(format, |(_, url)| url);
        if !starts_with_scheme(rest) {
            return Err("is neither a known name nor a URL such as file://{host}{path}".into());
        }
        if rest.contains(char::is_control) {
            return Err("has a control character".into());
        }
        let mut pieces = Vec::new();
        while !rest.is_empty() {
            let piece;
            (piece, rest) = first_piece(rest, machine)?;
            pieces.push(piece);
        }
        if !pieces.contains(&Piece::Path) {
            return Err("lacks {path}".into());
        }
        Ok(Self(pieces))
    }

    /// Returns the link to the file at the absolute `path`, which has `/` between its parts.
    pub(crate) fn link_to(&self, path: &[u8]) -> Link {
        let mut around_lines = Vec::new();
        let mut url = String::new();
        for piece in &self.0 {
            match piece {
                Piece::Text(text) => url += text,
                Piece::Path => url += &percent_encoded(path),
                Piece::Line => around_lines.push(std::mem::take(&mut url)),
            }
        }
        around_lines.push(url);
        Link { around_lines }
    }
}

fn starts_with_scheme(url: &str) -> bool {
    let scheme = url.split_once(':').map_or("", |(scheme, _)| scheme);
    let is_allowed = |sign: char| sign.is_ascii_alphanumeric() || "+-.".contains(sign);
    !scheme.is_empty() && scheme.chars().all(is_allowed)
}

/// Splits a format into its first variable or stretch of text, and the rest.
fn first_piece<'f>(format: &'f str, machine: &Machine) -> Result<(Piece, &'f str), String> {
    // A brace that stands for itself is written twice.
    if format.starts_with("{{") || format.starts_with("}}") {
        return Ok((Piece::Text(format[..1].into()), &format[2..]));
    }
    let (text, rest) = format.split_at(format.find(['{', '}']).unwrap_or(format.len()));
    if !text.is_empty() {
        return Ok((Piece::Text(text.into()), rest));
    }
    let variable = rest.strip_prefix('{').and_then(|it| it.split_once('}'));
    let (name, rest) = variable.ok_or("has a brace without its partner")?;
    let piece = match (name, &machine.wsl_distribution) {
        ("path", _) => Piece::Path,
        ("line", _) => Piece::Line,
        ("column", _) => Piece::Text("1".into()),
        ("host", _) => Piece::Text(percent_encoded(&machine.host)),
        ("wslprefix", Some(name)) => Piece::Text(format!("wsl$/{}", percent_encoded(name))),
        ("wslprefix", None) => Piece::Text(String::new()),
        _ => {
            let known = "{path}, {line}, {column}, {host} and {wslprefix}";
            return Err(format!("has {{{name}}}, but the variables are {known}"));
        }
    };
    Ok((piece, rest))
}

/// Leaves only bytes that mean nothing to a URL or a terminal, so that no name can end the link.
fn percent_encoded(path: &[u8]) -> String {
    let mut encoded = String::with_capacity(path.len());
    for &byte in path {
        let ends_drive = cfg!(windows) && byte == b':';
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) || ends_drive {
            encoded.push(byte.into());
        } else {
            write!(encoded, "%{byte:02X}").expect("a string takes any text");
        }
    }
    encoded
}

/// A link leads to any line of one file.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    /// The URL is these texts, with the line's number between them.
    around_lines: Vec<String>,
}

impl Link {
    /// Writes `text` as a link to `line`.
    pub(crate) fn write(&self, line: usize, text: &str, out: &mut Vec<u8>) {
        let url = self.around_lines.join(itoa::Buffer::new().format(line));
        let start = [OPENING, url.as_bytes(), TERMINATOR];
        let end = [OPENING, TERMINATOR];
        for part in start.into_iter().chain([text.as_bytes()]).chain(end) {
            out.extend_from_slice(part);
        }
    }
}
