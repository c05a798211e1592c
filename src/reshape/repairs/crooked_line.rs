//! A line is made level or upright, by moving one end to where the other is.

use kurbo::{Point, Vec2};

use super::repair::{Flagged, Repair, in_one_master};
use crate::outline::NodeList;
use crate::reshape::contour::FamilyContour;
use crate::reshape::operation::Operation;
use crate::reshape::site::Site;

pub(super) const REPAIR: Repair =
    Repair { changes_points: false, moves_corners: true, ..Repair::of("crooked-line", sites) };
pub(super) const OFF_AXIS: Repair = Repair::correcting("off-axis", sites);

fn sites<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let site = |&(line, master): &(usize, usize)| {
        let list = &contour.masters[master];
        let ends = [line, list.after(line).filter(|_| list.is_line(line))?];
        let run = list.at(ends[1]) - list.at(ends[0]);
        let across =
            if run.x.abs() > run.y.abs() { Vec2::new(0.0, 1.0) } else { Vec2::new(1.0, 0.0) };
        let level_of = |at: Point| at.to_vec2().dot(across);
        let mut levels = ends.map(|end| level_of(list.at(end)));
        let rank = |level: f64| {
            let drawing = contour.drawings[master];
            let is_metric =
                across.y != 0.0 && drawing.master.heights().any(|height| height == level);
            let shared = drawing.points().filter(|point| level_of(point.at) == level).count();
            (is_metric, shared, (level - level_of(contour.centre(master))).abs())
        };
        // The end that lies on a height of the font, or in line with more points, is the true one.
        // Failing that, the outer one is, so that the contour keeps its size.
        if rank(levels[1]) > rank(levels[0]) {
            levels.reverse();
        }
        // Both sides of a stem must keep the same end, or its thickness would change.
        if let Some(aim) = contour.aims.get(&(line, master)) {
            levels = [level_of(aim.at); 2];
        }
        let levelled = |level: f64| {
            let [mut operations, more] =
                [0, 1].map(|side| level_end(list, ends[side], side, across, level));
            operations.as_mut()?.extend(more?);
            Some(in_one_master(contour, master, operations?))
        };
        let proposals = Vec::from_iter(levels.into_iter().filter_map(levelled));
        Some(Site::around(contour, line..line + 1, proposals))
    };
    flagged.iter().filter_map(site).collect()
}

/// Moves `node`, which is the `end` of a line, along `across` to `level`. Any nodes that lie on it
/// follow, and so does its handle, which at a smooth node comes into the line.
fn level_end(
    list: &NodeList,
    mut node: usize,
    end: usize,
    across: Vec2,
    level: f64,
) -> Option<Vec<Operation>> {
    let to_level = |at: Point| across * (level - at.to_vec2().dot(across));
    let (by, is_smooth, mut operations) =
        (to_level(list.at(node)), list.is_smooth(node), Vec::new());
    for _ in 0..list.nodes.len() {
        if by != Vec2::ZERO && list.nodes[node].node.point.is_held() {
            return None;
        }
        operations.push(Operation::MoveNode { node, by });
        let Some(beyond) = (if end == 0 { list.before(node) } else { list.after(node) }) else {
            break;
        };
        let (segment, side) = if end == 0 { (beyond, 1) } else { (node, 0) };
        if let Some(handle) = list.nodes[segment].handles.map(|both| both[side].point) {
            let by = if is_smooth { to_level(handle.at) } else { by };
            (by == Vec2::ZERO || !handle.is_held()).then_some(())?;
            operations.push(Operation::MoveHandle { segment, side, by });
        }
        if list.has_length(segment) || !list.is_line(segment) {
            break;
        }
        node = beyond;
    }
    Some(operations)
}
