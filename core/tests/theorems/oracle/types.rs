//! Parties and types, which display as source text.

use std::fmt;
use std::ops::{BitAnd, BitOr, Sub};

/// An index into [`NAMES`].
pub type Party = usize;

/// Four parties, all but one named as the members of a group are, then the three names that definitions give to
/// their bracket parameters.
pub const NAMES: [&str; 7] = ["p", "q1", "q2", "q3", "a", "b", "c"];

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Parties(pub u8);

/// The paper's `d`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Data {
    Unit,
    Int,
    Text,
    Sum(Box<Data>, Box<Data>),
    Product(Box<Data>, Box<Data>),
    List(Box<Data>),
    /// Added: a variant or record, with its arguments.
    Declared(&'static str, Vec<Data>),
    /// Added: any data, in a generic definition.
    Variable(char),
    /// Added: which arm of a `case[p -> q]`.
    Choice,
    /// A choice that a typing rule leaves free.
    Open(usize),
}

/// The paper's `T`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Data(Data, Parties),
    Function(Box<Type>, Box<Type>, Parties),
    Tuple(Vec<Type>),
    /// Free in the same way. It occurs only inside the type of a keyword.
    Open(usize),
}

impl Parties {
    pub const NONE: Self = Self(0);

    pub fn only(party: Party) -> Self {
        Self(1 << party)
    }

    pub fn first(count: usize) -> Self {
        Self((1 << count) - 1)
    }

    pub fn contains(self, party: Party) -> bool {
        Self::only(party).is_within(self)
    }

    pub fn is_within(self, other: Self) -> bool {
        self & other == self
    }

    pub fn non_empty(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }

    pub fn iter(self) -> impl Iterator<Item = Party> {
        (0..NAMES.len()).filter(move |&party| self.contains(party))
    }

    pub fn names(self) -> Vec<&'static str> {
        self.iter().map(|party| NAMES[party]).collect()
    }
}

impl Data {
    pub fn bool() -> Self {
        Self::sum(Self::Unit, Self::Unit)
    }

    pub fn sum(left: Self, right: Self) -> Self {
        Self::Sum(left.into(), right.into())
    }

    pub fn product(left: Self, right: Self) -> Self {
        Self::Product(left.into(), right.into())
    }

    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Sum(left, right) | Self::Product(left, right) => vec![left, right],
            Self::List(element) => vec![element],
            Self::Declared(_, arguments) => arguments.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// The same type with a change made to each of its immediate parts.
    pub fn map(&self, change: &impl Fn(&Self) -> Self) -> Self {
        match self {
            Self::Sum(left, right) => Self::sum(change(left), change(right)),
            Self::Product(left, right) => Self::product(change(left), change(right)),
            Self::List(element) => Self::List(change(element).into()),
            Self::Declared(name, arguments) => Self::Declared(name, arguments.iter().map(change).collect()),
            _ => self.clone(),
        }
    }

    /// Whether the two differ in nothing but their parts.
    pub fn is_like(&self, other: &Self) -> bool {
        self.map(&|_| Self::Unit) == other.map(&|_| Self::Unit)
    }

    pub fn has(&self, is_wanted: &impl Fn(&Self) -> bool) -> bool {
        is_wanted(self) || self.parts().into_iter().any(|part| part.has(is_wanted))
    }

    /// `d[a := e]`
    pub fn with(&self, meanings: &[(char, Self)]) -> Self {
        let meaning = meanings.iter().find(|(variable, _)| *self == Self::Variable(*variable));
        meaning.map_or_else(|| self.map(&|part| part.with(meanings)), |(_, data)| data.clone())
    }

    pub fn at(&self, owners: Parties) -> Type {
        Type::Data(self.clone(), owners)
    }
}

impl Type {
    pub fn function(param: Self, result: Self, parties: Parties) -> Self {
        Self::Function(param.into(), result.into(), parties)
    }

    /// Its type variables, in order and without repeats.
    pub fn variables(&self) -> Vec<char> {
        let mut found = match self {
            Self::Data(data, _) if data.has(&|part| matches!(part, Data::Variable(_))) => {
                ('a'..='z').filter(|&letter| data.has(&|part| *part == Data::Variable(letter))).collect()
            }
            Self::Function(param, result, _) => [param.variables(), result.variables()].concat(),
            Self::Tuple(parts) => parts.iter().flat_map(Self::variables).collect(),
            Self::Data(..) | Self::Open(_) => Vec::new(),
        };
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The same type with every data type and set of parties changed.
    pub fn map(&self, data: &impl Fn(&Data) -> Data, parties: &impl Fn(Parties) -> Parties) -> Self {
        match self {
            Self::Data(inner, owners) => Self::Data(data(inner), parties(*owners)),
            Self::Function(param, result, at) => {
                Self::function(param.map(data, parties), result.map(data, parties), parties(*at))
            }
            Self::Tuple(parts) => Self::Tuple(parts.iter().map(|part| part.map(data, parties)).collect()),
            Self::Open(_) => self.clone(),
        }
    }
}

impl BitAnd for Parties {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Parties {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Sub for Parties {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl FromIterator<Self> for Parties {
    fn from_iter<I: IntoIterator<Item = Self>>(sets: I) -> Self {
        sets.into_iter().fold(Self::NONE, Self::bitor)
    }
}

impl fmt::Display for Parties {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "[{}]", self.names().join(", "))
    }
}

impl fmt::Debug for Parties {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl fmt::Display for Data {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unit | Self::Open(_) => write!(formatter, "()"),
            Self::Int => write!(formatter, "Int"),
            Self::Text => write!(formatter, "String"),
            Self::Sum(left, right) => write!(formatter, "({left} + {right})"),
            Self::Product(left, right) => write!(formatter, "({left} * {right})"),
            Self::List(element) => write!(formatter, "(List {element})"),
            Self::Declared(name, arguments) if arguments.is_empty() => write!(formatter, "{name}"),
            Self::Declared(name, arguments) => {
                write!(
                    formatter,
                    "({name} {})",
                    arguments.iter().map(Self::to_string).collect::<Vec<_>>().join(" ")
                )
            }
            Self::Variable(letter) => write!(formatter, "{letter}"),
            Self::Choice => write!(formatter, "Choice"),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Data(data, owners) => write!(formatter, "{data}@{owners}"),
            Self::Function(param, result, parties) => write!(formatter, "({param} -> {result})@{parties}"),
            Self::Tuple(parts) => {
                write!(formatter, "({})", parts.iter().map(Self::to_string).collect::<Vec<_>>().join(", "))
            }
            Self::Open(_) => write!(formatter, "?"),
        }
    }
}
