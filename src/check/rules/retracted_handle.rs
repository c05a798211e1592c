use super::{Rule, RuleSet, Test};

/// There is nothing to measure, so it ranks with a jump of two to one.
const SEVERITY: f64 = 0.7;

pub(super) const RULE: Rule = Rule {
    id: "retracted-handle",
    set: RuleSet::Default,
    finds_kinks: false,
    reason: "A handle lies on its smooth node, so the curvature there has no limit and tools disagree on the tangent.",
    test: Test::Join(|context| {
        context.join.is_retracted_at_smooth_node(context.marked).then_some(SEVERITY.into())
    }),
    describe: |meeting, _| {
        let which = match meeting.arms().map(|arm| arm.is_retracted()) {
            [true, true] => "both handles lie",
            [true, false] => "the incoming handle lies",
            [false, _] => "the outgoing handle lies",
        };
        format!("{which} on the node")
    },
};
