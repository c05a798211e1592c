//! Disjoint sets of points, in which each knows the flip from its movement to its parent's.

use crate::geometry::Flip;

#[derive(Default)]
pub(super) struct Sets {
    parents: Vec<(usize, Flip)>,
    /// Each point that has turned out to be its own image, with the flip.
    pub own_images: Vec<(usize, Flip)>,
}

impl Sets {
    pub fn add(&mut self) -> usize {
        self.parents.push((self.parents.len(), Flip::NONE));
        self.parents.len() - 1
    }

    pub fn root(&mut self, point: usize) -> (usize, Flip) {
        let (mut root, mut flip) = (point, Flip::NONE);
        while let (parent, up) = self.parents[root]
            && parent != root
        {
            (root, flip) = (parent, flip.then(up));
        }
        self.parents[point] = (root, flip);
        (root, flip)
    }

    /// `other` moves by the `flip` of the movement of `point`.
    pub fn join(&mut self, point: usize, other: usize, flip: Flip) {
        let [(own, from_own), (theirs, from_theirs)] = [point, other].map(|it| self.root(it));
        let between = from_own.inverse().then(flip).then(from_theirs);
        match own.cmp(&theirs) {
            std::cmp::Ordering::Greater => self.parents[own] = (theirs, between),
            std::cmp::Ordering::Less => self.parents[theirs] = (own, between.inverse()),
            _ if between != Flip::NONE => self.own_images.push((own, between)),
            _ => {}
        }
    }
}
