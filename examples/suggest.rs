//! Suggests commands for a mistyped one: `cargo run --example suggest stauts`.

use bitdiff::{By, Metric, Options};

const COMMANDS: [&str; 6] = ["branch", "commit", "stash", "status", "switch", "tag"];
const MOST_TYPOS: usize = 2;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let typed = std::env::args().nth(1).ok_or("usage: suggest WORD")?;
    let typos = Options::new().by(By::Grapheme).metric(Metric::Damerau);
    for command in COMMANDS {
        if let Some(distance) = typos.distance_within(&typed, command, MOST_TYPOS)? {
            println!("{distance} {command}");
        }
    }
    Ok(())
}
