//! Where the paper's theorems fail for its rules as printed.

use helambda::Status;

use crate::oracle::draws::Drawn;
use crate::oracle::network::{Library, network_of};
use crate::oracle::terms::{Definitions, Term};
use crate::oracle::types::Parties;
use crate::oracle::typing::{Signatures, derive};
use crate::oracle::{central, parse};
use crate::sample::EXACT;

const LOOKUP_OF_NOTHING: &str = "lookup[1][p, q1] (()@[p], ()@[p])";

#[test]
fn only_lprojbot_steps_a_lookup_of_a_tuple_that_is_all_elsewhere() {
    let theta = Parties::first(2);
    let mut term = parse::term(LOOKUP_OF_NOTHING, theta);
    assert_eq!(derive(&Signatures::new(), theta, &mut term, None).unwrap().ty.to_string(), "()@[p]");

    let network = network_of(&term, theta);
    assert_eq!(network.programs[1], parse::term("lookup[1] ⊥", Parties::NONE));
    assert!(!network.programs[1].is_value());
    let step = Library::of(&Definitions::new(), theta).led_by(&network, 1).unwrap();
    assert_eq!(step.moves, [(1, "LProjBot", Term::Bottom)]);
}

#[test]
fn the_network_takes_that_step_and_finishes() {
    let mut run = helambda::check(LOOKUP_OF_NOTHING).program().unwrap().run();
    assert_eq!(run.term("q1", EXACT).unwrap(), "lookup[1] ⊥");
    assert!(run.step("q1"));
    assert_eq!(run.term("q1", EXACT).unwrap(), "⊥");
    assert_eq!(run.finish(), Status::Finished);
    assert_eq!((run.steps("q1"), run.result("p").unwrap().canonical()), (Some(1), "()".to_owned()));
}

/// MVCom asks for the sender and recipients, but TCom also asks for every owner of the parameter.
#[test]
fn a_com_can_be_substituted_where_its_type_cannot_be_derived() {
    let source =
        "(fn x0 : (()@[p, q2] -> ()@[q1])@[p, q1] . (fn _ : ()@[p] . x0)@[p, q1])@[p, q1, q2] com[p][q1]";
    let (theta, signatures) = (Parties::first(3), Signatures::new());
    let mut term = parse::term(source, theta);
    let ty = derive(&signatures, theta, &mut term, None).unwrap().ty;
    let mut next = central::step(&Definitions::new(), Drawn::default(), &term).unwrap().next;
    assert_eq!(derive(&signatures, theta, &mut next, Some(&ty)).err(), Some("TCom"));

    // No run goes wrong for it: applying the function masks its argument by [p, q1], which leaves q2 out.
    assert_eq!(helambda::check(source).program().unwrap().run().finish(), Status::Finished);
    assert!(helambda::check(&format!("{source} ()@[p] ()@[p, q2]")).program().is_none());
}
