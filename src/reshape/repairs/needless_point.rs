//! Doubled nodes are merged, nodes in a straight line removed, and curves drawn with fewer nodes.

use super::{
    FamilyContour, Flagged, Repair, Site, Step, TOLERANCES, in_all_masters, is_flagged, ordinals,
};
use crate::reshape::refit::Arc;

pub(super) const IN_LINES: Repair = Repair::of("needless-point", in_lines);
pub(super) const IN_CURVES: Repair = Repair::of("needless-point", in_curves);

fn in_lines<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let list = contour.structure();
    let is_doubled = |node: usize| {
        list.after(node).is_some() && contour.everywhere(|master| !master.has_length(node))
    };
    let (doubled, others): (Vec<_>, Vec<_>) =
        ordinals(flagged).into_iter().partition(|&n| is_doubled(n));
    let merge = |segment: usize| {
        let next = list.after(segment)?;
        // The name that a merge passes on would be lost in the next one.
        let is_safe = !contour.keeps(next) || !list.before(segment).is_some_and(is_doubled);
        let is_start = |node: usize| node == 0 && !contour.keeps(segment) && !contour.keeps(next);
        let keeps_first = !contour.keeps(next) && !is_start(next);
        (is_safe && !(contour.keeps(segment) && contour.keeps(next)))
            .then_some(Step::Merge { segment, keeps_first })
    };
    let remove = |node: usize| {
        // Beside a doubled node, what is needless shows only once that is merged.
        let is_plain = |side: usize| list.is_line(side) && !is_doubled(side);
        (list.sides(node)?.into_iter().all(is_plain) && !contour.keeps(node))
            .then_some(Step::Remove { node })
    };
    let merges = doubled.into_iter().map(|node| (node, merge(node)));
    let steps = merges.chain(others.into_iter().map(|node| (node, remove(node))));
    let site = |(node, step): (usize, Option<Step>)| {
        Some(Site::around(contour, node..node, [in_all_masters(contour, vec![step?])]))
    };
    steps.filter_map(site).collect()
}

fn in_curves<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let arcs = Arc::all(contour, |node| contour.everywhere(|master| !master.is_on_axis(node)));
    let has_finding =
        |arc: &Arc| (1..arc.segments.len()).any(|offset| is_flagged(flagged, arc.ordinal(offset)));
    let site = |arc: Arc<'a>| {
        let (segments, mut candidates) = (arc.segments.clone(), arc.nodes(|_| false));
        candidates.extend(arc.inflections());
        let fewer = move |tolerance: f64| {
            let (cubics, proposal) = arc.refit(&candidates, tolerance)?;
            (cubics < arc.segments.len()).then_some(proposal)
        };
        Site::new(contour, segments, TOLERANCES.into_iter().filter_map(fewer))
    };
    arcs.into_iter().filter(has_finding).map(site).collect()
}
