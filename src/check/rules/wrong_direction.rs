use kurbo::{ParamCurve, Point};

use super::{Found, GlyphContext, Rule, RuleSet, Test};
use crate::geometry::velocity;
use crate::outline::{Ink, InkContour};

/// A counter may break through its outer contour, by up to this share of its length.
const OUTSIDE: f64 = 0.2;
/// So many of a contour's segments are looked at.
const SEGMENTS: usize = 8;
/// A white patch shows at any size.
const SEVERITY: f64 = 4.0;

pub(super) const RULE: Rule = Rule {
    id: "wrong-direction",
    set: RuleSet::Contours,
    finds_kinks: false,
    reason: "A contour runs against the font's own direction, so overlaps turn white or a counter fills in.",
    test: Test::Glyph(test),
    describe: |_, _| "the contour runs the wrong way".into(),
};

fn test(context: &GlyphContext) -> Vec<Found> {
    if context.is_part() || context.habits().is_of_strokes() {
        return Vec::new();
    }
    let mut wrong = vec![None; context.glyph.drawings.len()];
    context.inks().for_each(|(drawing, ink)| wrong[drawing] = Some(wrong_in(ink)));
    let mut all = Vec::new();
    for (drawing, ink) in context.inks() {
        for (number, contour) in ink.own() {
            let is_wrong = |drawing: usize| wrong[drawing].as_ref().is_none_or(|it| it[number]);
            // A stroke may lie wholly under another in the boldest master.
            let is_counter = || context.partners(drawing).iter().all(|&other| is_wrong(other));
            if is_wrong(drawing) && (contour.area < 0.0 || is_counter()) {
                let detail = match contour.area < 0.0 {
                    true => "it is an outer one, and runs as the font's counters do",
                    false => "it is a counter, and runs as its outer contour does",
                };
                let found = Found::new(context.glyph, drawing, [number, 0], SEVERITY);
                all.push(Found { detail: detail.into(), ..found });
            }
        }
    }
    all
}

/// For each contour, whether it is the drawing's own and runs the wrong way. Each is judged with the
/// larger ones put right.
fn wrong_in(ink: &Ink) -> Vec<bool> {
    let mut by_size = Vec::from_iter(ink.own());
    by_size.sort_by(|a, b| b.1.area.abs().total_cmp(&a.1.area.abs()));
    let mut is_wrong = vec![false; ink.contours.len()];
    for (number, contour) in by_size {
        let depth = |at: Point| {
            ink.winding(at, |other, it| {
                i32::from(it.fills && other != number) * if is_wrong[other] { -1 } else { 1 }
            })
        };
        is_wrong[number] = if contour.area < 0.0 {
            // With its own winding, since one that crosses itself may fill where it seems to cut.
            let is_outside = |at: Point| depth(at) + contour.winding(at) < 0;
            let outside = places(contour).filter(|it| is_outside(it.0)).map(|it| it.1).sum::<f64>();
            outside > OUTSIDE * places(contour).map(|it| it.1).sum::<f64>()
        } else {
            let mut is_held = false;
            ink.contours_within(contour.extent, |other| {
                let it = &ink.contours[other];
                is_held |= other != number
                    && it.fills
                    && it.part.is_none()
                    && it.extent.contains_rect(contour.extent)
                    && places(contour).all(|place| it.winding(place.0) != 0);
            });
            is_held && places(contour).all(|place| depth(place.0) > 0)
        };
    }
    is_wrong
}

/// Places just beside `contour`, on the side where it means to leave white, each with the length that
/// it stands for.
fn places<'a>(contour: &'a InkContour) -> impl Iterator<Item = (Point, f64)> + 'a {
    let curves = contour.curves.iter().step_by(contour.curves.len().div_ceil(SEGMENTS).max(1));
    let places = curves.flat_map(move |curve| {
        [0.15, 0.5, 0.85].map(|t| {
            let white = velocity(curve, t).normalize().turn_90() * -contour.side;
            (curve.eval(t) + white * 0.4, curve.p0.distance(curve.p3))
        })
    });
    places.filter(|place| place.0.is_finite())
}
