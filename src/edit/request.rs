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
    /// The node, or the `handle`, goes exactly where it is put, and the handles nearby give way.
    /// Joins that cannot hold are in [`Change::broken_joins`](crate::Change::broken_joins).
    ///
    /// It allows no arc and no short form, and `is_nearest` and `slides_node` make no difference.
    pub follows: bool,
    /// Where moved points are put.
    pub grid: Grid,
    /// Solve quadratic outlines on their own points, instead of raising them to cubics.
    pub keep_quadratic: bool,
}

impl Edit {
    /// Refuses numbers out of range, and parts that do not go together at so many `nodes`.
    pub(super) fn validate(&self, nodes: usize) -> Result<(), &'static str> {
        let reshapes = self.turn != 0.0 || self.radius != Radius::Keep;
        let moves = self.offset != Vec2::ZERO || self.handle.is_some() || self.is_short;
        let numbers = [self.offset.x, self.offset.y, self.turn];
        let cause = match self.radius {
            _ if !numbers.iter().all(|value| value.abs() <= 1e9) => "a number is out of range",
            Radius::Given(radii) if !radii.iter().all(|&radius| radius > 0.0) => {
                "a radius must be more than 0"
            }
            _ if self.is_arc && (reshapes || moves || self.follows) => {
                "an arc goes with no other change"
            }
            _ if self.handle.is_some() && reshapes => "a moved handle takes no turn and no radius",
            _ if self.follows && self.is_short => "the short form cannot follow",
            _ if nodes > 1 && (reshapes || self.handle.is_some()) => {
                "several nodes can only be moved"
            }
            _ => return Ok(()),
        };
        Err(cause)
    }
}
