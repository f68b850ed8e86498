//! Tries each fix for location and each fix for a warning, and withdraws those that do not work.
//!
//! A fix is made for the instances that have the fault, and the rest of the program may not bear it.

use super::{Sizes, front};
use crate::diagnostic::{Code, Edits, Remedy, Report};
use crate::text::Span;

/// Bytes and terms checked again for one text. Past this, the fixes for errors go untried, and those for warnings go.
const BUDGET: usize = 100_000;

/// `terms` is the size of the program as it stands.
pub fn try_out(reports: &mut [Report], text: &str, sizes: &Sizes, terms: usize) {
    let (errors, places) = (Tally::of(reports), places_of(reports));
    let mut trials = BUDGET / (text.len() + terms + 1_000);
    let is_tried = |code: Code| {
        code.is_about_location()
            || matches!(code, Code::RedundantMessage | Code::AlwaysRuns | Code::SimilarParty)
    };
    for report in reports {
        let (code, span, is_error) = (report.code, report.span, report.is_error());
        // If a fix works, the errors of location that it leaves.
        let mut left_by = |remedy: &Remedy| {
            if !is_tried(code) {
                return Some(usize::MAX);
            }
            let Some(left) = trials.checked_sub(1) else { return is_error.then_some(usize::MAX) };
            trials = left;
            let mut after = Vec::new();
            front(&mended(text, &remedy.edits), &mut sizes.clone(), &mut after).ok()?;
            let now = Tally::of(&after);
            // Another fault of the same kind may show itself once this one is mended, but not in the same place, nor
            // inside it: in a `for`, a new message can lack its value on the turns that had no fault.
            let remaining = within(&places_of(&after), code, moved(span, &remedy.edits));
            let is_mended = remaining < within(&places, code, span) || now.location < errors.location;
            let works = now.other <= errors.other
                && if is_error { is_mended } else { now.location <= errors.location };
            works.then_some(now.location)
        };
        // Those with one title are spellings of one fix, and the one that leaves the fewest errors is kept.
        let mut kept: Vec<(usize, Remedy)> = Vec::new();
        for remedy in std::mem::take(&mut report.remedies) {
            let Some(left) = left_by(&remedy) else { continue };
            match kept.last_mut().filter(|(_, last)| last.title == remedy.title) {
                Some(last) if left < last.0 => *last = (left, remedy),
                Some(_) => {}
                None => kept.push((left, remedy)),
            }
        }
        report.remedies = kept.into_iter().map(|(_, remedy)| remedy).collect();
    }
}

fn places_of(reports: &[Report]) -> Vec<(Code, Span)> {
    reports.iter().map(|report| (report.code, report.span)).collect()
}

/// How many faults of one kind lie in a span.
fn within(places: &[(Code, Span)], code: Code, span: Span) -> usize {
    places.iter().filter(|(other, at)| *other == code && span.includes(*at)).count()
}

struct Tally {
    location: usize,
    other: usize,
}

impl Tally {
    fn of(reports: &[Report]) -> Self {
        let errors = reports.iter().filter(|report| report.is_error()).count();
        let location = reports.iter().filter(|report| report.code.is_about_location()).count();
        Self { location, other: errors - location }
    }
}

pub fn mended(text: &str, edits: &Edits) -> String {
    let mut edits: Vec<_> = edits.iter().collect();
    edits.sort_by_key(|(span, _)| *span);
    let (mut mended, mut copied) = (String::new(), Span::default());
    for (span, replacement) in edits {
        mended.extend([copied.to(span.before()).of(text), replacement]);
        copied = span.after();
    }
    mended + text.get(copied.end as usize..).unwrap_or("")
}

/// Where some text is after the edits, with all that they put at its two ends.
fn moved(span: Span, edits: &Edits) -> Span {
    let shifted = |offset: u32, is_before: &dyn Fn(Span) -> bool| {
        let earlier = edits.iter().filter(|(edited, _)| is_before(*edited));
        earlier
            .fold(offset, |offset, (edited, text)| offset + text.len() as u32 - (edited.end - edited.start))
    };
    Span {
        start: shifted(span.start, &|edited| edited.end <= span.start && edited.start < span.start),
        end: shifted(span.end, &|edited| edited.end <= span.end),
    }
}
