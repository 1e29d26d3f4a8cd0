//! Makes the fingerprints of lines: of their bytes, or of their keys.

use std::hash::{BuildHasher, Hasher};

use foldhash::quality::RandomState;

use super::rules::Rules;
use crate::token::Unit;
use crate::token::intern::fingerprint::Fingerprinter;
use crate::token::lines::newlines;

/// The keys of so many lines are made in one go. A line beyond ASCII slows only its own block.
const BLOCK_LINES: usize = 64;

pub(super) struct Prints<'a> {
    rules: Rules<'a>,
    of_bytes: Fingerprinter,
    of_keys: RandomState,
}

impl<'a> Prints<'a> {
    pub(super) fn new(rules: Rules<'a>) -> Self {
        Self {
            rules,
            of_bytes: Fingerprinter::new(rules.options.engine.backend),
            of_keys: RandomState::default(),
        }
    }

    /// Adds the fingerprint of the line between each two `bounds` of `text`.
    pub(super) fn push(&self, text: &[u8], bounds: &[u32], prints: &mut Vec<u64>) {
        let done = prints.len();
        if self.rules.is_exact() {
            self.of_bytes.push(text, bounds, prints);
        } else if self.rules.unit == Unit::Line && self.rules.options.ignore.goes_byte_by_byte() {
            self.push_by_blocks(text, bounds, prints);
        } else {
            self.push_line_by_line(text, bounds, prints);
        }
        for print in &mut prints[done..] {
            *print &= self.rules.tuning.print_mask;
        }
    }

    fn push_line_by_line(&self, text: &[u8], bounds: &[u32], prints: &mut Vec<u64>) {
        let mut keys = self.rules.key_maker();
        for line in lines_between(text, bounds) {
            keys.read(line);
            let mut hasher = self.of_keys.build_hasher();
            hasher.write(keys.key());
            prints.push(hasher.finish());
        }
    }

    /// Under `-i` and `-w`, the keys of many lines can be made as one text with no branch for each
    /// line. Under `-w` each key there ends in a newline, which only says where it ends.
    fn push_by_blocks(&self, text: &[u8], bounds: &[u32], prints: &mut Vec<u64>) {
        let options = self.rules.options;
        let mut keys = Vec::new();
        let mut key_bounds = Vec::new();
        for first in (0..bounds.len() - 1).step_by(BLOCK_LINES) {
            let bounds = &bounds[first..bounds.len().min(first + BLOCK_LINES + 1)];
            let block = &text[bounds[0] as usize..bounds[bounds.len() - 1] as usize];
            if !block.is_ascii() || !block.ends_with(b"\n") {
                self.push_as_blocks_would(text, bounds, prints);
                continue;
            }
            keys.clear();
            options.ignore.push_ascii_keys(&mut keys, block);
            key_bounds.clear();
            if options.ignore.all_space {
                key_bounds.push(0);
                newlines::push_ends(
                    &keys,
                    0..keys.len(),
                    &mut key_bounds,
                    options.engine.backend,
                );
            } else {
                key_bounds.extend(bounds.iter().map(|bound| bound - bounds[0]));
            }
            self.of_bytes.push(&keys, &key_bounds, prints);
        }
    }

    /// The same fingerprints, for any lines.
    fn push_as_blocks_would(&self, text: &[u8], bounds: &[u32], prints: &mut Vec<u64>) {
        let mut keys = self.rules.key_maker();
        let mut key = Vec::new();
        for line in lines_between(text, bounds) {
            keys.read(line);
            keys.key().clone_into(&mut key);
            if self.rules.options.ignore.all_space {
                key.push(b'\n');
            }
            // The start of a huge key serves as well: equal keys still get equal fingerprints.
            let length = u32::try_from(key.len()).unwrap_or(u32::MAX);
            self.of_bytes.push(&key, &[0, length], prints);
        }
    }
}

fn lines_between<'t>(text: &'t [u8], bounds: &[u32]) -> impl Iterator<Item = &'t [u8]> {
    let line = |ends: &[u32]| &text[ends[0] as usize..ends[1] as usize];
    bounds.windows(2).map(line)
}
