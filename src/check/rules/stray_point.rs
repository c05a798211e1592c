use super::{ContourContext, Flaw, Rule, RuleSet, Test};

/// In ems. It has no size of its own, so it ranks with a plain fault in a curve this large.
const SIZE: f64 = 0.2;

pub(super) const RULE: Rule = Rule {
    id: "stray-point",
    set: RuleSet::Points,
    finds_kinks: false,
    reason: "A contour is a single point. It draws nothing, and can enlarge the glyph's bounding box.",
    test: Test::Contour(test),
    describe: |_, _| "a contour of one point, which draws nothing".into(),
};

fn test(context: &ContourContext) -> Vec<(usize, Flaw)> {
    let is_stray = is_idle(context) && context.in_other_masters().all(|other| is_idle(&other));
    Vec::from_iter(is_stray.then(|| (0, Flaw { size: Some(SIZE * context.em), ..1.0.into() })))
}

/// Whether all its points lie in one place, and nothing refers to them.
fn is_idle(context: &ContourContext) -> bool {
    context.points.first().is_some_and(|first| {
        let mut points = context.points.iter();
        points.all(|point| point.at == first.at && !point.is_named && !point.is_held())
    })
}
