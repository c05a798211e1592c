//! From the exact answer to points that can be stored, verified as they will be.

use kurbo::Vec2;

use super::Site;
use super::exact::{Plan, Wish};
use crate::fit::{Demand, Fit, Freedom, Measure};
use crate::geometry::mismatch;
use crate::outline::{DEFAULT_TOLERANCE, Join, JoinKind, Lattice, StoredPoint, within};

/// How many lattice points are tried.
const WIDTH: usize = 256;
/// The shift, in thousandths of an em, worth paying to meet a wish well.
const UNIT: f64 = 1.0;

pub(super) fn settle(site: Site, plan: &Plan) -> Result<Vec<StoredPoint>, String> {
    let Site { chain, lattice, .. } = site;
    let mut rounded = plan.points.clone();
    rounded
        .iter_mut()
        .zip(site.points)
        .for_each(|(new, old)| new.at = lattice.place(old.at, new.at));
    let is_quadratic = chain.is_quadratic_at(site.join);
    let found = if is_quadratic {
        (1..=3).find_map(|reach| {
            search(site, plan, chain.around(site.join, reach).collect(), reach + 1)
        })
    } else if !lattice.is_coarse() || rounded == site.points {
        Some(rounded).filter(|points| holds(site, plan, points, 1))
    } else {
        search(site, plan, plan.segments.clone(), 1)
    };
    found.ok_or_else(|| {
        let segments = format!("{}, and {}", site.describe(0), site.describe(1));
        match lattice.is_coarse() {
            _ if is_quadratic => format!("{segments}: no quadratics on these points do that without harm; ask for less, or write a .otf or a .ufo"),
            true => format!("{segments}: no points of the grid hold the directions and radii closely enough, without a kink; try --grid none"),
            false => format!("{segments}: the result would put a kink in a smooth node, or cannot be stored exactly enough"),
        }
    })
}

/// How far a stored curvature may be from the one wished for.
fn tolerance(lattice: Lattice) -> f64 {
    if lattice.is_coarse() { DEFAULT_TOLERANCE } else { (5.0 * lattice.step()).max(1e-3) }
}

/// How far a stored direction may be from the one wished for, in radians.
fn leeway(site: Site, wish: &Wish) -> f64 {
    let rounding = 0.5 * site.lattice.step() / wish.direction.length();
    let least = if site.lattice.is_coarse() { 0.5_f64.to_radians() } else { 1e-3 };
    if wish.join == site.join { least } else { least.max(rounding) }
}

/// Whether `join` must come out continuous: it is in the exact answer, or it was and is not meant
/// to change.
fn must_be_continuous(site: Site, plan: &Plan, join: usize) -> bool {
    let wished =
        |side| plan.wishes.iter().find(|wish| (wish.join, wish.side) == (join, side))?.curvature;
    let is_searched = site.chain.is_quadratic_at(site.join);
    let measured = site.measure(join, if is_searched { site.points } else { &plan.points });
    let curvatures = [0, 1].map(|side| wished(side).unwrap_or(measured.curvatures[side]));
    let is_arc = plan.wishes.iter().any(|wish| wish.curvature.is_none());
    !is_arc
        && measured.kind == JoinKind::Curve
        && curvatures[0] != 0.0
        && within(mismatch(curvatures), DEFAULT_TOLERANCE)
}

/// Frees the handles of `segments`, which reshapes no more than `reach` segments on each side.
fn search(site: Site, plan: &Plan, segments: Vec<usize>, reach: usize) -> Option<Vec<StoredPoint>> {
    let Site { chain, lattice, join: target, .. } = site;
    let mut points = plan.points.clone();
    // Turning a tangent leaves noise on the coordinate that it should hold.
    let tidy = |value: f64| {
        Some(lattice.snap(value)).filter(|near| (near - value).abs() < 1e-7).unwrap_or(value)
    };
    points.iter_mut().for_each(|point| point.at = (tidy(point.at.x), tidy(point.at.y)).into());
    let mut freedom = Freedom::of(chain, segments.iter().copied(), |_| false);
    plan.pinned.iter().for_each(|&(join, side)| freedom.hold_arm(chain, join, side, [true; 2]));
    let is_quadratic = chain.is_quadratic_at(target);
    for join in chain.joins_around(target, reach).filter(|&join| is_quadratic && join != target) {
        freedom.respect(chain, join, &site.measure(join, site.points));
    }
    for wish in plan.wishes.iter().filter(|_| !is_quadratic) {
        freedom.hold_arm(
            chain,
            wish.join,
            wish.side,
            chain.meeting(wish.join, &points).arms()[wish.side].holds(),
        );
    }

    let mut fit = Fit::new(
        chain,
        &points,
        &freedom,
        chain.around(target, reach),
        lattice,
        UNIT * site.em / 1000.0,
    );
    for wish in &plan.wishes {
        let (join, side) = (wish.join, wish.side);
        fit.demand(Demand::exactly(
            join,
            Measure::Heading { side, from: wish.direction },
            0.0,
            leeway(site, wish) / 2.0,
        ));
        if let Some(curvature) = wish.curvature {
            let present = chain.meeting(join, &points).arms()[side].curvature();
            let unit = curvature.abs().max(present.abs()).max(Join::flat_curvature(site.em));
            let spread = (DEFAULT_TOLERANCE * curvature.abs())
                .max(Join::flat_curvature(site.em) / 2.0)
                / unit
                / 3.0;
            fit.demand(Demand::exactly(
                join,
                Measure::Curvature { side, unit },
                curvature / unit,
                spread,
            ));
        }
    }
    for along in [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)] {
        fit.demand(Demand::exactly(target, Measure::Place { from: plan.node, along }, 0.0, 0.1));
    }
    for join in chain.joins_around(target, reach) {
        let old = site.measure(join, site.points);
        if old.kind.is_smooth() {
            fit.demand(Demand::no_kink(join, &old));
        }
        if must_be_continuous(site, plan, join) {
            let demand = Demand::continuous(
                join,
                &site.measure(join, if is_quadratic { site.points } else { &points }),
                DEFAULT_TOLERANCE,
            );
            fit.demand(if join == target { Demand { aim: None, ..demand } } else { demand });
        }
    }
    fit.solve(&mut points, WIDTH).find_map(|moves| {
        let mut placed = points.clone();
        moves.apply(&mut placed);
        placed
            .iter_mut()
            .zip(site.points)
            .for_each(|(new, old)| new.at = lattice.place(old.at, new.at));
        holds(site, plan, &placed, reach).then_some(placed)
    })
}

fn holds(site: Site, plan: &Plan, points: &[StoredPoint], reach: usize) -> bool {
    let is_granted = |wish: &Wish| {
        let arm = site.chain.meeting(wish.join, points).arms()[wish.side];
        let is_flat = |curvature: f64| curvature.abs() < Join::flat_curvature(site.em);
        let is_as_curved = |wanted: f64| {
            mismatch([arm.curvature(), wanted]) <= tolerance(site.lattice)
                || (is_flat(wanted) && is_flat(arm.curvature()))
        };
        wish.direction.cross(arm.tangent).abs()
            < leeway(site, wish) * wish.direction.dot(arm.tangent)
            && wish.curvature.is_none_or(is_as_curved)
    };
    let is_unharmed = |join: usize| {
        let (old, new) = (site.measure(join, site.points), site.measure(join, points));
        // A fine lattice keeps the turn that was there, but for its last digit.
        let slack = if site.lattice.is_coarse() { 0.0 } else { 1e-9 + site.lattice.step() };
        (!old.kind.is_smooth() || new.meeting.slope() <= old.allowed_slope() + slack)
            && (!must_be_continuous(site, plan, join)
                || within(mismatch(new.meeting.curvatures()), DEFAULT_TOLERANCE + slack))
    };
    site.chain.node(site.join, points).distance(plan.node) <= 0.75 * site.lattice.step() + 1e-4
        && plan.wishes.iter().all(is_granted)
        && site.chain.joins_around(site.join, reach).all(is_unharmed)
}
