//! Why a finding is left.

use crate::guard::{Breach, Harm};
use crate::smooth::{LeftJoin, Reason, Why};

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
    /// No curve on the grid repairs it.
    NoSolution,
    /// Smoothing left its join, for a reason that is none of the above.
    Smoothing(Reason),
    /// More than one repair is likely, and only the designer can say which.
    Guess,
    /// It lies in components, which are neither moved nor decomposed.
    Component,
}

impl Hindrance {
    /// Its name for programs, such as `kept_point`.
    pub fn id(self) -> &'static str {
        self.names().0
    }

    pub(crate) fn of_join(join: &LeftJoin) -> Self {
        match (
            join.harm(),
            join.why.obstacle.map(Why::from).map_or(join.reason(), |why| why.reason),
        ) {
            (Some(harm), _) => Self::Harm(harm),
            (None, Reason::Shift) => Self::Shift,
            (None, Reason::NoGridSolution) => Self::NoSolution,
            (None, reason) => Self::Smoothing(reason),
        }
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Shift => Reason::Shift.names(),
            Self::Harm(harm) => (Reason::Harm.id(), harm.names().1),
            Self::KeptPoint => ("kept_point", "a point is named, locked or referred to"),
            Self::Quadratics => ("quadratics", "its contour stays quadratic"),
            Self::Incompatible => ("incompatible", "its masters are not compatible"),
            Self::NoSolution => Reason::NoGridSolution.names(),
            Self::Smoothing(reason) => reason.names(),
            Self::Guess => ("guess", "its repair would be a guess"),
            Self::Component => ("component", "it lies in components"),
        }
    }
}

impl std::fmt::Display for Hindrance {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.names().1)
    }
}

impl From<Breach> for Hindrance {
    fn from(breach: Breach) -> Self {
        match breach {
            Breach::Shift => Self::Shift,
            Breach::Harm(harm) => Self::Harm(harm),
        }
    }
}
