//! Edits that make an input a secret, by giving it a small range around its default.

use crate::check::{self, Verdict};
use crate::diagnostic::shorten;
use crate::playground::analysis::Text;
use crate::playground::protocol::Fix;
use crate::print::story;
use crate::term::Choreography;
use crate::text::Span;
use crate::value::Value;

/// Each is tried out by checking the program again.
const OFFERED: usize = 6;

pub fn ranges(text: &Text, program: &Choreography) -> Vec<Fix> {
    let offer = |(declaration, input): (usize, &crate::typed::Input)| {
        let range = format!(" in {}", range(program, declaration)?);
        let end = input.default.as_ref()?.span.end as usize;
        // The default's span leaves out any parentheses around it.
        let rest = &program.source.clean[end..];
        let closers = &rest[..rest.find(|c: char| c != ')' && !c.is_whitespace()).unwrap_or(0)];
        let end = end + closers.trim_end().len();
        Some((shorten(&format!("{}{range}", input.name), 60), Span::new(end, end), range))
    };
    let holds = |(_, place, range): &(String, Span, String)| {
        let mut edited = program.source.original.to_string();
        edited.insert_str(program.source.range(*place).start, range);
        check::check_sized(&edited, &text.outcome().sizes).verdict
            <= text.outcome().verdict.min(Verdict::Mislocated)
    };
    let offers = program.typed.inputs.iter().enumerate().filter_map(offer).take(OFFERED).filter(holds);
    offers.map(|(title, place, range)| Fix { title, edits: vec![(text.range(place), range)] }).collect()
}

/// `None` if it has one already, or no second value suggests itself.
fn range(program: &Choreography, declaration: usize) -> Option<String> {
    let parts = program.inputs.iter().enumerate();
    let parts =
        parts.filter(|(_, input)| input.declaration == declaration && input.count(&program.types).is_none());
    let (index, first) = parts.clone().next()?;
    let mut values: Vec<Value> = Vec::new();
    for (_, part) in parts {
        values.extend((!values.contains(&part.declared)).then(|| part.declared.clone()));
    }
    match (&first.declared, values.len()) {
        _ if values.iter().all(|value| matches!(value, Value::Int(0..=3))) => return Some("0..3".to_owned()),
        (Value::Int(only), 1) => {
            return Some(format!("{}..{}", only.saturating_sub(1), only.saturating_add(1)));
        }
        (Value::Text(only), 1) => {
            values.push(Value::text(if **only == "other" { "another" } else { "other" }))
        }
        (list, 1) if list.is_list() && list.elements().next().is_some() => {
            values.push(list.constructed()?.1[1].clone())
        }
        (_, 1) => return None,
        _ => {}
    }
    let values: Vec<_> = values.iter().map(|value| story::input_text(program, index, value)).collect();
    Some(format!("list({})", values.join(", ")))
}
