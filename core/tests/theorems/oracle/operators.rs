//! What the added operators compute, on data with no owners.

use super::terms::{Constructor, Halt, Literal, Term};
use super::text::canonical;
use super::types::Parties;

pub fn operate(operator: &str, operands: &[Term]) -> Result<Term, Halt> {
    if !operands.iter().all(Term::is_data) {
        return Err(Halt::Stuck);
    }
    let operands: Vec<_> = operands.iter().map(|operand| operand.moved_to(Parties::NONE)).collect();
    let is_true = |operand: &Term| *operand == truth(true);
    match (operator, &operands[..]) {
        ("!", [operand]) => Ok(truth(!is_true(operand))),
        ("&&", _) => Ok(truth(operands.iter().all(is_true))),
        ("||", _) => Ok(truth(operands.iter().any(is_true))),
        ("==", [left, right]) => Ok(truth(left == right)),
        ("!=", [left, right]) => Ok(truth(left != right)),
        ("++", [left, right]) => join(left, right),
        ("show", [operand]) => Ok(Term::Literal(Literal::Text(canonical(operand).into()), Parties::NONE)),
        (_, [Term::Literal(Literal::Text(left), _), Term::Literal(Literal::Text(right), _)]) => {
            arithmetic(operator, left.chars().cmp(right.chars()) as i128, 0)
        }
        ("-", [Term::Literal(Literal::Int(operand), _)]) => number(-i128::from(*operand)),
        (_, [Term::Literal(Literal::Int(left), _), Term::Literal(Literal::Int(right), _)]) => {
            arithmetic(operator, i128::from(*left), i128::from(*right))
        }
        _ => Err(Halt::Stuck),
    }
}

fn arithmetic(operator: &str, left: i128, right: i128) -> Result<Term, Halt> {
    match operator {
        "/" | "%" if right == 0 => Err(Halt::RuntimeError),
        "+" => number(left + right),
        "-" => number(left - right),
        "*" => number(left * right),
        "/" => number(left / right),
        "%" => number(left % right),
        "<" => Ok(truth(left < right)),
        "<=" => Ok(truth(left <= right)),
        ">" => Ok(truth(left > right)),
        ">=" => Ok(truth(left >= right)),
        _ => Err(Halt::Stuck),
    }
}

fn join(left: &Term, right: &Term) -> Result<Term, Halt> {
    match (left, right) {
        (Term::Literal(Literal::Text(left), _), Term::Literal(Literal::Text(right), _)) => {
            Ok(Term::Literal(Literal::Text(format!("{left}{right}").into()), Parties::NONE))
        }
        (Term::Literal(Literal::Nil, _), _) => Ok(right.clone()),
        (Term::Build(cons @ Constructor::Cons(_), parts), _) => {
            Ok(Term::Build(*cons, vec![parts[0].clone(), join(&parts[1], right)?]))
        }
        _ => Err(Halt::Stuck),
    }
}

fn number(exact: i128) -> Result<Term, Halt> {
    let number = i64::try_from(exact).map_err(|_| Halt::RuntimeError)?;
    Ok(Term::Literal(Literal::Int(number), Parties::NONE))
}

fn truth(holds: bool) -> Term {
    let side = if holds { Constructor::Inl } else { Constructor::Inr };
    Term::Build(side, vec![Term::Literal(Literal::Unit, Parties::NONE)])
}
