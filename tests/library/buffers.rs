//! Kept buffers save memory, and change no result.

use bitdiff::{Buffers, Options};
use fastrand::Rng;

use crate::allocator::counted;

/// Too many of the lines differ for the search that needs no table.
fn versions(rng: &mut Rng, lines: usize) -> [Vec<String>; 2] {
    let old: Vec<String> = (0..lines)
        .map(|line| format!("this is line number {line} of the text\n"))
        .collect();
    let mut new = old.clone();
    for _ in 0..lines / 20 {
        new[rng.usize(..lines)] = format!("this is line {} of another text\n", rng.u32(..));
    }
    [old, new]
}

#[test]
fn results_do_not_depend_on_what_was_compared_before() {
    let rng = &mut Rng::with_seed(1);
    let fresh = Options::new();
    let kept = Options::new().buffers(&Buffers::new());
    for lines in [3000, 50, 8000, 0, 3000] {
        let [old, new] = versions(rng, lines);
        assert_eq!(
            kept.diff_slices(&old, &new).unwrap().edits(),
            fresh.diff_slices(&old, &new).unwrap().edits()
        );
        let (old, new) = (old.concat(), new.concat());
        assert_eq!(
            kept.diff(&old, &new).unwrap().edits(),
            fresh.diff(&old, &new).unwrap().edits()
        );
        assert_eq!(kept.distance(&old, &new), fresh.distance(&old, &new));
    }
}

#[test]
fn a_second_call_asks_for_less_memory() {
    const LINES: usize = 20_000;
    let [old, new] = versions(&mut Rng::with_seed(2), LINES);
    let saved = |compare: &dyn Fn(&Options)| {
        let options = Options::new().threads(1).buffers(&Buffers::new());
        let [first, second, third] = [(); 3].map(|()| counted(|| compare(&options)).1);
        assert!(third <= second);
        (first - second) / LINES
    };
    assert!(saved(&|options| drop(options.diff_slices(&old, &new))) >= 8);
    let (old, new) = (old.concat(), new.concat());
    assert!(saved(&|options| drop(options.diff(&old, &new))) >= 32);
    assert!(saved(&|options| drop(options.distance(&old, &new))) >= 32);
}
