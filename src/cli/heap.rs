//! Makes fresh memory cheap for the comparison of one large pair.
//!
//! The first touch of each 4 KiB page is a fault, and those take a fifth of such a run. A huge page
//! is 512 of them for the price of about eighty. So the top of the heap is put on huge pages, and
//! what one stage frees stays there for the next, in place of going back to the system. Without
//! this, the race's pairs `jquery`, `react` and `sqlite-near` take 1.15 to 1.5 times as long.
//!
//! This speaks to glibc's allocator on Linux, and does nothing elsewhere. It is only advice: where
//! any step fails, the heap works as before.

use std::cell::Cell;

/// With less input than this, clearing one huge page costs more than the faults that it saves.
const LEAST_INPUT_BYTES: usize = 512 << 10;

thread_local! {
    /// Whether this thread is the only one that compares, and has yet to prepare the heap.
    static MAY_PREPARE: Cell<bool> = const { Cell::new(false) };
}

/// Says that this thread compares all the pairs. Many threads that each compare their own are
/// better off with the allocator's usual heap for each.
pub(super) fn dedicate_to_this_thread() {
    MAY_PREPARE.set(true);
}

/// Prepares the heap before two texts are compared, which have `input_bytes` together.
pub(super) fn prepare_for(input_bytes: usize) {
    if input_bytes >= LEAST_INPUT_BYTES && MAY_PREPARE.replace(false) {
        put_top_on_huge_pages(input_bytes);
    }
}

/// Takes the place of [`prepare_for`] before data is compared, where the peak matters more. Those
/// stages need large blocks of changing sizes, and each would leave a hole in the heap. Without this,
/// `--structure json` also takes 1.06 times as long on the race's pair `openapi`.
pub(super) fn keep_small_for(input_bytes: usize) {
    const LARGE_BLOCK: usize = 1 << 20;
    if input_bytes >= LARGE_BLOCK {
        // SAFETY: this only says from which size on a block gets a mapping to itself.
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, LARGE_BLOCK as i32);
        }
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn put_top_on_huge_pages(input_bytes: usize) {
    const HUGE_PAGE: usize = 2 << 20;
    /// Short lines need a few times their own size. Pages that are never touched cost nothing.
    const HEAP_PER_INPUT_BYTE: usize = 2;
    const LEAST_HEAP: usize = 16 * HUGE_PAGE;
    const MOST_HEAP: usize = 256 * HUGE_PAGE;
    /// glibc's own limit on blocks that get a mapping to themselves.
    const USUAL_MAPPINGS: i32 = 1 << 16;

    let wanted = input_bytes.saturating_mul(HEAP_PER_INPUT_BYTE);
    let size = wanted
        .clamp(LEAST_HEAP, MOST_HEAP)
        .next_multiple_of(HUGE_PAGE);
    // The padding leaves room to reach the start of a huge page, and keeps the allocator's last
    // header off the huge pages.
    let with_padding = size + 2 * HUGE_PAGE;
    // SAFETY: the block is ours from `malloc`, the advised range lies within it, and advice changes
    // no content. Shrinking the block gives that range back to the heap; the part before it is
    // never touched or freed, so that the next block starts on a huge page.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
        libc::mallopt(libc::M_TRIM_THRESHOLD, (2 * with_padding) as i32);
        libc::mallopt(libc::M_MMAP_MAX, 0);
        let block = libc::malloc(with_padding);
        libc::mallopt(libc::M_MMAP_MAX, USUAL_MAPPINGS);
        if block.is_null() {
            return;
        }
        let lead = HUGE_PAGE - block.addr() % HUGE_PAGE;
        libc::madvise(block.add(lead), size, libc::MADV_HUGEPAGE);
        std::hint::black_box(libc::realloc(block, lead));
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn put_top_on_huge_pages(_: usize) {}
