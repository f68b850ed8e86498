//! Takes a text down the pipeline to a choreography, and gathers what each phase has to say.

pub mod inputs;
mod remedies;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use remedies::mended;

use crate::diagnostic::{Code, Diagnostic, Report};
use crate::infer::{Inferred, infer};
use crate::limits::{self, Limit};
use crate::lower::lower;
use crate::parties::{Group, Parties, PartyNames};
pub use crate::resolve::Sizes;
use crate::resolve::{self, resolve};
use crate::syntax::{self, Parsed};
use crate::term::Choreography;
use crate::text::{self, NotUnicode, Source, Span};
use crate::validate::validate;

#[derive(Clone)]
pub struct Outcome {
    pub source: Rc<Source>,
    /// The sizes asked for, of the groups that the text declares.
    pub sizes: Sizes,
    /// Absent when the text passes a limit or has no party. It may have errors.
    pub program: Option<Rc<Choreography>>,
    pub diagnostics: Vec<Diagnostic>,
    pub verdict: Verdict,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Accepted,
    /// Every error is about location, so the program can still be projected and run.
    Mislocated,
    Rejected,
}

/// Reads a file saved as UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
///
/// # Errors
/// Any other encoding is refused rather than guessed at, and so is a file past the size limit.
pub fn decode(bytes: &[u8]) -> Result<String, Box<Diagnostic>> {
    if bytes.len() > 4 * (limits::SOURCE_BYTES + 1) {
        return Err(Box::new(too_long().diagnostic(&Source::new(""))));
    }
    text::decode(bytes).map_err(|NotUnicode { read, byte }| {
        let source = Source::new(&read);
        let end = Span::new(source.clean.len(), source.clean.len());
        let report = Report::new(
            Code::Encoding,
            end,
            format!("this file is not Unicode text: the byte 0x{byte:02X} does not belong here"),
        )
        .help("it may be in a legacy code page such as Windows-1252; save it again as UTF-8");
        Box::new(report.diagnostic(&source))
    })
}

pub fn check(text: &str) -> Outcome {
    check_sized(text, &Sizes::new())
}

/// As `check`, with other sizes for some groups. A name that is no group's is ignored.
pub fn check_sized(text: &str, sizes: &Sizes) -> Outcome {
    let is_too_long = text.len() > limits::SOURCE_BYTES;
    let source = Rc::new(Source::new(if is_too_long { "" } else { text }));
    let (mut reports, mut sizes) = (Vec::new(), sizes.clone());
    let program = match is_too_long {
        true => Err(too_long()),
        false => compile(&source, &mut sizes, &mut reports),
    };
    let program = program.map_err(|refusal| refuse(refusal, &mut reports)).ok();
    let verdict = reports.iter().map(verdict).max().unwrap_or(Verdict::Accepted);
    reports.sort_by_key(|report| (!report.is_error(), report.span));
    remedies::try_out(
        &mut reports,
        &source.clean,
        &sizes,
        program.as_ref().map_or(0, |program| program.infos.len()),
    );
    reports.truncate(limits::DIAGNOSTICS);
    let diagnostics = reports.into_iter().map(|report| report.diagnostic(&source)).collect();
    Outcome { source, sizes, program: program.map(Rc::new), diagnostics, verdict }
}

fn compile(
    source: &Rc<Source>,
    sizes: &mut Sizes,
    reports: &mut Vec<Report>,
) -> Result<Choreography, Report> {
    let Front { names, parties, groups, inferred } = front(&source.clean, sizes, reports)?;
    let Inferred { program: typed, mut types } = inferred;
    let lowered = lower(&typed, &mut types, &names, parties)
        .map_err(|(limit, span)| resolve::past_limit(&groups, limit, span))?;
    let mut program = Choreography {
        source: source.clone(),
        names,
        parties,
        groups,
        typed,
        code: lowered.code,
        main_nodes: lowered.main_nodes,
        infos: lowered.infos,
        binders: lowered.binders,
        instances: lowered.instances,
        inputs: lowered.inputs,
        types,
    };
    let is_sound = reports.iter().all(|report| verdict(report) != Verdict::Rejected);
    inputs::evaluate(&mut program, &lowered.input_terms, is_sound, reports);
    if cfg!(debug_assertions)
        && !reports.iter().any(Report::is_error)
        && let Some((node, rule)) = validate(&program)
    {
        reports.push(Report::internal(program.info(node).span, &format!("this is not well typed by {rule}")));
    }
    Ok(program)
}

/// All that is known before lowering.
struct Front {
    names: PartyNames,
    parties: Parties,
    groups: Vec<Group>,
    inferred: Inferred,
}

fn front(clean: &str, sizes: &mut Sizes, reports: &mut Vec<Report>) -> Result<Front, Report> {
    let (Parsed { module, reports: slips }, prelude) = (syntax::parse_module(clean), resolve::prelude());
    let is_unreadable = slips.iter().any(Report::is_error);
    reports.extend(slips);
    sizes.retain(|(name, _)| resolve::declares_group(&module, name));
    let resolved = resolve(&module, &prelude, sizes, reports)?;
    let inferred = infer(&resolved, clean, reports)?;
    // Text that could not be read may have named a party, declared a record, or made a definition not local.
    if is_unreadable {
        reports.retain(|report| {
            !matches!(report.code, Code::SimilarParty | Code::NeedsAnnotation | Code::RecordFields)
        });
    }
    Ok(Front { names: resolved.names, parties: resolved.parties, groups: resolved.groups, inferred })
}

/// A limit is the one thing to say. That there is no party is said only of a text with no slip that could hide one.
pub fn refuse(refusal: Report, reports: &mut Vec<Report>) {
    let is_slip =
        |report: &Report| report.is_error() && !matches!(report.code, Code::UnknownName | Code::UnknownType);
    if refusal.code == Code::Limit {
        *reports = vec![refusal];
    } else if !reports.iter().any(is_slip) {
        reports.push(refusal);
    }
}

fn verdict(report: &Report) -> Verdict {
    match report.is_error() {
        false => Verdict::Accepted,
        true if report.code.is_about_location() => Verdict::Mislocated,
        true => Verdict::Rejected,
    }
}

fn too_long() -> Report {
    Report::past_limit(Limit::SourceSize, Span::default(), "this is")
}
