//! The key-value stores.

use std::collections::HashMap;
use std::fmt;

use crate::scenario::{Scenario, list, scenarios, text};

#[derive(Clone, Copy)]
pub enum Request {
    Put(&'static str, i64),
    Get(&'static str),
}

use Request::{Get, Put};

pub const STOCK: [(&str, i64); 2] = [("figs", 3), ("plums", 8)];
pub const REQUESTS: [Request; 4] = [Put("pears", 7), Put("figs", 1), Get("plums"), Get("limes")];

pub fn replicated_store() -> Vec<Scenario> {
    scenarios(REQUESTS, |run, request| {
        let (reply, store) = begin(run, request, request.as_sum());
        run.send("client", &["primary"], request.as_sum());
        run.send("primary", &["backup"], request.as_sum());
        if let Put(..) = request {
            run.send("backup", &["primary"], text("stored"));
        }
        run.send("primary", &["client"], reply);
        run.tuple_result(&[("client", reply.to_string()), ("primary", store.clone()), ("backup", store)]);
    })
}

pub fn store_as_haschor() -> Vec<Scenario> {
    scenarios(REQUESTS, |run, request| {
        let (reply, store) = begin(run, request, request.to_string());
        run.send("client", &["primary"], request);
        run.send("primary", &["client", "backup"], request);
        if let Put(..) = request {
            run.send("primary", &["backup"], request);
            run.send("backup", &["primary"], text("stored"));
        }
        run.send("primary", &["client"], reply);
        run.tuple_result(&[("client", reply.to_string()), ("primary", store.clone()), ("backup", store)]);
    })
}

pub fn mirrored_store() -> Vec<Scenario> {
    scenarios(REQUESTS, |run, request| {
        let (reply, store) = begin(run, request, request.as_sum());
        run.send("client", &["primary", "backup"], request.as_sum());
        run.send("primary", &["client"], reply);
        run.result("client", format!("({reply}, ⊥)"));
        run.result("primary", format!("(⊥, {store})"));
        run.result("backup", format!("(⊥, {store})"));
    })
}

pub fn store_session() -> Vec<Scenario> {
    let overwriting = [Put("a", 1), Put("b", 2), Get("a"), Put("a", 3), Get("a"), Get("b"), Get("c")];
    scenarios([&[][..], &REQUESTS, &overwriting], |run, requests| {
        run.input("requests", list(requests));
        let (mut store, mut replies) = (HashMap::new(), Vec::new());
        for &request in requests {
            let reply = serve(&mut store, request);
            run.send("client", &["server"], format!("Some ({request})"));
            run.send("server", &["client"], reply);
            replies.push(reply);
        }
        run.send("client", &["server"], "None");
        run.result("client", list(replies));
    })
}

/// Sets the inputs, and gives the reply and the new store, whose newest entry comes first.
fn begin(run: &mut Scenario, request: Request, written: String) -> (i64, String) {
    let shown = |entries: &[(&str, i64)]| list(entries.iter().map(|(key, n)| format!("Pair \"{key}\" {n}")));
    run.input("request", written);
    run.input("stock", shown(&STOCK));
    let mut entries = STOCK.to_vec();
    if let Put(key, value) = request {
        entries.insert(0, (key, value));
    }
    (serve(&mut HashMap::from(STOCK), request), shown(&entries))
}

fn serve(store: &mut HashMap<&'static str, i64>, request: Request) -> i64 {
    match request {
        Put(key, value) => *store.entry(key).insert_entry(value).get(),
        Get(key) => store.get(key).copied().unwrap_or(0),
    }
}

impl Request {
    /// In the paper's notation.
    fn as_sum(self) -> String {
        match self {
            Put(key, value) => format!("Inl (Pair \"{key}\" {value})"),
            Get(key) => format!("Inr \"{key}\""),
        }
    }
}

impl fmt::Display for Request {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Put(key, value) => write!(formatter, "Put \"{key}\" {value}"),
            Get(key) => write!(formatter, "Get \"{key}\""),
        }
    }
}
