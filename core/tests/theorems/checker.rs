//! The checker accepts what the typing rules accept, and sugar means what it is said to mean.

use crate::generate::mutate::mutate;
use crate::generate::tape::Tape;
use crate::generate::{Dialect, Generated};
use crate::oracle::network::Message;
use crate::oracle::parse;
use crate::oracle::terms::{Literal, Term};
use crate::oracle::types::Data;
use crate::oracle::typing::{Signatures, derive};
use crate::runner::{USUAL_SIZE, Verdict, for_all};
use crate::sample::{Choreography, Sample, canonical, compile};

/// Small, so that one change is a large part of the program.
pub const MUTANT_SIZE: usize = 5;
const MUTANTS_EACH: usize = 8;

#[test]
fn a_core_program_is_left_as_it_is() {
    for_all(&[Dialect::Core], USUAL_SIZE, |generated, _| {
        ensure_same!(
            Sample::of(generated)?.elaborated.main,
            Choreography::intended(generated)?.main,
            "the term"
        );
        Ok(())
    });
}

#[test]
fn sugar_keeps_the_owners_messages_and_result_of_its_expansion() {
    for_all(&[Dialect::Surface, Dialect::Extended, Dialect::Extended], USUAL_SIZE, |generated, _| {
        let (found, wanted) = (Sample::of(generated)?.elaborated, Choreography::intended(generated)?);
        // Without annotations, the open side of a sum may be left as `()`.
        let owners = |choreography: &Choreography| choreography.ty.map(&|_| Data::Unit, &|owners| owners);
        ensure_same!(owners(&found), owners(&wanted), "the type");
        ensure_same!(behaviour(&found), behaviour(&wanted), "the behaviour");
        Ok(())
    });
}

#[test]
fn a_changed_core_program_is_accepted_exactly_when_the_rules_accept_it() {
    for_all(&[Dialect::Core], MUTANT_SIZE, |generated, tape| {
        mutants(generated, tape).iter().try_for_each(|mutant| judge(generated, mutant).map(drop))
    });
}

pub fn mutants(generated: &Generated, tape: &mut Tape) -> Vec<String> {
    let mut mutant = || {
        let once = mutate(&generated.main, generated.theta, tape);
        if tape.one_in(4) { mutate(&once, generated.theta, tape) } else { once }
    };
    (0..MUTANTS_EACH).map(|_| mutant()).collect()
}

/// The rule that rejects a core term, if any, once the checker is seen to agree.
pub fn judge(generated: &Generated, text: &str) -> Verdict<Option<&'static str>> {
    let derived = derive(&Signatures::new(), generated.theta, &mut parse::term(text, generated.theta), None);
    match (derived, compile(generated, text)) {
        (Err(rule), Ok(_)) => Err(format!("{rule} fails, but the checker accepts\n{text}")),
        (Err(rule), Err(_)) => Ok(Some(rule)),
        (Ok(derivation), checked) if derivation.is_ambiguous => {
            ensure!(checked.is_err(), "a lookup has no type, but the checker accepts\n{text}");
            Ok(None)
        }
        (Ok(_), Err(reason)) => Err(format!("the rules accept\n{text}\nbut it is {reason}")),
        (Ok(derivation), Ok(program)) => {
            let found = parse::located_type(&program.type_text());
            ensure_same!(found.to_string(), derivation.ty.to_string(), "the type of\n{text}\n");
            Ok(None)
        }
    }
}

fn behaviour(choreography: &Choreography) -> (Vec<Message>, Option<String>) {
    let mut trace = choreography.trace();
    for message in &mut trace.messages {
        // The generator numbers the arms of a choice, but does not name them.
        if let Term::Literal(Literal::Choice(_, pattern), _) = &mut message.value {
            *pattern = "".into();
        }
    }
    let result = trace.result().map(canonical);
    (trace.messages, result)
}
