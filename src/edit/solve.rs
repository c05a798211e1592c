//! From a request to points that can be stored.

use super::no_solution::{Impasse, NoSolution};
use super::request::Edit;
use super::site::Site;
use super::{exact, quadratic, snap, verify};
use crate::outline::{Contour, ContourPoint};

/// The contour's points, and any warnings.
pub(super) type Solved = (Vec<ContourPoint>, Vec<String>);

/// Makes `edit`, and verifies it as it will be stored.
pub(super) fn solve(site: Site, edit: &Edit) -> Result<Solved, NoSolution> {
    let plan = exact::plan(site, edit)?;
    let failed = |segment: Option<usize>, impasse: Impasse, cause: &str| match segment {
        Some(segment) => site.failure(usize::from(segment == site.join), impasse, cause),
        None => NoSolution::new(
            impasse,
            format!("{}, with {}: {cause}", site.describe(0), site.describe(1)),
        ),
    };
    let points = if site.chain.is_quadratic_at(site.join) {
        quadratic::solve(site, &plan).ok_or_else(|| {
            failed(None, Impasse::Harm, "quadratics on these points cannot do that without harm")
        })?
    } else if site.lattice.is_coarse() {
        let cause = "no points of the grid hold the directions and radii closely enough";
        snap::snap(site, &plan).map_err(|segment| failed(segment, Impasse::Grid, cause))?
    } else {
        let mut rounded = plan.points.clone();
        rounded
            .iter_mut()
            .zip(site.points)
            .for_each(|(new, old)| new.at = site.lattice.snap_move(old.at, new.at));
        let cause =
            "the result would put a kink in a smooth node, or cannot be stored exactly enough";
        Some(rounded)
            .filter(|points| verify::holds(site, &plan, points, 1))
            .ok_or_else(|| failed(None, Impasse::Harm, cause))?
    };
    let result = Contour::new(points);
    result.validate().map_err(|cause| NoSolution::new(Impasse::OutOfRange, cause))?;
    Ok((result.points, plan.warnings))
}
