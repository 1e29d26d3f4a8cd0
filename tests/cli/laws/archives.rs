//! Under any options, archives give what the folders that they hold give. So every other law holds for them too.

use bstr::ByteSlice;
use fastrand::Rng;

use super::catalogue::{Kind, Mix};
use super::inputs::{Case, Shape, Source};
use super::rounds::{Fault, Tally, check};

fn round(random: &mut Rng, tally: &mut Tally) -> Result<(), Fault> {
    let shape = Shape {
        source: Source::Tree,
        ..Shape::random(random)
    };
    let case = Case::of_shape(random, shape);
    let mut mix = Mix::comparing(random, &case).and("--unpack");
    mix.add_some(random, shape, &[Kind::Format, Kind::Resource], 1);
    let files = case.lay_out();
    let of_folders = files.run(&mix)?;
    for side in ["old", "new"] {
        // An archive takes the name of its folder, so that the same command compares it.
        let pack = format!("mv {side} top && tar czf {side} top && rm -r top");
        assert!(files.tool("sh", &["-c", &pack]).status.success());
    }
    let of_archives = files.run(&mix)?;
    let runs = [&of_folders, &of_archives];
    files.ensure(
        of_folders.status == of_archives.status,
        "archives get another verdict",
        &runs,
    )?;
    // The headers of these formats have times. Whole paths lead through the archives' top folder.
    let has_times = mix
        .0
        .iter()
        .any(|word| word.starts_with("-C") || word == "-c")
        || mix.has("--context");
    files.ensure(
        has_times || of_folders.out == of_archives.out.replace("/top/", "/"),
        "archives print otherwise",
        &runs,
    )?;
    tally.count_if(of_archives.status == 0, "same");
    tally.count_if(of_archives.status == 1, "different");
    Ok(())
}

#[test]
fn archives_give_what_their_folders_give() {
    let tally = check(60, round);
    tally.expect("same", 8);
    tally.expect("different", 15);
}
