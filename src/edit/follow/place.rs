//! What a request decides by itself: where its points go, and which way the handles should point.

use kurbo::{Affine, Point, Vec2};

use crate::edit::edited_join::EditedJoin;
use crate::edit::no_solution::{Impasse, NoSolution};
use crate::edit::request::Edit;
use crate::outline::{Chain, ContourPoint, Form, NodePoints};

/// A line shorter than this, in ems, spins round as its end moves, so no handle turns with it.
const SHORTEST_LINE: f64 = 0.003;

/// A contour with the request made, before anything gives way.
pub(super) struct Placed {
    pub points: Vec<ContourPoint>,
    /// For each point, whether it must stay where it now is.
    pub is_pinned: Vec<bool>,
    /// For each segment, the directions of travel that its start and its end should have.
    pub directions: Vec<[Vec2; 2]>,
    /// The implied nodes that were put somewhere, each with its place.
    pub implied: Vec<(usize, Point)>,
    /// The smooth joins whose handle does not turn all the way with their line.
    pub kinks: Vec<usize>,
}

/// The segments that end and start at `node`, where there are any.
pub(super) fn sides(chain: &Chain, node: usize) -> [Option<usize>; 2] {
    [(chain.closed || node > 0).then(|| chain.before(node)), (node < chain.len()).then_some(node)]
}

/// The nodes at the start and the end of `segment`.
pub(super) fn ends(chain: &Chain, segment: usize) -> [usize; 2] {
    [segment, chain.after(segment).unwrap_or(chain.len())]
}

pub(super) fn node_points(chain: &Chain, node: usize) -> NodePoints {
    chain.segments.get(node).map_or_else(|| chain.segments[node - 1].end, |segment| segment.start)
}

/// The off-curve point on one `side` of `node`.
fn handle(chain: &Chain, node: usize, side: usize) -> Option<usize> {
    let segment = &chain.segments[sides(chain, node)[side]?];
    (segment.form != Form::Line).then_some(segment.handles[1 - side])
}

fn directions(chain: &Chain, points: &[ContourPoint]) -> Vec<[Vec2; 2]> {
    let arms = chain.segments.iter().map(|it| [it.leaving(points), it.arriving(points)]);
    arms.map(|arms| arms.map(|arm| arm.tangent)).collect()
}

pub(super) fn place(
    edited: EditedJoin,
    nodes: &[usize],
    edit: &Edit,
) -> Result<Placed, NoSolution> {
    let EditedJoin { chain, points, .. } = edited;
    let mut placed = Placed {
        points: points.to_vec(),
        is_pinned: points.iter().map(|point| point.is_node() || point.is_held()).collect(),
        directions: directions(chain, points),
        implied: Vec::new(),
        kinks: Vec::new(),
    };
    for (segment, arms) in chain.segments.iter().zip(&placed.directions) {
        // A retracted handle stays on its node.
        (0..2).for_each(|end| placed.is_pinned[segment.handles[end]] |= arms[end] == Vec2::ZERO);
    }
    match edit.handle {
        Some(side) => {
            let point = handle(chain, nodes[0], side as usize).ok_or_else(|| {
                NoSolution::new(Impasse::Line, "the node has no handle on that side")
            })?;
            let at = points[point].at;
            placed.points[point].at = edited.lattice.snap_move(at, at + edit.offset);
            placed.is_pinned[point] = true;
        }
        None => placed.move_nodes(edited, nodes, edit.offset),
    }
    placed.turn_with_pinned_sides(edited);
    if edit.turn != 0.0 {
        let (old, turn) = (directions(chain, points), Affine::rotate(edit.turn.to_radians()));
        for (side, segment) in sides(chain, nodes[0]).into_iter().enumerate() {
            let Some(segment) = segment else { continue };
            let turned = turn * old[segment][1 - side].to_point();
            placed.directions[segment][1 - side] = turned.to_vec2();
        }
    }
    placed.point_handles(edited);
    Ok(placed)
}

impl Placed {
    /// Moves `nodes` with their handles, and pins the segments between them.
    fn move_nodes(&mut self, edited: EditedJoin, nodes: &[usize], offset: Vec2) {
        let EditedJoin { chain, points, lattice, .. } = edited;
        let moved = |point: usize, by| lattice.snap_move(points[point].at, points[point].at + by);
        for &node in nodes {
            let NodePoints(first, second) = node_points(chain, node);
            let by = moved(first, offset) - points[first].at;
            let handles = [0, 1].map(|side| handle(chain, node, side));
            for point in handles.into_iter().flatten().chain([first]) {
                self.points[point].at = moved(point, by);
            }
            if first != second {
                // An implied node can also lie halfway between two points of the lattice.
                if nodes.len() == 1 {
                    self.points[second].at = moved(second, offset * 2.0 - by);
                }
                self.implied.push((node, chain.node(node, &self.points)));
            }
        }
        let is_rigid = |segment: &usize| {
            nodes.len() > 1 && ends(chain, *segment).iter().all(|end| nodes.contains(end))
        };
        for segment in (0..chain.len()).filter(is_rigid) {
            chain.segments[segment].stencil().for_each(|(point, _)| self.is_pinned[point] = true);
        }
    }

    /// Where a line or a pinned handle has turned at a smooth node, the other side turns as much.
    fn turn_with_pinned_sides(&mut self, edited: EditedJoin) {
        let (chain, now) = (edited.chain, directions(edited.chain, &self.points));
        for join in chain.joins() {
            let arms = [(chain.before(join), 1), (join, 0)];
            let turned = arms.into_iter().find(|&(segment, end)| {
                self.is_pinned[chain.segments[segment].handles[end]]
                    && now[segment][end] != Vec2::ZERO
                    && now[segment][end] != self.directions[segment][end]
            });
            if let Some((segment, end)) = turned
                && edited.measure(join, edited.points).kind.is_smooth()
            {
                let (was, now) = (self.directions[segment][end], now[segment][end]);
                let (other, is_line) = (arms[end], chain.segments[segment].form == Form::Line);
                if is_line && (was.length() < SHORTEST_LINE * edited.em || was.dot(now) < 0.0) {
                    // Past a right angle the handle turns back, or it would flip when a node is
                    // dragged through the line's other end.
                    if was.length() >= SHORTEST_LINE * edited.em {
                        self.directions[other.0][other.1] =
                            now - was * (2.0 * was.dot(now) / was.hypot2());
                    }
                    self.kinks.push(join);
                } else if was.cross(now).abs() > 1e-9 * was.hypot2() || was.dot(now) < 0.0 {
                    arms.into_iter().for_each(|(index, end)| self.directions[index][end] = now);
                }
            }
        }
    }

    /// Points the free handles of stored nodes as they should, and scales a cubic's with its chord.
    fn point_handles(&mut self, edited: EditedJoin) {
        let old = directions(edited.chain, edited.points);
        for (index, segment) in edited.chain.segments.iter().enumerate() {
            let scale = match segment.form {
                Form::Cubic => chord_share(edited, [segment.start, segment.end], &self.points),
                _ => 1.0,
            };
            for (end, node, way) in [(0, segment.start, 1.0), (1, segment.end, -1.0)] {
                let (handle, direction) = (segment.handles[end], self.directions[index][end]);
                let is_changed = scale != 1.0 || direction != old[index][end];
                if let Some(node) = node.stored().filter(|_| is_changed && !self.is_pinned[handle])
                {
                    let length = edited.points[handle].at.distance(edited.points[node].at) * scale;
                    self.points[handle].at =
                        self.points[node].at + direction.normalize() * (way * length);
                }
            }
        }
    }
}

/// How many times as far apart two `nodes` are in `points` as they were, within reason: a segment
/// whose ends nearly meet is a loop, and their distance says little of its size.
pub(super) fn chord_share(
    edited: EditedJoin,
    nodes: [NodePoints; 2],
    points: &[ContourPoint],
) -> f64 {
    let [was, now] =
        [edited.points, points].map(|points| nodes[0].at(points).distance(nodes[1].at(points)));
    if was > 0.0 { (now / was).clamp(0.1, 4.0) } else { 1.0 }
}
