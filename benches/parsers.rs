//! Reads files with a parser alone, for `data.py` to set beside a whole comparison.
//!
//! `parsers yaml FILE...` and `parsers xml FILE...` read the files one after the other, and print how many events
//! they hold.

use std::error::Error;
use std::hint::black_box;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let count_events = match arguments.next().as_deref() {
        Some("yaml") => |text: &str| count(saphyr_parser::Parser::new_from_str(text)),
        Some("xml") => |text: &str| count(xmlparser::Tokenizer::from(text)),
        _ => {
            println!("usage: parsers yaml|xml FILE...");
            return Ok(());
        }
    };
    for path in arguments {
        println!("{}", count_events(&std::fs::read_to_string(path)?)?);
    }
    Ok(())
}

fn count<T, E: Error + 'static>(
    events: impl Iterator<Item = Result<T, E>>,
) -> Result<usize, Box<dyn Error>> {
    let mut count = 0;
    for event in events {
        black_box(&event?);
        count += 1;
    }
    Ok(count)
}
