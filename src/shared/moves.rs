//! Smoothing a group. The first glyph that moves a shared point gives that move to the other copies.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::HashSet;
use kurbo::Vec2;
use rayon::prelude::*;

use super::member::{Member, commit};
use super::take::{Given, Taken};
use super::ties::{Tie, Ties, are_alike};
use crate::outline::{Glyph, PointId};
use crate::smooth::{Context, SmoothOptions};

/// Each attempt holds more sets. A glyph that still cannot take its moves after this many goes without.
const MAX_ATTEMPTS: usize = 24;
/// A join depends on two points each way. So a move changes joins that depend on points this far off,
/// and no later glyph may move those.
const REACH: i32 = 4;

/// Points that move as one.
#[derive(Clone, Copy, Default)]
struct Set {
    /// The first glyph that has moved it, or a point within reach of it.
    giver: Option<usize>,
    by: Vec2,
    /// Whether some glyph could not take its move, so that it has none.
    is_held: bool,
}

/// Says whether anything changed.
pub(super) fn smooth_together(
    members: &mut [Member],
    ties: &Ties,
    options: &SmoothOptions,
    context: Context,
) -> bool {
    let turn = |member: &mut Member, given: Vec<Given>| {
        let alone = member.taking(Vec::new(), options, context);
        let is_met = |it: &Given| are_alike(alone.movement(member.glyph(), it.place), it.by);
        if given.iter().all(is_met) { alone } else { member.taking(given, options, context) }
    };
    let moves = members.par_iter_mut().enumerate().filter_map(|(number, member)| {
        turn(member, Vec::new()).new.is_some().then_some(rank(ties, number))
    });
    let first = BTreeSet::from_par_iter(moves);
    let (mut sets, mut taken) = (vec![Set::default(); ties.copies.len()], Vec::new());
    for _ in 0..MAX_ATTEMPTS {
        let mut attempt = Attempt {
            ties,
            sets: sets.clone(),
            taken: vec![Arc::default(); members.len()],
            waiting: first.clone(),
        };
        while !attempt.waiting.is_empty() {
            let wave = attempt.wave();
            let own = members.iter_mut().enumerate().filter(|(number, _)| wave.contains(number));
            let turns = Vec::from_iter(own).into_par_iter();
            let turns = turns.map(|(number, member)| (number, turn(member, attempt.given(number))));
            for (number, taken) in Vec::from_par_iter(turns) {
                attempt.note(members, number, taken);
            }
        }
        let refused = attempt.refused();
        refused.iter().for_each(|&set| sets[set].is_held = true);
        taken = attempt.taken;
        if refused.is_empty() {
            break;
        }
    }
    let harmless = taken.iter().map(|it| it.new.clone().filter(|_| it.blamed.is_empty()));
    commit(members, harmless.collect())
}

/// A glyph's place in the order of turns. A symmetric shape goes first, since the moves of any other
/// would not suit it. Then goes the one that shares most, since its choices bind most others.
type Rank = (bool, Reverse<usize>, usize);

fn rank(ties: &Ties, number: usize) -> Rank {
    let copies = ties.of_glyph[number].iter().map(|tie| ties.copies[tie.set].len());
    (!ties.has_images[number], Reverse(copies.sum()), number)
}

/// Gives turns until all copies have moved alike, whether or not that harms them.
struct Attempt<'a> {
    ties: &'a Ties,
    sets: Vec<Set>,
    /// For each glyph, the result of its last turn.
    taken: Vec<Arc<Taken>>,
    waiting: BTreeSet<Rank>,
}

impl Attempt<'_> {
    /// The waiting glyphs that no earlier one could give a move to. They can have their turns at once.
    fn wave(&mut self) -> HashSet<usize> {
        let mut open = HashSet::default();
        let is_first = |&(.., number): &Rank| {
            let sets = self.ties.of_glyph[number].iter().map(|tie| tie.set);
            let own = sets.filter(|&set| self.sets[set].giver.is_none());
            let is_first = !own.clone().any(|set| open.contains(&set));
            open.extend(own);
            is_first
        };
        self.waiting.extract_if(.., is_first).map(|(.., number)| number).collect()
    }

    fn given(&self, number: usize) -> Vec<Given> {
        let given = |tie: &Tie| {
            let Set { giver, by, is_held } = self.sets[tie.set];
            let giver = giver.or(is_held.then_some(number))?;
            Some(Given { place: tie.place, by: tie.flip.inverse().apply(by), giver })
        };
        self.ties.of_glyph[number].iter().filter_map(given).collect()
    }

    /// Records what a glyph has done, and gives a turn to each that must now follow it.
    fn note(&mut self, members: &[Member], number: usize, taken: Arc<Taken>) {
        self.taken[number] = taken;
        let (ties, glyph): (_, &Glyph) = (self.ties, members[number].glyph());
        let movement = |number: usize, place: PointId| {
            self.taken[number].movement(members[number].glyph(), place)
        };
        for tie in &ties.of_glyph[number] {
            let has_moved =
                |step: i32| movement(number, glyph.along(tie.place, step)) != Vec2::ZERO;
            if self.sets[tie.set].giver.is_some() || !(-REACH..=REACH).any(has_moved) {
                continue;
            }
            let by = tie.flip.apply(movement(number, tie.place));
            (self.sets[tie.set].giver, self.sets[tie.set].by) = (Some(number), by);
            for &(other, Tie { place, flip, .. }) in &ties.copies[tie.set] {
                if !are_alike(flip.apply(movement(other, place)), by) {
                    self.waiting.insert(rank(ties, other));
                }
            }
        }
    }

    /// The sets whose moves harm a glyph, or take them off an axis that they must stay on.
    fn refused(&self) -> Vec<usize> {
        let harmful = self.ties.of_glyph.iter().zip(&self.taken).flat_map(|(ties, taken)| {
            ties.iter().filter(|tie| taken.blamed.contains(&tie.place)).map(|tie| tie.set)
        });
        let off_axis =
            self.ties.own_images.iter().filter(|&&(set, flip)| {
                !are_alike(flip.apply(self.sets[set].by), self.sets[set].by)
            });
        harmful.chain(off_axis.map(|it| it.0)).collect()
    }
}
