//! Builds applications and their atoms.

use super::expressions::measured;
use super::{Build, Built, Children, Halt, Node};
use crate::diagnostic::{Code, Report, surround};
use crate::syntax::layout::indentation;
use crate::syntax::piece::Rule;
use crate::syntax::token::{Keyword, Token, TokenKind, Word};
use crate::syntax::tree::{Builder, Expr, ExprKind, Literal, Record};
use crate::text::Span;

impl Build<'_> {
    pub(super) fn application(&mut self, node: Node) -> Built<Expr> {
        let is_constructor = matches!(self.first_token(&node).kind, TokenKind::Constructor(_));
        let mut atoms = node.into_inner();
        match atoms.next() {
            Some(only) if atoms.peek().is_none() && !is_constructor => self.atom(only),
            first => self.juxtaposition(&first.into_iter().chain(atoms).collect::<Vec<_>>()),
        }
    }

    fn juxtaposition(&mut self, atoms: &[Node]) -> Built<Expr> {
        let [head, arguments @ ..] = atoms else { return Err(Halt::Misshapen) };
        let span = self.span_of_all(atoms);
        if let Some(report) = self.misapplied(atoms) {
            self.report(report);
            return self.hole(span);
        }
        if let TokenKind::Constructor(builder) = self.first_token(head).kind {
            let mut parts = Vec::new();
            for argument in arguments {
                parts.push(bare(self.atom(argument.clone())?));
            }
            return measured(ExprKind::Build(builder, parts), span);
        }
        let mut applied = self.atom(head.clone())?;
        for argument in arguments {
            applied = apply(applied, bare(self.atom(argument.clone())?), false)?;
        }
        Ok(applied)
    }

    fn span_of_all(&self, atoms: &[Node]) -> Span {
        let ends = atoms.first().zip(atoms.last());
        ends.map_or(Span::default(), |(first, last)| self.span(first).to(self.span(last)))
    }

    /// The slips in a row of atoms that no types could make right.
    fn misapplied(&self, atoms: &[Node]) -> Option<Report> {
        let constructor = |atom| match self.first_token(atom).kind {
            TokenKind::Constructor(builder) => Some(builder),
            _ => None,
        };
        if atoms.len() > 2 && self.is_bare_com(&atoms[0]) {
            return Some(self.crowded_com(atoms));
        }
        let inner = atoms.iter().enumerate().skip(1).find_map(|(at, atom)| Some((at, constructor(atom)?)));
        if let Some((at, builder)) = inner {
            let report = bare_constructor(builder, self.span(&atoms[at]));
            let own = atoms.get(at..=at + builder.arity());
            return Some(match own.filter(|own| own[1..].iter().all(|part| constructor(part).is_none())) {
                Some(own) => report.fix("Add parentheses", surround(self.span_of_all(own), "(", ")")),
                None => report,
            });
        }
        let builder = constructor(&atoms[0]).filter(|builder| builder.arity() != atoms.len() - 1)?;
        let (count, example) =
            if builder.arity() == 1 { ("one value", "(f x)") } else { ("two values", "(a + 1) b") };
        let (word, given) = (builder.word(), atoms.len() - 1);
        let message = format!("`{word}` takes {count}, but is given {given}");
        let help =
            format!("separate values by spaces, and put a compound one in parentheses: {word} {example}");
        Some(Report::new(Code::Syntax, self.span_of_all(atoms), message).help(help))
    }

    /// `com[s][r]`, with no call or owners after it.
    fn is_bare_com(&self, atom: &Node) -> bool {
        self.first_token(atom).kind == TokenKind::Keyword(Keyword::Com)
            && Children::of(atom.clone()).count() == 2
    }

    /// What `com` gives is data, so `com[s][r] a b` is an argument without its parentheses, or two steps.
    fn crowded_com(&self, atoms: &[Node]) -> Report {
        let gap = |at: usize| self.span(&atoms[at - 1]).after().to(self.span(&atoms[at]).before());
        let is_com = |at: usize| self.first_token(&atoms[at]).kind == TokenKind::Keyword(Keyword::Com);
        let is_value = |at: usize| self.first_token(&atoms[at]).kind.is_literal();
        let starts_step = |at: usize| {
            let margin = |at: usize| indentation(self.text, self.span(&atoms[at]));
            let starts_line = gap(at).of(self.text).contains('\n');
            !self.is_bare_com(&atoms[at - 1])
                && (is_com(at) || starts_line && (is_value(1) || margin(at) <= margin(0)))
        };
        if let Some(second) = (2..atoms.len()).find(|&at| starts_step(at)) {
            let first = self.span_of_all(&atoms[..second]);
            let report = Report::new(Code::Syntax, first, "nothing joins this message to what follows it")
                .help("to do one thing and then another, write let _ = first; second");
            let before = atoms[0].as_span().start().checked_sub(1).map(|before| self.tokens[before].kind);
            let is_operand = matches!(before, Some(TokenKind::Operator(_) | TokenKind::Not));
            return if is_operand {
                report
            } else {
                report.fix("Add let _ =", surround(first, "let _ = ", ";"))
            };
        }
        let argument = self.span_of_all(&atoms[1..]);
        let report = Report::new(Code::Syntax, argument, "what `com` sends needs parentheses here")
            .help("`com[s][r]` takes only the one value after it: write com[s][r] (f x)");
        if is_value(1) {
            return report;
        }
        let nested = (1..atoms.len() - 1).take_while(|&at| self.is_bare_com(&atoms[at - 1]));
        report.fix(
            "Add parentheses",
            nested.flat_map(|at| surround(self.span_of_all(&atoms[at..]), "(", ")")).collect(),
        )
    }

    fn atom(&mut self, node: Node) -> Built<Expr> {
        let first = self.first_token(&node);
        let mut children = Children::of(node);
        let mut atom = match first.kind {
            TokenKind::Open | TokenKind::TightOpen => self.group(children.sure()?, None),
            TokenKind::Name(Word::ListOf) => self.group(children.sure()?, Some(first.span)),
            TokenKind::OpenBrace => self.record(children.sure()?),
            _ => self.leaf(first, &mut children),
        }?;
        for suffix in children {
            atom = if suffix.as_rule() == Rule::call {
                self.call(atom, suffix)
            } else {
                self.suffixed(atom, suffix)
            }?;
        }
        Ok(atom)
    }

    fn call(&mut self, function: Expr, call: Node) -> Built<Expr> {
        let mut children = Children::of(call);
        let mut argument = self.group(children.sure()?, None)?;
        for owners in children {
            argument = self.suffixed(argument, owners)?;
        }
        apply(function, argument, true)
    }

    fn suffixed(&mut self, inner: Expr, suffix: Node) -> Built<Expr> {
        let (span, inner) = (inner.outer.to(self.span(&suffix)), Box::new(inner));
        let kind = match suffix.as_rule() {
            Rule::name => ExprKind::Field(inner, self.name(&suffix)),
            Rule::part => ExprKind::Part(inner, self.inner_party_list(suffix)?),
            _ => ExprKind::At(inner, self.inner_party_list(suffix)?),
        };
        measured(kind, span)
    }

    /// `list` is the span of that word, if it comes first.
    fn group(&mut self, node: Node, list: Option<Span>) -> Built<Expr> {
        let span = self.span(&node);
        let mut parts = Vec::with_capacity(1);
        for part in Children::of(node) {
            parts.push(self.expr(part)?);
        }
        match list {
            Some(word) if parts.is_empty() => measured(ExprKind::Literal(Literal::Nil), word.to(span)),
            Some(word) => measured(ExprKind::Build(Builder::List, parts), word.to(span)),
            None if parts.len() > 1 => measured(ExprKind::Build(Builder::Tuple, parts), span),
            None => match parts.pop() {
                Some(only) => Ok(Expr { outer: span, ..only }),
                None => measured(ExprKind::Literal(Literal::Unit), span),
            },
        }
    }

    fn record(&mut self, node: Node) -> Built<Expr> {
        let span = self.span(&node);
        let mut children = Children::of(node);
        let base = children.next_if(Rule::expr).map(|base| self.expr(base)).transpose()?;
        let mut record = Box::new(Record { base, fields: Vec::new() });
        while let Some(field) = children.next() {
            record.fields.push((self.name(&field), self.expr(children.sure()?)?));
        }
        measured(ExprKind::Record(record), span)
    }

    /// An atom's head, when it has no expression inside.
    fn leaf(&mut self, first: Token, children: &mut Children) -> Built<Expr> {
        let position = children.next_if(Rule::position).map(|position| self.count(&position));
        let mut lists =
            Vec::with_capacity(if first.kind == TokenKind::Keyword(Keyword::Com) { 2 } else { 0 });
        while let Some(list) = children.next_if(Rule::party_list) {
            lists.push(self.party_list(list)?);
        }
        let span = lists.last().map_or(first.span, |last| first.span.to(last.span));
        let mut list = || lists.pop().ok_or(Halt::Misshapen);
        let kind = match first.kind {
            TokenKind::Name(_) => ExprKind::Reference(self.output.name(self.text, first.span), lists),
            TokenKind::Keyword(Keyword::Com) => ExprKind::Com(lists.try_into().map_err(|_| Halt::Misshapen)?),
            TokenKind::Keyword(Keyword::Fst) => ExprKind::Fst(list()?),
            TokenKind::Keyword(Keyword::Snd) => ExprKind::Snd(list()?),
            TokenKind::Keyword(Keyword::Lookup) => {
                ExprKind::Lookup(position.ok_or(Halt::Misshapen)?, list()?)
            }
            TokenKind::Hole => return self.hole(span),
            _ => self.literal(first).map_or(ExprKind::Hole(Vec::new()), ExprKind::Literal),
        };
        measured(kind, span)
    }
}

pub(super) fn bare_constructor(builder: Builder, span: Span) -> Report {
    let word = builder.word();
    Report::new(Code::Syntax, span, format!("`{word}` and its values need parentheses here"))
        .help(format!("write ({word} ...)"))
}

fn bare(argument: Expr) -> Expr {
    Expr { is_bare_argument: argument.span == argument.outer, ..argument }
}

fn apply(function: Expr, argument: Expr, tight: bool) -> Built<Expr> {
    let span = function.outer.to(argument.outer);
    measured(ExprKind::Apply { function: Box::new(function), argument: Box::new(argument), tight }, span)
}
