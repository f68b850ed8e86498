//! Generated programs, against the interpreter: same results, same data in the same order at each party, no more bits.

use std::collections::HashMap;

use helambda::Status;

use crate::generate;
use crate::interpreter::{Content, Message, PARTIES, Term};

/// Programs for each number of parties, unless `TRANSLATE_CASES` says otherwise.
const CASES: u64 = 60;
/// Longer programs take long and show no more.
const LONGEST: usize = 5_000;

fn generated(parties: usize, may_select: bool) -> impl Iterator<Item = (Term, String)> {
    let cases = std::env::var("TRANSLATE_CASES").map_or(CASES, |cases| cases.parse().unwrap());
    let with_text = move |term: Term| {
        let inputs = PARTIES[..parties].iter().map(|party| format!("input {party}_in : Int@{party} = 0;\n"));
        let text =
            format!("parties {};\n{}{term}", PARTIES[..parties].join(", "), inputs.collect::<String>());
        (text.len() <= LONGEST && text.contains("if ")).then_some((term, text))
    };
    (0..)
        .map(move |seed| generate::program(seed, parties, may_select))
        .filter_map(with_text)
        .take(cases as usize)
}

/// `is_exact` is false if the translation has warned of a message of its own.
fn agree(term: &Term, parties: usize, text: &str, source: &str, is_exact: bool) {
    let context = format!("{text}\n\nbecame\n\n{source}");
    let mut labels = HashMap::new();
    term.offers(&mut labels);
    // Only parity decides a guard, so these inputs take every path that any do.
    for odd in 0..1 << parties {
        let input =
            |party: usize| (format!("{}_in", PARTIES[party]), 100 * party as i64 + (odd >> party & 1));
        let (mut values, mut wanted): (HashMap<_, _>, _) = ((0..parties).map(input).collect(), Vec::new());
        let inputs: Vec<_> = values.iter().map(|(name, value)| (name.clone(), value.to_string())).collect();
        let result = term.run(&mut values, &mut wanted);

        let checked =
            helambda::check_with_inputs(source, inputs.iter().map(|(name, value)| (&**name, &**value)));
        let mut run = checked.unwrap().program().unwrap_or_else(|| panic!("{context}")).run();
        assert_eq!(run.finish(), Status::Finished, "{context}");
        for (party, name) in PARTIES[..parties].iter().enumerate() {
            let wanted = if party == 0 { result.to_string() } else { "⊥".to_owned() };
            assert_eq!(run.result(name).unwrap().to_string(), wanted, "{inputs:?}\n{context}");
        }

        let place = |name: &str| PARTIES.iter().position(|party| *party == name).unwrap();
        let deliveries = run.messages().flat_map(|message| {
            let number = message.value.to_string().parse().ok();
            message.to.iter().map(|to| (place(message.from), place(to), number)).collect::<Vec<_>>()
        });
        let found: Vec<_> = deliveries.collect();
        let seen = |&(from, to, content): &Message| {
            (from, to, if let Content::Number(number) = content { Some(number) } else { None })
        };
        for party in 0..parties {
            let is_kept = |&(from, to, number): &(usize, usize, Option<i64>)| {
                (from == party || to == party) && (is_exact || number.is_some())
            };
            let found: Vec<_> = found.iter().copied().filter(is_kept).collect();
            assert_eq!(
                found,
                wanted.iter().map(seen).filter(is_kept).collect::<Vec<_>>(),
                "{inputs:?}\n{context}"
            );
        }
        let bits = wanted.iter().map(|(.., content)| match content {
            Content::Number(_) => 64,
            Content::Label { offer } => u64::from(labels[offer].count_ones().next_power_of_two().ilog2()),
        });
        assert!(!is_exact || run.cost().total.bits <= bits.sum(), "{inputs:?}\n{context}");
    }
}

/// How many of the programs needed a message that no `select` asked for, and how many there were.
fn translate_all(parties: usize) -> (usize, usize) {
    let (mut warned, mut all) = (0, 0);
    for (term, text) in generated(parties, true) {
        let translation = helambda::translate(&text);
        let source =
            translation.source().unwrap_or_else(|| panic!("{text}\n{:#?}", translation.diagnostics()));
        let is_exact = translation.diagnostics().iter().all(|found| found.code != "extra-message");
        agree(&term, parties, &text, source, is_exact);
        assert_eq!(translation.projections().unwrap().len(), parties);
        (warned, all) = (warned + usize::from(!is_exact), all + 1);
    }
    println!("{parties} parties: {warned} of {all} have an extra message");
    (warned, all)
}

#[test]
fn two_parties_never_need_an_extra_message() {
    assert_eq!(translate_all(2).0, 0);
}

#[test]
fn three_parties_seldom_need_an_extra_message() {
    let (warned, all) = translate_all(3);
    assert!(warned * 10 <= all, "{warned} of {all}");
}

#[test]
fn four_parties_seldom_need_an_extra_message() {
    let (warned, all) = translate_all(4);
    assert!(warned * 10 <= all, "{warned} of {all}");
}

#[test]
fn the_first_fix_tells_nobody_who_does_the_same_in_every_arm() {
    let mut fixed = 0;
    for parties in 2..=4 {
        for (term, text) in generated(parties, false).filter(|(_, text)| text.len() < 1_500) {
            let mut source = text.clone();
            while let Some(error) = crate::support::errors(&source).first() {
                assert!(error.fixes[0].title.starts_with("Move what"), "{source}\n{error:#?}");
                (source, fixed) = (error.fixes[0].apply(&source), fixed + 1);
            }
            agree(&term, parties, &text, &source, true);
        }
    }
    assert!(fixed > 30, "{fixed}");
}
