//! After `--update` the same command passes, a second update writes nothing, and NEW is untouched.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use super::catalogue::{Kind, Mix};
use super::inputs::{Case, Shape, Source};
use super::rounds::check;

/// The inode, the mode and the content of each path. A file that is replaced gets another inode.
type Snapshot = BTreeMap<PathBuf, (u64, u32, Vec<u8>)>;

fn snapshot(folder: &Path) -> Snapshot {
    let mut found = Snapshot::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let file = fs::symlink_metadata(&path).unwrap();
        let mut content = Vec::new();
        if file.is_dir() {
            found.append(&mut snapshot(&path));
        } else {
            content = fs::read(&path).unwrap();
        }
        found.insert(path, (file.ino(), file.mode(), content));
    }
    found
}

/// These are the reasons for which an update of files that can be compared may be refused.
const GUARDS: [&str; 4] = [
    "holds no file",
    "is in the way",
    "cannot be saved as",
    "--unpack or --permissions",
];

#[test]
fn an_update_makes_the_comparison_pass() {
    let tally = check(80, |random, tally| {
        let mut shape = Shape::random(random);
        if matches!(shape.source, Source::Git { .. }) {
            shape.source = Source::Tree;
        }
        let case = Case::of_shape(random, shape);
        let mut mix = Mix::comparing(random, &case);
        mix.add_some(random, shape, &[Kind::Resource], 1);
        let case = case.lay_out();
        let state = |side: &str| snapshot(&case.scratch.path(side));
        let (old, new) = (state("old"), state("new"));

        let before = case.run(&mix)?;
        let update = case.run(&mix.and("--update"))?;
        let runs = [&before, &update];
        case.ensure(state("new") == new, "NEW changed", &runs)?;
        let is_guarded = GUARDS.iter().any(|guard| update.err.contains(guard));
        if before.status == 2 || is_guarded {
            let is_refused = update.status == 2 && state("old") == old;
            return case.ensure(is_refused, "an error did not stop the update", &runs);
        }
        case.ensure(update.status == 0, "the update failed", &runs)?;
        let updated = state("old");
        let had_to = before.status == 1;
        case.ensure(
            (updated != old) == had_to,
            "it wrote the wrong files",
            &runs,
        )?;
        case.ensure(update.out.is_empty() != had_to, "the list is wrong", &runs)?;

        let after = case.run(&mix)?;
        case.ensure(after.status == 0, "it still fails", &[&update, &after])?;
        let again = case.run(&mix.and("--update"))?;
        let is_idle = again.status == 0 && again.out.is_empty() && state("old") == updated;
        case.ensure(is_idle, "a second update wrote", &[&update, &again])?;

        let contents = |state: &Snapshot| -> Vec<Vec<u8>> {
            state.values().map(|(_, _, bytes)| bytes.clone()).collect()
        };
        let kind = if shape.is_text() { "text" } else { "data" };
        tally.count_if(had_to && shape.is_folders(), "folders");
        tally.count_if(had_to && contents(&updated) != contents(&new), kind);
        Ok(())
    });
    tally.expect("folders", 6);
    // In these rounds OLD passes without being a copy of NEW.
    tally.expect("text", 5);
    tally.expect("data", 3);
}
