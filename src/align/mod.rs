//! Aligns two sequences of symbols.

mod meter;
mod settings;

pub use meter::Meter;
pub(crate) use settings::{Budget, Settings};

use crate::script::TokenEdit;
use crate::{Metric, Op, Simd};

pub(crate) const MAX_TOKENS: usize = 1_000_000_000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Backend(Simd);

impl Backend {
    pub(crate) fn new(simd: Simd) -> Option<Self> {
        (simd != Simd::Avx512).then_some(Self(simd))
    }
    pub(crate) fn best() -> Self {
        Self(Simd::Avx2)
    }
    pub(crate) fn simd(self) -> Simd {
        self.0
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Problem<'a, S> {
    pub(crate) old: &'a [S],
    pub(crate) new: &'a [S],
    pub(crate) alphabet: usize,
}

pub(crate) struct Script {
    pub(crate) edits: Vec<TokenEdit>,
    pub(crate) minimal: bool,
}

pub(crate) fn distance(problem: Problem<u32>, limit: usize, settings: &Settings) -> Option<usize> {
    let edits = script(problem, settings).edits;
    Some(edits.iter().map(|e| e.op.cost(e.old.len(), e.new.len(), settings.metric)).sum()).filter(|&d| d <= limit)
}

pub(crate) fn script(problem: Problem<u32>, settings: &Settings) -> Script {
    let (a, b) = (problem.old, problem.new);
    let (n, m) = (a.len() as i32, b.len() as i32);
    let mut waves: Vec<Vec<i32>> = Vec::new();
    let from = |waves: &[Vec<i32>], d: i32, k: i32| -> (i32, i32) {
        let get = |k: i32| if k.abs() < d { waves[d as usize - 1][(k + d - 1) as usize] } else { -9 };
        let sub = if settings.metric == Metric::Indel { -9 } else { get(k) + 1 };
        [(get(k + 1) + 1, k + 1), (sub, k), (get(k - 1), k - 1)]
            .into_iter()
            .filter(|&(i, _)| i >= 0 && i <= n && i + k <= m)
            .max_by_key(|c| c.0)
            .unwrap_or((-9, 0))
    };
    for d in 0.. {
        let wave: Vec<i32> = (-d..=d)
            .map(|k| {
                let mut i = if d == 0 { 0 } else { from(&waves, d, k).0 };
                while i >= 0 && i < n && i + k < m && a[i as usize] == b[(i + k) as usize] {
                    i += 1;
                }
                i
            })
            .collect();
        let done = (m - n).abs() <= d && wave[(m - n + d) as usize] == n;
        waves.push(wave);
        if done {
            break;
        }
    }
    let (mut k, mut edits) = (m - n, Vec::<TokenEdit>::new());
    for d in (1..waves.len() as i32).rev() {
        let (i, before) = from(&waves, d, k);
        let start = waves[d as usize - 1][(before + d - 1) as usize];
        let (mut old, mut new) = (start as usize..i as usize, (start + before) as usize..(i + k) as usize);
        if let Some(next) = edits.pop_if(|next| next.old.start == old.end && next.new.start == new.end) {
            (old.end, new.end) = (next.old.end, next.new.end);
        }
        edits.push(TokenEdit { op: Op::of(old.len(), new.len()), old, new });
        k = before;
    }
    edits.reverse();
    Script { edits, minimal: true }
}
