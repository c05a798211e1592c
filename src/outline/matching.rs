//! Which contour and which point of one master go with which of another, to judge by their shapes.

use kurbo::{Point, Rect, Vec2};

use super::{Contour, ContourPoint, Drawing};
use crate::geometry::{including, union};

/// Another order or start must cost less than this share of the stored one.
const CLEARLY: f64 = 0.4;
/// Points that cost less than this on average match, and no other start is tried.
const ALIKE: f64 = 0.05;
/// Nodes that cost more than this on average are not those of one design.
const UNLIKE: f64 = 0.25;
/// What it costs if the points are of other types, or the contours run other ways.
const MISMATCH: f64 = 0.1;
/// Only so many contours are tried in each other's places, and so many points as a start, so that
/// time stays linear.
const CONTOURS: usize = 48;
const STARTS: usize = 12;
/// Contours whose nodes differ by more than this in number were drawn apart.
const EXTRA_NODES: usize = 4;

/// A way to list a contour's points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Listing {
    /// The stored point that comes first.
    pub first: usize,
    pub is_reversed: bool,
}

impl Listing {
    pub fn of(contour: &Contour) -> Self {
        Self { first: contour.start, is_reversed: false }
    }

    /// The stored points of a contour that has `count`, in this order.
    pub fn order(self, count: usize) -> impl Iterator<Item = usize> + Clone {
        (0..count).map(move |step| {
            (self.first + if self.is_reversed { count - step } else { step }) % count
        })
    }
}

fn box_of(contour: &Contour) -> Option<Rect> {
    let first = contour.points.first()?.at;
    Some(contour.points.iter().map(|it| it.at).fold(Rect::from_points(first, first), including))
}

/// `at` as shares of the width and the height of `extent`, which weight and width change least.
fn share_of(extent: Rect, at: Point) -> Point {
    let away = at - extent.center();
    Point::new(away.x / extent.width().max(1.0), away.y / extent.height().max(1.0))
}

/// For each contour of `model`, the one of `own` that is most like it. They have as many.
pub(crate) fn contour_order(model: &Drawing, own: &Drawing) -> Vec<usize> {
    let mut order = Vec::from_iter(0..own.contours.len());
    if order.len() < 2 {
        return order;
    }
    let [theirs, ours] = [model, own].map(|drawing| {
        let boxes = Vec::from_iter(drawing.contours.iter().map(box_of));
        let whole = boxes.iter().flatten().copied().reduce(union).unwrap_or_default();
        let outline = |(contour, extent): (&Contour, Option<Rect>)| {
            let corners = [extent?.origin(), Point::new(extent?.x1, extent?.y1)];
            Some((
                corners.map(|at| share_of(whole, at)),
                contour.points.len(),
                contour.area() < 0.0,
            ))
        };
        Vec::from_iter(drawing.contours.iter().zip(boxes).map(outline))
    });
    let cost = |place: usize, contour: usize| {
        let (Some(a), Some(b)) = (theirs[place], ours[contour]) else { return 0.0 };
        a.0[0].distance_squared(b.0[0])
            + a.0[1].distance_squared(b.0[1])
            + MISMATCH * (f64::from(a.1 != b.1) + f64::from(a.2 != b.2))
    };
    let mut places = order.clone();
    places.retain(|&place| theirs[place].is_some() && ours[place].is_some());
    places.sort_by(|&a, &b| cost(b, b).total_cmp(&cost(a, a)));
    places.truncate(CONTOURS);
    let pairs = || (0..places.len()).flat_map(|a| (0..a).map(move |b| [a, b]));
    loop {
        let gain = |[a, b]: [usize; 2]| {
            let now = cost(a, order[a]) + cost(b, order[b]);
            let swapped = cost(a, order[b]) + cost(b, order[a]);
            // A swap must not spoil contours that have as many points.
            let counts = |place: usize, contour: usize| {
                usize::from(theirs[place].map(|it| it.1) == ours[contour].map(|it| it.1))
            };
            let is_sound = counts(a, order[b]) + counts(b, order[a])
                >= counts(a, order[a]) + counts(b, order[b]);
            (swapped < CLEARLY * now && is_sound).then_some((now - swapped, a, b))
        };
        let swaps = pairs().filter_map(|pair| gain(pair.map(|index| places[index])));
        match swaps.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, a, b)) => order.swap(a, b),
            None => return order,
        }
    }
}

/// A point as it is compared: its place in its contour's box, and the ways that lead to it and on.
#[derive(Clone, Copy)]
struct Sample {
    at: Point,
    ways: [Vec2; 2],
    is_node: bool,
}

impl Sample {
    fn all_of(contour: &Contour) -> Vec<Self> {
        let (extent, count) = (box_of(contour).unwrap_or_default(), contour.points.len());
        let way = |from: usize| {
            let run = contour.points[(from + 1) % count].at - contour.points[from].at;
            if run == Vec2::ZERO { run } else { run / run.length() }
        };
        let mut arriving = count.checked_sub(1).map(way).unwrap_or_default();
        let sample = |(index, point): (usize, &ContourPoint)| {
            let leaving = way(index);
            let ways = [std::mem::replace(&mut arriving, leaving), leaving];
            Self { at: share_of(extent, point.at), ways, is_node: point.is_node() }
        };
        contour.points.iter().enumerate().map(sample).collect()
    }

    fn reversed(self) -> Self {
        Self { ways: [-self.ways[1], -self.ways[0]], ..self }
    }

    /// A right angle on both sides costs as much as half the way across the box, twice.
    fn cost(&self, other: &Self) -> f64 {
        let turned = [0, 1].map(|side| (self.ways[side] - other.ways[side]).hypot2());
        self.at.distance_squared(other.at) + (turned[0] + turned[1]) / 8.0
    }
}

/// How `own` must be listed to match `model`, if not as it is. They have as many points.
pub(crate) fn better_listing(model: &Contour, own: &Contour) -> Option<Listing> {
    let (count, [theirs, ours]) = (own.points.len(), [model, own].map(Sample::all_of));
    let judge = |listing: Listing| {
        let (mut sum, mut are_alike) = (0.0, true);
        for (a, b) in Listing::of(model).order(count).zip(listing.order(count)) {
            let ours = if listing.is_reversed { ours[b].reversed() } else { ours[b] };
            sum += theirs[a].cost(&ours);
            are_alike &= theirs[a].is_node == ours.is_node;
        }
        (sum / count as f64, are_alike)
    };
    let start = theirs.get(model.start)?;
    let (stored, is_compatible) = judge(Listing::of(own));
    // A contour may shrink to nothing in one master, and then has no start to judge by.
    if is_compatible && (stored < ALIKE || model.area() * own.area() == 0.0) {
        return None;
    }
    let mut firsts = if own.is_closed() { Vec::from_iter(0..count) } else { vec![count - 1] };
    let distance = |first: usize| ours[first].at.distance_squared(start.at);
    firsts.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
    let ways = firsts.into_iter().take(STARTS).flat_map(|first| {
        [!own.is_closed(), true].map(|is_reversed| Listing { first, is_reversed })
    });
    let costs = ways.map(|listing| {
        let (cost, are_alike) = judge(listing);
        (listing, cost + if are_alike { 0.0 } else { MISMATCH }, are_alike)
    });
    let (best, cost, are_alike) = costs.min_by(|a, b| a.1.total_cmp(&b.1))?;
    let is_only_way = are_alike && !is_compatible && cost < UNLIKE;
    (best != Listing::of(own) && (cost < CLEARLY * stored || is_only_way)).then_some(best)
}

/// The stored nodes of `more` that `fewer` lacks, counted from its first node. `None` if the rest
/// are not alike.
pub(crate) fn extra_nodes(more: &Contour, fewer: &Contour) -> Option<Vec<usize>> {
    let [long, short] = [more, fewer].map(|contour| {
        let samples = Sample::all_of(contour);
        let listed = Listing::of(contour).order(samples.len()).map(|point| samples[point]);
        Vec::from_iter(listed.filter(|sample| sample.is_node))
    });
    let extra = long.len().checked_sub(short.len()).filter(|&extra| extra <= EXTRA_NODES)?;
    // For each number of nodes that are passed over so far, the least cost and which they are.
    let mut best = vec![(f64::INFINITY, Vec::new()); extra + 1];
    best[0].0 = 0.0;
    for (node, sample) in long.iter().enumerate() {
        for passed in (0..=extra).rev() {
            let partner = node.checked_sub(passed).and_then(|partner| short.get(partner));
            best[passed].0 += partner.map_or(f64::INFINITY, |partner| sample.cost(partner));
            if passed > 0 && best[passed - 1].0 < best[passed].0 {
                best[passed] = (best[passed - 1].0, [&best[passed - 1].1[..], &[node]].concat());
            }
        }
    }
    best.pop().filter(|(cost, _)| *cost < UNLIKE * short.len() as f64).map(|(_, nodes)| nodes)
}
