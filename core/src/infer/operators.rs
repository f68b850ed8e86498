//! TOp

use super::Checker;
use super::errors::{self, Place, Role};
use super::expect::Hint;
use crate::operators::{BinaryOp, UnaryOp};
use crate::syntax::tree;
use crate::text::Span;
use crate::typed::{Expr, Kind};
use crate::types::{Data, DataId, Type, TypeId, Types};
use crate::value::Value;

impl<'a> Checker<'a> {
    pub(super) fn unary(&mut self, operator: UnaryOp, written: &'a tree::Expr, span: Span) -> Expr {
        let operand = self.expr(written, Hint::None);
        let ty =
            self.as_data(operand.ty, written.span, Role::Operand).map_or(Type::Unknown, |(found, owners)| {
                let (wanted, result) = match operator {
                    UnaryOp::Negate => (Types::INT, Types::INT),
                    UnaryOp::Not => (Types::BOOL, Types::BOOL),
                    UnaryOp::Show => (found, Types::TEXT),
                };
                self.expect_data(written.span, found, wanted, Place::Operand(operator.symbol(), None));
                Type::Data(result, owners)
            });
        let ty = self.types().new_type(ty);
        self.node(Kind::Unary(operator, Box::new(operand)), ty, span)
    }

    pub(super) fn binary(
        &mut self,
        operator: BinaryOp,
        written: &'a [tree::Expr; 2],
        whole: &tree::Expr,
        hint: Hint,
    ) -> Expr {
        let left = self.expr(&written[0], if operator == BinaryOp::Join { hint } else { Hint::None });
        let (right, needs) = self.watching(|checker| checker.expr(&written[1], Hint::Type(left.ty)));
        let ty = self.operated_type(operator, written, [left.ty, right.ty]).unwrap_or(Types::UNKNOWN);
        match (operator, needs.effect) {
            (BinaryOp::And | BinaryOp::Or, Some(effect)) if ty != Types::UNKNOWN => {
                let knowers = self.types().holders(left.ty);
                self.always_runs(operator, written, whole, effect, knowers, needs.parties - knowers);
            }
            (BinaryOp::Divide | BinaryOp::Remainder, _) if !is_never_zero(&right) => {
                self.scope.needs.effect.get_or_insert((whole.span, "division"));
            }
            _ => {}
        }
        self.node(Kind::Binary(operator, Box::new([left, right])), ty, whole.span)
    }

    fn operated_type(
        &mut self,
        operator: BinaryOp,
        written: &[tree::Expr; 2],
        types: [TypeId; 2],
    ) -> Option<TypeId> {
        let [left, right] = [0, 1].map(|side| self.as_data(types[side], written[side].span, Role::Operand));
        let [(left, left_owners), (right, right_owners)] = [left?, right?];
        let is_text = |data| matches!(self.solver.types.data(data), Data::Text);
        let (wanted, result) = match operator {
            BinaryOp::Join => (None, left),
            BinaryOp::Equal | BinaryOp::Unequal => (None, Types::BOOL),
            BinaryOp::And | BinaryOp::Or => (Some(Types::BOOL), Types::BOOL),
            BinaryOp::Less | BinaryOp::AtMost | BinaryOp::Greater | BinaryOp::AtLeast => {
                let is_open = matches!(self.solver.types.data(left), Data::Open | Data::Unknown);
                (
                    Some(if is_text(left) || (is_open && is_text(right)) { Types::TEXT } else { Types::INT }),
                    Types::BOOL,
                )
            }
            BinaryOp::Multiply
            | BinaryOp::Divide
            | BinaryOp::Remainder
            | BinaryOp::Add
            | BinaryOp::Subtract => (Some(Types::INT), Types::INT),
        };
        let place = Place::Operand(operator.symbol(), wanted.is_none().then_some(written[0].span));
        let is_sound = (operator != BinaryOp::Join || self.is_joinable(left, written[0].span))
            && [left, right]
                .into_iter()
                .zip(written)
                .all(|(found, operand)| self.expect_data(operand.span, found, wanted.unwrap_or(left), place));
        let owners = self.common_owners(&[(&written[0], left_owners), (&written[1], right_owners)], "TOp");
        is_sound.then(|| self.types().new_type(Type::Data(result, owners)))
    }

    /// What is still open is judged at the end.
    fn is_joinable(&mut self, data: DataId, span: Span) -> bool {
        let fault = |checker: &Self| errors::unjoinable(&checker.quote(span), span, &checker.data_text(data));
        match self.solver.types.data(data) {
            Data::Text | Data::List(_) | Data::Unknown => {}
            Data::Open => self.faults.joins.push((data, self.situated(fault(self)))),
            _ => {
                self.report(fault(self));
                return false;
            }
        }
        true
    }
}

fn is_never_zero(divisor: &Expr) -> bool {
    match &divisor.kind {
        Kind::Literal(Value::Int(number)) => *number != 0,
        Kind::Located(inner) => is_never_zero(inner),
        // Whatever a constant is, no left operand guards against it.
        Kind::LocalCall(call) => call.argument.is_none(),
        _ => false,
    }
}
