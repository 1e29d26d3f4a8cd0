//! Writes syntax colours as classes. Each colour of the theme has one, whose shade suits what lies
//! behind it.

use std::collections::BTreeSet;
use std::io::{self, Write};

use crate::render::colour::{Colour, Depth, Rgb};
use crate::render::syntax::{SyntaxTheme, TokenStyle};

/// Holds the tint and the mark of the style sheets on which letters are hardest to read.
struct Backgrounds {
    scheme: &'static str,
    tint: Rgb,
    mark: Rgb,
}

const BACKGROUNDS: [Backgrounds; 2] = [
    Backgrounds {
        scheme: "all",
        tint: Rgb::hex(0xFF_DFDC),
        mark: Rgb::hex(0xDF_C2FE),
    },
    Backgrounds {
        scheme: "(prefers-color-scheme: dark)",
        tint: Rgb::hex(0x13_3548),
        mark: Rgb::hex(0x1C_572E),
    },
];

pub(super) fn write_rules(theme: SyntaxTheme, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
    let colours: BTreeSet<Rgb> = theme.colours().filter_map(Colour::rgb).collect();
    for Backgrounds { scheme, tint, mark } in BACKGROUNDS {
        writeln!(out, "@media {scheme} {{")?;
        for colour in &colours {
            let class = digits(*colour);
            let on_tint = digits(colour.legible_on(tint, Depth::Direct));
            let on_mark = digits(colour.legible_on(mark, Depth::Direct));
            writeln!(
                out,
                "  .c{class} {{ color: #{on_tint} }} :is(del, ins) .c{class} {{ color: #{on_mark} }}"
            )?;
        }
        writeln!(out, "}}")?;
    }
    Ok(())
}

/// Writes `html`, which is already escaped, in `style`.
pub(super) fn write_span(
    html: &str,
    style: TokenStyle,
    out: &mut (impl Write + ?Sized),
) -> io::Result<()> {
    let colour = style.colour.and_then(Colour::rgb);
    let colour = colour.map(|colour| format!("c{}", digits(colour)));
    let classes = [
        colour.as_deref(),
        style.is_bold.then_some("bold"),
        style.is_italic.then_some("italic"),
    ];
    let classes: Vec<&str> = classes.into_iter().flatten().collect();
    if classes.is_empty() {
        return out.write_all(html.as_bytes());
    }
    write!(out, r#"<span class="{}">{html}</span>"#, classes.join(" "))
}

fn digits(Rgb([red, green, blue]): Rgb) -> String {
    format!("{red:02x}{green:02x}{blue:02x}")
}
