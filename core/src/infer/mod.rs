//! Works out every type, and gives back the typed tree. It goes on after an error, and says no more of that place.
//!
//! # Data
//!
//! Data types are found by unification. What a constructor leaves open, such as the other side of an `Inl`, is filled
//! in by its uses. A type variable is equal only to itself inside its definition, and is opened afresh at each use.
//!
//! # Owners
//!
//! The owners of most values are written, or follow from those that are: `x + y` lives where both do. Only a literal
//! with no `@` has a choice, so its owners *float* between two bounds, at first nobody and Θ:
//!
//! - Meeting other owners, in an operator or a constructor, lowers the upper bound, and the result floats with it.
//! - The sender of a `com` raises the lower bound.
//! - A place that wants exact owners, such as a parameter or the other arm, fixes them.
//! - A `let` *settles* them: at the lower bound if that has anyone, else at the upper. So no use can move a name.
//!
//! In `com[p][q] (1 + x)` with `x` at `[p, r]`, the `1` floats up to Θ, the sum up to `[p, r]`, and the `com` settles
//! both at `[p]`: only the sender does the sum.
//!
//! A local definition is checked once, with one set of owners for everything. A call takes the meet of its arguments.
//!
//! # A party that is absent
//!
//! A party that acts in a branch or function without being in its Θ *intrudes*. That is one fault, but it makes the
//! types around it wrong too. So the program is checked again with the intruders let in, and only the faults of location
//! found both times are reported, in the words of the first. The second tree is the one that can be run anyway.

mod annotations;
mod branches;
mod calls;
mod coverage;
mod data;
mod declarations;
mod definitions;
mod errors;
mod expect;
mod expressions;
mod families;
mod faults;
mod fixes;
mod functions;
mod inputs;
mod local_calls;
mod operators;
mod patterns;
mod records;
mod scope;
mod solver;
mod substitute;

use crate::diagnostic::Report;
use crate::limits::{self, Limit};
use crate::resolve::{self, Resolved};
use crate::text::Span;
use crate::typed::{self, Expr, ExprId, Kind, Variable, VariableId};
use crate::types::{TypeId, Types};
use declarations::Declarations;
pub use errors::integer_range;
use expect::Hint;
use faults::Faults;
use scope::{Intrusions, Scope};
use solver::Solver;

pub struct Inferred {
    pub program: typed::Program,
    pub types: Types,
}

/// # Errors
/// If the program passes a limit. Other faults go in `reports`.
pub fn infer(resolved: &Resolved, text: &str, reports: &mut Vec<Report>) -> Result<Inferred, Report> {
    let nobody = Intrusions::default();
    let (mut inferred, mut faults) = Checker::new(resolved, text, &nobody).run()?;
    if !faults.intrusions.is_empty() {
        let (admitting, remaining) = Checker::new(resolved, text, &faults.intrusions).run()?;
        faults.keep_independent(remaining);
        inferred = admitting;
    }
    reports.extend(faults.reports(text));
    Ok(inferred)
}

/// As `infer`, for a language in which anyone may act in the arms of a case, though only the guard's owners branch.
/// Each case's `inside` then has all who do. The cases at `kept` leave their result to those who branch, if they have it.
///
/// # Errors
/// If the program passes a limit. Other faults go in `reports`.
pub fn infer_with_open_arms(
    resolved: &Resolved,
    text: &str,
    kept: &[Span],
    reports: &mut Vec<Report>,
) -> Result<Inferred, Report> {
    let mut admitted = Intrusions::default();
    // Letting a party in can change who owns a guard inside, and so who intrudes there.
    loop {
        let (inferred, faults) =
            Checker { open_arms: Some(kept), ..Checker::new(resolved, text, &admitted) }.run()?;
        let mut is_complete = true;
        for (place, found) in &faults.intrusions {
            is_complete &= admitted.get(place).is_some_and(|known| known.parties.includes(found.parties));
            admitted.entry(place.clone()).or_insert(*found).parties |= found.parties;
        }
        if is_complete {
            reports.extend(faults.reports(text));
            return Ok(inferred);
        }
    }
}

struct Checker<'a> {
    resolved: &'a Resolved<'a>,
    text: &'a str,
    /// The intruders to let in, on a second pass.
    admitted: &'a Intrusions,
    /// If to intrude in a case is no fault: the cases that keep their result from intruders.
    open_arms: Option<&'a [Span]>,
    solver: Solver,
    declared: Declarations,
    scope: Scope<'a>,
    /// Γ: every variable so far, and for each file the latest that each binding name has made.
    variables: Vec<Variable>,
    bound: [Vec<VariableId>; 2],
    faults: Faults,
    size: Size,
}

#[derive(Default)]
struct Size {
    expressions: u32,
    /// Each expression counted once for every party present, so that a refusal need not wait for lowering.
    projected: usize,
    pattern_work: usize,
    /// Where a limit was first passed. From then on nothing more is checked.
    exceeded: Option<(Limit, Span)>,
}

impl<'a> Checker<'a> {
    fn new(resolved: &'a Resolved<'a>, text: &'a str, admitted: &'a Intrusions) -> Self {
        Self {
            resolved,
            text,
            admitted,
            open_arms: None,
            solver: Solver::default(),
            declared: Declarations::default(),
            scope: Scope::top(resolved),
            variables: Vec::new(),
            bound: Default::default(),
            faults: Faults::default(),
            size: Size::default(),
        }
    }

    fn run(mut self) -> Result<(Inferred, Faults), Report> {
        self.type_declarations();
        self.input_types();
        let definitions = self.definitions();
        let inputs = self.inputs();
        self.scope = Scope::top(self.resolved);
        let main = self.expr(self.resolved.main, Hint::None);
        self.solver.settle(main.ty);
        self.notice_limit(self.resolved.main.result().span);
        for index in 0..self.variables.len() {
            // Filling an open side can make an earlier type larger.
            self.solver.settle(self.variables[index].ty);
            self.notice_limit(self.variables[index].span);
        }
        self.faults.conclude(&self.solver.types);
        if let Some((limit, span)) = self.size.exceeded {
            return Err(resolve::past_limit(&self.resolved.groups, limit, span));
        }
        let program = typed::Program {
            definitions,
            inputs,
            main,
            variables: self.variables,
            names: self.resolved.declared_names(),
        };
        Ok((Inferred { program, types: self.solver.types }, self.faults))
    }

    fn node(&mut self, kind: Kind, ty: TypeId, span: Span) -> Expr {
        if !matches!(kind, Kind::Located(_)) {
            self.size.projected += if self.scope.is_local { 4 } else { self.scope.theta.len().max(4) };
        }
        if self.size.projected > limits::PROJECTED_TERMS {
            self.solver.exceeded.get_or_insert(Limit::ProgramSize);
        }
        self.notice_limit(span);
        self.size.expressions += 1;
        Expr { id: ExprId(self.size.expressions), kind, ty, span }
    }

    /// Stands in for an expression that has no type.
    fn hole(&mut self, parts: Vec<Expr>, span: Span) -> Expr {
        self.node(Kind::Hole(parts), Types::UNKNOWN, span)
    }

    fn notice_limit(&mut self, span: Span) {
        if let (Some(limit), None) = (self.solver.exceeded, self.size.exceeded) {
            self.size.exceeded = Some((limit, if self.scope.is_prelude() { Span::default() } else { span }));
        }
    }

    fn types(&mut self) -> &mut Types {
        &mut self.solver.types
    }
}
