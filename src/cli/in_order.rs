//! Draws the items of a list on several threads, and hands their texts on in the list's order.

use std::io;

use crate::parallel;

/// At most `backlog` items are started or waiting beyond the one that `take` gets next.
pub(super) fn draw_in_order<Item: Sync, Error: From<io::Error>>(
    items: &[Item],
    threads: usize,
    backlog: usize,
    draw: impl Fn(&Item) -> io::Result<Vec<u8>> + Sync,
    mut take: impl FnMut(&[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    let work = |(index, text): &mut (usize, io::Result<Vec<u8>>)| {
        *text = draw(&items[*index]);
        text.as_ref().map_or(0, Vec::len)
    };
    parallel::with_pool(&work, |pool| {
        pool.grow_to(threads.min(items.len()));
        let mut take_down_to = |backlog: usize| -> Result<(), Error> {
            while let Some((_, text)) = pool.pop(backlog) {
                take(&text?)?;
            }
            Ok(())
        };
        for index in 0..items.len() {
            pool.push((index, Ok(Vec::new())));
            take_down_to(backlog)?;
        }
        take_down_to(0)
    })
}
