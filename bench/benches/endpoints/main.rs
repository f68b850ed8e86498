//! Real parties, on threads and over NATS, beside ChoRus and bare NATS doing the same work.

mod nats;

use std::time::Instant;

use helambda::{Data, Next};
use helambda_bench::summary::{Target, record};
use helambda_bench::{chorus_bounce, chorus_over_http};

const ROUNDS: usize = 5;
const BOUNCE: &str = "../tests/programs/bounce.hel";
const STREAM: &str = "../tests/programs/stream.hel";

/// So many messages, and work that passes them and gives the protocol's result.
type Contender<'a> = (u64, &'a dyn Fn(u64) -> u64);

fn main() {
    let server = nats::Server::start();
    let (count, total) = (|messages| messages, |messages| messages * (messages + 1) / 2);
    let bounce = |messages| server.join(BOUNCE, messages, "ping").result();
    let stream = |messages| server.join(STREAM, messages, "pong").result();
    let bare = |messages| server.request_and_reply(messages);

    // ChoRus's transport puts a waiting thread to sleep, as the standard channels do. crossbeam's spin first.
    let work = "ping-pong on threads with standard channels, beside ChoRus's local transport";
    compare(work, (50_000, &|messages| on_threads(messages, standard)), (50_000, &chorus_bounce), count, 1.5);
    let work = "the same with crossbeam's channels";
    compare(
        work,
        (50_000, &|messages| on_threads(messages, crossbeam)),
        (50_000, &chorus_bounce),
        count,
        1.5,
    );
    compare("ping-pong over NATS, beside bare NATS", (20_000, &bounce), (20_000, &bare), count, 0.8);
    let work = "a stream over NATS, beside ChoRus over HTTP";
    compare(work, (500_000, &stream), (10_000, &chorus_over_http), total, 5.0);

    let peak = |messages| server.join(STREAM, messages, "pong").peak_memory().into_iter().fold(0.0, f64::max);
    let (short, long) = (peak(500_000), peak(5_000_000));
    let work = "a party's memory in a stream of 5,000,000 messages, beside a tenth of that";
    record(work, &format!("{long:.1} MB, {short:.1} MB"), long / short, Target::AtMost(1.1));
}

/// A shared machine's speed drifts, so the two take turns, and the round with the middle ratio counts.
fn compare(name: &str, ours: Contender, theirs: Contender, result: fn(u64) -> u64, target: f64) {
    let rate = |(messages, work): Contender| {
        let start = Instant::now();
        assert_eq!(work(messages), result(messages), "{name}");
        messages as f64 / start.elapsed().as_secs_f64()
    };
    let mut rounds = [(); ROUNDS].map(|()| (rate(ours), rate(theirs)));
    rounds.sort_by(|(a, b), (c, d)| (a / b).total_cmp(&(c / d)));
    let (ours, theirs) = rounds[ROUNDS / 2];
    record(name, &format!("{ours:.0} messages/s, {theirs:.0}"), ours / theirs, Target::AtLeast(target));
}

type Sender = Box<dyn Fn(String) + Send>;
type Receiver = Box<dyn Fn() -> String + Send>;
const THERE: &str = "the other party is there";

fn standard() -> (Sender, Receiver) {
    let (sender, receiver) = std::sync::mpsc::channel();
    (Box::new(move |text| sender.send(text).expect(THERE)), Box::new(move || receiver.recv().expect(THERE)))
}

fn crossbeam() -> (Sender, Receiver) {
    let (sender, receiver) = crossbeam_channel::unbounded();
    (Box::new(move |text| sender.send(text).expect(THERE)), Box::new(move || receiver.recv().expect(THERE)))
}

/// Each message goes as JSON, as it does in ChoRus.
fn on_threads(messages: u64, channel: fn() -> (Sender, Receiver)) -> u64 {
    let play = |party, send: Sender, receive: Receiver| {
        let source = std::fs::read_to_string(BOUNCE).expect("the program is there");
        let mut program = helambda::check(&source).program().expect("it is well typed");
        program.set_input("messages", &messages.to_string()).expect("it has that input");
        let mut endpoint = program.endpoint(party).expect("it has that party");
        loop {
            match endpoint.advance() {
                Next::Send { value, .. } => send(value.to_json()),
                Next::Receive { .. } => {
                    let message = Data::from_json(&receive());
                    message.and_then(|message| endpoint.receive(&message)).expect("it is an Int");
                }
                Next::Finished(result) => return result.data().and_then(|result| result.as_int()),
                Next::Failed(problem) => panic!("{}", problem.message),
            }
        }
    };
    let ((to_pong, from_ping), (to_ping, from_pong)) = (channel(), channel());
    std::thread::scope(|threads| {
        threads.spawn(|| play("pong", to_ping, from_ping));
        play("ping", to_pong, from_pong).expect("ping ends with the counter").unsigned_abs()
    })
}
