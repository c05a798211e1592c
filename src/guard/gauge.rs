//! The thickness of a stroke, at one place.
//!
//! ```text
//!   ───────●───────▶  near edge
//!          │ gauge
//!   ◀──────●────────  far edge, running the other way
//! ```
//!
//! A gauge runs from a point of the outline, along its normal through the ink, to the first edge.
//! It stays where it was set, and reads both edges, so two that move together change nothing.

use kurbo::{CubicBez, Rect};

use super::reference::Reference;
use crate::geometry::{Crossing, NORMALS, Ray, including, velocity};
use crate::outline::{HALF_UNIT, Outline};

/// Each segment is gauged at the points that part it into this many.
pub(super) const PARTS: usize = NORMALS;
/// In ems. Thinner is a sliver, and thicker is a blot.
pub(super) const THICKNESS: std::ops::Range<f64> = 0.003..0.4;
/// cos 27°: a stroke's edges are parallel to within 25°, and the rest covers the gaps between gauges.
const PARALLEL: f64 = 0.891;
/// cos 35°. Edges this near to parallel may have been a stroke before an earlier run moved them.
pub(super) const NEARLY_PARALLEL: f64 = 0.82;
/// In ems. An edge this near to a gauge's end could come to cut it short.
const OVERLAP_MARGIN: f64 = 0.008;
/// A change of this many units is always allowed, or no hairline could be touched on a grid.
pub(super) const ALWAYS_ALLOWED: f64 = 1.0;
/// The share of a stroke's allowance that its two edges may move by, together, unmeasured. The rest
/// is for edges that are not parallel, and for a drift that is largest between its samples.
pub(super) const UNMEASURED: f64 = 0.78;

/// Where a gauge meets one edge of its stroke.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub segment: usize,
    pub crossing: Crossing,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Gauge {
    /// From the near edge into the ink.
    pub ray: Ray,
    /// The near one and the far one.
    pub(super) edges: [Edge; 2],
    /// An overlapping edge just outside those two. It is the first edge if it comes between them.
    pub(super) overlap: Option<Edge>,
    /// The cosine of the angle by which they miss being parallel.
    parallel: f64,
}

impl Gauge {
    /// From `t` on `segment` to the first edge, if that is near enough for a stroke.
    pub(super) fn cast(
        reference: &Reference,
        segment: usize,
        t: f64,
        likely: Option<usize>,
    ) -> Option<Self> {
        let ray = Ray::normal(&reference.curves[segment], t, reference.ink_side)?;
        let (far, overlap) =
            first_edge(reference, ray, THICKNESS.end * reference.em, segment, likely)?;
        let back = velocity(&reference.curves[far.segment], far.crossing.t);
        let near = Edge { segment, crossing: Crossing { t, distance: 0.0 } };
        let parallel = reference.ink_side * ray.direction.cross(back) / back.length();
        Some(Self { ray, edges: [near, far], overlap, parallel })
    }

    /// Those from `segment` that plainly cross a stroke.
    pub(super) fn all_on(reference: &Reference, segment: usize) -> impl Iterator<Item = Self> {
        let mut likely = None;
        stations()
            .filter_map(move |t| {
                Self::cast(reference, segment, t, likely)
                    .inspect(|gauge| likely = Some(gauge.edges[1].segment))
            })
            .filter(|gauge| gauge.is_across_a_stroke(reference.em) && !gauge.is_doubtful())
    }

    pub(super) fn is_across_a_stroke(&self, em: f64) -> bool {
        self.thickness() > THICKNESS.start * em && self.parallel > NEARLY_PARALLEL
    }

    /// Whether its edges are only nearly parallel.
    pub fn is_doubtful(&self) -> bool {
        self.parallel <= PARALLEL
    }

    pub fn thickness(&self) -> f64 {
        self.edges[1].crossing.distance
    }

    /// The segments that it was set between.
    pub fn segments(&self) -> [usize; 2] {
        self.edges.map(|edge| edge.segment)
    }

    /// Where it meets the two edges of `curves`, a later state of the outline.
    pub fn read(&self, outline: &Outline, curves: &[CubicBez]) -> Option<[Edge; 2]> {
        let mut edges = [
            self.find(self.edges[0], outline, curves)?,
            self.find(self.edges[1], outline, curves)?,
        ];
        if let Some(overlap) = self.overlap.and_then(|was| self.find(was, outline, curves)) {
            let distance = overlap.crossing.distance;
            if (edges[0].crossing.distance..edges[1].crossing.distance).contains(&distance) {
                edges[usize::from(distance > self.thickness() / 2.0)] = overlap;
            }
        }
        Some(edges)
    }

    /// The thickness in `new`, which has other points and lies within `shift` of the outline. `None` if
    /// the ray now slips past an edge's end.
    pub(super) fn read_reshaped(&self, new: &Reference, shift: f64) -> Option<f64> {
        let (half, slack) = (self.thickness() / 2.0, 1.2 * shift);
        let edge = |side: f64| {
            let outward = Ray { origin: self.ray.at(half), direction: self.ray.direction * side };
            Some(new.crossings(outward, (half - slack).max(0.0)..half + slack).first()?.0)
        };
        Some(edge(1.0)? + edge(-1.0)?)
    }

    /// The crossing nearest to where an edge `was`.
    fn find(&self, was: Edge, outline: &Outline, curves: &[CubicBez]) -> Option<Edge> {
        let (mut nearest, mut least) = (None, f64::INFINITY);
        let mut try_segment = |segment: usize| {
            self.ray.crossings(&curves[segment], |crossing| {
                let moved = (crossing.distance - was.crossing.distance).abs();
                if moved < least {
                    (nearest, least) = (Some(Edge { segment, crossing }), moved);
                }
            });
            least
        };
        // A node that slides hands a piece of the edge to the next segment.
        if try_segment(was.segment) > self.thickness() / 4.0 {
            for beside in
                [outline.before(was.segment), outline.after(was.segment)].into_iter().flatten()
            {
                try_segment(beside);
            }
        }
        nearest
    }

    /// How much thicker the stroke is in that reading.
    pub fn change(&self, [near, far]: [Edge; 2]) -> f64 {
        far.crossing.distance - near.crossing.distance - self.thickness()
    }

    /// Whether the stroke is thicker or thinner in `curves` by more than `allowed`. `drifts` say how
    /// far each segment has moved across itself.
    pub fn is_past(
        &self,
        allowed: f64,
        outline: &Outline,
        curves: &[CubicBez],
        drifts: &[f64],
    ) -> bool {
        (drifts[self.edges[0].segment] + drifts[self.edges[1].segment] > UNMEASURED * allowed
            || self.overlap.is_some())
            && self.read(outline, curves).is_some_and(|now| self.change(now).abs() > allowed)
    }

    /// The change that a limit of `share` allows, in units.
    pub fn allowance(&self, share: f64) -> f64 {
        (share * self.thickness()).max(ALWAYS_ALLOWED)
    }
}

/// Where along a segment it is gauged.
pub(super) fn stations() -> impl Iterator<Item = f64> {
    (1..PARTS).map(|part| part as f64 / PARTS as f64)
}

/// The first edge that a ray from `own` meets, and the overlapping edge nearest to that stretch, if
/// there is one. Trying a `likely` segment first shortens the search.
fn first_edge(
    reference: &Reference,
    ray: Ray,
    length: f64,
    origin_segment: usize,
    likely: Option<usize>,
) -> Option<(Edge, Option<Edge>)> {
    let (margin, mut nearest) = (OVERLAP_MARGIN * reference.em, length);
    let (mut first, mut beside): (Option<Edge>, Vec<Edge>) = (None, Vec::new());
    let mut try_segment = |segment: usize| {
        let curve = &reference.curves[segment];
        if ray.may_cross(curve, -margin..nearest + margin) > usize::from(segment == origin_segment)
        {
            ray.crossings(curve, |crossing| {
                let mut other = Some(Edge { segment, crossing });
                // Any nearer is the ray's own edge.
                if crossing.distance > HALF_UNIT && crossing.distance < nearest {
                    (other, first, nearest) = (first, other, crossing.distance);
                }
                beside.extend(
                    other.filter(|edge| {
                        (-margin..nearest + margin).contains(&edge.crossing.distance)
                    }),
                );
            });
        }
        let [start, end] = [ray.at(-margin), ray.at(nearest + margin)];
        including(Rect::new(start.x, start.y, start.x, start.y), end)
    };
    let region = try_segment(likely.unwrap_or(origin_segment));
    reference.boxes.search(region, 0.0, |segment, region| {
        if segment != likely.unwrap_or(origin_segment) {
            *region = try_segment(segment);
        }
    });
    let first = first?;
    let outside = |edge: &Edge| (edge.crossing.distance - nearest).max(-edge.crossing.distance);
    let is_overlap = |edge: &Edge| {
        outside(edge) < margin && ![origin_segment, first.segment].contains(&edge.segment)
    };
    Some((
        first,
        beside.into_iter().filter(is_overlap).min_by(|a, b| outside(a).total_cmp(&outside(b))),
    ))
}
