//! The patterns of a core case, and matching them. The checker bounds their depth.

use super::{BinderId, Constructor, Value, text};
use crate::parties::Parties;

#[derive(Clone, Debug)]
pub enum Pattern {
    Any,
    Bind(BinderId),
    /// `()`, a Bool, an Int or a String.
    Literal(Value),
    Tuple(Box<[Pattern]>),
    Variant(Constructor, Box<[Pattern]>),
}

impl Pattern {
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Any | Self::Bind(_) | Self::Literal(_) => &[],
            Self::Tuple(parts) | Self::Variant(_, parts) => parts,
        }
    }

    /// A ⊥ matches only what looks no further.
    pub fn matches(&self, value: &Value) -> bool {
        let all =
            |parts: &[Value]| self.parts().iter().zip(parts).all(|(pattern, part)| pattern.matches(part));
        match (self, value.unlocated().1) {
            (Self::Any | Self::Bind(_), _) => true,
            (Self::Literal(Value::Bool(truth)), sum) => {
                sum.constructed().is_some_and(|(found, _)| (found.index() == 0) == *truth)
            }
            (Self::Literal(literal), value) => literal == value,
            (Self::Tuple(_), Value::Tuple(parts)) => all(parts),
            (Self::Tuple(_), _) => false,
            (Self::Variant(wanted, _), value) => value
                .constructed()
                .is_some_and(|(found, parts)| found.index() == wanted.index() && all(parts)),
        }
    }

    /// Gives each variable its part of a value that matches, left to right.
    pub fn bind(&self, value: &Value, owners: Option<Parties>, bind: &mut impl FnMut(BinderId, Value)) {
        if let Self::Bind(binder) = self {
            return bind(*binder, value.clone().at(owners));
        }
        let (inner, value) = value.unlocated();
        let parts = match value {
            Value::Tuple(parts) => parts.as_slice(),
            _ => value.constructed().map_or(&[][..], |(_, parts)| parts),
        };
        for (pattern, part) in self.parts().iter().zip(parts) {
            pattern.bind(part, inner.or(owners), bind);
        }
    }

    /// As it is written in source.
    pub fn text(&self, is_argument: bool, name: &mut impl FnMut(BinderId) -> String) -> String {
        let mut parts = |is_argument| -> Vec<String> {
            self.parts().iter().map(|part| part.text(is_argument, name)).collect()
        };
        let enclosed = |text: String| if is_argument { format!("({text})") } else { text };
        match self {
            Self::Any => "_".to_owned(),
            Self::Bind(binder) => name(*binder),
            Self::Literal(Value::Int(number @ ..0)) => enclosed(number.to_string()),
            Self::Literal(value) => text::shown(value, usize::MAX),
            Self::Tuple(_) => format!("({})", parts(false).join(", ")),
            Self::Variant(constructor, patterns) => match constructor.fields() {
                Some(fields) => {
                    let field = |(field, part): (&std::rc::Rc<str>, String)| match part.as_str() {
                        "_" => None,
                        same if same == &**field => Some(part),
                        _ => Some(format!("{field} = {part}")),
                    };
                    let named: Vec<_> = fields.iter().zip(parts(false)).filter_map(field).collect();
                    if named.is_empty() { "_".to_owned() } else { format!("{{{}}}", named.join(", ")) }
                }
                None if patterns.is_empty() => constructor.name().to_owned(),
                None => enclosed(format!("{} {}", constructor.name(), parts(true).join(" "))),
            },
        }
    }

    /// With `_` for every variable.
    pub fn outline(&self) -> String {
        self.text(false, &mut |_| "_".to_owned())
    }
}
