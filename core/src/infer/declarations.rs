//! What the declarations mean to the expressions that use them; here, the declarations of types.

use std::rc::Rc;

use super::Checker;
use super::scope::Scope;
use crate::syntax::tree::{TypeBody, TypeExpr};
use crate::types::{Data, DataId, TypeId};
use crate::value::{Alternative, Shape};

#[derive(Default)]
pub struct Declarations {
    pub types: Vec<DeclaredType>,
    pub inputs: Vec<TypeId>,
    /// By instance, in the order of the plan.
    pub signatures: Vec<Signature>,
}

#[derive(Clone, Default)]
pub struct DeclaredType {
    /// In terms of the parameters.
    pub meaning: TypeMeaning,
    pub parameters: Vec<DataId>,
    /// Unless it is an alias.
    pub shape: Option<Rc<Shape>>,
}

#[derive(Clone, Copy, Default)]
pub enum TypeMeaning {
    Data(DataId),
    Located(TypeId),
    #[default]
    Unknown,
}

pub struct Signature {
    /// A function. With no `: R`, its result is unknown until its body is checked.
    pub ty: TypeId,
    pub variables: Vec<DataId>,
    /// Its place among the typed program's definitions.
    pub place: usize,
}

impl<'a> Checker<'a> {
    /// Variants and records are named first, so that aliases and fields can be written in terms of any of them.
    pub(super) fn type_declarations(&mut self) {
        let resolved = self.resolved;
        self.declared.types = (0..resolved.types.len()).map(|index| self.name_type(index)).collect();
        for &index in &resolved.aliases {
            let (declared, _) = resolved.types[index];
            let TypeBody::Alias(written) = &declared.body else { continue };
            self.enter_type(index);
            self.declared.types[index].meaning = match self.type_meaning(written) {
                meaning if !declared.parameters.is_empty() => meaning,
                TypeMeaning::Data(data) => {
                    TypeMeaning::Data(self.types().alias_data(&declared.name.text, data))
                }
                TypeMeaning::Located(ty) => {
                    TypeMeaning::Located(self.types().alias_type(&declared.name.text, ty))
                }
                TypeMeaning::Unknown => TypeMeaning::Unknown,
            };
        }
        for (index, (declared, _)) in resolved.types.iter().enumerate() {
            let written: Vec<Vec<&'a TypeExpr>> = match &declared.body {
                TypeBody::Alias(_) => continue,
                TypeBody::Variant(each) => each.iter().map(|one| one.fields.iter().collect()).collect(),
                TypeBody::Record(fields) => vec![fields.iter().map(|(_, ty)| ty).collect()],
            };
            self.enter_type(index);
            let fields =
                written.into_iter().map(|each| each.into_iter().map(|ty| self.data_type(ty)).collect());
            let fields = fields.collect();
            if let Some(shape) = &self.declared.types[index].shape {
                self.solver.types.declared[shape.index as usize].fields = fields;
            }
        }
    }

    fn name_type(&mut self, index: usize) -> DeclaredType {
        let (declared, _) = self.resolved.types[index];
        let name = &declared.name.text;
        let variables = declared.parameters.iter().map(|parameter| Data::Variable(parameter.text.clone()));
        let parameters: Vec<_> = variables.map(|variable| self.types().new_data(variable)).collect();
        let (alternatives, fields) = match &declared.body {
            TypeBody::Alias(_) => return DeclaredType { parameters, ..DeclaredType::default() },
            TypeBody::Variant(each) => (
                each.iter()
                    .map(|one| Alternative { name: one.name.text.clone(), arity: one.fields.len() })
                    .collect(),
                None,
            ),
            TypeBody::Record(fields) => (
                vec![Alternative { name: name.clone(), arity: fields.len() }],
                Some(fields.iter().map(|(field, _)| field.text.clone()).collect()),
            ),
        };
        let shape = self.types().declare(name.clone(), alternatives, fields, parameters.clone());
        let data = self.types().new_data(Data::Declared(shape.index, parameters.as_slice().into()));
        DeclaredType { meaning: TypeMeaning::Data(data), parameters, shape: Some(shape) }
    }

    fn enter_type(&mut self, index: usize) {
        let (declared, file) = self.resolved.types[index];
        let names = declared.parameters.iter().map(|parameter| parameter.text.clone());
        self.scope = Scope::top(self.resolved);
        self.scope.file = file;
        self.scope.type_variables =
            names.zip(self.declared.types[index].parameters.iter().copied()).collect();
    }
}
