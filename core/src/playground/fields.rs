//! The form beside the editor: the size of each group, then each input, with the control that suits it.

use super::analysis::indices;
use super::protocol::{Control, InputField, Inputs};
use crate::api::Program;
use crate::diagnostic::shorten;
use crate::editor::TYPE_LENGTH;
use crate::limits;
use crate::print::story;
use crate::term::{Choreography, Input, InputRange};
use crate::types::{DataView, Form};

/// Values in a menu, unless they are just the constructors of a variant.
const MENU: u64 = 32;
const NAMES_IN_MENU: u64 = 1_000;
/// Stops on a slider.
const SLIDER: u64 = 1_001;

/// `set` has the values in force, and `refusals` says why others are not.
pub fn fields(program: &Choreography, set: Option<&Program>, refusals: &Inputs) -> Vec<InputField> {
    let sizes = program.groups.iter().map(|group| InputField {
        name: group.name.clone(),
        data_type: "members".to_owned(),
        owners: Vec::new(),
        control: Control::Size { most: (limits::PARTIES - (program.parties - group.members).len()) as u32 },
        declared: group.declared_size.to_string(),
        value: group.members.len().to_string(),
        error: refusals.get(&group.name).cloned(),
    });
    let inputs = program.inputs.iter().enumerate().map(|(index, input)| {
        let family = &*program.typed.inputs[input.declaration].name;
        InputField {
            name: input.name.clone(),
            data_type: shorten(&program.types.data_text(input.data), TYPE_LENGTH),
            owners: indices(input.owners),
            control: control(program, index, input),
            declared: story::input_text(program, index, &input.declared),
            value: story::input_text(
                program,
                index,
                set.map_or(&input.declared, |set| set.input_value(index)),
            ),
            error: refusals.get(&input.name).or(refusals.get(family)).cloned(),
        }
    });
    sizes.chain(inputs).collect()
}

fn control(program: &Choreography, index: usize, input: &Input) -> Control {
    let (data, count) = (DataView::new(&program.types, input.data), input.count(&program.types));
    let is_names = matches!(data.form(), Form::Variant(all) if all.iter().all(|one| one.arity() == 0));
    match (&input.range, count) {
        (None, _) if data.is_bool() => Control::Switch,
        (&Some(InputRange::Between(low, high)), Some(..=SLIDER)) => {
            match (i32::try_from(low), i32::try_from(high)) {
                (Ok(low), Ok(high)) => Control::Slider { low, high },
                _ => Control::Text,
            }
        }
        (_, Some(count)) if count <= if is_names { NAMES_IN_MENU } else { MENU } => {
            let text = |place| story::input_text(program, index, &input.nth(&program.types, place));
            Control::Menu((0..count).map(text).collect())
        }
        _ => Control::Text,
    }
}
