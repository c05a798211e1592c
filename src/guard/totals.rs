//! What all the fixes since some earlier outline add up to.

use kurbo::{CubicBez, Rect};
use smallvec::SmallVec;

use super::extent::Extents;
use super::gap::{self, Gaps};
use super::gauge::Gauge;
use super::lopsided::NearSymmetry;
use super::stroke::Strokes;
use super::{Allowance, Breach, Harm, Limits, Reference, Refusal, detail, ripple};
use crate::geometry::{apart, bounds, drift, part_shifts_past};
use crate::outline::{Form, WorkingDrawing};

/// Fixes at both ends of a segment may each move it by the limit. This is twice the limit, less
/// the error of measuring a shift.
pub(crate) const TOTAL_SHIFT: f64 = 1.96;

const NOWHERE: Rect = Rect::new(f64::MAX, f64::MAX, f64::MAX, f64::MAX);

pub(crate) struct Totals<'a> {
    pub reference: Reference<'a>,
    pub strokes: Option<Strokes>,
    gaps: Gaps,
    /// The limit on the shift of all fixes together, in font units.
    shift_limit: f64,
    /// Of each contour, once they have been needed.
    extents: Vec<Option<Extents>>,
    near_symmetries: Vec<Option<SmallVec<[NearSymmetry; 1]>>>,
    /// How far each segment has moved across itself.
    drifts: Vec<f64>,
    /// Scratch space for the drifts that a trial replaces.
    kept: Vec<f64>,
}

impl<'a> Totals<'a> {
    /// Counts from `drawing` as it is now.
    pub(super) fn since(drawing: &WorkingDrawing<'a>, limits: &Limits) -> Self {
        Self {
            drifts: vec![0.0; drawing.now.curves.len()],
            reference: Reference::new(drawing.outline, drawing.now.curves.clone(), drawing.em),
            strokes: limits.stroke.map(Strokes::new),
            gaps: Gaps::default(),
            shift_limit: limits.total_shift,
            extents: vec![None; drawing.outline.chains.len()],
            near_symmetries: vec![None; drawing.outline.chains.len()],
            kept: Vec::new(),
        }
    }

    /// No fix is accepted without a contour's extents, so they are first needed while it is as it was.
    pub fn extents(&mut self, contour: usize) -> &mut Extents {
        let Reference { outline, boxes, .. } = &self.reference;
        let boxes = outline.segments_of(contour).map(|segment| boxes.get(segment));
        self.extents[contour].get_or_insert_with(|| Extents::of(boxes))
    }

    /// Brings the extents up to date. Only rounding can change their levels.
    pub(super) fn follow_extents(&mut self, old: &[CubicBez], new: &[CubicBez], changed: &[usize]) {
        let outline = self.reference.outline;
        for segments in outline.by_contour(changed) {
            let contour = outline.contour_of(segments[0]);
            let extents = self.extents(contour);
            if extents.replace(segments.iter().map(|&segment| (&old[segment], &new[segment]))) {
                *extents = Extents::of(new[outline.segments_of(contour)].iter().map(bounds));
            }
        }
    }

    /// Accepts the trial of `drawing` if the totals stay in bounds.
    pub(super) fn judge(
        &mut self,
        drawing: &WorkingDrawing,
        allowance: Allowance,
    ) -> Result<(), Refusal> {
        let (curves, changed) = (&drawing.trial.curves, &drawing.changed.segments);
        if self.shift_limit.is_finite() {
            Refusal::at_any(changed, Harm::Symmetry, |&segment| {
                self.is_lopsided(drawing, segment, allowance.stroke)
            })?;
        }
        self.kept.clear();
        self.kept.extend(changed.iter().map(|&segment| self.drifts[segment]));
        self.record(curves, changed);
        let verdict = self.judge_recorded(curves, changed, allowance);
        changed.iter().zip(&self.kept).for_each(|(&segment, &kept)| self.drifts[segment] = kept);
        verdict
    }

    fn is_lopsided(&mut self, drawing: &WorkingDrawing, segment: usize, part: f64) -> bool {
        let (contour, curves) = (drawing.outline.contour_of(segment), &drawing.trial.curves);
        let all_of = || NearSymmetry::all_of(&self.reference, drawing.symmetry(), contour);
        let mut near = self.near_symmetries[contour].get_or_insert_with(all_of).iter();
        near.any(|near| {
            near.is_lost(
                &curves[segment],
                &curves[drawing.outline.segments_of(contour)],
                part,
                drawing.em,
            )
        })
    }

    pub(super) fn record(&mut self, curves: &[CubicBez], changed: &[usize]) {
        for &segment in changed {
            self.drifts[segment] = drift(&self.reference.curves[segment], &curves[segment]);
        }
    }

    /// Finds the strokes and gaps that `segment` could now harm, with `part` of the allowance. Says
    /// whether it lies in a tangle.
    fn watch(&mut self, segment: usize, part: f64) -> bool {
        let Self { reference, strokes, gaps, .. } = self;
        let (drift, watched) = (self.drifts[segment] / part, reference.boxes.play(segment));
        if drift <= watched.max(1e-6) {
            return false;
        }
        // Looking a little farther saves looking again for the next proposal.
        let play = 1.1 * drift + 0.05;
        reference.boxes.set_play(segment, play);
        let for_strokes =
            strokes.as_ref().map_or(0.0, |strokes| strokes.reach_per_drift(reference.em));
        let per_drift = for_strokes.max(gap::REACH_PER_DRIFT);
        let (region, margin) = (reference.boxes.get(segment), per_drift * play);
        let (mut crowd, mut normals) = (0, None);
        reference.boxes.search(region.inflate(margin, margin), per_drift, |other, region| {
            let (apart, both) = (
                apart(reference.boxes.get(segment), reference.boxes.get(other)),
                play + reference.boxes.play(other),
            );
            if apart < gap::REACH_PER_DRIFT * both {
                gaps.watch(reference, [segment, other], gap::REACH_PER_DRIFT * both);
                crowd += 1;
            }
            if let Some(strokes) = strokes {
                strokes.watch(reference, [segment, other], both, &mut normals);
            }
            if crowd == gap::MAX_CROWD {
                *region = NOWHERE;
            }
        });
        if crowd == gap::MAX_CROWD {
            reference.boxes.set_play(segment, watched);
        }
        crowd == gap::MAX_CROWD
    }

    fn judge_recorded(
        &mut self,
        curves: &[CubicBez],
        changed: &[usize],
        allowance: Allowance,
    ) -> Result<(), Refusal> {
        let Self { reference, drifts, .. } = self;
        let outline = reference.outline;
        let limit = self.shift_limit * allowance.shift;
        let is_too_far = |&segment: &usize| {
            let [before, after] = outline.neighbours(segment);
            let [old, new] = [&reference.curves[..], curves]
                .map(|curves| [curves[before], curves[segment], curves[after]]);
            part_shifts_past(&old, &new, 1..2, limit)
        };
        let has_drifted = |segment: &usize| drifts[*segment] > limit / 3.0;
        Refusal::at_any(changed, Breach::Shift, |segment| {
            has_drifted(segment) && is_too_far(segment)
        })?;
        let (old, part, em) = (&reference.curves, allowance.stroke, reference.em);
        let around = |segment: usize| {
            let [before, after] = outline.neighbours(segment);
            [&curves[before], &curves[segment], &curves[after]]
        };
        let is_reshaped = |&segment: &usize| {
            detail::is_reshaped(&old[segment], around(segment), drifts[segment], part, em)
        };
        let has_ripple = |&segment: &usize| {
            outline.segments[segment].form == Form::Quadratic
                && ripple::is_made(&old[segment], around(segment), part, em)
        };
        if limit.is_finite() {
            Refusal::at_any(changed, Harm::Detail, is_reshaped)?;

            Refusal::at_any(changed, Harm::Ripple, has_ripple)?;
        }
        Refusal::at_any(changed, Harm::Gap, |&segment| self.watch(segment, allowance.stroke))?;
        let Self { reference, strokes, gaps, drifts, .. } = self;
        if let Some(strokes) = strokes {
            let is_past = |gauge: &Gauge| {
                allowance
                    .at(gauge, strokes.limit)
                    .is_some_and(|allowed| gauge.is_past(allowed, outline, curves, drifts))
            };
            if let Some(gauge) = strokes.across(changed).find(|gauge| is_past(gauge)) {
                let [near, far] = gauge.segments();
                return Err(Refusal::at(
                    if changed.contains(&near) { near } else { far },
                    Harm::Stroke,
                ));
            }
        }
        Refusal::at_any(changed, Harm::Gap, |&segment| {
            gaps.is_closed(reference, curves, drifts, segment)
        })
    }
}
