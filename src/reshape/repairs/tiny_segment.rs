//! The nodes of a tiny segment, a step or a hook become one, and the curves on both sides are fitted to it.

use std::ops::Range;

use kurbo::Vec2;

use super::repair::{Flagged, Repair, in_all_masters, ordinals};
use crate::check::STEP_PIECES;
use crate::geometry::End;
use crate::outline::{HITCH, NodeList};
use crate::reshape::arc::{Arc, Candidate};
use crate::reshape::contour::FamilyContour;
use crate::reshape::operation::{Operation, Proposal};
use crate::reshape::site::Site;

pub(super) const REPAIR: Repair = Repair { joins_runs: true, ..Repair::of("tiny-segment", sites) };

fn sites<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let (list, mut is_taken) = (contour.structure(), vec![false; contour.structure().nodes.len()]);
    let site = |tiny: usize| {
        let before = list.before(tiny)?;
        let is_short = |&segment: &usize| {
            let chord = |master: &NodeList| master.curve(segment).p3.distance(master.at(segment));
            segment == tiny || contour.everywhere(|master| chord(master) <= HITCH * contour.unit())
        };
        let following = || {
            std::iter::successors(Some(tiny), |&at| {
                list.after(at).filter(|&next| next < list.segments())
            })
        };
        let pieces = following().take(STEP_PIECES).take_while(is_short).count();
        let after = following().nth(pieces).filter(|_| pieces + 2 <= list.segments())?;
        let (inner, all) =
            (following().take(pieces + 1), following().take(pieces + 1).chain([before]));
        if all.clone().any(|segment| is_taken[segment] || !contour.is_free(segment))
            || inner.clone().any(|node| contour.keeps(node))
        {
            return None;
        }
        all.for_each(|segment| is_taken[segment] = true);
        let proposals = match [before, after].map(|side| list.is_line(side)) {
            [true, true] => {
                vec![in_all_masters(
                    contour,
                    inner.map(|node| Operation::Remove { node }).collect(),
                )]
            }
            [true, false] => Vec::from_iter(from_line(contour, tiny..tiny + pieces + 1, 0)),
            [false, true] => Vec::from_iter(from_line(contour, before..before + pieces + 1, 1)),
            [false, false] => between_curves(contour, before..before + pieces + 2),
        };
        Some(Site::new(contour, before..before + pieces + 2, proposals))
    };
    ordinals(flagged).into_iter().filter_map(site).collect()
}

/// One curve in place of `segments`, which goes on from the line at its `side`.
fn from_line(contour: &FamilyContour, segments: Range<usize>, side: usize) -> Option<Proposal> {
    let (count, arc) = (segments.len(), Arc::new(contour, segments));
    let mut ends = arc.nodes(|_| false);
    ends.drain(1..count);
    let node = arc.ordinal(count * side);
    for (list, (_, end)) in contour.masters.iter().zip(&mut ends[side].masters) {
        let direction = list.meeting(node)?.arms()[side].tangent.normalize();
        *end = [End { direction, may_turn: false, ..end[0] }; 2];
    }
    Some(marked_smooth(contour, arc.refit(&ends, 0.0)?.1, side))
}

/// The new node lies halfway or, if that moves an extreme, at either of the old ones.
fn between_curves(contour: &FamilyContour, segments: Range<usize>) -> Vec<Proposal> {
    let arc = Arc::new(contour, segments);
    let [start, a, .., b, end] = &arc.nodes(|_| false)[..] else { return Vec::new() };
    let with_node_at = |share: f64| {
        let masters = a.masters.iter().zip(&b.masters).enumerate().map(|(master, (a, b))| {
            let ((from, [arriving, _]), (to, [_, leaving])) = (*a, *b);
            let is_on_axis = |way: &Vec2| way.x == 0.0 || way.y == 0.0;
            let both = [arriving.direction, leaving.direction];
            let direction =
                both.into_iter().find(is_on_axis).unwrap_or(both[0] + both[1]).normalize();
            let at = contour.snap(master, arriving.at.lerp(leaving.at, share));
            (from + share * (to - from), [End { at, direction, may_turn: false }; 2])
        });
        let node = Candidate { masters: masters.collect(), node: None, is_needed: true, cost: 0.0 };
        Some(marked_smooth(contour, arc.refit(&[start.clone(), node, end.clone()], 0.0)?.1, 1))
    };
    [0.5, 0.01, 0.99].into_iter().filter_map(with_node_at).collect()
}

/// `proposal`, with its node `index` marked. The node after its last is its end.
fn marked_smooth(contour: &FamilyContour, mut proposal: Proposal, index: usize) -> Proposal {
    for (list, operations) in
        contour.masters.iter().zip(&mut proposal).filter(|(list, _)| list.marked)
    {
        let Some(Operation::Replace { first, count, nodes, .. }) = operations.first_mut() else {
            continue;
        };
        let end = (*first + *count) % list.nodes.len();
        match nodes.get_mut(index) {
            Some((_, new)) => new.node.point.smooth = true,
            None => operations.push(Operation::Mark { node: end, is_smooth: true }),
        }
    }
    proposal
}
