//! Endpoints joined by queues, with their messages as JSON, do what the simulated network does.

use std::collections::{HashMap, VecDeque};

use helambda::{Data, Next, Status};

use crate::runner::{ALL, USUAL_SIZE, for_all};
use crate::sample::compile;

#[test]
fn buffered_endpoints_give_the_simulators_results_under_any_schedule() {
    for_all(ALL, USUAL_SIZE, |generated, tape| {
        let program = compile(generated, &generated.main)?;
        let mut run = program.run();
        let status = run.finish();
        let mut running: Vec<_> =
            program.parties().into_iter().map(|party| program.endpoint(party).unwrap()).collect();
        let mut queues: HashMap<(String, String), VecDeque<String>> = HashMap::new();
        // Those that found nothing to receive since anything was last sent are kept at the end.
        let mut waiting = 0;
        while waiting < running.len() {
            let chosen = tape.below(running.len() - waiting);
            let me = running[chosen].party().to_owned();
            match running[chosen].advance() {
                Next::Send { to, value } => {
                    for recipient in to {
                        queues
                            .entry((me.clone(), recipient.to_owned()))
                            .or_default()
                            .push_back(value.to_json());
                    }
                    waiting = 0;
                }
                Next::Receive { from } => {
                    match queues.entry((from.to_owned(), me)).or_default().pop_front() {
                        Some(json) => (Data::from_json(&json)
                            .and_then(|data| running[chosen].receive(&data)))
                        .map_err(|error| format!("{json} is refused: {error}"))?,
                        None => {
                            waiting += 1;
                            let last = running.len() - waiting;
                            running.swap(chosen, last);
                        }
                    }
                }
                Next::Finished(result) => {
                    let simulated = run.result(&me).map(|result| result.to_string());
                    ensure!(
                        status != Status::Finished || simulated == Some(result.to_string()),
                        "{me} has {result}"
                    );
                    running.remove(chosen);
                }
                Next::Failed(problem) => {
                    ensure!(status == Status::RuntimeError, "{me} fails: {}", problem.message);
                    return Ok(());
                }
            }
        }
        ensure_same!((status, running.len()), (Status::Finished, 0), "the ending, and those left waiting");
        ensure!(queues.values().all(VecDeque::is_empty), "a message is never received");
        Ok(())
    });
}
