//! Fits a term to a width, and gives it back as lines of styled tokens.

use pretty::{Arena, DocAllocator as _, Render, RenderAnnotated};

use super::View;
use super::shown::{Binding, Definition, Form, Shown};
use crate::operators::UnaryOp;
use crate::parties::{Parties, Party, PartyNames};
use crate::syntax::tree::CaseForm;
use crate::term::NodeId;
use crate::value::Structure;

#[derive(Clone, Default)]
pub struct Lines {
    pub lines: Vec<Vec<Token>>,
    /// Something was elided that a view with more lines would show.
    pub is_cut: bool,
}

#[derive(Clone)]
pub struct Token {
    pub text: String,
    pub mark: Mark,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Mark {
    pub style: Style,
    pub lit: bool,
    pub origin: Option<NodeId>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Style {
    #[default]
    Plain,
    Keyword,
    Literal,
    Text,
    Bottom,
    Party(Party),
}

type Doc<'a> = pretty::DocBuilder<'a, Arena<'a, Mark>, Mark>;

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
        collector.marks.extend(view.marked.then(|| mark_of(shown)));
        for binding in bindings {
            let arena = Arena::new();
            let layout = Layout { arena: &arena, names, marked: view.marked };
            collector.add(&(layout.binding(binding) + arena.hardline()), view.width);
        }
        last = result;
    }
    let arena = Arena::new();
    let layout = Layout { arena: &arena, names, marked: view.marked };
    collector.add(&layout.shown(last, ANYTHING).group(), view.width);
    Lines { lines: collector.lines, is_cut }
}

pub fn definitions(definitions: &[Definition], names: &PartyNames, view: View, is_cut: bool) -> Lines {
    let arena = Arena::new();
    let layout = Layout { arena: &arena, names, marked: view.marked };
    let each = definitions.iter().map(|Definition { name, parameters, body }| {
        let head =
            layout.keyword("def ") + layout.shown(name, ATOM) + parameters.as_deref().unwrap_or("") + " =";
        (head + layout.indented(body) + ";").group()
    });
    let mut collector = Collector::default();
    collector.add(&arena.intersperse(each, arena.hardline()), view.width);
    Lines { lines: collector.lines, is_cut }
}

fn mark_of(shown: &Shown) -> Mark {
    // A case lights only its guard: the arms can fill the pane.
    let lit = shown.lit && !matches!(shown.form, Form::Case { .. });
    Mark { lit, origin: shown.origin, ..Mark::default() }
}

impl Lines {
    pub fn text(&self) -> String {
        let line = |tokens: &Vec<Token>| tokens.iter().map(|token| token.text.as_str()).collect::<String>();
        self.lines.iter().map(line).collect::<Vec<_>>().join("\n")
    }
}

#[derive(Clone, Copy)]
struct Layout<'a> {
    arena: &'a Arena<'a, Mark>,
    names: &'a PartyNames,
    marked: bool,
}

impl<'a> Layout<'a> {
    fn mark(self, doc: Doc<'a>, mark: Mark) -> Doc<'a> {
        if self.marked { doc.annotate(mark) } else { doc }
    }

    fn styled(self, text: &'a str, style: Style) -> Doc<'a> {
        self.mark(self.arena.text(text), Mark { style, ..Mark::default() })
    }

    fn keyword(self, word: &'a str) -> Doc<'a> {
        self.styled(word, Style::Keyword)
    }

    fn parties<'p>(self, lists: impl IntoIterator<Item = &'p Parties>) -> Doc<'a> {
        let party = |party| self.styled(self.names.name(party), Style::Party(party));
        self.arena.concat(
            lists.into_iter().map(|list| self.arena.intersperse(list.iter().map(party), ", ").brackets()),
        )
    }

    /// On the same line if it fits, else indented on the next.
    fn indented(self, shown: &'a Shown) -> Doc<'a> {
        (self.arena.line() + self.shown(shown, ANYTHING)).nest(INDENT)
    }

    fn listed(self, parts: &'a [Shown]) -> Doc<'a> {
        let mut parts = parts.iter().map(|part| self.shown(part, ANYTHING));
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
            Form::Literal(text, style) => {
                (if text.starts_with('-') { PREFIX } else { ATOM }, self.styled(text, *style))
            }
            Form::Name(name, lists) => (ATOM, arena.text(name.as_str()) + self.parties(lists)),
            Form::Keyword(word, lists) => (ATOM, self.keyword(word) + self.parties(lists)),
            Form::Receive(sender) => (APPLICATION, self.keyword("recv") + self.parties([sender])),
            Form::At(inner, owners) => {
                let is_call = matches!(inner.form, Form::Apply { .. });
                (ATOM, self.shown(inner, ATOM + u8::from(is_call)) + "@" + self.parties([owners]))
            }
            Form::Build(Structure::Tuple, parts) => (ATOM, self.listed(parts)),
            Form::Build(Structure::List, parts) => {
                (ATOM, self.styled("list", Style::Literal) + self.listed(parts))
            }
            Form::Build(Structure::Variant(constructor), parts) => match constructor.fields() {
                Some(fields) => {
                    let field = |(name, part): (&'a std::rc::Rc<str>, _)| {
                        arena.text(&**name) + " = " + self.shown(part, ANYTHING)
                    };
                    let fields = arena
                        .intersperse(fields.iter().zip(parts).map(field), arena.text(",") + arena.line());
                    (ATOM, fields.nest(1).braces().group())
                }
                None => juxtaposed(self.styled(constructor.name(), Style::Literal), parts),
            },
            Form::Lambda { param, body } => {
                (ATOM, (self.keyword("fn ") + param.as_str() + " ." + self.indented(body)).group().parens())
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
                (ANYTHING, self.case(*form, *parties, guard, arms, shown.lit))
            }
            Form::Unary(operator, operand) => {
                // `-3` is a literal, so a negation that is still to be done must show as `-(3)`.
                let bare = if let Form::At(inner, _) = &operand.form { inner } else { operand };
                let is_number = *operator == UnaryOp::Negate && matches!(bare.form, Form::Literal(..));
                let context = if is_number { ATOM + 1 } else { APPLICATION };
                (PREFIX, arena.text(operator.symbol()) + self.shown(operand, context))
            }
            Form::Binary(operator, operands) => {
                let level = operator.precedence();
                let right = arena.line() + operator.symbol() + " " + self.shown(&operands[1], level + 1);
                (level, self.shown(&operands[0], level) + right.nest(INDENT).group())
            }
        }
    }

    fn binding(self, Binding { pattern, bound, origin, lit }: &'a Binding) -> Doc<'a> {
        let doc = (self.keyword("let ") + pattern.as_str() + " =" + self.indented(bound) + ";").group();
        self.mark(doc, Mark { lit: *lit, origin: *origin, ..Mark::default() })
    }

    fn case(
        self,
        form: CaseForm,
        parties: Option<Parties>,
        guard: &'a Shown,
        arms: &'a [(String, Shown)],
        lit: bool,
    ) -> Doc<'a> {
        let arena = self.arena;
        let word = self.keyword(if form == CaseForm::If { "if" } else { "case" });
        let opening = word + self.parties(&parties) + " " + self.shown(guard, 1).nest(INDENT).group();
        let opening = self.mark(opening, Mark { lit, ..Mark::default() });
        let body = |body: &'a Shown, is_last: bool| {
            let context = u8::from(!is_last && ends_with_bars(body));
            (arena.line() + self.shown(body, context)).nest(INDENT)
        };
        let arm = |index: usize| {
            (arena.text(&arms[index].0) + " =>" + body(&arms[index].1, index + 1 == arms.len())).group()
        };
        match (form, arms) {
            (CaseForm::If, [(_, first), (_, second)]) => {
                let is_if = |shown: &Shown| matches!(shown.form, Form::Case { form: CaseForm::If, .. });
                let branch = |word, body, context| {
                    arena.line()
                        + (self.keyword(word) + (arena.line() + self.shown(body, context)).nest(INDENT))
                            .group()
                };
                let otherwise = match is_if(second) {
                    true => arena.line() + self.keyword("else ") + self.shown(second, ANYTHING),
                    false => branch("else", second, ANYTHING),
                };
                // An `if` inside a `then` needs no parentheses, but reads better with them.
                ((opening + branch("then", first, u8::from(is_if(first)))).group() + otherwise).group()
            }
            (CaseForm::TwoArmed, [_, _]) => (opening
                + self.keyword(" of")
                + (arena.line() + arm(0) + ";" + arena.line() + arm(1)).nest(INDENT))
            .group(),
            _ => (opening
                + self.keyword(" of")
                + arena.concat((0..arms.len()).map(|index| arena.line() + "| " + arm(index))))
            .group(),
        }
    }
}

/// Whether a `|` after it would be read as one more of its arms.
fn ends_with_bars(shown: &Shown) -> bool {
    match &shown.form {
        Form::Case { form: CaseForm::Barred, .. } => true,
        Form::Case { arms, .. } => arms.last().is_some_and(|(_, body)| ends_with_bars(body)),
        Form::Block(_, result) => ends_with_bars(result),
        _ => false,
    }
}

#[derive(Default)]
struct Collector {
    lines: Vec<Vec<Token>>,
    marks: Vec<Mark>,
}

impl Collector {
    fn add(&mut self, doc: &Doc, width: usize) {
        // Only a failing document or an unbalanced mark is an error, and a layout has neither.
        _ = doc.render_raw(width, self);
    }
}

impl Render for Collector {
    type Error = ();

    fn write_str(&mut self, text: &str) -> Result<usize, ()> {
        if text == "\n" || self.lines.is_empty() {
            self.lines.push(Vec::new());
        }
        let line = self.lines.last_mut().ok_or(())?;
        let is_indentation = text.trim().is_empty() && line.iter().all(|token| token.text.trim().is_empty());
        let mark = self.marks.last().copied().filter(|_| !is_indentation).unwrap_or_default();
        match line.last_mut() {
            _ if text == "\n" => {}
            Some(last) if last.mark == mark => last.text.push_str(text),
            _ => line.push(Token { text: text.to_owned(), mark }),
        }
        Ok(text.len())
    }

    fn fail_doc(&self) {}
}

impl RenderAnnotated<'_, Mark> for Collector {
    fn push_annotation(&mut self, mark: &Mark) -> Result<(), ()> {
        let outer = self.marks.last().copied().unwrap_or_default();
        self.marks.push(Mark {
            style: mark.style,
            lit: mark.lit || outer.lit,
            origin: mark.origin.or(outer.origin),
        });
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), ()> {
        self.marks.pop().map(drop).ok_or(())
    }
}
