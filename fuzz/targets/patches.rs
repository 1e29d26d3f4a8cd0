//! The reader of patches, and all that draws or applies its items. The first byte sets how the input is cut.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&piece, input)) = data.split_first() else {
        return;
    };
    for patch in bitdiff::patch::parse(input).unwrap_or_default() {
        let _ = patch.apply(input);
        if let [hunk] = patch.hunks() {
            let diff = hunk.diff();
            if let Ok(new) = patch.apply(diff.old_text()) {
                assert_eq!(new, diff.new_text());
            }
        }
    }
    let drawn = bitdiff::fuzzing::draw_patches(input, usize::from(piece) + 1);
    let lines = |text: &[u8]| text.iter().filter(|&&byte| byte == b'\n').count();
    assert_eq!(lines(&drawn.in_place), lines(input));
    for output in [drawn.in_place, drawn.view] {
        // Each escape sequence sets a colour.
        for sequence in output.split(|&byte| byte == 0x1b).skip(1) {
            let last = sequence
                .iter()
                .skip(1)
                .find(|byte| !b"0123456789;:".contains(byte));
            assert_eq!((sequence.first(), last), (Some(&b'['), Some(&b'm')));
        }
    }
});
