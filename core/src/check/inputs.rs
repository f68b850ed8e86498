//! The values of inputs: the defaults, worked out once, and those supplied for a run, written out in full.

use std::rc::Rc;

use crate::diagnostic::{Code, Report, quoted, shorten};
use crate::limits::{self, Limit};
use crate::local::{Intent, LocalLanguage};
use crate::lower::InputTerms;
use crate::machine::{DataMeter, Failure, Machine};
use crate::parties::Party;
use crate::syntax::tree::{Builder, Expr, ExprKind, Literal};
use crate::term::{Choreography, Input, InputRange, NodeId, Term};
use crate::text::{Source, Span};
use crate::types::{DataView, Form, Type, TypeId};
use crate::value::{Constructor, Structure, Value, text};
use crate::{failures, syntax};

/// Gives each input its default and its range. Unless the program `is_sound`, nothing that takes a step is run.
pub(super) fn evaluate(
    program: &mut Choreography,
    terms: &[InputTerms],
    is_sound: bool,
    reports: &mut Vec<Report>,
) {
    let mut evaluator = Evaluator { steps: 0, meter: DataMeter::default(), is_sound };
    let mut first = 0;
    for (declaration, terms) in terms.iter().enumerate() {
        let parts = first
            ..first
                + program.inputs[first..].iter().take_while(|input| input.declaration == declaration).count();
        first = parts.end;
        let mut run = |node| evaluator.run(program, node).map_err(|report| reports.extend(report)).ok();
        let (default, ends) = (
            terms.default.and_then(&mut run),
            terms.range.iter().copied().map(run).collect::<Option<Vec<_>>>(),
        );
        let span = terms.default.map_or(Span::default(), |node| program.info(node).span);
        let range = ends.zip(terms.range.first()).and_then(|(ends, &node)| {
            range(&ends, program.info(node).span).map_err(|report| reports.push(report)).ok()
        });
        let mut faults = Vec::new();
        for index in parts {
            program.inputs[index].range.clone_from(&range);
            let Some(default) = &default else { continue };
            match part_of(program, &program.inputs[index], 0, default) {
                Ok(value) => program.inputs[index].declared = value,
                Err(reason) => faults.push(Report::new(Code::BadInput, span, reason)),
            }
        }
        reports.extend(faults.into_iter().next());
    }
}

struct Evaluator {
    steps: u64,
    meter: DataMeter,
    is_sound: bool,
}

impl Evaluator {
    /// A local term is its own projection.
    fn run(&mut self, program: &Choreography, node: NodeId) -> Result<Value, Option<Report>> {
        let is_hole = |node| program.info(node).ty == crate::types::Types::UNKNOWN;
        if is_hole(node)
            || !(self.is_sound || matches!(program.code[node], Term::Literal(_) | Term::Build(..)))
        {
            return Err(None);
        }
        let language = LocalLanguage { code: &program.code, inputs: &[] };
        let mut machine = Machine::starting_at(node, &language, &mut self.meter);
        loop {
            let failure = match language.intent(&machine) {
                Intent::Done => return Ok(machine.focus.first),
                Intent::Compute if self.steps < limits::STEPS => {
                    self.steps += 1;
                    language.step(&mut machine, &mut self.meter);
                    continue;
                }
                Intent::Compute => Failure::Limit(Limit::Steps(limits::STEPS)),
                Intent::Failed(failure) => failure,
                Intent::Draw(_) | Intent::Send(_) | Intent::Receive(_) | Intent::Stuck => {
                    Failure::Internal("a default is not local")
                }
            };
            let report = failures::failed(program, machine.focus.node, failure, None);
            return Err(Some(report.also(program.info(node).span, "in this value of an input")));
        }
    }
}

fn range(ends: &[Value], span: Span) -> Result<InputRange, Report> {
    let refusal = |message: String| Err(Report::new(Code::BadInput, span, message));
    match ends {
        &[Value::Int(low), Value::Int(high)] if low <= high => Ok(InputRange::Between(low, high)),
        [list] if list.elements().nth(limits::RANGE_VALUES).is_some() => refusal(format!(
            "a list of values is past the range limit of {}",
            limits::grouped(limits::RANGE_VALUES as u64)
        )),
        [list] if list.elements().next().is_some() => {
            let mut seen = rustc_hash::FxHashSet::default();
            Ok(InputRange::Among(
                list.elements()
                    .filter(|value| seen.insert(text::canonical(value)))
                    .cloned()
                    .collect::<Rc<[_]>>(),
            ))
        }
        _ => refusal("this range has no value in it".to_owned()),
    }
}

/// An input's share of the value given for its family, or for the part of it that the first `skipped` members pick.
/// A tuple is repeated or cut to fit, and a single value serves everyone.
fn part_of(program: &Choreography, input: &Input, skipped: usize, given: &Value) -> Result<Value, String> {
    let step = |(ty, value): (TypeId, &'_ Value), (depth, &member): (usize, &Party)| {
        let place = if let Type::Family(members, _) = program.types.get(ty) {
            members.position(member)
        } else {
            None
        };
        let part = match (value, place) {
            (Value::Tuple(parts), Some(place)) if depth >= skipped => parts[place % parts.len()].clone(),
            _ => value.clone(),
        };
        (program.types.part(ty, member).unwrap_or(ty), part)
    };
    let whole = (program.typed.inputs[input.declaration].ty, given.clone());
    let (_, value) =
        input.members.iter().enumerate().fold(whole, |(ty, value), member| step((ty, &value), member));
    let shown = |value| text::shown(value, 60);
    match &input.range {
        _ if !value.is_whole() => Err(format!("{} is not one value for `{}`", shown(&value), input.name)),
        Some(range) if !range.contains(&value) => {
            let range = match range {
                InputRange::Between(low, high) => format!("{low}..{high}"),
                InputRange::Among(values) => shown(&Value::build(&Structure::List, values.iter().cloned())),
            };
            Err(format!("{} is outside the range of `{}`, {range}", text::shown(&value, 60), input.name))
        }
        _ => Ok(value),
    }
}

/// The size that a text gives a group. One too large to count is past the limit on parties like any other.
pub fn size(text: &str) -> Option<usize> {
    let digits = text.trim();
    (!digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit()))
        .then(|| digits.parse().unwrap_or(usize::MAX))
}

/// Those of some names and texts that could be the sizes of groups.
pub fn sizes<'t>(supplied: impl Iterator<Item = (&'t str, &'t str)>) -> super::Sizes {
    supplied.filter_map(|(name, text)| Some((crate::text::clean_text(name), size(text)?))).collect()
}

/// Reads the text supplied for a name, which may be an input, a family of them, or a part of one. Gives the inputs
/// that it sets, or says in one line what is wrong; `None` if nothing has that name.
pub fn supplied_to(
    program: &Choreography,
    name: &str,
    text: &str,
) -> Option<Result<Vec<(usize, Value)>, String>> {
    let name = crate::text::clean_text(name).replace(' ', "");
    let is_named = |input: &Input| {
        input.name.strip_prefix(&name).is_some_and(|rest| rest.is_empty() || rest.starts_with('['))
    };
    let named: Vec<_> = program.inputs.iter().enumerate().filter(|(_, input)| is_named(input)).collect();
    let Some(&(_, first)) = named.first() else {
        // A family with no member has nothing to set.
        return program.typed.inputs.iter().any(|input| *input.name == name).then_some(Ok(Vec::new()));
    };
    let skipped = name.matches('[').count();
    Some(read(program, first, first.members.len() - skipped, text).and_then(|given| {
        named.iter().map(|&(index, input)| Ok((index, part_of(program, input, skipped, &given)?))).collect()
    }))
}

fn read(program: &Choreography, input: &Input, families: usize, text: &str) -> Result<Value, String> {
    let source = Source::new(text);
    let reader = Reader { text: &source.clean };
    let value = syntax::parse_value(&source.clean)
        .and_then(|module| reader.family(&module.main, &DataView::new(&program.types, input.data), families));
    value.map_err(|report| report.diagnostic(&source).in_one_line())
}

/// Reads a literal by its type, which says what its constructors are.
struct Reader<'t> {
    text: &'t str,
}

impl Reader<'_> {
    fn family(&self, expr: &Expr, data: &DataView, families: usize) -> Result<Value, Report> {
        match &expr.kind {
            ExprKind::Build(Builder::Tuple, parts) if families > 0 => {
                let parts = parts.iter().map(|part| self.family(part, data, families - 1));
                Ok(Value::Tuple(Rc::new(parts.collect::<Result<_, _>>()?)))
            }
            _ => self.value(expr, data),
        }
    }

    fn value(&self, expr: &Expr, data: &DataView) -> Result<Value, Report> {
        let form = data.form();
        let value = match (&expr.kind, &form) {
            (ExprKind::Literal(Literal::Unit), Form::Unit) => Some(Value::Unit),
            (ExprKind::Literal(Literal::Int(number)), Form::Int) => {
                let number =
                    i64::try_from(*number).map_err(|_| crate::infer::integer_range(self.text, expr.span))?;
                Some(Value::Int(number))
            }
            (ExprKind::Literal(Literal::Text(text)), Form::Text) => Some(Value::text(&**text)),
            (ExprKind::Literal(Literal::Bool(truth)), _) => {
                let is_unit =
                    |side| data.parts(&side).is_some_and(|parts| matches!(parts[0].form(), Form::Unit));
                (is_unit(Constructor::Inl) && is_unit(Constructor::Inr)).then_some(Value::Bool(*truth))
            }
            (ExprKind::Build(Builder::List, parts), _) => match data.parts(&Constructor::Cons) {
                Some(types) => {
                    let parts = parts
                        .iter()
                        .map(|part| self.value(part, &types[0]))
                        .collect::<Result<Vec<_>, _>>()?;
                    Some(Value::build(&Structure::List, parts.into_iter()))
                }
                None => None,
            },
            (_, Form::Variant(constructors)) => {
                match constructors.iter().find_map(|one| Some((one, written_parts(expr, one)?))) {
                    Some((constructor, parts)) => {
                        let each = parts.into_iter().zip(data.parts(constructor).unwrap_or_default());
                        let parts = each
                            .map(|(part, data)| self.value(part, &data))
                            .collect::<Result<Vec<_>, _>>()?;
                        Some(Value::variant(constructor.clone(), parts))
                    }
                    None => None,
                }
            }
            _ => None,
        };
        value.ok_or_else(|| self.refusal(expr.span, data, &form))
    }

    fn refusal(&self, span: Span, data: &DataView, form: &Form) -> Report {
        let example = |constructor: &Constructor| match constructor.fields() {
            Some(fields) => format!("{{{} = ...}}", fields.join(" = ..., ")),
            None => format!("{}{}", constructor.name(), " _".repeat(constructor.arity())),
        };
        let help = match form {
            Form::Text => "a String goes in double quotes".to_owned(),
            Form::Variant(all) if matches!(all[0], Constructor::Declared(..)) => {
                format!("write {}", shorten(&all.iter().map(example).collect::<Vec<_>>().join(" or "), 120))
            }
            _ => "an input is written out in full, like 5, True, Inl \"a\" or list(1, 2)".to_owned(),
        };
        let message = format!(
            "{} is not a literal of type {}",
            quoted(span.of(self.text), "this value"),
            shorten(&data.text(), 120)
        );
        Report::new(Code::BadInput, span, message).help(help)
    }
}

/// The parts of an expression that is this constructor, in the constructor's order.
fn written_parts<'e>(mut expr: &'e Expr, constructor: &Constructor) -> Option<Vec<&'e Expr>> {
    let mut parts = Vec::new();
    while let ExprKind::Apply { function, argument, .. } = &expr.kind {
        parts.insert(0, &**argument);
        expr = function;
    }
    let name = match (&expr.kind, constructor.fields()) {
        (ExprKind::Record(record), Some(fields))
            if record.base.is_none() && record.fields.len() == fields.len() =>
        {
            let given = |field: &Rc<str>| {
                record.fields.iter().find(|(name, _)| name.text == *field).map(|(_, part)| part)
            };
            return fields.iter().map(given).collect::<Option<_>>().filter(|_| parts.is_empty());
        }
        (ExprKind::Reference(name, lists), None) if lists.is_empty() => &*name.text,
        (ExprKind::Literal(Literal::Nil), _) => "Nil",
        (ExprKind::Build(builder, written), _) => {
            parts.extend(written);
            builder.word()
        }
        _ => return None,
    };
    (name == constructor.name() && parts.len() == constructor.arity()).then_some(parts)
}
