use super::{Rule, Site, Test, jump_severity, radii};
use crate::outline::{JoinKind, within};

pub(super) const RULE: Rule = Rule {
    id: "curvature-jump",
    is_default: true,
    reason: "Two curves meet smoothly but with different radii, which the eye sees as a bump.",
    test: Test::Join(|site| jump(site).filter(|_| !site.is_implied)),
    describe: radii,
};

pub(super) fn jump(site: &Site) -> Option<f64> {
    let is_jump =
        site.join.kind == JoinKind::Curve && !within(site.join.mismatch(), site.tolerance);
    is_jump.then(|| jump_severity(site.join.mismatch()))
}
