//! Hooks that tie a component to the browser.

use std::cell::RefCell;
use std::rc::Rc;

use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

use crate::browser;

/// Holds what the last render gave it, for listeners that outlive a render.
#[hook]
pub fn use_latest<T: 'static>(value: T) -> Rc<RefCell<Option<T>>> {
    let latest = use_mut_ref(|| None);
    latest.replace(Some(value));
    latest
}

/// The inside of an element, in pixels, with the units that the page is drawn in.
#[derive(Clone, Copy, PartialEq)]
pub struct Size {
    pub width: f64,
    pub height: f64,
    pub rem: f64,
    /// The width of one character of code.
    pub character: f64,
}

/// An element's size, once it has one. While it is hidden, the last size stands.
#[hook]
pub fn use_size(node: &NodeRef) -> Option<Size> {
    let size = use_state_eq(|| None);
    let setter = size.setter();
    use_effect_with(node.clone(), move |node| {
        let element = node.cast::<Element>();
        let measured = element.clone();
        let measure =
            move || measured.as_ref().and_then(size_of).into_iter().for_each(|size| setter.set(Some(size)));
        measure();
        let on_resize = Closure::<dyn Fn()>::new(measure);
        let observer = ResizeObserver::new(on_resize.as_ref().unchecked_ref()).ok();
        observer.iter().zip(&element).for_each(|(observer, element)| observer.observe(element));
        move || {
            observer.iter().for_each(ResizeObserver::disconnect);
            drop(on_resize);
        }
    });
    *size
}

fn size_of(element: &Element) -> Option<Size> {
    // The ruler is 100 characters of code wide, and 1rem high.
    let ruler = browser::find(".ruler")?.get_bounding_client_rect();
    let (width, height) = (f64::from(element.client_width()), f64::from(element.client_height()));
    (width > 0.0 && ruler.width() > 0.0).then(|| Size {
        width,
        height,
        rem: ruler.height(),
        character: ruler.width() / 100.0,
    })
}
