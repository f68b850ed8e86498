//! Clean text to the surface tree. Nothing here knows what names mean, or about types.
//!
//! `lexer` splits the text and `context` settles the words that are not reserved. Then each `piece` goes to pest,
//! and `build` makes its tree.

mod build;
mod context;
mod lexer;
mod piece;
mod token;
pub mod tree;

use std::collections::VecDeque;

use build::{Build, Built, Output};
use lexer::Lexer;
use piece::{Piece, Rule};
pub use token::{Keyword, Token, TokenKind, Word};
use tree::{Expr, ExprKind, Module};

use crate::diagnostic::{Code, Report};
use crate::limits::{self, Limit};
use crate::text::Span;

pub struct Parsed {
    pub module: Module,
    /// Errors and warnings, in source order.
    pub reports: Vec<Report>,
}

/// Never fails: what cannot be read is a `Hole`, and past a limit the whole program is.
pub fn parse_module(clean: &str) -> Parsed {
    let mut output = Output::default();
    let read = within_size(clean).and_then(|()| module(clean, &mut output).map_err(|halt| Box::new(halt.report())));
    match read {
        Ok(module) => Parsed { module, reports: output.reports },
        Err(report) => {
            let span = Span::default();
            let kind = ExprKind::Hole(Vec::new());
            let main = Expr { kind, span, outer: span, is_bare_argument: false, height: 0 };
            let module = Module { declarations: Vec::new(), main, comments: Vec::new(), name_count: 0 };
            Parsed { module, reports: vec![*report] }
        }
    }
}

/// The value given for an input, as a module with only `main`.
pub fn parse_value(clean: &str) -> Result<Module, Report> {
    let Parsed { module, reports } = parse_module(clean);
    reports.into_iter().find(Report::is_error).map_or(Ok(module), Err)
}

/// Every token, comments included, with `for` and its kin as keywords where they are.
pub fn tokens(clean: &str) -> impl Iterator<Item = Token> {
    let (mut tokens, comments) = split(clean);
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
    context::find_keywords(text, &mut tokens);
    (tokens, comments)
}

fn within_size(text: &str) -> Result<(), Box<Report>> {
    let too_long = || Box::new(Report::past_limit(Limit::SourceSize, Span::default(), "this is"));
    if text.len() > limits::SOURCE_BYTES { Err(too_long()) } else { Ok(()) }
}

fn module(text: &str, output: &mut Output) -> Built<Module> {
    let (tokens, comments) = split(text);
    let mut rest = VecDeque::from(tokens);
    let (mut declarations, mut statements, mut piece) = (Vec::new(), Vec::new(), Piece::default());
    loop {
        piece.cut(rest.iter().copied())?;
        let node = match piece.parse(Rule::piece) {
            Ok(node) => node,
            Err(failure) => {
                let span = piece.tokens[failure.at].span;
                output.report(Report::new(Code::Syntax, span, format!("expected {:?}", failure.expected)));
                let main = Expr { kind: ExprKind::Hole(Vec::new()), span, outer: span, is_bare_argument: false, height: 0 };
                return Ok(Module { declarations, main, comments, name_count: output.name_count });
            }
        };
        rest.drain(..node.as_span().end());
        let mut build = Build { text, tokens: &piece.tokens, output };
        match node.as_rule() {
            Rule::expr => {
                let main = build::block(statements, build.expr(node)?)?;
                return Ok(Module { declarations, main, comments, name_count: output.name_count });
            }
            Rule::binding | Rule::selection => statements.push(build.statement(node)?),
            _ => declarations.push(build.declaration(node)?),
        }
    }
}
