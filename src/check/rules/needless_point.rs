use super::{ContourContext, Flaw, Rule, RuleSet, Test};

pub(super) const RULE: Rule = Rule {
    id: "needless-point",
    set: RuleSet::Points,
    finds_kinks: false,
    reason: "A node doubles another, or the outline would be the same without it.",
    test: Test::Contour(test),
    describe: |_, _| "the outline is the same without this node".into(),
};

fn test(_: &ContourContext) -> Vec<(usize, Flaw)> {
    Vec::new()
}
