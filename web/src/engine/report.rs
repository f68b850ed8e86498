//! What the worker posts, and the bytes that it crosses as.

use helambda::playground::protocol::Response;
use serde::{Deserialize, Serialize};

/// Posted once when the worker starts, once for each request, and as long work goes on.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub responses: Vec<Response>,
    /// The worker is ready for another request.
    pub listening: bool,
    pub busy: bool,
}

/// Without field names: a frame has thousands of tokens, and the code that reads names adds to the download.
impl Report {
    pub fn encode(&self) -> postcard::Result<Vec<u8>> {
        postcard::to_allocvec(self)
    }

    pub fn decode(bytes: &[u8]) -> postcard::Result<Self> {
        postcard::from_bytes(bytes)
    }
}

#[test]
fn answers_arrive_as_they_were_sent() {
    use helambda::playground::protocol::{Action, Document, Request};

    let mut session = helambda::playground::Session::default();
    let source = crate::examples::named(crate::examples::FIRST).unwrap().source.to_owned();
    let requests = [
        Request::OpenLink("#code=1@p".to_owned()),
        Request::Load(Document { source, ..Document::default() }),
        Request::Act(Action::NextMessage),
        Request::Act(Action::Run),
    ];
    let responses: Vec<_> = requests.into_iter().flat_map(|request| session.handle(request)).collect();
    let report = || Report { responses: responses.clone(), listening: true, busy: false };
    assert_eq!(Report::decode(&report().encode().unwrap()).unwrap(), report());
}
