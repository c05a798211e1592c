//! From the handles as they gave way to points that can be stored.

use super::place::Placed;
use super::zone::Zone;
use crate::edit::edited_join::EditedJoin;
use crate::edit::request::{Edit, Radius};
use crate::edit::spoiled::{crushed_handles, harm};
use crate::fit::{Breadth, Condition, Demand, Fit, Held, Measure, Prices};
use crate::guard::{Harm, kink};
use crate::outline::{ContourPoint, DEFAULT_TOLERANCE, Join, NodePoints, SMOOTH_SLOPE};

/// A handle this near to level or upright, in font units, was solved to be so.
const LEVEL: f64 = 2e-3;
/// How widely each search looks, and whether a smooth join may turn as far as still looks smooth.
const SEARCHES: [(usize, bool); 3] = [(48, false), (256, false), (256, true)];
/// What the search pays to keep one join continuous.
const CONTINUITY: f32 = 300.0;

struct Rounding<'a> {
    edited: EditedJoin<'a>,
    edit: &'a Edit,
    placed: &'a Placed,
    zone: &'a Zone,
    exact: Vec<ContourPoint>,
    held: Vec<Held>,
}

pub(super) fn round(
    edited: EditedJoin,
    edit: &Edit,
    placed: &Placed,
    zone: &Zone,
    exact: Vec<ContourPoint>,
) -> Vec<ContourPoint> {
    let held = vec![Held::FREE; exact.len()];
    let mut rounding = Rounding { edited, edit, placed, zone, exact, held };
    rounding.hold_level_handles();
    let plain = rounding.stored(rounding.exact.clone());
    if !edited.lattice.is_coarse() {
        return plain;
    }
    let mut best = (rounding.flaws(&plain), plain);
    for (number, (width, may_turn)) in SEARCHES.into_iter().enumerate() {
        // Plain rounding may keep every join and still miss a turn or a radius, so it wins no tie.
        let found = rounding.search(width, may_turn);
        best = found.filter(|it| it.0 < best.0 || (number == 0 && it.0 == best.0)).unwrap_or(best);
        if best.0 == [0; 4] {
            break;
        }
    }
    best.1
}

impl Rounding<'_> {
    fn hold_level_handles(&mut self) {
        for segment in self.zone.segments.iter().map(|&index| self.edited.chain.segments[index]) {
            for (node, handle) in [segment.start, segment.end].into_iter().zip(segment.handles) {
                let Some(node) = node.stored().filter(|_| !self.placed.is_pinned[handle]) else {
                    continue;
                };
                let (node, at) = (self.exact[node].at, &mut self.exact[handle].at);
                let held = [at.x - node.x, at.y - node.y].map(|off| off.abs() < LEVEL);
                *at = (if held[0] { node.x } else { at.x }, if held[1] { node.y } else { at.y })
                    .into();
                self.held[handle] = self.held[handle].and(Held(held));
            }
        }
    }

    /// `points` on the lattice, with the implied nodes just where they were put.
    fn stored(&self, mut points: Vec<ContourPoint>) -> Vec<ContourPoint> {
        let EditedJoin { chain, lattice, points: old, .. } = self.edited;
        for &point in &self.zone.free {
            let (at, Held(held)) = (points[point].at, self.held[point]);
            let is_still = at.distance(old[point].at) < LEVEL.max(lattice.step() / 2.0);
            let new = if is_still { old[point].at } else { lattice.snap_move(old[point].at, at) };
            // A level handle stays level with its node, even where that is off the lattice.
            points[point].at =
                (if held[0] { at.x } else { new.x }, if held[1] { at.y } else { new.y }).into();
        }
        for &(node, at) in &self.placed.implied {
            let NodePoints(first, second) = chain.segments[node].start;
            let miss = (at - chain.node(node, &points)) * 2.0;
            for (axis, by) in [(miss.x, 0.0), (0.0, miss.y)].into_iter().enumerate() {
                let firmness = |&it: &usize| (self.placed.is_pinned[it], self.held[it].0[axis]);
                let point = [first, second].into_iter().min_by_key(firmness).unwrap_or(first);
                points[point].at = lattice.snap_move(points[point].at, points[point].at + by);
            }
        }
        points
    }

    /// What rounding has spoiled, worst first: a handle's length, smooth joins, continuous ones, and
    /// joins that turn more than they did.
    fn flaws(&self, points: &[ContourPoint]) -> [usize; 4] {
        let crushed =
            crushed_handles(self.edited, self.edit, self.zone.segments.iter().copied(), points);
        let mut flaws = [usize::from(!crushed.is_empty()), 0, 0, 0];
        for &join in &self.zone.joins {
            let [exact, new] = [&self.exact, points].map(|it| self.edited.measure(join, it));
            let lost = harm(&exact, &new, self.is_kept(join, &exact));
            flaws[1] += usize::from(lost == Some(Harm::Kink));
            flaws[2] += usize::from(lost == Some(Harm::Neighbour));
            flaws[3] += usize::from(exact.kind.is_smooth() && kink::is_made(&exact, &new, 0.0));
        }
        flaws
    }

    /// Whether a join, as `exact` has it, is continuous by design and not by chance.
    fn is_kept(&self, join: usize, exact: &Join) -> bool {
        exact.is_continuous()
            && (self.edited.measure(join, self.edited.points).is_continuous()
                || (join == self.edited.join && self.edit.radius != Radius::Keep))
    }

    fn search(&self, width: usize, may_turn: bool) -> Option<([usize; 4], Vec<ContourPoint>)> {
        let (EditedJoin { chain, lattice, em, .. }, exact) = (self.edited, &self.exact[..]);
        let prices = Prices { unit: lattice.step(), point: 0.3, may_give_way: true };
        Fit::with(exact.len(), lattice, prices, |fit| {
            self.zone.free(&mut fit.freedom, exact, &|point| self.held[point]);
            let segments = self.zone.segments.iter().map(|&index| (chain.segments[index], 1.0));
            fit.stay_near(segments, exact, exact);
            for &(node, at) in &self.placed.implied {
                let demand = |axis, by| Demand::exactly(axis, by, 0.02);
                fit.demand_movement(&chain.segments[node], at - chain.node(node, exact), demand);
            }
            for &join in &self.zone.joins {
                let measured = self.edited.measure(join, exact);
                let (mut demands, mut condition) = (Vec::new(), Condition::NONE);
                let stay = |measure: Measure, spread: f64| Demand {
                    centre: measure.linearize(measured.meeting).0,
                    ..Demand::soft(measure, spread)
                };
                if measured.kind.is_smooth() {
                    demands.push(stay(Measure::Turn, measured.allowed_turn() / 2.0));
                    condition.slope =
                        Some(if may_turn { SMOOTH_SLOPE } else { measured.allowed_slope() });
                }
                if self.is_kept(join, &measured) {
                    demands.push(stay(Measure::Ratio, DEFAULT_TOLERANCE / 2.0));
                    (condition.tolerance, condition.price) = (DEFAULT_TOLERANCE, CONTINUITY);
                }
                for (side, arm) in measured.meeting.arms().into_iter().enumerate() {
                    let is_asked = join == self.edited.join && !arm.is_retracted();
                    if is_asked && self.edit.turn != 0.0 {
                        demands.push(stay(Measure::Heading { side, from: arm.tangent }, 0.003));
                    }
                    if is_asked && matches!(self.edit.radius, Radius::Given(_)) {
                        demands.push(Demand::same_bend(&measured, side, em, 0.01));
                    }
                }
                let sides = [chain.before(join), join].map(|index| chain.segments[index]);
                fit.demand(&sides, exact, &demands, condition);
            }
            fit.solve()?;
            let mut best: Option<([usize; 4], Vec<ContourPoint>)> = None;
            for moves in fit.placements(Breadth { width, margin: f32::INFINITY }).take(32) {
                let mut points = exact.to_vec();
                moves.apply(&mut points);
                let points = self.stored(points);
                let flaws = self.flaws(&points);
                if flaws == [0; 4] {
                    return Some((flaws, points));
                }
                best = best.filter(|best| best.0 <= flaws).or(Some((flaws, points)));
            }
            best
        })
    }
}
