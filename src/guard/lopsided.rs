//! A contour that was nearly its own mirror image or half turn, and is now less so.
//!
//! This is judged by shape, so it also holds where the two halves have different points.

use kurbo::{CubicBez, ParamCurve, Point, Rect};
use smallvec::SmallVec;

use super::Reference;
use crate::geometry::{Flip, including, union, velocity};
use crate::outline::Symmetry;

/// In ems. A contour this near to its image is meant to be symmetric. It never gets farther.
const NEARLY: f64 = 0.003;
/// In ems. How much farther from its image it may get.
const GROWTH: f64 = 0.0009;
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
        let extent = segments.clone().map(|segment| reference.boxes.get(segment)).reduce(union);
        let (curves, centre) = (&reference.curves[segments], extent.unwrap_or_default().center());
        let measure = |flip: Flip| {
            let (mut near, mut places) = (
                Self { flip, centre, apart: 0.0, most: limit },
                SAMPLES.iter().flat_map(|&t| curves.iter().map(move |curve| curve.eval(t))),
            );
            let is_near = places.all(|at| {
                near.apart = near.apart.max(near.distance(at, curves, near.apart, 1.1 * limit));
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
        SAMPLES.iter().any(|&t| self.distance(changed.eval(t), curves, limit, 1.1 * limit) > limit)
    }

    /// From the image of `at` to `curves`, or `most` if that is less. Any under `enough` will do.
    fn distance(&self, at: Point, curves: &[CubicBez], enough: f64, most: f64) -> f64 {
        let image = self.centre + self.flip.apply(at - self.centre);
        let mut least = most;
        for curve in curves {
            let hull = [curve.p1, curve.p2, curve.p3]
                .into_iter()
                .fold(Rect::from_origin_size(curve.p0, (0.0, 0.0)), including);
            if hull.inflate(least, least).contains(image) {
                least = least.min(distance_to(curve, image, enough));
            }
            if least <= enough {
                break;
            }
        }
        least
    }
}

/// For a point that lies near to `curve`. For any other it may be too large. Any distance under
/// `enough` will do.
pub(super) fn distance_to(curve: &CubicBez, point: Point, enough: f64) -> f64 {
    let apart = |t: &f64| curve.eval(*t).distance_squared(point);
    let starts = [0.1, 0.3, 0.5, 0.7, 0.9].map(|t| (apart(&t), t));
    let mut t = starts
        .into_iter()
        .fold((f64::INFINITY, 0.5), |best, next| if next.0 < best.0 { next } else { best })
        .1;
    for _ in 0..3 {
        let (ahead, off) = (3.0 * velocity(curve, t), point - curve.eval(t));
        if off.hypot2() < enough * enough {
            return off.length();
        }
        t = (t + (off.dot(ahead) / (ahead.hypot2() + 1e-9)).clamp(-0.15, 0.15)).clamp(0.0, 1.0);
    }
    apart(&t).sqrt()
}
