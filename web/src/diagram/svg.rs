//! A small SVG tree that becomes either Yew's nodes or a file's text, so that a diagram is drawn once.
//! Text is never parsed as markup in either.

use yew::{Html, virtual_dom::VTag};

pub struct Node {
    tag: &'static str,
    attributes: Vec<(&'static str, String)>,
    text: String,
    children: Vec<Node>,
}

impl Node {
    pub fn new(tag: &'static str) -> Self {
        Self { tag, attributes: Vec::new(), text: String::new(), children: Vec::new() }
    }

    pub fn with(mut self, name: &'static str, value: impl ToString) -> Self {
        self.attributes.push((name, value.to_string()));
        self
    }

    pub fn text(mut self, text: impl Into<String>) -> Self {
        self.text = text.into();
        self
    }

    pub fn child(self, child: Self) -> Self {
        self.children([child])
    }

    pub fn children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub fn into_html(self) -> Html {
        self.around(Html::default())
    }

    /// As `into_html`, with more inside it.
    pub fn around(self, more: Html) -> Html {
        let mut tag = VTag::new(self.tag);
        for (name, value) in self.attributes {
            tag.add_attribute(name, value);
        }
        if !self.text.is_empty() {
            tag.add_child(self.text.into());
        }
        tag.add_children(self.children.into_iter().map(Self::into_html).chain([more]));
        tag.into()
    }

    pub fn markup(&self) -> String {
        let attributes: String =
            self.attributes.iter().map(|(name, value)| format!(" {name}=\"{}\"", escaped(value))).collect();
        let children: String = self.children.iter().map(Self::markup).collect();
        format!("<{0}{attributes}>{1}{children}</{0}>\n", self.tag, escaped(&self.text))
    }
}

fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            // XML has no way to write these.
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            other => escaped.push(other),
        }
    }
    escaped
}

#[test]
fn text_stays_text() {
    let node = Node::new("text").with("aria-label", "\" onload=\"").text("<b>&\u{1}");
    assert_eq!(node.markup(), "<text aria-label=\"&quot; onload=&quot;\">&lt;b&gt;&amp;\u{fffd}</text>\n");
}
