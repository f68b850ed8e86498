//! What the paper's comparisons cost, beside their efficient twins.

use crate::gallery::header;
use crate::scenario::program;

/// The deliveries of a comparison and of its twin, which must have the same results.
/// Each is given the same value, in its own notation.
fn deliveries(comparison: &str, input: &str, values: [&str; 2]) -> [u64; 2] {
    let twin = header(comparison).twin.unwrap();
    let [wasteful, efficient] = [(comparison, values[0]), (&twin, values[1])].map(|(stem, value)| {
        let program = program(stem, &[(input, value)]);
        let mut run = program.run();
        run.finish();
        let results = program.parties().into_iter().map(|party| run.result(party).unwrap().canonical());
        (run.cost().total.deliveries, results.collect::<Vec<_>>())
    });
    assert_eq!(wasteful.1, efficient.1);
    [wasteful.0, efficient.0]
}

#[test]
fn broadcasting_guards_costs_two_more_deliveries_for_a_put_and_one_for_a_get() {
    assert_eq!(
        deliveries("store-as-haschor", "request", ["Put \"pears\" 7", "Inl (Pair \"pears\" 7)"]),
        [6, 4]
    );
    assert_eq!(deliveries("store-as-haschor", "request", ["Get \"figs\"", "Inr \"figs\""]), [4, 3]);
}

#[test]
fn forgetting_the_choice_costs_one_more_delivery_either_way() {
    assert_eq!(deliveries("delegation-as-chorus", "for_bob", ["True"; 2]), [6, 5]);
    assert_eq!(deliveries("delegation-as-chorus", "for_bob", ["False"; 2]), [5, 4]);
}
