//! A program as the engine laid it out and marked it. Pointing at a token lights its source.

use std::rc::Rc;

use helambda::playground::protocol::{Line, Listing, Marker, Style, Token};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use crate::{
    app::Msg, browser, hooks::use_size, page::use_page, palette::Roster, view::widgets::use_roster,
    wording::counted,
};

/// In characters: the marker's margin and the least room for a passed value; and the narrowest layout.
const MARGINS: f64 = 9.0;
const NARROWEST: f64 = 28.0;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub label: &'static str,
    pub listing: Listing,
    #[prop_or_default]
    pub is_folded: bool,
    /// Told how many characters fit across.
    pub onwidth: Option<Callback<u32>>,
}

#[component]
pub fn Program(Props { label, listing, is_folded, onwidth }: &Props) -> Html {
    let (page, node) = (use_page(), use_node_ref());
    let size = use_size(&node);
    let width = size.map(|size| (size.width / size.character - MARGINS).max(NARROWEST) as u32);
    use_effect_with((width, onwidth.clone()), |(width, onwidth)| {
        onwidth.iter().zip(width).for_each(|(onwidth, &width)| onwidth.emit(width));
    });
    let find = |is_wanted: fn(&Line) -> bool| listing.lines.iter().position(|line| is_wanted(line));
    let latest = find(|line| line.passed.as_ref().is_some_and(|passed| passed.fresh && passed.is_message));
    let next = find(|line| line.marker == Some(Marker::Next));
    use_effect_with((node.clone(), [latest, next], size, *is_folded), |(node, lines, _, is_folded)| {
        node.cast().filter(|_| !is_folded).and_then(|scroller| reveal(&scroller, *lines));
    });

    // Tokens are found by position: holding their offsets would change every one of them on each keystroke.
    let lines = listing.lines.clone();
    let onmouseover = page.on(move |event: MouseEvent| {
        let source = |token: Element| {
            lines.get(position(&token.closest(".line").ok()??))?.tokens.get(position(&token))?.source
        };
        Msg::Point(browser::closest(&event, ".line > code > span").and_then(source))
    });
    let more = |words: String| html! { <button class="link" onclick={page.on(|_| Msg::MoreLines)}>{ words }</button> };
    html! {
        <div class="code" ref={node} tabindex={if *is_folded { "-1" } else { "0" }} role="group" aria-label={*label}>
            if listing.skipped > 0 {
                { more(format!("{} above", counted(listing.skipped, "line"))) }
            }
            <div class="listing" {onmouseover} onmouseleave={page.on(|_| Msg::Point(None))}>
                for line in &listing.lines {
                    <Row {line} />
                }
            </div>
            if listing.cut {
                { more("Show more".to_owned()) }
            }
        </div>
    }
}

#[derive(Properties)]
struct RowProps {
    line: Rc<Line>,
}

/// Alike if they are drawn alike, wherever their source has moved to.
impl PartialEq for RowProps {
    fn eq(&self, Self { line: other }: &Self) -> bool {
        fn looks(token: &Token) -> (&str, Style, bool, bool) {
            (&token.text, token.style, token.lit, token.dim)
        }
        (self.line.marker, &self.line.passed) == (other.marker, &other.passed)
            && self.line.tokens.iter().map(looks).eq(other.tokens.iter().map(looks))
    }
}

#[component]
fn Row(RowProps { line }: &RowProps) -> Html {
    let roster = use_roster();
    let marker = line.marker.map(|marker| match marker {
        Marker::Next => "next",
        Marker::Call => "call",
    });
    html! {
        <div class={classes!("line", marker)} aria-current={(line.marker == Some(Marker::Next)).then_some("step")}>
            <code>{ for line.tokens.iter().map(|found| token(&roster, found)) }</code>
            if let Some(passed) = &line.passed {
                <samp class={classes!("passed", passed.is_message.then_some("crossed"), passed.fresh.then_some("fresh"))}
                    title={passed.value.clone()}>{ &passed.value }</samp>
            }
        </div>
    }
}

fn token(roster: &Roster, token: &Token) -> Html {
    let style = match token.style {
        Style::Plain => classes!(),
        Style::Keyword => classes!("keyword"),
        Style::Literal => classes!("literal"),
        Style::Text => classes!("text"),
        Style::Bottom => classes!("bottom"),
        Style::Party(party) => classes!("party", roster.class(party)),
    };
    html! { <span class={classes!(style, token.lit.then_some("lit"), token.dim.then_some("dim"))}>{ &token.text }</span> }
}

fn position(element: &Element) -> usize {
    std::iter::successors(element.previous_element_sibling(), Element::previous_element_sibling).count()
}

/// Scrolls to show the lines given, or else the first of them; and not at all if they are in sight.
fn reveal(scroller: &HtmlElement, lines: [Option<usize>; 2]) -> Option<()> {
    let rows = scroller.query_selector(".listing").ok()??.children();
    let row = |line: &usize| rows.item(*line as u32)?.dyn_into::<HtmlElement>().ok();
    let edges = |row: HtmlElement| (row.offset_top(), row.offset_top() + row.offset_height());
    let mut wanted = lines.iter().flatten().filter_map(row).map(edges);
    let first = wanted.next()?;
    // The call stack lies over the last line.
    let height = scroller.client_height() - rows.item(0)?.client_height();
    let both = wanted.map(|second| (first.0.min(second.0), first.1.max(second.1))).next();
    let (top, bottom) = both.filter(|(top, bottom)| bottom - top <= height).unwrap_or(first);
    if top < scroller.scroll_top() || bottom > scroller.scroll_top() + height {
        scroller.set_scroll_top(top - (height - (bottom - top)).max(0) / 2);
    }
    Some(())
}
