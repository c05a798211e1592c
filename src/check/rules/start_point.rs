use super::{Found, GlyphContext, Rule, RuleSet, Test};
use crate::check::comparison::{Comparison, Difference};
use crate::words::coordinates;

pub(super) const RULE: Rule = Rule {
    id: "start-point",
    set: RuleSet::Masters,
    finds_kinks: false,
    reason: "A contour starts elsewhere or runs the other way in one master, so it twists between masters.",
    test: Test::Glyph(test),
    describe: |_, _| "the contour twists between masters".into(),
};

fn test(context: &GlyphContext) -> Vec<Found> {
    let found = |comparison: &Comparison, place: usize, difference: Difference| {
        let Difference::Start(listing) = difference else { return None };
        let [own, model] =
            [comparison.drawing, comparison.model].map(|it| &context.glyph.drawings[it]);
        let (contour, [ours, theirs]) =
            (comparison.order[place], [own, model].map(|it| &it.master.name));
        let start = coordinates(own.contours[contour].points[listing.first].at);
        let detail = match listing.is_reversed {
            true => format!("it runs one way in {ours}, and the other in {theirs}"),
            false => format!("to match {theirs}, its points must be listed from {start} in {ours}"),
        };
        Some(Found::between(context.glyph, comparison, contour, detail))
    };
    let all = context.comparisons().iter().flat_map(|comparison| {
        comparison.differences.iter().filter_map(|&(place, it)| found(comparison, place, it))
    });
    all.collect()
}
