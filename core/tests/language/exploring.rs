//! `explore` on runs that never end, and the commands and links that it gives for those that fail.

use std::path::Path;
use std::process::Command;

use helambda::Status;
use helambda::playground::Session;
use helambda::playground::protocol::{Opened, Request, Response};

use crate::support::{helambda, program};

const LOOPS: &str = "def spin[a](n : Int@a) : Int@a = spin[a]((n + 1) % 1000);
    def climb[a](n : Int@a) : Int@a = climb[a](n + 1);
    def rally[a][b](n : Int@a) : Int@a = rally[a][b](com[b][a] (com[a][b] (n + 1)));
    def count[a](n : Int@a) : Int@a = if n == 0 then 0 else count[a](n - 1);
    input go : Bool@[p, q] = True;";

fn explored(main: &str) -> (bool, Vec<Status>) {
    let mut program = program(&format!("{LOOPS} {main}"));
    program.set_max_steps(400_000);
    let exploration = program.explore(Some(2_000));
    (exploration.complete, exploration.outcomes.iter().map(|outcome| outcome.status).collect())
}

#[test]
fn a_loop_that_sends_nothing_is_found_and_hides_nothing() {
    use Status::{Endless, Finished, RuntimeError};
    assert_eq!(explored("if go then spin[p](0) else 1"), (true, vec![Endless, Finished]));
    assert_eq!(explored("(spin[p](0), spin[q](0), com[r][s] 1)"), (true, vec![Endless; 2]));
    let beside = "let _ = spin[r](0); 1 / com[p][q] (if go then 0@p else 1)";
    assert_eq!(explored(beside), (true, vec![RuntimeError, Endless]));
}

#[test]
fn a_loop_that_never_repeats_leaves_the_other_inputs_their_turn() {
    for endless in ["climb[p](0)", "rally[p][q](0)"] {
        let found = explored(&format!("if go then {endless} else 1 / 0"));
        assert_eq!(found, (false, vec![Status::Running, Status::RuntimeError]), "{endless}");
    }
}

#[test]
fn a_long_computation_may_still_use_most_of_the_budget() {
    assert_eq!(explored("if go then count[p](90000) else 1"), (true, vec![Status::Finished; 2]));
}

/// Separate pairs of parties race, through local steps and messages, to failures of their own.
fn race(random: &mut fastrand::Rng) -> String {
    let pairs = [("p", "q"), ("r", "s"), ("t", "u")].map(|(a, b)| {
        let mut value = format!("count[{a}]({})", random.u8(..6));
        if random.bool() {
            value = format!("({value} + random[{a}](2))");
        }
        for _ in 0..random.u8(..4) {
            value = format!("com[{b}][{a}] (com[{a}][{b}] ({value}){})", " * 1".repeat(random.usize(..4)));
        }
        match (random.u8(..5), a) {
            (0, _) => format!("spin[{a}]({value})"),
            (1, _) => format!("{value} + 9223372036854775807 + 1"),
            (2, "p") => format!("1 / ({value} + (if go && text == \"a\" then 1@p else 0))"),
            _ => format!("1 / {value}"),
        }
    });
    format!("{LOOPS} input text : String@[p, q] = \"a\"; ({})", pairs.join(", "))
}

fn problem_in_page(link: &str) -> String {
    let mut session = Session::default();
    let Some(Response::Opened(Ok(Opened::Document(document)))) =
        session.handle(Request::OpenLink(link.to_owned())).pop()
    else {
        panic!("{link} does not open")
    };
    let mut responses = session.handle(Request::Load(document));
    while session.is_busy() {
        responses.extend(session.work());
    }
    let Some(Response::Frame(frame)) = responses.pop() else { panic!("no frame") };
    frame.problem.unwrap().message
}

#[test]
fn the_replay_command_and_link_meet_the_failure_that_was_reported() {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("it's a race.hel");
    let folder = Path::new(env!("CARGO_BIN_EXE_helambda")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let (mut random, mut replays) = (fastrand::Rng::with_seed(0), 0);
    for _ in 0..12 {
        let source = race(&mut random);
        std::fs::write(&file, &source).unwrap();
        let inputs = ["--input", "text=\"it's $a \u{1b}\""];
        let draws = if random.u8(..4) == 0 { &["--draws", "5"][..] } else { &[] };
        let report = helambda(&[&["explore", file.to_str().unwrap()], &inputs[..], draws].concat(), "").out;
        for lines in report.lines().collect::<Vec<_>>().windows(3) {
            let Some(command) = lines[1].strip_prefix("    replay: ") else { continue };
            let reported = lines[0].split_once("⇒  ").unwrap().1;
            let mut shell = Command::new("sh");
            let output =
                shell.args(["-c", &format!("{command} --json")]).env("PATH", &path).output().unwrap();
            let run: serde_json::Value = serde_json::from_slice(&output.stdout).expect(command);
            let met = &run["diagnostics"].as_array().unwrap().last().unwrap()["message"];
            assert_eq!(met, reported, "{command}\n{source}");
            assert_eq!(problem_in_page(lines[2].rsplit(' ').next().unwrap()), reported, "{source}");
            replays += 1;
        }
    }
    assert!(replays > 30, "{replays}");
}

#[test]
fn every_draw_is_covered_once_though_which_are_made_depends_on_others() {
    let source = "input n : Int@p = 1 in 1..3;
        let first = com[p][p, q] random[p](n);
        let other = random[r](2);
        (if first == 0 then 0@q else 10 * first + random[q](first + 1), other)";
    let exploration = program(source).explore(None);
    let mut expected = Vec::new();
    for (n, first) in (1..=3).flat_map(|n| (0..n).map(move |first| (n, first))) {
        for (second, other) in (0..=first).flat_map(|second| [(second, 0), (second, 1)]) {
            expected.push(format!("{n} {first} ({}, ⊥) (⊥, {other})", 10 * first + second));
        }
    }
    let found = exploration.outcomes.iter().map(|outcome| {
        let (results, first) = (&outcome.results, outcome.drawn[0].1[0]);
        format!("{} {first} {} {}", outcome.inputs[0].1, results[1].1, results[2].1)
    });
    let mut found: Vec<_> = found.collect();
    found.sort();
    assert_eq!((exploration.complete, found), (true, expected));
    assert!(exploration.summary.contains("20 combinations of inputs and draws"), "{}", exploration.summary);
}

#[test]
fn draws_that_are_set_stay_fixed_and_a_loop_that_draws_is_not_called_endless() {
    let report =
        |flags: &[&str], source| helambda(&[&["explore", "-", "--json"], flags].concat(), source).json();
    let outcomes = report(&["--draws", "3"], "random[p](1000000)")["outcomes"].clone();
    let run = helambda(&["run", "-", "--json", "--draws", "3"], "random[p](1000000)").json();
    assert_eq!((outcomes.as_array().unwrap().len(), &outcomes[0]["results"]), (1, &run["results"]));

    let retry = "def retry(n : Int@p) : Int@p = if random[p](2) == 0 then retry(n) else 1; retry(0)";
    let found = report(&["--max-steps", "50000"], retry);
    let statuses: Vec<_> =
        found["outcomes"].as_array().unwrap().iter().map(|one| one["status"].clone()).collect();
    assert!(
        found["status"] == "incomplete"
            && statuses.contains(&"finished".into())
            && !statuses.contains(&"endless".into())
    );

    let listing = helambda(&["explore", "-"], "1 / (random[p](500) - 400)").out;
    assert!(listing.contains("--drawn p=400\n") && listing.contains("and 399 more"), "{listing}");
}

#[test]
fn a_replay_keeps_the_size_of_a_group_and_the_parts_of_a_family() {
    let source = "parties w[1]; input n : for v in [w] . Int@v = 1 in 0..1; for v in [w] . 1 / n[v]";
    let listing = helambda(&["explore", "-", "--input", "w=2"], source).out;
    assert!(listing.contains("run - --input 'n[w1]=1' --input 'n[w2]=0' --input w=2\n"), "{listing}");
}
