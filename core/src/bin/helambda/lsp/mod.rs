//! `helambda lsp`: the Language Server Protocol, over standard input and output.
//!
//! It only translates. What is said about a text comes from `helambda::editor`, as it does on the page.

mod answers;
mod file;

use std::collections::BTreeMap;
use std::io::{self, BufReader, Write};

use file::File;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::{PublishDiagnosticsParams, Uri};
use serde_json::Value;

use crate::Stop;

/// Why a request has no answer.
type Refusal = (ErrorCode, String);

#[derive(Default)]
struct Server {
    phase: Phase,
    files: BTreeMap<String, File>,
    /// Those whose diagnostics the client has yet to hear.
    changed: Vec<Uri>,
}

#[derive(Default, PartialEq)]
enum Phase {
    #[default]
    Starting,
    Serving,
    ShutDown,
}

pub fn serve(mut out: &mut dyn Write) -> Result<(), Stop> {
    let (mut input, mut server) = (BufReader::new(io::stdin().lock()), Server::default());
    let unreadable = |error| Stop::Usage(format!("the editor's message cannot be read: {error}"));
    while let Some(message) = Message::read(&mut input).map_err(unreadable)? {
        match message {
            Message::Request(request) => Message::from(server.respond(request)).write(&mut out)?,
            Message::Notification(notice) if notice.method == told::Exit::METHOD => break,
            Message::Notification(notice) => _ = server.hear(notice),
            Message::Response(_) => {}
        }
        // Of several edits that came together, only the last is checked.
        if input.buffer().is_empty() {
            server.news().try_for_each(|notice| Message::from(notice).write(&mut out))?;
        }
    }
    if server.phase == Phase::ShutDown { Ok(()) } else { Err(Stop::Failed) }
}

impl Server {
    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        let refuse = |code, why: &str| Err((code, why.to_owned()));
        let answer = match (&self.phase, method.as_str()) {
            (Phase::Starting, asked::Initialize::METHOD) => {
                self.phase = Phase::Serving;
                Ok(answers::capabilities())
            }
            (Phase::Starting, _) => refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first"),
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has been shut down"),
            (Phase::Serving, asked::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Serving, method) => self.answer(method, params),
        };
        match answer {
            Ok(result) => Response::new_ok(id, result),
            Err((code, why)) => Response::new_err(id, code as i32, why),
        }
    }

    fn answer(&self, method: &str, params: Value) -> Result<Value, Refusal> {
        match method {
            asked::HoverRequest::METHOD => self.ask::<asked::HoverRequest>(params, answers::hover),
            asked::Completion::METHOD => self.ask::<asked::Completion>(params, answers::completion),
            asked::GotoDefinition::METHOD => self.ask::<asked::GotoDefinition>(params, answers::definition),
            asked::References::METHOD => self.ask::<asked::References>(params, answers::references),
            asked::PrepareRenameRequest::METHOD => {
                self.ask::<asked::PrepareRenameRequest>(params, answers::renamable)
            }
            asked::Rename::METHOD => self.ask::<asked::Rename>(params, answers::rename),
            asked::CodeActionRequest::METHOD => self.ask::<asked::CodeActionRequest>(params, answers::fixes),
            asked::SemanticTokensFullRequest::METHOD => {
                self.ask::<asked::SemanticTokensFullRequest>(params, answers::colours)
            }
            asked::Formatting::METHOD => self.ask::<asked::Formatting>(params, answers::format),
            _ => Err((ErrorCode::MethodNotFound, format!("helambda does not answer `{method}`"))),
        }
    }

    /// Every request is about one open file.
    fn ask<R: asked::Request>(
        &self,
        params: Value,
        answer: fn(&File, R::Params) -> Result<R::Result, String>,
    ) -> Result<Value, Refusal> {
        let invalid = |why| (ErrorCode::InvalidParams, why);
        let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
        let file = self.files.get(uri).ok_or_else(|| invalid(format!("the file `{uri}` is not open")))?;
        let params = serde_json::from_value(params).map_err(|error| invalid(error.to_string()))?;
        let result = answer(file, params).map_err(|why| (ErrorCode::RequestFailed, why))?;
        serde_json::to_value(result).map_err(|error| (ErrorCode::InternalError, error.to_string()))
    }

    /// A notice has no answer, so one that is unknown or malformed can only be dropped.
    fn hear(&mut self, Notification { method, params }: Notification) -> Option<()> {
        fn read<N: told::Notification>(params: Value) -> Option<N::Params> {
            serde_json::from_value(params).ok()
        }
        let uri = match method.as_str() {
            _ if self.phase != Phase::Serving => return None,
            told::DidOpenTextDocument::METHOD => {
                let opened = read::<told::DidOpenTextDocument>(params)?.text_document;
                self.files.insert(
                    opened.uri.to_string(),
                    File::new(opened.uri.clone(), opened.version, opened.text),
                );
                opened.uri
            }
            told::DidChangeTextDocument::METHOD => {
                let edit = read::<told::DidChangeTextDocument>(params)?;
                let file = self.files.get_mut(edit.text_document.uri.as_str())?;
                edit.content_changes
                    .into_iter()
                    .for_each(|change| file.change(edit.text_document.version, change));
                edit.text_document.uri
            }
            told::DidCloseTextDocument::METHOD => {
                let uri = read::<told::DidCloseTextDocument>(params)?.text_document.uri;
                self.files.remove(uri.as_str())?.uri
            }
            _ => return None,
        };
        self.changed.retain(|other| *other != uri);
        self.changed.push(uri);
        Some(())
    }

    /// A file that was closed has its diagnostics cleared.
    fn news(&mut self) -> impl Iterator<Item = Notification> {
        self.changed.drain(..).map(|uri| {
            let file = self.files.get(uri.as_str());
            let (diagnostics, version) = (file.map(answers::diagnostics), file.map(|file| file.version));
            let params = PublishDiagnosticsParams::new(uri, diagnostics.unwrap_or_default(), version);
            Notification::new(told::PublishDiagnostics::METHOD.to_owned(), params)
        })
    }
}
