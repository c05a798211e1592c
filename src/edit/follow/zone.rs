//! The part of a contour that may give way.

use super::place::{Placed, ends, sides};
use crate::edit::edited_join::EditedJoin;
use crate::fit::{Freedom, Held};
use crate::geometry::AXES;
use crate::outline::{ContourPoint, Form};

/// How far it reaches on each side of a node: two cubics, or as many quadratics as they would make.
const REACH: usize = 8;
const CUBIC: usize = 4;

pub(super) struct Zone {
    /// The handles that may move.
    pub free: Vec<usize>,
    /// The segments that they or the request change, and the joins at the ends of those.
    pub segments: Vec<usize>,
    pub joins: Vec<usize>,
}

impl Zone {
    pub fn around(edited: EditedJoin, nodes: &[usize], placed: &Placed) -> Self {
        let chain = edited.chain;
        let mut is_free = vec![false; edited.points.len()];
        for (mut node, side) in nodes.iter().flat_map(|&node| [(node, 0), (node, 1)]) {
            let mut gone = 0;
            while let Some(index) = sides(chain, node)[side].filter(|_| gone < REACH) {
                let segment = &chain.segments[index];
                segment.off_curves().iter().for_each(|&it| is_free[it] = !placed.is_pinned[it]);
                gone += if segment.form == Form::Cubic { CUBIC } else { 1 };
                node = ends(chain, index)[side];
                // Nothing beyond a corner can help.
                if !chain.joins().contains(&node)
                    || !edited.measure(node, edited.points).kind.is_smooth()
                {
                    break;
                }
            }
        }
        let changes = |point: usize| is_free[point] || placed.points[point] != edited.points[point];
        let is_changed = |index: usize| chain.segments[index].stencil().any(|it| changes(it.0));
        let is_at_change = |&join: &usize| is_changed(chain.before(join)) || is_changed(join);
        Self {
            free: (0..is_free.len()).filter(|&point| is_free[point]).collect(),
            segments: (0..chain.len()).filter(|&index| is_changed(index)).collect(),
            joins: chain.joins().filter(is_at_change).collect(),
        }
    }

    /// Makes unknowns of its handles' coordinates, but for those that are `held`.
    pub fn free(
        &self,
        freedom: &mut Freedom,
        points: &[ContourPoint],
        held: &dyn Fn(usize) -> Held,
    ) {
        for &point in &self.free {
            for along in AXES {
                freedom.add(points, (point, along), &[], held);
            }
        }
    }
}
