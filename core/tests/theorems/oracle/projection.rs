//! Endpoint projection, `⟦M⟧p`.

use super::local::floor_root;
use super::patterns::{Clause, Pattern};
use super::terms::{Constructor, Definitions, Term};
use super::types::{Parties, Party};

pub fn project(term: &Term, party: Party) -> Term {
    let part = |part: &Term| project(part, party);
    let none = Parties::NONE;
    floor_root(match term {
        Term::Case(parties, guard, arms) => Term::case(none, part(guard), arms, |arm| {
            if parties.contains(party) { part(&arm.body) } else { Term::Bottom }
        }),
        // Added: a party that does not branch does not look at the guard
        Term::Match(parties, guard, _) if !parties.contains(party) => Term::Match(
            none,
            part(guard).into(),
            [Clause { pattern: Pattern::any(), body: Term::Bottom }].into(),
        ),
        Term::Match(_, guard, clauses) => {
            Term::matching(none, part(guard), clauses, |clause| part(&clause.body))
        }
        Term::Lambda(.., parties)
        | Term::Random(parties)
        | Term::Literal(_, parties)
        | Term::Projector(_, parties)
        | Term::Definition(_, parties)
        | Term::Build(Constructor::Cons(parties) | Constructor::Declared(_, parties), _)
            if !parties.contains(party) =>
        {
            Term::Bottom
        }
        Term::Lambda(name, _, body, _) => Term::Lambda(name.clone(), None, part(body).into(), none),
        Term::Literal(literal, _) => Term::Literal(literal.clone(), none),
        Term::Projector(projector, _) => Term::Projector(*projector, none),
        &Term::Com(sender, recipients) => match (party == sender, recipients.contains(party)) {
            (true, keeps) => Term::Send { to: recipients - Parties::only(party), keeps },
            (false, true) => Term::Recv(sender),
            (false, false) => Term::Bottom,
        },
        // Added
        &Term::Tell { sender, recipients, keepers } => match party {
            _ if party == sender => Term::Send { to: recipients - Parties::only(party), keeps: true },
            _ if recipients.contains(party) => Term::Recv(sender),
            _ if keepers.contains(party) => Term::Send { to: none, keeps: true },
            _ => Term::Bottom,
        },
        Term::Random(_) => Term::Random(none),
        Term::Definition(instance, _) => Term::Definition(instance.projected(), none),
        Term::Build(constructor, parts) => {
            Term::Build(constructor.at(none), parts.iter().map(part).collect())
        }
        Term::Operation(operator, operands, owners) if owners.contains(party) => {
            Term::Operation(operator, operands.iter().map(part).collect(), none)
        }
        // Added: `⊥ A B`, so that the party still plays its part in the operands
        Term::Operation(_, operands, _) => operands
            .iter()
            .fold(Term::Bottom, |function, operand| floor_root(Term::apply(function, part(operand)))),
        // Variables and applications
        _ => term.map(part),
    })
}

pub fn project_definitions(definitions: &Definitions, party: Party) -> Definitions {
    let each = definitions.iter().map(|(instance, lambda)| (instance.projected(), project(lambda, party)));
    each.filter(|(_, lambda)| *lambda != Term::Bottom).collect()
}
