//! What the operators compute: the δ of Op and LOp.

use std::cmp::Ordering;

use super::{Failure, Value};
use crate::limits::{self, Limit};
use crate::operators::{BinaryOp, UnaryOp};
use crate::term::Term;
use crate::value::text;

/// Words built, compared or sent so far in a run.
#[derive(Clone, Copy, Default)]
pub struct DataMeter(u64);

impl DataMeter {
    pub fn words(self) -> u64 {
        self.0
    }

    /// A new part of a value, such as a cell of a list, counts as four words.
    pub fn charge_parts(&mut self, parts: usize) -> Result<(), Failure> {
        self.charge(u32::try_from(parts).unwrap_or(u32::MAX).saturating_mul(4))
    }

    pub fn charge(&mut self, words: u32) -> Result<(), Failure> {
        self.0 += u64::from(words);
        if self.0 > limits::DATA_HANDLED { Err(Failure::Limit(Limit::DataHandled)) } else { Ok(()) }
    }
}

/// Applies the operator of a term to whole data.
pub fn operate(term: &Term, left: &Value, right: &Value, meter: &mut DataMeter) -> Result<Value, Failure> {
    match (term, left) {
        (&Term::Binary(operator, ..), _) => binary(operator, left, right, meter),
        (Term::Unary(UnaryOp::Negate, _), Value::Int(number)) => checked(number.checked_neg()),
        (Term::Unary(UnaryOp::Not, _), _) => Ok(Value::Bool(!truth(left)?)),
        (Term::Unary(UnaryOp::Show, _), _) => show(left, meter),
        _ => Err(MISTYPED),
    }
}

const MISTYPED: Failure = Failure::Internal("an operand has the wrong type");

#[inline]
fn binary(operator: BinaryOp, left: &Value, right: &Value, meter: &mut DataMeter) -> Result<Value, Failure> {
    match (operator, left, right) {
        (_, Value::Int(left), Value::Int(right)) => on_numbers(operator, *left, *right),
        (BinaryOp::Join, ..) => join(left, right, meter),
        (BinaryOp::And, ..) => Ok(Value::Bool(truth(left)? && truth(right)?)),
        (BinaryOp::Or, ..) => Ok(Value::Bool(truth(left)? || truth(right)?)),
        (BinaryOp::Equal | BinaryOp::Unequal, ..) => {
            meter.charge(left.size().min(right.size()))?;
            Ok(Value::Bool((left == right) == (operator == BinaryOp::Equal)))
        }
        (_, Value::Text(this), Value::Text(that)) => {
            meter.charge(left.size().min(right.size()))?;
            compared(operator, this.cmp(that))
        }
        _ => Err(MISTYPED),
    }
}

fn truth(value: &Value) -> Result<bool, Failure> {
    value.as_bool().ok_or(MISTYPED)
}

fn compared(operator: BinaryOp, order: Ordering) -> Result<Value, Failure> {
    Ok(Value::Bool(match operator {
        BinaryOp::Less => order.is_lt(),
        BinaryOp::AtMost => order.is_le(),
        BinaryOp::Greater => order.is_gt(),
        BinaryOp::AtLeast => order.is_ge(),
        BinaryOp::Equal => order.is_eq(),
        BinaryOp::Unequal => order.is_ne(),
        _ => return Err(MISTYPED),
    }))
}

fn show(value: &Value, meter: &mut DataMeter) -> Result<Value, Failure> {
    let shown = Value::text(text::shown(value, 8 * limits::VALUE_SIZE as usize));
    if shown.size() > limits::VALUE_SIZE {
        return Err(Failure::Limit(Limit::ValueSize));
    }
    meter.charge(shown.size().max(value.size())).map(|()| shown)
}

fn checked(number: Option<i64>) -> Result<Value, Failure> {
    number.map(Value::Int).ok_or(Failure::Overflow)
}

fn on_numbers(operator: BinaryOp, left: i64, right: i64) -> Result<Value, Failure> {
    match operator {
        BinaryOp::Divide | BinaryOp::Remainder if right == 0 => Err(Failure::DivisionByZero),
        BinaryOp::Divide => checked(left.checked_div(right)),
        // The least Int leaves 0 when divided by -1, though the quotient would not fit.
        BinaryOp::Remainder => Ok(Value::Int(left.wrapping_rem(right))),
        BinaryOp::Multiply => checked(left.checked_mul(right)),
        BinaryOp::Add => checked(left.checked_add(right)),
        BinaryOp::Subtract => checked(left.checked_sub(right)),
        _ => compared(operator, left.cmp(&right)),
    }
}

fn join(left: &Value, right: &Value, meter: &mut DataMeter) -> Result<Value, Failure> {
    let size = left.size() + right.size() - 1;
    if size > limits::VALUE_SIZE {
        return Err(Failure::Limit(Limit::ValueSize));
    }
    if let (Value::Text(left), Value::Text(right)) = (left, right) {
        meter.charge(size)?;
        return Ok(Value::text([left.as_str(), right.as_str()].concat()));
    }
    let heads: Vec<_> = left.elements().collect();
    meter.charge_parts(heads.len())?;
    Ok(heads.into_iter().rfold(right.clone(), |tail, head| Value::cons(head.clone(), tail)))
}
