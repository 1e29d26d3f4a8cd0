//! Snapshots of the view for each kind of change, so that a change to the view is reviewed as a picture.
//!
//! A picture shows the commands and what they print. Without colour, marks stand in brackets. With
//! colour, the escape sequences are taken out, and a row of carets points at the marks.

use unicode_width::UnicodeWidthStr;

use crate::common::Scratch;

const ONE_COLUMN: &str = "bitdiff --view always -W 60 old new";
const TWO_COLUMNS: &str = "bitdiff --color=always -y -W 90 old new";
const BY_WORD: &str = "bitdiff --view always --by word -W 60 old new";

/// Replaces the colours of `output` with a row of carets below each row that has marks.
fn with_carets(output: &str) -> String {
    let mut picture = String::new();
    for row in output.lines() {
        let mut parts = row.split("\x1b[");
        let mut text = parts.next().unwrap().to_owned();
        let mut carets = " ".repeat(text.width());
        for part in parts {
            let (codes, shown) = part.split_once('m').unwrap();
            // In the default palette, only a mark has a background or is in reverse video.
            let is_mark = codes.contains("48;5;") || codes == "7";
            text += shown;
            carets += &if is_mark { "^" } else { " " }.repeat(shown.width());
        }
        picture += &format!("{}\n", text.trim_end());
        if carets.contains('^') {
            picture += &format!("{}\n", carets.trim_end());
        }
    }
    picture
}

/// Compares what the `commands` print with the snapshot called `name`. Each must exit with `status`.
fn assert_picture(name: &str, scratch: &Scratch, commands: &[&str], status: i32) {
    let shown = |command| {
        let output = with_carets(&scratch.expect(command, status));
        format!("$ {command}\n{output}")
    };
    let pictures: Vec<String> = commands.iter().copied().map(shown).collect();
    insta::with_settings!({
        snapshot_path => "../../../snapshots/pictures",
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!(name, pictures.join("\n"));
    });
}

fn assert_both_layouts(name: &str, old: &str, new: &str) {
    assert_picture(name, &Scratch::new(old, new), &[ONE_COLUMN, TWO_COLUMNS], 1);
}

#[test]
fn word_edit() {
    assert_both_layouts(
        "word_edit",
        "let crop = field.sow(barley, 12);\nlet rain = gauge.read();\nreport(crop);\n",
        "let crop = field.sow(oats, 14);\nlet rain = gauge.read();\nreport(crop, rain);\n",
    );
}

#[test]
fn rewrite() {
    assert_both_layouts(
        "rewrite",
        "fn water() {\n    open(valve);\n    wait(minutes);\n\n    close(valve);\n    log(amount);\n}\n",
        "fn water() {\n    let plan = Plan::today();\n    plan.check()?;\n\n    pump.follow(&plan)\n}\n",
    );
}

#[test]
fn operators_numbers_and_names() {
    assert_both_layouts(
        "operators_numbers_and_names",
        "if depth == 1.5 {\n    open(north_gate_latch);\n}\n",
        "if depth != 5.1 {\n    check(rain);\n    open(north_door_latch);\n}\n",
    );
}

#[test]
fn insertion_and_removal() {
    let short = "fn sow() {\n    dig();\n}\n\nfn reap() {\n    cut();\n}\n";
    let long = short.replace("fn reap", "fn weed() {\n    pull();\n}\n\nfn reap");
    assert_both_layouts("insertion", short, &long);
    assert_both_layouts("removal", &long, short);
}

#[test]
fn reindentation() {
    let flat = "for bed in beds {\n    water(bed);\n    record(bed, today);\n}\n";
    let nested = "for bed in beds {\n    if bed.is_dry {\n        water(bed);\n        record(bed, today);\n    }\n}\n";
    assert_both_layouts("indented", flat, nested);
    assert_both_layouts("unindented", nested, flat);
}

#[test]
fn split_and_joined_lines() {
    let joined = "plant(tomato, north_bed, spacing);\n";
    let split = "plant(\n    tomato,\n    south_bed,\n    spacing,\n);\n";
    assert_both_layouts("split_line", joined, split);
    assert_both_layouts("joined_lines", split, joined);
}

#[test]
fn reformatted_code() {
    let joined = "plant(tomato, north_bed, spacing);\nwater();\n";
    assert_both_layouts("reflowed", joined, &joined.replace(", ", ",\n      "));
    let formatted = "plant(\n    \"tomato\",\n    north_bed,\n)\nif is_dry and is_warm:\n";
    let by_hand = "plant('tomato', north_bed)\nif (is_dry and\n    is_warm):\n";
    assert_both_layouts("repunctuated", by_hand, formatted);
    let rows: String = (1..=20).map(|row| format!("sow(row_{row});\n")).collect();
    let nested = format!("if is_spring {{\n{}}}\n", rows.replace("sow", "    sow"));
    assert_both_layouts("folded_run", &rows, &nested);
}

#[test]
fn rewrapped_comment() {
    let scratch = Scratch::new(
        "// Seedlings need shade in their\n// first week, and water daily.\n",
        "// Young seedlings need shade in\n// their first week, and water\n// daily.\n",
    );
    let commands = [ONE_COLUMN, TWO_COLUMNS, BY_WORD];
    assert_picture("rewrapped_comment", &scratch, &commands, 1);
}

const MOVED: &str = "sharpen(shears, whetstone)\noil(hinges, linseed)\nsweep(potting_shed)\n";
const STAYING: &str = "sow(radish, first_row)\nsow(lettuce, second_row)\nsow(spinach, third_row)\nsow(parsley, fourth_row)\n";

#[test]
fn moves() {
    let old = format!("{MOVED}{STAYING}");
    let new = format!("{STAYING}{MOVED}");
    assert_both_layouts("move", &old, &new);
    let indented: String = MOVED.lines().map(|line| format!("  {line}\n")).collect();
    assert_both_layouts("move_with_shift", &old, &format!("{STAYING}{indented}"));
    assert_both_layouts("move_with_edit", &old, &new.replace("linseed", "tallow"));
}

#[test]
fn reordered_lines() {
    let rows = |order: [u8; 6]| {
        order.map(|bed| format!("irrigate(vegetable_patch_number_{bed}, daily)\n"))
    };
    let (old, new) = (rows([1, 2, 3, 4, 5, 6]), rows([5, 1, 3, 6, 4, 2]));
    assert_both_layouts("reordered_lines", &old.concat(), &new.concat());
}

#[test]
fn move_between_files() {
    let scratch = Scratch::new("", "");
    scratch.write("a/spring", format!("{STAYING}{MOVED}"));
    scratch.write("a/winter", "rest()\n");
    scratch.write("b/spring", STAYING);
    scratch.write("b/winter", format!("rest()\n{MOVED}"));
    let commands = ["bitdiff --view always -W 60 -r a b"];
    assert_picture("move_between_files", &scratch, &commands, 1);
}

#[test]
fn long_line_wraps_below_its_indentation() {
    let old = "    harvest(apples, pears, plums, quinces, cherries, damsons, medlars, walnuts);\n";
    assert_both_layouts("long_line", old, &old.replace("damsons", "greengages"));
}

#[test]
fn huge_line_is_folded() {
    let old: String = (0..150).map(|bed| format!("bed{bed}=dry;")).collect();
    let new = old
        .replace("bed40=dry", "bed40=wet")
        .replace("bed110=dry;", "");
    assert_both_layouts("huge_line", &(old + "\n"), &(new + "\n"));
}

#[test]
fn tabs_and_spaces() {
    assert_both_layouts(
        "tabs_and_spaces",
        "leek\t12\tdry\nkept\n\tmulch(bed)\nkept\nprune(vine)\n",
        "leek\t120\tdry\nkept\n        mulch(bed)\nkept\nprune(vine) \t\n",
    );
}

#[test]
fn wide_characters() {
    assert_both_layouts(
        "wide_characters",
        "畑 に 大根 を 植える\ncafe\u{301} 🌱 open\n",
        "畑 に 人参 を 植える\ncafe\u{301} 🌻 open\n",
    );
}

#[test]
fn line_endings() {
    assert_both_layouts("one_cr", "rake\nhoe\nspade\n", "rake\nhoe\r\nspade\n");
    assert_both_layouts("only_cr", "rake\nhoe\n", "rake\r\nhoe\r\n");
    assert_both_layouts("crlf_throughout", "rake\r\na hoe\r\n", "rake\r\na fork\r\n");
    assert_both_layouts("no_last_newline", "rake\nhoe\n", "rake\nhoe");
}

#[test]
fn passages() {
    let scratch = Scratch::new(
        "Sow the beans in May.\nKeep them moist.\nPick them young.\n",
        "Sow the peas in March.\nKeep them moist.\nStake them early.\nPick them young.\n",
    );
    let commands = [
        BY_WORD,
        "bitdiff --color=always --by word -W 60 old new",
        "bitdiff --view always --by byte -W 60 old new",
        "bitdiff --by word old new",
    ];
    assert_picture("passages", &scratch, &commands, 1);
}

#[test]
fn headings() {
    let scratch = Scratch::new("", "");
    for (name, text) in [
        (
            "bed.py",
            "class Bed:\n    def water(self):\n        if dry:\n            a()\n            pour(OLD)\n",
        ),
        (
            "guide.md",
            "# Garden\n\n## Soil\n\n```\n# no title\n```\nLoam is OLD.\n",
        ),
        ("plan.toml", "[spring]\na = 1\n[autumn]\nb = 2\nc = OLD\n"),
        ("plan.yaml", "beds:\n  north:\n    a: 1\n    crop: OLD\n"),
    ] {
        scratch.write(&format!("a/{name}"), text);
        scratch.write(&format!("b/{name}"), text.replace("OLD", "NEW"));
    }
    let commands = ["bitdiff --view always -W 60 -U1 -r a b"];
    assert_picture("headings", &scratch, &commands, 1);
}

#[test]
fn patch() {
    let scratch = Scratch::new("", "");
    scratch.write(
        "patch",
        "\
diff --git a/bed.c b/bed.c
--- a/bed.c
+++ b/bed.c
@@ -20,3 +20,4 @@ void water(struct bed *bed)
     open(valve);
-    wait(10, minutes);
+    wait(15, minutes);
+    check(gauge);
     close(valve);
",
    );
    let commands = [
        "bitdiff --view always -W 60 --patch patch",
        "bitdiff --color=always -y -W 90 --patch patch",
        "bitdiff --color=always --color-only < patch",
    ];
    assert_picture("patch", &scratch, &commands, 0);
}

#[test]
fn signposts() {
    let scratch = Scratch::new("", "");
    let steps: String = (1..9).map(|step| format!("    step({step});\n")).collect();
    let pump = format!("void start(void) {{\n{steps}}}\n");
    scratch.write("a/src/pump.c", &pump);
    scratch.write("b/src/pump.c", pump.replace('7', "seven"));
    scratch.write("a/logo.png", "\0small");
    scratch.write("b/logo.png", "\0much larger");
    scratch.write("a/NOTES", "Sow in March.\n");
    scratch.write("b/docs/notes.txt", "Sow in March.\n");
    scratch.write("a/old.cfg", "rows = 4\n");
    scratch.write("b/README", "A garden.\n");
    scratch.write(
        "log",
        "commit 5d1c07a\n\n    Water for longer\n\ndiff --git a/bed.c b/bed.c\n\
         --- a/bed.c\n+++ b/bed.c\n@@ -20 +20 @@ void water(void)\n-    wait(10);\n+    wait(15);\n\n\
         commit 90be4f2\n\n    Let it run\n\ndiff --git a/run b/run\nold mode 100644\nnew mode 100755\n",
    );
    let of_trees = [
        "bitdiff --view always --tree -W 60 a b",
        "bitdiff --view always --no-gutter -W 60 a/src/pump.c b/src/pump.c",
    ];
    assert_picture("tree", &scratch, &of_trees, 1);
    assert_picture(
        "log",
        &scratch,
        &["bitdiff --view always -W 60 --patch log"],
        0,
    );
}

/// Compares the views of a `patch` in both layouts with the snapshot called `name`.
fn assert_paged(name: &str, patch: &str) {
    let scratch = Scratch::empty();
    scratch.write("patch", patch);
    let commands = [
        "bitdiff --view always -W 70 --patch patch",
        "bitdiff --color=always -y -W 100 --patch patch",
        "bitdiff --color=always --color-only < patch",
    ];
    assert_picture(name, &scratch, &commands, 0);
}

#[test]
fn conflicts() {
    let patch = |base: &str| {
        let lines = 7 + base.lines().count();
        format!(
            "\
diff --cc bed.c
--- a/bed.c
+++ b/bed.c
@@@ -20,3 -22,3 +20,{lines} @@@ void water(struct bed *bed)
      open(valve);
++<<<<<<< HEAD
 +    wait(15, minutes);
{base}++=======
+     wait(10, seconds);
++>>>>>>> drought
      close(valve);
"
        )
    };
    assert_paged("conflict", &patch(""));
    let base = "++||||||| 5d1c07a\n++    wait(10, minutes);\n";
    assert_paged("conflict_with_base", &patch(base));
    let jjs = r"<<<<<<< conflict 1 of 1
%%%%%%% diff from: base
\\\\\\\        to: rain
 open(valve);
-wait(10, minutes);
+wait(5, minutes);
+++++++ drought
open(valve, fully);
wait(10, minutes);
>>>>>>> conflict 1 of 1 ends
";
    assert_both_layouts("conflict_of_jj", "open(valve);\nwait(5, minutes);\n", jjs);
}

#[test]
fn merge() {
    let patch = "\
diff --cc bed.c
--- a/bed.c
+++ b/bed.c
@@@ -20,3 -22,4 +20,4 @@@ void water(struct bed *bed)
      open(valve);
-     wait(15, minutes);
 -    wait(10, seconds);
++    wait(15, seconds);
+     check(gauge);
      close(valve);
";
    assert_paged("merge", patch);
}

#[test]
fn data() {
    let commands = |format: &str| {
        ["--view always", "--color=always"]
            .map(|view| format!("bitdiff {view} --structure {format} -W 60 old new"))
    };
    for (format, old, new) in [
        (
            "json",
            "{\"bed\": \"north side\",\n \"crops\": [\"kale\", \"leek\"],\n \"dry\": true}\n",
            "{\"bed\": \"south side\",\n \"crops\": [\"kale\", \"leek\", \"chard\"]}\n",
        ),
        (
            "csv",
            "id,crop,rows\n1,kale,4\n2,leek,6\n3,chard,2\n",
            "id,crop,rows\n1,kale,5\n3,chard,2\n4,endive,1\n",
        ),
    ] {
        let commands = commands(format);
        let commands = commands.each_ref().map(String::as_str);
        assert_picture(format, &Scratch::new(old, new), &commands, 1);
    }
}

/// Compares the picture of data in the view and in Markdown.
fn assert_data(name: &str, options: &str, old: &str, new: &str) {
    let commands = ["--view always -W 60", "--markdown"]
        .map(|format| format!("bitdiff {format} --structure {options} old new"));
    let commands = commands.each_ref().map(String::as_str);
    assert_picture(name, &Scratch::new(old, new), &commands, 1);
}

#[test]
fn data_paths() {
    assert_data(
        "data_paths",
        "json --key beds=id",
        r#"{"/north": {"beds": [
  {"id": "a", "crops": [{"name": "kale", "rows": 4}]},
  {"id": "b"}]}}
"#,
        r#"{"/north": {"beds": [
  {"id": "c",
   "crops": [{"name": "leek", "rows": 2},
             {"name": "chard",
              "rows": 1}]},
  {"id": "a", "crops": [{"name": "kale", "rows": 5}]}]}}
"#,
    );
}

#[test]
fn data_long_strings() {
    let steps: String = (1..=20).map(|bed| format!("water bed {bed}\\n")).collect();
    let note = "The wall keeps the wind from the beds. ".repeat(8);
    let old = format!("{{\"plan\": \"{steps}\",\n \"note\": \"{note}It is dry.\"}}\n");
    let new = old
        .replace("water bed 9", "weed bed 9")
        .replace("dry", "damp");
    assert_data("data_long_strings", "json", &old, &new);
}

#[test]
fn data_wide_table() {
    assert_data(
        "data_wide_table",
        "csv --key id",
        "id,crop,rows sown,rows thinned,rows picked,note\n\
         1,kale,4,2,0,\n\
         2,leek,6,6,1,Earth them up when they are as thick as a pencil\n\
         3,chard,2,2,2,Pick the outer leaves\n",
        "id,crop,rows sown,rows thinned,rows picked,note\n\
         1,kale,5,3,1,\n\
         2,leek,6,6,1,Earth them up when they are as thick as a thumb\n",
    );
}

#[test]
fn data_renamed_column() {
    assert_data(
        "data_renamed_column",
        "csv --key id",
        "id,crop\n1,kale\n2,leek\n3,chard\n",
        "id,plant,rows\n1,kale,4\n2,onion,6\n3,chard,2\n",
    );
}

#[test]
fn hex() {
    let header = b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0";
    let table: Vec<u8> = (0..=u8::MAX).collect();
    let file = |version: &str, name: &str| {
        [
            header,
            version.as_bytes(),
            &table,
            name.as_bytes(),
            &table[..40],
        ]
        .concat()
    };
    let scratch = Scratch::new(
        file("version 1.4.0\0", "libwall.so\0"),
        file("version 1.5.0\0", "libstonewall.so\0"),
    );
    let commands = [
        "bitdiff --view always --by byte -1 -W 90 old new",
        "bitdiff --view always --by byte -0 -W 60 old new",
        "bitdiff --color=always --by byte -1 -W 80 old new",
        "bitdiff --color=always --by byte -1 --layout two -W 90 old new",
        "bitdiff --view always -W 60 old new",
    ];
    assert_picture("hex", &scratch, &commands, 1);
}

#[test]
fn hex_of_unrelated_bytes() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut file = |length| {
        let noise: Vec<u8> = (0..length).map(|_| random.u8(..)).collect();
        [b"\0packed:", &noise[..], b"the end of the file"].concat()
    };
    let scratch = Scratch::new(file(3000), file(5000));
    let commands = ["bitdiff --view always --by byte -y -W 170 old new"];
    assert_picture("hex_of_unrelated_bytes", &scratch, &commands, 1);
}
