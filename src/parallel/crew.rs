//! Helper threads that last from one stage of a comparison to the next.
//!
//! A stage takes a few milliseconds. A scheduler may leave a new thread queued behind its parent
//! for that long, whereas one that has run before wakes on an idle core within microseconds. The
//! library must leave no thread behind, so only the command keeps a crew.

use std::cell::{Cell, OnceCell};

use rayon_core::{ThreadPool, ThreadPoolBuilder};

use super::cores::thread_count;
use super::placement::move_off_this_core;

/// All of a crew start at once, and more than this would cost a short run more than they save.
const MOST_THREADS: usize = 32;

thread_local! {
    /// The setting of threads, if this thread is to have a crew.
    static SETTING: Cell<Option<usize>> = const { Cell::new(None) };
    static CREW: OnceCell<Option<&'static ThreadPool>> = const { OnceCell::new() };
}

/// From now on, this thread keeps its helpers until the process ends. None starts before there is
/// work for it. `threads` counts this thread too, and is 0 for one per core.
pub(crate) fn keep_helpers(threads: usize) {
    SETTING.set(Some(threads));
}

pub(super) fn of_this_thread() -> Option<&'static ThreadPool> {
    let setting = SETTING.get()?;
    CREW.with(|crew| *crew.get_or_init(|| start(setting)))
}

fn start(setting: usize) -> Option<&'static ThreadPool> {
    let builder = ThreadPoolBuilder::new()
        .num_threads(thread_count(setting).min(MOST_THREADS))
        .use_current_thread()
        .spawn_handler(|helper| {
            let thread = std::thread::Builder::new().spawn(|| helper.run())?;
            move_off_this_core(&thread);
            Ok(())
        });
    Some(Box::leak(Box::new(builder.build().ok()?)))
}
