//! Curves that are refitted together, and the places along them where a node may be.

use std::cell::RefCell;
use std::ops::Range;

use foldhash::HashMap;
use kurbo::{CubicBez, ParamCurve, Vec2};

use super::contour::{FamilyContour, is_quadratic};
use super::operation::{Operation, Proposal};
use crate::geometry::{End, FittedCubic, bulges, velocity};
use crate::outline::{ListNode, MappedPoint, NodeList};

/// A place where a node may be.
#[derive(Clone)]
pub(super) struct Candidate {
    /// For each master: its place along the arc, as [`Samples`](crate::geometry::Samples) counts, and the node as the cubics
    /// before and after it meet it.
    pub masters: Vec<(f64, [End; 2])>,
    /// The old node that it is, counted from the arc's first.
    pub node: Option<usize>,
    pub is_needed: bool,
    /// A small part of what a cubic costs, to choose among ways with as many.
    pub cost: f64,
}

/// Segments that follow each other in a contour, in all masters.
pub(super) struct Arc<'a> {
    pub contour: &'a FamilyContour<'a>,
    /// In a closed contour they may go on past the last.
    pub segments: Range<usize>,
    /// For each master.
    pub curves: Vec<Vec<CubicBez>>,
    /// Whether it is raised quadratics that have yet to be put on the grid.
    pub is_raised: bool,
    /// The nearest cubic to each stretch that has been tried, by master and places. It serves every tolerance.
    pub nearest: RefCell<HashMap<(usize, [u64; 2]), FittedCubic>>,
}

impl<'a> Arc<'a> {
    pub fn new(contour: &'a FamilyContour<'a>, segments: Range<usize>) -> Self {
        let total = contour.structure().nodes.len();
        let curves = (contour.masters.iter())
            .map(|master| segments.clone().map(|segment| master.curve(segment % total)).collect());
        let curves: Vec<Vec<CubicBez>> = curves.collect();
        let is_whole =
            |one: &CubicBez| [one.p0, one.p1, one.p2, one.p3].iter().all(|&at| at == at.round());
        let is_raised = contour.is_raised
            && curves.iter().flatten().any(|curve| is_quadratic(curve) && !is_whole(curve));
        Self { contour, curves, segments, is_raised, nearest: RefCell::default() }
    }

    /// The curves of `contour`, cut at every node that does not lie `is_inside` an arc.
    pub fn all(contour: &'a FamilyContour<'a>, is_inside: impl Fn(usize) -> bool) -> Vec<Self> {
        let (list, total) = (contour.structure(), contour.structure().nodes.len());
        let is_inside = |node: usize| {
            contour.everywhere(|master| master.is_inside_curve(node))
                && list.sides(node).is_some_and(|sides| sides.iter().all(|&it| contour.is_free(it)))
                && is_inside(node)
        };
        let mut cuts = Vec::from_iter((0..total).filter(|&node| !is_inside(node)));
        if cuts.is_empty() {
            // A loop is cut at its top and bottom, which its mirror image has too.
            let heights = || (0..total).map(|node| list.at(node).y);
            let ends = [heights().fold(f64::MAX, f64::min), heights().fold(f64::MIN, f64::max)];
            cuts.extend((0..total).filter(|&node| ends.contains(&list.at(node).y)));
        }
        cuts.extend(cuts.first().filter(|_| list.is_closed).map(|first| first + total));
        let is_free = |segment: usize| {
            !list.is_line(segment % total)
                && contour.is_free(segment % total)
                && contour.everywhere(|master| master.has_length(segment % total))
        };
        let arcs = cuts.windows(2).map(|ends| ends[0]..ends[1]);
        arcs.filter(|arc| arc.clone().all(is_free)).map(|arc| Self::new(contour, arc)).collect()
    }

    /// The ordinal of its node `offset`.
    pub fn ordinal(&self, offset: usize) -> usize {
        (self.segments.start + offset) % self.contour.structure().nodes.len()
    }

    pub fn curve(&self, master: usize, offset: usize) -> CubicBez {
        self.curves[master][offset]
    }

    /// Its own nodes. The first and the last are needed, and any other that `is_needed`.
    pub fn nodes(&self, is_needed: impl Fn(usize) -> bool) -> Vec<Candidate> {
        let (contour, last) = (self.contour, self.segments.len());
        let candidate = |offset: usize| {
            let masters = contour.masters.iter().enumerate().map(|(master, list)| {
                let arriving = list.ends(self.ordinal(offset.max(1) - 1))[1];
                let leaving = list.ends(self.ordinal(offset.min(last - 1)))[0];
                let at = list.at(self.ordinal(offset));
                let at = if self.is_raised { contour.snap(master, at) } else { at };
                (offset as f64, [arriving, leaving].map(|end| End { at, ..end }))
            });
            let is_needed = offset == 0 || offset == last || is_needed(offset);
            Candidate { masters: masters.collect(), node: Some(offset), is_needed, cost: 0.0 }
        };
        (0..=last).map(candidate).collect()
    }

    /// A new node in its segment `offset`, at a parameter for each master. It is level or upright
    /// where it is an extreme.
    pub fn inside(&self, offset: usize, parameters: impl Iterator<Item = f64>) -> Candidate {
        let masters = parameters.enumerate().map(|(master, t)| {
            let curve = self.curve(master, offset);
            let ahead = velocity(&curve, t).normalize();
            let [x, y] = [ahead.x, ahead.y].map(|part| if part.abs() < 1e-6 { 0.0 } else { part });
            let at = self.contour.snap(master, curve.eval(t));
            (offset as f64 + t, [End { at, direction: Vec2::new(x, y), may_turn: false }; 2])
        });
        Candidate { masters: masters.collect(), node: None, is_needed: false, cost: 0.0 }
    }

    /// The parameter at which the segment `offset` of `master` has an extreme towards `outward`.
    pub fn extreme(&self, master: usize, offset: usize, outward: Vec2) -> Option<f64> {
        bulges(&self.curve(master, offset)).find(|bulge| bulge.outward == outward).map(|at| at.t)
    }

    /// The inflections that all masters have, which are the best places for an extra node.
    pub fn inflections(&self) -> impl Iterator<Item = Candidate> {
        (0..self.segments.len()).filter_map(|offset| {
            let only = |curves: &Vec<CubicBez>| match curves[offset].inflections()[..] {
                [t] if (0.1..0.9).contains(&t) => Some(t),
                _ => None,
            };
            let parameters = self.curves.iter().map(only).collect::<Option<Vec<_>>>()?;
            Some(Candidate { cost: 0.05, ..self.inside(offset, parameters.into_iter()) })
        })
    }

    /// Its own points, each put on the lattice.
    pub fn rounded(&self) -> Proposal {
        let operations = |(master, list): (usize, &NodeList)| {
            let snapped = |mut mapped: MappedPoint| {
                mapped.point.at = self.contour.snap(master, mapped.point.at);
                mapped
            };
            let node = |offset: usize| {
                let ListNode { node, handles } = list.nodes[self.ordinal(offset)];
                let new = ListNode {
                    node: snapped(node),
                    handles: handles.map(|both| both.map(snapped)),
                };
                (self.ordinal(offset), new)
            };
            let (first, count) = (self.ordinal(0), self.segments.len());
            let end = node(count).1.node.point.at;
            vec![Operation::Replace { first, count, nodes: (0..count).map(node).collect(), end }]
        };
        self.contour.masters.iter().enumerate().map(operations).collect()
    }
}
