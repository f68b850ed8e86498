//! A part of the screen that can fold away, or fill it.

use yew::prelude::*;

use super::widgets::{icon_button, icons, setting};
use crate::keys::use_keys;

#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Folded,
    Usual,
    Filled,
}

impl Extent {
    pub fn class(self) -> Option<&'static str> {
        match self {
            Self::Folded => Some("folded"),
            Self::Usual => None,
            Self::Filled => Some("filled"),
        }
    }
}

/// A panel's class, and the buttons for its heading.
#[hook]
pub fn use_panel() -> (Option<&'static str>, Html) {
    let extent = use_state_eq(|| Extent::Usual);
    let onchange = use_callback(extent.setter(), |extent, setter| setter.set(extent));
    let (is_filled, shrink) = (*extent == Extent::Filled, setting(&extent, Extent::Usual));
    use_keys(move |key| (key == "escape" && is_filled).then(|| shrink.emit(())).is_some());
    (extent.class(), buttons(*extent, &onchange))
}

pub fn buttons(extent: Extent, onchange: &Callback<Extent>) -> Html {
    let to = |extent| onchange.reform(move |_| extent);
    html! {
        <div class="panel-buttons">
            if extent == Extent::Folded {
                { icon_button(icons::UNFOLD, "Unfold", to(Extent::Usual)) }
            } else {
                { icon_button(icons::FOLD, "Fold", to(Extent::Folded)) }
            }
            if extent == Extent::Filled {
                { icon_button(icons::SHRINK, "Stop filling the screen", to(Extent::Usual)) }
            } else {
                { icon_button(icons::FILL, "Fill the screen", to(Extent::Filled)) }
            }
        </div>
    }
}
