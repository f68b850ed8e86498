//! TCase, where knowledge of choice is enforced: only those who own the guard, or are told, are present in the arms.

use super::Checker;
use super::errors::{self, Choice, Place, Role, Single};
use super::expect::Hint;
use super::scope::Act;
use super::solver::Fit;
use crate::diagnostic::{Edits, surround};
use crate::parties::{Parties, Party};
use crate::syntax::tree::{self, Branchers, Builder, CaseForm, ExprKind};
use crate::text::Span;
use crate::typed::{Case, Expr, Kind, Pattern, PatternKind};
use crate::types::{Data, Owners, Type, TypeId, Types};

impl<'a> Checker<'a> {
    pub(super) fn case(&mut self, case: &'a tree::Case, span: Span, hint: Hint) -> Expr {
        let is_tail = self.scope.tail.case == Some(span);
        let guard = self.expr(&case.guard, Hint::None);
        let owners = self.guard_owners(case, guard.ty);
        let theta = self.scope.theta;
        // A guard that lives outside Θ is an error already, of the branch or function around this one.
        let knowers = owners.map(|owners| self.solver.types.bounds(owners).2);
        let knowers = knowers.map_or(theta, |all| if all.meets(theta) { all & theta } else { all });
        let (mut matchers, told) = self.branchers(case, knowers);
        if let Some(owners) = owners {
            self.solver.unify_owners(owners, Owners::Fixed(matchers));
        }
        self.solver.settle(guard.ty);
        let is_doubtful = owners.is_none_or(|owners| matches!(owners, Owners::Doubtful(_)));

        self.enter(span, told.map_or(matchers, |(_, hearers)| matchers | hearers));
        let inside = self.scope.theta;
        let subject = owners.map_or(Types::UNKNOWN, |_| {
            let holders = if told.is_some() || self.open_arms.is_some() { matchers } else { inside };
            self.solver.relocate(
                guard.ty,
                if is_doubtful { Owners::Doubtful(holders) } else { Owners::Fixed(holders) },
            )
        });
        let arms = self.arms(case, subject, is_tail, hint);
        let mut ty = self.agreed_type(case, &arms);
        let intrusion = self.leave().filter(|_| self.open_arms.is_none());
        if self.open_arms.is_some_and(|kept| kept.contains(&span))
            && self.solver.types.holders(ty).includes(matchers)
        {
            ty = self.solver.mask(ty, matchers).unwrap_or(ty);
        }

        // The premise that the guard's type, masked by p⁺, is at all of p⁺.
        if !is_doubtful && (intrusion.is_some() || !knowers.includes(matchers)) {
            self.knowledge_of_choice(
                &Choice { case, span, guard: guard.ty, knowers, matchers, told },
                intrusion,
            );
        }
        if let Some((teller, _)) = told.filter(|&(teller, _)| !is_doubtful && !knowers.contains(teller)) {
            self.teller_lacks(case, knowers, teller);
            matchers |= teller;
        }
        self.node(
            Kind::Case(Box::new(Case { form: case.form, guard, matchers, told, inside, arms })),
            ty,
            span,
        )
    }

    /// Those who have all of a guard: data, or a tuple of it. `None` once a fault is reported.
    fn guard_owners(&mut self, case: &'a tree::Case, ty: TypeId) -> Option<Owners> {
        let (written, mut leaves) = (case.guard.result(), Vec::new());
        if case.form == CaseForm::If {
            let (data, owners) = self.as_data(ty, written.span, Role::Guard)?;
            return self.expect_data(written.span, data, Types::BOOL, Place::Guard).then_some(owners);
        }
        self.guard_leaves(written, ty, &mut leaves)?;
        Some(self.common_owners(&leaves, "TCase"))
    }

    fn guard_leaves(
        &mut self,
        written: &'a tree::Expr,
        ty: TypeId,
        leaves: &mut Vec<(&'a tree::Expr, Owners)>,
    ) -> Option<()> {
        let Type::Tuple(parts) = self.types().get(ty).clone() else {
            return self
                .as_data(ty, written.span, Role::Guard)
                .map(|(_, owners)| leaves.push((written, owners)));
        };
        parts.iter().enumerate().try_for_each(|(index, &ty)| {
            let part = if let ExprKind::Build(Builder::Tuple, parts) = &written.kind {
                &parts[index]
            } else {
                written
            };
            self.solver.visit(1).then_some(())?;
            self.guard_leaves(part, ty, leaves)
        })
    }

    /// Those who are to match the guard, and who tells whom (TTell).
    fn branchers(&mut self, case: &tree::Case, knowers: Parties) -> (Parties, Option<(Party, Parties)>) {
        match &case.branchers {
            Branchers::Owners => (knowers, None),
            Branchers::Listed(list) => {
                let parties = self.someone(list, "branch here").unwrap_or(knowers);
                self.require(parties, list.span, Act::Branches);
                (parties, None)
            }
            Branchers::Told { teller, hearers, span } => {
                let (teller, hearers) = (self.one_party(teller, Single::Teller), self.parties(hearers));
                let Some(teller) = teller.or(knowers.first()) else { return (knowers, None) };
                self.require(hearers | teller, *span, Act::Communicates(teller));
                self.scope.needs.effect.get_or_insert((*span, "message"));
                (knowers, Some((teller, hearers)))
            }
        }
    }

    fn arms(
        &mut self,
        case: &'a tree::Case,
        subject: TypeId,
        is_tail: bool,
        mut hint: Hint,
    ) -> Vec<(Pattern, Expr)> {
        let (mut arms, mut is_faulty) = (Vec::new(), false);
        let mut stray: Option<(Edits, bool)> = None;
        // A case at the end of an arm takes the arms that follow, which may have been meant for the case around it.
        let parentheses = |index: usize| {
            let last = index.checked_sub(1).filter(|_| is_tail)?;
            Some(surround(case.keyword.to(case.arms[last].body.outer), "(", ")"))
        };
        for (index, arm) in case.arms.iter().enumerate() {
            let mark = self.faults.mark();
            let pattern =
                self.pattern(&arm.pattern, if is_faulty { Types::UNKNOWN } else { subject }, arm.body.outer);
            if !is_faulty && pattern.has_hole() {
                is_faulty = true;
                if index > 0 && self.faults.mark() > mark && matches!(pattern.kind, PatternKind::Hole(_)) {
                    stray = parentheses(index).map(|edits| (edits, true));
                    self.faults.amend(mark, |report| errors::stray_arm(report, parentheses(index)));
                }
            }
            let is_last = case.form == CaseForm::Barred && index + 1 == case.arms.len();
            self.scope.tail.case = trailing_case(&arm.body).filter(|_| is_last).or(self.scope.tail.case);
            self.scope.tail.parentheses = None;
            let body = self.expr(&arm.body, hint);
            hint = hint.after_arm(&self.solver.types, body.ty);
            arms.push((pattern, body));
        }
        let swallowed = self.scope.tail.parentheses.take();
        let patterns: Vec<_> = arms.iter().map(|(pattern, _)| pattern).collect();
        let header = case.keyword.to(case.guard.outer);
        if let Some(coverage) =
            (case.form != CaseForm::If).then(|| self.coverage(&patterns, header)).flatten()
        {
            let mut unreachable = (0..arms.len()).filter(|&index| !coverage.is_reached[index]);
            match (coverage.missed, swallowed) {
                (Some(_), Some((_, true))) => {}
                (Some(missed), swallowed) => {
                    let wasted = unreachable.next().map(|index| case.arms[index].pattern.span);
                    let report =
                        errors::missing_arm(header, &missed.outline(), swallowed.map(|(edits, _)| edits));
                    self.report(report.also(wasted, "and this arm can never match"));
                }
                (None, _) => {
                    for index in unreachable {
                        let edits = parentheses(index).filter(|_| stray.is_none());
                        stray = stray.or(edits.clone().map(|edits| (edits, false)));
                        self.report(errors::unreachable_arm(case.arms[index].pattern.span, edits));
                    }
                }
            }
        }
        self.scope.tail.parentheses = stray;
        if is_faulty {
            // Arms that may belong to another case need not agree.
            arms.iter_mut()
                .filter(|(pattern, _)| pattern.has_hole() && is_tail)
                .for_each(|(_, body)| body.ty = Types::UNKNOWN);
        }
        arms
    }

    /// The premise that all arms have one type `T`.
    fn agreed_type(&mut self, case: &tree::Case, arms: &[(Pattern, Expr)]) -> TypeId {
        let is_known = |(_, (_, body)): &(usize, &(Pattern, Expr))| {
            !matches!(self.solver.types.get(body.ty), Type::Unknown)
        };
        let known: Vec<_> =
            arms.iter().enumerate().filter(is_known).map(|(index, (_, body))| (index, body.ty)).collect();
        let Some(&(first, mut agreed)) = known.first() else { return Types::UNKNOWN };
        for &(index, ty) in &known[1..] {
            let fit = self.solver.unify(agreed, ty);
            if fit != Fit::Same {
                let results: Vec<_> =
                    known.iter().map(|&(index, ty)| (case.arms[index].body.result(), ty)).collect();
                self.arms_differ(
                    [(first, agreed), (index, ty)].map(|(at, ty)| (case.arms[at].body.result(), ty)),
                    &results,
                    fit,
                );
                let holders = known.iter().map(|&(_, ty)| self.solver.types.holders(ty)).collect();
                return match fit {
                    Fit::OwnersDiffer => self.solver.relocate(agreed, Owners::Doubtful(holders)),
                    _ => Types::UNKNOWN,
                };
            }
            // A Bool shows as one if any arm says so.
            let types = &self.solver.types;
            let is_bool = |ty| types.data_of(ty).is_some_and(|data| matches!(types.data(data), Data::Bool));
            agreed = if is_bool(ty) && !is_bool(agreed) { ty } else { agreed };
        }
        // An arm with an error leaves the owners of the whole in doubt, if the others are only literals.
        if known.len() < arms.len() { Types::UNKNOWN } else { agreed }
    }
}

/// The `|` case that an expression ends with, if no parentheses close it.
fn trailing_case(expr: &tree::Expr) -> Option<Span> {
    match &expr.kind {
        _ if expr.span != expr.outer => None,
        ExprKind::Case(case) if case.form == CaseForm::Barred => Some(expr.span),
        ExprKind::Case(case) => trailing_case(&case.arms.last()?.body),
        ExprKind::Block(_, last) => trailing_case(last),
        ExprKind::Lambda(lambda) => trailing_case(&lambda.body),
        ExprKind::For(family) => trailing_case(&family.body),
        _ => None,
    }
}
