use super::{Flaw, JoinContext, Rule, RuleSet, Test, jump_severity, radii};
use crate::outline::{JoinKind, within};

pub(super) const RULE: Rule = Rule {
    id: "curvature-jump",
    set: RuleSet::Default,
    finds_kinks: false,
    reason: "Two curves meet smoothly but with different radii, which the eye sees as a bump.",
    test: Test::Join(|context| jump(context).filter(|_| !context.is_implied())),
    describe: |meeting, _| radii(meeting),
};

pub(super) fn jump(context: &JoinContext) -> Option<Flaw> {
    let is_jump =
        context.join.kind == JoinKind::Curve && !within(context.join.mismatch(), context.tolerance);
    is_jump.then(|| jump_severity(context.join.mismatch()))
}
