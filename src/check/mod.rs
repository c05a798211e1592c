//! Finds what is not smooth in a glyph. Changes nothing.

mod baseline;
mod finding;
mod rules;

use kurbo::Point;

pub(crate) use baseline::{Baseline, Entry};
pub(crate) use finding::{Finding, Fix, Listed};
pub(crate) use rules::{RULES, Rule};

use crate::outline::{
    Chain, DEFAULT_TOLERANCE, Drawing, Glyph, Grid, Join, JoinId, JoinKind, Lattice, MIDWAY_EXACT,
    Storage, Tally, within,
};
use rules::{Site, Test};

#[derive(Clone, Debug)]
pub(crate) struct CheckOptions {
    /// As a fraction.
    pub tolerance: f64,
    /// What decides how exact a tolerance of 0 is.
    pub precision: (Storage, Grid),
    /// For each of [`RULES`], whether it is on.
    pub enabled: [bool; RULES.len()],
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self {
            tolerance: DEFAULT_TOLERANCE,
            precision: (Storage::TEXT, Grid::Auto),
            enabled: RULES.map(|rule| rule.is_default),
        }
    }
}

impl CheckOptions {
    fn rules(&self) -> impl Iterator<Item = (usize, &'static Rule)> {
        RULES.into_iter().enumerate().filter(|(index, _)| self.enabled[*index])
    }

    pub fn runs(&self, id: &str) -> bool {
        self.rules().any(|(_, rule)| rule.id == id)
    }

    pub fn looks_between_masters(&self) -> bool {
        self.rules().any(|(_, rule)| matches!(rule.test, Test::Midway(_)))
    }
}

#[derive(Debug, Default)]
pub(crate) struct Checked {
    /// Every curve join, whatever the rules.
    pub tally: Tally,
    pub midway: Tally,
    pub findings: Vec<Finding>,
}

impl std::ops::AddAssign for Checked {
    fn add_assign(&mut self, other: Self) {
        self.tally += other.tally;
        self.midway += other.midway;
        self.findings.extend(other.findings);
    }
}

/// Checks the font's glyph `index`, passing over the joins at `rough`.
pub(crate) fn check_glyph(
    glyph: &Glyph,
    index: usize,
    options: &CheckOptions,
    rough: &[Point],
) -> Checked {
    let (rough, tolerance, em) =
        (glyph.joins_at(rough), options.tolerance.max(MIDWAY_EXACT), glyph.em);
    let mut checked = Checked { midway: glyph.midway_tally(tolerance), ..Checked::default() };
    for (number, drawing) in
        glyph.drawings.iter().enumerate().filter(|(_, drawing)| !drawing.is_reference)
    {
        let contours = drawing
            .contours
            .iter()
            .enumerate()
            .filter(|(contour, _)| !drawing.is_bare_polygon(*contour));
        for (contour, stored) in contours {
            let (chain, (storage, grid)) = (Chain::new(stored), options.precision);
            let lattice = if options.tolerance > 0.0 {
                Lattice::WHOLE
            } else {
                storage.lattice(grid, &stored.points)
            };
            for join in chain.joins() {
                let measured = Join::measure(&chain, join, &stored.points, drawing.marked, em);
                let tolerance = measured.tolerance(options.tolerance, lattice);
                match measured.kind {
                    JoinKind::Corner => continue,
                    JoinKind::Curve => checked.tally.count(within(measured.mismatch(), tolerance)),
                    _ => {}
                }
                let is_implied = chain.segments[join].start.stored().is_none();
                let site = Site { join: &measured, is_implied, marked: drawing.marked, tolerance };
                for (rule, test) in options.rules().map(|(number, rule)| (number, rule.test)) {
                    if let Test::Join(test) = test
                        && let Some(severity) = test(&site)
                            .filter(|_| !rough.contains(&JoinId { drawing: number, contour, join }))
                    {
                        let place = (index, number, contour, join);
                        checked.findings.push(Finding::new(
                            rule,
                            severity,
                            measured.meeting,
                            glyph,
                            &chain,
                            place,
                        ));
                    }
                }
            }
        }
    }
    if !glyph.pairs.is_empty() && options.looks_between_masters() {
        let chains: Vec<_> = glyph.drawings.iter().map(Drawing::chains).collect();
        glyph.for_each_midway(&glyph.neighbouring_pairs(), |midway| {
            let ((a, b), contour, join) = (midway.pair, midway.contour, midway.ends[0].0);
            for (rule, test) in options.rules().map(|(number, rule)| (number, rule.test)) {
                if let Test::Midway(test) = test
                    && let Some(severity) = test(&midway, em, tolerance)
                        .filter(|_| !rough.contains(&JoinId { drawing: a, contour, join }))
                {
                    let finding = Finding::new(
                        rule,
                        severity,
                        midway.meeting,
                        glyph,
                        &chains[a][contour],
                        (index, a, contour, join),
                    );
                    checked.findings.push(Finding {
                        towards: Some((b, glyph.drawings[b].master.clone())),
                        ..finding
                    });
                }
            }
        });
    }
    checked
}
