//! The examples that leak on purpose: each leaks as its comment says, and the mend that it hints at is enough.

use helambda::Status;

use crate::privacy::Case;

pub const FILES: [&str; 4] = ["pad-used-twice", "biased-mask", "colluding-ring", "password-reset"];

/// Both give these results, in column order, whatever is drawn.
fn both_give(cases: [&Case; 2], inputs: &[(&str, &str)], results: &[&str]) {
    for (case, draws) in cases.into_iter().flat_map(|case| (0..8).map(move |draws| (case, draws))) {
        let mut program = case.program();
        inputs.iter().for_each(|(name, value)| program.set_input(name, value).unwrap());
        program.set_draws(draws);
        let mut run = program.run();
        assert_eq!(run.finish(), Status::Finished);
        let found = program.parties().into_iter().map(|party| run.result(party).unwrap().to_string());
        assert_eq!(Vec::from_iter(found), results);
    }
}

#[test]
fn a_pad_used_twice_gives_away_whether_the_bits_are_equal() {
    let leaky = Case::of("pad-used-twice");
    assert_eq!(leaky.learnt("relay"), "attack: Nothing, at_dawn: Nothing; beyond");
    assert_eq!(leaky.clone().set("attack", "True").learnt("relay"), "at_dawn: Everything; beyond");
    let mended = leaky.clone().edit("pass(at_dawn, pad)", "pass(at_dawn, new_pad())");
    assert_eq!(mended.leaks(&[]), [""; 0]);
    both_give([&leaky, &mended], &[("attack", "False"), ("at_dawn", "True")], &["⊥", "⊥", "Pair False True"]);
}

#[test]
fn a_biased_mask_rules_out_nothing_and_still_leaks() {
    let leaky = Case::of("biased-mask");
    assert_eq!(leaky.learnt("relay"), "suit: Something; beyond");
    let witness = leaky.search(&["relay"]).remove(0).witness.unwrap();
    assert_eq!(witness.runs.map(|run| run.odds), ["1/3", "1/6"]);
    let mended = leaky.clone().edit("random[ann](6)", "random[ann](8)");
    assert_eq!(mended.learnt("relay"), "suit: Nothing");
    both_give([&leaky, &mended], &[("suit", "3")], &["⊥", "⊥", "3"]);
}

#[test]
fn a_ring_leaks_only_to_the_two_neighbours_of_a_party() {
    let pairs = ["ada,bo", "ada,cy", "ada,di", "bo,cy", "bo,di", "cy,di"];
    let leaky = Case::of("colluding-ring");
    assert_eq!(leaky.leaks(&[]), [""; 0]);
    assert_eq!(leaky.leaks(&pairs), ["ada,cy", "bo,di"]);
    assert_eq!(leaky.learnt("ada,cy"), "b: Everything, d: Everything; beyond");
    // What ada has sent is already part of the view when cy first receives.
    assert_eq!(leaky.search(&["ada,cy"]).remove(0).witness.unwrap().message, 0);
    let masks = "let ac = com[ada][ada, cy] random[ada](5); let bd = com[bo][bo, di] random[bo](5); let mask";
    let mended = [
        ("let mask", masks),
        ("+ a)", "+ a + ac)"),
        ("+ b)", "+ b + bd)"),
        ("+ c)", "+ c - ac)"),
        ("+ d)", "+ d - bd)"),
    ];
    let mended = mended.into_iter().fold(leaky.clone(), |case, (before, after)| case.edit(before, after));
    assert_eq!([mended.leaks(&[]), mended.leaks(&pairs)], [[""; 0]; 2]);
    both_give([&leaky, &mended], &[("b", "1")], &["4"; 4]);
}

#[test]
fn a_password_reset_leaks_by_whether_a_message_is_sent() {
    let leaky = Case::of("password-reset");
    assert_eq!(leaky.leaks(&[]), ["visitor"]);
    assert_eq!(
        leaky.clone().set("address", "\"bo\"").learnt("visitor"),
        "has_ada: Nothing, has_bo: Everything; beyond"
    );
    let mended = leaky.clone().edit("if[site -> visitor] is_known", "if True@[site, visitor]");
    assert_eq!(mended.leaks(&[]), [""; 0]);
    assert_eq!(mended.learnt("visitor"), "has_ada: Nothing, has_bo: Nothing");
    both_give(
        [&leaky, &mended],
        &[],
        &["(\"check your mail\", ⊥, ⊥)", "(⊥, \"bo\", ⊥)", "(⊥, ⊥, Some \"bo\")"],
    );
}
