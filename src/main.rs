//! The program's entry. With glibc it takes three short cuts, each measured on the diff of one small
//! file, where starting the process is nearly all of the work.

// Rust's runtime would hide a closed standard descriptor, and makes that diff take 1.1 times as long.
// With glibc the arguments are there without it.
#![cfg_attr(all(target_os = "linux", target_env = "gnu", not(test)), no_main)]

use bitdiff::cli;

#[global_allocator]
static ALLOCATOR: cli::ExitingAllocator = cli::ExitingAllocator;

// GCC's unwinder is linked in, since loading the shared one makes that diff take 1.07 times as long.
// SAFETY: the block declares nothing.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
unsafe extern "C" {}

// Naming the C library before the maths library finds `ldexp` there. The program needs nothing
// else of the maths library, and loading it makes that diff take 1.07 times as long.
// SAFETY: the block declares nothing.
#[cfg(all(
    target_os = "linux",
    target_env = "gnu",
    not(target_feature = "crt-static")
))]
#[link(name = "c")]
unsafe extern "C" {}

// SAFETY: under `no_main` nothing else has this name.
#[cfg(all(target_os = "linux", target_env = "gnu", not(test)))]
#[unsafe(no_mangle)]
extern "C" fn main() -> std::ffi::c_int {
    cli::start_without_runtime();
    cli::main().into()
}

#[cfg(not(all(target_os = "linux", target_env = "gnu", not(test))))]
fn main() -> std::process::ExitCode {
    cli::main().into()
}
