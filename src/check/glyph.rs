//! Every rule over every contour of one glyph.

use foldhash::HashSet;
use kurbo::Point;

use super::finding::Finding;
use super::options::CheckOptions;
use super::rules::{
    ContourContext, Found, GlyphContext, JoinContext, RULES, Rule, RuleSet, Test, lump,
};
use crate::outline::{
    DEFAULT_TOLERANCE, Glyph, HALFWAY_EXACT, Join, JoinId, JoinKind, Lattice, SAME_PLACE, Tally,
    Track, within,
};

/// What checking found in one glyph.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Checked {
    /// Its curve joins, whatever the rules.
    pub tally: Tally,
    /// The same, halfway between its masters.
    pub midway: Tally,
    /// How many joins look smooth, and count as corners for want of a smooth mark.
    pub unmarked: usize,
    /// In the order of its drawings and their points. Then come those between masters, and last those
    /// of the rules for whole glyphs.
    pub findings: Vec<Finding>,
}

impl Glyph {
    /// Runs the rules over every join, in each master and between them.
    pub fn check(&self, options: &CheckOptions) -> Checked {
        let whole = GlyphContext::new(self);
        let mut checked = check_glyph(&whole, options);
        check_whole(&whole, options, &mut checked.findings);
        self.drop_exempt(&mut checked.findings, options);
        checked
    }

    /// What only those of the rules find that are for whole glyphs.
    pub(crate) fn whole_findings(&self, options: &CheckOptions) -> Vec<Finding> {
        let mut findings = Vec::new();
        check_whole(&GlyphContext::new(self), options, &mut findings);
        self.drop_exempt(&mut findings, options);
        findings
    }

    fn drop_exempt(&self, findings: &mut Vec<Finding>, options: &CheckOptions) {
        let exempt = self.exempt_joins();
        findings.retain(|finding| {
            // A lone point and the end of an open contour are no joins.
            let is_named = |place: &Point| place.distance(finding.at) <= SAME_PLACE;
            // A lock is no reason for masters not to match.
            let is_exempt = (exempt.contains(&finding.id())
                && finding.rule().set != RuleSet::Masters)
                || (finding.rule().is_of_points() && self.exempt.iter().any(is_named));
            finding.visibility >= options.min_visibility && !is_exempt
        });
    }
}

fn check_whole(whole: &GlyphContext, options: &CheckOptions, findings: &mut Vec<Finding>) {
    if !options.looks_at_whole_glyphs() {
        return;
    }
    let place = |it: &Finding| (it.rule().id, it.drawing, it.contour, it.ordinal);
    let known = HashSet::from_iter(findings.iter().map(place));
    for (number, rule) in options.rules() {
        let Test::Glyph(test) = rule.test else { continue };
        let is_new = |it: &Found| {
            it.also_by
                .is_none_or(|rule| !known.contains(&(rule, it.drawing, it.contour, it.ordinal)))
        };
        let found = test(whole).into_iter().filter(is_new);
        findings.extend(found.map(|found| Finding::of_whole(number, found, whole)));
    }
}

fn check_glyph(whole: &GlyphContext, options: &CheckOptions) -> Checked {
    let glyph = whole.glyph;
    let tolerance = (options.tolerance / 100.0).max(HALFWAY_EXACT);
    let mut checked = Checked {
        midway: glyph.halfway_tally(&glyph.guarded_pairs(), tolerance),
        ..Checked::default()
    };
    let looks_at_points = options.runs_any_of(RuleSet::Points);
    for (number, drawing) in
        glyph.drawings.iter().enumerate().filter(|(_, drawing)| !drawing.is_reference)
    {
        for contour in 0..drawing.contours.len() {
            let first = checked.findings.len();
            if options.looks_at_corners() || !drawing.is_bare_polygon(contour) {
                check_joins(&whole.contour(number, contour), options, &mut checked);
            }
            if looks_at_points {
                check_points(&whole.contour(number, contour), options, &mut checked.findings);
                checked.findings[first..].sort_by_key(Finding::node);
            }
        }
    }
    if !glyph.pairs.is_empty() && options.looks_between_masters() {
        glyph.for_each_halfway_join(&glyph.neighbouring_pairs(), |halfway| {
            let ((drawing, other), contour) = (halfway.pair, halfway.contour);
            let context = whole.contour(drawing, contour);
            let ordinal = context.chain.segments[halfway.ends[0].0].ordinal;
            for (rule, test) in options.rules().map(|(number, rule)| (number, rule.test)) {
                if let Test::Halfway(test) = test
                    && let Some(flaw) = test(&halfway, glyph.em, tolerance)
                {
                    let [master, towards] = glyph.neighbours(halfway.pair);
                    checked.findings.push(Finding {
                        master,
                        towards: Some((other, towards)),
                        is_half_marked: halfway.is_half_marked(),
                        meeting: halfway.meeting,
                        ..Finding::new(rule, flaw, &context, ordinal)
                    });
                }
            }
        });
    }
    checked
}

fn check_joins(contour: &ContourContext, options: &CheckOptions, checked: &mut Checked) {
    let ContourContext { glyph, drawing, chain, points, marked, em, .. } = *contour;
    let lattice = if options.tolerance > 0.0 {
        Lattice::WHOLE
    } else {
        glyph.glyph.capabilities.precision.lattice(options.grid, points)
    };
    let looks_at_corners = options.looks_at_corners();
    for join in chain.joins() {
        let measured = contour.measure(join);
        checked.unmarked += usize::from(
            measured.kind == JoinKind::Corner
                && measured.looks_smooth
                && contour.has_curve_at(join),
        );
        let tolerance = measured.tolerance(options.tolerance / 100.0, lattice);
        match measured.kind {
            JoinKind::Corner if !looks_at_corners => continue,
            JoinKind::Curve => checked.tally.count(within(measured.mismatch(), tolerance)),
            _ => {}
        }
        let id = JoinId { drawing, contour: contour.contour, join };
        let context = JoinContext {
            join: &measured,
            glyph: Some(glyph),
            id,
            chain,
            points,
            marked,
            tolerance,
            em,
        };
        for (number, rule) in options.rules() {
            let flaw = match rule.test {
                Test::Join(test) if measured.kind != JoinKind::Corner => test(&context),
                Test::Node(test) => test(&context),
                _ => None,
            };
            // Only recommended rules skip buried joins. The default ones must match `smooth`, which
            // does not.
            let flaw =
                flaw.filter(|_| rule.set != RuleSet::Recommended || !contour.is_buried(join));
            checked.findings.extend(
                flaw.map(|flaw| Finding::new(number, flaw, contour, chain.segments[join].ordinal)),
            );
        }
    }
}

fn check_points(contour: &ContourContext, options: &CheckOptions, findings: &mut Vec<Finding>) {
    let chain = contour.chain;
    for (number, rule) in options.rules() {
        let finding = |(ordinal, flaw)| Finding::new(number, flaw, contour, ordinal);
        match rule.test {
            Test::Segment(test) => {
                let at_fault =
                    |index: usize| Some((chain.segments[index].ordinal, test(contour, index)?));
                findings.extend((0..chain.len()).filter_map(at_fault).map(finding));
            }
            Test::Contour(test) => {
                let shows = |(ordinal, _): &(usize, _)| {
                    // A kink is reported even when it is buried, and a wrong mark may be its cause.
                    chain.join_at(*ordinal).is_none_or(|join| {
                        matches!(contour.measure(join).kind, JoinKind::Kink | JoinKind::Retracted)
                            || !contour.is_buried(join)
                    })
                };
                findings.extend(test(contour).into_iter().filter(shows).map(finding));
            }
            _ => {}
        }
    }
}

/// A bit for each rule that only the recommended set has, and that finds something at `join`.
pub(crate) fn recommended_findings(
    (chain, points): Track,
    join: usize,
    measured: &Join,
    marked: bool,
    em: f64,
) -> u16 {
    let (id, tolerance) = (JoinId { drawing: 0, contour: 0, join }, DEFAULT_TOLERANCE);
    let context =
        JoinContext { join: measured, glyph: None, id, chain, points, marked, tolerance, em };
    let finds = |rule: &Rule| match rule.test {
        Test::Join(test) | Test::Node(test) => test(&context).is_some(),
        _ => false,
    };
    let others =
        RULES.iter().filter(|rule| rule.set == RuleSet::Recommended && rule.id != lump::RULE.id);
    let signs = others.map(|rule| finds(rule)).chain(lump::signs(&context));
    signs.fold(0, |bits, is_found| bits << 1 | u16::from(is_found))
}
