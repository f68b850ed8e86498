//! The secrets of a program, and a value for each.

use std::rc::Rc;

use crate::parties::Parties;
use crate::term::Choreography;
use crate::value::Value;

/// An input with more than one value, and finitely many.
#[derive(Clone, Copy)]
pub struct Secret {
    pub input: usize,
    pub count: u64,
    pub owners: Parties,
}

/// A value for every secret. Settings are counted through as a number is, with the last secret for its units.
#[derive(Clone)]
pub struct Setting {
    /// By secret, the place of its value in its range.
    pub places: Vec<u64>,
    /// All of the program's inputs, secret or not.
    pub inputs: Rc<[Value]>,
}

/// The secrets of a program, some of whose inputs are set.
pub fn secrets_of(program: &Choreography, set: &[usize]) -> Vec<Secret> {
    let unset = program.inputs.iter().enumerate().filter(|(index, _)| !set.contains(index));
    let secrets = unset.filter_map(|(index, input)| {
        let count = input.count(&program.types).filter(|&count| count > 1)?;
        Some(Secret { input: index, count, owners: input.owners })
    });
    secrets.collect()
}

impl Secret {
    pub fn value(&self, program: &Choreography, place: u64) -> Value {
        program.inputs[self.input].nth(&program.types, place)
    }
}

impl Setting {
    pub fn at(program: &Choreography, secrets: &[Secret], inputs: &[Value], places: Vec<u64>) -> Self {
        let mut inputs = inputs.to_vec();
        for (secret, &place) in secrets.iter().zip(&places) {
            inputs[secret.input] = secret.value(program, place);
        }
        Self { places, inputs: inputs.into() }
    }

    /// Moves on to the next. False if this was the last.
    pub fn advance(&mut self, program: &Choreography, secrets: &[Secret]) -> bool {
        for (secret, place) in secrets.iter().zip(&mut self.places).rev() {
            *place = (*place + 1) % secret.count;
            Rc::make_mut(&mut self.inputs)[secret.input] = secret.value(program, *place);
            if *place > 0 {
                return true;
            }
        }
        false
    }

    /// The secrets that some parties own, as one number. It is at most the count of the settings before this one.
    pub fn own(&self, secrets: &[Secret], parties: Parties) -> u64 {
        let own = secrets.iter().zip(&self.places).filter(|(secret, _)| secret.owners.meets(parties));
        own.fold(0, |number, (secret, place)| number.wrapping_mul(secret.count).wrapping_add(*place))
    }
}
