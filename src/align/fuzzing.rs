//! Shrinks the engine's thresholds, so that a fuzzer's short inputs reach every route.

use super::settings::{Budget, Settings, Tuning};

/// Each few bits of `choices` set one threshold.
pub(crate) fn shrink(settings: &mut Settings, mut choices: u16) {
    let mut pick = |values: &[usize]| {
        let value = values[usize::from(choices) % values.len()];
        choices /= values.len() as u16;
        value
    };
    settings.tuning = Tuning {
        strip_rows: pick(&[64, 128, 320, 2048]),
        piece_side: pick(&[8, 4096]),
        uncut_side: pick(&[0, 1024]),
        steps_factor: pick(&[0, 0, 0, 1, 10_000]) as u64,
        indel_steps_per_token: pick(&[0, 1000]) as u64,
        uses_sparse: pick(&[0, 1]) == 1,
        uses_tiling: pick(&[0, 1]) == 1,
        thread_cells: pick(&[1, 1 << 20]) as u64,
    };
    settings.memory = pick(&[0, 5_000, 64 << 10, 256 << 20]);
    settings.budget = Budget {
        cells: pick(&[usize::MAX, usize::MAX, 10_000, 0]) as u64,
        cells_per_token: 0,
    };
}
