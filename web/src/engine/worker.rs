//! The worker's side: hands requests to the session, and does long work in slices so that Stop and
//! edits get through.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use gloo::events::EventListener;
use helambda::playground::{Session, protocol::Response};
use js_sys::{Date, Reflect, Uint8Array};
use wasm_bindgen::{JsCast, JsValue, throw_val};
use web_sys::{MessageChannel, MessageEvent, MessagePort};

use super::Report;

const SLICE_MS: f64 = 20.0;
const PROGRESS_EVERY_MS: f64 = 100.0;

/// Starts answering the page. Any later failure is thrown, which the page sees as the worker's death.
pub fn serve() -> Result<(), JsValue> {
    // A worker's global scope serves as its port. On the page's own thread, the page supplies one.
    let supplied = Reflect::get(&js_sys::global(), &"helambdaEnginePort".into())?;
    let server = Rc::new(Server {
        port: supplied.dyn_into().unwrap_or_else(|_| js_sys::global().unchecked_into()),
        session: RefCell::default(),
        alarm: MessageChannel::new()?,
        alarm_set: Cell::new(false),
        last_report: Cell::new(0.0),
    });

    let this = server.clone();
    EventListener::new(&server.port, "message", move |event| {
        this.answer(event.unchecked_ref()).unwrap_or_else(|error| throw_val(error));
    })
    .forget();

    let this = server.clone();
    EventListener::new(&server.alarm.port1(), "message", move |_| {
        this.resume().unwrap_or_else(|error| throw_val(error));
    })
    .forget();
    server.alarm.port1().start();

    server.report(Vec::new(), true)
}

struct Server {
    port: MessagePort,
    session: RefCell<Session>,
    /// A message to oneself yields to the event loop without `setTimeout`'s minimum delay.
    alarm: MessageChannel,
    alarm_set: Cell<bool>,
    last_report: Cell<f64>,
}

impl Server {
    fn answer(&self, event: &MessageEvent) -> Result<(), JsValue> {
        let request = postcard::from_bytes(&Uint8Array::new(&event.data()).to_vec())
            .map_err(|error| error.to_string())?;
        let mut responses = self.session.borrow_mut().handle(request);
        responses.extend(self.work()?);
        self.report(responses, true)
    }

    fn resume(&self) -> Result<(), JsValue> {
        self.alarm_set.set(false);
        let responses = self.work()?;
        let due = (Date::now() - self.last_report.get()).abs() >= PROGRESS_EVERY_MS;
        if responses.is_empty() && self.session.borrow().is_busy() && !due {
            return Ok(());
        }
        self.report(responses, false)
    }

    fn work(&self) -> Result<Vec<Response>, JsValue> {
        let mut session = self.session.borrow_mut();
        let mut responses = Vec::new();
        let start = Date::now();
        while session.is_busy() && (Date::now() - start).abs() < SLICE_MS {
            responses.extend(session.work());
        }
        if session.is_busy() && !self.alarm_set.replace(true) {
            self.alarm.port2().post_message(&JsValue::NULL)?;
        }
        Ok(responses)
    }

    fn report(&self, mut responses: Vec<Response>, listening: bool) -> Result<(), JsValue> {
        let session = self.session.borrow();
        let busy = session.is_busy();
        responses.extend(session.progress().filter(|_| busy));
        self.last_report.set(Date::now());
        let bytes = Report { responses, listening, busy }.encode().map_err(|error| error.to_string())?;
        self.port.post_message(&Uint8Array::from(bytes.as_slice()))
    }
}
