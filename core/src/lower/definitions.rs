//! The whole program: each instance, the main expression, the inputs, and each local definition where it runs.

use super::families::Spread;
use super::{Lowerer, Place};
use crate::parties::{Parties, Party};
use crate::term::{Input, Instance, InstanceId, NodeId, Term};
use crate::text::Span;
use crate::typed::Definition;
use crate::types::{Type, TypeId};
use crate::value::Value;

/// Closed terms that give the value of a declared input, and its range: two ends, or one list.
pub struct InputTerms {
    pub default: Option<NodeId>,
    pub range: Vec<NodeId>,
}

impl Lowerer<'_> {
    pub(super) fn program(&mut self, parties: Parties) {
        let program = self.program;
        for (index, input) in program.inputs.iter().enumerate() {
            let spread = self.input(index, input.ty, input.name.to_string(), &mut Vec::new());
            self.inputs.push(spread);
        }
        for (index, definition) in program.definitions.iter().enumerate() {
            self.add_instance(index, definition.span, None);
        }
        for (index, definition) in program.definitions.iter().enumerate().filter(|(_, one)| !one.is_local) {
            let theta = self.types.holders(definition.ty);
            self.write(
                InstanceId(index as u32),
                Place { theta, is_used: definition.is_used, ..Place::default() },
            );
        }

        self.place = Place { theta: parties, is_used: true, ..Place::default() };
        let first = self.out.code.len();
        self.out.code.main = self.expr(&program.main);
        self.out.main_nodes = first..self.out.code.len();

        // These run once, before any party does, so they are nobody's.
        self.place = Place { everywhere: Some(Parties::NONE), is_used: true, ..Place::default() };
        for input in &program.inputs {
            let default = input.default.as_ref().map(|default| self.expr(default));
            let range = input.range.iter().map(|end| self.expr(end)).collect();
            self.out.input_terms.push(InputTerms { default, range });
        }
        while let Some((instance, place)) = self.made.unwritten.pop().filter(|_| self.too_large_at.is_none())
        {
            self.write(instance, place);
        }
    }

    /// A family of inputs is one input for each part.
    fn input(&mut self, declaration: usize, ty: TypeId, name: String, members: &mut Vec<Party>) -> Spread {
        match self.types.get(ty).clone() {
            Type::Family(all, parts) => {
                let part = |(member, &part)| {
                    members.push(member);
                    let spread = self.input(
                        declaration,
                        part,
                        format!("{name}[{}]", self.names.name(member)),
                        members,
                    );
                    members.pop();
                    spread
                };
                Spread::Family(all, all.iter().zip(parts.iter()).map(part).collect())
            }
            Type::Data(data, _) => {
                let (owners, members) = (self.types.holders(ty), members.clone());
                self.out.inputs.push(Input {
                    name,
                    declaration,
                    members,
                    data,
                    owners,
                    declared: Value::Unit,
                    range: None,
                });
                Spread::Input(self.out.inputs.len() as u32 - 1)
            }
            _ => Spread::Unknown,
        }
    }

    /// A definition as a function. A local one is given its own instance for the participants that `ty` has.
    pub(super) fn definition(&mut self, index: usize, ty: TypeId, span: Span, call: Span) -> NodeId {
        let (definition, parties) = (&self.program.definitions[index], self.types.holders(ty));
        let instance = if definition.is_local {
            self.local_instance(index, parties, call)
        } else {
            InstanceId(index as u32)
        };
        self.emit_at(Term::Definition(instance), span, ty, parties)
    }

    fn local_instance(&mut self, index: usize, owners: Parties, used_at: Span) -> InstanceId {
        let (definition, is_used) = (&self.program.definitions[index], self.place.is_used);
        let call = definition.is_prelude.then(|| self.place.call.unwrap_or(used_at));
        let key = (index, owners, call, is_used);
        self.made.locals.get(&key).copied().unwrap_or_else(|| {
            let instance = self.add_instance(index, call.unwrap_or(definition.span), Some(owners));
            let place =
                Place { theta: owners, everywhere: Some(owners), call, is_used, written: self.place.written };
            self.made.locals.insert(key, instance);
            self.made.unwritten.push((instance, place));
            instance
        })
    }

    fn add_instance(&mut self, typed: usize, span: Span, owners: Option<Parties>) -> InstanceId {
        let Definition { name, brackets, is_prelude, .. } = &self.program.definitions[typed];
        let (name, arguments) = (name.clone(), brackets.iter().map(|&(_, parties)| parties).collect());
        self.out.instances.push(Instance {
            name,
            span,
            arguments,
            typed,
            owners,
            is_prelude: *is_prelude,
            nodes: 0..0,
        });
        self.out.code.definitions.push(None);
        InstanceId(self.out.instances.len() as u32 - 1)
    }

    fn write(&mut self, instance: InstanceId, place: Place) {
        let (index, first) = (instance.0 as usize, self.out.code.len());
        let definition = &self.program.definitions[self.out.instances[index].typed];
        let Some(function) = &definition.function else { return };
        self.place = place;
        let ty = self.ty(definition.ty);
        let lambda = self.lambda(function, ty, definition.span);
        self.out.instances[index].nodes = first..self.out.code.len();
        self.out.code.definitions[index] = place.is_used.then_some(lambda);
    }
}
