//! The sequence diagram, which is also the list of messages. Of a long one, only the rows in sight are drawn.

use helambda::playground::protocol::{Action, Frame, Row, Subject};
use web_sys::Element;
use yew::prelude::*;

use crate::{
    diagram::{Lanes, ROW_HEIGHT, Viewport, WHOLE_UP_TO},
    hooks::use_size,
    page::use_page,
    view::{
        ByAddress,
        value::read_button,
        widgets::{link_handlers, use_roster},
    },
};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub frame: ByAddress<Frame>,
}

#[component]
pub fn Sequence(Props { frame }: &Props) -> Html {
    let (page, roster, node, redraw) = (use_page(), use_roster(), use_node_ref(), use_force_update());
    let (diagram, rows, scroll_top) = (&frame.diagram, frame.diagram.total_rows, use_mut_ref(|| 0));
    let size = use_size(&node);
    let viewport = size.map_or(Viewport::default(), |size| Viewport {
        width: size.width as i32,
        height: size.height as i32,
        scroll_top: *scroll_top.borrow(),
        rem: (size.rem.round() as i32).max(1),
    });
    let scale = viewport.scale();
    let lanes = Lanes::fitting(roster.clone(), (f64::from(viewport.width) / scale) as i32);

    use_effect_with((page.clone(), viewport.rows_wanted()), |(page, count)| {
        let count = *count;
        page.adjust_view(move |view| view.row_count = count);
    });
    // Takes note of where the diagram is scrolled to, and says whether that is news.
    let note_scroll = move |scroller: &Element| {
        let has_moved = scroll_top.replace(scroller.scroll_top()) != scroller.scroll_top();
        if has_moved && viewport.is_compressed(rows) {
            redraw.force_update();
        }
        has_moved
    };
    let sender = diagram.latest_message().map(|(from, ..)| (f64::from(lanes.centre(from)) * scale) as i32);
    use_effect_with((frame.moment(), rows, size), {
        let (node, note_scroll) = (node.clone(), note_scroll.clone());
        move |_| {
            if let Some(scroller) = node.cast::<Element>() {
                show_latest(&scroller, sender);
                note_scroll(&scroller);
            }
        }
    });
    let scrolled = page.clone();
    let onscroll = move |event: Event| {
        let scroller = event.target_unchecked_into::<Element>();
        if note_scroll(&scroller) && rows > WHOLE_UP_TO {
            let first = Viewport { scroll_top: scroller.scroll_top(), ..viewport }.first_row_wanted(rows);
            scrolled.adjust_view(move |view| view.first_row = Some(first));
        }
    };

    let pixels = |units: i32| (f64::from(units) * scale) as i32;
    let heads = lanes.canvas(lanes.heads_height(), scale).with("aria-hidden", true).children(lanes.heads());
    let is_windowed = diagram.rows.len() < rows as usize;
    let row = |(row, index): (&Row, i32)| {
        let is_latest = matches!(row, Row::Message { number, .. } if *number == diagram.total_messages);
        html! {
            <SequenceRow lanes={lanes.clone()} row={row.clone()} {index} {is_latest}
                of={is_windowed.then_some(diagram.total_messages)} />
        }
    };
    let list = lanes
        .canvas((ROW_HEIGHT * diagram.rows.len() as i32).max(1), scale)
        .with("role", "list")
        .with("aria-label", "Messages")
        .with("style", format!("top:{}px", viewport.window_top(diagram.first_row, rows) as i32));
    let (width, height) = (pixels(lanes.width()), viewport.page_height(rows) as i32);
    html! {
        <div class="sequence">
            <div class="diagram" ref={node} tabindex="0" role="group" aria-label="Sequence diagram" {onscroll}>
                <div class="heads">{ heads.into_html() }</div>
                <div class="rows" style={format!("width:{width}px;height:{height}px")}>
                    // These run the full height of the page of rows, which the drawing covers only in part.
                    for party in (0..).take(roster.len()) {
                        <i class={roster.class(party)} style={format!("left:{}px", pixels(lanes.centre(party)))} />
                    }
                    { list.around(diagram.rows.iter().zip(0..).map(row).collect()) }
                    if frame.step == 0 && frame.track.steps > 0 {
                        <p class="invitation">{ "Press " }<b>{ "Next message" }</b>{ " to begin." }</p>
                    }
                </div>
            </div>
            if let Some((_, number, _)) = diagram.latest_message().filter(|(.., value)| lanes.cuts(value)) {
                { read_button(&page, Subject::Message(number)) }
            }
        </div>
    }
}

/// `sender` is how far across the latest arrow starts.
fn show_latest(scroller: &Element, sender: Option<i32>) {
    scroller.set_scroll_top(scroller.scroll_height());
    let (left, width) = (scroller.scroll_left(), scroller.client_width());
    if let Some(sender) = sender.filter(|&sender| sender < left + width / 4 || sender > left + width * 3 / 4)
    {
        scroller.set_scroll_left(sender - width / 2);
    }
}

#[derive(PartialEq, Properties)]
struct RowProps {
    lanes: Lanes,
    row: Row,
    index: i32,
    is_latest: bool,
    /// How many messages there are, if they are not all drawn.
    of: Option<u32>,
}

#[component]
fn SequenceRow(RowProps { lanes, row, index, is_latest, of }: &RowProps) -> Html {
    let (page, drawing) = (use_page(), lanes.row(row, *index));
    let Row::Message { number, step, from, to, value, .. } = row else {
        return drawing.with("aria-hidden", true).into_html();
    };
    let (onclick, onkeydown) = link_handlers(page.acting(Action::Seek(*step)));
    html! {
        <g role="listitem" class={classes!(is_latest.then_some("latest"))}
            aria-posinset={number.to_string()} aria-setsize={of.map(|count| count.to_string())}>
            <g role="link" tabindex="0" aria-label={lanes.describe(*from, to, value)} {onclick} {onkeydown}>
                { drawing.into_html() }
            </g>
        </g>
    }
}
