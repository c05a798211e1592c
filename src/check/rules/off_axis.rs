use kurbo::{Line, Vec2};

use super::crooked_line::{self, facing_lines, is_ink_trap, line_of};
use super::{
    Aim, ContourContext, Found, GlyphContext, Rule, RuleSet, Test, axis_name, tilted_extreme,
};
use crate::outline::{Form, HALF_UNIT, Ink, NEAR_AXIS_SLOPE, STEM_LENGTH, within};
use crate::words::decimal;

/// In thousandths of an em. In a font that keeps to the axes, a miss of this much is still a slip.
const SLIP: f64 = 4.0;
/// tan 1°: a line that leans more is meant to.
const SLOPE: f64 = 0.0175;
/// A side that is this many times as tight as the other rounds off a corner.
const TIGHTER: f64 = 4.0;
/// Levelling changes a stroke by over the usual limit of 5% unless it is this many times the miss.
const HAIRLINE: f64 = 20.0;

pub(super) const RULE: Rule = Rule {
    id: "off-axis",
    set: RuleSet::Alignment,
    finds_kinks: false,
    reason: "In a font of upright stems and level bars, a stem, a bar or an extreme leans by a few units.",
    test: Test::Glyph(test),
    describe: |_, _| "a lean in an upright font".into(),
};

fn test(context: &GlyphContext) -> Vec<Found> {
    let mut all = Vec::new();
    for (drawing, ink) in context.inks() {
        let keeps = context.habits().keeps_axes(&context.glyph.drawings[drawing].master);
        for (number, own) in ink.own().filter(|_| keeps[0]) {
            let contour = context.contour(drawing, number);
            for (segment, stored) in own.chain.segments.iter().enumerate() {
                let found = match stored.form {
                    Form::Line => in_line(&contour, ink, segment, keeps[1]),
                    _ => at_extreme(&contour, segment),
                };
                all.extend(found);
            }
        }
    }
    all
}

/// How far `run` is from the nearer axis.
fn miss_of(run: Vec2) -> f64 {
    run.x.abs().min(run.y.abs())
}

fn is_slip(run: Vec2, slope: f64, context: &ContourContext) -> bool {
    within(miss_of(run), SLIP * context.unit()) && miss_of(run) <= slope * run.length()
}

fn found(context: &ContourContext, segment: usize, miss: f64, detail: String) -> Found {
    let node = [context.contour, context.chain.segments[segment].ordinal];
    let found = Found::new(context.glyph.glyph, context.drawing, node, miss / context.unit());
    Found { detail, ..found }
}

/// Where the other side of the stem leans with it, the flaw's aim is the end that both are to keep.
fn in_line(
    context: &ContourContext,
    ink: &Ink,
    segment: usize,
    has_level_bars: bool,
) -> Option<Found> {
    let line = line_of(context, segment)?;
    let (run, miss) = (line.p1 - line.p0, miss_of(line.p1 - line.p0));
    let is_bar = run.x.abs() > run.y.abs();
    if miss < HALF_UNIT
        || run.length() < STEM_LENGTH * context.em
        || !is_slip(run, SLOPE, context)
        || (is_bar && !has_level_bars)
    {
        return None;
    }
    let ordinal = context.chain.segments[segment].ordinal;
    let is_slanted_elsewhere = context.in_other_masters().any(|other| {
        let same = other.segment_at(ordinal).and_then(|same| line_of(&other, same));
        same.is_some_and(|same| !within(miss_of(same.p1 - same.p0), SLIP * context.unit()))
    });
    let across = if is_bar { Vec2::new(0.0, 1.0) } else { Vec2::new(1.0, 0.0) };
    let lean = |line: Line| (line.p1 - line.p0).dot(across) / (line.p1 - line.p0).cross(across);
    let apart = |other: &Line| (other.midpoint() - line.midpoint()).dot(across).abs();
    let opposite = facing_lines(context, line, across).min_by(|a, b| apart(a).total_cmp(&apart(b)));
    let likeness = opposite.map_or(0.0, |other| lean(other) / lean(line));
    // The sides of a taper lean against each other, and those of a slanted stroke by more than a slip.
    let is_meant = is_slanted_elsewhere
        || likeness < 0.0
        || opposite.is_some_and(|other| !is_slip(other.p1 - other.p0, SLOPE, context))
        || is_ink_trap(context, segment)
        || [0.1, 0.5, 0.9].into_iter().all(|t| ink.hides(line.p0.lerp(line.p1, t), run));
    if is_meant {
        return None;
    }
    let detail =
        format!("the line after the node misses {} by {}", axis_name(run), decimal(miss, 1));
    let mut found = found(context, segment, miss, detail);
    let first = if run.x + run.y > 0.0 { line.p0 } else { line.p1 };
    found.flaw.aim = (likeness > 0.0).then_some(Aim::at(first));
    let is_hairline = opposite.is_some_and(|other| apart(&other) < HAIRLINE * miss);
    found.also_by = (!is_hairline).then_some(crooked_line::RULE.id);
    Some(found)
}

/// A smooth node between two curves, whose handles both lean.
fn at_extreme(context: &ContourContext, join: usize) -> Option<Found> {
    let handles = |context: &ContourContext, join: usize| {
        let chain = context.chain;
        let [before, after] = [chain.before(join), join].map(|it| &chain.segments[it]);
        let node = after.start.stored().map(|node| context.points[node].at)?;
        let handles = [before.off_curves().last()?, after.off_curves().first()?];
        Some(handles.map(|&handle| context.points[handle].at - node))
    };
    let arms = handles(context, join).filter(|_| context.chain.joins().contains(&join))?;
    let miss = miss_of(arms[0]).max(miss_of(arms[1]));
    if miss < HALF_UNIT || !arms.iter().all(|&arm| is_slip(arm, NEAR_AXIS_SLOPE, context)) {
        return None;
    }
    let measured = context.measure(join);
    let [before, after] = measured.curvatures.map(|curvature| curvature * context.em);
    let ordinal = context.chain.segments[join].ordinal;
    let is_slanted_elsewhere = context.in_other_masters().any(|other| {
        let arms = other.chain.join_at(ordinal).and_then(|join| handles(&other, join));
        arms.is_some_and(|arms| !arms.iter().all(|&arm| is_slip(arm, NEAR_AXIS_SLOPE, context)))
    });
    // Beside a nearly straight stretch, or at an inflection, the extreme has no definite place.
    let is_extreme = measured.looks_smooth
        && (1.0 / TIGHTER..=TIGHTER).contains(&(before / after))
        && before.abs().min(after.abs()) > 1.0;
    (is_extreme && !is_slanted_elsewhere && !context.is_buried(join)).then(|| {
        let detail = format!("a handle misses {} by {}", axis_name(arms[0]), decimal(miss, 1));
        Found { also_by: Some(tilted_extreme::RULE.id), ..found(context, join, miss, detail) }
    })
}
