use kurbo::{CubicBez, ParamCurve, Point, Vec2};

use super::{Aim, Found, GlyphContext, Rule, RuleSet, Test};
use crate::geometry::winding;
use crate::guard::compiled::open_corners;
use crate::outline::{Form, Ink, InkContour, Loop, PointMap, TINY_LOOP, is_tip, unit};
use crate::words::decimal;

const SEVERITY: f64 = 2.0;

pub(super) const RULE: Rule = Rule {
    id: "spike",
    set: RuleSet::Contours,
    finds_kinks: false,
    reason: "The outline runs out and straight back, or makes a loop that leaves a speck of black or white.",
    test: Test::Glyph(test),
    describe: |_, _| "the outline doubles back".into(),
};

/// The flaw has an aim if removing it is no guess.
fn test(context: &GlyphContext) -> Vec<Found> {
    let (glyph, mut all) = (context.glyph, Vec::new());
    for (drawing, ink) in context.inks() {
        for (number, contour) in ink.own().filter(|it| it.1.chain.closed && it.1.curves.len() > 3) {
            for join in contour.chain.joins() {
                let ordinal = contour.chain.segments[join].ordinal;
                let is_tip_everywhere = || {
                    context.partners(drawing).iter().all(|&other| {
                        let other = &context.ink(other).contours[number];
                        other.chain.join_at(ordinal).is_none_or(|join| is_spike(other, join))
                    })
                };
                let at = contour.curves[join].p0;
                let fault = if is_spike(contour, join) {
                    let length =
                        [contour.curves[contour.chain.before(join)].p0, contour.curves[join].p3]
                            .map(|end| end.distance(at));
                    let detail = format!("a spike {} long", decimal(length[0].min(length[1]), 1));
                    (ink.depth(at, Some(number)) == 0 && is_tip_everywhere())
                        .then_some((detail, true))
                } else {
                    in_loop(
                        ink,
                        contour,
                        join,
                        glyph.drawings[drawing].is_of_glyphs,
                        unit(glyph.em),
                    )
                };
                all.extend(fault.map(|(detail, is_removable)| {
                    let mut found = Found::new(glyph, drawing, [number, ordinal], SEVERITY);
                    (found.detail, found.flaw.aim) = (detail, is_removable.then_some(Aim::at(at)));
                    found
                }));
            }
        }
    }
    all
}

fn is_spike(contour: &InkContour, join: usize) -> bool {
    let sides = [contour.chain.before(join), join];
    sides.iter().all(|&side| contour.chain.segments[side].form == Form::Line)
        && is_tip(sides.map(|side| &contour.curves[side]))
}

/// What a loop whose first whole segment is `first` spoils, if it shows, and whether it is tiny.
fn in_loop(
    ink: &Ink,
    contour: &InkContour,
    first: usize,
    erases_corners: bool,
    unit: f64,
) -> Option<(String, bool)> {
    let count = contour.curves.len();
    let found =
        Loop::at(|offset| contour.curves[(first + count - 1 + offset) % count], count, unit)?;
    let segment = &contour.chain.segments[first];
    let end = PointMap::source(contour.stored.point_map.as_ref(), segment.end.0);
    if erases_corners && open_corners(&contour.stored).contains(&end) {
        return None;
    }
    let is_tiny = found.size() <= TINY_LOOP * unit;
    // A large loop of curves is a stroke that crosses itself.
    if !is_tiny && (found.inner > 1 || segment.form != Form::Line) {
        return None;
    }
    let middle = |curve: &CubicBez| curve.eval(0.5).to_vec2();
    let centre =
        (found.curves.iter().map(middle).sum::<Vec2>() / found.curves.len() as f64).to_point();
    let changes = |at: Point| {
        let own = found.curves.iter().map(|curve| winding(curve, at)).sum::<i32>();
        let depth = ink.depth(at, None);
        [depth - own * contour.side as i32 != 0, depth != 0]
    };
    let places = found.curves.iter().map(|curve| curve.p0.lerp(centre, 0.25)).chain([centre]);
    let changes = Vec::from_iter(places.map(changes));
    if is_tiny {
        let size = decimal(found.size(), 1);
        changes.iter().any(|it| it[0] != it[1]).then(|| (format!("a loop {size} across"), true))
    } else {
        changes
            .contains(&[true, false])
            .then(|| ("an open corner bites white from the ink".into(), false))
    }
}
