//! The same method as a fix for knowledge of choice: if a party does the same in every arm, it need not be told.

use super::Budget;
use super::input::{Input, Region};
use super::names::Names;
use super::rewrite::Rewriter;
use crate::check::{self, Outcome, Verdict};
use crate::diagnostic::{Code, Diagnostic, Edits, Fix, Remedy, Severity};
use crate::parties::Parties;
use crate::text::Span;
use crate::typed::Kind;

/// Bytes checked again, and expressions moved, for one text. It is checked at every keystroke.
const BUDGET: usize = 100_000;

/// Gives each error of knowledge of choice a first fix that sends nothing new, where there is one.
pub fn with_hoisting_fixes(mut outcome: Outcome) -> Outcome {
    let trials = BUDGET
        / (outcome.source.clean.len() + outcome.program.as_ref().map_or(0, |one| one.infos.len()) + 1_000);
    if outcome.verdict != Verdict::Mislocated || trials == 0 || !outcome.diagnostics.iter().any(is_choice) {
        return outcome;
    }
    let Some(unmerged) = add_fixes(&mut outcome, &[], trials) else { return outcome };
    if !unmerged.is_empty() {
        add_fixes(&mut outcome, &unmerged, trials);
    }
    outcome
}

/// With `kept`, tries only those cases, with their results left to those who branch. Gives the cases that do not merge.
fn add_fixes(outcome: &mut Outcome, kept: &[Span], trials: usize) -> Option<Vec<Span>> {
    let source = outcome.source.clone();
    let (input, types) = Input::read(&source.clean, &outcome.sizes, kept, &mut Vec::new()).ok()?;
    let (mut names, budget, regions) = (Names::new(&input, types), Budget(BUDGET.into()), input.regions());
    let (places, mut unmerged) = (regions.chunk_by(|one, next| one.case.span == next.case.span), Vec::new());
    for same in places.filter(|same| kept.is_empty() || kept.contains(&same[0].case.span)).take(trials) {
        let mut rewriter =
            Rewriter { input: &input, names: &mut names, budget: &budget, warnings: Vec::new() };
        match rewriter.place(same) {
            Ok(mut edits) if rewriter.warnings.is_empty() => {
                rewriter.declare(&mut edits);
                offer(outcome, &input, &same[0], edits);
            }
            Err(error) if error.code == Code::NoMerge => {
                unmerged.extend(same[0].case.parts().first().map(|guard| guard.span))
            }
            _ => {}
        }
    }
    Some(input.cases_on(&unmerged))
}

fn offer(outcome: &mut Outcome, input: &Input, region: &Region, edits: Edits) {
    let (range, outsiders) = (outcome.source.range(region.case.span), outsiders(region));
    let is_inside =
        |diagnostic: &Diagnostic| diagnostic.labels.iter().take(1).all(|at| range.contains(&at.range.start));
    let (who, does) = (input.names.prose(outsiders), input.names.doing(outsiders, "does", "do"));
    let title = format!("Move what {does} out of the branch, and tell {who} nothing");
    let fix = Remedy { title, edits, advice: None }.fix(&outcome.source);
    if is_sound(&fix, outcome, errors(outcome).filter(|error| !is_inside(error)).count()) {
        for diagnostic in outcome.diagnostics.iter_mut().filter(|one| is_choice(one) && is_inside(one)) {
            let otherwise = diagnostic.help.take().map_or(String::new(), |help| format!("; or {help}"));
            diagnostic.help =
                Some(format!("{does} the same in every arm, so move that out of the branch{otherwise}"));
            diagnostic.fixes.insert(0, fix.clone());
        }
    }
}

fn is_choice(diagnostic: &Diagnostic) -> bool {
    diagnostic.code == Code::KnowledgeOfChoice.text()
}

fn outsiders(region: &Region) -> Parties {
    if let Kind::Case(case) = &region.case.kind { case.inside - case.branchers() } else { Parties::NONE }
}

fn errors(outcome: &Outcome) -> impl Iterator<Item = &Diagnostic> {
    outcome.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error)
}

/// It must leave no more errors than there were outside the case.
fn is_sound(fix: &Fix, before: &Outcome, elsewhere: usize) -> bool {
    let after = check::check_sized(&fix.apply(&before.source.original), &before.sizes);
    after.verdict != Verdict::Rejected && errors(&after).count() <= elsewhere
}
