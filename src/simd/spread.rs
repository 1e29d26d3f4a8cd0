//! Spreads four bits over four lanes, for the instruction sets that have no masked addition. A load
//! is cheaper than building the vector.

#[repr(align(32))]
struct Spread([[u64; 4]; 16]);

/// This holds each 4-bit number, with one of its bits in each lane.
static SPREAD: Spread = {
    let mut table = [[0; 4]; 16];
    let mut number = 0;
    while number < table.len() {
        let bits = number as u64;
        table[number] = [bits & 1, bits >> 1 & 1, bits >> 2 & 1, bits >> 3 & 1];
        number += 1;
    }
    Spread(table)
};

/// Gives a word, 0 or 1, for each of the four lowest `bits`.
#[inline(always)]
pub(super) fn spread(bits: u32) -> &'static [u64; 4] {
    &SPREAD.0[bits as usize % SPREAD.0.len()]
}
