//! The library beside imara-diff on the files that typical commits change, in process and on one
//! thread: `cargo bench --bench commits -- [REPOSITORY...]`. The default is our own history.
//!
//! Both get two texts, and give hunks that are slid to where they read best. Neither prints.

use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use bitdiff::Options;
use imara_diff::{Algorithm, Diff, InternedInput};

/// The newest pairs of so many commits, but no more pairs than this.
const COMMITS: &str = "500";
const MOST_PAIRS: usize = 1000;
const ROUNDS: usize = 9;

/// A file before and after a commit.
struct Pair {
    old: Vec<u8>,
    new: Vec<u8>,
}

fn git(repository: &Path, arguments: &[&str]) -> Option<Vec<u8>> {
    let output = Command::new("git")
        .arg("-C")
        .arg(repository)
        .args(arguments)
        .output();
    let output = output.expect("git is installed");
    output.status.success().then_some(output.stdout)
}

/// The text files that the last commits modified. What a partial clone lacks is left out.
fn pairs(repository: &Path) -> Option<Vec<Pair>> {
    let log = [
        "log",
        "--raw",
        "--no-abbrev",
        "--no-merges",
        "--no-renames",
        "--diff-filter=M",
        "--format=",
        "-n",
        COMMITS,
    ];
    let log = git(repository, &log)?;
    let text =
        |id: &str| git(repository, &["cat-file", "blob", id]).filter(|bytes| !bytes.contains(&0));
    // A line has the two modes, the two ids, the status and the path.
    let pair = |line: &str| {
        let mut ids = line.split(' ').skip(2);
        Some(Pair {
            old: text(ids.next()?)?,
            new: text(ids.next()?)?,
        })
    };
    Some(
        String::from_utf8_lossy(&log)
            .lines()
            .filter_map(pair)
            .take(MOST_PAIRS)
            .collect(),
    )
}

/// The lines that imara-diff changes.
fn imara(pair: &Pair, algorithm: Algorithm) -> usize {
    let input = InternedInput::new(&pair.old[..], &pair.new[..]);
    let mut diff = Diff::compute(algorithm, &input);
    diff.postprocess_lines(&input);
    diff.hunks()
        .map(|hunk| hunk.before.len() + hunk.after.len())
        .sum()
}

fn race(name: &str, pairs: &[Pair]) {
    let options = Options::new().threads(1);
    let ours = |pair: &Pair| {
        options
            .diff(&pair.old, &pair.new)
            .expect("the file is small")
            .distance()
    };
    let histogram = |pair: &Pair| imara(pair, Algorithm::Histogram);
    let myers = |pair: &Pair| imara(pair, Algorithm::Myers);
    for pair in pairs {
        assert!(
            ours(pair) <= histogram(pair).min(myers(pair)),
            "a peer found a shorter script"
        );
    }

    // The best of several rounds for each. They take turns, so that noise hits all alike.
    let jobs: [&dyn Fn(&Pair) -> usize; 3] = [&ours, &histogram, &myers];
    let mut best = [f64::INFINITY; 3];
    for _ in 0..ROUNDS {
        for (job, best) in jobs.iter().zip(&mut best) {
            let start = Instant::now();
            black_box(pairs.iter().map(job).sum::<usize>());
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    let [ours, histogram, myers] = best.map(|seconds| seconds * 1e6 / pairs.len() as f64);
    let kilobytes = pairs.iter().map(|pair| pair.new.len()).sum::<usize>() / pairs.len() / 1000;
    let ratio = ours / histogram.min(myers);
    println!(
        "| {name} | {} | {kilobytes} | {ours:.1} | {histogram:.1} | {myers:.1} | {ratio:.2} |",
        pairs.len()
    );
}

fn main() {
    let mut repositories: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| word != "--bench")
        .collect();
    if repositories.is_empty() {
        repositories.push(".".into());
    }
    println!(
        "| Repository | Pairs | Mean kB | bitdiff µs | imara-diff histogram µs | imara-diff myers µs | Ratio |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for repository in &repositories {
        match pairs(Path::new(repository)) {
            Some(pairs) if !pairs.is_empty() => race(repository, &pairs),
            Some(_) => println!("| {repository} | no modified text files | | | | | |"),
            None => println!("| {repository} | no git repository | | | | | |"),
        }
    }
}
