//! A smooth mark is set or cleared. Smoothing then sees the node for what it is.

use super::repair::{Flagged, Repair, in_one_master};
use crate::outline::Chain;
use crate::reshape::contour::FamilyContour;
use crate::reshape::operation::Operation;
use crate::reshape::site::Site;

pub(super) const WRONG_MARK: Repair =
    Repair { changes_points: false, ..Repair::of("wrong-mark", sites) };
pub(super) const UNMARKED_JUMP: Repair = Repair { rule: Some("unmarked-jump"), ..WRONG_MARK };
/// These are the ones that smoothing leaves, since the node is a plain corner.
pub(super) const KINK: Repair = Repair { rule: Some("kink"), sites: corners, ..WRONG_MARK };
pub(super) const RETRACTED_HANDLE: Repair = Repair { rule: Some("retracted-handle"), ..KINK };

fn corners<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let is_corner = |&(node, master): &(usize, usize)| {
        let list = &contour.masters[master];
        // Without its mark, a hitch would be as plain to see, and no rule would find it.
        let is_hitch = || {
            let stored = &contour.drawings[master].contours[contour.number];
            let chain = Chain::new(stored);
            chain.join_at(node).is_some_and(|at| chain.is_hitch(at, &stored.points, contour.unit()))
        };
        list.nodes[node].node.point.smooth
            && !list.is_smooth(node)
            && !contour.has_slipped(node, master)
            && !is_hitch()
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
        let operations =
            nodes.into_iter().map(|node| Operation::Mark { node, is_smooth }).collect();
        Site::around(contour, node..node, [in_one_master(contour, master, operations)])
    };
    flagged.iter().map(site).collect()
}
