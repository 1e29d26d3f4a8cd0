//! Writes an RFC 6902 patch, with an operation on each line.

use std::io::{self, Write};

use bstr::ByteSlice;

use crate::model::Side;
use crate::structure::{Differences, Kind};

/// This is the patch of two documents that count as the same.
pub(crate) const EMPTY: &[u8] = b"[]\n";

/// Writes the patch. Values are copied as they are written, so no digit is lost. The `differences`
/// must be of JSON, and have been found under `needs_pointers`.
pub(crate) fn write(differences: &Differences, out: &mut impl Write) -> io::Result<()> {
    out.write_all(b"[")?;
    for (index, change) in differences.changes().iter().enumerate() {
        let separator = if index == 0 { "" } else { "," };
        let operation = match change.kind {
            Kind::Add => "add",
            Kind::Remove => "remove",
            Kind::Change => "replace",
        };
        write!(out, "{separator}\n{{\"op\":\"{operation}\",\"path\":")?;
        serde_json::to_writer(&mut *out, &differences.patch_path(change).to_str_lossy())?;
        if let Some(value) = differences.shown(change, Side::New) {
            out.write_all(br#","value":"#)?;
            out.write_all(&value)?;
        }
        out.write_all(b"}")?;
    }
    out.write_all(b"\n]\n")
}
