//! Takes lines through a grammar, and remembers what came of each.
//!
//! A grammar tries up to some hundred regular expressions on a line, which costs more than all the
//! rest of the view. But the outcome depends only on the line and on the state before it, and a diff
//! is full of repeats: context is on both sides, braces are everywhere, and in a history one commit
//! removes what another added. So states get numbers, and each step is worked out once:
//!
//! ```text
//! (state 7, "    return 0;")  ─▶  ([keyword, number, plain], state 7)
//! ```
//!
//! Without this memory, paging the patches of 300 commits takes 1.9 times as long.

use std::cell::Cell;
use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::RandomState;
use foldhash::{HashMap, HashMapExt};
use hashbrown::HashTable;
use syntect::highlighting;
use syntect::parsing::{BasicScopeStackOp, ParseState, Scope, ScopeStack};

use super::assets::{GRAMMARS, Language, SyntaxTheme};
use super::colouring::{StyledRun, TokenStyle};
use crate::model::By;
use crate::token;

/// A line of more bytes than this is data. It gets no colours, and leaves the state as it was.
pub(super) const LONGEST_LINE: usize = 1000;
/// A lexer that remembers more steps than this, some 20 MB, is not kept for the next file.
const MOST_STEPS: usize = 112_000;
/// A lexer with more states than this is not kept either. A state is far larger than a step.
const MOST_STATES: usize = 16_000;
/// A new state is compared with at most this many of those that have the same scopes.
const STATES_COMPARED: usize = 16;

thread_local! {
    /// The lexer of this thread's last file waits here, because a grammar's states cannot be sent
    /// to another thread. With a new lexer for each file, paging the patches of 300 commits takes
    /// 1.5 times as long.
    static SPARE: Cell<Option<Lexer>> = const { Cell::new(None) };
}

/// Names the state of a lexer between two lines. It means something only to the lexer that gave it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct StateId(usize);

#[derive(Clone, PartialEq)]
struct LexerState {
    parser: ParseState,
    scopes: ScopeStack,
    /// This is the index of the node for `scopes`.
    node: usize,
}

/// A node stands for a stack of scopes, such as `source.c string.quoted`, in the tree of all stacks
/// that have been met.
#[derive(Default)]
struct ScopeNode {
    parent: usize,
    token_style: TokenStyle,
    /// These states end a line in the node's scopes.
    states: Vec<StateId>,
}

/// The root node stands for the empty stack.
const ROOT: usize = 0;

/// A step records one line that has been read, and what came of it.
struct LexerStep {
    before: StateId,
    /// The line is stored in this range of the lexer's `text`.
    line: Range<usize>,
    /// The line's styles are stored in this range of the lexer's `runs`.
    runs: Range<usize>,
    after: StateId,
}

pub(super) struct Lexer {
    theme: SyntaxTheme,
    rules: highlighting::Highlighter<'static>,
    /// Grammars give this scope to errors. It is not coloured, because a hunk lacks what came
    /// before it, and so most of the errors are false.
    invalid: Option<Scope>,
    nodes: Vec<ScopeNode>,
    children: HashMap<(usize, Scope), usize>,
    states: Vec<LexerState>,
    steps: HashTable<LexerStep>,
    hasher: RandomState,
    text: Vec<u8>,
    runs: Vec<StyledRun>,
}

impl Lexer {
    /// Takes the lexer that this thread last put back, if that has the same theme, or else makes
    /// one.
    pub(super) fn take(theme: SyntaxTheme) -> Self {
        let spare = SPARE.take().filter(|spare| spare.theme == theme);
        spare.unwrap_or_else(|| Self {
            theme,
            rules: highlighting::Highlighter::new(theme.load()),
            invalid: Scope::new("invalid").ok(),
            nodes: vec![ScopeNode::default()],
            children: HashMap::new(),
            states: Vec::new(),
            steps: HashTable::new(),
            hasher: RandomState::default(),
            text: Vec::new(),
            runs: Vec::new(),
        })
    }

    pub(super) fn put_back(self) {
        if self.steps.len() <= MOST_STEPS && self.states.len() <= MOST_STATES {
            SPARE.set(Some(self));
        }
    }

    /// Returns the state at the top of a file.
    pub(super) fn start(&mut self, language: Language) -> StateId {
        self.number(LexerState {
            parser: ParseState::new(language.0),
            scopes: ScopeStack::new(),
            node: ROOT,
        })
    }

    /// Returns the styles of `line`, which must lack its ending, and moves `state` past it.
    pub(super) fn read(&mut self, state: &mut StateId, line: &[u8]) -> &[StyledRun] {
        if line.len() > LONGEST_LINE {
            return &[];
        }
        let hash = self.hasher.hash_one((*state, line));
        let is_same =
            |step: &LexerStep| step.before == *state && self.text[step.line.clone()] == *line;
        if let Some(step) = self.steps.find(hash, is_same) {
            *state = step.after;
            return &self.runs[step.runs.clone()];
        }
        let step = self.work_out(*state, line);
        *state = step.after;
        let runs = step.runs.clone();
        self.steps.insert_unique(hash, step, |step| {
            let line = &self.text[step.line.clone()];
            self.hasher.hash_one((step.before, line))
        });
        &self.runs[runs]
    }

    /// Runs the grammar on a line that has not been seen in the state `before`.
    fn work_out(&mut self, before: StateId, line: &[u8]) -> LexerStep {
        let mut state = self.states[before.0].clone();
        // A line that the grammar fails on has no changes of scope.
        let changes = state.parser.parse_line(&as_text(line), &GRAMMARS);
        let mut builder = RunBuilder::new(line);
        for (at, change) in changes.unwrap_or_default() {
            builder.extend_to(at, self.nodes[state.node].token_style);
            let _ = state.scopes.apply_with_hook(&change, |change, scopes| {
                state.node = match change {
                    BasicScopeStackOp::Push(scope) => self.child(state.node, scope, scopes),
                    BasicScopeStackOp::Pop => self.nodes[state.node].parent,
                };
            });
        }
        builder.extend_to(line.len(), self.nodes[state.node].token_style);
        LexerStep {
            before,
            line: append(&mut self.text, line),
            runs: append(&mut self.runs, &builder.runs),
            after: self.number(state),
        }
    }

    /// Returns the node for `scopes`, which are those of `parent` and then `top`.
    fn child(&mut self, parent: usize, top: Scope, scopes: &[Scope]) -> usize {
        if let Some(&known) = self.children.get(&(parent, top)) {
            return known;
        }
        let token_style = if self.invalid.is_some_and(|scope| scope.is_prefix_of(top)) {
            self.nodes[parent].token_style
        } else {
            self.theme.token_style(self.rules.style_for_stack(scopes))
        };
        let node = self.nodes.len();
        self.nodes.push(ScopeNode {
            parent,
            token_style,
            states: Vec::new(),
        });
        self.children.insert((parent, top), node);
        node
    }

    /// Returns the number of `state`. States cannot be hashed, so an equal one is sought among the
    /// latest with the same scopes.
    fn number(&mut self, state: LexerState) -> StateId {
        let alike = &mut self.nodes[state.node].states;
        let mut latest = alike.iter().rev().take(STATES_COMPARED);
        if let Some(&known) = latest.find(|id| self.states[id.0] == state) {
            return known;
        }
        let id = StateId(self.states.len());
        alike.push(id);
        self.states.push(state);
        id
    }
}

/// Gathers the styles of a line in as few runs as possible.
struct RunBuilder<'a> {
    line: &'a [u8],
    /// The last run ends at this byte.
    done: usize,
    runs: Vec<StyledRun>,
}

impl<'a> RunBuilder<'a> {
    fn new(line: &'a [u8]) -> Self {
        Self {
            line,
            done: 0,
            runs: Vec::new(),
        }
    }

    /// Gives `token_style` to the graphemes that start before byte `at`. A grapheme is never cut, because
    /// its parts would be shown apart.
    fn extend_to(&mut self, at: usize, token_style: TokenStyle) {
        let start = self.done;
        while self.done < at.min(self.line.len()) {
            self.done += token::first_len(&self.line[self.done..], By::Grapheme);
        }
        let end = self.done as u16;
        // Spaces look the same in any colour, so they need no escape sequence of their own.
        let is_blank = self.line[start..self.done].iter().all(|&byte| byte == b' ');
        match self.runs.last_mut() {
            Some(last) if is_blank || last.token_style == token_style => last.end = end,
            _ if self.done > start => self.runs.push(StyledRun { end, token_style }),
            _ => {}
        }
    }
}

/// Returns `line` with a newline, and with a stand-in for each byte that is not UTF-8.
fn as_text(line: &[u8]) -> String {
    let mut text = String::with_capacity(line.len() + 1);
    for chunk in line.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| '_'));
    }
    text + "\n"
}

/// Appends `items` to `store`, and returns where they now stand.
fn append<T: Copy>(store: &mut Vec<T>, items: &[T]) -> Range<usize> {
    let start = store.len();
    store.extend_from_slice(items);
    start..store.len()
}
