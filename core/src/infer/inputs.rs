//! TInput: an input is data, or a family of data, whose default and range are local expressions.

use super::Checker;
use super::errors::{self, Role};
use super::expect::Hint;
use super::scope::Scope;
use crate::parties::Parties;
use crate::resolve::File;
use crate::syntax::tree::{self, InputRange};
use crate::typed::{Expr, Input};
use crate::types::{Data, DataId, Type, TypeId, Types};

impl<'a> Checker<'a> {
    pub(super) fn input_types(&mut self) {
        for input in &self.resolved.inputs {
            self.scope = Scope::top(self.resolved);
            let ty = self.located_type(&input.annotation, self.scope.theta);
            let ty = self.settled(ty, input.annotation.span);
            let (leaf, _) = self.leaf(ty);
            let is_data =
                leaf.is_none_or(|leaf| self.as_data(leaf, input.annotation.span, Role::Input).is_some());
            self.declared.inputs.push(if is_data { ty } else { Types::UNKNOWN });
        }
    }

    pub(super) fn inputs(&mut self) -> Vec<Input> {
        self.resolved
            .inputs
            .iter()
            .zip(self.declared.inputs.clone())
            .map(|(input, ty)| self.input(input, ty))
            .collect()
    }

    fn input(&mut self, input: &'a tree::Input, ty: TypeId) -> Input {
        let (leaf, families) = self.leaf(ty);
        let data = leaf.and_then(|leaf| self.types().data_of(leaf)).unwrap_or(Types::UNKNOWN_DATA);
        let owners = self.types().holders(ty);
        let default = self.local_value(&input.value, data, families, owners);
        let range = match &input.range {
            None => Vec::new(),
            Some(InputRange::Between(ends)) if !self.solver.unify_data(data, Types::INT) => {
                self.report(errors::range_of_numbers(ends[0].outer.to(ends[1].outer), &self.data_text(data)));
                Vec::new()
            }
            Some(InputRange::Between(ends)) => {
                ends.iter().map(|end| self.local_value(end, data, 0, owners)).collect()
            }
            Some(InputRange::Among(values)) => {
                let list = self.types().new_data(Data::List(data));
                vec![self.local_value(values, list, 0, owners)]
            }
        };
        let range = range.into_iter().collect::<Option<_>>().unwrap_or_default();
        Input { name: input.name.text.clone(), span: input.name.span, ty, default, range }
    }

    /// The type of the parts of a family, if it has any, and how many families deep they are.
    fn leaf(&self, ty: TypeId) -> (Option<TypeId>, usize) {
        let Type::Family(_, parts) = self.solver.types.get(ty) else { return (Some(ty), 0) };
        let mut leaves = parts.iter().map(|&part| self.leaf(part));
        let (leaf, depth) =
            leaves.clone().find(|(leaf, _)| leaf.is_some()).or(leaves.next()).unwrap_or_default();
        (leaf, depth + 1)
    }

    /// `None` if it has an error. It may be tuples of data, `families` deep.
    fn local_value(
        &mut self,
        written: &'a tree::Expr,
        data: DataId,
        families: usize,
        owners: Parties,
    ) -> Option<Expr> {
        self.scope = Scope::local(File::Program);
        self.scope.input_owners = Some(owners);
        let (mark, earlier) = (self.faults.mark(), self.faults.count);
        let value = self.expr(written, Hint::Data(data));
        self.solver.settle(value.ty);
        if let Some(located) = self.scope.needs.located {
            self.faults.roll_back(mark);
            self.report(errors::located_default(located));
            return None;
        }
        if self.faults.count == earlier && !self.fills(value.ty, data, families) {
            let is_text = matches!(self.types().data(data), Data::Text);
            self.report(errors::bad_input(
                &self.quote(written.span),
                written.span,
                &self.data_text(data),
                is_text,
            ));
            return None;
        }
        Some(value)
    }

    fn fills(&mut self, found: TypeId, data: DataId, families: usize) -> bool {
        match self.types().get(found).clone() {
            Type::Data(found, _) => self.solver.unify_data(found, data),
            // With no member, a family's type does not say how deep it is.
            Type::Tuple(parts) | Type::Family(_, parts) if families > 0 || data == Types::UNKNOWN_DATA => {
                parts.iter().all(|&part| self.fills(part, data, families.saturating_sub(1)))
            }
            Type::Unknown => true,
            _ => false,
        }
    }
}
