//! Faults of a choice: who knows which way it went, and whether its arms cover every value.

use crate::diagnostic::{Code, Edits, Report, shorten};
use crate::infer::Checker;
use crate::infer::fixes::{Piece, Proposal, pieces};
use crate::infer::scope::Intrusion;
use crate::operators::BinaryOp;
use crate::parties::{Parties, Party};
use crate::syntax::tree::{Branchers, Case, Expr};
use crate::text::Span;
use crate::types::{DataView, TypeId};

pub struct Choice<'c> {
    pub case: &'c Case,
    pub span: Span,
    pub guard: TypeId,
    /// The guard's owners, and those who are to match it.
    pub knowers: Parties,
    pub matchers: Parties,
    pub told: Option<(Party, Parties)>,
}

const INNER_CASE: &str =
    "a case inside an arm takes all the arms that follow it, unless it is in parentheses";

impl Checker<'_> {
    pub(in crate::infer) fn knowledge_of_choice(&mut self, choice: &Choice, intrusion: Option<Intrusion>) {
        let Choice { case, knowers, matchers, .. } = *choice;
        let (names, guard) = (self.names(), case.guard.result());
        let intruders = intrusion.map_or(Parties::NONE, |intrusion| intrusion.parties);
        let (needed, list) = (
            matchers | intruders,
            if let Branchers::Listed(list) = &case.branchers { Some(list) } else { None },
        );
        let unaware = needed - knowers;
        let only_knowers = format!("only {} this", names.doing(knowers, "knows", "know"));
        let does_not = |parties: Parties| if parties.len() > 1 { "do not" } else { "does not" };
        let relist = list.filter(|_| !intruders.is_empty()).map(|list| self.extended(list, needed));
        let new = |span, message| Report::new(Code::KnowledgeOfChoice, span, message).rule("TCase");
        let report = match intrusion {
            Some(intrusion) if unaware.is_empty() => {
                let (acts, knows) =
                    (names.doing(intruders, "acts", "act"), names.doing(intruders, "knows", "know"));
                let message =
                    format!("{acts} in this branch but {} take part in the choice", does_not(intruders));
                let report = new(intrusion.span, message + &self.why_needed(intrusion))
                    .here(self.deed(intrusion))
                    .also(
                        list.map(|list| list.span),
                        format!("only {} here", names.doing(matchers, "branches", "branch")),
                    );
                let proposal = relist.map(|(span, pieces)| {
                    Proposal::new(format!("Let {} branch too", names.prose(intruders)), vec![(span, pieces)])
                        .advising(format!("{knows} the guard already, so the list can be"), span)
                });
                return self.report_at(choice.span, report, proposal.into_iter().collect());
            }
            Some(intrusion) => {
                let acts = names.doing(unaware, "acts", "act");
                let message =
                    format!("{acts} in this branch but {} know which branch was taken", does_not(unaware));
                new(intrusion.span, message + &self.why_needed(intrusion))
                    .here(self.deed(intrusion))
                    .also(guard.span, only_knowers)
            }
            None => new(
                guard.span,
                format!("{} must branch here but {} know the guard", names.prose(unaware), does_not(unaware)),
            )
            .here(only_knowers)
            .also(list.map(|list| list.span), format!("{} listed here", names.doing(unaware, "is", "are"))),
        };
        let (told, data) = (self.telling(choice, unaware), self.solver.types.data_of(choice.guard));
        let Some(data) = data.filter(|_| choice.told.is_none()) else {
            return self.report_at(choice.span, report, vec![told]);
        };
        let mut sent = self
            .widening(guard, knowers, needed, true)
            .advising(format!("tell {} first", names.prose(unaware)), guard.span);
        sent.title = sent.title.replacen("Send it", "Send the guard", 1);
        sent.edits.extend(relist);
        let is_only_a_choice = DataView::new(&self.solver.types, data)
            .count()
            .is_some_and(|values| values <= case.arms.len() as u64);
        self.report_at(
            choice.span,
            report,
            if is_only_a_choice { vec![sent, told] } else { vec![told, sent] },
        );
    }

    /// `case[p -> q]`
    fn telling(&self, Choice { case, knowers, told, .. }: &Choice, unaware: Parties) -> Proposal {
        let opening = |earlier: &str| {
            pieces![
                "[",
                Piece::OneOf(told.map_or(*knowers, |(teller, _)| teller.into())),
                " -> ",
                earlier,
                unaware,
                "]"
            ]
        };
        let edit = match &case.branchers {
            Branchers::Owners => (case.keyword.after(), opening("")),
            Branchers::Listed(list) => (list.span, opening("")),
            Branchers::Told { hearers, span, .. } => (*span, opening(&self.items_before(hearers))),
        };
        let who = self.names().prose(unaware);
        Proposal::new(format!("Tell {who} which branch is taken, and no more"), vec![edit])
            .advising(format!("tell {who} the choice"), case.keyword.to(case.guard.outer))
    }

    pub(in crate::infer) fn teller_lacks(&mut self, case: &Case, knowers: Parties, teller: Party) {
        let Branchers::Told { teller: list, .. } = &case.branchers else { return };
        let guard = case.guard.result();
        let claim =
            format!("{} cannot tell which arm {} takes", self.names().name(teller), self.quote(guard.span));
        let report = self.lacking(guard.span, &claim, knowers).also(list.span, "the sender").rule("TTell");
        self.report_with(report, vec![self.widening(guard, knowers, knowers | teller, true)]);
    }

    /// `others` act on the right without having the left.
    pub(in crate::infer) fn always_runs(
        &mut self,
        operator: BinaryOp,
        [left, right]: &[Expr; 2],
        whole: &Expr,
        (span, effect): (Span, &str),
        knowers: Parties,
        others: Parties,
    ) {
        let symbol = operator.symbol();
        let report = Report::new(
            Code::AlwaysRuns,
            span,
            format!("this {effect} always runs: `{symbol}` does not skip its right side"),
        )
        .also(
            left.outer,
            format!("even when this is {}", if operator == BinaryOp::And { "False" } else { "True" }),
        )
        .help("to skip it, use an `if`");
        let (between, end) =
            if operator == BinaryOp::And { (" then ", " else False") } else { (" then True else ", "") };
        let (open, close) = if whole.span == whole.outer { ("(", ")") } else { ("", "") };
        let opening = match others.is_empty() {
            true => pieces![open, "if "],
            false => pieces![open, "if[", Piece::OneOf(knowers), " -> ", others, "] "],
        };
        let edits = vec![
            (whole.span.before(), opening),
            (left.outer.after().to(right.outer.before()), pieces![between]),
            (whole.span.after(), pieces![end, close]),
        ];
        // A comment between the two sides would be lost.
        let is_plain = left.outer.after().to(right.outer.before()).of(self.text).trim() == symbol;
        let proposal = Proposal::new("Make it an if", edits).advising("to skip it", whole.span);
        self.report_with(report, is_plain.then_some(proposal).into_iter().collect());
    }
}

fn enclosing(report: Report, parentheses: Option<Edits>) -> Report {
    match parentheses {
        Some(edits) => report.help(INNER_CASE).fix("Put the inner case in parentheses", edits),
        None => report,
    }
}

pub fn missing_arm(header: Span, missed: &str, parentheses: Option<Edits>) -> Report {
    let missed = shorten(missed, 120);
    let report = Report::new(Code::CaseArms, header, format!("no arm matches `{missed}`"))
        .help(format!("add one, `| {missed} => ...`, or end with `| _ => ...`"));
    enclosing(report.rule("TCase"), parentheses)
}

pub fn unreachable_arm(pattern: Span, parentheses: Option<Edits>) -> Report {
    let report = Report::new(Code::UnreachableArm, pattern, "this arm can never match")
        .help("the arms before it take every value that it would; a name with a small letter takes anything");
    enclosing(report, parentheses)
}

/// For a pattern of another type than those before it.
pub fn stray_arm(mismatch: Report, parentheses: Option<Edits>) -> Report {
    if mismatch.code != Code::TypeMismatch {
        return mismatch;
    }
    let report = Report { code: Code::CaseArms, ..mismatch }.help("all the arms of a case are for one type");
    enclosing(report, parentheses)
}

pub fn refutable(pattern: Span, missed: &str) -> Report {
    Report::new(
        Code::CaseArms,
        pattern,
        format!("this pattern can fail: it does not match `{}`", shorten(missed, 120)),
    )
    .help("use a `case`, with an arm for each possibility")
}
