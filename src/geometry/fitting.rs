//! One cubic that follows a stretch of outline, between given ends.
//!
//! Every step treats both ends and both axes alike, so a mirrored stretch gets the mirrored cubic.

use std::array::from_fn;
use std::ops::Range;

use kurbo::{CubicBez, ParamCurve, Point, Vec2};
use smallvec::SmallVec;

use super::{bulges, curvatures_along, velocity};

const MAX_STEPS: usize = 14;
/// One handle can grow as the other shrinks with hardly any effect, so an undamped step goes far astray.
const FIRST_DAMPING: f64 = 5e-4;
/// The cost of a unit by which a handle differs from a third of the stretch: in a curve, and where the
/// stretch is so nearly straight that little else settles the handles.
const STRETCHED: [f64; 2] = [0.001, 0.015];
/// sin 8°. The ends of such a stretch leave its chord by less.
const NEARLY_STRAIGHT: f64 = 0.14;
/// Many pairs of handles draw nearly the same curve, and the nearest is often one long and one short.
/// A designer would take the balanced pair. This is the cost of an imbalance of 1, in tolerances.
const UNBALANCED: f64 = 0.7;
/// The imbalance that a drawn cubic may well have had, and that beyond which none is drawn.
const IMBALANCES: [f64; 2] = [0.3, 0.55];
/// The cost of a unit by which a handle at a corner leaves its direction.
const TURNED: f64 = 0.06;
/// tan 8°: the farthest that it may do so.
const MAX_TURN: f64 = 0.14;
/// The cost of a radian by which rounding turns a handle at a smooth node. A third of a degree,
/// which is half of what makes a bump, then weighs as much as a third of a unit.
const KINKED: f64 = 60.0;
/// The cost of a rise or a fall of curvature by 1, where that counts.
const UNEVEN: f64 = 0.6;
/// The shortest and the longest handle, as shares of the stretch's length.
const HANDLE_SHARES: [f64; 2] = [0.12, 0.85];

/// How far a cubic may stray as a share of its length, so that a small tip keeps its character.
const DETAIL: f64 = 0.015;
/// In units. Rounding alone makes an outline stray this far.
const NOISE: f64 = 0.6;
/// In thousandths of an em. A cubic that bulges farther needs a node at that extreme.
const BULGE: f64 = 1.25;

/// Where a cubic starts or ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct End {
    pub at: Point,
    /// The unit direction of travel.
    pub direction: Vec2,
    /// Whether the cubic may leave that direction a little, as it may at a corner.
    pub may_turn: bool,
}

/// Points at even steps along some curves.
pub(crate) struct Samples {
    points: SmallVec<[Point; 16]>,
    length: f64,
}

impl Samples {
    /// A place is the number of a curve, plus the parameter along it.
    pub fn of(curves: &[CubicBez], places: Range<f64>) -> Self {
        let numbers = places.start as usize..(places.end.ceil() as usize).min(curves.len());
        let part = |number: usize| {
            let [from, to] = [places.start, places.end].map(|at| at - number as f64);
            let part = curves[number].subsegment(from.max(0.0)..to.min(1.0));
            let legs = part.p0.distance(part.p1) + part.p1.distance(part.p2);
            (part, part.p0.distance(part.p3).midpoint(legs + part.p2.distance(part.p3)))
        };
        let parts: SmallVec<[_; 8]> = numbers.map(part).collect();
        let length: f64 = parts.iter().map(|part| part.1).sum();
        let count = (3 * parts.len()).clamp(16, 48);
        let (mut points, mut start) = (SmallVec::new(), 0.0);
        for (part, size) in parts {
            let next = |taken: usize| (taken as f64 + 0.5) / count as f64 * length;
            while points.len() < count && next(points.len()) < start + size {
                points.push(part.eval((next(points.len()) - start) / size));
            }
            start += size;
        }
        Self { points, length }
    }

    /// A first guess at where on a cubic each lies.
    fn even_feet(&self) -> SmallVec<[f64; 16]> {
        let count = self.points.len();
        (0..count).map(|index| (index as f64 + 0.5) / count as f64).collect()
    }
}

/// For each handle, how far it lies along its end's direction, and how far across.
type Handles = [f64; 4];

#[derive(Clone)]
pub(crate) struct FittedCubic {
    ends: [End; 2],
    handles: Handles,
    /// How the mean squared distance grows when the handles leave their places.
    stiffness: [Handles; 4],
    /// The way in which it falls, and what it is.
    pull: Handles,
    cost: f64,
    /// The largest distance from a sample.
    pub error: f64,
    /// That of the stretch.
    length: f64,
}

impl FittedCubic {
    /// The cubic between `ends` that is nearest to `samples`.
    pub fn nearest(samples: &Samples, ends: [End; 2]) -> Self {
        Self::new(samples, ends, 0.0)
    }

    /// From the nearest, one that strays by no more than `tolerance` units, with its handles as balanced
    /// as that allows. An outline that `is_compiled` has strayed from its designer's already, so the
    /// nearest cubic is no better than a balanced one.
    pub fn following(
        &self,
        samples: &Samples,
        tolerance: f64,
        em: f64,
        is_compiled: bool,
    ) -> Option<Self> {
        let tolerance = tolerance.min((DETAIL * samples.length).max(NOISE));
        let follows = |fit: &Self| {
            fit.error <= tolerance
                && bulges(&fit.curve()).all(|one| one.depth <= BULGE * em / 1000.0)
        };
        let imbalance = self.imbalance().abs();
        // Least squares leave the largest distance a little above its least.
        if self.error > 1.5 * tolerance {
            return None;
        }
        let balanced = (is_compiled || imbalance > IMBALANCES[0])
            .then(|| Self::new(samples, self.ends, UNBALANCED * tolerance));
        let nearest = || (follows(self) && imbalance <= IMBALANCES[1]).then(|| self.clone());
        balanced.filter(follows).or_else(nearest)
    }

    /// A part of one cubic, between `ends` that lie near its own. Its handles keep their lengths.
    pub fn part_of(curve: &CubicBez, part: Range<f64>, ends: [End; 2]) -> Self {
        let CubicBez { p0, p1, p2, p3 } = curve.subsegment(part.clone());
        let samples = Samples::of(std::slice::from_ref(curve), part);
        let shortest = HANDLE_SHARES[0] * samples.length;
        let [first, second] = [p0.distance(p1), p2.distance(p3)].map(|length| length.max(shortest));
        Self::measured(&samples, ends, [first, 0.0, second, 0.0], 0.0, &mut samples.even_feet())
    }

    /// By Levenberg–Marquardt steps on the distance from each sample to its nearest point on the cubic.
    /// An imbalance of 1 costs as much as a mean distance of `price`.
    fn new(samples: &Samples, ends: [End; 2], price: f64) -> Self {
        let (length, mut feet) = (samples.length, samples.even_feet());
        let thirds = [length / 3.0, 0.0, length / 3.0, 0.0];
        let mut best = Self::measured(samples, ends, thirds, price, &mut feet);
        let mut damping = FIRST_DAMPING;
        for _ in 0..MAX_STEPS {
            let handles = best.stepped(damping);
            if (0..4).all(|index| (handles[index] - best.handles[index]).abs() < 0.001 * length) {
                break;
            }
            let tried = Self::measured(samples, ends, handles, price, &mut feet);
            (best, damping) = if tried.cost < best.cost {
                (tried, damping / 5.0)
            } else {
                (best, damping * 10.0)
            };
        }
        if feet.is_empty() || !best.curve().is_finite() {
            best.error = f64::INFINITY;
        }
        best
    }

    /// The cubic with these `handles`. `feet` are the samples' parameters on one that is near to it.
    fn measured(
        samples: &Samples,
        ends: [End; 2],
        handles: Handles,
        price: f64,
        feet: &mut [f64],
    ) -> Self {
        let (stiffness, length) = ([[0.0; 4]; 4], samples.length);
        let mut fit =
            Self { ends, handles, stiffness, pull: [0.0; 4], cost: 0.0, error: 0.0, length };
        let (curve, axes, weight) = (fit.curve(), fit.axes(), (feet.len() as f64).recip());
        for (&sample, t) in samples.points.iter().zip(feet) {
            for _ in 0..2 {
                let ahead = 3.0 * velocity(&curve, *t);
                let by = (sample - curve.eval(*t)).dot(ahead) / (ahead.hypot2() + 1e-12);
                *t = (*t + by.clamp(-0.2, 0.2)).clamp(0.0, 1.0);
            }
            let (gap, ahead) = (sample - curve.eval(*t), velocity(&curve, *t));
            let normal = ahead.turn_90() / (ahead.length() + 1e-12);
            let shares = [1.0 - *t, *t].map(|share| 3.0 * share * *t * (1.0 - *t));
            fit.add(from_fn(|i| shares[i / 2] * axes[i].dot(normal)), gap.dot(normal), weight);
            fit.error = fit.error.max(gap.length());
        }
        let chord = ends[1].at - ends[0].at;
        let is_straight =
            ends.iter().all(|end| end.direction.cross(chord).abs() < NEARLY_STRAIGHT * length);
        let stretched = STRETCHED[usize::from(is_straight)];
        for (index, cost) in [stretched, TURNED, stretched, TURNED].into_iter().enumerate() {
            let wanted = if index % 2 == 0 { length / 3.0 } else { 0.0 };
            fit.add(from_fn(|i| f64::from(i == index)), wanted - handles[index], cost * cost);
        }
        fit.add(fit.tensions(), -fit.imbalance(), price * price);
        fit
    }

    /// Counts a quantity that is `short` of its aim, and grows by `slopes` with the handles.
    #[inline]
    fn add(&mut self, slopes: Handles, short: f64, weight: f64) {
        for row in 0..4 {
            self.pull[row] += weight * slopes[row] * short;
            (0..4).for_each(|i| self.stiffness[row][i] += weight * slopes[row] * slopes[i]);
        }
        self.cost += weight * short * short;
    }

    /// What a unit of each number adds to the imbalance. A handle counts as its share of the way to
    /// where the two tangents cross or, if they do not cross ahead, of most of the stretch.
    fn tensions(&self) -> Handles {
        let [start, end] = self.ends;
        let (chord, turn) = (end.at - start.at, start.direction.cross(end.direction));
        let ways = [chord.cross(end.direction) / turn, start.direction.cross(chord) / turn];
        let is_ahead = ways.iter().all(|way| (0.15 * self.length..1.5 * self.length).contains(way));
        let [first, second] = if is_ahead { ways } else { [0.75 * self.length; 2] };
        [first.recip(), 0.0, -second.recip(), 0.0]
    }

    fn imbalance(&self) -> f64 {
        self.tensions().iter().zip(self.handles).map(|(slope, by)| slope * by).sum()
    }

    /// The handles after one step.
    fn stepped(&self, damping: f64) -> Handles {
        let (mut system, mut handles) = (self.stiffness, self.handles);
        for side in 0..2 {
            system[2 * side][2 * side] += damping;
            system[2 * side + 1][2 * side + 1] +=
                if self.ends[side].may_turn { damping } else { f64::MAX };
        }
        let by = solved(system, self.pull);
        let [shortest, longest] = HANDLE_SHARES.map(|share| share * self.length);
        for along in [0, 2] {
            let reach = (handles[along] + by[along]).min(longest).max(shortest);
            let aside = handles[along + 1] + by[along + 1];
            handles[along] = reach;
            handles[along + 1] = aside.min(MAX_TURN * reach).max(-MAX_TURN * reach);
        }
        handles
    }

    /// The way that each of the four numbers moves its handle.
    fn axes(&self) -> [Vec2; 4] {
        let [out, back] = [self.ends[0].direction, -self.ends[1].direction];
        [out, out.turn_90(), back, back.turn_90()]
    }

    fn handle(&self, side: usize) -> Point {
        let (axes, along) = (self.axes(), 2 * side);
        self.ends[side].at
            + axes[along] * self.handles[along]
            + axes[along + 1] * self.handles[along + 1]
    }

    pub fn curve(&self) -> CubicBez {
        CubicBez::new(self.ends[0].at, self.handle(0), self.handle(1), self.ends[1].at)
    }

    /// The nearest cubic whose handles are among `places`, which takes a node and its handle. With an
    /// `em`, a cubic whose curvature rises and falls less is worth straying for.
    pub fn rounded(
        &self,
        places: impl Fn(Point, Point) -> Vec<Point>,
        em: Option<f64>,
    ) -> Option<CubicBez> {
        let axes = self.axes();
        let [firsts, seconds] = [0, 1].map(|side| {
            let End { at, may_turn, .. } = self.ends[side];
            let measured = |place: Point| {
                let [along, across] = [0, 1].map(|i| (place - at).dot(axes[2 * side + i]));
                let kink = if may_turn { 0.0 } else { KINKED * across / along };
                (place, [along, across], kink * kink)
            };
            Vec::from_iter(places(at, self.handle(side)).into_iter().map(measured))
        });
        // A quarter of a circle keeps its two handles alike.
        let is_even = (self.handles[0] - self.handles[2]).abs() < 1e-6;
        let pairs = firsts.iter().flat_map(|first| seconds.iter().map(move |other| (first, other)));
        let costs = pairs.map(|(&(p1, [a, b], first), &(p2, [c, d], second))| {
            let by: Handles = from_fn(|i| [a, b, c, d][i] - self.handles[i]);
            let off: f64 =
                (0..16).map(|i| by[i / 4] * self.stiffness[i / 4][i % 4] * by[i % 4]).sum();
            (is_even && (a - c).abs() > 1e-6, off + first + second, p1, p2)
        });
        type Pair = (bool, f64, Point, Point);
        let order = |a: &Pair, b: &Pair| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1));
        let (.., p1, p2) = match em {
            None => costs.min_by(order)?,
            Some(em) => {
                let in_full = |(is_uneven, cost, p1, p2): Pair| {
                    let curve = CubicBez::new(self.ends[0].at, p1, p2, self.ends[1].at);
                    (is_uneven, cost + UNEVEN * unevenness(&curve, em), p1, p2)
                };
                // Unevenness is dear to work out, and only adds to a cost.
                let costs = Vec::from_iter(costs);
                let bound = in_full(costs.iter().copied().min_by(order)?);
                costs
                    .into_iter()
                    .filter(|it| order(it, &bound).is_le())
                    .map(in_full)
                    .min_by(order)?
            }
        };
        Some(CubicBez::new(self.ends[0].at, p1, p2, self.ends[1].at))
    }
}

/// How far the curvature rises and falls in all, on the eye's scale.
fn unevenness(curve: &CubicBez, em: f64) -> f64 {
    let levels = curvatures_along::<6>(curve).map(|curvature| (curvature * em).asinh());
    levels.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum()
}

/// For a symmetric, positive definite `matrix`, which needs no pivoting.
fn solved(mut matrix: [Handles; 4], mut values: Handles) -> Handles {
    for pivot in 0..4 {
        for row in (0..4).filter(|&row| row != pivot) {
            let (share, other) = (matrix[row][pivot] / matrix[pivot][pivot], matrix[pivot]);
            matrix[row].iter_mut().zip(other).for_each(|(entry, by)| *entry -= share * by);
            values[row] -= share * values[pivot];
        }
    }
    from_fn(|index| values[index] / matrix[index][index])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pieces_of_a_cubic_give_that_cubic_back() {
        let whole = CubicBez::new((0., 0.), (0., 90.), (110., 300.), (300., 300.));
        let pieces = [0.0..0.2, 0.2..0.7, 0.7..1.0].map(|range| whole.subsegment(range));
        let end =
            |at, direction: (f64, f64)| End { at, direction: direction.into(), may_turn: false };
        let ends = [end(whole.p0, (0.0, 1.0)), end(whole.p3, (1.0, 0.0))];
        let fit = FittedCubic::new(&Samples::of(&pieces, 0.0..3.0), ends, 0.0);
        assert!(fit.error < 0.2, "{}", fit.error);
        let CubicBez { p1, p2, .. } = fit.curve();
        assert!(p1.distance(whole.p1) < 2.0 && p2.distance(whole.p2) < 2.0, "{p1} {p2}");
    }
}
