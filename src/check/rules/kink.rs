use super::{Rule, RuleSet, Test, kink_severity, turn};
use crate::outline::JoinKind;

pub(super) const RULE: Rule = Rule {
    id: "kink",
    set: RuleSet::Default,
    finds_kinks: true,
    reason: "A node is marked smooth, but its handles are not in line.",
    test: Test::Join(|context| {
        (context.join.kind == JoinKind::Kink).then(|| kink_severity(context.join.meeting))
    }),
    describe: |meeting, _| format!("marked smooth, but {}", turn(meeting)),
};
