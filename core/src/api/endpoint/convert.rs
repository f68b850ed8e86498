//! Between a machine's values and a host's data. What comes in is checked against its type.

use super::generics::Meanings;
use crate::data::{Data, DataError};
use crate::diagnostic::shorten;
use crate::limits::VALUE_SIZE;
use crate::types::{DataView, Form, Type, TypeId, Types};
use crate::value::{Constructor, Shape, Structure, Value};

/// One piece of work in a walk that builds a tree from its leaves, without recursion.
enum Task<Part, Whole> {
    Visit(Part),
    /// From this many of the latest results.
    Build(Whole, usize),
}

/// `None` if there is a function in it.
pub fn to_data(value: &Value) -> Option<Data> {
    let (mut tasks, mut built) = (vec![Task::Visit(value)], Vec::new());
    while let Some(task) = tasks.pop() {
        let (structure, parts): (_, Vec<_>) = match task {
            Task::Build(structure, count) => {
                let parts = built.drain(built.len() - count..).collect();
                built.push(match structure {
                    Structure::Tuple => Data::Tuple(parts),
                    Structure::List => Data::List(parts),
                    Structure::Variant(constructor) => match constructor.fields() {
                        Some(names) => Data::Record(names.iter().map(ToString::to_string).collect(), parts),
                        None => Data::Variant(constructor.name().to_owned(), parts),
                    },
                });
                continue;
            }
            Task::Visit(value) => match value.unlocated().1 {
                list if list.is_list() => (Structure::List, list.elements().collect()),
                Value::Variant(cell) => {
                    (Structure::Variant(cell.constructor.clone()), cell.parts.iter().collect())
                }
                Value::Tuple(parts) => (Structure::Tuple, parts.iter().collect()),
                leaf => {
                    built.push(leaf_to_data(leaf)?);
                    continue;
                }
            },
        };
        tasks.push(Task::Build(structure, parts.len()));
        tasks.extend(parts.into_iter().rev().map(Task::Visit));
    }
    built.pop()
}

fn leaf_to_data(leaf: &Value) -> Option<Data> {
    match leaf {
        Value::Bottom => Some(Data::Elsewhere),
        Value::Unit => Some(Data::Unit),
        Value::Bool(truth) => Some(Data::Bool(*truth)),
        Value::Int(number) => Some(Data::Int(*number)),
        Value::Text(text) => Some(text.as_str().into()),
        Value::Named(_) | Value::Closure(_) | Value::Variant(_) | Value::Tuple(_) | Value::At(_) => None,
    }
}

pub fn is_function_of_data(types: &Types, ty: TypeId) -> bool {
    fn is_data(types: &Types, ty: TypeId) -> bool {
        match types.tuple_parts(ty) {
            Some(parts) => parts.iter().all(|&part| is_data(types, part)),
            None => types.data_of(ty).is_some(),
        }
    }
    matches!(types.get(ty), &Type::Function(takes, gives, _) if is_data(types, takes) && is_data(types, gives))
}

/// The value, if the data has this type under one of the meanings of its variables. The type is of data, or a
/// tuple of such.
pub fn from_data<'t>(
    data: &Data,
    types: &'t Types,
    ty: TypeId,
    ways: &[Meanings<'t>],
) -> Result<Value, DataError> {
    let attempt =
        |meanings: &Meanings<'t>, keeps_order| Importer { types, meanings, keeps_order }.located(data, ty);
    let [first, others @ ..] = ways else { return attempt(&Meanings::new(), false) };
    // Two records may differ only in the order of their fields, which an endpoint keeps in what it sends.
    let exact = ways.iter().filter(|_| !others.is_empty()).find_map(|meanings| attempt(meanings, true).ok());
    exact
        .map_or_else(|| attempt(first, false), Ok)
        .or_else(|refusal| others.iter().find_map(|meanings| attempt(meanings, false).ok()).ok_or(refusal))
}

struct Importer<'m, 't> {
    types: &'t Types,
    meanings: &'m Meanings<'t>,
    /// A record's fields must come in the order declared.
    keeps_order: bool,
}

/// Data, and its type unless that is inside a variable with no known meaning.
type Typed<'d, 't> = (&'d Data, Option<DataView<'t>>);

impl<'t> Importer<'_, 't> {
    fn located(&self, data: &Data, ty: TypeId) -> Result<Value, DataError> {
        match (self.types.data_of(ty), self.types.tuple_parts(ty), data) {
            (Some(wanted), ..) => self.value(data, DataView::meaning(self.types, wanted, self.meanings)),
            (_, Some(wanted), Data::Tuple(parts)) if parts.len() == wanted.len() => {
                let parts = parts.iter().zip(wanted.iter()).map(|(part, &ty)| self.located(part, ty));
                Ok(Value::Tuple(parts.collect::<Result<Vec<_>, _>>()?.into()))
            }
            (_, Some(wanted), _) => Err(mismatch(data, &format!("a tuple of {}", wanted.len()))),
            (None, None, _) => Err(mismatch(data, "a function")),
        }
    }

    fn value(&self, data: &Data, wanted: DataView<'t>) -> Result<Value, DataError> {
        let (mut tasks, mut built) = (vec![Task::Visit((data, Some(wanted)))], Vec::new());
        // Data can share its parts, and so be far larger than the memory that it takes.
        let mut words = 0;
        while let Some(task) = tasks.pop() {
            match task {
                Task::Build(structure, count) => {
                    let whole = Value::build(&structure, built.drain(built.len() - count..));
                    built.push(whole);
                }
                Task::Visit((data, view)) => {
                    words += 1 + data.as_str().map_or(0, |text| text.len() / 8);
                    if let Some(leaf) = leaf(data, view.as_ref()) {
                        built.push(leaf);
                    } else if let Some((structure, parts)) = self.compound(data, view.as_ref()) {
                        tasks.push(Task::Build(structure, parts.len()));
                        tasks.extend(parts.into_iter().rev().map(Task::Visit));
                    } else {
                        let wanted = view.map_or("data of this program".to_owned(), |view| view.text());
                        return Err(mismatch(data, &wanted));
                    }
                }
            }
            if words.max(built.last().map_or(0, Value::size) as usize) > VALUE_SIZE as usize {
                return Err(DataError::too_large());
            }
        }
        built.pop().ok_or_else(|| DataError("internal error: no value was built".to_owned()))
    }

    /// How data with parts is built, and those parts in the order declared.
    fn compound<'d>(
        &self,
        data: &'d Data,
        view: Option<&DataView<'t>>,
    ) -> Option<(Structure, Vec<Typed<'d, 't>>)> {
        let (view, candidates) = match view.map_or(Form::Any, DataView::form) {
            Form::Variant(constructors) => (view, constructors),
            // The program's own types come after the prelude's, and hide them.
            Form::Any => {
                let declared =
                    self.types.declared.iter().rev().flat_map(|one| Shape::constructors(&one.shape));
                (None, declared.chain([Constructor::Inl, Constructor::Inr, Constructor::Pair]).collect())
            }
            Form::Unit | Form::Int | Form::Text => return None,
        };
        let (constructor, parts) = match data {
            Data::List(elements) => (Constructor::Cons, elements.iter().collect()),
            _ => {
                candidates.into_iter().find_map(|one| self.parts_for(&one, data).map(|parts| (one, parts)))?
            }
        };
        let views = if let Some(view) = view { view.parts(&constructor)? } else { Vec::new() };
        let is_list = matches!(data, Data::List(_));
        let typed = parts
            .into_iter()
            .enumerate()
            .map(|(index, part)| (part, views.get(if is_list { 0 } else { index }).cloned()));
        Some((if is_list { Structure::List } else { Structure::Variant(constructor) }, typed.collect()))
    }

    /// `None` unless this constructor makes the data.
    fn parts_for<'d>(&self, constructor: &Constructor, data: &'d Data) -> Option<Vec<&'d Data>> {
        match (data, constructor.fields()) {
            _ if constructor.arity() != data.parts().len() => None,
            (Data::Variant(name, parts), None) if name == constructor.name() => Some(parts.iter().collect()),
            (Data::Record(names, _), Some(fields)) => {
                let fields = fields.iter().map(AsRef::<str>::as_ref);
                (!self.keeps_order || fields.clone().eq(names)).then_some(())?;
                fields.map(|name| data.field(name)).collect()
            }
            _ => None,
        }
    }
}

fn leaf(data: &Data, view: Option<&DataView>) -> Option<Value> {
    let holds_unit = |side| {
        let parts = view.and_then(|view| view.parts(&side));
        parts.is_some_and(|parts| parts.iter().all(|part| matches!(part.form(), Form::Unit | Form::Any)))
    };
    match (data, view.map_or(Form::Any, DataView::form)) {
        (Data::Unit, Form::Unit | Form::Any) => Some(Value::Unit),
        (&Data::Int(number), Form::Int | Form::Any) => Some(Value::Int(number)),
        (Data::Text(text), Form::Text | Form::Any) => Some(Value::text(text)),
        (&Data::Bool(truth), Form::Any) => Some(Value::Bool(truth)),
        (&Data::Bool(truth), _) if holds_unit(if truth { Constructor::Inl } else { Constructor::Inr }) => {
            Some(Value::Bool(truth))
        }
        _ => None,
    }
}

/// It names only the kind of what was found, which may be private or huge.
fn mismatch(found: &Data, wanted: &str) -> DataError {
    let found = match found {
        Data::Unit => "()".to_owned(),
        Data::Bool(_) => "a Bool".to_owned(),
        Data::Int(_) => "an Int".to_owned(),
        Data::Text(_) => "a String".to_owned(),
        Data::List(_) => "a list".to_owned(),
        Data::Variant(name, parts) => format!("`{}` applied to {}", shorten(name, 40), parts.len()),
        Data::Record(names, _) => format!("a record of `{}`", shorten(&names.join(", "), 60)),
        Data::Tuple(parts) => format!("a tuple of {}", parts.len()),
        Data::Elsewhere => "⊥".to_owned(),
    };
    DataError(format!("it has {found} where {} is expected", shorten(wanted, 80)))
}
