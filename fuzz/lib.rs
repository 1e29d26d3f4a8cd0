//! What the targets share.

#[path = "../tests/library/oracle.rs"]
pub mod oracle;

/// The first `N - 1` lines of `data` without their newlines, and the rest. Missing ones are empty.
pub fn fields<const N: usize>(data: &[u8]) -> [&[u8]; N] {
    let mut parts = data.splitn(N, |&byte| byte == b'\n');
    std::array::from_fn(|_| parts.next().unwrap_or_default())
}

/// What stands before and after the first `|`.
pub fn halves(data: &[u8]) -> [&[u8]; 2] {
    let mut parts = data.splitn(2, |&byte| byte == b'|');
    std::array::from_fn(|_| parts.next().unwrap_or_default())
}
