use super::{Rule, Test, kink_severity, turn};
use crate::outline::MIDWAY_KINK;

pub(super) const RULE: Rule = Rule {
    id: "interpolation-kink",
    is_default: true,
    reason: "A node that is smooth in two masters kinks between them, because both its angle and its handles' ratio differ.",
    test: Test::Midway(|midway, em, _| {
        // What the masters have themselves is rounding, and no fault of the interpolation.
        let own = midway.ends[0].1.meeting.offset().max(midway.ends[1].1.meeting.offset());
        let limit = (MIDWAY_KINK * em).max(own + MIDWAY_KINK * em / 4.0);
        (midway.meeting.offset() > limit).then(|| kink_severity(midway.meeting))
    }),
    describe: turn,
};
