//! The harms that a glyph suffers by taking the moves of the pieces that it shares with others.
//!
//! Those moves were judged fix by fix in another glyph. What differs here is their surroundings.

use smallvec::SmallVec;

use super::extent::{self, Extents};
use super::joins::{Leeway, harm_at};
use super::{Allowance, Limits, Totals, bump, curves, halfway_kink, inflection, seam, spike};
use crate::geometry::bounds;
use crate::outline::{Glyph, Grid, Outline, PointId, State, WorkingDrawing};

/// The points that may have done one harm, the likeliest first.
pub(crate) struct Blame(pub Vec<PointId>);

/// What the glyph was smoothed with.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    pub limits: Limits,
    pub grid: Grid,
    /// See [`WorkingDrawing::looseness`].
    pub looseness: Option<f64>,
    pub repairs_kinks: bool,
}

type Points = SmallVec<[usize; 12]>;

/// `giver` says which glyph a point has taken its place from, if any. If the glyph `is_within_limits`,
/// what its moves add up to has been judged.
pub(crate) fn judge(
    states @ [old, new]: [&Glyph; 2],
    giver: &dyn Fn(PointId) -> Option<usize>,
    terms: Terms,
    is_within_limits: bool,
) -> Vec<Blame> {
    let outlines = Vec::from_iter(old.drawings.iter().map(|it| Outline::of(it.contours.iter())));
    let mut drawings = Vec::new();
    for (number, (outline, points)) in outlines.iter().enumerate() {
        let (was, precision) = (&old.drawings[number], old.capabilities.precision);
        let mut drawing = WorkingDrawing::new(outline, points.clone(), was.marked, old.em);
        drawing.lattices =
            was.contours.iter().map(|it| precision.lattice(terms.grid, &it.points)).collect();
        (drawing.given_contacts, drawing.looseness) =
            (old.contacts_in(number).collect(), terms.looseness);
        drawing.set_trial_to(&Vec::from_iter(new.drawings[number].points().copied()));
        drawings.push(drawing);
    }
    let mut blames = Vec::new();
    for (number, partners) in old.guarded_partners().iter().enumerate() {
        let (drawing, outline) = (&drawings[number], drawings[number].outline);
        let id = |point: usize| outline.point_id(number, point);
        let taken = Taken { drawing, giver: &|point| giver(id(point)), terms };
        let partners = Vec::from_iter(partners.iter().map(|&other| &drawings[other]));
        let is_bumpier = |contour: usize| {
            let [was, now] = states.map(|glyph| &glyph.drawings[number].contours[contour]);
            bump::is_gained(was, now, old.em)
        };
        let at_joins = drawing
            .changed
            .joins
            .iter()
            .filter_map(|&join| taken.at_join(join, &partners, is_bumpier));
        let all = at_joins
            .chain(taken.along_segments())
            .chain((!is_within_limits).then(|| taken.in_total()).flatten());
        blames.extend(all.map(|points| Blame(points.into_iter().map(id).collect())));
    }
    blames
}

/// One drawing, with all its moves on trial.
struct Taken<'a> {
    drawing: &'a WorkingDrawing<'a>,
    giver: &'a dyn Fn(usize) -> Option<usize>,
    terms: Terms,
}

impl Taken<'_> {
    fn points_of(&self, segment: usize) -> impl Iterator<Item = usize> + use<> {
        self.drawing.outline.segments[segment].stencil().map(|(point, _)| point)
    }

    fn at_join(
        &self,
        join: usize,
        partners: &[&WorkingDrawing],
        is_bumpier: impl Fn(usize) -> bool,
    ) -> Option<Points> {
        let (drawing, Terms { limits, repairs_kinks, .. }) = (self.drawing, self.terms);
        let (outline, contour) = (drawing.outline, drawing.outline.contour_of(join));
        let ([before, after], mut sides) =
            (outline.sides(join), [outline.neighbours(join)[0], join]);
        let own = [before.handles[1], after.handles[0], after.start.0];
        let points = Points::from_iter(
            own.into_iter().chain(sides.into_iter().flat_map(|it| self.points_of(it))),
        );
        points.iter().find_map(|&point| (self.giver)(point))?;
        // Within a piece, each fix has had the leeway that the guard gives one, and these add up.
        let is_border = points.iter().any(|&point| (self.giver)(point) != (self.giver)(points[0]));
        let leeway = Leeway {
            is_repaired: repairs_kinks,
            may_worsen: repairs_kinks || !is_border,
            ..Leeway::default()
        };
        let is_kinked = |other: &&WorkingDrawing| {
            let old = [drawing, other].map(|it| it.outline.track(contour, &it.now.points));
            let new = [drawing, other].map(|it| it.outline.track(contour, &it.trial.points));
            halfway_kink::is_made(old, new, outline.local(join), repairs_kinks, drawing.em)
        };
        let has_spike = |segment: usize| {
            let ([before, after], old) = (outline.neighbours(segment), &drawing.now.curves);
            spike::is_made(
                [&old[before], &old[segment], &old[after]],
                &drawing.trial.curves[segment],
                drawing.em,
            )
        };
        sides.sort_unstable();
        let is_unfair = || {
            curves::has_new_finding(drawing, &limits, join)
                || sides.into_iter().any(has_spike)
                || (bump::is_added(drawing, &sides) && is_bumpier(contour))
        };
        let is_harmed = harm_at(drawing, join, &limits, leeway, false).is_some()
            || partners.iter().any(is_kinked)
            || (is_border && limits.shift.is_finite() && is_unfair());
        is_harmed.then_some(points)
    }

    fn along_segments(&self) -> Vec<Points> {
        let (drawing, mut blamed) = (self.drawing, Vec::new());
        let WorkingDrawing { outline, now, trial, .. } = drawing;
        let is_misplaced = |point: usize| {
            now.points[point].at != trial.points[point].at
                && (drawing.must_stay(point)
                    || drawing.symmetry().is_broken(point, [&now.points, &trial.points], true))
        };
        for segments in outline.by_contour(&drawing.changed.segments) {
            let all = outline.segments_of(outline.contour_of(segments[0]));
            let [old, new] = [now, trial].map(|state: &State| {
                Extents::of(state.curves[all.clone()].iter().map(bounds)).levels
            });
            let is_harmed = |&&segment: &&usize| {
                let both @ [was, is] = [&now.curves[segment], &trial.curves[segment]];
                let [had, has] = both.map(|curve| extent::levels(bounds(curve)));
                (0..4).any(|side| {
                    old[side] != new[side] && had[side].max(has[side]) == old[side].max(new[side])
                }) || inflection::is_added(was, is, drawing.em)
                    || seam::harm_along(drawing, segment).is_some()
                    || self.points_of(segment).any(is_misplaced)
            };
            blamed
                .extend(segments.iter().filter(is_harmed).map(|&it| self.points_of(it).collect()));
        }
        blamed
    }

    fn in_total(&self) -> Option<Points> {
        let drawing = Some(self.drawing).filter(|drawing| drawing.has_trial())?;
        let refusal =
            Totals::since(drawing, &self.terms.limits).judge(drawing, Allowance::FULL).err()?;
        let [before, after] = drawing.outline.neighbours(refusal.place);
        Some([refusal.place, before, after].into_iter().flat_map(|it| self.points_of(it)).collect())
    }
}
