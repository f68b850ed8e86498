//! TDef: each instance of a definition is checked as the function `(fn x : T . M)@[its participants]`.

use super::Checker;
use super::declarations::Signature;
use super::errors::Place;
use super::expect::Hint;
use super::scope::Scope;
use crate::parties::Parties;
use crate::syntax::tree;
use crate::typed::{Definition, Lambda, Pattern, PatternKind};
use crate::types::{Data, Type, TypeId, Types};
use crate::value::Value;

impl<'a> Checker<'a> {
    /// All headers first, since definitions may call one another. Then the bodies, callees first.
    pub(super) fn definitions(&mut self) -> Vec<Definition> {
        let resolved = self.resolved;
        let mut by_definition = vec![Vec::new(); resolved.definitions.len()];
        for (instance, planned) in resolved.plan.instances.iter().enumerate() {
            by_definition[planned.definition].push(instance);
            let signature = self.signature(instance);
            self.declared.signatures.push(signature);
        }
        let order: Vec<_> =
            resolved.order.iter().flat_map(|&definition| &by_definition[definition]).collect();
        for (place, &&instance) in order.iter().enumerate() {
            self.declared.signatures[instance].place = place;
        }
        order.into_iter().map(|&instance| self.definition(instance)).collect()
    }

    fn begin(&mut self, instance: usize) -> &'a tree::Definition {
        let planned = &self.resolved.plan.instances[instance];
        let declared = &self.resolved.definitions[planned.definition];
        self.scope = if declared.is_local { Scope::local(declared.file) } else { Scope::top(self.resolved) };
        if !declared.is_local {
            self.scope.theta = planned.participants;
        }
        self.scope.instance = Some(instance);
        self.scope.parties.arguments.clone_from(&planned.arguments);
        declared.syntax
    }

    fn signature(&mut self, instance: usize) -> Signature {
        let syntax = self.begin(instance);
        let theta = self.scope.theta;
        if theta.is_empty() || self.size.exceeded.is_some() {
            return Signature { ty: Types::UNKNOWN, variables: Vec::new(), place: 0 };
        }
        let parts: Vec<_> =
            syntax.parameters.iter().flatten().map(|one| self.located_type(&one.annotation, theta)).collect();
        let param = match parts[..] {
            [] => self.types().data_at(Types::UNIT, theta),
            [only] => only,
            _ => self.types().new_type(Type::Tuple(parts.into())),
        };
        let result = syntax.result.as_ref().map_or(Types::UNKNOWN, |ty| self.located_type(ty, theta));
        let definition = self.resolved.plan.instances[instance].definition;
        if self.resolved.definitions[definition].cycle.is_some() && syntax.result.is_none() {
            self.needs_result_type(&syntax.name);
        }
        self.solver.settle(param);
        self.solver.settle(result);
        self.notice_limit(syntax.name.span);
        let variables = self.scope.type_variables.iter().map(|&(_, variable)| variable).collect();
        Signature { ty: self.types().new_type(Type::Function(param, result, theta)), variables, place: 0 }
    }

    fn definition(&mut self, instance: usize) -> Definition {
        let syntax = self.begin(instance);
        let function = match *self.solver.types.get(self.declared.signatures[instance].ty) {
            Type::Function(param, result, parties) => {
                Some(self.body(instance, syntax, param, result, parties))
            }
            _ => None,
        };
        let brackets = syntax.brackets.iter().map(|bracket| bracket.text.clone());
        Definition {
            name: syntax.name.text.clone(),
            span: syntax.name.span,
            brackets: brackets.zip(self.scope.parties.arguments.iter().copied()).collect(),
            is_local: self.scope.is_local,
            is_prelude: self.scope.is_prelude(),
            is_constant: syntax.parameters.is_none(),
            is_used: instance < self.resolved.plan.used,
            ty: self.declared.signatures[instance].ty,
            function,
        }
    }

    fn body(
        &mut self,
        instance: usize,
        syntax: &'a tree::Definition,
        param: TypeId,
        declared: TypeId,
        parties: Parties,
    ) -> Lambda {
        for &variable in &self.declared.signatures[instance].variables {
            if let Data::Variable(name) = self.solver.types.data(variable) {
                self.scope.type_variables.push((name.clone(), variable));
            }
        }
        let pattern = self.parameters(syntax, param);
        let hint = if syntax.result.is_some() { Hint::Type(declared) } else { Hint::None };
        let body = self.expr(&syntax.body, hint);
        if let Some(written) = &syntax.result {
            self.expect(&syntax.body, body.ty, declared, Parties::ALL, Place::Result(written.span));
        } else {
            let result = self.settled(body.ty, syntax.body.result().span);
            let mut variables: Vec<_> =
                self.scope.type_variables.iter().map(|&(_, variable)| variable).collect();
            // In any other definition, what is left open is decided by its uses, as in a `let`.
            if self.scope.is_local || !variables.is_empty() {
                self.solver.generalise(result, &mut variables);
            }
            let ty = self.types().new_type(Type::Function(param, result, parties));
            let signature = &mut self.declared.signatures[instance];
            (signature.ty, signature.variables) = (ty, variables);
        }
        Lambda { parties, inside: parties, pattern, body }
    }

    /// One pattern for all the parameters: a tuple when there are several.
    fn parameters(&mut self, syntax: &'a tree::Definition, ty: TypeId) -> Pattern {
        let (scope, span) = (syntax.body.outer, syntax.name.span);
        let kind = match syntax.parameters.as_deref().unwrap_or_default() {
            [] => PatternKind::Literal(Value::Unit),
            [only] => return self.sure_pattern(&only.pattern, ty, scope),
            several => {
                let types = self.types().tuple_parts(ty).unwrap_or_default();
                let each = several.iter().zip(types.iter());
                PatternKind::Tuple(
                    each.map(|(one, &ty)| self.sure_pattern(&one.pattern, ty, scope)).collect(),
                )
            }
        };
        Pattern { kind, ty, span }
    }
}
