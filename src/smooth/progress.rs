//! What a round has learnt of each join, and when a join is worth another try.

use super::family::Family;
use super::outcome::Obstacle;
use crate::guard::Harm;
use crate::outline::NodeId;

/// What is known of a join.
#[derive(Clone, Copy)]
pub(super) struct Trials {
    /// Whether it has been tried in this sweep, since its surroundings last changed.
    pub is_tried: bool,
    /// Whether it has had every attempt in this round.
    pub is_searched: bool,
    pub obstacle: Obstacle,
    /// What stopped its fixes away from the masters, if that was no kink.
    between: Option<Obstacle>,
}

pub(super) struct Progress {
    /// For each join of each master.
    pub joins: Vec<Vec<Trials>>,
}

impl Progress {
    pub fn new(family: &Family) -> Self {
        let untried =
            Trials { is_tried: false, is_searched: false, obstacle: Obstacle::Grid, between: None };
        let joins = family.drafts.iter().map(|draft| vec![untried; draft.now.joins.len()]);
        Self { joins: joins.collect() }
    }

    /// For each join of each master, what stood in its way.
    pub fn obstacles(&self) -> Vec<Vec<Obstacle>> {
        let of = |join: &Trials| {
            let between = join.between.filter(|_| join.obstacle == Harm::HalfwayKink.into());
            between.unwrap_or(join.obstacle)
        };
        self.joins.iter().map(|joins| joins.iter().map(of).collect()).collect()
    }

    /// Notes that `obstacle` stopped the fixes of `node` away from the masters.
    pub fn note_between(&mut self, family: &Family, node: NodeId, obstacle: Obstacle) {
        for (master, joins) in self.joins.iter_mut().enumerate() {
            if let Some(join) = family.join_of(master, node) {
                joins[join].between = Some(obstacle);
            }
        }
    }

    /// Notes that a fix has changed `join` of `master`, so that it is worth another try. So is the
    /// same join of any master that this one was holding back.
    pub fn note_change(&mut self, family: &Family, master: usize, join: usize) {
        let (kink, own) = (Obstacle::from(Harm::HalfwayKink), &mut self.joins[master][join]);
        own.is_tried = false;
        // Its fixes were not stopped by the other masters after all.
        if own.obstacle == kink {
            own.obstacle = Obstacle::Grid;
        }
        for (other, joins) in self.joins.iter_mut().enumerate().filter(|own| own.0 != master) {
            if let Some(theirs) = family.join_of(other, family.node_at(master, join)) {
                joins[theirs].is_tried &= joins[theirs].obstacle != kink;
            }
        }
    }

    /// Has those joins of `contour` tried again whose obstacle `may_be_gone`.
    pub fn retry(
        &mut self,
        family: &Family,
        contour: usize,
        may_be_gone: impl Fn(Obstacle) -> bool,
    ) {
        for (draft, joins) in family.drafts.iter().zip(&mut self.joins) {
            for join in &mut joins[draft.outline().segments_of(contour)] {
                join.is_tried &= !may_be_gone(join.obstacle);
            }
        }
    }
}
