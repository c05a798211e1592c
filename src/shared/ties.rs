//! The points that must move as one, since they are the same point in copies of a piece.

use foldhash::{HashMap, HashSet};
use kurbo::Vec2;
use rayon::prelude::*;

use super::piece::{Piece, pieces};
use super::sets::Sets;
use crate::geometry::Flip;
use crate::outline::{Glyph, Outline, PointId, Symmetry};
use crate::smooth::SmoothOptions;

/// In units. Thirds of a unit are stored a little apart.
const ALIKE: f64 = 0.011;

pub(super) fn are_alike(a: Vec2, b: Vec2) -> bool {
    (a - b).length() <= ALIKE
}

/// A stored point that must move as the others of its set do.
#[derive(Clone, Copy)]
pub(super) struct Tie {
    pub place: PointId,
    pub set: usize,
    /// From its own movement to that of its set.
    pub flip: Flip,
}

#[derive(Default)]
pub(super) struct Ties {
    /// For each glyph, in the order of its points.
    pub of_glyph: Vec<Vec<Tie>>,
    /// For each glyph, whether any of those points has an image in it.
    pub has_images: Vec<bool>,
    /// For each set, its ties, each with its glyph.
    pub copies: Vec<Vec<(usize, Tie)>>,
    /// The sets that are their own image, as on an axis. Each may only move as its flip allows.
    pub own_images: Vec<(usize, Flip)>,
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
    pub fn of(glyphs: &[&Glyph], options: &SmoothOptions) -> Self {
        let all = Vec::from_par_iter(glyphs.par_iter().map(|glyph| pieces(glyph)));
        let mut seen = HashSet::default();
        let hashes = all.iter().flatten().map(|piece| piece.hash);
        let repeated = HashSet::from_iter(hashes.filter(|&hash| !seen.insert(hash)));
        let shared = |(glyph, mut pieces): (&&Glyph, Vec<Piece>)| {
            pieces.retain(|piece| repeated.contains(&piece.hash));
            Shared::of(glyph, pieces, options)
        };
        let (mut ties, mut sets, mut firsts) =
            (Self::default(), Sets::default(), HashMap::default());
        for mut own in Vec::from_par_iter(glyphs.par_iter().zip(all).map(shared)) {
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
            ties.has_images.push(!own.images.is_empty());
            ties.of_glyph.push(own.ties);
        }
        let mut numbers = HashMap::default();
        let mut set_of = |sets: &mut Sets, point: usize| {
            let ((root, flip), next) = (sets.root(point), numbers.len());
            (*numbers.entry(root).or_insert(next), flip)
        };
        for (glyph, own) in ties.of_glyph.iter_mut().enumerate() {
            for tie in own {
                (tie.set, tie.flip) = set_of(&mut sets, tie.set);
                ties.copies.resize(ties.copies.len().max(tie.set + 1), Vec::new());
                ties.copies[tie.set].push((glyph, *tie));
            }
        }
        for (point, flip) in std::mem::take(&mut sets.own_images) {
            let (set, to_set) = set_of(&mut sets, point);
            ties.own_images.push((set, to_set.inverse().then(flip).then(to_set)));
        }
        ties
    }
}

impl Shared {
    fn of(glyph: &Glyph, pieces: Vec<Piece>, options: &SmoothOptions) -> Self {
        let (mut shared, looseness) =
            (Self { pieces, ..Self::default() }, options.looseness(glyph.em));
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
                    set: 0,
                    flip: Flip::NONE,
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
