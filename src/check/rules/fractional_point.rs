use super::{Found, GlyphContext, Rule, RuleSet, Test};
use crate::words::count;

/// It shows only where rounding makes a kink of it.
const SEVERITY: f64 = 0.1;

pub(super) const RULE: Rule = Rule {
    id: "fractional-point",
    set: RuleSet::All,
    finds_kinks: false,
    reason: "A point lies between whole units, and a compiler will round it with no care for the curve.",
    test: Test::Glyph(test),
    describe: |_, _| "the contour is not on whole units".into(),
};

/// One for each contour, at its first segment with such a point.
fn test(context: &GlyphContext) -> Vec<Found> {
    let (glyph, mut all) = (context.glyph, Vec::new());
    // A font with a finer grid means its fractions, and those of a variable font come from its deltas.
    if glyph.capabilities.precision.grid.is_some_and(|grid| grid.step() < 1.0) {
        return all;
    }
    for (number, drawing) in glyph.drawings.iter().enumerate() {
        if drawing.is_reference || !(glyph.is_stored_by_master() || drawing.master.is_default) {
            continue;
        }
        for (index, contour) in drawing.contours.iter().enumerate() {
            let mut fractional =
                (0..contour.points.len()).filter(|&it| !contour.points[it].is_on_whole_units());
            let Some(first) = fractional.next() else { continue };
            let segments = &context.chains(number)[index].segments;
            let own =
                segments.iter().find(|it| it.start.1 == first || it.off_curves().contains(&first));
            let node = [index, own.map_or(0, |segment| segment.ordinal)];
            let detail = format!("{} with a fraction", count(1 + fractional.count(), "point"));
            all.push(Found { detail, ..Found::new(glyph, number, node, SEVERITY) });
        }
    }
    all
}
