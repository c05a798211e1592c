//! The masters of a glyph that interpolate with each other, while they are being changed.

use std::ops::{Index, IndexMut};

use super::deltas::{Probe, blend};
use super::working::WorkingDrawing;
use super::{JoinKind, Moves, NodeId};

/// A place in [`WorkingGlyph::drawings`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct MasterId(pub usize);

/// How the masters of a glyph interpolate.
#[derive(Default)]
pub(crate) struct Interpolation {
    /// For each master, the others that it interpolates with, in order.
    pub partners: Vec<Vec<MasterId>>,
    /// The pairs with no master between them. Their kinks are reported.
    pub neighbours: Vec<[MasterId; 2]>,
    /// The pairs whose kinks are repaired: none, or the neighbours and the diagonals.
    pub repaired: Vec<[MasterId; 2]>,
    /// The other places of a variable font that are guarded, the landmarks first.
    pub probes: Vec<Probe>,
}

pub(crate) struct WorkingGlyph<'a> {
    /// The masters, and then the blend at each landmark.
    pub drawings: Vec<WorkingDrawing<'a>>,
    pub interpolation: &'a Interpolation,
    /// Whether a join has the same number in all masters. A line of no length in one spoils that.
    pub is_numbered_alike: bool,
}

impl<'a> WorkingGlyph<'a> {
    pub fn new(drawings: Vec<WorkingDrawing<'a>>, interpolation: &'a Interpolation) -> Self {
        let ordinals = |drawing: &WorkingDrawing<'a>| {
            drawing.outline.segments.iter().map(|segment| segment.ordinal)
        };
        let is_numbered_alike =
            drawings[1..].iter().all(|other| ordinals(other).eq(ordinals(&drawings[0])));
        Self { drawings, interpolation, is_numbered_alike }
    }

    /// Finds the kinks at nodes that are smooth in most masters.
    pub fn compare_marks(&mut self) {
        for master in self.master_ids().filter(|_| self.interpolation.partners.len() > 2) {
            let (drawing, count) = (&self[master], self.masters().len());
            let is_smooth_elsewhere = |&join: &usize| {
                let others = self.joins_at(drawing.node_at(join));
                drawing.now.joins[join].kind == JoinKind::Kink
                    && 2 * others
                        .filter(|&(other, join)| self[other].now.joins[join].kind.is_smooth())
                        .count()
                        > count
            };
            self[master].smooth_elsewhere =
                (0..drawing.now.joins.len()).filter(is_smooth_elsewhere).collect();
        }
    }

    pub fn masters(&self) -> &[WorkingDrawing<'a>] {
        &self.drawings[..self.interpolation.partners.len()]
    }

    pub fn master_ids(&self) -> impl DoubleEndedIterator<Item = MasterId> + Clone + use<> {
        (0..self.interpolation.partners.len()).map(MasterId)
    }

    /// Each landmark, with the weights of the masters there.
    pub fn landmarks(&self) -> impl Iterator<Item = (MasterId, &'a Probe)> + use<'a> {
        let ids = (self.interpolation.partners.len()..self.drawings.len()).map(MasterId);
        ids.zip(&self.interpolation.probes)
    }

    pub fn contours(&self) -> usize {
        self.drawings[0].outline.chains.len()
    }

    /// Each master that has a join at `node`, with that join.
    pub fn joins_at(&self, node: NodeId) -> impl Iterator<Item = (MasterId, usize)> {
        self.master_ids().filter_map(move |master| Some((master, self[master].join_at(node)?)))
    }

    /// Puts on trial at a landmark what the masters' trials make of it.
    pub fn blend_trials(&mut self, landmark: MasterId, probe: &Probe) {
        let mut moves = Moves::default();
        for &(master, _) in &probe.weights {
            for &(point, _) in &self.drawings[master].changed.moves.0 {
                if !moves.contains(point) {
                    let place = |master: usize| self.drawings[master].trial.points[point].at;
                    moves.0.push((point, blend(&probe.weights, place)));
                }
            }
        }
        moves.0.retain(|&mut (point, at)| at != self[landmark].now.points[point].at);
        self[landmark].set_trial(moves);
    }

    pub fn clear_trials(&mut self) {
        self.drawings.iter_mut().for_each(WorkingDrawing::clear_trial);
    }
}

impl<'a> Index<MasterId> for WorkingGlyph<'a> {
    type Output = WorkingDrawing<'a>;

    fn index(&self, master: MasterId) -> &Self::Output {
        &self.drawings[master.0]
    }
}

impl IndexMut<MasterId> for WorkingGlyph<'_> {
    fn index_mut(&mut self, master: MasterId) -> &mut Self::Output {
        &mut self.drawings[master.0]
    }
}
