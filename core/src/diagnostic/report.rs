//! A diagnostic in the making, still in spans of the clean text.

use super::{Code, Diagnostic, Edit, Fix, Label, Severity};
use crate::limits::Limit;
use crate::text::{Source, Span};

#[derive(Clone, Debug)]
pub struct Report {
    pub code: Code,
    pub span: Span,
    pub message: String,
    /// The label of `span`.
    pub here: String,
    pub elsewhere: Vec<(Span, String)>,
    pub help: Option<String>,
    pub rule: Option<&'static str>,
    /// Best first.
    pub remedies: Vec<Remedy>,
}

/// A fix in the making.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remedy {
    pub title: String,
    pub edits: Edits,
    /// The report's help, if this is its first remedy.
    pub advice: Option<String>,
}

/// Replacements that do not overlap. Insertions at one place go in the order listed.
pub type Edits = Vec<(Span, String)>;

impl Report {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        let (message, here) = (message.into(), String::new());
        Self {
            code,
            span,
            message,
            here,
            elsewhere: Vec::new(),
            help: None,
            rule: None,
            remedies: Vec::new(),
        }
    }

    /// `subject` is what has passed the limit, with its verb: `this is`.
    pub fn past_limit(limit: Limit, span: Span, subject: &str) -> Self {
        let report = Self::new(Code::Limit, span, format!("{subject} past {limit}"));
        Self { help: limit.advice().map(str::to_owned), ..report }
    }

    /// A state that no program should reach.
    pub fn internal(span: Span, what: &str) -> Self {
        Self::new(Code::Internal, span, format!("internal error: {what}"))
            .help("this is a fault in helambda, not in the program; please report it")
    }

    pub fn here(self, label: impl Into<String>) -> Self {
        Self { here: label.into(), ..self }
    }

    pub fn also(mut self, span: impl Into<Option<Span>>, label: impl Into<String>) -> Self {
        self.elsewhere.extend(span.into().map(|span| (span, label.into())));
        self
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn rule(self, rule: &'static str) -> Self {
        Self { rule: Some(rule), ..self }
    }

    pub fn fix(mut self, title: impl Into<String>, edits: Edits) -> Self {
        self.remedies.push(Remedy { title: title.into(), edits, advice: None });
        self
    }

    /// The fix for a slip of spelling.
    pub fn respell(self, span: Span, meant: &str) -> Self {
        self.fix(format!("Change to {meant}"), vec![(span, meant.to_owned())])
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }

    pub fn diagnostic(self, source: &Source) -> Diagnostic {
        let (line, column) = source.line_and_column(source.range(self.span).start);
        let labels = std::iter::once((self.span, self.here)).chain(self.elsewhere);
        Diagnostic {
            severity: self.code.severity(),
            code: self.code.text(),
            message: self.message,
            line,
            column,
            help: self.remedies.first().and_then(|remedy| remedy.advice.clone()).or(self.help),
            rule: self.rule,
            labels: labels.map(|(span, message)| Label { range: source.range(span), message }).collect(),
            fixes: self.remedies.into_iter().map(|remedy| remedy.fix(source)).collect(),
        }
    }
}

impl Remedy {
    pub fn fix(mut self, source: &Source) -> Fix {
        self.edits.sort_by_key(|(span, _)| *span);
        // Edits that touch become one, so that they give the same text in whatever order a client makes them.
        self.edits.dedup_by(|(later, more), (span, text)| {
            let touches = span.end == later.start;
            if touches {
                *span = span.to(*later);
                text.push_str(more);
            }
            touches
        });
        let edit = |(span, replacement)| Edit { range: source.range(span), replacement };
        Fix { title: self.title, edits: self.edits.into_iter().map(edit).collect() }
    }
}

pub fn surround(span: Span, before: &str, after: &str) -> Edits {
    let edits = [(span.before(), before), (span.after(), after)];
    edits.into_iter().filter(|(_, text)| !text.is_empty()).map(|(at, text)| (at, text.to_owned())).collect()
}

/// A short piece of source in backquotes, or else `otherwise`.
pub fn quoted(text: &str, otherwise: &str) -> String {
    let text = shorten(text, 33);
    if text.chars().count() <= 32 { format!("`{text}`") } else { otherwise.to_owned() }
}

/// One line of at most `length` characters.
pub fn shorten(text: &str, length: usize) -> String {
    let mut lines = text.lines().map(str::trim).enumerate();
    let mut joined = String::new();
    while let (true, Some((index, line))) = (joined.len() <= 4 * length, lines.next()) {
        joined.extend((index > 0).then_some(' ').into_iter().chain(line.chars().take(length + 1)));
    }
    match joined.char_indices().nth(length) {
        Some((cut, _)) => format!("{}…", &joined[..cut]),
        None => joined,
    }
}
