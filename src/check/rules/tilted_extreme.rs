use super::{Flaw, Rule, RuleSet, Site, Test};
use crate::words::decimal;

/// In thousandths of an em. How far a handle may miss for it to be a slip of the hand.
const SLIP: f64 = 1.5;
/// tan 2°: a handle that tilts more is too short to tell, or tilts on purpose.
const NEARLY: f64 = 0.035;

pub(super) const RULE: Rule = Rule {
    id: "tilted-extreme",
    set: RuleSet::Recommended,
    finds_kinks: false,
    reason: "The tangent at an extreme misses level or upright by a unit or so, so the extreme is not at the node.",
    test: Test::Node(test),
    describe: |meeting, flaw| {
        let ahead = meeting.before.tangent;
        let axis = if ahead.x.abs() > ahead.y.abs() { "level" } else { "upright" };
        format!("a handle misses {axis} by {}", decimal(flaw.figure, 1))
    },
};

/// The figure is the larger miss.
fn test(site: &Site) -> Option<Flaw> {
    let meeting = site.join.meeting;
    if !site.join.looks_smooth || meeting.holds() != [false; 2] || site.is_implied() {
        return None;
    }
    // The points that are stored, of which a quadratic's lies farther out than its tangent.
    let [before, after] =
        [site.chain.before(site.id.join), site.id.join].map(|side| site.chain.segments[side]);
    let node = site.chain.node(site.id.join, site.points);
    let handles = [before.off_curves().last()?, after.off_curves().first()?]
        .map(|&point| site.points[point].at - node);
    let misses = handles.map(|handle| handle.x.abs().min(handle.y.abs()));
    let (miss, [into, out]) = (misses[0].max(misses[1]), meeting.curvatures());
    let is_nearly_on_axis = (0..2).all(|side| misses[side] <= NEARLY * handles[side].length());
    // An extreme of a nearly straight stretch has no one place.
    let is_extreme = into * out > 0.0 && into.abs().min(out.abs()) * site.em > 1.0;
    (is_nearly_on_axis && is_extreme && (0.5..=SLIP * site.unit()).contains(&miss)).then(|| Flaw {
        severity: 0.5 * miss / site.unit(),
        figure: miss,
        size: None,
    })
}
