//! The variables and types that translation makes up, named so that they clash with nothing in the text.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::input::Input;
use super::steps::{Expr, Node, Variable};
use super::values::constructed;
use crate::syntax::{self, TokenKind};
use crate::typed::{Pattern, PatternKind};
use crate::types::{Data, DataId, Types};
use crate::value::{self, Constructor, Value};

/// Each constructor of a variant, with the types of its parts.
type Outline = Vec<(Rc<str>, Vec<String>)>;

/// Capitalised words that mean something even in a text that does not use them.
const BUILT_IN: [&str; 12] =
    ["Inl", "Inr", "Pair", "Cons", "Nil", "True", "False", "Int", "Bool", "String", "List", "Unit"];

pub struct Names {
    /// The program's, and those made here.
    pub types: Types,
    /// Each word of the text but the labels, with where it last starts.
    words: FxHashMap<Rc<str>, u32>,
    taken: FxHashSet<Rc<str>>,
    /// The last number that was tried after each name.
    numbers: FxHashMap<Rc<str>, u32>,
    next_variable: u32,
    pub variants: Vec<Rc<Variant>>,
    by_outline: FxHashMap<Outline, Rc<Variant>>,
}

/// A name to start from, and the types of its fields.
pub type Alternative = (Rc<str>, Vec<DataId>);

pub struct Variant {
    pub name: Rc<str>,
    pub data: DataId,
    pub constructors: Vec<Rc<str>>,
    pub declaration: String,
}

impl Names {
    pub fn new(input: &Input, types: Types) -> Self {
        let labels: FxHashSet<_> = input.selects.values().map(|select| select.label.span).collect();
        let tokens = syntax::tokens(input.text).filter(|token| token.kind != TokenKind::Comment);
        let words: FxHashMap<Rc<str>, _> = tokens
            .filter(|token| !labels.contains(&token.span))
            .map(|token| (token.span.of(input.text).into(), token.span.start))
            .collect();
        let declared = input.program.names.iter().map(|(name, _)| name.clone());
        let type_names = types.declared.iter().map(|declared| declared.shape.name.clone());
        Self {
            taken: words
                .keys()
                .cloned()
                .chain(declared)
                .chain(type_names)
                .chain(BUILT_IN.map(Rc::from))
                .collect(),
            words,
            types,
            numbers: FxHashMap::default(),
            next_variable: input.program.variables.len() as u32,
            variants: Vec::new(),
            by_outline: FxHashMap::default(),
        }
    }

    pub fn is_written_after(&self, word: &str, offset: u32) -> bool {
        self.words.get(word).is_some_and(|&last| last >= offset)
    }

    pub fn is_taken(&self, word: &str) -> bool {
        self.taken.contains(word)
    }

    /// A pattern that binds a new variable, fit to hold `value`.
    pub fn temporary(&mut self, name: &str, value: &Expr) -> Expr {
        self.variable(name.into(), true, value)
    }

    pub fn variable(&mut self, name: Rc<str>, is_temporary: bool, value: &Expr) -> Expr {
        self.next_variable += 1;
        let variable = Variable { id: self.next_variable, name, is_temporary, owners: value.owners };
        Expr { is_grouped: false, ..value.with(Node::Bind(Rc::new(variable))) }
    }

    /// Gives a pattern new variables, with the same names.
    pub fn renew(&mut self, pattern: &mut Expr) {
        match &mut pattern.node {
            Node::Bind(old) => {
                let old = old.clone();
                *pattern = self.variable(old.name.clone(), old.is_temporary, pattern);
            }
            Node::Form(_, parts) => parts.iter_mut().for_each(|part| self.renew(part)),
            _ => {}
        }
    }

    /// The same alternatives always give the same type, so that equal arms stay equal.
    pub fn variant(&mut self, name: &str, alternatives: Vec<Alternative>) -> Rc<Variant> {
        let texts =
            |fields: &[DataId]| fields.iter().map(|&data| self.types.data_text(data)).collect::<Vec<_>>();
        let outline: Vec<_> =
            alternatives.iter().map(|(name, fields)| (name.clone(), texts(fields))).collect();
        if let Some(known) = self.by_outline.get(&outline) {
            return known.clone();
        }
        let name = self.fresh(name);
        let mut head = vec![name.clone()];
        for word in outline.iter().flat_map(|(_, fields)| fields).flat_map(|field| words(field)) {
            let mut letters = word.chars();
            let is_variable =
                letters.next().is_some_and(char::is_lowercase) && letters.all(|c| c.is_ascii_digit());
            if is_variable && head.iter().all(|known| &**known != word) {
                head.push(word.into());
            }
        }
        let constructors: Vec<_> = alternatives.iter().map(|(name, _)| self.fresh(name)).collect();
        let written = constructors.iter().zip(&outline).map(|(name, (_, fields))| constructed(name, fields));
        let (head, bar) = (head.join(" "), if constructors.len() == 1 { "| " } else { "" });
        let declaration = format!("type {head} = {bar}{};", written.collect::<Vec<_>>().join(" | "));
        let shapes = constructors.iter().zip(&alternatives);
        let shapes =
            shapes.map(|(name, (_, fields))| value::Alternative { name: name.clone(), arity: fields.len() });
        // Its parameters are only ever themselves, so they count as part of its name.
        let index = self.types.declare(head.into(), shapes.collect(), None, Vec::new()).index;
        self.types.declared[index as usize].fields =
            alternatives.into_iter().map(|(_, fields)| fields).collect();
        let data = self.types.new_data(Data::Declared(index, [].into()));
        let variant = Rc::new(Variant { name, data, constructors, declaration });
        self.variants.push(variant.clone());
        self.by_outline.insert(outline, variant.clone());
        variant
    }

    fn fresh(&mut self, wanted: &str) -> Rc<str> {
        let mut letters = wanted.chars();
        let wanted: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        let stem = match wanted.starts_with(char::is_uppercase) {
            true => wanted.trim_end_matches('\'').to_owned(),
            false => format!("Label{}", wanted.trim_end_matches('\'')),
        };
        let (mut name, joint) =
            (Rc::from(&*stem), if stem.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" });
        let number = self.numbers.entry(Rc::clone(&name)).or_insert(1);
        while !self.taken.insert(name.clone()) {
            *number += 1;
            name = format!("{stem}{joint}{number}").into();
        }
        name
    }
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !is_in_word(c)).filter(|word| !word.is_empty())
}

pub fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "_'".contains(character)
}

/// A word for the arm that has this pattern.
pub fn arm_name(pattern: &Pattern, index: usize) -> Rc<str> {
    match &pattern.kind {
        PatternKind::Literal(Value::Bool(true)) => "Yes".into(),
        PatternKind::Literal(Value::Bool(false)) => "No".into(),
        PatternKind::Variant(Constructor::Inl, _) => "Left".into(),
        PatternKind::Variant(Constructor::Inr, _) => "Right".into(),
        PatternKind::Variant(Constructor::Nil, _) => "Empty".into(),
        PatternKind::Variant(Constructor::Cons, _) => "More".into(),
        PatternKind::Variant(declared @ Constructor::Declared(..), _) => {
            format!("Was{}", declared.name()).into()
        }
        _ => format!("Arm{}", index + 1).into(),
    }
}
