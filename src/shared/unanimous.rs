//! Each glyph makes a change by itself. A shared point is held unless it fares alike in all copies.

use std::sync::Arc;

use kurbo::Vec2;
use rayon::prelude::*;

use super::member::{Member, commit};
use super::ties::{Tie, Ties, are_alike};
use super::treatment::{Step, Treatment};
use crate::outline::{Glyph, Hold, Holds, PointId};
use crate::smooth::Context;

#[derive(Clone, Copy)]
enum Fate {
    /// By this, as its set counts it.
    Moved(Vec2),
    /// It is a node that is gone, or a handle of a curve that has lost a node. If that is so in every
    /// copy, the piece was only a part of longer curves, and is not followed further.
    Refitted,
}

impl Fate {
    const STAYED: Self = Self::Moved(Vec2::ZERO);

    /// `new` has maps to `old`.
    fn of(tie: &Tie, old: &Glyph, new: &Glyph) -> Self {
        let has_its_nodes = old.nodes_of(tie.place).iter().all(|&it| new.heir_of(it).is_some());
        match new.heir_of(tie.place).filter(|_| has_its_nodes) {
            Some(heir) => Self::Moved(tie.flip.apply(new[heir].at - old[tie.place].at)),
            None => Self::Refitted,
        }
    }

    fn is_like(self, other: Self) -> bool {
        match (self, other) {
            (Self::Moved(own), Self::Moved(theirs)) => are_alike(own, theirs),
            both => matches!(both, (Self::Refitted, Self::Refitted)),
        }
    }
}

/// Says whether anything changed.
pub(super) fn step_unanimously(
    members: &mut [Member],
    ties: &Ties,
    step: Step,
    treatment: &impl Treatment,
    context: Context,
) -> bool {
    members.iter_mut().for_each(|member| member.holds = Holds::default());
    loop {
        let tried = members.par_iter_mut().map(|member| member.after(step, treatment, context));
        let mut tried = Vec::from_par_iter(tried);
        let needed = needed_holds(members, ties, &tried);
        // Once the same nodes are kept, the curves between them mostly come out alike.
        let Some(lightest) = needed.iter().map(|&(_, _, hold)| hold).min() else {
            for (member, new) in members.iter().zip(&mut tried) {
                new.iter_mut().for_each(|new| Arc::make_mut(new).map_through(member.glyph()));
            }
            return commit(members, tried);
        };
        for (member, place, hold) in needed.into_iter().filter(|it| it.2 == lightest) {
            members[member].holds.0.insert((place, hold));
        }
    }
}

/// A new one for each point that has changed in `tried`, and otherwise than a copy has.
fn needed_holds(
    members: &[Member],
    ties: &Ties,
    tried: &[Option<Arc<Glyph>>],
) -> Vec<(usize, PointId, Hold)> {
    let fate = |(member, tie): &(usize, Tie)| {
        let new = tried[*member].as_ref();
        new.map_or(Fate::STAYED, |new| Fate::of(tie, members[*member].glyph(), new))
    };
    let is_split = |copies: &&Vec<_>| {
        let first = fate(&copies[0]);
        copies[1..].iter().any(|copy| !fate(copy).is_like(first))
    };
    let hold = |copy @ &(member, Tie { place, .. }): &(usize, Tie)| {
        let hold = match fate(copy) {
            fate if fate.is_like(Fate::STAYED) => return None,
            Fate::Refitted if members[member].glyph()[place].is_node() => Hold::Kept,
            _ => Hold::Fixed,
        };
        (!members[member].holds.0.contains(&(place, hold))).then_some((member, place, hold))
    };
    ties.copies.iter().filter(is_split).flatten().filter_map(hold).collect()
}
