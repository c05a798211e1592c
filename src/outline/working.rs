//! One drawing of a glyph while it is being changed: as it is, and with a proposal on trial.

use std::cell::OnceCell;

use kurbo::{CubicBez, Rect};

use super::{
    Contact, ContactKind, ContourPoint, Form, Join, JoinKind, Lattice, Moves, NodeId, Orientation,
    Outline, Segment, Symmetry, corners,
};
use crate::geometry::Arm;

/// tan 30°.
pub(crate) const SLIPPED_SLOPE: f64 = 0.5774;

/// A drawing's points, with what is measured from them.
#[derive(Clone)]
pub(crate) struct State {
    pub points: Vec<ContourPoint>,
    pub joins: Vec<Join>,
    pub curves: Vec<CubicBez>,
}

/// The proposal on trial, and all that it changes, in ascending order.
#[derive(Clone, Default)]
pub(crate) struct Changed {
    pub moves: Moves,
    pub segments: Vec<usize>,
    pub joins: Vec<usize>,
}

#[derive(Clone)]
pub(crate) struct WorkingDrawing<'a> {
    pub outline: &'a Outline,
    pub em: f64,
    /// Whether the source marks smooth nodes.
    pub marked: bool,
    /// How far from symmetric a contour may be for its nodes to move together. `None` ties only exact images.
    pub looseness: Option<f64>,
    pub now: State,
    /// The same as `now`, but for what is `changed`.
    pub trial: State,
    pub changed: Changed,
    /// The joins that are rough on purpose.
    pub exempt: Vec<usize>,
    /// The only joins to be fixed, if not all.
    pub chosen: Option<Vec<usize>>,
    /// Of each contour.
    pub lattices: Vec<Lattice>,
    /// Of each contour.
    pub orientations: Vec<Orientation>,
    /// For each point, whether it must stay for the sake of inferred deltas. Empty if none must.
    pub locked: Vec<bool>,
    /// The joins that had a kink to repair when this pass began, in order.
    pub kinked: Vec<usize>,
    /// The kinked joins that most other masters have smooth, in order.
    pub smooth_elsewhere: Vec<usize>,
    /// The points when this pass began.
    pub start: Vec<ContourPoint>,
    /// What lies on it from outside its contours.
    pub given_contacts: Vec<Contact>,
    /// Those, and its corners, from left to right.
    contacts: OnceCell<Vec<Contact>>,
    /// That of `start`. Nothing is committed without it, so it is first needed while `now` is the same.
    symmetry: OnceCell<Symmetry>,
}

impl<'a> WorkingDrawing<'a> {
    pub fn new(outline: &'a Outline, points: Vec<ContourPoint>, marked: bool, em: f64) -> Self {
        let measure = |join| Join::between(outline.sides(join), &points, marked, em);
        let joins = (0..outline.segments.len()).map(measure).collect();
        let now = State { curves: outline.curves(&points), joins, points };
        Self {
            outline,
            em,
            marked,
            looseness: None,
            trial: now.clone(),
            start: now.points.clone(),
            now,
            changed: Changed::default(),
            exempt: Vec::new(),
            chosen: None,
            lattices: Vec::new(),
            orientations: vec![Orientation::STORED; outline.chains.len()],
            locked: Vec::new(),
            kinked: Vec::new(),
            smooth_elsewhere: Vec::new(),
            given_contacts: Vec::new(),
            contacts: OnceCell::new(),
            symmetry: OnceCell::new(),
        }
    }

    /// Takes the drawing as it is now for the start of a pass.
    pub fn begin_pass(&mut self) {
        if self.start != self.now.points {
            self.start.clone_from(&self.now.points);
            self.symmetry.take();
        }
    }

    /// Puts `moves` on trial, in place of any others. A node takes its duplicates along.
    pub fn set_trial(&mut self, mut moves: Moves) {
        self.clear_trial();
        let Self { outline, now, trial, changed, .. } = self;
        outline.add_duplicates(&mut moves, &now.points);
        moves.apply(&mut trial.points);
        for &(point, _) in &moves.0 {
            outline.each_shaped_by(point, |segment| insert(&mut changed.segments, segment));
        }
        for &segment in &changed.segments {
            trial.curves[segment] = outline.segments[segment].curve(&trial.points);
            for join in outline.ends(segment).into_iter().flatten() {
                insert(&mut changed.joins, join);
            }
        }
        for &join in &changed.joins {
            trial.joins[join] =
                Join::between(outline.sides(join), &trial.points, self.marked, self.em);
        }
        changed.moves = moves;
    }

    pub fn has_trial(&self) -> bool {
        !self.changed.moves.0.is_empty()
    }

    pub fn clear_trial(&mut self) {
        self.changed.drain(&self.now, &mut self.trial);
    }

    pub fn commit(&mut self) {
        self.changed.drain(&self.trial, &mut self.now);
    }

    /// A copy in which `moves` have been made. It keeps the symmetry of this one.
    pub fn moved(&self, moves: &Moves) -> Self {
        self.symmetry();
        let mut moved = self.clone();
        moved.set_trial(moves.clone());
        moved.commit();
        moved
    }

    /// Puts the way back to `points` on trial.
    pub fn set_trial_to(&mut self, points: &[ContourPoint]) {
        let places = points.iter().map(|point| point.at).enumerate();
        let moves = places.filter(|&(point, at)| at != self.now.points[point].at).collect();
        self.set_trial(Moves(moves));
    }

    /// Adds the moves of the images that `moves` leave out.
    pub fn mirror(&self, moves: &mut Moves) {
        for index in 0..moves.0.len() {
            let (point, at) = moves.0[index];
            for image in self.symmetry().images(point) {
                if let Some(segment) = self.outline.owner(image.point)
                    && !moves.contains(image.point)
                {
                    let old = self.now.points[image.point].at;
                    let new = old + image.flip.apply(at - self.now.points[point].at);
                    moves.0.push((image.point, self.lattice(segment).snap_move(old, new)));
                }
            }
        }
    }

    pub fn symmetry(&self) -> &Symmetry {
        self.symmetry.get_or_init(|| {
            Symmetry::of(self.outline, &self.now.points, &self.now.curves, self.looseness)
        })
    }

    /// `join`, and the joins that symmetry ties to it.
    pub fn with_images(&self, join: usize) -> impl Iterator<Item = usize> {
        let node = self.outline.segments[join].start.stored();
        let images = node.into_iter().flat_map(|node| self.symmetry().images(node));
        std::iter::once(join).chain(
            images
                .filter(|image| !image.is_loose)
                .filter_map(|image| self.outline.owner(image.point)),
        )
    }

    pub fn node_at(&self, join: usize) -> NodeId {
        let (contour, ordinal) =
            (self.outline.contour_of(join), self.outline.segments[join].ordinal);
        NodeId { contour, ordinal }
    }

    pub fn join_at(&self, node: NodeId) -> Option<usize> {
        self.outline.join_at(node.contour, node.ordinal)
    }

    /// The lattice of the contour that holds `segment`.
    pub fn lattice(&self, segment: usize) -> Lattice {
        self.lattices[self.outline.contour_of(segment)]
    }

    /// Whether a node that turns as `measured` does was meant to be smooth, so that its mark is right.
    pub fn is_repairable(&self, join: usize, measured: &Join) -> bool {
        measured.is_nearly_in_line()
            || (self.smooth_elsewhere.contains(&join) && measured.meeting.slope() <= SLIPPED_SLOPE)
    }

    /// The joins of its contour that move with `join`, though they are not its exact images.
    pub fn loose_images(&self, join: usize) -> impl Iterator<Item = usize> {
        let node = self.outline.segments[join].start.stored();
        let images = node.into_iter().flat_map(|node| self.symmetry().images(node));
        images
            .filter(|image| image.is_loose)
            .filter_map(|image| self.outline.owner(image.point))
            .filter(move |&image| {
                image != join && self.outline.contour_of(image) == self.outline.contour_of(join)
            })
    }

    pub fn is_chosen(&self, join: usize) -> bool {
        self.chosen.as_ref().is_none_or(|chosen| chosen.contains(&join))
    }

    /// Whether `join` is to be fixed if it is rough.
    pub fn is_wanted(&self, join: usize) -> bool {
        self.is_chosen(join) && !self.exempt.contains(&join)
    }

    /// The corners and anchors within `region`.
    fn all_contacts_within(&self, region: Rect) -> impl Iterator<Item = &Contact> {
        let all = self.contacts.get_or_init(|| {
            let (outline, now, mut all) = (self.outline, &self.now, self.given_contacts.clone());
            for (contour, chain) in outline.chains.iter().enumerate() {
                let by_shape = corners(&now.curves[outline.segments_of(contour)], chain.closed);
                let by_mark = outline
                    .joins_of(contour)
                    .filter(|&join| self.marked && now.joins[join].kind == JoinKind::Corner);
                let own = by_shape.chain(by_mark.map(|join| now.curves[join].p0));
                all.extend(own.map(|at| Contact { at, kind: ContactKind::Corner(contour) }));
            }
            all.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
            all
        });
        let from_left = all[all.partition_point(|contact| contact.at.x < region.x0)..].iter();
        let across = from_left.take_while(move |contact| contact.at.x <= region.x1);
        across.filter(move |contact| (region.y0..=region.y1).contains(&contact.at.y))
    }

    /// Those that are not the corners of `contour` itself.
    pub fn contacts_within(&self, region: Rect, contour: usize) -> impl Iterator<Item = &Contact> {
        self.all_contacts_within(region).filter(move |it| it.kind != ContactKind::Corner(contour))
    }

    /// Whether a corner sits on a smooth node. If the node slid, the two would part there.
    pub fn is_on_corner(&self, join: usize) -> bool {
        let node = self.now.curves[join].p0;
        let mut contacts = self.all_contacts_within(Rect::from_points(node, node));
        self.now.joins[join].kind.is_smooth() && contacts.any(|it| it.kind != ContactKind::Anchor)
    }

    /// Whether the node is being repaired. It is the handles that have slipped, so the node stays. Where
    /// each side is a line or has a level or upright handle, none can turn, and the node must move.
    pub fn is_under_repair(&self, join: usize) -> bool {
        let can_turn = |(side, arm): (&&Segment, Arm)| {
            side.form != Form::Line && (arm.holds() == [false; 2] || arm.is_retracted())
        };
        self.kinked.binary_search(&join).is_ok()
            && self
                .outline
                .sides(join)
                .iter()
                .zip(self.now.joins[join].meeting.arms())
                .any(can_turn)
    }

    pub fn is_locked(&self, point: usize) -> bool {
        self.locked.get(point) == Some(&true)
    }

    /// Whether nothing may move `point`, whatever it gains.
    pub fn must_stay(&self, point: usize) -> bool {
        let (outline, stored) = (self.outline, &self.now.points[point]);
        let is_exempt = self.exempt.iter().any(|&join| {
            let [before, after] = outline.sides(join);
            let handles = [before.off_curves().last(), after.off_curves().first()];
            handles.contains(&Some(&point)) || after.start.stored() == Some(point)
        });
        let is_end_or_corner = match outline.owner(point) {
            Some(segment) => {
                stored.is_node()
                    && (outline.before(segment).is_none() || self.is_on_corner(segment))
            }
            None => !outline.is_duplicate(point),
        };
        is_exempt || is_end_or_corner || stored.is_held() || self.is_locked(point)
    }
}

impl Changed {
    /// Copies all that is changed, and forgets it.
    fn drain(&mut self, from: &State, to: &mut State) {
        self.moves.0.drain(..).for_each(|(point, _)| to.points[point].at = from.points[point].at);
        self.segments.drain(..).for_each(|segment| to.curves[segment] = from.curves[segment]);
        self.joins.drain(..).for_each(|join| to.joins[join] = from.joins[join]);
    }
}

/// Adds `item` to an ascending `list`, unless it is there. Most belong at the end.
#[inline]
fn insert(list: &mut Vec<usize>, item: usize) {
    let place = list.iter().rposition(|&listed| listed <= item);
    if place.is_none_or(|place| list[place] != item) {
        list.insert(place.map_or(0, |before| before + 1), item);
    }
}
