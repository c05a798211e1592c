//! An edit that always follows: the nodes go where they are put, and the handles nearby give way.

mod place;

use super::edited_join::EditedJoin;
use super::no_solution::NoSolution;
use super::request::Edit;
use crate::outline::ContourPoint;

/// The contour's points, with `edit` made at `nodes`. Each is the number of the segment that starts
/// there, or one past the last at the end of an open contour.
pub(super) fn follow(
    edited: EditedJoin,
    nodes: &[usize],
    edit: &Edit,
) -> Result<Vec<ContourPoint>, NoSolution> {
    let mut points = place::place(edited, nodes, edit)?.points;
    for (new, old) in points.iter_mut().zip(edited.points) {
        new.at = edited.lattice.snap_move(old.at, new.at);
    }
    Ok(points)
}
