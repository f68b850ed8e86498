//! A generated program, both as this crate has checked it and as the oracle reads it.

use helambda::{Notation, Program};

use crate::generate::{Definition, Generated};
use crate::oracle::draws::Drawn;
use crate::oracle::network::{Library, Message};
use crate::oracle::terms::{Definitions, Halt, Instance, Term};
pub use crate::oracle::text::canonical;
use crate::oracle::types::{Data, Parties, Type};
use crate::oracle::typing::{Derivation, Signatures, derive};
use crate::oracle::{central, parse};
use crate::runner::Verdict;

/// Narrow enough that most terms break across lines.
pub const EXACT: Notation = Notation::Exact(72);

pub struct Sample<'a> {
    pub generated: &'a Generated,
    pub program: Program,
    /// What the crate made of it.
    pub elaborated: Choreography,
}

/// A well-typed term of the oracle's, with its definitions.
pub struct Choreography {
    pub theta: Parties,
    pub main: Term,
    pub ty: Type,
    pub definitions: Definitions,
    signatures: Signatures,
}

/// A choreography's whole run under the central rules.
pub struct Trace {
    /// One more than there are steps.
    pub terms: Vec<Term>,
    pub rules: Vec<&'static str>,
    pub messages: Vec<Message>,
    pub halt: Halt,
}

impl<'a> Sample<'a> {
    pub fn of(generated: &'a Generated) -> Verdict<Self> {
        let program = compile(generated, &generated.main)?;
        Ok(Self { generated, elaborated: Choreography::elaborated(generated, &program)?, program })
    }
}

/// Checks a main expression under the declarations of a generated program, and supplies its inputs.
pub fn compile(generated: &Generated, main: &str) -> Verdict<Program> {
    let checked = helambda::check(&format!("{}{main}", generated.declarations));
    let mut program = checked.program().ok_or_else(|| format!("rejected: {:?}", checked.diagnostics()[0]))?;
    for input in generated.inputs.iter().filter(|input| input.is_supplied) {
        program.set_input(&input.name, &input.text()).map_err(|error| error.to_string())?;
    }
    Ok(program)
}

impl Choreography {
    pub fn elaborated(generated: &Generated, program: &Program) -> Verdict<Self> {
        let central = program.central().unwrap();
        let text = format!("{}\n{}", central.definitions(EXACT), central.term(EXACT));
        let (definitions, main) = parse::program(&text, generated.theta);
        let ty = parse::located_type(&program.type_text());
        Self::typed(generated, main, ty, definitions)
            .map_err(|reason| format!("{reason}, as elaborated:\n{text}"))
    }

    /// The program as its generator spelt it out, which the crate has had no hand in.
    pub fn intended(generated: &Generated) -> Verdict<Self> {
        let (main, mut definitions, mut used) =
            (parse::term(&generated.plain, generated.theta), Definitions::new(), Vec::new());
        main.instances(&mut used);
        while let Some(instance) = used.pop() {
            definitions.entry(instance).or_insert_with_key(|instance| {
                let (definition, arguments) = declaration(generated, instance).unwrap();
                let lambda = parse::instantiated(&definition.lambda, generated.theta, &arguments);
                lambda.instances(&mut used);
                lambda
            });
        }
        Self::typed(generated, main, generated.ty.clone(), definitions)
    }

    /// Derives that a term has this choreography's type.
    pub fn check(&self, term: &mut Term) -> Verdict<Derivation> {
        derive(&self.signatures, self.theta, term, Some(&self.ty))
            .map_err(|rule| format!("{rule} fails for {}", self.ty))
    }

    pub fn library(&self) -> Library {
        Library::of(&self.definitions, self.theta)
    }

    pub fn trace(&self) -> Trace {
        let (mut terms, mut rules, mut messages) = (vec![self.main.clone()], Vec::new(), Vec::new());
        let mut drawn = Drawn::default();
        loop {
            match central::step(&self.definitions, drawn, terms.last().unwrap()) {
                Ok(step) => {
                    drawn.count(step.drawer);
                    terms.push(step.next);
                    rules.push(step.rule);
                    messages.extend(step.message);
                }
                Err(halt) => return Trace { terms, rules, messages, halt },
            }
        }
    }

    fn typed(generated: &Generated, mut main: Term, ty: Type, mut definitions: Definitions) -> Verdict<Self> {
        let theta = generated.theta;
        let signature = |(instance, lambda): (&Instance, &Term)| {
            let ty = match declaration(generated, instance) {
                Some((definition, arguments)) => definition.signature_at(&arguments),
                // A definition over a family has another shape at each size. It calls no other.
                None => {
                    let derived = derive(&Signatures::new(), theta, &mut lambda.clone(), None);
                    let ty = derived.map_err(|rule| format!("{rule} fails in {instance:?}"))?.ty;
                    ty.map(&generalised, &|parties| parties)
                }
            };
            Ok((instance.clone(), ty))
        };
        let signatures: Signatures = definitions.iter().map(signature).collect::<Verdict<_>>()?;
        for (instance, lambda) in &mut definitions {
            derive(&signatures, theta, lambda, Some(&signatures[instance]))
                .map_err(|rule| format!("{rule} fails in {instance:?}"))?;
        }
        derive(&signatures, theta, &mut main, Some(&ty)).map_err(|rule| format!("{rule} fails for {ty}"))?;
        Ok(Self { theta, main, ty, definitions, signatures })
    }
}

impl Trace {
    pub fn result(&self) -> Option<&Term> {
        self.terms.last().filter(|_| self.halt == Halt::Value)
    }
}

fn declaration<'a>(
    generated: &'a Generated,
    Instance(name, arguments): &Instance,
) -> Option<(&'a Definition, Vec<(usize, Parties)>)> {
    let definition = generated.definitions.iter().find(|definition| *definition.name == **name)?;
    Some((definition, definition.brackets.iter().copied().zip(arguments.iter().copied()).collect()))
}

/// An empty family leaves the type of its parts open.
fn generalised(data: &Data) -> Data {
    if let Data::Open(_) = data { Data::Variable('a') } else { data.map(&generalised) }
}
