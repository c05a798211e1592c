//! What can be asked of a join.

use std::ops::RangeInclusive;

use kurbo::Vec2;

use crate::geometry::{Arm, Meeting, on_eye_scale};
use crate::outline::Join;

/// A number that a join has. Side 0 is before the node, and side 1 after it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Measure {
    /// log |κ before / κ after|.
    Ratio,
    /// The same at a landmark, where this master has `weight` and the others add up to `rest`.
    BlendedRatio { weight: f64, rest: Meeting },
    /// How much the curvature rises from before to after, on the scale asinh(κ·em).
    Rise { em: f64 },
    /// The angle between the tangents.
    Turn,
    /// One side's curvature, in multiples of `unit`.
    Curvature { side: usize, unit: f64 },
    /// How far one side's outer handle lies off its tangent, in multiples of `unit`.
    Height { side: usize, unit: f64 },
    /// The length of one side's tangent, in multiples of `unit`.
    Length { side: usize, unit: f64 },
    /// One side's angle to the direction `from`.
    Heading { side: usize, from: Vec2 },
    /// How far the node lies to the left of its handles' line, halfway to a master that has `other`.
    HalfwayOffset { other: Meeting },
    /// How far the node has moved in the direction `along`. See [`super::Fit::demand_movement`].
    Movement { along: Vec2 },
}

impl Measure {
    /// The value, and its gradient by the tangent and bend of each arm.
    #[inline]
    pub fn linearize(self, meeting: Meeting) -> (f64, [Vec2; 4]) {
        let arms = meeting.arms();
        let turning = |arm: Arm| arm.tangent.turn_90() / arm.tangent.hypot2();
        let mut gradient = [Vec2::ZERO; 4];
        let value = match self {
            Self::Ratio => return ratio(meeting),
            Self::BlendedRatio { weight, rest } => {
                let (value, blended) =
                    ratio(Meeting::blend([(weight, meeting), (1.0, rest)].into_iter()));
                gradient = blended.map(|slope| slope * weight);
                value
            }
            Self::Rise { em } => {
                let [before, after] = [0, 1].map(|side| {
                    let (curvature, slopes) =
                        Self::Curvature { side, unit: em.recip() }.linearize(meeting);
                    let by = (2.0 * side as f64 - 1.0) / (curvature * curvature + 1.0).sqrt();
                    (gradient[2 * side], gradient[2 * side + 1]) =
                        (slopes[2 * side] * by, slopes[2 * side + 1] * by);
                    on_eye_scale(curvature)
                });
                (after / before).ln()
            }
            Self::Turn => {
                (gradient[0], gradient[2]) = (-turning(arms[0]), turning(arms[1]));
                angle(arms[0].tangent, arms[1].tangent)
            }
            Self::Curvature { side, unit } => {
                let Arm { tangent, bend } = arms[side];
                let square = tangent.hypot2();
                let scale = 2.0 / 3.0 / (square * square.sqrt() * unit);
                let curvature = scale * tangent.cross(bend);
                gradient[2 * side] = -bend.turn_90() * scale - tangent * (3.0 * curvature / square);
                gradient[2 * side + 1] = tangent.turn_90() * scale;
                curvature
            }
            Self::Height { side, unit } => {
                let Arm { tangent, bend } = arms[side];
                let scale = (tangent.length() * unit).recip();
                let height = tangent.cross(bend) * scale;
                gradient[2 * side] =
                    -bend.turn_90() * scale - tangent * (height / tangent.hypot2());
                gradient[2 * side + 1] = tangent.turn_90() * scale;
                height
            }
            Self::Length { side, unit } => {
                let length = arms[side].tangent.length();
                gradient[2 * side] = arms[side].tangent / (length * unit);
                length / unit
            }
            Self::Heading { side, from } => {
                gradient[2 * side] = turning(arms[side]);
                angle(from, arms[side].tangent)
            }
            Self::HalfwayOffset { other } => {
                let [u, v] = meeting.halfway(other).arms().map(|arm| arm.tangent);
                let span = (u + v).length();
                let offset = u.cross(v) / span;
                let by_span = (u + v) * (offset / (span * span));
                gradient[0] = (-v.turn_90() / span - by_span) / 2.0;
                gradient[2] = (u.turn_90() / span - by_span) / 2.0;
                offset
            }
            Self::Movement { along } => {
                gradient[0] = along;
                arms[0].tangent.dot(along)
            }
        };
        (value, gradient)
    }

    /// How much the value can change before its gradient is a poor guide.
    pub fn scale(self) -> f64 {
        match self {
            Self::Movement { .. } => 50.0,
            Self::HalfwayOffset { .. } => 8.0,
            _ => 1.0,
        }
    }
}

/// [`Measure::Ratio`], and its gradient.
#[inline]
fn ratio(Meeting { before, after }: Meeting) -> (f64, [Vec2; 4]) {
    // log |κ| is log |tangent × bend| − 3·log |tangent|, and a constant.
    let side = |Arm { tangent, bend }: Arm, sign: f64| {
        let (area, square) = (tangent.cross(bend), tangent.hypot2());
        let per_area = sign / area;
        let by_tangent = -bend.turn_90() * per_area - tangent * (3.0 * sign / square);
        (area * area, square.powi(3), by_tangent, tangent.turn_90() * per_area)
    };
    let (a, b) = (side(before, 1.0), side(after, -1.0));
    (0.5 * (a.0 * b.1 / (a.1 * b.0)).ln(), [a.2, a.3, b.2, b.3])
}

/// The angle from `u` to `v`. A small one is its own tangent, near enough, and that is cheaper.
fn angle(u: Vec2, v: Vec2) -> f64 {
    let (across, along) = (u.cross(v), u.dot(v));
    if across.abs() < 0.05 * along { across / along } else { across.atan2(along) }
}

/// What the exact solution does about a demand.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Aim {
    /// It is traded against movement.
    Soft,
    /// The same, by its size and not its square. One large miss then costs no more than many small ones.
    /// A miss with the sign of `way` costs nothing, and one against it double.
    Sparse {
        way: f64,
    },
    At(f64),
    /// Anything this near to the centre will do. Unlike the others, several such can agree.
    Within(f64),
    /// It is traded against movement, and weighs the less the farther off it is (Cauchy's loss). So a
    /// hopeless one spoils no other.
    Wished,
    /// A miss of `range` costs its square up to `give`, and only its size from there on (Huber's loss).
    /// So it holds until that costs more than its price, and a few such take all of the miss.
    Priced {
        range: [f64; 2],
        give: f64,
    },
}

/// A measure of a join, and where it should be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Demand {
    pub measure: Measure,
    /// The middle of what is acceptable.
    pub centre: f64,
    /// About how far from the centre a good result lies.
    pub spread: f64,
    pub aim: Aim,
}

impl Demand {
    /// A preference for zero, traded against movement.
    pub fn soft(measure: Measure, spread: f64) -> Self {
        Self { measure, centre: 0.0, spread, aim: Aim::Soft }
    }

    /// `measure` stays in `range`, give or take `give`, unless a miss of 1 would save over `price`.
    pub fn priced(measure: Measure, range: RangeInclusive<f64>, give: f64, price: f64) -> Self {
        let aim = Aim::Priced { range: range.into_inner().into(), give };
        Self { aim, ..Self::soft(measure, (2.0 * give / price).sqrt()) }
    }

    /// A priced preference for `value`. Missing it by `spread` costs 1.
    pub fn near(measure: Measure, value: f64, spread: f64) -> Self {
        Self::priced(measure, value..=value, 2.0 * spread, 4.0 / spread)
    }

    /// The same demand, met only if that is cheap.
    pub fn wished(self) -> Self {
        if matches!(self.aim, Aim::At(_)) { Self { aim: Aim::Wished, ..self } } else { self }
    }

    /// By how much `value` misses a priced demand, and the part of that which costs its square.
    pub(super) fn misses(&self, value: f64) -> [f64; 2] {
        let Aim::Priced { range: [least, most], give } = self.aim else { return [0.0; 2] };
        let miss = value - value.max(least).min(most);
        [miss, miss.max(-give).min(give)]
    }

    pub(super) fn cost(&self, value: f64) -> f64 {
        let [miss, squared] = self.misses(value);
        squared * (2.0 * miss - squared) / self.spread.powi(2)
    }

    /// Half the slope of the cost.
    pub(super) fn pull(&self, value: f64) -> f64 {
        self.misses(value)[1] / self.spread.powi(2)
    }

    /// A rise or a fall of curvature by 1 costs `price`, whether it comes at once or by degrees. See [`Aim::Sparse`].
    pub fn steady(em: f64, way: f64, price: f64) -> Self {
        Self {
            measure: Measure::Rise { em },
            centre: 0.0,
            spread: price.sqrt().recip(),
            aim: Aim::Sparse { way },
        }
    }

    /// `measure` must be `value`, give or take `spread`.
    pub fn exactly(measure: Measure, value: f64, spread: f64) -> Self {
        Self { measure, centre: value, spread, aim: Aim::At(value) }
    }

    /// `measure` must end up within `limit` of zero, and need change no more than that takes.
    pub fn within(measure: Measure, present: f64, limit: f64) -> Self {
        let aim = Aim::At(present.clamp(-0.6 * limit, 0.6 * limit));
        Self { measure, centre: 0.0, spread: limit / 2.0, aim }
    }

    /// The join, now `measured`, must not get a kink.
    pub fn no_kink(measured: &Join) -> Self {
        let [before, after] = measured.meeting.arms();
        Self::within(Measure::Turn, angle(before.tangent, after.tangent), measured.allowed_turn())
    }

    /// For a demand on the turn of a join, now `measured`: it must be too small to show as a bump.
    pub fn without_bump(self, measured: &Join, em: f64) -> Self {
        // Blurred, a thousandth of a radian adds a tenth of a radian an em to the curvature.
        let [before, after] = measured.meeting.curvatures().map(|curvature| curvature.abs() * em);
        Self::exactly(Measure::Turn, 0.0, self.spread.min(7e-4 * (before.min(after) + 1.0)))
    }

    /// The join, now `measured` and rough, had better have a smaller jump than a larger. Without
    /// this, up to 3% of the joins between quadratics are left for their neighbours' sake.
    pub fn no_larger_jump(measured: &Join) -> Self {
        let ratio = (measured.curvatures[0] / measured.curvatures[1]).abs().ln();
        Self { centre: 0.8 * ratio, ..Self::soft(Measure::Ratio, 0.03 + 0.2 * ratio.abs()) }
    }

    /// One side of the join, now `measured`, must point exactly in `direction`.
    pub fn heading(measured: &Join, side: usize, direction: Vec2) -> Self {
        Self::exactly(
            Measure::Heading { side, from: direction },
            0.0,
            0.1 / measured.meeting.arms()[side].tangent.length(),
        )
    }

    /// The join, now `measured`, must lose its kink.
    pub fn aligned(measured: &Join) -> Self {
        let arms = measured.meeting.arms();
        // Only an exact match keeps an extreme level.
        let is_on_axis = arms.iter().any(|arm| arm.holds() != [false; 2]);
        Self::exactly(
            Measure::Turn,
            0.0,
            measured.allowed_turn() / if is_on_axis { 20.0 } else { 2.0 },
        )
    }

    /// The join must stay within `limit` of its handles' line, halfway to `other`.
    pub fn no_halfway_kink(other: Meeting, limit: f64) -> Self {
        // The room that rounding needs is the same, however large the limit.
        let room = (0.35 * limit).min(0.35 * limit.sqrt());
        Self {
            measure: Measure::HalfwayOffset { other },
            centre: 0.0,
            spread: room,
            aim: Aim::Within(limit - room),
        }
    }

    /// One side of the join, now `measured`, had better keep its curvature, give or take `share`.
    pub fn same_bend(measured: &Join, side: usize, em: f64, share: f64) -> Self {
        let present = measured.meeting.arms()[side].curvature();
        let unit = present.abs().max(Join::flat_curvature(em) / 2.0);
        Self { centre: present / unit, ..Self::soft(Measure::Curvature { side, unit }, share) }
    }

    /// One side of the join, now `measured`, must be flat.
    pub fn straight(measured: &Join, side: usize, em: f64) -> Self {
        // Asking for no height is nearly linear; asking for no curvature lengthens handles for ever.
        let arm = measured.meeting.arms()[side];
        let unit = arm.bend.length().max(1.0);
        let height = |curvature: f64| curvature * 1.5 * arm.tangent.hypot2() / unit;
        let present = if measured.is_straight() { measured.curvatures[side] } else { 0.0 };
        Self::within(
            Measure::Height { side, unit },
            height(present),
            height(Join::flat_curvature(em)),
        )
    }

    /// The join, now `measured`, must have curvatures within `tolerance` of each other.
    pub fn continuous(measured: &Join, tolerance: f64) -> Self {
        let [before, after] = measured.meeting.curvatures();
        let ratio = (before / after).abs().ln();
        Self::within(Measure::Ratio, ratio, tolerance)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gradients_agree_with_finite_differences() {
        let vectors = [(60., 1.), (-40., -100.), (45., 0.5), (40., -25.)].map(Vec2::from);
        let measure_at = |measure: Measure, v: [Vec2; 4]| {
            let (before, after) =
                (Arm { tangent: v[0], bend: v[1] }, Arm { tangent: v[2], bend: v[3] });
            measure.linearize(Meeting { before, after })
        };
        for measure in [
            Measure::Ratio,
            Measure::Turn,
            Measure::Rise { em: 1000.0 },
            Measure::HalfwayOffset {
                other: Meeting {
                    before: Arm { tangent: Vec2::new(20., 9.), ..Arm::default() },
                    after: Arm { tangent: Vec2::new(60., 28.), ..Arm::default() },
                },
            },
            Measure::Curvature { side: 0, unit: 0.01 },
            Measure::Curvature { side: 1, unit: 0.01 },
            Measure::Height { side: 0, unit: 50.0 },
            Measure::Length { side: 1, unit: 50.0 },
            Measure::Heading { side: 1, from: Vec2::new(1., 1.) },
            Measure::Movement { along: Vec2::new(0., 1.) },
        ] {
            let (value, gradient) = measure_at(measure, vectors);
            for (index, nudge) in
                (0..4).flat_map(|i| [(i, Vec2::new(1e-6, 0.)), (i, Vec2::new(0., 1e-6))])
            {
                let mut moved = vectors;
                moved[index] += nudge;
                let change = measure_at(measure, moved).0 - value;
                assert!(
                    (change - gradient[index].dot(nudge)).abs() < 1e-11,
                    "{measure:?} by {index}"
                );
            }
        }
    }
}
