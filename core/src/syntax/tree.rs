//! The surface tree: the program as it was written. Spans are bytes of the clean text.

use std::rc::Rc;

use crate::operators::{BinaryOp, UnaryOp};
use crate::text::Span;

#[derive(Debug)]
pub struct Module {
    pub declarations: Vec<Declaration>,
    /// A `Hole` when the program has none.
    pub main: Expr,
    /// Every `NameId` in the tree is below this.
    pub name_count: u32,
}

#[derive(Debug)]
pub struct Declaration {
    pub kind: DeclarationKind,
    /// From the keyword to the `;`.
    pub span: Span,
}

#[derive(Debug)]
pub enum DeclarationKind {
    /// `parties boss, worker[3];`
    Parties(Vec<DeclaredParty>),
    Type(TypeDeclaration),
    Input(Input),
    Definition(Definition),
    /// A type, input or definition that could not be read past its name. Its uses are no errors.
    Unreadable(Name),
}

#[derive(Debug)]
pub struct DeclaredParty {
    pub name: Name,
    /// The size of a group, and its digits. A size that does not fit is `u32::MAX`.
    pub size: Option<(u32, Span)>,
}

/// `type Tree a = …;`
#[derive(Debug)]
pub struct TypeDeclaration {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: TypeBody,
}

#[derive(Debug)]
pub enum TypeBody {
    /// `String * Int`
    Alias(TypeExpr),
    /// `Put String Int | Get String | Stop`
    Variant(Vec<Alternative>),
    /// `{key : String, value : Int}`
    Record(Vec<(Name, TypeExpr)>),
}

#[derive(Debug)]
pub struct Alternative {
    pub name: Name,
    pub fields: Vec<TypeExpr>,
}

/// `input pay : Int@p = 2 in 0..3;`
#[derive(Debug)]
pub struct Input {
    pub name: Name,
    pub annotation: TypeExpr,
    pub value: Expr,
    pub range: Option<InputRange>,
}

impl Input {
    /// Its default, then those of its range.
    pub fn exprs(&self) -> impl Iterator<Item = &Expr> {
        let range = match &self.range {
            Some(InputRange::Between(ends)) => &ends[..],
            Some(InputRange::Among(values)) => std::slice::from_ref(values),
            None => &[],
        };
        std::iter::once(&self.value).chain(range)
    }
}

#[derive(Debug)]
pub enum InputRange {
    /// `in 0..3`
    Between(Box<[Expr; 2]>),
    /// `in list("a", "b")`
    Among(Expr),
}

/// `def f[a][b](x : T, y : U) : R = M;`
#[derive(Debug)]
pub struct Definition {
    pub name: Name,
    pub brackets: Vec<Name>,
    /// `None` for a constant, which is written with no parentheses.
    pub parameters: Option<Vec<Parameter>>,
    pub result: Option<TypeExpr>,
    pub body: Expr,
}

#[derive(Debug)]
pub struct Parameter {
    pub pattern: Pattern,
    pub annotation: TypeExpr,
}

/// One occurrence of a name.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
    pub id: NameId,
}

/// Tells occurrences apart, so that later phases can keep tables of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NameId(pub u32);

/// `[p, q]`, `{p, q}`, `[]`, or the `p` of `@p`
#[derive(Debug)]
pub struct PartyList {
    pub items: Vec<PartyExpr>,
    /// With the brackets, where there are any.
    pub span: Span,
}

/// A set of parties. `first`, `next` and `previous` bind tighter than `-`, which groups to the left.
#[derive(Debug)]
pub struct PartyExpr {
    pub kind: PartyKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum PartyKind {
    Name(Name),
    /// `first ws`
    First(Box<PartyExpr>),
    /// `next w`
    Next(Box<PartyExpr>),
    /// `previous w`
    Previous(Box<PartyExpr>),
    /// `ws - w`
    Without(Box<[PartyExpr; 2]>),
    /// `(p, ws - w)`
    Union(Vec<PartyExpr>),
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// The span with any parentheses around it.
    pub outer: Span,
    /// Written after a function or constructor with no parentheses, so an edit that wraps it must add them.
    pub is_bare_argument: bool,
    /// Levels of nesting, which the parser bounds so that later phases may recurse.
    pub height: usize,
}

#[derive(Debug)]
pub enum ExprKind {
    /// A name and its brackets, whatever it turns out to mean: `x`, `Stop`, `f[p][q]`, `xs[w]`, `size[ws]`.
    Reference(Name, Vec<PartyList>),
    Literal(Literal),
    /// `Inl M`, `Pair M N`, `(M, N)`, `Cons M N`, `list(M, N)`. A declared constructor is applied as a name is.
    Build(Builder, Vec<Expr>),
    Record(Box<Record>),
    /// `e.key`
    Field(Box<Expr>, Name),
    /// `f(x)[w]`: a part of a family that is not just a name.
    Part(Box<Expr>, PartyList),
    Lambda(Box<Lambda>),
    /// `fst[p]`
    Fst(PartyList),
    /// `snd[p]`
    Snd(PartyList),
    /// `lookup[2][p]`
    Lookup(u32, PartyList),
    /// `com[s][r]`
    Com(Box<[PartyList; 2]>),
    /// `M@[p]`
    At(Box<Expr>, PartyList),
    /// `M N`, or `f(x)` when tight
    Apply {
        function: Box<Expr>,
        argument: Box<Expr>,
        tight: bool,
    },
    /// `let x = M; let y = N; O`
    Block(Vec<Binding>, Box<Expr>),
    Case(Box<Case>),
    For(Box<For>),
    /// `select[p][q] Label; M`, which only `translate` accepts.
    Select(Box<Select>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<[Expr; 2]>),
    /// Text that could not be read, with the names that stood in its party lists.
    Hole(Vec<Name>),
}

#[derive(Debug)]
pub enum Literal {
    Unit,
    Bool(bool),
    /// Wide enough to hold the digits of the least Int before its sign is applied.
    Int(i128),
    Text(Rc<str>),
    Nil,
}

/// The constructors that are part of the grammar and take parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builder {
    Inl,
    Inr,
    Pair,
    Tuple,
    Cons,
    List,
}

/// `{key = M, value = N}`, or `{e with value = N}`
#[derive(Debug)]
pub struct Record {
    pub base: Option<Expr>,
    pub fields: Vec<(Name, Expr)>,
}

/// `fn x : T . M`, or `fn x . M`
#[derive(Debug)]
pub struct Lambda {
    pub pattern: Pattern,
    pub annotation: Option<TypeExpr>,
    pub body: Expr,
}

/// `let x : T = M;`
#[derive(Debug)]
pub struct Binding {
    pub pattern: Pattern,
    pub annotation: Option<TypeExpr>,
    pub bound: Expr,
    pub span: Span,
}

#[derive(Debug)]
pub struct Case {
    pub form: CaseForm,
    /// The word `case` or `if`.
    pub keyword: Span,
    pub branchers: Branchers,
    pub guard: Expr,
    /// In the order written. An `if` has `True` and `False` for patterns, with the spans of `then` and `else`.
    pub arms: Vec<Arm>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CaseForm {
    /// `if M then A else B`
    If,
    /// `case M of Inl x => A; Inr y => B`
    TwoArmed,
    /// `case M of | … | …`
    Barred,
}

/// Who takes part in the arms.
#[derive(Debug)]
pub enum Branchers {
    /// The guard's owners.
    Owners,
    /// `case[p, q]`
    Listed(PartyList),
    /// `case[p -> q, r]`. The span is the brackets'; those of the two lists leave them out.
    Told { teller: PartyList, hearers: PartyList, span: Span },
}

#[derive(Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub body: Expr,
}

/// `for w in [ws] . M`, or `for w in [ws] with x = A . M`
#[derive(Debug)]
pub struct For {
    pub member: Name,
    pub set: PartyList,
    /// The `x = A`; its span leaves out `with`.
    pub carried: Option<Binding>,
    pub body: Expr,
}

#[derive(Debug)]
pub struct Select {
    pub sender: PartyList,
    pub receivers: PartyList,
    pub label: Name,
    /// From `select` to the `;`.
    pub span: Span,
    pub rest: Expr,
}

#[derive(Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    /// Without any parentheses that only group it.
    pub span: Span,
}

/// The grammar allows every pattern everywhere; the checker refuses one that can fail outside a case.
#[derive(Debug)]
pub enum PatternKind {
    /// `_`
    Wildcard,
    /// A variable, or a declared constructor with no fields.
    Name(Name),
    /// `()`, `True`, `-1`, `"text"`, `Nil`
    Literal(Literal),
    /// `(a, b)`, `Pair a b`, `Inl x`, `Cons x xs`, `list(a, b)`, with the right number of parts.
    Build(Builder, Vec<Pattern>),
    /// `Put key _`, with at least one part.
    Declared(Name, Vec<Pattern>),
    /// `{key, value = 0}`. A field with no pattern binds its own name.
    Record(Vec<(Name, Option<Pattern>)>),
}

#[derive(Debug)]
pub struct TypeExpr {
    pub kind: TypeKind,
    /// With any parentheses around it.
    pub span: Span,
    pub height: usize,
}

/// Data and located types share one grammar; the checker sorts them out.
#[derive(Debug)]
pub enum TypeKind {
    Unit,
    /// `Int`, `a`, `Tree Int`
    Name(Name, Vec<TypeExpr>),
    List(Box<TypeExpr>),
    Sum(Box<[TypeExpr; 2]>),
    Product(Box<[TypeExpr; 2]>),
    Arrow(Box<[TypeExpr; 2]>),
    Tuple(Vec<TypeExpr>),
    At(Box<TypeExpr>, PartyList),
    /// `for w in [ws] . T`
    Family(Name, PartyList, Box<TypeExpr>),
    /// Text that could not be read.
    Hole,
}

impl Expr {
    /// The expression that gives this one its value, past any `let`s.
    pub fn result(&self) -> &Self {
        match &self.kind {
            ExprKind::Block(_, result) => result.result(),
            _ => self,
        }
    }

    /// The sender, recipients and payload of `com[s][r] M`.
    pub fn as_message(&self) -> Option<(&[PartyList; 2], &Self)> {
        let ExprKind::Apply { function, argument, .. } = &self.kind else { return None };
        let ExprKind::Com(lists) = &function.kind else { return None };
        Some((lists, argument))
    }
}

impl ExprKind {
    /// Visits the expressions directly inside this one, in source order.
    pub fn for_each_part<'e>(&'e self, mut visit: impl FnMut(&'e Expr)) {
        match self {
            Self::Reference(..) | Self::Literal(_) | Self::Hole(_) => {}
            Self::Fst(_) | Self::Snd(_) | Self::Lookup(..) | Self::Com(_) => {}
            Self::Field(inner, _) | Self::Part(inner, _) | Self::At(inner, _) | Self::Unary(_, inner) => {
                visit(inner)
            }
            Self::Build(_, parts) => parts.iter().for_each(visit),
            Self::Record(record) => {
                record.base.iter().chain(record.fields.iter().map(|(_, value)| value)).for_each(visit);
            }
            Self::Lambda(lambda) => visit(&lambda.body),
            Self::Apply { function, argument, .. } => [&**function, argument].into_iter().for_each(visit),
            Self::Block(bindings, result) => {
                bindings.iter().map(|binding| &binding.bound).chain([&**result]).for_each(visit);
            }
            Self::Case(case) => {
                [&case.guard].into_iter().chain(case.arms.iter().map(|arm| &arm.body)).for_each(visit);
            }
            Self::For(family) => {
                family.carried.iter().map(|carried| &carried.bound).chain([&family.body]).for_each(visit);
            }
            Self::Select(select) => visit(&select.rest),
            Self::Binary(_, operands) => operands.iter().for_each(visit),
        }
    }
}

impl Builder {
    /// How many parts follow the word. Those of a tuple or list are in parentheses instead.
    pub fn arity(self) -> usize {
        match self {
            Self::Tuple | Self::List => 0,
            Self::Inl | Self::Inr => 1,
            Self::Pair | Self::Cons => 2,
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Inl => "Inl",
            Self::Inr => "Inr",
            Self::Pair => "Pair",
            Self::Tuple => "",
            Self::Cons => "Cons",
            Self::List => "list",
        }
    }
}

impl TypeKind {
    pub fn parts(&self) -> &[TypeExpr] {
        match self {
            Self::Unit | Self::Hole => &[],
            Self::List(inner) | Self::At(inner, _) | Self::Family(_, _, inner) => std::slice::from_ref(inner),
            Self::Sum(parts) | Self::Product(parts) | Self::Arrow(parts) => parts.as_slice(),
            Self::Name(_, parts) | Self::Tuple(parts) => parts,
        }
    }
}
