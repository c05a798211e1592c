//! What smoothing did to a glyph, and what it left.

use kurbo::Point;

use crate::guard::{Breach, Harm};
use crate::outline::{HeldNodes, NodeId, Tally};

/// Why a join was left as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Reason {
    /// Its sides bend opposite ways.
    Inflection,
    /// One side is straight.
    Line,
    /// A handle at the node has no length.
    RetractedHandle,
    /// It is marked smooth, and is not.
    Kink,
    /// Its fix would move the outline past the shift limit.
    Shift,
    /// No points of the grid nearby make it continuous.
    NoGridSolution,
    /// Every fix would harm the drawing. A [`Harm`] says how.
    Harm,
    /// The configuration says that it is rough on purpose.
    OnPurpose,
    /// It is smooth in two masters, and not between them.
    InterpolationKink,
    /// A variable font's deltas could not store its fix.
    Deltas,
}

impl Reason {
    pub(crate) const ALL: [Self; 10] = [
        Self::Inflection,
        Self::Line,
        Self::RetractedHandle,
        Self::Kink,
        Self::Shift,
        Self::NoGridSolution,
        Self::Harm,
        Self::OnPurpose,
        Self::InterpolationKink,
        Self::Deltas,
    ];

    /// Its name for programs, such as `no_grid_solution`.
    pub fn id(self) -> &'static str {
        self.names().0
    }

    /// Whether it names a kink of some kind.
    pub(crate) fn is_kink(self) -> bool {
        matches!(self, Self::Kink | Self::RetractedHandle | Self::InterpolationKink)
    }

    /// Its key in JSON, and its words in text.
    pub(crate) fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Inflection => ("inflection", "inflection"),
            Self::Line => ("line", "line"),
            Self::RetractedHandle => ("retracted_handle", "retracted handle"),
            Self::Kink => ("kink", "kink"),
            Self::Shift => ("shift", "too large a shift"),
            Self::NoGridSolution => ("no_grid_solution", "no grid solution"),
            Self::Harm => ("harm", "would do harm"),
            Self::InterpolationKink => ("interpolation_kink", "kink between masters"),
            Self::Deltas => ("deltas", "the deltas cannot store a fix"),
            Self::OnPurpose => ("on_purpose", "rough on purpose"),
        }
    }
}

impl std::fmt::Display for Reason {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.names().1)
    }
}

/// What kept one proposal from being accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Obstacle {
    /// As stored, it misses its goal.
    Grid,
    Shift,
    Harm(Harm),
    /// See [`Reason::Deltas`].
    Deltas,
    /// The node turns by over 10°, so its smooth mark is what is wrong.
    Mark,
}

impl Obstacle {
    /// Whether it was the size of a change that stood in its way.
    pub fn is_too_far(self) -> bool {
        use Harm::{Bump, Detail, Finding, Gap, Ripple, Spike, Stroke, Tension, Travel};
        matches!(
            self,
            Self::Shift
                | Self::Harm(
                    Travel | Spike | Detail | Ripple | Stroke | Gap | Bump | Finding | Tension
                )
        )
    }

    /// Whether a larger allowance may remove it.
    pub fn is_over_budget(self) -> bool {
        matches!(self, Self::Harm(Harm::Symmetry | Harm::Detail | Harm::Ripple | Harm::Stroke))
    }

    /// Its key in JSON, and its words in text.
    pub fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Grid => Reason::NoGridSolution.names(),
            Self::Shift => Reason::Shift.names(),
            Self::Deltas => Reason::Deltas.names(),
            Self::Harm(harm) => (Reason::Harm.names().0, harm.names().1),
            Self::Mark => ("mark", "it turns by over 10°, so the smooth mark is wrong"),
        }
    }

    /// The one to report: that of the proposal that came nearest to being accepted.
    pub fn or(self, other: Self) -> Self {
        let rank = |obstacle: Self| match obstacle {
            Self::Grid | Self::Mark => 0,
            Self::Deltas => usize::MAX,
            Self::Harm(Harm::Ripple) => 2 * Harm::Detail as usize + 2,
            // These never stop the last resort, so something else did.
            Self::Harm(Harm::Tension | Harm::Terminal) => 0,
            Self::Harm(Harm::Balance) => 1,
            Self::Harm(Harm::Seam | Harm::Anchor) => 2 * Harm::Gap as usize + 2,
            Self::Harm(Harm::Bump | Harm::Finding) => 2 * Harm::Gap as usize + 2,
            Self::Harm(harm) => 2 * harm as usize + 1,
            Self::Shift => 2 * Harm::Spike as usize + 2,
        };
        if rank(other) > rank(self) { other } else { self }
    }
}

impl From<Harm> for Obstacle {
    fn from(harm: Harm) -> Self {
        Self::Harm(harm)
    }
}

impl From<Breach> for Obstacle {
    fn from(breach: Breach) -> Self {
        match breach {
            Breach::Shift => Self::Shift,
            Breach::Harm(harm) => Self::Harm(harm),
        }
    }
}

/// Why a join was left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Why {
    pub reason: Reason,
    /// What stood in the way, if a fix was asked for.
    pub obstacle: Option<Obstacle>,
}

impl Why {
    pub fn harm(self) -> Option<Harm> {
        if let Some(Obstacle::Harm(harm)) = self.obstacle { Some(harm) } else { None }
    }
}

impl From<Reason> for Why {
    fn from(reason: Reason) -> Self {
        Self { reason, obstacle: None }
    }
}

/// For a jump in curvature.
impl From<Obstacle> for Why {
    fn from(obstacle: Obstacle) -> Self {
        let reason = match obstacle {
            Obstacle::Grid => Reason::NoGridSolution,
            Obstacle::Shift => Reason::Shift,
            Obstacle::Harm(_) => Reason::Harm,
            Obstacle::Mark => Reason::Kink,
            Obstacle::Deltas => Reason::Deltas,
        };
        Self { reason, obstacle: Some(obstacle) }
    }
}

impl std::fmt::Display for Why {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.obstacle {
            Some(obstacle) if self.reason.is_kink() => {
                write!(formatter, "{}: {}", self.reason, obstacle.names().1)
            }
            obstacle => {
                formatter.write_str(obstacle.map_or(self.reason.names(), Obstacle::names).1)
            }
        }
    }
}

/// How many joins were left, by why, in order.
#[derive(Clone, Debug, Default)]
pub(crate) struct LeftCounts(pub Vec<(Why, usize)>);

impl LeftCounts {
    pub fn add(&mut self, why: Why, count: usize) {
        match self.0.binary_search_by_key(&why, |known| known.0) {
            Ok(index) => self.0[index].1 += count,
            Err(index) => self.0.insert(index, (why, count)),
        }
    }

    pub fn sum(&self, is_counted: impl Fn(Why) -> bool) -> usize {
        self.0.iter().filter(|(why, _)| is_counted(*why)).map(|(_, count)| count).sum()
    }
}

/// A join that smoothing left as it is. It prints as the reason.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LeftJoin {
    /// Its place in [`Glyph::drawings`](crate::Glyph::drawings).
    pub drawing: usize,
    /// For a kink between masters, the other one.
    pub towards: Option<usize>,
    /// Counted from 0.
    pub contour: usize,
    pub(crate) ordinal: usize,
    /// Its number among the contour's points, as they are after the change.
    pub point: usize,
    /// Where the node is after the change.
    pub at: Point,
    pub(crate) why: Why,
}

impl LeftJoin {
    /// Its node.
    pub fn node(&self) -> NodeId {
        NodeId { contour: self.contour, ordinal: self.ordinal }
    }

    /// Why it was left.
    pub fn reason(&self) -> Reason {
        self.why.reason
    }

    /// The harm that its fix would have done, if that is what stood in the way.
    pub fn harm(&self) -> Option<Harm> {
        self.why.harm()
    }
}

impl std::fmt::Display for LeftJoin {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.why.fmt(formatter)
    }
}

/// Curve joins before and after, at the masters and halfway between them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tallies {
    pub before: Tally,
    pub after: Tally,
    pub halfway_before: Tally,
    pub halfway_after: Tally,
    /// Kinks of every kind that there were.
    pub kinks_before: usize,
    /// Before and after, if the run fairs.
    pub bumps: [usize; 2],
    pub work: Work,
}

impl std::ops::AddAssign for Tallies {
    fn add_assign(&mut self, other: Self) {
        self.before += other.before;
        self.after += other.after;
        self.halfway_before += other.halfway_before;
        self.halfway_after += other.halfway_after;
        self.kinks_before += other.kinks_before;
        self.bumps = [0, 1].map(|state| self.bumps[state] + other.bumps[state]);
        self.work += other.work;
    }
}

/// What smoothing cost, for the benchmark. A part that is remembered costs nothing.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Work {
    /// The least-squares fits.
    pub solves: usize,
    /// The proposals that were turned down.
    pub refusals: usize,
    pub passes: usize,
    pub restarts: usize,
}

impl std::ops::AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.solves += other.solves;
        self.refusals += other.refusals;
        self.passes += other.passes;
        self.restarts += other.restarts;
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Outcome {
    pub tallies: Tallies,
    pub has_moved: bool,
    /// How far the outline moved, in thousandths of an em.
    pub shift: f64,
    pub left: Vec<LeftJoin>,
}

impl Outcome {
    /// Gives the pieces that letters share as the reason for the jumps that are left at `held` nodes.
    pub fn put_down_to_pieces(&mut self, held: &HeldNodes) {
        for left in self.left.iter_mut().filter(|left| held.contains(&(left.drawing, left.node())))
        {
            if left.why.obstacle.is_some() && !left.why.reason.is_kink() {
                left.why = Obstacle::from(Harm::Shared).into();
            }
        }
    }
}
