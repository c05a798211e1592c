//! What the guard is told: the user's limits, and what a change is for.

use super::gauge::Gauge;
use crate::geometry::mismatch;
use crate::outline::deltas::Probe;
use crate::outline::{
    DEFAULT_TOLERANCE, Join, JoinKind, Lattice, MasterId, NodeId, Track, WorkingDrawing, within,
};

#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// How far one change may move the outline, in font units. It may be infinite.
    pub shift: f64,
    /// The same for all changes together.
    pub total_shift: f64,
    /// How much a stroke may change, as a share of its thickness.
    pub stroke: Option<f64>,
    /// The mismatch up to which a join is continuous. See [`Join::tolerance`].
    pub tolerance: f64,
    /// Whether an inflection whose curvatures have the same size counts as continuous.
    pub keeps_balance: bool,
    /// A bit for each rule that finds something at a join. It is told whether the source marks smooth
    /// nodes, and the em.
    pub findings: fn(Track, usize, &Join, bool, f64) -> u16,
}

impl Limits {
    /// Whether the curvatures of `join` are meant to have the same size.
    pub fn is_levelled(&self, join: &Join) -> bool {
        join.kind == JoinKind::Curve || (join.kind == JoinKind::Inflection && self.keeps_balance)
    }

    /// The largest mismatch that a rough `join` may be left with: what it has, or had when the pass began.
    /// Its radii may part by another 2%, which is what a handle's step on the grid does.
    pub fn worst_mismatch(&self, drawing: &WorkingDrawing, join: usize) -> f64 {
        let (now, [before, after]) = (&drawing.now.joins[join], drawing.outline.sides(join));
        if now.kind != JoinKind::Curve || self.shift.is_infinite() {
            return f64::INFINITY;
        }
        let had = mismatch(before.meeting(after, &drawing.start).curvatures());
        1.0 - (1.0 - now.mismatch().max(had)) / 1.02
    }

    /// Whether `join` is continuous to the user's tolerance, and to the default one. No change may
    /// take either away.
    pub fn continuity(&self, join: &Join, lattice: Lattice) -> [bool; 2] {
        if !self.is_levelled(join) {
            return [join.is_straight(); 2];
        }
        let imbalance = join.imbalance();
        [join.tolerance(self.tolerance, lattice), DEFAULT_TOLERANCE]
            .map(|tolerance| within(imbalance, tolerance))
    }
}

/// The parts of the limits that changes may add up to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Allowance {
    pub stroke: f64,
    pub shift: f64,
    /// Whether edges that are only nearly parallel count as a stroke.
    pub heeds_doubtful: bool,
}

impl Allowance {
    pub const FULL: Self = Self { stroke: 1.0, shift: 1.0, heeds_doubtful: false };

    /// The change allowed at `gauge` under a `limit`, in units.
    pub fn at(self, gauge: &Gauge, limit: f64) -> Option<f64> {
        (self.heeds_doubtful || !gauge.is_doubtful()).then(|| self.stroke * gauge.allowance(limit))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// To remove a jump in curvature, which is worth only so much travel.
    Jump,
    /// The same at a landmark. The master that moves shows no gain to weigh the travel against.
    JumpAtLandmark,
    /// To remove a kink. That shows more than any jump, so its join may become another kind.
    Repair,
    /// To remove a bump.
    Fairing,
    /// To make deltas whole.
    Rounding,
}

/// How much of the `character` of curves a change must keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Character {
    None,
    /// Handles that are balanced stay so.
    Balance,
    All,
}

/// What a change is for, which decides what it may cost.
#[derive(Clone, Copy)]
pub(crate) struct Intent<'t> {
    pub node: NodeId,
    pub purpose: Purpose,
    pub allowance: Allowance,
    /// Whether it rounds deltas, which moves even corners and extremes by up to half a unit.
    pub is_rounded: bool,
    pub keeps: Character,
    /// For each master, whether its own part of the change is still to come. Nothing between it and
    /// the others is judged yet. Empty if none is.
    pub pending: &'t [bool],
}

impl Intent<'_> {
    /// Whether `join` is at its node, or is an exact image of that.
    pub fn is_for(&self, drawing: &WorkingDrawing, join: usize) -> bool {
        let target = drawing.join_at(self.node);
        target.is_some_and(|target| drawing.with_images(target).any(|image| image == join))
    }

    /// Whether the trial of `master` changes `probe`, and no other part of that is still to come.
    pub fn is_due(&self, probe: &Probe, master: MasterId) -> bool {
        probe.is_weighed_by(|other| other == master.0)
            && !probe.is_weighed_by(|other| self.is_pending(MasterId(other)))
    }

    pub fn is_pending(&self, master: MasterId) -> bool {
        self.pending.get(master.0) == Some(&true)
    }
}
