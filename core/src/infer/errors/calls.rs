//! Calls and constructors with the wrong number of arguments.

use super::relocation::is_atom;
use super::several;
use crate::diagnostic::{Code, Report};
use crate::infer::Checker;
use crate::infer::calls::Call;
use crate::resolve::Item;
use crate::syntax::tree::{self, Builder, ExprKind, PatternKind};
use crate::text::Span;
use crate::typed::{Expr, Kind};
use crate::value::Constructor;

impl Checker<'_> {
    pub(in crate::infer) fn argument_count(
        &mut self,
        definition: usize,
        wanted: usize,
        given: usize,
        calls: &[Call],
    ) {
        let name = &self.resolved.definitions[definition].syntax.name.text;
        let declared = self.resolved.declared_name(Item::Definition(definition)).map(|name| name.span);
        let (first, is_curried) = (calls[0], given == 1 && calls.len() > 1);
        let span = if is_curried { first.span.to(calls[calls.len() - 1].span) } else { first.span };
        let message = match is_curried {
            true => format!(
                "`{name}` takes {} together, but is given {} one by one",
                several(wanted, "argument"),
                calls.len()
            ),
            false => format!("`{name}` takes {}, but is given {given}", several(wanted, "argument")),
        };
        let mut report =
            Report::new(Code::TypeMismatch, span, message).also(declared, "declared here").rule("TApp");
        if is_curried && calls.len() == wanted {
            let passed: Vec<_> = calls.iter().map(|call| call.passed.span.of(self.text)).collect();
            let together = format!("({})", passed.join(", "));
            report = report
                .help(format!("write {name}{}", crate::diagnostic::shorten(&together, 80)))
                .fix("Pass them together", vec![(first.callee.outer.after().to(span), together)]);
        }
        self.report(report);
    }

    pub(in crate::infer) fn not_a_function(&mut self, call: Call, function: &Expr) {
        let message =
            format!("{} is {}, not a function", self.quote(call.callee.span), self.type_text(function.ty));
        let is_constant = match &function.kind {
            Kind::LocalCall(call) => call.argument.is_none(),
            other => matches!(other, Kind::Constant(_)),
        };
        let report = Report::new(Code::NotAFunction, call.callee.span, message)
            .also(call.passed.outer, "but it is applied to this")
            .help(if is_constant {
                "a constant is used by its name alone"
            } else {
                "is an operator, a `;` or a pair of parentheses missing?"
            });
        self.report(report.rule("TApp"));
    }

    pub(in crate::infer) fn constructor_arity(
        &mut self,
        constructor: &Constructor,
        given: &[&tree::Expr],
        span: Span,
    ) {
        let (name, wanted) = (constructor.name(), constructor.arity());
        let mut report = arity(constructor, given.len(), span);
        match given {
            [] if wanted > 0 => {
                report = report.help(format!("inside something else, put it in parentheses with its parts; as a function, it is fn x . {name} x"));
            }
            [tree::Expr { kind: ExprKind::Build(Builder::Tuple, parts), outer, .. }]
                if parts.len() == wanted =>
            {
                let part = |part: &tree::Expr| (part.span, is_atom(part));
                report = self.side_by_side(report, span, *outer, parts.iter().map(part));
            }
            _ => {}
        }
        self.report(report);
    }

    pub(in crate::infer) fn pattern_arity(
        &mut self,
        constructor: &Constructor,
        given: &[tree::Pattern],
        span: Span,
    ) {
        let mut report =
            arity(constructor, given.len(), span).help("write `_` for a part that you do not need");
        if let [tree::Pattern { kind: PatternKind::Build(Builder::Tuple, parts), span: tuple }] = given
            && parts.len() == constructor.arity()
        {
            let part = |part: &tree::Pattern| (part.span, !part.span.of(self.text).contains([' ', '-']));
            report = self.side_by_side(report, span, *tuple, parts.iter().map(part));
        }
        self.report(report);
    }

    /// The fix for `Put(k, v)`, given each part and whether it can stand alone.
    fn side_by_side(
        &self,
        report: Report,
        whole: Span,
        tuple: Span,
        parts: impl Iterator<Item = (Span, bool)>,
    ) -> Report {
        let part = |(span, is_atom): (Span, bool)| {
            if is_atom { format!(" {}", span.of(self.text)) } else { format!(" ({})", span.of(self.text)) }
        };
        let name = whole.to(tuple.before()).of(self.text).trim_end();
        report.help("a constructor's parts go side by side, with no commas").fix(
            "Put them side by side",
            vec![(whole, format!("({name}{})", parts.map(part).collect::<String>()))],
        )
    }
}

fn arity(constructor: &Constructor, given: usize, span: Span) -> Report {
    let message = format!(
        "`{}` takes {}, but is given {given}",
        constructor.name(),
        several(constructor.arity(), "part")
    );
    Report::new(Code::TypeMismatch, span, message).rule("TData")
}
