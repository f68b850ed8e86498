//! How many panes are open in the room there is, and where each goes. The rest wait in a strip underneath.

/// In rem. A wide pane has what its party knows beside the program, and a narrow one has it underneath.
const WIDE: f64 = 32.0;
const NARROWEST: f64 = 19.0;
const LOWEST_WIDE: f64 = 9.5;
const LOWEST_NARROW: f64 = 12.5;
const HEADING: f64 = 2.0;
/// Code with more room than this is no easier to follow.
const ENOUGH_WIDTH: f64 = 28.0;
const ENOUGH_HEIGHT: f64 = 19.0;
const FOLDED_WIDTH: f64 = 14.0;
const FOLDED_HEIGHT: f64 = 2.3;
/// Of the height. A longer strip scrolls.
const STRIP_SHARE: f64 = 0.35;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrangement {
    pub open: usize,
    columns: usize,
    strip_columns: usize,
}

impl Arrangement {
    /// Opens as many as fit, up to `wanted`, but always both ends of a message.
    pub fn fitting(width: f64, height: f64, parties: usize, wanted: usize) -> Self {
        let strip_columns = ((width / FOLDED_WIDTH) as usize).max(1);
        let most_columns = ((width / NARROWEST) as usize).max(1);
        let best = |open: usize| {
            let strip =
                ((parties - open).div_ceil(strip_columns) as f64 * FOLDED_HEIGHT).min(height * STRIP_SHARE);
            let room = |columns: usize| {
                code_room(width / columns as f64, (height - strip) / open.div_ceil(columns) as f64)
            };
            let fits = (1..=most_columns.min(open)).filter_map(|columns| Some((columns, room(columns)?)));
            let (columns, _) = fits.max_by(|(_, a), (_, b)| a.total_cmp(b))?;
            Some(Self { open, columns, strip_columns })
        };
        let fewest = wanted.min(2);
        let cramped = Self { open: fewest, columns: most_columns.min(fewest).max(1), strip_columns };
        (fewest..=wanted).rev().find_map(best).unwrap_or(cramped)
    }

    /// The style of a grid in which both kinds of pane span whole tracks.
    pub fn grid(self) -> String {
        let (tracks, rows) = (self.columns * self.strip_columns, self.open.div_ceil(self.columns));
        let rows = if rows == 0 { "none".to_owned() } else { format!("repeat({rows}, minmax(7.5rem, 1fr))") };
        format!("grid-template: {rows} / repeat({tracks}, minmax(0, 1fr))")
    }

    /// The tracks that a pane spans, by its place among the open ones. The last fills its row.
    pub fn span(self, place: Option<usize>) -> usize {
        match place {
            None => self.columns,
            Some(place) if place + 1 == self.open => {
                (self.columns - place % self.columns) * self.strip_columns
            }
            Some(_) => self.strip_columns,
        }
    }
}

/// The area that a pane of this size has for code, if it is large enough to be of use.
fn code_room(width: f64, height: f64) -> Option<f64> {
    let (lowest, width, code_height) = if width >= WIDE {
        (LOWEST_WIDE, width * 0.65, height)
    } else {
        (LOWEST_NARROW, width, height * 0.7)
    };
    (height >= lowest).then(|| width.min(ENOUGH_WIDTH) * (code_height.min(ENOUGH_HEIGHT) - HEADING))
}

#[test]
fn panes_take_the_shape_that_shows_most_code() {
    let shape = |width, parties| {
        let Arrangement { open, columns, .. } = Arrangement::fitting(width, 36.0, parties, parties);
        (open, columns)
    };
    assert_eq!(
        [shape(44.0, 3), shape(75.0, 3), shape(44.0, 4), shape(44.0, 12)],
        [(3, 1), (3, 3), (4, 2), (4, 2)]
    );
    assert_eq!(shape(44.0, 2), (2, 1));
    assert_eq!(Arrangement::fitting(10.0, 5.0, 64, 64).open, 2);
    assert_eq!(Arrangement::fitting(44.0, 36.0, 3, 0).open, 0);
}
