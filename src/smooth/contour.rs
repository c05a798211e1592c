//! One contour, from its present state in every master to its result and report.

use super::passes::{Passes, State};
use super::work::{Setting, Work};
use super::{LeftJoin, Outcome, Reason};
use crate::geometry::{shift, shifts_past};
use crate::outline::{Chain, Drawing, Join, JoinKind, Storage, StoredPoint, Tally};

/// Fixes overlap, so their shifts add up. Where the sum passes twice the limit, the contour is done
/// again with the small fixes first, and in the end left whole. Each of these ends where a second
/// run finds nothing to do.
const SCHEDULES: [&[f64]; 3] = [&[1.0], &[0.5, 1.0], &[0.2, 0.4, 0.7, 1.0]];
/// Twice the limit, less the error of measuring a shift.
const TOTAL_SHIFT: f64 = 1.96;

/// The drawings of a glyph that interpolate with each other.
pub(super) struct Lineup<'a> {
    pub masters: &'a [usize],
    pub settings: Vec<Setting<'a>>,
    /// As positions in `masters`.
    pub partners: Vec<Vec<usize>>,
    /// (drawing, contour, join) for each join that is rough on purpose.
    pub rough: &'a [(usize, usize, usize)],
    pub storage: Storage,
    /// See [`Context`](super::Context).
    pub unremarkable: f64,
}

/// The contour in one master, before smoothing.
struct Start {
    chain: Chain,
    rough: Vec<usize>,
}

impl Lineup<'_> {
    pub fn smooth(&self, drawings: &mut [Drawing], contour: usize, outcome: &mut Outcome) {
        if self.masters.iter().all(|&master| drawings[master].is_bare_polygon(contour)) {
            return;
        }
        let start = |&drawing: &usize| {
            let rough = self.rough.iter().filter(|r| (r.0, r.1) == (drawing, contour)).map(|r| r.2);
            Start {
                chain: Chain::new(&drawings[drawing].contours[contour]),
                rough: rough.collect(),
            }
        };
        let starts: Vec<Start> = self.masters.iter().map(start).collect();
        let points =
            |master: usize| drawings[self.masters[master]].contours[contour].points.as_slice();
        let (already_left, mut before) = (outcome.left.len(), Tally::default());
        for (master, start) in starts.iter().enumerate() {
            // Until it is fixed, a rough join counts as left for its shift.
            before += self.survey(
                master,
                contour,
                start,
                points(master),
                |_| Reason::Shift,
                &mut outcome.left,
            );
        }
        outcome.tallies.before += before;
        let has_work = outcome.left[already_left..].iter().any(|left| left.reason == Reason::Shift);
        let Some((passes, moved)) = has_work.then(|| self.solve(&starts, points)).flatten() else {
            outcome.tallies.after += before;
            return;
        };

        outcome.left.truncate(already_left);
        outcome.shift = outcome.shift.max(moved * 1000.0 / self.settings[0].em);
        for (master, (mut work, states)) in passes.works.into_iter().zip(passes.states).enumerate()
        {
            let reason = |join: usize| {
                if let State::Left(reason) = states[join] { reason } else { Reason::Harm }
            };
            let stored = &mut drawings[self.masters[master]].contours[contour].points;
            work.chain.move_twins(stored, &mut work.points);
            outcome.tallies.after += self.survey(
                master,
                contour,
                &starts[master],
                &work.points,
                reason,
                &mut outcome.left,
            );
            outcome.has_moved |= *stored != work.points;
            *stored = work.points;
        }
    }

    /// The finished passes, and how far they moved the outline.
    fn solve<'a, 'p>(
        &'a self,
        starts: &'a [Start],
        points: impl Fn(usize) -> &'p [StoredPoint],
    ) -> Option<(Passes<'a>, f64)> {
        let Setting { options, em, .. } = self.settings[0];
        let limit = options.max_shift.map_or(f64::INFINITY, |limit| limit * em / 1000.0);
        SCHEDULES.iter().find_map(|schedule| {
            let work = |(m, start): (usize, &'a Start)| {
                Work::new(self.settings[m], &start.chain, points(m), &start.rough)
            };
            let mut passes =
                Passes::new(starts.iter().enumerate().map(work).collect(), &self.partners);
            schedule.iter().for_each(|share| passes.run(self.storage, limit * share));
            let mut moved = 0.0_f64;
            for (master, work) in passes.works.iter().enumerate() {
                let curves = |points| work.chain.curves(points).collect::<Vec<_>>();
                let (old, new) = (curves(points(master)), curves(&work.points));
                if shifts_past(&old, &new, (self.unremarkable * em / 1000.0).min(limit)) {
                    moved = moved.max(shift(&old, &new));
                }
            }
            (moved <= TOTAL_SHIFT * limit).then_some((passes, moved))
        })
    }

    /// Counts the curve joins, and lists every join that is not continuous.
    fn survey(
        &self,
        master: usize,
        contour: usize,
        Start { chain, rough }: &Start,
        points: &[StoredPoint],
        unmet: impl Fn(usize) -> Reason,
        left: &mut Vec<LeftJoin>,
    ) -> Tally {
        let Setting { options, em, marked, .. } = self.settings[master];
        let lattice = self.storage.lattice(options.grid, points);
        let mut tally = Tally::default();
        for join in chain.joins() {
            let measured = Join::measure(chain, join, points, marked, em);
            let is_met = options.goal(&measured, lattice).map(|goal| goal.is_met(&measured));
            if measured.kind == JoinKind::Curve {
                tally.count(is_met == Some(true));
            }
            let reason = match (is_met, measured.kind) {
                (Some(true), _) => continue,
                (Some(false), _) if rough.contains(&join) => Reason::OnPurpose,
                (Some(false), _) => unmet(join),
                (_, JoinKind::Inflection) => Reason::Inflection,
                (_, JoinKind::Tangent) if !measured.is_level() => Reason::Line,
                (_, JoinKind::Kink) => Reason::Kink,
                _ if measured.is_retracted_at_smooth_node(marked) => Reason::RetractedHandle,
                _ => continue,
            };
            let (point, at) = (chain.point_of(join), chain.node(join, points));
            left.push(LeftJoin { drawing: self.masters[master], contour, join, point, at, reason });
        }
        tally
    }
}
