//! What the page's views need to know of the shapes of terms and values. Only `trail::shadow` looks deeper.

use std::rc::Rc;

use crate::central::{CentralMachine, plain};
use crate::machine::Value;
use crate::network::Message;
use crate::parties::Parties;
use crate::print::{Guide, readable};
use crate::term::{Choreography, InstanceId, Keyword, NodeId, Term};
use crate::types::{Type, TypeId, Types};

/// The definition that a term belongs to; `None` for the main expression.
pub fn instance_of(program: &Choreography, node: NodeId) -> Option<InstanceId> {
    if program.main_nodes.contains(&node.0) {
        return None;
    }
    let index = program.instances.iter().position(|instance| instance.nodes.contains(&node.0))?;
    Some(InstanceId(index as u32))
}

/// By term, whether it is a case with an arm that may send a message.
pub fn cases_that_talk(program: &Choreography) -> Rc<[bool]> {
    let talkers = instances_that_talk(program);
    // Parts come before wholes, so the arms are the terms between the guard and the case.
    let mut last_talk = None;
    let case_talks = |node| {
        if may_talk(program, node, |instance| talkers[instance.0 as usize]) {
            last_talk = Some(node);
        }
        matches!(&program.code[node], Term::Case(case) if last_talk > Some(case.guard))
    };
    (0..program.code.len()).map(NodeId).map(case_talks).collect()
}

fn instances_that_talk(program: &Choreography) -> Vec<bool> {
    let mut callers = vec![Vec::new(); program.instances.len()];
    let mut found = Vec::new();
    for (index, instance) in program.instances.iter().enumerate() {
        for node in instance.nodes.clone().map(NodeId) {
            let note_call = |callee: InstanceId| {
                callers[callee.0 as usize].push(index);
                false
            };
            if may_talk(program, node, note_call) {
                found.push(index);
            }
        }
    }
    let mut talks = vec![false; program.instances.len()];
    while let Some(index) = found.pop() {
        if !std::mem::replace(&mut talks[index], true) {
            found.append(&mut callers[index]);
        }
    }
    talks
}

/// A function held in a variable may be any function, so one of several parties is taken to talk.
fn may_talk(program: &Choreography, node: NodeId, definition_talks: impl FnOnce(InstanceId) -> bool) -> bool {
    match program.code[node] {
        Term::Keyword(Keyword::Com { sender, recipients } | Keyword::Tell { sender, recipients, .. }) => {
            !(recipients - sender).is_empty()
        }
        Term::Definition(instance) => definition_talks(instance),
        Term::Apply { function, .. }
            if !matches!(program.code[function], Term::Keyword(_) | Term::Definition(_)) =>
        {
            program.types.holders(program.info(function).ty).len() > 1
        }
        _ => false,
    }
}

/// The message that the choreography's next step stands for, if it has recipients besides its sender.
pub fn central_message(central: &CentralMachine) -> Option<Message> {
    let (code, redex) = (&central.language.program.code, central.machine.redex()?);
    let (
        Term::Apply { .. },
        Some((_, Keyword::Com { sender, recipients } | Keyword::Tell { sender, recipients, .. })),
    ) = (&code[redex.node], code.keyword(&redex.first))
    else {
        return None;
    };
    let to = recipients - sender;
    (!to.is_empty()).then(|| Message { from: sender, to, value: plain(&redex.second), origin: redex.node })
}

/// Those who hold every part of a value of this type.
pub fn owners_of_all(types: &Types, ty: TypeId) -> Parties {
    match types.get(ty) {
        Type::Tuple(parts) => parts.iter().fold(Parties::ALL, |all, &part| all & owners_of_all(types, part)),
        _ => types.holders(ty),
    }
}

/// A value without the parts of its tuples that live elsewhere; empty if it all does.
pub fn held_text(types: &Types, value: &Value, ty: TypeId, limit: usize) -> String {
    match (value, types.get(ty)) {
        (Value::Bottom, _) => String::new(),
        (Value::Tuple(parts), Type::Tuple(part_types)) => {
            let held = parts.iter().zip(part_types.iter()).filter(|(part, _)| !part.is_bottom());
            let texts: Vec<_> = held.map(|(part, &ty)| held_text(types, part, ty, limit)).collect();
            let text = if texts.len() > 1 { format!("({})", texts.join(", ")) } else { texts.concat() };
            text.char_indices().nth(limit).map_or(text.clone(), |(cut, _)| format!("{}…", &text[..cut]))
        }
        _ => readable(value, types, Guide::of(types, ty), limit),
    }
}
