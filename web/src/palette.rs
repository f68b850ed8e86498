//! One colour for each party or group. The page takes them from `static/styles/theme.css`; an exported diagram
//! has no style sheet, and carries the light theme's.

use std::rc::Rc;

use helambda::playground::protocol::PartyIndex;

const PARTIES: [(&str, &str); 8] = [
    ("party-0", "#1a56c4"),
    ("party-1", "#a63f00"),
    ("party-2", "#0a6b45"),
    ("party-3", "#9a2290"),
    ("party-4", "#00657a"),
    ("party-5", "#735a00"),
    ("party-6", "#5b3fd0"),
    ("party-7", "#b01e48"),
];

pub const INK: &str = "#22252e";
pub const PAPER: &str = "#ffffff";

/// The parties of a program, in column order: their names, and the colour of each.
#[derive(Clone, Default, PartialEq)]
pub struct Roster(Rc<[String]>, Rc<[u8]>);

impl Roster {
    /// `hues` starts with one for each party.
    pub fn new(names: &[String], hues: &[(String, u8)]) -> Self {
        Self(names.into(), hues.iter().map(|&(_, hue)| hue).collect())
    }

    pub fn name(&self, party: PartyIndex) -> &str {
        self.0.get(usize::from(party)).map_or("?", String::as_str)
    }

    pub fn class(&self, party: PartyIndex) -> &'static str {
        self.hue(party).0
    }

    pub fn colour(&self, party: PartyIndex) -> &'static str {
        self.hue(party).1
    }

    fn hue(&self, party: PartyIndex) -> (&'static str, &'static str) {
        PARTIES[usize::from(*self.1.get(usize::from(party)).unwrap_or(&party)) % PARTIES.len()]
    }
}

impl std::ops::Deref for Roster {
    type Target = [String];

    fn deref(&self) -> &[String] {
        &self.0
    }
}

#[test]
fn exports_match_the_light_theme() {
    let theme = include_str!("../../static/styles/theme.css");
    for (class, colour) in PARTIES {
        assert!(theme.contains(&format!(".{class} {{ --party: light-dark({colour},")), "{class}");
    }
}
