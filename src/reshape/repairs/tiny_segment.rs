//! The two nodes of a tiny segment become one, and the curves on both sides are fitted to it.

use kurbo::Vec2;

use super::{FamilyContour, Flagged, Proposal, Repair, Site, Step, in_all_masters, ordinals};
use crate::geometry::End;
use crate::reshape::refit::{Arc, Candidate};

pub(super) const REPAIR: Repair = Repair::of("tiny-segment", sites);

fn sites<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let (list, mut is_taken) = (contour.structure(), vec![false; contour.structure().nodes.len()]);
    let site = |tiny: usize| {
        let [before, after] =
            [list.before(tiny)?, list.after(tiny).filter(|&n| n < list.segments())?];
        let segments = [before, tiny, after];
        if segments.iter().any(|&segment| is_taken[segment] || !contour.is_free(segment))
            || contour.keeps(tiny)
            || contour.keeps(after)
            || before == after
        {
            return None;
        }
        segments.iter().for_each(|&segment| is_taken[segment] = true);
        let proposals = match [before, after].map(|side| list.is_line(side)) {
            [true, true] => {
                let steps = [tiny, after].map(|node| Step::Remove { node });
                vec![in_all_masters(contour, steps.into())]
            }
            [true, false] => Vec::from_iter(from_line(contour, tiny, 0)),
            [false, true] => Vec::from_iter(from_line(contour, before, 1)),
            [false, false] => between_curves(contour, before),
        };
        Some(Site::new(contour, before..before + 3, proposals))
    };
    ordinals(flagged).into_iter().filter_map(site).collect()
}

/// One curve in place of the two segments from `first` on, which goes on from the line at its `side`.
fn from_line(contour: &FamilyContour, first: usize, side: usize) -> Option<Proposal> {
    let arc = Arc::new(contour, first..first + 2);
    let mut ends = arc.nodes(|_| false);
    ends.remove(1);
    let node = arc.ordinal(2 * side);
    for (list, (_, end)) in contour.masters.iter().zip(&mut ends[side].masters) {
        let direction = list.meeting(node)?.arms()[side].tangent.normalize();
        *end = [End { direction, may_turn: false, ..end[0] }; 2];
    }
    Some(marked_smooth(contour, arc.refit(&ends, 0.0)?.1, side))
}

/// The new node lies halfway or, if that moves an extreme, at either of the old ones.
fn between_curves(contour: &FamilyContour, first: usize) -> Vec<Proposal> {
    let arc = Arc::new(contour, first..first + 3);
    let [start, a, b, end] = &arc.nodes(|_| false)[..] else { return Vec::new() };
    let with_node_at = |share: f64| {
        let masters = a.masters.iter().zip(&b.masters).enumerate().map(|(master, (a, b))| {
            let ([arriving, _], [_, leaving]) = (a.1, b.1);
            let is_on_axis = |way: &Vec2| way.x == 0.0 || way.y == 0.0;
            let both = [arriving.direction, leaving.direction];
            let direction =
                both.into_iter().find(is_on_axis).unwrap_or(both[0] + both[1]).normalize();
            let at = contour.snap(master, arriving.at.lerp(leaving.at, share));
            (1.0 + share, [End { at, direction, may_turn: false }; 2])
        });
        let node = Candidate { masters: masters.collect(), node: None, is_needed: true, cost: 0.0 };
        Some(marked_smooth(contour, arc.refit(&[start.clone(), node, end.clone()], 0.0)?.1, 1))
    };
    [0.5, 0.01, 0.99].into_iter().filter_map(with_node_at).collect()
}

/// `proposal`, with its node `index` marked. The node after its last is its end.
fn marked_smooth(contour: &FamilyContour, mut proposal: Proposal, index: usize) -> Proposal {
    for (list, steps) in contour.masters.iter().zip(&mut proposal).filter(|(list, _)| list.marked) {
        let Some(Step::Replace { first, count, nodes, .. }) = steps.first_mut() else { continue };
        let end = (*first + *count) % list.nodes.len();
        match nodes.get_mut(index) {
            Some((_, new)) => new.node.point.smooth = true,
            None => steps.push(Step::Mark { node: end, is_smooth: true }),
        }
    }
    proposal
}
