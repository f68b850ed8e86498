//! Values of the wrong shape, and missing annotations.

use super::{Place, Role, several};
use crate::diagnostic::{Code, Report, surround};
use crate::infer::Checker;
use crate::infer::fixes::{Proposal, pieces};
use crate::infer::solver::Fit;
use crate::parties::Parties;
use crate::syntax::tree::{Expr, Name, TypeExpr, TypeKind};
use crate::text::Span;
use crate::types::{Data, DataId, Type, TypeId, Types};

impl Checker<'_> {
    pub(in crate::infer) fn mismatch(
        &mut self,
        span: Span,
        found: &str,
        wanted: &str,
        place: Place,
        fit: Fit,
    ) {
        let code = if fit == Fit::OwnersDiffer { Code::OwnersDiffer } else { Code::TypeMismatch };
        let is_tuple = found.starts_with('(') && found.contains(", ") && !found.ends_with(']');
        let wanted =
            if matches!(place, Place::Half(_)) && fit == Fit::ShapesDiffer { "a Pair" } else { wanted };
        let message =
            format!("{} needs {wanted}, but {} is {found}", place.subject(self.text), self.quote(span));
        let report = Report::new(code, span, message)
            .here(format!("this is {found}"))
            .also(place.span(), format!("this asks for {wanted}"))
            .rule(place.rule());
        self.report(match place {
            Place::Operand("+", _) if found == "String" || found.starts_with("List") => {
                report.help("join with `++`")
            }
            Place::Operand("++", _) if wanted == "String" => report.help("`show` gives any data as text"),
            Place::Half(_) if is_tuple => {
                report.help("a tuple is no Pair: take it apart with `let (a, b) = ...` or `lookup[1][p]`")
            }
            _ if found.starts_with("Option ") && !wanted.starts_with("Option ") => {
                report.help("it may be None: take it apart with case ... of | Some x => ... | None => ...")
            }
            Place::Lookup(_) => report.help("`fst` and `snd` take a Pair apart, and `nth` looks in a list"),
            _ if fit == Fit::OwnersDiffer && found.contains(" -> ") => report.help(
                "a function keeps its participants; one written in place, or a `def` with no owners, runs anywhere",
            ),
            _ if fit == Fit::OwnersDiffer => report.help("the shapes agree, but the parties must too"),
            _ => report,
        });
    }

    /// A mismatch of two located types, unless a family stands where the list of its parts would do.
    pub(in crate::infer) fn misfit(
        &mut self,
        expr: &Expr,
        found: TypeId,
        wanted: TypeId,
        wanted_text: &str,
        place: Place,
        fit: Fit,
    ) {
        let (types, mark) = (&self.solver.types, self.faults.mark());
        let wants_list = types.data_of(wanted).is_some_and(|data| matches!(types.data(data), Data::List(_)));
        let is_gatherable = wants_list && matches!(types.get(found), Type::Family(..));
        self.mismatch(expr.span, &self.type_text(found), wanted_text, place, fit);
        if is_gatherable {
            let edits = surround(expr.span, "list(", ")");
            self.faults.amend(mark, |report| {
                report.help("a family is no list, but list(xs) makes one").fix("Make it a list", edits)
            });
        }
    }

    pub(in crate::infer) fn not_data(&mut self, ty: TypeId, span: Span, role: Role) {
        let (action, rule) = match role {
            Role::Sent => ("be sent".to_owned(), "TCom"),
            Role::Guard => ("choose a branch".to_owned(), "TCase"),
            Role::Operand => ("be an operand".to_owned(), "TOp"),
            Role::Narrowed => ("be kept at fewer owners".to_owned(), "TApp"),
            Role::Input => ("be an input".to_owned(), "TInput"),
            Role::Record => ("have fields".to_owned(), "TField"),
            Role::Part(name) if name.contains(' ') => (format!("go inside {name}"), "TData"),
            Role::Part(name) => (format!("go inside `{name}`"), constructor_rule(name)),
        };
        let (what, help) = match self.solver.types.get(ty) {
            Type::Tuple(_) => (
                "tuple",
                "the parts of a tuple may live at different parties; a record or `Pair a b` is data",
            ),
            Type::Family(..) => {
                ("family", "take one member's part, xs[w], or make a list of them all, list(xs)")
            }
            _ => ("function", "a function stays with its participants; apply it, and use its result"),
        };
        self.report(
            Report::new(Code::NotData, span, format!("only data can {action}, and this is a {what}"))
                .help(help)
                .rule(rule),
        );
    }

    pub(in crate::infer) fn not_data_type(&mut self, written: &TypeExpr) -> DataId {
        let message = format!("`{}` is not a data type, and only one can go here", self.source(written.span));
        self.report(Report::new(Code::NotData, written.span, message).help(match written.kind {
            TypeKind::Tuple(_) => {
                "each part of a tuple has its own owners, as in (Int@p, Int@q); a pair is (Int * Int)@p"
            }
            _ => "data is located once, as a whole: (Int + String)@[p]",
        }));
        Types::UNKNOWN_DATA
    }

    pub(in crate::infer) fn pattern_mismatch(&mut self, span: Span, wanted: &str, found: TypeId) {
        if matches!(self.solver.types.get(found), Type::Unknown) {
            return;
        }
        // What a constructor leaves open reads as `()`, which would mislead.
        let wanted = match wanted {
            "() + ()" => "a sum",
            "() * ()" => "a Pair",
            _ => wanted.trim_end_matches(" ()"),
        };
        let report = Report::new(
            Code::TypeMismatch,
            span,
            format!("this pattern is for {wanted}, but the value is {}", self.type_text(found)),
        );
        let is_confusable = wanted == "a Pair" || wanted.starts_with("a tuple");
        self.report(if is_confusable {
            report.help("`(a, b)` takes a tuple apart, and `Pair a b` a pair")
        } else {
            report
        });
    }

    pub(in crate::infer) fn type_arguments(&mut self, name: &Name, wanted: usize, given: usize, span: Span) {
        let message =
            format!("the type `{}` takes {}, but has {given} here", name.text, several(wanted, "argument"));
        let help = format!(
            "write {}{}, in parentheses inside another type",
            name.text,
            " Int".repeat(wanted.min(4))
        );
        let report = Report::new(Code::TypeMismatch, span, message);
        self.report(if wanted > 0 { report.help(help) } else { report });
    }

    pub(in crate::infer) fn type_needs_owners(&mut self, written: &TypeExpr, likely: Parties) -> TypeId {
        let span = written.span;
        let is_bare = matches!(&written.kind, TypeKind::Arrow(sides) if sides[0].span.start == span.start);
        let edits = [
            (span.before(), pieces!["("]),
            (span.after(), pieces![if is_bare { ")@[" } else { "@[" }, likely, "]"]),
        ];
        let edits = edits.into_iter().skip(usize::from(!is_bare)).collect();
        let proposal = Proposal::new(format!("Locate it at {}", self.names().prose(likely)), edits);
        let report = Report::new(
            Code::NeedsAnnotation,
            span,
            format!("the type `{}` does not say where it lives", self.source(span)),
        );
        let located = self.scope.instance.and_then(|_| self.why_located());
        let report = report.help("only a definition that names no party may leave owners out");
        let report = located.into_iter().fold(report, |report, (span, label)| report.also(span, label));
        self.report_with(report, vec![proposal.advising("add its owners", span)]);
        Types::UNKNOWN
    }

    /// What makes the definition being checked not local, when its own text does not show it.
    fn why_located(&self) -> Option<(Span, String)> {
        let definition = self.resolved.plan.instances[self.scope.instance?].definition;
        let party = self.resolved.definitions[definition].named.first()?;
        let (_, span) = self.resolved.brings_in(definition, party)?;
        Some((
            span,
            format!("this brings in {}, so the definition is not local", self.resolved.names.name(party)),
        ))
    }

    pub(in crate::infer) fn function_needs_parties(&mut self, expr: &Expr) {
        let (span, likely, is_bare) = (expr.outer, self.scope.theta, expr.span == expr.outer);
        let edits = [
            (span.before(), pieces!["("]),
            (span.after(), pieces![if is_bare { ")@[" } else { "@[" }, likely, "]"]),
        ];
        let proposal = Proposal::new(
            format!("Let {} take part", self.names().prose(likely)),
            edits.into_iter().skip(usize::from(!is_bare)).collect(),
        );
        let report =
            Report::new(Code::NeedsAnnotation, span, "this function does not say who takes part in it")
                .help("write (fn x : T . M)@[p, q]; one that only computes can be a `def` with no owners")
                .rule("TLambda");
        self.report_with(report, vec![proposal]);
    }

    pub(in crate::infer) fn needs_result_type(&mut self, name: &Name) {
        let (text, example) = (&name.text, if self.scope.is_local { "Int" } else { "Int@[p]" });
        let report = Report::new(
            Code::NeedsAnnotation,
            name.span,
            format!("`{text}` is recursive, so it must say what it returns"),
        );
        self.report(
            report.help(format!("give its result type: def {text}(...) : {example} = ...")).rule("TDef"),
        );
    }
}

pub fn constructor_rule(name: &str) -> &'static str {
    match name {
        "Inl" => "TInl",
        "Inr" => "TInr",
        "Pair" => "TPair",
        "Cons" | "list" => "TCons",
        _ => "TData",
    }
}

pub fn lookup_needs_type(span: Span) -> Report {
    Report::new(Code::NeedsAnnotation, span, "nothing says which tuple this `lookup` is for")
        .help("apply it, or give its type: let first : ((Int@p, Int@p) -> Int@p)@p = lookup[1][p];")
        .rule("TProjN")
}

pub fn no_such_element(lookup: Span, length: usize, tuple: Span) -> Report {
    Report::new(Code::NoSuchElement, lookup, "the tuple has no element at this position")
        .also(tuple, format!("this has {length} elements"))
        .help(format!("positions go from 1 to {length}"))
        .rule("TProjN")
}

pub fn unjoinable(quoted: &str, span: Span, found: &str) -> Report {
    Report::new(Code::TypeMismatch, span, format!("`++` needs a String or a List, but {quoted} is {found}"))
        .here(format!("this is {found}"))
        .help("`show` gives any data as text")
        .rule("TOp")
}
