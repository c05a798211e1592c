//! One pass over a glyph: each repair in turn, for each group of masters that interpolate.

use std::collections::{BTreeMap, BTreeSet};

use super::Hindrance;
use super::contour::FamilyContour;
use super::repairs::{self, Flagged, REPAIRS, Repair};
use super::trial::{Smoother, Trial};
use crate::check::{CheckOptions, Finding};
use crate::guard::{Harm, Latitude, Limits};
use crate::outline::{Drawing, Glyph, Grid, NodeId};
use crate::settle::Share;

/// The rules under which a repair must find nothing new. What the others find is smoothed afterwards,
/// or repaired in the next pass.
const WATCHED: [&str; 9] = [
    "kink",
    "retracted-handle",
    "interpolation-kink",
    "slight-corner",
    "tiny-segment",
    "lump",
    "tilted-extreme",
    "missing-extreme",
    "crooked-line",
];

/// Why each finding was left, by its rule, its drawing and its node. They hold for the glyph after a
/// pass that changed nothing.
pub(crate) type Hindrances = BTreeMap<(&'static str, usize, NodeId), Hindrance>;

#[derive(Clone, Copy)]
struct Terms<'a> {
    /// For each contour.
    shares: &'a [Share],
    smooth: Smoother<'a>,
    /// See [`Trial::mends`].
    mends: bool,
}

pub(crate) struct Reshaper<'a> {
    chosen: &'a CheckOptions,
    watched: CheckOptions,
    /// The watched rules, and the chosen ones that have a repair here.
    both: CheckOptions,
    limits: Limits,
    grid: Grid,
    keeps_character: bool,
}

impl<'a> Reshaper<'a> {
    pub fn new(chosen: &'a CheckOptions, limits: Limits, grid: Grid, input: &Glyph) -> Self {
        let is_repaired =
            |id: &str| chosen.runs(id) && REPAIRS.iter().any(|one| one.rule == Some(id));
        let watched = chosen.with_only(|id| WATCHED.contains(&id));
        let both = chosen.with_only(|id| WATCHED.contains(&id) || is_repaired(id));
        // Cubics that have just been fitted to quadratics are not the designer's.
        let keeps_character =
            limits.shift.is_finite() && !input.drawings.iter().any(Drawing::has_quadratics);
        Self { chosen, watched, both, limits, grid, keeps_character }
    }

    /// Says whether anything changed.
    pub fn pass(
        &self,
        smooth: Smoother,
        glyph: &mut Glyph,
        shares: &[Share],
        left: &mut Hindrances,
    ) -> bool {
        self.run(glyph, Terms { shares, smooth, mends: false }, |_| true, left)
    }

    /// Makes the repairs again that the last pass `left` for a bump or a finding, and now judges each
    /// once it is smoothed. That costs too much to do from the start.
    pub fn mending_pass(
        &self,
        smooth: Smoother,
        glyph: &mut Glyph,
        shares: &[Share],
        left: &mut Hindrances,
    ) -> bool {
        let is_mendable = |why: &Hindrance| {
            matches!(why, Hindrance::Harm(Harm::Bump | Harm::Finding | Harm::HalfwayKink))
        };
        let rules = BTreeSet::from_iter(
            left.iter().filter(|(_, why)| is_mendable(why)).map(|(of, _)| of.0),
        );
        let terms = Terms { shares, smooth, mends: true };
        let is_due = |repair: &Repair| repair.rule.is_some_and(|rule| rules.contains(rule));
        !rules.is_empty() && self.run(glyph, terms, is_due, left)
    }

    fn run(
        &self,
        glyph: &mut Glyph,
        terms: Terms,
        is_due: impl Fn(&Repair) -> bool,
        left: &mut Hindrances,
    ) -> bool {
        let mut has_changed = false;
        glyph.by_matching_contours(|glyph| {
            let families = glyph.families(&glyph.all_partners());
            let mut findings = glyph.check(&self.both).findings;
            let is_chosen = |one: &&Repair| one.rule.is_none_or(|id| self.chosen.runs(id));
            for repair in REPAIRS.iter().filter(is_chosen).filter(|repair| is_due(repair)) {
                for family in &families {
                    if let Some(new) = self.repair(repair, glyph, family, &findings, terms, left) {
                        (*glyph, has_changed) = (new, true);
                        findings = glyph.check(&self.both).findings;
                    }
                }
            }
        });
        has_changed
    }

    fn repair(
        &self,
        repair: &Repair,
        glyph: &Glyph,
        family: &[usize],
        findings: &[Finding],
        Terms { shares, smooth, mends }: Terms,
        left: &mut Hindrances,
    ) -> Option<Glyph> {
        let is_due = |finding: &&Finding| {
            Some(finding.rule().id) == repair.rule
                && family.contains(&finding.drawing)
                && finding.visibility >= self.chosen.min_visibility
        };
        let due = Vec::from_iter(findings.iter().filter(is_due));
        let mut numbers = match repair.rule {
            Some(_) => BTreeSet::from_iter(due.iter().map(|finding| finding.contour)),
            None => repairs::quadratics::suspects(glyph, family).collect(),
        };
        numbers.retain(|&contour| shares[contour].fault().is_none());
        if numbers.is_empty() {
            return None;
        }
        let exempt = glyph.exempt_joins();
        let is_barred =
            repair.changes_points && (glyph.is_incompatible || !glyph.capabilities.has_new_points);
        let contour = |&number: &usize| {
            FamilyContour::new(glyph, family, number, &exempt, (self.grid, shares[number].part()))
        };
        let contours = Vec::from_iter(numbers.iter().filter(|_| !is_barred).filter_map(contour));
        let mut sites = Vec::new();
        for contour in &contours {
            let own = due.iter().filter(|finding| finding.contour == contour.number);
            let flagged = own.filter_map(|finding| {
                let master = family.iter().position(|&drawing| drawing == finding.drawing)?;
                Some((finding.node().ordinal, master))
            });
            sites.extend((repair.sites)(contour, &Flagged::from_iter(flagged)));
        }
        let mut parts = vec![1.0; glyph.drawings[family[0]].contours.len()];
        contours.iter().for_each(|contour| parts[contour.number] = repair.part(contour));
        let latitude = Latitude {
            parts: &parts,
            extent: repair.extent(glyph.em),
            keeps_character: repair.keeps_character() && self.keeps_character,
        };
        let (limits, watched) = (&self.limits, &self.watched);
        let repaired =
            Trial { glyph, family, repair, limits, latitude, watched, findings, smooth, mends }
                .run(&mut sites);
        let mut refused = BTreeMap::new();
        for site in sites.iter().filter(|_| repaired.is_none()) {
            let node = |ordinal: usize| NodeId { contour: site.contour.number, ordinal };
            refused.extend(site.ordinals().filter_map(|at| Some((node(at), site.hindrance?))));
        }
        for finding in due.iter().filter(|_| repaired.is_none()) {
            let (node, rule) = (finding.node(), finding.rule().id);
            let hindrance = match contours.iter().find(|contour| contour.number == node.contour) {
                None if is_barred && glyph.is_incompatible => Hindrance::Incompatible,
                None => Hindrance::Quadratics,
                Some(contour) if contour.keeps(node.ordinal) || !contour.is_free(node.ordinal) => {
                    refused.get(&node).copied().unwrap_or(Hindrance::KeptPoint)
                }
                Some(_) => refused.get(&node).copied().unwrap_or(Hindrance::NoSolution),
            };
            // A rule may have two repairs, of which one has nothing to say.
            let known = left.entry((rule, finding.drawing, node)).or_insert(hindrance);
            *known = hindrance.min(*known);
        }
        repaired
    }
}
