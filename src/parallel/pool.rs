//! Supplies the threads that help a calling thread.
//!
//! A helper is one of the threads that the command keeps, if one of those is free. Otherwise it is
//! started for the call and ends with it, so the library leaves no thread behind.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

#[cfg(feature = "cli")]
use super::kept::with_kept_helpers;

/// Runs both closures: at the same time if `threaded`, and if the system has a thread to give.
pub(crate) fn join<A, B: Send>(
    threaded: bool,
    here: impl FnOnce() -> A,
    there: impl FnOnce() -> B + Send,
) -> (A, B) {
    if !threaded {
        return (here(), there());
    }
    // Whichever thread comes first runs `there`, so a helper that starts late costs nothing.
    let unclaimed = Mutex::new(Some(there));
    let outcome = Mutex::new(None);
    let claim_and_run = || {
        let claimed = lock(&unclaimed).take();
        if let Some(there) = claimed {
            let result = catch_unwind(AssertUnwindSafe(there));
            *lock(&outcome) = Some(result);
        }
    };
    let first = with_helpers(&claim_and_run, |add_helper| {
        add_helper();
        let first = here();
        claim_and_run();
        first
    });
    let second = lock(&outcome).take().expect("one of the threads ran it");
    (first, second.unwrap_or_else(|panic| resume_unwind(panic)))
}

/// Runs `lead` on this thread, and gives it a function that sets one more helper to run `task`.
/// Returns once every helper has left `task`. A helper may come late or not at all.
pub(super) fn with_helpers<R>(
    task: &(dyn Fn() + Sync),
    lead: impl FnOnce(&mut dyn FnMut()) -> R,
) -> R {
    thread::scope(|scope| {
        let mut started = Vec::new();
        let result = with_kept_helpers(task, |add_kept_helper| {
            lead(&mut || {
                if !add_kept_helper() {
                    started.extend(thread::Builder::new().spawn_scoped(scope, task));
                }
            })
        });
        // The scope alone would wait for the tasks to end, but not for their threads.
        for helper in started {
            helper.join().unwrap_or_else(|panic| resume_unwind(panic));
        }
        result
    })
}

/// Only the command keeps threads.
#[cfg(not(feature = "cli"))]
fn with_kept_helpers<R>(
    _task: &(dyn Fn() + Sync),
    lead: impl FnOnce(&mut dyn FnMut() -> bool) -> R,
) -> R {
    lead(&mut || false)
}

/// A panic reaches the caller by another way, so a poisoned lock is taken like any other.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn both_tasks_of_a_join_run_at_once() {
        let barrier = Barrier::new(2);
        let meet = || barrier.wait().is_leader();
        let (here, there) = join(true, meet, meet);
        assert_ne!(here, there);
    }

    #[test]
    fn a_join_passes_on_the_panic_of_its_helper() {
        let panic = catch_unwind(|| join(true, || (), || panic!("there"))).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&"there"));
    }
}
