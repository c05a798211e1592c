//! The handles of a node are turned into one line: that of a slight corner, or of a tilted extreme.

use kurbo::Vec2;

use super::{FamilyContour, Flagged, Repair, Site, Step, in_one_master};
use crate::geometry::Meeting;

pub(super) const SLIGHT_CORNER: Repair =
    Repair { changes_points: false, ..Repair::of("slight-corner", slight_corners) };
pub(super) const TILTED_EXTREME: Repair =
    Repair { changes_points: false, ..Repair::of("tilted-extreme", tilted_extremes) };

fn slight_corners<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let list = contour.structure();
    sites(contour, flagged, |node, meeting| {
        let (sides, arms) = (list.sides(node)?, meeting.arms());
        let line = (0..2).find(|&side| list.is_line(sides[side]));
        let fixed = line.or((0..2).find(|&side| arms[side].holds() != [false; 2]));
        Some(fixed.map_or(arms[0].tangent + arms[1].tangent, |side| arms[side].tangent))
    })
}

fn tilted_extremes<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    sites(contour, flagged, |_, meeting| {
        let Vec2 { x, y } = meeting.before.tangent + meeting.after.tangent;
        Some(if x.abs() > y.abs() { Vec2::new(x, 0.0) } else { Vec2::new(0.0, y) })
    })
}

/// `direction` says which way the outline is to run through a node.
fn sites<'a>(
    contour: &'a FamilyContour<'a>,
    flagged: &Flagged,
    direction: impl Fn(usize, Meeting) -> Option<Vec2>,
) -> Vec<Site<'a>> {
    let site = |&(node, master): &(usize, usize)| {
        let list = &contour.masters[master];
        let ([before, after], at) = (list.sides(node)?, list.at(node));
        let ahead = direction(node, list.meeting(node)?)?.normalize();
        let mut steps = Vec::from_iter(list.marked.then_some(Step::Mark { node, is_smooth: true }));
        for (segment, side, away) in [(before, 1, -ahead), (after, 0, ahead)] {
            let Some(handle) = list.nodes[segment].handles.map(|both| both[side].point) else {
                continue;
            };
            let turned = at + away * (handle.at - at).dot(away);
            let cost =
                |place: kurbo::Point| (place - at).cross(away).abs() + 0.1 * place.distance(turned);
            let places = contour.handle_places(master, at, turned).into_iter();
            let place = places.min_by(|&a, &b| cost(a).total_cmp(&cost(b)));
            let by = place.filter(|_| !handle.is_held())? - handle.at;
            steps.push(Step::MoveHandle { segment, side, by });
        }
        Some(Site::around(contour, node..node, [in_one_master(contour, master, steps)]))
    };
    flagged.iter().filter_map(site).collect()
}
