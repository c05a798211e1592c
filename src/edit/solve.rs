//! From a request to points that can be stored.

use super::edited_join::EditedJoin;
use super::no_solution::{Impasse, NoSolution};
use super::request::Edit;
use super::{exact, quadratic, snap, verify};
use crate::outline::{Contour, ContourPoint};

/// The contour's points, and any warnings.
pub(super) type Solved = (Vec<ContourPoint>, Vec<String>);

/// Makes `edit`, and verifies it as it will be stored. A result that spares the handles comes first.
pub(super) fn solve(edited: EditedJoin, edit: &Edit) -> Result<Solved, NoSolution> {
    match solve_once(EditedJoin { spares_handles: true, ..edited }, edit) {
        Err(_) if !edited.spares_handles => solve_once(edited, edit),
        result => result,
    }
}

fn solve_once(edited: EditedJoin, edit: &Edit) -> Result<Solved, NoSolution> {
    let plan = exact::plan(edited, edit)?;
    let points = if edited.chain.is_quadratic_at(edited.join) {
        let cause = "these quadratics cannot do that and keep their joins";
        quadratic::solve(edited, &plan).ok_or_else(|| NoSolution::new(Impasse::Harm, cause))?
    } else if edited.lattice.is_coarse() {
        let cause = "no points on the grid keep the directions and radii";
        snap::snap(edited, &plan).ok_or_else(|| NoSolution::new(Impasse::Grid, cause))?
    } else {
        let mut rounded = plan.points.clone();
        rounded
            .iter_mut()
            .zip(edited.points)
            .for_each(|(new, old)| new.at = edited.lattice.snap_move(old.at, new.at));
        Some(rounded)
            .filter(|points| verify::holds(edited, &plan, points, 1))
            .ok_or_else(|| NoSolution::new(Impasse::Harm, "that would spoil a smooth join"))?
    };
    let result = Contour::new(points);
    result.validate().map_err(|cause| NoSolution::new(Impasse::OutOfRange, cause))?;
    Ok((result.points, plan.warnings))
}
