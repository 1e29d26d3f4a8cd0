//! Memory that one comparison hands on to the next.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Keeps the largest tables of a comparison for the next one, so that their memory need not be
/// asked for and touched anew. Give it to [`Options::buffers`](crate::Options::buffers).
///
/// It serves comparisons by line and of slices. Clones share the same memory, any number of threads
/// may use it at once, and the memory is freed when the last clone is dropped.
///
/// ```
/// let buffers = bitdiff::Buffers::new();
/// let options = bitdiff::Options::new().buffers(&buffers);
/// for versions in ["a\n", "a\nb\n", "b\n"].windows(2) {
///     assert_eq!(options.diff(versions[0], versions[1])?.distance(), 1);
/// }
/// # Ok::<(), bitdiff::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Buffers(Arc<Mutex<Spare>>);

/// Vectors that are empty but keep their memory.
#[derive(Default)]
pub(super) struct Spare {
    narrow: Vec<Vec<u32>>,
    wide: Vec<Vec<u64>>,
}

/// A type of which vectors can be kept.
pub(super) trait Element: Sized {
    fn vectors(spare: &mut Spare) -> &mut Vec<Vec<Self>>;
}

impl Element for u32 {
    fn vectors(spare: &mut Spare) -> &mut Vec<Vec<Self>> {
        &mut spare.narrow
    }
}

impl Element for u64 {
    fn vectors(spare: &mut Spare) -> &mut Vec<Vec<Self>> {
        &mut spare.wide
    }
}

impl Buffers {
    /// Holds no memory until a comparison has used it.
    pub fn new() -> Self {
        Self::default()
    }

    /// A panic cannot leave the vectors in a bad state, so a poisoned lock is taken like any other.
    fn spare(&self) -> MutexGuard<'_, Spare> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Buffers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Buffers").finish_non_exhaustive()
    }
}

/// Gives an empty vector with room for `capacity` elements, and reuses a kept one if there is any.
pub(super) fn take<T: Element>(buffers: Option<&Buffers>, capacity: usize) -> Vec<T> {
    let kept = buffers.and_then(|buffers| {
        let mut spare = buffers.spare();
        let vectors = T::vectors(&mut spare);
        vectors.sort_by_key(Vec::capacity);
        // The best is the smallest vector that is large enough, or else the largest.
        let too_small = vectors.partition_point(|vector| vector.capacity() < capacity);
        let best = too_small.min(vectors.len().checked_sub(1)?);
        Some(vectors.remove(best))
    });
    let mut vector = kept.unwrap_or_default();
    vector.reserve_exact(capacity);
    vector
}

/// Takes a vector as [`take`] does, and fills it with `length` zeros.
pub(super) fn take_zeros(buffers: Option<&Buffers>, length: usize) -> Vec<u32> {
    if buffers.is_none() {
        // Fresh pages are zero already, and cost nothing until they are touched.
        return vec![0; length];
    }
    let mut vector = take(buffers, length);
    vector.resize(length, 0);
    vector
}

/// Keeps the memory of a vector that came from [`take`].
pub(super) fn give_back<T: Element>(buffers: Option<&Buffers>, mut vector: Vec<T>) {
    if let Some(buffers) = buffers {
        vector.clear();
        T::vectors(&mut buffers.spare()).push(vector);
    }
}
