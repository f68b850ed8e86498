//! Lays out expressions.

use pretty::DocAllocator as _;

use super::cursor::{Cursor, Gap};
use super::{Doc, INDENT};
use crate::operators::BinaryOp;
use crate::syntax::TokenKind::{Comma, Operator};
use crate::syntax::tree::{
    Binding, Branchers, Builder, Case, CaseForm, Expr, ExprKind, For, Literal, Record,
};

impl<'a> Cursor<'a> {
    /// With the parentheses around it.
    pub fn expr(&mut self, expr: &Expr) -> Doc<'a> {
        if !self.is_before(expr.span.start) {
            self.bare(expr)
        } else if matches!(expr.kind, ExprKind::Lambda(_) | ExprKind::For(_)) {
            self.token() + self.expr(expr) + self.token()
        } else {
            self.bracketed(|cursor| cursor.expr(expr))
        }
    }

    /// What follows a `=`, `=>` or `.`: on the same line if it fits, and otherwise indented below.
    pub fn body(&mut self, body: &Expr) -> Doc<'a> {
        let is_bracketed = body.span != body.outer || is_collection(body);
        self.then(if is_bracketed { Gap::Space } else { Gap::Line }, |cursor| cursor.expr(body)).group()
    }

    fn bare(&mut self, expr: &Expr) -> Doc<'a> {
        match &expr.kind {
            ExprKind::Literal(Literal::Unit) => self.token() + self.token(),
            ExprKind::Literal(_)
            | ExprKind::Reference(..)
            | ExprKind::Fst(_)
            | ExprKind::Snd(_)
            | ExprKind::Lookup(..)
            | ExprKind::Com(_)
            | ExprKind::Hole(_) => self.tight(expr.span.end),
            ExprKind::Field(inner, _) | ExprKind::Part(inner, _) | ExprKind::At(inner, _) => {
                self.expr(inner) + self.tight(expr.span.end)
            }
            ExprKind::Build(Builder::Tuple, parts) => self.items(parts),
            ExprKind::Build(Builder::List, parts) => self.token() + self.items(parts),
            ExprKind::Build(_, parts) => self.token() + self.arguments(&parts.iter().collect::<Vec<_>>()),
            ExprKind::Record(record) => self.record(record),
            ExprKind::Apply { function, argument, tight: true } => self.expr(function) + self.expr(argument),
            ExprKind::Apply { .. } => self.application(expr),
            ExprKind::Unary(_, operand) => self.sign(None) + self.expr(operand),
            ExprKind::Binary(operator, _) => self.chain(expr, *operator),
            ExprKind::Lambda(lambda) => {
                self.token()
                    + self.then(Gap::Space, Self::run)
                    + self.spaced_token()
                    + self.body(&lambda.body)
            }
            ExprKind::For(family) => self.family(family),
            ExprKind::Block(bindings, result) => self.block(bindings, result),
            ExprKind::Select(select) => {
                let head = self.tight(select.receivers.span.end) + self.spaced_token() + self.token();
                head + self.gap(Gap::Statement) + self.expr(&select.rest)
            }
            ExprKind::Case(case) if case.form == CaseForm::If => self.conditional(case, false).group(),
            ExprKind::Case(case) => self.case(case),
        }
    }

    /// The parts of a tuple or list. Literals fill their lines.
    fn items(&mut self, parts: &[Expr]) -> Doc<'a> {
        if let [only @ Expr { kind: ExprKind::For(_), .. }] = parts {
            return self.token() + self.expr(only) + self.token();
        }
        let fills = parts.iter().all(is_literal);
        let mut parts = parts.iter();
        self.bracketed(|cursor| {
            let mut line = cursor.arena.concat(parts.next().map(|part| cursor.expr(part)));
            while let Some(part) = (fills && cursor.is_at(Comma)).then(|| parts.next()).flatten() {
                line = line + cursor.token() + (cursor.gap(Gap::Line) + cursor.expr(part)).group();
            }
            line
        })
    }

    fn record(&mut self, record: &Record) -> Doc<'a> {
        let (mut base, mut fields) = (record.base.as_ref(), record.fields.iter());
        self.bracketed(|cursor| {
            let start = base.take().map(|base| {
                // `{-` would open a comment of Haskell's.
                let space = cursor.is_at(Operator(BinaryOp::Subtract)).then_some(" ");
                cursor.arena.nil().flat_alt(space)
                    + cursor.expr(base)
                    + cursor.spaced_token()
                    + cursor.gap(Gap::Line)
            });
            let field =
                fields.next().map(|(_, value)| cursor.token() + cursor.spaced_token() + cursor.body(value));
            cursor.arena.concat(start.into_iter().chain(field))
        })
    }

    fn application(&mut self, mut head: &Expr) -> Doc<'a> {
        let mut arguments = Vec::new();
        while let ExprKind::Apply { function, argument, tight: false } = &head.kind
            && (arguments.is_empty() || head.span == head.outer)
        {
            arguments.push(&**argument);
            head = function;
        }
        arguments.reverse();
        self.expr(head) + self.arguments(&arguments)
    }

    /// A lone argument in brackets opens on the same line. Others fill their lines.
    fn arguments(&mut self, arguments: &[&Expr]) -> Doc<'a> {
        let hugs = matches!(arguments, [only] if self.peek().kind.opens() || is_collection(only));
        let gap = if hugs { Gap::Space } else { Gap::Line };
        let arena = self.arena;
        arena.concat(arguments.iter().map(|argument| self.then(gap, |cursor| cursor.expr(argument)).group()))
    }

    /// Operators that are equally tight break together, each before its operand.
    fn chain(&mut self, mut first: &Expr, loosest: BinaryOp) -> Doc<'a> {
        let mut rest = Vec::new();
        while let ExprKind::Binary(operator, operands) = &first.kind
            && operator.precedence() == loosest.precedence()
            && (rest.is_empty() || first.span == first.outer)
        {
            rest.push(&operands[1]);
            first = &operands[0];
        }
        let mut doc = self.expr(first);
        for operand in rest.into_iter().rev() {
            doc += self.then(Gap::Line, |cursor| cursor.sign(Some(Gap::Space)) + cursor.expr(operand));
        }
        doc.group()
    }

    fn block(&mut self, bindings: &[Binding], result: &Expr) -> Doc<'a> {
        let mut doc = self.arena.nil();
        for binding in bindings {
            doc = doc + self.binding(binding) + self.token() + self.gap(Gap::Statement);
        }
        doc + self.expr(result)
    }

    /// From its `let` or `with`.
    fn binding(&mut self, binding: &Binding) -> Doc<'a> {
        self.token() + self.then(Gap::Space, Self::run) + self.spaced_token() + self.body(&binding.bound)
    }

    fn family(&mut self, family: &For) -> Doc<'a> {
        let mut head =
            self.token() + self.spaced_token() + self.spaced_token() + self.then(Gap::Space, Self::parties);
        if let Some(carried) = &family.carried {
            head += self.then(Gap::Space, |cursor| cursor.binding(carried));
        }
        head + self.spaced_token() + self.body(&family.body)
    }

    /// `case[p] M` or `if[p] M`
    fn guard(&mut self, case: &Case) -> Doc<'a> {
        let keyword = self.token();
        let head =
            if matches!(case.branchers, Branchers::Owners) { keyword } else { keyword + self.parties() };
        head + self.then(Gap::Space, |cursor| cursor.expr(&case.guard))
    }

    /// A chain of `else if`s is one group, which is all on one line or has a line for each branch. A lone `if`
    /// between two short branches has a line for its guard too.
    fn conditional(&mut self, case: &Case, is_chained: bool) -> Doc<'a> {
        let [yes, no] = case.arms.as_slice() else { return self.arena.nil() };
        let next = match &no.body.kind {
            ExprKind::Case(next) if next.form == CaseForm::If && no.body.span == no.body.outer => Some(next),
            _ => None,
        };
        let test = self.guard(case) + self.gap(Gap::Line) + self.token();
        let first = if is_tall(&yes.body) {
            test.group() + self.body(&yes.body)
        } else if is_chained || next.is_some() || is_tall(&no.body) {
            (test + self.body(&yes.body)).group()
        } else {
            test + self.body(&yes.body)
        };
        let first = first + self.gap(Gap::Line) + self.token();
        match next {
            Some(next) => first + self.gap(Gap::Space) + self.conditional(next, true),
            None => first + self.body(&no.body),
        }
    }

    fn case(&mut self, case: &Case) -> Doc<'a> {
        let head = self.guard(case) + self.spaced_token();
        let mut arms = self.arena.nil();
        for (index, arm) in case.arms.iter().enumerate() {
            let gap = if index == 0 { Gap::Break } else { Gap::Statement };
            let rest = |cursor: &mut Self| cursor.run() + cursor.spaced_token() + cursor.body(&arm.body);
            arms += match case.form {
                CaseForm::Barred => self.gap(gap) + self.token() + self.then(Gap::Space, rest).nest(INDENT),
                _ if index == 0 => self.then(gap, rest),
                _ => self.token() + self.then(gap, rest),
            };
        }
        head + arms
    }
}

/// Whether it takes several lines however short it is.
fn is_tall(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Case(case) => case.form != CaseForm::If,
        kind => matches!(kind, ExprKind::Block(..) | ExprKind::Select(_)),
    }
}

fn is_collection(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::At(inner, _) => is_collection(inner),
        kind => matches!(kind, ExprKind::Record(_) | ExprKind::Build(Builder::Tuple | Builder::List, _)),
    }
}

fn is_literal(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::At(inner, _) => is_literal(inner),
        kind => matches!(kind, ExprKind::Literal(_)),
    }
}
