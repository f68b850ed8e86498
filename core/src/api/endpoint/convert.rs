//! Between a machine's values and a host's data. What comes in is checked against its type.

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

/// The value, if the data has a type that is data or a tuple of such.
pub fn from_data(data: &Data, types: &Types, ty: TypeId) -> Result<Value, DataError> {
    match (types.data_of(ty), types.tuple_parts(ty), data) {
        (Some(wanted), ..) => checked(data, types, DataView::new(types, wanted)),
        (_, Some(wanted), Data::Tuple(parts)) if parts.len() == wanted.len() => {
            let parts = parts.iter().zip(wanted.iter()).map(|(part, &ty)| from_data(part, types, ty));
            Ok(Value::Tuple(parts.collect::<Result<Vec<_>, _>>()?.into()))
        }
        (_, Some(wanted), _) => Err(mismatch(data, &format!("a tuple of {}", wanted.len()))),
        (None, None, _) => Err(mismatch(data, "a function")),
    }
}

fn checked<'t>(data: &Data, types: &'t Types, wanted: DataView<'t>) -> Result<Value, DataError> {
    // A view of `None` stands for the inside of a type variable.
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
                let form = view.as_ref().map_or(Form::Any, DataView::form);
                let wrong = || {
                    mismatch(data, &view.as_ref().map_or("data of this program".to_owned(), DataView::text))
                };
                if let Some(leaf) = leaf(data, &form, view.as_ref()) {
                    built.push(leaf);
                } else {
                    let known = view.as_ref().filter(|_| !matches!(form, Form::Any));
                    let (structure, parts) = compound(data, types, form).ok_or_else(wrong)?;
                    let views =
                        known.map(|view| views_of_parts(view, &structure).ok_or_else(wrong)).transpose()?;
                    let view_of =
                        |index: usize| views.as_ref().map(|views| views[index.min(views.len() - 1)].clone());
                    tasks.push(Task::Build(structure, parts.len()));
                    tasks.extend(
                        parts
                            .into_iter()
                            .enumerate()
                            .rev()
                            .map(|(index, part)| Task::Visit((part, view_of(index)))),
                    );
                }
            }
        }
        if words.max(built.last().map_or(0, Value::size) as usize) > VALUE_SIZE as usize {
            return Err(DataError::too_large());
        }
    }
    built.pop().ok_or_else(|| DataError("internal error: no value was built".to_owned()))
}

fn leaf(data: &Data, form: &Form, view: Option<&DataView>) -> Option<Value> {
    let holds_unit = |side| {
        let parts = view.and_then(|view| view.parts(&side));
        parts.is_some_and(|parts| parts.iter().all(|part| matches!(part.form(), Form::Unit | Form::Any)))
    };
    match (data, form) {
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

/// How data with parts is built, and those parts in the order declared.
fn compound<'d>(data: &'d Data, types: &Types, form: Form) -> Option<(Structure, Vec<&'d Data>)> {
    let mut candidates = match form {
        Form::Variant(constructors) => constructors,
        // The program's own types come after the prelude's, and hide them.
        Form::Any => (types.declared.iter().rev())
            .flat_map(|declared| Shape::constructors(&declared.shape))
            .chain([Constructor::Inl, Constructor::Inr, Constructor::Pair])
            .collect(),
        Form::Unit | Form::Int | Form::Text => return None,
    };
    candidates.retain(|constructor| constructor.arity() == data.parts().len());
    match data {
        Data::List(elements) => Some((Structure::List, elements.iter().collect())),
        Data::Variant(name, parts) => {
            let named = candidates.into_iter().find(|one| one.name() == name && one.fields().is_none())?;
            Some((Structure::Variant(named), parts.iter().collect()))
        }
        Data::Record(names, _) => {
            // Of two records with the same fields, the one whose order this is comes first.
            let is_in_order = |fields: &[_]| fields.iter().map(AsRef::<str>::as_ref).eq(names);
            candidates.sort_by_key(|record| !record.fields().is_some_and(is_in_order));
            candidates.into_iter().find_map(|record| {
                let parts = record.fields()?.iter().map(|name| data.field(name)).collect::<Option<_>>()?;
                Some((Structure::Variant(record), parts))
            })
        }
        Data::Unit | Data::Bool(_) | Data::Int(_) | Data::Text(_) | Data::Tuple(_) | Data::Elsewhere => None,
    }
}

/// For a list, the one view that serves every element.
fn views_of_parts<'t>(view: &DataView<'t>, structure: &Structure) -> Option<Vec<DataView<'t>>> {
    match structure {
        Structure::List => Some(view.parts(&Constructor::Cons)?.into_iter().take(1).collect()),
        Structure::Variant(constructor) => view.parts(constructor),
        Structure::Tuple => None,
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
