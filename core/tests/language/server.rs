//! `helambda lsp`, at the level of the protocol. `tests/neovim.lua` has it work with a real editor.

use serde_json::{Value, json};

use crate::support::helambda;

const URI: &str = "file:///my%20work/a.hel";

fn notice(method: &str, params: Value) -> Value {
    json!({"jsonrpc": "2.0", "method": method, "params": params})
}

/// A request whose id is its place in the conversation.
fn request(method: &str, mut params: Value) -> Value {
    params["textDocument"] = json!({"uri": URI});
    json!({"jsonrpc": "2.0", "id": 0, "method": method, "params": params})
}

fn at(line: u32, character: u32) -> Value {
    json!({"line": line, "character": character})
}

fn open(text: &str) -> Value {
    let document = json!({"uri": URI, "languageId": "helambda", "version": 1, "text": text});
    notice("textDocument/didOpen", json!({"textDocument": document}))
}

/// The exit status, and all that the server said.
fn converse(messages: impl IntoIterator<Item = Value>) -> (i32, Vec<Value>) {
    let framed = messages.into_iter().enumerate().map(|(place, mut message)| {
        message.get_mut("id").into_iter().for_each(|id| *id = place.into());
        format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len())
    });
    let output = helambda(&["lsp"], framed.collect::<String>());
    let bodies =
        output.out.split("Content-Length: ").skip(1).map(|framed| framed.split_once("\r\n\r\n").unwrap().1);
    (output.exit, bodies.map(|body| serde_json::from_str(body).unwrap()).collect())
}

/// What the server says between a proper start and a proper end.
fn session(messages: impl IntoIterator<Item = Value>) -> Vec<Value> {
    let start = [request("initialize", json!({"capabilities": {}})), notice("initialized", json!({}))];
    let end = [request("shutdown", json!({})), notice("exit", Value::Null)];
    let (exit, said) = converse(start.into_iter().chain(messages).chain(end));
    assert_eq!(exit, 0);
    said.into_iter().skip(1).collect()
}

fn answer(said: &[Value], place: usize) -> &Value {
    said.iter().find(|message| message["id"] == place + 2).unwrap()
}

#[test]
fn positions_count_utf16_units_whatever_the_line_ends() {
    for end in ["\n", "\r\n", "\r"] {
        let said = session([
            open(&format!("# 🙂{end}let é = 1@p;{end}(\"🙂\", é)")),
            request(
                "textDocument/references",
                json!({"position": at(2, 7), "context": {"includeDeclaration": true}}),
            ),
        ]);
        let ranges: Vec<_> =
            answer(&said, 1)["result"].as_array().unwrap().iter().map(|it| &it["range"]).collect();
        let range = |line, start| json!({"start": at(line, start), "end": at(line, start + 1)});
        assert_eq!(ranges, [&range(1, 4), &range(2, 7)]);
    }
}

#[test]
fn every_request_has_an_answer_at_every_position_of_a_broken_text() {
    let methods = ["hover", "completion", "definition", "prepareRename"];
    let positions = (0..4).flat_map(|line| (0..16).map(move |character| at(line, character)));
    let requests = positions.flat_map(|position| {
        methods.map(|method| request(&format!("textDocument/{method}"), json!({"position": position})))
    });
    let said = session([open("let 🙂 = ('é;\r\nlet x = 1@p;\nx +")].into_iter().chain(requests));
    assert_eq!(said.iter().filter(|message| message["id"].is_u64()).count(), 4 * 16 * 4 + 1);
}

#[test]
fn semantic_tokens_tell_a_party_from_a_variable_of_the_same_name() {
    let said = session([
        open("let p = \"🙂\"@p;\r\n p # so"),
        request("textDocument/semanticTokens/full", json!({})),
    ]);
    let (comment, keyword, string, party, variable) = (0, 1, 4, 5, 11);
    let wanted = [
        [0, 0, 3, keyword, 0],
        [0, 4, 1, variable, 0],
        [0, 4, 4, string, 0],
        [0, 5, 1, party, 0],
        [1, 1, 1, variable, 0],
        [0, 2, 4, comment, 0],
    ];
    assert_eq!(answer(&said, 1)["result"]["data"], json!(wanted.concat()));
}

#[test]
fn a_change_to_part_of_a_text_is_taken_too() {
    let change = json!({"range": {"start": at(0, 5), "end": at(0, 99)}, "text": "q"});
    let document = json!({"uri": URI, "version": 2});
    let said = session([
        open("\"🙂\"@)(\n"),
        notice("textDocument/didChange", json!({"textDocument": document, "contentChanges": [change]})),
        request("textDocument/formatting", json!({"options": {"tabSize": 2, "insertSpaces": true}})),
    ]);
    assert_eq!(answer(&said, 2)["result"], json!([]));
}

#[test]
fn what_cannot_be_answered_is_an_error_and_the_server_goes_on() {
    let said = session([
        request("textDocument/hover", json!({"position": at(0, 0)})),
        open("1@p"),
        notice("textDocument/didChange", json!(3)),
        request("textDocument/hover", json!({"position": "here"})),
        request("workspace/symbol", json!({})),
        request("textDocument/rename", json!({"position": at(0, 2), "newName": "if"})),
    ]);
    assert_eq!(
        [0, 3, 4, 5].map(|place| &answer(&said, place)["error"]["code"]),
        [-32602, -32602, -32601, -32803]
    );

    let (exit, said) = converse([request("textDocument/hover", json!({}))]);
    assert_eq!((exit, &said[0]["error"]["code"]), (1, &json!(-32002)));
    let output = helambda(&["lsp"], "hello\n");
    assert!(output.exit == 2 && output.err.contains("cannot be read"));
}
