//! A search for what observers learn, as the page draws it. It runs when nothing else does, and outlives any change
//! to the secrets' values, the draws or the step.

mod odds;
mod offers;
mod witness;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::analysis::{Text, indices};
use super::protocol::{Findings, Frame, Observer, PartyIndex, Progress, Response, SecretsView};
use crate::limits::{PAGE_SEARCH_BYTES, STEPS, WORLDS};
use crate::network::timeline::Timeline;
use crate::parties::{Parties, Party};
use crate::secrets::{self, Budget, Search, Sight};

/// The session's side of it: what is on show decides what is searched for, and what is said.
#[derive(Default)]
pub struct Secrets {
    /// Kept while hidden, and ignored until it is shown again.
    inquiry: Option<Inquiry>,
    /// The run's text, unless hidden.
    text: Option<Rc<Text>>,
    shows_table: bool,
}

struct Inquiry {
    search: Search,
    coalition: Parties,
    is_stopped: bool,
    odds: FxHashMap<Sight, Rc<secrets::Odds>>,
}

impl Secrets {
    /// Starts or takes up the search that a view needs. Gives the findings, if they are wanted and ready.
    pub fn show(&mut self, text: Option<&Rc<Text>>, view: &SecretsView) -> Option<Response> {
        let coalition = if let SecretsView::Table(members) = view { Some(members.as_slice()) } else { None };
        (self.text, self.shows_table) =
            (text.filter(|_| *view != SecretsView::Hidden).cloned(), coalition.is_some());
        // One of another program will never be wanted again, and may be large.
        self.inquiry.take_if(|inquiry| text.is_none_or(|text| !inquiry.is_about(text)));
        self.inquiry = Inquiry::new(self.text.as_ref()?, coalition, self.inquiry.take());
        self.findings()
    }

    pub fn is_running(&self) -> bool {
        self.text.is_some() && self.inquiry.as_ref().is_some_and(Inquiry::is_running)
    }

    /// Gives the findings, if they are wanted and this completes them.
    pub fn work(&mut self, fuel: u32) -> Option<Response> {
        self.inquiry.as_mut()?.search.advance(fuel.into());
        self.findings()
    }

    pub fn stop(&mut self) -> Option<Response> {
        self.is_running().then_some(self.inquiry.as_mut()?)?.is_stopped = true;
        self.findings()
    }

    pub fn progress(&self) -> Option<Progress> {
        let Inquiry { search, .. } = self.inquiry.as_ref().filter(|_| self.is_running())?;
        Some(Progress::Searching { worlds: search.worlds as u32, share: search.progress() })
    }

    pub fn add_odds(&mut self, frame: &mut Frame, timeline: &Timeline) {
        let is_wanted = self.text.is_some() && !self.shows_table;
        self.inquiry.iter_mut().filter(|_| is_wanted).for_each(|inquiry| inquiry.add_odds(frame, timeline));
    }

    fn findings(&self) -> Option<Response> {
        let inquiry = self.inquiry.as_ref().filter(|inquiry| self.shows_table && !inquiry.is_running())?;
        Some(Response::Secrets(inquiry.findings(self.text.as_ref()?)))
    }
}

impl Inquiry {
    /// Takes up an earlier inquiry about the same program, if it has this coalition. With no `coalition`, any will do.
    fn new(text: &Text, coalition: Option<&[PartyIndex]>, earlier: Option<Self>) -> Option<Self> {
        let network = text.runnable()?.network();
        let coalition = coalition.map(|members| {
            let members =
                members.iter().map(|&member| Party(member)).collect::<Parties>() & network.parties();
            if members.len() > 1 { members } else { Parties::NONE }
        });
        let still_holds = |earlier: &Self| coalition.is_none_or(|asked| asked == earlier.coalition);
        if let Some(earlier) = earlier.filter(still_holds) {
            return Some(Self { is_stopped: false, ..earlier });
        }
        let coalition = coalition.unwrap_or_default();
        let observers =
            network.parties().iter().map(Parties::from).chain((!coalition.is_empty()).then_some(coalition));
        let budget = Budget { bytes: PAGE_SEARCH_BYTES, ..Budget::of(WORLDS, STEPS) };
        let search = Search::new(network.projected.clone(), &network.inputs, &[], observers, budget);
        Some(Self { search, coalition, is_stopped: false, odds: FxHashMap::default() })
    }

    /// Whether the text differs from the one searched only in its secrets' values, its draws and its moment.
    fn is_about(&self, text: &Text) -> bool {
        text.runnable().map(crate::Program::network).is_some_and(|network| {
            Rc::ptr_eq(&network.projected, &self.search.projected) && self.search.is_about(&network.inputs)
        })
    }

    /// With no secret there is nothing to search for.
    fn is_running(&self) -> bool {
        !self.is_stopped && self.search.ending.is_none() && !self.search.secrets.is_empty()
    }

    fn findings(&self, text: &Text) -> Findings {
        let (search, program) = (&self.search, &self.search.projected.program);
        let secrets = search
            .secrets
            .iter()
            .map(|secret| (program.inputs[secret.input].name.clone(), indices(secret.owners)));
        let failure = search.failure(&text.outcome().diagnostics);
        Findings {
            complete: search.ending == Some(secrets::Ending::Complete),
            was_stopped: self.is_stopped,
            summary: search.summary(),
            advice: search.advice(),
            assumptions: search.assumptions(),
            secrets: secrets.collect(),
            observers: search.observers.iter().map(|observer| self.observer(text, observer)).collect(),
            offers: offers::ranges(text, program),
            failure: failure.map(|(run, problem)| (problem.message, witness::replay(search, text, &run))),
        }
    }

    fn observer(&self, text: &Text, observer: &secrets::Observer) -> Observer {
        let mut learns = vec![None; self.search.secrets.len()];
        self.search.learns(observer).into_iter().for_each(|(secret, found)| learns[secret] = Some(found));
        Observer {
            members: indices(observer.members),
            learns,
            beyond_result: self.search.is_beyond_result(observer),
            witness: witness::of(&self.search, text, observer),
        }
    }
}
