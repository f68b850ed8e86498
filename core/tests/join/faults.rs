//! Parties and servers that fail partway.

use serde_json::json;

use crate::impostor::Client;
use crate::support::{ENDLESS, Party, Server};

/// Short enough to wait for, and long enough for processes to start on a busy machine.
const TIMEOUT: &str = "8";

fn under_way(server: &Server, source: &str, timeout: &str) -> [Party; 3] {
    let mut watcher = Client::watching(server, "helambda.default.q.p");
    let flags = ["--timeout", timeout, "--max-steps", "99999999999"];
    let parties = ["p", "q", "r"].map(|party| server.join(source, party, &flags));
    watcher.message();
    parties
}

#[test]
fn a_party_that_dies_or_hangs_is_named_by_all_the_others() {
    let servers = [Server::start(), Server::start()];
    let runs = servers.each_ref().map(|server| under_way(server, ENDLESS, TIMEOUT));
    runs[0][1].signal("KILL");
    runs[1][1].signal("STOP");
    for [p, _q, r] in runs {
        p.fails_with("q has not been heard from");
        r.fails_with("q has not been heard from");
    }
}

#[test]
fn a_party_that_is_interrupted_says_so() {
    for signal in ["INT", "TERM"] {
        let server = Server::start();
        let parties = under_way(&server, ENDLESS, "600");
        parties[2].signal(signal);
        parties.into_iter().for_each(|party| party.fails_with("r was interrupted"));
    }
}

#[test]
fn a_party_that_fails_ends_even_those_that_have_their_result() {
    let (server, source) = (Server::start(), "com[q][r] (1 / com[p][q] 0)");
    let [p, q, r] = ["p", "q", "r"].map(|party| server.join(source, party, &[]));
    assert!(q.failure("runtime-error").contains("divides by zero"));
    p.fails_with("q failed");
    r.fails_with("q failed");

    let (p, _q) = (server.join(ENDLESS, "p", &["--max-steps", "50"]), server.join(ENDLESS, "q", &[]));
    server.join(ENDLESS, "r", &[]).fails_with("p failed");
    assert!(p.failure("step-limit").contains("50"));
}

#[test]
fn a_party_that_computes_for_longer_than_the_timeout_is_not_taken_for_dead() {
    let server = Server::start();
    let source = "def climb(n : Int@q) : Int@q = climb(n + 1); let _ = com[q][p] 0; com[q][r] climb(0)";
    let [p, q, _r] = under_way(&server, source, TIMEOUT);
    let mut watcher = Client::watching(&server, "helambda.default.q.p");
    // Each of these is a fifth of a second after the last.
    (0..50).for_each(|_| _ = watcher.frame());
    q.signal("INT");
    p.fails_with("q was interrupted");
}

#[test]
fn a_run_survives_a_restart_of_the_server() {
    let source = "def rally(left : Int@[p, q], n : Int@p) : Int@p =
          if left == 0 then n else rally(left - 1, com[q][p] (com[p][q] n * 3 + left) % 1000003);
        com[p][r] rally(10000, 1)";
    let mut server = Server::start();
    let [_p, q, r] = under_way(&server, source, "600");
    // With q stopped, the run cannot be over before the server is.
    q.signal("STOP");
    server.restart();
    q.signal("CONT");
    let mut run = helambda::check(source).program().unwrap().run();
    run.finish();
    assert_eq!(r.result(), run.result("r").unwrap().canonical());
}

#[test]
fn a_server_that_goes_away_or_is_not_there_is_reported() {
    let mut server = Server::start();
    let parties = under_way(&server, ENDLESS, TIMEOUT);
    server.kill();
    let ending = server.join_with(ENDLESS, "p", &[], &[]).end();
    assert_eq!((ending.exit, ending.err.lines().count()), (Some(1), 1));
    assert!(ending.err.contains("start one with `nats-server"), "{}", ending.err);
    parties.into_iter().for_each(|party| party.fails_with("went away"));
}

#[test]
fn a_message_of_the_wrong_type_or_form_is_refused() {
    for (line, words) in [
        (r#"{"version":1,"value":["1"]}"#, "a String where Int is expected"),
        (r#"{"version":1,"value":{"tuple":[]}}"#, "a tuple of 0 where List Int is expected"),
        (r#"{"version":2,"value":[1]}"#, "version 2"),
        ("[1]", "its JSON needs `{`"),
    ] {
        let server = Server::start();
        let mut p = Client::watching(&server, "helambda.default.q.p");
        let q = server.join("com[p][q] list(1)", "q", &[]);
        let greeting = p.frame().header;
        let stream =
            json!({"stream": {"offset": 0, "arrived": 0, "read": 0, "done": false, "both_done": false}});
        for (body, bytes) in [(&greeting["body"], String::new()), (&stream, format!("{line}\n"))] {
            let header = json!({"version": 1, "from": 7, "to": greeting["from"], "body": body});
            p.publish("helambda.default.p.q", &header, &bytes);
        }
        let message = q.failure("network-error");
        assert!(message.starts_with("p sent q a message") && message.contains(words), "{message}");
    }
}
