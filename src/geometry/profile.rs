//! Curvature along an outline as the eye meets it, and the bumps in that.
//!
//! The outline is cut into runs at its corners. Along a run the curvature κ is blurred a little, so
//! that a kink or a tiny segment counts for as much as it shows. It is then put on the scale
//! asinh(κ·em), where equal ratios are equal steps and nearly straight is nearly zero. A bump is a
//! peak or a dip that stands out on both sides.

use kurbo::CubicBez;

use super::Meeting;
use super::blur::{Blur, is_line};

/// tan 15°. A larger turn ends a run.
const CORNER_SLOPE: f64 = 0.268;

/// A run, and what was found along it.
#[derive(Default)]
struct Followed {
    curves: Vec<CubicBez>,
    is_loop: bool,
    em: f64,
    /// The blurred curvature at each end of the run, and wherever it turns back.
    extremes: Vec<f64>,
}

/// Keeps its memory from one outline to the next.
#[derive(Default)]
pub(crate) struct CurvatureProfile {
    blur: Blur,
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
                let turns = reversals(extremes.iter().copied(), ratio).count().saturating_sub(1);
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
            let followed = &mut self.recent[0];
            (followed.is_loop, followed.em) = (is_loop, em);
            followed.curves.clear();
            followed.curves.extend(run);
            followed.find_extremes(&mut self.blur);
        }
        &self.recent[0].extremes
    }
}

impl Followed {
    fn find_extremes(&mut self, blur: &mut Blur) {
        let Self { curves, is_loop, em, extremes } = self;
        extremes.clear();
        blur.find_extremes(curves, *is_loop, *em, extremes);
        extremes.iter_mut().for_each(|value| *value = on_eye_scale(*value));
        let highest = || (0..extremes.len()).max_by(|&a, &b| extremes[a].total_cmp(&extremes[b]));
        if let Some(highest) = is_loop.then(highest).flatten() {
            extremes.rotate_left(highest);
            extremes.push(extremes[0]);
        }
    }
}

/// Each place where `levels` set off the other way, and then go on by more than `ratio`. It comes with
/// whether they rise from there. The first is only where they start to move, and the rest are bumps.
#[inline]
pub(crate) fn reversals(
    levels: impl Iterator<Item = f64>,
    ratio: f64,
) -> impl Iterator<Item = (usize, bool)> {
    let (mut is_rising, mut low, mut high) = (None, (0, f64::INFINITY), (0, 0.0));
    levels.enumerate().filter_map(move |place @ (_, level)| {
        low = if level < low.1 { place } else { low };
        high = if level > high.1 { place } else { high };
        let (from, rises) = match is_rising {
            None | Some(false) if level > ratio * low.1 => (low.0, true),
            None | Some(true) if high.1 > ratio * level => (high.0, false),
            _ => return None,
        };
        (is_rising, low, high) = (Some(rises), place, place);
        Some((from, rises))
    })
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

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
