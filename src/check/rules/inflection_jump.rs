use super::{Flaw, JoinContext, Rule, RuleSet, Test, radii};
use crate::geometry::Meeting;
use crate::outline::JoinKind;

pub(super) const RULE: Rule = Rule {
    id: "inflection-jump",
    set: RuleSet::All,
    finds_kinks: false,
    reason: "The curve changes from bending one way to the other without passing through straight.",
    test: Test::Join(|context: &JoinContext| {
        (context.join.kind == JoinKind::Inflection).then(|| bend_severity(context.join.meeting))
    }),
    describe: |meeting, _| format!("{}, bending the other way", radii(meeting)),
};

/// The ratio of the radii says nothing here, so this is how sharply both sides turn at the node.
pub(super) fn bend_severity(meeting: Meeting) -> Flaw {
    meeting
        .arms()
        .iter()
        .map(|arm| (arm.curvature() * arm.tangent.length()).abs())
        .sum::<f64>()
        .min(5.0)
        .into()
}
