//! Defines the view's colours.

use super::screen::Screen;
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
const REVERSED: Style = Style::PLAIN.attributes(Attributes::REVERSED);

/// Holds the styles of one kind of line, which lie over each other in layers:
///
/// ```text
/// mark                    ▓▓▓▓▓
/// syntax                ─ ───── ────             unless the letters' colour says what changed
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

    fn legible(mut self, screen: Screen) -> Self {
        self.gutter = screen.legible(self.gutter());
        self.letters = screen.legible(self.text());
        self.mark = screen.legible(self.marked_text());
        self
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
    /// Lines that are removed or added as a whole have these styles, and so do bytes.
    pub(super) changed: Sides<LineStyles<'a>>,
    /// Only a theme with tints assumes anything about the terminal.
    screen: Option<Screen>,
    depth: Depth,
    /// Lines that survive but for their marks have these styles.
    pub(super) edited: Sides<LineStyles<'a>>,
    moved: Sides<LineStyles<'a>>,
    reindented: Sides<LineStyles<'a>>,
    repunctuated: Sides<LineStyles<'a>>,
}

impl<'a> Styles<'a> {
    pub(super) fn of(theme: Theme, depth: Depth) -> Self {
        let faint = Style::PLAIN.foreground(GREY);
        let mut styles = Self {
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
            screen: match theme {
                Theme::Dark => Some(Screen::dark(depth)),
                Theme::Light => Some(Screen::light(depth)),
                Theme::Default | Theme::ColourBlind => None,
            },
            depth,
            changed: changed_styles(theme, depth),
            edited: edited_styles(theme, depth),
            moved: moved_styles(theme, depth),
            repunctuated: changed_styles(theme, depth).map(|changed| LineStyles {
                gutter: Style::PLAIN.foreground(STEEL_BLUE),
                mark: changed.marked_text(),
                ..LineStyles::default()
            }),
            reindented: changed_styles(theme, depth).map(|changed| LineStyles {
                gutter: Style::PLAIN.foreground(STEEL_BLUE),
                mark: changed.background.under(changed.gutter),
                ..LineStyles::default()
            }),
        };
        styles.make_legible();
        styles
    }

    fn make_legible(&mut self) {
        let Some(screen) = self.screen else {
            return;
        };
        let labels = [&mut self.commit, &mut self.heading, &mut self.faint];
        for style in labels.into_iter().chain(self.counts.as_mut()) {
            *style = screen.legible(*style);
        }
        let sided = [
            &mut self.changed,
            &mut self.edited,
            &mut self.moved,
            &mut self.reindented,
            &mut self.repunctuated,
        ];
        let lines = sided.into_iter().flat_map(Sides::as_mut);
        for line_styles in lines.chain([&mut self.same]) {
            *line_styles = line_styles.legible(screen);
        }
    }

    /// Returns `letters` on `background`, in a shade that can be read there.
    #[cfg(feature = "cli")]
    pub(super) fn on(&self, background: Style<'a>, letters: Style<'a>) -> Style<'a> {
        let style = background.under(letters);
        self.screen.map_or(style, |screen| screen.legible(style))
    }

    /// Draws edited lines like whole ones, where only their signs would say which side they are of.
    pub(super) fn do_without_signs(&mut self) {
        if self.screen.is_none() || self.depth == Depth::Indexed {
            self.edited = self.changed;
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
        let letters_tell_change = match self.screen {
            Some(_) => style.is_verbatim(),
            None => style.colours_letters(),
        };
        if token_style == TokenStyle::default() || letters_tell_change {
            return style;
        }
        let mut syntax = Style::PLAIN;
        if let Some(colour) = token_style.colour {
            syntax = syntax.foreground(match (colour.rgb(), self.screen) {
                (Some(hue), Some(screen)) => screen.shade(hue, style),
                (Some(hue), None) => hue.at_depth(self.depth),
                (None, _) => colour,
            });
        }
        syntax = match (token_style.is_bold, token_style.is_italic) {
            (true, true) => syntax.attributes(Attributes::BOLD.and(Attributes::ITALIC)),
            (true, false) => syntax.attributes(Attributes::BOLD),
            (false, true) => syntax.attributes(Attributes::ITALIC),
            (false, false) => syntax,
        };
        style.under(syntax)
    }

    /// Returns the styles for the marker of a conflict, which is neither red nor green.
    pub(super) fn marker(&self) -> LineStyles<'a> {
        let bold = LineStyles::lettered(self.header, self.header);
        let Some(screen) = self.screen else {
            return bold;
        };
        let shade = match screen.is_dark {
            true => Shade(0x4A_3E14, 58),
            false => Shade(0xFF_F0B3, 229),
        };
        let background = Style::PLAIN.background(shade.at(self.depth));
        LineStyles { background, ..bold }.legible(screen)
    }

    pub(super) fn indentation(&self, side: Side) -> Style<'a> {
        self.reindented[side].marked_text()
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
            Kind::Reindented(_) | Kind::Reflowed => &self.reindented[line.side],
            Kind::Repunctuated => &self.repunctuated[line.side],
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
