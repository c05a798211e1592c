//! A corner is put on the edge that it almost met. A side that runs parallel to that edge goes with it.

use kurbo::Vec2;

use super::repair::{Flagged, Repair, in_one_master};
use crate::outline::{HALF_UNIT, NodeList};
use crate::reshape::contour::FamilyContour;
use crate::reshape::operation::Operation;
use crate::reshape::site::Site;

pub(super) const REPAIR: Repair = Repair::correcting("seam", sites);

fn sites<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    // Both corners of a side may have a finding, and it must move once.
    let mut moved = Flagged::new();
    let site = |&(node, master): &(usize, usize)| {
        let list = &contour.masters[master];
        let Some(aim) = contour.aims.get(&(node, master)) else {
            return Some(Site::guess(contour, node));
        };
        let by = contour.snap(master, aim.at) - list.at(node);
        let nodes = [false, true].map(|is_ahead| along(list, node, is_ahead, aim.across));
        let nodes = Vec::from_iter([node].into_iter().chain(nodes.into_iter().flatten()));
        if !nodes.iter().all(|&node| moved.insert((node, master))) {
            return None;
        }
        let is_parallel = |at: kurbo::Point| (at - list.at(node)).dot(aim.across).abs() < HALF_UNIT;
        let mut operations = Vec::new();
        for &node in &nodes {
            operations.push(Operation::MoveNode { node, by });
            for (segment, side) in [(list.before(node), 1), (Some(node), 0)] {
                let handle = segment.and_then(|it| Some((it, list.nodes[it].handles?[side].point)));
                let follows = handle.filter(|(_, handle)| is_parallel(handle.at));
                operations.extend(follows.map(|(segment, _)| Operation::MoveHandle {
                    segment,
                    side,
                    by,
                }));
            }
        }
        let is_free = nodes.iter().all(|&node| !list.nodes[node].node.point.is_held());
        let proposal = is_free.then(|| in_one_master(contour, master, operations));
        Some(Site::around(contour, node..node, proposal))
    };
    flagged.iter().filter_map(site).collect()
}

/// The nodes that lines lead to from `corner`, without leaving it in the direction `across`.
fn along(list: &NodeList, corner: usize, is_ahead: bool, across: Vec2) -> Vec<usize> {
    let next = |&node: &usize| {
        let other = if is_ahead { list.after(node) } else { list.before(node) }?;
        let is_parallel = (list.at(other) - list.at(corner)).dot(across).abs() < HALF_UNIT;
        (other != corner && is_parallel && list.is_line(if is_ahead { node } else { other }))
            .then_some(other)
    };
    std::iter::successors(next(&corner), next).collect()
}
