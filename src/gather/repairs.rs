//! Whether tidying would repair a finding.

use std::collections::{BTreeMap, HashMap};

use rayon::prelude::*;

use super::findings::CheckJob;
use super::listed::Repair;
use crate::change::Change;
use crate::check::Finding;
use crate::outline::{Chain, Glyph};
use crate::smooth::{Context, Memo};

/// The rule, the drawing, the other one if it lies between two, and the contour.
type Scope = (usize, usize, Option<usize>, usize);

fn scope(finding: &Finding) -> Scope {
    (finding.rule, finding.drawing, finding.towards(), finding.contour)
}

impl CheckJob<'_> {
    /// What tidying makes of each of `findings`, by the number that it is given with. A font that
    /// cannot be tidied has no answers.
    pub(super) fn repairs<'f>(
        &self,
        findings: impl Iterator<Item = (usize, &'f Finding)>,
    ) -> HashMap<usize, Repair> {
        let mut by_glyph: BTreeMap<usize, Vec<(usize, &Finding)>> = BTreeMap::new();
        findings.for_each(|numbered| by_glyph.entry(numbered.1.glyph).or_default().push(numbered));
        if by_glyph.is_empty() {
            return HashMap::new();
        }
        let Ok(format) = self.document.tidy_format(self.tidying, self.selected) else {
            return HashMap::new();
        };
        let (memo, to_check) = (Memo::default(), self.options_from(0.0));
        let of_glyph = |(index, findings): (usize, Vec<(usize, &Finding)>)| {
            let glyph = self.document.outlines(index).ok()?;
            let context = Context { memo: Some(&memo), ..Context::PLAIN };
            let change = glyph.tidy_for(&format, self.tidying, context);
            let hindrances: HashMap<_, _> = change
                .left_findings
                .iter()
                .map(|left| ((scope(&left.finding), left.finding.point), left.hindrance))
                .collect();
            let after = change.glyph().check(&to_check).findings;
            let remains: HashMap<_, _> = after
                .iter()
                .map(|finding| (scope(finding), finding.point))
                .map(|place| (place, Repair::Left(hindrances.get(&place).copied())))
                .collect();
            let repair = |(number, finding): (usize, &Finding)| {
                let point = successor(finding, &glyph, &change);
                let left = point.and_then(|point| remains.get(&(scope(finding), point)));
                (number, left.copied().unwrap_or(Repair::Done))
            };
            Some(Vec::from_iter(findings.into_iter().map(repair)))
        };
        by_glyph.into_par_iter().filter_map(of_glyph).flatten_iter().collect()
    }
}

/// The point that the node of `finding` has become. For a node that is gone, or was only implied,
/// that is the nearest node if it is a new one.
pub(crate) fn successor(finding: &Finding, old: &Glyph, change: &Change) -> Option<usize> {
    let Finding { drawing, contour, point, .. } = *finding;
    let [was, now] = [old, change.glyph()].map(|glyph| &glyph.drawings[drawing].contours[contour]);
    let is_implied = was.points.get(point).is_some_and(|stored| !stored.is_node());
    let same = change.new_point(drawing, contour, point);
    if same.is_some() && (!is_implied || now.has_quadratics()) {
        return same;
    }
    let chain = Chain::new(now);
    let distance = |join: usize| chain.node(join, &now.points).distance_squared(finding.at);
    let nearest = (0..chain.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b)))?;
    Some(chain.point_of(nearest)).filter(|&new| change.old_point(drawing, contour, new).is_none())
}
