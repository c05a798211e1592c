//! Whole deltas for one contour of a variable font, chosen so that they do no harm.

use kurbo::Vec2;

use super::goal::Goal;
use super::options::SmoothOptions;
use crate::geometry::Meeting;
use crate::guard::{halfway_kink, inflection, kink};
use crate::outline::deltas::{Deltas, blended, is_whole};
use crate::outline::symmetry;
use crate::outline::{Chain, Contour, DEFAULT_TOLERANCE, Join, JoinKind, Lattice, extent_of};

/// As far as rounding a delta moves a point.
const HALF_UNIT: f64 = 0.5 + 1e-6;

/// One contour in all its masters, as the font has it.
pub(super) struct Stored<'a> {
    pub deltas: &'a Deltas,
    pub options: &'a SmoothOptions,
    pub em: f64,
    pub contour: usize,
    pub masters: &'a [Contour],
}

/// How another state of that contour compares.
#[derive(Default)]
pub(super) struct Faults {
    harms: usize,
    /// How many of those are joins that have lost their continuity.
    broken: usize,
    /// The joins that have yet to meet their goals, in masters and between them.
    pub rough: usize,
    /// The points whose movement may have done the harm.
    pub suspects: Vec<usize>,
}

impl Faults {
    pub fn is_harmless(&self) -> bool {
        self.harms == 0
    }

    /// Whether smoothing may yet undo all the harm.
    fn is_curable(&self) -> bool {
        self.harms == self.broken
    }

    fn rank(&self) -> [usize; 3] {
        [self.harms - self.broken, self.broken, self.rough]
    }

    fn blame(&mut self, points: impl IntoIterator<Item = usize>) {
        self.harms += 1;
        self.suspects.extend(points);
    }
}

impl Stored<'_> {
    pub fn faults(&self, new: &[Contour]) -> Faults {
        let (mut faults, probes) = (Faults::default(), &self.deltas.model.probes);
        for (old, new) in self.masters.iter().zip(new) {
            faults.rough += self.compare(old, new, &mut faults);
        }
        for probe in probes.iter().filter(|probe| probe.is_landmark && self.masters != new) {
            self.compare(
                &blended(self.masters, &probe.weights),
                &blended(new, &probe.weights),
                &mut faults,
            );
        }
        let chain = Chain::new(&self.masters[0]);
        for join in chain.joins().filter(|&join| chain.segments[join].start.stored().is_some()) {
            let meetings: Vec<[Meeting; 2]> = self
                .masters
                .iter()
                .zip(new)
                .map(|(old, new)| [old, new].map(|own| chain.meeting(join, &own.points)))
                .collect();
            let is_smooth = |own: &Contour| {
                Join::measure(&chain, join, &own.points, false, self.em).looks_smooth
            };
            if !self.masters.iter().any(is_smooth) {
                continue;
            }
            if halfway_kink::is_made_anywhere(probes, &meetings, self.em) {
                faults.blame(points_at(&chain, join));
            }
            // Against a flawless past, every kink is new.
            let present: Vec<[Meeting; 2]> = meetings
                .iter()
                .map(|[_, now]| [Meeting { after: now.before, ..*now }, *now])
                .collect();
            let is_repaired =
                self.options.kinks == super::Kinks::Fix && self.masters.iter().all(is_smooth);
            faults.rough += probes
                .iter()
                .filter(|probe| {
                    is_repaired && halfway_kink::is_made_at(&probe.weights, &present, self.em)
                })
                .count();
        }
        faults
    }

    /// Notes the harms in one master, and returns how many of its joins are rough.
    fn compare(&self, old: &Contour, new: &Contour, faults: &mut Faults) -> usize {
        let (chain, mut rough) = (Chain::new(old), 0);
        let is_continuous = |join: &Join| {
            join.kind == JoinKind::Curve && Goal::Equal(DEFAULT_TOLERANCE).is_met(join)
        };
        for join in chain.joins() {
            let [was, now] =
                [old, new].map(|own| Join::measure(&chain, join, &own.points, false, self.em));
            rough += usize::from(
                self.options.goal(&now, Lattice::WHOLE).is_some_and(|goal| !goal.is_met(&now)),
            );
            let is_tilted = (0..2).any(|axis| {
                was.looks_smooth && was.meeting.holds()[axis] && !now.meeting.holds()[axis]
            });
            let has_strayed = was.kind == JoinKind::Corner && {
                let by = chain.node(join, &new.points) - chain.node(join, &old.points);
                by.x.abs().max(by.y.abs()) > HALF_UNIT
            };
            if kink::is_made(&was, &now, 0.0)
                || kink::is_sharpened(&was, &now)
                || is_tilted
                || has_strayed
            {
                faults.blame(points_at(&chain, join));
            } else if is_continuous(&was) && !is_continuous(&now) {
                faults.broken += 1;
                faults.blame(points_at(&chain, join));
            }
        }
        if old == new {
            return rough;
        }
        for segment in &chain.segments {
            let [was, now] = [old, new].map(|own| segment.curve(&own.points));
            if was != now && inflection::is_added(&was, &now, self.em) {
                faults.blame(segment.handles);
            }
        }
        let [was, now] = [old, new].map(|own| extent_of([own]).unwrap_or_default());
        let has_grown = [was.x0 - now.x0, was.y0 - now.y0, was.x1 - now.x1, was.y1 - now.y1]
            .iter()
            .any(|by| by.abs() > HALF_UNIT);
        if has_grown || symmetry::is_lost(std::slice::from_ref(old), std::slice::from_ref(new)) {
            faults.blame(0..old.points.len());
        }
        rough
    }

    /// The contour with its inferred fractions made whole, so that their neighbours are free to move.
    /// Where that would do harm they stay inferred, and all that they are inferred from is held.
    ///
    /// A join may lose its continuity, for smoothing to restore, except at the `delicate` points.
    pub fn freed(&self, delicate: &[usize]) -> Vec<Contour> {
        let (model, mut masters, mut held) =
            (&self.deltas.model, self.masters.to_vec(), Vec::new());
        let deltas = model.deltas(self.masters);
        for (master, own) in deltas.iter().enumerate() {
            for run in self
                .deltas
                .inferred_runs(master, self.contour)
                .into_iter()
                .filter(|run| !run.points.iter().all(|&point| is_whole(own[point])))
            {
                let mut trial = masters.clone();
                let rounded: Vec<_> = run
                    .points
                    .iter()
                    .map(|&point| (master, point, own[point].round() - own[point]))
                    .collect();
                rounded
                    .iter()
                    .for_each(|&(master, point, by)| model.nudge(&mut trial, master, point, by));
                let faults = self.improve(&mut trial, &rounded, Faults::is_harmless);
                match faults.is_curable()
                    && !faults.suspects.iter().any(|point| delicate.contains(point))
                {
                    true => masters = trial,
                    false => held.extend(run.points.into_iter().chain(run.bounds)),
                }
            }
        }
        hold(&mut masters, &held);
        masters
    }

    /// Puts `new` where it can be stored.
    pub fn store(&self, new: &mut [Contour]) -> Faults {
        let rounded = self.deltas.round(self.contour, self.masters, new);
        self.improve(new, &rounded, |faults| faults.is_harmless() && faults.rough == 0)
    }

    /// Tries rounding each of the `rounded` deltas the other way, until the result `is_enough`.
    fn improve(
        &self,
        masters: &mut [Contour],
        rounded: &[(usize, usize, Vec2)],
        is_enough: fn(&Faults) -> bool,
    ) -> Faults {
        let (model, mut best) = (&self.deltas.model, self.faults(masters));
        for &(master, point, by) in rounded {
            let other = |by: f64| if by.abs() < 1e-3 { 0.0 } else { -by.signum() };
            let (x, y) = (other(by.x), other(by.y));
            let mut ways = vec![Vec2::new(x, 0.0), Vec2::new(0.0, y), Vec2::new(x, y)];
            ways.retain(|way| *way != Vec2::ZERO);
            ways.dedup();
            for way in ways.into_iter().filter(|_| !is_enough(&best)).collect::<Vec<_>>() {
                let mut trial = masters.to_vec();
                model.nudge(&mut trial, master, point, way);
                let faults = self.faults(&trial);
                if faults.rank() < best.rank() {
                    masters.clone_from_slice(&trial);
                    best = faults;
                    break;
                }
            }
        }
        best
    }
}

/// The stored points that decide the direction and the curvature at `join`.
pub(super) fn points_at(chain: &Chain, join: usize) -> impl Iterator<Item = usize> + use<> {
    let (before, after) = (chain.segments[chain.before(join)], chain.segments[join]);
    [before.start.0, before.start.1, after.start.0, after.start.1, after.end.0, after.end.1]
        .into_iter()
        .chain(before.handles)
        .chain(after.handles)
}

pub(super) fn hold(masters: &mut [Contour], points: &[usize]) {
    masters
        .iter_mut()
        .for_each(|own| points.iter().for_each(|&point| own.points[point].is_anchor = true));
}
