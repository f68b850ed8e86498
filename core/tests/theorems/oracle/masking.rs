//! The mask operator `▷`, and the substitution that uses it.

use super::terms::{Constructor, Name, Term};
use super::types::{Parties, Type};

/// `T ▷ Θ`
pub fn mask_type(ty: &Type, theta: Parties) -> Option<Type> {
    match ty {
        // MTData
        Type::Data(data, owners) => Some(data.at((*owners & theta).non_empty()?)),
        // MTFunction
        Type::Function(_, _, parties) => parties.is_within(theta).then(|| ty.clone()),
        // MTVector
        Type::Tuple(parts) => {
            parts.iter().map(|part| mask_type(part, theta)).collect::<Option<_>>().map(Type::Tuple)
        }
        Type::Open(_) => None,
    }
}

/// `V ▷ Θ`
pub fn mask(value: &Term, theta: Parties) -> Option<Term> {
    let build = |constructor, parts: &[Term], theta| {
        Some(Term::Build(constructor, parts.iter().map(|part| mask(part, theta)).collect::<Option<_>>()?))
    };
    match value {
        // MVUnit, and its like for the added literals
        Term::Literal(literal, owners) => {
            Some(Term::Literal(literal.clone(), (*owners & theta).non_empty()?))
        }
        // Added: a list, variant or record is masked as a whole
        Term::Build(whole @ (Constructor::Cons(owners) | Constructor::Declared(_, owners)), parts) => {
            let kept = (*owners & theta).non_empty()?;
            build(whole.at(kept), parts, kept)
        }
        // MVInL, MVInR, MVPair, MVVector
        Term::Build(constructor, parts) => build(*constructor, parts, theta),
        // MVLambda, MVProj1, MVProj2, MVProjN, and their like for a definition and `random`
        Term::Lambda(.., parties)
        | Term::Projector(_, parties)
        | Term::Definition(_, parties)
        | Term::Random(parties) => parties.is_within(theta).then(|| value.clone()),
        // MVCom
        Term::Com(sender, recipients) => {
            (theta.contains(*sender) && recipients.is_within(theta)).then(|| value.clone())
        }
        // MVVar
        Term::Var(_) => Some(value.clone()),
        _ => None,
    }
}

/// `M[x := V]`, for a closed `V`. The paper assumes unique names; here an inner binder shadows.
pub fn substitute(term: &Term, name: &Name, value: &Term) -> Term {
    let inside = |body: &Term, parties, is_shadowed: bool| match mask(value, parties) {
        Some(masked) if !is_shadowed => substitute(body, name, &masked),
        _ => body.clone(),
    };
    match term {
        Term::Var(other) if other == name => value.clone(),
        Term::Lambda(param, _, _, parties) => term.map(|body| inside(body, *parties, param == name)),
        Term::Case(parties, guard, arms) => {
            Term::case(*parties, substitute(guard, name, value), arms, |arm| {
                inside(&arm.body, *parties, arm.variables.contains(name))
            })
        }
        Term::Match(parties, guard, clauses) => {
            Term::matching(*parties, substitute(guard, name, value), clauses, |clause| {
                inside(&clause.body, *parties, clause.pattern.binds(name))
            })
        }
        _ => term.map(|part| substitute(part, name, value)),
    }
}

/// Forgets who else held the parts of each list, variant and record, which no rule can observe.
pub fn with_whole_lists(term: &Term) -> Term {
    match term {
        Term::Build(Constructor::Cons(owners) | Constructor::Declared(_, owners), _) => {
            mask(term, *owners).unwrap()
        }
        _ => term.map(with_whole_lists),
    }
}
