//! Definitions that have participants, and their uses.

use super::rings::turned_type;
use super::types::senders;
use super::{Fuel, Generator, Place, Scope};
use crate::oracle::parse::{Arguments, spliced};
use crate::oracle::types::{Data, NAMES, Parties, Party, Type};

/// `a` and `b` are given one party each, and `c` any number.
const BRACKETS: [Party; 3] = [4, 5, 6];

#[derive(Clone)]
pub struct Definition {
    pub name: String,
    pub brackets: Vec<Party>,
    /// In terms of the bracket parameters, as is `signature`.
    pub lambda: String,
    pub signature: Type,
    named: Parties,
    /// It takes a number first, and may call any definition with one less until that runs out.
    is_recursive: bool,
}

impl Definition {
    /// A local definition is one with a single bracket, for those who run it.
    pub(super) fn local(name: &str, lambda: String, signature: Type) -> Self {
        let (name, brackets) = (name.to_owned(), vec![BRACKETS[2]]);
        Self { name, brackets, lambda, signature, named: Parties::NONE, is_recursive: false }
    }

    pub fn signature_at(&self, arguments: &Arguments) -> Type {
        self.signature.map(&Data::clone, &|parties| spliced(parties, arguments))
    }
}

impl Generator<'_> {
    pub(super) fn declarations(&mut self, theta: Parties, size: usize) -> String {
        let mut declared: Vec<_> = (0..self.tape.below(3)).map(|_| self.input(theta)).collect();
        for _ in 0..self.tape.below(3) {
            // Its body comes first, so that it can use only those before it.
            let mut definition = self.header(theta, false);
            declared.push(self.body(&mut definition, size));
            self.definitions.push(definition);
        }
        let first_recursive = self.definitions.len();
        for _ in 0..self.tape.below(3) {
            let definition = self.header(theta, true);
            self.definitions.push(definition);
        }
        for index in first_recursive..self.definitions.len() {
            let mut definition = self.definitions[index].clone();
            declared.push(self.body(&mut definition, size));
            self.definitions[index] = definition;
        }
        // Declarations may come in any order.
        let turn = self.tape.below(declared.len().max(1));
        declared.rotate_left(turn);
        declared.concat()
    }

    pub(super) fn definition_as_value(&mut self, scope: &Scope) -> Option<(String, Type)> {
        let definition = self.tape.pick(self.definitions.iter().filter(|known| !known.is_recursive))?.clone();
        self.instance(scope, &definition)
    }

    /// A call, with a result of the type wanted if there is one.
    pub(super) fn call(
        &mut self,
        scope: &Scope,
        wanted: Option<&Type>,
        size: usize,
    ) -> Option<(String, Type)> {
        let mut fitting = Vec::new();
        for definition in self.definitions.clone() {
            if let Some((name, Type::Function(param, result, parties))) = self.instance(scope, &definition)
                && (scope.fuel.is_some() || !definition.is_recursive)
                && wanted.is_none_or(|wanted| *wanted == *result)
            {
                fitting.push((definition.is_recursive, name, *param, *result, parties));
            }
        }
        let (is_recursive, name, param, result, parties) = self.tape.pick(fitting)?;
        let (Type::Tuple(params), true) = (&param, is_recursive) else {
            let argument = match self.wants("narrowed argument", 2) {
                true => self.narrowed_argument(scope, &param, size),
                false => self.argument(scope, &param, parties, size),
            };
            return Some((format!("{name}({argument})"), result));
        };
        let theta = scope.theta;
        let fuel = match scope.fuel? {
            Fuel::Fresh => format!("{}@{theta}", 1 + self.tape.below(2)),
            Fuel::OneLess => format!("fuel - {}", self.spell(true, "1".into(), format!("1@{theta}"))),
        };
        let wide = self.widened(&params[1], parties, theta);
        let argument = self.expression(scope, &wide, Place::Expecting, size);
        let [first, second] = [self.temporary(), self.temporary()];
        let plain = format!(
            "{name} (let {first} : Int@{theta} = {fuel}; let {second} : {wide} = {argument}; ({first}, {second}))"
        );
        Some((self.spell(true, format!("{name}({fuel}, {argument})"), plain), result))
    }

    /// With more owners than the parameter, among the definition's participants too.
    fn narrowed_argument(&mut self, scope: &Scope, param: &Type, size: usize) -> String {
        let wide = self.widened(param, Parties::NONE, scope.theta);
        let written = self.expression(scope, &wide, Place::Open, size);
        let plain = self.narrowed(&written, &wide, param, scope.theta);
        self.spell(true, written, plain)
    }

    fn narrowed(&mut self, written: &str, wide: &Type, narrow: &Type, theta: Parties) -> String {
        match (wide, narrow) {
            (_, Type::Data(_, owners)) => format!("((fn x0 : {narrow} . x0)@{owners} {written})"),
            (Type::Tuple(wides), Type::Tuple(narrows)) => {
                let (whole, mut names) = (self.temporary(), Vec::new());
                let mut lets = format!("let {whole} : {wide} = {written}; ");
                for ((wide, narrow), position) in wides.iter().zip(narrows).zip(1..) {
                    let part =
                        self.narrowed(&format!("(lookup[{position}]{theta} {whole})"), wide, narrow, theta);
                    let name = self.temporary();
                    lets += &format!("let {name} : {narrow} = {part}; ");
                    names.push(name);
                }
                format!("({lets}({}))", names.join(", "))
            }
            _ => written.to_owned(),
        }
    }

    /// Its arguments share no party with each other or with those that it names, so its body stays well typed.
    fn instance(&mut self, scope: &Scope, definition: &Definition) -> Option<(String, Type)> {
        let is_usable = definition.named.is_within(scope.theta) && scope.is_alike_each_turn(definition.named);
        let is_alike = |&ring| turned_type(&definition.signature, ring, 1) == definition.signature;
        (is_usable && scope.rings.iter().all(is_alike) && !self.is_local()).then_some(())?;
        let (mut free, mut arguments) = (scope.theta - definition.named, Vec::new());
        for &bracket in &definition.brackets {
            let argument = match senders(Parties::only(bracket)) {
                Parties::NONE => self.tape.some_of(free.non_empty()?),
                _ => Parties::only(self.tape.member(senders(free))?),
            };
            free = free - argument;
            arguments.push((bracket, argument));
        }
        let lists: String = arguments.iter().map(|(_, argument)| argument.to_string()).collect();
        let (name, uses_at) = (&definition.name, arguments.len() == 1 && self.tape.one_in(3));
        let written = self.spell(uses_at, format!("{name}@{lists}"), format!("{name}{lists}"));
        Some((written, definition.signature_at(&arguments)))
    }

    fn header(&mut self, theta: Parties, is_recursive: bool) -> Definition {
        let brackets: Vec<_> =
            BRACKETS.into_iter().filter(|_| self.tape.one_in(2)).take(theta.iter().count()).collect();
        let spare = theta.iter().count() - brackets.len();
        let named = if brackets.is_empty() { self.tape.some_of(theta) } else { self.tape.subset(theta) };
        let named: Parties = named.iter().take(spare).map(Parties::only).collect();
        let parties = named | brackets.iter().copied().map(Parties::only).collect();
        let (mut param, result) = (self.any_type(parties, 1), self.any_type(parties, 1));
        if is_recursive {
            param = Type::Tuple(vec![Data::Int.at(parties), param]);
        }
        let (name, signature) =
            (format!("f{}", self.definitions.len()), Type::function(param, result, parties));
        Definition { name, brackets, lambda: String::new(), signature, named, is_recursive }
    }

    /// Fills in the lambda that a definition stands for, and gives its declaration.
    fn body(&mut self, definition: &mut Definition, size: usize) -> String {
        let Type::Function(param, result, theta) = definition.signature.clone() else { unreachable!() };
        let mut scope = Scope { theta, named: definition.named, ..Scope::default() };
        let brackets: String =
            definition.brackets.iter().map(|&bracket| format!("[{}]", NAMES[bracket])).collect();
        let opening = format!("def {}{brackets}", definition.name);
        if let (Type::Tuple(params), true) = (&*param, definition.is_recursive) {
            let [counter, rest] = &params[..] else { unreachable!() };
            let binder = self.binder(&mut scope, rest);
            let base = self.expression(&scope, &result, Place::Expecting, size / 2);
            scope.fuel = Some(Fuel::OneLess);
            let (call, called) =
                self.call(&scope, None, 1).unwrap_or((format!("()@{theta}"), Data::Unit.at(theta)));
            scope.bind("x0", &called);
            let step = format!(
                "let x0 : {called} = {call}; {}",
                self.expression(&scope, &result, Place::Expecting, size)
            );
            definition.lambda = format!(
                "(fn t0 : {param} . let fuel : {counter} = lookup[1]{theta} t0; let {} : {rest} = lookup[2]{theta} t0; {}\
                 case{theta} fuel <= 0@{theta} of Inl _ => {base}; Inr _ => {step})@{theta}",
                binder.head, binder.lets
            );
            return format!(
                "{opening}(fuel : {counter}, {} : {rest}) : {result} =\nif fuel <= 0 then {base} else {step};\n",
                binder.head
            );
        }
        let binder = self.binder(&mut scope, &param);
        let body = self.expression(&scope, &result, Place::Expecting, size);
        // The unit names every participant.
        let (declared, body) = if self.tape.one_in(2) {
            (String::new(), format!("let _ : ()@{theta} = ()@{theta}; let x0 : {result} = {body}; x0"))
        } else {
            (format!(" : {result}"), format!("let _ : ()@{theta} = ()@{theta}; {body}"))
        };
        definition.lambda = format!("(fn {} : {param} . {}{body})@{theta}", binder.head, binder.lets);
        format!("{opening}({} : {param}){declared} =\n{body};\n", binder.head)
    }
}
