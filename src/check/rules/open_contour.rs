use super::{Found, GlyphContext, Rule, RuleSet, Test};
use crate::outline::Contour;
use crate::words::decimal;

/// Compilers drop the contour, or refuse the glyph.
const SEVERITY: f64 = 4.0;

pub(super) const RULE: Rule = Rule {
    id: "open-contour",
    set: RuleSet::Contours,
    finds_kinks: false,
    reason: "A path ends where it starts, or nearly, and is not closed, so compilers may drop it.",
    test: Test::Glyph(test),
    describe: |_, _| "the path is not closed".into(),
};

fn test(context: &GlyphContext) -> Vec<Found> {
    let (glyph, mut all) = (context.glyph, Vec::new());
    let is_slip = |contour: &Contour| {
        contour.is_nearly_closed(glyph.em)
            && !contour.is_painted_otherwise()
            && !contour.points[0].is_anchor
    };
    for (drawing, _) in context.inks() {
        for (number, contour) in glyph.drawings[drawing].contours.iter().enumerate() {
            let in_other = |&other: &usize| is_slip(&glyph.drawings[other].contours[number]);
            if is_slip(contour)
                && context.partners(drawing).iter().all(in_other)
                && !context.habits().is_of_strokes()
            {
                let detail = match decimal(contour.opening().unwrap_or(0.0), 1) {
                    0.0 => "its ends lie on each other".into(),
                    gap => format!("its ends are {gap} apart"),
                };
                all.push(Found { detail, ..Found::new(glyph, drawing, [number, 0], SEVERITY) });
            }
        }
    }
    all
}
