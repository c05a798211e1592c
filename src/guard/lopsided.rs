//! A contour that was nearly its own mirror image or half turn, and is now less so.
//!
//! This is judged by shape, so it also holds where the two halves have different points.

use kurbo::{CubicBez, ParamCurve, Point};
use smallvec::SmallVec;

use super::Reference;
use crate::geometry::{Flip, distance_to};
use crate::outline::Symmetry;

/// In ems. A contour this near to its image is meant to be symmetric. It never gets farther.
const NEARLY: f64 = 0.003;
/// In ems. How much farther from its image it may get.
const GROWTH: f64 = 0.0009;
/// Where each segment is measured. Its end is the start of the next.
const SAMPLES: [f64; 6] = [0.0, 0.15, 0.32, 0.5, 0.68, 0.85];
/// A contour with more segments is a pattern, in which nobody sees a unit.
const MAX_SEGMENTS: usize = 200;

/// One way in which a contour is nearly symmetric.
#[derive(Clone, Copy)]
pub(super) struct NearSymmetry {
    flip: Flip,
    centre: Point,
    /// How far the contour was from its image.
    apart: f64,
    /// How far from its image it may ever get.
    most: f64,
}

impl NearSymmetry {
    /// Those of `contour` that `symmetry` does not keep exactly.
    pub fn all_of(
        reference: &Reference,
        symmetry: &Symmetry,
        contour: usize,
    ) -> SmallVec<[Self; 1]> {
        let (outline, limit) = (reference.outline, NEARLY * reference.em);
        let segments = outline.segments_of(contour);
        let (centre, curves) = (reference.centre(segments), reference.curves_of(contour));
        let measure = |flip: Flip| {
            let (mut near, mut places) = (
                Self { flip, centre, apart: 0.0, most: limit },
                SAMPLES.iter().flat_map(|&t| curves.iter().map(move |curve| curve.eval(t))),
            );
            let mut likely = 0;
            let is_near = places.all(|at| {
                let range = [near.apart, 1.1 * limit];
                near.apart = near.apart.max(near.distance(at, curves, &mut likely, range));
                near.apart <= limit
            });
            is_near.then_some(near)
        };
        let is_guarded = outline.chains[contour].closed && curves.len() <= MAX_SEGMENTS;
        let flips = Flip::UPRIGHT
            .into_iter()
            .filter(|&flip| is_guarded && !symmetry.keeps(outline.points_of(contour), flip));
        flips.filter_map(measure).collect()
    }

    /// The same for a contour whose box now has this `centre`, and whose points are new. Putting those
    /// on the grid may take it just past what counts as nearly symmetric.
    pub fn about(self, centre: Point) -> Self {
        Self { centre, most: f64::INFINITY, ..self }
    }

    /// Whether `changed`, which is one of the contour's `curves`, uses more than `part` of the growth.
    pub fn is_lost(&self, changed: &CubicBez, curves: &[CubicBez], part: f64, em: f64) -> bool {
        let limit = (self.apart + part * GROWTH * em).min(self.most);
        let (mut likely, range) = (0, [limit, 1.1 * limit]);
        SAMPLES.iter().any(|&t| self.distance(changed.eval(t), curves, &mut likely, range) > limit)
    }

    /// From the image of `at` to `curves`. See [`distance_to`].
    fn distance(&self, at: Point, curves: &[CubicBez], likely: &mut usize, range: [f64; 2]) -> f64 {
        distance_to(curves, self.centre + self.flip.apply(at - self.centre), likely, range)
    }
}
