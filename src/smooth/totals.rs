//! What all the fixes since some earlier outline add up to.

use kurbo::{CubicBez, Rect};

use super::budget::Allowance;
use super::draft::Frame;
use super::outcome::Obstacle;
use crate::geometry::{apart, drift, shifts_past};
use crate::guard::gap::{self, Gaps};
use crate::guard::stroke::{Gauge, Strokes};
use crate::guard::{Harm, Reference, detail, ripple};
use crate::outline::Form;

/// Fixes at both ends of a segment may each move it by the limit. This is twice the limit, less
/// the error of measuring a shift.
pub(super) const TOTAL_SHIFT: f64 = 1.96;

const NOWHERE: Rect = Rect::new(f64::MAX, f64::MAX, f64::MAX, f64::MAX);

pub(super) struct Totals<'a> {
    pub reference: Reference<'a>,
    pub strokes: Option<Strokes>,
    gaps: Gaps,
    /// The limit on one fix's shift, in font units.
    pub shift_limit: f64,
    /// How far each segment has moved across itself.
    drifts: Vec<f64>,
    /// Scratch space for the drifts that a trial replaces.
    kept: Vec<f64>,
}

impl<'a> Totals<'a> {
    pub fn since(curves: Vec<CubicBez>, frame: &'a Frame) -> Self {
        Self {
            drifts: vec![0.0; curves.len()],
            reference: Reference::new(&frame.outline, curves, frame.em),
            strokes: frame.options.stroke_share().map(Strokes::new),
            gaps: Gaps::default(),
            shift_limit: frame.options.shift_limit(frame.em),
            kept: Vec::new(),
        }
    }

    /// Accepts `curves`, whose `changed` segments are on trial, if the totals stay in bounds.
    pub fn judge(
        &mut self,
        curves: &[CubicBez],
        changed: &[usize],
        allowance: Allowance,
    ) -> Result<(), Obstacle> {
        self.kept.clear();
        self.kept.extend(changed.iter().map(|&segment| self.drifts[segment]));
        self.record(curves, changed);
        let verdict = self.judge_recorded(curves, changed, allowance);
        changed.iter().zip(&self.kept).for_each(|(&segment, &kept)| self.drifts[segment] = kept);
        verdict
    }

    pub fn record(&mut self, curves: &[CubicBez], changed: &[usize]) {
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
    ) -> Result<(), Obstacle> {
        let Self { reference, drifts, .. } = self;
        let outline = reference.outline;
        let limit = TOTAL_SHIFT * self.shift_limit * allowance.shift;
        let is_too_far = |&segment: &usize| {
            let [before, after] = outline.neighbours(segment);
            let [old, new] = [&reference.curves[..], curves]
                .map(|curves| [curves[before], curves[segment], curves[after]]);
            shifts_past(&old, &new, limit)
        };
        if changed.iter().filter(|&&segment| drifts[segment] > limit / 3.0).any(is_too_far) {
            return Err(Obstacle::Shift);
        }
        let (old, part, em) = (&reference.curves, allowance.stroke, reference.em);
        let around = |segment: usize| {
            let [before, after] = outline.neighbours(segment);
            [&curves[before], &curves[segment], &curves[after]]
        };
        let is_reshaped = |&segment: &usize| {
            detail::is_reshaped(&old[segment], around(segment), drifts[segment], part, em)
        };
        if limit.is_finite() && changed.iter().any(is_reshaped) {
            return Err(Harm::Detail.into());
        }
        let has_ripple = |&segment: &usize| {
            outline.segments[segment].form == Form::Quadratic
                && ripple::is_made(&old[segment], around(segment), part, em)
        };
        if limit.is_finite() && changed.iter().any(has_ripple) {
            return Err(Harm::Ripple.into());
        }
        if changed.iter().any(|&segment| self.watch(segment, allowance.stroke)) {
            return Err(Harm::Gap.into());
        }
        let Self { reference, strokes, gaps, drifts, .. } = self;
        if let Some(strokes) = strokes {
            let is_past = |gauge: &Gauge| {
                allowance
                    .at(gauge, strokes.limit)
                    .is_some_and(|allowed| gauge.is_past(allowed, outline, curves, drifts))
            };
            if strokes.across(changed).any(is_past) {
                return Err(Harm::Stroke.into());
            }
        }
        match changed.iter().any(|&segment| gaps.is_closed(reference, curves, drifts, segment)) {
            true => Err(Harm::Gap.into()),
            false => Ok(()),
        }
    }
}
