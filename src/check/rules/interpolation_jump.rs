use super::{Rule, RuleSet, Test, jump_severity, radii};
use crate::geometry::mismatch;
use crate::outline::within;

pub(super) const RULE: Rule = Rule {
    id: "interpolation-jump",
    set: RuleSet::All,
    finds_kinks: false,
    reason: "A join that is continuous in two masters has a jump in radius between them.",
    test: Test::Halfway(|halfway, _, tolerance| {
        let between = mismatch(halfway.meeting.curvatures());
        let holds_at_masters =
            halfway.ends.iter().all(|(_, join)| within(join.mismatch(), tolerance));
        (halfway.is_curve() && holds_at_masters && !within(between, tolerance))
            .then(|| jump_severity(between))
    }),
    describe: |meeting, _| radii(meeting),
};
