//! Steers a fit away from the harms that the guard would find in the curves.

use kurbo::{CubicBez, Nearest, ParamCurve, ParamCurveExtrema, ParamCurveNearest, Rect, Vec2};

use super::window::Window;
use crate::fit::{Fit, Sample};
use crate::geometry::{Ray, bounds, including, velocity};
use crate::guard::character::Middle;
use crate::guard::extent::SIDES;
use crate::guard::{Character, Gauge, Harm, Purpose, detail};
use crate::outline::{TOUCHING, WorkingDrawing, unit};
use crate::smooth::propose::Search;
use crate::smooth::solver::Solver;

/// The part of its allowance that a stroke may use for that cost.
const STROKE_SPREAD: f64 = 1.0;
/// The same for a small segment.
const DETAIL_SPREAD: f64 = 0.6;
/// How far an extent may move, in units, for that cost.
const EXTENT_SPREAD: f64 = 0.25;
/// The part of its allowance that the middle of a curve may sink by: at first, and once that has
/// stopped a proposal.
const FULLNESS_SPREAD: [f64; 2] = [1.2, 0.4];
/// The same for the curves of a run together. With less, more bumps stay; with more, the font gets rounder.
const MEAN_FULLNESS_SPREAD: f64 = 0.35;
/// How far a middle may run along the curve, as a share of the chord.
const BALANCE_SPREAD: f64 = 0.01;
/// How far an outline may pass from a corner that lay on it, as a share of what still touches.
const CONTACT_SPREAD: f64 = 0.15;

/// How dear it is to move `segment`, with `unit` as in [`Prices`](crate::fit::Prices).
pub(super) fn weight(search: &Search, segment: usize, unit: f64) -> f64 {
    if !search.has_met(Harm::Detail) {
        return 1.0;
    }
    let drawing = search.drawing();
    let allowed = search.intent.allowance.stroke
        * detail::allowed_drift(&drawing.now.curves[segment], drawing.em);
    1.0 + (unit / (DETAIL_SPREAD * allowed)).powi(2)
}

/// Holds the extents and, in fairing, the fullness of curves. The rest is held once it has stopped a proposal.
pub(super) fn steer(fit: &mut Fit, search: &mut Search, window: &Window) {
    let (master, heeds_strokes) = (search.task.master, search.has_met(Harm::Stroke));
    let heeds_contacts = search.has_met(Harm::Seam) || search.has_met(Harm::Anchor);
    let [heeds_fullness, heeds_balance] =
        [Harm::Tension, Harm::Balance].map(|harm| search.has_met(harm));
    let is_fairing =
        search.intent.purpose == Purpose::Fairing && search.intent.keeps == Character::All;
    let Solver { glyph, guard, .. } = &mut *search.solver;
    let (drawing, totals) =
        (search.rounded.as_deref().unwrap_or(&glyph[master]), guard.totals(glyph, master));
    let contour = drawing.outline.contour_of(search.task.join);
    for &segment in
        window.shaped.iter().filter(|&&segment| drawing.outline.contour_of(segment) == contour)
    {
        if bulges(&drawing.now.curves[segment]) {
            keep_extents(fit, drawing, segment, totals.extents(contour).levels);
        }
    }
    for &segment in window.shaped.iter().filter(|_| heeds_contacts) {
        keep_contacts(fit, drawing, segment);
    }
    if is_fairing || heeds_fullness || heeds_balance {
        let of = |&segment: &usize| {
            Middle::of(&totals.reference, segment).filter(|it| it.segment == segment)
        };
        let middles = Vec::from_iter(window.shaped.iter().filter_map(of));
        for middle in &middles {
            let spread =
                FULLNESS_SPREAD[usize::from(heeds_fullness)] * search.intent.allowance.stroke;
            keep_middles(fit, drawing, std::slice::from_ref(middle), outward, spread);
            if heeds_balance {
                keep_middles(fit, drawing, std::slice::from_ref(middle), ahead, BALANCE_SPREAD);
            }
        }
        // To even out a node, one side gets fuller and the other rounder. Both rounder is another letter.
        if is_fairing && !middles.is_empty() {
            keep_middles(
                fit,
                drawing,
                &middles,
                outward,
                MEAN_FULLNESS_SPREAD * (middles.len() as f64).sqrt(),
            );
        }
    }
    let Some(strokes) = totals.strokes.as_mut().filter(|_| heeds_strokes) else { return };
    window.shaped.iter().for_each(|&segment| strokes.survey(&totals.reference, segment));
    for gauge in strokes.across(&window.shaped) {
        if let Some(allowed) = search.intent.allowance.at(gauge, strokes.limit) {
            keep_stroke(fit, drawing, gauge, allowed);
        }
    }
}

/// Across the curve, in allowances.
fn outward(middle: &Middle) -> Vec2 {
    middle.ray.direction / middle.allowed
}

/// Along the curve, in chords. The middle runs that way as one handle grows and the other shrinks.
fn ahead(middle: &Middle) -> Vec2 {
    middle.ray.direction.turn_90() / middle.chord
}

/// Holds the sum of how far `middles` have moved, each in its own `direction`.
fn keep_middles(
    fit: &mut Fit,
    drawing: &WorkingDrawing,
    middles: &[Middle],
    direction: fn(&Middle) -> Vec2,
    spread: f64,
) {
    let sample = |it: &Middle| Sample {
        segment: drawing.outline.segments[it.segment],
        t: it.t,
        direction: direction(it),
    };
    let back = |it: &Middle| {
        (it.ray.origin - drawing.now.curves[it.segment].eval(it.t)).dot(direction(it))
    };
    fit.steer(&Vec::from_iter(middles.iter().map(sample)), middles.iter().map(back).sum(), spread);
}

/// Holds `segment` at each corner and anchor that lies on it.
fn keep_contacts(fit: &mut Fit, drawing: &WorkingDrawing, segment: usize) {
    let (curve, reach) = (&drawing.now.curves[segment], TOUCHING * unit(drawing.em));
    let region = bounds(curve).inflate(reach, reach);
    for contact in drawing.contacts_within(region, drawing.outline.contour_of(segment)) {
        let Nearest { t, distance_sq } = curve.nearest(contact.at, 1e-6);
        if let Some(ray) = Ray::normal(curve, t, 1.0).filter(|_| distance_sq <= reach * reach) {
            let Ray { origin, direction } = ray;
            let sample = Sample { segment: drawing.outline.segments[segment], t, direction };
            fit.steer(&[sample], (contact.at - origin).dot(direction), CONTACT_SPREAD * reach);
        }
    }
}

fn keep_stroke(fit: &mut Fit, drawing: &WorkingDrawing, gauge: &Gauge, allowance: f64) {
    let Some(edges) = gauge.read(drawing.outline, &drawing.now.curves) else { return };
    let samples = [(edges[0], -1.0), (edges[1], 1.0)].map(|(edge, sign)| {
        // An edge that slides along itself stays where it is on the gauge.
        let normal = velocity(&drawing.now.curves[edge.segment], edge.crossing.t).turn_90();
        let direction = normal * (sign / normal.dot(gauge.ray.direction));
        Sample { segment: drawing.outline.segments[edge.segment], t: edge.crossing.t, direction }
    });
    fit.steer(&samples, -gauge.change(edges), STROKE_SPREAD * allowance);
}

/// Whether `curve` may reach beyond both its ends, in x or in y.
fn bulges(curve: &CubicBez) -> bool {
    let ends = including(Rect::from_origin_size(curve.p0, (0.0, 0.0)), curve.p3);
    including(including(ends, curve.p1), curve.p2).area() > ends.area() + 1e-6
}

/// Holds the outermost points of a contour at their `levels`, where they lie within `segment`.
fn keep_extents(fit: &mut Fit, drawing: &WorkingDrawing, segment: usize, levels: [f64; 4]) {
    let (curve, segment) = (&drawing.now.curves[segment], drawing.outline.segments[segment]);
    for t in curve.extrema() {
        for (direction, level) in SIDES.into_iter().zip(levels) {
            let short = level - curve.eval(t).to_vec2().dot(direction);
            if short <= 0.5 {
                fit.steer(&[Sample { segment, t, direction }], short, EXTENT_SPREAD);
            }
        }
    }
}
