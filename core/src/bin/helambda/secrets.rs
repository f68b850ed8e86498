//! `helambda secrets`: the search with its progress, and its findings for people and for scripts.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::Args;
use helambda::{Diagnostic, Learns, Observer, SecretSearch, Secrets, Status, Witness, WitnessRun};
use indicatif::{ProgressBar, ProgressStyle};
use serde::{Serialize, Serializer as _};

use crate::arguments::{Inputs, Setup};
use crate::commands::Job;
use crate::json::{Ordered, object};
use crate::terminal::line;
use crate::{Stop, shell};

#[derive(Args)]
pub struct Flags {
    /// A party, or several that pool what they see [default: each party alone]
    #[arg(long = "observer", value_name = "P[,Q]")]
    observers: Vec<String>,
    #[command(flatten)]
    given: Inputs,
    /// Fail if an observer learns beyond its result
    #[arg(long)]
    deny_leaks: bool,
    /// Give up after this many worlds [default: 5000000]
    #[arg(long, value_name = "N")]
    max_worlds: Option<u64>,
}

const BAR_STEPS: u64 = 1000;
/// The messages shown of each run of a witness, up to the one that tells.
const MESSAGES_SHOWN: usize = 8;

pub fn execute(job: &mut Job, path: &Path, flags: &Flags) -> Result<(), Stop> {
    let program = job.program(&Setup { given: flags.given.clone(), ..Setup::default() })?;
    let observers: Vec<Vec<_>> =
        flags.observers.iter().map(|names| names.split(',').map(str::trim).collect()).collect();
    let observers: Vec<_> = observers.iter().map(Vec::as_slice).collect();
    let mut search = program.secrets(&observers).map_err(|error| Stop::Usage(error.to_string()))?;
    flags.max_worlds.into_iter().for_each(|max_worlds| search.set_max_worlds(max_worlds));
    let secrets = watch(search);
    let problem = secrets.problem.as_ref().map(|(problem, _)| problem);
    job.diagnostics.extend(problem.cloned());
    if job.is_json() { json(job.out, &secrets, &job.diagnostics) } else { text(job.out, path, &secrets) }?;
    job.conclude(problem)?;
    let has_leak = secrets.observers.iter().any(|observer| observer.beyond_result == Some(true));
    if secrets.status != Status::Finished || (flags.deny_leaks && has_leak) {
        Err(Stop::Failed)
    } else {
        Ok(())
    }
}

/// Searches until the end or Ctrl-C, with a bar if standard error is a terminal. A second Ctrl-C ends the process.
fn watch(mut search: SecretSearch) -> Secrets {
    let is_stopped = Arc::new(AtomicBool::new(false));
    // If these fail, Ctrl-C still stops the search, only without a report.
    _ = signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, is_stopped.clone());
    _ = signal_hook::flag::register(signal_hook::consts::SIGINT, is_stopped.clone());
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}%  {msg}");
    let bar = ProgressBar::new(BAR_STEPS).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    while search.advance() && !is_stopped.load(Ordering::Relaxed) {
        let (worlds, share) = search.progress();
        bar.set_message(format!("{} worlds; Ctrl-C stops", indicatif::HumanCount(worlds)));
        bar.set_position((share * BAR_STEPS as f64) as u64);
    }
    bar.finish_and_clear();
    is_stopped.store(true, Ordering::Relaxed);
    search.stop()
}

fn text(out: &mut dyn Write, path: &Path, secrets: &Secrets) -> io::Result<()> {
    line(out, &secrets.summary)?;
    secrets.advice.iter().try_for_each(|advice| line(out, advice))?;
    if let Some((_, run)) = &secrets.problem {
        line(out, &format!("  replay: {}", shell::replay(path, run)))?;
    }
    let has_news = |observer: &&Observer| !observer.learns.is_empty() || observer.witness.is_some();
    for observer in secrets.observers.iter().filter(has_news) {
        let verdict = if observer.witness.is_some() { "learns beyond" } else { "learns no more than" };
        line(out, &format!("\n{} {verdict} its result", observer.parties.join(" + ")))?;
        let width = observer.learns.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
        for (name, learns) in &observer.learns {
            let learns = match learns {
                Learns::Nothing => "nothing",
                Learns::Something => "something",
                Learns::Everything => "everything",
            };
            line(out, &format!("  {name:<width$}  {learns}"))?;
        }
        observer.witness.iter().try_for_each(|found| witness(out, path, found))?;
    }
    if secrets.observers.iter().any(|observer| has_news(&observer)) {
        line(out, &format!("\n{}", secrets.assumptions))?;
    } else if secrets.status == Status::Finished && secrets.advice.is_none() {
        line(out, "No secret is hidden from these observers: they own them all.")?;
    }
    Ok(())
}

fn witness(out: &mut dyn Write, path: &Path, witness: &Witness) -> io::Result<()> {
    let results: Vec<_> =
        witness.results.iter().map(|(party, result)| format!("{party}: {result}")).collect();
    let ([first, second], number) = (&witness.runs, witness.message + 1);
    line(
        out,
        &format!("  With the same results ({}), its message {number} tells A from B.", results.join(", ")),
    )?;
    line(
        out,
        &format!(
            "  What it has seen of A by then has odds {} under A, and {} under B.",
            first.odds, second.odds
        ),
    )?;
    for (letter, run) in ["A", "B"].into_iter().zip(&witness.runs) {
        let setting: Vec<_> = run.setting.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        line(out, &format!("  {letter}: {}", setting.join(", ")))?;
        let shown = run.received.iter().enumerate().take(number).skip(number.saturating_sub(MESSAGES_SHOWN));
        for (index, (from, to, value)) in shown {
            line(out, &format!("     {}. {from} → {}: {value}", index + 1, to.join(", ")))?;
        }
        line(out, &format!("     replay: {}", shell::replay(path, &run.link)))?;
    }
    Ok(())
}

fn json(out: &mut dyn Write, secrets: &Secrets, diagnostics: &[Diagnostic]) -> io::Result<()> {
    #[derive(Serialize)]
    struct Fields<'a, W> {
        parties: &'a [String],
        learns: Ordered<'a, Learns>,
        beyond_result: Option<bool>,
        witness: Option<W>,
    }
    let observers = secrets.observers.iter().map(|observer| Fields {
        parties: &observer.parties,
        learns: Ordered(observer.learns.iter().map(|(name, learns)| (name.as_str(), *learns)).collect()),
        beyond_result: observer.beyond_result,
        witness: observer.witness.as_ref().map(witness_json),
    });
    object!(out, {
        status: match secrets.status {
            Status::Finished => "finished",
            Status::RuntimeError => "runtime-error",
            _ => "incomplete",
        },
        summary: secrets.summary,
        advice: secrets.advice,
        worlds: secrets.worlds,
        observers: observers.collect::<Vec<_>>(),
        replay: secrets.problem.as_ref().and_then(|(_, run)| run.encode().ok()),
        diagnostics: diagnostics,
    })
}

fn witness_json(witness: &Witness) -> impl Serialize {
    #[derive(Serialize)]
    struct Fields<'a, R> {
        results: Ordered<'a, String>,
        message: usize,
        runs: [R; 2],
    }
    Fields {
        results: Ordered(
            witness.results.iter().map(|(party, value)| (party.as_str(), value.canonical())).collect(),
        ),
        message: witness.message,
        runs: witness.runs.each_ref().map(run_json),
    }
}

fn run_json(run: &WitnessRun) -> impl Serialize {
    #[derive(Serialize)]
    struct Fields<'a> {
        setting: Ordered<'a, &'a str>,
        odds: &'a str,
        received: Vec<serde_json::Value>,
        link: Option<String>,
    }
    let received = run.received.iter();
    Fields {
        setting: Ordered(run.setting.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect()),
        odds: &run.odds,
        received: received
            .map(
                |(from, to, value)| serde_json::json!({ "from": from, "to": to, "value": value.canonical() }),
            )
            .collect(),
        link: run.link.encode().ok(),
    }
}
