//! The deltas of one part of a variable font's glyph, which must be whole wherever they change.
//!
//! A master's delta is its point less the blend of its bases, which are earlier masters. Moves by
//! whole units keep it whole, with two exceptions. An inferred delta is a fraction, which changes
//! with the points that it is inferred from. And where regions overlap, a base counts only in part.

use kurbo::Vec2;

use crate::outline::deltas::{Deltas, InferredRun, Weights, blend, is_whole, tidied};
use crate::outline::{MasterId, Moves, Outline, WorkingGlyph};

pub(in crate::smooth) struct PartDeltas<'a> {
    bases: &'a [Weights],
    /// For each master, in the part's numbering.
    runs: Vec<Vec<InferredRun>>,
    /// For each master, whether a move in the others can leave a fraction in its deltas.
    has_partial_base: Vec<bool>,
}

impl<'a> PartDeltas<'a> {
    /// For the glyph's `contours`, which make up `outline`.
    pub fn new(deltas: &'a Deltas, contours: &[usize], outline: &Outline) -> Self {
        let runs = |master: usize| {
            let of_contour = |(number, &contour): (usize, &usize)| {
                let first = outline.points_of(number).start;
                deltas.inferred_runs(master, contour).into_iter().map(move |mut run| {
                    run.points.iter_mut().chain(&mut run.bounds).for_each(|point| *point += first);
                    run
                })
            };
            contours.iter().enumerate().flat_map(of_contour).collect()
        };
        let (bases, mut has_partial_base) = (&deltas.model.bases, Vec::<bool>::new());
        for bases in bases {
            has_partial_base.push(
                bases.iter().any(|&(base, weight)| weight.fract() != 0.0 || has_partial_base[base]),
            );
        }
        Self { bases, runs: (0..bases.len()).map(runs).collect(), has_partial_base }
    }

    /// With what is on trial.
    fn delta(&self, glyph: &WorkingGlyph, master: MasterId, point: usize) -> Vec2 {
        let place = |master: usize| glyph.drawings[master].trial.points[point].at;
        place(master.0) - blend(&self.bases[master.0], place)
    }

    pub fn has_fraction(&self, glyph: &WorkingGlyph, master: MasterId, point: usize) -> bool {
        !is_whole(self.delta(glyph, master, point))
    }

    pub fn may_get_fractions(&self, master: MasterId) -> bool {
        self.has_partial_base[master.0]
    }

    /// The moves that make the deltas of `points` and their images whole.
    pub fn rounding(
        &self,
        glyph: &WorkingGlyph,
        master: MasterId,
        points: impl Iterator<Item = usize>,
    ) -> Moves {
        let (drawing, mut moves) = (&glyph[master], Moves::default());
        let with_images = |point: usize| {
            std::iter::once(point)
                .chain(drawing.symmetry().images(point).iter().map(|image| image.point))
        };
        for point in points.flat_map(with_images) {
            let delta = self.delta(glyph, master, point);
            if !is_whole(delta) && !moves.contains(point) {
                moves.0.push((
                    point,
                    tidied(drawing.now.points[point].at + (delta.round() - delta), 1e-9),
                ));
            }
        }
        moves
    }

    /// The rounding that the trials of its bases call for in `master`.
    pub fn rounding_after_bases(&self, glyph: &WorkingGlyph, master: MasterId) -> Moves {
        let moved = self.bases[master.0]
            .iter()
            .flat_map(|&(base, _)| &glyph.drawings[base].changed.moves.0);
        self.rounding(glyph, master, moved.map(|&(point, _)| point))
    }

    /// Whether the trials leave a fraction in the deltas of `master`.
    pub fn is_left_fractional(&self, glyph: &WorkingGlyph, master: MasterId) -> bool {
        let movers = self.bases[master.0].iter().map(|&(base, _)| base).chain([master.0]);
        let mut moved = movers.flat_map(|mover| &glyph.drawings[mover].changed.moves.0);
        self.may_get_fractions(master)
            && moved.any(|&(point, _)| self.has_fraction(glyph, master, point))
    }

    /// For each master, whether it is `master`, one of its bases, one of theirs, and so on.
    pub fn with_all_bases(&self, master: MasterId) -> Vec<bool> {
        let mut is_base = vec![false; self.bases.len()];
        is_base[master.0] = true;
        for later in (0..=master.0).rev() {
            if is_base[later] {
                self.bases[later].iter().for_each(|&(base, _)| is_base[base] = true);
            }
        }
        is_base
    }

    /// Locks all that the fractions in the contours that are `is_meant` depend on. Says whether any of
    /// that has moved in this pass.
    pub fn lock_fractions(
        &self,
        glyph: &mut WorkingGlyph,
        is_meant: impl Fn(usize) -> bool,
    ) -> bool {
        let (outline, count) = (glyph.drawings[0].outline, glyph.drawings[0].now.points.len());
        let points = (0..glyph.contours())
            .filter(|&contour| is_meant(contour))
            .flat_map(|contour| outline.points_of(contour));
        let (points, mut due) = (Vec::from_iter(points), Vec::new());
        for master in glyph.master_ids() {
            let is_fraction = |point: &usize| {
                points.binary_search(point).is_ok() && self.has_fraction(glyph, master, *point)
            };
            let runs = self.runs[master.0].iter().filter(|run| run.points.iter().any(is_fraction));
            let inferred_from = runs.flat_map(|run| run.points.iter().chain(&run.bounds));
            let all = points.iter().filter(|point| is_fraction(point)).chain(inferred_from);
            due.extend(all.flat_map(|&point| [(0, point), (master.0, point)]));
        }
        let mut has_moved = false;
        while let Some((master, point)) = due.pop() {
            let drawing = &mut glyph.drawings[master];
            drawing.locked.resize(count, false);
            if !std::mem::replace(&mut drawing.locked[point], true) {
                has_moved |= drawing.now.points[point] != drawing.start[point];
                due.extend(self.bases[master].iter().map(|&(base, _)| (base, point)));
            }
        }
        has_moved
    }
}
