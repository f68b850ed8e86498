//! The paper's theorems, for the literal rules. `machines` carries them over to the crate, step by step.

use helambda::Status;

use crate::generate::Dialect;
use crate::generate::tape::Tape;
use crate::oracle::network::{Library, Network, network_of};
use crate::oracle::terms::{Halt, Term};
use crate::runner::Verdict;
use crate::sample::Sample;

const EXPLORED_STATES: u32 = 500;

pub fn preservation(sample: &Sample, _: &mut Tape) -> Verdict {
    for (steps, term) in sample.elaborated.trace().terms.into_iter().enumerate() {
        let mut checked = term.clone();
        sample.elaborated.check(&mut checked).map_err(|reason| format!("after {steps} steps, {reason}"))?;
        ensure_same!(checked, term, "after {steps} steps, who owns the lists and operators");
    }
    Ok(())
}

pub fn progress(sample: &Sample, _: &mut Tape) -> Verdict {
    let trace = sample.elaborated.trace();
    ensure!(trace.halt != Halt::Stuck, "stuck at {:?}", trace.terms.last());
    Ok(())
}

/// If `M → M'` then `⟦M⟧ →* ⟦M'⟧`.
pub fn completeness(sample: &Sample, _: &mut Tape) -> Verdict {
    let (library, trace) = (sample.elaborated.library(), sample.elaborated.trace());
    let mut network = network_of(&sample.elaborated.main, sample.elaborated.theta);
    for (rule, term) in trace.rules.iter().zip(&trace.terms[1..]) {
        // A party has one copy of a local definition, whose temporaries may be named as any of them.
        let nameless = |network: &Network| network.programs.iter().map(Term::nameless).collect::<Vec<_>>();
        let target = nameless(&network_of(term, sample.elaborated.theta));
        // No party needs more than one step to follow one step of the choreography.
        for (leader, wanted) in target.iter().enumerate() {
            if network.programs[leader].nameless() != *wanted {
                library.led_by(&network, leader).into_iter().for_each(|step| step.take(&mut network));
            }
        }
        ensure_same!(nameless(&network), target, "after {rule}, the network");
    }
    Ok(())
}

/// Whatever steps `⟦M⟧` has taken, it can go on to `⟦M'⟧`, where `M'` is the value of `M`.
pub fn soundness(sample: &Sample, schedule: &mut Tape) -> Verdict {
    let (library, theta) = (sample.elaborated.library(), sample.elaborated.theta);
    let nameless = |programs: Vec<Term>| programs.iter().map(Term::nameless).collect::<Vec<_>>();
    let wanted = sample.elaborated.trace().result().map(|value| nameless(network_of(value, theta).programs));
    for _ in 0..2 {
        ensure_same!(
            run(&library, network_of(&sample.elaborated.main, theta), schedule).map(nameless),
            wanted,
            "the last network"
        );
    }
    Ok(())
}

pub fn deadlock_freedom(sample: &Sample, schedule: &mut Tape) -> Verdict {
    let start = network_of(&sample.elaborated.main, sample.elaborated.theta);
    let end = run(&sample.elaborated.library(), start, schedule);
    ensure!(end.iter().flatten().all(Term::is_value), "the rules deadlock at {end:?}");
    // Draws and families of inputs can multiply the runs past any budget.
    let is_small = sample.generated.dialect != Dialect::Extended;
    let exploration = sample.program.explore((!is_small).then_some(EXPLORED_STATES));
    let deadlocks = exploration.outcomes.iter().any(|outcome| outcome.status == Status::Deadlock);
    ensure!((exploration.complete || !is_small) && !deadlocks, "{}", exploration.summary);
    Ok(())
}

/// The programs once the network has no step, or `None` after a runtime error.
fn run(library: &Library, mut network: Network, schedule: &mut Tape) -> Option<Vec<Term>> {
    while let Some(step) = schedule.pick(library.enabled(&network)) {
        if step.is_runtime_error() {
            return None;
        }
        step.take(&mut network);
    }
    Some(network.programs)
}
