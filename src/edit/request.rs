//! What can be asked for at a node.

use kurbo::Vec2;

use crate::outline::Grid;

/// The radius that an edited node is to have.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Radius {
    /// Each side keeps its curvature.
    #[default]
    Keep,
    /// One curvature for both sides, chosen to move the outline least.
    Auto,
    /// In and out. Each side goes on bending the way it does, and an infinite radius is flat.
    Given([f64; 2]),
}

/// One of a node's two segments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The one that ends at the node.
    In,
    /// The one that starts at it.
    Out,
}

/// A change at one node. Start from [`Default`], which asks for nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Edit {
    /// How far to move the node, or its `handle`.
    pub offset: Vec2,
    /// How far to turn the tangent, in degrees counter-clockwise.
    pub turn: f64,
    /// What becomes of the curvature.
    pub radius: Radius,
    /// The side whose handle `offset` moves, instead of the node. It allows no turn and no radius.
    pub handle: Option<Side>,
    /// With a `handle`: re-solve the node between its handles, instead of re-solving the other side.
    pub slides_node: bool,
    /// The short form: pin the outer handles, and let the neighbours' curvature change.
    pub is_short: bool,
    /// Make the outgoing segment an arc. It allows no other change.
    pub is_arc: bool,
    /// Settle for the nearest result, and report the [`Shortfall`](crate::Shortfall). The request is
    /// followed gradually, as a drag is: it stops where the solution ends, and takes no distant one.
    pub is_nearest: bool,
    /// Where moved points are put.
    pub grid: Grid,
    /// Solve quadratic outlines on their own points, instead of raising them to cubics.
    pub keep_quadratic: bool,
}

impl Edit {
    /// Whether its numbers are in range, and its parts go together.
    pub(super) fn makes_sense(&self) -> bool {
        let reshapes = self.turn != 0.0 || self.radius != Radius::Keep;
        let moves = self.offset != Vec2::ZERO || self.handle.is_some() || self.is_short;
        let has_radii = match self.radius {
            Radius::Given(radii) => radii.iter().all(|&radius| radius > 0.0),
            _ => true,
        };
        let clashes =
            if self.is_arc { reshapes || moves } else { self.handle.is_some() && reshapes };
        [self.offset.x, self.offset.y, self.turn].iter().all(|value| value.abs() <= 1e9)
            && has_radii
            && !clashes
    }
}
