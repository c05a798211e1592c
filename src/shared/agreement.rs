//! How the points of shared pieces move, as all the glyphs that have them can agree.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};
use kurbo::Vec2;
use rayon::prelude::*;

use super::take::take;
use super::ties::{Read, Tie, Ties};
use super::treatment::Treatment;
use crate::outline::deltas::Storage;
use crate::outline::{Given, Glyph};
use crate::smooth::{Context, SmoothOptions, smooth_glyph};

/// Each round holds more sets. A glyph that still cannot take its moves after this many is done by itself.
const MAX_ROUNDS: usize = 24;
/// In units. Thirds of a unit are stored a little apart.
const ALIKE: f64 = 0.011;

/// For one font and one set of options.
#[derive(Default)]
pub struct Agreement {
    ties: Ties,
    sets: Vec<Set>,
    /// For each glyph.
    takes: Vec<Takes>,
}

/// Points that move as one.
#[derive(Clone, Copy)]
struct Set {
    giver: u32,
    by: Vec2,
    /// Whether some glyph could not take its movement, so that it has none.
    is_held: bool,
}

/// The moves that a glyph must be given.
#[derive(Clone, Copy, Default, PartialEq)]
enum Takes {
    /// None, since it makes them by itself.
    #[default]
    Nothing,
    /// Those of other glyphs.
    Theirs,
    /// Also those of its first copy of a piece, for its others.
    All,
}

/// What one glyph has to say, once it knows what it is given.
#[derive(Default)]
struct Turn {
    /// Of the sets that it gives.
    moves: HashMap<u32, Vec2>,
    refused: Vec<u32>,
    takes: Takes,
}

impl Agreement {
    /// For smoothing `glyphs`, which are in the order of their names.
    pub fn for_smoothing(glyphs: &[Glyph], options: &SmoothOptions) -> Self {
        let order = Vec::from_iter(0..glyphs.len());
        Self::of(options, &order, &|index| glyphs.get(index).cloned(), None, Context::PLAIN)
    }

    /// `order` has the number of every glyph, in an order that a font's own has no bearing on. `read`
    /// gives each as it will be treated. With `selected`, only what concerns those is worked out.
    pub(crate) fn of(
        treatment: &impl Treatment,
        order: &[usize],
        read: Read,
        selected: Option<&[usize]>,
        context: Context,
    ) -> Self {
        // A variable font's moves must keep its deltas whole, and those of another glyph would not.
        let stored = |index: usize| read(index).filter(|glyph| glyph.storage == Storage::Separate);
        let reshaped = Vec::from_iter(order.iter().map(|_| OnceLock::new()));
        let read = |index: usize| {
            let (mut glyph, mut is_first) = (stored(index)?, false);
            let known: &Option<Box<Glyph>> = reshaped[index].get_or_init(|| {
                is_first = true;
                treatment.reshape(&mut glyph, context).then(|| Box::new(glyph.clone()))
            });
            Some(known.as_deref().filter(|_| !is_first).cloned().unwrap_or(glyph))
        };
        let options = &treatment.smoothing();
        let ties = Ties::of(order, &read, options);
        let takes = vec![Takes::Nothing; order.len()];
        let mut order = ties.linked_to(selected.unwrap_or(order), order);
        // A symmetric shape goes first, since the moves of any other would not suit it.
        order.sort_by_key(|&index| !ties.has_images[index]);
        let (sets, waves) = givers(&ties, &order);
        let (mut is_new, mut agreement) = (vec![true; sets.len()], Self { ties, sets, takes });
        for _ in 0..MAX_ROUNDS {
            // Only those that gave or took a set which is now held start again.
            let mut refused = Vec::new();
            for wave in &waves {
                let turn = |&index: &usize| {
                    agreement.ties.of_glyph[index]
                        .iter()
                        .any(|tie| is_new[tie.set as usize])
                        .then_some(())?;
                    Some((index, agreement.turn(index, &read(index)?, options, context)))
                };
                for (index, turn) in wave.par_iter().filter_map(turn).collect::<Vec<_>>() {
                    for (set, by) in turn.moves {
                        is_new[set as usize] |=
                            std::mem::replace(&mut agreement.sets[set as usize].by, by) != by;
                    }
                    agreement.takes[index] = turn.takes;
                    refused.extend(turn.refused);
                }
            }
            if refused.is_empty() {
                break;
            }
            is_new.fill(false);
            for set in refused {
                let own = &mut agreement.sets[set as usize];
                (own.is_held, own.by, is_new[set as usize]) = (true, Vec2::ZERO, true);
            }
        }
        agreement
    }

    /// Tells `glyph`, which has the number `index`, what it is given.
    pub fn inform(&self, index: usize, glyph: &mut Glyph) {
        glyph.given = self.given(
            index,
            self.takes.get(index).copied().unwrap_or_default(),
            &HashMap::default(),
        );
    }

    /// The other glyphs that have a piece which moves in the glyph `index`, each with the contours
    /// that have one.
    pub(crate) fn sharing_with(&self, index: usize) -> Vec<(usize, Vec<usize>)> {
        let own = self.ties.of_glyph.get(index).into_iter().flatten().map(|tie| tie.set);
        let sets = HashSet::from_iter(own.filter(|&set| self.sets[set as usize].by != Vec2::ZERO));
        let contours = |(other, ties): (usize, &Vec<Tie>)| {
            let shared = ties.iter().filter(|tie| sets.contains(&tie.set));
            let contours = BTreeSet::from_iter(shared.map(|tie| tie.place.contour as usize));
            (other != index && !contours.is_empty()).then(|| (other, Vec::from_iter(contours)))
        };
        self.ties
            .of_glyph
            .iter()
            .enumerate()
            .filter(|_| !sets.is_empty())
            .filter_map(contours)
            .collect()
    }

    /// `latest` has the movements that are not yet on record.
    fn given(&self, index: usize, takes: Takes, latest: &HashMap<u32, Vec2>) -> Vec<Given> {
        let given = |tie: &Tie| {
            let Set { giver, by, is_held } = self.sets[tie.set as usize];
            let by = tie.flip().inverse().apply(latest.get(&tie.set).copied().unwrap_or(by));
            let is_given = is_held || takes == Takes::All || giver as usize != index;
            is_given.then_some(Given { place: tie.place, from: tie.from, by, set: tie.set, giver })
        };
        let ties = self.ties.of_glyph.get(index).filter(|_| takes != Takes::Nothing);
        ties.into_iter().flatten().filter_map(given).collect()
    }

    fn turn(&self, index: usize, drawn: &Glyph, options: &SmoothOptions, context: Context) -> Turn {
        let mut turn = Turn { takes: self.takes[index], ..Turn::default() };
        let (given, mut new) = (self.given(index, Takes::Theirs, &turn.moves), drawn.clone());
        let moved = |new: &Glyph, place| Some(new.point(place)?.at - drawn.point(place)?.at);
        let are_alike = |a: Vec2, b: Vec2| (a - b).length() <= ALIKE;
        let is_met = |new: &Glyph| {
            given.iter().all(|it| moved(new, it.place).is_some_and(|by| are_alike(by, it.by)))
        };
        let is_alone = turn.takes == Takes::Nothing
            && (!smooth_glyph(&mut new, options, context).has_moved || is_met(&new));
        if !is_alone {
            turn.takes = Takes::Theirs;
            match take(drawn, &given, options, context) {
                Ok(taken) => new = taken,
                Err(refused) if refused.is_empty() => {
                    drop(smooth_glyph(&mut new, options, context))
                }
                // It will have another turn. Until then, those that take from it had better not start again.
                Err(refused) if self.takes[index] != Takes::Nothing => {
                    return Turn { refused, ..turn };
                }
                Err(refused) => turn.refused = refused,
            }
        }
        let is_own = |tie: &&Tie| {
            self.sets[tie.set as usize].giver as usize == index
                && !self.sets[tie.set as usize].is_held
        };
        for tie in self.ties.of_glyph[index].iter().filter(is_own) {
            let own = tie.flip().apply(moved(&new, tie.place).unwrap_or_default());
            let first = *turn.moves.entry(tie.set).or_insert(own);
            if !are_alike(own, first) {
                turn.takes = Takes::All;
            }
            let mut images = self.ties.own_images.get(&tie.set).into_iter().flatten();
            turn.refused
                .extend(images.any(|flip| !are_alike(flip.apply(first), first)).then_some(tie.set));
        }
        if turn.takes == Takes::All && turn.refused.is_empty() {
            let given = self.given(index, Takes::All, &turn.moves);
            turn.refused = take(drawn, &given, options, context).err().unwrap_or_default();
        }
        turn
    }
}

/// Makes the first glyph in `order` that has a set its giver. Also returns the glyphs in waves, each of
/// which takes only from those before it.
fn givers(ties: &Ties, order: &[usize]) -> (Vec<Set>, Vec<Vec<usize>>) {
    let mut sets = vec![Set { giver: u32::MAX, by: Vec2::ZERO, is_held: false }; ties.sets];
    let (mut depths, mut waves) = (vec![0; ties.of_glyph.len()], Vec::<Vec<usize>>::new());
    for &index in order {
        for tie in &ties.of_glyph[index] {
            let giver = &mut sets[tie.set as usize].giver;
            match *giver as usize {
                _ if *giver == u32::MAX => *giver = index as u32,
                other if other != index => depths[index] = depths[index].max(depths[other] + 1),
                _ => {}
            }
        }
        waves.resize(waves.len().max(depths[index] + 1), Vec::new());
        waves[depths[index]].push(index);
    }
    (sets, waves)
}
