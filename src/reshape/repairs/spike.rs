//! The tip of a spike goes, and a tiny loop becomes the corner where the outline crossed itself.

use kurbo::{CubicBez, ParamCurve};

use super::repair::{Flagged, Repair, Scrutiny, in_all_masters, ordinals};
use crate::outline::{ListNode, Loop, NodeList, TINY_LOOP, is_tip};
use crate::reshape::contour::FamilyContour;
use crate::reshape::operation::{Operation, Proposal};
use crate::reshape::site::Site;

pub(super) const REPAIR: Repair =
    Repair { scrutiny: Scrutiny::Removal, ..Repair::of("spike", sites) };

fn sites<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let (count, mut taken) = (contour.structure().nodes.len(), Vec::new());
    let site = |node: usize| {
        let reach = [count - 1, 0, 1, 2].map(|offset| (node + offset) % count);
        if reach.iter().any(|node| taken.contains(node)) {
            return None;
        }
        taken.extend(reach);
        let is_slip = contour.aims.keys().any(|aim| aim.0 == node);
        let proposal =
            is_slip.then(|| without_tip(contour, node).or_else(|| without_loop(contour, node)));
        Some(match proposal.flatten() {
            Some(proposal) => Site::around(contour, node..node, [proposal]),
            None => Site::guess(contour, node),
        })
    };
    ordinals(flagged).into_iter().filter_map(site).collect()
}

fn without_tip(contour: &FamilyContour, tip: usize) -> Option<Proposal> {
    let (list, [before, _]) = (contour.structure(), contour.structure().sides(tip)?);
    let is_spike = |master: &NodeList| {
        !master.has_length(before)
            || !master.has_length(tip)
            || is_tip([&master.curve(before), &master.curve(tip)])
    };
    if !(list.is_line(before) && list.is_line(tip) && contour.everywhere(is_spike))
        || contour.keeps(tip)
    {
        return None;
    }
    // Where it came back to its foot, that would be there twice, and may now only part a line.
    let (mut gone, after) = (vec![tip], list.after(tip)?);
    if contour.everywhere(|master| master.at(before) == master.at(after))
        && !contour.keeps(before)
        && list.is_line(list.before(before)?)
    {
        gone.push(before);
    }
    Some(in_all_masters(contour, gone.into_iter().map(|node| Operation::Remove { node }).collect()))
}

/// `first` is the loop's first node.
fn without_loop(contour: &FamilyContour, first: usize) -> Option<Proposal> {
    let count = contour.structure().nodes.len();
    let ordinal = |offset: usize| (first + count - 1 + offset) % count;
    let find =
        |list: &NodeList| Loop::at(|offset| list.curve(ordinal(offset)), count, contour.unit());
    let inner = find(contour.structure())?.inner;
    if (1..=inner + 1).any(|it| contour.keeps(ordinal(it)))
        || !(0..=inner + 1).all(|it| contour.is_free(ordinal(it)))
    {
        return None;
    }
    let operations = |(master, list): (usize, &NodeList)| {
        let found =
            find(list).filter(|it| it.inner == inner && it.size() <= TINY_LOOP * contour.unit())?;
        let [before, after] = [0, inner + 1].map(ordinal);
        let parts = [
            list.curve(before).subsegment(0.0..found.crossing[0]),
            list.curve(after).subsegment(found.crossing[1]..1.0),
        ];
        let cut = |mut node: ListNode, part: CubicBez| {
            for (handle, at) in node.handles.iter_mut().flatten().zip([part.p1, part.p2]) {
                handle.point.at = contour.snap(master, at);
            }
            node
        };
        let [start, mut corner] =
            [cut(list.nodes[before], parts[0]), cut(list.nodes[after], parts[1])];
        (corner.node.point.at, corner.node.point.smooth) =
            (contour.snap(master, parts[1].p0), false);
        let (nodes, end) = (vec![(before, start), (after, corner)], list.at(ordinal(inner + 2)));
        Some(vec![Operation::Replace { first: before, count: inner + 2, nodes, end }])
    };
    contour.masters.iter().enumerate().map(operations).collect()
}
