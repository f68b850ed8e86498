//! Reads types.

use super::Parser;
use crate::oracle::declared::TYPES;
use crate::oracle::types::{Data, Type};

impl Parser<'_> {
    pub(super) fn located_type(&mut self) -> Option<Type> {
        let start = self.tokens.position;
        if let Some(data) = self.data_atom().filter(|_| self.tokens.eat("@")) {
            return Some(Type::Data(data, self.parties()?));
        }
        self.tokens.position = start;
        self.tokens.expect("(")?;
        if self.tokens.eat(")") {
            return Some(Type::Tuple(Vec::new()));
        }
        let first = self.located_type()?;
        if self.tokens.eat(",") {
            return Some(Type::Tuple([vec![first], self.listed(Self::located_type, ")")?].concat()));
        }
        self.tokens.expect("->")?;
        let result = self.located_type()?;
        self.tokens.expect(")").and_then(|()| self.tokens.expect("@"))?;
        Some(Type::function(first, result, self.parties()?))
    }

    pub(super) fn sum(&mut self) -> Option<Data> {
        let left = self.product()?;
        Some(if self.tokens.eat("+") { Data::sum(left, self.sum()?) } else { left })
    }

    fn product(&mut self) -> Option<Data> {
        let left = self.data_atom()?;
        Some(if self.tokens.eat("*") { Data::product(left, self.product()?) } else { left })
    }

    fn data_atom(&mut self) -> Option<Data> {
        match self.tokens.take() {
            "Int" => Some(Data::Int),
            "String" => Some(Data::Text),
            "Bool" => Some(Data::bool()),
            "List" => Some(Data::List(self.data_atom()?.into())),
            "(" if self.tokens.eat(")") => Some(Data::Unit),
            "(" => self.sum().filter(|_| self.tokens.eat(")")),
            letter if letter.len() == 1 => letter.chars().find(char::is_ascii_lowercase).map(Data::Variable),
            word => {
                let (name, count) = TYPES.into_iter().find(|(name, _)| *name == word)?;
                Some(Data::Declared(name, (0..count).map(|_| self.data_atom()).collect::<Option<_>>()?))
            }
        }
    }
}
