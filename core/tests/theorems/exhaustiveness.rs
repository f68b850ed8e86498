//! What the checker says of a case's arms is what trying them on every value shows.

use helambda::Diagnostic;

use crate::generate::Dialect;
use crate::generate::tape::Tape;
use crate::oracle::declared::{DECLARATIONS, alternatives};
use crate::oracle::parse;
use crate::oracle::patterns::Pattern;
use crate::oracle::terms::{Constructor, Literal, Term};
use crate::oracle::text::canonical;
use crate::oracle::types::{Data, Parties};
use crate::runner::{Verdict, for_all, survey};

/// No pattern looks deeper, so values need not be told apart below it.
const DEPTH: usize = 3;
const CASES_EACH: usize = 3;
const SINGLES: [&str; 8] = [
    "Request",
    "List Bool",
    "Option (Option Colour)",
    "Tree ()",
    "Entry",
    "Parcel Bool ()",
    "(Int + ()) * Colour",
    "Sealed (List Int)",
];
const PAIRED: [&str; 6] = ["Bool", "Colour", "Option Bool", "Int", "String", "List ()"];

#[test]
fn missing_values_and_unreachable_arms_are_those_of_brute_force() {
    for_all(&[Dialect::Core], 0, |_, tape| (0..CASES_EACH).try_for_each(|_| compare(tape).map(drop)));
}

#[test]
fn cases_come_with_and_without_each_fault() {
    let mut counts = [[0; 2]; 2];
    survey(&[Dialect::Core], 0, |_, tape| {
        let (misses, has_unreachable) = compare(tape)?;
        counts[usize::from(misses)][usize::from(has_unreachable)] += 1;
        Ok(())
    });
    assert!(counts.as_flattened().iter().all(|&count| count >= 5), "{counts:?}");
}

/// Gives whether the case misses a value, and whether it has an arm that is never taken.
fn compare(tape: &mut Tape) -> Verdict<(bool, bool)> {
    let names = match tape.one_in(3) {
        true => vec![tape.pick(PAIRED).unwrap(), tape.pick(PAIRED).unwrap()],
        false => vec![tape.pick(SINGLES).unwrap()],
    };
    let guard: Vec<_> = names.into_iter().map(parse::data).collect();
    let tuple = |parts: Vec<String>| format!("({})", parts.join(", "));
    let mut arms: Vec<_> = (0..=tape.below(5))
        .map(|_| tuple(guard.iter().map(|data| any_pattern(data, DEPTH, tape)).collect()))
        .collect();
    arms.extend(tape.one_in(3).then(|| "_".to_owned()));
    let ty = tuple(guard.iter().map(|data| format!("{data}@p")).collect());
    let case = format!("def f0(x : {ty}) = case x of\n| {} => 0;", arms.join(" => 0\n| "));
    let checked = helambda::check(&format!("{case}\n{DECLARATIONS}()"));
    judge(&case, &guard, &arms, checked.diagnostics()).map_err(|reason| format!("{reason}\nin\n{case}"))
}

fn judge(case: &str, guard: &[Data], arms: &[String], diagnostics: &[Diagnostic]) -> Verdict<(bool, bool)> {
    let (unreachable, errors): (Vec<_>, Vec<_>) =
        diagnostics.iter().partition(|found| found.code == "unreachable-arm");
    let missed = match errors[..] {
        [] => None,
        [only] if only.code == "case-arms" => only.message.split('`').nth(1).map(parse::pattern),
        _ => return Err(format!("{errors:?}")),
    };
    // Those that the arms name, one more of each type, and those that the error shows.
    let mut literals: Vec<_> = [0, -1, 7].map(Literal::Int).into();
    literals.extend(["", "a", "other"].map(|text| Literal::Text(text.into())));
    missed.iter().for_each(|missed| add_literals(missed, &mut literals));
    let values = match guard {
        [only] => values(only, DEPTH, &literals),
        _ => built(Constructor::Tuple, guard, DEPTH, &literals),
    };

    let arms: Vec<_> = arms.iter().map(|arm| parse::pattern(arm)).collect();
    let taken = |value: &Term| arms.iter().position(|arm| arm.matched(value).is_some());
    let all_taken: Vec<_> = values.iter().map(taken).collect();
    let never_taken: Vec<_> = (0..arms.len()).filter(|&arm| !all_taken.contains(&Some(arm))).collect();
    // An error points to the first such arm itself, in place of the warnings.
    let labels = unreachable
        .iter()
        .map(|warning| &warning.labels[0])
        .chain(errors.iter().flat_map(|error| &error.labels[1..]));
    let reported: Vec<_> = labels.map(|label| case[..label.range.start].matches('\n').count() - 1).collect();
    let wanted: Vec<_> =
        never_taken.iter().copied().take(if missed.is_some() { 1 } else { arms.len() }).collect();
    ensure_same!(reported, wanted, "the list of unreachable arms");
    ensure_same!(missed.is_some(), all_taken.contains(&None), "whether a value is missed");
    if let Some(missed) = &missed {
        let shown: Vec<_> = values.iter().filter(|value| missed.matched(value).is_some()).collect();
        ensure!(!shown.is_empty(), "{}, which is no value", errors[0].message);
        for value in shown {
            ensure!(taken(value).is_none(), "{}, but one matches {}", errors[0].message, canonical(value));
        }
    }
    Ok((missed.is_some(), !never_taken.is_empty()))
}

fn add_literals(pattern: &Pattern, literals: &mut Vec<Literal>) {
    match pattern {
        Pattern::Name(_) => {}
        Pattern::Literal(literal) => literals.push(literal.clone()),
        Pattern::Build(_, parts) => parts.iter().for_each(|part| add_literals(part, literals)),
    }
}

fn any_pattern(data: &Data, depth: usize, tape: &mut Tape) -> String {
    if depth == 0 || tape.one_in(if depth == DEPTH { 8 } else { 2 }) {
        return "_".to_owned();
    }
    let side = tape.below(2);
    let mut below = |data: &Data| any_pattern(data, depth - 1, tape);
    match data {
        Data::Int => ["0", "(-1)"][side].to_owned(),
        Data::Text => [r#""""#, r#""a""#][side].to_owned(),
        Data::Sum(..) if *data == Data::bool() => ["True", "False"][side].to_owned(),
        Data::Sum(..) => format!("({} {})", ["Inl", "Inr"][side], below(data.parts()[side])),
        Data::Product(first, second) => format!("(Pair {} {})", below(first), below(second)),
        Data::List(_) if side == 0 => "Nil".to_owned(),
        Data::List(element) => format!("(Cons {} {})", below(element), below(data)),
        Data::Declared(name, arguments) => {
            let chosen = tape.pick(alternatives(name)).unwrap();
            let parts = chosen.parts(arguments);
            let parts: Vec<_> = parts.iter().map(|part| any_pattern(part, depth - 1, tape)).collect();
            format!("({})", chosen.applied(&parts))
        }
        Data::Unit | Data::Variable(_) | Data::Choice | Data::Open(_) => "()".to_owned(),
    }
}

/// Every value, with ⊥ for whatever lies below `depth`.
fn values(data: &Data, depth: usize, literals: &[Literal]) -> Vec<Term> {
    let Some(below) = depth.checked_sub(1) else { return vec![Term::Bottom] };
    let literal = |literal: Literal| vec![Term::Literal(literal, Parties::NONE)];
    let known = |is_wanted: fn(&Literal) -> bool| {
        literals.iter().filter(|known| is_wanted(known)).cloned().flat_map(literal).collect()
    };
    let with = |constructor, parts: &[&Data]| {
        built(constructor, &parts.iter().copied().cloned().collect::<Vec<_>>(), below, literals)
    };
    match data {
        Data::Int => known(|literal| matches!(literal, Literal::Int(_))),
        Data::Text => known(|literal| matches!(literal, Literal::Text(_))),
        Data::Sum(left, right) => {
            [with(Constructor::Inl, &[left]), with(Constructor::Inr, &[right])].concat()
        }
        Data::Product(..) => with(Constructor::Pair, &data.parts()),
        Data::List(element) => {
            [literal(Literal::Nil), with(Constructor::Cons(Parties::NONE), &[element, data])].concat()
        }
        Data::Declared(name, arguments) => alternatives(name)
            .into_iter()
            .flat_map(|one| match one.arity() {
                0 => literal(Literal::Tag(one)),
                _ => built(Constructor::Declared(one, Parties::NONE), &one.parts(arguments), below, literals),
            })
            .collect(),
        Data::Unit | Data::Variable(_) | Data::Choice | Data::Open(_) => literal(Literal::Unit),
    }
}

fn built(constructor: Constructor, parts: &[Data], depth: usize, literals: &[Literal]) -> Vec<Term> {
    let rows = parts.iter().fold(vec![Vec::new()], |rows: Vec<Vec<Term>>, part| {
        let each = values(part, depth, literals);
        rows.iter()
            .flat_map(|row| each.iter().map(|last| [row, std::slice::from_ref(last)].concat()))
            .collect()
    });
    rows.into_iter().map(|row| Term::Build(constructor, row)).collect()
}
