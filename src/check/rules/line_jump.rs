use super::inflection_jump::bend_severity;
use super::{Rule, RuleSet, Test, radii};
use crate::outline::JoinKind;

pub(super) const RULE: Rule = Rule {
    id: "line-jump",
    set: RuleSet::All,
    finds_kinks: false,
    reason: "A curve starts at full bend from a straight line, which makes the line look pinched.",
    test: Test::Join(|context| {
        (context.join.kind == JoinKind::Tangent && !context.join.is_straight())
            .then(|| bend_severity(context.join.meeting))
    }),
    describe: |meeting, _| radii(meeting),
};
