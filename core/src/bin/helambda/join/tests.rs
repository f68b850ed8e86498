//! Sessions over a network that loses, repeats and reorders frames.

use std::time::Duration;

use super::frame::{self, Body, Header, Progress, Terms, Trouble};
use super::session::{Halt, Session};
use super::stream::WINDOW;

const NAMES: [&str; 3] = ["p", "q", "r"];
const ROOM: usize = 20_000;

fn session(me: usize, claim: u64) -> Session {
    let terms = Terms { program: "0".repeat(32), parties: "0".repeat(32), inputs: "0".repeat(32) };
    let parties = NAMES.map(|name| (name.to_owned(), terms.clone()));
    Session::new(parties.to_vec(), me, claim, Duration::from_secs(600))
}

struct Network {
    sessions: Vec<Session>,
    /// Sender, recipient and frame.
    in_flight: Vec<(usize, usize, Vec<u8>)>,
    random: fastrand::Rng,
    /// The chance that a frame is lost, and that it is repeated or held back.
    loss: f64,
}

impl Network {
    fn new(seed: u64, loss: f64) -> Self {
        let sessions = (0..3).map(|me| session(me, u64::MAX - me as u64)).collect();
        Self { sessions, in_flight: Vec::new(), random: fastrand::Rng::with_seed(seed), loss }
    }

    /// One tick's traffic. Gives the bytes published.
    fn round(&mut self) -> usize {
        let mut published = 0;
        for (from, session) in self.sessions.iter_mut().enumerate() {
            session.tick().unwrap();
            for (to, frame) in session.frames(ROOM) {
                assert!(frame.iter().position(|&byte| byte == b'\n').unwrap() < frame::HEADER_BYTES);
                published += frame.len();
                self.in_flight.push((from, NAMES.iter().position(|&name| name == to).unwrap(), frame));
            }
        }
        for (from, to, frame) in std::mem::take(&mut self.in_flight) {
            if self.random.f64() >= self.loss {
                self.sessions[to].hear(NAMES[from], &frame).unwrap();
            }
            if self.random.f64() < self.loss {
                self.in_flight.push((from, to, frame));
            }
        }
        published
    }

    fn started() -> Self {
        let mut network = Self::new(0, 0.0);
        while !network.sessions.iter().all(Session::may_run) {
            network.round();
        }
        network
    }
}

#[test]
fn every_line_arrives_once_and_in_order_whatever_is_lost() {
    for seed in 0..20 {
        let mut network = Network::new(seed, 0.2);
        let length =
            |random: &mut fastrand::Rng| if random.u8(..30) == 0 { 400_000 } else { random.usize(..3_000) };
        let lines: Vec<_> =
            (0..40).map(|index| format!("{index}{}", "x".repeat(length(&mut network.random)))).collect();
        // Each sends every line to the next party round the ring, and reads one after each.
        let (mut sent, mut received) = ([0; 3], [0; 3]);
        for _ in 0..20_000 {
            for (me, session) in network.sessions.iter_mut().enumerate() {
                let is_sending = if me == 0 { sent[me] == received[me] } else { sent[me] < received[me] };
                if !session.may_run() {
                    continue;
                } else if received[me] + sent[me] == 2 * lines.len() {
                    session.finish().unwrap();
                } else if is_sending {
                    session.send(NAMES[(me + 1) % 3], &lines[sent[me]]);
                    sent[me] += 1;
                } else if let Some(line) = session.receive(NAMES[(me + 2) % 3]).unwrap() {
                    assert!(line.strip_suffix(b"\n") == Some(lines[received[me]].as_bytes()), "seed {seed}");
                    received[me] += 1;
                }
            }
            network.round();
            if network.sessions.iter().all(Session::is_over) {
                break;
            }
        }
        assert!(network.sessions.iter().all(Session::is_over), "seed {seed}: {sent:?} {received:?}");
    }
}

#[test]
fn a_sender_waits_a_window_ahead_of_a_receiver_that_does_not_read() {
    let (mut network, mut sent, mut published) = (Network::started(), 0, 0);
    for _ in 0..20 {
        while network.sessions[0].may_run() {
            network.sessions[0].send("q", &"x".repeat(999));
            sent += 1_000;
        }
        published += network.round() as u64;
    }
    assert!(sent <= WINDOW + 1_000 && published < WINDOW + 50_000, "{sent} {published}");
    while network.sessions[1].receive("p").unwrap().is_some() {}
    network.round();
    assert!(network.sessions[0].may_run());
}

#[test]
fn a_sender_that_ignores_the_window_or_claims_too_much_is_refused() {
    let beyond = Progress { offset: WINDOW, ..Progress::default() };
    for progress in
        [beyond, Progress { offset: u64::MAX, ..beyond }, Progress { arrived: 1, ..Progress::default() }]
    {
        let header =
            Header { version: frame::VERSION, from: u64::MAX, to: None, body: Body::Stream(progress) };
        let heard = Network::started().sessions[1].hear("p", &frame::encode(&header, b"x"));
        assert_eq!(heard, Err(Halt::seen(Trouble::BadMessage, "p")));
    }
}

#[test]
fn a_message_that_is_never_read_is_an_error() {
    let mut network = Network::started();
    network.sessions[0].send("q", "1");
    network.round();
    assert_eq!(network.sessions[1].finish(), Err(Halt::seen(Trouble::BadMessage, "p")));
}

#[test]
fn nobody_runs_until_every_two_parties_agree() {
    let mut network = Network::new(0, 0.0);
    for _ in 0..5 {
        for (from, from_name) in NAMES.into_iter().enumerate() {
            network.sessions[from].tick().unwrap();
            for (to, frame) in network.sessions[from].frames(ROOM) {
                // p and q each meet r, but not each other.
                if from_name == "r" || to == "r" {
                    let to = NAMES.iter().position(|&name| name == to).unwrap();
                    network.sessions[to].hear(from_name, &frame).unwrap();
                }
            }
        }
    }
    assert!(network.sessions[2].absent().is_empty() && !network.sessions[2].may_run());
}

#[test]
fn another_version_is_named_as_one() {
    let heard = session(0, 1).hear("q", b"{\"version\":2,\"anything\":[]}\n");
    assert_eq!(heard, Err(Halt::seen(Trouble::OtherVersion, "q")));
}
