//! The parties' panes. Where they do not all fit, those that have been idle longest fold.

use std::cmp::Reverse;

use helambda::playground::protocol::{Frame, PartyIndex};
use yew::prelude::*;

use super::{arrangement::Arrangement, pane::PartyPane};
use crate::{
    hooks::use_size,
    keys::use_keys,
    page::use_page,
    view::{ByAddress, panel::Extent},
};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub frame: ByAddress<Frame>,
    /// Of the members who share a program, only one is open.
    pub is_generic: bool,
}

/// Who has a claim to be open.
#[derive(Default)]
struct Claims {
    /// The parties, those most lately of interest first, as of this moment of the run.
    order: Vec<PartyIndex>,
    moment: Option<(u32, u32, bool)>,
    /// By hand.
    folded: Vec<PartyIndex>,
    filled: Option<PartyIndex>,
    /// Opened by hand, the latest first.
    picked: Vec<PartyIndex>,
}

impl Claims {
    /// The sort is stable, so an open pane stays open until its room is needed.
    fn follow(&mut self, frame: &Frame) {
        if self.order.len() != frame.panes.len() {
            *self = Self { order: (0..frame.panes.len() as PartyIndex).collect(), ..Self::default() };
        }
        if self.moment.replace(frame.moment()) != Some(frame.moment()) {
            let sender = frame.diagram.latest_message().map(|(from, ..)| from);
            self.order.sort_by_key(|&party| {
                let pane = &frame.panes[usize::from(party)];
                Reverse((pane.stepped && sender == Some(party), pane.stepped, pane.is_next))
            });
        }
    }

    fn set(&mut self, party: PartyIndex, extent: Extent) {
        self.order.sort_by_key(|&other| other != party);
        self.folded.retain(|&other| other != party);
        self.folded.extend((extent == Extent::Folded).then_some(party));
        self.filled = (extent == Extent::Filled).then_some(party);
        self.picked.retain(|&other| other != party);
        self.picked.insert(0, party);
    }

    /// Whether a party stands for those who share its program: it was picked, or else is of most interest.
    fn stands_for(&self, party: PartyIndex, others: &[PartyIndex]) -> bool {
        self.picked.iter().chain(&self.order).find(|&&one| one == party || others.contains(&one))
            == Some(&party)
    }
}

#[component]
pub fn Panes(Props { frame, is_generic }: &Props) -> Html {
    let (node, redraw, shared) = (use_node_ref(), use_force_update(), use_mut_ref(Claims::default));
    let (page, size) = (use_page(), use_size(&node));
    let onwidth = use_callback(page, |width, page| page.adjust_view(move |view| view.pane_width = width));
    let onextent = use_callback((), {
        let shared = shared.clone();
        move |(party, extent), ()| {
            shared.borrow_mut().set(party, extent);
            redraw.force_update();
        }
    });
    shared.borrow_mut().follow(frame);
    let claims = shared.borrow();
    let (filled, shrink) = (claims.filled, onextent.clone());
    use_keys(move |key| {
        filled.filter(|_| key == "escape").map(|party| shrink.emit((party, Extent::Usual))).is_some()
    });

    let is_wanted = |party: &PartyIndex| {
        let others = &frame.panes[usize::from(*party)].shares_with;
        !claims.folded.contains(party) && (!is_generic || claims.stands_for(*party, others))
    };
    let wanted: Vec<_> = claims.order.iter().copied().filter(is_wanted).collect();
    let (width, height) = size.map_or((0.0, 0.0), |size| (size.width / size.rem, size.height / size.rem));
    let arrangement = Arrangement::fitting(width, height, frame.panes.len(), wanted.len());
    let mut open = wanted[..arrangement.open].to_vec();
    open.sort_unstable();
    let pane = |party| {
        let place = open.iter().position(|&other| other == party);
        let extent = match place {
            _ if filled == Some(party) => Extent::Filled,
            Some(_) => Extent::Usual,
            None => Extent::Folded,
        };
        // All programs are laid out for one width, which is that of the pane in most need.
        let is_measured = filled.or(open.first().copied()) == Some(party) && size.is_some();
        html! {
            <PartyPane {frame} {party} {extent} {is_generic} span={arrangement.span(place)}
                onextent={onextent.clone()} onwidth={is_measured.then(|| onwidth.clone())} />
        }
    };
    html! {
        <div class="panes" ref={node} style={arrangement.grid()}>
            { for (0..frame.panes.len() as PartyIndex).map(pane) }
        </div>
    }
}
