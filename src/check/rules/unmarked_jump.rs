use super::{Flaw, Rule, RuleSet, Site, Test, jump_severity, radii};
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

fn test(site: &Site) -> Option<Flaw> {
    if site.join.kind != JoinKind::Corner || !site.join.looks_smooth {
        return None;
    }
    let as_if_marked = Join::measure(site.chain, site.id.join, site.points, false, site.em);
    let jump = mismatch(as_if_marked.curvatures);
    let tightest = as_if_marked.curvatures[0].abs().max(as_if_marked.curvatures[1].abs());
    let shortest = site.chord(site.chain.before(site.id.join)).min(site.chord(site.id.join));
    let is_detail = tightest * DETAIL_RADIUS * site.em > 1.0 || shortest < DETAIL_LENGTH * site.em;
    (!is_detail && as_if_marked.kind == JoinKind::Curve && jump >= LARGE.max(site.tolerance))
        .then(|| jump_severity(jump))
}
