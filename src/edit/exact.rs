//! The exact answer to a request, before any grid.

use kurbo::{Affine, CubicBez, Point, Vec2};

use super::edited_join::EditedJoin;
use super::no_solution::{Impasse, NoSolution};
use super::request::{Edit, Radius};
use super::spoiled::crushed_handles;
use crate::geometry::{
    Arm, Controls, CurveEnd, NoControls, arc_segment, find_controls_between, node_share,
};
use crate::outline::{ContourPoint, Form};
use crate::words;

/// How many curvatures between the two present ones `--radius auto` tries.
const AUTO_STEPS: u32 = 24;

pub(super) const ONLY_ALONG: &str = "is a line, so the node can only slide along it";

/// What one side of one node must come out as.
#[derive(Clone, Copy, Debug)]
pub(super) struct ArmGoal {
    pub join: usize,
    pub side: usize,
    pub direction: Vec2,
    pub curvature: Option<f64>,
}

#[derive(Clone, Debug)]
pub(super) struct EditPlan {
    /// The contour with the exact answer in it or, for quadratics, as the search starts from it.
    pub points: Vec<ContourPoint>,
    pub node: Point,
    pub goals: Vec<ArmGoal>,
    /// Handles that are where they must be, each as (join, side).
    pub pinned: Vec<(usize, usize)>,
    /// The segments whose handles may still move.
    pub segments: Vec<usize>,
    /// Whether the node's curvatures need only agree with each other.
    pub is_radius_free: bool,
    pub warnings: Vec<String>,
    /// The request that it answers.
    pub edit: Edit,
}

pub(super) fn plan(edited: EditedJoin, edit: &Edit) -> Result<EditPlan, NoSolution> {
    let plan = unchecked_plan(edited, edit)?;
    match plan.crushed_segment(edited) {
        Some(segment) => {
            let side = usize::from(segment == edited.join);
            Err(edited.failure(side, Impasse::ShortHandle, "would have too short a handle"))
        }
        None => Ok(plan),
    }
}

fn unchecked_plan(edited: EditedJoin, edit: &Edit) -> Result<EditPlan, NoSolution> {
    let EditedJoin { chain, join, points, .. } = edited;
    let node = chain.node(join, points);
    let mut plan = EditPlan {
        points: points.to_vec(),
        node,
        goals: Vec::new(),
        pinned: Vec::new(),
        segments: Vec::new(),
        is_radius_free: edit.radius == Radius::Auto,
        warnings: Vec::new(),
        edit: *edit,
    };
    if chain.is_quadratic_at(join) && (edit.is_arc || edit.is_short || edit.handle.is_some()) {
        return Err(NoSolution::new(
            Impasse::NeedsCubics,
            "this edit needs cubics; save the font as a .otf or a .ufo",
        ));
    }
    if edit.is_arc {
        return plan.arc(edited).map(|()| plan);
    }
    if !chain.joins().contains(&join) || chain.len() < 2 {
        return Err(NoSolution::new(Impasse::NoJoin, "the node is an end of its contour"));
    }
    let arms = chain.meeting(join, points).arms();
    if arms.iter().any(|arm| arm.is_retracted()) {
        return Err(NoSolution::new(
            Impasse::RetractedHandle,
            "a handle lies on the node, so it has no radius to keep",
        ));
    }
    if let Some(side) = edit.handle {
        return plan.move_handle(edited, edit, side as usize).map(|()| plan);
    }
    let asked = node + edit.offset;
    plan.node = match chain.segments[join].start.stored() {
        Some(_) => edited.lattice.snap_move(node, asked),
        // An implied node can also lie halfway between two points of the lattice.
        None => Point::ZERO.midpoint(edited.lattice.snap_point((asked.to_vec2() * 2.0).to_point())),
    };
    if plan.node != asked && edited.lattice.is_coarse() {
        plan.warnings.push(format!("the grid puts the node at {}", words::coordinates(plan.node)));
    }
    chain.segments[join].start.stored().inspect(|&stored| plan.points[stored].at = plan.node);
    let mut directions =
        arms.map(|arm| (Affine::rotate(edit.turn.to_radians()) * arm.tangent.to_point()).to_vec2());
    let line = (0..2).find(|&side| chain.segments[edited.segment(side)].form == Form::Line);
    if let Some(side) = line.filter(|_| {
        edit.is_short && edit.turn == 0.0 && edited.measure(join, points).kind.is_smooth()
    }) {
        directions = [chain.meeting(join, &plan.points).arms()[side].tangent; 2];
    }
    let solved = |curvatures: [f64; 2]| {
        let mut plan = plan.clone();
        (0..2)
            .try_for_each(|side| {
                plan.solve_side(edited, edit, side, directions[side], curvatures[side])
            })
            .map(|()| plan)
    };
    let [before, after] = arms.map(Arm::curvature);
    match edit.radius {
        Radius::Keep => solved([before, after]),
        Radius::Given(radii) => solved([0, 1].map(|side| bend_sign(edited, side) / radii[side])),
        Radius::Auto if !edited.measure(join, points).kind.is_smooth() => Err(NoSolution::new(
            Impasse::Corner,
            "the node is a corner, so no radius makes it continuous",
        )),
        // Opposite bends, or a bend and a line, agree only at zero.
        Radius::Auto if before * after <= 0.0 => solved([0.0; 2]),
        Radius::Auto => {
            let between = |share: f64| solved([before * (after / before).powf(share); 2]);
            let tried = (0..=AUTO_STEPS)
                .filter(|_| !chain.is_quadratic_at(join))
                .filter_map(|step| between(f64::from(step) / f64::from(AUTO_STEPS)).ok())
                .filter(|plan| plan.crushed_segment(edited).is_none());
            let best = tried
                .map(|plan| (edited.shift_to(&plan.points), plan))
                .min_by(|a, b| a.0.total_cmp(&b.0));
            best.map_or_else(|| between(0.5), |best| Ok(best.1))
        }
    }
}

/// Which way a side bends at the node or, if it is flat there, on the whole.
pub(super) fn bend_sign(edited: EditedJoin, side: usize) -> f64 {
    let curve = edited.chain.segments[edited.segment(side)].curve(edited.points);
    match edited.chain.meeting(edited.join, edited.points).arms()[side].curvature() {
        0.0 => (curve.p1 - curve.p0).cross(curve.p3 - curve.p2).signum(),
        curvature => curvature.signum(),
    }
}

/// The segment on `side`, turned so that it runs from the node to the neighbour. That flips the
/// sign of directions and curvatures on side 0.
fn outward(edited: EditedJoin, side: usize) -> (CubicBez, [usize; 2], f64) {
    let segment = edited.chain.segments[edited.segment(side)];
    let (curve, [first, second]) = (segment.curve(edited.points), segment.handles);
    match side {
        0 => (CubicBez::new(curve.p3, curve.p2, curve.p1, curve.p0), [second, first], -1.0),
        _ => (curve, [first, second], 1.0),
    }
}

impl EditPlan {
    /// The first segment in which it crushes a handle that had to be spared.
    fn crushed_segment(&self, edited: EditedJoin) -> Option<usize> {
        let spared = self.segments.iter().copied().filter(|_| edited.spares_handles);
        crushed_handles(edited, &self.edit, spared, &self.points).first().map(|handle| handle.1)
    }

    /// Gives the node's `side` its direction and curvature.
    fn solve_side(
        &mut self,
        edited: EditedJoin,
        edit: &Edit,
        side: usize,
        direction: Vec2,
        curvature: f64,
    ) -> Result<(), NoSolution> {
        let (old, [inner, outer], sign) = outward(edited, side);
        let (far, failed) =
            (Arm::arriving(&old), |impasse, cause: &str| edited.failure(side, impasse, cause));
        if edited.chain.segments[edited.segment(side)].form == Form::Line {
            let (was, now) = (old.p3 - old.p0, old.p3 - self.node);
            let is_along = |other: Vec2| {
                other.dot(now) > 0.0
                    && other.normalize().cross(now).abs() <= edited.lattice.step().max(1e-9)
            };
            return match (is_along(was), is_along(direction * sign)) {
                (true, true) => Ok(()),
                _ if edit.is_short && edit.turn == 0.0 && now != Vec2::ZERO => Ok(()),
                _ => Err(failed(Impasse::Line, ONLY_ALONG)),
            };
        }
        self.goals.push(ArmGoal { join: edited.join, side, direction, curvature: Some(curvature) });
        if edited.chain.is_quadratic_at(edited.join) {
            return Ok(());
        }
        let start = CurveEnd::new(self.node, direction * sign, curvature * sign);
        if edit.is_short {
            // l = √(⅔·R·H), with H the outer handle's height over the tangent.
            let heading = start.direction.normalize();
            let square = 2.0 / 3.0 * heading.cross(old.p2 - self.node) / start.curvature;
            if !(square > 0.0 && square.is_finite()) {
                return Err(failed(
                    Impasse::Neighbour,
                    "cannot bend that way while its far handle stays",
                ));
            }
            self.points[inner].at = self.node + heading * square.sqrt();
            self.pinned.push((edited.neighbour(side), 1 - side));
        } else if far.is_retracted() {
            return Err(failed(
                Impasse::RetractedHandle,
                "has its far handle on its node, so no radius to keep",
            ));
        } else {
            let found =
                find_controls_between(start, CurveEnd::new(old.p3, far.tangent, far.curvature()));
            let distance = |found: &Controls| {
                found.curve.p1.distance_squared(edited.guide[inner].at)
                    + found.curve.p2.distance_squared(edited.guide[outer].at)
            };
            let found = found.map_err(|reason| {
                let cause = match reason {
                    NoControls::Underdetermined => "is straight, so it has no radius to keep",
                    _ => "cannot have those radii at both ends",
                };
                failed(Impasse::Controls(reason), cause)
            })?;
            let nearest = found
                .iter()
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                .map_or(old, |found| found.curve);
            (self.points[inner].at, self.points[outer].at) = (nearest.p1, nearest.p2);
            self.keep_neighbour(edited, side);
        }
        self.segments.push(edited.segment(side));
        Ok(())
    }

    fn keep_neighbour(&mut self, edited: EditedJoin, side: usize) {
        let (join, side) = (edited.neighbour(side), 1 - side);
        let arm = edited.chain.meeting(join, edited.points).arms()[side];
        self.goals.push(ArmGoal {
            join,
            side,
            direction: arm.tangent,
            curvature: Some(arm.curvature()),
        });
    }

    /// Puts the handle exactly where it was asked to go, and lets the other side follow.
    fn move_handle(
        &mut self,
        edited: EditedJoin,
        edit: &Edit,
        side: usize,
    ) -> Result<(), NoSolution> {
        let (old, [inner, outer], _) = outward(edited, side);
        let (far, failed) =
            (Arm::arriving(&old), |impasse, cause: &str| edited.failure(side, impasse, cause));
        let handle = edited.lattice.snap_move(old.p1, old.p1 + edit.offset);
        if edited.chain.segments[edited.segment(side)].form == Form::Line {
            return Err(failed(Impasse::Line, "is a line, and has no handle"));
        } else if handle == self.node {
            return Err(failed(Impasse::RetractedHandle, "would have its handle on the node"));
        }
        self.points[inner].at = handle;
        self.pinned.push((edited.join, side));
        if edit.is_short {
            self.pinned.push((edited.neighbour(side), 1 - side));
        } else {
            // The neighbour's curvature goes with this handle's height over its tangent.
            let heights = [handle, old.p1].map(|handle| far.tangent.cross(handle - old.p3));
            let square = if heights[0] == heights[1] { 1.0 } else { heights[0] / heights[1] };
            if !(square > 0.0 && square.is_finite()) {
                return Err(failed(
                    Impasse::Neighbour,
                    "cannot keep its far radius with the handle there",
                ));
            }
            self.points[outer].at = old.p3 - far.tangent * square.sqrt();
            self.keep_neighbour(edited, side);
        }
        self.segments.push(edited.segment(side));
        if !edited.measure(edited.join, edited.points).kind.is_smooth() {
            return Ok(());
        }
        if edit.slides_node {
            self.slide_node(edited);
        }
        // At an inflection the other side goes on bending the other way.
        let arm = edited.chain.meeting(edited.join, &self.points).arms()[side];
        let curvature = arm.curvature() * bend_sign(edited, 0) * bend_sign(edited, 1);
        self.solve_side(
            edited,
            &Edit { turn: arm.tangent.cross(old.p1 - old.p0), ..*edit },
            1 - side,
            arm.tangent,
            curvature,
        )?;
        Ok(())
    }

    /// Puts the node where its handles make it continuous, if it has two.
    fn slide_node(&mut self, edited: EditedJoin) {
        let [before, after] = [0, 1].map(|side| edited.chain.segments[edited.segment(side)]);
        let ([a1, a2], [b1, b2]) = (
            before.handles.map(|point| self.points[point].at),
            after.handles.map(|point| self.points[point].at),
        );
        if [before.form, after.form] == [Form::Cubic; 2]
            && let Some(share) = node_share(b1 - a2, [a1 - a2, b2 - b1])
        {
            self.node = edited.lattice.snap_move(self.node, a2.lerp(b1, share));
            self.points[after.start.0].at = self.node;
        }
    }

    fn arc(&mut self, edited: EditedJoin) -> Result<(), NoSolution> {
        let (old, handles, _) = outward(edited, 1);
        let failed = |impasse, cause: &str| edited.failure(1, impasse, cause);
        let (leaving, arriving, chord) = (old.p1 - old.p0, old.p3 - old.p2, old.p3 - old.p0);
        if edited.chain.segments[edited.join].form == Form::Line {
            return Err(failed(Impasse::Line, "is a line, and cannot be an arc"));
        } else if leaving == Vec2::ZERO || arriving == Vec2::ZERO {
            return Err(failed(
                Impasse::RetractedHandle,
                "has a handle on its node, and cannot be an arc",
            ));
        }
        let angles = [(leaving, chord), (chord, arriving)]
            .map(|(u, v)| u.cross(v).atan2(u.dot(v)).to_degrees());
        let arc = arc_segment(old.p0, leaving, old.p3, arriving).ok_or_else(|| {
            match angles[0] * angles[1] {
                ..=0.0 => failed(Impasse::Arc, "is straight or an S, and an arc bends one way"),
                _ => failed(Impasse::Arc, "turns by over half a circle, too far for one arc"),
            }
        })?;
        if (angles[0] - angles[1]).abs() > 2.0 {
            let [a, b] = angles.map(|angle| words::decimal(angle.abs(), 1));
            self.warnings.push(format!("the arc is elliptical, as its ends turn by {a}° and {b}°"));
        }
        (self.points[handles[0]].at, self.points[handles[1]].at) = (arc.p1, arc.p2);
        self.goals.push(ArmGoal {
            join: edited.join,
            side: 1,
            direction: leaving,
            curvature: None,
        });
        self.goals.push(ArmGoal {
            join: edited.neighbour(1),
            side: 0,
            direction: arriving,
            curvature: None,
        });
        self.segments.push(edited.join);
        Ok(())
    }
}
