//! The settings of the view, with the colours that `--palette` and `--syntax` name.

use std::env;
use std::ffi::{OsString, c_ulong};
use std::sync::{Once, OnceLock};

use anyhow::{Error, Result, anyhow};
use bstr::ByteSlice;

use super::audience::{Audience, Caller};
use super::format::Format;
use super::terminal;
use crate::cli::args::{Args, Layout, Words};
use crate::cli::persona::complain;
use crate::compare::nearest::nearest;
use crate::model::{By, Side};
use crate::render::gnu::{Palette, Role, Style};
use crate::render::link::{LinkFormat, Machine};
use crate::render::syntax::{Language, SyntaxChoice, SyntaxTheme};
use crate::render::view::Part;
use crate::render::{Theme, View};

/// From this width on, each of two columns has room for most lines of code.
const WIDE_TERMINAL: usize = 160;
/// `--palette` takes these names. None stands for the theme that suits the terminal.
const THEMES: [(&str, Option<Theme>); 8] = [
    ("auto", None),
    ("default", Some(Theme::Default)),
    ("dark", Some(Theme::Dark)),
    ("light", Some(Theme::Light)),
    ("colorblind", Some(Theme::ColourBlind)),
    ("colourblind", Some(Theme::ColourBlind)),
    ("color-blind", Some(Theme::ColourBlind)),
    ("colour-blind", Some(Theme::ColourBlind)),
];

/// A view is resolved for each set of rules. By then a pager may have the terminal, so it is asked only once.
static ASKED_THEME: OnceLock<Option<Theme>> = OnceLock::new();
static PALETTE_COMPLAINT: Once = Once::new();

pub(super) fn resolve(
    args: &Args,
    words: &Words,
    format: &Format,
    style: &Style,
    audience: Audience,
) -> Result<View> {
    // Data has no side-by-side format, so `-y` draws its view anywhere.
    let may_draw = audience.wants_view || args.output.side_by_side;
    let width = may_draw.then(|| audience.width()).flatten();
    let is_side_by_side = is_side_by_side(args, words, format, audience);
    let is_view = matches!(format, Format::View { .. });
    let hides_context = is_view && is_side_by_side && args.output.suppress_common_lines;
    let mut view = View::new()
        .side_by_side(is_side_by_side)
        .gutter(!args.view.no_gutter)
        .context(if hides_context { 0 } else { style.context })
        .marks_by(args.compare.by.unwrap_or_default())
        .syntax_choice(syntax_choice(args)?);
    if let Some(width) = width {
        view = view.width(width);
    }
    if !args.output.tabsize.is_empty() {
        view = view.tab_size(style.tab_size);
    }
    if style.palette.is_some() || matches!(format, Format::Html) {
        limit_backtracking();
    }
    if matches!(format, Format::Html) {
        return Ok(view.theme(named_theme(args).unwrap_or_default()));
    }
    let Some(palette) = &style.palette else {
        return Ok(view);
    };
    let theme = named_theme(args).or_else(|| fitting_theme(args, format, audience));
    let view = view.theme(theme.unwrap_or_default());
    Ok(recoloured(view, args, palette).depth(terminal::depth().unwrap_or_default()))
}

pub(super) fn is_side_by_side(
    args: &Args,
    words: &Words,
    format: &Format,
    audience: Audience,
) -> bool {
    // Passages have one column, but by byte some files may be shown in hex.
    let may_show_hex = matches!(format, Format::Passages)
        && audience.wants_view
        && args.compare.by == Some(By::Byte);
    let has_layout = matches!(format, Format::View { .. }) || may_show_hex;
    match (format, layout(args, words)) {
        (_, Some(Layout::Auto)) if has_layout => {
            !args.view.no_gutter && audience.width() >= Some(WIDE_TERMINAL)
        }
        (_, Some(layout)) if has_layout => layout == Layout::Two,
        (Format::View { is_side_by_side }, None) => *is_side_by_side,
        (Format::Html, layout) => layout != Some(Layout::One),
        _ => false,
    }
}

/// Gives the value of `--layout`, unless `-y` comes after it.
fn layout(args: &Args, words: &Words) -> Option<Layout> {
    let choices = words
        .ids()
        .filter(|id| matches!(*id, "layout" | "side_by_side"));
    let last = choices.last();
    args.view.layout.filter(|_| last == Some("layout"))
}

/// Gives the last theme that is named. Single colours with no theme lie over the default one, since they were
/// chosen for lines without a tint.
pub(super) fn named_theme(args: &Args) -> Option<Theme> {
    match entries(args).filter_map(theme_named).last() {
        Some(theme) => theme,
        None => entries(args).next().map(|_| Theme::Default),
    }
}

/// Gives the theme for the terminal's background, if that is known and the terminal has colours for tints.
fn fitting_theme(args: &Args, format: &Format, audience: Audience) -> Option<Theme> {
    let has_view = matches!(format, Format::View { .. } | Format::Passages);
    if !(has_view && audience.wants_view && audience.is_watched && compares(args)) {
        return None;
    }
    terminal::depth()?;
    // Git starts its external diff once for each file, and as a rule after the pager.
    let asked =
        (audience.caller == Caller::User).then(|| *ASKED_THEME.get_or_init(terminal::asked_theme));
    asked.flatten().or_else(terminal::declared_theme)
}

fn compares(args: &Args) -> bool {
    let searches = args.search.search.is_some() || args.search.search_file.is_some();
    !args.only_prints() && !searches
}

/// Lays the single colours that are given over the theme.
fn recoloured(mut view: View, args: &Args, palette: &Palette) -> View {
    for entry in entries(args) {
        let (part, role) = match entry.split_once_str("=") {
            Some((b"hd", _)) => (Part::Header, Role::Header),
            Some((b"ln", _)) => (Part::Heading, Role::Range),
            Some((b"de", _)) => (Part::Changed(Side::Old), Role::Removed),
            Some((b"ad", _)) => (Part::Changed(Side::New), Role::Added),
            _ => continue,
        };
        view = view.recolour(part, palette.start(role));
    }
    view
}

/// As in GNU diff, a palette that cannot be read costs only the colour.
pub(super) fn palette(args: &Args) -> Option<Palette> {
    let colours = entries(args).filter(|entry| theme_named(entry).is_none());
    match Palette::parse(colours) {
        Ok(palette) => Some(palette),
        Err(entry) => {
            let meant = nearest(&entry.to_str_lossy(), THEMES.map(|(name, _)| name));
            let advice = meant.map(|name| format!("; did you mean '{name}'?"));
            let advice = advice.unwrap_or_default();
            let complaint = format!("--palette: cannot read '{}'{advice}", entry.as_bstr());
            PALETTE_COMPLAINT.call_once(|| complain(&complaint));
            None
        }
    }
}

/// Whether `--palette` gives single colours, and not just themes.
pub(super) fn has_own_colours(args: &Args) -> bool {
    entries(args).any(|entry| theme_named(entry).is_none())
}

fn entries(args: &Args) -> impl Iterator<Item = &[u8]> {
    let lists = args.output.palette.iter();
    lists.flat_map(|list| list.as_encoded_bytes().split_str(":"))
}

/// Gives what [`THEMES`] has for this name.
fn theme_named(entry: &[u8]) -> Option<Option<Theme>> {
    let found = THEMES.iter().find(|(name, _)| name.as_bytes() == entry);
    found.map(|&(_, theme)| theme)
}

/// Reads `--hyperlink-format`. As in ripgrep, output without colours has no links either.
pub(super) fn link_format(args: &Args, audience: Audience) -> Result<Option<LinkFormat>> {
    let Some(format) = named_link_format(args) else {
        return Ok(None);
    };
    let machine = Machine {
        host: host_name(),
        wsl_distribution: env::var_os("WSL_DISTRO_NAME").map(OsString::into_encoded_bytes),
    };
    let parsed = LinkFormat::parse(format, &machine).map_err(|fault| {
        let advice =
            nearest(format, LinkFormat::names()).map(|name| format!("; did you mean '{name}'?"));
        anyhow!(
            "--hyperlink-format: '{format}' {fault}{}",
            advice.unwrap_or_default()
        )
    })?;
    Ok(audience.wants_colour.then_some(parsed))
}

/// Gives the value of `--hyperlink-format`, unless that turns links off.
pub(super) fn named_link_format(args: &Args) -> Option<&str> {
    let format = args.view.hyperlinks.as_deref();
    format.filter(|format| !matches!(*format, "" | "none"))
}

#[cfg(unix)]
fn host_name() -> Vec<u8> {
    // POSIX allows a name of 255 bytes. If the call fails, the name stays empty, which means this machine.
    let mut name = [0_u8; 256];
    // SAFETY: the call writes at most the given number of bytes, which the buffer has.
    unsafe { libc::gethostname(name.as_mut_ptr().cast(), name.len()) };
    name.into_iter().take_while(|&byte| byte != 0).collect()
}

#[cfg(not(unix))]
fn host_name() -> Vec<u8> {
    let name = env::var_os("COMPUTERNAME").unwrap_or_default();
    name.into_encoded_bytes()
}

/// One search with a grammar's pattern may backtrack this many times. Some patterns take cubic time on a long
/// word, and past this limit they count as not found.
const MOST_RETRIES: c_ulong = 200_000;

/// Sets [`MOST_RETRIES`] as the limit. It holds for the whole process, so it is not the library's to set.
fn limit_backtracking() {
    // SAFETY: this writes one global number, and no thread that reads it has been started.
    unsafe { onig_sys::onig_set_retry_limit_in_search(MOST_RETRIES) };
}

/// Gives what `--syntax` and `--syntax-theme` name, or None if there are to be no syntax colours.
fn syntax_choice(args: &Args) -> Result<Option<SyntaxChoice>> {
    let theme = args
        .view
        .syntax_theme
        .as_deref()
        .map(syntax_theme)
        .transpose()?;
    let language = match args.view.syntax.as_deref() {
        Some("never") => return Ok(None),
        Some("auto") | None => None,
        Some(name) => Some(language(name)?),
    };
    Ok(Some(SyntaxChoice { language, theme }))
}

fn language(name: &str) -> Result<Language> {
    Language::named(name).ok_or_else(|| {
        let known = ["auto", "never"].into_iter();
        let known = known.chain(Language::all().map(Language::name));
        unknown("--syntax", name, known)
    })
}

fn syntax_theme(name: &str) -> Result<SyntaxTheme> {
    let known = SyntaxTheme::all().map(SyntaxTheme::name);
    SyntaxTheme::named(name).ok_or_else(|| unknown("--syntax-theme", name, known))
}

fn unknown(option: &str, name: &str, known: impl Iterator<Item = &'static str>) -> Error {
    match nearest(name, known) {
        Some(meant) => anyhow!("{option}: '{name}' is unknown; did you mean '{meant}'?"),
        None => anyhow!("{option}: '{name}' is unknown; --list-syntax prints the names"),
    }
}
