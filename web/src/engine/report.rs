//! What the worker posts, and the bytes that it crosses as.

use std::error::Error;

use helambda::playground::protocol::{Frame, Response};
use serde::{Deserialize, Serialize};

/// Posted once when the worker starts, once for each request, and as long work goes on.
#[derive(Debug, PartialEq)]
pub struct Report {
    pub responses: Vec<Response>,
    /// The worker is ready for another request.
    pub listening: bool,
    pub busy: bool,
}

/// A frame has thousands of tokens, so it goes without field names. The rest go as JSON, which takes any record.
#[derive(Serialize, Deserialize)]
enum Packed {
    Frame(Box<Frame>),
    Json(String),
}

impl Report {
    pub fn encode(self) -> Result<Vec<u8>, Box<dyn Error>> {
        let pack = |response| match response {
            Response::Frame(frame) => Ok(Packed::Frame(frame)),
            other => serde_json::to_string(&other).map(Packed::Json),
        };
        let packed: Vec<_> = self.responses.into_iter().map(pack).collect::<Result<_, _>>()?;
        Ok(postcard::to_allocvec(&(packed, self.listening, self.busy))?)
    }

    pub fn decode(bytes: &[u8]) -> Result<Self, Box<dyn Error>> {
        let (packed, listening, busy): (Vec<_>, _, _) = postcard::from_bytes(bytes)?;
        let unpack = |packed| match packed {
            Packed::Frame(frame) => Ok(Response::Frame(frame)),
            Packed::Json(text) => serde_json::from_str(&text),
        };
        Ok(Self { responses: packed.into_iter().map(unpack).collect::<Result<_, _>>()?, listening, busy })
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
