//! Floor, and the local semantics `B → B'` with its labels.

use super::operators::operate;
use super::patterns::first_match;
use super::terms::{Choice, Constructor, Definitions, Halt, Literal, Name, Projector, Term};
use super::types::{Parties, Party};

pub struct Step {
    /// The rule at the redex.
    pub rule: &'static str,
    pub label: Label,
    pub next: Term,
}

pub enum Label {
    Silent,
    Sends(Parties, Term),
    Receives(Party),
    /// Added: below this bound.
    Draws(Term),
}

/// `⌊B⌋`
pub fn floor(term: &Term) -> Term {
    floor_root(term.map(floor))
}

/// `⌊B⌋`, where the parts of `B` are floored already.
pub fn floor_root(term: Term) -> Term {
    match &term {
        Term::Apply(function, argument) if **function == Term::Bottom && argument.is_value() => Term::Bottom,
        Term::Case(_, guard, _) | Term::Match(_, guard, _) if **guard == Term::Bottom => Term::Bottom,
        Term::Build(_, parts) if parts.iter().all(|part| *part == Term::Bottom) => Term::Bottom,
        _ => term,
    }
}

/// LRecv and LRandom can give any value: this derivation makes them give `incoming`.
pub fn step(definitions: &Definitions, term: &Term, incoming: &Term) -> Result<Step, Halt> {
    let inside = |part: &Term, context: &dyn Fn(Term) -> Term| {
        step(definitions, part, incoming).map(|step| Step { next: floor_root(context(step.next)), ..step })
    };
    match term {
        // LApp2
        Term::Apply(function, argument) if !function.is_value() => {
            inside(function, &|next| Term::apply(next, Term::clone(argument)))
        }
        // LApp1
        Term::Apply(function, argument) if !argument.is_value() => {
            inside(argument, &|next| Term::apply(Term::clone(function), next))
        }
        Term::Apply(function, argument) => {
            apply(definitions, function, argument, incoming).ok_or(Halt::Stuck)
        }
        // LCase
        Term::Case(_, guard, arms) if !guard.is_value() => {
            inside(guard, &|next| Term::Case(Parties::NONE, next.into(), arms.clone()))
        }
        Term::Case(_, guard, arms) => {
            let (choice, arm, parts) = guard.choose(arms).ok_or(Halt::Stuck)?;
            let bound = arm.variables.iter().zip(parts);
            let next =
                bound.fold(arm.body.clone(), |body, (variable, part)| substitute(&body, variable, part));
            let rule = match choice {
                Choice::Left => "LCaseL",
                Choice::Right => "LCaseR",
                Choice::Nil => "LCaseNil",
                Choice::Cons => "LCaseCons",
            };
            Ok(silent(rule, floor(&next)))
        }
        // Added: LCase, and LCaseL for any pattern
        Term::Match(_, guard, clauses) if !guard.is_value() => {
            inside(guard, &|next| Term::Match(Parties::NONE, next.into(), clauses.clone()))
        }
        Term::Match(_, guard, clauses) => {
            let (body, bindings) = first_match(clauses, guard).ok_or(Halt::Stuck)?;
            let next = bindings.iter().fold(body.clone(), |body, (name, part)| substitute(&body, name, part));
            Ok(silent("LCaseMatch", floor(&next)))
        }
        // Added: operands step in place, left to right
        Term::Operation(operator, operands, _) => match operands.iter().position(|part| !part.is_value()) {
            Some(index) => inside(&operands[index], &|next| {
                let mut operands = operands.clone();
                operands[index] = next;
                Term::Operation(operator, operands, Parties::NONE)
            }),
            None => Ok(silent("LOp", operate(operator, operands)?)),
        },
        _ => Err(Halt::Value),
    }
}

fn apply(definitions: &Definitions, function: &Term, argument: &Term, incoming: &Term) -> Option<Step> {
    Some(match (function, argument) {
        (Term::Lambda(name, _, body, _), _) => silent("LAbsApp", floor(&substitute(body, name, argument))),
        // Added
        (Term::Definition(instance, _), _) => {
            silent("LAppDef", apply(definitions, definitions.get(instance)?, argument, incoming)?.next)
        }
        (Term::Projector(Projector::Fst, _), Term::Build(Constructor::Pair, parts)) => {
            silent("LProj1", parts[0].clone())
        }
        (Term::Projector(Projector::Snd, _), Term::Build(Constructor::Pair, parts)) => {
            silent("LProj2", parts[1].clone())
        }
        (Term::Projector(Projector::Lookup(position), _), Term::Build(Constructor::Tuple, parts)) => {
            silent("LProjN", parts.get(position - 1)?.clone())
        }
        // The repair
        (Term::Projector(Projector::Lookup(_), _), Term::Bottom) => silent("LProjBot", Term::Bottom),
        (&Term::Send { to, keeps }, _) if argument.is_data() => {
            let label = to.non_empty().map_or(Label::Silent, |to| Label::Sends(to, argument.clone()));
            let rule = match argument {
                _ if keeps => return Some(Step { rule: "LSendSelf", label, next: argument.clone() }),
                Term::Literal(Literal::Unit, _) => "LSend1",
                Term::Build(Constructor::Pair, _) => "LSendPair",
                Term::Build(Constructor::Inl, _) => "LSendInL",
                Term::Build(Constructor::Inr, _) => "LSendInR",
                Term::Literal(Literal::Tag(_) | Literal::Choice(..), _)
                | Term::Build(Constructor::Declared(..), _) => "LSendData",
                Term::Literal(Literal::Nil, _) | Term::Build(..) => "LSendList",
                _ => "LSendLit",
            };
            Step { rule, label, next: Term::Bottom }
        }
        (&Term::Recv(sender), _) => {
            Step { rule: "LRecv", label: Label::Receives(sender), next: incoming.clone() }
        }
        // Added
        (Term::Random(_), _) => {
            Step { rule: "LRandom", label: Label::Draws(argument.clone()), next: incoming.clone() }
        }
        _ => return None,
    })
}

/// `B[x := L]`, for a closed `L`.
fn substitute(term: &Term, name: &Name, value: &Term) -> Term {
    match term {
        Term::Var(other) if other == name => value.clone(),
        Term::Lambda(param, ..) if param == name => term.clone(),
        Term::Case(_, guard, arms) => {
            Term::case(Parties::NONE, substitute(guard, name, value), arms, |arm| {
                if arm.variables.contains(name) {
                    arm.body.clone()
                } else {
                    substitute(&arm.body, name, value)
                }
            })
        }
        Term::Match(_, guard, clauses) => {
            Term::matching(Parties::NONE, substitute(guard, name, value), clauses, |clause| {
                if clause.pattern.binds(name) {
                    clause.body.clone()
                } else {
                    substitute(&clause.body, name, value)
                }
            })
        }
        _ => term.map(|part| substitute(part, name, value)),
    }
}

fn silent(rule: &'static str, next: Term) -> Step {
    Step { rule, label: Label::Silent, next }
}
