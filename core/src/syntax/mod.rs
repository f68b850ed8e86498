//! Clean text to the surface tree. Nothing here knows what names mean, or about types.
//!
//! `lexer` splits the text, `foreign` takes out other languages' comments and words, and `context` settles the
//! words that are not reserved. Then `reader` gives each `piece` to pest, and `build` makes its tree. Where pest
//! fails, `recover` repairs the tokens, by one of the `habits` if one fits, and the piece is tried again.

mod build;
mod context;
mod foreign;
mod habits;
mod layout;
mod lexer;
mod nesting;
mod piece;
mod reader;
mod recover;
#[cfg(test)]
pub mod tests;
mod token;
pub mod tree;

use build::Output;
use lexer::Lexer;
use reader::Reader;
pub use token::{Keyword, Token, TokenKind, Word};
use tree::Module;

use crate::diagnostic::Report;
use crate::text::Span;

pub struct Parsed {
    pub module: Module,
    /// Errors and warnings, in source order.
    pub reports: Vec<Report>,
}

/// Never fails: what cannot be read is a `Hole`, and past a limit the whole program is.
pub fn parse_module(clean: &str) -> Parsed {
    Reader::new(clean).and_then(Reader::module).unwrap_or_else(|halt| {
        let main = Output::default().hole("", Span::default());
        let module = Module { declarations: Vec::new(), main, name_count: 0 };
        Parsed { module, reports: vec![halt.report()] }
    })
}

/// The value given for an input, as a module with only `main`.
pub fn parse_value(clean: &str) -> Result<Module, Report> {
    let Parsed { module, reports } =
        Reader::new(clean).and_then(Reader::value).map_err(build::Halt::report)?;
    reports.into_iter().find(Report::is_error).map_or(Ok(module), Err)
}

/// Every token, comments included, with `for` and its kin as keywords where they are.
pub fn tokens(clean: &str) -> impl Iterator<Item = Token> {
    let (mut tokens, comments) = split(clean);
    context::find_keywords(clean, &mut tokens);
    tokens.pop();
    tokens.extend(comments.into_iter().map(|span| Token { kind: TokenKind::Comment, span }));
    tokens.sort_by_key(|token| token.span);
    tokens.into_iter()
}

/// The tokens, ending with `End`, and the comments.
fn split(text: &str) -> (Vec<Token>, Vec<Span>) {
    let (mut tokens, mut comments) = (Vec::new(), Vec::new());
    for token in Lexer::new(text) {
        if token.kind == TokenKind::Comment { comments.push(token.span) } else { tokens.push(token) }
    }
    let span = tokens.last().map_or(Span::default(), |last| last.span.after());
    tokens.push(Token { kind: TokenKind::End, span });
    (tokens, comments)
}
