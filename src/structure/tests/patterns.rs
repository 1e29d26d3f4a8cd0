//! Wildcards, ignored additions, and the orders and keys of single arrays, against a backtracking matcher.

use fastrand::Rng;
use serde_json::{Value, json};

use super::{ROUNDS, compare, criteria, pointers, tolerance_of, tunings};
use crate::structure::{Criteria, Field, IgnoredAdditions, Kind, Order, Syntax};

const COLUMNS: [&str; 4] = ["id", "a", "l", "extra"];

/// The plain definition of a match. An option that names an array names `l`, and the only key is `id`.
struct Matcher<'c> {
    criteria: &'c Criteria,
}

impl Matcher<'_> {
    fn matches(&self, old: &Value, new: &Value, name: &str, tolerance: f64) -> bool {
        self.matches_with_key(old, new, name, tolerance, self.has_key(""))
    }

    fn has_key(&self, array: &str) -> bool {
        let mut keys = self.criteria.keys.iter();
        keys.any(|key| key.array.is_none() || array == "l")
    }

    fn matches_with_key(
        &self,
        old: &Value,
        new: &Value,
        name: &str,
        tolerance: f64,
        has_key: bool,
    ) -> bool {
        match (old, new) {
            (Value::String(pattern), _) if self.criteria.ignore.wildcards && old != new => {
                match pattern.as_str() {
                    "[..]" => true,
                    "[number]" => new.is_number(),
                    "a[..]" => new.as_str().is_some_and(|text| text.starts_with('a')),
                    _ => false,
                }
            }
            (Value::Number(old), Value::Number(new)) => {
                (old.as_f64().unwrap() - new.as_f64().unwrap()).abs() <= tolerance
            }
            (Value::Object(old), Value::Object(new)) => {
                let is_there = |(name, old): (&String, &Value)| {
                    let tolerance = if has_key && name == "id" {
                        0.0
                    } else {
                        tolerance
                    };
                    new.get(name)
                        .is_some_and(|new| self.matches(old, new, name, tolerance))
                };
                (self.criteria.ignored_additions.fields || old.len() == new.len())
                    && old.iter().all(is_there)
            }
            (Value::Array(old), Value::Array(new)) => {
                (self.criteria.ignored_additions.items || old.len() == new.len())
                    && self.assigns(old, new, name, tolerance, &mut Vec::new())
            }
            _ => old == new,
        }
    }

    /// Tries each new element for the next old one. `chosen` holds the partners of those before it.
    fn assigns(
        &self,
        old: &[Value],
        new: &[Value],
        name: &str,
        tolerance: f64,
        chosen: &mut Vec<usize>,
    ) -> bool {
        let Some(element) = old.get(chosen.len()) else {
            return true;
        };
        let has_key = self.has_key(name);
        let key = |element: &Value| element.get("id").filter(|_| has_key).cloned();
        let is_free = self.criteria.order == Order::Ignored
            || (name == "l" && !self.criteria.unordered.is_empty());
        for (index, candidate) in new.iter().enumerate() {
            let is_overtaken = |(earlier, &partner): (&Value, &usize)| {
                let others = [earlier, &new[partner], candidate];
                partner > index && others.iter().all(|other| key(other) == key(element))
            };
            if chosen.contains(&index)
                || (!is_free && old.iter().zip(&*chosen).any(is_overtaken))
                || !self.matches_with_key(element, candidate, "", tolerance, has_key)
            {
                continue;
            }
            chosen.push(index);
            if self.assigns(old, new, name, tolerance, chosen) {
                return true;
            }
            chosen.pop();
        }
        false
    }
}

fn random_criteria(rng: &mut Rng) -> Criteria {
    let order = rng
        .choice([Order::Counts, Order::Counts, Order::Ignored])
        .unwrap();
    let keys = rng.choice([&[][..], &[], &["id"], &["l=id"]]).unwrap();
    let tolerance = rng.choice([None, None, Some(1.0)]).unwrap();
    let mut criteria = criteria(order, keys, tolerance, rng.choice(tunings()).unwrap());
    criteria
        .unordered
        .extend(rng.bool().then(|| Field::of_array("l")));
    criteria.ignore.wildcards = rng.usize(..4) > 0;
    criteria.ignored_additions = IgnoredAdditions {
        fields: rng.bool(),
        items: rng.bool(),
    };
    criteria.tuning.fingerprint_mask = rng.choice([u64::MAX, u64::MAX, 1]).unwrap();
    criteria
}

fn scalar(rng: &mut Rng) -> Value {
    match rng.bool() {
        true => json!(rng.u8(..4)),
        false => json!(rng.choice(["a", "ab", "b"])),
    }
}

fn wildcard(rng: &mut Rng) -> Value {
    json!(rng.choice(["[..]", "[..]", "a[..]", "[number]"]))
}

fn document(rng: &mut Rng, depth: usize) -> Value {
    match rng.usize(..5) {
        _ if depth == 0 => scalar(rng),
        0 => scalar(rng),
        1 | 2 => list(rng, depth),
        _ => json!({"id": scalar(rng), "a": document(rng, depth - 1), "l": list(rng, depth - 1)}),
    }
}

fn list(rng: &mut Rng, depth: usize) -> Value {
    let element = |_| document(rng, depth.saturating_sub(1));
    (0..4).map(element).collect::<Vec<_>>()[..rng.usize(..5)].into()
}

/// Makes an expected document from an actual one, mostly in ways that some option excuses.
fn expectation(actual: &Value, rng: &mut Rng) -> Value {
    let mut expected = actual.clone();
    for _ in 0..rng.usize(1..5) {
        let mut all = Vec::new();
        pointers(&expected, String::new(), &mut all);
        match expected.pointer_mut(&all[rng.usize(..all.len())]).unwrap() {
            Value::Array(elements) if !elements.is_empty() && rng.bool() => {
                elements.remove(rng.usize(..elements.len()));
            }
            Value::Array(elements) => rng.shuffle(elements),
            Value::Object(members) => drop(members.remove(COLUMNS[rng.usize(..3)])),
            other if rng.usize(..4) == 0 => *other = scalar(rng),
            other => *other = wildcard(rng),
        }
    }
    expected
}

/// Checks the verdict on two texts that hold these values, and gives it.
fn check(values: [&Value; 2], texts: [String; 2], syntax: Syntax, criteria: &Criteria) -> bool {
    let matcher = Matcher { criteria };
    let is_same = matcher.matches(values[0], values[1], "", tolerance_of(criteria));
    let differences = compare(&texts[0], &texts[1], syntax, criteria).unwrap();
    let finds_nothing = differences.distance() == 0;
    let context = format!("{}\n{}\n{criteria:?}", texts[0], texts[1]);
    assert_eq!(finds_nothing, is_same, "{context}");
    for added in differences
        .changes()
        .iter()
        .filter(|change| change.kind == Kind::Add)
    {
        let is_item = differences.path(added).last().unwrap().is_ascii_digit();
        let IgnoredAdditions { fields, items } = criteria.ignored_additions;
        assert!(!if is_item { items } else { fields }, "{context}");
    }
    finds_nothing
}

#[test]
fn json_is_the_same_exactly_if_a_backtracking_matcher_says_so() {
    let rounds = 8 * ROUNDS;
    let is_same = |&seed: &u64| {
        let rng = &mut Rng::with_seed(seed);
        let new = json!({"l": list(rng, 2), "a": document(rng, 2)});
        let values = [&expectation(&new, rng), &new];
        check(
            values,
            values.map(Value::to_string),
            Syntax::Json,
            &random_criteria(rng),
        )
    };
    let same = (0..rounds).filter(is_same).count() as u64;
    assert!((rounds / 10..rounds * 9 / 10).contains(&same), "{same}");
}

#[test]
fn open_keys_beside_repeated_ones_find_any_match() {
    let rounds = 3 * ROUNDS;
    let is_same = |&seed: &u64| {
        let rng = &mut Rng::with_seed(seed);
        let mut criteria = criteria(Order::Counts, &["id"], None, Default::default());
        criteria.ignore.wildcards = true;
        criteria.ignored_additions = IgnoredAdditions {
            fields: true,
            items: rng.bool(),
        };
        let element = |_| match (rng.u8(..4), rng.u8(..3)) {
            (0, a) => json!({"a": a}),
            (id, a) => json!({"id": id / 3, "a": a}),
        };
        let new: Vec<Value> = (0..6).map(element).collect();
        let mut old = new.clone();
        for element in &mut old {
            match rng.u8(..6) {
                0 | 1 if element.get("id").is_some() => element["id"] = json!("[..]"),
                2 => drop(element.as_object_mut().unwrap().remove("id")),
                3 => element["a"] = json!("[..]"),
                _ => {}
            }
        }
        rng.shuffle(&mut old);
        old.truncate(new.len() - usize::from(criteria.ignored_additions.items));
        let values = [&old.into(), &new.into()];
        check(
            values,
            values.map(Value::to_string),
            Syntax::Json,
            &criteria,
        )
    };
    let same = (0..rounds).filter(is_same).count() as u64;
    assert!((rounds / 10..rounds * 19 / 20).contains(&same), "{same}");
}

#[test]
fn tables_are_the_same_exactly_if_a_backtracking_matcher_says_so() {
    let rounds = 8 * ROUNDS;
    let is_same = |&seed: &u64| {
        let rng = &mut Rng::with_seed(seed);
        let mut criteria = random_criteria(rng);
        criteria.table.separators.old = Some(b',');
        criteria.table.separators.new = Some(b',');
        let adds_column = criteria.ignored_additions.fields && rng.bool();
        let widths = [3, 3 + usize::from(adds_column)];
        let row = |rng: &mut Rng| (0..widths[1]).map(|_| scalar(rng)).collect();
        let new: Vec<Vec<Value>> = (0..rng.usize(1..7)).map(|_| row(rng)).collect();
        let mut old: Vec<Vec<Value>> = new.iter().map(|row| row[..3].to_vec()).collect();
        for _ in 0..rng.usize(1..5) {
            let at = rng.usize(..old.len());
            let cell = rng.usize(..old[at].len());
            match rng.usize(..8) {
                0 if old.len() > 1 => drop(old.remove(at)),
                1 => rng.shuffle(&mut old),
                2 => old[at].truncate(cell + 1),
                3 => old[at][cell] = scalar(rng),
                _ => old[at][cell] = wildcard(rng),
            }
        }
        let texts = [(&old, widths[0]), (&new, widths[1])].map(|(rows, width)| {
            let line = |row: &Vec<Value>| {
                row.iter()
                    .map(Value::to_string)
                    .collect::<Vec<_>>()
                    .join(",")
                    + "\n"
            };
            COLUMNS[..width].join(",") + "\n" + &rows.iter().map(line).collect::<String>()
        });
        let [old, new] = [old, new].map(|rows| {
            let object = |row| {
                COLUMNS
                    .map(String::from)
                    .into_iter()
                    .zip(row)
                    .collect::<Value>()
            };
            rows.into_iter().map(object).collect::<Value>()
        });
        check([&old, &new], texts, Syntax::Csv, &criteria)
    };
    let same = (0..rounds).filter(is_same).count() as u64;
    assert!((rounds / 10..rounds * 9 / 10).contains(&same), "{same}");
}

#[test]
fn wildcards_and_ignored_additions_never_raise_the_distance_of_plain_values() {
    for seed in 0..5 * ROUNDS {
        let rng = &mut Rng::with_seed(seed);
        let new: Value = (0..rng.usize(..20)).map(|_| scalar(rng)).collect();
        let old = expectation(&new, rng).to_string();
        let new = new.to_string();
        let mut criteria = random_criteria(rng);
        criteria.tuning = Default::default();
        let mut distance = |wildcards, items| {
            criteria.ignore.wildcards = wildcards;
            criteria.ignored_additions.items = items;
            compare(&old, &new, Syntax::Json, &criteria)
                .unwrap()
                .distance()
        };
        let between = [distance(true, false), distance(false, true)];
        let range = distance(true, true)..=distance(false, false);
        assert!(
            between.iter().all(|it| range.contains(it)),
            "{old} {new} {between:?} {range:?}"
        );
    }
}
