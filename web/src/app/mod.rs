//! What the whole page shares. `message` lists what can happen to it; each other submodule has one concern.

mod documents;
mod message;
mod opening;
mod recovery;
mod running;

use gloo::{events::EventListener, utils::window};
use yew::prelude::*;

use crate::{
    browser, embedding,
    engine::Engine,
    examples::Header,
    history,
    page::Page,
    palette::Roster,
    view::{self, Controls, Divider, EmbeddedBar, Messages, Source, Stage, TopBar, ValueReader},
};
use {documents::Work, running::Run};
pub use {message::Msg, recovery::Health};

pub struct App {
    page: Page,
    engine: Engine,
    health: Health,
    work: Work,
    run: Run,
    notice: Option<AttrValue>,
    /// What to focus after the next render.
    focus: Option<&'static str>,
    _listeners: Vec<EventListener>,
}

impl App {
    /// Tells scripts whether the page shows the answer to everything asked of it. It is set directly, since
    /// a request does not itself cause a redraw.
    fn mark_settled(&self, is_drawn: bool) {
        let is_answered = self.engine.is_idle() || !self.health.is_running();
        let is_settled = is_drawn && is_answered && self.work.reader.is_none();
        if let Some(page) = browser::find(".page") {
            page.set_attribute("data-settled", if is_settled { "true" } else { "false" }).ok();
        }
    }

    /// The panes show an earlier text, since this one cannot run.
    fn is_stale(&self) -> bool {
        self.run.frame.is_some() && self.work.analysis.as_ref().is_some_and(|analysis| !analysis.runnable)
    }
}

impl Component for App {
    type Message = Msg;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let send = context.link().callback(std::convert::identity);
        let page = Page::new(send, embedding::strip(&history::fragment()).is_some());
        let on = |event, message: fn() -> Msg| {
            let page = page.clone();
            EventListener::new(&window(), event, move |_| page.send(message()))
        };
        let mut listeners = vec![
            on("popstate", || Msg::Navigated),
            on("storage", || Msg::StorageChanged),
            on("afterprint", || Msg::Printed),
            EventListener::new(&window(), "pagehide", |_| recovery::end_start()),
        ];
        listeners.extend(opening::listen_for_drops(&page));
        let mut app = Self {
            engine: Engine::new(page.on(Msg::Engine)),
            health: Health::at_start(),
            work: Work::default(),
            run: Run::default(),
            notice: None,
            focus: None,
            _listeners: listeners,
            page,
        };
        app.follow_address();
        app
    }

    fn update(&mut self, _: &Context<Self>, message: Msg) -> bool {
        let redraw = self.handle(message);
        self.mark_settled(!redraw);
        redraw
    }

    fn view(&self, _: &Context<Self>) -> Html {
        let (Work { draft, analysis, revision, opened_at, .. }, run) = (&self.work, &self.run);
        let (is_embedded, is_stale) = (self.page.is_embedded, self.is_stale());
        let name = AttrValue::from(draft.stem().to_owned());
        let frame = run.frame.clone().map(view::ByAddress);
        let analysis = analysis.clone().map(view::ByAddress);
        let roster =
            run.frame.as_ref().map(|frame| Roster::new(&frame.parties, &frame.hues)).unwrap_or_default();
        let header = Header::of(&draft.source);
        html! {
            <ContextProvider<Page> context={self.page.clone()}>
            <ContextProvider<Roster> context={roster}>
                <div class={classes!("page", is_embedded.then_some("embedded"), is_stale.then_some("stale"))}>
                    if is_embedded {
                        <EmbeddedBar title={header.clone().map(|header| header.title)} notice={&self.notice} />
                    } else {
                        <TopBar {revision} notice={&self.notice} />
                    }
                    <main>
                        if !is_embedded {
                            <Source {header} analysis={analysis.clone()} {revision}
                                lesson={draft.lesson.clone()} inputs={draft.inputs.clone()} />
                            <Divider name="source" label="Width of the editor" usual={35} />
                        }
                        <Stage frame={frame.clone()} {analysis} {revision} {opened_at} {is_stale}
                            health={self.health} progress={run.progress.clone()} />
                        <Divider name="messages" label="Width of the diagram" usual={20} sizes_next=true />
                        <Messages frame={frame.clone()} {name} />
                    </main>
                    <Controls {frame} {is_stale} is_ready={self.work.awaited.is_none()}
                        progress={run.progress.clone()} seeking={run.seeking} is_playing={run.playing.is_some()} />
                    <ValueReader />
                    <span class="ruler">{ str::repeat("0", 100) }</span>
                </div>
            </ContextProvider<Roster>>
            </ContextProvider<Page>>
        }
    }

    fn rendered(&mut self, _: &Context<Self>, is_first: bool) {
        if let Some(frame) = is_first.then(|| browser::find(".loading")).flatten() {
            frame.remove();
        }
        if let Some(selector) = self.focus.take() {
            browser::focus(selector);
        }
        self.mark_settled(true);
        self.print_when_ready();
    }
}
