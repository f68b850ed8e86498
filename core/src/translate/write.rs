//! Writes steps as text: our source, or one party's projection.
//!
//! What has been moved must mean what it did. A name that would now hide another gets a prime, and a value that would
//! now live at more parties gets an `@`.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::inline::inline;
use super::input::{Input, Vocabulary};
use super::merge::is_offer;
use super::names::{Names, is_in_word, words};
use super::steps::{Block, Body, Case, Expr, Form, Node, Role, Select, Step, Var};
use crate::parties::Parties;
use crate::syntax::tree::CaseForm;
use crate::text::Span;

/// What is longer than this, before it is indented, is broken into lines.
const WIDTH: usize = 60;

pub struct Writer<'a> {
    input: &'a Input<'a>,
    names: &'a Names,
    vocabulary: Vocabulary,
    is_projection: bool,
    /// Θ in the text being written.
    present: Parties,
    /// The variables in scope, by what they are called here, and who has each.
    scope: FxHashMap<Rc<str>, Vec<u32>>,
    bound: Vec<Rc<str>>,
    owners: FxHashMap<u32, Parties>,
    renamed: FxHashMap<u32, Rc<str>>,
    /// Those found to hide a name that is used in their scope.
    hiding: FxHashMap<u32, Rc<str>>,
    pub comments: FxHashSet<Span>,
    /// The turns of some `for` would not all be written alike.
    pub is_uneven: bool,
}

/// What comes after a block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Next {
    Anything,
    /// Another `|` arm, which a case at its end would take.
    Bar,
    /// More of the block that it joins, from this offset on.
    Statements(u32),
}

impl<'a> Writer<'a> {
    pub fn new(
        input: &'a Input<'a>,
        names: &'a Names,
        vocabulary: Vocabulary,
        present: Option<Parties>,
    ) -> Self {
        Self {
            input,
            names,
            vocabulary,
            is_projection: present.is_none(),
            present: present.unwrap_or(Parties::ALL),
            scope: FxHashMap::default(),
            bound: Vec::new(),
            owners: FxHashMap::default(),
            renamed: FxHashMap::default(),
            hiding: FxHashMap::default(),
            comments: FxHashSet::default(),
            is_uneven: false,
        }
    }

    /// The lines before the result, and the result.
    pub fn write(&mut self, mut block: Block, next: Next) -> (String, String) {
        inline(&mut block);
        let mut round = 0;
        loop {
            round += 1;
            self.comments.clear();
            let written = self.statements(&block, next);
            if self.hiding.is_empty() {
                return written;
            }
            let mut hiding: Vec<_> = self.hiding.drain().collect();
            hiding.sort();
            for (id, name) in hiding {
                // Two variables can each hide the other, and would get their primes in step for ever.
                let mut primed = if round > 2 {
                    format!("{}{id}'", name.trim_end_matches('\''))
                } else {
                    format!("{name}'")
                };
                while self.names.is_taken(&primed) {
                    primed.push('\'');
                }
                self.renamed.insert(id, primed.into());
            }
        }
    }

    fn statements(&mut self, block: &Block, next: Next) -> (String, String) {
        let mark = self.bound.len();
        // In a projection, a last step that gives nothing stands for the ⊥ that would follow it.
        let is_nothing = |expr: &Expr| matches!(expr.node, Node::Nothing);
        let last = block.steps.back().filter(|last| {
            is_nothing(&block.result) && is_nothing(&last.pattern) && self.statement(&last.value).is_none()
        });
        let steps = block.steps.iter().take(block.steps.len() - usize::from(last.is_some()));
        let mut lines: String = steps.map(|step| self.step(step)).collect();
        lines += &self.comment_lines(&block.comments);
        let result = self.exactly(last.map_or(&block.result, |last| &last.value), next == Next::Bar);
        if let Next::Statements(offset) = next {
            let is_hidden = |name: &&Rc<str>| self.names.is_written_after(name, offset);
            for name in self.bound[mark..].iter().filter(is_hidden).cloned().collect::<Vec<_>>() {
                self.refer(&name, None);
            }
        }
        self.unbind(mark);
        (lines, result)
    }

    fn block(&mut self, block: &Block, is_before_bar: bool) -> String {
        let (lines, result) = self.statements(block, if is_before_bar { Next::Bar } else { Next::Anything });
        lines + &result
    }

    fn step(&mut self, step: &Step) -> String {
        let comments = self.comment_lines(&step.comments);
        let remark = step.remark.filter(|&remark| self.comments.insert(remark));
        let remark = remark.map_or(String::new(), |remark| format!("  {}", remark.of(self.input.text)));
        let is_tuple = self.names.types.data_of(step.value.ty).is_none();
        if let Some(statement) = self.statement(&step.value) {
            return statement;
        }
        let value = if is_tuple { self.exactly(&step.value, false) } else { self.expr(&step.value, false) };
        if self.is_projection && matches!(step.pattern.node, Node::Nothing) && step.value.as_case().is_none()
        {
            return value + ";\n";
        }
        let owners = (!is_tuple && step.annotation.is_none()).then(|| self.reach(&step.value) & self.present);
        let pattern = self.pattern(&step.pattern, owners);
        let annotation = step.annotation.as_ref().map_or(String::new(), |ty| format!(" : {ty}"));
        format!("{comments}{};{remark}\n", hanging(&format!("let {pattern}{annotation} ="), &value))
    }

    /// A `choose`, or an `offer` of one label, which nothing need be nested in.
    fn statement(&self, value: &Expr) -> Option<String> {
        match (&value.node, value.as_case().map(|case| (&case.guard.node, &case.arms[..]))) {
            (Node::Select(Select { to, label, .. }), _) if self.is_projection => {
                Some(format!("choose{} {label};\n", self.list(*to)))
            }
            (_, Some((Node::Select(select), [only]))) if only.body.is_empty() => {
                Some(format!("offer{} {};\n", self.list(select.from.into()), only.name))
            }
            _ => None,
        }
    }

    fn comment_lines(&mut self, comments: &[Span]) -> String {
        let new = comments.iter().filter(|&&comment| self.comments.insert(comment));
        new.map(|comment| format!("{}\n", comment.of(self.input.text))).collect()
    }

    /// Binds its names, at `owners` if they are not those that it says.
    pub fn pattern(&mut self, pattern: &Expr, owners: Option<Parties>) -> String {
        match &pattern.node {
            Node::Bind(variable) => {
                let name = self.name(variable);
                self.owners.insert(variable.id, owners.unwrap_or(pattern.owners));
                self.scope.entry(name.clone()).or_default().push(variable.id);
                self.bound.push(name.clone());
                name.to_string()
            }
            Node::Form(form, parts) => {
                let (mut text, mut seen) = (form.written[0].clone(), Vec::new());
                for (part, after) in parts.iter().zip(&form.written[1..]) {
                    let name = self.pattern(part, owners);
                    if let Node::Bind(variable) = &part.node {
                        if seen.contains(&name) {
                            self.hiding.insert(variable.id, name.as_str().into());
                        }
                        if *name != *variable.name && is_in_record(&text) {
                            text += &format!("{} = ", variable.name);
                        }
                    }
                    text.extend([&name, after].map(String::as_str));
                    seen.push(name);
                }
                text
            }
            _ => "_".to_owned(),
        }
    }

    fn name(&self, variable: &Var) -> Rc<str> {
        self.renamed.get(&variable.id).unwrap_or(&variable.name).clone()
    }

    /// Notes the variables that come between a use of a name and what it means.
    fn refer(&mut self, name: &str, meant: Option<u32>) {
        if let Some((name, ids)) = self.scope.get_key_value(name) {
            self.hiding
                .extend(ids.iter().rev().take_while(|&&id| Some(id) != meant).map(|&id| (id, name.clone())));
        }
    }

    fn unbind(&mut self, mark: usize) {
        for name in self.bound.split_off(mark) {
            self.scope.entry(name).or_default().pop();
        }
    }

    /// Who would have a value, were everyone present.
    fn reach(&self, expr: &Expr) -> Parties {
        match &expr.node {
            Node::Use(used) => self.owners.get(&used.id).copied().unwrap_or(used.owners),
            Node::Form(form, parts) => match form.role {
                Role::Meet | Role::Tuple => {
                    parts.iter().fold(Parties::ALL, |all, part| all & self.reach(part))
                }
                Role::At(owners) => owners,
                Role::Narrowing | Role::Send(..) | Role::Joint(_) => self.names.types.holders(expr.ty),
            },
            Node::Case(case) => case.arms.first().map_or(expr.owners, |arm| arm.body.result.owners),
            Node::Nothing | Node::Bind(_) | Node::Bodies(_) | Node::Select(_) => expr.owners,
        }
    }

    /// With its own owners and no more.
    fn exactly(&mut self, expr: &Expr, is_before_bar: bool) -> String {
        if let (Node::Form(form, parts), Some(Role::Tuple)) = (&expr.node, expr.role()) {
            return self.form(form, parts, true);
        }
        let is_data = self.names.types.data_of(expr.ty).is_some();
        let text = self.expr(expr, is_before_bar);
        if self.is_projection
            || !is_data
            || expr.owners.is_empty()
            || expr.owners.includes(self.reach(expr) & self.present)
        {
            return text;
        }
        let is_word =
            text.chars().all(is_in_word) || text == "()" || (text.starts_with('"') && is_atom(&text));
        format!("{}@{}", if is_word { text } else { format!("({text})") }, self.list(expr.owners))
    }

    fn expr(&mut self, expr: &Expr, is_before_bar: bool) -> String {
        match &expr.node {
            Node::Nothing | Node::Bind(_) => "⊥".to_owned(),
            Node::Use(used) => {
                let name = self.name(used);
                self.refer(&name, Some(used.id));
                name.to_string()
            }
            Node::Form(form, parts) => {
                let text = self.form(form, parts, false);
                let has_open_end = parts.last().is_some_and(|last| matches!(last.node, Node::Bodies(_)));
                if is_before_bar && has_open_end && !is_atom(&text) { format!("({text})") } else { text }
            }
            Node::Bodies(bodies) => self.bodies(bodies, expr.owners),
            Node::Case(case) if is_before_bar && case.form == CaseForm::Barred => {
                format!("({})", self.case(case, false))
            }
            Node::Case(case) => self.case(case, is_before_bar),
            // Its receivers know the label already, so the message has no content.
            Node::Select(select) => {
                format!("com{}{} ()", self.list(select.from.into()), self.list(select.to))
            }
        }
    }

    fn form(&mut self, form: &Form, parts: &[Expr], is_exact: bool) -> String {
        let (gaps, mark) = (if self.is_projection { &form.shown } else { &form.written }, self.bound.len());
        if !self.bound.is_empty() && !gaps[0].starts_with('"') {
            let unbracketed = gaps.iter().flat_map(|gap| gap.split(['[', ']']).step_by(2));
            unbracketed.flat_map(words).for_each(|word| self.refer(word, None));
        }
        let has_scope = parts.iter().any(|part| matches!(part.node, Node::Bodies(_)));
        let mut text = gaps[0].clone();
        for (part, after) in parts.iter().zip(&gaps[1..]) {
            let written = match part.node {
                Node::Bodies(_) => self.expr(part, false),
                _ if has_scope => self.pattern(part, None),
                _ if is_exact => self.exactly(part, false),
                _ => self.expr(part, false),
            };
            let is_enclosed = text.ends_with(['(', ' ']) && after.starts_with([')', ',']);
            let is_open = !is_enclosed && (part.as_case().is_some() || (self.is_projection && !has_scope));
            let would_join = text.ends_with(is_in_word) && written.starts_with(is_in_word);
            let is_grouped =
                would_join || ((part.is_grouped || is_open && !is_plain(part)) && !is_atom(&written));
            let written = if written.contains('\n') { indented(&written) } else { written };
            text += &if is_grouped { format!("({written}){after}") } else { written + after };
        }
        self.unbind(mark);
        text
    }

    fn bodies(&mut self, bodies: &[Body], present: Parties) -> String {
        let (outside, comments) = (self.present, self.comments.clone());
        self.present = outside & present;
        let mut texts = Vec::new();
        for Body { member, block } in bodies {
            self.comments.clone_from(&comments);
            self.vocabulary.splice(0..0, member.iter().map(|(name, party)| (name.clone(), (*party).into())));
            texts.push(self.block(block, false));
            self.vocabulary.drain(..usize::from(member.is_some()));
        }
        self.present = outside;
        if !self.is_projection {
            texts.dedup();
            self.is_uneven |= texts.len() > 1;
        }
        texts.join(", ")
    }

    fn case(&mut self, case: &Case, is_before_bar: bool) -> String {
        let is_wider = !self.is_projection && !case.knowers.includes(self.reach(&case.guard) & self.present);
        let (guard, branchers) = match case.told {
            Some((from, to)) => {
                let told = format!("[{} -> {}]", self.items(from.into()), self.items(to));
                (self.exactly(&case.guard, false), told)
            }
            None => (
                self.expr(&case.guard, false),
                if is_wider { self.list(case.knowers) } else { String::new() },
            ),
        };
        let guard = if case.guard.as_case().is_some() { format!("({})", indented(&guard)) } else { guard };
        let outside = std::mem::replace(&mut self.present, case.branchers());
        let mut arms = Vec::new();
        for (index, arm) in case.arms.iter().enumerate() {
            let (mark, is_last) = (self.bound.len(), index + 1 == case.arms.len());
            let pattern =
                if is_offer(case) { arm.name.to_string() } else { self.pattern(&arm.pattern, None) };
            let is_before_bar = if is_last { is_before_bar } else { case.form == CaseForm::Barred };
            arms.push((pattern, self.block(&arm.body, is_before_bar)));
            self.unbind(mark);
        }
        self.present = outside;
        let head = match &case.guard.node {
            Node::Select(select) => format!("offer{}", self.list(select.from.into())),
            _ if case.form == CaseForm::If => format!("if{branchers} {guard}"),
            _ => format!("case{branchers} {guard} of"),
        };
        let arm = |(index, (pattern, body)): (usize, &(String, String))| match case.form {
            CaseForm::If => hanging(["then", "else"][index.min(1)], body),
            CaseForm::TwoArmed => {
                format!("  {}{}", indented(&hanging(&format!("{pattern} =>"), body)), [";", ""][index.min(1)])
            }
            CaseForm::Barred => hanging(&format!("| {pattern} =>"), body),
        };
        let lines: Vec<_> = [head].into_iter().chain(arms.iter().enumerate().map(arm)).collect();
        let fits = lines.iter().map(String::len).sum::<usize>() < WIDTH
            && lines.iter().all(|line| !line.contains('\n'));
        lines.join(if fits && case.form == CaseForm::If { " " } else { "\n" })
    }

    fn list(&self, parties: Parties) -> String {
        format!("[{}]", self.items(parties))
    }

    /// In the words of the place, so that one text suits every instance and member.
    fn items(&self, parties: Parties) -> String {
        if let Some((word, _)) = self.vocabulary.iter().find(|(_, set)| *set == parties) {
            return word.to_string();
        }
        let (mut left, mut items) = (parties, Vec::new());
        for (word, set) in self.vocabulary.iter().filter(|(_, set)| !set.is_empty()) {
            if left.includes(*set) {
                items.push((set.first(), &**word));
                left = left - *set;
            }
        }
        items.extend(left.iter().map(|party| (Some(party), self.input.names.name(party))));
        if self
            .vocabulary
            .iter()
            .all(|(word, set)| set.only().is_none_or(|one| self.input.names.name(one) == &**word))
        {
            items.sort();
        }
        items.into_iter().map(|(_, word)| word).collect::<Vec<_>>().join(", ")
    }
}

/// It stands where the source had it, with the parentheses that it needed there.
fn is_plain(part: &Expr) -> bool {
    part.as_case().is_none() && !matches!(part.role(), Some(Role::Send(..)))
}

/// Whether a pattern's text so far ends where a field's name goes.
fn is_in_record(text: &str) -> bool {
    let mut depth = 0;
    let opening = text.chars().rev().find(|&c| {
        depth += i32::from(")}".contains(c)) - i32::from("({".contains(c));
        depth < 0
    });
    opening == Some('{') && text.trim_end().ends_with(['{', ','])
}

/// Whether it has no space or operator outside its brackets and strings.
fn is_atom(text: &str) -> bool {
    let (mut depth, mut is_quoted, mut is_escaped) = (0, false, false);
    text.chars().all(|c| {
        match (is_quoted, c) {
            (true, _) if is_escaped => is_escaped = false,
            (true, '\\') => is_escaped = true,
            (_, '"') => is_quoted = !is_quoted,
            (true, _) => {}
            (_, '(' | '[' | '{') => depth += 1,
            (_, ')' | ']' | '}') => depth -= 1,
            _ => return depth > 0 || is_in_word(c) || "@.⊥".contains(c),
        }
        true
    })
}

pub fn hanging(head: &str, body: &str) -> String {
    match body.contains('\n') {
        true => format!("{head}\n  {}", indented(body)),
        false => format!("{head} {body}"),
    }
}

fn indented(text: &str) -> String {
    text.replace('\n', "\n  ")
}
