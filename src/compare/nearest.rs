//! Suggests the name that a user probably meant to type.

use super::options::Options;
use crate::model::{By, Metric};

/// A name may be wrong by one edit for each group of this many letters, and always by one edit.
const LETTERS_PER_EDIT: usize = 3;

/// Returns the first of `names` that is nearest to `typed`, if any is near enough.
pub(crate) fn nearest<'n>(
    typed: &str,
    names: impl IntoIterator<Item = &'n str>,
) -> Option<&'n str> {
    let typos = Options::new().by(By::Grapheme).metric(Metric::Damerau);
    let limit = (typed.chars().count() / LETTERS_PER_EDIT).max(1);
    let typed = typed.to_lowercase();
    let distance = |name: &str| {
        typos
            .distance_within(&typed, name.to_lowercase(), limit)
            .ok()?
    };
    let near = names
        .into_iter()
        .filter_map(|name| Some((distance(name)?, name)));
    near.min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| name)
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn only_a_near_name_is_suggested() {
        let names = ["default", "dark", "light"];
        assert_eq!(nearest("drak", names), Some("dark"));
        assert_eq!(nearest("LIGHT", names), Some("light"));
        assert_eq!(nearest("solarized", names), None);
    }
}
