//! One master of a glyph, while it is being smoothed.

use kurbo::CubicBez;

use super::goal::Goal;
use super::options::{Kinks, SmoothOptions};
use crate::fit::Held;
use crate::guard::corner::Corners;
use crate::outline::Symmetry;
use crate::outline::{
    ContourPoint, Form, Join, JoinKind, Lattice, Moves, Orientation, Outline, Precision, Segment,
};

/// All that smoothing never changes about one master of a glyph.
pub(super) struct Frame<'a> {
    pub options: &'a SmoothOptions,
    pub precision: Precision,
    pub em: f64,
    pub marked: bool,
    pub outline: Outline,
    /// The joins that are rough on purpose.
    pub exempt: Vec<usize>,
    /// The only joins to be fixed, if not all.
    pub chosen: Option<Vec<usize>>,
    pub corners: Corners,
    /// Whether it is of a variable binary.
    pub is_variable: bool,
    /// If it is no master but follows them, as a landmark of a variable font does, how much of each.
    pub weights: Vec<f64>,
}

impl Frame<'_> {
    pub fn is_chosen(&self, join: usize) -> bool {
        self.chosen.as_ref().is_none_or(|chosen| chosen.contains(&join))
    }

    /// Whether `join` is to be fixed if it is rough.
    pub fn is_wanted(&self, join: usize) -> bool {
        self.is_chosen(join) && !self.exempt.contains(&join)
    }

    pub fn measure(&self, join: usize, points: &[ContourPoint]) -> Join {
        Join::between(self.outline.sides(join), points, self.marked, self.em)
    }
}

/// One master's points, with what is measured from them.
#[derive(Clone)]
pub(super) struct Measured {
    pub points: Vec<ContourPoint>,
    pub joins: Vec<Join>,
    /// Of each contour.
    pub lattices: Vec<Lattice>,
}

impl Measured {
    pub fn new(frame: &Frame, points: Vec<ContourPoint>) -> Self {
        let joins = (0..frame.outline.segments.len()).map(|join| frame.measure(join, &points));
        let mut measured = Self { joins: joins.collect(), points, lattices: Vec::new() };
        measured.choose_lattices(frame);
        measured
    }

    pub fn choose_lattices(&mut self, Frame { outline, precision, options, .. }: &Frame) {
        let of =
            |contour| precision.lattice(options.grid, &self.points[outline.points_of(contour)]);
        self.lattices = (0..outline.chains.len()).map(of).collect();
    }

    /// The goal that `join` has yet to meet.
    #[inline]
    pub fn unmet_goal(&self, frame: &Frame, join: usize) -> Option<Goal> {
        if self.joins[join].kind == JoinKind::Corner {
            None
        } else {
            self.unmet_goal_of_smooth(frame, join)
        }
    }

    fn unmet_goal_of_smooth(&self, frame: &Frame, join: usize) -> Option<Goal> {
        let (measured, lattice) =
            (&self.joins[join], self.lattices[frame.outline.contour_of(join)]);
        let goal = frame.options.goal(measured, lattice);
        goal.filter(|goal| !goal.is_met(measured) && frame.is_wanted(join))
    }

    pub fn has_work(&self, frame: &Frame, contour: usize) -> bool {
        frame.outline.joins_of(contour).any(|join| self.unmet_goal(frame, join).is_some())
    }
}

pub(super) struct Draft<'a> {
    pub frame: &'a Frame<'a>,
    pub now: Measured,
    pub curves: Vec<CubicBez>,
    /// The points when this round began.
    pub drawn: Vec<ContourPoint>,
    /// The present points, with the proposal under trial applied.
    pub trial: Vec<ContourPoint>,
    pub symmetry: Symmetry,
    /// The joins that had a kink to repair when this round began, in order.
    kinked: Vec<usize>,
    /// Of each contour.
    pub orientations: Vec<Orientation>,
}

impl<'a> Draft<'a> {
    pub fn new(frame: &'a Frame, now: Measured, orientations: Vec<Orientation>) -> Self {
        let curves = frame.outline.curves(&now.points);
        let symmetry = Symmetry::of(&frame.outline, &now.points, &curves);
        let (drawn, trial) = (now.points.clone(), now.points.clone());
        let is_kinked = |&join: &usize| now.unmet_goal(frame, join).is_some_and(Goal::is_repair);
        let kinked = (0..if frame.options.kinks == Kinks::Fix { curves.len() } else { 0 })
            .filter(is_kinked)
            .collect();
        Self { frame, now, curves, drawn, trial, symmetry, kinked, orientations }
    }

    pub fn outline(&self) -> &'a Outline {
        &self.frame.outline
    }

    /// The lattice of the contour that holds `segment`.
    pub fn lattice(&self, segment: usize) -> Lattice {
        self.now.lattices[self.outline().contour_of(segment)]
    }

    pub fn orientation(&self, segment: usize) -> Orientation {
        self.orientations[self.outline().contour_of(segment)]
    }

    pub fn unmet_goal(&self, join: usize) -> Option<Goal> {
        self.now.unmet_goal(self.frame, join)
    }

    /// `segment`, drawn in its contour's own direction.
    pub fn oriented(&self, segment: usize) -> Segment {
        let stored = self.outline().segments[segment];
        if self.orientation(segment).is_reversed { stored.reversed() } else { stored }
    }

    /// The segments at `join`, and the join itself, in its contour's own direction.
    pub fn oriented_join(&self, join: usize) -> ([Segment; 2], Join) {
        let ([before, after], measured) = (self.outline().sides(join), self.now.joins[join]);
        match self.orientation(join).is_reversed {
            true => ([after.reversed(), before.reversed()], measured.reversed()),
            false => ([*before, *after], measured),
        }
    }

    /// Whether the node must stay, as one does that another contour's corner sits on.
    pub fn is_cornered(&self, join: usize) -> bool {
        self.frame.corners.contains(self.outline().segments[join].start.at(&self.now.points))
    }

    /// Whether the node is being repaired. It is the handles that have slipped, so they are tried
    /// first, and the node stays for this round. Between two lines, only the node can move.
    pub fn is_under_repair(&self, join: usize) -> bool {
        self.kinked.binary_search(&join).is_ok()
            && self.outline().sides(join).iter().any(|side| side.form != Form::Line)
    }

    /// Whether no fix may move `point`, whatever it gains.
    pub fn is_fixed(&self, point: usize) -> bool {
        let outline = self.outline();
        let is_exempt = self.frame.exempt.iter().any(|&join| {
            let [before, after] = outline.sides(join);
            let handles = [before.off_curves().last(), after.off_curves().first()];
            handles.contains(&Some(&point)) || after.start.stored() == Some(point)
        });
        let is_node = self.now.points[point].is_node();
        is_exempt
            || self.now.points[point].is_held()
            || outline.owner(point).is_none_or(|own| {
                is_node && (outline.before(own).is_none() || self.is_cornered(own))
            })
    }

    /// `join`, and the joins that symmetry ties to it.
    pub fn with_images(&self, join: usize) -> Vec<usize> {
        let node = self.outline().segments[join].start.stored();
        let images = node.into_iter().flat_map(|node| self.symmetry.images(node));
        std::iter::once(join)
            .chain(images.filter_map(|image| self.outline().owner(image.point)))
            .collect()
    }

    /// The coordinates that `point` must keep for the sake of the joins that it shapes, while the
    /// kinks at `aligning` are being repaired.
    pub fn held(&self, point: usize, aligning: &[usize]) -> Held {
        let (outline, joins) = (self.outline(), &self.now.joins);
        let Some(own) = outline.owner(point).filter(|_| !self.is_fixed(point)) else {
            return Held::STILL;
        };
        let (segment, points) = (&outline.segments[own], &self.now.points);
        let [start, end] = outline.ends(own);
        let by = |join: usize, side: usize| match aligning.contains(&join) {
            // A line's direction wins, even over a level handle.
            true if outline.sides(join)[1 - side].form == Form::Line => Held::FREE,
            true => Held(joins[join].meeting.arms()[side].holds()),
            // A node that turns too far to be repaired is a corner, and its handles may help.
            false if !aligning.is_empty() && !joins[join].is_nearly_in_line() => {
                Held(joins[join].meeting.arms()[side].holds())
            }
            false => Held::by(&joins[join], side),
        };
        let leaving = || start.map_or(Held(segment.leaving(points).holds()), |join| by(join, 1));
        let arriving = || end.map_or(Held(segment.arriving(points).holds()), |join| by(join, 0));
        let held = match segment.handles.map(|handle| handle == point) {
            _ if points[point].is_node() => {
                let [before, after] = joins[own].meeting.arms().map(|arm| Held(arm.holds()));
                if aligning.contains(&own) { before.and(after) } else { by(own, 0).and(leaving()) }
            }
            [true, true] => leaving().and(arriving()),
            [true, false] => leaving(),
            _ => arriving(),
        };
        held.on(self.lattice(own), &points[point])
    }

    /// Adds the moves of the images that `moves` leave out.
    pub fn mirror(&self, moves: &mut Moves) {
        for index in 0..moves.0.len() {
            let (point, at) = moves.0[index];
            for image in self.symmetry.images(point) {
                if let Some(segment) = self.outline().owner(image.point)
                    && moves.0.iter().all(|listed| listed.0 != image.point)
                {
                    let old = self.now.points[image.point].at;
                    let new = old + image.flip.apply(at - self.now.points[point].at);
                    moves.0.push((image.point, self.lattice(segment).snap_move(old, new)));
                }
            }
        }
    }

    /// Makes `moves` permanent. They change `segments` and `joins`.
    pub fn commit(&mut self, moves: &Moves, segments: &[usize], joins: &[usize]) {
        moves.apply(&mut self.now.points);
        moves.apply(&mut self.trial);
        for &segment in segments {
            self.curves[segment] = self.frame.outline.segments[segment].curve(&self.trial);
        }
        for &join in joins {
            self.now.joins[join] = self.frame.measure(join, &self.trial);
        }
    }

    /// The result, as a second run would find it.
    pub fn finish(mut self) -> Measured {
        let outline = self.outline();
        for (contour, chain) in outline.chains.iter().enumerate() {
            let own = outline.points_of(contour);
            chain.move_duplicates(&self.drawn[own.clone()], &mut self.now.points[own]);
        }
        self.now.choose_lattices(self.frame);
        self.now
    }
}
