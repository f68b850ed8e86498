//! Groups, families, chance, and ranges of inputs.

use helambda::{Program, Status};

use crate::support::{errors, helambda, program, results};

const TOTAL: &str = "parties boss, worker[3];
    input pay : for w in [worker] . Int@w = (1, 10, 100) in 0..100;
    sum(list(for w in [worker] . com[w][boss] pay[w]))";

fn result(program: &Program, party: &str) -> String {
    let mut run = program.run();
    assert_eq!(run.finish(), Status::Finished);
    run.result(party).unwrap().to_string()
}

fn total(inputs: &[(&str, &str)]) -> Result<String, String> {
    let mut program = program(TOTAL);
    inputs
        .iter()
        .try_for_each(|(name, value)| program.set_input(name, value))
        .map_err(|error| error.to_string())?;
    let at_once =
        helambda::check_with_inputs(TOTAL, inputs.iter().copied()).map(|checked| checked.program().unwrap());
    assert!(at_once.is_err() || result(&at_once.unwrap(), "boss") == result(&program, "boss"));
    Ok(result(&program, "boss"))
}

#[test]
fn a_family_input_is_repeated_or_cut_to_the_size_that_is_set() {
    for (inputs, expected) in [
        (&[][..], "111"),
        (&[("worker", "5")], "122"),
        (&[("worker", "1")], "1"),
        (&[("worker", "0")], "0"),
        (&[("pay", "7")], "21"),
        (&[("pay", "(2, 3)"), ("worker", "5")], "12"),
        (&[("worker", "4"), ("pay[worker4]", "50")], "161"),
        (&[("pay[worker3]", "0"), ("worker", "2")], "11"),
    ] {
        assert_eq!(total(inputs).as_deref(), Ok(expected), "{inputs:?}");
    }
}

#[test]
fn a_bad_size_part_or_value_is_refused_by_name() {
    for (input, words) in [
        (("worker", "-1"), "whole number"),
        (("worker", "64"), "with worker = 64"),
        (("worker", "99999999999999999999999"), "party limit"),
        (("pay[worker4]", "1"), "pay[worker3]"),
        (("pay", "(1, 101)"), "outside the range of `pay[worker2]`, 0..100"),
        (("pay[worker1]", "(1, 2)"), "not a literal of type Int"),
    ] {
        let refusal = total(&[input]).unwrap_err();
        assert!(refusal.contains(words), "{refusal}");
    }
}

#[test]
fn a_member_can_use_its_part_in_a_branch_that_only_it_takes() {
    let source = "parties p[3];
        def own[ws](xs : for w in [ws] . Int@w) = for w in [ws] . if xs[w] > 0 then xs[w] else -1;
        own[p](for w in [p] . index[w])";
    assert_eq!(results(source), "p1: (-1, ⊥, ⊥), p2: (⊥, 1, ⊥), p3: (⊥, ⊥, 2)");
}

#[test]
fn sets_and_families_have_the_forms_of_the_manual() {
    for (source, expected) in [
        (
            "list(for w in [p] . name[previous w] ++ name[next next w])@p1",
            "list(\"p3p3\", \"p1p1\", \"p2p2\")",
        ),
        ("list(for w in [p - first p] . index[w] + size[p - w])@p1", "list(2, 3)"),
        ("for w in [p] with (n, m) = (0, 1) . (m, n + m)", "(2, 3)"),
        ("for w in [p - p] with n = 5 . n + 1", "5"),
        ("for w in [first p] . 4@w", "4"),
        ("(for w in [p] . index[w] + 1)[p2]", "2"),
        ("let (a, _, c) = for w in [p] . index[w]; a + c", "2"),
        (
            "def f[ws](xs : for w in [ws] . Int@w) = xs[first ws]; let wide = for w in [p] . 8; f[p](wide)",
            "8",
        ),
        ("def n = size[p]; if True@p1 then n else 0", "3"),
    ] {
        assert_eq!(result(&program(&format!("parties p[3]; {source}")), "p1"), expected, "{source}");
    }
    let nested = "parties p[2]; input m : for w in [p] . for v in [p] . Int@w = ((1, 2), 3); list(m[p1]) ++ com[p2][p1] list(m[p2])";
    assert_eq!(result(&program(nested), "p1"), "list(1, 2, 3, 3)");
}

#[test]
fn an_error_in_a_for_is_one_error_in_terms_of_its_member_with_a_fix_for_every_size() {
    let source = "parties node[9];\nlet xs = for w in [node] . 1@w;\nfor w in [node] . xs[w] + xs[next w]";
    let found = errors(source);
    assert_eq!(found.len(), 1);
    assert!(
        found[0].message.contains("w has one, and next w has the other (with node = 9)"),
        "{}",
        found[0].message
    );
    let mut mended = program(&found[0].fixes[0].apply(source));
    mended.set_input("node", "2").unwrap();
    assert_eq!(result(&mended, "node1"), "(2, ⊥)");
}

#[test]
fn an_error_at_one_size_names_it_and_leaves_the_others() {
    let source = "parties node[3]; for w in [node] . com[w][node - w] 1";
    let output = helambda(&["run", "-", "--json", "--input", "node=1"], source);
    assert_eq!((output.exit, &output.json()["status"]), (1, &"rejected".into()));
    assert!(output.json()["diagnostics"][0]["message"].as_str().unwrap().ends_with("(with node = 1)"));
    assert_eq!(helambda(&["run", "-", "--input", "node=2"], source.replace('3', "1")).exit, 0);
}

#[test]
fn an_unused_definition_may_need_more_than_one_party_in_a_bracket() {
    assert_eq!(results("def all[ws]() = for w in [ws] . com[w][ws - w] 1; 1@p"), "p: 1");
}

#[test]
fn nested_loops_past_the_size_limit_are_refused_by_their_group() {
    let source = format!("parties node[64]; {} 1", "for w in [node] . ".repeat(6));
    assert!(errors(&source)[0].message.starts_with("with node = 64, this is past the program size limit"));
    let types = format!("parties node[64]; let x : {} Int@w = 1; x", "for w in [node] . ".repeat(6));
    assert!(errors(&types)[0].message.starts_with("with node = 64, this is past"));
}

#[test]
fn draws_depend_on_the_seed_and_the_party_s_name_and_on_nothing_else() {
    let draws = |source: &str, seed: u64, schedule: u64| {
        let mut program = program(source);
        program.set_draws(seed);
        let mut run = program.run();
        run.finish_randomly(schedule);
        run.result("ann").unwrap().to_string()
    };
    let alone = "list(random[ann](1000000), random[ann](1000000))";
    let among_others = format!("let _ = random[bo](5); {alone}");
    // Links keep only the seed, so this is for ever.
    assert_eq!(draws(alone, 0, 0), "list(542797, 862633)");
    assert!((0..5).all(|schedule| draws(&among_others, 0, schedule) == draws(alone, 0, 0)));
    assert_ne!(draws(alone, 1, 0), draws(alone, 0, 0));
    assert_eq!(results("random[ann](1000000) == com[bo][ann] random[bo](1000000)"), "ann: False, bo: ⊥");
}

#[test]
fn draws_are_about_uniform() {
    let source = "let rolls = map(fn _ . random[p](6), range(0@p, 6000));
        map(fn face . length(filter(fn roll . roll == face, rolls)), range(0, 6))";
    let counts = results(source);
    let counts: Vec<u32> =
        counts["p: list(".len()..counts.len() - 1].split(", ").map(|n| n.parse().unwrap()).collect();
    assert!(
        counts.iter().sum::<u32>() == 6000 && counts.iter().all(|count| (880..1120).contains(count)),
        "{counts:?}"
    );
}
