//! Marks the changed words of a sentence.

use bitdiff::{By, Options, Tag};

fn main() -> Result<(), bitdiff::Error> {
    let (old, new) = (
        "a stone wall by the river",
        "a timber wall by the old river",
    );
    for change in Options::new().by(By::Word).diff_text(old, new)?.changes() {
        match change.tag {
            Tag::Equal => print!("{}", change.value),
            Tag::Delete => print!("[-{}-]", change.value),
            Tag::Insert => print!("{{+{}+}}", change.value),
        }
    }
    println!();
    Ok(())
}
