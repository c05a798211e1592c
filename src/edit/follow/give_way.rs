//! How the handles give way, before any grid. The prices say what is given up first.

use super::place::{Placed, chord_share, ends, node_points, sides};
use super::zone::Zone;
use crate::edit::edited_join::EditedJoin;
use crate::edit::exact::bend_sign;
use crate::edit::request::{Edit, Radius};
use crate::edit::spoiled::least_share;
use crate::fit::{Condition, Demand, Fit, Held, Measure, Prices};
use crate::geometry::{Arm, Meeting, curvature_at};
use crate::outline::{ContourPoint, Form, Join, NodePoints};

// What a miss of 1 costs, beside a handle that changes by `STRETCH`, which costs 1. The order of
// these prices is the order in which things are given up.
const NO_BUMP: f64 = 5.0;
const NO_INFLECTION: f64 = 100.0;
/// At a higher price, long handles swing far for the sake of a tiny segment beside them.
const CONTINUITY: f64 = 100.0;
const RADIUS: f64 = 300.0;
/// A radius is only met as far as the joins allow.
const CONTINUITY_OVER_RADIUS: f64 = 1e3;
const NO_KINK: f64 = 2e3;
const DIRECTION: f64 = 5e4;
const LEVEL: f64 = 1.5e5;
const SMOOTHNESS: f64 = 5e5;
const ASKED_TURN: f64 = 1e6;
/// An implied node's place and a handle's least length are promised, so they give way last.
const PROMISED: f64 = 1e7;

/// The changes that cost 1: in a handle's length, as a share; in the rise of the log of curvature
/// along part of a segment, and across a continuous join; and in a handle's place, in ems
/// and besides half as far as the request moves any point.
const STRETCH: f64 = 0.15;
const RISE: f64 = 0.35;
const JUMP: f64 = 0.1;
const TRAVEL: f64 = 0.007;
/// No handle grows to more than this many times its share of its segment.
const LONGEST: f64 = 2.0;
/// How far a direction that holds may be off, in radians.
const ANGLE_GIVE: f64 = 1e-6;
/// The jump that a continuous join is kept within, which leaves room for rounding, and the largest
/// that it can have, as logs.
const JUMPS: [f64; 2] = [0.035, 0.0505];

/// Curvatures are compared as logs down to about this many times less than they were, across a join
/// and along a segment, and below that as they are, so that zero is no pole.
const JUMP_SCALE: f64 = 10.0;
const PROFILE_SCALE: f64 = 2.0;

/// What the handles must keep, as it is gathered.
struct Constraints<'a> {
    edited: EditedJoin<'a>,
    nodes: &'a [usize],
    edit: &'a Edit,
    placed: &'a Placed,
    fit: &'a mut Fit,
}

pub(super) fn give_way(
    edited: EditedJoin,
    (nodes, edit): (&[usize], &Edit),
    placed: &Placed,
    zone: &Zone,
) -> Vec<ContourPoint> {
    let (chain, mut points) = (edited.chain, placed.points.clone());
    let moves = points.iter().zip(edited.points).map(|(new, old)| new.at.distance(old.at));
    let travel = TRAVEL * edited.em + moves.fold(0.0, f64::max) / 2.0;
    let prices = Prices { unit: travel, point: 1.0, may_give_way: true };
    let moves = Fit::with(points.len(), edited.lattice, prices, |fit| {
        zone.free(&mut fit.freedom, &points, &|_| Held::FREE);
        let mut constraints = Constraints { edited, nodes, edit, placed, fit };
        for &segment in zone.segments.iter().filter(|&&it| chain.segments[it].form != Form::Line) {
            constraints.keep_handles(segment);
            constraints.keep_profile(segment);
        }
        zone.joins.iter().for_each(|&join| constraints.keep_join(join));
        constraints.ask_radius();
        for &(node, at) in &placed.implied {
            let promised = |axis, by| Demand::priced(axis, by..=by, 1e-3, PROMISED);
            fit.demand_movement(&chain.segments[node], at - chain.node(node, &points), promised);
        }
        fit.compromise()
    });
    moves.apply(&mut points);
    points
}

impl Constraints<'_> {
    /// The join at `node`, if it was smooth.
    fn smooth_join(&self, node: usize) -> Option<Join> {
        let EditedJoin { chain, points, .. } = self.edited;
        let join = chain.joins().contains(&node).then(|| self.edited.measure(node, points));
        join.filter(|join| join.kind.is_smooth())
    }

    /// The nearest nodes on both sides of `segment` whose places are known.
    fn known_ends(&self, segment: usize) -> [NodePoints; 2] {
        let chain = self.edited.chain;
        [0, 1].map(|side| {
            let next = |&node: &usize| Some(ends(chain, sides(chain, node)[side]?)[side]);
            let known = std::iter::successors(Some(ends(chain, segment)[side]), next)
                .take(chain.len())
                .find(|&it| node_points(chain, it).stored().is_some() || self.nodes.contains(&it));
            node_points(chain, known.unwrap_or(0))
        })
    }

    fn keep_handles(&mut self, index: usize) {
        let EditedJoin { chain, points, lattice, em, .. } = self.edited;
        let segment = &chain.segments[index];
        let share = chord_share(self.edited, self.known_ends(index), &self.placed.points);
        let arms = [segment.leaving(points), segment.arriving(points)];
        let mut demands = Vec::new();
        for side in (0..2).filter(|&side| !arms[side].is_retracted()) {
            let unit = arms[side].tangent.length();
            let length = Measure::Length { side, unit };
            // The same room for rounding on any grid, so that a drag ends where it was last seen.
            let room = (lattice.step().max(em / 1000.0) / unit).min(0.4);
            let range = least_share(share) * (1.02 + 2.0 * room)..=LONGEST * share.max(1.0);
            demands.push(Demand::near(length, share, STRETCH * share));
            demands.push(Demand::priced(length, range, 1e-3, PROMISED));
            demands.extend(self.direction(index, side));
        }
        self.fit.demand_along(segment, &self.placed.points, [0.0, 1.0], &demands);
    }

    /// The demands on the direction at one `end` of a segment.
    fn direction(&self, index: usize, end: usize) -> Vec<Demand> {
        let chain = self.edited.chain;
        let (node, from) = (ends(chain, index)[end], self.placed.directions[index][end]);
        let (heading, is_moved) =
            (Measure::Heading { side: end, from }, self.nodes.contains(&node));
        let is_level = Arm { tangent: from, ..Arm::default() }.holds() != [false; 2];
        let is_stored = node_points(chain, node).stored().is_some();
        let smooth = self.smooth_join(node);
        let price = match () {
            _ if is_moved && self.edit.turn != 0.0 => ASKED_TURN,
            _ if !is_stored && is_level && self.edit.handle.is_none() => NO_KINK,
            _ if !is_stored => return Vec::new(),
            _ if is_level => LEVEL,
            _ if is_moved => DIRECTION / 2.0,
            _ => DIRECTION,
        };
        // Handles that are a little out of line may come into it, or longer ones would show a kink.
        let other = sides(chain, node)[end].filter(|_| {
            smooth.is_some() && price <= DIRECTION && !self.placed.kinks.contains(&node)
        });
        let other = other.map_or(from, |other| self.placed.directions[other][1 - end]);
        let slack = from.cross(other).atan2(from.dot(other));
        vec![
            Demand::near(heading, 0.0, if slack == 0.0 { 1.0 } else { 0.002 }),
            Demand::priced(heading, slack.min(0.0)..=slack.max(0.0), ANGLE_GIVE, price),
        ]
    }

    /// The curvature along a segment should rise and fall as it did, and keep its sign.
    fn keep_profile(&mut self, index: usize) {
        let EditedJoin { chain, points, em, .. } = self.edited;
        let segment = &chain.segments[index];
        let places: &[f64] = match segment.form {
            Form::Cubic => &[0.0, 0.15, 0.38, 0.62, 0.85, 1.0],
            _ => &[0.0, 0.5, 1.0],
        };
        let (curve, flat) = (segment.shape(points), Join::flat_curvature(em));
        let old = Vec::from_iter(places.iter().map(|&t| curvature_at(&curve, t)));
        let unit = (old.iter().map(|it| it.abs()).sum::<f64>() / old.len() as f64).max(2.0 * flat);
        let way = [1.0, -1.0].into_iter().find(|way| old.iter().all(|it| it * way > -flat));
        for (pair, old) in places.windows(2).zip(old.windows(2)) {
            let measure = Measure::Rise { em: PROFILE_SCALE / unit };
            let rise =
                (PROFILE_SCALE * old[1] / unit).asinh() - (PROFILE_SCALE * old[0] / unit).asinh();
            let onward = |least: f64| match least.is_sign_positive() {
                true => least..=f64::INFINITY,
                false => f64::NEG_INFINITY..=least,
            };
            let mut demands = vec![Demand::near(measure, rise, RISE)];
            if rise.abs() > 0.05 {
                demands.push(Demand::priced(measure, onward(0.0_f64.copysign(rise)), 0.2, NO_BUMP));
            }
            for side in (0..2).filter(|&side| pair[side] == side as f64) {
                let Some(way) = way else { break };
                let least = (way * old[side] / unit).min(0.1);
                let bend = Measure::Curvature { side, unit: way * unit };
                demands.push(Demand::priced(bend, least..=f64::INFINITY, 0.05, NO_INFLECTION));
            }
            self.fit.demand_along(segment, &self.placed.points, [pair[0], pair[1]], &demands);
        }
    }

    fn keep_join(&mut self, join: usize) {
        let (chain, em) = (self.edited.chain, self.edited.em);
        let Some(old) = self.smooth_join(join) else { return };
        let segments = [chain.before(join), join].map(|index| chain.segments[index]);
        let radius = if self.nodes.contains(&join) { self.edit.radius } else { Radius::Keep };
        let mut demands = Vec::new();
        let is_turned = self.nodes.contains(&join) && self.edit.turn != 0.0;
        if segments[1].start.stored().is_some() && !is_turned && !self.placed.kinks.contains(&join)
        {
            let turn = old.meeting.turn();
            let range = turn.min(0.0)..=turn.max(0.0);
            demands.push(Demand::priced(Measure::Turn, range, ANGLE_GIVE, SMOOTHNESS));
            // Halfway to nothing, a node lies half as far off its handles' line.
            let other = Meeting { before: Arm::default(), after: Arm::default() };
            let most = old.meeting.offset().clamp(0.8, 0.99) / 2.0;
            demands.push(Demand::priced(
                Measure::HalfwayOffset { other },
                -most..=most,
                0.004,
                NO_KINK,
            ));
        }
        let least = old.curvatures[0].abs().min(old.curvatures[1].abs());
        let jump = Measure::Rise { em: JUMP_SCALE / least.max(Join::flat_curvature(em)) };
        let present = jump.linearize(old.meeting).0;
        let price =
            if self.edit.radius == Radius::Keep { CONTINUITY } else { CONTINUITY_OVER_RADIUS };
        let continuous = |most: f64| Demand::priced(jump, -most..=most, JUMPS[1] - most, price);
        match radius {
            Radius::Given([before, after]) if before != after => {}
            Radius::Auto if !old.is_continuous() => {
                demands.push(Demand::priced(jump, 0.0..=0.0, 0.01, RADIUS))
            }
            _ if old.is_continuous() => {
                demands.push(Demand::near(jump, present, JUMP));
                demands.push(continuous(present.abs().clamp(JUMPS[0], JUMPS[1] - 0.002)));
            }
            Radius::Keep if old.is_straight() => demands.extend([0, 1].map(|side| {
                let unit = Join::flat_curvature(em);
                let most = (old.curvatures[side].abs() / unit).max(0.7);
                Demand::priced(Measure::Curvature { side, unit }, -most..=most, 0.2, NO_BUMP)
            })),
            Radius::Keep => {
                let step = Measure::Rise { em };
                demands.push(Demand::near(step, step.linearize(old.meeting).0, RISE));
            }
            _ => {}
        }
        self.fit.demand(&segments, &self.placed.points, &demands, Condition::NONE);
    }

    fn ask_radius(&mut self) {
        let EditedJoin { chain, points, em, .. } = self.edited;
        let Radius::Given(radii) = self.edit.radius else { return };
        for (side, index) in sides(chain, self.nodes[0]).into_iter().enumerate() {
            let Some(segment) = index.map(|index| &chain.segments[index]) else { continue };
            let present = [segment.arriving(points), segment.leaving(points)][side].curvature();
            let wanted = bend_sign(self.edited, side) / radii[side];
            let unit = wanted.abs().max(present.abs() / 4.0).max(Join::flat_curvature(em));
            let bend = Measure::Curvature { side: 1 - side, unit };
            let demand = Demand::priced(bend, wanted / unit..=wanted / unit, 1e-3, RADIUS);
            self.fit.demand_along(segment, &self.placed.points, [0.0, 1.0], &[demand]);
        }
    }
}
