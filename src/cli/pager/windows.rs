//! Stands in for `unix.rs` on Windows, where the pager gets its input and no more.

use std::fs::File;
use std::io::PipeWriter;
use std::os::windows::io::OwnedHandle;
use std::process::Command;

pub(super) fn into_file(pipe: PipeWriter) -> File {
    OwnedHandle::from(pipe).into()
}

pub(super) fn leave_interrupts_to_the_pager() {}

pub(super) fn take_interrupts_back() {}

pub(super) enum History {}

pub(super) fn preset_search(_: &mut Command) -> Option<History> {
    None
}

#[derive(Clone, Copy)]
pub(super) struct Stderr;

impl Stderr {
    pub(super) fn lead_into(_: &PipeWriter) -> Self {
        Self
    }

    pub(super) fn restore(self) {}
}
