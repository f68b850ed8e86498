//! Cases. In `case[p -> q] M`, the guard reads `tell[q] M` at `p`, and `recv[p]` at `q`. It is `told[p] M` at one who
//! is told and owns `M` too.

use super::Projector;
use super::expressions::nothing_after;
use crate::print::shown::{Form, Role, Shown, Spot};
use crate::print::statements::Statements;
use crate::typed::{Case, Expr, Pattern};

impl Projector<'_> {
    pub(super) fn case(&mut self, case: &Case, expr: &Expr, is_read: bool) -> Shown {
        if !self.is_among(case.branchers()) {
            return self.effects([&case.guard], is_read);
        }
        let matches = self.is_among(case.matchers);
        // A mislocated party may go by the half that it has of the guard.
        self.kept.has_mismatch |= matches && !self.holds(case.guard.ty);
        let arm = |(pattern, body): &(Pattern, Expr)| {
            self.pass(body.ty, expr.ty);
            let head = if matches { self.pattern(pattern) } else { pattern.skeleton().outline() };
            (head, self.expr(body, is_read))
        };
        let arms: Vec<_> = case.arms.iter().map(arm).collect();
        let is_idle = arms.iter().all(|(_, body)| body.is_bottom());

        let mut statements = Statements::default();
        let mut guard_after = |word: &str, set, projector: &mut Self| {
            let guard = statements.hoist(projector.expr(&case.guard, true));
            Shown::from(Form::Keyword(word.to_owned(), vec![set])).applied_to(guard)
        };
        let told = case.told.filter(|&(teller, hearers)| (hearers | teller).contains(self.party));
        let guard = match told.map(|(teller, hearers)| (teller, self.ends(teller, hearers, expr.span))) {
            Some((teller, [_, hearers])) if teller == self.party => guard_after("tell", hearers, self),
            Some((_, [teller, _])) if matches && !is_idle => guard_after("told", teller, self),
            Some((_, [teller, _])) => {
                statements.perform(self.expr(&case.guard, false));
                let spot = is_idle.then_some(Spot { expr: expr.id, role: Role::Opening, span: expr.span });
                Shown { spot, ..Form::Receive(teller).into() }
            }
            None => statements.hoist(self.expr(&case.guard, !is_idle)),
        };
        // What a teller sends depends on the patterns, so it keeps them even if it does nothing more.
        let is_teller = told.is_some_and(|(teller, _)| teller == self.party);
        if guard.is_void || (is_idle && !is_teller) {
            statements.perform(guard);
            return nothing_after(statements, is_read);
        }
        let is_void = arms.iter().all(|(_, body)| body.is_void);
        let form = Form::Case { form: case.form, parties: None, guard: Box::new(guard), arms };
        statements.then(Shown { is_void, ..form.into() })
    }
}
