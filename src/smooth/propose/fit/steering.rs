//! Steers a fit away from the harms that the guard would find in the curves.

use kurbo::{CubicBez, ParamCurve, ParamCurveExtrema, Rect};

use super::window::Window;
use crate::fit::{Fit, Sample};
use crate::geometry::{including, velocity};
use crate::guard::Gauge;
use crate::guard::extent::SIDES;
use crate::guard::{Harm, detail};
use crate::outline::WorkingDrawing;
use crate::smooth::propose::Search;
use crate::smooth::solver::Solver;

/// The part of its allowance that a stroke may use for that cost.
const STROKE_SPREAD: f64 = 1.0;
/// The same for a small segment.
const DETAIL_SPREAD: f64 = 0.6;
/// How far an extent may move, in units, for that cost.
const EXTENT_SPREAD: f64 = 0.25;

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

/// Holds the extents, and the strokes once one has stopped a proposal.
pub(super) fn steer(fit: &mut Fit, search: &mut Search, window: &Window) {
    let (master, heeds_strokes) = (search.task.master, search.has_met(Harm::Stroke));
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
    let Some(strokes) = totals.strokes.as_mut().filter(|_| heeds_strokes) else { return };
    window.shaped.iter().for_each(|&segment| strokes.survey(&totals.reference, segment));
    for gauge in strokes.across(&window.shaped) {
        if let Some(allowed) = search.intent.allowance.at(gauge, strokes.limit) {
            keep_stroke(fit, drawing, gauge, allowed);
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
