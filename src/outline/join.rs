//! The kinds of join, and when one is continuous.

use kurbo::Vec2;

use super::{Chain, ContourPoint, Form, Lattice, Segment};
use crate::geometry::{Meeting, mismatch};

/// The mismatch up to which a curve join is continuous, unless the user says otherwise.
pub(crate) const DEFAULT_TOLERANCE: f64 = 0.05;
/// tan 10°: tangents that turn by more were not meant to be smooth.
pub(crate) const SMOOTH_SLOPE: f64 = 0.176_326_980_708_464_98;
/// tan 0.5°: a turn below this is invisible.
const INVISIBLE_SLOPE: f64 = 0.008_726_867_790_758_79;
/// tan 2°: what leans less from level or upright may have been meant to be so.
pub(crate) const NEAR_AXIS_SLOPE: f64 = 0.035;
/// A smooth node lies at most this many units off its handles' line; rounding explains no more.
pub(crate) const SMOOTH_OFFSET: f64 = 1.0;
/// A side whose radius is over this many ems is flat.
const FLAT_RADIUS: f64 = 10.0;

/// `value <= limit`, with slack: whole numbers often hit a limit exactly.
pub(crate) fn within(value: f64, limit: f64) -> bool {
    value <= limit + 1e-9
}

/// How two segments meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum JoinKind {
    /// It is not meant to be smooth.
    Corner,
    /// A handle at the node has no length.
    Retracted,
    /// Marked smooth, and not.
    Kink,
    /// A line on one side, or one side alone is flat.
    Tangent,
    /// Both sides are flat.
    Flat,
    /// The sides bend opposite ways.
    Inflection,
    /// Both sides bend the same way.
    Curve,
}

impl JoinKind {
    /// Its name for programs, such as `inflection`.
    pub fn id(self) -> &'static str {
        match self {
            Self::Corner => "corner",
            Self::Retracted => "retracted",
            Self::Kink => "kink",
            Self::Tangent => "tangent",
            Self::Flat => "flat",
            Self::Inflection => "inflection",
            Self::Curve => "curve",
        }
    }

    /// Whether the outline runs on without a turn.
    pub fn is_smooth(self) -> bool {
        !matches!(self, Self::Corner | Self::Retracted | Self::Kink)
    }
}

/// A join, measured.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Join {
    pub kind: JoinKind,
    /// Whether its tangents are in line, to within rounding. An unmarked node can look smooth.
    pub looks_smooth: bool,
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
        points: &[ContourPoint],
        marked: bool,
        em: f64,
    ) -> Self {
        let segments = [&chain.segments[chain.before(join)], &chain.segments[join]];
        Self::between(segments, points, marked, em)
    }

    /// The join of two segments that follow each other.
    pub fn between(
        [before, after]: [&Segment; 2],
        points: &[ContourPoint],
        marked: bool,
        em: f64,
    ) -> Self {
        let meeting = before.meeting(after, points);
        let (u, v) = (meeting.before.tangent, meeting.after.tangent);
        let across = u.cross(v).abs();
        let looks_smooth = across < SMOOTH_SLOPE * u.dot(v)
            && (across == 0.0 || within(meeting.offset(), SMOOTH_OFFSET));
        let sharp =
            |kind| Self { kind, looks_smooth, meeting, curvatures: [0.0; 2], flat: [false; 2] };
        if marked && !after.marked {
            return sharp(JoinKind::Corner);
        }
        if meeting.before.is_retracted() || meeting.after.is_retracted() {
            return sharp(JoinKind::Retracted);
        }
        if !looks_smooth && !marked {
            return sharp(JoinKind::Corner);
        }
        let curvatures = meeting.curvatures();
        let is_flat = |curvature: f64| curvature.abs() * em * FLAT_RADIUS < 1.0;
        let flat = [is_flat(curvatures[0]), is_flat(curvatures[1])];
        let has_line = before.form == Form::Line || after.form == Form::Line;
        let kind = match flat {
            _ if !looks_smooth => JoinKind::Kink,
            _ if has_line => JoinKind::Tangent,
            [true, true] => JoinKind::Flat,
            [true, false] | [false, true] => JoinKind::Tangent,
            _ if curvatures[0] * curvatures[1] < 0.0 => JoinKind::Inflection,
            _ => JoinKind::Curve,
        };
        Self { kind, looks_smooth, meeting, curvatures, flat }
    }

    /// Whether it is a curve join whose curvatures agree to the default tolerance.
    pub fn is_continuous(&self) -> bool {
        self.kind == JoinKind::Curve && within(self.mismatch(), DEFAULT_TOLERANCE)
    }

    /// Whether it is a corner only for want of a mark, and the curve runs on through it without a jump.
    pub fn is_unmarked_and_continuous(&self, em: f64) -> bool {
        self.kind == JoinKind::Corner && self.looks_smooth && {
            let curvatures = self.meeting.curvatures();
            curvatures[0].abs() >= Self::flat_curvature(em)
                && within(mismatch(curvatures), DEFAULT_TOLERANCE)
        }
    }

    /// The same join, passed the other way.
    pub fn reversed(&self) -> Self {
        let ([before, after], flat) = (self.curvatures, [self.flat[1], self.flat[0]]);
        Self { meeting: self.meeting.reversed(), curvatures: [-after, -before], flat, ..*self }
    }

    /// Whether a handle is retracted where the outline was meant to be smooth. Without marks, that
    /// is where the curve still leaves in the direction it came.
    pub fn is_retracted_at_smooth_node(&self, marked: bool) -> bool {
        self.kind == JoinKind::Retracted && (marked || self.is_nearly_in_line())
    }

    /// Whether the outline turns by no more than 10° here.
    pub fn is_nearly_in_line(&self) -> bool {
        self.meeting.past_retracted_handles().slope() <= SMOOTH_SLOPE * (1.0 + 1e-12)
    }

    /// The largest `Meeting::slope` that a change may leave: an invisible one, or the one it has.
    pub fn allowed_slope(&self) -> f64 {
        let present = if self.looks_smooth { self.meeting.slope() } else { 0.0 };
        present.max(INVISIBLE_SLOPE) * (1.0 + 1e-12)
    }

    /// The largest turn, in radians, that a change may leave. Between long handles, a turn that is
    /// allowed can still put the node too far off their line.
    pub fn allowed_turn(&self) -> f64 {
        let arms = self.meeting.arms();
        let leverage: f64 = arms.iter().map(|arm| arm.tangent.length().recip()).sum();
        self.allowed_slope().min(SMOOTH_OFFSET * leverage)
    }

    /// Whether it shows no kink at all. A level or upright handle needs the other to be so too.
    pub fn is_aligned(&self) -> bool {
        let [before, after] = self.meeting.arms().map(|arm| arm.holds());
        self.looks_smooth && self.meeting.slope() <= INVISIBLE_SLOPE && before == after
    }

    /// The level or upright direction that the handles of a kink were meant to have, if they are within
    /// 2° of one.
    pub fn nearby_axis(&self) -> Option<Vec2> {
        let span = self.meeting.before.tangent + self.meeting.after.tangent;
        let axis = if span.x.abs() > span.y.abs() {
            Vec2::new(span.x.signum(), 0.0)
        } else {
            Vec2::new(0.0, span.y.signum())
        };
        (self.kind == JoinKind::Kink && axis.cross(span).abs() <= NEAR_AXIS_SLOPE * axis.dot(span))
            .then_some(axis)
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
    pub fn is_straight(&self) -> bool {
        self.flat == [true, true]
    }
}

/// How many curve joins there are, and how many of them are continuous.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// The joins whose sides bend the same way.
    pub joins: usize,
    /// Those whose curvatures agree to within the tolerance.
    pub continuous: usize,
}

impl Tally {
    pub(crate) fn count(&mut self, is_continuous: bool) {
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
