//! Values as text.

use super::terms::{Constructor, Literal, Term};

/// A value as `Value::canonical` writes it, with no owners.
pub fn canonical(value: &Term) -> String {
    let argument = |part: &Term| match part {
        Term::Build(Constructor::Inl | Constructor::Inr | Constructor::Pair, _)
        | Term::Literal(Literal::Int(..0), _) => {
            format!("({})", canonical(part))
        }
        Term::Build(Constructor::Declared(alternative, _), _) if alternative.fields.is_empty() => {
            format!("({})", canonical(part))
        }
        _ => canonical(part),
    };
    match value {
        Term::Bottom => "⊥".to_owned(),
        Term::Literal(Literal::Unit, _) => "()".to_owned(),
        Term::Literal(Literal::Int(number), _) => number.to_string(),
        Term::Literal(Literal::Text(text), _) => format!("{text:?}"),
        Term::Literal(Literal::Tag(alternative), _) => alternative.name.to_owned(),
        Term::Literal(Literal::Choice(_, pattern), _) => pattern.to_string(),
        Term::Build(Constructor::Declared(alternative, _), parts) => {
            let write = |part| if alternative.fields.is_empty() { argument(part) } else { canonical(part) };
            alternative.applied(&parts.iter().map(write).collect::<Vec<_>>())
        }
        Term::Literal(Literal::Nil, _) | Term::Build(Constructor::Cons(_), _) => {
            let (mut elements, mut rest) = (Vec::new(), value);
            while let Term::Build(_, parts) = rest {
                elements.push(canonical(&parts[0]));
                rest = &parts[1];
            }
            format!("list({})", elements.join(", "))
        }
        Term::Build(Constructor::Tuple, parts) => {
            format!("({})", parts.iter().map(canonical).collect::<Vec<_>>().join(", "))
        }
        Term::Build(constructor, parts) => {
            format!("{constructor:?} {}", parts.iter().map(argument).collect::<Vec<_>>().join(" "))
        }
        _ => "<fn>".to_owned(),
    }
}
