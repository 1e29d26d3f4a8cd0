//! No idle option: one that is typed has its effect, or standard error says why it had none.
//!
//! Each round makes a run in some mode and format, and makes it again with one more option: first typed, and then as a
//! default. The inputs give the option something to do, so an equal outcome means that it was idle.

use std::fs;

use bstr::BString;
use fastrand::Rng;

use super::catalogue::{Entry, Kind, Mix, fitting};
use super::inputs::{Case, Content, File, Shape, Source, Version, one_in};
use super::rounds::{Fault, Tally, check};
use super::runs::{LaidOut, Run};

const NOTE: &str = " has no effect";

/// The words that may ask for what holds anyway, or whose effect needs a terminal.
#[rustfmt::skip]
const MAY_HOLD_ALREADY: &[&str] = &[
    "-u", "--unified", "--context", "--by=line", "--color", "--color=never", "--syntax=never",
    "--tabsize=8", "--binary", "--paging=auto", "--paging=never", "--presume-output-tty",
];

/// What the program is given to read.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Compare,
    /// With the option that has it read.
    Patch(&'static str),
    Search,
}

/// A run without the option under test.
struct Setting {
    files: LaidOut,
    mode: Mode,
    mix: Mix,
}

impl Setting {
    /// Its output ends with the JUnit report, if there is one.
    fn run(&self, mix: &Mix, defaults: Option<&str>) -> Result<Run, Fault> {
        let quoted = defaults.map(|word| shlex::try_quote(word).unwrap());
        let variables: Vec<_> = quoted
            .iter()
            .map(|word| ("BITDIFF_OPTIONS", &**word))
            .collect();
        let source = self.files.case.shape.source;
        let mut run = match self.mode {
            Mode::Compare => self.files.run_from(source, mix, &variables)?,
            Mode::Patch(option) => self.run_on(&[option, "patch"], mix, &variables),
            Mode::Search => self.run_on(&["--search=red", "-r", "old"], mix, &variables),
        };
        for report in ["report.xml", "sub/report.xml"].map(|name| self.files.scratch.path(name)) {
            run.out.extend(fs::read(&report).unwrap_or_default());
            let _ = fs::remove_file(report);
        }
        run.out = steady(&run.out);
        Ok(run)
    }

    /// Runs with these last `words` in place of two operands.
    fn run_on(&self, words: &[&str], mix: &Mix, variables: &[(&str, &str)]) -> Run {
        let mut command = self.files.command(env!("CARGO_BIN_EXE_bitdiff"));
        command
            .args(&mix.0)
            .args(words)
            .envs(variables.iter().copied());
        let done = command.output().unwrap();
        Run {
            status: done.status.code().unwrap(),
            out: done.stdout.into(),
            err: String::from_utf8(done.stderr).unwrap(),
            line: format!(
                "{variables:?} bitdiff {} {}",
                mix.0.join(" "),
                words.join(" ")
            ),
        }
    }
}

/// Leaves out what differs although the option did nothing: the echo of the command line, times and random tokens.
fn steady(output: &[u8]) -> BString {
    let text = String::from_utf8_lossy(output);
    let is_token = |line: &str| line.starts_with("::") && line.ends_with("::");
    let lines = text
        .lines()
        .filter(|line| !is_token(line) && !line.starts_with("::stop"));
    // The title of a page of `pr` has the time and the command line.
    let is_echo = |line: &str| {
        (line.starts_with("diff ") && !line.starts_with("diff --git ")) || line.contains(" Page ")
    };
    let lines = lines.map(|line| match line.split_once('\t') {
        _ if is_echo(line) => "diff",
        // Git makes a new temporary file for each run.
        Some((name, _time)) if name.starts_with("*** ") => name,
        _ => line,
    });
    bstr::join("\n", lines).into()
}

/// Source code with all that the formats' options act on: functions, tabs, empty and long lines, and hunks far apart.
fn program(word: &str) -> String {
    let filler: String = (0..24)
        .map(|line| format!("\tstep({line}, \"so\");\n"))
        .collect();
    let change = |place| {
        format!(
            "\n\treturn\t{{\"{place}\": 1, \"{word}\": 2}}; {}\n\n",
            "and so on ".repeat(25)
        )
    };
    let only_new = if word == "new" { "\tadded();\n\n" } else { "" };
    let only_old = if word == "old" { "\tremoved();\n" } else { "" };
    let (first, second) = (change("first"), change("second"));
    format!(
        "red fox()\nint main()\n{filler}{first}{filler}{only_new}{filler}{only_old}{filler}{second}"
    )
}

fn data(content: Content, word: &str) -> String {
    let long = "and so on ".repeat(25);
    let object = |id| format!(r#"{{"id":{id},"note":"{long}{word}"}}"#);
    let rows = |separator| {
        let row = |id| format!("{id}{separator}{word}{separator}{long}{word}\n");
        format!(
            "id{separator}day{separator}note\n{}{}{}",
            row(1),
            row(2),
            row(3)
        )
    };
    match content {
        Content::Text => program(word),
        Content::Json | Content::Jsonc | Content::Yaml => {
            format!("[{},{},{}]\n", object(1), object(2), object(3))
        }
        Content::Toml => [1, 2, 3]
            .map(|id| format!("[[rows]]\nid = {id}\nnote = '{long}{word}'\n"))
            .concat(),
        Content::Xml => {
            let items = [1, 2, 3]
                .map(|id| format!("<item><id>{id}</id><note>{long}{word}</note></item>\n"));
            format!("<rows>\n{}</rows>\n", items.concat())
        }
        Content::JsonLines => format!("{}\n{}\n{}\n", object(1), object(2), object(3)),
        Content::Csv => rows(','),
        Content::Tsv => rows('\t'),
    }
}

/// Files on which every format, every filter and every option for the output has something to do.
fn showcase(random: &mut Rng, shape: Shape) -> Case {
    let mut case = Case::with_noise(random, shape, Vec::new());
    let file = |path: &str, content, words: [&str; 2]| {
        let [old, new] = words.map(|word| {
            Some(Version {
                bytes: data(content, word).into(),
                is_executable: false,
            })
        });
        let path = path.into();
        File { path, old, new }
    };
    let changed = ["old", "new"];
    case.files = vec![file(&case.files[0].path, shape.content, changed)];
    if shape.source != Source::Files {
        case.files.extend([
            file("b.txt", Content::Text, changed),
            file("same.txt", Content::Text, ["same"; 2]),
            file("sub/b.txt", Content::Text, changed),
        ]);
    }
    case
}

fn lay_out(case: Case) -> LaidOut {
    let files = case.lay_out();
    if files.case.shape.is_folders() {
        for side in ["old", "new"] {
            files.scratch.write(&format!("{side}/.gitignore"), "b.*\n");
        }
    }
    files
}

fn random_shape(random: &mut Rng, mode: Mode) -> Shape {
    let mut shape = Shape::random(random);
    if mode != Mode::Compare {
        (shape.source, shape.content) = (Source::Recursive, Content::Text);
    } else if shape.source == Source::TopLevel {
        // Filters would have less to leave out.
        shape.source = Source::Recursive;
    }
    shape
}

/// One format at most, and a few options for the output, none of them the one under test.
fn random_mix(random: &mut Rng, shape: Shape, mode: Mode, tested: &Entry) -> Mix {
    let mut mix = Mix::default();
    let some = |random: &mut Rng, words: &[&str]| random.choice(words).unwrap().to_string();
    match mode {
        Mode::Compare => {
            mix.add_some(random, shape, &[Kind::Format], 1);
            mix.add_some(random, shape, &[Kind::Presentation], 1);
            let others = [
                "--ignore-order",
                "--by=word",
                "--view=always",
                "--color=always",
            ];
            mix.0
                .extend(one_in(random, 3).then(|| some(random, &others)));
        }
        Mode::Patch(_) => {
            let formats = [
                "-u",
                "--view=always",
                "--color=always",
                "--stat",
                "--html",
                "--markdown",
                "--name-status",
            ];
            mix.0.push(some(random, &formats));
        }
        Mode::Search => mix.0.push(some(
            random,
            &["-a", "-q", "--json", "--ends", "--view=always"],
        )),
    }
    if tested.noise.is_some() || random.bool() {
        mix.add_companion(tested);
    }
    mix.0.retain(|word| !word.starts_with(tested.name));
    mix
}

/// Files that the option turns from different into the same.
fn excused_by(
    random: &mut Rng,
    shape: Shape,
    entry: &'static Entry,
    word: &str,
) -> Result<Option<LaidOut>, Fault> {
    let mut brief = Mix(vec!["-q".into()]);
    brief.add_companion(entry);
    for _ in 0..3 {
        let files = Case::with_noise(random, shape, vec![entry]).lay_out();
        if files.run(&brief.and(word))?.status == 0 && files.run(&brief)?.status == 1 {
            return Ok(Some(files));
        }
    }
    Ok(None)
}

/// Whether the showcase is sure to give the option something to do, if the run can use it at all.
fn must_show(entry: &Entry, word: &str, setting: &Setting) -> bool {
    let has = |start: &str| setting.mix.0.iter().any(|word| word.starts_with(start));
    let draws = has("--view")
        || has("--color")
        || has("--presume")
        || setting.mode == Mode::Patch("--color-only");
    let shape = setting.files.case.shape;
    let is_data = shape.is_data() || has("--ignore-order");
    let holds_here = match entry.name {
        // The view always expands tabs and marks words, and a page has colours too.
        "--expand-tabs" => draws || (is_data && has("--side-by-side")),
        // Only odd names would show that sentences are written for people.
        "--view" => draws || has("--brief") || shape.is_folders(),
        "--by" => draws || has("--html") || setting.mode == Mode::Search,
        "--color" => has("--html") || setting.mode == Mode::Patch("--color-only"),
        "--layout" => (draws && word != "--layout=two") || has("--html") || has("--side-by-side"),
        // The view finds the same heading by itself.
        "--show-c-function" => draws || has("--html"),
        // These files have no language of their own, the data has no tabs, and a short table fits any width.
        "--syntax-theme" => draws,
        "--tabsize" => is_data,
        // Where data is laid out, only a string of several lines has context, and this data has none.
        "-U" | "--unified" => {
            is_data
                && (draws
                    || ["--html", "--markdown", "--side-by-side"]
                        .into_iter()
                        .any(has))
        }
        "--width" => has("--stat") || is_data,
        // There must be an equal pair, and JSON always lists those.
        "--report-identical-files" => !shape.is_folders() || has("--json"),
        // One match is all that a quiet search needs.
        _ => entry.kind == Kind::Filter && setting.mode == Mode::Search && has("-q"),
    };
    let is_shown = matches!(
        entry.kind,
        Kind::Format | Kind::Presentation | Kind::Filter | Kind::Inert
    ) || word == "--by=word";
    is_shown && !holds_here && !MAY_HOLD_ALREADY.contains(&word)
}

fn round(random: &mut Rng, tally: &mut Tally) -> Result<(), Fault> {
    let mode = match random.u8(..12) {
        0 => Mode::Patch("--patch"),
        1 => Mode::Patch(random.choice(["--patch", "--color-only"]).unwrap()),
        2 => Mode::Search,
        _ => Mode::Compare,
    };
    let shape = random_shape(random, mode);
    let kinds: &[Kind] = match random.u8(..8) {
        0 => &[Kind::Loosens, Kind::Compares, Kind::Resource],
        1 => &[Kind::Format],
        2 => &[Kind::Filter, Kind::Inert],
        _ => &[Kind::Presentation],
    };
    // An option for directories is just what may be idle on two files.
    let roomy = Shape {
        source: if one_in(random, 2) {
            Source::Recursive
        } else {
            shape.source
        },
        ..shape
    };
    let entry = random.choice(fitting(roomy, kinds)).unwrap();
    let word = entry.draw(random);
    let mut excused = None;
    if mode == Mode::Compare && entry.noise.is_some() {
        excused = excused_by(random, shape, entry, &word)?;
    }
    let is_excused = excused.is_some();
    let setting = Setting {
        files: excused.unwrap_or_else(|| lay_out(showcase(random, shape))),
        mode,
        mix: random_mix(random, shape, mode, entry),
    };
    let Setting { files, mix, .. } = &setting;
    if matches!(mode, Mode::Patch(_)) {
        let patch = files.run(&Mix(vec!["-U9".into()]))?;
        files.scratch.write("patch", patch.out);
    }
    let without = setting.run(mix, None)?;
    if without.status == 2 || without.err.contains(NOTE) {
        return Ok(());
    }

    let typed = setting.run(&mix.and(&word), None)?;
    let runs = [&without, &typed];
    let is_note = |line: &&str| line.contains(NOTE);
    let is_noted = typed
        .err
        .lines()
        .filter(is_note)
        .any(|note| note.split(NOTE).next().unwrap().contains(entry.name));
    let has_changed = typed.status != without.status || typed.out != without.out;
    files.ensure(
        !(is_noted && has_changed),
        "an option with an effect is called idle",
        &runs,
    )?;
    let must_matter = is_excused || must_show(entry, &word, &setting);
    let is_silent = !has_changed && typed.err == without.err;
    files.ensure(
        !(must_matter && is_silent),
        "an option is idle in silence",
        &runs,
    )?;

    let default = setting.run(mix, Some(&word))?;
    // An ed script, or a value that does not suit the files, is trouble from any layer.
    let is_refused =
        default.status == 2 && default.err.contains(entry.name) && !default.err.contains("old");
    let gives_way = !is_refused && !default.err.contains(NOTE);
    files.ensure(
        gives_way,
        "a default does not give way",
        &[&without, &default],
    )?;

    tally.count_if(is_noted, "noted");
    tally.count_if(typed.status == 2, "refused");
    tally.count_if(must_matter && has_changed && typed.status != 2, "effective");
    Ok(())
}

#[test]
fn a_typed_option_has_its_effect_or_a_note_and_a_default_gives_way() {
    let tally = check(150, round);
    tally.expect("noted", 20);
    tally.expect("refused", 5);
    tally.expect("effective", 15);
}
