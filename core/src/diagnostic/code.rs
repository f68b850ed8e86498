//! The codes of errors and warnings. Scripts depend on them, so none is ever renamed.

use super::Severity;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Code {
    Encoding,
    Lookalike,
    KeywordCase,
    Syntax,
    CaseArms,
    NoSelect,
    NoExpression,
    IntegerRange,
    UnknownName,
    UnknownParty,
    UnknownType,
    DuplicateName,
    NoParties,
    RecursiveType,
    PartyArguments,
    OneSender,
    BadInput,
    NeedsAnnotation,
    NotData,
    NotAFunction,
    NoSuchElement,
    TypeMismatch,
    RecordFields,
    NotAMember,
    EmptySet,
    KnowledgeOfChoice,
    AbsentParty,
    MissingValue,
    OwnersDiffer,
    NoCommonOwner,
    NoMerge,
    CannotTranslate,
    ExtraMessage,
    SimilarParty,
    RedundantMessage,
    UnreachableArm,
    DoubleMinus,
    AlwaysRuns,
    Overflow,
    DivisionByZero,
    EmptyDraw,
    Deadlock,
    Network,
    Host,
    Limit,
    Internal,
}

impl Code {
    pub fn text(self) -> &'static str {
        match self {
            Self::Encoding => "encoding",
            Self::Lookalike => "lookalike",
            Self::KeywordCase => "keyword-case",
            Self::Syntax => "syntax",
            Self::CaseArms => "case-arms",
            Self::NoSelect => "no-select",
            Self::NoExpression => "no-expression",
            Self::IntegerRange => "integer-range",
            Self::UnknownName => "unknown-name",
            Self::UnknownParty => "unknown-party",
            Self::UnknownType => "unknown-type",
            Self::DuplicateName => "duplicate-name",
            Self::NoParties => "no-parties",
            Self::RecursiveType => "recursive-type",
            Self::PartyArguments => "party-arguments",
            Self::OneSender => "one-sender",
            Self::BadInput => "bad-input",
            Self::NeedsAnnotation => "needs-annotation",
            Self::NotData => "not-data",
            Self::NotAFunction => "not-a-function",
            Self::NoSuchElement => "no-such-element",
            Self::TypeMismatch => "type-mismatch",
            Self::RecordFields => "record-fields",
            Self::NotAMember => "not-a-member",
            Self::EmptySet => "empty-set",
            Self::KnowledgeOfChoice => "knowledge-of-choice",
            Self::AbsentParty => "absent-party",
            Self::MissingValue => "missing-value",
            Self::OwnersDiffer => "owners-differ",
            Self::NoCommonOwner => "no-common-owner",
            Self::NoMerge => "no-merge",
            Self::CannotTranslate => "cannot-translate",
            Self::ExtraMessage => "extra-message",
            Self::SimilarParty => "similar-party",
            Self::RedundantMessage => "redundant-message",
            Self::UnreachableArm => "unreachable-arm",
            Self::DoubleMinus => "double-minus",
            Self::AlwaysRuns => "always-runs",
            Self::Overflow => "overflow",
            Self::DivisionByZero => "division-by-zero",
            Self::EmptyDraw => "empty-draw",
            Self::Deadlock => "deadlock",
            Self::Network => "network",
            Self::Host => "host",
            Self::Limit => "limit",
            Self::Internal => "internal",
        }
    }

    pub fn severity(self) -> Severity {
        use Code::*;
        match self {
            SimilarParty | RedundantMessage | UnreachableArm | DoubleMinus | AlwaysRuns => Severity::Warning,
            ExtraMessage => Severity::Warning,
            _ => Severity::Error,
        }
    }

    /// A program whose only errors are of this kind can be run anyway.
    pub fn is_about_location(self) -> bool {
        use Code::*;
        matches!(self, KnowledgeOfChoice | AbsentParty | MissingValue | OwnersDiffer | NoCommonOwner)
    }
}
