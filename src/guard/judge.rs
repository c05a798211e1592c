//! The guard itself: the order of its questions, and what it remembers between changes.

use super::joins::{self, Leeway};
use super::{Allowance, Intent, Limits, Purpose, Refusal, Totals, between, curves};
use crate::outline::deltas::Probe;
use crate::outline::{MasterId, WorkingDrawing, WorkingGlyph};

pub(crate) struct Guard<'a> {
    pub limits: Limits,
    /// For each drawing.
    histories: Vec<History<'a>>,
    /// The contour of the last change that only the earlier passes stood against, and why.
    pub refused_for_history: Option<(usize, Refusal)>,
}

/// What the changes to one drawing add up to. Each part is made when it is first needed.
#[derive(Default)]
struct History<'a> {
    this_pass: Option<Totals<'a>>,
    /// Since the input, if an earlier pass has been at this drawing.
    all_passes: Option<Totals<'a>>,
}

impl<'a> Guard<'a> {
    /// A guard that counts its limits from `glyph` as it is now.
    pub fn new(glyph: &WorkingGlyph, limits: Limits) -> Self {
        let histories = glyph.drawings.iter().map(|_| History::default()).collect();
        Self { limits, histories, refused_for_history: None }
    }

    /// From here on, changes must keep the limits both since now and since the input.
    pub fn begin_pass(&mut self) {
        for History { this_pass, all_passes } in &mut self.histories {
            *all_passes = all_passes.take().or(this_pass.take());
            *this_pass = None;
        }
        self.refused_for_history = None;
    }

    /// The totals of this pass, which a solver may steer by.
    pub fn totals(&mut self, glyph: &WorkingGlyph<'a>, master: MasterId) -> &mut Totals<'a> {
        let this_pass = &mut self.histories[master.0].this_pass;
        this_pass.get_or_insert_with(|| Totals::since(&glyph[master], &self.limits))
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
        for (drawing, history) in glyph.drawings.iter_mut().zip(&mut self.histories) {
            let (old, new, changed) =
                (&drawing.now.curves, &drawing.trial.curves, &drawing.changed.segments);
            if let Some(totals) = &mut history.this_pass {
                totals.follow_extents(old, new, changed);
            }
            for totals in history.this_pass.iter_mut().chain(&mut history.all_passes) {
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
        let this_pass = self.totals(glyph, master);
        curves::judge(drawing, &limits, intent, this_pass, master.0 >= glyph.masters().len())?;
        this_pass.judge(drawing, intent.allowance)?;
        curves::judge_fairness(drawing, &limits, intent)?;
        let Some(all_passes) = &mut self.histories[master.0].all_passes else { return Ok(()) };
        all_passes
            .judge(drawing, Allowance::FULL)
            .inspect_err(|&refusal| self.refused_for_history = Some((intent.node.contour, refusal)))
    }
}
