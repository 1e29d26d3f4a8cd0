//! Checks what must hold of the items of any input, for the tests and for the fuzzer.

use super::item::{FilePatch, Hunk, Item, Sign};
use super::parser::Parser;
use crate::model::Side;
use crate::token::lines;

/// Returns the items of `input`, fed in pieces of `piece` bytes. `between` is called after each
/// piece.
pub(crate) fn items(input: &[u8], piece: usize, between: impl Fn(&mut Parser)) -> Vec<Item> {
    let mut parser = Parser::default();
    for bytes in input.chunks(piece) {
        parser.feed(bytes);
        between(&mut parser);
    }
    parser.finish();
    parser.take_items()
}

/// Panics unless `items` account for each line of `input`, in order.
pub(crate) fn check(input: &[u8], items: &[Item]) {
    let mut joined = Vec::new();
    for item in items {
        match item {
            Item::Text(text) => joined.extend_from_slice(text),
            Item::File(file) => {
                check_file(file);
                joined.extend(file.sources().flat_map(|source| &source.bytes));
            }
            Item::CommitEnd => {}
        }
    }
    assert_eq!(bstr::BStr::new(&joined), bstr::BStr::new(input));
}

fn check_file(file: &FilePatch) {
    for source in file.sources() {
        assert_eq!(lines::count(&source.bytes), source.signs.len());
    }
    file.hunks().iter().for_each(check_hunk);
}

/// Each line with a sign is a line of the texts, and the edits hold just the changed ones.
fn check_hunk(hunk: &Hunk) {
    let count = |sign| hunk.source.signs.iter().filter(|&&s| s == sign).count();
    for side in Side::BOTH {
        let text = &hunk.texts[side];
        let changed = count(Sign::Changed(side));
        assert_eq!(lines::count(text), count(Sign::Same) + changed);
        if let Some(merge) = &hunk.merge {
            assert_eq!(merge.labels[side].len(), lines::count(text));
        }
        let spans = hunk.edits.iter().map(|edit| edit.spans()[side]);
        for span in spans.clone() {
            assert_eq!(lines::count(&text[..span.bytes.start]), span.tokens.start);
            assert_eq!(lines::count(&text[span.bytes.clone()]), span.tokens.len());
        }
        assert_eq!(spans.map(|span| span.tokens.len()).sum::<usize>(), changed);
    }
}
