//! The changes that a repair can make to one contour in one master.

use kurbo::{Point, Vec2};

use crate::outline::{ListNode, NodeList};

/// Nodes and segments are named by their ordinals before any operation is made.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Operation {
    Mark {
        node: usize,
        is_smooth: bool,
    },
    MoveNode {
        node: usize,
        by: Vec2,
    },
    /// `side` is 0 for the segment's first handle.
    MoveHandle {
        segment: usize,
        side: usize,
        by: Vec2,
    },
    /// Makes a curve a line.
    RemoveHandles {
        segment: usize,
    },
    /// Removes a node, and the segment that leaves it.
    Remove {
        node: usize,
    },
    /// Removes a segment of no length. The node that is left is its first or its last.
    Merge {
        segment: usize,
        keeps_first: bool,
    },
    /// Puts `nodes` in place of `count` segments. Each comes with the ordinal that it is listed at.
    Replace {
        first: usize,
        count: usize,
        nodes: Vec<(usize, ListNode)>,
        end: Point,
    },
    RemoveContour,
}

/// For each master, its operations.
pub(super) type Proposal = Vec<Vec<Operation>>;

pub(super) fn apply<'s>(list: &mut NodeList, operations: impl Iterator<Item = &'s Operation>) {
    let (nodes, mut added) = (&mut list.nodes, Vec::new());
    let (total, mut is_gone) = (nodes.len(), vec![false; nodes.len()]);
    for operation in operations {
        match *operation {
            Operation::Mark { node, is_smooth } => nodes[node].node.point.smooth = is_smooth,
            Operation::MoveNode { node, by } => nodes[node].node.point.at += by,
            Operation::MoveHandle { segment, side, by } => {
                nodes[segment].handles.iter_mut().for_each(|both| both[side].point.at += by);
            }
            Operation::RemoveHandles { segment } => nodes[segment].handles = None,
            Operation::Remove { node } => is_gone[node] = true,
            Operation::Merge { segment, keeps_first } => {
                let (first, last) = (nodes[segment].node, &mut nodes[(segment + 1) % total].node);
                let is_smooth = first.point.smooth && last.point.smooth;
                *last = if keeps_first { first } else { *last };
                (last.point.smooth, is_gone[segment]) = (is_smooth, true);
            }
            Operation::Replace { first, count, nodes: ref new, end } => {
                (first..first + count).for_each(|node| is_gone[node % total] = true);
                nodes[(first + count) % total].node.point.at = end;
                added.extend_from_slice(new);
            }
            Operation::RemoveContour => is_gone.fill(true),
        }
    }
    added.extend(nodes.iter().copied().enumerate().filter(|&(node, _)| !is_gone[node]));
    added.sort_by_key(|&(ordinal, _)| ordinal);
    *nodes = added.into_iter().map(|(_, node)| node).collect();
}
