//! Any text as a link, and any bytes as the content of a well-formed one; what opens is loaded as the page would.
#![no_main]

use base64::Engine as _;
use helambda::link::{self, Link};
use helambda::playground::Session;
use helambda::playground::protocol::{Action, Opened, Request, Response};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let packed =
        base64::prelude::BASE64_URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(bytes, 0));
    for text in
        [String::from_utf8_lossy(bytes).into_owned(), format!("#v1={packed}"), format!("#v2={packed}")]
    {
        if let Ok(Link::Program(shared)) = link::decode(&text) {
            assert_eq!(shared.encode().and_then(|again| link::decode(&again)), Ok(Link::Program(shared)));
        }
        let mut session = Session::default();
        if let Some(Response::Opened(Ok(Opened::Document(document)))) =
            session.handle(Request::OpenLink(text)).pop()
        {
            session.handle(Request::Load(document));
            for action in [Action::LocalStep, Action::NextMessage, Action::Back] {
                session.handle(Request::Act(action));
            }
        }
    }
});
