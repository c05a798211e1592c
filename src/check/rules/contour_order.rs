use super::{Found, GlyphContext, Rule, RuleSet, Test};
use crate::check::comparison::{Comparison, Difference};

pub(super) const RULE: Rule = Rule {
    id: "contour-order",
    set: RuleSet::Masters,
    finds_kinks: false,
    reason: "One master lists its contours in another order, so they trade places between masters.",
    test: Test::Glyph(test),
    describe: |_, _| "the contours are in another order".into(),
};

fn test(context: &GlyphContext) -> Vec<Found> {
    let found = |comparison: &Comparison| {
        let &(place, _) = comparison.differences.iter().find(|it| it.1 == Difference::Order)?;
        let [own, model] = [comparison.drawing, comparison.model]
            .map(|it| &context.glyph.drawings[it].master.name);
        let contour = comparison.order[place];
        let detail = format!("contour {contour} in {own} is contour {place} in {model}");
        Some(Found::between(context.glyph, comparison, contour, detail))
    };
    context.comparisons().iter().filter_map(found).collect()
}
