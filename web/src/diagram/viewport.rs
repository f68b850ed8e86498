//! Which rows of a long diagram are in sight, and where on the scrolled page they go.

use super::ROW_HEIGHT;

/// A diagram of at most this many rows is drawn whole.
pub const WHOLE_UP_TO: u32 = 250;
/// Browsers cannot lay out much taller elements. Past it, a pixel of scrolling moves more than a pixel.
const TALLEST_PX: f64 = 8e6;
/// Rows drawn above and below those in sight, so that a short scroll finds them ready.
const SPARE_ROWS: u32 = 6;
/// The root font size at which one unit of the drawing is one pixel.
const UNIT_REM: f64 = 14.0;

/// The scrolling element, in pixels.
#[derive(Clone, Copy, PartialEq)]
pub struct Viewport {
    pub width: i32,
    pub height: i32,
    pub scroll_top: i32,
    pub rem: i32,
}

impl Default for Viewport {
    fn default() -> Self {
        Self { width: 300, height: 600, scroll_top: 0, rem: 14 }
    }
}

impl Viewport {
    /// Pixels for each unit of the drawing.
    pub fn scale(self) -> f64 {
        f64::from(self.rem) / UNIT_REM
    }

    pub fn page_height(self, rows: u32) -> f64 {
        self.full_height(rows).min(TALLEST_PX)
    }

    /// How far down the page a window that begins at `first_row` is placed.
    pub fn window_top(self, first_row: u32, rows: u32) -> f64 {
        f64::from(self.scroll_top) + self.full_height(first_row) - self.hidden_above(rows)
    }

    pub fn first_row_wanted(self, rows: u32) -> u32 {
        ((self.hidden_above(rows) / self.full_height(1)) as u32).saturating_sub(SPARE_ROWS)
    }

    pub fn rows_wanted(self) -> u32 {
        (f64::from(self.height) / self.full_height(1)) as u32 + 2 * SPARE_ROWS
    }

    /// Whether the rows' place on the page depends on how far it is scrolled.
    pub fn is_compressed(self, rows: u32) -> bool {
        self.full_height(rows) > TALLEST_PX
    }

    fn full_height(self, rows: u32) -> f64 {
        f64::from(rows) * f64::from(ROW_HEIGHT) * self.scale()
    }

    /// How much of the full drawing lies above the top edge.
    fn hidden_above(self, rows: u32) -> f64 {
        let (scrolled, height) = (f64::from(self.scroll_top), f64::from(self.height));
        if !self.is_compressed(rows) {
            return scrolled;
        }
        // The lifelines' heads scroll too, which takes the end a little past the rows' own.
        let within_rows = scrolled.min(TALLEST_PX - height);
        within_rows / (TALLEST_PX - height) * (self.full_height(rows) - height) + (scrolled - within_rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ordinary_window_sits_at_its_rows() {
        let viewport = Viewport { scroll_top: 100 * ROW_HEIGHT, ..Viewport::default() };
        assert_eq!(viewport.first_row_wanted(1000), 100 - SPARE_ROWS);
        assert_eq!(viewport.window_top(90, 1000), f64::from(90 * ROW_HEIGHT));
    }

    #[test]
    fn the_end_of_a_compressed_page_shows_the_last_row() {
        let (rows, viewport) =
            (5_000_000, Viewport { scroll_top: TALLEST_PX as i32 - 600, ..Viewport::default() });
        assert!(viewport.first_row_wanted(rows) + viewport.rows_wanted() >= rows);
        assert_eq!(viewport.window_top(rows, rows), viewport.page_height(rows));
    }
}
