//! The handles of a node are turned into one line: at a slight corner, a tilted extreme, or a node that
//! has slipped in one master.

use kurbo::{Point, Vec2};

use super::repair::{Flagged, Repair, in_one_master};
use crate::geometry::Meeting;
use crate::outline::NodeList;
use crate::reshape::contour::{FamilyContour, Rounding};
use crate::reshape::operation::Operation;
use crate::reshape::site::Site;

pub(super) const SLIGHT_CORNER: Repair = Repair {
    changes_points: false,
    bends_curves: true,
    ..Repair::of("slight-corner", slight_corners)
};
pub(super) const TILTED_EXTREME: Repair =
    Repair { changes_points: false, ..Repair::of("tilted-extreme", tilted_extremes) };
pub(super) const OFF_AXIS: Repair = Repair::correcting("off-axis", leaning_extremes);
/// Smoothing holds a repair to the curvature and the extent that the slip itself has made.
pub(super) const SLIPPED_NODE: Repair = Repair {
    changes_points: false,
    joins_runs: true,
    moves_corners: true,
    ..Repair::of("kink", slipped_nodes)
};

/// Turning a shorter handle moves the curve less, so these shares of its length are tried.
const LENGTHS: [f64; 3] = [1.0, 0.8, 0.6];

fn slight_corners<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    sites(contour, flagged, |list, node, meeting| {
        let [before, after] = meeting.arms().map(|arm| arm.tangent);
        let line =
            list.sides(node).and_then(|sides| sides.iter().position(|&one| list.is_line(one)));
        match line.or(meeting.arms().iter().position(|arm| arm.holds() != [false; 2])) {
            Some(fixed) => vec![[before, after][fixed]],
            None if before.hypot2() > after.hypot2() => vec![before + after, before, after],
            None => vec![before + after, after, before],
        }
    })
}

fn slipped_nodes<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let slipped = flagged.iter().filter(|&&(node, master)| contour.has_slipped(node, master));
    slight_corners(contour, &slipped.copied().collect())
}

fn leaning_extremes<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let at_curves = flagged.iter().filter(|&&(node, _)| !contour.structure().is_line(node));
    tilted_extremes(contour, &at_curves.copied().collect())
}

fn tilted_extremes<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    sites(contour, flagged, |_, _, meeting| {
        let Vec2 { x, y } = meeting.before.tangent + meeting.after.tangent;
        vec![if x.abs() > y.abs() { Vec2::new(x, 0.0) } else { Vec2::new(0.0, y) }]
    })
}

/// `directions` says which ways the outline could run through a node, the best first.
fn sites<'a>(
    contour: &'a FamilyContour<'a>,
    flagged: &Flagged,
    directions: fn(&NodeList, usize, Meeting) -> Vec<Vec2>,
) -> Vec<Site<'a>> {
    let site = |&(node, master): &(usize, usize)| {
        let list = &contour.masters[master];
        let directions = directions(list, node, list.meeting(node)?);
        let ways =
            LENGTHS.into_iter().flat_map(|share| directions.iter().map(move |&to| (to, share)));
        let proposals = ways.filter_map(|(ahead, share)| {
            Some(in_one_master(
                contour,
                master,
                turned(contour, master, node, ahead.normalize(), share)?,
            ))
        });
        Some(Site::around(contour, node..node, Vec::from_iter(proposals)))
    };
    flagged.iter().filter_map(site).collect()
}

/// Has the outline run through `node` along `ahead`. A handle that turns keeps `share` of its length.
fn turned(
    contour: &FamilyContour,
    master: usize,
    node: usize,
    ahead: Vec2,
    share: f64,
) -> Option<Vec<Operation>> {
    let list = &contour.masters[master];
    let ([before, after], at) = (list.sides(node)?, list.at(node));
    let mut operations =
        Vec::from_iter(list.marked.then_some(Operation::Mark { node, is_smooth: true }));
    for (segment, side, away) in [(before, 1, -ahead), (after, 0, ahead)] {
        let aside = |place: Point| (place - at).cross(away).abs();
        let handle = list.nodes[segment].handles.map(|both| both[side].point);
        let Some(handle) = handle.filter(|handle| aside(handle.at) > 1e-9) else { continue };
        let aim = at + away * (share * (handle.at - at).dot(away));
        let cost = |place: Point| aside(place) + 0.1 * place.distance(aim);
        let places = contour.handle_places(master, at, aim, Rounding::Nearest).into_iter();
        let place = places.min_by(|&a, &b| cost(a).total_cmp(&cost(b)));
        let by = place.filter(|_| !handle.is_held())? - handle.at;
        operations.push(Operation::MoveHandle { segment, side, by });
    }
    Some(operations)
}
