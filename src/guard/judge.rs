//! The guard itself: the order of its questions, and what it remembers between changes.

use super::joins::{self, Leeway};
use super::{
    Allowance, Breach, Character, Intent, Limits, Purpose, Refusal, Totals, between, character,
    curves, seam,
};
use crate::outline::deltas::Probe;
use crate::outline::{Drawing, MasterId, Outline, WorkingDrawing, WorkingGlyph};

pub(crate) struct Guard<'a> {
    pub limits: Limits,
    /// What the changes to each drawing add up to. They are made when they are first needed.
    totals: Vec<Option<Totals<'a>>>,
}

impl<'a> Guard<'a> {
    /// A guard that counts its limits from `glyph` as it is now.
    pub fn new(glyph: &WorkingGlyph, limits: Limits) -> Self {
        Self { limits, totals: glyph.drawings.iter().map(|_| None).collect() }
    }

    /// A solver may steer by them.
    pub fn totals(&mut self, glyph: &WorkingGlyph<'a>, master: MasterId) -> &mut Totals<'a> {
        self.totals[master.0].get_or_insert_with(|| Totals::since(&glyph[master], &self.limits))
    }

    /// Accepts the trial of `master` if it does no harm there, or between it and the masters that
    /// are not pending.
    pub fn judge(
        &mut self,
        glyph: &mut WorkingGlyph<'a>,
        master: MasterId,
        intent: &Intent,
    ) -> Result<(), Refusal> {
        self.judge_drawing(glyph, master, intent)?;
        between::judge(glyph, master, intent)?;
        for (landmark, probe) in glyph.landmarks().filter(|(_, probe)| intent.is_due(probe, master))
        {
            self.judge_landmark(glyph, landmark, probe, intent)?;
        }
        Ok(())
    }

    /// Judges all that lies between the masters' trials, once each has passed [`Self::judge`] and none
    /// is pending. A refusal comes with a master whose trial has a part in it.
    pub fn judge_together(
        &mut self,
        glyph: &mut WorkingGlyph<'a>,
        intent: &Intent,
    ) -> Result<(), (MasterId, Refusal)> {
        for master in glyph.master_ids().rev() {
            between::judge(glyph, master, intent).map_err(|refusal| (master, refusal))?;
        }
        for (landmark, probe) in glyph.landmarks() {
            let mut masters = probe.weights.iter().map(|&(master, _)| MasterId(master));
            match masters.rfind(|&master| glyph[master].has_trial()) {
                Some(last) => self
                    .judge_landmark(glyph, landmark, probe, intent)
                    .map_err(|refusal| (last, refusal))?,
                None => glyph[landmark].clear_trial(),
            }
        }
        Ok(())
    }

    /// Whether the trial of `drawing` harms `join` itself. That takes no more than a glance.
    pub fn is_harmed(&self, drawing: &WorkingDrawing, join: usize) -> bool {
        joins::harm_at(drawing, join, &self.limits, Leeway::default(), false).is_some()
    }

    /// Makes every trial permanent.
    pub fn commit(&mut self, glyph: &mut WorkingGlyph<'a>) {
        for (drawing, totals) in glyph.drawings.iter_mut().zip(&mut self.totals) {
            let (old, new, changed) =
                (&drawing.now.curves, &drawing.trial.curves, &drawing.changed.segments);
            if let Some(totals) = totals {
                totals.follow_extents(old, new, changed);
                totals.record(new, changed);
            }
            drawing.commit();
        }
    }

    fn judge_landmark(
        &mut self,
        glyph: &mut WorkingGlyph<'a>,
        landmark: MasterId,
        probe: &Probe,
        intent: &Intent,
    ) -> Result<(), Refusal> {
        glyph.blend_trials(landmark, probe);
        if !glyph[landmark].has_trial() {
            return Ok(());
        }
        // Its points only follow the masters', whose travel has been judged.
        let purpose =
            if intent.purpose == Purpose::Jump { Purpose::JumpAtLandmark } else { intent.purpose };
        self.judge_drawing(glyph, landmark, &Intent { purpose, ..*intent })
    }

    fn judge_drawing(
        &mut self,
        glyph: &WorkingGlyph<'a>,
        master: MasterId,
        intent: &Intent,
    ) -> Result<(), Refusal> {
        let (drawing, limits) = (&glyph[master], self.limits);
        joins::judge(drawing, &limits, intent, !glyph.interpolation.probes.is_empty())?;
        let totals = self.totals(glyph, master);
        curves::judge(drawing, &limits, intent, totals, master.0 >= glyph.masters().len())?;
        totals.judge(drawing, intent.allowance)?;
        if intent.purpose != Purpose::Rounding {
            seam::judge(drawing)?;
        }
        if intent.keeps != Character::None {
            character::judge(&totals.reference, drawing, intent)?;
        }
        curves::judge_fairness(drawing, &limits, intent)
    }
}

/// A contour whose moves from `old` to `new` add up to more than the limits, and how.
pub(crate) fn judge_moved(
    [old, new]: [&Drawing; 2],
    em: f64,
    looseness: Option<f64>,
    limits: &Limits,
) -> Option<(usize, Breach)> {
    let (outline, points) = Outline::of(old.contours.iter());
    let mut drawing = WorkingDrawing::new(&outline, points, old.marked, em);
    drawing.looseness = looseness;
    drawing.set_trial_to(&Vec::from_iter(new.points().copied()));
    let refusal = Totals::since(&drawing, limits).judge(&drawing, Allowance::FULL).err()?;
    Some((outline.contour_of(refusal.place), refusal.breach))
}
