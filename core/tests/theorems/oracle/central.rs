//! The central semantics, `M → M'`.

use super::draws::Drawn;
use super::masking::{mask, substitute};
use super::network::Message;
use super::operators::operate;
use super::patterns::first_match;
use super::terms::{Choice, Constructor, Definitions, Halt, Literal, Projector, Term};
use super::types::{Parties, Party};

pub struct Step {
    /// The rule at the redex.
    pub rule: &'static str,
    pub next: Term,
    /// What a network would send for this step.
    pub message: Option<Message>,
    pub drawer: Option<Party>,
}

pub fn step(definitions: &Definitions, drawn: Drawn, term: &Term) -> Result<Step, Halt> {
    let inside = |part: &Term, context: &dyn Fn(Term) -> Term| {
        step(definitions, drawn, part).map(|step| Step { next: context(step.next), ..step })
    };
    match term {
        // App2
        Term::Apply(function, argument) if !function.is_value() => {
            inside(function, &|next| Term::apply(next, Term::clone(argument)))
        }
        // App1
        Term::Apply(function, argument) if !argument.is_value() => {
            inside(argument, &|next| Term::apply(Term::clone(function), next))
        }
        Term::Apply(function, argument) => match **function {
            // Added
            Term::Random(at) => {
                let (drawer, bound) = at.iter().next().zip(mask(argument, at)).ok_or(Halt::Stuck)?;
                Ok(Step {
                    drawer: Some(drawer),
                    ..silent("Random", drawn.next(drawer, &bound)?.moved_to(at))
                })
            }
            _ => apply(definitions, function, argument).ok_or(Halt::Stuck),
        },
        // Case
        Term::Case(parties, guard, arms) if !guard.is_value() => {
            inside(guard, &|next| Term::Case(*parties, next.into(), arms.clone()))
        }
        Term::Case(parties, guard, arms) => {
            let (choice, arm, parts) = guard.choose(arms).ok_or(Halt::Stuck)?;
            let mut next = arm.body.clone();
            for (variable, part) in arm.variables.iter().zip(parts) {
                next = substitute(&next, variable, &mask(part, *parties).ok_or(Halt::Stuck)?);
            }
            let rule = match choice {
                Choice::Left => "CaseL",
                Choice::Right => "CaseR",
                Choice::Nil => "CaseNil",
                Choice::Cons => "CaseCons",
            };
            Ok(silent(rule, next))
        }
        // Added: Case, and CaseL for any pattern
        Term::Match(parties, guard, clauses) if !guard.is_value() => {
            inside(guard, &|next| Term::Match(*parties, next.into(), clauses.clone()))
        }
        Term::Match(parties, guard, clauses) => {
            let guard = mask(guard, *parties).ok_or(Halt::Stuck)?;
            let (body, bindings) = first_match(clauses, &guard).ok_or(Halt::Stuck)?;
            Ok(silent(
                "CaseMatch",
                bindings.iter().fold(body.clone(), |body, (name, part)| substitute(&body, name, part)),
            ))
        }
        // Added: operands step in place, left to right
        Term::Operation(operator, operands, owners) => {
            match operands.iter().position(|part| !part.is_value()) {
                Some(index) => inside(&operands[index], &|next| {
                    let mut operands = operands.clone();
                    operands[index] = next;
                    Term::Operation(operator, operands, *owners)
                }),
                None => Ok(silent("Op", operate(operator, operands)?.moved_to(*owners))),
            }
        }
        _ => Err(Halt::Value),
    }
}

fn apply(definitions: &Definitions, function: &Term, argument: &Term) -> Option<Step> {
    Some(match (function, argument) {
        (Term::Lambda(name, _, body, parties), _) => {
            silent("AppAbs", substitute(body, name, &mask(argument, *parties)?))
        }
        // Added
        (Term::Definition(instance, _), _) => {
            silent("AppDef", apply(definitions, definitions.get(instance)?, argument)?.next)
        }
        (Term::Projector(Projector::Fst, parties), Term::Build(Constructor::Pair, parts)) => {
            silent("Proj1", mask(&parts[0], *parties)?)
        }
        (Term::Projector(Projector::Snd, parties), Term::Build(Constructor::Pair, parts)) => {
            silent("Proj2", mask(&parts[1], *parties)?)
        }
        (Term::Projector(Projector::Lookup(position), parties), Term::Build(Constructor::Tuple, parts)) => {
            silent("ProjN", mask(parts.get(position - 1)?, *parties)?)
        }
        (&Term::Com(from, recipients), _) => {
            let (rule, next) = com(from, recipients, argument)?;
            sent(rule, from, recipients, next)
        }
        // Added
        (&Term::Tell { sender, recipients, keepers }, _) => {
            sent("Tell", sender, recipients, com(sender, recipients | keepers, argument)?.1)
        }
        _ => return None,
    })
}

fn com(sender: Party, recipients: Parties, value: &Term) -> Option<(&'static str, Term)> {
    match value {
        Term::Literal(literal, owners) if owners.contains(sender) => {
            let rule = match literal {
                Literal::Unit => "Com1",
                Literal::Nil => "ComList",
                Literal::Tag(_) | Literal::Choice(..) => "ComData",
                Literal::Int(_) | Literal::Text(_) => "ComLit",
            };
            Some((rule, Term::Literal(literal.clone(), recipients)))
        }
        Term::Build(constructor, parts) => {
            let (rule, constructor) = match constructor {
                Constructor::Pair => ("ComPair", *constructor),
                Constructor::Inl => ("ComInl", *constructor),
                Constructor::Inr => ("ComInr", *constructor),
                Constructor::Cons(_) => ("ComList", Constructor::Cons(recipients)),
                Constructor::Declared(..) => ("ComData", constructor.at(recipients)),
                Constructor::Tuple => return None,
            };
            let parts = parts.iter().map(|part| Some(com(sender, recipients, part)?.1));
            Some((rule, Term::Build(constructor, parts.collect::<Option<_>>()?)))
        }
        _ => None,
    }
}

fn silent(rule: &'static str, next: Term) -> Step {
    Step { rule, next, message: None, drawer: None }
}

fn sent(rule: &'static str, from: Party, recipients: Parties, next: Term) -> Step {
    let others = (recipients - Parties::only(from)).non_empty();
    let message = others.map(|to| Message { from, to, value: next.moved_to(Parties::NONE) });
    Step { message, ..silent(rule, next) }
}
