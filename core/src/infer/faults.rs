//! Collects faults. One place can be checked many times, for each instance and member, and is reported once.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::Checker;
use super::fixes::{self, Proposal, Sample};
use super::scope::Intrusions;
use crate::diagnostic::{Code, Report, quoted, shorten};
use crate::limits;
use crate::parties::{Parties, PartyNames};
use crate::text::Span;
use crate::types::{Data, DataId, Type, TypeId, Types};

/// Faults with one key are the same fault.
type Key = (Code, Span);

/// Times that one fault is kept, so that its fix can suit them all.
const SAMPLES: usize = limits::PARTIES;
/// Faults of one code that are kept.
const KEPT: usize = 10 * limits::DIAGNOSTICS;
/// Characters of a type that a message quotes.
const QUOTED: usize = 120;

#[derive(Default)]
pub struct Faults {
    found: Vec<Fault>,
    times: FxHashMap<Key, usize>,
    by_code: FxHashMap<Code, usize>,
    /// Every report made, kept or not.
    pub count: usize,
    pub intrusions: Intrusions,
    /// What cannot be judged until unification is over.
    pub lookups: Vec<(TypeId, Report)>,
    pub joins: Vec<(DataId, Report)>,
}

struct Fault {
    key: Key,
    report: Report,
    sample: Sample,
    turn: Option<Turn>,
}

/// The innermost `for` that a fault is in.
struct Turn {
    ring: Parties,
    member: Parties,
    /// Says which member it is, for a fault that not all have.
    label: (Span, String),
}

impl Faults {
    pub fn mark(&self) -> usize {
        self.found.len()
    }

    /// Forgets the faults of something that is to be checked again.
    pub fn roll_back(&mut self, mark: usize) {
        for fault in self.found.split_off(mark) {
            self.times.entry(fault.key).and_modify(|times| *times -= 1);
        }
    }

    /// Rewords the first fault found since `mark`.
    pub fn amend(&mut self, mark: usize, reword: impl FnOnce(Report) -> Report) {
        if let Some(fault) = self.found.get_mut(mark) {
            fault.report = reword(fault.report.clone());
        }
    }

    pub fn conclude(&mut self, types: &Types) {
        let is_sound = self.found.iter().all(|fault| !fault.report.is_error());
        let waiting =
            self.lookups.drain(..).filter(|(ty, _)| is_sound && matches!(types.get(*ty), Type::Lookup(..)));
        let is_joinable = |data| matches!(types.data(data), Data::Text | Data::List(_) | Data::Unknown);
        let unjoinable = self.joins.drain(..).filter(|&(data, _)| !is_joinable(data));
        for report in waiting.map(|(_, report)| report).chain(unjoinable.map(|(_, report)| report)) {
            self.found.push(Fault {
                key: (report.code, report.span),
                report,
                sample: Sample::default(),
                turn: None,
            });
        }
    }

    /// Drops the faults of location that go away once intruders are let in.
    pub fn keep_independent(&mut self, admitting: Self) {
        let remains =
            |fault: &Fault| !fault.key.0.is_about_location() || admitting.times.get(&fault.key) > Some(&0);
        // Past the faults that are kept, the two passes may have none in common.
        if self.found.iter().any(|fault| fault.key.0.is_about_location() && remains(fault)) {
            self.found.retain(remains);
        }
        let is_new = |fault: &Fault| fault.report.is_error() && !fault.key.0.is_about_location();
        self.found.extend(admitting.found.into_iter().filter(is_new));
    }

    pub fn reports(self, text: &str) -> Vec<Report> {
        let (mut places, mut merged) = (FxHashMap::default(), Vec::<Vec<Fault>>::new());
        for fault in self.found {
            let place = *places.entry(fault.key).or_insert(merged.len());
            merged.resize_with(merged.len().max(place + 1), Vec::new);
            merged[place].push(fault);
        }
        let report = |faults: Vec<Fault>| {
            let first = faults.first()?;
            let mut report = first.report.clone();
            let faulty: Parties =
                faults.iter().filter_map(|fault| Some(fault.turn.as_ref()?.member)).collect();
            let partial = first.turn.as_ref().filter(|turn| !faulty.includes(turn.ring));
            report.elsewhere.extend(partial.map(|turn| turn.label.clone()));
            report
                .remedies
                .extend(fixes::spell(&faults.iter().map(|fault| &fault.sample).collect::<Vec<_>>(), text));
            Some(report)
        };
        merged.into_iter().filter_map(report).collect()
    }
}

impl Checker<'_> {
    pub(super) fn report(&mut self, report: Report) {
        self.report_at(report.span, report, Vec::new());
    }

    pub(super) fn report_with(&mut self, report: Report, proposals: Vec<Proposal>) {
        self.report_at(report.span, report, proposals);
    }

    /// `place` is what tells this fault from others of its code.
    pub(super) fn report_at(&mut self, place: Span, report: Report, proposals: Vec<Proposal>) {
        let key = (report.code, place);
        self.faults.count += 1;
        let (times, of_code) =
            (self.faults.times.entry(key).or_default(), self.faults.by_code.entry(key.0).or_default());
        if *times == SAMPLES || (*times == 0 && *of_code == KEPT) {
            return;
        }
        *of_code += usize::from(*times == 0);
        *times += 1;
        let turn = self.scope.parties.members.last().map(|member| Turn {
            ring: member.ring,
            member: member.party.into(),
            label: (
                member.name.span,
                format!("when {} is {}", member.name.text, self.resolved.names.name(member.party)),
            ),
        });
        let vocabulary = if proposals.is_empty() { Vec::new() } else { self.vocabulary() };
        let report = self.situated(report);
        self.faults.found.push(Fault { key, report, sample: Sample { proposals, vocabulary }, turn });
    }

    /// Adds the sizes of the groups, and the use that gave a definition's brackets their parties.
    pub(super) fn situated(&self, mut report: Report) -> Report {
        let depends_on_size = matches!(report.code, Code::EmptySet | Code::NotAMember | Code::OneSender);
        if let Some(sizes) = crate::resolve::sizes(&self.resolved.groups)
            .filter(|_| depends_on_size || report.code.is_about_location())
        {
            report.message += &format!(" (with {sizes})");
        }
        let Some(instance) = self.scope.instance.filter(|_| !self.scope.parties.arguments.is_empty()) else {
            return report;
        };
        let plan = &self.resolved.plan;
        let brackets = &self.resolved.definitions[plan.instances[instance].definition].syntax.brackets;
        let meanings = brackets.iter().zip(&self.scope.parties.arguments).take(limits::PARTIES);
        let meanings: Vec<_> = meanings
            .map(|(name, &parties)| format!("{} is {}", name.text, self.resolved.names.prose(parties)))
            .collect();
        let labels = std::iter::once(format!("in this use, {}", meanings.join(", ")));
        report.elsewhere.extend(
            plan.trace(instance).zip(labels.chain(std::iter::repeat("reached from here".to_owned()))),
        );
        report
    }

    /// The parties' names, but for the members of the `for`s around here, which go by what the text calls them.
    pub(super) fn names(&self) -> Cow<'_, PartyNames> {
        let mut names = Cow::Borrowed(&self.resolved.names);
        for member in &self.scope.parties.members {
            for (word, is_next) in [("previous", false), ("next", true)] {
                let is_written = self.resolved.neighbours.contains(&(member.name.id, is_next));
                if let Some(neighbour) = member.neighbour(member.party, is_next).filter(|_| is_written) {
                    names.to_mut().0[neighbour.index()] = format!("{word} {}", member.name.text);
                }
            }
        }
        for member in &self.scope.parties.members {
            names.to_mut().0[member.party.index()] = member.name.text.to_string();
        }
        names
    }

    /// Past the last error that will be shown, wording costs nothing.
    fn has_room(&self) -> bool {
        self.faults.count < SAMPLES * KEPT
    }

    pub(super) fn type_text(&self, ty: TypeId) -> String {
        match &self.solver.types {
            _ if !self.has_room() => "…".to_owned(),
            types if self.scope.is_local => shorten(&types.local_text(ty), QUOTED),
            // Where every member has it, none is singled out.
            types
                if self
                    .scope
                    .parties
                    .members
                    .iter()
                    .any(|member| member.ring.len() > 1 && types.holders(ty).includes(member.ring)) =>
            {
                shorten(&types.text(ty, &self.resolved.names), QUOTED)
            }
            types => shorten(&types.text(ty, &self.names()), QUOTED),
        }
    }

    pub(super) fn data_text(&self, data: DataId) -> String {
        if self.has_room() { shorten(&self.solver.types.data_text(data), QUOTED) } else { "…".to_owned() }
    }

    pub(super) fn source(&self, span: Span) -> String {
        shorten(span.of(self.text), QUOTED)
    }

    pub(super) fn quote(&self, span: Span) -> String {
        quoted(span.of(self.text), "this value")
    }
}
