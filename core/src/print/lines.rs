//! A laid-out term, as lines of styled tokens.

use std::ops::Range;

use pretty::{Render, RenderAnnotated};

use super::View;
use super::layout::Doc;
use super::shown::Spot;
use crate::parties::Party;
use crate::term::NodeId;

#[derive(Clone, Default)]
pub struct Lines {
    pub lines: Vec<Vec<Token>>,
    /// The tokens of each spot.
    pub regions: Vec<(Spot, Range<Position>)>,
    /// Something was elided that a view with more lines would show.
    pub is_cut: bool,
}

/// A line, and a token's place in it.
pub type Position = (usize, usize);

#[derive(Clone)]
pub struct Token {
    pub text: String,
    pub mark: Mark,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Mark {
    pub style: Style,
    pub lit: bool,
    /// Those of the innermost term that has one.
    pub origin: Option<NodeId>,
    pub spot: Option<Spot>,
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

impl Lines {
    pub fn text(&self) -> String {
        let line = |tokens: &Vec<Token>| tokens.iter().map(|token| token.text.as_str()).collect::<String>();
        self.lines.iter().map(line).collect::<Vec<_>>().join("\n")
    }
}

#[derive(Default)]
pub(super) struct Collector {
    done: Lines,
    /// The marks that are open, each with its region if it began one.
    pub marks: Vec<(Mark, Option<usize>)>,
}

impl Collector {
    pub fn add(&mut self, doc: &Doc, width: usize) {
        // Only a failing document or an unbalanced mark is an error, and a layout has neither.
        _ = doc.render_raw(width, self);
    }

    pub fn is_full(&self, view: View) -> bool {
        view.lines.is_some_and(|most| self.done.lines.len() > most)
    }

    /// Ends at a line that was begun for what there is no room for.
    pub fn cut_short(mut self) -> Lines {
        self.marks = vec![(Mark { style: Style::Bottom, ..Mark::default() }, None)];
        _ = self.write_str("…");
        self.finish(true)
    }

    pub fn finish(self, is_cut: bool) -> Lines {
        Lines { is_cut, ..self.done }
    }

    /// Where the next token will be.
    fn position(&self) -> Position {
        (self.done.lines.len().saturating_sub(1), self.done.lines.last().map_or(0, Vec::len))
    }
}

impl Render for Collector {
    type Error = ();

    fn write_str(&mut self, text: &str) -> Result<usize, ()> {
        if text == "\n" || self.done.lines.is_empty() {
            self.done.lines.push(Vec::new());
        }
        let line = self.done.lines.last_mut().ok_or(())?;
        let is_indentation = text.trim().is_empty() && line.iter().all(|token| token.text.trim().is_empty());
        let mark = self.marks.last().filter(|_| !is_indentation).map_or(Mark::default(), |&(mark, _)| mark);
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
        let (outer, here) = (self.marks.last().map_or(Mark::default(), |&(outer, _)| outer), self.position());
        let region = mark.spot.map(|spot| {
            self.done.regions.push((spot, here..here));
            self.done.regions.len() - 1
        });
        let (origin, spot) = (mark.origin.or(outer.origin), mark.spot.or(outer.spot));
        self.marks.push((Mark { style: mark.style, lit: mark.lit || outer.lit, origin, spot }, region));
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), ()> {
        if let (_, Some(region)) = self.marks.pop().ok_or(())? {
            self.done.regions[region].1.end = self.position();
        }
        Ok(())
    }
}
