//! Strokes and gaps, compared between two outlines that have different points.
//!
//! Both are read along a normal of the old outline, from the middle of the stroke or the gap.

use kurbo::{ParamCurve, Point, Rect};

use super::gap::are_apart;
use super::stroke::{Gauge, stations};
use super::{Harm, Reference};
use crate::geometry::{Ray, velocity};

pub(super) struct Across<'a> {
    pub old: &'a Reference<'a>,
    pub new: &'a Reference<'a>,
    /// The farthest that any edge has moved.
    pub shift: f64,
    /// How much a stroke may change as a share of its thickness.
    pub stroke: Option<f64>,
}

impl Across<'_> {
    /// Visits each harm beside the old `segment`, with the places of its two edges. A stroke may
    /// change by `part` of its limit.
    pub fn harms(&self, segment: usize, part: f64, mut visit: impl FnMut(Harm, [Point; 2])) {
        let (curve, mut likely) = (&self.old.curves[segment], None);
        for t in stations() {
            let (origin, ahead) = (curve.eval(t), velocity(curve, t));
            for side in [1.0, -1.0].into_iter().filter(|_| ahead.hypot2() > 0.0) {
                let direction = ahead.turn_90() * (side / ahead.length());
                let ray = Ray { origin, direction };
                if let Some((gap, far)) = first_crossing(self.old, ray, 0.05, 4.0 * self.shift)
                    && self.is_halved(ray, gap)
                    && are_apart(self.old, [segment, far], gap)
                {
                    visit(Harm::Gap, [origin, origin + direction * gap]);
                }
            }
            let Some(share) = self.stroke else { continue };
            let Some(gauge) = Gauge::cast(self.old, segment, t, likely) else { continue };
            likely = Some(gauge.segments()[1]);
            let (ray, thickness) = (gauge.ray, gauge.thickness());
            let is_changed = |now: f64| (now - thickness).abs() > part * gauge.allowance(share);
            if gauge.is_across_a_stroke(self.old.em)
                && !gauge.is_doubtful()
                && self.thickness(ray, thickness).is_some_and(is_changed)
            {
                visit(Harm::Stroke, [origin, origin + ray.direction * thickness]);
            }
        }
    }

    /// What has become of a `thickness` along `ray`. `None` if the ray now slips past an edge's end.
    fn thickness(&self, ray: Ray, thickness: f64) -> Option<f64> {
        let (half, slack) = (thickness / 2.0, 1.2 * self.shift);
        let edge = |side: f64| {
            let from_middle =
                Ray { origin: ray.origin + ray.direction * half, direction: ray.direction * side };
            first_crossing(self.new, from_middle, (half - slack).max(0.0), half + slack)
                .map(|edge| edge.0)
        };
        Some(edge(1.0)? + edge(-1.0)?)
    }

    /// Whether the two edges that were `gap` apart along `ray` are now less than half as far.
    fn is_halved(&self, ray: Ray, gap: f64) -> bool {
        let mut distances = Vec::new();
        crossings(self.new, ray, -self.shift, gap + self.shift, |distance, _| {
            distances.push(distance)
        });
        let mut before = 0;
        crossings(self.old, ray, -self.shift, gap + self.shift, |_, _| before += 1);
        // With a third edge nearby, the outline overlaps itself here, and there is no gap to see.
        matches!(distances[..], [a, b] if before == 2 && (a - b).abs() < gap / 2.0)
    }
}

fn crossings(outline: &Reference, ray: Ray, from: f64, to: f64, mut visit: impl FnMut(f64, usize)) {
    let [start, end] = [from, to].map(|distance| ray.origin + ray.direction * distance);
    outline.boxes.search(Rect::from_points(start, end), 0.0, |segment, _| {
        if ray.may_cross(&outline.curves[segment], from..to) > 0 {
            ray.crossings(&outline.curves[segment], |crossing| {
                if (from..to).contains(&crossing.distance) {
                    visit(crossing.distance, segment);
                }
            });
        }
    });
}

/// Its distance and its segment.
fn first_crossing(outline: &Reference, ray: Ray, from: f64, to: f64) -> Option<(f64, usize)> {
    let mut first: Option<(f64, usize)> = None;
    crossings(outline, ray, from, to, |distance, segment| {
        first = first.filter(|known| known.0 <= distance).or(Some((distance, segment)));
    });
    first
}
