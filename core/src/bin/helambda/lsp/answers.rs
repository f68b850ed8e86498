//! Each request, in the protocol's terms.

use helambda::editor::Role;
use helambda::{Diagnostic, Edit, Severity};
use lsp_types::{
    self as lsp, CompletionItemKind, DiagnosticSeverity, TextDocumentPositionParams, WorkspaceEdit,
};
use serde_json::{Value, json};

use super::file::File;

type Answer<T> = Result<Option<T>, String>;

/// The protocol's name for each role, which themes know how to colour. A party is a namespace.
const LEGEND: [(Role, &str); 12] = [
    (Role::Comment, "comment"),
    (Role::Keyword, "keyword"),
    (Role::Operator, "operator"),
    (Role::Number, "number"),
    (Role::Text, "string"),
    (Role::Party, "namespace"),
    (Role::Type, "type"),
    (Role::TypeVariable, "typeParameter"),
    (Role::Constructor, "enumMember"),
    (Role::Field, "property"),
    (Role::Function, "function"),
    (Role::Variable, "variable"),
];

pub fn capabilities() -> Value {
    json!({
        "serverInfo": {"name": "helambda", "version": env!("CARGO_PKG_VERSION")},
        "capabilities": {
            "textDocumentSync": {"openClose": true, "change": lsp::TextDocumentSyncKind::FULL},
            "hoverProvider": true,
            "completionProvider": {"triggerCharacters": ["@", "["]},
            "definitionProvider": true,
            "referencesProvider": true,
            "renameProvider": {"prepareProvider": true},
            "codeActionProvider": {"codeActionKinds": [lsp::CodeActionKind::QUICKFIX]},
            "documentFormattingProvider": true,
            "semanticTokensProvider": {
                "legend": {"tokenTypes": LEGEND.map(|(_, name)| name), "tokenModifiers": []},
                "full": true,
            },
        },
    })
}

pub fn diagnostics(file: &File) -> Vec<lsp::Diagnostic> {
    file.document().diagnostics().iter().map(|found| diagnostic(file, found)).collect()
}

fn diagnostic(file: &File, found: &Diagnostic) -> lsp::Diagnostic {
    let related = found.labels.iter().filter(|label| !label.message.is_empty()).map(|label| {
        lsp::DiagnosticRelatedInformation {
            location: file.location(&label.range),
            message: label.message.clone(),
        }
    });
    lsp::Diagnostic {
        range: found.labels.first().map(|label| file.range(&label.range)).unwrap_or_default(),
        severity: Some(if found.severity == Severity::Error {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        }),
        code: Some(lsp::NumberOrString::String(found.code.to_owned())),
        source: Some("helambda".to_owned()),
        message: found
            .help
            .iter()
            .fold(found.message.clone(), |message, help| format!("{message}\nhelp: {help}")),
        related_information: Some(related.collect()),
        ..lsp::Diagnostic::default()
    }
}

/// The fixes of the diagnostics on the lines asked about, wherever in them the cursor is.
pub fn fixes(file: &File, params: lsp::CodeActionParams) -> Answer<lsp::CodeActionResponse> {
    if params.context.only.is_some_and(|kinds| !kinds.contains(&lsp::CodeActionKind::QUICKFIX)) {
        return Ok(None);
    }
    let mut actions = Vec::new();
    for found in file.document().diagnostics() {
        let shown = diagnostic(file, found);
        if shown.range.start.line <= params.range.end.line && params.range.start.line <= shown.range.end.line
        {
            actions.extend(found.fixes.iter().enumerate().map(|(rank, fix)| {
                lsp::CodeActionOrCommand::CodeAction(lsp::CodeAction {
                    title: fix.title.clone(),
                    kind: Some(lsp::CodeActionKind::QUICKFIX),
                    diagnostics: Some(vec![shown.clone()]),
                    edit: Some(workspace_edit(file, &fix.edits)),
                    is_preferred: Some(rank == 0),
                    ..lsp::CodeAction::default()
                })
            }));
        }
    }
    Ok(Some(actions))
}

pub fn hover(file: &File, params: lsp::HoverParams) -> Answer<lsp::Hover> {
    Ok(file.document().hover(file.offset(params.text_document_position_params.position)).map(|hover| {
        let mut value = format!("```helambda\n{}\n```", hover.type_text);
        for (title, parties) in [("Owners", &hover.owners), ("Present", &hover.present)] {
            if !parties.is_empty() {
                value += &format!("\n\n{title}: `{}`", parties.join("`, `"));
            }
        }
        let contents =
            lsp::HoverContents::Markup(lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value });
        lsp::Hover { contents, range: Some(file.range(&hover.range)) }
    }))
}

pub fn completion(file: &File, params: lsp::CompletionParams) -> Answer<lsp::CompletionResponse> {
    let offered = file.document().completions(file.offset(params.text_document_position.position));
    let items = offered.into_iter().map(|(label, detail)| {
        let kind = match detail {
            "party" => CompletionItemKind::MODULE,
            "function" => CompletionItemKind::FUNCTION,
            "type" => CompletionItemKind::STRUCT,
            "constructor" => CompletionItemKind::ENUM_MEMBER,
            "keyword" => CompletionItemKind::KEYWORD,
            _ => CompletionItemKind::VARIABLE,
        };
        lsp::CompletionItem { kind: Some(kind), ..lsp::CompletionItem::new_simple(label, detail.to_owned()) }
    });
    Ok(Some(lsp::CompletionResponse::Array(items.collect())))
}

pub fn definition(file: &File, params: lsp::GotoDefinitionParams) -> Answer<lsp::GotoDefinitionResponse> {
    let declared = file.document().definition(file.offset(params.text_document_position_params.position));
    Ok(declared.map(|bytes| file.location(&bytes).into()))
}

pub fn references(file: &File, params: lsp::ReferenceParams) -> Answer<Vec<lsp::Location>> {
    let offset = file.offset(params.text_document_position.position);
    let left_out = file.document().definition(offset).filter(|_| !params.context.include_declaration);
    let mentions =
        file.document().references(offset).into_iter().filter(|bytes| Some(bytes) != left_out.as_ref());
    Ok(Some(mentions.map(|bytes| file.location(&bytes)).collect()))
}

pub fn renamable(file: &File, params: TextDocumentPositionParams) -> Answer<lsp::PrepareRenameResponse> {
    let name = file.document().renamable(file.offset(params.position))?;
    Ok(Some(lsp::PrepareRenameResponse::Range(file.range(&name))))
}

pub fn rename(file: &File, params: lsp::RenameParams) -> Answer<WorkspaceEdit> {
    let edits =
        file.document().rename(file.offset(params.text_document_position.position), &params.new_name)?;
    Ok(Some(workspace_edit(file, &edits)))
}

/// Each token's place is relative to the one before.
pub fn colours(file: &File, _: lsp::SemanticTokensParams) -> Answer<lsp::SemanticTokensResult> {
    let mut last = lsp::Position::default();
    let tokens = file.document().colours().into_iter().filter_map(|(bytes, role)| {
        let token_type = LEGEND.iter().position(|&(listed, _)| listed == role)? as u32;
        let lsp::Range { start, end } = file.range(&bytes);
        let before = std::mem::replace(&mut last, start);
        let delta_line = start.line - before.line;
        let delta_start = start.character - if delta_line == 0 { before.character } else { 0 };
        let length = end.character.saturating_sub(start.character);
        Some(lsp::SemanticToken { delta_line, delta_start, length, token_type, token_modifiers_bitset: 0 })
    });
    Ok(Some(lsp::SemanticTokens { result_id: None, data: tokens.collect() }.into()))
}

/// A text that does not parse is left alone with no complaint, since editors format on every save.
pub fn format(file: &File, _: lsp::DocumentFormattingParams) -> Answer<Vec<lsp::TextEdit>> {
    Ok(file.document().format().ok().map(|edits| file.edits(&edits)))
}

fn workspace_edit(file: &File, edits: &[Edit]) -> WorkspaceEdit {
    WorkspaceEdit::new([(file.uri.clone(), file.edits(edits))].into())
}
