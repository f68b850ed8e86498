//! What the editor is told about a text: problems, names, inputs and types.

use super::fields::fields;
use super::protocol::{Analysis, Completion, Document, Fix, Hover, Inputs, PartyIndex, Problem, Range};
use crate::api::{Checked, Program};
use crate::check::{Outcome, Verdict};
use crate::diagnostic::{Diagnostic, Severity, shorten};
use crate::editor::{Offsets, TYPE_LENGTH};
use crate::machine::Draws;
use crate::parties::Parties;
use crate::term::{Choreography, Keyword, NodeId, Term};
use crate::text::Span;

/// A document, checked.
pub struct Text {
    pub document: Document,
    checked: Checked,
    /// With the document's inputs and draws, unless it has errors that cannot be run in spite of.
    program: Option<Program>,
    /// Why each input that was refused was, by the name that it was supplied under.
    refusals: Inputs,
    offsets: Offsets,
}

/// Variables offered for completion: the latest, which crosses to the page with every keystroke.
const COMPLETIONS: usize = 2_000;

pub fn indices(parties: Parties) -> Vec<PartyIndex> {
    parties.iter().map(|party| party.0).collect()
}

impl Range {
    pub(super) fn of(offsets: &Offsets, bytes: std::ops::Range<usize>) -> Self {
        Self { from: offsets.units(bytes.start) as u32, to: offsets.units(bytes.end) as u32 }
    }
}

/// Each party, then each group, with the number of its colour. A group's members share one.
pub fn hues(program: &Choreography) -> Vec<(String, u8)> {
    let group_of = |party| program.groups.iter().find(|group| group.members.contains(party));
    let leader = |party| group_of(party).and_then(|group| group.members.first()).unwrap_or(party);
    let leaders: Parties = program.parties.iter().map(leader).collect();
    let hue = |party| leaders.position(leader(party)).unwrap_or(0) as u8;
    let groups =
        program.groups.iter().filter_map(|group| Some((group.name.clone(), hue(group.members.first()?))));
    program
        .parties
        .iter()
        .map(|party| (program.names.name(party).to_owned(), hue(party)))
        .chain(groups)
        .collect()
}

impl Text {
    /// A text that differs from the previous one only in inputs or moment is not checked or projected again.
    pub fn new(document: Document, previous: Option<&Self>) -> Self {
        let checked = Checked::again(&document.source, &document.inputs, previous.map(|text| &text.checked));
        let (mut program, mut refusals) = (checked.unchecked_program(), Inputs::new());
        if let Some(program) = &mut program {
            program.use_draws(Draws::from_text(&document.draws));
            for (name, value) in &document.inputs {
                let refusal = program.set_input(name, value).err().map(|error| error.to_string());
                let reason = |words: String| words.replacen(&format!("input `{name}`: "), "", 1);
                refusals.extend(refusal.map(|words| (name.clone(), reason(words))));
            }
        }
        Self {
            offsets: Offsets::new(&checked.outcome().source.original),
            checked,
            program,
            refusals,
            document,
        }
    }

    pub fn outcome(&self) -> &Outcome {
        self.checked.outcome()
    }

    pub fn is_unchecked(&self) -> bool {
        self.document.unchecked && self.outcome().verdict == Verdict::Mislocated
    }

    pub fn runnable(&self) -> Option<&Program> {
        self.program.as_ref().filter(|_| self.outcome().verdict == Verdict::Accepted || self.is_unchecked())
    }

    /// The inputs supplied, less those that the text is known not to declare.
    pub fn relevant_inputs(&self) -> Inputs {
        let mut supplied = self.document.inputs.clone();
        if let Some(program) = &self.outcome().program {
            let inputs = || program.inputs.iter().map(|input| input.name.as_str());
            let groups = || program.groups.iter().map(|group| group.name.as_str());
            let is_part =
                |part: &str, whole: &str| part.strip_prefix(whole).is_some_and(|rest| rest.starts_with('['));
            supplied.retain(|name, _| {
                inputs().chain(groups()).any(|known| known == name || is_part(known, name))
            });
        }
        supplied
    }

    pub fn range(&self, span: Span) -> Range {
        Range::of(&self.offsets, self.outcome().source.range(span))
    }

    pub fn problem(&self, diagnostic: &Diagnostic) -> Problem {
        let range = |bytes: &std::ops::Range<usize>| Range::of(&self.offsets, bytes.clone());
        let labels: Vec<_> =
            diagnostic.labels.iter().map(|label| (range(&label.range), label.message.clone())).collect();
        let fixes = diagnostic.fixes.iter().map(|fix| Fix {
            title: fix.title.clone(),
            edits: fix.edits.iter().map(|edit| (range(&edit.range), edit.replacement.clone())).collect(),
        });
        Problem {
            is_error: diagnostic.severity == Severity::Error,
            code: diagnostic.code.to_owned(),
            message: diagnostic.message.clone(),
            line: diagnostic.line as u32,
            column: diagnostic.column as u32,
            range: labels.first().map_or(Range { from: 0, to: 0 }, |(range, _)| *range),
            labels,
            help: diagnostic.help.clone(),
            rule: diagnostic.rule.map(str::to_owned),
            fixes: fixes.collect(),
        }
    }

    pub fn analysis(&self) -> Analysis {
        let program = self.outcome().program.as_deref();
        let well_typed = program.filter(|_| self.outcome().verdict == Verdict::Accepted);
        Analysis {
            revision: self.document.revision,
            runnable: self.runnable().is_some(),
            can_run_anyway: self.outcome().verdict == Verdict::Mislocated,
            program_type: well_typed
                .map(|program| shorten(&program.type_text(program.main_type()), TYPE_LENGTH)),
            problems: self.outcome().diagnostics.iter().map(|diagnostic| self.problem(diagnostic)).collect(),
            parties: program.map(|program| program.names.owned(program.parties)).unwrap_or_default(),
            hues: program.map(hues).unwrap_or_default(),
            has_draws: program.is_some_and(|program| {
                (0..program.code.len())
                    .any(|node| matches!(program.code[NodeId(node)], Term::Keyword(Keyword::Random(_))))
            }),
            names: program.map(|program| self.completions(program)).unwrap_or_default(),
            inputs: program
                .map(|program| fields(program, self.program.as_ref(), &self.refusals))
                .unwrap_or_default(),
        }
    }

    /// The smallest term or bound name at an offset.
    pub fn hover(&self, offset: u32) -> Option<Hover> {
        let program = self.outcome().program.as_ref()?;
        let is_around = |span: Span| (self.range(span).from..self.range(span).to).contains(&offset);
        let found = crate::editor::described(program, &is_around)?;
        Some(Hover {
            range: self.range(found.span),
            type_text: shorten(&found.type_text, TYPE_LENGTH),
            owners: program.names.owned(found.owners),
            present: program.names.owned(found.present),
        })
    }

    fn completions(&self, program: &Choreography) -> Vec<Completion> {
        let completion = |name: crate::editor::Offered| Completion {
            name: name.text.to_string(),
            kind: name.kind.to_owned(),
            scope: self.range(name.scope),
        };
        crate::editor::names(program, COMPLETIONS).into_iter().map(completion).collect()
    }
}
