//! Checks what counts as a change of layout, and above all what does not.

use fastrand::Rng;

use super::{File, Part, find};
use crate::compare::reading::ChangeKind::{
    self, BlankLines, Reflowed, Reindented, Renested, Replaced, Repunctuated, TrailingCommas,
};
use crate::compare::reading::ShownChanges;
use crate::model::{Side, Sides};
use crate::token::ignore::Ignore;

fn script(old: &str, new: &str) -> ShownChanges {
    let diff = crate::diff(old, new).unwrap();
    let ignore = Ignore::default();
    let aligned = ShownChanges::for_reading(diff.texts(), diff.edits(), &ignore, 3);
    let whole = Part {
        texts: diff.texts(),
        start: Some(0),
    };
    find(&[aligned], &[whole], File::default(), &ignore).remove(0)
}

/// Returns the kinds of the changes between two texts, below enough reflows for a formatter's run.
fn kinds(old: &str, new: &str) -> Vec<ChangeKind> {
    let [old, new] = [("first( x)\n", old), ("first(x)\n", new)]
        .map(|(line, text)| format!("{}kept\n{text}\n", line.repeat(4)));
    script(&old, &new).kinds.split_off(4)
}

fn assert_kinds(pairs: &[(&str, &str)], expected: &[ChangeKind]) {
    for (old, new) in pairs {
        assert_eq!(kinds(old, new), expected, "{old:?} to {new:?}");
        assert_eq!(kinds(new, old), expected, "{new:?} to {old:?}");
    }
}

#[test]
fn blanks_between_tokens_are_layout() {
    let pairs = [
        ("sow(kale, bed)", "sow(\n  kale,\n  bed\n)"),
        ("beds.iter().count()", "beds\n  .iter()\n  .count()"),
        ("if (dry) {", "if(dry)\n{"),
        ("depth=-1+rows/2", "depth = -1 + rows / 2"),
        ("char *name;", "char* name;"),
        (
            "fn f<'a>(x: &'a A, y: &'a B)",
            "fn f<'a>(\n x: &'a A,\n y: &'a B\n)",
        ),
        ("log('a  b', \"it's\")", "log('a  b',\n \"it's\")"),
        ("//note", "// note"),
        ("It's dry, so\nwe don't dig.", "It's dry,\nso we don't dig."),
    ];
    assert_kinds(&pairs, &[Reflowed]);
}

#[test]
fn blanks_that_carry_meaning_are_replacements() {
    let pairs = [
        ("not able", "notable"),
        ("sow(north\nbed)", "sow(northbed)"),
        ("größe", "grö ße"),
        ("log(\"a b\")", "log(\"a  b\")"),
        ("log('a, b')", "log('a,b')"),
        ("log(rb'a, b')", "log(rb'a,b')"),
        ("log(`a, b`)", "log(`a,b`)"),
        ("log(\"\\\", b\")", "log(\"\\\",b\")"),
        ("log(\"a, b\")", "log(\"a,\n b\")"),
        ("rate = 1.5", "rate = 1 .5"),
        ("a == b", "a = = b"),
        ("a - -b", "a --b"),
        ("rm -r /usr/lib", "rm -r /usr /lib"),
        ("rm -r ${top}/lib", "rm -r ${top} /lib"),
        ("rm *.o", "rm * .o"),
        ("make --all", "make -- all"),
        ("echo $name", "echo $ name"),
        ("// check\nsum(x)", "// check sum(x)"),
        ("run() # check\nsum(x)", "run() # check sum(x)"),
        ("#define CHECK\nsum(x)", "#define CHECK sum(x)"),
        ("sow(kale,\n bed)\r", "sow(kale, bed)"),
        ("a\u{a0}b", "a b"),
        ("s = \"\"\"\n  row\n\"\"\"", "s = \"\"\"\n    row\n\"\"\""),
        ("s = `\nrow, row\n`", "s = `\nrow,\nrow\n`"),
        ("s = r#\"\nrow\nend\"#", "s = r#\"\nrow\n\nend\"#"),
        ("\"\"\"Sows.\nThen\n\"\"\"", "\"\"\"Sows.\n  Then\n\"\"\""),
        (
            "f:\n \"\"\"\n a, b\n \"\"\"",
            "f:\n \"\"\"\n a,\n b\n \"\"\"",
        ),
        ("cat <<EOF\nrow\nEOF", "cat <<EOF\n  row\nEOF"),
        ("q = <<'SQL';\na, b\nSQL", "q = <<'SQL';\na,b\nSQL"),
    ];
    assert_kinds(&pairs, &[Replaced]);
}

#[test]
fn blanks_at_the_end_of_a_line_may_go_but_not_come() {
    assert_eq!(kinds("sow(kale) ", "sow(kale)"), [Reflowed]);
    assert_eq!(kinds("sow(kale)", "sow(kale) "), [Replaced]);
}

#[test]
fn the_signs_of_formatters_are_told_from_blanks() {
    let pairs = [
        ("x = (kale)", "x = (\n kale,\n)"),
        ("x = (\"a, b\")", "x = (\n \"a, b\",\n)"),
        ("x = (sow(a, b))", "x = (\n sow(a, b),\n)"),
        ("beds[row]", "beds[\n row,\n]"),
        ("x = kale", "x = kale,"),
        ("sow('kale')", "sow(\"kale\");"),
        ("total = kale + \\\n leek", "total = (\n kale\n + leek\n)"),
        ("Kale => sow(bed),", "Kale => {\n sow(bed)\n}"),
    ];
    assert_kinds(&pairs, &[Repunctuated]);
    assert_kinds(&[("sow(kale bed)", "sow(kale, bed)")], &[Replaced]);
}

#[test]
fn a_comma_at_the_end_of_a_list_is_needless() {
    let pairs = [
        ("sow(kale)", "sow(\n  kale,\n)"),
        ("x = (kale, leek)", "x = (\n  kale,\n  leek,\n)"),
        ("x = [kale]", "x = [\n  kale,\n]"),
        ("bed: {kale},", "bed: {\n kale,\n},"),
        ("x = (\n kale,\n leek\n)", "x = (\n kale,\n leek,\n)"),
    ];
    assert_kinds(&pairs, &[TrailingCommas]);
}

#[test]
fn a_single_respaced_line_is_an_edit_unless_a_formatter_ran() {
    assert_eq!(script("sow( kale)\n", "sow(kale)\n").kinds, [Replaced]);
    assert_eq!(script("sow(\nkale)\n", "sow(kale)\n").kinds, [Reflowed]);
}

#[test]
fn a_few_tabs_that_became_spaces_are_edits() {
    let script_of = |lines| script(&"\tsow\n".repeat(lines), &"  sow\n".repeat(lines));
    assert_eq!(script_of(3).kinds, [Replaced]);
    assert_eq!(script_of(4).kinds, [Reindented]);
}

#[test]
fn reflows_are_found_among_edits() {
    let old = "dig(1)\nsow(kale, north_bed)\nreap(1)";
    let new = "dig(2)\nsow(leek)\nsow(kale,\n north_bed)\nreap(2)";
    assert_kinds(&[(old, new)], &[Replaced, Reflowed, Replaced]);
}

#[test]
fn a_brace_with_the_wrong_partner_does_not_cut_a_reflow() {
    let old = "sow(kale, {\nrows: 1\n}, {\nrows: 2\n}\n)";
    let new = "sow(kale,\n{ rows: 1\n}\n, { rows: 2 }\n)";
    assert!(kinds(old, new).iter().all(|kind| kind.is_only_blanks()));
}

#[test]
fn a_line_that_leaves_its_block_is_told_from_those_that_shift() {
    let old = "    for x in xs:\n        add(x)\n\n        done()\n    end()";
    let shifted = "  for x in xs:\n    add(x)\n\n    done()\n  end()";
    assert!(!kinds(old, shifted)[1..].contains(&Renested));
    let left = shifted.replace("  done", "done");
    assert_eq!(kinds(old, &left).last(), Some(&Renested));
}

#[test]
fn shifted_docstrings_and_blank_lines_are_layout() {
    let old = "def f():\n  \"\"\"Sows.\n  Then waters.\"\"\"";
    assert_kinds(&[(old, &old.replace("  ", "    "))], &[Reindented]);
    for above in [
        "dig()",
        "cat <<EOF\nrow\nEOF",
        "x = y <<BITS",
        "x = 1 << END",
    ] {
        let [old, new] = ["\n", "\n\n"].map(|gap| format!("{above}{gap}sow()"));
        assert_kinds(&[(&old, &new)], &[BlankLines]);
    }
}

const TOKENS: [&str; 14] = [
    "kale",
    "north_bed",
    "12",
    "\"a, b\"",
    "'c + d'",
    "(",
    ")",
    "{",
    "}",
    ",",
    ";",
    "+",
    "=",
    "sow",
];

/// Writes `tokens` with random blanks, and with at least one between any two that are no brackets.
fn laid_out(tokens: &[&str], rng: &mut Rng) -> String {
    let is_bracket = |token: &str| "(){},;".contains(token);
    let mut text = String::new();
    for pair in tokens.windows(2) {
        let may_touch = is_bracket(pair[0]) || is_bracket(pair[1]);
        text += pair[0];
        text += ["", " ", " ", "\n", "\n  "][rng.usize(usize::from(!may_touch)..5)];
    }
    text + "\n"
}

/// Splits `text` in the simplest way, which is enough for what is made of [`TOKENS`].
fn tokens_of(mut text: &str) -> Vec<&str> {
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let length = match first {
            '"' | '\'' => text[1..].find(first).unwrap() + 2,
            _ => text.find(|it| !is_letter(it)).unwrap().max(1),
        };
        tokens.extend((!first.is_whitespace()).then_some(&text[..length]));
        text = &text[length..];
    }
    tokens
}

#[test]
fn a_real_change_is_never_called_blanks_and_no_line_is_lost() {
    let edits = [
        ("kale", "ka le"),
        ("12", "1 2"),
        ("a, b", "a,b"),
        ("c + d", "c  + d"),
        ("'c + d'", "\"c + d\""),
        ("sow ", "sow"),
        (")", ""),
        ("12", "(12)"),
        ("\n", ";\n"),
        ("\"a, b\"", "'a, b'"),
        (";", ",;"),
    ];
    let mut seen = Vec::new();
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let tokens: Vec<&str> = (0..rng.usize(2..60))
            .map(|_| rng.choice(TOKENS).unwrap())
            .collect();
        let mut texts = Sides::from_fn(|_| laid_out(&tokens, &mut rng));
        for _ in 0..rng.usize(..5) {
            let (from, to) = rng.choice(edits).unwrap();
            texts.new = texts.new.replacen(from, to, 1);
        }
        let script = script(&texts.old, &texts.new);
        let mut ends = Sides::both(0);
        for (change, kind) in script.changes.iter().zip(&script.kinds) {
            let spans = change.spans();
            let above = Sides::from_fn(|side| &texts[side][ends[side]..spans[side].bytes.start]);
            assert_eq!(above.old, above.new, "seed {seed}");
            ends = spans.map(|span| span.bytes.end);
            let changed = Sides::from_fn(|side| &texts[side][spans[side].bytes.clone()]);
            for side in Side::BOTH {
                assert_eq!(
                    changed[side].lines().count(),
                    spans[side].tokens.len(),
                    "seed {seed}"
                );
            }
            let mut kept = changed.map(String::from);
            if matches!(kind, Repunctuated | TrailingCommas) {
                let signs = super::Reflow::signs_of(changed.map(str::as_bytes));
                for sign in signs
                    .unwrap_or_else(|| panic!("seed {seed}"))
                    .into_iter()
                    .rev()
                {
                    let is_quote = sign.all(|bytes| !bytes.is_empty());
                    for (text, bytes) in kept.as_mut().zip(sign) {
                        text.replace_range(bytes, if is_quote { "'" } else { " " });
                    }
                }
            }
            if *kind != Replaced {
                assert_eq!(tokens_of(&kept.old), tokens_of(&kept.new), "seed {seed}");
            }
        }
        assert_eq!(texts.old[ends.old..], texts.new[ends.new..], "seed {seed}");
        seen.extend(script.kinds);
    }
    for kind in [Replaced, Reflowed, Repunctuated, Reindented] {
        assert!(
            seen.iter().filter(|&&it| it == kind).count() > 100,
            "{kind:?}"
        );
    }
}
