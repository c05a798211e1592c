//! The curvature along one run of an outline, blurred as the eye blurs it.
//!
//! The run is cut into pieces, each with one curvature. That makes its curvature a sum of jumps, and a
//! blurred jump has a formula. Lengths are in thousandths of an em, and curvatures in radians an em.
//!
//! Every fix is judged by this, so it works on four numbers at a time, in single precision.

use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

use kurbo::{CubicBez, Vec2};

use super::Meeting;

/// Three standard deviations of the blur.
pub(crate) const BLUR_REACH: f64 = 12.0;
/// Of u¹¹, u⁹ and so on down, with u in reaches: how much more than half of a jump the blur carries to u.
/// They are a least-squares fit to a Gaussian that is cut off at the reach, to 0.03% of the jump.
const CARRIED: [f32; 6] = [-0.18699, 0.869689, -1.781915, 2.15632, -1.754429, 1.197325];
/// The places around a kink where its peak or dip may lie. They stand for all that are nearer than
/// [`NEAR_A_KINK`].
const AROUND_A_KINK: [f64; 7] = [-7.5, -5.0, -2.5, 0.0, 2.5, 5.0, 7.5];
const NEAR_A_KINK: f64 = 8.01;
/// A turn of this many radians adds 3% to a curvature of 1, so its peak need not be looked for.
const UNSEEN_KINK: f32 = 3e-4;
/// A shorter piece counts as a kink, and a kink as a piece of this length.
const NO_LENGTH: f32 = 0.05;

type Quad = [f32; 4];

/// Four pieces of a cubic.
struct Cuts {
    /// At their starts and at their ends, how much each leg adds to the velocity.
    weights: [[Quad; 3]; 2],
    /// How much of the parameter each covers.
    spans: Quad,
}

/// For 2, 4, 8 and 16 pieces. They are shorter towards the ends, where a curve meets the next.
static CUTS: LazyLock<[Vec<Cuts>; 4]> = LazyLock::new(|| {
    [2, 4, 8, 16].map(|count: usize| {
        // Just inside its end, a curve has a direction even if the handle there is retracted.
        let cut = |cut: usize| {
            ((1.0 - (PI * cut.min(count) as f64 / count as f64).cos()) / 2.0)
                .clamp(1e-6, 1.0 - 1e-6)
        };
        let weight = |t: f64, leg: usize| [(1.0 - t).powi(2), 2.0 * (1.0 - t) * t, t * t][leg];
        let four = |first: usize| Cuts {
            weights: from_fn(|end| {
                from_fn(|leg| from_fn(|lane| weight(cut(first + lane + end), leg) as f32))
            }),
            spans: from_fn(|lane| (cut(first + lane + 1) - cut(first + lane)) as f32),
        };
        (0..count).step_by(4).map(four).collect()
    })
});

/// Where the curvature changes, and by how much.
#[derive(Clone, Copy)]
struct Jump {
    at: f64,
    by: f32,
}

/// Keeps its memory from one run to the next.
#[derive(Default)]
pub(super) struct Blur {
    jumps: Vec<Jump>,
    /// Of each piece.
    middles: Vec<f64>,
    /// Where those are that may show.
    kinks: Vec<f64>,
    /// Where the blurred curvature is wanted, in order.
    places: Vec<f64>,
    length: f64,
    /// Of the latest piece.
    curvature: f32,
    /// The turn since then, in radians.
    kink: f32,
}

impl Blur {
    /// Adds to `extremes` the curvature at each end of `run`, and wherever it turns back.
    pub fn find_extremes(
        &mut self,
        run: &[CubicBez],
        is_loop: bool,
        em: f64,
        extremes: &mut Vec<f64>,
    ) {
        self.jumps.clear();
        self.middles.clear();
        self.kinks.clear();
        (self.length, self.curvature, self.kink) = (0.0, 0.0, 0.0);
        let mut heading =
            run.last().filter(|_| is_loop).map_or(Vec2::ZERO, |last| end_directions(last)[1]);
        run.iter().for_each(|curve| heading = self.add(curve, heading, 1000.0 / em));
        if self.middles.is_empty() {
            return;
        }
        self.add_kink(self.curvature);
        self.choose_places(is_loop);
        let before = self.extend_past_ends(is_loop);
        self.sweep(before, extremes);
    }

    /// Adds the pieces of `curve`, which the run comes to with `heading`. Returns the heading after it.
    fn add(&mut self, curve: &CubicBez, heading: Vec2, scale: f64) -> Vec2 {
        let [leaving, arriving] = end_directions(curve);
        // Less than this is the noise of a node that lies between whole units.
        if heading.cross(leaving).abs() > 1e-9 * heading.dot(leaving) {
            let lengths = (heading.hypot2() * leaving.hypot2()).sqrt();
            let [sine, cosine] =
                [heading.cross(leaving), heading.dot(leaving)].map(|x| x / lengths);
            self.kink += angle(sine as f32, cosine as f32);
        }
        if is_line(curve) {
            self.add_piece(((curve.p3 - curve.p0).length() * scale) as f32, 0.0);
            return arriving;
        }
        let legs = [curve.p1 - curve.p0, curve.p2 - curve.p1, curve.p3 - curve.p2];
        let size = legs.iter().map(|leg| leg.hypot2()).sum::<f64>() * 3.0 * scale * scale;
        let is_cubic = (legs[0] - 2.0 * legs[1] + legs[2]).hypot2() >= 1e-6;
        // No curve on whole units has just these sizes, so noise in a shifted copy cannot decide.
        let doublings =
            usize::from(size > 100.1) + usize::from(size > 400.1) + usize::from(is_cubic);
        let (xs, ys) =
            (legs.map(|leg| (leg.x * scale) as f32), legs.map(|leg| (leg.y * scale) as f32));
        for Cuts { weights, spans } in &CUTS[doublings] {
            let along = |legs: [f32; 3], [a, b, c]: &[Quad; 3]| -> Quad {
                from_fn(|i| (legs[0] * a[i] + legs[2] * c[i]) + legs[1] * b[i])
            };
            let [x0, y0] = [along(xs, &weights[0]), along(ys, &weights[0])];
            let [x1, y1] = [along(xs, &weights[1]), along(ys, &weights[1])];
            let speed0: Quad = from_fn(|i| (x0[i] * x0[i] + y0[i] * y0[i]).sqrt());
            let speed1: Quad = from_fn(|i| (x1[i] * x1[i] + y1[i] * y1[i]).sqrt());
            let per_speeds: Quad = from_fn(|i| (speed0[i] * speed1[i] + 1e-30).recip());
            let sines: Quad = from_fn(|i| (x0[i] * y1[i] - y0[i] * x1[i]) * per_speeds[i]);
            let cosines: Quad = from_fn(|i| (x0[i] * x1[i] + y0[i] * y1[i]) * per_speeds[i]);
            let lengths: Quad = from_fn(|i| 1.5 * (speed0[i] + speed1[i]) * spans[i]);
            (0..4).for_each(|i| self.add_piece(lengths[i], angle(sines[i], cosines[i])));
        }
        arriving
    }

    fn add_piece(&mut self, length: f32, turn: f32) {
        if length < NO_LENGTH {
            self.kink += turn;
            return;
        }
        let curvature = 1000.0 * turn / length;
        self.add_kink(curvature);
        self.jumps.push(Jump { at: self.length, by: curvature - self.curvature });
        self.middles.push(self.length + f64::from(length) / 2.0);
        (self.length, self.curvature) = (self.length + f64::from(length), curvature);
    }

    /// Adds the turn since the latest piece, as a jump up and a jump down again. `next` is the curvature
    /// after it.
    #[inline]
    fn add_kink(&mut self, next: f32) {
        if self.kink == 0.0 {
            return;
        }
        let (turn, half) = (std::mem::take(&mut self.kink), f64::from(NO_LENGTH) / 2.0);
        let by = 1000.0 * turn / NO_LENGTH;
        self.jumps.extend([
            Jump { at: self.length - half, by },
            Jump { at: self.length + half, by: -by },
        ]);
        // It shows first on the flatter side.
        if turn.abs() > UNSEEN_KINK * self.curvature.abs().min(next.abs()).max(1.0) {
            self.kinks.push(self.length);
        }
    }

    fn choose_places(&mut self, is_loop: bool) {
        let Self { middles, kinks, places, length, .. } = self;
        if let (true, Some(&first), Some(&last)) = (is_loop, kinks.first(), kinks.last()) {
            kinks.insert(0, last - *length);
            kinks.push(first + *length);
        }
        places.clear();
        places.push(0.0);
        let mut rest = &middles[..];
        for (index, &kink) in kinks.iter().enumerate() {
            let before = rest.iter().take_while(|&&middle| middle < kink - NEAR_A_KINK).count();
            places.extend(&rest[..before]);
            rest = &rest[before..];
            rest = &rest[rest.iter().take_while(|&&middle| middle < kink + NEAR_A_KINK).count()..];
            let from = index.checked_sub(1).map_or(0.0, |index| kinks[index].midpoint(kink));
            let to = kinks.get(index + 1).map_or(*length, |next| next.midpoint(kink));
            let within = from.max(0.0)..=to.min(*length);
            places
                .extend(AROUND_A_KINK.iter().map(|by| kink + by).filter(|at| within.contains(at)));
        }
        places.extend(rest);
        places.push(*length);
    }

    /// Goes on round a loop, and mirrors any other run at its ends. Returns the curvature before all jumps.
    fn extend_past_ends(&mut self, is_loop: bool) -> f64 {
        let Self { jumps, length, curvature, .. } = self;
        // The run's first jump is from nothing.
        let mut before = 0.0;
        if let Some(first) = jumps.iter_mut().find(|jump| jump.at == 0.0) {
            before = if is_loop { *curvature } else { first.by };
            first.by -= before;
        }
        let count = jumps.len();
        let near_start = jumps.iter().take_while(|jump| jump.at < BLUR_REACH).count();
        let near_end = jumps.iter().rev().take_while(|jump| jump.at > *length - BLUR_REACH).count();
        let mut copy = |range: std::ops::Range<usize>, end: f64| {
            let first = jumps.len();
            jumps.extend_from_within(range);
            let copies = &mut jumps[first..];
            if is_loop {
                copies.iter_mut().for_each(|jump| jump.at += 2.0 * end - *length);
            } else {
                copies.reverse();
                copies
                    .iter_mut()
                    .for_each(|jump| *jump = Jump { at: 2.0 * end - jump.at, by: -jump.by });
            }
            copies.len()
        };
        let [head, tail] = [0..near_start, count - near_end..count];
        let (after_end, before_start) = if is_loop { (head, tail) } else { (tail, head) };
        copy(after_end, *length);
        let added = copy(before_start, 0.0);
        jumps.rotate_right(added);
        f64::from(before) - jumps[..added].iter().map(|jump| f64::from(jump.by)).sum::<f64>()
    }

    /// `passed` is the curvature that the jumps out of reach behind a place add up to.
    fn sweep(&mut self, mut passed: f64, extremes: &mut Vec<f64>) {
        self.places.resize(self.places.len().next_multiple_of(4), self.length);
        let mut jumps = &self.jumps[..];
        let (mut last, mut is_rising) = (None, None);
        for places in self.places.as_chunks::<4>().0 {
            while let [jump, rest @ ..] = jumps
                && jump.at <= places[0] - BLUR_REACH
            {
                (passed, jumps) = (passed + f64::from(jump.by), rest);
            }
            let mut sums: Quad = [0.0; 4];
            let offsets = places.map(|place| ((place - places[0]) * (1.0 / BLUR_REACH)) as f32);
            for jump in jumps.iter().take_while(|jump| jump.at < places[3] + BLUR_REACH) {
                let past = ((places[0] - jump.at) * (1.0 / BLUR_REACH)) as f32;
                sums = from_fn(|lane| sums[lane] + jump.by * carried(past + offsets[lane]));
            }
            for value in sums.map(|sum| passed + f64::from(sum)) {
                if let Some(last) = last.replace(value)
                    && is_rising.replace(value > last) != Some(value > last)
                {
                    extremes.push(last);
                }
            }
        }
        extremes.extend(last);
    }
}

/// The share of a jump that the blur carries to a place so many reaches past it.
#[inline(always)]
fn carried(past: f32) -> f32 {
    // `clamp` takes more care of NaN, and more instructions.
    let u = if past < 1.0 { past } else { 1.0 };
    let u = if u > -1.0 { u } else { -1.0 };
    0.5 + u * CARRIED[1..].iter().fold(CARRIED[0], |sum, factor| sum * (u * u) + factor)
}

pub(super) fn is_line(curve: &CubicBez) -> bool {
    let chord = curve.p3 - curve.p0;
    [curve.p1, curve.p2]
        .iter()
        .all(|&handle| (handle - curve.p0).cross(chord).abs() <= 1e-9 * chord.hypot2())
        && chord != Vec2::ZERO
}

fn end_directions(curve: &CubicBez) -> [Vec2; 2] {
    let Meeting { before, after } = Meeting::of(curve, curve).past_retracted_handles();
    [after.tangent, before.tangent]
}

/// The least cosine of an angle that [`small_angle`] serves for.
const SMALL_ANGLE: f32 = 0.85;

fn angle(sine: f32, cosine: f32) -> f32 {
    if cosine > SMALL_ANGLE { small_angle(sine) } else { sine.atan2(cosine) }
}

/// The start of the series for asin, which is far quicker.
#[inline(always)]
fn small_angle(sine: f32) -> f32 {
    sine * (1.0 + sine * sine * (1.0 / 6.0 + 0.085 * sine * sine))
}

#[cfg(test)]
mod tests {
    use kurbo::{Affine, ParamCurve, PathSeg, Point};

    use super::*;

    fn extremes(run: &[CubicBez], is_loop: bool) -> Vec<f64> {
        let mut extremes = Vec::new();
        Blur::default().find_extremes(run, is_loop, 1000.0, &mut extremes);
        extremes
    }

    fn peak(run: &[CubicBez], is_loop: bool) -> f64 {
        extremes(run, is_loop).into_iter().map(f64::abs).fold(0.0, f64::max)
    }

    fn line(from: Point, to: Point) -> CubicBez {
        PathSeg::Line(kurbo::Line::new(from, to)).to_cubic()
    }

    /// Of a Gaussian with a standard deviation of 4.
    fn density(at: f64) -> f64 {
        (-at * at / 32.0).exp() / (32.0 * PI).sqrt()
    }

    #[test]
    fn a_jump_is_carried_as_a_gaussian_carries_it() {
        let mut share = 0.0;
        for hundredths in -2000..2000 {
            share += density((f64::from(hundredths) - 0.5) / 100.0) / 100.0;
            let past = f64::from(hundredths) / 100.0 / BLUR_REACH;
            assert!((f64::from(carried(past as f32)) - share).abs() < 0.002, "{past}");
        }
    }

    #[test]
    fn a_kink_peaks_at_its_turn_times_the_density_however_far_along_it_lies() {
        for length in [20.0, 1e3, 1e6] {
            let (node, turn) = (Point::new(length, 0.0), 0.1);
            let run = [line(Point::ZERO, node), line(node, node + 50.0 * Vec2::from_angle(turn))];
            assert!((peak(&run, false) / (1000.0 * turn * density(0.0)) - 1.0).abs() < 0.01);
        }
    }

    #[test]
    fn a_slight_kink_beside_a_tight_curve_shows_on_the_flat_side_either_way_round() {
        // The curve turns left, and at its very end hooks right, where it meets the line with a kink.
        let curve = CubicBez::new((75., 307.), (82., 307.), (81., 311.), (82., 314.));
        let run = [curve, line(curve.p3, Point::new(91., 345.))];
        let back = [run[1], run[0]].map(|c| CubicBez::new(c.p3, c.p2, c.p1, c.p0));
        assert!(extremes(&run, false).iter().any(|&curvature| curvature < -0.2));
        assert!(extremes(&back, false).iter().any(|&curvature| curvature > 0.2));
    }

    #[test]
    fn neither_the_start_of_a_loop_nor_its_direction_changes_its_peak() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..50 {
            // Quarters of a circle, with a kink at each node, and one node very near to another.
            let (radius, mut run) = (15.0 + 200.0 * random.f64(), Vec::new());
            for turns in 0..4 {
                let tilt = 1.0 + 0.1 * random.f64();
                let quarter = CubicBez::new((1.0, 0.0), (tilt, 0.55), (0.55, 1.0), (0.0, 1.0));
                run.push(
                    Affine::scale(radius) * Affine::rotate(f64::from(turns) * PI / 2.0) * quarter,
                );
            }
            let parts = [0.0..0.02, 0.02..1.0].map(|part| run[0].subsegment(part));
            run.splice(..1, parts);
            let first = peak(&run, true);
            for _ in 0..run.len() {
                run.rotate_left(1);
                let back = run.iter().rev().map(|c| CubicBez::new(c.p3, c.p2, c.p1, c.p0));
                for run in [run.clone(), back.collect()] {
                    assert!((peak(&run, true) / first - 1.0).abs() < 0.01, "{radius}");
                }
            }
        }
    }
}
