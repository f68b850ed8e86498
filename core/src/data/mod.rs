//! Values as a host program builds them and takes them apart. They belong to no program, and cross threads.
//!
//! A recursive type makes a value as deep as it is large, so nothing here recurses on one.

mod json;

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

/// A value outside any program. Cloning one is cheap, however many parts it has.
///
/// ```
/// use helambda::Data;
///
/// let request = Data::variant("Put", ["k".into(), Data::list([1.into(), 2.into()])]);
/// assert_eq!(request.to_json(), r#"{"version":1,"value":{"variant":["Put","k",[1,2]]}}"#);
/// let Data::Variant(name, parts) = &request else { unreachable!() };
/// assert_eq!((name.as_str(), parts[0].as_str()), ("Put", Some("k")));
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub enum Data {
    Unit,
    /// Equal to the `Inl ()` or `Inr ()` that it stands for. [`Data::as_bool`] reads either.
    Bool(bool),
    Int(i64),
    Text(String),
    List(Parts),
    /// A constructor by name: `Inl`, `Inr`, `Pair`, or one that a program declares.
    Variant(String, Parts),
    /// The names of the fields, and their values in the same order.
    Record(Vec<String>, Parts),
    /// Never a message: the arguments of a definition, or a result.
    Tuple(Parts),
    /// ⊥, the part of a result that lives at other parties.
    Elsewhere,
}

/// The parts of some [`Data`], as a slice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parts(Arc<[Data]>);

/// Why some text is not data, or some data is not of the type expected.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DataError(pub(crate) String);

impl Data {
    pub fn list(elements: impl IntoIterator<Item = Self>) -> Self {
        Self::List(elements.into_iter().collect())
    }

    pub fn variant(constructor: impl Into<String>, parts: impl IntoIterator<Item = Self>) -> Self {
        Self::Variant(constructor.into(), parts.into_iter().collect())
    }

    pub fn record<Name: Into<String>>(fields: impl IntoIterator<Item = (Name, Self)>) -> Self {
        let (names, values): (_, Vec<_>) =
            fields.into_iter().map(|(name, value)| (name.into(), value)).unzip();
        Self::Record(names, Parts(values.into()))
    }

    pub fn tuple(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::Tuple(parts.into_iter().collect())
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Self::Bool(truth) => Some(*truth),
            Self::Variant(name, parts)
                if matches!(**parts, [Self::Unit]) && matches!(&**name, "Inl" | "Inr") =>
            {
                Some(name == "Inl")
            }
            _ => None,
        }
    }

    pub fn as_int(&self) -> Option<i64> {
        if let Self::Int(number) = self { Some(*number) } else { None }
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// One field of a record.
    pub fn field(&self, name: &str) -> Option<&Self> {
        let Self::Record(names, values) = self else { return None };
        values.get(names.iter().position(|field| field == name)?)
    }

    /// The elements of a list, or the parts of a variant, record or tuple. Anything else has none.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::List(parts) | Self::Variant(_, parts) | Self::Record(_, parts) | Self::Tuple(parts) => {
                parts
            }
            Self::Unit | Self::Bool(_) | Self::Int(_) | Self::Text(_) | Self::Elsewhere => &[],
        }
    }

    fn parts_mut(&mut self) -> Option<&mut [Self]> {
        match self {
            Self::List(parts) | Self::Variant(_, parts) | Self::Record(_, parts) | Self::Tuple(parts) => {
                Arc::get_mut(&mut parts.0)
            }
            Self::Unit | Self::Bool(_) | Self::Int(_) | Self::Text(_) | Self::Elsewhere => None,
        }
    }
}

/// Records are equal whatever the order of their fields.
impl PartialEq for Data {
    fn eq(&self, other: &Self) -> bool {
        let mut pending = vec![(self, other)];
        while let Some((left, right)) = pending.pop() {
            let is_alike = match (left, right) {
                (Self::Bool(truth), sum) | (sum, Self::Bool(truth)) => sum.as_bool() == Some(*truth),
                (Self::Unit, Self::Unit) | (Self::Elsewhere, Self::Elsewhere) => true,
                (Self::Int(this), Self::Int(that)) => this == that,
                (Self::Text(this), Self::Text(that)) => this == that,
                (Self::Variant(this, _), Self::Variant(that, _)) if this != that => false,
                (Self::List(these), Self::List(those))
                | (Self::Tuple(these), Self::Tuple(those))
                | (Self::Variant(_, these), Self::Variant(_, those)) => {
                    pending.extend(these.iter().zip(those.iter()));
                    these.len() == those.len()
                }
                (Self::Record(names, values), Self::Record(other_names, other_values)) => {
                    let [these, those] =
                        [(names, values), (other_names, other_values)].map(|(names, values)| {
                            let mut fields: Vec<_> = names.iter().zip(values.iter()).collect();
                            fields.sort_by_key(|&(name, _)| name);
                            fields
                        });
                    pending.extend(these.iter().zip(&those).map(|(this, that)| (this.1, that.1)));
                    these.iter().map(|field| field.0).eq(those.iter().map(|field| field.0))
                }
                _ => false,
            };
            if !is_alike {
                return false;
            }
        }
        true
    }
}

impl Eq for Data {}

impl fmt::Debug for Data {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut text = String::new();
        json::write(self, &mut text);
        formatter.write_str(&text)
    }
}

impl From<()> for Data {
    fn from((): ()) -> Self {
        Self::Unit
    }
}

impl From<bool> for Data {
    fn from(truth: bool) -> Self {
        Self::Bool(truth)
    }
}

impl From<i64> for Data {
    fn from(number: i64) -> Self {
        Self::Int(number)
    }
}

impl From<&str> for Data {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Data {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl Deref for Parts {
    type Target = [Data];
    fn deref(&self) -> &[Data] {
        &self.0
    }
}

impl FromIterator<Data> for Parts {
    fn from_iter<I: IntoIterator<Item = Data>>(parts: I) -> Self {
        Self(parts.into_iter().collect())
    }
}

/// Frees a deep value level by level: each is emptied before it is dropped.
impl Drop for Parts {
    fn drop(&mut self) {
        fn adopt(parts: Option<&mut [Data]>, orphans: &mut Vec<Data>) {
            let compound = parts.into_iter().flatten().filter(|part| !part.parts().is_empty());
            orphans.extend(compound.map(|part| std::mem::replace(part, Data::Unit)));
        }
        let mut orphans = Vec::new();
        adopt(Arc::get_mut(&mut self.0), &mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            adopt(orphan.parts_mut(), &mut orphans);
        }
    }
}

impl fmt::Display for DataError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for DataError {}
