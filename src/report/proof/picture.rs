//! A picture as shapes and words, for any medium to draw. y points down, and the unit is a pixel.

use kurbo::{BezPath, Point, Rect, Size};

/// Red, green, blue and opacity.
pub(super) type Colour = [u8; 4];

pub(super) const PAPER: Colour = [0xfb, 0xfa, 0xf7, 0xff];

pub(super) enum Mark {
    Fill(BezPath, Colour),
    /// Fills what lies inside both. A panel has at most one.
    Shared([BezPath; 2], Colour),
    Stroke(BezPath, Colour, f64),
    /// Starts on the baseline at that point, with that size.
    Words(String, Point, f64, Colour),
}

/// Marks in their own coordinates, clipped to the panel.
pub(super) struct Panel {
    pub frame: Rect,
    pub marks: Vec<Mark>,
}

pub(crate) struct Picture {
    pub(super) size: Size,
    pub(super) title: String,
    pub(super) panels: Vec<Panel>,
}
