//! One 64-bit word as a vector.

use super::vector::{Job, Vector};

/// Runs `job` on plain words. This stays out of line, as the other back ends do, so that a caller's
/// frame needs no room for the job.
#[inline(never)]
pub(super) fn run<J: Job>(job: J) -> J::Output {
    job.run::<u64>()
}

#[rustfmt::skip]
impl Vector for u64 {
    const LANES: usize = 1;

    #[inline(always)] fn splat(word: u64) -> Self { word }
    #[inline(always)] fn load(words: &[u64]) -> Self { words[0] }
    #[inline(always)] fn store(self, words: &mut [u64]) { words[0] = self }
    #[inline(always)] fn and(self, other: Self) -> Self { self & other }
    #[inline(always)] fn or(self, other: Self) -> Self { self | other }
    #[inline(always)] fn xor(self, other: Self) -> Self { self ^ other }
    #[inline(always)] fn and_not(self, other: Self) -> Self { self & !other }
    #[inline(always)] fn add(self, other: Self) -> Self { self.wrapping_add(other) }
    #[inline(always)] fn shift_left<const BITS: i32>(self) -> Self { self << BITS }
    #[inline(always)] fn shift_right<const BITS: i32>(self) -> Self { self >> BITS }
    #[inline(always)] fn top_bits(self) -> u32 { (self >> 63) as u32 }
    #[inline(always)] fn full_lanes(self) -> u32 { u32::from(self == !0) }
    #[inline(always)] fn increment(self, lanes: u32) -> Self { self.wrapping_add(u64::from(lanes & 1)) }

    #[inline(always)]
    fn add_chained(self, part: Self, carry: &mut u32) -> (Self, u32) {
        let incoming = *carry;
        let (sum, first) = self.overflowing_add(part);
        let (sum, second) = sum.overflowing_add(u64::from(incoming != 0));
        *carry = u32::from(first | second);
        (sum, incoming)
    }
}
