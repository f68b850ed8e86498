//! A fix does what was meant, and no more.

use helambda::{Checked, Severity, Status, check};

use crate::generate::Dialect;
use crate::generate::mislocated::{PARTIES, Protocol, protocol};
use crate::generate::tape::Tape;
use crate::runner::{ALL, Verdict, for_all};

/// Far more than a protocol has faults, so only fixes that undo one another use them up.
const MOST_FIXES: usize = 60;
const SIZE: usize = 5;

#[test]
fn taking_fixes_ends_in_an_accepted_program_that_delivers_every_message() {
    let (mut tried, mut dead_ends) = (0, 0);
    for_all(&[Dialect::Core], 0, |_, tape| {
        let (protocol, mut taken) = (protocol(tape), String::new());
        let is_accepted = mend(&protocol, tape, &mut taken)
            .map_err(|reason| format!("{reason}\n\nfrom\n{}{taken}", protocol.source))?;
        tried += 1;
        dead_ends += usize::from(!is_accepted);
        Ok(())
    });
    println!("{dead_ends} of {tried} protocols come to an error with no fix");
    assert!(dead_ends <= tried / 20);
}

#[test]
fn the_fix_for_a_warning_causes_no_error() {
    for_all(ALL, SIZE, |generated, _| {
        let source = format!("{}{}", generated.declarations, generated.main);
        warnings_are_safely_fixed(&source, &check(&source))
    });
}

/// Gives whether the fixes come to an accepted program before they run out.
fn mend(protocol: &Protocol, tape: &mut Tape, taken: &mut String) -> Verdict<bool> {
    let mut source = protocol.source.clone();
    for _ in 0..MOST_FIXES {
        let checked = check(&source);
        ensure!(
            checked.unchecked_program().is_some(),
            "not an error of location: {:?}",
            checked.diagnostics()
        );
        if let Some(program) = checked.program() {
            warnings_are_safely_fixed(&source, &checked)?;
            let mut run = program.run();
            ensure_same!(run.finish(), Status::Finished, "the ending");
            let each = run
                .messages()
                .flat_map(|sent| sent.to.into_iter().map(move |to| (to, sent.value.canonical())));
            let mut delivered: Vec<_> = each.collect();
            for (party, payload) in &protocol.deliveries {
                let place = delivered.iter().position(|(to, value)| to == party && value == payload);
                delivered.swap_remove(place.ok_or_else(|| format!("{party} is no longer sent {payload}"))?);
            }
            return Ok(true);
        }
        let mut errors = checked.diagnostics().iter().filter(|found| found.severity == Severity::Error);
        let fixes = errors.find_map(|error| tape.pick(&error.fixes));
        let Some(fix) = fixes else {
            // Where names overlap in one use or turn and not in another, no list of them may suit all.
            let has_uses = source.contains("def ") || source.contains("for ");
            ensure!(has_uses, "no fix for: {}", checked.diagnostics()[0].message);
            return Ok(false);
        };
        let mended = fix.apply(&source);
        *taken += &format!("\n\n{}:\n{mended}", fix.title);
        names_nobody_new(&source, &mended)?;
        source = mended;
    }
    Err("the fixes do not end".to_owned())
}

fn warnings_are_safely_fixed(source: &str, checked: &Checked) -> Verdict {
    for fix in checked.diagnostics().iter().flat_map(|warning| &warning.fixes) {
        let mended = fix.apply(source);
        let after = check(&mended);
        ensure!(after.program().is_some(), "{}:\n{mended}\n{:?}", fix.title, after.diagnostics());
        names_nobody_new(source, &mended)?;
    }
    Ok(())
}

fn names_nobody_new(before: &str, after: &str) -> Verdict {
    let names = |source: &str, party: &str| {
        let definition = source.lines().find(|line| line.starts_with("def f[")).unwrap_or_default();
        definition.split(|next: char| !next.is_alphanumeric()).any(|word| word == party)
    };
    for party in PARTIES.into_iter().chain(["q"]) {
        ensure!(names(before, party) || !names(after, party), "a fix writes {party} into the definition");
    }
    Ok(())
}
