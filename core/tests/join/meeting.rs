//! Parties find each other in any order, and refuse to run unless they agree.

use crate::impostor::Client;
use crate::support::{ENDLESS, Server};

const RELAY: &str = "input n : Int@[p, q] = 1; com[q][r] (com[p][q] n + n)";

#[test]
fn each_party_says_whom_it_is_waiting_for() {
    let server = Server::start();
    let mut r = server.join(RELAY, "r", &[]);
    assert_eq!(r.awaited(), "p and q");
    let mut p = server.join(RELAY, "p", &[]);
    assert_eq!(r.awaited(), "q");
    assert!(p.awaited().starts_with('q'));
    let q = server.join(&format!("{RELAY}\r\n"), "q", &[]);
    assert_eq!([p.result(), q.result(), r.result()], ["⊥", "⊥", "2"]);
}

#[test]
fn a_party_that_never_comes_is_named() {
    Server::start()
        .join("com[p][q] 1", "p", &["--timeout", "1"])
        .fails_with("q did not join the session `default` in 1 s");
}

#[test]
fn different_programs_are_refused() {
    let server = Server::start();
    let (p, q) = (server.join("com[p][q] 1", "p", &[]), server.join("com[p][q] 2", "q", &[]));
    p.fails_with("q runs a different program from p");
    q.fails_with("p runs a different program from q");
}

#[test]
fn different_shared_inputs_are_refused_by_everyone() {
    let server = Server::start();
    let mut r = server.join(RELAY, "r", &[]);
    r.awaited();
    let (p, q) = (server.join(RELAY, "p", &["--input", "n=2"]), server.join(RELAY, "q", &[]));
    for party in [p, q, r] {
        party.fails_with("have different values for an input that they share");
    }
    let agreed =
        [server.join(RELAY, "p", &["--input", "n=2"]), server.join(RELAY, "q", &["--input", "n= 2"])];
    assert_eq!(server.join(RELAY, "r", &[]).result(), "4");
    drop(agreed);
}

#[test]
fn a_party_claimed_twice_is_refused() {
    let server = Server::start();
    let mut q = server.join(RELAY, "q", &[]);
    q.awaited();
    for party in [server.join(RELAY, "p", &[]), server.join(RELAY, "p", &[]), q] {
        party.fails_with("p is claimed twice");
    }
}

#[test]
fn a_latecomer_is_turned_away_and_the_run_goes_on() {
    let server = Server::start();
    let mut watcher = Client::watching(&server, "helambda.default.q.p");
    let flags = ["--max-steps", "99999999999"];
    let [p, q, _r] = ["p", "q", "r"].map(|party| server.join(ENDLESS, party, &flags));
    watcher.message();
    server.join(ENDLESS, "q", &[]).fails_with("under way with another q");
    q.signal("INT");
    p.fails_with("q was interrupted");
}

#[test]
fn what_cannot_be_run_is_said_before_connecting() {
    let mut server = Server::start();
    server.kill();
    assert_eq!(server.join("1@p + 2@q", "p", &[]).end().json()["status"], "rejected");
    for (party, flags, words) in [
        ("s", &[][..], "the program has p, q, r"),
        ("p", &["--timeout", "0"], "number of seconds"),
        ("p", &["--server", "http://127.0.0.1"], "invalid scheme"),
        ("p", &["--creds", "no-such.creds"], "cannot read credentials from no-such.creds"),
    ] {
        let ending = server.join(RELAY, party, flags).end();
        assert!(ending.exit == Some(2) && ending.err.contains(words), "{flags:?}: {}", ending.err);
    }
    assert!(
        server
            .join_with(RELAY, "p", &[], &[("NATS_CA", "no.pem")])
            .end()
            .err
            .contains("no.pem, which NATS_CA")
    );
}

#[test]
fn different_sizes_are_refused() {
    let (server, source) = (Server::start(), "parties boss, w[2]; for v in [w] . com[boss][v] 1");
    for joining_late in ["w1", "w3"] {
        let mut boss = server.join(source, "boss", &[]);
        boss.awaited();
        server
            .join(source, joining_late, &["--input", "w=3"])
            .fails_with("boss has groups of different sizes");
        boss.fails_with(&format!("{joining_late} has groups of different sizes"));
    }
}
