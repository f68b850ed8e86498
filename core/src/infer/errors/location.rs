//! Faults of location: who has a value, and who is present.

use super::Place;
use crate::diagnostic::{Code, Report};
use crate::infer::Checker;
use crate::infer::calls::Call;
use crate::infer::fixes::{Piece, Proposal, pieces};
use crate::infer::scope::{Act, Intrusion};
use crate::infer::solver::Fit;
use crate::parties::{Parties, Party};
use crate::resolve::Item;
use crate::syntax::tree::{Expr, ExprKind, PartyList};
use crate::text::Span;
use crate::types::TypeId;

impl Checker<'_> {
    pub(in crate::infer) fn missing_value(
        &mut self,
        expr: &Expr,
        found: Parties,
        wanted: Parties,
        place: Place,
    ) {
        let (names, value) = (self.names(), self.quote(expr.span));
        let (claim, demand) = match place {
            Place::Narrowing(_) => (
                format!("{} cannot keep {value}", names.prose(wanted - found)),
                "`@` can only take owners away".to_owned(),
            ),
            _ => (
                format!("{} {value}", names.doing(wanted - found, "needs", "need")),
                format!("this asks for it at {}", names.prose(wanted)),
            ),
        };
        let report = self.lacking(expr.span, &claim, found).also(place.span(), demand).rule(place.rule());
        // What `@` follows is an argument too, as far as parentheses go.
        let mut proposal = self.widening(expr, found, wanted, false);
        if matches!(place, Place::Narrowing(_)) && expr.span == expr.outer && !expr.is_bare_argument {
            proposal.edits.insert(0, (expr.span.before(), pieces!["("]));
            proposal.edits.push((expr.span.after(), pieces![")"]));
        }
        self.report_with(report, vec![proposal]);
    }

    pub(in crate::infer) fn sender_lacks(&mut self, call: Call, found: Parties, sender: Party, to: Parties) {
        let (passed, names) = (call.passed.result(), self.names());
        let from = if let ExprKind::Com(lists) = &call.callee.kind { Some(lists[0].span) } else { None };
        let claim = format!("{} cannot send {}", names.name(sender), self.quote(passed.span));
        let report = self.lacking(passed.span, &claim, found).also(from, "the sender").rule("TCom");
        let mut proposals = vec![self.widening(passed, found, sender.into(), true)];
        // A recipient that became the sender would get no message, and in another use any name could be one.
        let owner = (found - to).first().filter(|_| self.scope.parties.is_concrete());
        if let (Some(from), Some(owner)) = (from, owner) {
            let edit = (from, pieces!["[", Piece::OneOf(owner.into()), "]"]);
            proposals.push(Proposal::new(format!("Let {} send it instead", names.name(owner)), vec![edit]));
        }
        self.report_with(report, proposals);
    }

    pub(super) fn lacking(&self, span: Span, claim: &str, found: Parties) -> Report {
        let only_owners = format!("only {}", self.names().doing(found, "has", "have"));
        Report::new(Code::MissingValue, span, format!("{claim}: {only_owners} it"))
            .here(format!("{only_owners} this"))
    }

    pub(in crate::infer) fn extra_owners(
        &mut self,
        expr: &Expr,
        found: Parties,
        wanted: Parties,
        place: Place,
    ) {
        let names = self.names();
        let (value, subject, kept) = (self.quote(expr.span), place.subject(self.text), names.prose(wanted));
        let message =
            format!("{value} lives at {}, but {subject} asks for it at {kept} alone", names.prose(found));
        let report = Report::new(Code::OwnersDiffer, expr.span, message)
            .here(format!("{} this too", names.doing(found - wanted, "has", "have")))
            .also(place.span(), format!("this asks for it at {kept}"))
            .rule(place.rule());
        self.report_with(report, vec![self.narrowing(expr, found, wanted)]);
    }

    /// `others` are the parts before it, unless they are all in one expression, which no message could mend.
    pub(in crate::infer) fn no_common_owner(
        &mut self,
        expr: &Expr,
        found: Parties,
        wanted: Parties,
        others: Option<Span>,
        rule: &'static str,
    ) {
        let names = self.names();
        let has = |parties| names.doing(parties, "has", "have");
        let message = format!("nobody has both values: {} one, and {} the other", has(wanted), has(found));
        let report = Report::new(Code::NoCommonOwner, expr.span, message)
            .here(format!("only {} this", has(found)))
            .also(others, format!("only {} this", has(wanted)))
            .rule(rule);
        self.report_with(
            report,
            others.map(|_| self.widening(expr, found, wanted, true)).into_iter().collect(),
        );
    }

    pub(in crate::infer) fn arms_differ(
        &mut self,
        pair: [(&Expr, TypeId); 2],
        all: &[(&Expr, TypeId)],
        fit: Fit,
    ) {
        let [one, other] = pair.map(|(_, ty)| self.type_text(ty));
        let (code, how, help) = match fit {
            Fit::OwnersDiffer => (
                Code::OwnersDiffer,
                "leave their results with different parties",
                "whichever is taken, the same parties must hold the result",
            ),
            _ => (
                Code::TypeMismatch,
                "give different types",
                "to give one thing or another, wrap them in a variant",
            ),
        };
        let report = Report::new(code, pair[1].0.span, format!("the branches {how}: {one} and {other}"))
            .here(format!("this is {other}"))
            .also(pair[0].0.span, format!("this is {one}"))
            .help(help)
            .rule("TCase");
        let is_mendable =
            fit == Fit::OwnersDiffer && all.iter().all(|&(_, ty)| self.solver.types.data_of(ty).is_some());
        self.report_with(report, is_mendable.then(|| self.agreement(all)).into_iter().collect());
    }

    /// Narrows the arms to the owners of one of them, which costs no message; or else widens them all.
    fn agreement(&self, arms: &[(&Expr, TypeId)]) -> Proposal {
        let types = &self.solver.types;
        let is_fixed = |ty| matches!(types.get(ty), crate::types::Type::Data(_, at) if types.bounds(*at).1 == types.bounds(*at).2);
        let arms: Vec<_> = arms.iter().map(|&(arm, ty)| (arm, types.holders(ty), is_fixed(ty))).collect();
        let common = arms.iter().fold(Parties::ALL, |common, &(_, owners, _)| common & owners);
        let is_narrowing = arms.iter().any(|&(_, owners, _)| owners == common);
        let fixed =
            arms.iter().filter(|(.., is_fixed)| *is_fixed).map(|&(_, owners, _)| owners).collect::<Parties>();
        let target = if is_narrowing {
            common
        } else if fixed.is_empty() {
            arms[0].1
        } else {
            fixed
        };
        // An arm whose owners float will follow the others if it can.
        let wrong = arms.iter().filter(
            |&&(_, owners, is_fixed)| if is_fixed { owners != target } else { !owners.includes(target) },
        );
        let each: Vec<_> = wrong
            .map(|&(arm, owners, _)| {
                if is_narrowing {
                    self.narrowing(arm, owners, target)
                } else {
                    self.widening(arm, owners, target, true)
                }
            })
            .collect();
        if let [only] = each.as_slice() {
            return only.clone();
        }
        let (verb, owners) = (
            if is_narrowing { "Keep the result only at" } else { "Give the result to" },
            self.names().prose(target),
        );
        Proposal::new(
            format!("{verb} {owners} in every branch"),
            each.into_iter().flat_map(|one| one.edits).collect(),
        )
    }

    pub(in crate::infer) fn absent_party(
        &mut self,
        intrusion: Intrusion,
        parties: Parties,
        list: Option<&PartyList>,
        span: Span,
    ) {
        let (names, who) = (self.names(), intrusion.parties);
        let message = format!(
            "{} needed in a function that only {} part in{}",
            names.doing(who, "is", "are"),
            names.doing(parties, "takes", "take"),
            self.why_needed(intrusion)
        );
        let report = Report::new(Code::AbsentParty, intrusion.span, message)
            .here(self.deed(intrusion))
            .also(list.map(|list| list.span), "the function's participants")
            .rule(match intrusion.act {
                Act::Communicates(_) => "TCom",
                Act::Holds | Act::Calls(_) => "TVar",
                Act::Owns => "TUnit",
                Act::Branches => "TCase",
                Act::Computes | Act::Participates | Act::Annotated => "TLambda",
            });
        let Some(list) = list else {
            let help =
                "it takes its participants from its place; one given to a local definition only computes";
            return self.report_at(span, report.help(help), Vec::new());
        };
        let proposal =
            Proposal::new(format!("Let {} take part", names.prose(who)), vec![self.extended(list, who)]);
        self.report_at(span, report, vec![proposal.advising("make its participants", list.span)]);
    }

    pub(in crate::infer) fn out_of_reach(
        &mut self,
        lookup: &Expr,
        tuple: Span,
        absent: Parties,
        parties: Parties,
    ) {
        let who = self.names().prose(absent);
        let report = Report::new(
            Code::AbsentParty,
            tuple,
            format!("part of this tuple needs {who}, and the lookup leaves {who} out"),
        )
        .also(lookup.span, format!("only {} part", self.names().doing(parties, "takes", "take")))
        .help("a lookup spans its whole tuple")
        .rule("TProjN");
        let ExprKind::Lookup(_, list) = &lookup.kind else { return self.report(report) };
        let proposal = Proposal::new(format!("Let {who} take part"), vec![self.extended(list, absent)]);
        self.report_with(report, vec![proposal.advising("a lookup spans its whole tuple", lookup.span)]);
    }

    pub(in crate::infer) fn redundant_message(
        &mut self,
        call: Call,
        owners: Parties,
        sender: Party,
        recipients: Parties,
    ) {
        let (names, variable) = (self.names(), call.passed.span);
        let has = names.doing(recipients - sender, "already has", "already have");
        let report =
            Report::new(Code::RedundantMessage, call.span, format!("{has} `{}`", self.source(variable)))
                .here(format!("{} lives at {}", self.quote(variable), names.prose(owners)));
        let name = variable.of(self.text);
        let kept = if owners == recipients { pieces![name] } else { pieces![name, "@[", recipients, "]"] };
        let proposal = Proposal::new("Drop the message", vec![(call.span, kept)]);
        self.report_with(report, vec![proposal.advising("no message is needed", call.span)]);
    }

    /// Says what brings a party into a definition that neither its arguments nor its text name.
    pub(super) fn why_needed(&self, intrusion: Intrusion) -> String {
        let Act::Calls(definition) = intrusion.act else { return String::new() };
        let cause = intrusion
            .first
            .iter()
            .find_map(|party| Some((party, self.resolved.brings_in(definition, party)?.0)));
        let callee = &self.resolved.definitions[definition];
        let (party, how) = match cause {
            Some((party, item)) => {
                let kind = match item {
                    Item::Type(_) => "type",
                    Item::Input(_) => "input",
                    Item::Definition(_) => "definition",
                };
                let name = self.resolved.declared_name(item).map_or("", |name| &name.text);
                (party, format!("which uses the {kind} `{name}`"))
            }
            None => match (intrusion.first & callee.named).first() {
                Some(party) => (party, "which names it".to_owned()),
                None => return String::new(),
            },
        };
        format!(": {} takes part in `{}`, {how}", self.names().name(party), callee.syntax.name.text)
    }

    /// What an intruder does, in a few words.
    pub(super) fn deed(&self, Intrusion { first, span, act, .. }: Intrusion) -> String {
        let names = self.names();
        let doing = |singular, plural| names.doing(first, singular, plural);
        match act {
            Act::Communicates(sender) if first.contains(sender) => {
                format!("{} sends here", names.name(sender))
            }
            Act::Communicates(_) => format!("{} here", doing("receives", "receive")),
            Act::Holds => format!("{} lives at {}", self.quote(span), names.prose(first)),
            Act::Owns => format!("{} this value", doing("is given", "are given")),
            Act::Calls(_) | Act::Participates => format!("{} part in this function", doing("takes", "take")),
            Act::Computes => format!("{} here", doing("computes", "compute")),
            Act::Branches => format!("{} here", doing("branches", "branch")),
            Act::Annotated => format!("this type names {}", names.prose(first)),
        }
    }
}
