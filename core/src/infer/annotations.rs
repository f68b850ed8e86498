//! Reads written types, sorting data types from located ones.

use super::Checker;
use super::declarations::TypeMeaning;
use super::scope::Act;
use crate::parties::Parties;
use crate::resolve::{BuiltIn, Item, Meaning};
use crate::syntax::tree::{Name, TypeExpr, TypeKind};
use crate::types::{Data, DataId, Type, TypeId, Types};

impl<'a> Checker<'a> {
    /// A written type, with TLambda's premise that masking it by Θ changes nothing.
    pub(super) fn parameter_type(&mut self, annotation: &'a TypeExpr, likely: Parties) -> TypeId {
        let ty = self.located_type(annotation, likely);
        let ty = self.settled(ty, annotation.span);
        let holders = self.types().holders(ty);
        self.require(holders, annotation.span, Act::Annotated);
        ty
    }

    /// A `T`. Where owners were left out, `likely` is what the error suggests.
    pub(super) fn located_type(&mut self, written: &'a TypeExpr, likely: Parties) -> TypeId {
        let ty = match &written.kind {
            _ if !self.solver.visit(0) => Type::Unknown,
            TypeKind::Hole => Type::Unknown,
            TypeKind::At(inner, list) => {
                let Some(parties) = self.someone(list, "own this") else { return Types::UNKNOWN };
                let TypeKind::Arrow(sides) = &inner.kind else {
                    let data = self.data_type(inner);
                    return self.types().data_at(data, parties);
                };
                let [param, result] = sides.each_ref().map(|side| self.located_type(side, parties));
                Type::Function(param, result, parties)
            }
            TypeKind::Tuple(parts) => {
                Type::Tuple(parts.iter().map(|part| self.located_type(part, likely)).collect())
            }
            TypeKind::Family(member, set, part) => {
                let each = self.for_each_member(member, set, |checker| {
                    let member = checker.scope.parties.members.last().map(|member| member.party);
                    checker.located_type(part, member.into_iter().collect())
                });
                Type::Family(
                    each.iter().map(|&(party, _)| party).collect(),
                    each.iter().map(|&(_, ty)| ty).collect(),
                )
            }
            TypeKind::Arrow(sides) if self.scope.implies_owners => {
                let [param, result] = sides.each_ref().map(|side| self.located_type(side, likely));
                Type::Function(param, result, self.scope.theta)
            }
            TypeKind::Arrow(_) => return self.type_needs_owners(written, likely),
            _ => match self.type_meaning(written) {
                TypeMeaning::Located(ty) => return ty,
                TypeMeaning::Unknown => Type::Unknown,
                TypeMeaning::Data(data) if self.scope.implies_owners => {
                    let theta = self.scope.theta;
                    return self.types().data_at(data, theta);
                }
                TypeMeaning::Data(_) => return self.type_needs_owners(written, likely),
            },
        };
        self.types().new_type(ty)
    }

    /// Whichever a written type is.
    pub(super) fn type_meaning(&mut self, written: &'a TypeExpr) -> TypeMeaning {
        match &written.kind {
            TypeKind::Name(name, arguments) => self.named_type(name, arguments, written),
            TypeKind::At(..)
            | TypeKind::Tuple(_)
            | TypeKind::Arrow(_)
            | TypeKind::Family(..)
            | TypeKind::Hole => TypeMeaning::Located(self.located_type(written, self.scope.theta)),
            _ => TypeMeaning::Data(self.data_type(written)),
        }
    }

    /// A `d`.
    pub(super) fn data_type(&mut self, written: &'a TypeExpr) -> DataId {
        let data = match &written.kind {
            TypeKind::Unit => return Types::UNIT,
            TypeKind::Hole => Data::Unknown,
            TypeKind::List(element) => Data::List(self.data_type(element)),
            TypeKind::Sum(sides) => Data::Sum(self.data_type(&sides[0]), self.data_type(&sides[1])),
            TypeKind::Product(sides) => Data::Product(self.data_type(&sides[0]), self.data_type(&sides[1])),
            TypeKind::Name(name, arguments) => match self.named_type(name, arguments, written) {
                TypeMeaning::Data(data) => return data,
                TypeMeaning::Unknown => Data::Unknown,
                TypeMeaning::Located(_) => return self.not_data_type(written),
            },
            TypeKind::At(..) | TypeKind::Tuple(_) | TypeKind::Arrow(_) | TypeKind::Family(..) => {
                return self.not_data_type(written);
            }
        };
        self.types().new_data(data)
    }

    pub(super) fn type_variable(&mut self, name: &Name) -> DataId {
        let known = self.scope.type_variables.iter().find(|(known, _)| *known == name.text);
        known.map(|&(_, data)| data).unwrap_or_else(|| {
            let data = self.types().new_data(Data::Variable(name.text.clone()));
            self.scope.type_variables.push((name.text.clone(), data));
            data
        })
    }

    fn named_type(&mut self, name: &Name, arguments: &'a [TypeExpr], written: &'a TypeExpr) -> TypeMeaning {
        let (meaning, parameters) = match self.meaning(name) {
            Meaning::BuiltIn(BuiltIn::Int) => (TypeMeaning::Data(Types::INT), Vec::new()),
            Meaning::BuiltIn(BuiltIn::String) => (TypeMeaning::Data(Types::TEXT), Vec::new()),
            Meaning::BuiltIn(BuiltIn::Bool) => (TypeMeaning::Data(Types::BOOL), Vec::new()),
            Meaning::TypeVariable => (TypeMeaning::Data(self.type_variable(name)), Vec::new()),
            Meaning::Item(Item::Type(index)) => {
                let declared = &self.declared.types[index];
                (declared.meaning, declared.parameters.clone())
            }
            _ => return TypeMeaning::Unknown,
        };
        if parameters.len() != arguments.len() && !matches!(meaning, TypeMeaning::Unknown) {
            self.type_arguments(name, parameters.len(), arguments.len(), written.span);
            return TypeMeaning::Unknown;
        }
        let given: Vec<_> =
            parameters.into_iter().zip(arguments).map(|(of, ty)| (of, self.data_type(ty))).collect();
        let meaning = match meaning {
            TypeMeaning::Data(data) => TypeMeaning::Data(self.solver.substitute_data(data, &given)),
            TypeMeaning::Located(ty) => {
                self.scope.needs.located.get_or_insert(name.span);
                TypeMeaning::Located(self.solver.substitute(ty, &given))
            }
            TypeMeaning::Unknown => TypeMeaning::Unknown,
        };
        self.notice_limit(written.span);
        meaning
    }
}
