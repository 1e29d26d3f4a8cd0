//! Eight lanes, with AVX-512. The compiler fuses the logic into ternary instructions.

use std::arch::is_x86_feature_detected as has;
use std::arch::x86_64::*;

use super::vector::{Job, Vector};

/// Invariant: only `run` names this type, so its methods run only on a processor with AVX512F, BW and DQ.
#[derive(Clone, Copy)]
struct Avx512(__m512i);

pub(super) fn is_available() -> bool {
    has!("avx512f") && has!("avx512bw") && has!("avx512dq") && super::avx2::is_available()
}

#[target_feature(enable = "avx512f,avx512bw,avx512dq,bmi1,bmi2,popcnt")]
pub(super) fn run<J: Job>(job: J) -> J::Output {
    job.run::<Avx512>()
}

impl Avx512 {
    #[inline(always)]
    fn joined(low: &[u64; 4], high: &[u64; 4]) -> Self {
        // SAFETY: each array is as long as its load; see also the type's invariant.
        unsafe {
            let low = _mm512_castsi256_si512(_mm256_loadu_si256(low.as_ptr().cast()));
            let high = _mm256_loadu_si256(high.as_ptr().cast());
            Self(_mm512_inserti64x4::<1>(low, high))
        }
    }
}

impl Vector for Avx512 {
    const LANES: usize = 8;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        // SAFETY: see the type's invariant.
        unsafe { Self(_mm512_set1_epi64(word as i64)) }
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        // SAFETY: the slice has a word for each lane; see also the type's invariant.
        unsafe { Self(_mm512_loadu_si512(words[..Self::LANES].as_ptr().cast())) }
    }

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        // SAFETY: the slice has a word for each lane; see also the type's invariant.
        unsafe { _mm512_storeu_si512(words[..Self::LANES].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: see the type's invariant.
        unsafe { Self(_mm512_and_si512(self.0, other.0)) }
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: see the type's invariant.
        unsafe { Self(_mm512_or_si512(self.0, other.0)) }
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        // SAFETY: see the type's invariant.
        unsafe { Self(_mm512_xor_si512(self.0, other.0)) }
    }

    #[inline(always)]
    fn and_not(self, other: Self) -> Self {
        // SAFETY: see the type's invariant.
        unsafe { Self(_mm512_andnot_si512(other.0, self.0)) }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // SAFETY: see the type's invariant.
        unsafe { Self(_mm512_add_epi64(self.0, other.0)) }
    }

    #[inline(always)]
    fn shift_left<const BITS: i32>(self) -> Self {
        // SAFETY: see the type's invariant.
        unsafe { Self(_mm512_sll_epi64(self.0, _mm_cvtsi32_si128(BITS))) }
    }

    #[inline(always)]
    fn shift_right<const BITS: i32>(self) -> Self {
        // SAFETY: see the type's invariant.
        unsafe { Self(_mm512_srl_epi64(self.0, _mm_cvtsi32_si128(BITS))) }
    }

    #[inline(always)]
    fn transposed<'a>(row: impl Fn(usize) -> &'a [u64; 4]) -> [Self; 4] {
        /// Of the four pairs of lanes in each of two vectors, this chooses the first and the third.
        const EVEN_PAIRS: i32 = 0b10_00_10_00;
        /// This chooses the second pair and the fourth.
        const ODD_PAIRS: i32 = 0b11_01_11_01;
        let ac = Self::joined(row(0), row(2)).0;
        let bd = Self::joined(row(1), row(3)).0;
        let eg = Self::joined(row(4), row(6)).0;
        let fh = Self::joined(row(5), row(7)).0;
        // SAFETY: see the type's invariant.
        unsafe {
            let even_of_abcd = _mm512_unpacklo_epi64(ac, bd);
            let odd_of_abcd = _mm512_unpackhi_epi64(ac, bd);
            let even_of_efgh = _mm512_unpacklo_epi64(eg, fh);
            let odd_of_efgh = _mm512_unpackhi_epi64(eg, fh);
            [
                Self(_mm512_shuffle_i64x2::<EVEN_PAIRS>(
                    even_of_abcd,
                    even_of_efgh,
                )),
                Self(_mm512_shuffle_i64x2::<EVEN_PAIRS>(odd_of_abcd, odd_of_efgh)),
                Self(_mm512_shuffle_i64x2::<ODD_PAIRS>(
                    even_of_abcd,
                    even_of_efgh,
                )),
                Self(_mm512_shuffle_i64x2::<ODD_PAIRS>(odd_of_abcd, odd_of_efgh)),
            ]
        }
    }

    #[inline(always)]
    fn top_bits(self) -> u32 {
        // SAFETY: see the type's invariant.
        unsafe { u32::from(_mm512_movepi64_mask(self.0)) }
    }

    #[inline(always)]
    fn full_lanes(self) -> u32 {
        // SAFETY: see the type's invariant.
        unsafe { u32::from(_mm512_cmpeq_epi64_mask(self.0, Self::splat(!0).0)) }
    }

    #[inline(always)]
    fn padded(bytes: &[u8]) -> [u8; 64] {
        let mut padded = [0; 64];
        let present = !u64::MAX.unbounded_shl(bytes.len().min(padded.len()) as u32);
        // SAFETY: the mask keeps the load within the slice, and the array is as long as the store;
        // see also the type's invariant.
        unsafe {
            let vector = _mm512_maskz_loadu_epi8(present, bytes.as_ptr().cast());
            _mm512_storeu_si512(padded.as_mut_ptr().cast(), vector);
        }
        padded
    }

    #[inline(always)]
    fn equal_bytes(rows: &[u8; 64], symbol: u8) -> u64 {
        // SAFETY: the array is as long as the load; see also the type's invariant.
        unsafe {
            let rows = _mm512_loadu_si512(rows.as_ptr().cast());
            _mm512_cmpeq_epi8_mask(rows, _mm512_set1_epi8(symbol as i8))
        }
    }

    #[inline(always)]
    fn equal_words(rows: &[u32; 64], symbol: u32) -> u64 {
        let mut bits = 0;
        for (index, chunk) in rows.as_chunks::<16>().0.iter().enumerate() {
            // SAFETY: the chunk is as long as the load; see also the type's invariant.
            let found = unsafe {
                _mm512_cmpeq_epi32_mask(
                    _mm512_loadu_si512(chunk.as_ptr().cast()),
                    _mm512_set1_epi32(symbol as i32),
                )
            };
            bits |= u64::from(found as u32) << (index * 16);
        }
        bits
    }

    #[inline(always)]
    fn increment(self, lanes: u32) -> Self {
        // SAFETY: see the type's invariant.
        unsafe {
            Self(_mm512_mask_sub_epi64(
                self.0,
                lanes as u8,
                self.0,
                Self::splat(!0).0,
            ))
        }
    }
}
