//! A percentage is of what changed: in data, a lost subtree, row or column weighs all that it held.

use fastrand::Rng;

use super::catalogue::{Kind, Mix};
use super::inputs::data::{Node, row, spell};
use super::inputs::{Case, Content, Shape, Source};
use super::rounds::check;

/// The same rows with and without a part.
struct Loss {
    whole: Vec<Node>,
    rest: Vec<Node>,
    /// How many changes that is.
    changes: usize,
}

impl Loss {
    fn random(random: &mut Rng, content: Content) -> Self {
        let count = random.usize(10..40);
        let mut whole: Vec<Node> = (0..count).map(|id| row(random, content, id)).collect();
        let mut rest = whole.clone();
        let changes = if random.bool() {
            let lost = random.usize(1..count);
            rest.drain(..lost);
            lost
        } else if content.is_table() {
            rest.iter_mut()
                .for_each(|row| row.fields().retain(|field| field.0 != "name"));
            1
        } else {
            let held = (0..random.usize(5..60)).map(|id| row(random, content, id));
            whole[0]
                .fields()
                .push(("parts", Node::List(held.collect())));
            1
        };
        Self {
            whole,
            rest,
            changes,
        }
    }

    /// The share of the values that is lost.
    fn percent(&self) -> f64 {
        let [whole, rest] =
            [&self.whole, &self.rest].map(|rows| rows.iter().flat_map(Node::cells).count() as f64);
        100.0 * (whole - rest) / whole
    }

    /// What is gained weighs as much as what is lost, so the sides may change places, unless `mix`
    /// ignores what is gained.
    fn case(&self, random: &mut Rng, shape: Shape, mix: &Mix) -> Case {
        let mut texts = [&self.whole, &self.rest].map(|rows| spell(random, shape.content, rows));
        if !mix.0.iter().any(|word| word.starts_with("--ignore-added")) {
            random.shuffle(&mut texts);
        }
        Case::of_pair(shape, texts)
    }
}

#[test]
fn a_percentage_weighs_all_that_was_lost() {
    let tally = check(25, |random, tally| {
        let mut shape = Shape::random(random);
        shape.content = random.choice(Content::DATA).unwrap();
        if shape.source == Source::TopLevel {
            shape.source = Source::Files;
        }
        let loss = Loss::random(random, shape.content);
        let mut mix = Mix::default();
        mix.add_some(random, shape, &[Kind::Loosens, Kind::Resource], 3);
        mix.add_some(random, shape, &[Kind::Format], 1);
        if random.bool() {
            mix.0.push("--key=id".into());
        }
        let case = loss.case(random, shape, &mix).lay_out();
        let limits = [
            (format!("{:.3}%", loss.percent() - 0.01), 1),
            (format!("{:.3}%", loss.percent() + 0.01), 0),
            ((loss.changes - 1).to_string(), 1),
            (loss.changes.to_string(), 0),
        ];
        for (limit, status) in limits {
            let run = case.run(&mix.and(&format!("--max-distance={limit}")))?;
            if case.is_refusal(&run) {
                break;
            }
            tally.count_if(run.status == 0, "same");
            tally.count_if(run.status == 1, "different");
            let what = format!(
                "changes: {}, {:.1}% of the values",
                loss.changes,
                loss.percent()
            );
            case.ensure(run.status == status, &what, &[&run])?;
        }
        Ok(())
    });
    tally.expect("same", 30);
    tally.expect("different", 30);
}
