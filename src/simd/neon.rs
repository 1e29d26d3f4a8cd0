//! Four lanes, in two NEON registers. There are 32 of those, so pairs of them serve the kernels as
//! AVX2's 16 do, and the staggered kernel, which needs four lanes, runs as it is.

use std::arch::aarch64::*;

use super::spread::spread;
use super::vector::{Job, Vector};

/// Invariant: this file is compiled only for targets on which every processor has NEON.
#[derive(Clone, Copy)]
struct Neon([uint64x2_t; 2]);

#[inline(never)]
pub(super) fn run<J: Job>(job: J) -> J::Output {
    job.run::<Neon>()
}

/// Applies an instruction to the low registers of its operands, and to the high ones.
macro_rules! in_both_halves {
    ($instruction:expr, $($vector:expr),+) => {
        // SAFETY: see the type's invariant.
        unsafe { Neon([$instruction($($vector.0[0]),+), $instruction($($vector.0[1]),+)]) }
    };
}

#[rustfmt::skip]
impl Vector for Neon {
    const LANES: usize = 4;

    #[inline(always)] fn and(self, other: Self) -> Self { in_both_halves!(vandq_u64, self, other) }
    #[inline(always)] fn or(self, other: Self) -> Self { in_both_halves!(vorrq_u64, self, other) }
    #[inline(always)] fn xor(self, other: Self) -> Self { in_both_halves!(veorq_u64, self, other) }
    #[inline(always)] fn and_not(self, other: Self) -> Self { in_both_halves!(vbicq_u64, self, other) }
    #[inline(always)] fn add(self, other: Self) -> Self { in_both_halves!(vaddq_u64, self, other) }
    #[inline(always)] fn shift_left<const BITS: i32>(self) -> Self { in_both_halves!(vshlq_n_u64::<BITS>, self) }
    #[inline(always)] fn shift_right<const BITS: i32>(self) -> Self { in_both_halves!(vshrq_n_u64::<BITS>, self) }

    #[inline(always)]
    fn splat(word: u64) -> Self {
        // SAFETY: see the type's invariant.
        unsafe { Self([vdupq_n_u64(word); 2]) }
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        let (low, high) = words[..Self::LANES].split_at(2);
        // SAFETY: each half has a word for each lane of a register; see also the type's invariant.
        unsafe { Self([vld1q_u64(low.as_ptr()), vld1q_u64(high.as_ptr())]) }
    }

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        let (low, high) = words[..Self::LANES].split_at_mut(2);
        // SAFETY: each half has a word for each lane of a register; see also the type's invariant.
        unsafe {
            vst1q_u64(low.as_mut_ptr(), self.0[0]);
            vst1q_u64(high.as_mut_ptr(), self.0[1]);
        }
    }

    #[inline(always)]
    fn transposed<'a>(row: impl Fn(usize) -> &'a [u64; 4]) -> [Self; 4] {
        let [a, b, c, d] = [row(0), row(1), row(2), row(3)];
        let [a, b, c, d] = [Self::load(a).0, Self::load(b).0, Self::load(c).0, Self::load(d).0];
        // SAFETY: see the type's invariant.
        unsafe {
            [
                Self([vzip1q_u64(a[0], b[0]), vzip1q_u64(c[0], d[0])]),
                Self([vzip2q_u64(a[0], b[0]), vzip2q_u64(c[0], d[0])]),
                Self([vzip1q_u64(a[1], b[1]), vzip1q_u64(c[1], d[1])]),
                Self([vzip2q_u64(a[1], b[1]), vzip2q_u64(c[1], d[1])]),
            ]
        }
    }

    /// No instruction gathers a bit from each lane. So each lane becomes the value of its bit, or
    /// 0, and the lanes are summed.
    #[inline(always)]
    fn top_bits(self) -> u32 {
        let [low, high] = self.0;
        // SAFETY: the array is as long as the load; see also the type's invariant.
        unsafe {
            let upper_halves = vshrn_high_n_u64::<32>(vshrn_n_u64::<32>(low), high);
            let is_set = vcltzq_s32(vreinterpretq_s32_u32(upper_halves));
            vaddvq_u32(vandq_u32(is_set, vld1q_u32([1, 2, 4, 8].as_ptr())))
        }
    }

    #[inline(always)]
    fn full_lanes(self) -> u32 {
        in_both_halves!(vceqq_u64, self, Self::splat(!0)).top_bits()
    }

    #[inline(always)]
    fn increment(self, lanes: u32) -> Self {
        self.add(Self::load(spread(lanes)))
    }

    #[inline(always)]
    fn equal_bytes(rows: &[u8; 64], symbol: u8) -> u64 {
        // SAFETY: the rows are as long as the load; see also the type's invariant.
        unsafe {
            let uint8x16x4_t(a, b, c, d) = vld1q_u8_x4(rows.as_ptr());
            let symbol = vdupq_n_u8(symbol);
            bit_of_each_byte([vceqq_u8(a, symbol), vceqq_u8(b, symbol), vceqq_u8(c, symbol), vceqq_u8(d, symbol)])
        }
    }

    #[inline(always)]
    fn equal_words(rows: &[u32; 64], symbol: u32) -> u64 {
        let (sixteens, _) = rows.as_chunks();
        bit_of_each_byte([
            equal_as_bytes(&sixteens[0], symbol),
            equal_as_bytes(&sixteens[1], symbol),
            equal_as_bytes(&sixteens[2], symbol),
            equal_as_bytes(&sixteens[3], symbol),
        ])
    }
}

/// A byte of ones for each of `rows` that equals `symbol`, and of zeros for the others.
#[inline(always)]
fn equal_as_bytes(rows: &[u32; 16], symbol: u32) -> uint8x16_t {
    // SAFETY: the rows are as long as the load; see also the invariant of `Neon`.
    unsafe {
        let uint32x4x4_t(a, b, c, d) = vld1q_u32_x4(rows.as_ptr());
        let equal = |rows| vreinterpretq_u16_u32(vceqq_u32(rows, vdupq_n_u32(symbol)));
        let halved = |first, second| vreinterpretq_u8_u16(vuzp1q_u16(equal(first), equal(second)));
        vuzp1q_u8(halved(a, b), halved(c, d))
    }
}

/// Gathers a bit from each of 64 bytes, which are all ones or all zeros. Each byte keeps the bit of
/// its place among eight, and three rounds of adding neighbours then bring each eight together.
#[inline(always)]
fn bit_of_each_byte([a, b, c, d]: [uint8x16_t; 4]) -> u64 {
    const PLACES: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
    let mut bits = [0; size_of::<u64>()];
    // SAFETY: the arrays are as long as the load and the store; see also the invariant of `Neon`.
    unsafe {
        let kept = |bytes| vandq_u8(bytes, vld1q_u8(PLACES.as_ptr()));
        let fours = vpaddq_u8(vpaddq_u8(kept(a), kept(b)), vpaddq_u8(kept(c), kept(d)));
        vst1_u8(bits.as_mut_ptr(), vget_low_u8(vpaddq_u8(fours, fours)));
    }
    u64::from_le_bytes(bits)
}
