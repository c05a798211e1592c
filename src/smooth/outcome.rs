//! What smoothing did to a glyph, and what it left.

use kurbo::Point;

use crate::harm::Harm;
use crate::outline::Tally;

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
}

impl Reason {
    pub(crate) const ALL: [Self; 8] = [
        Self::Inflection,
        Self::Line,
        Self::RetractedHandle,
        Self::Kink,
        Self::Shift,
        Self::NoGridSolution,
        Self::Harm,
        Self::OnPurpose,
    ];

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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// As stored, it misses its goal.
    Grid,
    Shift,
    Harm(Harm),
}

impl Obstacle {
    /// The one to report: that of the proposal that came nearest to being accepted.
    pub fn or(self, other: Self) -> Self {
        let rank = |obstacle: Self| match obstacle {
            Self::Grid => 0,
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

/// Why a join was left, with the harm if that is why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Why {
    pub reason: Reason,
    pub harm: Option<Harm>,
}

impl From<Reason> for Why {
    fn from(reason: Reason) -> Self {
        Self { reason, harm: None }
    }
}

impl From<Obstacle> for Why {
    fn from(obstacle: Obstacle) -> Self {
        match obstacle {
            Obstacle::Grid => Reason::NoGridSolution.into(),
            Obstacle::Shift => Reason::Shift.into(),
            Obstacle::Harm(harm) => Self { reason: Reason::Harm, harm: Some(harm) },
        }
    }
}

impl std::fmt::Display for Why {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.harm.map_or(self.reason.names(), Harm::names).1)
    }
}

/// How many joins were left for each reason, and for each harm.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LeftCounts {
    pub reasons: [u32; Reason::ALL.len()],
    pub harms: [u32; Harm::ALL.len()],
}

impl LeftCounts {
    pub fn count(&mut self, why: Why) {
        self.reasons[why.reason as usize] += 1;
        why.harm.into_iter().for_each(|harm| self.harms[harm as usize] += 1);
    }
}

impl std::ops::AddAssign for LeftCounts {
    fn add_assign(&mut self, other: Self) {
        let sums = self.reasons.iter_mut().chain(&mut self.harms);
        sums.zip(other.reasons.iter().chain(&other.harms)).for_each(|(sum, count)| *sum += count);
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct LeftJoin {
    pub drawing: usize,
    pub contour: usize,
    pub join: usize,
    pub point: usize,
    pub at: Point,
    pub why: Why,
}

/// Curve joins before and after, at the masters and halfway between them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tallies {
    pub before: Tally,
    pub after: Tally,
    pub midway_before: Tally,
    pub midway_after: Tally,
}

impl std::ops::AddAssign for Tallies {
    fn add_assign(&mut self, other: Self) {
        self.before += other.before;
        self.after += other.after;
        self.midway_before += other.midway_before;
        self.midway_after += other.midway_after;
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
