//! An edit that always follows: the nodes go where they are put, and the handles nearby give way.

mod give_way;
mod place;
mod round;
mod zone;

use super::edited_join::EditedJoin;
use super::no_solution::NoSolution;
use super::request::{Edit, Radius};
use crate::outline::ContourPoint;
use zone::Zone;

/// The contour's points, with `edit` made at `nodes`. Each is the number of the segment that starts
/// there, or one past the last at the end of an open contour.
pub(super) fn follow(
    edited: EditedJoin,
    nodes: &[usize],
    edit: &Edit,
) -> Result<Vec<ContourPoint>, NoSolution> {
    let placed = place::place(edited, nodes, edit)?;
    if placed.points == edited.points && edit.turn == 0.0 && edit.radius == Radius::Keep {
        return Ok(placed.points);
    }
    let zone = Zone::around(edited, nodes, &placed);
    let exact = give_way::give_way(edited, (nodes, edit), &placed, &zone);
    Ok(round::round(edited, edit, &placed, &zone, exact))
}
