use kurbo::CubicBez;

use super::{Found, GlyphContext, Rule, RuleSet, Test};
use crate::geometry::Arm;
use crate::outline::{Form, JoinKind, unit};

/// It ranks with a retracted handle at a smooth node.
const SEVERITY: f64 = 0.7;

pub(super) const RULE: Rule = Rule {
    id: "zero-handle",
    set: RuleSet::Contours,
    finds_kinks: false,
    reason: "A handle lies on its corner node, so the curve has no direction there for offsetting or interpolating.",
    test: Test::Glyph(test),
    describe: |_, _| "a handle lies on its corner".into(),
};

fn test(context: &GlyphContext) -> Vec<Found> {
    let mut all = Vec::new();
    for (drawing, ink) in context.inks() {
        for (number, own) in ink.own() {
            let is_bent = |segment: usize| {
                own.chain.segments[segment].form == Form::Cubic
                    && is_bent(&own.curves[segment], unit(context.glyph.em))
            };
            for join in own.chain.joins() {
                let before = own.chain.before(join);
                let arms = [Arm::arriving(&own.curves[before]), Arm::leaving(&own.curves[join])];
                let mut sides = [before, join].into_iter().zip(arms);
                if !sides.any(|(segment, arm)| arm.is_retracted() && is_bent(segment)) {
                    continue;
                }
                // At a smooth node, it is a `retracted-handle`.
                let contour = context.contour(drawing, number);
                let measured = contour.measure(join);
                if (measured.kind == JoinKind::Corner
                    || !measured.is_retracted_at_smooth_node(contour.marked))
                    && !contour.is_buried(join)
                {
                    let node = [number, own.chain.segments[join].ordinal];
                    let found = Found::new(context.glyph, drawing, node, SEVERITY);
                    all.push(Found { flaw: SEVERITY.into(), ..found });
                }
            }
        }
    }
    all
}

/// A straight one is a line that has handles to match another master.
fn is_bent(curve: &CubicBez, unit: f64) -> bool {
    let chord = curve.p3 - curve.p0;
    [curve.p1, curve.p2]
        .iter()
        .any(|&it| (it - curve.p0).cross(chord).abs() > unit * chord.length())
}
