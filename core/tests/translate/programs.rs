//! Written programs: how their translations read, what is refused, and the command.

use helambda::{Severity, translate};

use crate::support::{errors, helambda, results};

fn translated(source: &str) -> String {
    let translation = translate(source);
    translation.source().unwrap_or_else(|| panic!("{source}\n{:#?}", translation.diagnostics())).to_owned()
}

fn codes(source: &str) -> Vec<&'static str> {
    translate(source).diagnostics().iter().map(|diagnostic| diagnostic.code).collect()
}

fn programs() -> impl Iterator<Item = (&'static str, &'static str)> {
    include_str!("programs.txt").split("=== ").skip(1).map(|section| section.split_once('\n').unwrap())
}

#[test]
fn each_program_reads_as_in_its_snapshot() {
    let shown = programs().map(|(name, source)| {
        let output = helambda(&["translate", "-"], source);
        format!("=== {name}\n{}{}", output.err, output.out)
    });
    insta::assert_snapshot!("translations", shown.collect::<String>());
}

#[test]
fn each_program_gives_what_its_last_line_says_and_keeps_its_comments() {
    for (name, source) in programs() {
        let wanted = source.lines().last().unwrap();
        match wanted.strip_prefix("# gives ") {
            Some(wanted) => {
                let output = translated(source);
                assert_eq!(results(&output), wanted, "{name}");
                let comments = source.lines().filter_map(|line| line.find("# ").map(|at| &line[at..]));
                comments.for_each(|comment| {
                    assert_eq!(output.matches(comment).count(), 1, "{comment}\n{output}")
                });
                assert_eq!(translated(&output), output, "{name}");
            }
            None => assert_eq!(codes(source), [wanted.strip_prefix("# error: ").unwrap()], "{name}"),
        }
    }
}

#[test]
fn projections_choose_and_offer() {
    let wanted = ["the usual case", "a label that two arms share", "recursion", "an outsider's own choice"];
    let shown = programs().filter(|(name, _)| wanted.contains(name)).map(|(name, source)| {
        format!("=== {name}\n{}", helambda(&["translate", "-", "--projections"], source).out)
    });
    insta::assert_snapshot!("projections", shown.collect::<String>());
}

#[test]
fn json_has_the_same_fields_whether_or_not_it_is_rejected() {
    for (source, status, exit) in
        [("select[p][q] Go; 1@p", "ok", 0), ("if True@p then 1@q else 2@q", "rejected", 1)]
    {
        for (flags, fields) in [(&[][..], 3), (&["--projections"], 4)] {
            let output = helambda(&[&["translate", "-", "--json"], flags].concat(), source);
            let json = output.json();
            assert_eq!((json["status"].as_str(), output.exit), (Some(status), exit));
            assert_eq!((json["source"].is_string(), json.as_object().unwrap().len()), (exit == 0, fields));
        }
    }
}

#[test]
fn an_order_that_depends_on_the_guard_is_told_to_one_party() {
    let (_, source) = programs().find(|(name, _)| *name == "an order that depends on the guard").unwrap();
    let translation = translate(source);
    let [warning] = translation.diagnostics() else { panic!("{:?}", translation.diagnostics()) };
    assert_eq!((warning.code, warning.severity), ("extra-message", Severity::Warning));
    let mut run = crate::support::program(translation.source().unwrap()).run();
    run.finish();
    assert_eq!((run.cost().total.deliveries, run.cost().total.bits), (5, 4 * 64 + 1));
}

#[test]
fn what_would_double_at_every_select_is_refused() {
    let choice = "let _ = if c then select[p][q] A; 1@p else select[p][q] B; 2@p;\n".repeat(60);
    let source = format!("input c : Bool@p = True;\nif c then {choice} 1@p else {choice} 2@p");
    assert_eq!(codes(&source), ["limit"]);
    // Once q is told, the choices are apart.
    let told = source
        .replacen("if c then ", "if c then select[p][q] L; ", 1)
        .replace("1@p else let", "1@p else select[p][q] R; let");
    assert_eq!(results(&translated(&told)), "p: 1, q: ⊥");
}

#[test]
fn a_party_that_acts_differently_is_not_offered_the_hoisting_fix() {
    let title = |source: &str| errors(source)[0].fixes[0].title.clone();
    let same = "if True@p then com[q][p] 1 + 1 else com[q][p] 1 + 2";
    assert_eq!(title(same), "Move what q does out of the branch, and tell q nothing");
    assert!(!title("if True@p then com[q][p] 1 else com[q][p] 2").starts_with("Move"));
}

#[test]
fn the_hoisting_fix_leaves_a_literal_result_with_those_who_branch() {
    let source = "if True@p then let _ = com[p][q] 5; 1 else let _ = com[p][q] 6; 2";
    let fix = errors(source).remove(0).fixes.remove(0);
    assert!(fix.title.starts_with("Move"), "{}", fix.title);
    assert_eq!(results(&fix.apply(source)), "p: 1, q: ⊥");
}

#[test]
fn a_program_without_select_is_only_formatted() {
    for source in crate::support::examples().iter().filter(|source| errors(source).is_empty()) {
        assert_eq!(translated(source), helambda::format(source).unwrap());
    }
}

/// A generated program in which a sum is put back in place as a field of a cache.
#[test]
fn a_field_of_a_cache_keeps_its_parentheses() {
    let output = translated(include_str!("sum-as-a-field.hel"));
    assert_eq!(results(&output), "p: 3, q: ⊥, r: ⊥, s: ⊥");
}
