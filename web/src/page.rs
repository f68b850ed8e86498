//! A component's handle on the rest of the page. It never changes, so using it causes no redraw.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use helambda::playground::protocol::{Action, Request, Response, ViewOptions};
use yew::prelude::*;

use crate::{app::Msg, drafts::Drafts, editor::Editor, hooks::use_latest};

#[derive(Clone)]
pub struct Page(Rc<Services>);

pub struct Services {
    pub editor: Editor,
    pub drafts: RefCell<Drafts>,
    /// The page is a compact stepper inside another.
    pub is_embedded: bool,
    app: Callback<Msg>,
    listeners: RefCell<Vec<Weak<Listener>>>,
}

type Listener = RefCell<Option<Rc<dyn Fn(&Response)>>>;

impl Page {
    pub fn new(app: Callback<Msg>, is_embedded: bool) -> Self {
        let editor = Editor::new(app.reform(|()| Msg::Edited), app.reform(Msg::Ask));
        Self(Rc::new(Services {
            editor,
            drafts: RefCell::default(),
            is_embedded,
            app,
            listeners: RefCell::default(),
        }))
    }

    pub fn send(&self, message: Msg) {
        self.app.emit(message);
    }

    /// An event handler that sends the app a message.
    pub fn on<E: 'static>(&self, message: impl Fn(E) -> Msg + 'static) -> Callback<E> {
        self.app.reform(message)
    }

    /// An event handler that moves the run.
    pub fn acting<E: 'static>(&self, action: Action) -> Callback<E> {
        self.on(move |_| Msg::Act(action))
    }

    /// Asks the engine something. `use_answers` hears the answer.
    pub fn ask(&self, request: Request) {
        self.send(Msg::Ask(request));
    }

    /// Changes what the engine puts in its frames.
    pub fn adjust_view(&self, change: impl FnOnce(&mut ViewOptions) + 'static) {
        self.send(Msg::AdjustView(Box::new(change)));
    }

    pub fn notify(&self, notice: String) {
        self.send(Msg::Notify(Some(notice)));
    }

    pub fn announce(&self, response: &Response) {
        self.listeners.borrow_mut().retain(|listener| listener.strong_count() > 0);
        let listeners: Vec<_> = self
            .listeners
            .borrow()
            .iter()
            .filter_map(|listener| listener.upgrade()?.borrow().clone())
            .collect();
        listeners.iter().for_each(|listener| listener(response));
    }
}

impl std::ops::Deref for Page {
    type Target = Services;

    fn deref(&self) -> &Services {
        &self.0
    }
}

impl PartialEq for Page {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

#[hook]
pub fn use_page() -> Page {
    use_context()
        .unwrap_or_else(|| wasm_bindgen::throw_str("internal error: a component is outside the page"))
}

/// Hears every answer of the engine, for as long as the component is on the page.
#[hook]
pub fn use_answers<F: Fn(&Response) + 'static>(listener: F) {
    let page = use_page();
    let latest = use_latest(Rc::new(listener) as Rc<dyn Fn(&Response)>);
    use_memo((), |()| page.listeners.borrow_mut().push(Rc::downgrade(&latest)));
}
