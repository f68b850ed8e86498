//! The values of a printed program, and matching them.

use std::rc::Rc;

use super::parse::Expr;

#[derive(Clone, Debug)]
pub enum Value<'p> {
    Bottom,
    Int(i64),
    Text(String),
    /// Also `()`, and `_` where a message only names an arm.
    Variant(String, Vec<Self>),
    Record(Vec<(String, Self)>),
    Tuple(Vec<Self>),
    /// Without the parts that are ⊥.
    Family(Vec<(usize, Self)>),
    Closure(&'p [Expr; 2], Env<'p>),
    /// `fst`, `random` and their like, or a send to these parties.
    Keyword(String, Vec<usize>),
    Lookup(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Env<'p> {
    pub in_prelude: bool,
    pub values: Option<Rc<(String, Value<'p>, Self)>>,
    /// Each with the ring that it counts around.
    pub parties: Vec<(String, Vec<usize>, Vec<usize>)>,
}

impl<'p> Env<'p> {
    pub fn get(&self, name: &str) -> Option<&Value<'p>> {
        let mut entries = std::iter::successors(self.values.as_deref(), |(.., rest)| rest.values.as_deref());
        entries.find(|(bound, ..)| bound == name).map(|(_, value, _)| value)
    }

    /// Adds the names of a pattern, if it matches.
    pub fn matching(&self, pattern: &Expr, value: &Value<'p>) -> Option<Self> {
        let all = |patterns: &[&Expr], parts: &[Value<'p>]| {
            let mut pairs = patterns.iter().zip(parts);
            (patterns.len() == parts.len())
                .then(|| pairs.try_fold(self.clone(), |env, (one, part)| env.matching(one, part)))?
        };
        match (spine(pattern), value) {
            ((Expr::Name(name), _), _) if name == "_" => Some(self.clone()),
            ((Expr::Name(name), _), _) if !is_constructor(name) => Some(Self {
                values: Some(Rc::new((name.clone(), value.clone(), self.clone()))),
                ..self.clone()
            }),
            ((Expr::Name(name), parts), Value::Variant(found, fields)) if !parts.is_empty() => {
                let (found, fields) = as_sum(found, fields);
                all(&parts, &fields).filter(|_| found == name)
            }
            ((Expr::Tuple(parts), _), Value::Tuple(found)) => all(&parts.iter().collect::<Vec<_>>(), found),
            ((Expr::Tuple(parts), _), Value::Bottom) if !parts.is_empty() => {
                parts.iter().try_fold(self.clone(), |env, part| env.matching(part, value))
            }
            ((Expr::Record(_, fields), _), Value::Record(found)) => {
                fields.iter().try_fold(self.clone(), |env, (name, part)| {
                    env.matching(part, &found.iter().find(|(field, _)| field == name)?.1)
                })
            }
            ((Expr::Record(..), _), _) => None,
            _ => (outline(pattern) == *value).then(|| self.clone()),
        }
    }
}

pub fn is_constructor(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// What is applied, and its arguments, without any parentheses around the whole.
pub fn spine(expr: &Expr) -> (&Expr, Vec<&Expr>) {
    match expr {
        Expr::Block(lines, inner) if lines.is_empty() => spine(inner),
        Expr::Apply(parts) => {
            let (head, mut arguments) = spine(&parts[0]);
            arguments.push(&parts[1]);
            (head, arguments)
        }
        _ => (expr, Vec::new()),
    }
}

/// A literal's value, or a pattern with `_` for its names.
pub fn outline<'p>(expr: &Expr) -> Value<'p> {
    match spine(expr) {
        (Expr::Bottom, _) => Value::Bottom,
        (Expr::Int(number), _) => Value::Int(*number),
        (Expr::Text(text), _) => Value::Text(text.clone()),
        (Expr::Name(name), parts) if is_constructor(name) => {
            Value::Variant(name.clone(), parts.into_iter().map(outline).collect())
        }
        (Expr::Tuple(parts), _) => Value::tuple(parts.iter().map(outline).collect()),
        (Expr::List(parts), _) => Value::list(parts.iter().map(outline).collect()),
        (Expr::Record(_, fields), _) => {
            let fields = fields.iter().map(|(name, part)| (name.clone(), outline(part)));
            let fields: Vec<_> = fields.filter(|(_, part)| *part != Value::word("_")).collect();
            if fields.is_empty() { Value::word("_") } else { Value::Record(fields) }
        }
        _ => Value::word("_"),
    }
}

fn as_sum<'v, 'p>(name: &'v str, parts: &[Value<'p>]) -> (&'v str, Vec<Value<'p>>) {
    match name {
        "True" => ("Inl", vec![Value::word("()")]),
        "False" => ("Inr", vec![Value::word("()")]),
        _ => (name, parts.to_vec()),
    }
}

impl Value<'_> {
    pub fn word(word: &str) -> Self {
        Self::Variant(word.to_owned(), Vec::new())
    }

    pub fn truth(truth: bool) -> Self {
        Self::word(if truth { "True" } else { "False" })
    }

    pub fn tuple(parts: Vec<Self>) -> Self {
        if parts.is_empty() { Self::word("()") } else { Self::Tuple(parts) }
    }

    pub fn list(elements: Vec<Self>) -> Self {
        elements
            .into_iter()
            .rfold(Self::word("Nil"), |rest, head| Self::Variant("Cons".to_owned(), vec![head, rest]))
    }

    pub fn family(parts: impl IntoIterator<Item = (usize, Self)>) -> Self {
        let parts: Vec<_> = parts.into_iter().filter(|(_, part)| !part.leaves().is_empty()).collect();
        if parts.is_empty() { Self::Bottom } else { Self::Family(parts) }
    }

    pub fn elements(&self) -> Vec<Self> {
        match self {
            Self::Variant(_, parts) if !parts.is_empty() => {
                [vec![parts[0].clone()], parts[1].elements()].concat()
            }
            _ => Vec::new(),
        }
    }

    /// What a party has of it, without the tuples and families around that.
    pub fn leaves(&self) -> Vec<Self> {
        match self {
            Self::Bottom => Vec::new(),
            Self::Tuple(parts) => parts.iter().flat_map(Self::leaves).collect(),
            Self::Family(parts) => parts.iter().flat_map(|(_, part)| part.leaves()).collect(),
            Self::Closure(..) | Self::Keyword(..) | Self::Lookup(_) => vec![Self::word("Function")],
            _ => vec![self.clone()],
        }
    }

    /// What `show` gives. `source` has the order of a record's fields.
    pub fn shown(&self, source: &str, is_argument: bool) -> String {
        let each = |parts: &[Self], is_argument| {
            parts.iter().map(|part| part.shown(source, is_argument)).collect::<Vec<_>>()
        };
        let enclosed = |text: String| if is_argument { format!("({text})") } else { text };
        match self {
            Self::Int(number @ ..0) => enclosed(number.to_string()),
            Self::Int(number) => number.to_string(),
            Self::Text(text) => serde_json::to_string(text).unwrap(),
            Self::Variant(name, _) if name == "Nil" || name == "Cons" => {
                format!("list({})", each(&self.elements(), false).join(", "))
            }
            Self::Variant(name, parts) if parts.is_empty() => name.clone(),
            Self::Variant(name, parts) => enclosed(format!("{name} {}", each(parts, true).join(" "))),
            Self::Record(fields) => {
                let mut fields: Vec<_> = fields.iter().collect();
                fields.sort_by_key(|(name, _)| {
                    ["{", " "]
                        .map(|before| source.find(&format!("{before}{name} :")))
                        .into_iter()
                        .flatten()
                        .min()
                });
                let fields: Vec<_> = fields
                    .iter()
                    .map(|(name, part)| format!("{name} = {}", part.shown(source, false)))
                    .collect();
                format!("{{{}}}", fields.join(", "))
            }
            _ => format!("{self:?}"),
        }
    }
}

impl PartialEq for Value<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Bottom, Self::Bottom) => true,
            (Self::Int(this), Self::Int(that)) => this == that,
            (Self::Text(this), Self::Text(that)) => this == that,
            (Self::Variant(this, these), Self::Variant(that, those))
                if !these.is_empty() && !those.is_empty() =>
            {
                this == that && these == those
            }
            (Self::Variant(this, these), Self::Variant(that, those)) => {
                (this == that && these.len() == those.len())
                    || (this != that && as_sum(this, these) == as_sum(that, those))
            }
            (Self::Record(these), Self::Record(those)) => {
                these.len() == those.len() && these.iter().all(|one| those.contains(one))
            }
            (Self::Tuple(these), Self::Tuple(those)) => these == those,
            _ => false,
        }
    }
}
