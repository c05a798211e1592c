//! An edit among quadratics. They have no handles to spare, so the joins nearby give way.

use kurbo::Vec2;

use super::Site;
use super::exact::Plan;
use super::verify::{holds, leeway, must_be_continuous};
use crate::fit::{Demand, Fit, Freedom, Measure};
use crate::outline::{DEFAULT_TOLERANCE, Join, StoredPoint};

/// How many lattice points are tried.
const WIDTH: usize = 256;
/// How much of its curvature a neighbour may lose for the cost of moving a thousandth of an em.
const GIVE: f64 = 0.1;

/// The narrowest change that grants the wishes.
pub(super) fn solve(site: Site, plan: &Plan) -> Option<Vec<StoredPoint>> {
    (1..=3).find_map(|reach| solve_within(site, plan, reach))
}

fn solve_within(site: Site, plan: &Plan, free: usize) -> Option<Vec<StoredPoint>> {
    let Site { chain, lattice, join: target, .. } = site;
    let (mut points, reach) = (plan.points.clone(), free + 1);
    let mut freedom = Freedom::of(chain, chain.around(target, free), |_| false);
    for join in chain.joins_around(target, reach).filter(|&join| join != target) {
        freedom.respect(chain, join, &site.measure(join, site.points));
    }
    freedom.keep_to(lattice, &points);

    let mut fit =
        Fit::new(chain, &points, &freedom, chain.around(target, reach), lattice, site.em / 1000.0);
    let flat = Join::flat_curvature(site.em);
    for wish in &plan.wishes {
        let (side, wanted) = (wish.side, wish.curvature.unwrap_or_default());
        fit.demand(Demand::exactly(
            target,
            Measure::Heading { side, from: wish.direction },
            0.0,
            leeway(site, plan, wish) / 2.0,
        ));
        let unit =
            wanted.abs().max(chain.meeting(target, &points).curvatures()[side].abs()).max(flat);
        let measure = Measure::Curvature { side, unit };
        fit.demand(match plan.is_radius_free {
            true => Demand { centre: wanted / unit, ..Demand::soft(target, measure, 2.0 * GIVE) },
            false => Demand::exactly(
                target,
                measure,
                wanted / unit,
                (DEFAULT_TOLERANCE * wanted.abs()).max(flat / 2.0) / unit / 3.0,
            ),
        });
    }
    for along in [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)] {
        fit.demand(Demand::exactly(target, Measure::Place { from: plan.node, along }, 0.0, 0.05));
    }
    for join in chain.joins_around(target, reach) {
        let old = site.measure(join, site.points);
        if !old.kind.is_smooth() {
            continue;
        }
        fit.demand(Demand::no_kink(join, &old));
        if must_be_continuous(site, plan, join) {
            fit.demand(Demand::continuous(join, &old, DEFAULT_TOLERANCE));
        }
        for side in (0..2).filter(|_| join != target) {
            fit.demand(Demand::same_bend(join, &old, side, site.em, GIVE));
        }
    }
    fit.solve(&mut points, WIDTH).find_map(|moves| {
        let mut placed = points.clone();
        moves.apply(&mut placed);
        holds(site, plan, &placed, reach).then_some(placed)
    })
}
