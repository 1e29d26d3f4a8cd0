//! Four lanes, with AVX2.

use std::arch::is_x86_feature_detected as has;
use std::arch::x86_64::*;

use super::spread::spread;
use super::vector::{Job, Vector};

/// Invariant: only `run` names this type, so its methods run only on a processor with AVX2.
#[derive(Clone, Copy)]
struct Avx2(__m256i);

pub(super) fn is_available() -> bool {
    has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt")
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(super) fn run<J: Job>(job: J) -> J::Output {
    job.run::<Avx2>()
}

impl Vector for Avx2 {
    const LANES: usize = 4;

    #[inline(always)]
    fn splat(word: u64) -> Self {
        // SAFETY: see the type's invariant.
        unsafe { Self(_mm256_set1_epi64x(word as i64)) }
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        // SAFETY: the slice has a word for each lane; see also the type's invariant.
        unsafe { Self(_mm256_loadu_si256(words[..Self::LANES].as_ptr().cast())) }
    }

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        // SAFETY: the slice has a word for each lane; see also the type's invariant.
        unsafe { _mm256_storeu_si256(words[..Self::LANES].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: see the type's invariant.
        unsafe { Self(_mm256_and_si256(self.0, other.0)) }
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: see the type's invariant.
        unsafe { Self(_mm256_or_si256(self.0, other.0)) }
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        // SAFETY: see the type's invariant.
        unsafe { Self(_mm256_xor_si256(self.0, other.0)) }
    }

    #[inline(always)]
    fn and_not(self, other: Self) -> Self {
        // SAFETY: see the type's invariant.
        unsafe { Self(_mm256_andnot_si256(other.0, self.0)) }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // SAFETY: see the type's invariant.
        unsafe { Self(_mm256_add_epi64(self.0, other.0)) }
    }

    #[inline(always)]
    fn shift_left<const BITS: i32>(self) -> Self {
        // SAFETY: see the type's invariant.
        unsafe { Self(_mm256_slli_epi64::<BITS>(self.0)) }
    }

    #[inline(always)]
    fn shift_right<const BITS: i32>(self) -> Self {
        // SAFETY: see the type's invariant.
        unsafe { Self(_mm256_srli_epi64::<BITS>(self.0)) }
    }

    #[inline(always)]
    fn transposed<'a>(row: impl Fn(usize) -> &'a [u64; 4]) -> [Self; 4] {
        let [a, b, c, d] = [row(0), row(1), row(2), row(3)];
        // SAFETY: each load takes two of a row's four words; see also the type's invariant.
        unsafe {
            let ac = _mm256_loadu2_m128i(c.as_ptr().cast(), a.as_ptr().cast());
            let bd = _mm256_loadu2_m128i(d.as_ptr().cast(), b.as_ptr().cast());
            let later_ac = _mm256_loadu2_m128i(c[2..].as_ptr().cast(), a[2..].as_ptr().cast());
            let later_bd = _mm256_loadu2_m128i(d[2..].as_ptr().cast(), b[2..].as_ptr().cast());
            [
                Self(_mm256_unpacklo_epi64(ac, bd)),
                Self(_mm256_unpackhi_epi64(ac, bd)),
                Self(_mm256_unpacklo_epi64(later_ac, later_bd)),
                Self(_mm256_unpackhi_epi64(later_ac, later_bd)),
            ]
        }
    }

    #[inline(always)]
    fn top_bits(self) -> u32 {
        // SAFETY: see the type's invariant.
        unsafe { _mm256_movemask_pd(_mm256_castsi256_pd(self.0)) as u32 }
    }

    #[inline(always)]
    fn full_lanes(self) -> u32 {
        // SAFETY: see the type's invariant.
        unsafe { Self(_mm256_cmpeq_epi64(self.0, Self::splat(!0).0)).top_bits() }
    }

    #[inline(always)]
    fn equal_bytes(rows: &[u8; 64], symbol: u8) -> u64 {
        let mut bits = 0;
        for (index, chunk) in rows.as_chunks::<32>().0.iter().enumerate() {
            // SAFETY: the chunk is as long as the load; see also the type's invariant.
            let found = unsafe {
                _mm256_movemask_epi8(_mm256_cmpeq_epi8(
                    _mm256_loadu_si256(chunk.as_ptr().cast()),
                    _mm256_set1_epi8(symbol as i8),
                ))
            };
            bits |= u64::from(found as u32) << (index * 32);
        }
        bits
    }

    #[inline(always)]
    fn equal_words(rows: &[u32; 64], symbol: u32) -> u64 {
        let mut bits = 0;
        for (index, chunk) in rows.as_chunks::<8>().0.iter().enumerate() {
            // SAFETY: the chunk is as long as the load; see also the type's invariant.
            let found = unsafe {
                let equal = _mm256_cmpeq_epi32(
                    _mm256_loadu_si256(chunk.as_ptr().cast()),
                    _mm256_set1_epi32(symbol as i32),
                );
                _mm256_movemask_ps(_mm256_castsi256_ps(equal))
            };
            bits |= u64::from(found as u32) << (index * 8);
        }
        bits
    }

    #[inline(always)]
    fn increment(self, lanes: u32) -> Self {
        self.add(Self::load(spread(lanes)))
    }
}
