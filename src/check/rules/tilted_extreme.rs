use super::{Flaw, JoinContext, Rule, RuleSet, Test, axis_name};
use crate::outline::{HALF_UNIT, NEAR_AXIS_SLOPE};
use crate::words::decimal;

/// In thousandths of an em. How far a handle may miss for it to be a slip of the hand.
const SLIP: f64 = 1.5;

pub(super) const RULE: Rule = Rule {
    id: "tilted-extreme",
    set: RuleSet::Recommended,
    finds_kinks: false,
    reason: "The tangent at an extreme misses level or upright by a unit or so, so the extreme is not at the node.",
    test: Test::Node(test),
    describe: |meeting, flaw| {
        let axis = axis_name(meeting.before.tangent);
        format!("a handle misses {axis} by {}", decimal(flaw.figure, 1))
    },
};

/// The flaw's figure is how far the worse handle is from level or upright.
fn test(context: &JoinContext) -> Option<Flaw> {
    let meeting = context.join.meeting;
    if !context.join.looks_smooth || meeting.holds() != [false; 2] || context.is_implied() {
        return None;
    }
    // Measure the stored handles: a quadratic's is longer than that of the same curve as a cubic.
    let [before, after] = [context.chain.before(context.id.join), context.id.join]
        .map(|side| context.chain.segments[side]);
    let node = context.chain.node(context.id.join, context.points);
    let handles = [before.off_curves().last(), after.off_curves().first()];
    let (arms, mut miss) = (meeting.arms(), 0.0_f64);
    for (handle, arm) in handles.into_iter().zip(arms) {
        let Some(handle) = handle.map(|&point| context.points[point].at - node) else {
            // A curve that runs into a line is to follow it, so the line must be true.
            if arm.holds() == [false; 2] {
                return None;
            }
            continue;
        };
        let own = handle.x.abs().min(handle.y.abs());
        // On a nearly straight stretch, the extreme has no definite place.
        if own > NEAR_AXIS_SLOPE * handle.length() || arm.curvature().abs() * context.em <= 1.0 {
            return None;
        }
        miss = miss.max(own);
    }
    let is_extreme = arms[0].curvature() * arms[1].curvature() >= 0.0;
    (is_extreme && (HALF_UNIT..=SLIP * context.unit()).contains(&miss))
        .then(|| Flaw { figure: miss, ..(0.5 * miss / context.unit()).into() })
}
