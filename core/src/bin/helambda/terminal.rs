//! Output for people. Results go to standard output, and errors to standard error.

use std::ffi::OsString;
use std::io::{self, IsTerminal as _, Write};
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use helambda::{
    Central, Diagnostic, Exploration, Measure, Outcome, Program, Run, Severity, Status, Tally, Value,
};

use crate::shell;

/// Outcomes listed whatever they are; as many again are listed if they fail.
const LISTED: usize = 100;

/// Writes text with its control characters made visible, so that a program's strings cannot drive the terminal.
pub fn line(out: &mut dyn Write, text: &str) -> io::Result<()> {
    writeln!(out, "{}", inert(text))
}

/// A program: made safe for a terminal, and exact anywhere else.
pub fn source(out: &mut dyn Write, text: &str) -> io::Result<()> {
    match io::stdout().is_terminal() {
        true => text.lines().try_for_each(|one| line(out, one)),
        false => out.write_all(text.as_bytes()),
    }
}

pub fn note(text: &str) {
    // There is nowhere left to report a failure to write an error.
    _ = line(&mut io::stderr(), text);
}

pub fn diagnostics(path: &Path, source: &str, diagnostics: &[Diagnostic]) {
    let is_coloured = io::stderr().is_terminal() && wants_colour(|name| std::env::var_os(name));
    let renderer = if is_coloured { Renderer::styled() } else { Renderer::plain() };
    let path = if path == Path::new("-") { "<stdin>".to_owned() } else { inert(&path.to_string_lossy()) };
    let shown = same_length_inert(source);
    for diagnostic in diagnostics {
        _ = writeln!(io::stderr(), "{}\n", renderer.render(&[group(diagnostic, &path, &shown)]));
    }
}

fn wants_colour(variable: impl Fn(&str) -> Option<OsString>) -> bool {
    variable("NO_COLOR").is_none_or(|value| value.is_empty())
        && variable("TERM").is_none_or(|term| term != "dumb")
}

pub fn projections(out: &mut dyn Write, projections: &[(Vec<&str>, String)]) -> io::Result<()> {
    for (index, (parties, projection)) in projections.iter().enumerate() {
        let (gap, each) =
            (if index == 0 { "" } else { "\n" }, if parties.len() > 1 { "each of " } else { "" });
        line(out, &format!("{gap}# {each}{}", parties.join(", ")))?;
        line(out, projection)?;
    }
    Ok(())
}

pub fn run(out: &mut dyn Write, program: &Program, run: &Run) -> io::Result<()> {
    line(out, if run.messages().len() == 0 { "no messages" } else { "messages" })?;
    for (index, message) in run.messages().enumerate() {
        line(
            out,
            &format!("  {}. {} → {}: {}", index + 1, message.from, message.to.join(", "), message.value),
        )?;
    }
    results(out, program, |party| run.result(party))?;
    let cost = run.cost();
    if cost.total.multicasts > 0 {
        line(
            out,
            &format!(
                "cost\n  {}, {}",
                counted(cost.total.multicasts, "multicast", "multicasts"),
                tally(cost.total)
            ),
        )?;
    }
    cost.pairs
        .iter()
        .try_for_each(|(from, to, pair)| line(out, &format!("  {from} → {to}: {}", tally(*pair))))
}

pub fn central(out: &mut dyn Write, program: &Program, central: &Central, rules: &[&str]) -> io::Result<()> {
    line(out, if rules.is_empty() { "no steps" } else { "rules" })?;
    rules.chunks(8).try_for_each(|rules| line(out, &format!("  {}", rules.join(" "))))?;
    results(out, program, |party| central.result(party))
}

pub fn exploration(out: &mut dyn Write, path: &Path, exploration: &Exploration) -> io::Result<()> {
    line(out, &exploration.summary)?;
    let (first, rest) = exploration.outcomes.split_at(exploration.outcomes.len().min(LISTED));
    let failures: Vec<_> = rest.iter().filter(|found| found.problem.is_some()).take(LISTED).collect();
    first.iter().chain(failures.iter().copied()).try_for_each(|found| outcome(out, path, found))?;
    match rest.len() - failures.len() {
        0 => Ok(()),
        left_out => line(out, &format!("  and {left_out} more, which --json lists")),
    }
}

pub fn sweep(out: &mut dyn Write, group: &str, measures: &[Measure]) -> io::Result<()> {
    let width = group.chars().count().max(2);
    line(out, &format!("{group:>width$}  multicasts  deliveries        bits  rounds"))?;
    measures.iter().try_for_each(|Measure { size, cost, .. }| {
        let figures = match cost {
            Ok(cost) => format!(
                "{:>10}  {:>10}  {:>10}  {:>6}",
                cost.multicasts, cost.deliveries, cost.bits, cost.rounds
            ),
            Err(reason) => reason.clone(),
        };
        line(out, &format!("{size:>width$}  {figures}"))
    })
}

pub fn listed(numbers: &[u64], separator: &str) -> String {
    numbers.iter().map(u64::to_string).collect::<Vec<_>>().join(separator)
}

fn outcome(out: &mut dyn Write, path: &Path, outcome: &Outcome) -> io::Result<()> {
    let drawn = outcome.drawn.iter().map(|(party, numbers)| match numbers.split_at_checked(20) {
        Some((first, [_, ..])) => format!("{party} draws {} …", listed(first, " ")),
        _ => format!("{party} draws {}", listed(numbers, " ")),
    });
    let inputs = outcome.inputs.iter().map(|(name, value)| format!("{name} = {value}"));
    let inputs: Vec<_> = inputs.chain(drawn).collect();
    let results: Vec<_> = outcome.results.iter().map(|(party, value)| format!("{party}: {value}")).collect();
    let ending = match &outcome.problem {
        Some(problem) => problem.message.clone(),
        None if outcome.status == Status::Finished => results.join(", "),
        None if outcome.status == Status::Endless => "runs for ever".to_owned(),
        None => "not explored to its end".to_owned(),
    };
    line(out, &format!("  {}{}{ending}", inputs.join(", "), if inputs.is_empty() { "" } else { "  ⇒  " }))?;
    let (Some(replay), Some(link)) = (&outcome.replay, &outcome.link) else { return Ok(()) };
    line(out, &format!("    replay: {}", shell::replay(path, replay)))?;
    link.encode().map_or(Ok(()), |fragment| line(out, &format!("    or in the playground: {fragment}")))
}

fn results(out: &mut dyn Write, program: &Program, result: impl Fn(&str) -> Option<Value>) -> io::Result<()> {
    line(out, "results")?;
    program.parties().into_iter().try_for_each(|party| {
        line(
            out,
            &format!(
                "  {party}: {}",
                result(party).map_or("(not finished)".to_owned(), |value| value.to_string())
            ),
        )
    })
}

fn tally(tally: Tally) -> String {
    let deliveries = counted(tally.deliveries, "delivery", "deliveries");
    format!(
        "{deliveries}, {}, {}",
        counted(tally.bits, "bit", "bits"),
        counted(tally.rounds, "round", "rounds")
    )
}

fn counted(count: u64, singular: &str, plural: &str) -> String {
    format!("{count} {}", if count == 1 { singular } else { plural })
}

fn group<'a>(diagnostic: &'a Diagnostic, path: &'a str, source: &'a str) -> Group<'a> {
    let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let mut group = Group::with_title(level.primary_title(inert(&diagnostic.message)).id(diagnostic.code));
    let is_quotable = diagnostic.labels.iter().all(|label| source.get(label.range.clone()).is_some());
    if is_quotable && !source.trim().is_empty() {
        let marks = diagnostic.labels.iter().enumerate().map(|(index, label)| {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(label.range.clone())
                .label(Some(inert(&label.message)).filter(|message| !message.is_empty()))
        });
        group = group.element(Snippet::source(source).path(path).annotations(marks));
    } else {
        group = group.element(Origin::path(path).line(diagnostic.line).char_column(diagnostic.column));
    }
    let help = diagnostic.help.iter().map(|help| Level::HELP.message(inert(help)));
    let fixes = diagnostic.fixes.iter().map(|fix| Level::NOTE.with_name("fix").message(inert(&fix.title)));
    let rule = diagnostic.rule.map(|rule| Level::NOTE.with_name("rule").message(rule));
    group.elements(help.chain(fixes).chain(rule))
}

pub fn is_active(character: char) -> bool {
    character.is_control() && character != '\n'
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn inert(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_active(character) { shown.extend(character.escape_unicode()) } else { shown.push(character) }
    }
    shown
}

/// The source with every offset kept: lone CRs become line breaks, and control characters question marks.
fn same_length_inert(source: &str) -> String {
    let shown = source.char_indices().map(|(at, character)| match character {
        '\r' if source[at..].starts_with("\r\n") => "\r".to_owned(),
        '\r' => "\n".to_owned(),
        _ if character != '\t' && is_active(character) => "?".repeat(character.len_utf8()),
        _ => character.to_string(),
    });
    shown.collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_dumb_terminal_and_no_color_get_none() {
        let with = |set: &str, value: &str| super::wants_colour(|name| (name == set).then(|| value.into()));
        assert!(with("TERM", "xterm") && with("NO_COLOR", ""));
        assert!(!with("TERM", "dumb") && !with("NO_COLOR", "1"));
    }
}
