//! Why an edit cannot be made, and what would work instead.

use std::fmt;

use super::request::Edit;
use crate::geometry::NoControls;

/// What stands in the way of an edit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Impasse {
    /// A number of the request is out of range, or its parts do not go together.
    Request,
    /// There is no such node, or it does not join two segments.
    NoJoin,
    /// An arc, the short form or a handle's move was asked of quadratics.
    NeedsCubics,
    /// A handle that the edit needs has no length, or would have none.
    RetractedHandle,
    /// A corner cannot be made continuous.
    Corner,
    /// A side is a straight line.
    Line,
    /// No cubic has the directions and curvatures that its two ends need.
    Controls(NoControls),
    /// A neighbour could not keep its curvature, or its pinned handle rules out the bend.
    Neighbour,
    /// The solution that was being followed ends, and the only others are far away.
    Distant,
    /// The segment's tangents allow no arc.
    Arc,
    /// The exact answer does not survive rounding to the grid.
    Grid,
    /// The result would have a kink, or spoil a join nearby.
    Harm,
    /// It would move a locked point.
    Locked,
    /// A variable font has no deltas of this glyph there, or none that can be rewritten.
    Deltas,
    /// A point would lie beyond a million units.
    OutOfRange,
    /// A handle would keep under 40% of its length. Only an edit that [`is_nearest`](Edit::is_nearest)
    /// stops for that; an exact one is made, with a warning.
    ShortHandle,
    /// The node cannot take the radius, and has the nearest that it can.
    Radius,
}

/// Something near a request that would work. Every figure in it has been tried.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Suggestion {
    /// The least and the greatest radius that both sides can take.
    Radius([f64; 2]),
    /// No one radius suits both sides. These are the ranges in and out.
    Radii([[f64; 2]; 2]),
    /// The largest part of the move and the turn.
    Less(Edit),
    /// A larger move and turn, where the grid has no room for so small a one.
    More(Edit),
    /// The same request in the short form.
    ShortForm,
    /// The same request as one that [`follows`](Edit::follows).
    Follow,
}

/// An edit that cannot be made. It prints as the cause, in one line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NoSolution {
    /// What stands in the way.
    pub impasse: Impasse,
    /// What would work.
    pub suggestions: Vec<Suggestion>,
    cause: String,
}

impl NoSolution {
    pub(super) fn new(impasse: Impasse, cause: impl fmt::Display) -> Self {
        Self { impasse, suggestions: Vec::new(), cause: cause.to_string() }
    }

    pub(super) fn suggesting(self, suggestions: Vec<Suggestion>) -> Self {
        Self { suggestions, ..self }
    }
}

impl fmt::Display for NoSolution {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.cause)
    }
}

impl std::error::Error for NoSolution {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        if let Impasse::Controls(cause) = &self.impasse { Some(cause) } else { None }
    }
}
