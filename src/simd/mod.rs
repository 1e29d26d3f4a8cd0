//! Vectors of 64-bit lanes, with one file for each instruction set.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod backend;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
#[cfg(test)]
mod portable;
mod scalar;
#[cfg(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon")
))]
mod spread;
mod vector;

pub(crate) use backend::Backend;
pub(crate) use vector::{Job, MOST_LANES, Vector, zero_padded};
