use super::{Rule, RuleSet, Test, kink_severity, turn};
use crate::guard::halfway_kink;

pub(super) const RULE: Rule = Rule {
    id: "interpolation-kink",
    set: RuleSet::Default,
    finds_kinks: true,
    reason: "A node that is smooth in two masters kinks between them, because both its angle and its handles' ratio differ.",
    test: Test::Halfway(|halfway, em, _| {
        halfway_kink::is_present(&halfway.ends, halfway.meeting, em)
            .then(|| kink_severity(halfway.meeting))
    }),
    describe: |meeting, _| turn(meeting),
};
