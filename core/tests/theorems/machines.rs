//! The crate's machines take the literal rules' steps one for one, and read back as the same terms.

use helambda::{Run, Status};

use crate::generate::tape::Tape;
use crate::oracle::masking::with_whole_lists;
use crate::oracle::network::{Library, Network, network_of};
use crate::oracle::parse;
use crate::oracle::projection::project;
use crate::oracle::terms::{Halt, PRELUDE, Term};
use crate::oracle::types::{NAMES, Parties};
use crate::runner::Verdict;
use crate::sample::{EXACT, Sample, canonical};

pub fn projections_are_the_papers(sample: &Sample, _: &mut Tape) -> Verdict {
    let library = sample.elaborated.library();
    for party in sample.elaborated.theta.iter() {
        let text = sample.program.projection(NAMES[party], EXACT).unwrap();
        let (definitions, main) = parse::program(&text, Parties::NONE);
        ensure_same!(main, project(&sample.elaborated.main, party), "the program of {}", NAMES[party]);
        let mut used = Vec::new();
        definitions.values().chain([&main]).for_each(|term| term.instances(&mut used));
        // A projection does not list the prelude.
        used.retain(|instance| !PRELUDE.contains(&&*instance.0));
        for instance in used.iter().chain(definitions.keys()) {
            ensure_same!(
                definitions.get(instance).map(Term::nameless),
                library.0[party].get(instance).map(Term::nameless),
                "{instance:?} at {}",
                NAMES[party]
            );
        }
    }
    Ok(())
}

pub fn the_network_follows_the_rules_under_any_schedule(sample: &Sample, schedule: &mut Tape) -> Verdict {
    let network = network_of(&sample.elaborated.main, sample.elaborated.theta);
    follow_network(sample.program.run(), &sample.elaborated.library(), network, schedule)
}

pub fn the_central_machine_follows_the_rules(sample: &Sample, _: &mut Tape) -> Verdict {
    let Sample { program, elaborated: choreography, .. } = sample;
    let (mut central, trace) = (program.central().unwrap(), choreography.trace());
    for (steps, (&rule, wanted)) in (1..).zip(trace.rules.iter().zip(&trace.terms[1..])) {
        ensure_same!(central.step(), Some(rule), "the rule of step {steps}");
        let text = central.term(EXACT);
        let mut term = parse::term(&text, choreography.theta);
        choreography.check(&mut term).map_err(|reason| format!("after step {steps}, {reason}:\n{text}"))?;
        ensure_same!(
            with_whole_lists(&term).nameless(),
            with_whole_lists(wanted).nameless(),
            "after step {steps}, the term\n{text}\n"
        );
    }
    if trace.halt == Halt::RuntimeError {
        central.step();
        ensure_same!(central.status(), Status::RuntimeError, "the ending");
    } else {
        ensure_same!((central.step(), central.status()), (None::<&str>, Status::Finished), "the ending");
    }
    for party in choreography.theta.iter() {
        let found = central.result(NAMES[party]).map(|value| value.canonical());
        ensure_same!(
            found,
            trace.result().map(|value| canonical(&project(value, party))),
            "the result at {}",
            NAMES[party]
        );
    }
    Ok(())
}

pub fn follow_network(mut run: Run, library: &Library, mut network: Network, schedule: &mut Tape) -> Verdict {
    let (mut steps, mut sent) = (vec![0; network.programs.len()], Vec::new());
    loop {
        let enabled = library.enabled(&network);
        let found: Vec<_> = run.enabled().into_iter().map(|step| (step.leader, step.recipients)).collect();
        let wanted = enabled.iter().map(|step| {
            (NAMES[step.leader], step.message.as_ref().map_or(Vec::new(), |message| message.to.names()))
        });
        ensure_same!(found, wanted.collect::<Vec<_>>(), "after {steps:?} steps, what is enabled");

        let Some(step) = schedule.pick(enabled) else { break };
        ensure!(run.step(NAMES[step.leader]), "an enabled step was refused");
        if step.is_runtime_error() {
            ensure_same!(run.status(), Status::RuntimeError, "the ending");
            return Ok(());
        }
        step.take(&mut network);
        for (party, rule, wanted) in &step.moves {
            steps[*party] += 1;
            let text = run.term(NAMES[*party], EXACT).unwrap();
            ensure_same!(
                parse::term(&text, Parties::NONE).nameless(),
                wanted.nameless(),
                "after {rule} at {}, the term\n{text}\n",
                NAMES[*party]
            );
        }
        sent.extend(
            step.message.map(|message| (NAMES[message.from], message.to.names(), canonical(&message.value))),
        );
    }

    let messages = run.messages().map(|message| (message.from, message.to, message.value.canonical()));
    ensure_same!(messages.collect::<Vec<_>>(), sent, "the list of messages");
    ensure_same!(
        run.status(),
        if network.has_finished() { Status::Finished } else { Status::Deadlock },
        "the ending"
    );
    for (party, term) in network.programs.iter().enumerate() {
        let found = (run.steps(NAMES[party]), run.result(NAMES[party]).map(|value| value.canonical()));
        ensure_same!(
            found,
            (Some(steps[party]), term.is_value().then(|| canonical(term))),
            "the end of {}",
            NAMES[party]
        );
    }
    Ok(())
}
