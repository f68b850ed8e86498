//! TLocal: a local definition runs where all its arguments live, as an operator does.

use super::Checker;
use super::calls::{Argument, Call};
use super::errors::Place;
use super::expect::Hint;
use super::scope::Act;
use super::solver::Fit;
use crate::parties::Parties;
use crate::syntax::tree::{self, Builder, ExprKind, Name};
use crate::typed::{Expr, Kind, LocalCall, VariableId};
use crate::types::{Owners, Type, TypeId};

impl<'a> Checker<'a> {
    /// A local definition that is not applied: a constant, or a function for those whom its place expects.
    pub(super) fn local_reference(&mut self, instance: usize, name: &'a Name, hint: Hint) -> Expr {
        let definition = self.resolved.plan.instances[instance].definition;
        if self.resolved.definitions[definition].syntax.parameters.is_none() {
            self.note_call(definition, name.span);
            return self.local_call(instance, name, &[], hint);
        }
        let parties = self.expected_participants(hint).unwrap_or(self.scope.theta);
        self.require(parties, name.span, Act::Participates);
        let signature = self.opened_signature(instance);
        let ty = self.solver.relocate(signature, Owners::Fixed(parties));
        self.node(Kind::Definition(self.declared.signatures[instance].place), ty, name.span)
    }

    /// `calls` starts with this call, and is empty for a constant.
    pub(super) fn local_call(
        &mut self,
        instance: usize,
        name: &Name,
        calls: &[Call<'a>],
        hint: Hint,
    ) -> Expr {
        let (call, signature) = (calls.first(), self.opened_signature(instance));
        let span = call.map_or(name.span, |call| call.span);
        let Type::Function(param, result, _) = *self.types().get(signature) else {
            return self.hole_around(call.map(|call| call.passed), span);
        };
        let definition = self.resolved.plan.instances[instance].definition;
        let mut arguments = match call.map(|_| self.counted_arguments(definition, calls, param)) {
            Some(Ok(arguments)) => arguments,
            Some(Err(hole)) => return hole,
            None => Vec::new(),
        };
        let (place, mut leaves) = (Place::Argument(name.span), Vec::new());
        for Argument { written, wanted, typed } in &arguments {
            typed.iter().for_each(|typed| self.leaves(written, typed.ty, *wanted, place, &mut leaves));
        }
        let mut owners = self.common_owners(&leaves, "TLocal");
        owners = self.functions(&mut arguments, owners, place);
        if self.types().has_function(result) || arguments.iter().any(|argument| self.hides_function(argument))
        {
            if let Some(expected) = self.expected_participants(hint) {
                self.solver.unify_owners(owners, Owners::Fixed(expected));
            }
            let parties = self.solver.fix(owners);
            for argument in
                arguments.iter().filter(|argument| self.hides_function(argument)).collect::<Vec<_>>()
            {
                let wanted = self.solver.relocate(argument.wanted, owners);
                argument
                    .typed
                    .iter()
                    .for_each(|typed| self.expect(argument.written, typed.ty, wanted, parties, place));
            }
        }
        let argument = call.map(|call| self.assemble(call.passed, arguments));
        let (ty, definition) =
            (self.solver.relocate(result, owners), self.declared.signatures[instance].place);
        let call = LocalCall { definition, callee: name.span, signature, owners, argument };
        self.node(Kind::LocalCall(Box::new(call)), ty, span)
    }

    /// Holds an argument to the shape of its parameter, and collects the owners of all that is in it.
    fn leaves(
        &mut self,
        written: &'a tree::Expr,
        found: TypeId,
        wanted: TypeId,
        place: Place,
        owners: &mut Vec<(&'a tree::Expr, Owners)>,
    ) {
        let (result, types) = (written.result(), &self.solver.types);
        match (types.get(found), types.get(wanted), types.tuple_parts(found)) {
            (&Type::Data(found, at), &Type::Data(wanted, _), _) => {
                self.expect_data(result.span, found, wanted, place);
                owners.push((written, at));
            }
            (&Type::Function(_, _, parties) | &Type::Lookup(_, parties), Type::Function(..), _) => {
                owners.push((written, Owners::Fixed(parties)))
            }
            (_, Type::Tuple(wanted), Some(found)) if found.len() == wanted.len() => {
                for (index, (&found, &wanted)) in found.iter().zip(wanted.clone().iter()).enumerate() {
                    let part = if let ExprKind::Build(Builder::Tuple, parts) = &result.kind {
                        &parts[index]
                    } else {
                        written
                    };
                    self.leaves(part, found, wanted, place, owners);
                }
            }
            (found_type, wanted_type, _) => {
                if !matches!(found_type, Type::Unknown) && !matches!(wanted_type, Type::Unknown) {
                    let text = self.solver.types.local_text(wanted);
                    self.misfit(result, found, wanted, &text, place, Fit::ShapesDiffer);
                }
                owners.push((written, Owners::Doubtful(self.scope.theta)));
            }
        }
    }

    /// Checks the arguments that are functions, at the owners of the others. A function may need something that only
    /// some of those have. Then the call runs at those alone, and the functions are checked again.
    fn functions(&mut self, arguments: &mut [Argument<'a>], mut owners: Owners, place: Place) -> Owners {
        let mut waiting: Vec<_> = arguments.iter_mut().filter(|argument| argument.typed.is_none()).collect();
        let (faults, variables) = (self.faults.mark(), self.variables.len());
        'again: while !waiting.is_empty() {
            let parties = self.types().bounds(owners).2 & self.scope.theta;
            let parties = if parties.is_empty() { self.types().owners(owners) } else { parties };
            let mut is_portable = !self.scope.is_local;
            for Argument { written, wanted, typed } in &mut waiting {
                let wanted = self.solver.relocate(*wanted, Owners::Fixed(parties));
                let (function, needs) = self.watching(|checker| checker.expr(written, Hint::Type(wanted)));
                let able = self.able(&function) & parties;
                if able != parties
                    && able.includes(needs.parties)
                    && !matches!(owners, Owners::Doubtful(_))
                    && let Some(fewer) = self.solver.restrict(owners, able)
                {
                    self.faults.roll_back(faults);
                    self.variables.truncate(variables);
                    owners = fewer;
                    continue 'again;
                }
                // After an error in another argument, who runs the call is only a guess.
                if able == parties || !matches!(owners, Owners::Doubtful(_)) {
                    self.expect(written, function.ty, wanted, parties, place);
                }
                let captures =
                    needs.oldest_variable.is_some_and(|oldest| oldest < VariableId(variables as u32));
                is_portable &= needs.located.is_none() && !captures;
                *typed = Some(function);
            }
            if !is_portable {
                self.solver.unify_owners(owners, Owners::Fixed(parties));
                break;
            }
            for Argument { written, wanted, typed } in waiting {
                let ty = self.solver.relocate(*wanted, Owners::Fixed(parties));
                *typed = typed
                    .take()
                    .map(|function| self.node(Kind::Portable(Box::new(function), owners), ty, written.span));
            }
            break;
        }
        owners
    }

    /// The most parties who could each run a function alone.
    pub(super) fn able(&self, function: &Expr) -> Parties {
        let types = &self.solver.types;
        let (Type::Function(_, result, parties), Kind::Lambda(_)) = (types.get(function.ty), &function.kind)
        else {
            return self.sharers(function.ty);
        };
        *parties & self.sharers(*result)
    }

    /// The most parties who could have all of a value.
    fn sharers(&self, ty: TypeId) -> Parties {
        match self.solver.types.get(ty) {
            Type::Data(_, owners) => self.solver.types.bounds(*owners).2,
            Type::Function(_, _, parties) | Type::Lookup(_, parties) => *parties,
            Type::Tuple(parts) | Type::Family(_, parts) => {
                parts.iter().fold(Parties::ALL, |all, &part| all & self.sharers(part))
            }
            Type::Unknown | Type::Same(_) => Parties::ALL,
        }
    }

    /// A function inside a tuple is checked with the rest of it, so its participants are only known to meet the call's.
    fn hides_function(&self, argument: &Argument) -> bool {
        let types = &self.solver.types;
        matches!(types.get(argument.wanted), Type::Tuple(_)) && types.has_function(argument.wanted)
    }

    fn expected_participants(&self, hint: Hint) -> Option<Parties> {
        let Hint::Type(ty) = hint else { return None };
        if let Type::Function(_, _, parties) = *self.solver.types.get(ty) { Some(parties) } else { None }
    }
}
