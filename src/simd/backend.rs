//! Chooses an instruction set at run time.

use super::vector::{Job, Vector};
use crate::model::{Metric, Simd};

/// Every instruction set, the best first.
const BY_PREFERENCE: [Simd; 4] = [Simd::Avx512, Simd::Avx2, Simd::Neon, Simd::Scalar];

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Backend(Kind);

/// The back ends that are compiled for this target.
#[derive(Clone, Copy, Debug)]
enum Kind {
    Scalar,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
    Neon,
    #[cfg(test)]
    Portable,
}

impl Backend {
    pub(crate) const SCALAR: Self = Self(Kind::Scalar);

    /// Gives the back end for `simd`, or `None` if this processor lacks that instruction set.
    pub(crate) fn new(simd: Simd) -> Option<Self> {
        let kind = match simd {
            Simd::Scalar => Kind::Scalar,
            #[cfg(target_arch = "x86_64")]
            Simd::Avx2 if super::avx2::is_available() => Kind::Avx2,
            #[cfg(target_arch = "x86_64")]
            Simd::Avx512 if super::avx512::is_available() => Kind::Avx512,
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            Simd::Neon => Kind::Neon,
            _ => return None,
        };
        Some(Self(kind))
    }

    pub(crate) fn best() -> Self {
        let best = BY_PREFERENCE.into_iter().find_map(Self::new);
        best.unwrap_or(Self::SCALAR)
    }

    /// Every back end that this processor has, and the portable one of eight lanes. The first call
    /// says which are skipped.
    #[cfg(test)]
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        use std::io::Write;

        static NOTICE: std::sync::Once = std::sync::Once::new();
        NOTICE.call_once(|| {
            let lacking = BY_PREFERENCE
                .into_iter()
                .filter(|&simd| Self::new(simd).is_none());
            let names: Vec<String> = lacking.map(|simd| simd.to_string()).collect();
            let notice = format!(
                "back ends skipped, as this processor lacks them: {}\n",
                names.join(", ")
            );
            // The harness would swallow what `eprintln!` prints in a test that passes.
            std::io::stderr().write_all(notice.as_bytes()).unwrap();
        });
        let real = BY_PREFERENCE.into_iter().filter_map(Self::new);
        real.chain([Self(Kind::Portable)])
    }

    #[inline]
    pub(crate) fn simd(self) -> Simd {
        match self.0 {
            Kind::Scalar => Simd::Scalar,
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => Simd::Avx2,
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => Simd::Avx512,
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            Kind::Neon => Simd::Neon,
            #[cfg(test)]
            Kind::Portable => Simd::Scalar,
        }
    }

    /// The back end for a kernel in which carries pass from lane to lane. NEON cannot gather a bit
    /// from each lane, so it takes more instructions for that than plain words do.
    #[inline]
    pub(crate) fn for_chained_lanes(self) -> Self {
        match self.simd() {
            Simd::Neon => Self::SCALAR,
            Simd::Scalar | Simd::Avx2 | Simd::Avx512 => self,
        }
    }

    /// Whether the staggered kernel is the faster one. With one lane there is nothing to gain, and the
    /// short step without substitutions takes no fewer instructions with NEON than in plain words.
    pub(crate) fn gains_by_staggering(self, metric: Metric) -> bool {
        match self.simd() {
            Simd::Neon => metric.substitutes(),
            Simd::Scalar | Simd::Avx2 | Simd::Avx512 => self.lanes() > 1,
        }
    }

    #[inline]
    pub(crate) fn lanes(self) -> usize {
        struct CountLanes;

        impl Job for CountLanes {
            type Output = usize;

            #[inline(always)]
            fn run<V: Vector>(self) -> usize {
                V::LANES
            }
        }
        self.run(CountLanes)
    }

    /// Gives this back end or a narrower one that has four lanes, for the staggered kernel.
    pub(crate) fn with_four_lanes(self) -> Option<Self> {
        match self.simd() {
            Simd::Avx2 | Simd::Neon => Some(self),
            Simd::Avx512 => Self::new(Simd::Avx2),
            Simd::Scalar => None,
        }
    }

    /// Whether `Vector::equal_bytes` is as quick as looking a mask up in a table.
    #[inline]
    pub(crate) fn compares_bytes_quickly(self) -> bool {
        match self.simd() {
            Simd::Avx2 | Simd::Avx512 => true,
            Simd::Scalar | Simd::Neon => false,
        }
    }

    /// Runs `job` with this back end's vectors.
    #[inline]
    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        match self.0 {
            Kind::Scalar => super::scalar::run(job),
            // SAFETY: only `new` makes this kind, after `avx2::is_available` has found every
            // feature that `avx2::run` enables.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => unsafe { super::avx2::run(job) },
            // SAFETY: only `new` makes this kind, after `avx512::is_available` has found every
            // feature that `avx512::run` enables.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => unsafe { super::avx512::run(job) },
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            Kind::Neon => super::neon::run(job),
            #[cfg(test)]
            Kind::Portable => super::portable::run(job),
        }
    }
}
