//! From a request to points that can be stored.

use super::edited_join::EditedJoin;
use super::no_solution::{Impasse, NoSolution};
use super::request::Edit;
use super::{exact, quadratic, snap, verify};
use crate::outline::{Contour, ContourPoint};

/// The contour's points, and any warnings.
pub(super) type Solved = (Vec<ContourPoint>, Vec<String>);

/// Makes `edit`, and verifies it as it will be stored.
pub(super) fn solve(edited: EditedJoin, edit: &Edit) -> Result<Solved, NoSolution> {
    let plan = exact::plan(edited, edit)?;
    let failed = |segment: Option<usize>, impasse: Impasse, cause: &str| match segment {
        Some(segment) => edited.failure(usize::from(segment == edited.join), impasse, cause),
        None => NoSolution::new(
            impasse,
            format!("{}, with {}: {cause}", edited.describe(0), edited.describe(1)),
        ),
    };
    let points = if edited.chain.is_quadratic_at(edited.join) {
        quadratic::solve(edited, &plan).ok_or_else(|| {
            failed(None, Impasse::Harm, "quadratics on these points cannot do that without harm")
        })?
    } else if edited.lattice.is_coarse() {
        let cause = "no points of the grid hold the directions and radii closely enough";
        snap::snap(edited, &plan).map_err(|segment| failed(segment, Impasse::Grid, cause))?
    } else {
        let mut rounded = plan.points.clone();
        rounded
            .iter_mut()
            .zip(edited.points)
            .for_each(|(new, old)| new.at = edited.lattice.snap_move(old.at, new.at));
        let cause =
            "the result would put a kink in a smooth node, or cannot be stored exactly enough";
        Some(rounded)
            .filter(|points| verify::holds(edited, &plan, points, 1))
            .ok_or_else(|| failed(None, Impasse::Harm, cause))?
    };
    let result = Contour::new(points);
    result.validate().map_err(|cause| NoSolution::new(Impasse::OutOfRange, cause))?;
    Ok((result.points, plan.warnings))
}
