//! A contour is put on whole units, with the handles of its smooth nodes still in line.

use kurbo::Point;

use super::repair::{Flagged, Repair, in_one_master};
use crate::outline::NodeList;
use crate::reshape::contour::{FamilyContour, Rounding};
use crate::reshape::operation::Operation;
use crate::reshape::site::Site;

pub(in crate::reshape) const RULE: &str = "fractional-point";
pub(super) const REPAIR: Repair = Repair::correcting(RULE, sites);

/// What a handle's move costs, against the slope by which it leaves its line, for each unit. The first
/// keeps the line best, and the last the curve.
const PRICES: [f64; 3] = [0.001, 0.005, 0.05];

fn sites<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let site = |&(_, master): &(usize, usize)| {
        let list = &contour.masters[master];
        let is_free = (0..list.segments()).all(|node| !list.nodes[node].node.point.is_held());
        let rounded = |price: f64| {
            let all = (0..list.nodes.len()).flat_map(|node| rounded(contour, master, node, price));
            in_one_master(contour, master, all.collect())
        };
        let proposals = Vec::from_iter(PRICES.into_iter().filter(|_| is_free).map(rounded));
        Site::new(contour, 0..list.segments(), proposals)
    };
    flagged.iter().map(site).collect()
}

/// What puts `node` and its handles on the lattice.
fn rounded(contour: &FamilyContour, master: usize, node: usize, price: f64) -> Vec<Operation> {
    let list: &NodeList = &contour.masters[master];
    let (old, snap) = (list.at(node), |at: Point| contour.snap(master, at));
    let (at, sides) = (snap(old), [list.before(node), list.after(node).map(|_| node)]);
    let handle = |side: usize| Some(list.nodes[sides[side]?].handles?[1 - side].point.at);
    // A line's far end stands for its handle, and has one place only.
    let places = |side: usize| match handle(side) {
        Some(handle) if list.is_smooth(node) && handle != old => {
            let near = contour.handle_places(master, at, handle + (at - old), Rounding::Nearest);
            [snap(handle)].into_iter().chain(near).map(|it| (it, it.distance(handle))).collect()
        }
        Some(handle) => vec![(snap(handle), 0.0)],
        None => vec![(snap(list.at([sides[0], list.after(node)][side].unwrap_or(node))), 0.0)],
    };
    let (befores, afters) = (places(0), places(1));
    let cost = |[a, b]: &[(Point, f64); 2]| {
        let (u, v) = (at - a.0, b.0 - at);
        u.cross(v).abs() / u.dot(v).max(f64::EPSILON) + price * (a.1 + b.1)
    };
    let pairs = befores.iter().flat_map(|&a| afters.iter().map(move |&b| [a, b]));
    let best = pairs.min_by(|a, b| cost(a).total_cmp(&cost(b)));
    let moves = (0..2).filter_map(|side| {
        Some(Operation::MoveHandle {
            segment: sides[side]?,
            side: 1 - side,
            by: best?[side].0 - handle(side)?,
        })
    });
    moves.chain([Operation::MoveNode { node, by: at - old }]).collect()
}
