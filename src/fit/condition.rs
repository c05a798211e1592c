//! What a join must be like on the lattice, tested exactly.
//!
//! Between short segments one step of the lattice changes a join too much for a gradient to tell
//! how. So the search tests each join as soon as its points are placed. This only keeps it from
//! proposals that the guard would refuse.

use crate::geometry::Meeting;
use crate::outline::SMOOTH_OFFSET;

/// The search adds in single precision, and must not lose a join that is just on a limit.
const SLACK: f64 = 1.0 + 1e-6;

/// How the two sides of a join are to bend.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Bends {
    Anyhow,
    /// The same way, and neither flat.
    Alike,
    /// Any way but that.
    Unlike,
    /// Both flat.
    Flat,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Condition {
    /// The largest `Meeting::slope`, if it must look smooth.
    pub slope: Option<f64>,
    pub bends: Bends,
    /// A smaller curvature than this is flat.
    pub flat: f64,
    /// The mismatch that its curvatures' sizes may have, and what a larger one costs.
    pub tolerance: f64,
    pub price: f32,
    /// The mismatch that will not do at any price.
    pub worst: f64,
}

impl Condition {
    pub const NONE: Self = Self {
        slope: None,
        bends: Bends::Anyhow,
        flat: 0.0,
        tolerance: 1.0,
        price: 0.0,
        worst: f64::INFINITY,
    };

    pub(super) fn minds_curvatures(&self) -> bool {
        self.bends != Bends::Anyhow || self.price > 0.0
    }

    /// What the tangents of `meeting` cost. Infinite if they will not do.
    #[inline]
    pub(super) fn cost_of_tangents(&self, meeting: Meeting) -> f32 {
        let (u, v) = (meeting.before.tangent, meeting.after.tangent);
        let across = u.cross(v).abs() / SLACK;
        let is_smooth = |slope: f64| {
            (across < slope * u.dot(v))
                & (across * across <= SMOOTH_OFFSET.powi(2) * (u + v).hypot2())
        };
        if self.slope.is_none_or(is_smooth) { 0.0 } else { f32::INFINITY }
    }

    /// The same for its curvatures.
    #[inline]
    pub(super) fn cost_of_curvatures(&self, meeting: Meeting) -> f32 {
        let [a, b] = meeting.curvatures();
        let (low, high) = if a.abs() < b.abs() { (a.abs(), b.abs()) } else { (b.abs(), a.abs()) };
        let are_alike = (a * b > 0.0) & (low >= self.flat);
        let will_do = match self.bends {
            Bends::Anyhow => true,
            Bends::Alike => are_alike,
            Bends::Unlike => !are_alike,
            Bends::Flat => high < self.flat,
        };
        match will_do {
            false => f32::INFINITY,
            true if high - low > self.worst * SLACK * high => f32::INFINITY,
            true if high - low > self.tolerance * SLACK * high => self.price,
            true => 0.0,
        }
    }
}
