//! Decodes text, and tells when two files differ only in how they were saved.
