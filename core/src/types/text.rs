//! Types as they are written.

use super::{Data, DataId, Owners, Type, TypeId, Types};
use crate::limits::TYPE_DEPTH;
use crate::parties::{Parties, PartyNames};

/// A type's text is cut here, since sharing can make it astronomically long.
const LONGEST_TEXT: usize = 100_000;

/// How tightly a data type binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Sum,
    Product,
    Applied,
    Atom,
}

impl Types {
    pub fn text(&self, id: TypeId, names: &PartyNames) -> String {
        let mut text = String::new();
        self.write(&mut text, id, Some(names), 0);
        text
    }

    /// With no owners, as a local definition writes it.
    pub fn local_text(&self, id: TypeId) -> String {
        let mut text = String::new();
        self.write(&mut text, id, None, 0);
        text
    }

    pub fn data_text(&self, id: DataId) -> String {
        let mut text = String::new();
        self.write_data(&mut text, id, Level::Sum, 0);
        text
    }

    fn write(&self, out: &mut String, id: TypeId, names: Option<&PartyNames>, depth: usize) {
        let (ty, alias) = &self.located[self.root(id).0 as usize];
        let list = |out: &mut String, parts: &[TypeId], separator| {
            out.push('(');
            for (index, &part) in parts.iter().enumerate() {
                out.push_str(if index == 0 { "" } else { separator });
                self.write(out, part, names, depth + 1);
            }
            out.push(')');
        };
        match (ty, alias) {
            _ if out.len() > LONGEST_TEXT || depth > TYPE_DEPTH => return out.push('…'),
            (_, Some(alias)) => return out.push_str(alias),
            (Type::Tuple(parts), _) => return list(out, parts, ", "),
            (Type::Family(members, parts), _) => {
                return match names.and_then(|names| self.family_text(*members, parts, names, depth)) {
                    Some(text) => out.push_str(&text),
                    None => list(out, parts, ", "),
                };
            }
            (Type::Unknown | Type::Same(_), _) => return out.push('?'),
            (Type::Data(data, _), _) => {
                self.write_data(out, *data, if names.is_some() { Level::Atom } else { Level::Sum }, depth);
            }
            (Type::Function(param, result, _), _) => list(out, &[*param, *result], " -> "),
            (Type::Lookup(..), _) => out.push_str("(a tuple -> its element)"),
        }
        match (ty, names) {
            (_, None) => {}
            (Type::Data(_, Owners::Doubtful(_)), _) => out.push_str("@?"),
            (_, Some(names)) => out.extend(["@", &names.bracketed(self.holders(id))]),
        }
    }

    /// `for w in [a, b] . Int@[w]`, if the parts are data that reads the same with `w` for each member.
    fn family_text(
        &self,
        members: Parties,
        parts: &[TypeId],
        names: &PartyNames,
        depth: usize,
    ) -> Option<String> {
        let (&first, set) = (parts.first()?, names.bracketed(members));
        let (mut data, first_data) = (String::new(), self.data_of(first)?);
        self.write_data(&mut data, first_data, Level::Atom, depth);
        let common = parts.iter().fold(Parties::ALL, |common, &part| common & self.holders(part));
        let owners = || members.iter().zip(parts).map(|(member, &part)| (member, self.holders(part)));
        let others = match parts.len() {
            1 => common - members,
            _ => common,
        };
        let owners =
            if owners().all(|(member, owners)| owners == others | member) && !others.includes(members) {
                std::iter::once("w").chain(names.each(others)).collect::<Vec<_>>().join(", ")
            } else {
                owners().all(|(_, owners)| owners == common).then(|| names.each(common).join(", "))?
            };
        Some(format!("for w in {set} . {data}@[{owners}]"))
    }

    fn write_data(&self, out: &mut String, id: DataId, context: Level, depth: usize) {
        let (data, alias) = &self.data[self.data_root(id).0 as usize];
        let applied = |name: &str, arguments: &[DataId]| {
            let level = if arguments.is_empty() { Level::Atom } else { Level::Applied };
            (level, name.to_owned(), arguments.iter().map(|&argument| (" ", argument, Level::Atom)).collect())
        };
        let (level, head, parts): (_, _, Vec<_>) = match (data, alias) {
            _ if out.len() > LONGEST_TEXT || depth > TYPE_DEPTH => return out.push('…'),
            (_, Some(name)) | (Data::Variable(name), _) => return out.push_str(name),
            (Data::Unit | Data::Open | Data::Same(_), _) => return out.push_str("()"),
            (Data::Unknown, _) => return out.push('?'),
            (Data::Int, _) => return out.push_str("Int"),
            (Data::Text, _) => return out.push_str("String"),
            (Data::Bool, _) => return out.push_str("Bool"),
            (&Data::Sum(left, right), _) => {
                (Level::Sum, String::new(), vec![("", left, Level::Product), (" + ", right, Level::Sum)])
            }
            (&Data::Product(left, right), _) => (
                Level::Product,
                String::new(),
                vec![("", left, Level::Applied), (" * ", right, Level::Product)],
            ),
            (&Data::List(element), _) => applied("List", &[element]),
            (Data::Declared(index, arguments), _) => {
                applied(&self.declared[*index as usize].shape.name, arguments)
            }
        };
        out.extend([if level < context { "(" } else { "" }, &head]);
        for (separator, part, context) in parts {
            out.push_str(separator);
            self.write_data(out, part, context, depth + 1);
        }
        out.push_str(if level < context { ")" } else { "" });
    }
}
