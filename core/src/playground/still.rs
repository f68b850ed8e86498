//! A party's whole projection, laid out once, with its run marked on it as a debugger would.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::analysis::Text;
use super::listing;
use super::protocol::{Line, Listing, Marker, Passed};
use super::terms::{extent, guard_and_arms, held_text, instance_of};
use super::trail::{Event, Held, Record};
use crate::network::Network;
use crate::parties::Party;
use crate::print::{Lines, Reader, Style};
use crate::term::{Choreography, InstanceId, NodeId};
use crate::text::Span;
use crate::types::TypeId;

/// Characters of a value beside its line.
const PASSED_LENGTH: usize = 60;
/// Unfinished calls that are marked.
const CALLS_MARKED: usize = 32;

pub struct Still {
    layout: Lines,
    /// Every token, in reading order.
    cells: Vec<Cell>,
    /// The first token of each term, and of each place: copies of one term may be shown as one.
    by_term: FxHashMap<NodeId, usize>,
    by_place: FxHashMap<Place, usize>,
}

#[derive(Clone, Copy)]
struct Cell {
    line: usize,
    column: usize,
    style: Style,
    place: Option<Place>,
}

/// A piece of source, in one instance of its definition.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    instance: Option<InstanceId>,
    start: u32,
    end: u32,
}

impl Place {
    fn of(program: &Choreography, node: NodeId) -> Self {
        Self::new(instance_of(program, node), program.info(node).span)
    }

    fn new(instance: Option<InstanceId>, span: Span) -> Self {
        Self { instance, start: span.start, end: span.end }
    }

    fn holds(self, inner: Self) -> bool {
        self.instance == inner.instance && self.start <= inner.start && inner.end <= self.end
    }
}

impl Still {
    pub fn new(network: &Network, party: Party, width: u32, lines: u32) -> Self {
        let (program, behaviour) = (&network.projected.program, &network.projected.behaviours[party.index()]);
        let view = listing::view(false, width, lines);
        let mut reader = Reader::new(program, Some((behaviour, party)), &network.inputs, view);
        let layout = listing::joined(reader.main(), reader.definitions());
        let (mut cells, mut by_term, mut by_place) = (Vec::new(), FxHashMap::default(), FxHashMap::default());
        for (line, tokens) in layout.lines.iter().enumerate() {
            for (column, token) in tokens.iter().enumerate() {
                let place = token.mark.origin.map(|origin| Place::of(program, origin));
                if let Some((origin, place)) = token.mark.origin.zip(place) {
                    by_term.entry(origin).or_insert(cells.len());
                    by_place.entry(place).or_insert(cells.len());
                }
                cells.push(Cell { line, column, style: token.mark.style, place });
            }
        }
        Self { layout, cells, by_term, by_place }
    }

    /// Whether a term lies in what was cut off.
    pub fn may_hide(&self, program: &Choreography, node: NodeId) -> bool {
        self.layout.is_cut && self.tokens(program, node).is_none()
    }

    /// About `most` lines around the marker. `next` is the redex, then the terms around it, and `fresh_from`
    /// the first of the party's steps that counts as the last.
    pub fn marked(
        &self,
        text: &Text,
        program: &Choreography,
        (record, next): (&Record, &[NodeId]),
        fresh_from: u64,
        most: usize,
    ) -> Listing {
        let sites =
            record.unfinished.iter().rev().take(CALLS_MARKED).filter_map(|&call| record.calls[call].site);
        let sites: Vec<_> = sites.take_while(|_| !next.is_empty()).collect();
        // A function that is not listed is marked where it was called.
        let redex = next.iter().chain(&sites).find_map(|&node| self.redex(program, node));
        let window = self.window(redex.as_ref().map_or(0, |redex| self.cells[redex.start].line), most);
        let lines =
            self.layout.lines[window.clone()].iter().map(|tokens| listing::line(text, program, tokens));
        let mut sheet =
            Sheet { still: self, program, lines: lines.collect(), first: window.start, fresh_from };

        for site in sites.into_iter().filter_map(|site| self.tokens(program, site)) {
            sheet.mark(site.start, Marker::Call);
        }
        if let Some(redex) = redex {
            sheet.mark(redex.start, Marker::Next);
            redex.for_each(|cell| sheet.shade(cell, |lit, _| *lit = true));
        }
        for call in record.latest_calls() {
            for (node, event) in &call.events {
                match event {
                    Event::Message(held) => sheet.pass(*node, held, program.info(*node).ty, true),
                    Event::Named(binder, held) => sheet.pass(*node, held, program.binder(*binder).ty, false),
                    Event::Chose(arm) => _ = sheet.dim_other_arms(*node, *arm),
                }
            }
        }
        let cut = self.layout.is_cut || window.len() < self.layout.lines.len();
        Listing { lines: sheet.lines, skipped: window.start as u32, cut }
    }

    /// It moves by half its length at a time, so that it seldom does.
    fn window(&self, marker: usize, most: usize) -> Range<usize> {
        let (total, stride) = (self.layout.lines.len(), most.div_ceil(2).max(1));
        if total <= 2 * most {
            return 0..total;
        }
        let first = marker.saturating_sub(stride / 2) / stride * stride;
        first..total.min(first + 2 * stride)
    }

    fn anchor(&self, program: &Choreography, node: NodeId) -> Option<usize> {
        self.by_term.get(&node).or_else(|| self.by_place.get(&Place::of(program, node))).copied()
    }

    /// The run of tokens that shows a term.
    fn tokens(&self, program: &Choreography, node: NodeId) -> Option<Range<usize>> {
        let (anchor, place) = (self.anchor(program, node)?, Place::of(program, node));
        let is_near = |&cell: &usize| self.cells[cell].place.is_none_or(|inner| place.holds(inner));
        let start = (0..anchor).rev().take_while(is_near).last().unwrap_or(anchor);
        let end = (anchor..self.cells.len()).take_while(is_near).last().unwrap_or(anchor);
        self.within(start..end + 1, place)
    }

    /// From the first of some tokens that lies in a place to the last that does.
    fn within(&self, mut cells: Range<usize>, place: Place) -> Option<Range<usize>> {
        let is_inside = |&cell: &usize| self.cells[cell].place.is_some_and(|inner| place.holds(inner));
        Some(cells.clone().find(is_inside)?..cells.rfind(is_inside)? + 1)
    }

    fn part(&self, program: &Choreography, whole: Range<usize>, part: NodeId) -> Option<Range<usize>> {
        self.within(whole, Place::new(instance_of(program, part), extent(program, part)))
    }

    /// A case lights only its guard: the arms can fill the pane.
    fn redex(&self, program: &Choreography, node: NodeId) -> Option<Range<usize>> {
        let all = self.tokens(program, node)?;
        let Some((guard, _)) = guard_and_arms(program, node) else { return Some(all) };
        Some(all.start..self.part(program, all.clone(), guard).map_or(all.start + 1, |guard| guard.end))
    }

    /// An arm's body with the words that introduce it: `else`, or a pattern and its arrow.
    fn with_head(&self, body: Range<usize>, case: Place) -> Range<usize> {
        let mut head_line = None;
        let mut start = body.start;
        for (index, cell) in self.cells[..body.start].iter().enumerate().rev() {
            let Some(place) = cell.place else { continue };
            let is_word = cell.style == Style::Keyword;
            let is_of = is_word && self.layout.lines[cell.line][cell.column].text.trim() == "of";
            if place != case
                || is_of
                || cell.style == Style::Bottom
                || *head_line.get_or_insert(cell.line) != cell.line
            {
                break;
            }
            start = index;
            if is_word {
                break;
            }
        }
        start..body.end
    }
}

/// The lines on show, while they are marked.
struct Sheet<'a> {
    still: &'a Still,
    program: &'a Choreography,
    lines: Vec<Line>,
    first: usize,
    fresh_from: u64,
}

impl Sheet<'_> {
    fn line(&mut self, cell: usize) -> Option<&mut Line> {
        self.lines.get_mut(self.still.cells[cell].line.checked_sub(self.first)?)
    }

    fn mark(&mut self, cell: usize, marker: Marker) {
        self.line(cell).into_iter().for_each(|line| line.marker = Some(marker));
    }

    /// Changes whether a token is lit, or dim.
    fn shade(&mut self, cell: usize, change: impl Fn(&mut bool, &mut bool)) {
        let Cell { column, place, .. } = self.still.cells[cell];
        if let Some(line) = self.line(cell).filter(|_| place.is_some()) {
            let token = &mut line.tokens[column];
            change(&mut token.lit, &mut token.dim);
        }
    }

    /// A line shows its messages if it has any, and otherwise what it named.
    fn pass(&mut self, node: NodeId, held: &Held, ty: TypeId, is_message: bool) {
        let (types, fresh) = (&self.program.types, held.step >= self.fresh_from);
        let Some(line) = self.still.anchor(self.program, node).and_then(|cell| self.line(cell)) else {
            return;
        };
        let value = held_text(types, &held.value, ty, PASSED_LENGTH);
        match &mut line.passed {
            Some(earlier) if earlier.is_message && !is_message => {}
            Some(earlier) if earlier.is_message => {
                if earlier.value.len() < 4 * PASSED_LENGTH {
                    earlier.value += &format!(", {value}");
                }
                earlier.fresh |= fresh;
            }
            passed => *passed = Some(Passed { value, is_message, fresh }),
        }
    }

    fn dim_other_arms(&mut self, case: NodeId, taken: usize) -> Option<()> {
        let (still, program) = (self.still, self.program);
        let (all, place) = (still.tokens(program, case)?, Place::of(program, case));
        let (_, arms) = guard_and_arms(program, case)?;
        let mut bodies: Vec<_> = arms.into_iter().map(|arm| still.part(program, all.clone(), arm)).collect();
        // An arm that is only ⊥ has no place of its own, so it is told apart only from one that has.
        if bodies.remove(taken).is_some() {
            let is_bottom = |&cell: &usize| {
                (still.cells[cell].style, still.cells[cell].place) == (Style::Bottom, Some(place))
            };
            bodies.extend(all.filter(is_bottom).map(|cell| Some(cell..cell + 1)));
        }
        for cell in bodies.into_iter().flatten().flat_map(|body| still.with_head(body, place)) {
            self.shade(cell, |lit, dim| *dim = !*lit);
        }
        Some(())
    }
}
