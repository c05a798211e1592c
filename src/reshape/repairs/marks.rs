//! A smooth mark is set or cleared. Smoothing then sees the node for what it is.

use super::{FamilyContour, Flagged, Repair, Site, Step, in_one_master};
use crate::outline::SLIPPED_SLOPE;

pub(super) const WRONG_MARK: Repair =
    Repair { changes_points: false, ..Repair::of("wrong-mark", sites) };
pub(super) const UNMARKED_JUMP: Repair = Repair { rule: Some("unmarked-jump"), ..WRONG_MARK };
/// These are the ones that smoothing leaves, since the node is a plain corner.
pub(super) const KINK: Repair = Repair { rule: Some("kink"), sites: corners, ..WRONG_MARK };
pub(super) const RETRACTED_HANDLE: Repair = Repair { rule: Some("retracted-handle"), ..KINK };

fn corners<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let is_corner = |&(node, master): &(usize, usize)| {
        let list = &contour.masters[master];
        let smooth_elsewhere = contour.masters.iter().filter(|other| other.is_smooth(node)).count();
        let has_slipped = list.meeting(node).is_some_and(|at| at.slope() <= SLIPPED_SLOPE)
            && 2 * smooth_elsewhere > contour.masters.len();
        list.nodes[node].node.point.smooth && !list.is_smooth(node) && !has_slipped
    };
    let has_direction = |&(node, master): &(usize, usize)| {
        let list = &contour.masters[master];
        list.sides(node).is_some_and(|sides| sides.iter().all(|&side| list.has_length(side)))
    };
    sites(contour, &flagged.iter().copied().filter(has_direction).filter(is_corner).collect())
}

fn sites<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let site = |&(node, master): &(usize, usize)| {
        let list = &contour.masters[master];
        // Nodes that lie on each other are smooth only if all are marked.
        let earlier = |&node: &usize| list.before(node).filter(|&before| !list.has_length(before));
        let nodes =
            Vec::from_iter(std::iter::successors(Some(node), earlier).take(list.nodes.len()));
        let is_smooth = !nodes.iter().all(|&node| list.nodes[node].node.point.smooth);
        let steps = nodes.into_iter().map(|node| Step::Mark { node, is_smooth }).collect();
        Site::around(contour, node..node, [in_one_master(contour, master, steps)])
    };
    flagged.iter().map(site).collect()
}
