//! A gap that closes, or an outline that comes to cross itself.
//!
//! Two segments that are apart must keep half the distance between them, in ink or in white. Those
//! that cross already, as overlapping contours do, may go on crossing.

use kurbo::{CubicBez, ParamCurve};

use super::kink;
use super::reference::Reference;
use crate::geometry::{Ray, clearance};

/// Segments nearer than this many units touch.
const TOUCHING: f64 = 0.05;
/// With this many segments crowding one, the outline is a tangle, and nothing there may move.
pub(crate) const MAX_CROWD: usize = 200;

/// How wide a gap two segments could halve, for each unit that they move across themselves together.
pub(crate) const REACH_PER_DRIFT: f64 = 2.2;

/// The narrow places of an outline, found only where a change could matter. For each segment: some
/// others, each with the gap to it.
#[derive(Default)]
pub(crate) struct Gaps(Vec<Vec<(usize, f64)>>);

impl Gaps {
    fn beside(&self, segment: usize) -> &[(usize, f64)] {
        self.0.get(segment).map_or(&[], Vec::as_slice)
    }

    /// Notes the gap between two segments, if it is under `reach`.
    pub fn watch(&mut self, reference: &Reference, [segment, other]: [usize; 2], reach: f64) {
        if !are_in_a_row(reference, segment, other)
            && self.beside(segment).iter().all(|near| near.0 != other)
            && clearance(&reference.curves[segment], &reference.curves[other], reach) < reach
        {
            let gap = narrowest(reference, &reference.curves, [segment, other], reach);
            self.0.resize_with(reference.curves.len(), Vec::new);
            self.0[segment].push((other, gap));
            self.0[other].push((segment, gap));
        }
    }

    /// Whether `segment`, as `curves` has it, has closed a gap or made a crossing. `drifts` say how
    /// far each segment has moved across itself.
    pub fn is_closed(
        &self,
        reference: &Reference,
        curves: &[CubicBez],
        drifts: &[f64],
        segment: usize,
    ) -> bool {
        let outline = reference.outline;
        let halves = |&(other, gap): &(usize, f64)| {
            gap > TOUCHING
                && REACH_PER_DRIFT * (drifts[segment] + drifts[other]) > gap
                && narrowest(reference, curves, [segment, other], gap / 2.0) < gap / 2.0
        };
        let starts_to_cross = |join: usize| {
            let crosses = |curves: &[CubicBez]| {
                outline
                    .before(join)
                    .is_some_and(|before| cross_at_tip(&curves[before], &curves[join]))
            };
            crosses(curves) && !crosses(&reference.curves)
        };
        self.beside(segment).iter().any(halves)
            || outline.ends(segment).into_iter().flatten().any(starts_to_cross)
            || (has_loop(&curves[segment]) && !has_loop(&reference.curves[segment]))
    }
}

/// The same where `new` has other points, and lies within `shift` of `old`: the gap along `ray`, a normal
/// of the old `segment`, if it has closed.
pub(super) fn closed_along(
    [old, new]: [&Reference; 2],
    segment: usize,
    ray: Ray,
    shift: f64,
) -> Option<f64> {
    let &(gap, far) = old.crossings(ray, TOUCHING..4.0 * shift).first()?;
    let [was, now] = [old, new].map(|state| state.crossings(ray, -shift..gap + shift));
    // With a third edge nearby, the outline overlaps itself here, and there is no gap to see.
    let is_halved = was.len() == 2 && matches!(now[..], [a, b] if b.0 - a.0 < gap / 2.0);
    // Nor is there one between segments that meet or cross nearby.
    (is_halved
        && !are_in_a_row(old, segment, far)
        && narrowest(old, &old.curves, [segment, far], gap) > 0.8 * gap)
        .then_some(gap)
}

/// Whether two segments are one, share a node, or run on the same way with one between them.
fn are_in_a_row(reference: &Reference, a: usize, b: usize) -> bool {
    let chord = |segment: usize| reference.curves[segment].p3 - reference.curves[segment].p0;
    let leads_to = |a: usize, b: usize| {
        reference.outline.after(a).is_some_and(|next| {
            next == b || (reference.outline.after(next) == Some(b) && chord(a).dot(chord(b)) > 0.0)
        })
    };
    a == b || leads_to(a, b) || leads_to(b, a)
}

/// The least distance, up to `limit`, between two segments and their smooth continuations. A node
/// that slides hands the narrowest place from one segment to the next.
fn narrowest(reference: &Reference, curves: &[CubicBez], pair: [usize; 2], limit: f64) -> f64 {
    let [ours, others] = pair.map(|segment| {
        let runs_on = |before: usize, after: usize| {
            kink::runs_on(&reference.curves[before], &reference.curves[after])
        };
        let before = reference.outline.before(segment).filter(|&before| runs_on(before, segment));
        [
            Some(segment),
            before,
            reference.outline.after(segment).filter(|&next| runs_on(segment, next)),
        ]
    });
    let pairs = ours.iter().flatten().flat_map(|&a| others.iter().flatten().map(move |&b| (a, b)));
    pairs
        .filter(|&(a, b)| !are_in_a_row(reference, a, b))
        .fold(limit, |least, (a, b)| clearance(&curves[a], &curves[b], least))
}

/// Whether two segments that meet in a sharp point cross each other behind it.
fn cross_at_tip(before: &CubicBez, after: &CubicBez) -> bool {
    let (arriving, leaving) = (before.p3 - before.p1, after.p2 - after.p0);
    if arriving.dot(leaving) >= 0.0 || arriving.cross(leaving).abs() > -arriving.dot(leaving) {
        return false;
    }
    clearance(&before.subsegment(0.0..0.97), &after.subsegment(0.03..1.0), TOUCHING) == 0.0
}

fn has_loop(curve: &CubicBez) -> bool {
    // A curve can only come back to itself if it turns by over half a circle.
    (curve.p1 - curve.p0).dot(curve.p3 - curve.p2) < 0.0
        && (curve.p2 - curve.p1).dot(curve.p3 - curve.p0) < 0.0
        && clearance(&curve.subsegment(0.0..0.45), &curve.subsegment(0.55..1.0), TOUCHING) == 0.0
}
