//! The operations that a kernel may ask of an instruction set.

/// The most lanes that a vector may have.
pub(crate) const MOST_LANES: usize = 8;

/// A row of 64-bit lanes. A value can be made only inside `Backend::run`, which vouches for its instruction set.
pub(crate) trait Vector: Copy {
    const LANES: usize;

    fn splat(word: u64) -> Self;
    /// Reads the first `LANES` words.
    fn load(words: &[u64]) -> Self;
    /// Writes the first `LANES` words.
    fn store(self, words: &mut [u64]);
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// `self & !other`
    fn and_not(self, other: Self) -> Self;
    /// Wrapping addition in each lane.
    fn add(self, other: Self) -> Self;
    /// In each lane.
    fn shift_left<const BITS: i32>(self) -> Self;
    /// In each lane.
    fn shift_right<const BITS: i32>(self) -> Self;
    /// The top bit of each lane, lane 0 lowest.
    fn top_bits(self) -> u32;
    /// A bit for each lane that is all ones.
    fn full_lanes(self) -> u32;
    /// Adds 1 to each lane whose bit is set. Bits past the last lane do not count.
    fn increment(self, lanes: u32) -> Self;

    /// At most 64 `bytes`, and then zeros.
    #[inline(always)]
    fn padded(bytes: &[u8]) -> [u8; 64] {
        zero_padded(bytes)
    }

    /// A bit for each of `rows` that equals `symbol`.
    #[inline(always)]
    fn equal_bytes(rows: &[u8; 64], symbol: u8) -> u64 {
        equal_bits(rows, symbol)
    }

    /// As `equal_bytes`.
    #[inline(always)]
    fn equal_words(rows: &[u32; 64], symbol: u32) -> u64 {
        equal_bits(rows, symbol)
    }

    /// Each lane takes the four words that `row` gives for it, and vector `i` has word `i` of each.
    #[inline(always)]
    fn transposed<'a>(row: impl Fn(usize) -> &'a [u64; 4]) -> [Self; 4] {
        const { assert!(Self::LANES <= MOST_LANES) };
        [0, 1, 2, 3].map(|word| {
            let mut lanes = [0; MOST_LANES];
            for (lane, slot) in lanes[..Self::LANES].iter_mut().enumerate() {
                *slot = row(lane)[word];
            }
            Self::load(&lanes)
        })
    }

    /// The bits that carry over when `part`, a subset of `self`'s bits, is added to `self` and gives `sum`.
    #[inline(always)]
    fn carries(self, part: Self, sum: Self) -> Self {
        part.or(self.and_not(sum))
    }

    #[inline(always)]
    fn not(self) -> Self {
        self.xor(Self::splat(!0))
    }

    /// Adds `part`, a subset of `self`'s bits, and `carry` to `self` as one long number, and updates `carry`.
    /// Also gives the lanes that took a carry.
    ///
    /// The lanes add separately. A lane then takes a carry if the one before it overflowed, or if
    /// that one is all ones and takes a carry itself. That is how bits behave in an addition, so
    /// one small addition, with a bit for each lane, finds them all:
    ///
    /// ```text
    ///    lane               3 2 1 0
    ///    overflowed << 1    0 0 1 0      lane 0 overflowed
    ///    full               0 0 1 0      lane 1 is all ones
    ///    rippled            0 1 0 0
    ///    rippled ^ full     0 1 1 0      lanes 1 and 2 take a carry
    /// ```
    #[inline(always)]
    fn add_chained(self, part: Self, carry: &mut u32) -> (Self, u32) {
        debug_assert!(*carry <= 1);
        let sum = self.add(part);
        let overflowed = self.carries(part, sum).top_bits();
        let full = sum.full_lanes();
        let rippled = (overflowed << 1) + full + *carry;
        *carry = rippled >> Self::LANES;
        let carried = rippled ^ full;
        (sum.increment(carried), carried)
    }

    /// Shifts left by one as one long number: `carry` comes in at the bottom, and is then the bit that fell out.
    #[inline(always)]
    fn shift_chained(self, carry: &mut u32) -> Self {
        debug_assert!(*carry <= 1);
        let incoming = (self.top_bits() << 1) + *carry;
        *carry = incoming >> Self::LANES;
        self.add(self).increment(incoming)
    }
}

/// `bytes`, and then zeros.
#[inline(always)]
pub(crate) fn zero_padded<const LENGTH: usize>(bytes: &[u8]) -> [u8; LENGTH] {
    let mut padded = [0; LENGTH];
    padded[..bytes.len()].copy_from_slice(bytes);
    padded
}

/// The comparisons become vector instructions on most targets; a multiplication then gathers eight flags at a time.
#[inline(always)]
fn equal_bits<S: Copy + Eq>(rows: &[S; 64], symbol: S) -> u64 {
    /// Moves the lowest bit of byte `i` to bit `i` of the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    const TOP_BYTE: u32 = u64::BITS - u8::BITS;
    let flags = rows.map(|row| u8::from(row == symbol));
    let gather = |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(GATHER) >> TOP_BYTE;
    flags
        .as_chunks()
        .0
        .iter()
        .rev()
        .fold(0, |bits, eight| bits << 8 | gather(eight))
}

/// Work that is generic over the vector type. Mark `run` and all it calls `#[inline(always)]`,
/// so that they are compiled for the instruction set.
pub(crate) trait Job {
    type Output;

    fn run<V: Vector>(self) -> Self::Output;
}
