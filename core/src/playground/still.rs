//! A party's whole projection, laid out once, with its run marked on it as a debugger would.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::analysis::Text;
use super::listing;
use super::protocol::{Line, Listing, Marker, Passed};
use super::terms::{held_text, instance_of};
use super::trail::{Event, Held, Record};
use crate::print::{Lines, Position, Projection, Role};
use crate::term::{Choreography, NodeId, Term};
use crate::typed::ExprId;
use crate::types::TypeId;

/// Characters of a value beside its line.
const PASSED_LENGTH: usize = 60;
/// Unfinished calls that are marked.
const CALLS_MARKED: usize = 32;

pub struct Still {
    projection: Rc<Projection>,
    layout: Lines,
    regions: FxHashMap<(ExprId, Role), Range<Position>>,
}

impl Still {
    pub fn new(program: &Choreography, projection: Rc<Projection>, width: u32, lines: u32) -> Self {
        let view = listing::view(false, width, lines);
        let mut layout =
            listing::joined(projection.main(program, view), projection.definitions(program, view));
        let regions =
            layout.regions.drain(..).map(|(spot, tokens)| ((spot.expr, spot.role), tokens)).collect();
        Self { projection, layout, regions }
    }

    /// Whether a term may lie in what was cut off.
    pub fn may_hide(&self, program: &Choreography, node: NodeId) -> bool {
        self.layout.is_cut && !self.shows(program, node)
    }

    pub fn shows(&self, program: &Choreography, node: NodeId) -> bool {
        self.tokens(program, node).is_some()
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
        let redex = next.iter().chain(&sites).find_map(|&node| self.tokens(program, node));
        let window = self.window(redex.as_ref().map_or(0, |redex| redex.start.0), most);
        let lines =
            self.layout.lines[window.clone()].iter().map(|tokens| listing::line(text, program, tokens));
        let mut sheet =
            Sheet { still: self, program, lines: lines.collect(), first: window.start, fresh_from };

        for site in sites.into_iter().filter_map(|site| self.tokens(program, site)) {
            sheet.mark(site.start, Marker::Call);
        }
        if let Some(redex) = redex {
            sheet.mark(redex.start, Marker::Next);
            sheet.shade(redex, |lit, _| *lit = true);
        }
        // Of the turns of a loop, the last one's choices count.
        let mut choices = FxHashMap::default();
        for call in record.latest_calls(|function| self.shown_function(program, function)) {
            for (node, event) in &call.events {
                match event {
                    Event::Message(held) => sheet.pass(*node, held, program.info(*node).ty, Passing::Message),
                    Event::Named(binder, held) => {
                        let is_part = program.binder_name(*binder).is_some_and(|name| name.ends_with(']'));
                        let passing = if is_part { Passing::Part } else { Passing::Name };
                        sheet.pass(*node, held, program.binder(*binder).ty, passing);
                    }
                    Event::Chose(arm) => choices.extend(self.choice(program, *node).map(|case| (case, *arm))),
                }
            }
        }
        for ((case, arms), taken) in choices {
            let others = (0..arms).filter(|&arm| arm != taken);
            for arm in others.filter_map(|arm| self.regions.get(&(case, Role::Arm(arm as u32)))) {
                sheet.shade(arm.clone(), |lit, dim| *dim = !*lit);
            }
        }
        let cut = self.layout.is_cut || window.len() < self.layout.lines.len();
        Listing { lines: sheet.lines.into_iter().map(Rc::new).collect(), skipped: window.start as u32, cut }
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

    /// The tokens that show a term; for one of the prelude's, the program's call. Of a case, only its opening: the
    /// arms can fill the pane.
    fn tokens(&self, program: &Choreography, node: NodeId) -> Option<Range<Position>> {
        let first = if let Term::Let { .. } = program.code[node] { Role::Binding } else { Role::Opening };
        let region = |role| self.regions.get(&self.projection.shown_for((program.info(node).written, role)));
        region(first).or_else(|| region(Role::Whole)).cloned()
    }

    /// The case that is shown for a term, and how many arms it has. One with a single arm only takes a record apart.
    fn choice(&self, program: &Choreography, node: NodeId) -> Option<(ExprId, usize)> {
        let Term::Case(case) = &program.code[node] else { return None };
        let (shown, _) = self.projection.shown_for((program.info(node).written, Role::Opening));
        (case.arms.len() > 1).then_some((shown, case.arms.len()))
    }

    /// The same for all the copies of a function that are shown as one.
    fn shown_function(&self, program: &Choreography, function: NodeId) -> impl Ord + use<> {
        let definition = instance_of(program, function).map(|instance| program.instance(instance).typed);
        (definition.map(|definition| self.projection.version_of(definition)), program.info(function).span)
    }
}

/// What a line shows beside it, the more telling last.
#[derive(Clone, Copy, PartialEq)]
enum Passing {
    Name,
    /// One part of a family.
    Part,
    Message,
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
    fn line(&mut self, (line, _): Position) -> Option<&mut Line> {
        self.lines.get_mut(line.checked_sub(self.first)?)
    }

    fn mark(&mut self, position: Position, marker: Marker) {
        self.line(position).into_iter().for_each(|line| line.marker = Some(marker));
    }

    /// Changes whether some tokens are lit, or dim. Indentation is neither.
    fn shade(&mut self, tokens: Range<Position>, change: impl Fn(&mut bool, &mut bool)) {
        let lines = (self.first..).zip(&mut self.lines).take_while(|&(number, _)| number <= tokens.end.0);
        for (number, line) in lines.skip(tokens.start.0.saturating_sub(self.first)) {
            for (place, token) in line.tokens.iter_mut().enumerate() {
                if tokens.contains(&(number, place)) && token.source.is_some() {
                    change(&mut token.lit, &mut token.dim);
                }
            }
        }
    }

    /// A line shows its messages if it has any, and otherwise what it named.
    fn pass(&mut self, node: NodeId, held: &Held, ty: TypeId, passing: Passing) {
        let (types, fresh) = (&self.program.types, held.step >= self.fresh_from);
        let Some(line) = self.still.tokens(self.program, node).and_then(|tokens| self.line(tokens.start))
        else {
            return;
        };
        let (value, is_message) =
            (held_text(types, &held.value, ty, PASSED_LENGTH), passing == Passing::Message);
        match &mut line.passed {
            Some(earlier) if earlier.is_message && !is_message => {}
            Some(earlier) if earlier.is_message || passing == Passing::Part => {
                if earlier.value.len() < 4 * PASSED_LENGTH {
                    earlier.value += &format!(", {value}");
                }
                earlier.fresh |= fresh;
            }
            passed => *passed = Some(Passed { value, is_message, fresh }),
        }
    }
}
