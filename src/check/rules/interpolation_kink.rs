use super::{Rule, RuleSet, Test, kink_severity, turn};
use crate::guard::halfway_kink;

pub(super) const RULE: Rule = Rule {
    id: "interpolation-kink",
    set: RuleSet::Default,
    finds_kinks: true,
    reason: "A node that is smooth in two masters kinks between them, because both its angle and its handles' ratio differ.",
    test: Test::Midway(|midway, em, _| {
        halfway_kink::is_present(&midway.ends, midway.meeting, em)
            .then(|| kink_severity(midway.meeting))
    }),
    describe: |meeting, _| turn(meeting),
};
