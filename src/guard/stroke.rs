//! A stroke that gets thicker or thinner.
//!
//! ```text
//!   ───────●───────▶  near edge
//!          │ gauge
//!   ◀──────●────────  far edge, running the other way
//! ```
//!
//! A gauge runs from a point of the outline, along its normal through the ink, to the first edge.
//! It stays where it was set, and reads both edges, so two that move together change nothing.

use kurbo::{CubicBez, ParamCurve, Point, Rect, Vec2};

use super::reference::Reference;
use crate::geometry::{Crossing, NORMALS, Normals, Ray, including, velocity};
use crate::outline::{Form, HALF_UNIT, Outline};

/// Each segment is gauged at the points that part it into this many.
const PARTS: usize = NORMALS;
/// In ems. Thinner is a sliver, and thicker is a blot.
const THICKNESS: std::ops::Range<f64> = 0.003..0.4;
/// cos 27°: a stroke's edges are parallel to within 25°, and the rest covers the gaps between gauges.
const PARALLEL: f64 = 0.891;
/// cos 35°. Edges this near to parallel may have been a stroke before an earlier run moved them.
const NEARLY_PARALLEL: f64 = 0.82;
/// In ems. An edge this near to a gauge's end could come to cut it short.
const OVERLAP_MARGIN: f64 = 0.008;
/// A change of this many units is always allowed, or no hairline could be touched on a grid.
const ALWAYS_ALLOWED: f64 = 1.0;
/// The share of a stroke's allowance that its two edges may move by, together, unmeasured. The rest
/// is for edges that are not parallel, and for a drift that is largest between its samples.
const UNMEASURED: f64 = 0.78;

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
    edges: [Edge; 2],
    /// An overlapping edge just outside those two. It is the first edge if it comes between them.
    overlap: Option<Edge>,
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
        let curve = &reference.curves[segment];
        let ahead = Some(velocity(curve, t)).filter(|ahead| ahead.hypot2() > 0.0)?;
        let ahead = ahead / ahead.length();
        let ray = Ray { origin: curve.eval(t), direction: ahead.turn_90() * reference.ink_side };
        let (far, overlap) =
            first_edge(reference, ray, THICKNESS.end * reference.em, segment, likely)?;
        let back = velocity(&reference.curves[far.segment], far.crossing.t);
        let near = Edge { segment, crossing: Crossing { t, distance: 0.0 } };
        Some(Self { ray, edges: [near, far], overlap, parallel: -ahead.dot(back) / back.length() })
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

/// The gauges of an outline, set only where a change could matter.
pub(crate) struct Strokes {
    /// The limit, as a share of a stroke's thickness.
    pub limit: f64,
    gauges: Vec<Gauge>,
    segments: Vec<Gauged>,
    /// Each segment's list of the gauges that read it: a gauge, and the entry before this one. One
    /// list for all saves an allocation a segment.
    entries: Vec<(u32, Option<u32>)>,
}

#[derive(Clone, Copy, Default)]
struct Gauged {
    /// For each of its own gauges, whether that has been set, or found to cross no stroke.
    is_cast: [bool; PARTS - 1],
    last_entry: Option<u32>,
}

impl Strokes {
    pub fn new(limit: f64) -> Self {
        Self { limit, gauges: Vec::new(), segments: Vec::new(), entries: Vec::new() }
    }

    /// How thick a stroke two edges could change too much, for each unit that they move together.
    pub fn reach_per_drift(&self, em: f64) -> f64 {
        self.limit.recip().min(THICKNESS.end * em / ALWAYS_ALLOWED) / UNMEASURED
    }

    /// Sets the gauges of any stroke that two segments could change too much, having moved by `drift`
    /// together. `normals` are those of the first, once they have been needed.
    pub fn watch(
        &mut self,
        reference: &Reference,
        [segment, other]: [usize; 2],
        drift: f64,
        normals: &mut Option<Normals>,
    ) {
        let (curves, side) = (&reference.curves, reference.ink_side);
        if drift <= UNMEASURED * ALWAYS_ALLOWED || !may_face(&curves[segment], &curves[other], side)
        {
            return;
        }
        let reach = (drift * self.reach_per_drift(reference.em)).min(THICKNESS.end * reference.em);
        let normals = normals.get_or_insert_with(|| Normals::of(&curves[segment], side));
        self.set(
            reference,
            segment,
            normals.may_meet(&curves[other], reach, NEARLY_PARALLEL),
            Some(other),
        );
        // A short edge can face this one between two of its gauges.
        let length = |segment: usize| curves[segment].p0.distance_squared(curves[segment].p3);
        if reference.outline.segments[other].form != Form::Line || length(other) <= length(segment)
        {
            let theirs = Normals::of(&curves[other], side);
            self.set(
                reference,
                other,
                theirs.may_meet(&curves[segment], reach, NEARLY_PARALLEL),
                Some(segment),
            );
        }
    }

    /// Sets enough gauges on `segment` for a fit to steer by.
    pub fn survey(&mut self, reference: &Reference, segment: usize) {
        self.set(reference, segment, std::array::from_fn(|index| index % 3 == 0), None);
    }

    /// Sets the gauges that start on `segment` and are `wanted`. They are `likely` to end on some other.
    #[inline]
    fn set(
        &mut self,
        reference: &Reference,
        segment: usize,
        wanted: [bool; PARTS],
        mut likely: Option<usize>,
    ) {
        for (index, t) in stations().enumerate().filter(|&(index, _)| wanted[index]) {
            self.segments.resize(reference.curves.len(), Gauged::default());
            if std::mem::replace(&mut self.segments[segment].is_cast[index], true) {
                continue;
            }
            let Some(gauge) = Gauge::cast(reference, segment, t, likely) else { continue };
            likely = Some(gauge.edges[1].segment);
            if gauge.is_across_a_stroke(reference.em) {
                for edge in gauge.edges.iter().chain(&gauge.overlap) {
                    let before =
                        self.segments[edge.segment].last_entry.replace(self.entries.len() as u32);
                    self.entries.push((self.gauges.len() as u32, before));
                }
                self.gauges.push(gauge);
            }
        }
    }

    /// The gauges set so far that start or end on any of `segments`, each once.
    pub fn across<'a>(&'a self, segments: &'a [usize]) -> impl Iterator<Item = &'a Gauge> {
        segments.iter().flat_map(move |&segment| {
            let entry = |index: Option<u32>| Some(self.entries[index? as usize]);
            let last = entry(self.segments.get(segment).and_then(|known| known.last_entry));
            let entries = std::iter::successors(last, move |&(_, before)| entry(before));
            entries.map(|(gauge, _)| &self.gauges[gauge as usize]).filter(move |gauge| {
                gauge.edges[0].segment == segment || !segments.contains(&gauge.edges[0].segment)
            })
        })
    }
}

/// Whether a part of `other` may lie on the ink's side of `own`, and run against it.
fn may_face(curve: &CubicBez, other: &CubicBez, ink_side: f64) -> bool {
    // A curve's directions lie between those of its legs. Unless these turn by over a right angle,
    // two that are nearly opposite come with legs that are so to within 48°.
    let legs = |curve: &CubicBez| [curve.p1 - curve.p0, curve.p2 - curve.p1, curve.p3 - curve.p2];
    let (ours, theirs) = (legs(curve), legs(other));
    let turns_far = |[a, b, c]: [Vec2; 3]| (a.dot(b) < 0.0) | (b.dot(c) < 0.0);
    let mut may_oppose = turns_far(ours) | turns_far(theirs);
    let least = [0, 1, 2].map(|leg| -0.45 * theirs[leg].hypot2());
    for a in ours {
        for leg in 0..3 {
            let product = a.dot(theirs[leg]);
            may_oppose |= product * product.abs() < least[leg] * a.hypot2();
        }
    }
    let is_inside = |point: Point| {
        let is_past = |leg: Vec2, from: Point| leg.cross(point - from) * ink_side > 0.0;
        is_past(curve.p3 - curve.p0, curve.p0)
            | is_past(ours[0], curve.p0)
            | is_past(ours[1], curve.p1)
            | is_past(ours[2], curve.p3)
    };
    may_oppose
        && (is_inside(other.p0)
            || is_inside(other.p3)
            || is_inside(other.p1)
            || is_inside(other.p2))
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
        let [start, end] =
            [-margin, nearest + margin].map(|distance| ray.origin + ray.direction * distance);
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

/// Where a stroke changed, with its thickness before and after.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StrokeChange {
    /// On the two edges, afterwards.
    pub ends: [Point; 2],
    pub thickness: [f64; 2],
}

/// The stroke of `reference` that has changed by the largest share in `curves`.
pub(crate) fn most_changed(reference: &Reference, curves: &[CubicBez]) -> Option<StrokeChange> {
    let is_moved = |segment: &usize| reference.curves[*segment] != curves[*segment];
    let gauges = (0..curves.len())
        .filter(is_moved)
        .flat_map(|moved| stations().filter_map(move |t| Gauge::cast(reference, moved, t, None)));
    let changes = gauges
        .filter(|gauge| gauge.is_across_a_stroke(reference.em) && !gauge.is_doubtful())
        .filter_map(|gauge| {
            let now = gauge.read(reference.outline, curves)?;
            Some(StrokeChange {
                ends: now
                    .map(|edge| gauge.ray.origin + gauge.ray.direction * edge.crossing.distance),
                thickness: [gauge.thickness(), gauge.thickness() + gauge.change(now)],
            })
        });
    let share = |change: &StrokeChange| (change.thickness[1] / change.thickness[0] - 1.0).abs();
    changes.max_by(|a, b| share(a).total_cmp(&share(b)))
}
