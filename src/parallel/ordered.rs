//! The ordered map: one thread pushes items and pops their results in the same order, and any
//! thread converts them in between.
//!
//! ```text
//! pop ◀── [ done │ running │ done │ done ] ◀── [ waiting │ waiting ] ◀── push
//!                     started                         not started
//! ```
//!
//! The thread that pops converts items too, so a map without helpers is a plain loop. [`map`],
//! [`map_into`] and [`try_map_into`] drive it over items that are at hand. A caller whose input may
//! keep it waiting uses [`with_ordered_map`], and pops all that is pending before it waits.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use super::cores::thread_count;
use super::pool::{lock, with_helpers};

/// No item is started while results of more bytes than this wait behind a slow one.
const MOST_DONE_BYTES: usize = 64 << 20;
/// [`map`] cuts its items into about this many batches for each thread: enough to even out their
/// work, and few enough that the threads do not queue for the next.
const BATCHES_PER_THREAD: usize = 64;
/// [`map_into`] holds this many results for each thread.
const BACKLOG_PER_THREAD: usize = 8;
/// A thread without work yields this many times before it sleeps. The next item or result is often
/// only microseconds away, and waking a thread takes longer than that.
const YIELDS_BEFORE_SLEEP: usize = 32;

/// Gives the results in the order of the items. `threads` is the most to use, or 0 for one per core.
pub(crate) fn map<T: Sync, R: Send>(
    items: &[T],
    threads: usize,
    convert: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let convert_all = |items: &[T]| items.iter().map(&convert).collect::<Vec<R>>();
    let threads = threads_for(items, threads);
    if threads == 1 {
        return convert_all(items);
    }
    let batches = items.chunks(items.len().div_ceil(threads * BATCHES_PER_THREAD));
    let mut results = Vec::with_capacity(items.len());
    let take = |batch| {
        results.extend(batch);
        Ok::<(), Infallible>(())
    };
    let Ok(()) = try_map_into(batches, threads, usize::MAX, convert_all, |_| 0, take);
    results
}

/// As [`map`], but this thread `take`s the results in order while the next are being made. Only a
/// few are held at a time.
pub(crate) fn map_into<T: Sync, R: Send>(
    items: &[T],
    threads: usize,
    convert: impl Fn(&T) -> R + Sync,
    mut take: impl FnMut(R),
) {
    let threads = threads_for(items, threads);
    let backlog = threads * BACKLOG_PER_THREAD;
    let take = |result| {
        take(result);
        Ok::<(), Infallible>(())
    };
    let Ok(()) = try_map_into(items, threads, backlog, convert, |_| 0, take);
}

/// As [`map_into`], but it stops when `take` fails. `items` is read at most `backlog` items ahead
/// of `take`, and `weigh` gives the bytes that a result holds.
pub(crate) fn try_map_into<T: Send, R: Send, E>(
    items: impl IntoIterator<Item = T>,
    threads: usize,
    backlog: usize,
    convert: impl Fn(T) -> R + Sync,
    weigh: impl Fn(&R) -> usize + Sync,
    mut take: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    if threads == 1 {
        return items.into_iter().map(convert).try_for_each(take);
    }
    with_ordered_map(threads, convert, weigh, |map| {
        map.allow_threads(threads);
        for item in items {
            map.push(item);
            while let Some(result) = map.pop(backlog) {
                take(result)?;
            }
        }
        map.close();
        std::iter::from_fn(|| map.pop(0)).try_for_each(take)
    })
}

/// Counting the cores takes system calls, which a single item is spared.
fn threads_for<T>(items: &[T], setting: usize) -> usize {
    match items.len() {
        0 | 1 => 1,
        count => thread_count(setting).min(count),
    }
}

/// Runs `drive` with a map that `convert`s each item. `weigh` gives the bytes that a result holds.
/// Items and results that are left over are dropped. `threads` is the most that `drive` will allow.
pub(crate) fn with_ordered_map<T: Send, R: Send, O>(
    threads: usize,
    convert: impl Fn(T) -> R + Sync,
    weigh: impl Fn(&R) -> usize + Sync,
    drive: impl FnOnce(&mut OrderedMap<T, R>) -> O,
) -> O {
    let queue = Queue {
        waiting: VecDeque::new(),
        started: VecDeque::new(),
        popped: 0,
        running: 0,
        done_bytes: 0,
        sleepers: 0,
        is_closed: false,
    };
    let shared = Shared {
        queue: Mutex::new(queue),
        changed: Condvar::new(),
        convert: &convert,
        weigh: &weigh,
    };
    let drive = |add_helper: &mut dyn FnMut()| {
        drive(&mut OrderedMap {
            shared: &shared,
            add_helper,
            threads: 1,
            most_threads: 1,
        })
    };
    // Getting ready for helpers takes some twenty system calls, which a short run would notice.
    if threads == 1 {
        return drive(&mut || ());
    }
    with_helpers(&|| shared.help(), drive)
}

pub(crate) struct OrderedMap<'a, T, R> {
    shared: &'a Shared<'a, T, R>,
    add_helper: &'a mut dyn FnMut(),
    /// How many threads work on the map, counting the one that drives it.
    threads: usize,
    most_threads: usize,
}

impl<T, R> OrderedMap<'_, T, R> {
    /// Lets later pushes bring in helpers, up to `threads` with this one. 0 stands for one per core.
    pub(crate) fn allow_threads(&mut self, threads: usize) {
        self.most_threads = thread_count(threads);
    }

    /// Adds an item, and helpers until each unfinished item has a thread.
    pub(crate) fn push(&mut self, item: T) {
        let mut queue = lock(&self.shared.queue);
        queue.waiting.push_back(item);
        let unfinished = queue.waiting.len() + queue.running;
        self.shared.wake(&queue);
        drop(queue);
        while self.threads < unfinished.min(self.most_threads) {
            self.threads += 1;
            (self.add_helper)();
        }
    }

    /// Gives the oldest result if it is ready. While more than `backlog` items are pending, this
    /// thread works or waits until it is. So `pop(usize::MAX)` never waits, and `pop(0)` gives
    /// `None` only if the map is empty.
    pub(crate) fn pop(&mut self, backlog: usize) -> Option<R> {
        let mut queue = lock(&self.shared.queue);
        let mut yields = 0;
        while !matches!(queue.started.front(), Some(Some(_))) {
            if queue.waiting.len() + queue.started.len() <= backlog {
                return None;
            }
            queue = self.shared.work_or_wait(queue, &mut yields);
        }
        let done = queue.started.pop_front().flatten()?;
        queue.popped += 1;
        if queue.is_full() {
            self.shared.wake(&queue);
        }
        queue.done_bytes -= done.bytes;
        drop(queue);
        Some(done.result.unwrap_or_else(|panic| resume_unwind(panic)))
    }

    /// Says that no item follows. Each helper then leaves when it runs out of work, and need not
    /// be woken and waited for at the end.
    fn close(&mut self) {
        let mut queue = lock(&self.shared.queue);
        queue.is_closed = true;
        self.shared.wake(&queue);
    }
}

impl<T, R> Drop for OrderedMap<'_, T, R> {
    fn drop(&mut self) {
        lock(&self.shared.queue).waiting.clear();
        self.close();
    }
}

struct Done<R> {
    /// A panic is kept for the thread that pops.
    result: thread::Result<R>,
    bytes: usize,
}

struct Queue<T, R> {
    waiting: VecDeque<T>,
    /// The oldest item is first. One that is still running is `None`.
    started: VecDeque<Option<Done<R>>>,
    popped: usize,
    running: usize,
    done_bytes: usize,
    /// How many threads sleep until the queue changes.
    sleepers: usize,
    is_closed: bool,
}

impl<T, R> Queue<T, R> {
    fn is_full(&self) -> bool {
        self.done_bytes > MOST_DONE_BYTES
    }
}

type Locked<'a, T, R> = MutexGuard<'a, Queue<T, R>>;

/// What the driving thread and its helpers share.
struct Shared<'a, T, R> {
    queue: Mutex<Queue<T, R>>,
    changed: Condvar,
    convert: &'a (dyn Fn(T) -> R + Sync),
    weigh: &'a (dyn Fn(&R) -> usize + Sync),
}

impl<T, R> Shared<'_, T, R> {
    fn wake(&self, queue: &Queue<T, R>) {
        if queue.sleepers > 0 {
            self.changed.notify_all();
        }
    }

    fn help(&self) {
        let mut queue = lock(&self.queue);
        let mut yields = 0;
        while !(queue.is_closed && queue.waiting.is_empty()) {
            queue = self.work_or_wait(queue, &mut yields);
        }
    }

    /// Converts the next item, or gives the queue time to change. `yields` counts how often this
    /// thread has yielded since it last had work.
    fn work_or_wait<'q>(
        &'q self,
        mut queue: Locked<'q, T, R>,
        yields: &mut usize,
    ) -> Locked<'q, T, R> {
        if !queue.is_full()
            && let Some(item) = queue.waiting.pop_front()
        {
            *yields = 0;
            return self.work(queue, item);
        }
        if *yields < YIELDS_BEFORE_SLEEP {
            *yields += 1;
            drop(queue);
            thread::yield_now();
            return lock(&self.queue);
        }
        queue.sleepers += 1;
        let woken = self.changed.wait(queue);
        let mut queue = woken.unwrap_or_else(PoisonError::into_inner);
        queue.sleepers -= 1;
        queue
    }

    /// Holds a place for the result of `item`, converts it without the lock, and fills the place.
    fn work<'q>(&'q self, mut queue: Locked<'q, T, R>, item: T) -> Locked<'q, T, R> {
        let number = queue.popped + queue.started.len();
        queue.started.push_back(None);
        queue.running += 1;
        drop(queue);

        let result = catch_unwind(AssertUnwindSafe(|| (self.convert)(item)));
        let bytes = result.as_ref().map_or(0, self.weigh);

        let mut queue = lock(&self.queue);
        let place = number - queue.popped;
        queue.started[place] = Some(Done { result, bytes });
        queue.running -= 1;
        queue.done_bytes += bytes;
        self.wake(&queue);
        queue
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    use super::*;

    #[test]
    fn results_keep_the_order_of_the_items() {
        for count in [0, 1, 2, 10 * BATCHES_PER_THREAD + 1] {
            let items: Vec<usize> = (0..count).collect();
            let doubled = map(&items, 3, |item| item * 2);
            let mut taken = Vec::new();
            map_into(&items, 3, |item| item * 2, |item| taken.push(item));
            assert_eq!(taken, doubled);
            assert!(doubled.into_iter().eq((0..count).map(|item| item * 2)));
        }
    }

    #[test]
    fn an_endless_input_is_read_no_further_ahead_than_the_backlog() {
        for (threads, backlog, bytes) in [(1, 0, 0), (4, 0, 0), (4, 9, 0), (4, 99, MOST_DONE_BYTES)]
        {
            let last_read = Cell::new(0);
            let items = (0..).inspect(|&item| last_read.set(item));
            let mut expected = 0..;
            let take = |item: usize| {
                assert_eq!(Some(item), expected.next());
                assert!(last_read.get() <= item + backlog);
                if item < 300 { Ok(()) } else { Err(item) }
            };
            let end = try_map_into(items, threads, backlog, |item| item, |_| bytes, take);
            assert_eq!(end, Err(300));
        }
    }

    #[test]
    fn all_the_threads_that_are_given_take_part() {
        let barrier = Barrier::new(5);
        let leaders = map(&[(); 5], 5, |()| barrier.wait().is_leader());
        assert_eq!(leaders.iter().filter(|&&leads| leads).count(), 1);
    }

    #[test]
    fn items_that_come_one_at_a_time_start_no_helper() {
        let drive = |map: &mut OrderedMap<usize, usize>| {
            map.allow_threads(100);
            for item in 0..10 {
                map.push(item);
                assert_eq!([map.pop(0), map.pop(0)], [Some(item), None]);
            }
            map.threads
        };
        assert_eq!(with_ordered_map(100, |item| item, |_| 0, drive), 1);
    }

    #[test]
    fn helpers_pause_while_much_output_waits() {
        let done = AtomicUsize::new(0);
        let drive = |map: &mut OrderedMap<(), usize>| {
            (0..10).for_each(|_| map.push(()));
            map.allow_threads(2);
            map.push(());
            while lock(&map.shared.queue).sleepers == 0 {
                thread::yield_now();
            }
        };
        with_ordered_map(
            2,
            |()| done.fetch_add(1, SeqCst),
            |_| MOST_DONE_BYTES,
            drive,
        );
        assert_eq!(done.into_inner(), 2);
    }
}
