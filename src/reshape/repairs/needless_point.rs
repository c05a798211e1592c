//! Doubled nodes are merged, straight lines lose their needless points, and curves are drawn with
//! fewer nodes.

use super::repair::{Flagged, Repair, Scrutiny, TOLERANCES, in_all_masters, is_flagged, ordinals};
use crate::outline::NodeList;
use crate::reshape::arc::Arc;
use crate::reshape::contour::FamilyContour;
use crate::reshape::operation::Operation;
use crate::reshape::site::Site;

const RULE: &str = "needless-point";

pub(super) const DOUBLED: Repair = Repair { scrutiny: Scrutiny::None, ..Repair::of(RULE, doubled) };
pub(super) const HANDLES: Repair = Repair::of(RULE, handles);
pub(super) const IN_LINES: Repair = Repair::of(RULE, in_lines);
pub(super) const IN_CURVES: Repair = Repair { bends_curves: true, ..Repair::of(RULE, in_curves) };

fn doubled<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let list = contour.structure();
    let is_doubled = |node: usize| contour.everywhere(|master| master.is_doubled(node));
    sites(contour, flagged, |segment| {
        let next = list.after(segment).filter(|_| is_doubled(segment))?;
        let [keeps_first, keeps_last] = [segment, next].map(|node| contour.keeps(node));
        // The name that a merge passes on would be lost in the next one.
        let is_safe = !keeps_last || !(keeps_first || list.before(segment).is_some_and(is_doubled));
        is_safe.then_some(Operation::Merge {
            segment,
            keeps_first: keeps_first || !(keeps_last || next == 0),
        })
    })
}

fn handles<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    sites(contour, flagged, |segment| {
        let is_straight = |master: &NodeList| master.has_needless_handles(segment);
        contour.everywhere(is_straight).then_some(Operation::RemoveHandles { segment })
    })
}

fn in_lines<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    sites(contour, flagged, |node| {
        contour
            .everywhere(|master| master.is_inside_line(node))
            .then_some(Operation::Remove { node })
    })
}

/// One for each node that has an `operation`.
fn sites<'a>(
    contour: &'a FamilyContour<'a>,
    flagged: &Flagged,
    operation: impl Fn(usize) -> Option<Operation>,
) -> Vec<Site<'a>> {
    let site = |node: usize| {
        Some(Site::around(contour, node..node, [in_all_masters(contour, vec![operation(node)?])]))
    };
    ordinals(flagged).into_iter().filter_map(site).collect()
}

fn in_curves<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let arcs = Arc::all(contour, |node| contour.everywhere(|master| !master.is_on_axis(node)));
    let site = |arc: Arc<'a>| {
        let (segments, mut all) = (arc.segments.clone(), arc.nodes(|_| false));
        let needless =
            Vec::from_iter((1..segments.len()).filter(|&at| is_flagged(flagged, arc.ordinal(at))));
        needless.first()?;
        all.extend(arc.inflections());
        // Where the whole arc cannot be drawn anew, the nodes at fault may still go.
        let at_fault = arc.nodes(|offset| !needless.contains(&offset));
        let ways = TOLERANCES
            .map(|tolerance| (tolerance, true))
            .into_iter()
            .chain([(TOLERANCES[1], false)]);
        let fewer = move |(tolerance, is_whole): (f64, bool)| {
            let (cubics, proposal) =
                arc.refit(if is_whole { &all } else { &at_fault }, tolerance)?;
            (cubics < arc.segments.len()).then_some(proposal)
        };
        Some(Site::new(contour, segments, ways.filter_map(fewer)))
    };
    arcs.into_iter().filter_map(site).collect()
}
