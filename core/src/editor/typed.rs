//! What an editor asks of the typed tree: what is here, and what could be written.

use std::rc::Rc;

use crate::parties::Parties;
use crate::term::Choreography;
use crate::text::Span;
use crate::typed::{EVERYWHERE, Expr, Kind};
use crate::types::{Type, TypeId};

pub struct Described {
    pub span: Span,
    pub type_text: String,
    /// Both are empty in a local definition, which runs wherever it is called.
    pub owners: Parties,
    pub present: Parties,
}

pub struct Offered {
    pub text: Rc<str>,
    pub kind: &'static str,
    pub scope: Span,
}

/// The smallest expression or bound name at a place, if it has a type.
pub fn described(program: &Choreography, is_around: &dyn Fn(Span) -> bool) -> Option<Described> {
    let typed = &program.typed;
    let definitions = typed.definitions.iter().filter(|definition| !definition.is_prelude);
    let bodies = definitions
        .clone()
        .filter_map(|one| one.function.as_ref())
        .map(|function| (&function.body, function.inside));
    let defaults = typed
        .inputs
        .iter()
        .flat_map(|input| input.default.iter().chain(&input.range))
        .map(|value| (value, EVERYWHERE));
    let mut found: Vec<(Span, TypeId, Parties)> = Vec::new();
    for (expr, theta) in bodies.chain(defaults).chain([(&typed.main, program.parties)]) {
        around(expr, theta, is_around, &mut found);
    }
    let variables =
        typed.variables.iter().filter(|one| !one.is_prelude).map(|one| (one.span, one.ty, one.present));
    let headers = definitions.map(|one| (one.span, one.ty, program.types.holders(one.ty)));
    let inputs = typed.inputs.iter().map(|input| (input.span, input.ty, program.parties));
    found.extend(variables.chain(headers).chain(inputs).filter(|&(span, ..)| is_around(span)));
    let (span, ty, present) = found.into_iter().min_by_key(|(span, ..)| span.end - span.start)?;
    match program.types.get(ty) {
        Type::Unknown => None,
        _ if present == EVERYWHERE && program.parties != EVERYWHERE => Some(Described {
            span,
            type_text: program.types.local_text(ty),
            owners: Parties::NONE,
            present: Parties::NONE,
        }),
        _ => Some(Described {
            span,
            type_text: program.type_text(ty),
            owners: program.types.holders(ty),
            present,
        }),
    }
}

fn around(
    expr: &Expr,
    theta: Parties,
    is_around: &dyn Fn(Span) -> bool,
    found: &mut Vec<(Span, TypeId, Parties)>,
) {
    if !is_around(expr.span) {
        return;
    }
    match &expr.kind {
        // The space between `let`s is no expression to a reader.
        Kind::Block(..) => {}
        Kind::LocalCall(call) if call.argument.is_some() && is_around(call.callee) => {
            found.push((call.callee, call.signature, EVERYWHERE));
        }
        _ => found.push((expr.span, expr.ty, theta)),
    }
    for (index, part) in expr.parts().into_iter().enumerate() {
        let inside = match &expr.kind {
            Kind::Lambda(lambda) => lambda.inside,
            Kind::Case(case) if index > 0 => case.inside,
            _ => theta,
        };
        around(part, inside, is_around, found);
    }
}

/// All that is declared, and the latest variables.
pub fn names(program: &Choreography, variables: usize) -> Vec<Offered> {
    let (typed, everywhere) = (&program.typed, Span::new(0, program.source.clean.len()));
    let latest = typed.variables.iter().rev().filter(|variable| !variable.is_prelude).take(variables);
    let mut names: Vec<_> =
        latest.map(|one| Offered { text: one.name.clone(), kind: "variable", scope: one.scope }).collect();
    names.extend(typed.names.iter().map(|(text, kind)| Offered {
        text: text.clone(),
        kind,
        scope: everywhere,
    }));
    names.sort_by(|a, b| (&a.text, a.scope).cmp(&(&b.text, b.scope)));
    names.dedup_by(|a, b| a.text == b.text && a.scope == b.scope);
    names
}
