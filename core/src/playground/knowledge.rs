//! What a party knows, and who else it knows to know it.

use super::analysis::indices;
use super::frame::VALUE_LENGTH;
use super::protocol::Fact;
use crate::machine::{Machine, Value};
use crate::network::{Message, Network};
use crate::parties::{Parties, Party};
use crate::print::{Guide, readable};
use crate::term::{BinderId, Choreography, Origin, Term, Unpacking};
use crate::types::{Type, TypeId, Types};

/// Variables listed, and how far back they, and messages that told them, are looked for.
const FACTS: usize = 24;
const VARIABLES_SEARCHED: usize = 2_000;
const MESSAGES_SEARCHED: usize = 64;

/// Inputs, then variables oldest first; and whether some were left out.
pub fn facts(
    network: &Network,
    messages: &[(u32, Message)],
    party: Party,
    machine: &Machine,
) -> (Vec<Fact>, bool) {
    let program = &*network.projected.program;
    let recent = messages.iter().rev().take(MESSAGES_SEARCHED).map(|(_, message)| message);
    let sent: Vec<_> = recent.filter(|message| message.from == party).collect();
    let fact = |name: &str, value: &Value, guide, owners: Parties, is_named: &dyn Fn(&Term) -> bool| {
        let carries_it = |message: &&&Message| match program.code[message.origin] {
            Term::Apply { argument, .. } => is_named(&program.code[argument]) && message.value == *value,
            _ => false,
        };
        let told: Parties = sent.iter().filter(carries_it).map(|message| message.to).collect();
        Fact {
            name: name.to_owned(),
            value: readable(value, &program.types, guide, VALUE_LENGTH),
            shared_with: indices(owners - party),
            from: None,
            told: indices(told - owners),
            is_input: false,
            fresh: false,
        }
    };

    let mut inputs = program
        .inputs
        .iter()
        .zip(&*network.inputs)
        .zip(0..)
        .filter(|((input, _), _)| input.owners.contains(party));
    let input_facts = inputs.by_ref().take(FACTS).map(|((input, value), index)| {
        let is_named = |term: &Term| matches!(term, Term::Input(named) if *named == index);
        Fact { is_input: true, ..fact(&input.name, value, Guide::Data(input.data), input.owners, &is_named) }
    });
    let mut facts: Vec<_> = input_facts.collect();

    let (variables, is_partial) = variables(network, party, machine);
    facts.extend(variables.into_iter().rev().filter_map(|(id, value)| {
        let binder = program.binder(id);
        let (guide, owners) =
            (Guide::of(&program.types, binder.ty), owners_of_all(&program.types, binder.ty));
        let is_named = |term: &Term| matches!(term, Term::Var(named) if *named == id);
        let from = binder.sender.filter(|&sender| sender != party).map(|sender| sender.0);
        Some(Fact { from, ..fact(binder.name.as_deref()?, value, guide, owners, &is_named) })
    }));
    (facts, is_partial || inputs.next().is_some())
}

/// The named values that a party holds, innermost first, through all its unfinished calls.
fn variables<'m>(
    network: &Network,
    party: Party,
    machine: &'m Machine,
) -> (Vec<(BinderId, &'m Value)>, bool) {
    let (program, code) = (&*network.projected.program, network.language(party).code);
    // A value that has just arrived is known before the step that names it.
    let mut arriving = Vec::new();
    if let Some(redex) = machine.redex()
        && let Term::Let { binder, bound, .. } = code[redex.node]
        && !code.is_value(bound)
    {
        unpack(program, binder, &redex.first, &mut arriving);
    }
    let callers = machine.stack.iter().take(FACTS).map(|frame| &frame.env);
    let environments = std::iter::once(&machine.focus.env).chain(callers).chain(&machine.left_behind);
    let mut bound = arriving.into_iter().rev().chain(environments.flat_map(|env| env.iter()));
    let mut found: Vec<(BinderId, &Value)> = Vec::new();
    for (binder, value) in bound.by_ref().take(VARIABLES_SEARCHED) {
        let name = program.binder_name(binder).filter(|_| program.binder(binder).origin != Origin::Prelude);
        let is_held = !value.is_bottom() && program.types.holders(program.binder(binder).ty).contains(party);
        if name.is_some() && is_held && found.iter().all(|&(inner, _)| program.binder_name(inner) != name) {
            if found.len() == FACTS {
                return (found, true);
            }
            found.push((binder, value));
        }
    }
    (found, bound.next().is_some())
}

fn unpack<'v>(
    program: &Choreography,
    binder: BinderId,
    value: &'v Value,
    into: &mut Vec<(BinderId, &'v Value)>,
) {
    into.push((binder, value));
    let parts = if let Value::Tuple(parts) = value {
        Some(&parts[..])
    } else {
        value.constructed().map(|(_, parts)| parts)
    };
    if let (Some(Unpacking::Tuple(binders) | Unpacking::Pair(binders)), Some(parts)) =
        (&program.binder(binder).unpacking, parts)
    {
        for (binder, part) in binders.iter().zip(parts) {
            binder.iter().for_each(|&binder| unpack(program, binder, part, into));
        }
    }
}

/// Those who hold every part of a value of this type.
fn owners_of_all(types: &Types, ty: TypeId) -> Parties {
    match types.get(ty) {
        Type::Tuple(parts) => parts.iter().fold(Parties::ALL, |all, &part| all & owners_of_all(types, part)),
        _ => types.holders(ty),
    }
}
