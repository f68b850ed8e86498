//! The sequence diagram, for the page and for export.
//!
//! Shapes carry the light theme as presentation attributes, which any SVG reader understands; on the page,
//! the style sheet overrides them by class.

mod svg;
mod viewport;

use helambda::playground::protocol::{Diagram, PartyIndex, Row};
use svg::Node;
pub use viewport::{Viewport, WHOLE_UP_TO};

use crate::{
    palette::{INK, PAPER, Roster},
    wording::shortened,
};

pub const ROW_HEIGHT: i32 = 40;
const NARROWEST_LANE: i32 = 40;
/// Room for `then` or `else`, however narrow the lane.
const NARROWEST_BRANCH: i32 = 44;
const EXPORTED_LANE: i32 = 170;
const HEAD_HEIGHT: i32 = 26;
/// Of the 12-unit monospace font, in tenths of a unit.
const CHARACTER_WIDTH: i32 = 73;
const FONT: &str = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";

/// One lane for each party, side by side.
#[derive(Clone, PartialEq)]
pub struct Lanes {
    parties: Roster,
    lane: i32,
}

/// A whole SVG file.
pub fn standalone(parties: Roster, diagram: &Diagram) -> String {
    let lanes = Lanes { parties, lane: EXPORTED_LANE };
    let body = ROW_HEIGHT * diagram.rows.len() as i32 + ROW_HEIGHT / 2;
    let (top, height) = (10 + lanes.heads_height(), 10 + lanes.heads_height() + body);
    let rows = diagram.rows.iter().zip(0..).map(|(row, index)| lanes.row(row, index));
    lanes
        .canvas(height, 1.0)
        .with("xmlns", "http://www.w3.org/2000/svg")
        .child(Node::new("rect").with("width", "100%").with("height", "100%").with("fill", PAPER))
        .child(lowered(10).children(lanes.heads()))
        .child(lowered(top).children(lanes.lifelines(body)).children(rows))
        .markup()
}

impl Lanes {
    pub fn fitting(parties: Roster, width: i32) -> Self {
        let count = parties.len().max(1) as i32;
        let mut lanes = Self { parties, lane: (width / count).max(NARROWEST_LANE) };
        if lanes.is_staggered() {
            lanes.lane = (width / (count + 1)).max(NARROWEST_LANE);
        }
        lanes
    }

    pub fn width(&self) -> i32 {
        self.lane * self.parties.len() as i32 + 2 * self.margin()
    }

    pub fn centre(&self, party: PartyIndex) -> i32 {
        self.margin() + self.lane * i32::from(party) + self.lane / 2
    }

    pub fn canvas(&self, height: i32, scale: f64) -> Node {
        let pixels = |units| (f64::from(units) * scale) as i32;
        Node::new("svg")
            .with("viewBox", format!("0 0 {} {height}", self.width()))
            .with("width", pixels(self.width()))
            .with("height", pixels(height))
            .with("font-family", FONT)
            .with("font-size", 12)
            .with("text-anchor", "middle")
    }

    pub fn heads_height(&self) -> i32 {
        HEAD_HEIGHT * if self.is_staggered() { 2 } else { 1 }
    }

    pub fn heads(&self) -> impl Iterator<Item = Node> {
        let room = if self.is_staggered() { 2 * self.lane } else { self.lane };
        self.parties.iter().zip(0..).map(move |(name, party)| {
            let top = if self.is_staggered() { HEAD_HEIGHT * i32::from(party % 2) } else { 0 };
            let x = self.centre(party);
            self.coloured(party)
                .child(lifeline(x, top + 12, self.heads_height()))
                .child(pill(x, top + 1, name, room).with("font-weight", "bold"))
        })
    }

    pub fn lifelines(&self, height: i32) -> impl Iterator<Item = Node> {
        self.parties
            .iter()
            .zip(0..)
            .map(move |(_, party)| self.coloured(party).child(lifeline(self.centre(party), 0, height)))
    }

    pub fn row(&self, row: &Row, index: i32) -> Node {
        let group = lowered(index * ROW_HEIGHT);
        match row {
            Row::Message { from, to, value, .. } => group.child(self.arrow(*from, to, value)),
            Row::Branches(taken) => group.children(taken.iter().map(|(party, label)| {
                self.coloured(*party).child(
                    pill(self.centre(*party), 11, label, self.lane.max(NARROWEST_BRANCH))
                        .with("class", "branch"),
                )
            })),
        }
    }

    /// `buyer → seller, bank: 40`
    pub fn describe(&self, from: PartyIndex, to: &[PartyIndex], value: &str) -> String {
        let name = |party: &PartyIndex| self.parties.name(*party);
        format!("{} → {}: {value}", name(&from), to.iter().map(name).collect::<Vec<_>>().join(", "))
    }

    /// One line from the sender, with a head at each recipient.
    fn arrow(&self, from: PartyIndex, to: &[PartyIndex], value: &str) -> Node {
        const Y: i32 = 28;
        let start = self.centre(from);
        let ends = || to.iter().map(|party| self.centre(*party));
        let left = ends().map(|end| end + 4).fold(start, i32::min);
        let right = ends().map(|end| end - 4).fold(start, i32::max);
        let heads: String =
            ends().map(|end| format!("M{end} {Y}l{} -5v10z", if end > start { -11 } else { 11 })).collect();

        let label = self.label(value);
        let half = text_width(&label) / 2 + 4;
        let middle = ((left + right) / 2).min(self.width() - half).max(half);
        let backing = rectangle(middle - half, 6, 2 * half, 17, 4).with("class", "paper").with("fill", PAPER);
        let text = Node::new("text").with("x", middle).with("y", 19).with("class", "ink").with("fill", INK);
        let line = Node::new("path").with("d", format!("M{left} {Y}H{right}"));
        self.coloured(from)
            .with("fill", "currentColor")
            .child(Node::new("title").text(self.describe(from, to, value)))
            .child(
                rectangle(2, 2, self.width() - 4, ROW_HEIGHT - 3, 6)
                    .with("class", "band")
                    .with("fill", "none"),
            )
            .child(backing)
            .child(text.text(label))
            .child(line.with("stroke", "currentColor").with("stroke-width", 2).with("class", "shaft"))
            .child(Node::new("circle").with("cx", start).with("cy", Y).with("r", 4))
            .child(Node::new("path").with("d", heads).with("class", "arrowheads"))
    }

    /// Whether an arrow's label shows less than the whole of this value.
    pub fn cuts(&self, value: &str) -> bool {
        self.label(value).ends_with('…')
    }

    fn label(&self, value: &str) -> String {
        fitted(value, self.width() - 12)
    }

    fn coloured(&self, party: PartyIndex) -> Node {
        Node::new("g")
            .with("class", format!("hue {}", self.parties.class(party)))
            .with("color", self.parties.colour(party))
    }

    /// Names that would not fit side by side take turns on two lines.
    fn is_staggered(&self) -> bool {
        self.parties.len() > 2 && self.parties.iter().any(|name| text_width(name) + 14 > self.lane)
    }

    fn margin(&self) -> i32 {
        if self.is_staggered() { self.lane / 2 } else { 0 }
    }
}

fn lowered(by: i32) -> Node {
    Node::new("g").with("transform", format!("translate(0 {by})"))
}

fn lifeline(x: i32, top: i32, bottom: i32) -> Node {
    let path = Node::new("path").with("d", format!("M{x} {top}V{bottom}"));
    path.with("stroke", "currentColor").with("stroke-width", 2).with("opacity", "0.3")
}

fn rectangle(x: i32, y: i32, width: i32, height: i32, radius: i32) -> Node {
    Node::new("rect").with("x", x).with("y", y).with("width", width).with("height", height).with("rx", radius)
}

fn pill(centre: i32, top: i32, text: &str, room: i32) -> Node {
    let label = fitted(text, room - 14);
    let half = text_width(&label) / 2 + 6;
    let outline = rectangle(centre - half, top, 2 * half, 22, 7).with("class", "paper").with("fill", PAPER);
    Node::new("g").child(Node::new("title").text(text)).child(outline.with("stroke", "currentColor")).child(
        Node::new("text").with("x", centre).with("y", top + 15).with("fill", "currentColor").text(label),
    )
}

fn text_width(text: &str) -> i32 {
    // East Asian scripts and emoji take two cells.
    let cells: i32 = text.chars().map(|character| if character >= '\u{2e80}' { 2 } else { 1 }).sum();
    cells.saturating_mul(CHARACTER_WIDTH) / 10
}

fn fitted(text: &str, room: i32) -> String {
    let most = ((room + 1) * 10 / CHARACTER_WIDTH).max(2) as usize;
    let mut attempts = (2..=most).rev().map(|limit| shortened(text, limit));
    attempts.find(|label| text_width(label) <= room).unwrap_or_else(|| shortened(text, 2))
}

#[cfg(test)]
mod tests {
    use helambda::playground::protocol::Range;

    use super::*;

    #[test]
    fn a_multicast_is_one_line_with_a_head_at_each_recipient() {
        let parties = Roster::new(&["p", "q", "r"].map(String::from), &[]);
        let source = Range { from: 0, to: 0 };
        let rows =
            vec![Row::Message { number: 1, step: 1, from: 1, to: vec![0, 2], value: "7".into(), source }];
        let file = standalone(parties, &Diagram { total_rows: 1, total_messages: 1, first_row: 0, rows });
        assert_eq!(file.matches("class=\"shaft\"").count(), 1);
        assert!(file.contains("M85 28l11 -5v10zM425 28l-11 -5v10z"), "{file}");
        assert!(file.contains("<title>q → p, r: 7</title>"));
    }

    #[test]
    fn labels_are_cut_to_their_room() {
        assert_eq!(fitted("abcdef", text_width("abcdef")), "abcdef");
        assert_eq!(fitted("abcdefg", text_width("abcdef")), "abcde…");
        assert_eq!(fitted("日本語です", text_width("abcdef")), "日本…");
    }
}
