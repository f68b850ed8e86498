//! Values as text.

use std::fmt::Write as _;

use super::{Constructor, Structure, Value};

/// Says which sums to write as Bools.
pub trait Reading: Copy {
    fn truth(self, value: &Value) -> Option<bool>;
    /// How to read one part of a value.
    fn part(self, structure: &Structure, index: usize) -> Self;
}

/// With no type to go by: whether a value that was produced as a Bool is written as one.
impl Reading for bool {
    fn truth(self, value: &Value) -> Option<bool> {
        value.as_bool().filter(|_| self && matches!(value, Value::Bool(_)))
    }

    fn part(self, _: &Structure, _: usize) -> Self {
        self
    }
}

/// The form of JSON output, in which a Bool is `Inl ()` or `Inr ()`.
pub fn canonical(value: &Value) -> String {
    written(value, false, usize::MAX)
}

/// What `show` gives, cut to `limit` characters.
pub fn shown(value: &Value, limit: usize) -> String {
    written(value, true, limit)
}

pub fn written<R: Reading>(value: &Value, reading: R, limit: usize) -> String {
    let mut writer = Writer { text: String::new(), open: Vec::new(), limit };
    writer.begin(value, reading, false);
    // No character takes more than four bytes.
    while writer.text.len() / 4 <= limit && writer.advance() {}
    match writer.text.char_indices().nth(limit) {
        Some((cut, _)) => format!("{}…", &writer.text[..cut]),
        None => writer.text,
    }
}

/// A string literal, or its first `limit` characters.
pub fn quoted(text: &str, limit: usize) -> String {
    let mut quoted = String::from('"');
    for (index, character) in text.chars().enumerate() {
        match character {
            _ if index == limit => return quoted + "…\"",
            '"' | '\\' => quoted.extend(['\\', character]),
            '\n' => quoted.push_str("\\n"),
            '\t' => quoted.push_str("\\t"),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

struct Writer<'v, R> {
    text: String,
    /// The values begun and not yet finished, innermost last.
    open: Vec<Open<'v, R>>,
    limit: usize,
}

struct Open<'v, R> {
    structure: Structure,
    parts: Box<dyn Iterator<Item = &'v Value> + 'v>,
    written: usize,
    reading: R,
    closing: &'static str,
}

impl<'v, R: Reading> Writer<'v, R> {
    fn begin(&mut self, value: &'v Value, reading: R, is_argument: bool) {
        let value = value.unlocated().1;
        if let Some(truth) = reading.truth(value) {
            return self.text.push_str(if truth { "True" } else { "False" });
        }
        let mut open = |opening: &[&str], structure, parts, closing| {
            self.text.extend(opening.iter().copied());
            self.open.push(Open { structure, parts, written: 0, reading, closing });
        };
        match (value, value.constructed()) {
            (_, Some((Constructor::Nil | Constructor::Cons, _))) => {
                open(&["list("], Structure::List, Box::new(value.elements()), ")");
            }
            (_, Some((constructor, parts))) => {
                let (opening, closing) = match constructor.name() {
                    _ if constructor.fields().is_some() => (["{", ""], "}"),
                    name if is_argument && !parts.is_empty() => (["(", name], ")"),
                    name => (["", name], ""),
                };
                open(&opening, Structure::Variant(constructor.clone()), Box::new(parts.iter()), closing);
            }
            (Value::Tuple(parts), _) => open(&["("], Structure::Tuple, Box::new(parts.iter()), ")"),
            (Value::Unit, _) => self.text.push_str("()"),
            (Value::Int(number @ ..0), _) if is_argument => _ = write!(self.text, "({number})"),
            (Value::Int(number), _) => _ = write!(self.text, "{number}"),
            (Value::Text(text), _) => self.text.push_str(&quoted(text, self.limit)),
            (Value::Named(_) | Value::Closure(_), _) => self.text.push_str("<fn>"),
            _ => self.text.push('⊥'),
        }
    }

    /// Begins the next part, or closes a value. False when all is written.
    fn advance(&mut self) -> bool {
        let Some(open) = self.open.last_mut() else { return false };
        let Some(part) = open.parts.next() else {
            self.text.push_str(open.closing);
            self.open.pop();
            return true;
        };
        let (index, comma) = (open.written, if open.written > 0 { ", " } else { "" });
        open.written += 1;
        let mut is_argument = false;
        match &open.structure {
            Structure::Variant(constructor) => match constructor.fields() {
                Some(fields) => _ = write!(self.text, "{comma}{} = ", fields[index]),
                None => {
                    is_argument = true;
                    self.text.push(' ');
                }
            },
            Structure::Tuple | Structure::List => self.text.push_str(comma),
        }
        let reading = open.reading.part(&open.structure, index);
        self.begin(part, reading, is_argument);
        true
    }
}
