//! Builds declarations.

use super::{Build, Built, Children, Node};
use crate::diagnostic::{Code, Report};
use crate::syntax::piece::Rule;
use crate::syntax::tree::{
    Alternative, Declaration, DeclarationKind, DeclaredParty, Definition, Input, InputRange, Name, Parameter,
    PartyExpr, PartyKind, PartyList, TypeBody, TypeDeclaration,
};

impl Build<'_> {
    pub fn declaration(&mut self, node: Node) -> Built<Declaration> {
        let (rule, span) = (node.as_rule(), self.span(&node));
        let children = Children::of(node);
        let kind = match rule {
            Rule::parties => DeclarationKind::Parties(
                children.map(|party| self.declared_party(party)).collect::<Built<_>>()?,
            ),
            Rule::type_declaration => DeclarationKind::Type(self.type_declaration(children)?),
            Rule::input => DeclarationKind::Input(self.input(children)?),
            _ => self.definition(children)?,
        };
        Ok(Declaration { kind, span })
    }

    fn declared_party(&mut self, node: Node) -> Built<DeclaredParty> {
        let mut children = Children::of(node);
        let name = self.name(&children.sure()?);
        Ok(DeclaredParty { name, size: children.next().map(|size| (self.count(&size), self.span(&size))) })
    }

    fn type_declaration(&mut self, mut children: Children) -> Built<TypeDeclaration> {
        let name = self.name(&children.sure()?);
        let parameters = std::iter::from_fn(|| children.next_if(Rule::name));
        let parameters = parameters.map(|parameter| self.name(&parameter)).collect();
        let node = children.sure()?;
        let body = match node.as_rule() {
            Rule::variant => TypeBody::Variant(
                Children::of(node).map(|node| self.alternative(node)).collect::<Built<_>>()?,
            ),
            Rule::record_type => {
                let (mut children, mut fields) = (Children::of(node), Vec::new());
                while let Some(field) = children.next() {
                    fields.push((self.name(&field), self.type_expr(children.sure()?)?));
                }
                TypeBody::Record(fields)
            }
            _ => TypeBody::Alias(self.type_expr(node)?),
        };
        Ok(TypeDeclaration { name, parameters, body })
    }

    fn alternative(&mut self, node: Node) -> Built<Alternative> {
        let mut children = Children::of(node);
        Ok(Alternative { name: self.name(&children.sure()?), fields: self.type_operands(children)? })
    }

    fn input(&mut self, mut children: Children) -> Built<Input> {
        Ok(Input {
            name: self.name(&children.sure()?),
            annotation: self.type_expr(children.sure()?)?,
            value: self.expr(children.sure()?)?,
            range: children.next().map(|range| self.range(Children::of(range))).transpose()?,
        })
    }

    fn range(&mut self, mut children: Children) -> Built<InputRange> {
        let first = self.expr(children.sure()?)?;
        Ok(match children.next() {
            Some(last) => InputRange::Between(Box::new([first, self.expr(last)?])),
            None => InputRange::Among(first),
        })
    }

    fn definition(&mut self, mut children: Children) -> Built<DeclarationKind> {
        let name = self.name(&children.sure()?);
        let mut brackets = Vec::new();
        while let Some(list) = children.next_if(Rule::party_list) {
            let list = self.party_list(list)?;
            let Some(parameter) = self.bracket(list) else { return Ok(DeclarationKind::Unreadable(name)) };
            brackets.push(parameter);
        }
        let parameters = (children.next_if(Rule::parameters))
            .map(|list| Children::of(list).map(|parameter| self.parameter(parameter)).collect())
            .transpose()?;
        let result = self.annotation(&mut children)?;
        let body = self.expr(children.sure()?)?;
        Ok(DeclarationKind::Definition(Definition { name, brackets, parameters, result, body }))
    }

    fn bracket(&mut self, list: PartyList) -> Option<Name> {
        if let Ok([PartyExpr { kind: PartyKind::Name(name), .. }]) = <[PartyExpr; 1]>::try_from(list.items) {
            return Some(name);
        }
        let report = Report::new(Code::Syntax, list.span, "each bracket of a definition names one parameter");
        self.report(report.help("write [a][b] for two; one parameter can stand for several parties"));
        None
    }

    fn parameter(&mut self, node: Node) -> Built<Parameter> {
        let mut children = Children::of(node);
        Ok(Parameter {
            pattern: self.pattern(children.sure()?)?,
            annotation: self.type_expr(children.sure()?)?,
        })
    }
}
