//! The harms between two states of a drawing that may have different points.
//!
//! Segments cannot be matched one to one, so everything here is measured from the shapes.

use foldhash::HashSet;
use kurbo::{CubicBez, ParamCurve, ParamCurveArea, Point};

use super::extent::moved_sides;
use super::gauge::{Gauge, stations};
use super::lopsided::NearSymmetry;
use super::{Breach, Harm, Limits, Reference, character, gap, seam};
use crate::geometry::{Flip, Ray, distance_to, shift_samples, whole_key};
use crate::outline::{Contact, Contour, Outline, Symmetry, symmetry};

/// In thousandths of an em, or in units if that is more. How far a line's ends may miss for it to
/// be a slip of the hand, and so how far levelling it may move a corner.
pub(crate) const LEVELLING: f64 = 2.0;

/// A harm, and a place where the outline does it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Damage {
    pub breach: Breach,
    pub contour: usize,
    pub at: Point,
    /// For a stroke or a gap, the place on its other edge.
    pub opposite: Option<Point>,
}

/// What a reshaping may do.
#[derive(Clone, Copy)]
pub(crate) struct Latitude<'a> {
    /// For each contour, its part of the limits on shift, strokes and near symmetry.
    pub parts: &'a [f64],
    /// How far a side of a contour's box may move, in units.
    pub extent: f64,
    /// Whether curves must keep their `character`.
    pub keeps_character: bool,
}

#[derive(Default)]
pub(crate) struct Verdict {
    /// The farthest that the outline moved, in units.
    pub shift: f64,
    pub damage: Vec<Damage>,
}

/// Compares the contours of one drawing. A contour that has lost all its points is passed over.
pub(crate) fn judge_reshaped(
    [old, new]: [&[Contour]; 2],
    contacts: &[Contact],
    em: f64,
    limits: &Limits,
    latitude: Latitude,
) -> Verdict {
    if old == new {
        return Verdict::default();
    }
    let [(old_outline, old_points), (new_outline, new_points)] =
        [old, new].map(|contours| Outline::of(contours.iter()));
    let mut comparison = Comparison {
        old: &Reference::new(&old_outline, old_outline.curves(&old_points), em),
        new: &Reference::new(&new_outline, new_outline.curves(&new_points), em),
        verdict: Verdict::default(),
    };
    let is_drawn = |outline: &Outline, contour: usize| !outline.segments_of(contour).is_empty();
    let changed = Vec::from_iter((0..old.len()).filter(|&contour| {
        old[contour] != new[contour]
            && is_drawn(&old_outline, contour)
            && is_drawn(&new_outline, contour)
    }));
    let mut all_gone = Vec::new();
    for &contour in &changed {
        let [gone, added] = comparison.differences(contour);
        comparison.judge_shift(contour, [&gone, &added], limits.shift * latitude.parts[contour]);
        comparison.judge_extents(contour, latitude.extent);
        comparison.judge_collapse(contour);
        comparison.judge_symmetry(contour..contour + 1, old);
        let (was, now) = (comparison.old, comparison.new);
        let mut harms = seam::left_in_reshaping([was, now], contour, contacts);
        harms.extend(gone.iter().filter(|_| latitude.keeps_character).filter_map(|&segment| {
            character::lost_in_reshaping(was, segment, now.curves_of(contour))
        }));
        harms.into_iter().for_each(|(harm, at)| comparison.note(harm, contour, at));
        if limits.shift.is_finite() {
            comparison.judge_near_symmetry(contour, &added, latitude.parts[contour]);
        }
        all_gone.extend(gone);
    }
    if old.len() > 1 && !changed.is_empty() {
        comparison.judge_symmetry(0..old.len(), old);
    }
    for segment in all_gone {
        let part = latitude.parts[old_outline.contour_of(segment)];
        comparison.judge_across(segment, limits.stroke, part);
    }
    comparison.verdict
}

struct Comparison<'a> {
    old: &'a Reference<'a>,
    new: &'a Reference<'a>,
    verdict: Verdict,
}

impl Comparison<'_> {
    fn note(&mut self, breach: impl Into<Breach>, contour: usize, at: Point) {
        self.verdict.damage.push(Damage { breach: breach.into(), contour, at, opposite: None });
    }

    /// The segments of `contour` that only the old outline has, and those that only the new one has.
    fn differences(&self, contour: usize) -> [Vec<usize>; 2] {
        [[self.old, self.new], [self.new, self.old]].map(|[this, other]| {
            let others = other.curves_of(contour);
            let known = HashSet::from_iter(others.iter().map(key));
            let segments = this.outline.segments_of(contour);
            segments.filter(|&segment| !known.contains(&key(&this.curves[segment]))).collect()
        })
    }

    fn judge_shift(&mut self, contour: usize, [gone, added]: [&[usize]; 2], limit: f64) {
        for (from, to, segments) in [(self.old, self.new, gone), (self.new, self.old, added)] {
            let (others, mut likely) = (to.curves_of(contour), 0);
            for at in segments.iter().flat_map(|&segment| shift_samples(&from.curves[segment])) {
                let range = [self.verdict.shift.min(limit), f64::INFINITY];
                let distance = distance_to(others, at, &mut likely, range);
                self.verdict.shift = self.verdict.shift.max(distance);
                if distance > limit {
                    self.note(Breach::Shift, contour, at);
                }
            }
        }
    }

    /// The gaps and strokes beside the old `segment`. A stroke may change by `part` of its `limit`.
    fn judge_across(&mut self, segment: usize, limit: Option<f64>, part: f64) {
        let Self { old, new, verdict: Verdict { shift, damage } } = self;
        let mut note = |harm: Harm, ray: Ray, width: f64| {
            let (contour, opposite) = (old.outline.contour_of(segment), Some(ray.at(width)));
            damage.push(Damage { breach: harm.into(), contour, at: ray.origin, opposite });
        };
        let places = stations().flat_map(|t| [(t, 1.0), (t, -1.0)]);
        for ray in places.filter_map(|(t, side)| Ray::normal(&old.curves[segment], t, side)) {
            if let Some(gap) = gap::closed_along([old, new], segment, ray, *shift) {
                note(Harm::Gap, ray, gap);
            }
        }
        let Some(limit) = limit else { return };
        for gauge in Gauge::all_on(old, segment) {
            let (was, allowed) = (gauge.thickness(), part * gauge.allowance(limit));
            if gauge.read_reshaped(new, *shift).is_some_and(|now| (now - was).abs() > allowed) {
                note(Harm::Stroke, gauge.ray, was);
            }
        }
    }

    /// A sliver is within every limit of having no ink at all.
    fn judge_collapse(&mut self, contour: usize) {
        let [old, new] = [self.old, self.new].map(|of| &of.curves[of.outline.segments_of(contour)]);
        let has_ink = |curves: &[CubicBez]| {
            let from_start = kurbo::Affine::translate(-curves[0].p0.to_vec2());
            curves.iter().map(|&curve| (from_start * curve).signed_area()).sum::<f64>().abs() >= 0.5
        };
        if self.old.outline.chains[contour].closed && has_ink(old) && !has_ink(new) {
            self.note(Harm::Gap, contour, old[0].p0);
        }
    }

    fn judge_extents(&mut self, contour: usize, allowed: f64) {
        let states = [self.old, self.new].map(|state| state.curves_of(contour));
        for curve in moved_sides(states, allowed) {
            self.note(Harm::Extent, contour, curve.eval(0.5));
        }
    }

    /// Names each new segment of `contours` that lacks the image which the `old` ones all had.
    fn judge_symmetry(&mut self, contours: std::ops::Range<usize>, old: &[Contour]) {
        let (new, outline) = (self.new, self.new.outline);
        let segments =
            outline.segments_of(contours.start).start..outline.segments_of(contours.end - 1).end;
        let centre = new.centre(segments.clone());
        for flip in
            symmetry::flips(&old[contours]).into_iter().filter(|f| Flip::UPRIGHT.contains(f))
        {
            let known = HashSet::from_iter(new.curves[segments.clone()].iter().map(key));
            for segment in segments.clone() {
                let CubicBez { p0, p1, p2, p3 } = new.curves[segment];
                let [a, b, c, d] = [p0, p1, p2, p3].map(|at| centre + flip.apply(at - centre));
                let image = CubicBez::new(a, b, c, d);
                if !known.contains(&key(&image)) {
                    // The fault lies with whichever of the two has changed.
                    let is_old = self
                        .old
                        .curves_of(outline.contour_of(segment))
                        .contains(&new.curves[segment]);
                    let changed = if is_old { image } else { new.curves[segment] };
                    self.note(Harm::Symmetry, outline.contour_of(segment), changed.eval(0.5));
                }
            }
        }
    }

    fn judge_near_symmetry(&mut self, contour: usize, added: &[usize], part: f64) {
        let (new, segments) = (self.new, self.new.outline.segments_of(contour));
        let centre = new.centre(segments.clone());
        for near in NearSymmetry::all_of(self.old, &Symmetry::default(), contour) {
            let (near, curves) = (near.about(centre), &new.curves[segments.clone()]);
            for changed in added.iter().map(|&segment| &new.curves[segment]) {
                if near.is_lost(changed, curves, part, new.em) {
                    self.note(Harm::Symmetry, contour, changed.eval(0.5));
                }
            }
        }
    }
}

/// The same for a curve in either direction. The step is no divisor of a unit, so that the noise of
/// mirroring a fraction does not decide.
fn key(curve: &CubicBez) -> [[i64; 2]; 4] {
    let steps = |at: Point| [at.x, at.y].map(|value| whole_key(value * 97.3));
    let [a, b, c, d] = [curve.p0, curve.p1, curve.p2, curve.p3].map(steps);
    [a, b, c, d].min([d, c, b, a])
}
