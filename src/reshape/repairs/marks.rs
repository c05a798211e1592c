//! A smooth mark is set or cleared. Smoothing then sees the node for what it is.

use super::{FamilyContour, Flagged, Repair, Scrutiny, Site, Step, in_one_master};

pub(super) const WRONG_MARK: Repair =
    Repair { scrutiny: Scrutiny::None, changes_points: false, ..Repair::of("wrong-mark", sites) };
pub(super) const UNMARKED_JUMP: Repair = Repair { rule: Some("unmarked-jump"), ..WRONG_MARK };

fn sites<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let site = |&(node, master): &(usize, usize)| {
        let list = &contour.masters[master];
        // Nodes that lie on each other are smooth only if all are marked.
        let earlier = |&node: &usize| list.before(node).filter(|&before| !list.has_length(before));
        let nodes =
            Vec::from_iter(std::iter::successors(Some(node), earlier).take(list.nodes.len()));
        let is_smooth = !nodes.iter().all(|&node| list.nodes[node].node.point.smooth);
        let steps = nodes.into_iter().map(|node| Step::Mark { node, is_smooth }).collect();
        Site::new(contour, 0..0, [in_one_master(contour, master, steps)])
    };
    flagged.iter().map(site).collect()
}
