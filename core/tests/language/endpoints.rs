//! Endpoints, data and its JSON, as a host program uses them.

use std::collections::{HashMap, VecDeque};

use helambda::{Data, Endpoint, Next, Program, Status};

use crate::support::program;

const TYPES: &str = "type Tree a = Leaf | Node (Tree a) a (Tree a);
    type Entry = {key : String, value : Int};
    type Chain = End | Link Chain;";

/// Runs every party, with each message passing through its JSON, and gives the results.
fn connected(program: &Program) -> Vec<String> {
    let mut endpoints: Vec<_> =
        program.parties().into_iter().map(|party| program.endpoint(party).unwrap()).collect();
    let mut queues: HashMap<(String, String), VecDeque<String>> = HashMap::new();
    loop {
        let mut results = Vec::new();
        for endpoint in &mut endpoints {
            let me = endpoint.party().to_owned();
            match endpoint.advance() {
                Next::Send { to, value } => to.into_iter().for_each(|recipient| {
                    queues.entry((me.clone(), recipient.to_owned())).or_default().push_back(value.to_json());
                }),
                Next::Receive { from } => {
                    if let Some(json) = queues.entry((from.to_owned(), me)).or_default().pop_front() {
                        endpoint.receive(&Data::from_json(&json).unwrap()).unwrap();
                    }
                }
                Next::Finished(result) => results.push(result.to_string()),
                Next::Failed(problem) => panic!("{problem:?}"),
            }
        }
        if results.len() == endpoints.len() {
            return results;
        }
    }
}

fn assert_as_simulated(source: &str) {
    let program = program(&format!("{TYPES} {source}"));
    let mut run = program.run();
    assert_eq!(run.finish(), Status::Finished);
    let simulated: Vec<_> =
        program.parties().into_iter().map(|party| run.result(party).unwrap().to_string()).collect();
    assert!(connected(&program) == simulated, "{source}");
}

/// q, about to receive a value of this type.
fn awaiting(ty: &str, example: &str) -> Endpoint {
    let mut q =
        program(&format!("{TYPES} input x : ({ty})@p = {example}; com[p][q] x")).endpoint("q").unwrap();
    assert!(matches!(q.advance(), Next::Receive { from: "p" }));
    q
}

fn failure(endpoint: &mut Endpoint) -> (&'static str, String) {
    let Next::Failed(problem) = endpoint.advance() else { panic!("it has not failed") };
    (problem.code, problem.message)
}

#[test]
fn variants_records_generics_groups_and_draws_run_as_simulated() {
    assert_as_simulated("com[p][q] (Node Leaf {value = 1, key = \"k\"} Leaf) == Leaf");
    assert_as_simulated("com[p][q] (Pair (Some (Inl ())) list(Inr True, Inl ()))");
    assert_as_simulated(
        "def relay[a][b](x : t@a) = com[a][b] x;
        let e = relay[p][q](Node Leaf (Pair {key = \"k\", value = 1} list(Some True)) Leaf);
        case e of | Node _ (Pair {value} _) _ => value | Leaf => 0",
    );
    assert_as_simulated(
        "parties boss, w[3]; list(for v in [w] . com[v][boss] (Pair random[v](99) random[v](99)))",
    );
    assert_as_simulated("case[p -> q] (Link End)@p of | End => 1@q | Link _ => 2");
}

#[test]
fn a_very_deep_value_crosses_without_recursion() {
    assert_as_simulated(
        "def chain(n : Int@p, so_far : Chain@p) : Chain@p = if n == 0 then so_far else chain(n - 1, Link so_far);
        com[q][p] (com[p][q] chain(100000, End))",
    );
    let wraps: [fn(Data) -> Data; 3] = [
        |inner| Data::list([inner]),
        |inner| Data::record([("x", inner)]),
        |inner| Data::variant("A", [1.into(), inner]),
    ];
    let deep = (0..200_000).fold(Data::Unit, |inner, level| wraps[level % 3](inner));
    assert!(Data::from_json(&deep.to_json()).unwrap() == deep.clone() && format!("{deep:?}").len() > 200_000);
}

#[test]
fn version_1_of_the_json_is_as_documented() {
    let data = Data::tuple([
        Data::list([().into(), true.into(), i64::MIN.into(), "a\"\n\u{1}é".into(), Data::list([])]),
        Data::variant(
            "Put",
            [Data::variant("Stop", []), Data::record([("key", "k".into()), ("n", 1.into())])],
        ),
        Data::Elsewhere,
    ]);
    let json = concat!(
        r#"{"version":1,"value":{"tuple":[[null,true,-9223372036854775808,"a\"\n\u0001é",[]],"#,
        r#"{"variant":["Put",{"variant":["Stop"]},{"record":{"key":"k","n":1}}]},{"elsewhere":null}]}}"#
    );
    assert_eq!((data.to_json().as_str(), Data::from_json(json)), (json, Ok(data.clone())));
    // Another writer may space it, and order its keys, as it likes.
    let respaced =
        serde_json::to_string_pretty(&serde_json::from_str::<serde_json::Value>(json).unwrap()).unwrap();
    assert_eq!(Data::from_json(&respaced), Ok(data));
    for cut in (0..json.len()).filter(|&cut| json.is_char_boundary(cut)) {
        assert!(Data::from_json(&json[..cut]).is_err(), "{cut}");
    }
}

#[test]
fn json_that_is_not_data_is_refused() {
    let values = [
        "1.5",
        "9223372036854775808",
        "[1,]",
        "[,1]",
        "[1 2]",
        "{}",
        r#"{"variant":[]}"#,
        r#"{"key":1}"#,
        "nul",
        "1}",
    ];
    for value in values {
        assert!(Data::from_json(&format!(r#"{{"version":1,"value":{value}}}"#)).is_err(), "{value}");
    }
    let refusal = |text: &str| Data::from_json(text).unwrap_err().to_string();
    assert!(refusal(r#"{"version":2,"value":{"new":1}}"#).contains("version 2"));
    assert!(refusal(r#"{"value":1,"value":1}"#).contains("one `version`"));
    assert!(
        refusal(&format!(r#"{{"version":1,"value":[{}0]}}"#, "0,".repeat(4_000_000))).contains("size limit")
    );
}

#[test]
fn data_is_equal_as_the_language_has_it() {
    let record = |fields: [(&str, i64); 2]| Data::record(fields.map(|(name, value)| (name, value.into())));
    assert_eq!(record([("a", 1), ("b", 2)]), record([("b", 2), ("a", 1)]));
    assert_ne!(record([("a", 1), ("b", 2)]), record([("b", 1), ("a", 2)]));
    assert_eq!(Data::variant("Inr", [Data::Unit]), false.into());
    assert_ne!(Data::variant("Inr", [1.into()]), Data::variant("Inl", [1.into()]));
    assert_ne!(Data::list([1.into()]), Data::list([1.into(), 1.into()]));
}

#[test]
fn a_message_is_checked_all_the_way_down_and_a_refusal_changes_nothing() {
    let leaf = || Data::variant("Leaf", []);
    let node = |entry| Data::variant("Node", [leaf(), entry, leaf()]);
    let entry = |fields: &[(&str, Data)]| node(Data::record(fields.iter().cloned()));
    let (key, value) = (("key", Data::from("k")), ("value", Data::from(1)));
    let mut q = awaiting("Tree Entry", "Leaf");
    for wrong in [
        node(1.into()),
        node(Data::Elsewhere),
        entry(std::slice::from_ref(&key)),
        entry(&[key.clone(), key.clone()]),
        entry(&[key.clone(), ("value", "1".into())]),
        entry(&[key.clone(), value.clone(), ("more", 1.into())]),
        Data::variant("Node", [leaf()]),
        Data::variant("End", []),
        node(Data::variant("Entry", ["k".into(), 1.into()])),
        Data::list([]),
        true.into(),
    ] {
        assert!(q.receive(&wrong).unwrap_err().to_string().contains("is expected"), "{wrong:?}");
    }
    q.receive(&entry(&[value, key])).unwrap();
    assert!(
        matches!(q.advance(), Next::Finished(tree) if tree.to_string() == "Node Leaf {key = \"k\", value = 1} Leaf")
    );
    assert!(q.receive(&leaf()).unwrap_err().to_string().contains("not waiting"));

    let mut q = awaiting("() + Int", "Inr 1");
    assert!(q.receive(&false.into()).is_err() && q.receive(&true.into()).is_ok());
    let shared = (0..60).fold(leaf(), |tree, _| Data::variant("Node", [tree.clone(), 1.into(), tree]));
    assert!(awaiting("Tree Int", "Leaf").receive(&shared).unwrap_err().to_string().contains("size limit"));
}

#[test]
fn a_host_function_stands_in_for_a_definition_and_its_answer_is_checked() {
    let source = format!(
        "{TYPES} def find(key : String@p, n : Int@p) = ({{key = key, value = n}}, True@p);
        def twice(n : Int) = 2 * n;
        let (entry, _) = find(\"k\", twice(2@p)); entry.value"
    );
    let with = |answer: fn(&Data) -> Result<Data, Box<dyn std::error::Error>>| {
        let mut p = program(&source).endpoint("p").unwrap();
        p.replace("twice", |n| Ok(Data::Int(10 * n.as_int().unwrap()))).unwrap();
        p.replace("find", answer).unwrap();
        p
    };
    let mut p = with(|given| {
        Ok(Data::tuple([
            Data::record([("key", given.parts()[0].clone()), ("value", given.parts()[1].clone())]),
            false.into(),
        ]))
    });
    assert!(matches!(p.advance(), Next::Finished(result) if result.data() == Some(20.into())));

    let mut p = with(|_| Err("the database is down".into()));
    assert_eq!(
        failure(&mut p),
        ("host", "the function in place of `find` failed: the database is down".to_owned())
    );
    assert_eq!(p.status(), Status::RuntimeError);
    let (code, message) = failure(&mut with(|_| Ok(Data::tuple([1.into(), false.into()]))));
    assert!(code == "host" && message.contains("an Int where Entry is expected"), "{message}");
}

#[test]
fn only_a_definition_of_data_at_this_party_alone_can_be_replaced() {
    let source = "def tell(n : Int@p) = com[p][q] n; def inc(n : Int) = n + 1; def theirs(n : Int@q) = n;
        def call(f : (Int@p -> Int@p)@p) = f 1;
        (theirs(tell(inc(1@p))), inc(1@[p, q]), call((fn n : Int@p . n)@p))";
    let mut p = program(source).endpoint("p").unwrap();
    for (name, words) in
        [("tell", "involves q"), ("inc", "involves q"), ("theirs", "no definition"), ("call", "a function")]
    {
        let refusal = p.replace(name, |data| Ok(data.clone())).unwrap_err().to_string();
        assert!(refusal.contains(words), "{refusal}");
    }
}

#[test]
fn a_host_can_pause_a_computation_and_supply_the_draws() {
    let source = "def down(n : Int@p) : Int@p = if n == 0 then random[p](10) else down(n - 1); down(100)";
    let mut p = program(source).endpoint("p").unwrap();
    p.draw_with(|bound| bound - 3);
    assert!(p.advance_by(50).is_none() && p.status() == Status::Running);
    assert!(matches!(p.advance(), Next::Finished(result) if result.data() == Some(7.into())));

    let mut limited = program(source);
    limited.set_max_steps(50);
    let mut p = limited.endpoint("p").unwrap();
    assert_eq!((failure(&mut p).0, p.status()), ("limit", Status::StepLimit));
    assert!(helambda::check("1@p + 2@q").unchecked_program().unwrap().endpoint("p").is_err());
}

#[test]
fn a_message_in_a_generic_definition_must_have_a_type_that_it_is_used_at() {
    let generic = format!(
        "{TYPES} type Twin = {{key : String, value : Int}}; type Swapped = {{value : Int, key : String}};
        def relay[a][b](x : t@a) = com[a][b] x;
        def wrap[a][b](x : t@a) = relay[a][b](list(x));
        def swap(n : Int@[p, q], x : t@p, y : u@p) : ()@q =
          if n == 0 then let _ = com[p][q] x; () else swap(n - 1, y, x);
        def grow(n : Int@[p, q], x : t@p) : ()@q = if n == 0 then let _ = com[p][q] x; () else grow(n - 1, list(x));"
    );
    let accepted = |main: &str| {
        [1.into(), "a".into(), Data::list([1.into()]), Data::list(["a".into()])].map(|data| {
            let mut q = program(&format!("{generic} {main}")).endpoint("q").unwrap();
            assert!(matches!(q.advance(), Next::Receive { .. }));
            q.receive(&data).is_ok()
        })
    };
    assert_eq!(accepted("relay[p][q](1)"), [true, false, false, false]);
    assert_eq!(accepted("wrap[p][q](\"a\")"), [false, false, false, true]);
    assert_eq!(accepted("swap(1, 1, \"a\")"), [true, true, false, false]);

    let records = "let a : Entry@p = {key = \"a\", value = 1}; let b : Twin@p = {key = \"b\", value = 2};
        let c : Swapped@p = {key = \"c\", value = 3};
        let (a, b, c) = (relay[p][q](a), relay[p][q](b), relay[p][q](c));
        (a, b, c, a.value + b.value + c.value, b == {b with value = 2})";
    for main in [records, "grow(40, Link End)"] {
        assert_as_simulated(&format!("{} {main}", generic.strip_prefix(TYPES).unwrap()));
    }
}
