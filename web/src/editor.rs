//! The CodeMirror editor of `web/glue/editor.ts`.

use helambda::playground::protocol::{Analysis, Assistance, Fix, Hover, Range, Request};
use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::Callback;

#[wasm_bindgen(js_namespace = helambdaGlue)]
extern "C" {
    #[wasm_bindgen(js_name = Editor)]
    type Glue;

    #[wasm_bindgen(constructor, js_class = Editor)]
    fn new(on_edit: JsValue, on_hover: JsValue, on_assist: JsValue) -> Glue;
    #[wasm_bindgen(method)]
    fn mount(this: &Glue, parent: &Element);
    #[wasm_bindgen(method)]
    fn text(this: &Glue) -> String;
    #[wasm_bindgen(method)]
    fn open(this: &Glue, text: &str, folded_lines: usize);
    #[wasm_bindgen(method)]
    fn annotate(this: &Glue, analysis: JsValue);
    #[wasm_bindgen(method, js_name = lightStep)]
    fn light_step(this: &Glue, range: JsValue);
    #[wasm_bindgen(method, js_name = lightPointed)]
    fn light_pointed(this: &Glue, range: JsValue);
    #[wasm_bindgen(method)]
    fn select(this: &Glue, range: JsValue);
    #[wasm_bindgen(method, js_name = applyFix)]
    fn apply_fix(this: &Glue, fix: JsValue);
    #[wasm_bindgen(method)]
    fn format(this: &Glue);
    #[wasm_bindgen(method, js_name = answerAssist)]
    fn answer_assist(this: &Glue, id: u32, answer: JsValue);
    #[wasm_bindgen(method, js_name = answerHover)]
    fn answer_hover(this: &Glue, offset: u32, hover: JsValue);
}

pub struct Editor(Glue);

impl Editor {
    /// `ask` takes the editor's own requests to the engine.
    pub fn new(on_edit: Callback<()>, ask: Callback<Request>) -> Self {
        let hover = ask.reform(|offset| Request::Hover { offset });
        let on_edit = Closure::<dyn Fn()>::new(move || on_edit.emit(()));
        let on_hover = Closure::<dyn Fn(u32)>::new(move |offset| hover.emit(offset));
        let on_assist = Closure::<dyn Fn(u32, String, JsValue)>::new(move |id, source, assist| {
            let assist =
                serde_wasm_bindgen::from_value(assist).expect_throw("internal error: an unknown assist");
            ask.emit(Request::Assist { id, source, assist });
        });
        Self(Glue::new(on_edit.into_js_value(), on_hover.into_js_value(), on_assist.into_js_value()))
    }

    pub fn mount(&self, parent: &Element) {
        self.0.mount(parent);
    }

    pub fn text(&self) -> String {
        self.0.text()
    }

    /// The first `folded_lines` start folded away.
    pub fn open(&self, text: &str, folded_lines: usize) {
        self.0.open(text, folded_lines);
    }

    pub fn annotate(&self, analysis: &Analysis) {
        self.0.annotate(record(analysis));
    }

    pub fn light_step(&self, range: Option<Range>) {
        self.0.light_step(record(&range));
    }

    pub fn light_pointed(&self, range: Option<Range>) {
        self.0.light_pointed(record(&range));
    }

    pub fn select(&self, range: Range) {
        self.0.select(record(&range));
    }

    pub fn apply_fix(&self, fix: &Fix) {
        self.0.apply_fix(record(fix));
    }

    pub fn format(&self) {
        self.0.format();
    }

    pub fn answer_assist(&self, id: u32, answer: Option<&Assistance>) {
        self.0.answer_assist(id, record(&answer));
    }

    pub fn answer_hover(&self, offset: u32, hover: Option<&Hover>) {
        self.0.answer_hover(offset, record(&hover));
    }
}

/// These records arrived through the same conversion, so it cannot fail on them.
fn record(value: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).unwrap_or_default()
}
