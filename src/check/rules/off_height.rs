use kurbo::Point;

use super::{Aim, Found, GlyphContext, Rule, RuleSet, Test};
use crate::geometry::{AXES, union};
use crate::guard::LEVELLING;
use crate::outline::{HALF_UNIT, Ink, InkContour, Level, unit};
use crate::words::decimal;

pub(super) const RULE: Rule = Rule {
    id: "off-height",
    set: RuleSet::Alignment,
    finds_kinks: false,
    reason: "A top or a bottom misses by a unit or two a height that many glyphs share, so it may get another row of pixels.",
    test: Test::Glyph(test),
    describe: |_, _| "the edge misses a shared height".into(),
};

/// One for each contour that has a node at such a height.
fn test(context: &GlyphContext) -> Vec<Found> {
    let (glyph, mut all) = (context.glyph, Vec::new());
    for (drawing, ink) in context.inks().filter(|_| !context.is_part()) {
        for (height, shared) in missed(context, drawing, ink) {
            for (number, contour) in ink.own() {
                let mut segments = contour.chain.segments.iter().zip(&contour.curves);
                let Some((segment, curve)) = segments.find(|it| it.1.p0.y == height) else {
                    continue;
                };
                let miss = (height - shared).abs() / unit(glyph.em);
                let mut found = Found::new(glyph, drawing, [number, segment.ordinal], miss);
                found.flaw.aim = Some(Aim::at(Point::new(curve.p0.x, shared)));
                let [height, shared] = [height, shared].map(|it| decimal(it, 1));
                found.detail = format!("it is on {height}, where other glyphs are on {shared}");
                all.push(found);
            }
        }
    }
    all
}

/// The heights of the drawing that are slips, each with the shared one.
fn missed(context: &GlyphContext, drawing: usize, ink: &Ink) -> Vec<(f64, f64)> {
    let (glyph, mut missed) = (context.glyph, Vec::<(f64, f64)>::new());
    let (master, reach) = (&glyph.drawings[drawing].master, LEVELLING * unit(glyph.em));
    let filling = ink.contours.iter().filter(|it| it.fills).map(|it| it.extent);
    let whole = filling.reduce(union).unwrap_or_default();
    for (number, contour) in ink.own().filter(|it| it.1.area > 0.0) {
        for (point, level @ Level { height, .. }) in contour.stored.levels(contour.side < 0.0) {
            let is_at = |ends: [f64; 2]| ends.iter().any(|end| (end - height).abs() <= 2.0 * reach);
            if !is_at([contour.extent.y0, contour.extent.y1])
                || missed.iter().any(|it| it.0 == height)
            {
                continue;
            }
            let Some(shared) = context.habits().shared_height(master, level, reach) else {
                continue;
            };
            // Inside a glyph, only the font's own heights are more than chance.
            if (shared - height).abs() >= HALF_UNIT
                && (is_at([whole.y0, whole.y1]) || master.heights().any(|it| it == shared))
                && shows(ink, contour, point)
                && is_aligned_elsewhere(context, drawing, [number, point], level, reach)
            {
                missed.push((height, shared));
            }
        }
    }
    missed
}

fn shows(ink: &Ink, contour: &InkContour, point: usize) -> bool {
    let points = &contour.stored.points;
    let [from, to] = [point, (point + 1) % points.len()].map(|it| points[it]);
    // A handle leaves its curve, so only beside the node is the outline there.
    let at = match (from.is_node(), to.is_node()) {
        (true, false) => from.at,
        (false, true) => to.at,
        _ => from.at.midpoint(to.at),
    };
    !ink.hides(at, AXES[0])
}

/// Whether the same point is at a shared height, or near one, in at least half of the other masters.
/// If not, it is near one here by chance.
fn is_aligned_elsewhere(
    context: &GlyphContext,
    drawing: usize,
    [contour, point]: [usize; 2],
    level: Level,
    reach: f64,
) -> bool {
    let is_aligned = |&other: &usize| {
        let other = &context.glyph.drawings[other];
        let height = other.contours[contour].points.get(point)?.at.y;
        context.habits().is_common(&other.master, Level { height, ..level }, reach)
    };
    let known = context.partners(drawing).iter().filter_map(is_aligned);
    known.map(|is_aligned| if is_aligned { 1 } else { -1 }).sum::<i32>() >= 0
}
