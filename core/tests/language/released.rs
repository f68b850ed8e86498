//! What the first release printed and shared, recorded from it. These fixtures are never recorded again.

use helambda::link::{self, Link};
use helambda::playground::Session;
use helambda::playground::protocol::{Opened, Request, Response};
use helambda::{Program, Run};
use serde_json::{Value as Json, json};

use crate::support::helambda;

/// Fields that must be there, but whose content is for people, and may be reworded or moved.
const WORDING: [&str; 9] =
    ["message", "help", "rule", "labels", "fixes", "line", "column", "summary", "replay"];
const COLUMNS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/fixtures/release-0.1/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

fn records(name: &str) -> Vec<Json> {
    fixture(name).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn source_of(record: &Json) -> String {
    fixture(&format!("programs/{}.hel", record["program"].as_str().unwrap()))
}

/// Later output may have more fields, other warnings, and other line breaks in a projection.
fn assert_covers(found: &Json, recorded: &Json, path: &str) {
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    match (found, recorded) {
        (Json::Object(found), Json::Object(recorded)) => {
            for (key, recorded) in recorded {
                let path = format!("{path}.{key}");
                let found = found.get(key).unwrap_or_else(|| panic!("{path} is gone"));
                if !WORDING.contains(&key.as_str()) {
                    assert_covers(found, recorded, &path);
                }
            }
        }
        (Json::Array(found), Json::Array(recorded)) => {
            let [found, recorded] = [found, recorded]
                .map(|items| items.iter().filter(|item| item["severity"] != "warning").collect::<Vec<_>>());
            assert_eq!(found.len(), recorded.len(), "the length of {path}");
            for (index, (found, recorded)) in found.into_iter().zip(recorded).enumerate() {
                assert_covers(found, recorded, &format!("{path}[{index}]"));
            }
        }
        (Json::String(found), Json::String(recorded)) if path.contains(".projections.") => {
            assert_eq!(words(found), words(recorded), "{path}")
        }
        _ => assert_eq!(found, recorded, "{path}"),
    }
}

#[test]
fn every_command_prints_the_json_that_it_did() {
    for record in records("commands.jsonl") {
        let recorded = record["arguments"].as_array().unwrap().iter().map(|word| word.as_str().unwrap());
        let arguments: Vec<_> = recorded.chain(["-", "--json"]).collect();
        let (output, what) = (helambda(&arguments, source_of(&record)), &record["program"]);
        assert_covers(&output.json(), &record["output"], &format!("{what} {arguments:?}: "));
        assert_eq!(output.exit, record["exit"], "{what} {arguments:?}");
    }
}

fn moment(program: &Program, run: &Run) -> Json {
    let parties = program.parties();
    let messages = run
        .messages()
        .map(|sent| format!("{} → {}: {}", sent.from, sent.to.join(", "), sent.value.canonical()));
    json!({
        "status": run.status(),
        "steps": parties.iter().map(|party| run.steps(party)).collect::<Vec<_>>(),
        "messages": messages.collect::<Vec<_>>(),
        "results": parties.iter().map(|party| Some(run.result(party)?.canonical())).collect::<Vec<_>>(),
    })
}

#[test]
fn every_step_that_a_v1_link_lists_is_still_taken() {
    for record in records("links.jsonl") {
        let what = format!("{} at step {}", record["program"], record["step"]);
        let Ok(Link::Program(shared)) = link::decode(record["link"].as_str().unwrap()) else {
            panic!("{what} does not open")
        };
        assert_eq!((&shared.source, json!(shared.step)), (&source_of(&record), record["step"].clone()));
        let mut program = helambda::check(&shared.source).unchecked_program().expect(&what);
        shared.inputs.iter().for_each(|(name, value)| program.set_input(name, value).unwrap());
        assert_eq!(json!(program.parties()), record["parties"], "{what}");

        let mut run = program.run();
        let (taken, undone) = shared.choices.split_at(shared.step as usize);
        for (choices, expected) in [(taken, "opened"), (undone, "end")] {
            for digit in choices.chars() {
                assert!(run.step(program.parties()[COLUMNS.find(digit).unwrap()]), "{what}");
            }
            assert_eq!(moment(&program, &run), record[expected], "{what}");
        }
    }
}

#[test]
fn the_page_opens_a_v1_link_at_its_moment() {
    for record in records("links.jsonl") {
        let mut session = Session::default();
        let link = record["link"].as_str().unwrap().to_owned();
        let Some(Response::Opened(Ok(Opened::Document(document)))) =
            session.handle(Request::OpenLink(link)).pop()
        else {
            panic!("{} does not open", record["program"])
        };
        let mut responses = session.handle(Request::Load(document));
        while session.is_busy() {
            responses.extend(session.work());
        }
        let Some(Response::Frame(frame)) = responses.pop() else { panic!("no frame") };
        assert_eq!(
            json!([frame.step, frame.diagram.total_messages, frame.notice]),
            json!([record["step"], record["opened"]["messages"].as_array().unwrap().len(), null]),
            "{}",
            record["program"]
        );
    }
}
