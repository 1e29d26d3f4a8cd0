//! Wildcards and ignored additions, against a matcher that tries everything.

use bitdiff::{By, Diff, Effort, Error, Metric, Op, Options, assert_same};
use fastrand::Rng;

const OLD_LINES: [&str; 12] = [
    "a",
    "a",
    "b",
    "ab",
    "B",
    "1",
    "",
    "...",
    "[..]",
    "a[..]",
    "[..]b[..]",
    "[number]",
];
const NEW_LINES: [&str; 10] = ["a", "a", "b", "ab", "A", "1", "22", "", "...", "[number]"];

/// Tries every way in which each wildcard can take a part of `text`.
fn line_matches(pattern: &str, text: &str) -> bool {
    let rest_matches = |rest, from| line_matches(rest, &text[from..]);
    if let Some(rest) = pattern.strip_prefix("[..]") {
        return (0..=text.len()).any(|from| rest_matches(rest, from));
    }
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let after_number = pattern.strip_prefix("[number]").filter(|_| digits > 0);
    after_number.is_some_and(|rest| rest_matches(rest, digits))
        || match (pattern.bytes().next(), text.bytes().next()) {
            (Some(one), Some(other)) => one == other && rest_matches(&pattern[1..], 1),
            (one, other) => one == other,
        }
}

#[derive(Clone, Copy, Debug)]
struct Rules {
    wildcards: bool,
    added: bool,
    case: bool,
    blank_lines: bool,
    metric: Metric,
}

/// A distance, and the literal lines that are lost. The lesser of two is the better.
type Price = (usize, usize);

fn sum(one: Price, other: Price) -> Price {
    (one.0 + other.0, one.1 + other.1)
}

impl Rules {
    fn random(rng: &mut Rng) -> Self {
        Self {
            wildcards: rng.u8(..8) > 0,
            added: rng.u8(..4) == 0,
            case: rng.u8(..4) == 0,
            blank_lines: rng.u8(..4) == 0,
            metric: [Metric::Indel, Metric::Levenshtein][rng.usize(..2)],
        }
    }

    fn options(self) -> Options {
        Options::new()
            .wildcards(self.wildcards)
            .ignore_added_lines(self.added)
            .ignore_case(self.case)
            .ignore_blank_lines(self.blank_lines)
            .metric(self.metric)
    }

    fn is_gap(self, line: &str) -> bool {
        self.wildcards && line == "..."
    }

    fn matches(self, old: &str, new: &str) -> bool {
        let [old, new] = [old, new].map(|line| match self.case {
            true => line.to_lowercase(),
            false => line.to_string(),
        });
        old == new || (self.wildcards && line_matches(&old, &new))
    }

    fn price_of_change(self, old: &[&str], new: &[&str]) -> Price {
        let new = if self.added { &[] } else { new };
        if self.blank_lines && old.iter().chain(new).all(|line| line.is_empty()) {
            return (0, 0);
        }
        let distance = match self.metric {
            Metric::Indel => old.len() + new.len(),
            _ => old.len().max(new.len()),
        };
        let literals = old.iter().filter(|line| !line.contains('['));
        (distance, literals.count())
    }

    /// Tries every pair of lines as the first that is kept, and every length for the first gap.
    fn best_price(self, old: &[&str], new: &[&str]) -> Price {
        let mut best = (usize::MAX, 0);
        for (i, line) in old.iter().enumerate() {
            for j in 0..=new.len() {
                let ends = if self.is_gap(line) {
                    j..new.len() + 1
                } else if new.get(j).is_some_and(|new| self.matches(line, new)) {
                    j + 1..j + 2
                } else {
                    continue;
                };
                let change = self.price_of_change(&old[..i], &new[..j]);
                for end in ends {
                    best = best.min(sum(change, self.best_price(&old[i + 1..], &new[end..])));
                }
            }
            if self.is_gap(line) {
                return best;
            }
        }
        best.min(self.price_of_change(old, new))
    }
}

fn lines(rng: &mut Rng, choices: &[&'static str], most: usize) -> Vec<&'static str> {
    let count = rng.usize(..=most);
    Vec::from_iter((0..count).map(|_| choices[rng.usize(..choices.len())]))
}

fn text(lines: &[&str]) -> String {
    lines.iter().map(|line| format!("{line}\n")).collect()
}

/// Puts the new side of each edit in the place of its old side.
fn updated(diff: &Diff) -> Vec<u8> {
    let mut text = diff.old_text().to_vec();
    for edit in diff.edits().iter().rev() {
        let new = &diff.new_text()[edit.new.bytes.clone()];
        text.splice(edit.old.bytes.clone(), new.iter().copied());
    }
    text
}

/// Checks that each hunk's lines are as many as its header says, and stand at its numbers.
fn check_patch(rules: Rules, patch: &str, old: &[&str], new: &[&str]) {
    for hunk in patch.split("\n@@ -").skip(1) {
        let (header, body) = hunk.split_once(" @@\n").unwrap();
        let (old_range, new_range) = header.split_once(" +").unwrap();
        let [mut old, mut new] = [(old, old_range), (new, new_range)].map(|(lines, range)| {
            let (first, count) = range.split_once(',').unwrap_or((range, "1"));
            let [first, count] = [first, count].map(|it| it.parse::<usize>().unwrap());
            lines[first - count.min(1)..][..count].iter()
        });
        for (sign, line) in body.lines().map(|line| line.split_at(1)) {
            if sign != "+" {
                assert_eq!(old.next(), Some(&line), "{patch}");
            }
            if sign != "-" {
                let new = *new.next().expect(patch);
                let is_context = sign == " " && (rules.is_gap(line) || rules.matches(line, new));
                assert!(is_context || line == new, "{patch}");
            }
            assert!(sign != "-" || !rules.is_gap(line), "{patch}");
        }
        assert_eq!(old.len() + new.len(), 0, "{patch}");
    }
}

#[test]
fn the_script_is_the_best_that_backtracking_finds() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..1500 {
        let (old, new) = (
            lines(&mut rng, &OLD_LINES, 6),
            lines(&mut rng, &NEW_LINES, 6),
        );
        let rules = Rules::random(&mut rng);
        let (distance, lost) = rules.best_price(&old, &new);
        let case = format!("{old:?} {new:?} {rules:?}");

        let (options, texts) = (rules.options(), (text(&old), text(&new)));
        let diff = options.diff(&texts.0, &texts.1).unwrap();
        assert_eq!(diff.distance(), distance, "{case}");
        for limit in [0, 1, 2, usize::MAX] {
            let found = options.distance_within(&texts.0, &texts.1, limit).unwrap();
            assert_eq!(found, (distance <= limit).then_some(distance), "{case}");
        }
        if rules.wildcards && old.iter().any(|line| line.contains(['[', '.'])) {
            let removed = diff
                .edits()
                .iter()
                .flat_map(|it| &old[it.old.tokens.clone()]);
            let literals = removed.filter(|line| !line.contains('['));
            assert_eq!(literals.count(), lost, "{case}");
        }
        assert_eq!(options.distance(updated(&diff), &texts.1), Ok(0), "{case}");
        check_patch(rules, &diff.to_string(), &old, &new);

        let with_swaps = options.metric(Metric::Damerau);
        let fewer = with_swaps.distance(&texts.0, &texts.1).unwrap();
        assert!(
            fewer <= distance && (fewer == 0) == (distance == 0),
            "{case}"
        );
        let diff = with_swaps.diff(&texts.0, &texts.1).unwrap();
        assert_eq!(diff.distance(), fewer, "{case}");
    }
}

/// Fills the plain table, in which a gap's row holds the least that lies above and to the left.
fn plain_distance(rules: Rules, old: &[&str], new: &[&str]) -> usize {
    let insertion = usize::from(!rules.added);
    let mut above = Vec::from_iter((0..=new.len()).map(|column| column * insertion));
    for line in old {
        let is_gap = rules.is_gap(line);
        let mut row = vec![above[0] + usize::from(!is_gap)];
        for (j, new) in new.iter().enumerate() {
            let facing = match rules.metric {
                _ if rules.matches(line, new) => 0,
                Metric::Indel => 2,
                _ => 1,
            };
            row.push(match is_gap {
                true => row[j].min(above[j + 1]),
                false => (above[j] + facing)
                    .min(above[j + 1] + 1)
                    .min(row[j] + insertion),
            });
        }
        above = row;
    }
    above[new.len()]
}

#[test]
fn longer_texts_have_the_distance_of_the_plain_table() {
    let mut rng = Rng::with_seed(2);
    for round in 0..18 {
        let mut old = lines(&mut rng, &OLD_LINES, 200);
        let gaps_in_ten = [0, 1, 10][round % 3];
        old.retain(|&line| line != "..." || rng.u8(..10) < gaps_in_ten);
        let new = lines(&mut rng, &NEW_LINES, 200);
        let rules = Rules {
            blank_lines: false,
            ..Rules::random(&mut rng)
        };
        let wanted = plain_distance(rules, &old, &new);
        let (old, new) = (text(&old), text(&new));
        let options = rules.options().memory([0, 1 << 20][round % 2]);
        assert_eq!(options.distance(&old, &new), Ok(wanted), "{round}");
        let diff = options.effort(Effort::Unlimited).diff(&old, &new).unwrap();
        assert_eq!(diff.distance(), wanted, "{round}");
    }
}

#[test]
fn a_literal_line_is_kept_in_a_text_that_is_too_large_for_the_table() {
    let block =
        |number: usize, extra: &str| format!("{extra}kept\n") + &format!("{number}\n").repeat(99);
    let old = String::from_iter((0..110).map(|number| block(number, "k[..]\n")));
    let new = String::from_iter((0..110).map(|number| block(number, "")));
    let diff = Options::new().wildcards(true).diff(&old, &new).unwrap();
    assert_eq!(diff.distance(), 110);
    for edit in diff.edits() {
        assert_eq!(
            (edit.op, &old[edit.old.bytes.clone()]),
            (Op::Delete, "k[..]\n")
        );
    }
}

#[test]
fn only_lines_have_wildcards_and_additions() {
    let words = Options::new().by(By::Word);
    for options in [
        words.clone().wildcards(true),
        words.ignore_added_lines(true),
    ] {
        assert_eq!(options.distance("a", "a b"), Err(Error::NeedsLines));
        assert_eq!(options.diff("a", "a b").err(), Some(Error::NeedsLines));
    }
}

#[test]
fn a_failed_assertion_shows_only_the_wrong_line() {
    let options = Options::new().wildcards(true);
    let want = "in [..]\n...\nsum 3\ntotal 3\nend [number]\n";
    assert_same!(want, "in /tmp\nx\ny\nsum 3\ntotal 3\nend 4\n", options);
    let got = "in /tmp\nswallowed\ny\nsum 3\ntotal 4\nend 4\n";
    let failure = std::panic::catch_unwind(|| assert_same!(want, got, options)).unwrap_err();
    let message = failure.downcast_ref::<String>().unwrap();
    assert!(
        message.contains("total") && !message.contains("swallowed"),
        "{message}"
    );
}
