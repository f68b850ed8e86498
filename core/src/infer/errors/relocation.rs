//! The edits that give a value other owners. None takes a recipient away from a message.

use crate::infer::Checker;
use crate::infer::fixes::{Piece, Proposal, pieces};
use crate::parties::Parties;
use crate::resolve::Meaning;
use crate::syntax::tree::{Builder, Expr, ExprKind, PartyList};

impl Checker<'_> {
    /// Makes a value that lives at `found` live at `wanted` too. Unless `keeps`, a literal moves there instead.
    pub(super) fn widening(&self, expr: &Expr, found: Parties, wanted: Parties, keeps: bool) -> Proposal {
        let names = self.names();
        let learners = names.prose(wanted - found);
        if let Some(list) = self.literal_owners(expr) {
            let edit =
                if keeps { self.extended(list, wanted) } else { (list.span, pieces!["[", wanted, "]"]) };
            return Proposal::new(format!("Make the literal known to {learners}"), vec![edit])
                .advising("write it at the parties that need it", expr.span);
        }
        let proposal = match expr.as_message() {
            Some(([from, to], _)) if self.scope.parties.list(self.resolved, from) == wanted - found => {
                Proposal::new(format!("Let {learners} keep a copy"), vec![self.extended(to, wanted)])
            }
            Some(([_, to], _)) => Proposal::new(
                format!("Send it to {learners} too, who will learn it"),
                vec![self.extended(to, wanted)],
            ),
            None => {
                let senders = if found.meets(wanted) { found & wanted } else { found };
                let from = if let Some(only) = senders.only() {
                    format!(" from {}", names.name(only))
                } else {
                    String::new()
                };
                let (outer, inner) = (parentheses(expr.is_bare_argument), parentheses(!is_atom(expr)));
                let before = pieces![outer.0, "com[", Piece::OneOf(senders), "][", wanted, "] ", inner.0];
                let edits = [(expr.span.before(), before), (expr.span.after(), pieces![inner.1, outer.1])];
                let edits =
                    edits.into_iter().take(if inner.1.is_empty() && outer.1.is_empty() { 1 } else { 2 });
                Proposal::new(format!("Send it{from} to {learners}, who will learn it"), edits.collect())
            }
        };
        proposal.advising("send it first", expr.span)
    }

    /// Keeps a value only at `wanted`, who all have it.
    pub(super) fn narrowing(&self, expr: &Expr, found: Parties, wanted: Parties) -> Proposal {
        // What is the sender's own copy in one use of a definition may be a recipient's in another.
        let parties = &self.scope.parties;
        let is_copy = |from| parties.is_concrete() && parties.list(self.resolved, from) == found - wanted;
        let kept_copy = expr.as_message().filter(|([from, _], _)| is_copy(from)).map(|([_, to], _)| to);
        let edits = match (self.literal_owners(expr).or(kept_copy), &expr.kind) {
            (Some(list), _) => vec![(list.span, pieces!["[", wanted, "]"])],
            (None, ExprKind::Reference(..)) => vec![(expr.span.after(), pieces!["@[", wanted, "]"])],
            (None, _) => {
                vec![(expr.span.before(), pieces!["("]), (expr.span.after(), pieces![")@[", wanted, "]"])]
            }
        };
        Proposal::new(format!("Keep it only at {}", self.names().prose(wanted)), edits)
            .advising("narrow it", expr.span)
    }

    /// The list of `1@[p]` and its like.
    fn literal_owners<'e>(&self, expr: &'e Expr) -> Option<&'e PartyList> {
        let ExprKind::At(inner, list) = &expr.kind else { return None };
        self.is_written_out(inner).then_some(list)
    }

    fn is_written_out(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Literal(_) => true,
            ExprKind::Reference(name, _) => matches!(self.meaning(name), Meaning::Constructor(..)),
            ExprKind::Build(builder, parts) => {
                *builder != Builder::Tuple && parts.iter().all(|part| self.is_written_out(part))
            }
            ExprKind::Record(record) => {
                record.base.is_none() && record.fields.iter().all(|(_, part)| self.is_written_out(part))
            }
            ExprKind::Apply { function, argument, .. } => {
                self.is_written_out(function) && self.is_written_out(argument)
            }
            _ => false,
        }
    }
}

fn parentheses(is_needed: bool) -> (&'static str, &'static str) {
    if is_needed { ("(", ")") } else { ("", "") }
}

/// Whether it can be an argument as it stands.
pub(super) fn is_atom(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Literal(crate::syntax::tree::Literal::Int(number)) => *number >= 0,
        ExprKind::At(inner, _) => inner.span != inner.outer || is_atom(inner),
        ExprKind::Reference(..)
        | ExprKind::Literal(_)
        | ExprKind::Record(_)
        | ExprKind::Field(..)
        | ExprKind::Part(..) => true,
        ExprKind::Apply { tight, .. } => *tight,
        ExprKind::Build(builder, _) => matches!(builder, Builder::List | Builder::Tuple),
        _ => false,
    }
}
