//! Faults in sets of parties: too many, too few, or not in the family.

use crate::diagnostic::{Code, Report};
use crate::infer::Checker;
use crate::parties::{Parties, Party};
use crate::syntax::tree::{Expr, PartyList};
use crate::text::Span;
use crate::types::{Owners, TypeId};

/// Why a list must be one party.
#[derive(Clone, Copy)]
pub enum Single {
    Sender,
    Teller,
    Drawer,
    Member,
    Named,
}

impl Checker<'_> {
    pub(in crate::infer) fn one_party(&mut self, list: &PartyList, why: Single) -> Option<Party> {
        let parties = self.parties(list);
        self.single(parties, list, why)
    }

    pub(in crate::infer) fn single(
        &mut self,
        parties: Parties,
        list: &PartyList,
        why: Single,
    ) -> Option<Party> {
        if let Some(only) = parties.only() {
            return Some(only);
        }
        let set = list
            .items
            .first()
            .zip(list.items.last())
            .map(|(first, last)| self.source(first.span.to(last.span)));
        let (set, any_owner) = (set.unwrap_or_default(), "if they all have it, any one will do");
        let (role, claim, help, rule) = match why {
            Single::Sender => (
                "send this message",
                "a message has one sender",
                format!(
                    "to gather from each, write list(for w in [{set}] . com[w][to] xs[w]); {any_owner}: [first {set}]"
                ),
                "TCom",
            ),
            Single::Teller => (
                "tell the choice",
                "one party tells the choice",
                format!("{any_owner}: [first {set} -> ...]"),
                "TTell",
            ),
            Single::Drawer => (
                "draw",
                "one party draws a number",
                format!(
                    "let one draw it and send it, or let each draw its own: for w in [{set}] . random[w](n)"
                ),
                "TRandom",
            ),
            Single::Member => (
                "have this part",
                "a part is one member's",
                format!("take each in turn: for w in [{set}] . xs[w]"),
                "TFamily",
            ),
            Single::Named => (
                "be named",
                "`name` is for one party",
                format!("name each in turn: for w in [{set}] . name[w]"),
                "TLit",
            ),
        };
        if parties.is_empty() {
            self.empty_set(list.span, role);
        } else {
            let help = if list.items.len() > 1 {
                help.replace(&format!("first {set}"), &format!("first ({set})"))
            } else {
                help
            };
            let message = format!("{claim}, but this names {}", self.names().prose(parties));
            self.report(Report::new(Code::OneSender, list.span, message).help(help).rule(rule));
        }
        None
    }

    pub(in crate::infer) fn empty_set(&mut self, span: Span, role: &str) {
        // An unused definition is checked with one party for each bracket, which may well be too few.
        if self.scope.instance.is_none_or(|instance| {
            instance < self.resolved.plan.used || self.scope.parties.arguments.is_empty()
        }) {
            let report = Report::new(Code::EmptySet, span, format!("nobody is left to {role}"))
                .here("this has no party in it")
                .help("a set may be empty in a `for`, or in a list that has others");
            self.report(report);
        }
    }

    pub(in crate::infer) fn not_a_member(
        &mut self,
        party: Party,
        members: Parties,
        family: Span,
        list: Span,
    ) {
        let (names, quoted) = (self.names(), self.quote(family).replace("this value", "this family"));
        let report =
            Report::new(Code::NotAMember, list, format!("{} has no part in {quoted}", names.name(party)))
                .also(family, format!("this has parts for {}", names.prose(members)))
                .rule("TFamily");
        self.report(report);
    }

    pub(in crate::infer) fn not_a_family(&mut self, found: TypeId, value: Span, list: &PartyList) {
        let (text, quoted) = (self.source(value), self.quote(value));
        let report = Report::new(
            Code::PartyArguments,
            value.to(list.span),
            format!("{quoted} is {}, which takes no brackets", self.type_text(found)),
        )
        .help(format!(
            "only a family has parts; to keep data at fewer owners, write {text}@[p]; a list has nth(xs, i)"
        ));
        self.report(report);
    }

    /// Gives the owners that are left to try.
    pub(in crate::infer) fn scattered_family(&mut self, written: &Expr, ty: TypeId) -> Owners {
        let holders = self.solver.types.holders(ty);
        let message = format!(
            "nobody has every part of this family: they are spread over {}",
            self.names().prose(holders)
        );
        let report = Report::new(Code::NoCommonOwner, written.span, message)
            .help("gather them at one party: list(for w in [ws] . com[w][to] xs[w])")
            .rule("TGather");
        self.report(report);
        Owners::Doubtful(holders)
    }

    pub(in crate::infer) fn party_arguments(
        &mut self,
        name: Span,
        wanted: usize,
        given: usize,
        declared: Option<Span>,
        span: Span,
    ) {
        let (name, count) = (self.source(name), super::several(wanted, "bracket"));
        let help = match wanted {
            0 if declared.is_some() => "leave them out".to_owned(),
            0 => format!("leave them out; to say where data lives, write {name}@[p]"),
            _ => format!("write {name}{}", "[...]".repeat(wanted.min(4))),
        };
        let report = Report::new(
            Code::PartyArguments,
            span,
            format!("`{name}` takes {count} of parties, but has {given} here"),
        );
        self.report(report.also(declared, "declared here").help(help));
    }
}

pub fn no_index(list: Span) -> Report {
    Report::new(Code::NotAMember, list, "only the member of a `for` has an index")
        .help("write: for w in [ws] . index[w]; a definition can take it as an Int")
}
