//! Local definitions and their calls. Without sugar, each takes one bracket, `c`, for those who run it.

use super::prelude::prelude;
use super::{Definition, Generator, Place, Scope, Writing};
use crate::oracle::types::{Data, Parties, Type};

const EVERYWHERE: Parties = Parties(1 << 6);

#[derive(Clone)]
pub struct Local {
    /// A constant has none.
    parameters: Vec<Type>,
    result: Type,
    pub definition: Definition,
}

type Meanings = Vec<(char, Data)>;

impl Local {
    pub fn new(name: &str, parameters: Vec<(String, Type)>, result: Type, body: &str) -> Self {
        let types: Vec<_> = parameters.iter().map(|(_, ty)| ty.clone()).collect();
        let (head, param, lets) = match &parameters[..] {
            [] => ("_", Data::Unit.at(EVERYWHERE), String::new()),
            [(name, ty)] => (&name[..], ty.clone(), String::new()),
            several => {
                let part = |((name, ty), at): (&(String, Type), _)| {
                    format!("let {name} : {ty} = lookup[{at}]{EVERYWHERE} t0; ")
                };
                ("t0", Type::Tuple(types.clone()), several.iter().zip(1..).map(part).collect())
            }
        };
        let lambda = format!("(fn {head} : {param} . {lets}{body})@{EVERYWHERE}");
        let definition = Definition::local(name, lambda, Type::function(param, result.clone(), EVERYWHERE));
        Self { parameters: types, result, definition }
    }
}

impl Generator<'_> {
    pub(super) fn local_definitions(&mut self, size: usize) -> String {
        self.locals = prelude();
        (0..self.tape.below(3)).map(|index| self.local_definition(&format!("g{index}"), size)).collect()
    }

    fn local_definition(&mut self, name: &str, size: usize) -> String {
        let count = self.tape.below(4);
        self.writing = if count > 0 && self.tape.one_in(2) { Writing::Generic } else { Writing::Local };
        let mut scope = Scope { theta: EVERYWHERE, ..Scope::default() };
        let (mut parameters, mut taken, mut lets) = (Vec::new(), Vec::new(), String::new());
        if self.writing == Writing::Generic {
            parameters.push(("it".to_owned(), Data::Variable('a').at(EVERYWHERE)));
            scope.bind("it", &parameters[0].1);
        }
        while parameters.len() < count {
            let ty = self.any_type(EVERYWHERE, usize::from(!parameters.is_empty()));
            let binder = self.pattern(&mut scope, &ty, &mut taken);
            lets += &binder.lets;
            parameters.push((binder.head, ty));
        }
        let result = self.any_type(EVERYWHERE, count.min(1));
        let body = lets + &self.expression(&scope, &result, Place::Expecting, size);
        self.writing = Writing::Located;

        let written: Vec<_> = parameters.iter().map(|(pattern, ty)| format!("{pattern} : {ty}")).collect();
        let written = if count == 0 { String::new() } else { format!("({})", written.join(", ")) };
        let text = match self.tape.one_in(2) {
            true => format!("def {name}{written} =\nlet x0 : {result} = {body}; x0;\n"),
            false => format!("def {name}{written} : {result} =\n{body};\n"),
        };
        self.locals.push(Local::new(name, parameters, result, &body));
        text.replace("@[c]", "").replace("@c", "").replace("[c]", "")
    }

    /// Unapplied, and with nothing expected of it, it is for all of Θ.
    pub(super) fn local_as_value(&mut self, scope: &Scope) -> Option<(String, Type)> {
        let is_plain = |local: &&Local| {
            !local.parameters.is_empty() && local.definition.signature.variables().is_empty()
        };
        let usable = self.locals.iter().filter(is_plain).filter(|local| local.definition.name != "range");
        let Definition { name, signature, .. } = self.tape.pick(usable)?.definition.clone();
        let written = self.spell(true, name.clone(), format!("{name}{}", scope.theta));
        self.wants("local function as a value", 3)
            .then(|| (written, signature.map(&Data::clone, &|_| scope.theta)))
    }

    /// A call, with a result of the type wanted if there is one.
    pub(super) fn local_call(
        &mut self,
        scope: &Scope,
        wanted: Option<&Type>,
        place: Place,
        size: usize,
    ) -> Option<(String, Type)> {
        let fitting = self.locals.iter().filter_map(|local| {
            let mut meanings = Meanings::new();
            let fits = match (&local.result, wanted) {
                (Type::Data(general, _), Some(Type::Data(data, _))) => covers(general, data, &mut meanings),
                _ => wanted.is_none(),
            };
            // The program's own are fewer than the prelude's, and so are given more chances.
            fits.then(|| vec![(local, meanings); if local.definition.name.starts_with('g') { 4 } else { 1 }])
        });
        let (local, mut meanings) =
            self.tape.pick(fitting.flatten()).map(|(local, meanings)| (local.clone(), meanings))?;
        let (name, variables) = (&local.definition.name, local.definition.signature.variables());
        for &variable in &variables {
            if meanings.iter().all(|(known, _)| *known != variable) {
                meanings.push((variable, self.any_data(1)));
            }
        }
        // `show` tells `True` from `Inl ()`, and the oracle does not.
        if name == "show" && meanings[0].1.has(&may_be_bool) {
            return None;
        }
        let owners =
            if let Some(&Type::Data(_, owners)) = wanted { owners } else { self.tape.some_of(scope.theta) };
        let here = |ty: &Type| ty.map(&|data| data.with(&meanings), &|_| owners);
        let (parameters, result): (Vec<_>, _) =
            (local.parameters.iter().map(here).collect(), here(&local.result));
        if parameters.is_empty() {
            self.forms.insert("constant");
            let written = self.literal(scope, name, owners, place);
            return Some((
                self.spell(true, format!("({written})"), format!("({name}{owners} ()@{owners})")),
                result,
            ));
        }
        self.forms.insert(if variables.is_empty() { "local call" } else { "generic call" });
        let (mut arguments, mut lets) = (Vec::new(), String::new());
        for (ty, place) in self.argument_types(scope, &parameters, owners, place) {
            let written = match &ty {
                Type::Data(_, owners) if name == "range" => format!("{}@{owners}", self.tape.below(4)),
                _ => self.expression(scope, &ty, place, size / parameters.len()),
            };
            let temporary = self.temporary();
            lets += &format!("let {temporary} : {ty} = {written}; ");
            arguments.push(self.spell(true, written, temporary));
        }
        let arguments = arguments.join(", ");
        Some((
            self.spell(
                true,
                format!("({name}({arguments}))"),
                format!("({lets}{name}{owners} ({arguments}))"),
            ),
            result,
        ))
    }

    /// Those that are data meet in `owners`, and say where the functions are to run.
    fn argument_types(
        &mut self,
        scope: &Scope,
        parameters: &[Type],
        owners: Parties,
        place: Place,
    ) -> Vec<(Type, Place)> {
        let data_of = |ty: &Type| if let Type::Data(data, _) = ty { Some(data.clone()) } else { None };
        let data: Vec<_> = parameters.iter().filter_map(data_of).collect();
        let place = if data.len() == parameters.len() { place } else { Place::Open };
        let mut meeting = self.all_meeting(scope, &data, owners, place).into_iter();
        let each = parameters.iter().map(|ty| match ty {
            Type::Data(..) => meeting.next().unwrap(),
            Type::Function(..) => (ty.clone(), Place::Expecting),
            Type::Tuple(_) | Type::Open(_) => (ty.clone(), Place::Open),
        });
        each.collect()
    }
}

/// Whether some meaning of its type variables makes `general` into `data`.
fn covers(general: &Data, data: &Data, meanings: &mut Meanings) -> bool {
    let &Data::Variable(variable) = general else {
        return general.is_like(data)
            && general
                .parts()
                .into_iter()
                .zip(data.parts())
                .all(|(general, data)| covers(general, data, meanings));
    };
    meanings.push((variable, data.clone()));
    general.with(meanings) == *data
}

fn may_be_bool(data: &Data) -> bool {
    matches!(data, Data::Sum(..) | Data::Variable(_) | Data::Declared("Request" | "Parcel", _))
}
