//! Cases. `case[p -> q] M of | P => A | Q => B`, with `M` at `o`, is
//!
//! ```text
//! let m = M;
//! case[o, q] tell[p][q] (case[o] m of | P => First | Q => Second) of
//! | First => let x = (case[o] m of | P => x); A
//! | Second => B
//! ```
//!
//! where `First` and `Second` are the constructors of a type made for this case, and named after its patterns.

use super::Lowerer;
use crate::diagnostic::shorten;
use crate::parties::{Parties, Party};
use crate::syntax::tree::CaseForm;
use crate::term::{Arm, Case, Keyword, NodeId, Origin, Term};
use crate::text::Span;
use crate::typed::{self, Expr, Pattern, PatternKind};
use crate::types::{Data, DataId, Type, TypeId, Types};
use crate::value::{self, Alternative, Constructor, Shape, Value};

/// Characters of a pattern that name its arm in a message.
const CHOICE_NAME: usize = 60;

impl Lowerer<'_> {
    pub(super) fn case(&mut self, case: &typed::Case, ty: TypeId, span: Span) -> NodeId {
        let mut guard = self.expr(&case.guard);
        let is_bool =
            |(pattern, _): &(Pattern, Expr)| matches!(pattern.kind, PatternKind::Literal(Value::Bool(_)));
        match case.told {
            Some(told) if case.arms.len() == 2 && case.arms.iter().all(is_bool) => {
                guard = self.tell(guard, Types::BOOL, case, told, span);
            }
            Some(told) => return self.told_case(case, guard, told, ty, span),
            None => {}
        }
        let is_flat =
            case.form != CaseForm::Barred && case.arms.iter().all(|(pattern, _)| is_one_side(pattern));
        let arm = |lowerer: &mut Self, (pattern, body): &(Pattern, Expr)| match &pattern.kind {
            PatternKind::Variant(constructor, parts) if is_flat => lowerer.flat_arm(constructor, parts, body),
            _ => {
                let pattern = pattern
                    .to_core(&mut |variable| value::Pattern::Bind(lowerer.name(variable, Origin::Written)));
                Arm { pattern, body: lowerer.expr(body) }
            }
        };
        let arms = self
            .within(self.at(case.inside), |lowerer| case.arms.iter().map(|one| arm(lowerer, one)).collect());
        let term = Term::Case(Box::new(Case { guard, arms, is_if: case.form == CaseForm::If }));
        self.emit_at(term, span, ty, self.at(case.branchers()))
    }

    /// An arm of the paper's case binds one variable for each part, and takes them apart as a `let` would.
    fn flat_arm(&mut self, constructor: &Constructor, parts: &[Pattern], body: &Expr) -> Arm {
        let binder = |part: &Pattern| {
            let ty = self.ty(part.ty);
            (!matches!(part.kind, PatternKind::Wildcard)).then(|| self.fresh(ty, Origin::Written, part.span))
        };
        let (binders, mut lets): (Vec<_>, _) = (parts.iter().map(binder).collect(), Vec::new());
        for (part, binder) in parts.iter().zip(&binders) {
            binder.iter().for_each(|&binder| self.unpack(part, binder, &mut lets));
        }
        let parts =
            binders.into_iter().map(|binder| binder.map_or(value::Pattern::Any, value::Pattern::Bind));
        let body = self.expr(body);
        Arm {
            pattern: value::Pattern::Variant(constructor.clone(), parts.collect()),
            body: self.wrap(lets, body),
        }
    }

    fn told_case(
        &mut self,
        case: &typed::Case,
        guard: NodeId,
        told: (Party, Parties),
        ty: TypeId,
        span: Span,
    ) -> NodeId {
        let (mut lets, matchers, guard_span) = (Vec::new(), case.matchers, case.guard.span);
        let held = self.hold(guard, Origin::Temporary, guard_span, &mut lets);
        let shape = self.choice(case, span);
        let data = self.types.new_data(Data::Declared(shape.index, [].into()));
        let choices = || Shape::constructors(&shape).zip(&case.arms);

        let (guard, at_matchers) = (self.variable(held, guard_span), self.types.data_at(data, matchers));
        let naming = |lowerer: &mut Self, (choice, (pattern, _)): (Constructor, &(Pattern, Expr))| Arm {
            pattern: pattern.skeleton(),
            body: lowerer.emit(Term::Literal(Value::variant(choice, [])), pattern.span, at_matchers),
        };
        let arms = self.within(matchers, |lowerer| choices().map(|one| naming(lowerer, one)).collect());
        let chosen = self.emit_at(
            Term::Case(Box::new(Case { guard, arms, is_if: false })),
            guard_span,
            at_matchers,
            matchers,
        );
        let guard = self.tell(chosen, data, case, told, span);

        let acting = |lowerer: &mut Self, (choice, (pattern, body)): (Constructor, &(Pattern, Expr))| {
            let mut names = Vec::new();
            lowerer.extract(pattern, held, matchers, &mut names);
            let body = lowerer.expr(body);
            Arm { pattern: value::Pattern::Variant(choice, [].into()), body: lowerer.wrap(names, body) }
        };
        let arms = self.within(case.inside, |lowerer| choices().map(|one| acting(lowerer, one)).collect());
        let body = self.emit_at(
            Term::Case(Box::new(Case { guard, arms, is_if: false })),
            span,
            ty,
            case.branchers(),
        );
        self.wrap(lets, body)
    }

    fn choice(&mut self, case: &typed::Case, span: Span) -> std::rc::Rc<Shape> {
        let named = |(pattern, _): &(Pattern, Expr)| Alternative {
            name: shorten(&pattern.skeleton().outline(), CHOICE_NAME).into(),
            arity: 0,
        };
        let declare = || {
            self.types.declare(Shape::CHOICE.into(), case.arms.iter().map(named).collect(), None, Vec::new())
        };
        self.made.choices.entry(span).or_insert_with(declare).clone()
    }

    fn tell(
        &mut self,
        argument: NodeId,
        data: DataId,
        case: &typed::Case,
        told: (Party, Parties),
        whole: Span,
    ) -> NodeId {
        let ((sender, recipients), all) = (told, case.branchers());
        let span = whole.before().to(case.guard.span);
        let (known, shared) = (self.types.data_at(data, case.matchers), self.types.data_at(data, all));
        let keyword = Keyword::Tell { sender, recipients, keepers: case.matchers };
        let ty = self.types.new_type(Type::Function(known, shared, all));
        let function = self.emit_at(Term::Keyword(keyword), span, ty, all);
        self.emit(Term::Apply { function, argument }, span, shared)
    }
}

/// One side of a sum or a list, with nothing below it that could fail to match.
fn is_one_side(pattern: &Pattern) -> bool {
    fn always_matches(pattern: &Pattern) -> bool {
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Variable(_) | PatternKind::Literal(Value::Unit) => true,
            PatternKind::Variant(Constructor::Pair, parts) => parts.iter().all(always_matches),
            _ => false,
        }
    }
    match &pattern.kind {
        PatternKind::Literal(Value::Bool(_)) => true,
        PatternKind::Variant(Constructor::Pair | Constructor::Declared(..), _) => false,
        PatternKind::Variant(_, parts) => parts.iter().all(always_matches),
        _ => false,
    }
}
