//! The general route, for both sides at once: from texts to tokens, to symbols, and to a script.
//!
//! Every other route hands back the same [`TextScript`].

use std::hash::Hash;
use std::ops::Range;

use super::options::Options;
use super::slide::{Sliding, SymbolRuler};
use crate::align::{self, Problem, Script, Symbol};
use crate::diff::Deviation;
use crate::model::{By, Edit, Error, MAX_TOKENS, Side, Sides, Span, TokenEdit};
use crate::parallel;
use crate::token::ignore::{FollowedBy, Keyed};
use crate::token::intern::Symbols;
use crate::token::{Tokens, Unit};

/// A script whose edits know their bytes as well as their tokens.
pub(crate) struct TextScript {
    pub(super) edits: Vec<Edit>,
    /// Whether the edits are proven to cost the least.
    pub(super) minimal: bool,
    pub(super) deviation: Option<Deviation>,
}

impl TextScript {
    /// Converts the engine's `script`. `span` finds the bytes of each range of tokens.
    pub(super) fn new(script: Script, span: impl Fn(Side, Range<usize>) -> Span) -> Self {
        let with_bytes = |edit: TokenEdit| Edit {
            op: edit.op,
            old: span(Side::Old, edit.old),
            new: span(Side::New, edit.new),
        };
        Self {
            edits: script.edits.into_iter().map(with_bytes).collect(),
            minimal: script.minimal,
            deviation: None,
        }
    }
}

/// With less text than this on either side, starting a thread costs more than it saves. Without the
/// thread, two releases of three.js take 1.08 times as long by word.
const LEAST_BYTES_FOR_A_THREAD: usize = 512 << 10;

/// The tokens of two texts, and the symbol of each.
pub(super) struct Interned<'a> {
    pub(super) tokens: Sides<Tokens<'a>>,
    pub(super) symbols: Symbols,
}

impl<'a> Interned<'a> {
    pub(super) fn new(
        options: &Options,
        texts: Sides<&'a [u8]>,
        unit: Unit,
    ) -> Result<Self, Error> {
        if options.ignore.is_nothing() {
            Self::verbatim(options, texts, unit.counted_by())
        } else {
            let keyed = keyed(options, texts, unit)?;
            let symbols = intern_keys(options, &keyed)?;
            let tokens = keyed.map(|keyed| keyed.tokens);
            Ok(Self { tokens, symbols })
        }
    }

    /// Interns the tokens by their bytes alone, whatever the `options` ignore.
    pub(super) fn verbatim(
        options: &Options,
        texts: Sides<&'a [u8]>,
        by: By,
    ) -> Result<Self, Error> {
        let split = |text| Tokens::new(text, by, options.engine.backend);
        let tokens = for_both(options, texts, split)?;
        let symbols = intern(options, &tokens);
        Ok(Self { tokens, symbols })
    }

    /// Finds the script of the tokens, with each edit where it reads best.
    pub(super) fn script(&self, options: &Options, by: By) -> TextScript {
        let tokens = &self.tokens;
        let mut script = align_and_slide(options, self.symbols.problem(), by, Some(tokens));
        for edit in &mut script.edits {
            edit.old = tokens.old.span(edit.old.tokens.clone());
            edit.new = tokens.new.span(edit.new.tokens.clone());
        }
        script
    }
}

/// Finds the script of `problem`, in which each symbol counts as one byte. Sliding reads the
/// `tokens` behind the symbols, if there are any, to find where an edit reads best.
pub(super) fn align_and_slide<S: Symbol>(
    options: &Options,
    problem: Problem<S>,
    by: By,
    tokens: Option<&Sides<Tokens>>,
) -> TextScript {
    let script = align::script(problem, &options.engine);
    let script = TextScript::new(script, |_, tokens| Span {
        bytes: tokens.clone(),
        tokens,
    });
    let symbols = Sides::new(problem.old, problem.new);
    let rulers = Sides::from_fn(|side| SymbolRuler {
        symbols: symbols[side],
        tokens: tokens.map(|tokens| &tokens[side]),
    });
    TextScript {
        edits: Sliding::new(options, by).slide(script.edits, &rulers),
        ..script
    }
}

impl Symbols {
    /// Borrows the symbols in the form that the engine takes.
    pub(super) fn problem(&self) -> Problem<'_, u32> {
        Problem {
            old: &self.sides.old,
            new: &self.sides.new,
            alphabet: self.alphabet,
        }
    }
}

/// Splits both texts into tokens, and stores the key of each.
pub(super) fn keyed<'a>(
    options: &Options,
    texts: Sides<&'a [u8]>,
    unit: Unit,
) -> Result<Sides<Keyed<'a>>, Error> {
    let keyed = |text| options.ignore.keyed(text, unit, FollowedBy::Nothing);
    for_both(options, texts, keyed)
}

pub(super) fn intern_keys(options: &Options, keyed: &Sides<Keyed>) -> Result<Symbols, Error> {
    let keys = keyed.as_ref().map(|keyed| keyed.keys.tokens());
    Ok(intern(options, &keys.transpose()?))
}

pub(super) fn intern_slices<T: Hash + Eq>(
    options: &Options,
    old: &[T],
    new: &[T],
) -> Result<Symbols, Error> {
    if old.len().max(new.len()) > MAX_TOKENS {
        return Err(Error::TooLarge);
    }
    Ok(Symbols::of_slices_in(old, new, options.buffers.as_ref()))
}

fn intern(options: &Options, tokens: &Sides<Tokens>) -> Symbols {
    let threaded = is_worth_a_thread(options, tokens.as_ref().map(Tokens::text));
    Symbols::of_tokens(tokens, threaded)
}

/// Does `work` on each text, at the same time if that pays.
fn for_both<'a, T: Send>(
    options: &Options,
    texts: Sides<&'a [u8]>,
    work: impl Fn(&'a [u8]) -> Result<T, Error> + Sync,
) -> Result<Sides<T>, Error> {
    let threaded = is_worth_a_thread(options, texts);
    let (old, new) = parallel::join(threaded, || work(texts.old), || work(texts.new));
    Sides::new(old, new).transpose()
}

fn is_worth_a_thread(options: &Options, texts: Sides<&[u8]>) -> bool {
    texts.all(|text| text.len() >= LEAST_BYTES_FOR_A_THREAD)
        && parallel::thread_count(options.engine.threads) > 1
}
