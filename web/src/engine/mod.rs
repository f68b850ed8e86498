//! The page's handle on the engine worker.
//!
//! One request is in flight at a time, and those waiting behind it are merged. That is the only debounce:
//! a keystroke is checked at once, and a burst of them costs two checks.

mod connection;
mod outbox;
mod report;
pub mod worker;

use gloo::timers::callback::Timeout;
use helambda::playground::protocol::Request;
use yew::Callback;

use connection::Connection;
use outbox::Outbox;
pub use report::Report;

/// The engine answers in slices of milliseconds, so a silence this long means that it hangs.
const PATIENCE_MS: u32 = 20_000;

pub enum Event {
    Report(Report),
    Died(Cause),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Cause {
    /// It never started, so no text is to blame.
    NotLoaded,
    /// Safari gives a worker too small a stack for the deepest programs.
    StackOverflow,
    Other,
}

pub struct Engine {
    connection: Option<Connection>,
    events: Callback<Event>,
    outbox: Outbox,
    listening: bool,
    busy: bool,
    watchdog: Option<Timeout>,
    /// The engine runs on the page's own thread, whose stack is larger than a worker's.
    in_page: bool,
}

impl Engine {
    pub fn new(events: Callback<Event>) -> Self {
        Self {
            connection: None,
            events,
            outbox: Outbox::default(),
            listening: false,
            busy: false,
            watchdog: None,
            in_page: false,
        }
    }

    /// Starts the worker first, if none is alive.
    pub fn send(&mut self, request: Request) {
        self.outbox.push(request);
        self.connection.get_or_insert_with(|| Connection::open(self.in_page, &self.events));
        self.flush();
    }

    /// To be called with each report, before its responses are acted on.
    pub fn acknowledge(&mut self, report: &Report) {
        self.listening |= report.listening;
        self.busy = report.busy;
        self.watchdog = None;
        if self.busy || !self.listening {
            self.watch();
        }
        self.flush();
    }

    /// Ends the worker and forgets what it was asked.
    pub fn end(&mut self) {
        *self = Self { in_page: self.in_page, ..Self::new(self.events.clone()) };
    }

    /// Has the next engine run on the page's own thread. False if the last one did too.
    pub fn move_into_page(&mut self) -> bool {
        !std::mem::replace(&mut self.in_page, true)
    }

    /// Long work is in progress.
    pub fn is_busy(&self) -> bool {
        self.busy
    }

    /// Every request has had its final answer.
    pub fn is_idle(&self) -> bool {
        self.listening && !self.busy
    }

    fn flush(&mut self) {
        let Some(connection) = self.connection.as_ref().filter(|_| self.listening) else { return };
        let Some(request) = self.outbox.pop() else { return };
        self.listening = false;
        match connection.post(&request) {
            Ok(()) => self.watch(),
            Err(_) => self.events.emit(Event::Died(Cause::Other)),
        }
    }

    fn watch(&mut self) {
        let events = self.events.clone();
        self.watchdog = Some(Timeout::new(PATIENCE_MS, move || events.emit(Event::Died(Cause::Other))));
    }
}
