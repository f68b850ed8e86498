//! Faults in records, numbers and inputs.

use crate::diagnostic::{Code, Report, shorten};
use crate::infer::Checker;
use crate::parties::listed;
use crate::resolve::spelling;
use crate::syntax::tree::Name;
use crate::text::Span;
use crate::types::DataId;
use crate::value::Constructor;

impl Checker<'_> {
    pub(in crate::infer) fn not_a_record(&mut self, data: DataId, field: &Name) {
        let message = format!("{} is no record, so it has no field `{}`", self.data_text(data), field.text);
        let help = "`case` takes a variant apart, and a function goes before its argument: length(xs)";
        self.report(Report::new(Code::RecordFields, field.span, message).help(help).rule("TField"));
    }

    pub(in crate::infer) fn no_such_field(&mut self, record: &Constructor, field: &Name) {
        let fields = record.fields().unwrap_or_default();
        let report = Report::new(
            Code::RecordFields,
            field.span,
            format!("`{}` has no field `{}`", record.name(), field.text),
        );
        self.report(
            match spelling::suggestion(&field.text, fields.iter().map(|field| &**field), self.faults.count) {
                Some(near) => report.help(format!("did you mean `{near}`?")).respell(field.span, &near),
                None => report.help(format!("its fields are {}", shorten(&fields.join(", "), 120))),
            },
        );
    }

    pub(in crate::infer) fn missing_fields(
        &mut self,
        record: &Constructor,
        missing: Vec<String>,
        span: Span,
    ) {
        let message =
            format!("this `{}` lacks {}", record.name(), shorten(&listed(&missing).unwrap_or_default(), 120));
        let help = "give every field, or start from another record: {old with field = ...}";
        self.report(Report::new(Code::RecordFields, span, message).help(help).rule("TData"));
    }

    pub(in crate::infer) fn no_record_with(&mut self, field: &Name) {
        let report = Report::new(
            Code::RecordFields,
            field.span,
            format!("no record type has a field `{}`", field.text),
        );
        self.report(report.help(format!("declare one: type Entry = {{{} : Int}};", field.text)));
    }

    pub(in crate::infer) fn ambiguous_record(&mut self, one: &str, other: &str, span: Span) {
        let report = Report::new(
            Code::NeedsAnnotation,
            span,
            format!("nothing says whether this is `{one}` or `{other}`"),
        );
        self.report(report.help(format!("give its type where it is named: let x : {one}@[p] = ...")));
    }
}

pub fn integer_range(text: &str, span: Span) -> Report {
    Report::new(Code::IntegerRange, span, format!("{} does not fit in an Int", shorten(span.of(text), 30)))
        .help(format!("an Int is from {} to {}", i64::MIN, i64::MAX))
}

pub fn bad_input(quoted: &str, span: Span, wanted: &str, is_text: bool) -> Report {
    let report = Report::new(Code::BadInput, span, format!("{quoted} is not a value of type {wanted}"));
    if is_text { report.help("a String goes in double quotes") } else { report }
}

pub fn located_default(span: Span) -> Report {
    Report::new(Code::BadInput, span, "an input's value cannot depend on any party")
        .here("this is at particular parties")
        .help("write it with literals, operators and local definitions; its type says who has it")
}

pub fn range_of_numbers(span: Span, found: &str) -> Report {
    Report::new(Code::BadInput, span, format!("`..` is a range of Ints, but this input is {found}"))
        .help("list its values instead: in list(a, b, c)")
}
