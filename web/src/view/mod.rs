//! The components: one folder for each part of the screen, and the pieces that they share.

mod controls;
mod divider;
mod header;
mod messages;
mod panel;
mod source;
mod stage;
mod value;
mod widgets;

use std::rc::Rc;

pub use controls::Controls;
pub use divider::Divider;
pub use header::{EmbeddedBar, TopBar};
pub use messages::Messages;
pub use source::Source;
pub use stage::Stage;
pub use value::ValueReader;

/// One of the engine's answers, as a prop. It is large and never changes, so it is compared by address.
pub struct ByAddress<T>(pub Rc<T>);

impl<T> Clone for ByAddress<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for ByAddress<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> std::ops::Deref for ByAddress<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> yew::html::ImplicitClone for ByAddress<T> {}
