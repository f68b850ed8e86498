//! A divider that is dragged, or moved with the arrow keys, to size the panel on one side of it.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use super::widgets::setting;
use crate::storage;

/// In hundredths of the room that the panels share.
const SMALLEST: i32 = 10;
const LARGEST: i32 = 70;
const KEY_STEP: i32 = 2;

#[derive(PartialEq, Properties)]
pub struct Props {
    /// The size is kept under this name, and given to the style sheet as `--NAME-size` on the parent.
    pub name: &'static str,
    pub label: &'static str,
    pub usual: i32,
    /// It sizes the panel after it, not the one before.
    #[prop_or_default]
    pub sizes_next: bool,
    /// The panels are one above the other.
    #[prop_or_default]
    pub is_level: bool,
}

#[component]
pub fn Divider(&Props { name, label, usual, sizes_next, is_level }: &Props) -> Html {
    let node = use_node_ref();
    let key = format!("size.{name}");
    let kept = use_state_eq(|| storage::get(&key).and_then(|size| size.parse::<i32>().ok()));
    let size = kept.map(|size| size.clamp(SMALLEST, LARGEST));
    use_effect_with((node.clone(), size), move |(node, size)| {
        if let Some(parent) = node.cast::<Element>().and_then(|divider| divider.parent_element()) {
            let (property, value) = (format!("--{name}-size"), format!("{}%", size.unwrap_or(usual)));
            parent.unchecked_into::<HtmlElement>().style().set_property(&property, &value).ok();
        }
        match size {
            Some(size) => _ = storage::set(&key, &size.to_string()),
            None => storage::remove(&key),
        }
    });

    let onpointerdown = |event: PointerEvent| {
        event.prevent_default();
        event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id()).ok();
    };
    let resize = kept.setter();
    let onpointermove = move |event: PointerEvent| {
        let divider = event.target_unchecked_into::<Element>();
        if let Some(parent) =
            divider.parent_element().filter(|_| divider.has_pointer_capture(event.pointer_id()))
        {
            let room = parent.get_bounding_client_rect();
            let share = match is_level {
                true => (f64::from(event.client_y()) - room.top()) / room.height(),
                false => (f64::from(event.client_x()) - room.left()) / room.width(),
            };
            resize.set(Some((100.0 * if sizes_next { 1.0 - share } else { share }).round() as i32));
        }
    };
    let (resize, size) = (kept.setter(), size.unwrap_or(usual));
    let onkeydown = move |event: KeyboardEvent| {
        let step = match event.key().as_str() {
            "ArrowLeft" | "ArrowUp" => -KEY_STEP,
            "ArrowRight" | "ArrowDown" => KEY_STEP,
            _ => return,
        };
        event.prevent_default();
        resize.set(Some(if sizes_next { size - step } else { size + step }));
    };
    html! {
        <div ref={node} class={classes!("divider", format!("of-{name}"))} role="separator" tabindex="0"
            aria-label={label} title="Drag to resize; double-click to put back"
            aria-orientation={if is_level { "horizontal" } else { "vertical" }}
            aria-valuenow={size.to_string()} aria-valuemin={SMALLEST.to_string()} aria-valuemax={LARGEST.to_string()}
            {onpointerdown} {onpointermove} {onkeydown} ondblclick={setting(&kept, None)} />
    }
}
