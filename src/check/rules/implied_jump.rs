use super::curvature_jump::jump;
use super::{Rule, RuleSet, Test, radii};

pub(super) const RULE: Rule = Rule {
    id: "implied-jump",
    set: RuleSet::All,
    finds_kinks: false,
    reason: "The radius jumps at a node implied between two quadratic points, as compilers leave it.",
    test: Test::Join(|context| context.is_implied().then(|| jump(context)).flatten()),
    describe: |meeting, _| radii(meeting),
};
