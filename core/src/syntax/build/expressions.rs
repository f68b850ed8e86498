//! Builds expressions, down to the operands of operators.
//!
//! They are built from the inside out, with no recursion, since a browser's stack is small.

use pest::iterators::Pairs;

use super::{Build, Built, Children, Halt, Node, within_nesting};
use crate::operators::{BinaryOp, UnaryOp};
use crate::syntax::piece::Rule;
use crate::syntax::token::{Token, TokenKind};
use crate::syntax::tree::{
    Arm, Binding, Branchers, Case, CaseForm, Expr, ExprKind, For, Lambda, Literal, Name, PartyList, Pattern,
    PatternKind, Select,
};
use crate::text::Span;

/// What may come before the expression that gives a result.
pub enum Statement {
    Let(Binding),
    Select { sender: PartyList, receivers: PartyList, label: Name, span: Span },
}

impl Build<'_> {
    /// Builds every expression inside a piece, last first. The parts of each are then ready before it is.
    pub(super) fn prepare(&mut self, piece: &Node) -> Built<()> {
        for node in Pairs::single(piece.clone()).flatten().rev().filter(|node| node.as_rule() == Rule::expr) {
            let start = node.as_span().start();
            let mut children = Children::of(node);
            let mut statements = Vec::new();
            while matches!(children.peek(), Some(Rule::binding | Rule::selection)) {
                statements.push(self.statement(children.sure()?)?);
            }
            let built = block(statements, self.result(&mut children)?)?;
            self.ready.push((start, built));
        }
        Ok(())
    }

    /// Takes an expression that is ready. Those before it that nobody took are inside a `Hole`.
    pub fn expr(&mut self, node: Node) -> Built<Expr> {
        let wanted = node.as_span().start();
        let found = std::iter::from_fn(|| self.ready.pop()).find(|&(start, _)| start == wanted);
        found.map(|(_, expr)| expr).ok_or(Halt::Misshapen)
    }

    fn result(&mut self, children: &mut Children) -> Built<Expr> {
        let first = children.sure()?;
        match first.as_rule() {
            Rule::lambda => self.lambda(first),
            Rule::family => self.family(first),
            Rule::conditional | Rule::case => self.case(first),
            _ if children.peek().is_none() => self.application(first),
            _ => self.operation(first, children),
        }
    }

    pub fn statement(&mut self, node: Node) -> Built<Statement> {
        if node.as_rule() == Rule::binding {
            self.binding(node).map(Statement::Let)
        } else {
            self.selection(node)
        }
    }

    fn selection(&mut self, node: Node) -> Built<Statement> {
        let span = self.span(&node);
        let mut children = Children::of(node);
        let (sender, receivers) = (self.party_list(children.sure()?)?, self.party_list(children.sure()?)?);
        Ok(Statement::Select { sender, receivers, label: self.name(&children.sure()?), span })
    }

    fn binding(&mut self, node: Node) -> Built<Binding> {
        let span = self.span(&node);
        let mut children = Children::of(node);
        Ok(Binding {
            pattern: self.pattern(children.sure()?)?,
            annotation: self.annotation(&mut children)?,
            bound: self.expr(children.sure()?)?,
            span,
        })
    }

    fn lambda(&mut self, node: Node) -> Built<Expr> {
        let span = self.span(&node);
        let mut children = Children::of(node);
        let lambda = Lambda {
            pattern: self.pattern(children.sure()?)?,
            annotation: self.annotation(&mut children)?,
            body: self.expr(children.sure()?)?,
        };
        measured(ExprKind::Lambda(Box::new(lambda)), span)
    }

    fn family(&mut self, node: Node) -> Built<Expr> {
        let span = self.span(&node);
        let mut children = Children::of(node);
        let family = For {
            member: self.name(&children.sure()?),
            set: self.party_list(children.sure()?)?,
            carried: children.next_if(Rule::carried).map(|carried| self.binding(carried)).transpose()?,
            body: self.expr(children.sure()?)?,
        };
        measured(ExprKind::For(Box::new(family)), span)
    }

    fn case(&mut self, node: Node) -> Built<Expr> {
        let (span, keyword) = (self.span(&node), self.first_token(&node).span);
        let mut children = Children::of(node);
        let branchers = self.branchers(&mut children)?;
        let guard = self.expr(children.sure()?)?;
        let mut case = Box::new(Case { form: CaseForm::If, keyword, branchers, guard, arms: Vec::new() });
        let mut is_whole = true;
        while let Some(node) = children.next() {
            let arm = if node.as_rule() == Rule::arm {
                let is_barred = self.tokens[node.as_span().start() - 1].kind == TokenKind::Bar;
                case.form = if is_barred { CaseForm::Barred } else { CaseForm::TwoArmed };
                self.arm(node)?
            } else {
                let kind = PatternKind::Literal(Literal::Bool(node.as_rule() == Rule::kw_then));
                let pattern = Pattern { kind, span: self.span(&node) };
                Some(Arm { pattern, body: self.expr(children.sure()?)? })
            };
            is_whole &= arm.is_some();
            case.arms.extend(arm);
        }
        if is_whole { measured(ExprKind::Case(case), span) } else { self.hole(span) }
    }

    fn branchers(&mut self, children: &mut Children) -> Built<Branchers> {
        if let Some(list) = children.next_if(Rule::party_list) {
            return self.party_list(list).map(Branchers::Listed);
        }
        let Some(told) = children.next_if(Rule::told) else { return Ok(Branchers::Owners) };
        let span = self.span(&told);
        let mut lists = Children::of(told);
        Ok(Branchers::Told {
            teller: self.party_list(lists.sure()?)?,
            hearers: self.party_list(lists.sure()?)?,
            span,
        })
    }

    /// `None` if the pattern is broken: the body would miss its names, and the case an arm.
    fn arm(&mut self, node: Node) -> Built<Option<Arm>> {
        let mut children = Children::of(node);
        let (written, reported) = (children.sure()?, self.output.reports.len());
        let tokens = &self.tokens[written.as_span().start()..written.as_span().end()];
        let pattern = self.pattern(written)?;
        if self.output.reports.len() > reported || tokens.iter().any(|token| token.kind == TokenKind::Hole) {
            return Ok(None);
        }
        Ok(Some(Arm { pattern, body: self.expr(children.sure()?)? }))
    }

    /// Operators wait on a stack until one that is no tighter comes, so a chain takes no recursion.
    fn operation(&mut self, first: Node, children: &mut Children) -> Built<Expr> {
        let mut waiting: Vec<(Expr, BinaryOp)> = Vec::new();
        let mut prefixes = Vec::new();
        let mut node = first;
        loop {
            while node.as_rule() == Rule::prefix {
                prefixes.push(self.first_token(&node));
                node = children.sure()?;
            }
            let operand = self.application(node)?;
            let next = match children.next().map(|infix| self.first_token(&infix).kind) {
                Some(TokenKind::Operator(operator)) => Some(operator),
                Some(_) => return Err(Halt::Misshapen),
                None => None,
            };
            let operand = reduce(&mut waiting, &mut prefixes, operand, next)?;
            let Some(next) = next else { return Ok(operand) };
            waiting.push((operand, next));
            node = children.sure()?;
        }
    }

    pub(super) fn hole(&mut self, span: Span) -> Built<Expr> {
        Ok(self.output.hole(self.text, span))
    }
}

/// Applies to an operand its prefixes, and then the waiting operators that come before `next`.
fn reduce(
    waiting: &mut Vec<(Expr, BinaryOp)>,
    prefixes: &mut Vec<Token>,
    mut operand: Expr,
    next: Option<BinaryOp>,
) -> Built<Expr> {
    while let Some(prefix) = prefixes.pop() {
        operand = prefixed(prefix, operand)?;
    }
    let floor = next.map_or(0, BinaryOp::precedence);
    while let Some((left, operator)) = waiting.pop_if(|(_, operator)| operator.precedence() >= floor) {
        let span = left.outer.to(operand.outer);
        operand = measured(ExprKind::Binary(operator, Box::new([left, operand])), span)?;
    }
    Ok(operand)
}

fn prefixed(operator: Token, mut operand: Expr) -> Built<Expr> {
    let span = operator.span.to(operand.outer);
    if operator.kind == TokenKind::Not {
        return measured(ExprKind::Unary(UnaryOp::Not, Box::new(operand)), span);
    }
    // A sign on digits is part of the literal, or the least Int could not be written.
    let digits = match &mut operand.kind {
        ExprKind::At(inner, _) => &mut inner.kind,
        other => other,
    };
    match digits {
        ExprKind::Literal(Literal::Int(number)) if *number >= 0 && operand.span == operand.outer => {
            *number = -*number;
            if let ExprKind::At(digits, _) = &mut operand.kind {
                digits.span = span.to(digits.span);
                digits.outer = span.to(digits.outer);
            }
            Ok(Expr { span, outer: span, ..operand })
        }
        _ => measured(ExprKind::Unary(UnaryOp::Negate, Box::new(operand)), span),
    }
}

pub fn block(mut statements: Vec<Statement>, mut result: Expr) -> Built<Expr> {
    loop {
        let after_select =
            statements.iter().rposition(|statement| matches!(statement, Statement::Select { .. }));
        let bindings: Vec<_> = (statements.drain(after_select.map_or(0, |at| at + 1)..))
            .filter_map(
                |statement| if let Statement::Let(binding) = statement { Some(binding) } else { None },
            )
            .collect();
        if let Some(first) = bindings.first() {
            let span = first.span.to(result.outer);
            result = measured(ExprKind::Block(bindings, Box::new(result)), span)?;
        }
        let Some(Statement::Select { sender, receivers, label, span }) = statements.pop() else {
            return Ok(result);
        };
        let whole = span.to(result.outer);
        result = measured(
            ExprKind::Select(Box::new(Select { sender, receivers, label, span, rest: result })),
            whole,
        )?;
    }
}

/// Functions and `let`s add no height, since the scan for nesting has already counted them.
pub(super) fn measured(kind: ExprKind, span: Span) -> Built<Expr> {
    let level = match &kind {
        ExprKind::At(inner, _) => usize::from(matches!(inner.kind, ExprKind::At(..))),
        ExprKind::Lambda(_) | ExprKind::Block(..) => 0,
        _ => 1,
    };
    let mut height = 0;
    kind.for_each_part(|part| height = height.max(part.height + level));
    Ok(Expr { kind, span, outer: span, is_bare_argument: false, height: within_nesting(height, span)? })
}
