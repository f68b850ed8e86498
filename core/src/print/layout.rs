//! Fits a term to a width.

use std::rc::Rc;

use pretty::{Arena, DocAllocator as _};

use super::View;
use super::lines::{Collector, Lines, Mark, Style};
use super::sets::Set;
use super::shown::{Binding, Definition, Form, Loop, Role, Shown, Spot};
use crate::operators::UnaryOp;
use crate::parties::{Parties, PartyNames};
use crate::syntax::tree::CaseForm;
use crate::value::Structure;

pub(super) type Doc<'a> = pretty::DocBuilder<'a, Arena<'a, Mark>, Mark>;

const INDENT: isize = 2;
/// Levels of precedence around those of the binary operators, which are 1 to 5.
const ANYTHING: u8 = 0;
const PREFIX: u8 = 6;
const APPLICATION: u8 = 7;
const ATOM: u8 = 8;

pub fn term(shown: &Shown, names: &PartyNames, view: View, is_cut: bool) -> Lines {
    let mut collector = Collector::default();
    let mut last = shown;
    // The `let`s of the outermost block cannot move one another, so each is laid out and freed in turn.
    if let Form::Block(bindings, result) = &shown.form {
        collector.marks.extend(view.marked.then(|| (mark_of(shown), None)));
        for binding in bindings {
            if collector.is_full(view) {
                return collector.cut_short();
            }
            let arena = Arena::new();
            let layout = Layout { arena: &arena, names, view };
            collector.add(&(layout.binding(binding) + arena.hardline()), view.width);
        }
        last = result;
    }
    let arena = Arena::new();
    let layout = Layout { arena: &arena, names, view };
    collector.add(&layout.shown(last, ANYTHING).group(), view.width);
    collector.finish(is_cut)
}

pub fn definitions(definitions: &[Definition], names: &PartyNames, view: View, is_cut: bool) -> Lines {
    let mut collector = Collector::default();
    for (index, Definition { name, parameters, body }) in definitions.iter().enumerate() {
        if collector.is_full(view) {
            return collector.cut_short();
        }
        let arena = Arena::new();
        let layout = Layout { arena: &arena, names, view };
        let head =
            layout.keyword("def ") + layout.shown(name, ATOM) + parameters.as_deref().unwrap_or("") + " =";
        let end = if index + 1 < definitions.len() { arena.hardline() } else { arena.nil() };
        collector.add(&((head + layout.indented(body) + ";").group() + end), view.width);
    }
    collector.finish(is_cut)
}

fn mark_of(shown: &Shown) -> Mark {
    // A case lights only its guard: the arms can fill the pane.
    let lit = shown.lit && !matches!(shown.form, Form::Case { .. });
    Mark { lit, origin: shown.origin, spot: shown.spot, ..Mark::default() }
}

#[derive(Clone, Copy)]
struct Layout<'a> {
    arena: &'a Arena<'a, Mark>,
    names: &'a PartyNames,
    view: View,
}

impl<'a> Layout<'a> {
    fn mark(self, doc: Doc<'a>, mark: Mark) -> Doc<'a> {
        if self.view.marked { doc.annotate(mark) } else { doc }
    }

    fn styled(self, text: &'a str, style: Style) -> Doc<'a> {
        self.mark(self.arena.text(text), Mark { style, ..Mark::default() })
    }

    fn keyword(self, word: &'a str) -> Doc<'a> {
        self.styled(word, Style::Keyword)
    }

    fn parties(self, parties: Parties) -> Doc<'a> {
        let party = |party| self.styled(self.names.name(party), Style::Party(party));
        self.arena.intersperse(parties.iter().map(party), ", ")
    }

    fn lists(self, lists: impl IntoIterator<Item = &'a Set>) -> Doc<'a> {
        self.arena.concat(lists.into_iter().map(|list| self.set(list, ANYTHING).brackets()))
    }

    fn set(self, set: &'a Set, context: u8) -> Doc<'a> {
        let picked = |word, inner| (ATOM, self.keyword(word) + self.set(inner, ATOM));
        let (level, doc) = match set {
            Set::Fixed(parties) => (if parties.len() == 1 { ATOM } else { ANYTHING }, self.parties(*parties)),
            Set::Group(name, members) => {
                (ATOM, self.styled(name, members.first().map_or(Style::Plain, Style::Party)))
            }
            Set::Variable(name) => (ATOM, self.arena.text(&**name)),
            Set::Myself(word) => (ATOM, self.keyword(word)),
            Set::First(inner) => picked("first ", inner),
            Set::Next(inner) => picked("next ", inner),
            Set::Previous(inner) => picked("previous ", inner),
            Set::Without(sides) => (PREFIX, self.set(&sides[0], PREFIX) + " - " + self.set(&sides[1], ATOM)),
            Set::Union(parts) => {
                let parts =
                    parts.iter().filter(|part| !part.is_nobody()).map(|part| self.set(part, ANYTHING));
                (ANYTHING, self.arena.intersperse(parts, ", "))
            }
        };
        if level >= context { doc } else { doc.parens() }
    }

    /// Between commas or braces, where only a block needs parentheses.
    fn enclosed(self, shown: &'a Shown) -> Doc<'a> {
        self.shown(shown, u8::from(matches!(shown.form, Form::Block(..))))
    }

    /// On the same line if it fits, else indented on the next.
    fn indented(self, shown: &'a Shown) -> Doc<'a> {
        (self.arena.line() + self.shown(shown, ANYTHING)).nest(INDENT)
    }

    fn listed(self, parts: &'a [Shown]) -> Doc<'a> {
        // What follows a part with lines of its own would look like more of that part.
        let is_tall = |part: &Shown| {
            matches!(part.form, Form::Case { .. } | Form::For(_) | Form::Block(..) | Form::Lambda { .. })
        };
        if !self.view.exact && parts.iter().rev().skip(1).any(is_tall) {
            let (parts, comma) =
                (parts.iter().map(|part| self.enclosed(part)), self.arena.text(",") + self.arena.line());
            return self.arena.intersperse(parts, comma).align().parens().group();
        }
        let mut parts = parts.iter().map(|part| self.enclosed(part));
        let first = parts.next().unwrap_or_else(|| self.arena.nil());
        // A list can be very long, so its separators share their nodes.
        let [comma, line] = [self.arena.text(","), self.arena.line()]
            .map(|doc| pretty::DocBuilder(self.arena, doc.into_doc().into()));
        let rest = parts.map(|part| comma.clone() + (line.clone() + part).group());
        (first + self.arena.concat(rest)).nest(INDENT).parens()
    }

    fn shown(self, shown: &'a Shown, context: u8) -> Doc<'a> {
        let (level, doc) = self.form(shown);
        let doc = self.mark(doc, mark_of(shown));
        match shown.form {
            _ if level >= context => doc,
            Form::Block(..) => doc.align().parens(),
            _ => doc.nest(1).parens(),
        }
    }

    fn form(self, shown: &'a Shown) -> (u8, Doc<'a>) {
        let arena = self.arena;
        let juxtaposed = |head: Doc<'a>, arguments: &'a [Shown]| {
            let arguments = arguments.iter().map(|argument| arena.line() + self.shown(argument, ATOM));
            (APPLICATION, (head + arena.concat(arguments).nest(INDENT)).group())
        };
        match &shown.form {
            Form::Bottom => (ATOM, self.styled("⊥", Style::Bottom)),
            Form::Elided => (ATOM, self.styled("…", Style::Bottom)),
            Form::Literal(text, style) if text.starts_with('-') => (PREFIX, self.styled(text, *style)),
            // The name of an arm, such as `Put _ _`.
            Form::Literal(text, style) if text.starts_with(char::is_uppercase) && text.contains(' ') => {
                (APPLICATION, self.styled(text, *style))
            }
            Form::Literal(text, style) => (ATOM, self.styled(text, *style)),
            Form::Name(name, lists) | Form::Constant(name, lists) => {
                (ATOM, arena.text(name.as_str()) + self.lists(lists))
            }
            Form::Keyword(word, lists) => (ATOM, self.keyword(word) + self.lists(lists)),
            Form::Receive(sender) => (APPLICATION, self.keyword("recv") + self.lists([sender])),
            Form::At(inner, owners) => {
                let is_call = matches!(inner.form, Form::Apply { .. });
                (ATOM, self.shown(inner, ATOM + u8::from(is_call)) + "@" + self.parties(*owners).brackets())
            }
            Form::Build(Structure::Tuple, parts) => (ATOM, self.listed(parts)),
            Form::Build(Structure::List, parts) => {
                (ATOM, self.styled("list", Style::Literal) + self.listed(parts))
            }
            Form::Build(Structure::Variant(constructor), parts) => match constructor.fields() {
                Some(fields) => (ATOM, self.record(None, fields, parts)),
                None => juxtaposed(self.styled(constructor.name(), Style::Literal), parts),
            },
            Form::Record { fields, parts } => {
                let (base, parts) = parts.split_at(parts.len().saturating_sub(fields.len()));
                (ATOM, self.record(base.first(), fields, parts))
            }
            Form::Field(record, field) => (ATOM, self.shown(record, ATOM) + "." + &**field),
            Form::Part(family, member) => (ATOM, self.shown(family, ATOM) + self.lists([member])),
            Form::Lambda { param, body } => {
                let function = (self.keyword("fn ") + param.as_str() + " ." + self.indented(body)).group();
                if self.view.exact { (ATOM, function.parens()) } else { (ANYTHING, function) }
            }
            Form::For(turns) => (ANYTHING, self.turns(turns)),
            Form::Among { sets, is_single } => {
                let relation = if *is_single { arena.text(" == ") } else { self.keyword(" in ") };
                (ATOM, self.lists(&sets[..1]) + relation + self.lists(&sets[1..]))
            }
            Form::Apply { parts, is_call: false } => {
                juxtaposed(self.shown(&parts[0], APPLICATION), &parts[1..])
            }
            Form::Apply { parts, is_call: true } => {
                let arguments = match &parts[1].form {
                    Form::Build(Structure::Tuple, _) => self.shown(&parts[1], ATOM),
                    Form::Literal(text, _) if text == "()" => self.shown(&parts[1], ATOM),
                    _ => self.listed(&parts[1..]),
                };
                (ATOM, self.shown(&parts[0], ATOM) + arguments)
            }
            Form::Block(bindings, result) => {
                let lines = bindings.iter().map(|binding| self.binding(binding) + arena.hardline());
                (ANYTHING, arena.concat(lines) + self.shown(result, ANYTHING).group())
            }
            Form::Case { form, parties, guard, arms } => {
                (ANYTHING, self.case(*form, *parties, guard, arms, shown))
            }
            Form::Unary(operator, operand) => {
                // `-3` is a literal, so a negation that is still to be done must show as `-(3)`.
                let bare = if let Form::At(inner, _) = &operand.form { inner } else { operand };
                let context = match (operator, &bare.form) {
                    (UnaryOp::Negate, Form::Literal(..)) => ATOM + 1,
                    (UnaryOp::Show, _) => ATOM,
                    _ => APPLICATION,
                };
                (PREFIX, arena.text(operator.symbol()) + self.shown(operand, context))
            }
            Form::Binary(operator, operands) => {
                let level = operator.precedence();
                let right = arena.line() + operator.symbol() + " " + self.shown(&operands[1], level + 1);
                (level, self.shown(&operands[0], level) + right.nest(INDENT).group())
            }
        }
    }

    fn record(self, base: Option<&'a Shown>, fields: &'a [Rc<str>], parts: &'a [Shown]) -> Doc<'a> {
        let arena = self.arena;
        let base = base.map(|base| self.shown(base, 1) + self.keyword(" with") + arena.line());
        let field = |(name, part): (&'a Rc<str>, _)| arena.text(&**name) + " = " + self.enclosed(part);
        let fields = arena.intersperse(fields.iter().zip(parts).map(field), arena.text(",") + arena.line());
        (arena.nil() + base + fields).nest(1).braces().group()
    }

    fn turns(self, Loop { member, set, carried, body }: &'a Loop) -> Doc<'a> {
        let carried = carried.as_ref().map(|(pattern, start)| {
            self.keyword(" with ") + pattern.as_str() + " = " + self.shown(start, 1).nest(INDENT).group()
        });
        let head = self.keyword("for ") + &**member + self.keyword(" in ") + self.lists([set]) + carried;
        (head + " ." + self.indented(body)).group()
    }

    fn binding(self, Binding { pattern, bound, origin, spot, lit }: &'a Binding) -> Doc<'a> {
        let doc = match pattern {
            Some(pattern) => self.keyword("let ") + pattern.as_str() + " =" + self.indented(bound),
            None => self.shown(bound, ANYTHING),
        };
        self.mark((doc + ";").group(), Mark { lit: *lit, origin: *origin, spot: *spot, ..Mark::default() })
    }

    fn case(
        self,
        form: CaseForm,
        parties: Option<Parties>,
        guard: &'a Shown,
        arms: &'a [(String, Shown)],
        whole: &Shown,
    ) -> Doc<'a> {
        let arena = self.arena;
        let piece = |role| Mark { spot: whole.spot.map(|spot| Spot { role, ..spot }), ..Mark::default() };
        let as_arm = |index: usize, doc| self.mark(doc, piece(Role::Arm(index as u32)));
        let word = self.keyword(if form == CaseForm::If { "if" } else { "case" });
        let opening = word
            + parties.map(|parties| self.parties(parties).brackets())
            + " "
            + self.shown(guard, 1).nest(INDENT).group();
        let opening = self.mark(opening, Mark { lit: whole.lit, ..piece(Role::Opening) });
        let body = |body: &'a Shown, is_last: bool| {
            let context = u8::from(!is_last && self.ends_with_bars(body));
            (arena.line() + self.shown(body, context)).nest(INDENT)
        };
        let arm = |bar, index: usize| {
            let (pattern, is_last) = (arms[index].0.as_str(), index + 1 == arms.len());
            as_arm(index, (arena.text(bar) + pattern + " =>" + body(&arms[index].1, is_last)).group())
        };
        match (form, arms) {
            (CaseForm::If, [(_, first), (_, second)]) => {
                let is_if = |shown: &Shown| matches!(shown.form, Form::Case { form: CaseForm::If, .. });
                let branch = |index, word, body, context| {
                    let doc = self.keyword(word) + (arena.line() + self.shown(body, context)).nest(INDENT);
                    arena.line() + as_arm(index, doc.group())
                };
                let otherwise = match is_if(second) {
                    true => arena.line() + as_arm(1, self.keyword("else ") + self.shown(second, ANYTHING)),
                    false => branch(1, "else", second, ANYTHING),
                };
                // An `if` inside a `then` needs no parentheses, but reads better with them.
                ((opening + branch(0, "then", first, u8::from(is_if(first)))).group() + otherwise).group()
            }
            (CaseForm::TwoArmed, [_, _]) => (opening
                + self.keyword(" of")
                + (arena.line() + arm("", 0) + ";" + arena.line() + arm("", 1)).nest(INDENT))
            .group(),
            _ => (opening
                + self.keyword(" of")
                + arena.concat((0..arms.len()).map(|index| if self.view.exact || arms.len() == 1 { arena.line() } else { arena.hardline() } + arm("| ", index))))
            .group(),
        }
    }

    /// Whether a `|` after it would be read as one more of its arms.
    fn ends_with_bars(self, shown: &Shown) -> bool {
        match &shown.form {
            Form::Case { form: CaseForm::Barred, .. } => true,
            Form::Case { arms, .. } => arms.last().is_some_and(|(_, body)| self.ends_with_bars(body)),
            Form::Block(_, result) => self.ends_with_bars(result),
            Form::Lambda { body, .. } => !self.view.exact && self.ends_with_bars(body),
            Form::For(turns) => self.ends_with_bars(&turns.body),
            _ => false,
        }
    }
}
