use bitdiff::cli;

#[global_allocator]
static ALLOCATOR: cli::ExitingAllocator = cli::ExitingAllocator;

// SAFETY: the section holds functions that the loader calls before `main`, and this one needs no runtime.
#[cfg(target_os = "linux")]
#[unsafe(link_section = ".init_array")]
#[used]
static BEFORE_THE_RUNTIME: extern "C" fn() = cli::note_inheritance;

fn main() -> std::process::ExitCode {
    cli::main()
}
