//! An outline as it was, for the harms that add up over many changes.

use std::ops::Range;

use kurbo::{CubicBez, ParamCurveArea, Point};

use crate::geometry::{BoxTree, bounds, union};
use crate::outline::Outline;

pub(crate) struct Reference<'a> {
    pub outline: &'a Outline,
    pub curves: Vec<CubicBez>,
    pub boxes: BoxTree,
    pub em: f64,
    /// 1 if the ink lies to the left of the direction of travel, and −1 if to the right.
    pub ink_side: f64,
}

impl<'a> Reference<'a> {
    pub fn new(outline: &'a Outline, curves: Vec<CubicBez>, em: f64) -> Self {
        let area: f64 = curves.iter().map(ParamCurveArea::signed_area).sum();
        let boxes = BoxTree::new(curves.iter().map(bounds));
        Self { outline, curves, boxes, em, ink_side: area.signum() }
    }

    pub fn curves_of(&self, contour: usize) -> &[CubicBez] {
        &self.curves[self.outline.segments_of(contour)]
    }

    /// The middle of the box around `segments`, about which they may be symmetric.
    pub fn centre(&self, segments: Range<usize>) -> Point {
        segments.map(|segment| self.boxes.get(segment)).reduce(union).unwrap_or_default().center()
    }
}
