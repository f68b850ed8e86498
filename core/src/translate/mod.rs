//! Translates select-and-merge choreographies, by the method of the paper's section on Chorλ. The core knows nothing of it.
//!
//! ```text
//! text → input → read → steps ─→ project, merge → `choose` and `offer`, or an error
//!                             └→ hoist, cache → write → edits to the text
//! ```
//!
//! A case's *knowers* own its guard or are told of it. Its *outsiders* act in its arms and are neither. Only the cases
//! that have outsiders are rewritten, and the result is given out only once the checker has accepted it.

mod aside;
mod cache;
mod fix;
mod hoist;
mod inline;
mod input;
mod merge;
mod names;
mod project;
mod read;
mod rewrite;
mod steps;
mod tree;
mod values;
mod write;

use std::cell::Cell;

pub use fix::with_hoisting_fixes;
use input::Input;
use names::Names;
use project::{Projector, spare_outsiders};
use read::{Reader, instance_name};
use rewrite::Rewriter;
use write::{Next, Writer, hanging};

use crate::check::{self, Sizes, Verdict};
use crate::diagnostic::{Code, Diagnostic, Remedy, Report, Severity};
use crate::format::format;
use crate::limits::{self, Limit};
use crate::parties::Party;
use crate::text::{Source, Span};
use crate::typed;

pub struct Translated {
    pub source: Option<String>,
    pub diagnostics: Vec<Diagnostic>,
}

/// What is left of the work allowed for one text.
struct Budget(Cell<usize>);

impl Budget {
    /// `None` once it is all spent, or the output is nested too deeply to be read back.
    fn spend(&self, work: usize, depth: usize) -> Option<()> {
        let left = self.0.get().checked_sub(work).filter(|_| depth <= limits::NESTING);
        self.0.set(left.unwrap_or(0));
        left.map(|_| ())
    }
}

pub fn translate(text: &str) -> Translated {
    let (source, diagnostics) = with_input(text, |source, input, mut names, reports| {
        let budget = Budget(limits::TRANSLATION_WORK.into());
        let mut rewriter = Rewriter { input, names: &mut names, budget: &budget, warnings: Vec::new() };
        let edits = rewriter.everything().map_err(|errors| reports.extend(errors)).ok()?;
        reports.append(&mut rewriter.warnings);
        let output = Remedy { title: String::new(), edits, advice: None }.fix(source).apply(&source.original);
        vetted(output, input, &names).map_err(|error| reports.push(error)).ok()
    });
    Translated { source, diagnostics }
}

/// Each party's merged program, in column order.
pub fn projections(text: &str) -> Result<Vec<(String, String)>, Box<Diagnostic>> {
    let (all, diagnostics) = with_input(text, |_, input, mut names, reports| {
        let budget = Budget(limits::TRANSLATION_WORK.into());
        let project =
            |party| Ok((input.names.name(party).to_owned(), projection(input, &mut names, party, &budget)?));
        input
            .parties
            .iter()
            .map(project)
            .collect::<Result<_, Report>>()
            .map_err(|error| reports.push(error))
            .ok()
    });
    let unexplained =
        || Report::internal(Span::default(), "there are no projections").diagnostic(&Source::new(""));
    all.ok_or_else(|| Box::new(diagnostics.into_iter().next().unwrap_or_else(unexplained)))
}

fn with_input<T>(
    text: &str,
    work: impl Fn(&Source, &Input, Names, &mut Vec<Report>) -> Option<T>,
) -> (Option<T>, Vec<Diagnostic>) {
    if text.len() > limits::SOURCE_BYTES {
        return (None, check::check(text).diagnostics);
    }
    let source = Source::new(text);
    let attempt = |kept: &[Span]| {
        let (mut reports, mut unmerged) = (Vec::new(), Vec::new());
        let done = match Input::read(&source.clean, &Sizes::new(), kept, &mut reports) {
            Ok(_) if reports.iter().any(Report::is_error) => None,
            Ok((input, types)) => {
                let done = work(&source, &input, Names::new(&input, types), &mut reports);
                let faults = reports.iter().filter(|report| report.code == Code::NoMerge);
                let guards: Vec<_> = faults.filter_map(|report| Some(report.elsewhere.last()?.0)).collect();
                unmerged = if guards.is_empty() { Vec::new() } else { input.cases_on(&guards) };
                done
            }
            Err(refusal) => {
                check::refuse(refusal, &mut reports);
                None
            }
        };
        (done, reports, unmerged)
    };
    let (mut done, mut reports, unmerged) = attempt(&[]);
    // A result that is only a literal lives at everyone present, but an outsider cannot be meant to have it.
    if let Some((second @ Some(_), others, _)) = (!unmerged.is_empty()).then(|| attempt(&unmerged)) {
        (done, reports) = (second, others);
    }
    reports.sort_by_key(|report| (!report.is_error(), report.span));
    reports.dedup_by_key(|report| (report.code, report.span));
    reports.truncate(limits::DIAGNOSTICS);
    (done, reports.into_iter().map(|report| report.diagnostic(&source)).collect())
}

/// The output, if the checker accepts it with the parties and the type of the input.
fn vetted(output: String, input: &Input, names: &Names) -> Result<String, Report> {
    let place = input.main.before();
    // What the formatter refuses, the checker refuses too, and says why.
    let output = format(&output).unwrap_or(output);
    let outcome = check::check(&output);
    let refusal = |why: &str| Err(cannot_translate(place, &format!("its translation {why}")));
    if let Some(error) = outcome.diagnostics.iter().find(|one| one.severity == Severity::Error) {
        return match error.code == Code::Limit.text() {
            true => Err(too_large(place)),
            false => refusal(&format!("would be rejected: {}", error.message)),
        };
    }
    let Some(program) = outcome.program.filter(|_| outcome.verdict == Verdict::Accepted) else {
        return refusal("would be rejected");
    };
    if program.names.0 != input.names.0 {
        return refusal("would not have the same parties");
    }
    let [found, wanted] = [(&program.types, program.main_type()), (&names.types, input.program.main.ty)];
    match found.0.holders(found.1) == wanted.0.holders(wanted.1) {
        true => Ok(output),
        false => refusal("would leave its result at other parties"),
    }
}

fn projection(input: &Input, names: &mut Names, party: Party, budget: &Budget) -> Result<String, Report> {
    let (projector, mut texts) = (Projector { input, party, budget }, Vec::new());
    let mut written = |parameters: &[typed::Pattern], body: &typed::Expr| {
        let mut reader = Reader::new(input, names, Span::new(input.text.len(), input.text.len()));
        let patterns: Vec<_> = parameters.iter().map(|pattern| reader.pattern(pattern)).collect();
        let mut block = reader.block(body);
        let projected = projector.block(&block).or_else(|_| {
            spare_outsiders(&mut block, &names.types);
            projector.block(&block)
        });
        let mut writer = Writer::new(input, names, Vec::new(), None);
        let parameters =
            patterns.iter().map(|pattern| writer.pattern(pattern, None)).collect::<Vec<_>>().join(", ");
        let (lines, result) = writer.write(projected?, Next::Anything);
        Ok::<_, Report>((parameters, lines + &result))
    };
    for (index, definition) in input.program.definitions.iter().enumerate() {
        let is_shown = definition.is_used && !definition.is_local;
        if let Some(function) =
            definition.function.as_ref().filter(|one| is_shown && one.parties.contains(party))
        {
            // No parameters, or several, make one pattern that has the place of the definition's name.
            let is_single = function.pattern.span != definition.span;
            let parameters =
                if is_single { std::slice::from_ref(&function.pattern) } else { function.pattern.parts() };
            let (parameters, body) = written(parameters, &function.body)?;
            let parameters = if definition.is_constant { String::new() } else { format!("({parameters})") };
            texts.push(hanging(&format!("def {}{parameters} =", instance_name(input, index)), &body) + ";");
        }
    }
    texts.push(written(&[], &input.program.main)?.1);
    Ok(texts.join("\n\n"))
}

fn too_large(span: Span) -> Report {
    Report::past_limit(Limit::SourceSize, span, "the translation of this would grow")
        .help("what follows a `select` is copied for each label until all who act have been told; tell them earlier")
}

fn cannot_translate(span: Span, why: &str) -> Report {
    Report::new(Code::CannotTranslate, span, format!("this cannot be translated: {why}"))
}
