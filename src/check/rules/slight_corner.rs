use super::{Flaw, JoinContext, Rule, RuleSet, Test, kink_severity, turn};
use crate::geometry::total_turn;
use crate::outline::JoinKind;

/// In degrees. A smaller turn does not show, and a larger one looks like a deliberate corner.
const TURNS: std::ops::RangeInclusive<f64> = 1.5..=7.0;
/// In degrees. A segment that turns less is as good as straight.
const STRAIGHT: f64 = 12.0;

pub(super) const RULE: Rule = Rule {
    id: "slight-corner",
    set: RuleSet::Recommended,
    finds_kinks: true,
    reason: "A node that is not marked smooth bends too little to be a corner, and too much to be smooth.",
    test: Test::Node(test),
    describe: |meeting, _| format!("{}, too slight to be a corner", turn(meeting)),
};

fn test(context: &JoinContext) -> Option<Flaw> {
    let meeting = context.join.meeting;
    let is_slight = context.join.kind == JoinKind::Corner
        && meeting.slope() < 0.2
        && meeting.offset() > 1.2 * context.unit()
        && TURNS.contains(&meeting.turn().abs().to_degrees());
    // A slight corner between straight or nearly straight sides is a taper or an ink trap.
    let is_taper = || {
        let is_straight =
            |side: usize| total_turn(&context.shape(side)).abs().to_degrees() < STRAIGHT;
        context.lines() > 0
            && is_straight(context.chain.before(context.id.join))
            && is_straight(context.id.join)
    };
    (is_slight && !is_taper()).then(|| kink_severity(meeting))
}
