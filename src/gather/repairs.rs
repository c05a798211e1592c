//! Whether tidying would repair a finding.

use std::collections::{BTreeMap, HashMap};

use rayon::prelude::*;

use super::findings::CheckJob;
use super::listed::{Place, Repair, place_of};
use crate::change::Change;
use crate::check::{Finding, RULES, Rule};
use crate::outline::{Chain, Glyph};
use crate::smooth::{Context, Memo};

type Numbered<'f> = Vec<(usize, &'f Finding)>;

/// Where a `finding` of `old` would be after `change`, if its place is still there.
pub(crate) fn place_after(finding: &Finding, old: &Glyph, change: &Change) -> Option<Place> {
    let (rule, drawing, towards, contour, point) = place_of(finding);
    let counts = [old, change.glyph()].map(|glyph| glyph.drawings[drawing].contours.len());
    if let Some(past) = contour.checked_sub(counts[0]) {
        return Some((rule, drawing, towards, counts[1] + past, point));
    }
    let contour = change.new_contour(drawing, contour)?;
    let point =
        if point.is_some() { Some(successor(finding, contour, old, change)?) } else { None };
    Some((rule, drawing, towards, contour, point))
}

impl CheckJob<'_> {
    /// What tidying makes of each of `findings`, by the number that it is given with. A font that
    /// cannot be tidied has no answers.
    pub(super) fn repairs<'f>(
        &self,
        findings: impl Iterator<Item = (usize, &'f Finding)>,
    ) -> HashMap<usize, Repair> {
        let mut by_glyph: BTreeMap<_, Numbered> = BTreeMap::new();
        for numbered @ (_, finding) in findings {
            // A rule for whole glyphs is repaired only on request, so the answer is for that request.
            let is_asked =
                finding.rule().is_of_whole_glyphs() && !self.tidying.rules.runs(finding.rule().id);
            by_glyph
                .entry((finding.glyph, is_asked.then_some(finding.rule)))
                .or_default()
                .push(numbered);
        }
        if by_glyph.is_empty() {
            return HashMap::new();
        }
        let Ok(format) = self.document.tidy_format(self.tidying, self.selected) else {
            return HashMap::new();
        };
        let (memo, to_check) = (Memo::default(), self.options_from(0.0));
        let of_glyph = |((index, asked), findings): ((_, Option<usize>), Numbered)| {
            let mut tidying = self.tidying.clone();
            if let Some(rule) = asked {
                tidying.rules = tidying.rules.with_only(|id| id == RULES[rule].id);
            }
            let glyph = self.document.outlines(index, &tidying).ok()?;
            let context =
                Context { memo: Some(&memo).filter(|_| asked.is_none()), ..Context::PLAIN };
            let change = glyph.tidy_for(&format, &tidying, context);
            let hindrances: HashMap<_, _> = change
                .left_findings
                .iter()
                .map(|left| (place_of(&left.finding), left.hindrance))
                .collect();
            let is_asked = |rule: &Rule| findings.iter().any(|it| it.1.rule().id == rule.id);
            let after = change.glyph().check(&to_check.narrowed(is_asked)).findings;
            let remains: HashMap<_, _> = after
                .iter()
                .map(place_of)
                .map(|place| (place, Repair::Left(hindrances.get(&place).copied())))
                .collect();
            let repair = |(number, finding): (usize, &Finding)| {
                let left = place_after(finding, &glyph, &change).and_then(|it| remains.get(&it));
                (number, left.copied().unwrap_or(Repair::Done { is_on_request: asked.is_some() }))
            };
            Some(Vec::from_iter(findings.into_iter().map(repair)))
        };
        by_glyph.into_par_iter().filter_map(of_glyph).flatten_iter().collect()
    }
}

/// The point of the new `contour` that the node of `finding` has become. For a node that is gone, or was
/// only implied, that is the nearest node if it is a new one.
fn successor(finding: &Finding, contour: usize, old: &Glyph, change: &Change) -> Option<usize> {
    let Finding { drawing, point, .. } = *finding;
    let was = &old.drawings[drawing].contours[finding.contour];
    let now = &change.glyph().drawings[drawing].contours[contour];
    let is_implied = was.points.get(point).is_some_and(|stored| !stored.is_node());
    let same = change.point_in_new_contour(drawing, contour, point);
    if same.is_some() && (!is_implied || now.has_quadratics()) {
        return same;
    }
    let chain = Chain::new(now);
    let distance = |join: usize| chain.node(join, &now.points).distance_squared(finding.at);
    let nearest = (0..chain.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b)))?;
    Some(chain.point_of(nearest))
        .filter(|&new| change.point_in_old_contour(drawing, contour, new).is_none())
}
