//! Colours syntax, by syntect with the grammars and themes of bat.
//!
//! A `Highlighter` serves one file. For each hunk it finds the state to start in, from a few of the
//! lines above (`skeleton.rs`) or by a guess (`start.rs`). It takes the hunk's lines through a lexer
//! (`lexer.rs`), and gives a `Colouring` to the view or the HTML page. Nothing is loaded before a file
//! asks for it.

#[cfg(feature = "syntax")]
mod assets;
mod colouring;
#[cfg(feature = "syntax")]
mod delimiters;
#[cfg(feature = "syntax")]
mod highlighter;
#[cfg(feature = "syntax")]
mod lexer;
#[cfg(feature = "syntax")]
mod skeleton;
#[cfg(feature = "syntax")]
mod start;
#[cfg(all(test, feature = "syntax"))]
mod tests;

#[cfg(feature = "syntax")]
pub(crate) use assets::SyntaxTheme;
#[cfg(feature = "cli")]
pub(crate) use assets::{Language, write_list};
pub(crate) use colouring::{Colouring, TokenStyle};
#[cfg(feature = "syntax")]
pub(crate) use highlighter::{Highlighter, Syntax, SyntaxChoice};
