//! Holds src/ to its layout: a folder imports only from the rows above it, and files form no circle.
//!
//! A file imports another if it names an item that the other defines. A call of a method names no file, and is not seen.

mod imports;
mod made_up;
mod modules;
mod rules;

use std::path::Path;

use rules::Layout;

const LAYOUT: Layout = Layout {
    rows: &[
        &["model"],
        &["simd", "parallel"],
        &["align", "token"],
        &["diff"],
        &["compare"],
        &["search", "structure", "patch"],
        &["report"],
        &["render"],
        &["data", "cli"],
    ],
    pipeline_folder: "cli",
    pipeline: &["args", "config", "source", "judge", "output"],
};

#[test]
fn the_source_keeps_to_its_layout() {
    // Cargo runs tests in the package's root.
    let faults = LAYOUT.faults(Path::new("src"));
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}
