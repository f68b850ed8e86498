//! What observers learn: the cases that generated programs lack, the budgets, and the command.

use helambda::link::{self, Link};
use helambda::{Secrets, Status};
use serde_json::json;

use crate::support::{helambda, program};

const PAD_TWICE: &str = "parties ann, relay;
input x : Bool@ann = True;
input y : Bool@ann = True;
let key = random[ann](2) == 1;
let _ = com[ann][relay] (x != key);
let _ = com[ann][relay] (y != key);
()@ann";

/// `x: Nothing, y: Something; beyond`
fn findings(source: &str, inputs: &[(&str, &str)], observer: &[&str]) -> String {
    let checked = helambda::check_with_inputs(source, inputs.iter().copied()).unwrap();
    let program = checked.program().unwrap_or_else(|| panic!("{source}\n{:#?}", checked.diagnostics()));
    let secrets = program.secrets(&[observer]).unwrap().finish();
    assert_eq!(secrets.status, Status::Finished, "{} {:?}", secrets.summary, secrets.problem);
    let found = &secrets.observers[0];
    let learns: Vec<_> = found.learns.iter().map(|(name, learns)| format!("{name}: {learns:?}")).collect();
    format!("{}{}", learns.join(", "), if found.beyond_result.unwrap() { "; beyond" } else { "" })
}

fn within(source: &str, max_worlds: u64) -> Secrets {
    let mut search = program(source).secrets(&[]).unwrap();
    search.set_max_worlds(max_worlds);
    search.finish()
}

fn claims_no_absence(secrets: &Secrets) -> bool {
    secrets.observers.iter().all(|found| found.learns.is_empty() && found.beyond_result != Some(false))
}

#[test]
fn each_part_of_a_family_is_a_secret_unless_it_is_set() {
    let source = "parties boss, worker[2];
        input pay : for w in [worker] . Int@w = 0 in 0..1;
        sum(list(for w in [worker] . com[w][boss] pay[w]))";
    assert_eq!(
        findings(source, &[], &["boss"]),
        "pay[worker1]: Everything, pay[worker2]: Everything; beyond"
    );
    assert_eq!(findings(source, &[("pay[worker1]", "1")], &["boss"]), "pay[worker2]: Everything");
    assert_eq!(findings(source, &[], &["boss", "worker2"]), "pay[worker1]: Everything");
    assert_eq!(findings(source, &[("worker", "3")], &["worker"]), "");
}

#[test]
fn any_finite_type_is_a_range_and_one_value_is_no_secret() {
    let source = r#"type Vote = Yes | No | Proxy Bool;
        input vote : Vote@p = Yes;
        input name : String@p = "a" in list("a", "b", "a");
        input only : Int@p = 4 in 4..4;
        input any : Int@p = 7;
        com[p][q] (Pair (Pair (vote == Yes) name) (only + any))"#;
    assert_eq!(findings(source, &[], &["q"]), "vote: Something, name: Everything");
    let secrets = program(source).secrets(&[]).unwrap().finish();
    assert_eq!(secrets.worlds, 8);
    assert!(secrets.assumptions.ends_with("Taken as known to all: any."), "{}", secrets.assumptions);
}

#[test]
fn secrets_read_together_inside_a_constructor_or_a_definition_are_all_varied() {
    let source = "input x : Bool@p = True; input y : Bool@p = True; input z : Bool@p = True;
        def tell(n : Int@p) = com[p][q] (Pair n z);
        (com[p][q] (Pair (Pair x 1) list(y)), tell(1))";
    assert_eq!(findings(source, &[], &["q"]), "x: Everything, y: Everything, z: Everything");
}

#[test]
fn equal_values_look_alike_however_they_were_made() {
    let source = "input x : Bool@p = True; let _ = com[p][q] (if x then True else Inl ()); ()@p";
    assert_eq!(findings(source, &[], &["q"]), "x: Nothing");
}

#[test]
fn a_bias_too_small_for_any_float_is_found() {
    let source = "input x : Bool@p = True;
        def lucky(n : Int@p) : Bool@p = if n == 0 then True else if random[p](2) == 0 then lucky(n - 1) else False;
        let coin = random[p](2) == 0;
        let _ = com[p][q] (if lucky(140) then x else coin);
        ()@p";
    assert_eq!(findings(source, &[], &["q"]), "x: Something; beyond");
    let secrets = program(source).secrets(&[&["q"]]).unwrap().finish();
    let odds = secrets.observers[0].witness.as_ref().unwrap().runs.each_ref().map(|run| run.odds.as_str());
    // (2^140 ± 1) / 2^141
    let whole = "2787593149816327892691964784081045188247552";
    let parts =
        ["1393796574908163946345982392040522594123777", "1393796574908163946345982392040522594123775"];
    assert_eq!(odds.map(str::to_owned), parts.map(|part| format!("{part}/{whole}")));
}

#[test]
fn past_the_budget_it_counts_the_worlds_names_a_range_and_keeps_only_proved_leaks() {
    let source = "parties p, q, r;\ninput small : Bool@p = True;\ninput wide : Int@p = 0 in 0..999;
        let _ = com[p][q] (wide + random[p](4)); ()@p";
    let secrets = within(source, 100);
    assert_eq!(secrets.status, Status::Running);
    assert!(
        secrets.summary.contains("limit of 100 worlds, with 100 of about 8,000 worlds"),
        "{}",
        secrets.summary
    );
    assert_eq!(
        secrets.advice.as_deref(),
        Some("Shrink the range of `wide` (1,000 values), or `random[p](4)` on line 4 (4 values).")
    );
    assert!(claims_no_absence(&secrets));
    let verdicts = secrets.observers.iter().map(|found| (found.beyond_result, found.witness.is_some()));
    assert_eq!(Vec::from_iter(verdicts), [(None, false), (Some(true), true), (None, false)]);
    assert_eq!(
        [7_999, 8_000].map(|budget| within(source, budget).status),
        [Status::Running, Status::Finished]
    );
}

#[test]
fn half_a_setting_proves_nothing() {
    let source = "input x : Int@p = 0 in 0..1; let _ = com[p][q] mod(x + random[p](10), 10); ()@p";
    assert!(within(source, 15).observers.iter().all(|found| found.beyond_result.is_none()));
}

#[test]
fn a_draw_too_wide_to_finish_is_refused_at_once() {
    let secrets = within("input x : Bool@p = True; com[p][q] random[p](1_000_000_000_000_000)", 1 << 40);
    assert!(secrets.summary.contains("with 0 of about 10^15 worlds"), "{}", secrets.summary);
}

#[test]
fn more_settings_than_a_word_can_count_still_give_up_their_first_leak() {
    let inputs: String = (0..70).map(|index| format!("input x{index} : Bool@p = True;\n")).collect();
    let secrets = within(&format!("{inputs}let _ = com[p][q] (x0 == x69); ()@p"), 10);
    assert_eq!(secrets.observers[1].beyond_result, Some(true));
}

#[test]
fn a_run_with_no_end_is_said_to_be_the_trouble() {
    let loops = [
        "def go(n : Int@p) : Int@p = go(n); go(0)",
        "def go(n : Int@p) : Int@p = go(com[q][p] (com[p][q] n)); go(0)",
        "def go(n : Int@p) : Int@p = if random[p](2) == 0 then n else go(n); go(0)",
    ];
    for looping in loops {
        let mut program = program(&format!("parties p, q; input x : Bool@p = True; {looping}"));
        program.set_max_steps(20_000);
        let secrets = program.secrets(&[]).unwrap().finish();
        assert!(secrets.status == Status::Running && claims_no_absence(&secrets), "{looping}");
        assert!(secrets.advice.unwrap().starts_with("A recursion may have no end"), "{looping}");
    }
}

#[test]
fn a_search_can_be_watched_and_stopped() {
    let source = "input x : Int@p = 0 in 0..999; com[p][q] mod(x + random[p](1000), 1000)";
    let mut search = program(source).secrets(&[]).unwrap();
    assert!(search.advance());
    let (worlds, share) = search.progress();
    assert!(worlds > 0 && (share * 1e6 - worlds as f64).abs() < 0.01, "{worlds} {share}");
    let secrets = search.stop();
    assert!(secrets.summary.contains("of about 1,000,000 worlds") && claims_no_absence(&secrets));
}

#[test]
fn an_unchecked_program_that_deadlocks_says_so() {
    let checked = helambda::check("input x : Bool@p = True; if x then com[p][q] 1 else 2@q");
    let secrets = checked.unchecked_program().unwrap().secrets(&[]).unwrap().finish();
    assert_eq!(secrets.status, Status::Deadlock);
    assert!(claims_no_absence(&secrets) && secrets.problem.unwrap().1.unchecked);
}

#[test]
fn a_leak_fails_the_command_only_if_leaks_are_denied() {
    let output = helambda(&["secrets", "-"], PAD_TWICE);
    assert_eq!((output.exit, output.err.as_str()), (0, ""));
    assert_eq!(helambda(&["secrets", "-", "--deny-leaks"], PAD_TWICE).exit, 1);
    assert_eq!(helambda(&["secrets", "-", "--deny-leaks", "--observer", "ann"], PAD_TWICE).exit, 0);
    assert_eq!(helambda(&["secrets", "-", "--max-worlds", "1"], PAD_TWICE).exit, 1);
}

#[test]
fn each_run_of_a_witness_replays_from_its_link() {
    let report = helambda(&["secrets", "-", "--json", "--observer", "relay"], PAD_TWICE).json();
    let (observer, witness) = (&report["observers"][0], &report["observers"][0]["witness"]);
    assert_eq!(observer["learns"], json!({ "x": "nothing", "y": "nothing" }));
    assert_eq!((&witness["message"], &witness["results"]), (&json!(1), &json!({ "relay": "⊥" })));
    for run in witness["runs"].as_array().unwrap() {
        let Ok(Link::Program(shared)) = link::decode(run["link"].as_str().unwrap()) else { panic!("{run}") };
        assert_eq!(json!(shared.inputs), run["setting"]);
        let mut program = program(&shared.source);
        shared.inputs.iter().for_each(|(name, value)| program.set_input(name, value).unwrap());
        shared.drawn.iter().for_each(|(party, numbers)| program.set_drawn(party, numbers).unwrap());
        let mut replay = program.run();
        replay.finish();
        let sent = replay
            .messages()
            .map(|sent| json!({ "from": sent.from, "to": sent.to, "value": sent.value.canonical() }));
        assert_eq!(json!(sent.collect::<Vec<_>>()), run["received"]);
    }
}

#[test]
fn a_runtime_error_in_any_world_ends_the_search_and_can_be_replayed() {
    let source = "input x : Int@p = 1 in 1..3; com[p][q] (6 / (x + random[p](3) - 5))";
    let output = helambda(&["secrets", "-", "--json"], source);
    let report = output.json();
    assert_eq!((output.exit, &report["status"]), (1, &json!("runtime-error")));
    assert_eq!(
        (&report["diagnostics"][0]["code"], &report["observers"][1]["learns"]),
        (&json!("division-by-zero"), &json!({}))
    );
    assert!(
        helambda(&["secrets", "-"], source).out.contains("replay: helambda run - --input x=3 --drawn p=2")
    );
}

#[test]
fn the_command_refuses_what_it_cannot_search_and_says_how_to_make_a_secret() {
    for (observer, complaint) in
        [("eve", "no party is called `eve`; the program has ann, relay"), ("ann,", "called ``")]
    {
        let output = helambda(&["secrets", "-", "--observer", observer], PAD_TWICE);
        assert!(output.exit == 2 && output.err.contains(complaint), "{}", output.err);
    }
    let rejected = helambda(&["secrets", "-", "--json"], "com[p][q] nothing").json();
    assert_eq!((&rejected["status"], &rejected["observers"]), (&json!("rejected"), &json!([])));
    let output = helambda(&["secrets", "-"], "input age : Int@p = 20; com[p][q] age");
    assert!(output.exit == 0 && output.out.contains("Give `age` one"), "{}", output.out);
}

#[test]
fn the_manual_shows_what_the_command_prints() {
    let page = crate::manual::page("docs/secrets.md");
    let block = |start: &str| page.split(start).nth(1).unwrap().split("```").next().unwrap().to_owned();
    let printed = helambda(&["secrets", "-"], block("```hel\n")).out;
    assert_eq!(printed.replace("run - ", "run pad.hel "), block("$ helambda secrets pad.hel\n"));
}
