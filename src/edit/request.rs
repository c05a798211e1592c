//! What can be asked for at a node.

use kurbo::Vec2;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Radius {
    /// Each side keeps its curvature.
    #[default]
    Keep,
    /// One curvature for both sides, chosen to move the outline least.
    Auto,
    /// In and out. Each side goes on bending the way it does.
    Given([f64; 2]),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Edit {
    pub offset: Vec2,
    /// In degrees, counter-clockwise.
    pub turn: f64,
    pub radius: Radius,
    /// The side whose handle `offset` moves, instead of the node.
    pub handle: Option<usize>,
    /// Pin the outer handles, and let the neighbours' curvature change.
    pub is_short: bool,
    /// Make the outgoing segment an arc.
    pub is_arc: bool,
}
