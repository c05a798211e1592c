use super::{Rule, Test, kink_severity, turn};
use crate::outline::JoinKind;

pub(super) const RULE: Rule = Rule {
    id: "kink",
    is_default: true,
    reason: "A node is marked smooth, but its handles are not in line.",
    test: Test::Join(|site| {
        (site.join.kind == JoinKind::Kink).then(|| kink_severity(site.join.meeting))
    }),
    describe: |meeting| format!("marked smooth, but {}", turn(meeting)),
};
