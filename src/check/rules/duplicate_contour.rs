use super::{Found, GlyphContext, Rule, RuleSet, Test};

/// It darkens the edge, and a doubled counter fills in.
const SEVERITY: f64 = 1.0;

pub(super) const RULE: Rule = Rule {
    id: "duplicate-contour",
    set: RuleSet::Contours,
    finds_kinks: false,
    reason: "A contour is drawn twice, which darkens its edge, and can turn it white or fill a counter.",
    test: Test::Glyph(test),
    describe: |_, _| "the contour is drawn twice".into(),
};

fn test(context: &GlyphContext) -> Vec<Found> {
    let mut all = Vec::new();
    for (drawing, ink) in context.inks() {
        for (number, contour) in ink.contours.iter().enumerate() {
            // Two contours may lie on each other in one master, and part in another.
            let is_copy = |&other: &usize| {
                context.ink(other).contours.get(number).is_none_or(|it| it.copy_of.is_some())
            };
            let Some(first) = contour.copy_of.filter(|&first| {
                ink.answers_for(number, first) && context.partners(drawing).iter().all(is_copy)
            }) else {
                continue;
            };
            let detail = match ink.contours[first].part {
                Some(part) => format!("the component {} draws it too", ink.parts()[part].name),
                None => format!("contour {first} is the same"),
            };
            all.push(Found { detail, ..Found::new(context.glyph, drawing, [number, 0], SEVERITY) });
        }
    }
    all
}
