//! One pass over a glyph: each repair in turn, for each group of masters that interpolate.

use std::collections::{BTreeMap, BTreeSet};

use super::Hindrance;
use super::contour::FamilyContour;
use super::repairs::{self, CORRECTIONS, Flagged, REPAIRS, Repair, fractional_point};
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

    /// One pass of the repairs for whole glyphs. Says whether anything changed.
    pub fn correct(
        chosen: &'a CheckOptions,
        limits: Limits,
        grid: Grid,
        glyph: &mut Glyph,
        left: &mut Hindrances,
    ) -> bool {
        let due = chosen.narrowed(|rule| CORRECTIONS.iter().any(|one| one.rule == Some(rule.id)));
        let mut found = glyph.whole_findings(&due);
        if found.is_empty() {
            return false;
        }
        let watched = chosen.with_only(|id| WATCHED.contains(&id) || id == "seam");
        let reshaper = Self { watched, ..Self::new(chosen, limits, grid, glyph) };
        let (shares, mut has_changed) = (vec![Share::Whole; glyph.contour_count()], false);
        let terms = Terms { shares: &shares, smooth: &|_, _| (), mends: false };
        let mut watched = None;
        for family in glyph.families(&glyph.all_partners()) {
            for repair in &CORRECTIONS {
                let is_due = |it: &Finding| {
                    Some(it.rule().id) == repair.rule && family.contains(&it.drawing)
                };
                if !found.iter().any(is_due) {
                    continue;
                }
                let watched_now: &Vec<Finding> =
                    watched.get_or_insert_with(|| glyph.check(&reshaper.watched).findings);
                let others = watched_now.iter().filter(|it| Some(it.rule().id) != repair.rule);
                let findings =
                    Vec::from_iter(found.iter().filter(|it| is_due(it)).chain(others).cloned());
                if let Some(new) = reshaper.repair(repair, glyph, &family, &findings, terms, left) {
                    (*glyph, has_changed, watched) = (new, true, None);
                    found = glyph.whole_findings(&due);
                }
            }
        }
        has_changed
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
        let is_own =
            |finding: &&Finding| finding.contour < glyph.drawings[finding.drawing].contours.len();
        let (due, in_components): (Vec<_>, Vec<_>) =
            findings.iter().filter(is_due).partition(is_own);
        let key = |finding: &Finding| (finding.rule().id, finding.drawing, finding.node());
        left.extend(in_components.into_iter().map(|finding| (key(finding), Hindrance::Component)));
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
        let grid = match self.grid {
            Grid::Auto if repair.rule == Some(fractional_point::RULE) => Grid::Whole,
            grid => grid,
        };
        let in_contour = |number: usize| {
            due.iter().filter(move |finding| finding.contour == number).filter_map(|finding| {
                let master = family.iter().position(|&drawing| drawing == finding.drawing)?;
                Some(((finding.node().ordinal, master), finding.flaw.aim))
            })
        };
        let contour = |&number: &usize| {
            let terms = (grid, shares[number].part());
            let mut contour = FamilyContour::new(glyph, family, number, &exempt, terms)?;
            contour.aims.extend(in_contour(number).filter_map(|(place, aim)| Some((place, aim?))));
            Some(contour)
        };
        let contours = Vec::from_iter(numbers.iter().filter(|_| !is_barred).filter_map(contour));
        let mut sites = Vec::new();
        for contour in &contours {
            let flagged = Flagged::from_iter(in_contour(contour.number).map(|(place, _)| place));
            sites.extend((repair.sites)(contour, &flagged));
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
            let node = finding.node();
            let hindrance = match contours.iter().find(|contour| contour.number == node.contour) {
                None if is_barred && glyph.is_incompatible => Hindrance::Incompatible,
                None => Hindrance::Quadratics,
                Some(contour) if contour.keeps(node.ordinal) || !contour.is_free(node.ordinal) => {
                    refused.get(&node).copied().unwrap_or(Hindrance::KeptPoint)
                }
                Some(_) => refused.get(&node).copied().unwrap_or(Hindrance::NoSolution),
            };
            // A rule may have two repairs, of which one has nothing to say.
            let known = left.entry(key(finding)).or_insert(hindrance);
            *known = hindrance.min(*known);
        }
        repaired
    }
}
