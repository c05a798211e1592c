//! Every point of a contour at a missed height moves to the shared one.

use kurbo::Vec2;

use super::repair::{Flagged, Repair, in_one_master};
use crate::reshape::contour::FamilyContour;
use crate::reshape::operation::Operation;
use crate::reshape::site::Site;

pub(super) const REPAIR: Repair = Repair::correcting("off-height", sites);

fn sites<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let site = |&(first, master): &(usize, usize)| {
        let list = &contour.masters[master];
        let height = list.at(first).y;
        let by = Vec2::new(0.0, contour.aims.get(&(first, master))?.at.y - height);
        let (mut operations, mut is_free) = (Vec::new(), true);
        for (node, own) in list.nodes.iter().enumerate() {
            let handles = own.handles.iter().flatten().enumerate();
            let handles = handles
                .map(|(side, it)| (it.point, Operation::MoveHandle { segment: node, side, by }));
            let all = handles.chain([(own.node.point, Operation::MoveNode { node, by })]);
            for (point, operation) in all.filter(|(point, _)| point.at.y == height) {
                is_free &= !point.is_held();
                operations.push(operation);
            }
        }
        let proposal = is_free.then(|| in_one_master(contour, master, operations));
        Some(Site::around(contour, first..first + 1, proposal))
    };
    flagged.iter().filter_map(site).collect()
}
