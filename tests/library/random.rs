//! Makes inputs for the property tests.

/// A few short pieces, so that two such texts have much in common.
pub fn random_text(rng: &mut fastrand::Rng, pieces: &[&str]) -> String {
    let count = rng.usize(..25);
    (0..count)
        .map(|_| pieces[rng.usize(..pieces.len())])
        .collect()
}
