//! The fewest cubics that follow some segments, with their nodes chosen among candidates.
//!
//! A cubic between two candidates must follow the old outline in every master. The cheapest way from
//! the first candidate to the last is found by dynamic programming.

use std::ops::Range;

use kurbo::{CubicBez, ParamCurve, Vec2};

use super::contour::{FamilyContour, Rounding, is_quadratic};
use super::step::{Proposal, Step};
use crate::geometry::{End, FittedCubic, Samples, bulges, velocity};
use crate::outline::{ListNode, MappedPoint, NodeList, PointKind};

/// No cubic spans more candidates than this, which keeps the work linear. A later round may merge on.
const MAX_SPAN: usize = 40;
/// After this many ever longer cubics have failed, no longer one is tried.
const MAX_MISSES: usize = 2;
/// What a cubic costs, beyond 1, if it strays by the whole tolerance.
const STRAYING: f64 = 0.1;
/// In thousandths of an em. No new node is put this near to another unless it is needed.
const NEAREST: f64 = 6.0;

/// A place where a node may be.
#[derive(Clone)]
pub(super) struct Candidate {
    /// For each master: its place along the arc, as [`Samples`] counts, and the node as the cubics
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
    curves: Vec<Vec<CubicBez>>,
    /// Whether it is raised quadratics that have yet to be put on the grid.
    pub is_raised: bool,
}

/// The way to a candidate: its cost, the candidate before, and the cubic from there in each master.
/// An old segment that stays has none.
type Way = (f64, usize, Vec<FittedCubic>);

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
        Self { contour, curves, segments, is_raised }
    }

    /// The curves of `contour`, cut at every node that does not lie `is_inside` an arc.
    pub fn all(contour: &'a FamilyContour<'a>, is_inside: impl Fn(usize) -> bool) -> Vec<Self> {
        let (list, total) = (contour.structure(), contour.structure().nodes.len());
        let is_inside = |node: usize| {
            contour.everywhere(|master| master.is_inside_curve(node)) && is_inside(node)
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
        let steps = |(master, list): (usize, &NodeList)| {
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
            vec![Step::Replace { first, count, nodes: (0..count).map(node).collect(), end }]
        };
        self.contour.masters.iter().enumerate().map(steps).collect()
    }

    /// The cheapest cubics through some of `candidates`, within `tolerance` thousandths of an em.
    /// Also says how many they are.
    pub fn refit(&self, candidates: &[Candidate], tolerance: f64) -> Option<(usize, Proposal)> {
        self.refit_by(candidates, tolerance, Rounding::Nearest)
    }

    pub fn refit_by(
        &self,
        candidates: &[Candidate],
        tolerance: f64,
        rounding: Rounding,
    ) -> Option<(usize, Proposal)> {
        let mut candidates = Vec::from_iter(candidates);
        candidates.sort_by(|a, b| a.masters[0].0.total_cmp(&b.masters[0].0));
        let tolerance = tolerance * self.contour.unit() * self.contour.share;
        let mut ways: Vec<Option<Way>> = candidates.iter().map(|_| None).collect();
        ways[0] = Some((0.0, 0, Vec::new()));
        let mut start = 0;
        for end in (1..candidates.len()).filter(|&end| candidates[end].is_needed) {
            self.find_ways(&candidates, start..end, tolerance, &mut ways);
            start = end;
        }
        let mut chosen = vec![candidates.len() - 1];
        while let Some(&last) = chosen.last().filter(|&&last| last > 0) {
            chosen.push(ways[last].as_ref()?.1);
        }
        chosen.reverse();
        let pieces = chosen.windows(2).map(|pair| {
            let fits = ways[pair[1]].as_ref().map_or(&[][..], |way| &way.2);
            ([candidates[pair[0]], candidates[pair[1]]], fits)
        });
        Some((chosen.len() - 1, self.proposal(&Vec::from_iter(pieces), rounding)?))
    }

    /// From one needed candidate to the next.
    fn find_ways(
        &self,
        candidates: &[&Candidate],
        Range { start, end }: Range<usize>,
        tolerance: f64,
        ways: &mut [Option<Way>],
    ) {
        let extend = |ways: &mut [Option<Way>], from: usize, to: usize| {
            let Some(base) = ways[from].as_ref().map(|way| way.0 + 1.0 + candidates[to].cost)
            else {
                return false;
            };
            if ways[to].as_ref().is_some_and(|known| known.0 <= base) {
                return true;
            }
            let ends = [candidates[from], candidates[to]];
            let Some(fits) = self.piece(ends, tolerance, to == from + 1) else { return false };
            let error = fits.iter().fold(0.0, |most, fit| fit.error.max(most));
            let cost = base + STRAYING * (error / tolerance).min(3.0);
            if ways[to].as_ref().is_none_or(|known| cost < known.0) {
                ways[to] = Some((cost, from, fits));
            }
            true
        };
        if end - start <= MAX_SPAN && extend(ways, start, end) {
            return;
        }
        for from in start..end {
            let mut misses = 0;
            for to in from + 1..=end.min(from + MAX_SPAN) {
                misses = if extend(ways, from, to) { 0 } else { misses + 1 };
                if misses > MAX_MISSES {
                    break;
                }
            }
        }
    }

    /// The cubic from one candidate to another in each master. If they `are_next` to each other there
    /// is no other way, so it is left to the guard.
    fn piece(
        &self,
        [from, to]: [&Candidate; 2],
        tolerance: f64,
        are_next: bool,
    ) -> Option<Vec<FittedCubic>> {
        let are_old = from.node.is_some() && to.node.is_some();
        if are_old && from.node.map(|node| node + 1) == to.node && !self.is_raised {
            return Some(Vec::new());
        }
        let fit = |(master, curves): (usize, &Vec<CubicBez>)| {
            let ((start, [_, first]), (end, [last, _])) =
                (from.masters[master], to.masters[master]);
            let is_tiny = first.at.distance(last.at) < NEAREST * self.contour.unit();
            if end <= start
                || (is_tiny && [from, to].iter().any(|end| end.node.is_none() && !end.is_needed))
            {
                return None;
            }
            // A part of one drawn cubic is that cubic, however its handles are balanced.
            let segment = start.floor();
            if !self.is_raised && end <= segment + 1.0 {
                let part = start - segment..end - segment;
                return Some(FittedCubic::part_of(&curves[segment as usize], part, [first, last]));
            }
            let (samples, em) = (Samples::of(curves, start..end), self.contour.em);
            match FittedCubic::following(&samples, [first, last], tolerance, em, self.is_raised) {
                Ok(fit) => Some(fit),
                Err(nearest) => (are_next && nearest.error.is_finite()).then_some(*nearest),
            }
        };
        self.curves.iter().enumerate().map(fit).collect()
    }

    fn proposal(
        &self,
        pieces: &[([&Candidate; 2], &[FittedCubic])],
        rounding: Rounding,
    ) -> Option<Proposal> {
        let heirs = self.heirs(pieces);
        let steps = |(master, list): (usize, &NodeList)| {
            let old = |offset: usize| list.nodes[self.ordinal(offset)];
            let mut nodes = Vec::new();
            for (&([from, _], fits), heirs) in pieces.iter().zip(heirs.windows(2)) {
                let listed_at = self.ordinal(heirs[0].unwrap_or(from.masters[0].0 as usize));
                let Some(fit) = fits.get(master) else {
                    nodes.push((listed_at, old(from.node?)));
                    continue;
                };
                let places = |node, at| self.contour.handle_places(master, node, at, rounding);
                let curve = fit
                    .rounded(places, (rounding == Rounding::Fairest).then_some(self.contour.em))?;
                let mut new = MappedPoint::added(curve.p0, PointKind::Cubic);
                new.point.smooth = list.marked;
                let mut node = heirs[0].map_or(new, |offset| old(offset).node);
                node.point.at = curve.p0;
                let inherited = [heirs[0], heirs[1].map(|offset| offset - 1)];
                let handles = [(0, curve.p1), (1, curve.p2)].map(|(side, at)| MappedPoint {
                    source: inherited[side].and_then(|offset| old(offset).handles?[side].source),
                    ..MappedPoint::added(at, PointKind::OffCurve)
                });
                nodes.push((listed_at, ListNode { node, handles: Some(handles) }));
            }
            let (first, count) = (self.ordinal(0), self.segments.len());
            let end = pieces.last()?.0[1].masters[master].1[0].at;
            Some(vec![Step::Replace { first, count, nodes, end }])
        };
        self.contour.masters.iter().enumerate().map(steps).collect()
    }

    /// For each node of `pieces`, the old one that it stands for. A new node beside one that goes is
    /// that one, moved.
    fn heirs(&self, pieces: &[([&Candidate; 2], &[FittedCubic])]) -> Vec<Option<usize>> {
        let mut heirs = Vec::from_iter(pieces.iter().map(|([from, _], _)| from.node));
        heirs.push(Some(self.segments.len()));
        for (index, ([from, to], _)) in pieces.iter().enumerate().skip(1) {
            let [before, place, after] =
                [pieces[index - 1].0[0], from, to].map(|at| at.masters[0].0);
            let is_gone = |&node: &usize| {
                before < node as f64 && (node as f64) < after && heirs[index - 1] != Some(node)
            };
            let (nearest, other) = (place.round(), place.floor() + place.ceil() - place.round());
            let moved = [nearest as usize, other as usize].into_iter().find(is_gone);
            heirs[index] = heirs[index].or(moved.filter(|&node| heirs[index - 1] < Some(node)));
        }
        heirs
    }
}
