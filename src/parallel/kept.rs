//! The threads that the command keeps from one stage of a comparison to the next.
//!
//! A stage takes a few milliseconds. A scheduler may leave a new thread queued behind its parent
//! for that long, whereas one that has run before wakes on an idle core within microseconds. Without
//! kept threads, the race's pairs `sqlite-near` and `three` take 1.3 to 2 times as long. They are
//! rayon's, because the standard library cannot lend borrowed data to a thread that outlives it.

use std::cell::{Cell, OnceCell, RefCell};
use std::thread::{self, JoinHandle};

use rayon_core::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

use super::cores::thread_count;

/// Rayon sets up a queue for every thread that it may get, which costs a short run time.
const MOST_THREADS: usize = 32;

thread_local! {
    /// The setting of threads, if this thread is to keep its helpers.
    static SETTING: Cell<Option<usize>> = const { Cell::new(None) };
    static KEPT: OnceCell<Option<&'static KeptThreads>> = const { OnceCell::new() };
}

/// From now on, this thread keeps its helpers until the process ends. None starts before there is
/// work for it. `threads` counts this thread too, and is 0 for one per core.
pub(crate) fn keep_helpers(threads: usize) {
    SETTING.set(Some(threads));
}

/// As `pool::with_helpers`, but the function that `lead` gets tells whether a kept thread was free.
pub(super) fn with_kept_helpers<R>(
    task: &(dyn Fn() + Sync),
    lead: impl FnOnce(&mut dyn FnMut() -> bool) -> R,
) -> R {
    let Some(kept) = KeptThreads::of_this_thread() else {
        return lead(&mut || false);
    };
    let leader = thread::current().id();
    let mut loan = Loan { kept, threads: 0 };
    kept.pool.in_place_scope(|scope| {
        lead(&mut || {
            let is_free = loan.add_thread();
            if is_free {
                scope.spawn(move |_| {
                    // Rayon gives the leader a task that no helper has come for. It must not run
                    // the task, which may wait for the leader.
                    if thread::current().id() != leader {
                        task();
                    }
                });
            }
            is_free
        })
    })
}

struct KeptThreads {
    pool: ThreadPool,
    unstarted: RefCell<Vec<ThreadBuilder>>,
    /// How many threads have started, and are not lent to a call.
    idle: Cell<usize>,
}

impl KeptThreads {
    fn of_this_thread() -> Option<&'static Self> {
        let setting = SETTING.get()?;
        KEPT.with(|kept| *kept.get_or_init(|| Self::new(setting)))
    }

    fn new(setting: usize) -> Option<&'static Self> {
        let mut unstarted = Vec::new();
        let builder = ThreadPoolBuilder::new()
            .num_threads(thread_count(setting).min(MOST_THREADS))
            .use_current_thread()
            .spawn_handler(|helper| {
                unstarted.push(helper);
                Ok(())
            });
        let pool = builder.build().ok()?;
        // Rayon wakes its threads from the first on, so they are started in that order too.
        unstarted.reverse();
        Some(Box::leak(Box::new(Self {
            pool,
            unstarted: RefCell::new(unstarted),
            idle: Cell::new(0),
        })))
    }

    /// Tells whether one more thread could be started.
    fn start_thread(&self) -> bool {
        let Some(helper) = self.unstarted.borrow_mut().pop() else {
            return false;
        };
        let started = thread::Builder::new().spawn(|| helper.run());
        started.inspect(move_off_this_core).is_ok()
    }
}

/// The kept threads that work for one call. They are idle again once it ends, even by a panic.
struct Loan {
    kept: &'static KeptThreads,
    threads: usize,
}

impl Loan {
    fn add_thread(&mut self) -> bool {
        match self.kept.idle.get() {
            0 if !self.kept.start_thread() => return false,
            0 => {}
            idle => self.kept.idle.set(idle - 1),
        }
        self.threads += 1;
        true
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        self.kept.idle.set(self.kept.idle.get() + self.threads);
    }
}

/// Gets a new thread on to another core at once. Without this, the race's pairs `sqlite-near` and
/// `three` take 1.1 times as long.
///
/// Linux may queue a new thread behind its parent, and leave it there for longer than a whole
/// comparison takes. A thread that is barred from the parent's core is moved straight away, and
/// stays where it is when the bar is lifted. This is only advice: where it fails, nothing changes.
#[cfg(target_os = "linux")]
fn move_off_this_core(thread: &JoinHandle<()>) {
    use std::os::unix::thread::JoinHandleExt;

    const SET_BYTES: usize = size_of::<libc::cpu_set_t>();
    const THIS_THREAD: libc::pid_t = 0;
    if may_filter_system_calls() {
        return;
    }
    let thread = thread.as_pthread_t() as libc::pthread_t;
    // SAFETY: a set is plain bits, and each call is told its size. The core's number is checked to
    // lie within a set. The handle keeps `thread` valid.
    unsafe {
        let mut allowed: libc::cpu_set_t = std::mem::zeroed();
        let is_known = libc::sched_getaffinity(THIS_THREAD, SET_BYTES, &mut allowed) == 0;
        let this_core = libc::sched_getcpu();
        if !is_known || !(0..SET_BYTES as i32 * 8).contains(&this_core) {
            return;
        }
        let mut others = allowed;
        libc::CPU_CLR(this_core as usize, &mut others);
        libc::pthread_setaffinity_np(thread, SET_BYTES, &others);
        libc::pthread_setaffinity_np(thread, SET_BYTES, &allowed);
    }
}

#[cfg(not(target_os = "linux"))]
fn move_off_this_core(_: &JoinHandle<()>) {}

/// A hardened service is killed for a call that its filter forbids, and nothing tells which calls
/// those are. Asking with `prctl` could be one of them, so the answer is read from a file.
#[cfg(target_os = "linux")]
fn may_filter_system_calls() -> bool {
    static MAY_FILTER: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {
        let status = std::fs::read("/proc/thread-self/status").unwrap_or_default();
        memchr::memmem::find(&status, b"\nSeccomp:\t0\n").is_none()
    });
    *MAY_FILTER
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::sync::Barrier;
    use std::thread::ThreadId;

    use super::*;
    use crate::parallel::{join, map};

    /// Runs `test` on a thread of its own, which keeps its helpers.
    fn keeping(threads: usize, test: fn()) {
        let thread = thread::spawn(move || {
            keep_helpers(threads);
            test();
        });
        thread.join().unwrap();
    }

    /// Gives the threads of a map in which no item is done until all are being worked on.
    fn meet(threads: usize) -> HashSet<ThreadId> {
        let barrier = Barrier::new(threads);
        let wait = |(): &()| {
            barrier.wait();
            thread::current().id()
        };
        HashSet::from_iter(map(&vec![(); threads], threads, wait))
    }

    #[test]
    fn the_same_threads_serve_again_even_after_a_panic() {
        keeping(5, || {
            let first = meet(5);
            let failing = || map(&[1, 2, 3], 5, |&item| assert_ne!(item, 3));
            assert!(std::panic::catch_unwind(failing).is_err());
            assert_eq!(meet(5), first);
        });
    }

    #[test]
    fn a_thread_starts_only_when_there_is_work_for_it() {
        keeping(5, || {
            for _ in 0..3 {
                join(true, || (), || ());
            }
            let kept = KeptThreads::of_this_thread().unwrap();
            assert_eq!(kept.unstarted.borrow().len(), 3);
        });
    }

    #[test]
    fn a_call_within_a_call_gets_helpers_too() {
        keeping(2, || {
            assert_eq!(map(&[3; 20], 2, |&threads| meet(threads).len()), [3; 20]);
        });
    }

    #[test]
    fn a_moved_thread_may_still_use_every_core() {
        let cores = || thread::available_parallelism().unwrap();
        let (moved, on_moved) = std::sync::mpsc::channel();
        let expected = cores();
        let thread = thread::spawn(move || {
            on_moved.recv().unwrap();
            assert_eq!(cores(), expected);
        });
        move_off_this_core(&thread);
        moved.send(()).unwrap();
        thread.join().unwrap();
    }
}
