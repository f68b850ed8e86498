//! One running engine, as `web/glue/engine.ts` starts it.

use helambda::playground::protocol::Request;
use wasm_bindgen::prelude::*;
use yew::Callback;

use super::{Cause, Event, Report};

#[wasm_bindgen(js_namespace = helambdaGlue)]
extern "C" {
    #[wasm_bindgen(js_name = Engine)]
    type Glue;

    #[wasm_bindgen(constructor, js_class = Engine)]
    fn new(in_page: bool, on_report: JsValue, on_death: JsValue) -> Glue;
    #[wasm_bindgen(method, catch)]
    fn post(this: &Glue, request: JsValue) -> Result<(), JsValue>;
    #[wasm_bindgen(method)]
    fn end(this: &Glue);
}

pub struct Connection(Glue);

impl Connection {
    pub fn open(in_page: bool, events: &Callback<Event>) -> Self {
        let (reports, deaths) = (events.clone(), events.clone());
        let on_report = Closure::<dyn Fn(Vec<u8>)>::new(move |bytes: Vec<u8>| {
            reports.emit(Report::decode(&bytes).map_or(Event::Died(Cause::Other), Event::Report));
        });
        let on_death = Closure::<dyn Fn(bool, bool)>::new(move |had_started, has_overflowed| {
            deaths.emit(Event::Died(match (had_started, has_overflowed) {
                (false, _) => Cause::NotLoaded,
                (true, true) => Cause::StackOverflow,
                (true, false) => Cause::Other,
            }));
        });
        Self(Glue::new(in_page, on_report.into_js_value(), on_death.into_js_value()))
    }

    pub fn post(&self, request: &Request) -> Result<(), JsValue> {
        let bytes = postcard::to_allocvec(request).map_err(|error| error.to_string())?;
        self.0.post(js_sys::Uint8Array::from(bytes.as_slice()).into())
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.0.end();
    }
}
