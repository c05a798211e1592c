//! The fewest cubics that follow some segments, with their nodes chosen among candidates.
//!
//! A cubic between two candidates must follow the old outline in every master. The cheapest way from
//! the first candidate to the last is found by dynamic programming.

use std::ops::Range;

use kurbo::CubicBez;

use super::arc::{Arc, Candidate};
use super::contour::Rounding;
use super::operation::{Operation, Proposal};
use crate::geometry::{FittedCubic, Samples};
use crate::outline::{ListNode, MappedPoint, NodeList, PointKind};

/// No cubic spans more candidates than this, which keeps the work linear. A later round may merge on.
const MAX_SPAN: usize = 40;
/// After this many ever longer cubics have failed, no longer one is tried.
const MAX_MISSES: usize = 2;
/// What a cubic costs, beyond 1, if it strays by the whole tolerance.
const STRAYING: f64 = 0.1;
/// In thousandths of an em. No new node is put this near to another unless it is needed.
const NEAREST: f64 = 6.0;

/// The way to a candidate: its cost, the candidate before, and the cubic from there in each master.
/// An old segment that stays has none.
type Way = (f64, usize, Vec<FittedCubic>);

impl Arc<'_> {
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
            let mut known = self.nearest.borrow_mut();
            let nearest = known
                .entry((master, [start, end].map(f64::to_bits)))
                .or_insert_with(|| FittedCubic::nearest(&samples, [first, last]));
            let as_it_is = || (are_next && nearest.error.is_finite()).then(|| nearest.clone());
            nearest.following(&samples, tolerance, em, self.is_raised).or_else(as_it_is)
        };
        self.curves.iter().enumerate().map(fit).collect()
    }

    fn proposal(
        &self,
        pieces: &[([&Candidate; 2], &[FittedCubic])],
        rounding: Rounding,
    ) -> Option<Proposal> {
        let heirs = self.heirs(pieces);
        let operations = |(master, list): (usize, &NodeList)| {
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
            Some(vec![Operation::Replace { first, count, nodes, end }])
        };
        self.contour.masters.iter().enumerate().map(operations).collect()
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
