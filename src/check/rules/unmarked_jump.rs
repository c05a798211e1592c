use super::{Flaw, JoinContext, Rule, RuleSet, Test, jump_severity, radii};
use crate::geometry::mismatch;
use crate::outline::{Join, JoinKind};

/// One radius is twice the other. With less, the missing mark does no harm that shows.
const LARGE: f64 = 0.5;
/// In ems. A tighter bend, or a shorter segment, is a softened corner, and unmarked on purpose.
const DETAIL_RADIUS: f64 = 0.025;
const DETAIL_LENGTH: f64 = 0.05;

pub(super) const RULE: Rule = Rule {
    id: "unmarked-jump",
    set: RuleSet::Recommended,
    finds_kinks: false,
    reason: "The radius jumps far at a node that looks smooth, and that smoothing passes over for want of a mark.",
    test: Test::Node(test),
    describe: |meeting, _| format!("{}, at a node that is not marked smooth", radii(meeting)),
};

fn test(context: &JoinContext) -> Option<Flaw> {
    if context.join.kind != JoinKind::Corner || !context.join.looks_smooth {
        return None;
    }
    let as_if_marked =
        Join::measure(context.chain, context.id.join, context.points, false, context.em);
    let jump = mismatch(as_if_marked.curvatures);
    let tightest = as_if_marked.curvatures[0].abs().max(as_if_marked.curvatures[1].abs());
    let shortest =
        context.chord(context.chain.before(context.id.join)).min(context.chord(context.id.join));
    let is_detail =
        tightest * DETAIL_RADIUS * context.em > 1.0 || shortest < DETAIL_LENGTH * context.em;
    (!is_detail && as_if_marked.kind == JoinKind::Curve && jump >= LARGE.max(context.tolerance))
        .then(|| jump_severity(jump))
}
