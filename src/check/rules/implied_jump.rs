use super::curvature_jump::jump;
use super::{Rule, Test, radii};

pub(super) const RULE: Rule = Rule {
    id: "implied-jump",
    is_default: false,
    reason: "The radius jumps at a node implied between two quadratic points, as compilers leave it.",
    test: Test::Join(|site| site.is_implied.then(|| jump(site)).flatten()),
    describe: radii,
};
