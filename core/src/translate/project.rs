//! Projection with `choose` and `offer`: a party that does not own a guard runs the merge of the arms.

use rustc_hash::FxHashMap;

use super::Budget;
use super::input::Input;
use super::merge::{Unmerged, merge};
use super::steps::{Arm, Block, Body, Case, Expr, Form, Node, Role, Select, Step};
use crate::diagnostic::{Code, Report};
use crate::parties::{Parties, Party};
use crate::syntax::tree::CaseForm;
use crate::text::Span;
use crate::types::Types;

pub struct Projector<'a> {
    pub input: &'a Input<'a>,
    pub party: Party,
    pub budget: &'a Budget,
}

impl Projector<'_> {
    /// # Errors
    /// If the party's arms of some case do not merge.
    pub fn block(&self, block: &Block) -> Result<Block, Report> {
        let mut projected = Block::of(self.expr(&block.result)?);
        for step in block.steps.iter().rev().filter(|step| step.parties.contains(self.party)) {
            let pattern = self.expr(&step.pattern)?;
            let value = match &step.value.node {
                Node::Case(case) if !case.knowers.contains(self.party) => {
                    let step = Step::new(pattern, Expr::nothing(step.value.span));
                    projected = projected.preceded(&step, self.merged(case)?);
                    continue;
                }
                Node::Case(case) => self.own_case(case)?,
                Node::Select(select) => self.select(select, step.value.span),
                _ => self.node(&step.value)?,
            };
            projected.steps.push_front(Step::new(pattern, step.value.with(value)));
        }
        Ok(projected)
    }

    fn merged(&self, case: &Case) -> Result<Block, Report> {
        let mut merged: Option<Block> = None;
        for arm in &case.arms {
            let next = self.block(&arm.body)?;
            merged = Some(match merged {
                Some(earlier) => {
                    merge(earlier, next, self.budget).map_err(|fault| self.unmerged(case, fault))?
                }
                None => next,
            });
        }
        Ok(merged.unwrap_or_else(|| Block::of(Expr::nothing(case.guard.span))))
    }

    fn own_case(&self, case: &Case) -> Result<Node, Report> {
        let arm = |arm: &Arm| {
            Ok(Arm { name: arm.name.clone(), pattern: arm.pattern.clone(), body: self.block(&arm.body)? })
        };
        let arms = case.arms.iter().map(arm).collect::<Result<_, Report>>()?;
        Ok(Node::Case(Box::new(Case { guard: self.expr(&case.guard)?, ..case.with_arms(arms) })))
    }

    fn select(&self, select: &Select, span: Span) -> Node {
        let nothing = Expr::nothing(span);
        if select.from == self.party {
            return Node::Select(select.clone());
        }
        let guard = nothing.with(Node::Select(Select { to: self.party.into(), label: "".into(), ..*select }));
        let arms =
            vec![Arm { name: select.label.clone(), pattern: nothing.clone(), body: Block::of(nothing) }];
        let knowers = self.party.into();
        Node::Case(Box::new(Case {
            form: CaseForm::Barred,
            guard,
            knowers,
            told: None,
            arms,
            is_sunk: false,
        }))
    }

    fn expr(&self, expr: &Expr) -> Result<Expr, Report> {
        Ok(expr.with(if expr.owners.contains(self.party) { self.node(expr)? } else { Node::Nothing }))
    }

    fn node(&self, expr: &Expr) -> Result<Node, Report> {
        let names = &self.input.names;
        Ok(match (&expr.node, expr.role()) {
            (Node::Form(_, parts), Some(Role::Narrowing)) => self.node(&parts[0])?,
            (Node::Form(_, parts), Some(role @ Role::Send(from, to))) if from == self.party => {
                let text = vec![format!("send{} ", names.bracketed(to)), String::new()];
                Node::Form(Form::new(role, text), vec![self.expr(&parts[0])?])
            }
            (_, Some(role @ Role::Send(from, _))) => {
                Node::Form(Form::new(role, vec![format!("recv[{}]", names.name(from))]), Vec::new())
            }
            (Node::Form(form, parts), _) => {
                Node::Form(form.clone(), parts.iter().map(|part| self.expr(part)).collect::<Result<_, _>>()?)
            }
            (Node::Bodies(bodies), _) => {
                let body = |body: &Body| Ok(Body { member: None, block: self.block(&body.block)? });
                Node::Bodies(bodies.iter().map(body).collect::<Result<_, Report>>()?)
            }
            (other, _) => other.clone(),
        })
    }

    fn unmerged(&self, case: &Case, fault: Unmerged) -> Report {
        let Unmerged::Differ(places) = fault else { return super::too_large(case.guard.span) };
        let (names, [mut first, mut second]) = (&self.input.names, *places);
        if first.step.is_none() {
            std::mem::swap(&mut first, &mut second);
        }
        let (party, teller) =
            (names.name(self.party), case.knowers.first().map_or("", |one| names.name(one)));
        let [one, other] = [&first, &second].map(|place| self.deed(place.step.as_ref()));
        let other = if one == other { format!("{other}, but not the same") } else { other };
        let help = format!(
            "tell {party} first, with a different label in each arm: select[{teller}][{party}] Label;"
        );
        let message = format!("{party} would act differently in two arms, but is not told which was taken");
        Report::new(Code::NoMerge, first.span, message)
            .here(format!("in one, {party} {one}"))
            .also(second.span, format!("in the other, {party} {other}"))
            .also(case.guard.span, format!("only {} this", names.doing(case.knowers, "knows", "know")))
            .help(help)
    }

    fn deed(&self, step: Option<&Step>) -> String {
        let (Some(Step { value, .. }), names) = (step, &self.input.names) else {
            return "does no more".to_owned();
        };
        match (&value.node, value.role()) {
            (_, Some(Role::Send(from, to))) if from == self.party => format!("sends to {}", names.prose(to)),
            (_, Some(Role::Send(from, _))) => format!("receives from {}", names.name(from)),
            (_, Some(Role::Joint(_))) => "takes part in this".to_owned(),
            (Node::Select(select), _) => format!("selects {} for {}", select.label, names.prose(select.to)),
            (Node::Case(case), _) => match &case.guard.node {
                Node::Select(select) => format!("waits for a label from {}", names.name(select.from)),
                _ => "branches".to_owned(),
            },
            _ => "computes this".to_owned(),
        }
    }
}

/// Leaves each value that a `let` computes to those who use it, and to those who know the arm that it is in.
///
/// A literal lives at everyone present. Without this, `let n = 1;` in one arm would be something that an outsider does.
pub fn spare_outsiders(block: &mut Block, types: &Types) {
    Demand { types, users: FxHashMap::default() }.block(block, Parties::ALL, Parties::ALL);
}

struct Demand<'a> {
    types: &'a Types,
    users: FxHashMap<u32, Parties>,
}

impl Demand<'_> {
    fn block(&mut self, block: &mut Block, wanters: Parties, knowers: Parties) {
        block.result.restrict(wanters);
        self.expr(&mut block.result, wanters, knowers);
        for step in block.steps.iter_mut().rev() {
            let users = step
                .pattern
                .binders()
                .into_iter()
                .filter_map(|(bound, _)| self.users.get(&bound.id).copied());
            let needed = step.value.owners & (users.collect::<Parties>() | knowers);
            let is_computed = !step.has_effect || step.value.as_case().is_some();
            let is_data = self.types.data_of(step.value.ty).is_some();
            let is_name = matches!(step.pattern.node, Node::Nothing | Node::Bind(_));
            if is_computed && is_data && is_name && step.annotation.is_none() && !needed.is_empty() {
                step.pattern.restrict(needed);
                step.value.restrict(needed);
            }
            let mut value = std::mem::replace(&mut step.value, Expr::nothing(Span::default()));
            let doers = if is_computed { value.owners } else { step.parties };
            self.parts(&mut value, doers, knowers);
            *step = step.giving(value);
        }
    }

    fn expr(&mut self, expr: &mut Expr, wanters: Parties, knowers: Parties) {
        self.parts(expr, wanters & expr.owners, knowers);
    }

    fn parts(&mut self, expr: &mut Expr, doers: Parties, knowers: Parties) {
        match &mut expr.node {
            Node::Nothing | Node::Bind(_) | Node::Select(_) => {}
            Node::Use(used) => *self.users.entry(used.id).or_default() |= doers,
            Node::Form(_, parts) => parts.iter_mut().for_each(|part| self.expr(part, doers, knowers)),
            Node::Bodies(bodies) => {
                bodies.iter_mut().for_each(|body| self.block(&mut body.block, Parties::ALL, Parties::ALL));
            }
            Node::Case(case) => {
                case.arms.iter_mut().for_each(|arm| self.block(&mut arm.body, doers, case.knowers));
                self.expr(&mut case.guard, case.knowers, knowers);
            }
        }
    }
}
