//! What tidying did to a glyph, and what it left.

use crate::check::Finding;
use crate::guard::Harm;
use crate::smooth::{Outcome, Reason};

/// Why tidying left a finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Hindrance {
    /// Its repair would move the outline past the shift limit.
    Shift,
    /// Its repair would harm the drawing.
    Harm(Harm),
    /// A point is named or locked, or a hint or the like refers to it.
    KeptPoint,
    /// Its contour has to stay quadratic.
    Quadratics,
    /// The masters are not compatible, so no point can be added or removed.
    Incompatible,
    /// The source marks no smooth nodes.
    NoMarks,
    /// No curve on the grid repairs it.
    NoSolution,
    /// Smoothing left its join, for a reason that is none of the above.
    Smoothing(Reason),
}

impl Hindrance {
    /// Its name for programs, such as `kept_point`.
    pub fn id(self) -> &'static str {
        self.names().0
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Shift => Reason::Shift.names(),
            Self::Harm(harm) => (Reason::Harm.id(), harm.names().1),
            Self::KeptPoint => ("kept_point", "a point is named, locked or referred to"),
            Self::Quadratics => ("quadratics", "its contour stays quadratic"),
            Self::Incompatible => ("incompatible", "its masters are not compatible"),
            Self::NoMarks => ("no_marks", "the source marks no smooth nodes"),
            Self::NoSolution => Reason::NoGridSolution.names(),
            Self::Smoothing(reason) => reason.names(),
        }
    }
}

impl std::fmt::Display for Hindrance {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.names().1)
    }
}

/// A finding that is there after tidying.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LeftFinding {
    /// As it is found in the tidied glyph.
    pub finding: Finding,
    /// Why it was left.
    pub hindrance: Hindrance,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tidied {
    /// Its figures of "before" are the input's. `has_moved` is set by any change, even of a mark.
    pub outcome: Outcome,
    /// What the chosen rules found in the input.
    pub found: Vec<Finding>,
    pub left: Vec<LeftFinding>,
    /// Over all masters, before and after.
    pub nodes: [usize; 2],
}
