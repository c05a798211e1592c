//! A curve that loses its character: its fullness, its angle at a corner, or the balance of its handles.
//!
//! Each can go within the limit on the shift. A squarish a that is worn round by three units has
//! fewer bumps, and no longer matches the o.

use std::ops::Range;

use kurbo::{CubicBez, ParamCurve, Point, Vec2};

use super::{Character, Harm, Intent, Reference, Refusal};
use crate::geometry::{Meeting, Ray, distance_to, ends_run};
use crate::outline::{Form, WorkingDrawing};

/// In ems. A shorter curve is a detail, whose shape the grid decides.
const SHORTEST_CURVE: f64 = 0.04;
/// How far the middle of a curve may sink or rise, as a share of its height over the chord. In a
/// quarter circle that is 0.025 of tension.
const FULLNESS: f64 = 0.045;
/// In ems. A shorter handle does not show its direction.
const SHORTEST_HANDLE: f64 = 0.014;
/// In radians, 2.5°. How far a handle at a corner may turn.
const TERMINAL_TURN: f64 = 0.044;
/// Ratios of a curve's two tensions. A balanced curve may not get unbalanced, nor any other worse by as much.
const BALANCED: f64 = 1.6;
const UNBALANCED: f64 = 2.4;
/// In ems. A node that is this near to where one was is that node, moved.
const SAME_NODE: f64 = 0.015;

/// The middle of a curve that turns by 60° or more. A flatter one has no fullness to see.
pub(crate) struct Middle {
    pub segment: usize,
    pub t: f64,
    /// Along its normal, away from the chord.
    pub ray: Ray,
    /// How far it may move that way, in units.
    pub allowed: f64,
    pub chord: f64,
}

impl Middle {
    /// That of the curve from one stored node to the next which `segment` is part of. Quadratics
    /// stand for a cubic together.
    pub fn of(reference: &Reference, segment: usize) -> Option<Self> {
        let Range { start, end } = reference.outline.between_stored_nodes(segment);
        let (first, last) = (&reference.curves[start], &reference.curves[end - 1]);
        let [arriving, leaving] = tangents(last, first);
        let chord = last.p3 - first.p0;
        let turns = 2.0 * leaving.dot(arriving) <= leaving.length() * arriving.length();
        if !turns || chord.length() < SHORTEST_CURVE * reference.em {
            return None;
        }
        let (segment, t) = (start.midpoint(end), (end - start) as f64 / 2.0 % 1.0);
        let outward = chord.cross(leaving).signum();
        let ray = Ray::normal(&reference.curves[segment], t, outward)?;
        let height = chord.normalize().cross(ray.origin - first.p0).abs();
        let allowed = (FULLNESS * height).max(reference.em / 2000.0);
        Some(Self { segment, t, ray, allowed, chord: chord.length() })
    }

    /// How much of its allowance the contour of `curves` uses. It is near their number `likely`.
    fn used_by(&self, curves: &[CubicBez], mut likely: usize) -> f64 {
        let range = [self.allowed / 4.0, 8.0 * self.allowed];
        distance_to(curves, self.ray.origin, &mut likely, range) / self.allowed
    }
}

/// The directions in which `before` arrives and `after` leaves.
fn tangents(before: &CubicBez, after: &CubicBez) -> [Vec2; 2] {
    Meeting::of(before, after).past_retracted_handles().arms().map(|arm| arm.tangent)
}

/// The handles of `curve`, at its start and at its end.
fn handles(curve: &CubicBez) -> [Vec2; 2] {
    [curve.p1 - curve.p0, curve.p2 - curve.p3]
}

/// For the start and the end of `segment`, whether it is a corner with a handle that shows its direction.
fn terminals(Reference { outline, curves, em, .. }: &Reference, segment: usize) -> [bool; 2] {
    let (own, is_curve) = (&curves[segment], outline.segments[segment].form != Form::Line);
    [0, 1].map(|end| {
        is_curve
            && handles(own)[end].length() >= SHORTEST_HANDLE * em
            && match end {
                0 => outline.before(segment).is_none_or(|other| ends_run(&curves[other], own)),
                _ => outline.after(segment).is_none_or(|other| ends_run(own, &curves[other])),
            }
    })
}

/// How much of its allowance a handle uses that turns from `old` to `new`.
fn turn_used(old: Vec2, new: Vec2) -> f64 {
    old.cross(new).abs().atan2(old.dot(new)) / TERMINAL_TURN
}

/// The larger tension of `curve` over the smaller. A handle's tension is its share of the way to where
/// the two tangents meet, so there is none if they hardly turn, or do not meet ahead.
fn imbalance(curve: &CubicBez) -> Option<f64> {
    let ([u, v], chord) = (handles(curve), curve.p3 - curve.p0);
    let [a, b] = [v, u].map(|other| chord.cross(other) / u.cross(v));
    let turns = u.cross(v).abs() > 0.3 * u.length() * v.length();
    (turns && a.min(b) > 0.0).then(|| (a / b).max(b / a))
}

/// How much of its allowance the balance of a curve uses that changes from `old` to `new`.
fn balance_used(old: &CubicBez, new: &CubicBez, em: f64) -> f64 {
    let both = imbalance(old).filter(|_| old.p0.distance(old.p3) >= SHORTEST_CURVE * em);
    both.zip(imbalance(new))
        .map_or(0.0, |(was, is)| (is / was).ln() / (UNBALANCED / was.min(BALANCED)).ln())
}

/// Accepts the trial of `drawing` unless it takes a curve past an allowance, or farther past it.
pub(super) fn judge(
    reference: &Reference,
    drawing: &WorkingDrawing,
    intent: &Intent,
) -> Result<(), Refusal> {
    let (outline, changed) = (drawing.outline, &drawing.changed.segments);
    let keeps_all = intent.keeps == Character::All;
    let part = if keeps_all { intent.allowance.stroke } else { 1.0 };
    let is_past = |used: &dyn Fn(&[CubicBez]) -> f64| {
        let on_trial = used(&drawing.trial.curves);
        on_trial > part && on_trial > used(&drawing.now.curves) + 1e-9
    };
    Refusal::at_any(changed, Harm::Balance, |&segment| {
        let old = &reference.curves[segment];
        outline.segments[segment].form == Form::Cubic
            && (keeps_all || imbalance(old).is_some_and(|was| was <= BALANCED))
            && is_past(&|curves| balance_used(old, &curves[segment], reference.em))
    })?;
    if !keeps_all {
        return Ok(());
    }
    Refusal::at_any(changed, Harm::Tension, |&segment| {
        let contour = outline.segments_of(outline.contour_of(segment));
        Middle::of(reference, segment).is_some_and(|middle| {
            let likely = middle.segment - contour.start;
            is_past(&|curves| middle.used_by(&curves[contour.clone()], likely))
        })
    })?;
    Refusal::at_any(changed, Harm::Terminal, |&segment| {
        let (old, is_terminal) =
            (handles(&reference.curves[segment]), terminals(reference, segment));
        (0..2).any(|end| {
            is_terminal[end]
                && is_past(&|curves| turn_used(old[end], handles(&curves[segment])[end]))
        })
    })
}

/// What the old `segment` has lost in the `new` curves of its contour, which may have other points.
pub(super) fn lost_in_reshaping(
    old: &Reference,
    segment: usize,
    new: &[CubicBez],
) -> Option<(Harm, Point)> {
    let (was, likely) = (&old.curves[segment], old.outline.local(segment).min(new.len() - 1));
    if let Some(middle) = Middle::of(old, segment).filter(|it| it.used_by(new, likely) > 1.0) {
        return Some((Harm::Tension, middle.ray.origin));
    }
    let node = |curve: &CubicBez, end: usize| [curve.p0, curve.p3][end];
    let apart = |curve: &CubicBez, end: usize| node(curve, end).distance(node(was, end));
    let heirs = [0, 1].map(|end| {
        let near = new.iter().filter(|curve| apart(curve, end) <= SAME_NODE * old.em);
        near.min_by(|a, b| apart(a, end).total_cmp(&apart(b, end)))
    });
    for (end, is_terminal) in terminals(old, segment).into_iter().enumerate() {
        let is_turned = |now: &CubicBez| turn_used(handles(was)[end], handles(now)[end]) > 1.0;
        if is_terminal && heirs[end].is_some_and(is_turned) {
            return Some((Harm::Terminal, was.eval([0.1, 0.9][end])));
        }
    }
    let same = heirs[0].filter(|_| heirs[0] == heirs[1])?;
    (balance_used(was, same, old.em) > 1.0).then(|| (Harm::Balance, was.eval(0.5)))
}
