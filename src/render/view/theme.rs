//! Defines the view's colours.

use crate::model::{Side, Sides};
use crate::render::colour::{Colour, Depth, Rgb};
use crate::render::display::{Kind, Line};
use crate::render::style::{Attributes, Style};
use crate::render::syntax::TokenStyle;

/// A theme is a set of colours for the [`View`](crate::render::View).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Theme {
    /// Uses the terminal's own red and green, which are readable on any background.
    #[default]
    Default,
    /// Gives changed lines a coloured background, for a dark terminal.
    Dark,
    /// Gives changed lines a coloured background, for a light terminal.
    Light,
    /// Uses orange and blue, which are readable on any background.
    ColourBlind,
}

/// The user can give each of these parts a colour of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) enum Part {
    /// The header is the rule that names the files.
    Header,
    /// The heading is the rule above a hunk.
    Heading,
    /// The changed lines of the old side are the removed ones, and those of the new side the added
    /// ones.
    Changed(Side),
}

const WHITE: Colour = Colour::Indexed(231);
/// This grey and this blue are readable on both dark and light backgrounds.
const GREY: Colour = Colour::Indexed(244);
const STEEL_BLUE: Colour = Colour::Indexed(68);
/// Of the usual dark and light backgrounds, these two make letters hardest to read.
const DARK_BACKGROUND: Rgb = Rgb::hex(0x28_2C34);
const LIGHT_BACKGROUND: Rgb = Rgb::hex(0xFA_F4E4);
const REVERSED: Style = Style::PLAIN.attributes(Attributes::REVERSED);

/// Holds the styles of one kind of line, which lie over each other in layers:
///
/// ```text
/// mark                    ▓▓▓▓▓
/// syntax                ─ ───── ────             unless the letters have a colour
/// gutter, letters   12 -  a stone wall
/// background        ░░░░░░░░░░░░░░░░░░░░░░░░░░   to the end of the row
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LineStyles<'a> {
    pub(super) background: Style<'a>,
    gutter: Style<'a>,
    letters: Style<'a>,
    mark: Style<'a>,
}

impl<'a> LineStyles<'a> {
    /// Returns the style of the line's number and sign.
    pub(super) fn gutter(&self) -> Style<'a> {
        self.background.under(self.gutter)
    }

    pub(super) fn text(&self) -> Style<'a> {
        self.background.under(self.letters)
    }

    pub(super) fn marked_text(&self) -> Style<'a> {
        self.text().under(self.mark)
    }

    /// Makes the styles for coloured letters on the terminal's own background.
    fn lettered(letters: Style<'a>, mark: Style<'a>) -> Self {
        Self {
            background: Style::PLAIN,
            gutter: letters,
            letters,
            mark,
        }
    }

    /// Makes the styles for the terminal's own letters on a coloured background.
    fn on_background(gutter: Colour, background: Shade, mark: Shade, depth: Depth) -> Self {
        Self {
            background: Style::PLAIN.background(background.at(depth)),
            gutter: Style::PLAIN.foreground(gutter),
            letters: Style::PLAIN,
            mark: Style::PLAIN.background(mark.at(depth)),
        }
    }
}

/// A shade gives a background both as `0xRRGGBB` and as one of xterm's 256 colours. The second is
/// chosen, not computed, because the nearest of those colours would be a grey.
#[derive(Clone, Copy)]
struct Shade(u32, u8);

impl Shade {
    fn at(self, depth: Depth) -> Colour {
        match depth {
            Depth::Direct => Colour::Rgb(Rgb::hex(self.0)),
            Depth::Indexed => Colour::Indexed(self.1),
        }
    }
}

/// Returns a mark of white letters on xterm's colour `index`. It sets both colours, so it is
/// readable on any background.
fn white_on(index: u8) -> Style<'static> {
    Style::PLAIN
        .foreground(WHITE)
        .background(Colour::Indexed(index))
        .attributes(Attributes::NONE)
}

/// Holds the style of everything that the view draws. By default all are plain.
#[derive(Clone, Debug, Default)]
pub(super) struct Styles<'a> {
    pub(super) header: Style<'a>,
    /// The header counts the removed and the added lines in these styles.
    pub(super) counts: Sides<Style<'a>>,
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub(super) commit: Style<'a>,
    pub(super) heading: Style<'a>,
    /// The view's own remarks among the lines have this style.
    pub(super) faint: Style<'a>,
    pub(super) same: LineStyles<'a>,
    /// Lines that are removed or added as a whole have these styles, and so do data and bytes.
    pub(super) changed: Sides<LineStyles<'a>>,
    /// The theme assumes that the terminal has this background, if it assumes any.
    terminal_background: Option<Rgb>,
    depth: Depth,
    /// Lines that survive but for their marks have these styles.
    edited: Sides<LineStyles<'a>>,
    moved: Sides<LineStyles<'a>>,
    reindented: Sides<LineStyles<'a>>,
}

impl<'a> Styles<'a> {
    pub(super) fn of(theme: Theme, depth: Depth) -> Self {
        let faint = Style::PLAIN.foreground(GREY);
        Self {
            header: Style::PLAIN.attributes(Attributes::BOLD),
            counts: changed_styles(theme, depth).map(|changed| changed.gutter),
            commit: Style::PLAIN.foreground(Colour::YELLOW),
            heading: Style::PLAIN.foreground(STEEL_BLUE),
            faint,
            same: LineStyles {
                gutter: faint,
                mark: REVERSED,
                ..LineStyles::default()
            },
            terminal_background: match theme {
                Theme::Dark => Some(DARK_BACKGROUND),
                Theme::Light => Some(LIGHT_BACKGROUND),
                Theme::Default | Theme::ColourBlind => None,
            },
            depth,
            changed: changed_styles(theme, depth),
            edited: edited_styles(theme, depth),
            moved: moved_styles(theme, depth),
            reindented: changed_styles(theme, depth).map(|changed| LineStyles {
                gutter: Style::PLAIN.foreground(STEEL_BLUE),
                mark: changed.background.under(changed.gutter),
                ..LineStyles::default()
            }),
        }
    }

    /// Gives `part` the user's own colour. Nothing is known of that colour, so marks on it are in
    /// reverse video.
    pub(super) fn recolour(&mut self, part: Part, escape_sequence: &'a [u8]) {
        let style = Style::verbatim(escape_sequence);
        match part {
            Part::Header => self.header = style,
            Part::Heading => self.heading = style,
            Part::Changed(side) => {
                self.changed[side] = LineStyles::lettered(style, REVERSED);
                self.counts[side] = style;
                self.edited[side] = self.changed[side];
            }
        }
    }

    /// Returns `style` combined with the syntax's `token_style`, in a shade that is readable on its
    /// background.
    pub(super) fn with_syntax(&self, style: Style<'a>, token_style: TokenStyle) -> Style<'a> {
        if token_style == TokenStyle::default() || style.colours_letters() {
            return style;
        }
        let mut syntax = Style::PLAIN;
        match (
            token_style.colour,
            style.background_rgb().or(self.terminal_background),
        ) {
            (Some(Colour::Rgb(rgb)), ground) => {
                let shade = ground.map_or(rgb, |ground| rgb.legible_on(ground));
                syntax = syntax.foreground(shade.at_depth(self.depth));
            }
            (Some(colour), _) => syntax = syntax.foreground(colour),
            (None, _) => {}
        }
        syntax = match (token_style.is_bold, token_style.is_italic) {
            (true, true) => syntax.attributes(Attributes::BOLD.and(Attributes::ITALIC)),
            (true, false) => syntax.attributes(Attributes::BOLD),
            (false, true) => syntax.attributes(Attributes::ITALIC),
            (false, false) => syntax,
        };
        syntax.under(style)
    }

    /// Returns the styles for the marker of a conflict, which is neither red nor green.
    pub(super) fn marker(&self) -> LineStyles<'a> {
        let shade = match self.terminal_background {
            Some(DARK_BACKGROUND) => Shade(0x4A_3E14, 58),
            Some(_) => Shade(0xFF_F0B3, 229),
            None => return LineStyles::lettered(self.header, self.header),
        };
        LineStyles {
            background: Style::PLAIN.background(shade.at(self.depth)),
            ..LineStyles::lettered(self.header, self.header)
        }
    }

    pub(super) fn has_colour(&self) -> bool {
        !self.faint.is_plain()
    }

    /// Returns `line` with the marks that these styles show.
    pub(super) fn shown<'l>(&self, line: &Line<'l>) -> Line<'l> {
        if self.has_colour() {
            line.in_colour()
        } else {
            *line
        }
    }

    pub(super) fn line_styles(&self, line: &Line) -> &LineStyles<'a> {
        match line.kind {
            Kind::Same => &self.same,
            Kind::Reindented(_) => &self.reindented[line.side],
            Kind::Moved => &self.moved[line.side],
            Kind::Whole => &self.changed[line.side],
            Kind::Edited => &self.edited[line.side],
        }
    }
}

/// Returns the styles of removed and of added lines. A bare number is one of xterm's 256 colours.
fn changed_styles(theme: Theme, depth: Depth) -> Sides<LineStyles<'static>> {
    let lettered =
        |colour, mark| LineStyles::lettered(Style::PLAIN.foreground(colour), white_on(mark));
    match theme {
        Theme::Default => Sides::new(lettered(Colour::RED, 124), lettered(Colour::GREEN, 28)),
        Theme::ColourBlind => Sides::new(
            lettered(Colour::Indexed(166), 130),
            lettered(Colour::Indexed(33), 25),
        ),
        Theme::Dark => Sides::new(
            LineStyles::on_background(
                Colour::RED,
                Shade(0x4C_1A1E, 52),
                Shade(0x86_2428, 124),
                depth,
            ),
            LineStyles::on_background(
                Colour::GREEN,
                Shade(0x13_3D20, 22),
                Shade(0x1A_6430, 28),
                depth,
            ),
        ),
        Theme::Light => Sides::new(
            LineStyles::on_background(
                Colour::RED,
                Shade(0xFF_DFDC, 224),
                Shade(0xFF_BCB8, 217),
                depth,
            ),
            LineStyles::on_background(
                Colour::GREEN,
                Shade(0xD2_F6D9, 194),
                Shade(0xA4_ECB4, 157),
                depth,
            ),
        ),
    }
}

/// Returns the styles of edited lines. Their unmarked text survives, so it is fainter than a line
/// that is removed or added: it has a paler tint, or else the terminal's own letters.
fn edited_styles(theme: Theme, depth: Depth) -> Sides<LineStyles<'static>> {
    // Among the 256 colours, only greys are paler than the tints of whole lines.
    let tints = match theme {
        Theme::Default | Theme::ColourBlind => Sides::both(None),
        Theme::Dark => Sides::new(Shade(0x2E_1C1E, 235), Shade(0x18_281D, 235)).map(Some),
        Theme::Light => Sides::new(Shade(0xFF_F3F2, 255), Shade(0xF0_FCF2, 255)).map(Some),
    };
    (changed_styles(theme, depth).zip(tints)).map(|(changed, tint)| LineStyles {
        background: tint.map_or(Style::PLAIN, |tint| Style::PLAIN.background(tint.at(depth))),
        letters: Style::PLAIN,
        ..changed
    })
}

/// Returns the styles of the lines that a move takes away, and of those that it brings.
fn moved_styles(theme: Theme, depth: Depth) -> Sides<LineStyles<'static>> {
    let upright = |colour| Style::PLAIN.foreground(colour);
    let italic = |colour| upright(colour).attributes(Attributes::ITALIC);
    match theme {
        Theme::Default => Sides::new(
            LineStyles::lettered(upright(Colour::MAGENTA), white_on(90)),
            LineStyles::lettered(upright(Colour::CYAN), white_on(30)),
        ),
        Theme::ColourBlind => Sides::new(
            LineStyles::lettered(italic(Colour::Indexed(168)), white_on(90)),
            LineStyles::lettered(italic(Colour::Indexed(30)), white_on(30)),
        ),
        Theme::Dark => Sides::new(
            LineStyles::on_background(
                Colour::MAGENTA,
                Shade(0x33_1E42, 53),
                Shade(0x5E_387A, 91),
                depth,
            ),
            LineStyles::on_background(
                Colour::CYAN,
                Shade(0x10_3040, 17),
                Shade(0x1C_5674, 25),
                depth,
            ),
        ),
        Theme::Light => Sides::new(
            LineStyles::on_background(
                Colour::MAGENTA,
                Shade(0xF3_E6FF, 225),
                Shade(0xDC_BCFE, 183),
                depth,
            ),
            LineStyles::on_background(
                Colour::CYAN,
                Shade(0xDD_F2FF, 195),
                Shade(0xA0_D8FF, 153),
                depth,
            ),
        ),
    }
}
