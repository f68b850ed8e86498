//! What to do when a piece does not parse: report the slip once, and change the tokens so that it does.
//!
//! Repairs are tried by parsing with them. First come the `habits`, which know what was meant and offer it as a
//! fix. Failing those, the smallest stretch around the slip becomes a `Hole`, which claims nothing and so causes no
//! later error. Failing that, the piece is abandoned, and only its names are kept.

mod explain;
mod holes;
mod repair;
mod scene;

pub use explain::DECLARATIONS_FIRST;
pub use holes::abandon;
pub use repair::Repair;
pub use scene::Scene;

use super::habits::{self, Habit};
use super::piece::{Failure, Piece, Rule};
use super::token::{Keyword, Token, TokenKind};
use crate::diagnostic::Report;
use crate::limits;
use crate::text::Span;

/// Tokens that trials may parse, beyond a few for each token of the program. It keeps recovery linear.
const TRIAL_TOKENS: usize = 400_000;

pub struct Recovery {
    pub reports: Vec<Report>,
    repairs: usize,
    budget: usize,
    /// Where the parse last failed.
    last_slip: Option<Span>,
    piece: Piece,
}

/// How a repair fares, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Worse,
    /// The parse fails at the same token.
    NoWorse,
    /// It fails later, perhaps because of the repair.
    Further,
    /// It reaches the next piece, or what is surely another slip.
    Clear,
}

impl Recovery {
    pub fn new(tokens: usize) -> Self {
        let budget = TRIAL_TOKENS + 4 * tokens;
        Self { reports: Vec::new(), repairs: 0, budget, last_slip: None, piece: Piece::default() }
    }

    pub fn has_budget(&self) -> bool {
        self.budget > 0
    }

    /// Whether no more errors would be shown.
    pub fn is_exhausted(&self) -> bool {
        self.repairs >= limits::DIAGNOSTICS
    }

    pub fn has_slip_since(&self, span: Span) -> bool {
        self.last_slip.is_some_and(|slip| slip.start >= span.start)
    }

    /// Reports the slip. `None` if the piece must be abandoned.
    pub fn repair(&mut self, scene: &Scene) -> Option<Repair> {
        self.repairs += 1;
        self.budget = self.budget.saturating_sub(scene.at());
        let repair = self.explain(scene).or_else(|| {
            let horizon = scene.horizon();
            holes::candidates(scene, horizon).find(|hole| self.trial(scene, hole, horizon) == Outcome::Clear)
        });
        self.last_slip = Some(scene.token(scene.at()).span);
        repair
    }

    /// Reports the slip, and gives its repair if it is a known habit.
    pub fn explain(&mut self, scene: &Scene) -> Option<Repair> {
        let horizon = scene.horizon();
        let fits = |habit: &Habit| self.trial(scene, &habit.repair, horizon) >= habit.needs;
        let Some(Habit { report, repair, repeats, .. }) = habits::candidates(scene).find(fits) else {
            let report = explain::explain(scene);
            // A keyword that was taken for a name fails again at each use.
            let is_repeat = self.is_aftermath(scene)
                || self.reports.iter().any(|earlier| explain::is_same_keyword(scene, earlier));
            self.reports.extend((!is_repeat).then_some(report));
            return None;
        };
        let is_same = |last: &&mut Report| last.message == report.message && last.span >= scene.token(0).span;
        match self.reports.iter_mut().rfind(|last| repeats && is_same(last)) {
            Some(last) => {
                last.elsewhere.push((report.span, "and here".to_owned()));
                last.absorb(report);
            }
            None => self.reports.push(report),
        }
        Some(repair)
    }

    /// Whether the last slip was on the same line of the same statement, and so is probably the cause of this one.
    fn is_aftermath(&self, scene: &Scene) -> bool {
        let here = scene.token(scene.at()).span;
        let last = self.last_slip.filter(|last| last.start >= scene.token(0).span.start);
        last.is_some_and(|last| !last.to(here.before()).of(scene.text).contains(['\n', ';']))
    }

    /// Parses with a repair, as far as the piece that starts at `horizon`.
    fn trial(&mut self, scene: &Scene, repair: &Repair, horizon: usize) -> Outcome {
        let [slip, mended, horizon] =
            [scene.at(), repair.end(), horizon].map(|at| scene.token(at).span.start);
        let mut tokens = repair.applied(scene.tokens);
        while self.has_budget() && self.piece.cut(tokens.clone()).is_ok() {
            self.budget = self.budget.saturating_sub(self.piece.tokens.len());
            let (rule, end) = match self.piece.parse(Rule::piece) {
                Ok(node) => (node.as_rule(), node.as_span().end()),
                Err(failure) => {
                    let found = self.piece.tokens[failure.at];
                    let is_new_slip = is_new_slip(&self.piece.tokens, &failure, mended);
                    return match found.span.start {
                        at if at < slip || repair.made(found) => Outcome::Worse,
                        at if at == slip => Outcome::NoWorse,
                        at if at > mended && is_new_slip => Outcome::Clear,
                        _ => Outcome::Further,
                    };
                }
            };
            let Some(next) = self.piece.tokens.get(end).filter(|_| rule != Rule::expr) else {
                return Outcome::Clear;
            };
            if next.span.start >= horizon.max(mended) {
                let splits_definition = scene.kind(0).starts_declaration() && rule == Rule::binding;
                return if splits_definition && next.kind.starts_declaration() {
                    Outcome::Further
                } else {
                    Outcome::Clear
                };
            }
            tokens.nth(end - 1);
        }
        Outcome::Worse
    }
}

/// False for a failure that might come of something opened or closed wrongly before the offset `mended`.
fn is_new_slip(piece: &[Token], failure: &Failure, mended: u32) -> bool {
    let found = piece[failure.at].kind;
    let is_structural = found.ends_expression()
        || found.starts_declaration()
        || matches!(found, TokenKind::End | TokenKind::FatArrow | TokenKind::Equals)
        || failure.at.checked_sub(1).is_none_or(|before| piece[before].kind == TokenKind::Semicolon);
    let is_later_let =
        |token: &Token| token.kind == TokenKind::Keyword(Keyword::Let) && token.span.start > mended;
    let is_unfinished =
        [Rule::close, Rule::kw_then, Rule::kw_else, Rule::kw_of].map(|rule| failure.expects(rule));
    let own_statement =
        piece[..failure.at].iter().rev().take_while(|token| token.kind != TokenKind::Semicolon);
    (failure.needs_expression() && failure.at > 0)
        || !is_structural
        || (is_unfinished.contains(&true) && own_statement.into_iter().any(is_later_let))
}
