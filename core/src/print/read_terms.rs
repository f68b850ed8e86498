//! Reads a term with its environment substituted in, as the paper would write it.

use rustc_hash::FxHashMap;

use super::reader::Holes;
use super::sets::Set;
use super::shown::{Binding, Form, Shown};
use super::statements::Statements;
use super::{Guide, Reader, distil};
use crate::central::mask;
use crate::machine::Env;
use crate::operators::UnaryOp;
use crate::parties::Parties;
use crate::syntax::tree::CaseForm;
use crate::term::{Arm, BinderId, Case, InstanceId, Keyword, NodeId, Origin, Term};
use crate::value::{Pattern, Value};

/// Deeper parts are elided, since reading and laying out recurse.
pub(super) const DEPTH: usize = 700;

impl Reader<'_> {
    pub(super) fn term(&mut self, node: NodeId, env: &Env) -> Shown {
        self.with_holes(node, env, Holes::default())
    }

    pub(super) fn operand(&mut self, hole: Option<Shown>, node: NodeId, env: &Env) -> Shown {
        hole.unwrap_or_else(|| self.term(node, env))
    }

    pub(super) fn with_holes(&mut self, node: NodeId, env: &Env, holes: Holes) -> Shown {
        if self.depth > DEPTH || (self.open_closures > 0 && !self.spend_fuel()) {
            return Form::Elided.into();
        }
        self.depth += 1;
        let (lit, origin) = (holes.lit, self.origin(node));
        let mut shown = self.form(node, env, holes);
        self.depth -= 1;
        if !shown.is_bottom() {
            shown.origin.get_or_insert(origin);
        }
        shown.lit |= lit && !matches!(shown.form, Form::Block(..));
        shown
    }

    fn form(&mut self, node: NodeId, env: &Env, holes: Holes) -> Shown {
        let owners = self.annotation(node);
        let types = &self.program.types;
        let guide = Guide::of(types, self.program.info(self.origin(node)).ty);
        match self.code()[node] {
            Term::Var(binder) => self.variable(node, binder, env),
            Term::Literal(ref value) => self.located(value, guide, owners),
            Term::Input(index) if self.view.exact => {
                self.located(&self.inputs[index as usize], guide, owners)
            }
            Term::Input(index) => {
                Form::Name(self.program.inputs[index as usize].name.clone(), Vec::new()).into()
            }
            Term::Keyword(Keyword::Recv(sender)) if !self.view.exact => {
                Form::Lambda { param: "_".to_owned(), body: Box::new(Form::Receive(sender.into()).into()) }
                    .into()
            }
            Term::Keyword(keyword) => self.keyword(keyword, owners),
            Term::Definition(instance) => {
                self.used.push(instance);
                self.instance_name(instance)
            }
            Term::Lambda { param, body } => {
                let param = self.annotated(param, true);
                let body = Box::new(self.inside(owners, |reader| reader.term(body, env)));
                Shown::from(Form::Lambda { param, body }).at(owners)
            }
            Term::Build(ref structure, ref parts) => {
                let is_long = parts.len() > 8;
                let parts = self.some_of(parts.iter(), is_long, |reader, _, &part| reader.term(part, env));
                // Floor. A choreography has no ⊥, though it may have an empty family.
                if self.local.is_some() && parts.iter().all(Shown::is_bottom) {
                    Form::Bottom
                } else {
                    Form::Build(structure.clone(), parts)
                }
                .into()
            }
            Term::Apply { function, argument } => {
                let parts =
                    [self.operand(holes.first, function, env), self.operand(holes.second, argument, env)];
                match &parts {
                    // Floor
                    [function, argument] if function.is_bottom() && argument.is_value() => {
                        Form::Bottom.into()
                    }
                    _ if self.view.exact => Form::Apply { parts: Box::new(parts), is_call: false }.into(),
                    _ => self.distil_application(function, parts, holes.lit),
                }
            }
            Term::Let { .. } => self.block(node, env, holes),
            Term::Case(ref case) => self.case(node, case, env, holes),
            // The operator that the prelude's `show` is defined by.
            Term::Unary(UnaryOp::Show, operand) if self.view.exact => {
                let operator = Form::Keyword("show*".to_owned(), Vec::new()).into();
                let parts = Box::new([operator, self.operand(holes.first, operand, env)]);
                Form::Apply { parts, is_call: false }.into()
            }
            Term::Unary(operator, operand) => {
                Form::Unary(operator, Box::new(self.operand(holes.first, operand, env))).into()
            }
            Term::Binary(operator, left, right) => {
                let operands = [self.operand(holes.first, left, env), self.operand(holes.second, right, env)];
                Form::Binary(operator, Box::new(operands)).into()
            }
        }
    }

    fn inside(&mut self, theta: Option<Parties>, read: impl FnOnce(&mut Self) -> Shown) -> Shown {
        let outside = std::mem::replace(&mut self.theta, theta.unwrap_or_default());
        let shown = read(self);
        self.theta = outside;
        shown
    }

    fn variable(&mut self, node: NodeId, binder: BinderId, env: &Env) -> Shown {
        let guide = Guide::of(&self.program.types, self.program.binder(binder).ty);
        match env.get(binder) {
            None if self.absent.contains(&binder) => Form::Bottom.into(),
            None => Form::Name(self.variable_name(binder), Vec::new()).into(),
            Some(value) if self.local.is_some() => self.value(value, guide, None),
            Some(value) => self.value(&mask(value, self.program.info(node).present), guide, None),
        }
    }

    /// A variable with no name of its own gets one that nothing in the source starts with. So does one named
    /// like a definition, which substitution could otherwise put under it, and a part of a family, which a
    /// second name for the family can reach after the first is shadowed.
    pub(super) fn variable_name(&mut self, binder: BinderId) -> String {
        let program = self.program;
        let declared = program.binder(binder);
        match program.binder_name(binder) {
            Some(name) if !self.global_names.contains(name) && !self.may_be_shadowed(name) => {
                return name.to_owned();
            }
            None if declared.origin == Origin::Written && !declared.is_unpacked => {
                return "_".to_owned();
            }
            _ => {}
        }
        let prefix = self.temporary_prefix.get_or_insert_with(|| {
            let is_taken = |prefix: &str| {
                let mut after = program.source.clean.split(prefix).skip(1);
                after.any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
            };
            (0..8)
                .map(|length| format!("{}t", "_".repeat(length)))
                .find(|prefix| !is_taken(prefix))
                .unwrap_or_default()
        });
        format!("{prefix}{}", binder.0)
    }

    /// Whether it names a part of a family, and may stand where another of that name is in scope.
    fn may_be_shadowed(&self, name: &str) -> bool {
        let reused = || {
            let parts =
                self.program.binders.iter().filter_map(|binder| Some((binder.name.clone()?, binder.span)));
            let mut first = FxHashMap::default();
            let again = parts.filter(|(name, span)| {
                name.contains('[') && *first.entry(name.clone()).or_insert(*span) != *span
            });
            again.map(|(name, _)| name).collect()
        };
        name.contains('[') && (self.view.exact || self.reused_parts.get_or_init(reused).contains(name))
    }

    /// `x`, or in a choreography `x : T`.
    pub(super) fn annotated(&mut self, binder: BinderId, with_type: bool) -> String {
        let pattern = self.variable_name(binder);
        if !with_type || self.local.is_some() {
            return pattern;
        }
        format!("{pattern} : {}", self.program.type_text(self.program.binder(binder).ty))
    }

    pub(super) fn instance_name(&self, instance: InstanceId) -> Shown {
        let instance = self.program.instance(instance);
        // The choreography has a copy of a local definition for each set of owners.
        let owners = instance.owners.filter(|_| self.view.exact && self.local.is_none());
        Form::Name(
            instance.name.to_string(),
            instance.arguments.iter().copied().chain(owners).map(Set::Fixed).collect(),
        )
        .into()
    }

    fn keyword(&self, keyword: Keyword, owners: Option<Parties>) -> Shown {
        let own = || Vec::from_iter(owners);
        let (word, lists) = match (keyword, self.local) {
            (Keyword::Fst, _) => ("fst".to_owned(), own()),
            (Keyword::Snd, _) => ("snd".to_owned(), own()),
            (Keyword::Lookup(position), _) => (format!("lookup[{position}]"), own()),
            (Keyword::Com { sender, recipients }, _) => ("com".to_owned(), vec![sender.into(), recipients]),
            (Keyword::Tell { sender, recipients, keepers }, _) => {
                let keepers = self.view.exact.then_some(keepers);
                ("tell".to_owned(), [sender.into(), recipients].into_iter().chain(keepers).collect())
            }
            (Keyword::Random(_), _) => ("random".to_owned(), own()),
            (Keyword::Recv(sender), _) => ("recv".to_owned(), vec![sender.into()]),
            // As in the paper's bookseller figure, a sender that keeps the value lists itself.
            (Keyword::Send { recipients, keep: true }, Some((_, party))) if !self.view.exact => {
                ("send".to_owned(), vec![recipients | party])
            }
            (Keyword::Send { recipients, keep }, _) => {
                (if keep { "send*" } else { "send" }.to_owned(), vec![recipients])
            }
        };
        Form::Keyword(word, lists.into_iter().map(Set::Fixed).collect()).into()
    }

    /// A chain of `let`s. One whose Θ is not that of its place must show as the application that it is.
    fn block(&mut self, mut node: NodeId, env: &Env, mut holes: Holes) -> Shown {
        let (mut statements, mut binders) = (Statements::default(), Vec::new());
        let result = loop {
            let Term::Let { binder, bound, body } = self.code()[node] else { break self.term(node, env) };
            let (Holes { first, lit, .. }, declared) =
                (std::mem::take(&mut holes), self.program.binder(binder));
            if first.is_none() && !lit && self.lines_left == 0 {
                self.is_cut = true;
                break Form::Elided.into();
            }
            // A `com` or a `lookup` that a temporary holds got its type from the place that it was taken out of.
            let is_displaced =
                declared.origin != Origin::Written && self.program.types.has_function(declared.ty);
            let pattern = self.annotated(binder, self.view.exact || declared.is_annotated || is_displaced);
            let (bound, parties) = (self.operand(first, bound, env), self.annotation(node));
            if declared.origin == Origin::Narrowing && !self.view.exact {
                let narrowed = bound.at(parties);
                break Shown { lit: lit || narrowed.lit, ..narrowed };
            }
            if parties.is_some_and(|parties| parties != self.theta) {
                let param = self.annotated(binder, true);
                let body = Box::new(self.inside(parties, |reader| reader.term(body, env)));
                break Shown {
                    lit,
                    ..Shown::from(Form::Lambda { param, body }).at(parties).applied_to(bound)
                };
            }
            let binding =
                Binding { pattern: Some(pattern), bound, origin: Some(self.origin(node)), spot: None, lit };
            let earlier = statements.len();
            if self.drops_bottoms() {
                binders.push(binder);
                self.distil_let(binder, binding, &mut statements);
            } else {
                statements.push(binding);
            }
            self.lines_left = self.lines_left.saturating_sub(statements.len() - earlier);
            node = body;
        };
        // Another call of the same function may have a value for one of these.
        binders.iter().for_each(|binder| _ = self.absent.remove(binder));
        if self.drops_bottoms() { statements.then(result) } else { statements.ending_in(result) }
    }

    fn case(&mut self, node: NodeId, case: &Case, env: &Env, holes: Holes) -> Shown {
        let (exact, parties) = (self.view.exact, self.annotation(node));
        let guard = self.operand(holes.first, case.guard, env);
        // Floor
        if guard.is_bottom() {
            return guard;
        }
        let (form, arms): (_, Vec<&Arm>) = match case.sides() {
            Some(sides) if exact => (CaseForm::TwoArmed, sides.into()),
            Some(_) => {
                (if case.is_if { CaseForm::If } else { CaseForm::TwoArmed }, case.arms.iter().collect())
            }
            None => (CaseForm::Barred, case.arms.iter().collect()),
        };
        let mut read = |arm: &Arm| {
            let head = match arm.pattern {
                Pattern::Literal(Value::Bool(truth)) if exact => {
                    if truth { "Inl _" } else { "Inr _" }.to_owned()
                }
                Pattern::Variant(ref constructor, _) if exact && constructor.as_choice().is_some() => {
                    constructor.as_choice().unwrap_or_default()
                }
                _ => arm.pattern.text(false, &mut |binder| self.variable_name(binder)),
            };
            let has_room = self.spend_line();
            (
                head,
                if has_room {
                    self.inside(parties, |reader| reader.term(arm.body, env))
                } else {
                    Form::Elided.into()
                },
            )
        };
        let arms: Vec<_> = arms.into_iter().map(&mut read).collect();
        if self.drops_bottoms() && !holes.lit && arms.iter().all(|(_, body)| body.is_bottom()) {
            return distil::after([guard], Form::Bottom.into());
        }
        let is_void = arms.iter().all(|(_, body)| body.is_void);
        Shown { is_void, ..Form::Case { form, parties, guard: Box::new(guard), arms }.into() }
    }
}
