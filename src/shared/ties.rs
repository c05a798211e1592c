//! The points that must move as one, since they are the same point in copies of a piece.

use foldhash::{HashMap, HashSet};
use kurbo::Point;
use rayon::prelude::*;

use super::piece::{Piece, pieces};
use super::sets::Sets;
use crate::geometry::Flip;
use crate::outline::{Glyph, Outline, PointId, Symmetry};
use crate::smooth::SmoothOptions;

/// The pieces of so many glyphs are held at a time.
const AT_ONCE: usize = 1024;
/// More glyphs than this that are all linked, as in a CJK font, would take minutes to agree.
const MAX_LINKED: usize = 5000;

/// Gives a glyph by its number, unless it has no part in this.
pub(crate) type Read<'a> = &'a (dyn Fn(usize) -> Option<Glyph> + Sync);

/// A stored point that must move as the others of its set do.
#[derive(Clone, Copy)]
pub(super) struct Tie {
    pub place: PointId,
    pub from: Point,
    pub set: u32,
    /// Its place in [`Flip::ALL`], which takes less room.
    flip: u8,
}

impl Tie {
    /// From its own movement to that of its set.
    pub fn flip(&self) -> Flip {
        Flip::ALL[usize::from(self.flip)]
    }
}

#[derive(Default)]
pub(super) struct Ties {
    /// For each glyph, in the order of its points.
    pub of_glyph: Vec<Vec<Tie>>,
    /// For each glyph, whether any of those points has an image in it.
    pub has_images: Vec<bool>,
    pub sets: usize,
    /// The sets that are their own image, as on an axis. They may only move as these flips allow.
    pub own_images: HashMap<u32, Vec<Flip>>,
}

/// What one glyph shares, with its tied points numbered from 0.
#[derive(Default)]
struct Shared {
    ties: Vec<Tie>,
    pieces: Vec<Piece>,
    /// A point, and its image in the glyph.
    images: Vec<([usize; 2], Flip)>,
}

impl Ties {
    /// Of the glyphs in `order`. Each is read twice, so that only hashes are held of those that share nothing.
    pub fn of(order: &[usize], read: Read, options: &SmoothOptions) -> Self {
        let hashes =
            |&index: &usize| Vec::from_iter(read(index).iter().flat_map(pieces).map(|it| it.hash));
        let by_glyph: Vec<Vec<u64>> = order.par_iter().map(hashes).collect();
        let mut all = by_glyph.concat();
        all.par_sort_unstable();
        let repeated =
            HashSet::from_iter(all.windows(2).filter(|it| it[0] == it[1]).map(|it| it[0]));
        let shared = |(&index, hashes): (&usize, &Vec<u64>)| {
            let glyph =
                hashes.iter().any(|hash| repeated.contains(hash)).then(|| read(index))??;
            Some((index, Shared::of(&glyph, &repeated, options.looseness(glyph.em))))
        };
        let count = order.len();
        let mut ties = Self {
            of_glyph: vec![Vec::new(); count],
            has_images: vec![false; count],
            ..Self::default()
        };
        let (mut sets, mut firsts) = (Sets::default(), HashMap::default());
        for (order, hashes) in order.chunks(AT_ONCE).zip(by_glyph.chunks(AT_ONCE)) {
            for (index, mut own) in
                order.par_iter().zip(hashes).filter_map(shared).collect::<Vec<_>>()
            {
                own.ties.iter_mut().for_each(|tie| tie.set = sets.add());
                let number = |point: usize| own.ties[point].set;
                for Piece { hash, points, flip, .. } in &own.pieces {
                    let points = points.map(number);
                    let (theirs, their_flip) = firsts.entry(*hash).or_insert((points, *flip));
                    for (&point, &theirs) in points.iter().zip(&*theirs) {
                        sets.join(point, theirs, flip.then(their_flip.inverse()));
                    }
                }
                for &([point, image], flip) in &own.images {
                    sets.join(number(point), number(image), flip);
                }
                (ties.has_images[index], ties.of_glyph[index]) = (!own.images.is_empty(), own.ties);
            }
        }
        let mut numbers = HashMap::default();
        let mut set_of = |sets: &mut Sets, point: u32| {
            let ((root, flip), next) = (sets.root(point), numbers.len() as u32);
            (*numbers.entry(root).or_insert(next), flip)
        };
        for tie in ties.of_glyph.iter_mut().flatten() {
            let (set, flip) = set_of(&mut sets, tie.set);
            (tie.set, tie.flip) =
                (set, Flip::ALL.iter().position(|&it| it == flip).unwrap_or(0) as u8);
        }
        for (point, flip) in std::mem::take(&mut sets.own_images) {
            let (set, to_set) = set_of(&mut sets, point);
            ties.own_images.entry(set).or_default().push(to_set.inverse().then(flip).then(to_set));
        }
        Self { sets: numbers.len(), ..ties }
    }

    /// Those in `order` that share a piece with one of the `selected` glyphs, or with one that does.
    pub fn linked_to(&self, selected: &[usize], order: &[usize]) -> Vec<usize> {
        let mut groups = Sets::default();
        (0..self.sets).for_each(|_| _ = groups.add());
        for pair in self.of_glyph.iter().flat_map(|ties| ties.windows(2)) {
            groups.join(pair[0].set, pair[1].set, Flip::NONE);
        }
        let mut group_of =
            |&index: &usize| Some(groups.root(self.of_glyph.get(index)?.first()?.set).0);
        let wanted = HashSet::from_iter(selected.iter().filter_map(&mut group_of));
        let linked = order.iter().filter_map(|index| Some((*index, group_of(index)?)));
        let (linked, mut sizes) = (Vec::from_iter(linked), HashMap::<u32, usize>::default());
        linked.iter().for_each(|(_, group)| *sizes.entry(*group).or_default() += 1);
        let is_wanted =
            |(_, group): &(usize, u32)| wanted.contains(group) && sizes[group] <= MAX_LINKED;
        linked.into_iter().filter(is_wanted).map(|(index, _)| index).collect()
    }
}

impl Shared {
    fn of(glyph: &Glyph, repeated: &HashSet<u64>, looseness: Option<f64>) -> Self {
        let mut shared = Self { pieces: pieces(glyph), ..Self::default() };
        shared.pieces.retain(|piece| repeated.contains(&piece.hash));
        for own in shared.pieces.chunk_by_mut(|a, b| a.drawing == b.drawing) {
            let drawing = own[0].drawing;
            let (outline, points) = Outline::of(glyph.drawings[drawing].contours.iter());
            let symmetry = Symmetry::of(&outline, &points, &outline.curves(&points), looseness);
            let in_pieces = own.iter().flat_map(|piece| &piece.points).copied();
            let with_images =
                |point: usize| symmetry.images(point).iter().map(|it| it.point).chain([point]);
            let mut tied = Vec::from_iter(in_pieces.flat_map(with_images));
            tied.sort_unstable();
            tied.dedup();
            let first = shared.ties.len();
            let number = |point: usize| first + tied.partition_point(|&other| other < point);
            for &point in &tied {
                shared.ties.push(Tie {
                    place: outline.point_id(drawing, point),
                    from: points[point].at,
                    set: 0,
                    flip: 0,
                });
                shared.images.extend(
                    symmetry
                        .images(point)
                        .iter()
                        .map(|it| ([point, it.point].map(number), it.flip)),
                );
            }
            own.iter_mut()
                .flat_map(|piece| &mut piece.points)
                .for_each(|point| *point = number(*point));
        }
        shared
    }
}
