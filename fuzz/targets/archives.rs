//! From bytes to members. The input is read as an archive, and then as the headers and contents of a tar archive.
#![no_main]

use bitdiff::fuzzing::archive_members;

/// Gives one member of a tar archive. Random bytes would hardly get past the checksum of a header, so `header`
/// is laid over one that is then given the right checksum.
fn with_header(header: &[u8], rest: &[u8]) -> Vec<u8> {
    let mut block = [0; 512];
    block[100..108].copy_from_slice(b"0000644\0");
    block[124..136].copy_from_slice(format!("{:011o}\0", rest.len()).as_bytes());
    block[257..265].copy_from_slice(b"ustar  \0");
    // Each three bytes are a place and a value.
    for &[high, low, value] in header.as_chunks().0 {
        block[usize::from(u16::from_be_bytes([high, low])) % 512] = value;
    }
    block[148..156].fill(b' ');
    let sum: u32 = block.iter().map(|&byte| u32::from(byte)).sum();
    block[148..155].copy_from_slice(format!("{sum:06o}\0").as_bytes());
    let mut member = [&block, rest].concat();
    member.resize(member.len().next_multiple_of(512), 0);
    member
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    archive_members(data);

    let pieces: Vec<&[u8]> = data.split(|&byte| byte == b'|').collect();
    let members = pieces.as_chunks().0.iter();
    let mut tar: Vec<u8> = members
        .flat_map(|[header, rest]| with_header(header, rest))
        .collect();
    let whole = archive_members(&[&tar[..], &[0; 1024]].concat());

    // An archive that is cut off is refused, or else has no member that the whole one lacks.
    tar.truncate(tar.len().saturating_sub(data.len() % 700));
    if let (Some(whole), Some(cut)) = (whole, archive_members(&tar)) {
        assert!(cut.iter().all(|member| whole.contains(member)));
    }
});
