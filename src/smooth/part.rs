//! One part of a glyph: lifted out, smoothed or remembered, and put back with its report.

use std::sync::Arc;

use kurbo::Vec2;

use super::masters::deltas::PartDeltas;
use super::memo::{Memo, Smoothed};
use super::options::SmoothOptions;
use super::outcome::{LeftJoin, Obstacle, Outcome, Work};
use super::parts::Part;
use super::solver::Solver;
use super::{pass, report};
use crate::outline::deltas::{Deltas, Probe, blend};
use crate::outline::{
    Contact, ContactKind, Contour, ContourPoint, Glyph, Interpolation, JoinId, Lattice, NodeId,
    Outline, WorkingDrawing, WorkingGlyph, touch,
};
use crate::settle::{Round, Share};

/// What smoothing must know of the run around a glyph.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    /// The only nodes to be fixed, if not all.
    pub chosen: Option<&'a [NodeId]>,
    /// A shift below this, in thousandths of an em, may be reported as none. Measuring is slow,
    /// and only a font's largest shift is of interest.
    pub unremarkable: f64,
    pub memo: Option<&'a Memo>,
    /// The glyph with some moves made, if its rounds are to start from there.
    pub start: Option<&'a Glyph>,
}

impl Context<'_> {
    /// All nodes, with no shift measured.
    pub const PLAIN: Self =
        Self { chosen: None, unremarkable: f64::INFINITY, memo: None, start: None };
}

/// Masters that interpolate, in one round.
pub(super) struct Family<'a> {
    pub options: &'a SmoothOptions,
    pub context: Context<'a>,
    /// For each contour of the glyph.
    pub shares: &'a [Share],
    /// For each master, its place among the glyph's drawings.
    pub drawings: Vec<usize>,
    pub interpolation: Interpolation,
    pub exempt: &'a [JoinId],
    pub deltas: Option<&'a Deltas>,
}

impl Family<'_> {
    pub fn smooth_part(&self, glyph: &mut Glyph, mut part: Part, round: &mut Round<Outcome>) {
        let outcome = &mut round.report;
        let is_bare = |&drawing: &usize| {
            part.contours.iter().all(|&contour| glyph.drawings[drawing].is_bare_polygon(contour))
        };
        if self.drawings.iter().all(is_bare) {
            return;
        }
        // Only whole units can be moved to the origin and back with no digit lost.
        let is_whole = |contour: &Contour| {
            glyph.capabilities.precision.lattice(self.options.grid, &contour.points)
                == Lattice::WHOLE
                && contour.points.iter().all(ContourPoint::is_on_whole_units)
        };
        let is_whole =
            self.drawings.iter().all(|&drawing| part.contours_in(glyph, drawing).all(is_whole))
                && self
                    .deltas
                    .is_none_or(|deltas| !deltas.are_whole || deltas.model.keeps_whole_units());
        if !is_whole {
            part.origins.fill(Vec2::ZERO);
        }
        let mut smooth = || self.solve(glyph, &part, is_whole, &mut outcome.tallies.work);
        let is_plain = is_whole
            && self.context.chosen.is_none()
            && glyph.frozen_by().is_none()
            && self.shares_in(&part).all(|share| share.fault().is_none());
        let smoothed = match self.context.memo.filter(|_| is_plain) {
            Some(memo) => memo.get_or(|| self.key(glyph, &part), smooth),
            None => Arc::new(smooth()),
        };
        outcome.tallies.before += smoothed.before;
        outcome.tallies.after += smoothed.after;
        outcome.tallies.kinks_before += smoothed.kinks_before;
        (0..2).for_each(|state| outcome.tallies.bumps[state] += smoothed.bumps[state]);
        round.is_last &= smoothed.is_last;
        outcome.left.extend(smoothed.left.iter().map(|left| LeftJoin {
            drawing: self.drawings[left.drawing],
            towards: left.towards.map(|other| self.drawings[other]),
            contour: part.contours[left.contour],
            at: left.at + part.origins[left.drawing],
            ..*left
        }));
        for (master, places) in smoothed.places.iter().enumerate() {
            outcome.has_moved |= !places.is_empty();
            let (drawing, mut places) = (&mut glyph.drawings[self.drawings[master]], places.iter());
            for &contour in &part.contours {
                for (point, &at) in drawing.contours[contour].points.iter_mut().zip(&mut places) {
                    point.at = at + part.origins[master];
                }
            }
        }
    }

    /// All that the result depends on, for a part that is on whole units and stays there.
    fn key(&self, glyph: &Glyph, part: &Part) -> Vec<u64> {
        let (interpolation, mut key) = (&self.interpolation, Vec::with_capacity(120));
        key.extend([
            glyph.em.to_bits(),
            part.contours.len() as u64,
            interpolation.probes.len() as u64,
        ]);
        let bits = |share: Share| share.part().to_bits() ^ u64::from(share == Share::Remainder);
        key.extend(self.shares_in(part).map(bits));
        for probe in &interpolation.probes {
            add_list(&mut key, probe.weights.iter().map(|&(master, _)| master));
            key.extend(probe.weights.iter().map(|(_, weight)| weight.to_bits()));
        }
        for pairs in [&interpolation.repaired, &interpolation.neighbours] {
            add_list(&mut key, pairs.iter().flatten().map(|master| master.0));
        }
        for (master, &drawing) in self.drawings.iter().enumerate() {
            key.push(glyph.drawings[drawing].marked.into());
            add_list(&mut key, interpolation.partners[master].iter().map(|partner| partner.0));
            add_list(&mut key, self.exempt_in(part, drawing).flatten());
            let contacts = self.contacts_in(glyph, part, master);
            key.push(contacts.len() as u64);
            for Contact { at, kind } in contacts {
                key.extend([at.x.to_bits(), at.y.to_bits(), (kind == ContactKind::Anchor).into()]);
            }
            for contour in part.contours_in(glyph, drawing) {
                key.extend([contour.points.len() as u64, contour.start as u64]);
                key.extend(contour.points.iter().map(|point| {
                    let at = point.at - part.origins[master];
                    let flags = (point.kind as u64) << 2
                        | u64::from(point.smooth) << 1
                        | u64::from(point.is_held());
                    // Coordinates are limited to far less than 28 bits.
                    let [x, y] = [at.x, at.y].map(|value| value as i64 as u64 % (1 << 28));
                    x << 36 | y << 8 | flags
                }));
            }
        }
        key
    }

    fn shares_in(&self, part: &Part) -> impl Iterator<Item = Share> {
        part.contours.iter().map(|&contour| self.shares[contour])
    }

    /// The contour, as the part numbers it, and the join of each that is rough on purpose.
    fn exempt_in(&self, part: &Part, drawing: usize) -> impl Iterator<Item = [usize; 2]> {
        let ids = self.exempt.iter().filter(move |id| id.drawing == drawing);
        ids.filter_map(|id| Some([part.contours.binary_search(&id.contour).ok()?, id.join]))
    }

    /// What lies on the part in `master`, from its origin.
    fn contacts_in(&self, glyph: &Glyph, part: &Part, master: usize) -> Vec<Contact> {
        let drawing = self.drawings[master];
        let mut contacts = Vec::from_iter(glyph.contacts_in(drawing));
        if !contacts.is_empty() {
            let curves = Vec::from_iter(part.contours_in(glyph, drawing).flat_map(Contour::curves));
            contacts.retain(|contact| touch(&curves, contact.at, glyph.em).is_some());
            contacts.iter_mut().for_each(|contact| contact.at -= part.origins[master]);
        }
        contacts
    }

    /// The part at its origin: in each master, and then at each landmark.
    fn lift(&self, glyph: &Glyph, part: &Part) -> (Vec<Outline>, Vec<Vec<ContourPoint>>) {
        let master = |(&drawing, origin): (&usize, &Vec2)| {
            let (outline, mut points) = Outline::of(part.contours_in(glyph, drawing));
            points.iter_mut().for_each(|point| point.at -= *origin);
            (outline, points)
        };
        let (mut outlines, mut points): (Vec<_>, Vec<_>) =
            self.drawings.iter().zip(&part.origins).map(master).unzip();
        for Probe { weights, .. } in
            self.interpolation.probes.iter().filter(|probe| probe.is_landmark)
        {
            let mut contours = Vec::from_iter(part.contours_in(glyph, self.drawings[0]).cloned());
            for (index, point) in
                contours.iter_mut().flat_map(|contour| &mut contour.points).enumerate()
            {
                point.at = blend(weights, |master| points[master][index].at);
            }
            let (outline, blended) = Outline::of(contours.iter());
            outlines.push(outline);
            points.push(blended);
        }
        (outlines, points)
    }

    fn solve(&self, glyph: &Glyph, part: &Part, is_whole: bool, work: &mut Work) -> Smoothed {
        let (outlines, input) = self.lift(glyph, part);
        let working = |(master, outline): (usize, _)| {
            let drawing = self.drawings.get(master).copied();
            let marked = drawing.is_some_and(|drawing| glyph.drawings[drawing].marked);
            let mut working = WorkingDrawing::new(outline, input[master].clone(), marked, glyph.em);
            working.looseness = drawing.and(self.options.looseness(glyph.em));
            working.given_contacts =
                drawing.map_or(Vec::new(), |_| self.contacts_in(glyph, part, master));
            let exempt = drawing.into_iter().flat_map(|drawing| self.exempt_in(part, drawing));
            working.exempt =
                exempt.map(|[contour, join]| outline.segments_of(contour).start + join).collect();
            let join_of = |node: &NodeId| {
                outline.join_at(part.contours.binary_search(&node.contour).ok()?, node.ordinal)
            };
            working.chosen =
                self.context.chosen.map(|nodes| nodes.iter().filter_map(join_of).collect());
            working
        };
        let working = WorkingGlyph::new(
            outlines.iter().enumerate().map(working).collect(),
            &self.interpolation,
        );
        let deltas = self.deltas.filter(|deltas| deltas.are_whole && !is_whole);
        let deltas = deltas.map(|deltas| PartDeltas::new(deltas, &part.contours, &outlines[0]));
        let mut solver =
            Solver::new(working, self.options, glyph.capabilities.precision, deltas.as_ref());
        let shares = Vec::from_iter(self.shares_in(part));
        let mut smoothed = match shares.contains(&Share::Remainder) {
            true => Smoothed::default(),
            false => report::before(&solver),
        };
        let is_frozen = glyph.frozen_by().is_some();
        let has_moved = !is_frozen && pass::run(&mut solver, &shares);
        // Fractions that are rounded change how the next round sets the part up.
        smoothed.is_last = !has_moved || (is_whole && !pass::has_work(&mut solver));
        if smoothed.is_last {
            let standstill = |contour: usize| match is_frozen {
                true => Some(Obstacle::Deltas),
                false => shares[contour].fault().map(Obstacle::from),
            };
            report::after(&solver, standstill, &mut smoothed);
        }
        for (master, old) in solver.glyph.masters().iter().zip(&input) {
            let moved = if *old == master.now.points { &[][..] } else { &master.now.points };
            smoothed.places.push(moved.iter().map(|point| point.at).collect());
        }
        *work += solver.work;
        smoothed
    }
}

/// Ends a list with a number that no list holds.
fn add_list(key: &mut Vec<u64>, items: impl Iterator<Item = usize>) {
    key.extend(items.map(|item| item as u64).chain([u64::MAX]));
}
