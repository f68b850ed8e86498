//! Added: the patterns of a case with any number of arms.

use super::terms::{Constructor, Literal, Name, Term};
use super::types::Parties;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// `_` is a name that nothing uses.
    Name(Name),
    Literal(Literal),
    /// With no owners in the constructor.
    Build(Constructor, Vec<Pattern>),
}

/// An arm of such a case.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clause {
    pub pattern: Pattern,
    pub body: Term,
}

/// The part of a value that each name stands for.
pub type Bindings = Vec<(Name, Term)>;

impl Pattern {
    pub fn any() -> Self {
        Self::Name("_".into())
    }

    pub fn truth(holds: bool) -> Self {
        Self::Build(if holds { Constructor::Inl } else { Constructor::Inr }, vec![Self::any()])
    }

    pub fn matched(&self, value: &Term) -> Option<Bindings> {
        match (self, value) {
            (Self::Name(name), _) => Some(vec![(name.clone(), value.clone())]),
            (Self::Literal(wanted), Term::Literal(found, _)) => (wanted == found).then(Vec::new),
            (Self::Build(wanted, patterns), Term::Build(found, parts))
                if *wanted == found.at(Parties::NONE) =>
            {
                let each = patterns.iter().zip(parts).map(|(pattern, part)| pattern.matched(part));
                each.collect::<Option<Vec<_>>>().map(|bindings| bindings.concat())
            }
            _ => None,
        }
    }

    pub fn binds(&self, name: &Name) -> bool {
        match self {
            Self::Name(bound) => bound == name,
            Self::Literal(_) => false,
            Self::Build(_, parts) => parts.iter().any(|part| part.binds(name)),
        }
    }

    pub fn renamed(&self, rename: &mut impl FnMut(&Name) -> Name) -> Self {
        match self {
            Self::Name(name) => Self::Name(rename(name)),
            Self::Literal(_) => self.clone(),
            Self::Build(constructor, parts) => {
                Self::Build(*constructor, parts.iter().map(|part| part.renamed(rename)).collect())
            }
        }
    }
}

/// The body of the first arm that matches, and what its names stand for.
pub fn first_match<'a>(clauses: &'a [Clause], value: &Term) -> Option<(&'a Term, Bindings)> {
    clauses.iter().find_map(|clause| Some((&clause.body, clause.pattern.matched(value)?)))
}
