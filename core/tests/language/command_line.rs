//! The command's flags, JSON fields and exit statuses, which scripts depend on.

use std::io::Write as _;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::support::helambda;

const GREETING: &str = "input loud : Bool@p = False; input name : String@p = \"Ann\";
    com[p][p, q, r] (if loud then name ++ \"!\" else name)";

#[test]
fn run_reports_results_messages_steps_and_cost() {
    let output = helambda(&["run", "-", "--json", "--input", "loud=True"], GREETING);
    let pair = |to| json!({"from": "p", "to": to, "multicasts": 1, "deliveries": 1, "bits": 32, "rounds": 1});
    let expected = json!({
        "status": "finished",
        "results": {"p": "\"Ann!\"", "q": "\"Ann!\"", "r": "\"Ann!\""},
        "messages": [{"from": "p", "to": ["q", "r"], "value": "\"Ann!\""}],
        "steps": {"p": 3, "q": 1, "r": 1},
        "cost": {"multicasts": 1, "deliveries": 2, "bits": 64, "rounds": 1, "pairs": [pair("q"), pair("r")]},
        "unchecked": false,
        "diagnostics": [],
    });
    assert_eq!((output.exit, output.json()), (0, expected));
}

#[test]
fn check_project_and_central_report_in_json() {
    let report =
        |arguments: &[&str]| helambda(&[arguments, &["-", "--json"]].concat(), "com[p][q] (1 < 2)").json();
    assert_eq!(report(&["check"]), json!({"status": "ok", "type": "Bool@[q]", "diagnostics": []}));
    assert_eq!(report(&["project"])["projections"], json!({"p": "send[q] (1 < 2)", "q": "recv[p]"}));
    let central = json!({"status": "finished", "results": {"p": "⊥", "q": "Inl ()"}, "rules": ["Op", "ComInl"], "diagnostics": []});
    assert_eq!(report(&["run", "--central"]), central);
}

#[test]
fn readable_output() {
    let commands = [
        &["check"][..],
        &["project"],
        &["project", "--party", "q", "--exact"],
        &["run"],
        &["run", "--central"],
        &["run", "--mermaid"],
        &["explore"],
    ];
    let shown = commands.map(|arguments| {
        format!("$ {}\n{}", arguments.join(" "), helambda(&[arguments, &["-"]].concat(), GREETING).out)
    });
    insta::assert_snapshot!(shown.join("\n"));
}

#[test]
fn a_rejection_exits_1_with_every_field() {
    let output = helambda(&["run", "-", "--json"], "\n  1@p + 2@q");
    let (report, error) = (output.json(), &output.json()["diagnostics"][0]);
    assert_eq!((output.exit, &report["status"], &report["messages"]), (1, &json!("rejected"), &json!([])));
    let fields = ["severity", "code", "line", "column", "rule"].map(|field| error[field].clone());
    assert_eq!(json!(fields), json!(["error", "no-common-owner", 2, 9, "TOp"]));
    assert_eq!(
        error["fixes"][0]["edits"],
        json!([{"range": {"start": 11, "end": 12}, "replacement": "[q, p]"}])
    );
}

#[test]
fn usage_and_io_errors_exit_2_and_say_what_would_do() {
    for (arguments, words) in [
        (&["run", "no-such-file.hel"][..], "cannot read no-such-file.hel"),
        (&["run", "-", "--input", "lowd=True"], "the program has loud, name"),
        (&["run", "-", "--input", "name=Ann"], "double quotes"),
        (&["run", "-", "--input", "loud=true"], "True"),
        (&["run", "-", "--input", "loud"], "NAME=VALUE"),
        (&["run", "-", "--central", "--unchecked"], "cannot be used with"),
        (&["project", "-", "--party", "s"], "the program has p, q, r"),
    ] {
        let output = helambda(arguments, GREETING);
        assert!(output.exit == 2 && output.err.contains(words), "{arguments:?}: {}", output.err);
    }
}

#[test]
fn a_seed_repeats_its_run_and_seeds_differ() {
    let order = |seed: u64| {
        helambda(&["run", "-", "--json", "--seed", &seed.to_string()], "(com[a][b] 1, com[c][d] 2)").json()["messages"][0]["from"].clone()
    };
    let firsts: Vec<_> = (0..12).map(order).collect();
    assert_eq!(firsts, (0..12).map(order).collect::<Vec<_>>());
    assert!(firsts.contains(&json!("a")) && firsts.contains(&json!("c")));
}

#[test]
fn the_step_budget_is_exact() {
    let status = |budget| {
        helambda(&["run", "-", "--json", "--max-steps", budget], "1@p + 2 + 3").json()["status"].clone()
    };
    assert_eq!([status("1"), status("2")], [json!("step-limit"), json!("finished")]);
}

#[test]
fn explore_counts_orders_over_finite_inputs() {
    let source =
        "input k : (Bool + ())@a = Inr (); input n : Int@c = 2; (com[a][b] k, com[c][d] n, com[c][d] n)";
    let report = helambda(&["explore", "-", "--json"], source).json();
    // One message interleaves with two in three ways, through 2 × 3 states, for each of three inputs.
    assert_eq!(
        json!([report["status"], report["states"], report["orders"], report["deadlocks"]]),
        json!(["finished", 18, 9, 0])
    );
    let inputs: Vec<_> =
        report["outcomes"].as_array().unwrap().iter().map(|outcome| outcome["inputs"].clone()).collect();
    assert_eq!(json!(inputs), json!([{"k": "Inl True"}, {"k": "Inl False"}, {"k": "Inr ()"}]));
    assert_eq!(helambda(&["explore", "-", "--json", "--input", "k=Inl True"], source).json()["states"], 6);
    let cut = helambda(&["explore", "-", "--max-states", "7"], source);
    assert!(
        cut.exit == 1 && cut.out.contains("Nothing is claimed") && !cut.out.contains("No deadlock"),
        "{}",
        cut.out
    );
}

#[test]
fn explore_goes_round_a_loop_once() {
    let rally = "def rally[a][b](n : Int@a) : Int@a = rally[a][b](com[b][a] (com[a][b] n + 1) % 3);";
    let explored = |main| {
        let output = helambda(&["explore", "-", "--json"], format!("{rally} {main}"));
        (output.exit, output.json()["status"].clone(), output.json()["states"].clone())
    };
    // Three values of the counter, each before two messages; two such loops make every pair of those states.
    assert_eq!(explored("rally[p][q](0)"), (0, json!("endless"), json!(6)));
    assert_eq!(explored("let _ = rally[p][q](0); rally[r][s](0)"), (0, json!("endless"), json!(36)));
    assert_eq!(explored("let _ = rally[p][q](0); 1 / com[r][s] 0").1, "runtime-error");
}

#[test]
fn explore_finds_the_input_that_deadlocks_and_how_to_replay_it() {
    let source = "input go : Bool@p = False; if go then com[q][p] 1 else 2";
    assert_eq!(helambda(&["explore", "-", "--json"], source).json()["status"], "rejected");
    let output = helambda(&["explore", "-", "--unchecked"], source);
    assert!(
        output.exit == 1 && output.out.contains("replay: helambda run - --input go=True --unchecked"),
        "{}",
        output.out
    );
    let replayed = helambda(&["run", "-", "--json", "--input", "go=True", "--unchecked"], source).json();
    assert_eq!((&replayed["status"], &replayed["unchecked"]), (&json!("deadlock"), &json!(true)));
}

#[test]
fn a_programs_text_stays_text_in_the_terminal_and_in_mermaid() {
    let source = "com[end][p] \"\u{1b}[2J<b>;%%{init}#\\n\u{9b}\"";
    for (arguments, source) in
        [(&["run", "-"], source), (&["project", "-"], source), (&["check", "-"], &format!("{source} + 1"))]
    {
        let output = helambda(arguments, source);
        assert!(!(output.out + &output.err).contains(['\u{1b}', '\u{9b}']), "{arguments:?}");
    }
    let label = "\"#27;#91;2J#60;b#62;#59;#37;#37;#123;init#125;#35;#92;n#155;\"";
    assert_eq!(
        helambda(&["run", "-", "--mermaid"], source).out.lines().last(),
        Some(format!("    p0->>p1: {label}").as_str())
    );
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_helambda"));
    let mut child = command
        .args(["run", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(GREETING.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn completions_name_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = helambda(&["completions", shell], "");
        assert!(
            script.exit == 0 && script.out.contains("explore") && script.out.contains("max-states"),
            "{shell}"
        );
    }
    assert!(helambda(&["completions", "tcsh"], "").err.contains("bash"));
}

const GATHER: &str = "parties boss, w[2]; 12 / (5 - sum(list(for v in [w] . com[v][boss] 1)))";

#[test]
fn a_sweep_measures_each_size_and_says_which_fail() {
    let output = helambda(&["run", "-", "--sweep", "w=3..5", "--json"], GATHER);
    let (report, sizes) = (output.json(), &output.json()["sizes"]);
    for (index, size) in ["w=3", "w=4"].into_iter().enumerate() {
        let mut cost = helambda(&["run", "-", "--input", size, "--json"], GATHER).json()["cost"].clone();
        cost.as_object_mut().unwrap().remove("pairs");
        assert_eq!(sizes[index], json!({"size": 3 + index, "cost": cost, "problem": null}));
    }
    assert!(sizes[2]["problem"].as_str().unwrap().contains("divides by zero"));
    assert_eq!((output.exit, &report["status"]), (1, &json!("incomplete")));
    let table = helambda(&["run", "-", "--sweep", "w=1..2"], GATHER);
    let last: Vec<_> = table.out.lines().last().unwrap().split_whitespace().collect();
    assert_eq!((table.exit, last), (0, vec!["2", "2", "2", "128", "1"]));
    for (sweep, words) in
        [("boss=1..2", "the program has w"), ("w=2..1", "worker=2..10"), ("w=1..999", "up to 64")]
    {
        assert!(helambda(&["run", "-", "--sweep", sweep], GATHER).err.contains(words), "{sweep}");
    }
}

#[test]
fn check_project_and_link_take_sizes_and_link_takes_draws() {
    let typed = helambda(&["check", "-", "--input", "w=1"], "parties w[3]; 1");
    assert_eq!(typed.out, "ok: Int@[w1]\n");
    assert!(
        helambda(&["project", "-", "--input", "w=3", "--json"], GATHER).json()["projections"]["w3"]
            .is_string()
    );
    let link = helambda(&["link", "-", "--input", "w=3", "--draws", "9"], GATHER).out;
    assert!(helambda(&["link", link.trim()], "").err.contains("--input w=3 --draws 9"));
}

#[test]
fn an_input_too_long_for_a_flag_comes_from_a_file() {
    let path = format!("{}/long-input.txt", env!("CARGO_TARGET_TMPDIR"));
    let numbers: Vec<_> = (1..=30_000).map(|number: u64| number.to_string()).collect();
    std::fs::write(&path, format!("\u{feff}# a comment\r\nlist({})\r\n", numbers.join(",\n"))).unwrap();
    let run = |flag: &str| {
        helambda(&["run", "-", "--json", "--input-file", flag], "input xs : (List Int)@p = Nil; sum(xs)")
    };
    assert_eq!(run(&format!("xs={path}")).json()["results"]["p"], "450015000");
    std::fs::write(&path, " ".repeat(6 << 20)).unwrap();
    for (flag, words) in
        [(&format!("xs={path}")[..], "limit"), ("xs=no-such-file", "cannot read"), ("xs=-", "only one")]
    {
        let output = run(flag);
        assert!(output.exit == 2 && output.err.contains(words), "{flag}: {}", output.err);
    }
}
