//! The variants and records that generated programs declare, and the prelude's `Option`.

use std::sync::LazyLock;

use super::parse;
use super::types::Data;

/// As a program declares them. `Option` is known without it.
pub const DECLARATIONS: &str = "\
type Colour = Red | Green | Blue;
type Request = Put String Int | Get String | Stop | Retry Bool;
type Tree a = Leaf | Node (Tree a) a (Tree a);
type Sealed a = | Seal a;
type Entry = {key : String, value : Int};
type Parcel a b = {item : a, label : Option b, urgent : Bool};
";

/// Each type, with how many of the parameters `a` and `b` it has.
pub const TYPES: [(&str, usize); 7] =
    [("Colour", 0), ("Option", 1), ("Request", 0), ("Entry", 0), ("Tree", 1), ("Parcel", 2), ("Sealed", 1)];
pub const PARAMETERS: [char; 2] = ['a', 'b'];

/// A constructor. A record has one, named as its type is.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Alternative {
    pub of: &'static str,
    pub name: &'static str,
    /// Empty unless it is a record's.
    pub fields: &'static [&'static str],
    parts: Vec<Data>,
}

static ALTERNATIVES: LazyLock<Vec<Alternative>> = LazyLock::new(|| {
    let alternative = |of, name, fields, parts: &[&str]| Alternative {
        of,
        name,
        fields,
        parts: parts.iter().map(|part| parse::data(part)).collect(),
    };
    vec![
        alternative("Colour", "Red", &[], &[]),
        alternative("Colour", "Green", &[], &[]),
        alternative("Colour", "Blue", &[], &[]),
        alternative("Option", "None", &[], &[]),
        alternative("Option", "Some", &[], &["a"]),
        alternative("Request", "Put", &[], &["String", "Int"]),
        alternative("Request", "Get", &[], &["String"]),
        alternative("Request", "Stop", &[], &[]),
        alternative("Request", "Retry", &[], &["Bool"]),
        alternative("Tree", "Leaf", &[], &[]),
        alternative("Tree", "Node", &[], &["Tree a", "a", "Tree a"]),
        alternative("Sealed", "Seal", &[], &["a"]),
        alternative("Entry", "Entry", &["key", "value"], &["String", "Int"]),
        alternative("Parcel", "Parcel", &["item", "label", "urgent"], &["a", "Option b", "Bool"]),
    ]
});

pub fn alternatives(of: &str) -> Vec<&'static Alternative> {
    ALTERNATIVES.iter().filter(|alternative| alternative.of == of).collect()
}

pub fn constructor(name: &str) -> Option<&'static Alternative> {
    ALTERNATIVES.iter().find(|alternative| alternative.name == name)
}

pub fn record_with(field: &str) -> Option<&'static Alternative> {
    ALTERNATIVES.iter().find(|alternative| alternative.fields.contains(&field))
}

impl Alternative {
    pub fn arity(&self) -> usize {
        self.parts.len()
    }

    /// The types of its parts, when its type has these arguments.
    pub fn parts(&self, arguments: &[Data]) -> Vec<Data> {
        let meanings: Vec<_> = PARAMETERS.into_iter().zip(arguments.iter().cloned()).collect();
        self.parts.iter().map(|part| part.with(&meanings)).collect()
    }

    /// Its type, with a new argument for each parameter, and the types of its parts.
    pub fn instantiated(&self, argument: impl FnMut() -> Data) -> (Data, Vec<Data>) {
        let (_, count) = TYPES.into_iter().find(|(name, _)| *name == self.of).unwrap();
        let arguments: Vec<_> = std::iter::repeat_with(argument).take(count).collect();
        let parts = self.parts(&arguments);
        (Data::Declared(self.of, arguments), parts)
    }

    /// Written with these parts, which can each stand as an argument.
    pub fn applied(&self, parts: &[String]) -> String {
        if self.fields.is_empty() {
            return parts.iter().fold(self.name.to_owned(), |text, part| format!("{text} {part}"));
        }
        let fields: Vec<_> =
            self.fields.iter().zip(parts).map(|(name, part)| format!("{name} = {part}")).collect();
        format!("{{{}}}", fields.join(", "))
    }
}
