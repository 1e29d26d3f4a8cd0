//! The kernel as the papers have it, for rows that fit in one word.
//!
//! It departs from them in two ways. A mask comes from comparing all the rows with the column's
//! byte at once, so there is no table to clear and fill. And no score is kept on the way: the last
//! column's rises and falls add up to it.

use std::marker::PhantomData;

use crate::align::bits::WORD_BITS;
use crate::align::kernel::link::Chained;
use crate::align::kernel::step::{Column, Step};
use crate::simd::{Backend, Job, Vector};

#[inline(always)]
pub(super) fn distance<M: Step>(rows: &[u8], columns: &[u8], backend: Backend) -> usize {
    debug_assert!((1..=WORD_BITS).contains(&rows.len()));
    backend.run(OneWord {
        rows,
        columns,
        metric: PhantomData::<M>,
    })
}

struct OneWord<'a, M> {
    rows: &'a [u8],
    columns: &'a [u8],
    metric: PhantomData<M>,
}

impl<M: Step> Job for OneWord<'_, M> {
    type Output = usize;

    #[inline(always)]
    fn run<V: Vector>(self) -> usize {
        // With a narrow mask, the compiler leaves out the comparison of the upper rows.
        if self.rows.len() <= WORD_BITS / 2 {
            self.cross::<V>(u64::MAX >> (WORD_BITS / 2))
        } else {
            self.cross::<V>(u64::MAX)
        }
    }
}

impl<M: Step> OneWord<'_, M> {
    #[inline(always)]
    fn cross<V: Vector>(self, compared_rows: u64) -> usize {
        // No row depends on those below it, so what fills the rest of the word does not matter.
        let rows = V::padded(self.rows);
        let mut column = Column::<u64>::first();
        for &byte in self.columns {
            let mut from_above = Chained::RISING;
            let mask = V::equal_bytes(&rows, byte) & compared_rows;
            M::advance(&mut column, mask, &mut from_above);
        }
        let in_table = u64::MAX >> (WORD_BITS - self.rows.len());
        let descent = M::descent(column.vp, column.vn, in_table);
        self.columns.len().wrapping_add_signed(descent)
    }
}
