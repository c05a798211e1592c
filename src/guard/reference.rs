//! An outline as it was, for the harms that add up over many changes.

use std::ops::Range;

use kurbo::{CubicBez, ParamCurveArea, Point, Rect};
use smallvec::SmallVec;

use crate::geometry::{BoxTree, Ray, bounds, union};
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

    /// Each distance among `distances` at which `ray` crosses a segment, with the segment. Nearest first.
    pub fn crossings(&self, ray: Ray, distances: Range<f64>) -> SmallVec<[(f64, usize); 4]> {
        let mut found = SmallVec::<[(f64, usize); 4]>::new();
        let region = Rect::from_points(ray.at(distances.start), ray.at(distances.end));
        self.boxes.search(region, 0.0, |segment, _| {
            if ray.may_cross(&self.curves[segment], distances.clone()) > 0 {
                ray.crossings(&self.curves[segment], |it| found.push((it.distance, segment)));
            }
        });
        found.retain(|crossing| distances.contains(&crossing.0));
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        found
    }

    /// The middle of the box around `segments`, about which they may be symmetric.
    pub fn centre(&self, segments: Range<usize>) -> Point {
        self.extent(segments).center()
    }

    pub fn extent(&self, segments: Range<usize>) -> Rect {
        segments.map(|segment| self.boxes.get(segment)).reduce(union).unwrap_or_default()
    }
}
