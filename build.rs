//! Links the program so that it starts quickly: on small files, starting is all the time there is.

use std::env::var;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=BITDIFF_PIE");
    let holds = |name: &str, word: &str| var(name).is_ok_and(|value| value.contains(word));
    let is_glibc = holds("CARGO_CFG_TARGET_OS", "linux") && holds("CARGO_CFG_TARGET_ENV", "gnu");
    // At a fixed address, the loader need not patch the ten thousand pointers in the Unicode tables.
    if is_glibc && !holds("CARGO_CFG_TARGET_FEATURE", "crt-static") && var("BITDIFF_PIE").is_err() {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
