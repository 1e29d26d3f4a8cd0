//! Gets a new thread on to another core at once.
//!
//! Linux may queue a new thread behind its parent, and leave it there for longer than a whole
//! comparison takes. A thread that is barred from the parent's core is moved straight away, and
//! stays where it is when the bar is lifted. This is only advice: where it fails, nothing changes.

use std::thread::JoinHandle;

#[cfg(target_os = "linux")]
pub(super) fn move_off_this_core(thread: &JoinHandle<()>) {
    use std::os::unix::thread::JoinHandleExt;

    const SET_BYTES: usize = size_of::<libc::cpu_set_t>();
    const THIS_THREAD: libc::pid_t = 0;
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
pub(super) fn move_off_this_core(_: &JoinHandle<()>) {}

#[cfg(target_os = "linux")]
#[test]
fn a_moved_thread_may_still_use_every_core() {
    use std::sync::mpsc::channel;

    let cores = || std::thread::available_parallelism().unwrap();
    let expected = cores();
    let (moved, on_moved) = channel();
    let thread = std::thread::spawn(move || {
        on_moved.recv().unwrap();
        assert_eq!(cores(), expected);
    });
    move_off_this_core(&thread);
    moved.send(()).unwrap();
    thread.join().unwrap();
}
