//! The `--json` output. Scripts depend on its fields: add to them, and never change one.

use std::io::{self, Write};

use helambda::link::Shared;
use helambda::{Central, Diagnostic, Exploration, Measure, Outcome, Program, Run, Status, Tally, Value};
use serde::{Serialize, Serializer};
use serde_json::json;

use crate::arguments::Command;

/// An object whose keys keep their order.
pub struct Ordered<'a, T>(pub Vec<(&'a str, T)>);

/// Written one at a time, since there can be millions.
struct Messages<'a>(&'a Run);

#[derive(Serialize)]
struct Sent<'a> {
    from: &'a str,
    to: Vec<&'a str>,
    value: String,
}

#[derive(Serialize)]
struct Between<'a> {
    from: &'a str,
    to: &'a str,
    #[serde(flatten)]
    tally: Tally,
}

/// Writes fields in the order given.
macro_rules! object {
    ($out:expr, { $($key:ident: $value:expr),* $(,)? }) => {{
        use serde::ser::SerializeMap as _;
        let mut serializer = serde_json::Serializer::new(&mut *$out);
        let mut map = serializer.serialize_map(None)?;
        $(map.serialize_entry(stringify!($key).trim_start_matches("r#"), &$value)?;)*
        map.end()?;
        writeln!($out)
    }};
}
pub(crate) use object;

/// A rejection has the fields of a success, empty.
pub fn rejected(out: &mut dyn Write, command: &Command, diagnostics: &[Diagnostic]) -> io::Result<()> {
    let (status, no_keys, no_items) = ("rejected", json!({}), json!([]));
    match command {
        Command::Check { .. } => object!(out, { status: status, r#type: (), diagnostics: diagnostics }),
        Command::Project { .. } => {
            object!(out, { status: status, projections: no_keys, diagnostics: diagnostics })
        }
        Command::Run { central: true, .. } => {
            object!(out, { status: status, results: no_keys, rules: no_items, diagnostics: diagnostics })
        }
        Command::Run { sweep: Some(_), .. } => {
            object!(out, { status: status, sizes: no_items, diagnostics: diagnostics })
        }
        Command::Run { .. } => {
            object!(out, { status: status, results: no_keys, messages: no_items, steps: no_keys, diagnostics: diagnostics })
        }
        Command::Secrets { .. } => {
            object!(out, { status: status, observers: no_items, diagnostics: diagnostics })
        }
        Command::Translate { projections: false, .. } => {
            object!(out, { status: status, source: (), diagnostics: diagnostics })
        }
        Command::Translate { .. } => {
            object!(out, { status: status, source: (), projections: no_keys, diagnostics: diagnostics })
        }
        Command::Explore { .. } => {
            object!(out, { status: status, outcomes: no_items, diagnostics: diagnostics })
        }
        #[cfg(feature = "join")]
        Command::Join { .. } => joined(out, &status, None, diagnostics),
        Command::Link { .. } | Command::Completions { .. } | Command::Fmt { .. } | Command::Lsp { .. } => {
            object!(out, { status: status, diagnostics: diagnostics })
        }
    }
}

pub fn checked(out: &mut dyn Write, program: &Program, diagnostics: &[Diagnostic]) -> io::Result<()> {
    object!(out, { status: "ok", r#type: program.type_text(), diagnostics: diagnostics })
}

pub fn projections(
    out: &mut dyn Write,
    projections: &[(&str, String)],
    diagnostics: &[Diagnostic],
) -> io::Result<()> {
    object!(out, { status: "ok", projections: Ordered(projections.to_vec()), diagnostics: diagnostics })
}

pub fn translated(
    out: &mut dyn Write,
    source: &str,
    projections: Option<Vec<(&str, String)>>,
    diagnostics: &[Diagnostic],
) -> io::Result<()> {
    match projections.map(Ordered) {
        Some(all) => {
            object!(out, { status: "ok", source: source, projections: all, diagnostics: diagnostics })
        }
        None => object!(out, { status: "ok", source: source, diagnostics: diagnostics }),
    }
}

pub fn link(out: &mut dyn Write, link: &str) -> io::Result<()> {
    object!(out, { status: "ok", link: link })
}

pub fn linked(out: &mut dyn Write, shared: &Shared) -> io::Result<()> {
    let Shared { source, inputs, unchecked, draws, drawn, .. } = shared;
    object!(out, { status: "ok", source: source, inputs: inputs, unchecked: unchecked, draws: draws, drawn: drawn })
}

#[cfg(feature = "join")]
pub fn joined(
    out: &mut dyn Write,
    status: &impl Serialize,
    result: Option<&Value>,
    diagnostics: &[Diagnostic],
) -> io::Result<()> {
    object!(out, { status: status, result: result.map(Value::canonical), diagnostics: diagnostics })
}

pub fn run(out: &mut dyn Write, program: &Program, run: &Run, diagnostics: &[Diagnostic]) -> io::Result<()> {
    #[derive(Serialize)]
    struct Cost<'a> {
        #[serde(flatten)]
        total: Tally,
        pairs: Vec<Between<'a>>,
    }
    let cost = run.cost();
    let pairs = cost.pairs.into_iter().map(|(from, to, tally)| Between { from, to, tally }).collect();
    object!(out, {
        status: run.status(),
        results: by_party(program, |party| run.result(party).as_ref().map(Value::canonical)),
        messages: Messages(run),
        steps: by_party(program, |party| run.steps(party)),
        cost: Cost { total: cost.total, pairs },
        unchecked: program.central().is_none(),
        diagnostics: diagnostics,
    })
}

pub fn sweep(out: &mut dyn Write, measures: &[Measure], diagnostics: &[Diagnostic]) -> io::Result<()> {
    let status = if measures.iter().all(|measure| measure.cost.is_ok()) { "finished" } else { "incomplete" };
    let sizes = measures.iter().map(|Measure { size, cost, .. }| {
        json!({"size": size, "cost": cost.as_ref().ok(), "problem": cost.as_ref().err()})
    });
    object!(out, { status: status, sizes: sizes.collect::<Vec<_>>(), diagnostics: diagnostics })
}

pub fn central(
    out: &mut dyn Write,
    program: &Program,
    central: &Central,
    rules: &[&str],
    diagnostics: &[Diagnostic],
) -> io::Result<()> {
    let results = by_party(program, |party| central.result(party).as_ref().map(Value::canonical));
    object!(out, { status: central.status(), results: results, rules: rules, diagnostics: diagnostics })
}

pub fn exploration(
    out: &mut dyn Write,
    exploration: &Exploration,
    diagnostics: &[Diagnostic],
) -> io::Result<()> {
    let count = |status| exploration.outcomes.iter().filter(|outcome| outcome.status == status).count();
    let (deadlocks, errors) = (count(Status::Deadlock), count(Status::RuntimeError));
    let status = match (deadlocks, errors) {
        (1.., _) => "deadlock",
        (_, 1..) => "runtime-error",
        _ if !exploration.complete => "incomplete",
        _ if count(Status::Endless) > 0 => "endless",
        _ => "finished",
    };
    object!(out, {
        status: status,
        complete: exploration.complete,
        summary: exploration.summary,
        states: exploration.states,
        orders: exploration.orders,
        deadlocks: deadlocks,
        runtime_errors: errors,
        outcomes: exploration.outcomes.iter().map(outcome).collect::<Vec<_>>(),
        diagnostics: diagnostics,
    })
}

fn outcome(outcome: &Outcome) -> impl Serialize {
    #[derive(Serialize)]
    struct Fields<'a> {
        inputs: Ordered<'a, &'a str>,
        drawn: Ordered<'a, &'a [u64]>,
        status: Status,
        results: Ordered<'a, String>,
        states: u32,
        orders: u128,
        problem: Option<&'a Diagnostic>,
        replay: Option<String>,
    }
    Fields {
        inputs: Ordered(outcome.inputs.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect()),
        drawn: Ordered(outcome.drawn.iter().map(|(party, numbers)| (party.as_str(), &numbers[..])).collect()),
        status: outcome.status,
        results: Ordered(
            outcome.results.iter().map(|(party, value)| (party.as_str(), value.canonical())).collect(),
        ),
        states: outcome.states,
        orders: outcome.orders,
        problem: outcome.problem.as_ref(),
        replay: outcome.link.as_ref().and_then(|link| link.encode().ok()),
    }
}

fn by_party<T>(program: &Program, value: impl Fn(&str) -> Option<T>) -> Ordered<'_, T> {
    Ordered(program.parties().into_iter().filter_map(|party| Some((party, value(party)?))).collect())
}

impl<T: Serialize> Serialize for Ordered<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl Serialize for Messages<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.messages().map(|sent| Sent {
            from: sent.from,
            to: sent.to,
            value: sent.value.canonical(),
        }))
    }
}
