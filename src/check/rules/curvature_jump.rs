use super::{Flaw, Rule, RuleSet, Site, Test, jump_severity, radii};
use crate::outline::{JoinKind, within};

pub(super) const RULE: Rule = Rule {
    id: "curvature-jump",
    set: RuleSet::Default,
    finds_kinks: false,
    reason: "Two curves meet smoothly but with different radii, which the eye sees as a bump.",
    test: Test::Join(|site| jump(site).filter(|_| !site.is_implied())),
    describe: |meeting, _| radii(meeting),
};

pub(super) fn jump(site: &Site) -> Option<Flaw> {
    let is_jump =
        site.join.kind == JoinKind::Curve && !within(site.join.mismatch(), site.tolerance);
    is_jump.then(|| jump_severity(site.join.mismatch()))
}
