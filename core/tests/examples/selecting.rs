//! The examples with `select`, which run only once translated, and the table of what each style costs.

use helambda::{Program, Status};

use crate::gallery::{header, source};

pub const FILES: [&str; 3] = ["bookseller-with-select", "delegation-as-pirouette", "four-ways-one-bit"];

fn program(stem: &str) -> Program {
    let translation = helambda::translate(&source(stem));
    assert_eq!(translation.diagnostics(), [], "{stem}");
    helambda::check(translation.source().unwrap()).program().unwrap()
}

#[test]
fn each_has_the_results_and_the_cost_of_its_twin() {
    let flags = |member, coupon| vec![("is_member", member), ("has_coupon", coupon)];
    let settings = [
        vec![vec![("budget", "50")], vec![("budget", "10")]],
        vec![vec![("for_bob", "True")], vec![("for_bob", "False")]],
        vec![flags("True", "True"), flags("True", "False"), flags("False", "True"), flags("False", "False")],
    ];
    for (stem, settings) in FILES.into_iter().zip(settings) {
        assert!(helambda::check(&source(stem)).diagnostics().iter().any(|error| error.code == "no-select"));
        for inputs in settings {
            let [translated, twin] = [stem, &header(stem).twin.unwrap()].map(|stem| {
                let mut program = program(stem);
                inputs.iter().for_each(|(name, value)| program.set_input(name, value).unwrap());
                let mut run = program.run();
                assert_eq!(run.finish(), Status::Finished);
                let results =
                    program.parties().into_iter().map(|party| run.result(party).unwrap().to_string());
                (results.collect::<Vec<_>>(), run.cost().total)
            });
            assert_eq!(translated, twin, "{stem} with {inputs:?}");
        }
    }
}

#[test]
fn the_table_of_costs_is_what_the_examples_measure() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/translate.md")).unwrap();
    let section = page.split("## What each style costs").nth(1).unwrap().split("\n## ").next().unwrap();
    let rows: Vec<_> = section.lines().filter_map(|row| row.strip_prefix("| `")?.split_once('`')).collect();
    assert_eq!(rows.len(), 9);
    for (stem, row) in rows {
        let mut run = program(stem).run();
        run.finish();
        let cost = run.cost().total;
        let measured =
            format!("| {} | {} | {} | {} |", cost.multicasts, cost.deliveries, cost.bits, cost.rounds);
        assert!(row.ends_with(&measured), "{stem}: {measured}");
    }
}
