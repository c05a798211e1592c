//! The pairs of masters: those that interpolate, and those that are neighbours.

use std::sync::Arc;

use super::drawing::Location;
use super::{Drawing, Glyph, Master, partners_in};

/// With more masters than this, only neighbours are guarded. What lies halfway between two others
/// is no instance of the font, and looking at it would take time with the square of their number.
const MAX_ALL_PAIRED: usize = 32;

impl Glyph {
    /// Sorts the drawings that are meant to interpolate into those that can and those that cannot.
    pub(crate) fn match_pairs(&mut self) {
        let mut all = [&self.pairs[..], &self.unmatched_pairs].concat();
        if all.is_empty() {
            return;
        }
        if !self.unmatched_pairs.is_empty() {
            all.sort_unstable();
        }
        let structures = Vec::from_iter(self.drawings.iter().map(Drawing::structure));
        (self.pairs, self.unmatched_pairs) =
            all.iter().partition(|&&(a, b)| structures[a] == structures[b]);
        self.is_incompatible = !self.unmatched_pairs.is_empty();
    }

    /// Keeps those of `pairs` whose drawings are compatible, as its possible ones.
    pub(crate) fn set_possible_pairs(&mut self, pairs: &[(usize, usize)]) {
        let is_compatible =
            |&(a, b): &(usize, usize)| self.drawings[a].structure() == self.drawings[b].structure();
        self.possible_pairs = pairs.iter().copied().filter(is_compatible).collect();
    }

    /// The pairs with no third master between them. Only their midpoints are real instances.
    pub(crate) fn neighbouring_pairs(&self) -> Vec<(usize, usize)> {
        let partners = self.partners();
        let are_neighbours =
            |&pair: &(usize, usize)| self.open_way(pair, &partners, is_in_box).is_some();
        self.pairs.iter().copied().filter(are_neighbours).collect()
    }

    /// The masters of a neighbouring pair, each at the place where the two are neighbours.
    pub(crate) fn neighbours(&self, (a, b): (usize, usize)) -> [Arc<Master>; 2] {
        let masters = [a, b].map(|drawing| self.drawings[drawing].master.clone());
        let is_in_doubt = masters.iter().any(|master| !master.also_at.is_empty());
        let places = is_in_doubt.then(|| self.open_way((a, b), &self.partners(), is_in_box));
        let Some(places) = places.flatten() else { return masters };
        [0, 1].map(|side| {
            Arc::new(Master { location: places[side].clone(), ..(*masters[side]).clone() })
        })
    }

    /// A place of each of two masters, such that no master `is_between` them.
    fn open_way(
        &self,
        (a, b): (usize, usize),
        partners: &[Vec<usize>],
        is_between: fn(&Location, [&Location; 2]) -> bool,
    ) -> Option<[&Location; 2]> {
        let places = |drawing: usize| self.drawings[drawing].master.places();
        // Masters are mostly listed in order, so one between the two is soonest found next to the first.
        let (earlier, later) =
            partners[a].split_at(partners[a].partition_point(|&third| third < a));
        let thirds = || later.iter().chain(earlier).chain([&a]).flat_map(|&third| places(third));
        let mut ways = places(a).flat_map(|from| places(b).map(move |to| [from, to]));
        ways.find(|&ends| !thirds().any(|third| !ends.contains(&third) && is_between(third, ends)))
    }

    /// The pairs with no third master on the straight line between them. Besides neighbours, those
    /// are the diagonals, whose midpoints stand for blends on several axes at once.
    pub(crate) fn blending_pairs(&self) -> Vec<(usize, usize)> {
        let partners = self.partners();
        let blend = |&pair: &(usize, usize)| self.open_way(pair, &partners, is_on_line).is_some();
        self.pairs.iter().copied().filter(blend).collect()
    }

    /// The pairs whose midpoints are counted, and kept free of kinks.
    pub(crate) fn guarded_pairs(&self) -> Vec<(usize, usize)> {
        if self.has_many_masters() { self.neighbouring_pairs() } else { self.pairs.clone() }
    }

    pub(crate) fn has_many_masters(&self) -> bool {
        self.drawings.len() > MAX_ALL_PAIRED
    }

    /// For each drawing, the others of its guarded and possible pairs.
    pub(crate) fn guarded_partners(&self) -> Vec<Vec<usize>> {
        let pairs = [&self.guarded_pairs()[..], &self.possible_pairs].concat();
        partners_in(self.drawings.len(), &pairs)
    }

    /// For each drawing, the others that it interpolates with.
    pub(crate) fn partners(&self) -> Vec<Vec<usize>> {
        partners_in(self.drawings.len(), &self.pairs)
    }

    /// The same, with those that only some compilers interpolate it with.
    pub(crate) fn all_partners(&self) -> Vec<Vec<usize>> {
        partners_in(self.drawings.len(), &[&self.pairs[..], &self.possible_pairs].concat())
    }
}

fn is_in_box(place: &Location, [a, b]: [&Location; 2]) -> bool {
    place.iter().zip(a).zip(b).all(|((place, a), b)| (place.1 - a.1) * (place.1 - b.1) <= 0.0)
}

fn is_on_line(place: &Location, [a, b]: [&Location; 2]) -> bool {
    let dot = |x: &Location, y: &Location| {
        a.iter().zip(x).zip(y).map(|((a, x), y)| (x.1 - a.1) * (y.1 - a.1)).sum::<f64>()
    };
    let (along, span) = (dot(place, b), dot(b, b));
    0.0 < along && along < span && along * along >= 0.999_999 * span * dot(place, place)
}
