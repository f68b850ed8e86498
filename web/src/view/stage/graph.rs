//! An exploration's state graph, drawn downwards: one layer for each message sent.

use helambda::playground::protocol::{Graph, GraphEdge, GraphState, RunStatus};
use yew::prelude::*;

use crate::{
    palette::Roster,
    view::widgets::{link_handlers, use_roster},
    wording::shortened,
};

const WIDTH: i32 = 520;
const LAYER_HEIGHT: i32 = 56;
const RADIUS: i32 = 12;

type Point = (i32, i32);

#[derive(PartialEq, Properties)]
pub struct Props {
    pub graph: Graph,
    /// The state at which the run stands, if it got there by a click.
    pub visited: Option<u32>,
    pub onvisit: Callback<u32>,
}

#[component]
pub fn StateGraph(Props { graph, visited, onvisit }: &Props) -> Html {
    let roster = use_roster();
    let layers = layers(graph);
    let widest = layers.iter().map(Vec::len).max().unwrap_or(1);
    let width = WIDTH.max(widest as i32 * 3 * RADIUS);
    let points = positions(graph, &layers, width);
    let height = points.iter().map(|point| point.1).max().unwrap_or(0) + 2 * RADIUS;

    let at = |state: u32| points.get(state as usize).copied().unwrap_or_default();
    let middles: Vec<_> = graph.edges.iter().map(|edge| middle(at(edge.from), at(edge.to))).collect();
    html! {
        <svg class="graph" viewBox={format!("0 0 {width} {height}")} role="group" aria-label="State graph">
            for (index, found) in graph.edges.iter().enumerate() {
                { edge(&roster, found, (at(found.from), at(found.to)), label_side(&middles, index), width) }
            }
            for (found, index) in graph.states.iter().zip(0..) {
                { state(found, index, at(index), *visited == Some(index), onvisit) }
            }
        </svg>
    }
}

fn layers(graph: &Graph) -> Vec<Vec<usize>> {
    let depth = graph.states.iter().map(|state| state.layer + 1).max().unwrap_or(0);
    let members = |layer| (0..).zip(&graph.states).filter(move |(_, state)| state.layer == layer);
    (0..depth).map(|layer| members(layer).map(|(index, _)| index).collect()).collect()
}

fn positions(graph: &Graph, layers: &[Vec<usize>], width: i32) -> Vec<Point> {
    let widest = layers.iter().map(Vec::len).max().unwrap_or(1) as i32;
    let gap = (width / widest.max(1)).min(96);
    let mut points = vec![(0, 0); graph.states.len()];
    for (layer, depth) in layers.iter().zip(0..) {
        let left = (width - gap * (layer.len() as i32 - 1)) / 2;
        for (&state, place) in layer.iter().zip(0..) {
            points[state] = (left + gap * place, 2 * RADIUS + LAYER_HEIGHT * depth);
        }
    }
    points
}

fn middle(from: Point, to: Point) -> Point {
    ((from.0 + to.0) / 2, (from.1 + to.1) / 2)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Side {
    Left,
    Right,
}

/// Only the outermost edges of a layer have room beside them. The others' labels are tooltips.
fn label_side(middles: &[Point], index: usize) -> Option<Side> {
    let layer = || middles.iter().enumerate().filter(|(_, other)| other.1 == middles[index].1);
    if layer().max_by_key(|(_, other)| other.0)?.0 == index {
        return Some(Side::Right);
    }
    (layer().min_by_key(|(_, other)| other.0)?.0 == index).then_some(Side::Left)
}

fn edge(
    roster: &Roster,
    edge: &GraphEdge,
    (from, to): (Point, Point),
    side: Option<Side>,
    width: i32,
) -> Html {
    let (x, y) = middle(from, to);
    let place = side.map(|side| match side {
        Side::Left => (x - 14, "end", x - 14),
        Side::Right => (x + 14, "start", width - x - 14),
    });
    html! {
        <g class={classes!("edge", "hue", roster.class(edge.sender))}>
            <title>{ &edge.label }</title>
            <path d={format!("M{} {}L{} {}", from.0, from.1, to.0, to.1)} />
            if let Some((x, anchor, room)) = place {
                <text x={x.to_string()} y={(y + 4).to_string()} text-anchor={anchor}>
                    { shortened(&edge.label, room.max(0) as usize / 7) }
                </text>
            }
        </g>
    }
}

fn state(state: &GraphState, index: u32, (x, y): Point, is_current: bool, onvisit: &Callback<u32>) -> Html {
    let (class, mark, words) = match state.status {
        RunStatus::Running => ("", index.to_string(), ""),
        RunStatus::Finished => ("finished", "✓".to_owned(), ", finished"),
        RunStatus::Deadlock => ("failed", "✕".to_owned(), ", deadlock"),
        RunStatus::RuntimeError => ("failed", "!".to_owned(), ", runtime error"),
        RunStatus::StepLimit => ("failed", "…".to_owned(), ", out of steps"),
    };
    let (onclick, onkeydown) = link_handlers(onvisit.reform(move |()| index));
    html! {
        <g class={classes!("graph-state", class)} role="link" tabindex="0" aria-current={is_current.to_string()}
            transform={format!("translate({x} {y})")} {onclick} {onkeydown}>
            <title>{ format!("State {index}{words}") }</title>
            <circle r={RADIUS.to_string()} />
            <text y="4" text-anchor="middle">{ mark }</text>
        </g>
    }
}

#[test]
fn labels_go_on_the_rim_only() {
    let middles = [(10, 0), (20, 0), (30, 0), (20, 50)];
    let sides = [0, 1, 2, 3].map(|index| label_side(&middles, index));
    assert_eq!(sides, [Some(Side::Left), None, Some(Side::Right), Some(Side::Right)]);
}
