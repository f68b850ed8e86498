//! Laid-out terms, as the page draws them.

use std::rc::Rc;

use super::analysis::Text;
use super::protocol::{Line, Listing, Marker, Style, Token};
use crate::print::{self, Lines, Mark, Position, View};
use crate::term::Choreography;

pub fn view(exact: bool, width: u32, lines: u32) -> View {
    View { exact, width: width as usize, lines: Some(lines as usize), marked: true }
}

/// A main expression, then its definitions after a blank line.
pub fn joined(mut main: Lines, definitions: Lines) -> Lines {
    if !definitions.lines.is_empty() {
        main.lines.push(Vec::new());
        let moved = |(line, place): Position| (line + main.lines.len(), place);
        let regions = definitions
            .regions
            .into_iter()
            .map(|(spot, tokens)| (spot, moved(tokens.start)..moved(tokens.end)));
        main.regions.extend(regions);
        main.lines.extend(definitions.lines);
    }
    Lines { is_cut: main.is_cut || definitions.is_cut, ..main }
}

/// A term in mid-run, marked where its redex is lit.
pub fn rewritten(text: &Text, program: &Choreography, term: &Lines) -> Listing {
    let mut lines: Vec<_> = term.lines.iter().map(|tokens| line(text, program, tokens)).collect();
    if let Some(line) = lines.iter_mut().find(|line| line.tokens.iter().any(|token| token.lit)) {
        line.marker = Some(Marker::Next);
    }
    Listing { lines: lines.into_iter().map(Rc::new).collect(), skipped: 0, cut: term.is_cut }
}

pub fn line(text: &Text, program: &Choreography, tokens: &[print::Token]) -> Line {
    let span =
        |mark: &Mark| mark.origin.map(|origin| program.info(origin).span).or(mark.spot.map(|spot| spot.span));
    let token = |token: &print::Token| Token {
        text: token.text.clone(),
        style: match token.mark.style {
            print::Style::Plain => Style::Plain,
            print::Style::Keyword => Style::Keyword,
            print::Style::Literal => Style::Literal,
            print::Style::Text => Style::Text,
            print::Style::Bottom => Style::Bottom,
            print::Style::Party(party) => Style::Party(party.0),
        },
        lit: token.mark.lit,
        dim: false,
        source: span(&token.mark).map(|span| text.range(span)),
    };
    Line { tokens: tokens.iter().map(token).collect(), ..Line::default() }
}
