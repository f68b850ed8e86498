//! Expressions and patterns that translation writes itself.

use super::steps::{Expr, Form, Node, Role};
use crate::types::{self, DataView, Type, Types};

/// Constructors tried, and how deep, in search of any value of a type.
const FILLER_WORK: usize = 1000;
const FILLER_DEPTH: usize = 16;

pub fn literal(text: String, like: &Expr) -> Expr {
    like.with(Node::Form(Form::new(Role::Meet, vec![text]), Vec::new()))
}

pub fn applied(constructor: &str, fields: Vec<Expr>, like: &Expr) -> Expr {
    let mut text = vec![" ".to_owned(); fields.len()];
    text.push(String::new());
    text[0].insert_str(0, constructor);
    let fields = fields.into_iter().map(|field| Expr { is_grouped: true, ..field }).collect();
    like.with(Node::Form(Form::new(Role::Meet, text), fields))
}

/// `none` if there are no parts, and the part itself if there is one.
pub fn tuple(types: &mut Types, mut parts: Vec<Expr>, none: &Expr) -> Expr {
    if parts.len() < 2 {
        return parts.pop().unwrap_or_else(|| none.clone());
    }
    let mut text = vec![", ".to_owned(); parts.len() + 1];
    (text[0], text[parts.len()]) = ("(".to_owned(), ")".to_owned());
    let owners = parts.iter().map(|part| part.owners).collect();
    let ty = types.new_type(Type::Tuple(parts.iter().map(|part| part.ty).collect()));
    Expr { owners, ty, ..none.with(Node::Form(Form::new(Role::Tuple, text), parts)) }
}

/// Any value that could stand where `like` does. There is none for a function or a type variable.
pub fn filler(types: &mut Types, like: &Expr) -> Option<Expr> {
    match types.get(like.ty).clone() {
        Type::Data(data, _) => {
            let (data, mut work) = (DataView::new(types, data), FILLER_WORK);
            Some(literal((0..FILLER_DEPTH).find_map(|depth| any_value(&data, depth, &mut work))?, like))
        }
        Type::Tuple(parts) => {
            let part =
                |&ty| filler(types, &Expr { ty, owners: types.holders(ty) & like.owners, ..like.clone() });
            let parts = parts.iter().map(part).collect::<Option<_>>()?;
            Some(tuple(types, parts, like))
        }
        _ => None,
    }
}

fn any_value(data: &DataView, depth: usize, work: &mut usize) -> Option<String> {
    *work = work.checked_sub(1)?;
    let constructors = match data.form() {
        _ if data.is_bool() => return Some("False".to_owned()),
        types::Form::Unit => return Some("()".to_owned()),
        types::Form::Int => return Some("0".to_owned()),
        types::Form::Text => return Some("\"\"".to_owned()),
        types::Form::Any => return None,
        types::Form::Variant(constructors) => constructors,
    };
    constructors.iter().find_map(|constructor| {
        let parts =
            data.parts(constructor)?.into_iter().map(|part| any_value(&part, depth.checked_sub(1)?, work));
        let parts: Vec<_> = parts.collect::<Option<_>>()?;
        let Some(fields) = constructor.fields() else { return Some(constructed(constructor.name(), &parts)) };
        let fields: Vec<_> =
            fields.iter().zip(parts).map(|(field, part)| format!("{field} = {part}")).collect();
        Some(format!("{{{}}}", fields.join(", ")))
    })
}

pub fn constructed(constructor: &str, parts: &[String]) -> String {
    parts.iter().fold(constructor.to_owned(), |text, part| match part.contains(' ') {
        true => format!("{text} ({part})"),
        false => format!("{text} {part}"),
    })
}
