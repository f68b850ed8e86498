//! A readable projection is true: interpreted, its text sends, receives and ends as its party does in the run.

mod marks;
mod parse;
mod run;
mod values;

use std::cell::RefCell;
use std::collections::BTreeMap;

use helambda::{Notation, Program, Run, Status};
use run::{Event, Party, Stop};
use values::{Env, Value};

use crate::generate::tape::Tape;
use crate::runner::Verdict;
use crate::sample::Sample;

pub fn a_readable_projection_does_what_its_party_does(sample: &Sample, tape: &mut Tape) -> Verdict {
    let (source, settings) = written_out(sample);
    is_true(&sample.program, &source, &settings, tape.below(120))
}

pub fn a_readable_term_in_mid_run_does_what_is_left(sample: &Sample, tape: &mut Tape) -> Verdict {
    let (source, settings) = written_out(sample);
    is_true_in_mid_run(&sample.program, &source, &settings, tape.below(40))
}

fn written_out(Sample { generated, .. }: &Sample) -> (String, Vec<(String, String)>) {
    let supplied = generated.inputs.iter().filter(|input| input.is_supplied);
    let settings = supplied.map(|input| (input.name.clone(), input.text())).collect();
    (format!("{}{}", generated.declarations, generated.main), settings)
}

fn sources_in(folder: &str) -> Vec<String> {
    let files = std::fs::read_dir(format!("{}/{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let paths = files
        .map(|file| file.unwrap().path())
        .filter(|path| path.extension().is_some_and(|end| end == "hel"));
    paths.map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

#[test]
fn the_projections_of_every_example_are_true() {
    let sources = ["../static/examples", "tests/fixtures/release-0.1/programs"].map(sources_in).concat();
    let tried: usize = sources.iter().map(|source| at_each_size(source, &[2])).sum();
    assert!(tried >= 60, "only {tried} programs");
}

#[test]
fn the_terms_of_every_form_are_true_in_mid_run() {
    for source in include_str!("programs.txt").split("\n\n") {
        for (program, steps) in
            helambda::check(source).program().iter().flat_map(|one| [0, 1, 2, 3, 8].map(|steps| (one, steps)))
        {
            is_true_in_mid_run(program, source, &[], steps)
                .unwrap_or_else(|reason| panic!("{reason}\n\nfor\n{source}"));
        }
    }
}

#[test]
fn the_projections_of_every_form_are_true() {
    for source in include_str!("programs.txt").split("\n\n") {
        assert!(
            at_each_size(source, &[1, 2, 5]) > 0,
            "{source}\n{:?}",
            helambda::check(source).diagnostics()
        );
    }
}

/// Tries a program as it is, and with its groups at each of these sizes that it allows. Gives how many were tried.
fn at_each_size(source: &str, sizes: &[usize]) -> usize {
    let Some(declared) = helambda::check(source).unchecked_program() else { return 0 };
    let resized = |size: &usize| {
        declared.groups().iter().map(|(name, _)| ((*name).to_owned(), size.to_string())).collect()
    };
    let mut tried = 0;
    for settings in
        [Vec::new()].into_iter().chain(sizes.iter().filter(|_| !declared.groups().is_empty()).map(resized))
    {
        let mut program = declared.clone();
        if settings.iter().all(|(name, value)| program.set_input(name, value).is_ok()) {
            let verdict = is_true(&program, source, &settings, if tried == 0 { 80 } else { 30 });
            verdict.unwrap_or_else(|reason| panic!("{reason}\n\nwith {settings:?}, for\n{source}"));
            tried += 1;
        }
    }
    tried
}

/// Each party's own program, and any that it shares.
fn is_true(program: &Program, source: &str, settings: &[(String, String)], width: usize) -> Verdict {
    let (mut run, notation) = (program.run(), Notation::Readable(width));
    run.finish();
    let world = World { program, source, settings, parties: program.parties(), inputs: RefCell::default() };
    let (shared, mut has_failed) = (program.distinct_projections(notation), false);
    for (me, &name) in world.parties.iter().enumerate() {
        let theirs: Vec<_> = shared
            .iter()
            .filter(|(parties, _)| parties.contains(&name))
            .map(|(_, text)| text.clone())
            .collect();
        ensure_same!(theirs.len(), 1, "the number of programs for {name}");
        let mut texts = [vec![program.projection(name, notation).unwrap()], theirs].concat();
        texts.dedup();
        for text in texts {
            has_failed |= follows(&world, (&run, 0), me, &text)
                .map_err(|reason| format!("{reason}\n\nat {name}:\n{text}"))?;
        }
    }
    ensure!(has_failed || run.status() != Status::RuntimeError, "the run fails, and no printed program does");
    Ok(())
}

/// A term does not come with its definitions, its draws so far or its families' names, so those programs are passed over.
fn is_true_in_mid_run(
    program: &Program,
    source: &str,
    settings: &[(String, String)],
    steps: usize,
) -> Verdict {
    let mut run = program.run();
    for _ in 0..steps {
        let leader = run.enabled().last().map(|step| step.leader.to_owned());
        run.step(&leader.unwrap_or_default());
    }
    let (mut whole, sent) = (run.clone(), run.messages().len());
    whole.finish();
    let world = World { program, source, settings, parties: program.parties(), inputs: RefCell::default() };
    for (me, &name) in world.parties.iter().enumerate() {
        let exact = program.projection(name, Notation::Exact(80)).unwrap();
        if !exact.starts_with("def ") && !exact.contains("random") && !source.contains("for ") {
            let text = run.term(name, Notation::Readable(60)).unwrap();
            follows(&world, (&whole, sent), me, &text)
                .map_err(|reason| format!("{reason}\n\nat {name}, after {steps} steps:\n{text}"))?;
        }
    }
    Ok(())
}

/// Holds a text to a finished run, less its first messages. Gives whether it fails.
fn follows(world: &World, (run, sent): (&Run, usize), me: usize, text: &str) -> Verdict<bool> {
    // An arm that is named by a shortened pattern cannot be read back.
    if text.contains("… =>") || run.messages().any(|message| message.value.to_string().ends_with('…')) {
        return Ok(true);
    }
    let ((definitions, main), (prelude, _)) = (parse::program(text)?, parse::program(run::PRELUDE)?);
    let index = |name: &str| world.parties.iter().position(|&party| party == name).unwrap();
    let mut events = Vec::new();
    for message in run.messages().skip(sent) {
        let (from, to): (_, Vec<_>) =
            (index(message.from), message.to.iter().map(|name| index(name)).collect());
        if from == me {
            events.push(Event::Sent(to, read(&message.value)?));
        } else if to.contains(&me) {
            events.push(Event::Received(from, read(&message.value)?));
        }
    }
    let mut party =
        Party { world, me, definitions: &definitions, prelude: &prelude, to_come: events.into(), draws: 0 };
    let (outcome, left) = (party.eval(&main, &Env::default()), party.to_come.front());
    ensure!(left.is_none(), "it comes to {outcome:?} where the run has {left:?}");
    match (&outcome, run.result(world.parties[me])) {
        (Ok(found), Some(wanted)) => ensure_same!(found.leaves(), read(&wanted)?.leaves(), "the result"),
        // A mislocated program gets stuck on ⊥, and an error elsewhere cuts a party short.
        (Err(Stop::Meaningless(_)), None) if world.program.central().is_none() => {}
        (Ok(_) | Err(Stop::Failed | Stop::Parted(_)), None) => {}
        _ => return Err(format!("it comes to {outcome:?}")),
    }
    Ok(outcome == Err(Stop::Failed))
}

fn read<'p>(value: &helambda::Value) -> Verdict<Value<'p>> {
    Ok(values::outline(&parse::program(&value.to_string().replace("<fn>", "Function"))?.1))
}

/// What a printed program takes for granted: parties, groups, inputs and draws.
pub struct World<'a> {
    program: &'a Program,
    source: &'a str,
    settings: &'a [(String, String)],
    parties: Vec<&'a str>,
    /// For `pay` or `pay[worker2]`, the run of a program that only names it.
    inputs: RefCell<BTreeMap<String, Option<Run>>>,
}

impl World<'_> {
    fn named(&self, name: &str, me: usize) -> Option<Vec<usize>> {
        let index = |name: &str| self.parties.iter().position(|&party| party == name);
        let group = self.program.groups().into_iter().find(|&(group, _)| group == name);
        let members = group
            .map(|(_, size)| (1..=size).filter_map(|number| index(&format!("{name}{number}"))).collect());
        index(name)
            .map(|party| vec![party])
            .or(members)
            .or((name.trim_end_matches('\'') == "self").then(|| vec![me]))
    }

    fn group_of(&self, me: usize) -> Vec<usize> {
        let groups = self.program.groups();
        groups
            .iter()
            .filter_map(|(name, _)| self.named(name, me))
            .find(|group| group.contains(&me))
            .unwrap_or_default()
    }

    /// Of a family, a party that has only its own part has just that part.
    fn input<'p>(&self, name: &str, me: usize) -> Option<Value<'p>> {
        let whole = self.only_naming(name)?.result(self.parties[me]);
        let part = |(member, party)| Some((member, self.input(&format!("{name}[{party}]"), me)?));
        let parts: Vec<_> = self.parties.iter().enumerate().filter_map(part).collect();
        Some(match (parts.is_empty(), Value::family(parts)) {
            (true, _) => whole.map_or(Value::Bottom, |value| read(&value).unwrap()),
            (_, Value::Family(mut parts)) if parts.len() == 1 && parts[0].0 == me => parts.remove(0).1,
            (_, family) => family,
        })
    }

    /// The source up to the first place after an input's declaration at which it can be named.
    fn only_naming(&self, input: &str) -> Option<Run> {
        let make = || {
            let declared = self.source.find(&format!("input {} :", input.split('[').next()?))?;
            let ends = self.source.match_indices(';').map(|(end, _)| end).filter(|&end| end > declared);
            let with = |end: usize, main: &str| {
                let settings = self
                    .settings
                    .iter()
                    .filter(|(name, _)| input.starts_with(name) || self.named(name, 0).is_some());
                let source = format!("{}\n{main}", &self.source[..=end]);
                helambda::check_with_inputs(&source, settings.map(|(name, value)| (&**name, &**value)))
                    .ok()?
                    .program()
            };
            let mut run = with(ends.into_iter().find(|&end| with(end, "()").is_some())?, input)?.run();
            run.finish();
            Some(run)
        };
        self.inputs.borrow_mut().entry(input.to_owned()).or_insert_with(make).clone()
    }

    /// A draw depends only on its party, its bound, and how many came before it.
    fn draw(&self, me: usize, earlier: usize, bound: i64) -> Option<i64> {
        let party = self.parties[me];
        let source =
            format!("{}random[{party}]({bound})", format!("let _ = random[{party}](1);").repeat(earlier));
        let mut run = helambda::check(&source).program()?.run();
        run.finish();
        run.result(party)?.to_string().parse().ok()
    }
}
