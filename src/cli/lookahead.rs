//! Finds the files behind the commits of a patch on a thread of its own, ahead of their drawing.
//!
//! Git takes a moment to answer each request. If the threads that draw had to wait for it, a long log
//! would take 1.3 times as long.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread;

use super::batch::Part;
use super::source::git::{ContextFinder, can_gain};

/// The thread pauses while the commits that wait to be drawn hold more bytes of files than this.
const MOST_BYTES_AHEAD: usize = 8 << 20;

/// Holds the parts of a commit, and the way back to whoever waits for them.
type Request = (Vec<Part>, Sender<(Vec<Part>, Held)>);

/// The thread starts with the first commit that needs it, and ends once this is dropped.
#[derive(Default)]
pub(super) struct Lookahead {
    requests: Option<Sender<Request>>,
}

/// Holds the parts of a commit, which may still be with the thread.
pub(super) enum Parts {
    Ready(Vec<Part>),
    Coming(Receiver<(Vec<Part>, Held)>),
}

impl Lookahead {
    /// Starts to find the files behind some `parts`. Commits must be waited for in the order in which
    /// they are added.
    pub(super) fn add(&mut self, mut parts: Vec<Part>) -> Parts {
        let mut files = parts.iter_mut().filter_map(Part::patch_mut);
        if !files.any(|file| can_gain(file)) {
            return Parts::Ready(parts);
        }
        let requests = self.requests.get_or_insert_with(|| {
            let (requests, received) = mpsc::channel();
            // Without the thread, each request comes back unanswered.
            let _ = thread::Builder::new().spawn(|| serve(received));
            requests
        });
        let (answer, coming) = mpsc::channel();
        match requests.send((parts, answer)) {
            Ok(()) => Parts::Coming(coming),
            Err(mpsc::SendError((parts, _))) => Parts::Ready(parts),
        }
    }
}

impl Parts {
    pub(super) fn wait(self) -> Vec<Part> {
        match self {
            Self::Ready(parts) => parts,
            Self::Coming(coming) => coming.recv().expect("each request is answered").0,
        }
    }
}

fn serve(requests: Receiver<Request>) {
    let mut finder = ContextFinder::new();
    let backlog = Arc::new(Backlog::default());
    for (mut parts, answer) in requests {
        backlog.wait_for_room();
        let bytes = finder.complete(parts.iter_mut().filter_map(Part::patch_mut));
        // If nobody listens, the run has ended already.
        let _ = answer.send((parts, Held::new(&backlog, bytes)));
    }
}

/// Counts the bytes of files that have been found, and whose commits have not been taken.
#[derive(Default)]
struct Backlog {
    bytes: Mutex<usize>,
    shrunk: Condvar,
}

impl Backlog {
    fn wait_for_room(&self) {
        let bytes = self.bytes.lock().unwrap_or_else(PoisonError::into_inner);
        drop(
            self.shrunk
                .wait_while(bytes, |bytes| *bytes > MOST_BYTES_AHEAD),
        );
    }
}

/// Counts some bytes as part of a [`Backlog`] for as long as it lives.
pub(super) struct Held {
    backlog: Arc<Backlog>,
    bytes: usize,
}

impl Held {
    fn new(backlog: &Arc<Backlog>, bytes: usize) -> Self {
        *backlog.bytes.lock().unwrap_or_else(PoisonError::into_inner) += bytes;
        let backlog = Arc::clone(backlog);
        Self { backlog, bytes }
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        let Backlog { bytes, shrunk } = &*self.backlog;
        *bytes.lock().unwrap_or_else(PoisonError::into_inner) -= self.bytes;
        shrunk.notify_one();
    }
}
