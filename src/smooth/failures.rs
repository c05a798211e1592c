//! Why joins could not be fixed.

use super::outcome::Obstacle;
use crate::outline::{MasterId, WorkingGlyph};

/// What this pass has learnt of a join in one master.
#[derive(Clone, Copy)]
pub(super) struct Failure {
    pub obstacle: Obstacle,
    /// Whether the present objective would fail there again, whatever the other masters do.
    pub is_final: bool,
    /// Whether it has had every attempt that a fit makes.
    pub is_searched: bool,
    /// Whether a fix was refused for the sake of a curve's character.
    pub has_met_character: bool,
}

pub(super) struct Failures(pub Vec<Vec<Failure>>);

impl Failures {
    pub fn new(glyph: &WorkingGlyph) -> Self {
        let none = Failure {
            obstacle: Obstacle::Grid,
            is_final: false,
            is_searched: false,
            has_met_character: false,
        };
        Self(glyph.masters().iter().map(|master| vec![none; master.now.joins.len()]).collect())
    }

    pub fn at(&self, master: MasterId, join: usize) -> Failure {
        self.0[master.0][join]
    }

    pub fn note(&mut self, master: MasterId, join: usize, obstacle: Obstacle) -> &mut Failure {
        let failure = &mut self.0[master.0][join];
        failure.obstacle = failure.obstacle.or(obstacle);
        failure
    }
}
