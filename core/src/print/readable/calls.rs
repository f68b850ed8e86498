//! Functions, keywords and their applications. What takes nothing that the party keeps is called with `()`.

use super::Projector;
use super::expressions::nothing_after;
use crate::parties::{Parties, Party};
use crate::print::sets::Set;
use crate::print::shown::{Form, Shown};
use crate::print::statements::Statements;
use crate::text::Span;
use crate::typed::{Expr, Keyword, Kind, Lambda, LocalCall};
use crate::types::{Owners, Type};
use crate::value::Structure;

impl Projector<'_> {
    pub(super) fn lambda(&mut self, lambda: &Lambda) -> Shown {
        let param = self.sure_pattern(&lambda.pattern).unwrap_or_else(|| "()".to_owned());
        function(param, self.expr(&lambda.body, true))
    }

    /// A keyword that is not applied where it is written.
    pub(super) fn keyword(&mut self, keyword: Keyword, expr: &Expr) -> Shown {
        let word = |word: &str| Form::Keyword(word.to_owned(), Vec::new()).into();
        match keyword {
            Keyword::Fst(_) => word("fst"),
            Keyword::Snd(_) => word("snd"),
            Keyword::Random(_) => word("random"),
            Keyword::Lookup(position, _) => {
                let types = &self.program.types;
                let parts = match *types.get(expr.ty) {
                    Type::Function(tuple, ..) => {
                        self.kept.has_mismatch |= matches!(types.get(tuple), Type::Family(..));
                        types.tuple_parts(tuple).unwrap_or_default()
                    }
                    _ => [].into(),
                };
                let place = position as usize - 1;
                match parts.get(place).is_some_and(|&part| self.keeps(part)) {
                    true => function("parts".to_owned(), self.element(Shown::name("parts"), &parts, place)),
                    false => function("_".to_owned(), Form::Bottom.into()),
                }
            }
            Keyword::Com { sender, recipients } => match self.ends(sender, recipients, expr.span) {
                [_, to] if sender == self.party => Form::Keyword("send".to_owned(), vec![to]).into(),
                [from, _] => function("_".to_owned(), Form::Receive(from).into()),
            },
        }
    }

    /// The two ends of a message.
    pub(super) fn ends(&self, sender: Party, recipients: Parties, span: Span) -> [Set; 2] {
        let lists = self.lists(span, [sender.into(), recipients].into_iter());
        lists.try_into().unwrap_or([sender.into(), recipients.into()])
    }

    pub(super) fn apply(&mut self, function: &Expr, argument: &Expr, expr: &Expr, is_read: bool) -> Shown {
        let holds_result = self.holds(expr.ty);
        // In a mislocated program, a variable may hold a function that its type says is elsewhere.
        let is_type_true = self.kept.drops || matches!(function.kind, Kind::Keyword(_));
        match function.kind {
            _ if is_type_true && !self.holds(function.ty) => self.effects([function, argument], is_read),
            Kind::Keyword(Keyword::Com { sender, recipients }) => {
                let [from, to] = self.ends(sender, recipients, function.span);
                if sender != self.party {
                    let mut statements = Statements::default();
                    statements.perform(self.expr(argument, false));
                    return statements.then(Form::Receive(from).into());
                }
                let (send, sent) = (Form::Keyword("send".to_owned(), vec![to]), self.expr(argument, true));
                let is_void = !recipients.contains(sender);
                self.around(sent, |_, sent| Shown { is_void, ..Shown::from(send).applied_to(sent) })
            }
            Kind::Keyword(Keyword::Fst(_) | Keyword::Snd(_) | Keyword::Lookup(..))
                if !is_read || (self.kept.drops && !holds_result) =>
            {
                self.effects([argument], is_read)
            }
            Kind::Keyword(Keyword::Lookup(position, _)) => {
                self.kept.has_mismatch |= matches!(self.program.types.get(argument.ty), Type::Family(..));
                let parts = self.program.types.tuple_parts(argument.ty).unwrap_or_default();
                let tuple = self.expr(argument, true);
                self.around(tuple, |projector, tuple| projector.element(tuple, &parts, position as usize - 1))
            }
            _ => self.call(function, argument, expr, is_read),
        }
    }

    fn call(&mut self, function: &Expr, argument: &Expr, expr: &Expr, is_read: bool) -> Shown {
        let callee = self.expr(function, true);
        if callee.is_void {
            let mut statements = Statements::default();
            statements.perform(callee);
            statements.perform(self.expr(argument, false));
            return nothing_after(statements, is_read);
        }
        if let Type::Function(param, result, _) = *self.program.types.get(function.ty) {
            self.pass(argument.ty, param);
            self.pass(result, expr.ty);
        }
        let passed = (self.expr(argument, true), self.keeps(argument.ty));
        let (statements, parts) = self.in_order(vec![(callee, true), passed], expr.span);
        let mut parts = parts.into_iter();
        let [callee, passed] = [(); 2].map(|()| parts.next().unwrap_or_else(Shown::unit));
        let mut call = callee.applied_to(passed);
        if let (Kind::Keyword(Keyword::Random(_)), Form::Apply { is_call, .. }) =
            (&function.kind, &mut call.form)
        {
            *is_call = true;
        }
        statements.then(Shown { is_void: !self.keeps(expr.ty), ..call })
    }

    pub(super) fn local_call(&mut self, call: &LocalCall, expr: &Expr, is_read: bool) -> Shown {
        let matters = is_read || call.argument.as_ref().is_some_and(|argument| self.may_act(argument));
        if !matters || !self.is_among(self.program.types.owners(call.owners)) {
            return self.effects(&call.argument, is_read);
        }
        let name = self.name_definition(call.definition);
        let Some(argument) = &call.argument else { return Form::Constant(name, Vec::new()).into() };
        if let Type::Function(param, result, _) = *self.program.types.get(call.signature) {
            self.pass(argument.ty, param);
            self.pass(result, expr.ty);
        }
        let passed = self.expr(argument, true);
        self.around(passed, |_, passed| Shown::name(name).applied_to(passed))
    }

    /// A local definition sends and draws nothing itself, but a function that it is given may.
    fn may_act(&self, argument: &Expr) -> bool {
        match &argument.kind {
            Kind::Portable(..) => false,
            Kind::Build(Structure::Tuple, parts) => parts.iter().any(|part| self.may_act(part)),
            _ => self.program.types.has_function(argument.ty),
        }
    }

    pub(super) fn portable(&mut self, function: &Expr, owners: Owners, is_read: bool) -> Shown {
        if !is_read || !self.is_among(self.program.types.owners(owners)) {
            return Form::Bottom.into();
        }
        let outside = std::mem::replace(&mut self.is_everywhere, true);
        let shown = self.expr(function, true);
        self.is_everywhere = outside;
        shown
    }

    pub(super) fn definition_name(&mut self, index: usize, expr: &Expr) -> Shown {
        let definition = &self.program.typed.definitions[index];
        self.pass(definition.ty, expr.ty);
        let lists = self.lists(expr.span, definition.brackets.iter().map(|&(_, parties)| parties));
        Form::Name(self.name_definition(index), lists).into()
    }

    pub(super) fn constant(&mut self, function: &Expr, expr: &Expr) -> Shown {
        match self.expr(function, true).form {
            Form::Name(name, lists) => {
                Shown { is_void: !self.keeps(expr.ty), ..Form::Constant(name, lists).into() }
            }
            _ => Form::Bottom.into(),
        }
    }
}

fn function(param: String, body: Shown) -> Shown {
    Form::Lambda { param, body: Box::new(body) }.into()
}
