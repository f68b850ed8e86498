//! `helambda join`: one party as a process of its own, which meets the others through a NATS server.

mod flags;
mod frame;
mod server;
mod session;
mod stream;
#[cfg(test)]
mod tests;
mod wording;

use futures_util::{FutureExt as _, StreamExt as _};
use helambda::{Data, Diagnostic, Endpoint, Next, Program, Value};
use ring::digest::{SHA256, digest};
use ring::rand::SystemRandom;
use tokio::time::{self, MissedTickBehavior};

use crate::commands::Job;
use crate::{Stop, terminal};
pub use flags::Joining;
use frame::{Terms, Trouble};
use server::{Account, Server};
use session::{Halt, Session, TICK};

/// Steps, or frames, between two looks at the clock: well under a millisecond.
const SLICE: u64 = 5_000;

/// Why a party has no result.
enum Fault {
    /// Its own program failed.
    Program(Box<Diagnostic>),
    /// With any detail that is only for this party.
    Session(Halt, Option<String>),
    Server(String),
}

struct Party<'a> {
    endpoint: &'a mut Endpoint,
    name: String,
    session: Session,
    result: Option<Value>,
}

pub fn join(job: &mut Job, joining: &Joining) -> Result<(), Stop> {
    let program = job.program(&joining.setup())?;
    let mut endpoint = program.endpoint(&joining.party).map_err(|error| Stop::Usage(error.to_string()))?;
    let name = endpoint.party().to_owned();
    if let Some(input) = endpoint.ignored_inputs().first() {
        return Err(Stop::Usage(format!(
            "input `{input}` is not {name}'s; give it only to those who own it"
        )));
    }
    let claim = random().ok_or(Stop::Usage("the system gives no random numbers".to_owned()))?;
    if joining.draws.is_none() {
        endpoint.draw_with(draw);
    }
    let me = program.parties().iter().take_while(|&&party| party != name).count();
    let session = Session::new(terms(&job.source, &program, &endpoint), me, claim, joining.timeout);
    let mut party = Party { endpoint: &mut endpoint, name, session, result: None };
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let outcome = runtime.block_on(async {
        let account = Account::new(joining.server.as_deref(), joining.creds.as_deref()).await?;
        Ok::<_, Stop>(party.take_part(account, joining).await)
    })?;
    // A lookup of the server's name may still be under way.
    runtime.shutdown_background();

    let (status, result, problem) = match outcome {
        Ok(result) => (serde_json::json!("finished"), Some(result), None),
        Err(Fault::Program(problem)) => (serde_json::json!(endpoint.status()), None, Some(*problem)),
        Err(Fault::Session(halt, detail)) => {
            let message = wording::halt(&halt, detail.as_deref(), &endpoint, joining);
            ("network-error".into(), None, Some(endpoint.network_error(&message)))
        }
        Err(Fault::Server(message)) => ("network-error".into(), None, Some(endpoint.network_error(&message))),
    };
    job.diagnostics.extend(problem.clone());
    match (job.is_json(), result) {
        (true, result) => crate::json::joined(job.out, &status, result.as_ref(), &job.diagnostics)?,
        (false, Some(result)) => terminal::line(job.out, &result.to_string())?,
        (false, None) => {}
    }
    match problem {
        // No line of the program is to blame, so none is quoted.
        Some(problem) if problem.code == "network" && !job.is_json() => {
            terminal::note(&format!("error[network]: {}", problem.message));
            Err(Stop::Failed)
        }
        _ => job.conclude(problem.as_ref()),
    }
}

/// What this party must agree on with each party, in column order.
fn terms(source: &str, program: &Program, endpoint: &Endpoint) -> Vec<(String, Terms)> {
    let hash = |text: &str| -> String {
        digest(&SHA256, text.as_bytes()).as_ref()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
    };
    let (text, parties) = (hash(source.replace("\r\n", "\n").trim_end()), hash(&program.parties().join(" ")));
    let with = |party: &str| {
        // What is said to another process that claims this party must tell nothing of its private inputs.
        let shared = endpoint.inputs_shared_with(party).into_iter().filter(|_| party != endpoint.party());
        let inputs = hash(&shared.map(|(_, value)| value.to_json()).collect::<String>());
        (party.to_owned(), Terms { program: text.clone(), parties: parties.clone(), inputs })
    };
    program.parties().into_iter().map(with).collect()
}

fn random() -> Option<u64> {
    Some(u64::from_le_bytes(ring::rand::generate(&SystemRandom::new()).ok()?.expose()))
}

/// Uniform below the bound: numbers past its last whole multiple would favour small results.
fn draw(bound: u64) -> u64 {
    loop {
        if let Some(number) = random().filter(|&number| number <= u64::MAX - bound.wrapping_neg() % bound) {
            return number % bound;
        }
    }
}

impl Party<'_> {
    async fn take_part(&mut self, account: Account, joining: &Joining) -> Result<Value, Fault> {
        let mut server =
            account.connect(&joining.session, &self.name, joining.timeout).await.map_err(Fault::Server)?;
        let interrupted = Fault::Session(Halt::seen(Trouble::Interrupted, &self.name), None);
        let outcome = tokio::select! {
            biased;
            () = interruption() => Err(interrupted),
            outcome = self.converse(&mut server) => outcome,
        };
        match &outcome {
            Ok(_) => {}
            Err(Fault::Session(halt, _)) => server.publish(self.session.abort(halt)).await,
            Err(Fault::Program(_) | Fault::Server(_)) => {
                server.publish(self.session.abort(&Halt::seen(Trouble::Failed, &self.name))).await;
            }
        }
        server.close(&self.name, self.session.farewell()).await;
        outcome
    }

    async fn converse(&mut self, server: &mut Server) -> Result<Value, Fault> {
        let mut ticks = time::interval_at(time::Instant::now() + TICK, TICK);
        ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let mut awaited = String::new();
        loop {
            let is_busy = self.compute()?;
            server.publish(self.session.frames(server.room().map_err(Fault::Server)?)).await;
            if let Some(result) = self.result.take_if(|_| self.session.is_over()) {
                return Ok(result);
            }
            tokio::select! {
                biased;
                _ = ticks.tick() => {
                    self.hear_all(server)?;
                    self.tick(server)?;
                    let absent = wording::list(&self.session.absent());
                    if std::mem::replace(&mut awaited, absent) != awaited && !awaited.is_empty() {
                        terminal::note(&format!("{} is waiting for {awaited}", self.name));
                    }
                }
                Some(refusal) = server.refusals.recv() => {
                    return Err(Fault::Server(format!("the NATS server refuses {}: {refusal}", self.name)));
                }
                Some(message) = server.frames.next() => {
                    self.session.hear(Server::sender(&message), &message.payload)?;
                    self.hear_all(server)?;
                }
                () = tokio::task::yield_now(), if is_busy => {}
            }
        }
    }

    fn hear_all(&mut self, server: &mut Server) -> Result<(), Halt> {
        let waiting = std::iter::from_fn(|| server.frames.next().now_or_never().flatten());
        waiting
            .take(SLICE as usize)
            .try_for_each(|message| self.session.hear(Server::sender(&message), &message.payload))
    }

    fn tick(&mut self, server: &Server) -> Result<(), Fault> {
        self.session.tick().map_err(|halt| match server.is_connected() {
            true => halt.into(),
            false => Fault::Server(format!(
                "the NATS server at {} went away, and has not come back",
                server.address
            )),
        })
    }

    /// Runs the program for a slice. False if it must wait for another party.
    fn compute(&mut self) -> Result<bool, Fault> {
        for _ in 0..SLICE / 10 {
            if !self.session.may_run() {
                return Ok(false);
            }
            match self.endpoint.advance_by(SLICE) {
                None => break,
                Some(Next::Send { to, value }) => {
                    let line = value.to_json();
                    if line.len() > stream::MESSAGE_BYTES {
                        let limit = stream::MESSAGE_BYTES >> 20;
                        return Err(Fault::Server(format!(
                            "a message is past the limit of {limit} MB as JSON"
                        )));
                    }
                    to.into_iter().for_each(|recipient| self.session.send(recipient, &line));
                }
                Some(Next::Receive { from }) => {
                    let Some(line) = self.session.receive(from)? else { return Ok(false) };
                    let halt = Halt::seen(Trouble::BadMessage, from);
                    self.deliver(&line).map_err(|reason| Fault::Session(halt, Some(reason)))?;
                }
                Some(Next::Finished(result)) => {
                    self.result = Some(result);
                    self.session.finish()?;
                }
                Some(Next::Failed(problem)) => return Err(Fault::Program(problem)),
            }
        }
        Ok(true)
    }

    fn deliver(&mut self, line: &[u8]) -> Result<(), String> {
        let text = std::str::from_utf8(line).map_err(|_| "it is not UTF-8")?;
        Data::from_json(text).and_then(|data| self.endpoint.receive(&data)).map_err(|error| error.to_string())
    }
}

/// Ends at Ctrl+C, or when the process is asked to stop.
async fn interruption() {
    #[cfg(unix)]
    {
        use tokio::signal::unix::{SignalKind, signal};
        let kinds = [SignalKind::interrupt(), SignalKind::terminate()];
        if let [Ok(mut interrupt), Ok(mut terminate)] = kinds.map(signal) {
            tokio::select! {
                _ = interrupt.recv() => return,
                _ = terminate.recv() => return,
            }
        }
    }
    if tokio::signal::ctrl_c().await.is_err() {
        std::future::pending().await
    }
}

impl From<Halt> for Fault {
    fn from(halt: Halt) -> Self {
        Self::Session(halt, None)
    }
}
