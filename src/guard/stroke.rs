//! A stroke that gets thicker or thinner.

use kurbo::{CubicBez, Point, Vec2};

use super::gauge::{
    ALWAYS_ALLOWED, Gauge, NEARLY_PARALLEL, PARTS, THICKNESS, UNMEASURED, stations,
};
use super::reference::Reference;
use crate::geometry::Normals;
use crate::outline::Form;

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
    let moved = (0..curves.len()).filter(is_moved);
    let changes = moved.flat_map(|segment| Gauge::all_on(reference, segment)).filter_map(|gauge| {
        let now = gauge.read(reference.outline, curves)?;
        Some(StrokeChange {
            ends: now.map(|edge| gauge.ray.at(edge.crossing.distance)),
            thickness: [gauge.thickness(), gauge.thickness() + gauge.change(now)],
        })
    });
    let share = |change: &StrokeChange| (change.thickness[1] / change.thickness[0] - 1.0).abs();
    changes.max_by(|a, b| share(a).total_cmp(&share(b)))
}
