//! What smoothing did to a glyph, and what it left.

use kurbo::Point;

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
    /// Every fix would harm a neighbour, an extreme or the interpolation.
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

#[derive(Clone, Copy, Debug)]
pub(crate) struct LeftJoin {
    pub drawing: usize,
    pub contour: usize,
    pub join: usize,
    pub point: usize,
    pub at: Point,
    pub reason: Reason,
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
