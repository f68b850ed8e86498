//! Runs a text to its end for the tour, which judges a task by what the program does.

use super::debugger::run_status;
use super::protocol::{Inputs, Trial};
use crate::{Learns, Program, Severity};

/// Lessons are small, and the answer must be instant.
const STEPS: u64 = 20_000;

pub fn try_each(source: &str, inputs: &[Inputs], observer: Option<&str>) -> Vec<Trial> {
    let checked = crate::check(source);
    let errors = checked.diagnostics().iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
    let error_codes: Vec<_> = errors.map(|error| error.code.to_owned()).collect();
    let rejected = |error_codes| Trial {
        status: None,
        error_codes,
        results: Inputs::new(),
        messages: Vec::new(),
        learns: Vec::new(),
    };
    let attempt = |inputs| match checked.program() {
        Some(program) => run(program, inputs).unwrap_or_else(|| rejected(vec!["bad-input".to_owned()])),
        None => rejected(error_codes.clone()),
    };
    let learns = checked.program().zip(observer).and_then(|(program, observer)| learns(&program, observer));
    inputs
        .iter()
        .map(attempt)
        .map(|trial| Trial { learns: learns.clone().unwrap_or_default(), ..trial })
        .collect()
}

/// After one slice of a search.
fn learns(program: &Program, observer: &str) -> Option<Vec<(String, Learns)>> {
    let mut search = program.secrets(&[&[observer]]).ok()?;
    search.advance();
    Some(search.stop().observers.pop()?.learns)
}

fn run(mut program: Program, inputs: &Inputs) -> Option<Trial> {
    program.set_max_steps(STEPS);
    inputs.iter().try_for_each(|(name, value)| program.set_input(name, value)).ok()?;
    let mut run = program.run();
    let status = run_status(run.finish());
    let results = program
        .parties()
        .into_iter()
        .filter_map(|party| Some((party.to_owned(), run.result(party)?.to_string())));
    let messages = run.messages().map(|message| {
        (
            message.from.to_owned(),
            message.to.into_iter().map(str::to_owned).collect(),
            message.value.to_string(),
        )
    });
    Some(Trial {
        status: Some(status),
        error_codes: Vec::new(),
        results: results.collect(),
        messages: messages.collect(),
        learns: Vec::new(),
    })
}
