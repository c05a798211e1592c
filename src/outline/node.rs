//! A glyph's nodes, as programs see them.

use kurbo::{Point, Vec2};

use super::{Chain, Glyph, Join, JoinId, JoinKind};

/// One node of a glyph. It is the same in every compatible master, and after every change but
/// [tidying](Glyph::tidy), which adds and removes nodes.
///
/// Point numbers are not: raising quadratics to cubics adds points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId {
    /// Its contour, counted from 0.
    pub contour: usize,
    /// How many segments of that contour come before the one that starts at it.
    pub ordinal: usize,
}

/// Those beside the points that a glyph has held, each with the number of its drawing.
pub(crate) type HeldNodes = std::collections::BTreeSet<(usize, NodeId)>;

/// One side of a node.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct NodeSide {
    /// The number of the off-curve point next to the node. A line has none.
    pub handle: Option<usize>,
    /// The unit direction of travel.
    pub direction: Vec2,
    /// One over the radius, positive in a left turn.
    pub curvature: f64,
}

/// The start of a segment, measured in one master.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// What names it.
    pub id: NodeId,
    /// Its number among its contour's points or, if it is implied, that of the handle after it.
    pub point: usize,
    /// Whether it is no stored point, but lies halfway between two quadratic handles.
    pub is_implied: bool,
    /// In font units.
    pub at: Point,
    /// How the segments meet here. The start of an open contour is a corner.
    pub kind: JoinKind,
    /// Whether it is a curve join whose curvatures agree to within 5%.
    pub is_continuous: bool,
    /// In and out. A side is missing if its handle is retracted, or no segment is there.
    pub sides: [Option<NodeSide>; 2],
}

impl Glyph {
    /// The nodes of one of its drawings, contour by contour. There are none if it has no such drawing.
    pub fn nodes(&self, drawing: usize) -> Vec<Node> {
        let Some(drawing) = self.drawings.get(drawing) else { return Vec::new() };
        let mut nodes = Vec::new();
        for (contour, stored) in drawing.contours.iter().enumerate() {
            let (chain, points) = (Chain::new(stored), &stored.points);
            for (join, segment) in chain.segments.iter().enumerate() {
                let measured = Join::measure(&chain, join, points, drawing.marked, self.em);
                let is_join = chain.joins().contains(&join);
                let kind = if is_join { measured.kind } else { JoinKind::Corner };
                let handles = [
                    chain.segments[chain.before(join)].off_curves().last(),
                    segment.off_curves().first(),
                ];
                let side = |side: usize| {
                    let arm = measured.meeting.arms()[side];
                    ((is_join || side == 1) && !arm.is_retracted()).then(|| NodeSide {
                        handle: handles[side].copied(),
                        direction: arm.tangent.normalize(),
                        curvature: arm.curvature(),
                    })
                };
                nodes.push(Node {
                    id: NodeId { contour, ordinal: segment.ordinal },
                    point: chain.point_of(join),
                    is_implied: segment.start.stored().is_none(),
                    at: chain.node(join, points),
                    kind,
                    is_continuous: measured.is_continuous(),
                    sides: [0, 1].map(side),
                });
            }
        }
        nodes
    }

    /// The last node of each open contour, which starts no segment and has no sides.
    pub(crate) fn open_ends(&self, drawing: usize) -> impl Iterator<Item = Node> {
        let contours = self.drawings.get(drawing).into_iter().flat_map(|it| &it.contours);
        contours.enumerate().filter_map(|(contour, stored)| {
            let chain = Chain::new(stored);
            let last = chain.segments.last().filter(|_| !chain.closed)?;
            Some(Node {
                id: NodeId { contour, ordinal: last.ordinal + 1 },
                point: last.end.0,
                is_implied: false,
                at: last.end.at(&stored.points),
                kind: JoinKind::Corner,
                is_continuous: false,
                sides: [None; 2],
            })
        })
    }

    /// The join of `node` in `drawing`. The start of an open contour counts as one.
    pub(crate) fn join_of(&self, drawing: usize, node: NodeId) -> Option<JoinId> {
        let chain = Chain::new(self.drawings.get(drawing)?.contours.get(node.contour)?);
        let starting = chain.segments.iter().position(|segment| segment.ordinal == node.ordinal);
        let join = starting
            .or_else(|| chain.join_at(node.ordinal).filter(|_| node.ordinal < chain.ordinals))?;
        Some(JoinId { drawing, contour: node.contour, join })
    }
}
