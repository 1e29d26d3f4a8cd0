//! What an element is made of, by which `pairing/` finds those that are alike or near.

use super::document::{Document, Type, Value};
use super::number;
use super::survey::Surveyed;
use crate::structure::field::{Scope, Step, Treatment};
use crate::structure::hash;
use crate::structure::pairing::Coordinate;
use crate::structure::rules::Rules;
use crate::structure::scalar::Decimal;
use crate::structure::wording::Wording;

/// Adds the features of an element, by which `pairing/` finds those that are alike. Each child gives its name
/// and its fingerprint. One that has parts of its own gives its name and type too, since it may be much the
/// same inside. A number under a tolerance gives its digits, which its fingerprint leaves out.
pub(super) fn features(
    surveyed: &Surveyed,
    element: Value,
    scope: &Scope,
    wording: &mut Wording,
    features: &mut Vec<u64>,
) {
    let document = &surveyed.document;
    for_each_child(document, element, scope, |name, child, inner| {
        let name = name.unwrap_or(0);
        let child_type = document.type_of(child);
        let fingerprint = match (child_type, inner.treatment) {
            (Type::Number, Treatment::Tolerant(_)) => {
                Decimal::new(document.written(child)).fingerprint()
            }
            _ => surveyed.fingerprint(child, inner.treatment, wording),
        };
        features.push(hash::chain(name, fingerprint));
        if child_type.is_container() {
            features.push(hash::chain(child_type as u64, name));
        }
    });
}

/// Gives the numbers of an element that have a tolerance, by which `pairing/` finds those that are near.
/// Numbers that share a path, as in an array without order, are sorted. If two such lists can be paired off
/// within a tolerance at all, they can in that order.
pub(super) fn coordinates(
    document: &Document,
    element: Value,
    scope: &Scope,
    rules: &Rules,
) -> impl Iterator<Item = Coordinate> + use<> {
    let mut numbers = Vec::new();
    push_numbers(document, element, scope, rules, 0, &mut numbers);
    numbers.sort_unstable_by(|(a_path, a), (b_path, b)| {
        a_path.cmp(b_path).then(a.value.total_cmp(&b.value))
    });
    numbers.into_iter().map(|(_, coordinate)| coordinate)
}

/// Adds each number that has a tolerance, with a hash of the way to it from `path`.
fn push_numbers(
    document: &Document,
    value: Value,
    scope: &Scope,
    rules: &Rules,
    path: u64,
    numbers: &mut Vec<(u64, Coordinate)>,
) {
    if let (Type::Number, Treatment::Tolerant(tolerance)) =
        (document.type_of(value), scope.treatment)
    {
        return numbers.push((path, number::coordinate(document.written(value), tolerance)));
    }
    let mut rank = 0;
    for_each_child(document, value, scope, |name, child, inner| {
        let path = hash::chain(path, name.unwrap_or(rank));
        push_numbers(document, child, &inner, rules, path, numbers);
        if !rules.may_reorder() {
            rank += 1;
        }
    });
}

/// Calls `visit` with each value in a container that is not ignored, with the hash of its name
/// if it has one, and its scope.
fn for_each_child(
    document: &Document,
    container: Value,
    scope: &Scope,
    mut visit: impl FnMut(Option<u64>, Value, Scope),
) {
    let mut visit = |name, value, inner: Scope| {
        if !inner.is_ignored() {
            visit(name, value, inner);
        }
    };
    match document.type_of(container) {
        Type::Object => {
            for member in document.members(container) {
                let name = document.name(member);
                visit(
                    Some(hash::of_bytes(&name)),
                    member.value,
                    scope.enter(Step::Name(&name)),
                );
            }
        }
        Type::Array => {
            for (index, element) in document.children(container).enumerate() {
                visit(None, element, scope.enter(Step::Index(index)));
            }
        }
        Type::String | Type::Number | Type::Word => {}
    }
}
