//! Any bytes as a frame from another party, and as a message for an endpoint that awaits a value of a rich type.
#![no_main]

// The protocol is the command's, and not the library's.
#[allow(dead_code)]
#[path = "../../core/src/bin/helambda/join"]
mod join {
    pub mod frame;
    pub mod session;
    pub mod stream;
}

use std::time::Duration;

use helambda::{Data, Next, Program};
use join::frame::Terms;
use join::session::Session;

const SOURCE: &str = "type Entry = {key : String, value : Int};
    type Tree a = Leaf | Node (Tree a) a (Tree a) | Many (List (Tree a)) | Odd (Bool + () * Entry);
    input tree : (Tree Int)@p = Leaf;
    let got = com[p][q] tree;
    (got, got == Leaf, show(got))";

thread_local! {
    static PROGRAM: Program = helambda::check(SOURCE).program().expect("it is well typed");
}

fn as_message(text: &str) {
    let Ok(data) = Data::from_json(text) else { return };
    assert!(serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok(), "it is not JSON");
    assert_eq!(Data::from_json(&data.to_json()).as_ref(), Ok(&data));
    let mut q = PROGRAM.with(|program| program.endpoint("q")).expect("it has q");
    assert!(matches!(q.advance(), Next::Receive { .. }));
    if q.receive(&data).is_ok() {
        let Next::Finished(result) = q.advance() else { panic!("what passed the check then failed") };
        assert_eq!(result.data().expect("it is data").parts()[0], data);
    }
}

/// A zero byte ends each frame.
fn as_frames(bytes: &[u8]) {
    let terms = Terms { program: String::new(), parties: String::new(), inputs: String::new() };
    let parties = ["p", "q"].map(|party| (party.to_owned(), terms.clone()));
    let mut session = Session::new(parties.to_vec(), 1, 1, Duration::from_secs(60));
    for frame in bytes.split(|&byte| byte == 0) {
        if let Err(halt) = session.hear("p", frame).and_then(|()| session.tick()) {
            session.abort(&halt);
            return;
        }
        while let Ok(Some(line)) = session.receive("p") {
            as_message(&String::from_utf8_lossy(&line));
        }
        session.send("p", "line");
        session.frames(3);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    as_message(&String::from_utf8_lossy(bytes));
    as_frames(bytes);
});
