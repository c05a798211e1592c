//! One contour of one master, while it is being smoothed.

use kurbo::{CubicBez, Point};

use super::SmoothOptions;
use crate::geometry::bounds;
use crate::outline::{Chain, Join, Lattice, Moves, StoredPoint};

/// A change put forward for one join.
#[derive(Clone, Debug)]
pub(super) struct Proposal {
    pub moves: Moves,
    /// No segment farther than this from the join changes.
    pub reach: usize,
}

/// A contour's bottom and top as whole numbers, and how many segments reach each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Heights {
    levels: [f64; 2],
    reaching: [isize; 2],
}

impl Heights {
    fn of(curves: impl Iterator<Item = CubicBez>) -> Self {
        let mut heights = Self { levels: [f64::NEG_INFINITY; 2], reaching: [0; 2] };
        for (side, level) in curves.flat_map(|curve| Self::levels(&curve).into_iter().enumerate()) {
            if level > heights.levels[side] {
                (heights.levels[side], heights.reaching[side]) = (level, 0);
            }
            heights.reaching[side] += isize::from(level == heights.levels[side]);
        }
        heights
    }

    /// The bottom is negated, so that on both sides more is farther out.
    fn levels(curve: &CubicBez) -> [f64; 2] {
        let extent = bounds(curve);
        [-extent.y0, extent.y1].map(|level| Lattice::WHOLE.snap(level))
    }

    /// These heights after replacing segments, or `None` if the bottom or the top would move.
    pub fn after(mut self, old: &[CubicBez], new: &[CubicBez]) -> Option<Self> {
        for (old, new) in old.iter().zip(new).filter(|(old, new)| old != new) {
            let (old, new) = (Self::levels(old), Self::levels(new));
            for (side, level) in self.levels.into_iter().enumerate() {
                if new[side] > level {
                    return None;
                }
                self.reaching[side] +=
                    isize::from(new[side] == level) - isize::from(old[side] == level);
            }
        }
        self.reaching.iter().all(|&count| count > 0).then_some(self)
    }
}

/// What is the same for every contour of one master.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub options: &'a SmoothOptions,
    pub em: f64,
    pub marked: bool,
    /// The places of the master's declared corners, sorted.
    pub corners: &'a [[u64; 2]],
}

pub(super) fn place_key(at: Point) -> [u64; 2] {
    [(at.x + 0.0).to_bits(), (at.y + 0.0).to_bits()]
}

pub(super) struct Work<'a> {
    pub setting: Setting<'a>,
    pub chain: &'a Chain,
    pub points: Vec<StoredPoint>,
    /// Each join, as `points` has it.
    pub joins: Vec<Join>,
    /// `points` with the proposal under trial applied.
    pub trial: Vec<StoredPoint>,
    pub lattice: Lattice,
    /// The shift limit, in font units.
    pub limit: f64,
    pub heights: Heights,
    /// The joins that are rough on purpose.
    pub rough: &'a [usize],
    /// The old and the new segments of the proposal last laid out.
    pub curves: [Vec<CubicBez>; 2],
}

impl<'a> Work<'a> {
    pub fn new(
        setting: Setting<'a>,
        chain: &'a Chain,
        points: &[StoredPoint],
        rough: &'a [usize],
    ) -> Self {
        Self {
            setting,
            chain,
            points: points.to_vec(),
            joins: (0..chain.len())
                .map(|join| Join::measure(chain, join, points, setting.marked, setting.em))
                .collect(),
            trial: points.to_vec(),
            lattice: Lattice::WHOLE,
            limit: f64::INFINITY,
            heights: Heights::of(chain.curves(points)),
            rough,
            curves: Default::default(),
        }
    }

    pub fn on_trial(&self, join: usize) -> Join {
        Join::measure(self.chain, join, &self.trial, self.setting.marked, self.setting.em)
    }

    /// Whether the node must stay, as one does that another contour's corner sits on.
    pub fn is_anchored(&self, join: usize) -> bool {
        self.setting.corners.binary_search(&place_key(self.chain.node(join, &self.points))).is_ok()
    }

    /// Fills `curves` with the segments around `join`, as they are and as they are on trial.
    pub fn lay_out(&mut self, join: usize, reach: usize) {
        for (curves, points) in self.curves.iter_mut().zip([&self.points, &self.trial]) {
            curves.clear();
            curves.extend(
                self.chain.around(join, reach).map(|i| self.chain.segments[i].curve(points)),
            );
        }
    }

    /// Makes a proposal that the guard accepted permanent. Says whether other segments now reach
    /// the bottom or the top, which bears on every join of the contour.
    pub fn commit(&mut self, join: usize, proposal: &Proposal) -> bool {
        proposal.moves.apply(&mut self.trial);
        self.lay_out(join, proposal.reach);
        proposal.moves.apply(&mut self.points);
        for near in self.chain.joins_around(join, proposal.reach) {
            self.joins[near] = self.on_trial(near);
        }
        let heights = self.heights.after(&self.curves[0], &self.curves[1]).unwrap_or(self.heights);
        std::mem::replace(&mut self.heights, heights) != heights
    }
}
