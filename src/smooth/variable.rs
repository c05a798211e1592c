//! A glyph smoothed as it will be stored, which for a variable font is as deltas.
//!
//! Mostly, whole deltas put every master on whole units, and the masters are solved as any family's
//! are. Two things spoil that: an inferred delta is a fraction that changes when its neighbours
//! move, and overlapping regions can put a master between the units. Then the inferred deltas are
//! first made whole, and the result is rounded to what can be stored and judged again.

use super::glyph::smooth_masters;
use super::options::SmoothOptions;
use super::outcome::{Obstacle, Outcome};
use super::part_job::{Context, Varying};
use super::rounding::{Stored, hold, points_at};
use crate::geometry::{shift, shifts_past};
use crate::outline::deltas::{Deltas, Storage, is_whole};
use crate::outline::{Chain, Contour, Drawing, Glyph, pairs_where};

/// How many times harm is met by holding more points, before its whole contour is held.
const RETRIES: usize = 6;
/// How many passes may build on each other.
const PASSES: usize = 3;

/// For each contour, its masters.
type Shape = Vec<Vec<Contour>>;

/// Smooths `glyph` in all its masters.
pub(crate) fn smooth_glyph(
    glyph: &mut Glyph,
    options: &SmoothOptions,
    context: Context,
) -> Outcome {
    let deltas = match &glyph.storage {
        Storage::Separate => return smooth_masters(glyph, options, context, Varying::default()),
        Storage::Frozen(_) => {
            return smooth_masters(
                glyph,
                options,
                context,
                Varying { standstill: Some(Obstacle::Deltas), ..Varying::default() },
            );
        }
        Storage::Deltas(deltas) => deltas.clone(),
    };
    let old: Shape = (0..glyph.drawings[0].contours.len())
        .map(|contour| deltas.contour(glyph, contour))
        .collect();
    let job = Job { glyph, deltas: &deltas, options, context };
    let (new, mut outcome) = if job.is_on_whole_units(&old) {
        job.solve(&old, context, None, None)
    } else {
        job.smooth(&old)
    };
    new.iter()
        .enumerate()
        .for_each(|(contour, masters)| deltas.set_contour(glyph, contour, masters));
    for left in &mut outcome.left {
        (left.drawing, left.towards) =
            (deltas.masters[left.drawing], left.towards.map(|other| deltas.masters[other]));
    }
    outcome
}

struct Job<'a> {
    glyph: &'a Glyph,
    deltas: &'a Deltas,
    options: &'a SmoothOptions,
    context: Context<'a>,
}

/// What one pass has made.
struct Pass {
    shape: Shape,
    /// What the solver was given, with the points that it had to hold, and what it said.
    posed: Shape,
    outcome: Outcome,
}

impl Job<'_> {
    fn is_on_whole_units(&self, shape: &Shape) -> bool {
        let is_whole = |masters: &Vec<Contour>| {
            !masters[0].has_curves()
                || masters
                    .iter()
                    .flat_map(|own| &own.points)
                    .all(|point| is_whole(point.at.to_vec2()))
        };
        !self.deltas.are_whole
            || (self.deltas.model.keeps_whole_units() && shape.iter().all(is_whole))
    }

    /// A glyph of only the stored masters.
    fn masters(&self, shape: &Shape) -> Glyph {
        let drawing = |(master, &drawing): (usize, &usize)| {
            Drawing::of(
                self.glyph.drawings[drawing].master.clone(),
                shape.iter().map(|own| own[master].clone()).collect(),
            )
        };
        let mut glyph = Glyph::paired(
            self.glyph.em,
            self.deltas.masters.iter().enumerate().map(drawing).collect(),
            Vec::new(),
        );
        (glyph.pairs, glyph.room) =
            (pairs_where(self.deltas.masters.len(), |_, _| true), self.glyph.room);
        // A place may name its join in a drawing that is no master, or before its delta was rounded.
        let exempt =
            self.glyph.exempt_joins().into_iter().filter(|id| id.drawing == self.deltas.masters[0]);
        glyph.exempt = exempt
            .map(|id| {
                let own = &self.glyph.drawings[id.drawing].contours[id.contour];
                Chain::new(own).node(id.join, &own.points)
            })
            .collect();
        glyph
    }

    fn solve(
        &self,
        shape: &Shape,
        context: Context,
        drawn: Option<&Shape>,
        standstill: Option<Obstacle>,
    ) -> (Shape, Outcome) {
        let (mut glyph, drawn) = (self.masters(shape), drawn.map(|drawn| self.masters(drawn)));
        let outcome = smooth_masters(
            &mut glyph,
            self.options,
            context,
            Varying { probes: &self.deltas.model.probes, drawn: drawn.as_ref(), standstill },
        );
        (
            (0..shape.len())
                .map(|contour| {
                    glyph
                        .drawings
                        .iter_mut()
                        .map(|own| std::mem::take(&mut own.contours[contour]))
                        .collect()
                })
                .collect(),
            outcome,
        )
    }

    fn stored<'s>(&'s self, shape: &'s Shape, contour: usize) -> Stored<'s> {
        Stored {
            deltas: self.deltas,
            options: self.options,
            em: self.glyph.em,
            contour,
            masters: &shape[contour],
        }
    }

    fn smooth(&self, old: &Shape) -> (Shape, Outcome) {
        let (mut last, is_settled) = self.settle(old);
        // With a contour left whole, a second run would meet it in new surroundings.
        if !is_settled && last.shape != *old && self.settle(&last.shape).0.shape != last.shape {
            last = Pass { shape: old.clone(), posed: old.clone(), outcome: Outcome::default() };
        }
        let outcome = self.report(old, &last);
        (last.shape, outcome)
    }

    /// Passes until one changes nothing, and whether that took no contour's being left whole.
    fn settle(&self, old: &Shape) -> (Pass, bool) {
        let mut left_whole = vec![false; old.len()];
        loop {
            let (mut last, mut restless) = (self.pass(old, old, &left_whole), Vec::new());
            for _ in 0..PASSES {
                // With no rough join left there is nothing for a second run to do.
                let is_done = last.shape == *old
                    || (0..old.len()).all(|contour| {
                        self.stored(&last.shape, contour).faults(&last.shape[contour]).rough == 0
                    });
                if is_done {
                    return (last, !left_whole.contains(&true));
                }
                let again = self.pass(&last.shape, &last.shape, &left_whole);
                restless = (0..old.len())
                    .filter(|&contour| again.shape[contour] != last.shape[contour])
                    .collect();
                if restless.is_empty() {
                    return (again, !left_whole.contains(&true));
                }
                let further = self.pass(&last.shape, old, &left_whole);
                if further.shape == last.shape {
                    break;
                }
                last = further;
            }
            restless.into_iter().for_each(|contour| left_whole[contour] = true);
        }
    }

    /// Solves `now` once, within the limits since `drawn`. A contour changes only if, as it will be
    /// stored, it has gained something and come to no harm.
    fn pass(&self, now: &Shape, drawn: &Shape, left_whole: &[bool]) -> Pass {
        let rough: Vec<usize> = (0..now.len())
            .map(|contour| self.stored(now, contour).faults(&now[contour]).rough)
            .collect();
        let mut posed = now.clone();
        let hold_all = |posed: &mut Shape, contour: usize| {
            posed[contour].clone_from(&now[contour]);
            hold(&mut posed[contour], &Vec::from_iter(0..now[contour][0].points.len()));
        };
        for contour in 0..now.len() {
            if left_whole[contour] {
                hold_all(&mut posed, contour);
            } else if rough[contour] > 0 {
                posed[contour] = self.stored(now, contour).freed(&[]);
            }
        }
        // For each contour, the points that have come to harm once, and twice.
        let (mut retry, mut suspects) = (0, vec![[Vec::<usize>::new(), Vec::new()]; now.len()]);
        // A contour that is held whole does not move, so this ends.
        loop {
            let context = Context { unremarkable: f64::INFINITY, ..self.context };
            let ((mut shape, outcome), mut is_harmless) =
                (self.solve(&posed, context, Some(drawn), None), true);
            for (contour, masters) in shape.iter_mut().enumerate() {
                let has_moved = *masters != posed[contour];
                masters.iter_mut().zip(&now[contour]).for_each(|(new, old)| {
                    new.points
                        .iter_mut()
                        .zip(&old.points)
                        .for_each(|(new, old)| new.is_anchor = old.is_anchor)
                });
                let mut faults = has_moved.then(|| self.stored(now, contour).store(masters));
                if faults.as_ref().is_some_and(|faults| faults.is_harmless())
                    && !std::ptr::eq(now, drawn)
                {
                    faults = Some(self.stored(drawn, contour).faults(masters));
                }
                match faults {
                    Some(faults) if faults.is_harmless() && faults.rough < rough[contour] => {}
                    Some(faults) if !faults.is_harmless() => {
                        is_harmless = false;
                        let [delicate, held] = &mut suspects[contour];
                        held.extend(
                            faults.suspects.iter().filter(|point| delicate.contains(point)),
                        );
                        delicate.extend(faults.suspects);
                        posed[contour] = self.stored(now, contour).freed(delicate);
                        hold(&mut posed[contour], held);
                        if retry >= RETRIES {
                            hold_all(&mut posed, contour);
                        }
                    }
                    _ => masters.clone_from(&now[contour]),
                }
            }
            if is_harmless {
                return Pass { shape, posed, outcome };
            }
            retry += 1;
        }
    }

    /// The figures of what is stored, with the reasons that the solver gave.
    fn report(&self, old: &Shape, Pass { shape, posed, outcome: solved }: &Pass) -> Outcome {
        let [before, mut outcome] = [old, shape]
            .map(|shape| self.solve(shape, self.context, None, Some(Obstacle::Deltas)).1);
        let (tallies, earlier) = (&mut outcome.tallies, before.tallies);
        (tallies.before, tallies.midway_before, tallies.kinks_before) =
            (earlier.before, earlier.midway_before, earlier.kinks_before);
        for left in outcome.left.iter_mut().filter(|left| left.why.obstacle.is_some()) {
            let own = &posed[left.contour][left.drawing];
            let chain = Chain::new(own);
            let is_held = chain.join_at(left.ordinal).is_some_and(|join| {
                points_at(&chain, join).any(|point| own.points[point].is_anchor)
            });
            let same = solved.left.iter().find(|other| {
                (other.drawing, other.towards, other.node())
                    == (left.drawing, left.towards, left.node())
            });
            left.why = same.filter(|_| !is_held).map_or(left.why, |same| same.why);
        }
        for (old, new) in
            old.iter().flatten().zip(shape.iter().flatten()).filter(|(old, new)| old != new)
        {
            outcome.has_moved = true;
            let [was, now] =
                [old, new].map(|own| Vec::from_iter(Chain::new(old).curves(&own.points)));
            let unremarkable = self.context.unremarkable * self.glyph.em / 1000.0;
            if unremarkable.is_finite() && shifts_past(&was, &now, unremarkable) {
                outcome.shift = outcome.shift.max(shift(&was, &now) * 1000.0 / self.glyph.em);
            }
        }
        outcome
    }
}
