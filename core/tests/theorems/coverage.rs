//! Generated programs reach every rule, so that no property holds for want of a case.

use std::collections::BTreeSet;

use helambda::Status;

use crate::checker::{MUTANT_SIZE, judge, mutants};
use crate::exploring::{EXPLORED, EXPLORED_SIZE, compare_mislocated, compare_well_typed};
use crate::generate::Dialect;
use crate::oracle::network::network_of;
use crate::oracle::terms::{Halt, PRELUDE};
use crate::runner::{ALL, USUAL_SIZE, survey};
use crate::sample::Sample;

const CENTRAL_RULES: &str = "AppAbs AppDef CaseCons CaseL CaseMatch CaseNil CaseR Com1 ComData ComInl ComInr \
                             ComList ComLit ComPair Op Proj1 Proj2 ProjN Random Tell";
const LOCAL_RULES: &str = "LAbsApp LAppDef LCaseCons LCaseL LCaseMatch LCaseNil LCaseR LOp LProj1 LProj2 \
                           LProjBot LProjN LRandom LRecv LSend1 LSendData LSendInL LSendInR LSendList \
                           LSendLit LSendPair LSendSelf";
const ADDED_FORMS: &str = "variant, record, field, update, record pattern, many arms, nested pattern, \
    tuple guard, told case, told if, local call, generic call, constant, local function as a value, \
    unannotated lambda, narrowed argument, ordered strings, group, family, family alias, family type, part, \
    gather, fold, family definition, empty family, family input, size, index, name, random, range";
const TYPING_RULES: &str = "TApp TCase TCom TInl TInr TLambda TPair TProj1 TProj2 TProjN TUnit TVar";

#[test]
fn runs_use_every_rule_and_are_dense_in_messages() {
    let (mut central, mut local) = (BTreeSet::new(), BTreeSet::new());
    let (mut programs, mut steps, mut messages, mut errors) = (0, 0, 0, 0);
    survey(ALL, USUAL_SIZE, |generated, schedule| {
        let choreography = Sample::of(generated)?.elaborated;
        let (trace, library) = (choreography.trace(), choreography.library());
        programs += 1;
        steps += trace.rules.len();
        messages += trace.messages.len();
        errors += usize::from(trace.halt == Halt::RuntimeError);
        central.extend(trace.rules);
        let mut network = network_of(&choreography.main, choreography.theta);
        while let Some(step) =
            schedule.pick(library.enabled(&network)).filter(|step| !step.is_runtime_error())
        {
            local.extend(step.moves.iter().map(|&(_, rule, _)| rule));
            step.take(&mut network);
        }
        Ok(())
    });
    println!("{programs} programs: {steps} central steps, {messages} messages, {errors} runtime errors");
    assert_eq!(central, CENTRAL_RULES.split(' ').collect());
    assert_eq!(local, LOCAL_RULES.split(' ').collect());
    assert!(messages > 3 * programs);
    assert!(errors > 0 && errors < programs / 10);
}

#[test]
fn programs_use_every_added_form_and_run_all_the_prelude() {
    let (mut forms, mut called) = (BTreeSet::new(), BTreeSet::new());
    survey(&[Dialect::Extended], USUAL_SIZE, |generated, _| {
        forms.extend(generated.forms.iter().copied());
        let definitions = Sample::of(generated)?.elaborated.definitions;
        called.extend(PRELUDE.into_iter().filter(|&name| definitions.keys().any(|used| *used.0 == *name)));
        Ok(())
    });
    assert_eq!(forms, ADDED_FORMS.split(", ").collect());
    assert_eq!(called, PRELUDE.into());
}

#[test]
fn changed_programs_break_every_typing_rule_and_some_break_none() {
    let (mut broken, mut tried, mut accepted) = (BTreeSet::new(), 0, 0);
    survey(&[Dialect::Core], MUTANT_SIZE, |generated, tape| {
        for mutant in mutants(generated, tape).iter().filter(|&mutant| *mutant != generated.main) {
            let rule = judge(generated, mutant)?;
            tried += 1;
            accepted += usize::from(rule.is_none());
            broken.extend(rule);
        }
        Ok(())
    });
    println!("{tried} changed programs: {accepted} well typed");
    assert_eq!(broken, TYPING_RULES.split(' ').collect());
    assert!(accepted > tried / 10 && accepted < tried / 2);
}

#[test]
fn brute_force_meets_several_orders_and_deadlocks() {
    let (mut programs, mut compared, mut concurrent, mut deadlocks) = (0, 0, 0, 0);
    survey(EXPLORED, EXPLORED_SIZE, |generated, tape| {
        let outcome = compare_well_typed(generated, tape)?;
        programs += 1;
        compared += usize::from(outcome.is_some());
        concurrent += usize::from(outcome.is_some_and(|outcome| outcome.orders > 1));
        Ok(())
    });
    survey(&[Dialect::Core], MUTANT_SIZE, |generated, tape| {
        let outcome = compare_mislocated(generated, tape)?;
        deadlocks += usize::from(outcome.is_some_and(|outcome| outcome.status == Status::Deadlock));
        Ok(())
    });
    println!(
        "{compared} of {programs} searched, {concurrent} with several orders; {deadlocks} changed ones deadlock"
    );
    assert!(compared > programs * 2 / 3 && concurrent >= 10 && deadlocks >= 10);
}
