//! The validator can fail: each rule refuses a lowered program that is corrupted where it applies.

use std::rc::Rc;

use crate::operators::BinaryOp;
use crate::term::{BinderId, Choreography, Code, InstanceId, Keyword, NodeId, Term};
use crate::validate::validate;
use crate::value::{Structure, Value};

const SOURCE: &str = r#"
    parties p, q;
    type Request = Put String Int | Stop;
    input key : String@p = "k";
    input count : Int@q = 2;
    def one(x : Int@p) = x + 1;
    def other(x : String@q) = x;
    let request = Put key one(random[p](3));
    let both = (fst[p] (Pair 1 "a"), other(com[p][q] key));
    case[p -> q] request of
    | Put _ n => com[p][q] (n + lookup[1][p, q] both)
    | Stop => count"#;

fn lowered() -> Choreography {
    let program = Rc::into_inner(super::check(SOURCE).program.unwrap()).unwrap();
    assert_eq!(validate(&program), None);
    program
}

/// The rule that fails once every term that `corrupt` has a replacement for is replaced.
fn refusal(corrupt: impl Fn(Term) -> Option<Term>) -> Option<&'static str> {
    let (mut program, mut code) = (lowered(), Code::default());
    for term in (0..program.code.len()).map(|node| &program.code[NodeId(node)]) {
        code.push(corrupt(term.clone()).unwrap_or_else(|| term.clone()));
    }
    (code.main, code.definitions) = (program.code.main, program.code.definitions.clone());
    program.code = code;
    validate(&program).map(|(_, rule)| rule)
}

macro_rules! assert_refused {
    ($($rule:literal: $term:pat => $corrupted:expr,)*) => {$(
        assert_eq!(refusal(|term| if let $term = term { Some($corrupted) } else { None }), Some($rule));
    )*};
}

#[test]
fn each_rule_refuses_a_term_that_is_changed() {
    let reversed = |parts: Box<[NodeId]>| parts.iter().rev().copied().collect();
    assert_refused! {
        "TVar": Term::Var(_) => Term::Var(BinderId(0)),
        "TLambda": Term::Lambda { body, .. } => Term::Lambda { param: BinderId(0), body },
        "TApp": Term::Apply { function, argument } => Term::Apply { function: argument, argument: function },
        "TApp": Term::Let { binder, bound, body } => Term::Let { binder, bound: body, body: bound },
        "TLit": Term::Literal(Value::Int(_)) => Term::Literal(Value::Unit),
        "TInput": Term::Input(_) => Term::Input(0),
        "TVec": Term::Build(Structure::Tuple, parts) => Term::Build(Structure::Tuple, reversed(parts)),
        "TData": Term::Build(variant @ Structure::Variant(_), parts) => Term::Build(variant, reversed(parts)),
        "TOp": Term::Binary(_, left, right) => Term::Binary(BinaryOp::Equal, left, right),
        "TDef": Term::Definition(_) => Term::Definition(InstanceId(0)),
        "TProj2": Term::Keyword(Keyword::Fst) => Term::Keyword(Keyword::Snd),
        "TProjN": Term::Keyword(Keyword::Lookup(_)) => Term::Keyword(Keyword::Lookup(2)),
        "TCom": Term::Keyword(Keyword::Com { sender, recipients }) =>
            Term::Keyword(Keyword::Com { sender, recipients: recipients | sender }),
        "TTell": Term::Keyword(Keyword::Tell { sender, recipients, keepers }) =>
            Term::Keyword(Keyword::Tell { sender, recipients, keepers: keepers | recipients }),
        "TRandom": Term::Keyword(Keyword::Com { sender, .. }) => Term::Keyword(Keyword::Random(sender)),
    }
}

#[test]
fn a_case_is_refused_if_a_party_branches_without_the_guard() {
    let mut program = lowered();
    let is_told = |node: &NodeId| matches!(program.code[*node], Term::Keyword(Keyword::Tell { .. }));
    let tell = (0..program.code.len()).map(NodeId).find(is_told).unwrap();
    // The case now looks straight at what was to be told.
    let mut code = Code::default();
    for mut term in (0..program.code.len()).map(|node| program.code[NodeId(node)].clone()) {
        if let Term::Case(case) = &mut term
            && let Term::Apply { function, argument } = program.code[case.guard]
            && function == tell
        {
            case.guard = argument;
        }
        code.push(term);
    }
    (code.main, code.definitions) = (program.code.main, program.code.definitions.clone());
    program.code = code;
    assert_eq!(validate(&program).map(|(_, rule)| rule), Some("TCase"));
}

#[test]
fn no_term_is_accepted_with_nobody_in_its_annotation() {
    let mut program = lowered();
    for node in program.main_nodes.clone() {
        let parties = std::mem::take(&mut program.infos[node as usize].parties);
        assert_eq!(validate(&program).map(|(refused, _)| refused), Some(NodeId(node)));
        program.infos[node as usize].parties = parties;
    }
}
