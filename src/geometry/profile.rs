//! Curvature along an outline as the eye meets it, and the bumps in that.
//!
//! The outline is cut into runs at its corners. Along a run the curvature κ is blurred a little, so
//! that a kink or a tiny segment counts for as much as it shows. It is then put on the scale
//! asinh(κ·em), where equal ratios are equal steps and nearly straight is nearly zero. A bump is a
//! peak or a dip that stands out on both sides.
//!
//! Lengths here are in thousandths of an em, and curvatures in radians an em.

use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use kurbo::{CubicBez, Vec2};

use super::{Meeting, velocity};

/// tan 15°. A larger turn ends a run.
const CORNER_SLOPE: f64 = 0.268;
/// The standard deviation of the blur, and how far it reaches.
const BLUR: f64 = 4.0;
pub(crate) const BLUR_REACH: f64 = 3.0 * BLUR;
/// The places around a kink where its peak or dip may lie.
const AROUND_A_KINK: [f64; 7] = [-7.5, -5.0, -2.5, 0.0, 2.5, 5.0, 7.5];
/// A turn of this many radians adds 3% to a curvature of 1, so its peak need not be looked for.
const UNSEEN_KINK: f64 = 3e-4;
/// A shorter piece counts as a kink.
const NO_LENGTH: f64 = 0.05;
const MAX_PIECES: usize = 16;
/// Entries of [`KERNEL`] in a unit of length.
const FINENESS: f64 = 8.0;

/// At each distance, the part of a step that the blur carries so far, and the height that it gives a kink.
static KERNEL: LazyLock<Vec<[f64; 2]>> = LazyLock::new(|| {
    let height =
        |entry: f64| (-0.5 * (entry / FINENESS / BLUR).powi(2)).exp() / (BLUR * TAU.sqrt());
    let last = (BLUR_REACH * FINENESS) as usize;
    let beyond = |entry: usize| (entry..last).map(|entry| height(entry as f64 + 0.5)).sum::<f64>();
    (0..=last + 1)
        .map(|entry| [0.5 * beyond(entry) / beyond(0), 1000.0 * height(entry as f64)])
        .collect()
});

/// Parameters that lie closer together towards the ends, where a curve meets the next.
static CUTS: LazyLock<[f64; MAX_PIECES + 1]> = LazyLock::new(|| {
    std::array::from_fn(|cut| (1.0 - (PI * cut as f64 / MAX_PIECES as f64).cos()) / 2.0)
});

/// A part of a run with one curvature.
#[derive(Clone, Copy)]
struct Piece {
    start: f64,
    curvature: f64,
    /// What it adds to the curvature of the piece before it.
    step: f64,
    /// The turn at its start, in radians.
    kink: f64,
}

/// A run, and what was found along it.
#[derive(Default)]
struct Followed {
    curves: Vec<CubicBez>,
    is_loop: bool,
    em: f64,
    extremes: Vec<f64>,
}

/// Keeps its memory from one outline to the next.
#[derive(Default)]
pub(crate) struct CurvatureProfile {
    pieces: Vec<Piece>,
    length: f64,
    /// The turn since the last piece.
    kink: f64,
    places: Vec<f64>,
    /// The blurred curvature at each end of the run, and wherever it turns back.
    extremes: Vec<f64>,
    /// The latest first. Each change is compared with what the one before it left, so runs come again.
    recent: [Followed; 6],
}

pub(crate) fn ends_run(before: &CubicBez, after: &CubicBez) -> bool {
    Meeting::of(before, after).past_retracted_handles().slope() > CORNER_SLOPE
}

/// exp(asinh `curvature`), in which a step on the eye's scale is a ratio.
#[inline]
pub(crate) fn on_eye_scale(curvature: f64) -> f64 {
    let size = curvature.abs() + (curvature * curvature + 1.0).sqrt();
    if curvature < 0.0 { size.recip() } else { size }
}

impl CurvatureProfile {
    /// How many bumps along `curves` stand out by more than each of `prominences`.
    pub fn bumps<const N: usize>(
        &mut self,
        curves: &[CubicBez],
        is_closed: bool,
        em: f64,
        prominences: [f64; N],
    ) -> [usize; N] {
        // A curve of no length draws nothing, so it ends no run.
        let is_point = |curve: &CubicBez| [curve.p1, curve.p2, curve.p3] == [curve.p0; 3];
        if curves.iter().any(is_point) {
            let drawn = Vec::from_iter(curves.iter().copied().filter(|curve| !is_point(curve)));
            return self.bumps(&drawn, is_closed, em, prominences);
        }
        let (count, ratios, mut bumps) = (curves.len(), prominences.map(f64::exp), [0; N]);
        let mut add = |extremes: &[f64], is_loop: bool| {
            for (bumps, ratio) in bumps.iter_mut().zip(ratios) {
                let turns = count_turns(extremes, ratio);
                *bumps += turns + usize::from(is_loop && turns > 0);
            }
        };
        let is_start = |index: usize| match index {
            0 => !is_closed || ends_run(&curves[count - 1], &curves[0]),
            _ => ends_run(&curves[index - 1], &curves[index]),
        };
        let Some(first) = (0..count).find(|&index| is_start(index)) else {
            add(self.extremes_of(curves.iter(), true, em), true);
            return bumps;
        };
        let mut start = first;
        for end in (first + 1..count).filter(|&index| is_start(index)) {
            add(self.extremes_of(curves[start..end].iter(), false, em), false);
            start = end;
        }
        add(self.extremes_of(curves[start..].iter().chain(&curves[..first]), false, em), false);
        bumps
    }

    /// The extremes of one run. Those of a loop start and end with the highest.
    fn extremes_of<'c>(
        &mut self,
        run: impl Iterator<Item = &'c CubicBez> + Clone,
        is_loop: bool,
        em: f64,
    ) -> &[f64] {
        if run.clone().all(is_line) {
            return &[];
        }
        let known = self.recent.iter().position(|known| {
            (known.is_loop, known.em) == (is_loop, em) && known.curves.iter().eq(run.clone())
        });
        let last = known.unwrap_or(self.recent.len() - 1);
        self.recent[..=last].rotate_right(1);
        if known.is_none() {
            let mut curves = std::mem::take(&mut self.recent[0].curves);
            curves.clear();
            curves.extend(run);
            self.follow(&curves, is_loop, em);
            let spare = std::mem::take(&mut self.recent[0].extremes);
            let extremes = std::mem::replace(&mut self.extremes, spare);
            self.recent[0] = Followed { curves, is_loop, em, extremes };
        }
        &self.recent[0].extremes
    }

    fn follow(&mut self, run: &[CubicBez], is_loop: bool, em: f64) {
        self.extremes.clear();
        self.pieces.clear();
        (self.length, self.kink) = (0.0, 0.0);
        let mut heading =
            run.last().filter(|_| is_loop).map_or(Vec2::ZERO, |last| end_directions(last)[1]);
        run.iter().for_each(|curve| heading = self.add(curve, heading, 1000.0 / em));
        if self.pieces.is_empty() {
            return;
        }
        self.choose_places(is_loop);
        self.extend_past_ends(is_loop);
        self.find_extremes();
        self.extremes.iter_mut().for_each(|value| *value = on_eye_scale(*value));
        if is_loop {
            let highest = (0..self.extremes.len())
                .max_by(|&a, &b| self.extremes[a].total_cmp(&self.extremes[b]));
            self.extremes.rotate_left(highest.unwrap_or(0));
            self.extremes.push(self.extremes[0]);
        }
    }

    /// Adds the pieces of `curve`, which the run comes to with `heading`. Returns the heading after it.
    fn add(&mut self, curve: &CubicBez, heading: Vec2, scale: f64) -> Vec2 {
        let [leaving, arriving] = end_directions(curve);
        if heading.cross(leaving) != 0.0 {
            self.kink += angle_between(heading / heading.length(), leaving / leaving.length());
        }
        if is_line(curve) {
            self.add_piece((curve.p3 - curve.p0).length() * scale, 0.0);
            return arriving;
        }
        let legs = [curve.p1 - curve.p0, curve.p2 - curve.p1, curve.p3 - curve.p2];
        let size = legs.iter().map(|leg| leg.hypot2()).sum::<f64>() * 3.0 * scale * scale;
        let is_quadratic = (legs[0] - 2.0 * legs[1] + legs[2]).hypot2() < 1e-6;
        // No curve on whole units has just these sizes, so noise in a shifted copy cannot decide.
        let stride = match size {
            ..100.1 => 4,
            ..400.1 => 2,
            _ => 1,
        } << usize::from(is_quadratic);
        let (mut direction, mut speed) = (leaving / leaving.length(), 3.0 * legs[0].length());
        for cut in (stride..=MAX_PIECES).step_by(stride) {
            let (ahead, span) = (velocity(curve, CUTS[cut]), CUTS[cut] - CUTS[cut - stride]);
            let next_speed = 3.0 * ahead.length();
            let next = if next_speed > 1e-9 {
                ahead * (3.0 / next_speed)
            } else {
                arriving / arriving.length()
            };
            self.add_piece(
                speed.midpoint(next_speed) * span * scale,
                angle_between(direction, next),
            );
            (direction, speed) = (next, next_speed);
        }
        arriving
    }

    #[inline]
    fn add_piece(&mut self, length: f64, turn: f64) {
        if !turn.is_finite() {
            return;
        }
        if length < NO_LENGTH {
            self.kink += turn;
            return;
        }
        let curvature = 1000.0 * turn / length;
        let step = self.pieces.last().map_or(0.0, |last| curvature - last.curvature);
        self.pieces.push(Piece {
            start: self.length,
            curvature,
            step,
            kink: std::mem::take(&mut self.kink),
        });
        self.length += length;
    }

    fn choose_places(&mut self, is_loop: bool) {
        let Self { pieces, places, length, .. } = self;
        let ends = pieces[1..].iter().map(|piece| piece.start).chain([*length]);
        places.clear();
        places.push(0.0);
        places.extend(pieces.iter().zip(ends).map(|(piece, end)| piece.start.midpoint(end)));
        places.push(*length);
        let plain = places.len();
        for piece in pieces
            .iter()
            .filter(|piece| piece.kink.abs() > UNSEEN_KINK * piece.curvature.abs().max(1.0))
        {
            let around = AROUND_A_KINK.iter().map(|by| piece.start + by);
            places.extend(
                around.map(
                    |at| if is_loop { at.rem_euclid(*length) } else { at.clamp(0.0, *length) },
                ),
            );
        }
        if places.len() > plain {
            places.sort_unstable_by(f64::total_cmp);
        }
    }

    /// Goes on round a loop, and mirrors any other run at its ends.
    fn extend_past_ends(&mut self, is_loop: bool) {
        let (length, count) = (self.length, self.pieces.len());
        if is_loop {
            self.pieces[0].step = self.pieces[0].curvature - self.pieces[count - 1].curvature;
        }
        let near_start = self.pieces.partition_point(|piece| piece.start < BLUR_REACH);
        let near_end = self.pieces.partition_point(|piece| piece.start < length - BLUR_REACH);
        let shifted = |piece: Piece, by: f64| Piece { start: piece.start + by, ..piece };
        let mirrored = |piece: Piece, about: f64| Piece {
            start: 2.0 * about - piece.start,
            curvature: piece.curvature - piece.step,
            step: -piece.step,
            kink: piece.kink,
        };
        let pieces = &mut self.pieces;
        match is_loop {
            true => (0..near_start).for_each(|index| pieces.push(shifted(pieces[index], length))),
            false => (near_end.max(1)..count)
                .rev()
                .for_each(|index| pieces.push(mirrored(pieces[index], length))),
        }
        let after = pieces.len();
        match is_loop {
            true => {
                (near_end..count).for_each(|index| pieces.push(shifted(pieces[index], -length)))
            }
            false => {
                (1..near_start).rev().for_each(|index| pieces.push(mirrored(pieces[index], 0.0)))
            }
        }
        let before = pieces.len() - after;
        pieces.rotate_right(before);
    }

    fn find_extremes(&mut self) {
        let Self { pieces, places, extremes, .. } = self;
        let (kernel, mut first) = (&KERNEL[..], 0);
        for &place in places.iter() {
            while pieces.get(first).is_some_and(|piece| piece.start <= place - BLUR_REACH) {
                first += 1;
            }
            let mut value = if first > 0 {
                pieces[first - 1].curvature
            } else {
                pieces[0].curvature - pieces[0].step
            };
            for piece in pieces[first..].iter().take_while(|piece| piece.start < place + BLUR_REACH)
            {
                let entry = (place - piece.start).abs() * FINENESS;
                // Converting to 32 bits and back takes far fewer instructions than to 64.
                let whole = entry as u32;
                let (near, far) = (kernel[whole as usize], kernel[whole as usize + 1]);
                let part = entry - f64::from(whole);
                let carried = near[0] + (far[0] - near[0]) * part;
                value += piece.step * if place < piece.start { carried } else { 1.0 - carried }
                    + piece.kink * near[1];
            }
            match extremes[..] {
                [.., earlier, ref mut last] if (value - *last) * (*last - earlier) >= 0.0 => {
                    *last = value
                }
                _ => extremes.push(value),
            }
        }
    }
}

/// How often `values` turn back by more than `ratio`.
fn count_turns(values: &[f64], ratio: f64) -> usize {
    let (mut turns, mut is_rising, mut low, mut high) = (0, None, f64::INFINITY, 0.0_f64);
    for &value in values {
        (low, high) = (low.min(value), high.max(value));
        if is_rising != Some(true) && value > ratio * low {
            (turns, is_rising, high) =
                (turns + usize::from(is_rising.is_some()), Some(true), value);
        } else if is_rising != Some(false) && high > ratio * value {
            (turns, is_rising, low) =
                (turns + usize::from(is_rising.is_some()), Some(false), value);
        }
    }
    turns
}

fn is_line(curve: &CubicBez) -> bool {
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

/// For unit vectors.
#[inline]
fn angle_between(a: Vec2, b: Vec2) -> f64 {
    let sine = a.cross(b);
    // The start of the series for asin, which is far quicker.
    if a.dot(b) > 0.85 {
        sine * (1.0 + sine * sine * (1.0 / 6.0 + 0.085 * sine * sine))
    } else {
        sine.atan2(a.dot(b))
    }
}

#[cfg(test)]
mod tests {
    use kurbo::{Affine, Line, Point};

    use super::*;

    /// Four quarters whose handles are `share` of the radii.
    fn oval([width, height]: [f64; 2], share: f64) -> Vec<CubicBez> {
        let quarter = CubicBez::new((1.0, 0.0), (1.0, share), (share, 1.0), (0.0, 1.0));
        let turned = |turns: u8| {
            Affine::scale_non_uniform(width, height)
                * Affine::rotate(f64::from(turns) * PI / 2.0)
                * quarter
        };
        (0..4).map(turned).collect()
    }

    fn bumps(curves: &[CubicBez], is_closed: bool) -> usize {
        CurvatureProfile::default().bumps(curves, is_closed, 1000.0, [0.2])[0]
    }

    #[test]
    fn a_circle_has_none_an_ellipse_four_and_a_squarish_oval_eight() {
        assert_eq!(bumps(&oval([200.0, 200.0], 0.5523), true), 0);
        assert_eq!(bumps(&oval([200.0, 300.0], 0.5523), true), 4);
        assert_eq!(bumps(&oval([200.0, 200.0], 0.7), true), 8);
    }

    #[test]
    fn a_kink_is_a_bump_if_its_blurred_peak_stands_out() {
        // A turn of θ peaks at 1000·θ / (4·√2π). On a radius of 200, that stands out by 0.2 at 0.64°.
        let with_kink = |degrees: f64| {
            let quarters = oval([200.0, 200.0], 0.5523);
            [quarters[0], Affine::rotate_about(degrees.to_radians(), quarters[1].p0) * quarters[1]]
        };
        assert_eq!(bumps(&with_kink(0.5), false), 0);
        assert_eq!(bumps(&with_kink(0.8), false), 1);
    }

    #[test]
    fn a_rounded_corner_is_one_and_a_sharp_one_ends_the_run() {
        let line = |from: Point, to: Point| kurbo::PathSeg::Line(Line::new(from, to)).to_cubic();
        let corner = oval([50.0, 50.0], 0.5523)[0];
        let into = line((50.0, -200.0).into(), corner.p0);
        assert_eq!(bumps(&[into, corner, line(corner.p3, (-200.0, 50.0).into())], false), 1);
        let doubled = line(corner.p0, corner.p0);
        assert_eq!(
            bumps(&[into, doubled, corner, line(corner.p3, (-200.0, 50.0).into())], false),
            1
        );
        assert_eq!(bumps(&[into, corner, line(corner.p3, (0.0, -200.0).into())], false), 0);
    }
}
