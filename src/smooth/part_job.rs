//! One part of a glyph: lifted out, smoothed or remembered, and put back with its report.

use std::sync::Arc;

use kurbo::{CubicBez, Vec2};

use super::draft::{Frame, Measured};
use super::family::Pairs;
use super::in_step::{self, HalfwayKink};
use super::masters::Masters;
use super::memo::{Memo, Smoothed};
use super::options::SmoothOptions;
use super::outcome::{LeftJoin, Obstacle, Outcome, Reason, Why};
use super::parts::Part;
use super::survey;
use crate::geometry::{may_shift_past, shift, shifts_past};
use crate::guard::corner::Corners;
use crate::outline::deltas::{Probe, blended};
use crate::outline::{Contour, ContourPoint, Glyph, JoinId, Lattice, NodeId, Outline, Segment};

/// What smoothing must know of the run around a glyph.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    /// The only nodes to be fixed, if not all.
    pub chosen: Option<&'a [NodeId]>,
    /// A shift below this, in thousandths of an em, may be reported as none. Measuring is slow,
    /// and only a font's largest shift is of interest.
    pub unremarkable: f64,
    pub memo: Option<&'a Memo>,
}

impl Context<'_> {
    /// All nodes, with no shift measured.
    pub const PLAIN: Self = Self { chosen: None, unremarkable: f64::INFINITY, memo: None };
}

/// What a variable font adds to the smoothing of its masters.
#[derive(Clone, Copy, Default)]
pub(super) struct Varying<'a> {
    pub probes: &'a [Probe],
    /// The glyph before its inferred deltas were rounded, if any were.
    pub drawn: Option<&'a Glyph>,
    /// With this, nothing moves, and it is the reason for every join that is left.
    pub standstill: Option<Obstacle>,
}

/// One part of a glyph, in drawings that interpolate with each other.
pub(super) struct PartJob<'a> {
    pub options: &'a SmoothOptions,
    pub context: Context<'a>,
    pub varying: Varying<'a>,
    pub drawings: &'a [usize],
    /// As positions in `drawings`.
    pub pairs: &'a Pairs,
    pub exempt: &'a [JoinId],
    pub part: Part,
}

impl PartJob<'_> {
    fn contours<'g>(
        &self,
        glyph: &'g Glyph,
        drawing: usize,
    ) -> impl Iterator<Item = &'g Contour> + Clone {
        self.part.contours.iter().map(move |&contour| &glyph.drawings[drawing].contours[contour])
    }

    pub fn run(mut self, glyph: &mut Glyph, outcome: &mut Outcome) {
        let is_bare = |&drawing: &usize| {
            self.part
                .contours
                .iter()
                .all(|&contour| glyph.drawings[drawing].is_bare_polygon(contour))
        };
        if self.drawings.iter().all(is_bare) {
            return;
        }
        // Only whole units can be moved to the origin and back with no digit lost.
        let is_whole = |contour: &Contour| {
            let lattice = glyph.room.precision.lattice(self.options.grid, &contour.points);
            lattice == Lattice::WHOLE && contour.points.iter().all(ContourPoint::is_on_whole_units)
        };
        let are_whole =
            self.drawings.iter().all(|&drawing| self.contours(glyph, drawing).all(is_whole));
        if !are_whole {
            self.part.origins.fill(Vec2::ZERO);
        }
        let is_plain = self.context.chosen.is_none()
            && self.varying.drawn.is_none()
            && self.varying.standstill.is_none();
        let smoothed = match self.context.memo.filter(|_| are_whole && is_plain) {
            Some(memo) => memo.get_or(|| self.key(glyph), || self.smooth(glyph)),
            None => Arc::new(self.smooth(glyph)),
        };
        outcome.tallies.before += smoothed.before;
        outcome.tallies.after += smoothed.after;
        outcome.tallies.kinks_before += smoothed.kinks_before;
        outcome.shift = outcome.shift.max(smoothed.shift * 1000.0 / glyph.em);
        outcome.left.extend(smoothed.left.iter().map(|left| LeftJoin {
            drawing: self.drawings[left.drawing],
            towards: left.towards.map(|other| self.drawings[other]),
            contour: self.part.contours[left.contour],
            at: left.at + self.part.origins[left.drawing],
            ..*left
        }));
        for (master, places) in smoothed.places.iter().enumerate() {
            outcome.has_moved |= !places.is_empty();
            let (drawing, mut places) = (&mut glyph.drawings[self.drawings[master]], places.iter());
            for &contour in &self.part.contours {
                for (point, &at) in drawing.contours[contour].points.iter_mut().zip(&mut places) {
                    point.at = at + self.part.origins[master];
                }
            }
        }
    }

    /// All that the result depends on, for a part that is on whole units and stays there.
    fn key(&self, glyph: &Glyph) -> Vec<u64> {
        let Pairs { partners, neighbours, blends, probes } = self.pairs;
        let mut key = Vec::with_capacity(120);
        key.extend([glyph.em.to_bits(), self.part.contours.len() as u64, probes.len() as u64]);
        key.extend(probes.iter().flat_map(|probe| &probe.weights).map(|weight| weight.to_bits()));
        for pairs in [blends, neighbours] {
            add_list(&mut key, pairs.iter().flat_map(|&(a, b)| [a, b]));
        }
        for (master, &drawing) in self.drawings.iter().enumerate() {
            key.push(glyph.drawings[drawing].marked.into());
            add_list(&mut key, partners[master].iter().copied());
            add_list(&mut key, self.exempt_in(drawing).flat_map(|(c, join)| [c, join]));
            for contour in self.contours(glyph, drawing) {
                key.extend([contour.points.len() as u64, contour.start as u64]);
                key.extend(contour.points.iter().map(|point| {
                    let at = point.at - self.part.origins[master];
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

    /// The contour, as the part numbers it, and the join of each that is rough on purpose.
    fn exempt_in(&self, drawing: usize) -> impl Iterator<Item = (usize, usize)> {
        let own = self.exempt.iter().filter(move |id| id.drawing == drawing);
        own.filter_map(|id| Some((self.part.contours.binary_search(&id.contour).ok()?, id.join)))
    }

    fn landmarks(&self) -> impl Iterator<Item = &[f64]> {
        self.pairs
            .probes
            .iter()
            .filter(|probe| probe.is_landmark && self.varying.standstill.is_none())
            .map(|probe| &probe.weights[..])
    }

    /// The part where its masters have these `weights`, moved to its origin as they are.
    fn blend(&self, glyph: &Glyph, weights: &[f64]) -> Vec<Contour> {
        let of = |&contour: &usize| {
            let mut masters: Vec<Contour> = self
                .drawings
                .iter()
                .map(|&drawing| glyph.drawings[drawing].contours[contour].clone())
                .collect();
            masters.iter_mut().zip(&self.part.origins).for_each(|(own, origin)| {
                own.points.iter_mut().for_each(|point| point.at -= *origin)
            });
            blended(&masters, weights)
        };
        self.part.contours.iter().map(of).collect()
    }

    /// The curves that each of `frames` has in another state of the glyph.
    fn curves_in(&self, glyph: &Glyph, frames: &[Frame]) -> Vec<Vec<CubicBez>> {
        let of = |(master, frame): (usize, &Frame)| {
            let alone = Vec::from_iter(
                (0..self.drawings.len()).map(|other| f64::from(u8::from(other == master))),
            );
            let contours =
                self.blend(glyph, if frame.weights.is_empty() { &alone } else { &frame.weights });
            frame
                .outline
                .curves(&Vec::from_iter(contours.into_iter().flat_map(|contour| contour.points)))
        };
        frames.iter().enumerate().map(of).collect()
    }

    fn smooth(&self, glyph: &Glyph) -> Smoothed {
        let frame = |(master, &drawing): (usize, &usize)| {
            let (outline, mut points) = Outline::of(self.contours(glyph, drawing));
            points.iter_mut().for_each(|point| point.at -= self.part.origins[master]);
            let exempt = self
                .exempt_in(drawing)
                .map(|(c, join)| outline.segments_of(c).start + join)
                .collect();
            let marked = glyph.drawings[drawing].marked;
            let corners = if marked { Corners::of(&points) } else { Corners::default() };
            let (options, precision, em) = (self.options, glyph.room.precision, glyph.em);
            let join_of = |node: &NodeId| {
                outline.join_at(self.part.contours.binary_search(&node.contour).ok()?, node.ordinal)
            };
            let chosen =
                self.context.chosen.map(|nodes| nodes.iter().filter_map(join_of).collect());
            let frame = Frame {
                options,
                precision,
                em,
                marked,
                outline,
                exempt,
                chosen,
                corners,
                is_variable: !self.pairs.probes.is_empty(),
                weights: Vec::new(),
            };
            let measured = Measured::new(&frame, points);
            (frame, measured)
        };
        let (mut frames, mut input): (Vec<Frame>, Vec<Measured>) =
            self.drawings.iter().enumerate().map(frame).unzip();
        for weights in self.landmarks() {
            let (outline, points) = Outline::of(self.blend(glyph, weights).iter());
            let frame = Frame {
                outline,
                exempt: Vec::new(),
                chosen: Some(Vec::new()),
                corners: Corners::default(),
                weights: weights.to_vec(),
                ..frames[0]
            };
            input.push(Measured::new(&frame, points));
            frames.push(frame);
        }
        let drawn = self.varying.drawn.map_or(Vec::new(), |drawn| self.curves_in(drawn, &frames));
        let masters = Masters { frames: &frames, pairs: self.pairs, drawn: &drawn };
        let settled = self
            .varying
            .standstill
            .map_or_else(|| masters.smooth(&input), |obstacle| masters.untouched(&input, obstacle));
        let mut smoothed = Smoothed::default();
        for (master, frame) in frames.iter().enumerate().take(self.drawings.len()) {
            let (old, new) = (&input[master], &settled.masters[master]);
            let obstacle = |join: usize| {
                let whole = settled.left_whole[frame.outline.contour_of(join)];
                whole.unwrap_or_else(|| settled.obstacles.joins[master][join])
            };
            survey::list_left(frame, new, master, obstacle, &mut smoothed.left);
            for contour in 0..self.part.contours.len() {
                smoothed.before += survey::tally(frame, old, contour);
                smoothed.kinks_before += survey::count_kinks(frame, old, contour);
                smoothed.after += survey::tally(frame, new, contour);
                let [(chain, old), (_, new)] =
                    [old, new].map(|m| frame.outline.track(contour, &m.points));
                let limit = self.context.unremarkable * glyph.em / 1000.0;
                let is_remarkable = |segment: &Segment| {
                    may_shift_past(&segment.curve(old), &segment.curve(new), limit)
                };
                if old != new && limit.is_finite() && chain.segments.iter().any(is_remarkable) {
                    let [old, new] =
                        [old, new].map(|points| chain.curves(points).collect::<Vec<_>>());
                    if shifts_past(&old, &new, limit) {
                        smoothed.shift = smoothed.shift.max(shift(&old, &new));
                    }
                }
            }
            let moved = if old.points == new.points { &[][..] } else { &new.points };
            smoothed.places.push(moved.iter().map(|point| point.at).collect());
        }
        for contour in 0..self.part.contours.len() {
            let kinks = |masters: &[Measured]| {
                let mut kinks = in_step::find(
                    &frames,
                    |master| &masters[master],
                    &self.pairs.neighbours,
                    contour,
                );
                kinks.retain(|kink| frames[kink.pair.0].is_wanted(kink.join));
                kinks
            };
            smoothed.kinks_before += kinks(&input).len();
            for HalfwayKink { pair: (a, b), node, join } in kinks(&settled.masters) {
                let met =
                    settled.obstacles.halfway.iter().find(|left| left.0 == node).map(|left| left.1);
                let obstacle =
                    met.or(settled.left_whole[contour].filter(|_| !self.pairs.blends.is_empty()));
                let why = Why { reason: Reason::InterpolationKink, obstacle };
                let left = survey::left_join(&frames[a], &settled.masters[a], a, join, why);
                smoothed.left.push(LeftJoin { towards: Some(b), ..left });
            }
        }
        smoothed
    }
}

/// Ends a list with a number that no list holds.
fn add_list(key: &mut Vec<u64>, items: impl Iterator<Item = usize>) {
    key.extend(items.map(|item| item as u64).chain([u64::MAX]));
}
