//! Runs that finish, and finish as the simulator does.

use std::collections::BTreeSet;

use helambda::Status;

use crate::impostor::Client;
use crate::support::Server;

fn assert_as_simulated(server: &Server, source: &str) {
    let program = helambda::check(source).program().unwrap();
    let mut run = program.run();
    assert_eq!(run.finish(), Status::Finished);
    let parties: Vec<_> = program
        .parties()
        .into_iter()
        .map(|party| (party, server.join(source, party, &["--draws", "0"])))
        .collect();
    for (name, party) in parties {
        assert!(party.result() == run.result(name).unwrap().canonical(), "{name} in {source}");
    }
}

/// They follow each other in one session, as a script would run them.
#[test]
fn every_example_gives_what_the_simulator_gives() {
    let (server, mut count) = (Server::start(), 0);
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../static/examples")).unwrap() {
        let source = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        if helambda::check(&source)
            .program()
            .is_some_and(|program| program.run().finish() == Status::Finished)
        {
            assert_as_simulated(&server, &source);
            count += 1;
        }
    }
    assert!(count >= 18, "{count}");
}

#[test]
fn a_party_alone_and_parties_with_unusual_names_run() {
    let server = Server::start();
    assert_as_simulated(&server, "1@p + 2");
    assert_as_simulated(&server, "com[Zoë][名, _x] \"a\\n\\\"🙂\"");
    let [p, q] = ["p", "q"].map(|party| server.join_with("com[p][q] (1 < 2)", party, &[], &[]));
    assert_eq!([p.end().out, q.end().out], ["⊥\n", "True\n"]);
}

#[test]
fn a_value_over_the_payload_limit_and_the_window_gets_through() {
    let source =
        "def double(s : String@p, n : Int@p) : String@p = if n == 0 then s else double(s ++ s, n - 1);
        com[q][p] (com[p][q, r] double(\"é🙂x\", 17) ++ \"!\")";
    assert_as_simulated(&Server::with("max_payload: 1024"), source);
    Server::with("max_payload: 400").join(source, "p", &[]).fails_with("max_payload is 400 bytes");
}

#[test]
fn sessions_on_one_server_do_not_mix() {
    let (server, source) = (Server::start(), "input n : Int@p = 0; com[q][p] (com[p][q] n * 2)");
    let sessions = ["1", "2", "3"];
    let askers =
        sessions.map(|name| server.join(source, "p", &["--session", name, "--input", &format!("n={name}")]));
    let _answerers = sessions.map(|name| server.join(source, "q", &["--session", name]));
    assert_eq!(askers.map(|party| party.result()), ["2", "4", "6"]);
    assert_eq!(server.join(source, "p", &["--session", "a.*"]).end().exit, Some(2));
}

#[test]
fn nothing_of_a_private_input_is_published() {
    let source = "input secret : Int@p = 0; com[p][q] (secret > 5)";
    let published = |secret| {
        let server = Server::start();
        let mut watcher = Client::watching(&server, "helambda.default.p.*");
        let parties = [server.join(source, "p", &["--input", secret]), server.join(source, "q", &[])];
        assert_eq!(parties.map(|party| party.result()), ["⊥", "Inl ()"]);
        let mut seen = BTreeSet::new();
        loop {
            let frame = watcher.frame();
            seen.extend([frame.bytes, frame.header["body"]["hello"].to_string()]);
            if frame.header["body"]["stream"]["both_done"] == true {
                return seen;
            }
        }
    };
    let seen = published("secret=6");
    assert!(seen.contains("{\"version\":1,\"value\":true}\n"), "{seen:?}");
    assert_eq!(seen, published("secret=987654321"));

    let refusal = Server::start().join(source, "q", &["--input", "secret=6"]).end();
    assert!(refusal.exit == Some(2) && refusal.err.contains("`secret` is not q's"), "{}", refusal.err);
}

#[test]
fn each_member_of_a_group_gives_its_own_part_of_an_input() {
    let server = Server::start();
    let source = "parties boss, w[3]; input pay : for v in [w] . Int@v = 0; sum(list(for v in [w] . com[v][boss] pay[v]))";
    let join = |party, input| server.join(source, party, &["--input", "w=2", "--input", input]);
    let _members = [join("w1", "pay[w1]=5"), join("w2", "pay=7")];
    assert_eq!(join("boss", "w=2").result(), "12");
    assert!(join("w1", "pay[w2]=5").end().err.contains("`pay[w2]` is not w1's"));
}

#[test]
fn draws_come_from_the_system_unless_a_seed_is_given() {
    let (server, source) = (Server::start(), "random[p](1000000000000000)");
    let drawn = |flags| server.join(source, "p", flags).result();
    assert_ne!(drawn(&[]), drawn(&[]));
    let mut program = helambda::check(source).program().unwrap();
    program.set_draws(7);
    let mut run = program.run();
    run.finish();
    assert_eq!(drawn(&["--draws", "7"]), run.result("p").unwrap().canonical());
}
