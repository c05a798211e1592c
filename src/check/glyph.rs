//! Every rule over every join of one glyph.

use super::finding::Finding;
use super::options::CheckOptions;
use super::rules::{JoinContext, RULES, Rule, RuleSet, Test};
use crate::outline::{
    Chain, DEFAULT_TOLERANCE, Drawing, Glyph, HALFWAY_EXACT, Join, JoinId, JoinKind, Lattice,
    Tally, Track, within,
};

/// What checking found in one glyph.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Checked {
    /// Its curve joins, whatever the rules.
    pub tally: Tally,
    /// The same, halfway between its masters.
    pub midway: Tally,
    /// In the order of its drawings and their points. Those between masters come last.
    pub findings: Vec<Finding>,
}

impl Glyph {
    /// Runs the rules over every join, in each master and between them.
    pub fn check(&self, options: &CheckOptions) -> Checked {
        let mut checked = check_glyph(self, options);
        let exempt = self.exempt_joins();
        checked.findings.retain(|finding| {
            finding.visibility >= options.min_visibility && !exempt.contains(&finding.id())
        });
        checked
    }
}

fn check_glyph(glyph: &Glyph, options: &CheckOptions) -> Checked {
    let tolerance = (options.tolerance / 100.0).max(HALFWAY_EXACT);
    let mut checked =
        Checked { midway: glyph.halfway_tally(&glyph.pairs, tolerance), ..Checked::default() };
    for (number, drawing) in
        glyph.drawings.iter().enumerate().filter(|(_, drawing)| !drawing.is_reference)
    {
        for contour in 0..drawing.contours.len() {
            if options.looks_at_corners() || !drawing.is_bare_polygon(contour) {
                check_contour(
                    glyph,
                    JoinId { drawing: number, contour, join: 0 },
                    options,
                    &mut checked,
                );
            }
        }
    }
    if !glyph.pairs.is_empty() && options.looks_between_masters() {
        let chains: Vec<_> = glyph.drawings.iter().map(Drawing::chains).collect();
        glyph.for_each_halfway_join(&glyph.neighbouring_pairs(), |halfway| {
            let ((drawing, other), contour) = (halfway.pair, halfway.contour);
            let (id, chain) =
                (JoinId { drawing, contour, join: halfway.ends[0].0 }, &chains[drawing][contour]);
            for (rule, test) in options.rules().map(|(number, rule)| (number, rule.test)) {
                if let Test::Halfway(test) = test
                    && let Some(flaw) = test(&halfway, glyph.em, tolerance)
                {
                    let [master, towards] = glyph.neighbours(halfway.pair);
                    checked.findings.push(Finding {
                        master,
                        towards: Some((other, towards)),
                        is_half_marked: halfway.is_half_marked(),
                        ..Finding::new(rule, flaw, halfway.meeting, glyph, chain, id)
                    });
                }
            }
        });
    }
    checked
}

/// `first` names the contour's first join.
fn check_contour(glyph: &Glyph, first: JoinId, options: &CheckOptions, checked: &mut Checked) {
    let (drawing, em) = (&glyph.drawings[first.drawing], glyph.em);
    let (stored, marked) = (&drawing.contours[first.contour], drawing.marked);
    let (chain, points) = (&Chain::new(stored), &stored.points[..]);
    let lattice = if options.tolerance > 0.0 {
        Lattice::WHOLE
    } else {
        glyph.capabilities.precision.lattice(options.grid, points)
    };
    let looks_at_corners = options.looks_at_corners();
    for join in chain.joins() {
        let measured = Join::measure(chain, join, points, marked, em);
        let tolerance = measured.tolerance(options.tolerance / 100.0, lattice);
        match measured.kind {
            JoinKind::Corner if !looks_at_corners => continue,
            JoinKind::Curve => checked.tally.count(within(measured.mismatch(), tolerance)),
            _ => {}
        }
        let id = JoinId { join, ..first };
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
            let flaw = flaw.filter(|_| rule.set != RuleSet::Recommended || !context.is_buried());
            checked.findings.extend(
                flaw.map(|flaw| Finding::new(number, flaw, measured.meeting, glyph, chain, id)),
            );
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
        Test::Join(test) | Test::Node(test) if rule.set == RuleSet::Recommended => {
            test(&context).is_some()
        }
        _ => false,
    };
    RULES.iter().fold(0, |bits, rule| bits << 1 | u16::from(finds(rule)))
}
