//! The kinds of join, and when one is continuous.

use super::{Chain, Form, Lattice, StoredPoint};
use crate::geometry::{Arm, Meeting, mismatch};

/// The mismatch up to which a curve join is continuous, unless the user says otherwise.
pub(crate) const DEFAULT_TOLERANCE: f64 = 0.05;
/// tan 10°: tangents that turn by more were not meant to be smooth.
const SMOOTH_SLOPE: f64 = 0.176_326_980_708_464_98;
/// A smooth node lies at most this many units off its handles' line; rounding explains no more.
const SMOOTH_OFFSET: f64 = 1.0;
/// tan 0.5°: a turn below this is invisible.
const KINK_SLOPE: f64 = 0.008_726_867_790_758_79;
/// A side whose radius is over this many ems is flat.
const FLAT_RADIUS: f64 = 10.0;

/// `value <= limit`, with slack: whole numbers often hit a limit exactly.
pub(crate) fn within(value: f64, limit: f64) -> bool {
    value <= limit + 1e-9
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum JoinKind {
    Corner,
    /// A handle at the node has no length.
    Retracted,
    /// Marked smooth, and not.
    Kink,
    /// A line on one side, or one side alone is flat.
    Tangent,
    /// Both sides are flat.
    Flat,
    Inflection,
    /// Both sides bend the same way.
    Curve,
}

impl JoinKind {
    pub fn is_smooth(self) -> bool {
        !matches!(self, Self::Corner | Self::Retracted | Self::Kink)
    }
}

/// A join, measured.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Join {
    pub kind: JoinKind,
    pub meeting: Meeting,
    /// Before and after the node; zero at a corner.
    pub curvatures: [f64; 2],
    pub flat: [bool; 2],
}

impl Join {
    /// `marked` says whether the source marks smooth nodes at all.
    pub fn measure(
        chain: &Chain,
        join: usize,
        points: &[StoredPoint],
        marked: bool,
        em: f64,
    ) -> Self {
        let meeting = chain.meeting(join, points);
        let rough = |kind| Self { kind, meeting, curvatures: [0.0; 2], flat: [false; 2] };
        if marked && !chain.segments[join].marked {
            return rough(JoinKind::Corner);
        }
        if meeting.before.is_retracted() || meeting.after.is_retracted() {
            return rough(JoinKind::Retracted);
        }
        let (u, v) = (meeting.before.tangent, meeting.after.tangent);
        let across = u.cross(v).abs();
        let is_smooth = across < SMOOTH_SLOPE * u.dot(v)
            && (across == 0.0 || within(meeting.offset(), SMOOTH_OFFSET));
        if !is_smooth && !marked {
            return rough(JoinKind::Corner);
        }
        let curvatures = meeting.curvatures();
        let is_flat = |curvature: f64| curvature.abs() * em * FLAT_RADIUS < 1.0;
        let flat = [is_flat(curvatures[0]), is_flat(curvatures[1])];
        let has_line =
            [chain.before(join), join].iter().any(|&i| chain.segments[i].form == Form::Line);
        let kind = match flat {
            _ if !is_smooth => JoinKind::Kink,
            _ if has_line => JoinKind::Tangent,
            [true, true] => JoinKind::Flat,
            [true, false] | [false, true] => JoinKind::Tangent,
            _ if curvatures[0] * curvatures[1] < 0.0 => JoinKind::Inflection,
            _ => JoinKind::Curve,
        };
        Self { kind, meeting, curvatures, flat }
    }

    /// Whether a handle is retracted where the outline was meant to be smooth. Without marks, that
    /// is where the curve still leaves in the direction it came.
    pub fn is_retracted_at_smooth_node(&self, marked: bool) -> bool {
        let heading = |arm: Arm, sign: f64| Arm {
            tangent: if arm.is_retracted() { arm.bend * sign } else { arm.tangent },
            ..arm
        };
        let (before, after) =
            (heading(self.meeting.before, -1.0), heading(self.meeting.after, 1.0));
        self.kind == JoinKind::Retracted
            && (marked || Meeting { before, after }.slope() <= SMOOTH_SLOPE)
    }

    /// Whether, having been `old`, this join now has a kink or has tilted off its axis.
    pub fn is_bent_from(&self, old: &Self) -> bool {
        let (was, now) = (old.meeting.holds(), self.meeting.holds());
        old.kind.is_smooth()
            && (self.meeting.slope() > old.allowed_slope()
                || (0..2).any(|axis| was[axis] && !now[axis]))
    }

    /// The largest turn, in radians, that leaves this join smooth and no more kinked than it is.
    pub fn allowed_turn(&self) -> f64 {
        let leverage: f64 =
            self.meeting.arms().iter().map(|arm| arm.tangent.length().recip()).sum();
        self.allowed_slope().min(SMOOTH_OFFSET * leverage)
    }

    pub fn flat_curvature(em: f64) -> f64 {
        1.0 / (FLAT_RADIUS * em)
    }

    pub fn mismatch(&self) -> f64 {
        mismatch(self.curvatures)
    }

    /// The mismatch up to which it is continuous: `asked` or, for 0, what `lattice` can do.
    pub fn tolerance(&self, asked: f64, lattice: Lattice) -> f64 {
        if asked > 0.0 {
            return asked;
        }
        // One step of the node changes the mismatch by about twice this. On a coarse lattice the
        // handles help, and come closer than the node could alone.
        let per_step: f64 =
            self.meeting.arms().iter().map(|arm| lattice.step() / arm.tangent.length()).sum();
        (per_step * if lattice.is_coarse() { 0.25 } else { 2.0 }).clamp(1e-6, DEFAULT_TOLERANCE)
    }

    /// The mismatch of the curvatures' sizes, whatever their signs.
    pub fn imbalance(&self) -> f64 {
        mismatch(self.curvatures.map(f64::abs))
    }

    /// Whether the curvature is as good as zero on both sides.
    pub fn is_level(&self) -> bool {
        self.flat == [true, true]
    }

    /// The largest [`Meeting::slope`] that a change may leave here without making a new kink.
    pub fn allowed_slope(&self) -> f64 {
        self.meeting.slope().max(KINK_SLOPE) * (1.0 + 1e-12)
    }
}

/// How many curve joins there are, and how many of them are continuous.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub joins: usize,
    pub continuous: usize,
}

impl Tally {
    pub fn count(&mut self, is_continuous: bool) {
        self.joins += 1;
        self.continuous += usize::from(is_continuous);
    }
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.joins += other.joins;
        self.continuous += other.continuous;
    }
}
