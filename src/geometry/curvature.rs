//! Tangents and curvatures where two segments meet.

use kurbo::{CubicBez, Vec2};

/// One side of a node: all of a segment that decides its tangent and curvature there.
///
/// ```text
///   far ·
///        \ bend
///  handle ·───────● node
///          tangent
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Arm {
    /// Between the node and its neighbouring point, in the direction of travel.
    pub tangent: Vec2,
    /// From that point to the segment's other handle. Zero for a line.
    pub bend: Vec2,
}

impl Arm {
    pub fn leaving(curve: &CubicBez) -> Self {
        Self { tangent: curve.p1 - curve.p0, bend: curve.p2 - curve.p1 }
    }

    pub fn arriving(curve: &CubicBez) -> Self {
        Self { tangent: curve.p3 - curve.p2, bend: curve.p1 - curve.p2 }
    }

    pub fn is_retracted(self) -> bool {
        self.tangent == Vec2::ZERO
    }

    /// κ = ⅔ det(tangent, bend) / |tangent|³, and 0 for a retracted handle.
    #[inline]
    pub fn curvature(self) -> f64 {
        if self.bend == Vec2::ZERO {
            return 0.0;
        }
        let square = self.tangent.hypot2();
        let cube = square * square.sqrt();
        if cube > 0.0 { 2.0 / 3.0 * self.tangent.cross(self.bend) / cube } else { 0.0 }
    }

    /// Whether the tangent keeps x constant, and whether it keeps y constant.
    pub fn holds(self) -> [bool; 2] {
        [self.tangent.x.abs() < 1e-9, self.tangent.y.abs() < 1e-9]
    }

    pub fn halfway(self, other: Self) -> Self {
        Self { tangent: (self.tangent + other.tangent) / 2.0, bend: (self.bend + other.bend) / 2.0 }
    }
}

/// Both sides of a node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Meeting {
    pub before: Arm,
    pub after: Arm,
}

impl Meeting {
    /// The sum of some masters' meetings, each times its weight.
    pub fn blend(parts: impl Iterator<Item = (f64, Self)>) -> Self {
        let add = |sum: Arm, arm: Arm, weight: f64| Arm {
            tangent: sum.tangent + arm.tangent * weight,
            bend: sum.bend + arm.bend * weight,
        };
        let none = Self { before: Arm::default(), after: Arm::default() };
        parts.fold(none, |sum, (weight, part)| Self {
            before: add(sum.before, part.before, weight),
            after: add(sum.after, part.after, weight),
        })
    }

    #[inline]
    pub fn of(before: &CubicBez, after: &CubicBez) -> Self {
        Self { before: Arm::arriving(before), after: Arm::leaving(after) }
    }

    /// The same node, passed the other way.
    pub fn reversed(self) -> Self {
        let back = |arm: Arm| Arm { tangent: -arm.tangent, ..arm };
        Self { before: back(self.after), after: back(self.before) }
    }

    /// The same, with a handle that lies on the node replaced by the segment's other one.
    pub fn past_retracted_handles(self) -> Self {
        let heading = |arm: Arm, sign: f64| Arm {
            tangent: if arm.is_retracted() { arm.bend * sign } else { arm.tangent },
            ..arm
        };
        Self { before: heading(self.before, -1.0), after: heading(self.after, 1.0) }
    }

    /// The same node halfway to `other`.
    pub fn halfway(self, other: Self) -> Self {
        Self { before: self.before.halfway(other.before), after: self.after.halfway(other.after) }
    }

    pub fn arms(self) -> [Arm; 2] {
        [self.before, self.after]
    }

    pub fn curvatures(self) -> [f64; 2] {
        [self.before.curvature(), self.after.curvature()]
    }

    /// The signed angle between the tangents, in radians.
    pub fn turn(self) -> f64 {
        let (u, v) = (self.before.tangent, self.after.tangent);
        u.cross(v).atan2(u.dot(v))
    }

    /// The tangent of the unsigned turn, infinite from a right angle on. It orders turns as
    /// [`Self::turn`] does, at a fraction of the cost.
    pub fn slope(self) -> f64 {
        let (u, v) = (self.before.tangent, self.after.tangent);
        let along = u.dot(v);
        if along > 0.0 { u.cross(v).abs() / along } else { f64::INFINITY }
    }

    /// How far the node lies off the line through its two neighbouring points.
    pub fn offset(self) -> f64 {
        let (u, v) = (self.before.tangent, self.after.tangent);
        let span = (u + v).length();
        if span > 0.0 { u.cross(v).abs() / span } else { u.length() }
    }

    /// As [`Arm::holds`], for both sides at once: true at an extremum.
    pub fn holds(self) -> [bool; 2] {
        let (a, b) = (self.before.holds(), self.after.holds());
        [a[0] && b[0], a[1] && b[1]]
    }
}

/// A third of the derivative at `t`. It is made from differences, so a shifted copy gives the same.
#[inline]
pub(crate) fn velocity(curve: &CubicBez, t: f64) -> Vec2 {
    let s = 1.0 - t;
    (curve.p1 - curve.p0) * (s * s)
        + (curve.p2 - curve.p1) * (2.0 * s * t)
        + (curve.p3 - curve.p2) * (t * t)
}

/// The signed curvature at `t`, and 0 where the curve stands still.
#[inline]
pub(crate) fn curvature_at(curve: &CubicBez, t: f64) -> f64 {
    let (a, b, c) = (curve.p1 - curve.p0, curve.p2 - curve.p1, curve.p3 - curve.p2);
    let (ahead, bend) = (velocity(curve, t), (b - a) * (1.0 - t) + (c - b) * t);
    Arm { tangent: ahead, bend }.curvature()
}

/// The same at `N` equal steps of the parameter, from one end to the other.
#[inline]
pub(crate) fn curvatures_along<const N: usize>(curve: &CubicBez) -> [f64; N] {
    std::array::from_fn(|step| curvature_at(curve, step as f64 / (N - 1) as f64))
}

/// How far a segment turns from end to end, in radians, up to half a circle either way.
pub(crate) fn total_turn(curve: &CubicBez) -> f64 {
    let ends = Meeting { before: Arm::arriving(curve), after: Arm::leaving(curve) };
    -ends.past_retracted_handles().turn()
}

/// |a − b| / max(|a|, |b|): 0 for equal curvatures, 2 for equal and opposite ones.
pub(crate) fn mismatch([a, b]: [f64; 2]) -> f64 {
    let larger = a.abs().max(b.abs());
    if larger > 0.0 { (a - b).abs() / larger } else { 0.0 }
}

/// The signed curvature at the start and at the end of a segment.
///
/// An end whose handle lies on it has no curvature, and gives `None`.
pub fn end_curvatures(curve: CubicBez) -> [Option<f64>; 2] {
    [Arm::leaving(&curve), Arm::arriving(&curve)]
        .map(|arm| (!arm.is_retracted()).then(|| arm.curvature()))
}
