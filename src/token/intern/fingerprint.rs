//! Hashes a line to 64 bits, with no branch on its length.
//!
//! A general hash function has a path for each range of lengths. The lengths of lines cannot be
//! predicted, so choosing the path costs more than the hashing. This one always reads a whole
//! *window*, which is longer than most lines, and blanks out what lies past the line's end.
//!
//! ```text
//! the window   l e t   a   =   1 ; ␊ l e t   b …
//! the mask     █ █ █ █ █ █ █ █ █ █ █ · · · · · …
//! ```
//!
//! Each word of the window gets a random seed, its two halves are multiplied, and the products are
//! summed, as in the hash NH of Black, Halevi, Krawczyk, Krovetz and Rogaway. Every instruction set
//! can do that a vector at a time.

use std::hash::BuildHasher;
use std::hint::black_box;
use std::ops::Range;

use foldhash::quality::RandomState;

use crate::simd::{Backend, Job, Vector};
use crate::token::lines::padded;

const WORD: usize = size_of::<u64>();
/// So many words are worked on at once.
const LANES: usize = 4;
const WINDOW_WORDS: usize = 3 * LANES;
const WINDOW: usize = WINDOW_WORDS * WORD;
/// Two to the 64th over the golden ratio. A product with it has well mixed bits.
const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;

/// A window of ones and a window of zeros. The mask for any length is a stretch of it.
const MASKS: [[u8; WINDOW]; 2] = [[u8::MAX; WINDOW], [0; WINDOW]];

/// The seeds are random, so no input can be made to collide.
#[derive(Clone, Copy)]
pub(crate) struct Fingerprinter {
    seeds: [u64; WINDOW_WORDS],
    backend: Backend,
}

impl Fingerprinter {
    pub(crate) fn new(backend: Backend) -> Self {
        let random = RandomState::default();
        let seeds = std::array::from_fn(|word| random.hash_one(word));
        Self { seeds, backend }
    }

    /// Adds the fingerprint of what lies between each two `bounds` of `text`.
    pub(crate) fn push(&self, text: &[u8], bounds: &[u32], fingerprints: &mut Vec<u64>) {
        let done = fingerprints.len();
        fingerprints.resize(done + bounds.len() - 1, 0);
        self.backend.run(Fill {
            fingerprinter: *self,
            text,
            bounds,
            fingerprints: &mut fingerprints[done..],
        });
    }

    #[inline(always)]
    fn of(&self, text: &[u8], line: Range<usize>) -> u64 {
        // The length tells a NUL from a byte that was blanked out.
        let mut hash = line.len() as u64;
        let mut start = line.start;
        loop {
            let length = (line.end - start).min(WINDOW);
            let spare;
            let window = match text[start..].first_chunk() {
                Some(window) => window,
                None => {
                    spare = padded(&text[start..]);
                    &spare
                }
            };
            hash = mixed(hash ^ self.of_window(window, length));
            start += WINDOW;
            if start >= line.end {
                return hash;
            }
        }
    }

    #[inline(always)]
    fn of_window(&self, window: &[u8; WINDOW], length: usize) -> u64 {
        let (masks, _) = MASKS.as_flattened()[WINDOW - length..][..WINDOW].as_chunks::<WORD>();
        let (words, _) = window.as_chunks::<WORD>();
        let mut sums = [0_u64; LANES];
        for at in 0..WINDOW_WORDS {
            let word = u64::from_le_bytes(words[at]) & u64::from_le_bytes(masks[at]);
            let seeded = word ^ self.seeds[at];
            let product = (seeded >> u32::BITS) * u64::from(seeded as u32);
            sums[at % LANES] = sums[at % LANES].wrapping_add(product);
        }
        // Only if it must keep the lanes apart does the compiler use vectors, at twice the speed.
        black_box(sums).into_iter().fold(0, u64::wrapping_add)
    }
}

/// Both halves of a full product, laid over each other. Each bit depends on all of `value`.
#[inline(always)]
fn mixed(value: u64) -> u64 {
    let product = u128::from(value) * u128::from(SPREAD);
    product as u64 ^ (product >> u64::BITS) as u64
}

/// A job only so that it is compiled for the back end's instruction set.
struct Fill<'a> {
    fingerprinter: Fingerprinter,
    text: &'a [u8],
    bounds: &'a [u32],
    fingerprints: &'a mut [u64],
}

impl Job for Fill<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        for (fingerprint, ends) in self.fingerprints.iter_mut().zip(self.bounds.windows(2)) {
            let line = ends[0] as usize..ends[1] as usize;
            *fingerprint = self.fingerprinter.of(self.text, line);
        }
    }
}

#[test]
fn every_byte_of_a_line_counts_and_no_other() {
    let fingerprinter = Fingerprinter::new(Backend::best());
    let mut seen = std::collections::HashSet::new();
    for length in 0..3 * WINDOW {
        for marked in 0..=length {
            let mut line = vec![0; length];
            if let Some(byte) = line.get_mut(marked) {
                *byte = 1;
            }
            let amid_text = [b"x", &line[..], &[b'y'; WINDOW]].concat();
            let mut fingerprints = Vec::new();
            fingerprinter.push(&line, &[0, length as u32], &mut fingerprints);
            fingerprinter.push(&amid_text, &[1, 1 + length as u32], &mut fingerprints);
            assert_eq!(fingerprints[0], fingerprints[1]);
            assert!(seen.insert(fingerprints[0]), "{length} {marked}");
        }
    }
}
