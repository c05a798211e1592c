//! One join, changed on request.

mod advice;
mod exact;
mod pick;
mod quadratic;
mod request;
mod snap;
mod verify;

use kurbo::Point;

pub(crate) use pick::{Pick, Picked};
pub(crate) use request::{Edit, Radius};

use crate::geometry::shift;
use crate::outline::{Chain, Contour, ContourPoint, Glyph, Join, Lattice};
use crate::words;

/// Why an edit has no solution, in words.
#[derive(Debug)]
pub(crate) struct NoSolution(pub String);

/// One node, before and after.
pub(crate) struct NodeReport {
    pub role: &'static str,
    pub at: [Point; 2],
    /// In and out; `None` where there is no such side, or its handle is retracted.
    pub curvatures: [[Option<f64>; 2]; 2],
}

pub(crate) struct Edited {
    pub master: String,
    pub contour: usize,
    /// Each point's number, its old place and its new one.
    pub moved: Vec<(usize, Point, Point)>,
    /// In font units.
    pub shift: f64,
    pub nodes: Vec<NodeReport>,
    pub warnings: Vec<String>,
}

/// The join being edited, as it is.
#[derive(Clone, Copy)]
struct Site<'a> {
    chain: &'a Chain,
    points: &'a [ContourPoint],
    join: usize,
    marked: bool,
    em: f64,
    lattice: Lattice,
}

impl Site<'_> {
    /// The segment before the node (side 0), or after it.
    fn segment(&self, side: usize) -> usize {
        if side == 0 { self.chain.before(self.join) } else { self.join }
    }

    /// The node at that segment's far end. An open contour's last node counts as join 0.
    fn neighbour(&self, side: usize) -> usize {
        if side == 0 { self.segment(0) } else { (self.join + 1) % self.chain.len() }
    }

    fn measure(&self, join: usize, points: &[ContourPoint]) -> Join {
        Join::measure(self.chain, join, points, self.marked, self.em)
    }

    fn shift_to(&self, points: &[ContourPoint]) -> f64 {
        let curves = |points| self.chain.curves(points).collect::<Vec<_>>();
        shift(&curves(self.points), &curves(points))
    }

    fn describe(&self, side: usize) -> String {
        let curve = self.chain.segments[self.segment(side)].curve(self.points);
        format!(
            "the {} segment, from {} to {}",
            ["incoming", "outgoing"][side],
            words::coordinates(curve.p0),
            words::coordinates(curve.p3)
        )
    }

    /// The node at the start of `segment`, which may be one past the last.
    fn report(&self, role: &'static str, segment: usize, new: &[ContourPoint]) -> NodeReport {
        let (chain, join) = (self.chain, segment % self.chain.len());
        let exists = [chain.closed || segment > 0, chain.closed || segment < chain.len()];
        let node =
            if exists[1] { chain.segments[join].start } else { chain.segments[segment - 1].end };
        let curvatures = |points| {
            let arms = chain.meeting(join, points).arms();
            [0, 1].map(|side| {
                (exists[side] && !arms[side].is_retracted()).then(|| arms[side].curvature())
            })
        };
        NodeReport {
            role,
            at: [self.points, new].map(|points| node.at(points)),
            curvatures: [self.points, new].map(curvatures),
        }
    }
}

/// The contour's points once `edit` is made and verified as stored, with any warnings.
fn solve(site: Site, edit: &Edit) -> Result<(Vec<ContourPoint>, Vec<String>), String> {
    let plan = exact::plan(site, edit)?;
    let failed = |segment: Option<usize>, cause: &str| match segment {
        Some(segment) => format!("{}: {cause}", site.describe(usize::from(segment == site.join))),
        None => format!("{}, with {}: {cause}", site.describe(0), site.describe(1)),
    };
    let points = if site.chain.is_quadratic_at(site.join) {
        quadratic::solve(site, &plan)
            .ok_or_else(|| failed(None, "quadratics on these points cannot do that without harm"))?
    } else if site.lattice.is_coarse() {
        let cause = "no points of the grid hold the directions and radii closely enough (--grid none allows fractions)";
        snap::snap(site, &plan).map_err(|segment| failed(segment, cause))?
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
            .ok_or_else(|| failed(None, cause))?
    };
    let result = Contour::new(points);
    result.validate().map(|()| (result.points, plan.warnings))
}

/// Makes `edit` at the node `picked`, with moved points on `lattice`, or leaves `glyph` as it is.
pub(crate) fn edit_glyph(
    glyph: &mut Glyph,
    picked: Picked,
    edit: &Edit,
    lattice: Lattice,
) -> Result<Edited, NoSolution> {
    let Picked { drawing, contour, join } = picked;
    let stored = &glyph.drawings[drawing].contours[contour];
    let chain = Chain::new(stored);
    let site = Site {
        chain: &chain,
        points: &stored.points,
        join,
        marked: glyph.drawings[drawing].marked,
        em: glyph.em,
        lattice,
    };
    let (mut new, mut warnings) = solve(site, edit)
        .map_err(|cause| NoSolution(cause + &advice::what_would_work(site, edit)))?;
    chain.move_duplicates(site.points, &mut new);

    warnings.extend(advice::surprise(site, edit, &new));
    warnings.extend(advice::changed_neighbours(site, &new));
    warnings.extend(advice::kinks_between_masters(site, glyph, picked, &new));
    warnings.extend(advice::broken_symmetry(&glyph.drawings[drawing].contours, contour, &new));
    let shift = site.shift_to(&new);
    let mut nodes = vec![site.report("node", join, &new), site.report("next", join + 1, &new)];
    if chain.joins().contains(&join) {
        nodes.insert(0, site.report("previous", chain.before(join), &new));
    }
    // A charstring ends a contour by repeating its first node, which is no second point to the user.
    let pairs = site
        .points
        .iter()
        .zip(&new)
        .enumerate()
        .filter(|(index, _)| !chain.duplicates.contains(&(*index, 0)));
    let moved = pairs
        .filter(|(_, (old, new))| old.at != new.at)
        .map(|(index, (old, new))| (index, old.at, new.at))
        .collect();
    glyph.drawings[drawing].contours[contour].points = new;
    Ok(Edited {
        master: glyph.drawings[drawing].master.name.clone(),
        contour,
        moved,
        shift,
        nodes,
        warnings,
    })
}
