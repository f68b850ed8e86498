//! From the typed tree to steps: each message, `select`, call and case gets a step of its own, in the order that they run.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::input::{Input, Vocabulary};
use super::names::{Names, arm_name};
use super::steps::{Arm, Block, Body, Case, Expr, Form, Node, Role, Select, Step, Var, Variable};
use crate::parties::{Parties, Party};
use crate::text::Span;
use crate::typed::{self, Keyword, Kind, PatternKind, VariableId};
use crate::types::TypeId;

pub struct Reader<'a> {
    input: &'a Input<'a>,
    names: &'a mut Names,
    /// The place among the comments of the first that no step has yet.
    next_comment: usize,
    /// A `for … with x` has one `x` in the text, and one for each member in the typed tree.
    same_as: FxHashMap<VariableId, VariableId>,
    /// How the `select`s write their parties.
    pub vocabulary: Vocabulary,
}

impl<'a> Reader<'a> {
    pub fn new(input: &'a Input<'a>, names: &'a mut Names, from: Span) -> Self {
        let next_comment = input.comments.partition_point(|comment| comment.start < from.start);
        Self { input, names, next_comment, same_as: FxHashMap::default(), vocabulary: Vec::new() }
    }

    pub fn block(&mut self, expr: &typed::Expr) -> Block {
        let mut steps = Vec::new();
        let (comments, result) = self.statements(expr, &mut steps);
        Block { steps: steps.into(), comments, result }
    }

    /// Adds the `let`s that an expression starts with, and gives the rest with the comments before it.
    fn statements(&mut self, mut expr: &typed::Expr, steps: &mut Vec<Step>) -> (Vec<Span>, Expr) {
        while let Kind::Block(bindings, result) = &expr.kind {
            bindings.iter().for_each(|binding| self.binding(binding, steps));
            expr = result;
        }
        let (mut comments, first) = (self.comments_before(expr.span.start), steps.len());
        let result = self.expr(expr, steps);
        if let Some(step) = steps.get_mut(first) {
            step.comments.splice(0..0, comments.drain(..));
        }
        comments.extend(self.comments_before(expr.span.end));
        (comments, result)
    }

    fn binding(&mut self, binding: &typed::Binding, steps: &mut Vec<Step>) {
        let (mut comments, first) = (self.comments_before(binding.bound.span.start), steps.len());
        let pattern = self.pattern(&binding.pattern);
        let mut step = match (self.input.selects.get(&binding.span), as_message(&binding.bound)) {
            (Some(selection), Some((from, to, _))) => {
                let written = selection.lists.map(|list| Rc::from(list.of(self.input.text)));
                self.vocabulary.extend(written.into_iter().zip([from.into(), to]));
                let select = Select { from, to, label: selection.label.text.clone() };
                Step::new(pattern, self.node(Node::Select(select), &binding.bound))
            }
            _ => {
                let (inner, value) = self.statements(&binding.bound, steps);
                let is_last = |last: &mut Step| value.is_use_of(&last.pattern) && is_temporary(&last.pattern);
                let is_plain = !binding.is_annotated && matches!(pattern.node, Node::Nothing | Node::Bind(_));
                comments.extend(inner);
                match steps.pop_if(|last| is_plain && is_last(last)) {
                    Some(last) => Step { pattern, ..last },
                    None => Step::new(pattern, value),
                }
            }
        };
        step.annotation = binding.is_annotated.then(|| self.annotation(binding));
        step.remark = self.remark(binding.span.end);
        steps.push(step);
        steps[first].comments.splice(0..0, comments);
    }

    /// The type between a binding's `:` and `=`.
    fn annotation(&self, binding: &typed::Binding) -> Rc<str> {
        let between = self.gap(binding.pattern.span.end, binding.bound.span.start);
        let after_colon = between.split_once(':').map_or("", |(_, rest)| rest);
        after_colon.split('=').next().unwrap_or("").trim().into()
    }

    fn comments_before(&mut self, offset: u32) -> Vec<Span> {
        let waiting = &self.input.comments[self.next_comment..];
        let taken = &waiting[..waiting.partition_point(|comment| comment.start < offset)];
        self.next_comment += taken.len();
        taken.to_vec()
    }

    /// The next comment, if nothing but closing punctuation is between `offset` and it on one line.
    fn remark(&mut self, offset: u32) -> Option<Span> {
        let comment =
            *self.input.comments.get(self.next_comment).filter(|comment| comment.start >= offset)?;
        let between = Span { start: offset, end: comment.start }.of(self.input.text);
        between.chars().all(|c| " \t);".contains(c)).then(|| self.next_comment += 1).map(|()| comment)
    }

    fn expr(&mut self, expr: &typed::Expr, steps: &mut Vec<Step>) -> Expr {
        let (input, text) = (self.input, expr.span.of(self.input.text));
        let here = Role::At(self.names.types.holders(expr.ty));
        let members =
            |members: &[Party]| members.iter().map(|&one| input.names.bracketed(one.into())).collect();
        let value = match &expr.kind {
            Kind::Block(..) => {
                let (comments, result) = self.statements(expr, steps);
                steps.last_mut().into_iter().for_each(|last| last.comments.extend(&comments));
                return Expr { span: expr.span, ..result };
            }
            Kind::Narrow { inner, is_written: false } => {
                let mut inner = self.expr(inner, steps);
                inner.restrict(self.names.types.holders(expr.ty));
                return inner;
            }
            Kind::Variable(id, parts) if parts.is_empty() => self.node(Node::Use(self.variable(*id)), expr),
            Kind::Variable(id, parts) => {
                let variable = self.variable(*id);
                let span = Span { end: expr.span.start + variable.name.len() as u32, ..expr.span };
                let whole = Expr { span, ..self.node(Node::Use(variable), expr) };
                self.form(here, expr, vec![whole], Some(vec![String::new(), members(parts)]))
            }
            Kind::Input(index, parts) => {
                let declared = &input.program.inputs[*index];
                let part =
                    parts.iter().try_fold(declared.ty, |ty, &member| self.names.types.part(ty, member));
                let role = Role::At(self.names.types.holders(part.unwrap_or(expr.ty)));
                self.leaf(role, expr, declared.name.to_string() + &members(parts))
            }
            Kind::Literal(_) | Kind::Portable(..) | Kind::Hole(_) => {
                self.leaf(Role::Meet, expr, self.literal(expr).unwrap_or_else(|| text.to_owned()))
            }
            Kind::Definition(index) => self.leaf(here, expr, instance_name(input, *index)),
            Kind::Keyword(keyword) => self.leaf(here, expr, keyword_name(input, *keyword)),
            Kind::Constant(function) => {
                let Kind::Definition(index) = function.kind else { return Expr::nothing(expr.span) };
                self.leaf(self.call_role(function, here), expr, instance_name(input, index))
            }
            Kind::Apply(parts) => self.application(expr, parts, here, steps),
            Kind::Lambda(lambda) => {
                let (pattern, block) = (self.pattern(&lambda.pattern), self.block(&lambda.body));
                let body = bodies(vec![Body { member: None, block }], lambda.body.span, lambda.inside);
                self.form(here, expr, vec![pattern, body], Some(texts(["fn ", " . ", ""])))
            }
            Kind::Family(family) => {
                let turns = family.bodies.iter().map(|(member, body)| (*member, body));
                let parts = self.turns(&family.member, turns).into_iter().collect();
                self.unrolled(expr, parts, &["(", ")"])
            }
            Kind::Fold(fold) => {
                let (start, turns) = &**fold;
                for (_, turn) in &turns.bodies {
                    self.same_as.extend(turn.pattern.variables().into_iter().zip(start.pattern.variables()));
                }
                let (pattern, block) = (self.pattern(&start.pattern), self.block(&start.bound));
                let first = bodies(vec![Body { member: None, block }], start.bound.span, Parties::ALL);
                let rest =
                    self.turns(&turns.member, turns.bodies.iter().map(|(one, turn)| (*one, &turn.bound)));
                let parts = [pattern, first].into_iter().chain(rest).collect();
                self.unrolled(expr, parts, &["with ", " = ", " in turn (", ")"])
            }
            Kind::Case(case) => self.case(expr, case, steps),
            Kind::Located(_) | Kind::Narrow { .. } => self.composite(Role::Narrowing, expr, steps),
            Kind::Build(crate::value::Structure::Tuple, _) => self.composite(Role::Tuple, expr, steps),
            Kind::Part(..) | Kind::Gather(_) => self.composite(here, expr, steps),
            Kind::Build(..) | Kind::Record(_) | Kind::Field(..) | Kind::LocalCall(_) => {
                self.composite(Role::Meet, expr, steps)
            }
            Kind::Unary(..) | Kind::Binary(..) => self.composite(Role::Meet, expr, steps),
        };
        if value.as_case().is_none() && !matches!(value.role(), Some(Role::Send(..) | Role::Joint(_))) {
            return value;
        }
        let pattern = self.names.temporary("value", &value);
        steps.push(Step::new(pattern.clone(), value));
        pattern.used()
    }

    /// A number or a string as its value, since `index[w]` is not the same each time, and `0x10` is `16`.
    fn literal(&self, expr: &typed::Expr) -> Option<String> {
        match &expr.kind {
            Kind::Literal(crate::value::Value::Int(number)) => Some(number.to_string()),
            Kind::Literal(crate::value::Value::Text(text)) => Some(format!("{:?}", &text[..])),
            _ => None,
        }
    }

    fn application(
        &mut self,
        expr: &typed::Expr,
        [function, argument]: &[typed::Expr; 2],
        here: Role,
        steps: &mut Vec<Step>,
    ) -> Expr {
        if let Some((from, to, payload)) = as_message(expr) {
            let mut payload = Expr { is_grouped: true, ..self.expr(payload, steps) };
            payload.restrict(from.into());
            let written = vec![self.gap(function.span.start, function.span.end) + " ", String::new()];
            let shown =
                vec![keyword_name(self.input, Keyword::Com { sender: from, recipients: to }), String::new()];
            let form = Form { role: Role::Send(from, to), key: shown.concat(), written, shown };
            return self.node(Node::Form(Rc::new(form), vec![payload]), expr);
        }
        let mut parts = vec![self.expr(function, steps), self.expr(argument, steps)];
        parts[1].restrict(self.names.types.holders(function.ty));
        self.form(self.call_role(function, here), expr, parts, None)
    }

    fn call_role(&self, function: &typed::Expr, pure: Role) -> Role {
        let parties = self.names.types.holders(function.ty);
        match function.kind {
            Kind::Keyword(Keyword::Fst(_) | Keyword::Snd(_) | Keyword::Lookup(..)) => pure,
            _ if parties.len() > 1 || self.input.draws => Role::Joint(parties),
            _ => pure,
        }
    }

    fn turns<'e>(
        &mut self,
        name: &Rc<str>,
        turns: impl Iterator<Item = (Party, &'e typed::Expr)>,
    ) -> Option<Expr> {
        let (first_comment, mut span, mut all) = (self.next_comment, None, Vec::new());
        for (member, body) in turns {
            (self.next_comment, span) = (first_comment, Some(body.span));
            all.push(Body { member: Some((name.clone(), member)), block: self.block(body) });
        }
        Some(bodies(all, span?, Parties::ALL))
    }

    /// A `for`, which is one step for all who act in any turn of it.
    fn unrolled(&mut self, expr: &typed::Expr, parts: Vec<Expr>, shown: &[&str]) -> Expr {
        let turns =
            parts.iter().flat_map(|part| if let Node::Bodies(all) = &part.node { &all[..] } else { &[] });
        let parties =
            turns.map(|body| body.block.parties()).collect::<Parties>() | self.names.types.holders(expr.ty);
        let shown = (shown.len() == parts.len() + 1).then(|| texts(shown.iter().copied()));
        self.form(Role::Joint(parties), expr, parts, shown)
    }

    /// `case[p -> q]` is read as the `select` that it stands for, so that it can merge with others.
    fn case(&mut self, expr: &typed::Expr, case: &typed::Case, steps: &mut Vec<Step>) -> Expr {
        let mut guard = Expr { span: case.guard.span, ..self.expr(&case.guard, steps) };
        guard.restrict(case.matchers);
        let mut arms = Vec::<Arm>::new();
        for (index, (pattern, body)) in case.arms.iter().enumerate() {
            let mut name = arm_name(pattern, index);
            if arms.iter().any(|arm| arm.name == name) {
                name = format!("{name}{}", index + 1).into();
            }
            let (pattern, end, mut body) = (self.pattern(pattern), body.span.end, self.block(body));
            body.result.restrict(self.names.types.holders(expr.ty));
            body.comments.extend(self.remark(end).filter(|remark| remark.end <= expr.span.end));
            if let Some((from, to)) = case.told {
                let select = guard.with(Node::Select(Select { from, to, label: name.clone() }));
                body.steps.push_front(Step::new(Expr::nothing(expr.span), select));
            }
            arms.push(Arm { name, pattern, body });
        }
        let case = Case { form: case.form, guard, knowers: case.matchers, told: None, arms, is_sunk: false };
        self.node(Node::Case(Box::new(case)), expr)
    }

    pub fn pattern(&mut self, pattern: &typed::Pattern) -> Expr {
        let (span, text) = (pattern.span, self.input.text);
        let node = match &pattern.kind {
            PatternKind::Wildcard => Node::Nothing,
            PatternKind::Variable(id) => Node::Bind(self.variable(*id)),
            _ => {
                let mut names: Vec<_> = pattern.variables().into_iter().map(|id| self.binder(id)).collect();
                names.sort_by_key(|name| name.span);
                let written = self.gaps(span, &names);
                let key = written.join("·").split_whitespace().collect::<Vec<_>>().join(" ");
                // An `if` has `then` and `else` for the text of its patterns.
                let key = if let PatternKind::Literal(value) = &pattern.kind {
                    value_key(value, span.of(text))
                } else {
                    key
                };
                Node::Form(Rc::new(Form { role: Role::Meet, shown: written.clone(), written, key }), names)
            }
        };
        self.typed(node, pattern.ty, span)
    }

    fn binder(&self, id: VariableId) -> Expr {
        let variable = &self.input.program.variables[id.0 as usize];
        self.typed(Node::Bind(self.variable(id)), variable.ty, variable.span)
    }

    fn variable(&self, id: VariableId) -> Var {
        let variable = &self.input.program.variables[id.0 as usize];
        let (id, owners) = (self.same_as.get(&id).unwrap_or(&id).0, self.names.types.holders(variable.ty));
        Rc::new(Variable { id, name: variable.name.clone(), is_temporary: false, owners })
    }

    fn composite(&mut self, role: Role, expr: &typed::Expr, steps: &mut Vec<Step>) -> Expr {
        let parts = expr.parts().into_iter().map(|part| self.expr(part, steps)).collect();
        self.form(role, expr, parts, None)
    }

    fn leaf(&self, role: Role, expr: &typed::Expr, shown: String) -> Expr {
        let written = vec![self.gap(expr.span.start, expr.span.end)];
        let form = Form { role, written, key: shown.clone(), shown: vec![shown] };
        self.node(Node::Form(Rc::new(form), Vec::new()), expr)
    }

    /// Parentheses that only group a part are left to the part, which may turn out not to need them.
    fn form(&self, role: Role, expr: &typed::Expr, mut parts: Vec<Expr>, shown: Option<Vec<String>>) -> Expr {
        let mut written = self.gaps(expr.span, &parts);
        for (index, part) in parts.iter_mut().enumerate() {
            let before = Span { start: 0, end: part.span.start }.of(self.input.text).trim_end();
            let is_call =
                before.trim_end_matches('(').ends_with(|c: char| c.is_alphanumeric() || "_'])".contains(c))
                    && !before.ends_with("((");
            let opened = written[index].trim_end().strip_suffix('(').map(str::to_owned);
            let closed = written[index + 1].trim_start().strip_prefix(')').map(str::to_owned);
            part.is_grouped = false;
            if let (Some(opened), Some(closed), false) = (opened, closed, is_call || role == Role::Narrowing)
            {
                (written[index], written[index + 1], part.is_grouped) = (opened, closed, true);
            }
        }
        let shown = shown.unwrap_or_else(|| written.clone());
        let key = shown.join("·").replace(|c: char| c.is_whitespace() || "()".contains(c), "");
        self.node(Node::Form(Rc::new(Form { role, written, shown, key }), parts), expr)
    }

    fn gaps(&self, whole: Span, parts: &[Expr]) -> Vec<String> {
        let starts = [whole.start].into_iter().chain(parts.iter().map(|part| part.span.end));
        let ends = parts.iter().map(|part| part.span.start).chain([whole.end]);
        starts.zip(ends).map(|(start, end)| self.gap(start, end)).collect()
    }

    /// Some text on one line, without its comments.
    fn gap(&self, mut start: u32, end: u32) -> String {
        let (comments, mut gap) = (&self.input.comments, String::new());
        let later = &comments[comments.partition_point(|comment| comment.start < start)..];
        for comment in later.iter().take_while(|comment| comment.start < end) {
            gap += Span { start, end: comment.start }.of(self.input.text);
            start = comment.end;
        }
        gap += Span { start, end }.of(self.input.text);
        let lines = gap.split('\n').enumerate();
        lines
            .map(|(index, line)| if index == 0 { line } else { line.trim_start() })
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn node(&self, node: Node, expr: &typed::Expr) -> Expr {
        self.typed(node, expr.ty, expr.span)
    }

    fn typed(&self, node: Node, ty: TypeId, span: Span) -> Expr {
        Expr { node, ty, owners: self.names.types.holders(ty), span, is_grouped: false }
    }
}

fn value_key(value: &crate::value::Value, written: &str) -> String {
    if let crate::value::Value::Bool(truth) = value { truth.to_string() } else { written.to_owned() }
}

fn is_temporary(pattern: &Expr) -> bool {
    matches!(&pattern.node, Node::Bind(variable) if variable.is_temporary)
}

fn bodies(bodies: Vec<Body>, span: Span, present: Parties) -> Expr {
    Expr { node: Node::Bodies(bodies), owners: present, ..Expr::nothing(span) }
}

fn texts<'t>(texts: impl IntoIterator<Item = &'t str>) -> Vec<String> {
    texts.into_iter().map(str::to_owned).collect()
}

fn as_message(expr: &typed::Expr) -> Option<(Party, Parties, &typed::Expr)> {
    let Kind::Apply(parts) = &expr.kind else { return None };
    let Kind::Keyword(Keyword::Com { sender, recipients }) = parts[0].kind else { return None };
    Some((sender, recipients, &parts[1]))
}

/// `f[p][q]`
pub fn instance_name(input: &Input, index: usize) -> String {
    let definition = &input.program.definitions[index];
    definition
        .brackets
        .iter()
        .fold(definition.name.to_string(), |name, (_, set)| name + &input.names.bracketed(*set))
}

fn keyword_name(input: &Input, keyword: Keyword) -> String {
    match keyword {
        Keyword::Fst(_) => "fst".to_owned(),
        Keyword::Snd(_) => "snd".to_owned(),
        Keyword::Lookup(position, _) => format!("lookup[{position}]"),
        Keyword::Random(_) => "random".to_owned(),
        Keyword::Com { sender, recipients } => {
            format!("com[{}]{}", input.names.name(sender), input.names.bracketed(recipients))
        }
    }
}
