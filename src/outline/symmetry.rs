//! Contours, and whole glyphs, that are their own images.
//!
//! An image is a mirroring, left to right, top to bottom or about a diagonal, or a turn by right
//! angles. Symmetry ties each point to its images, so that a solver can move them as one. Twins
//! within one glyph, such as the dots of a colon, are tied too.
//!
//! Nodes are also tied loosely: in a contour that is nearly symmetric, and where two extremes face each
//! other. Those move as one, while each has handles of its own.

use std::ops::Range;

use kurbo::{CubicBez, Point, Rect, Vec2};

use super::{Contour, ContourPoint, Form, Outline, Segment};
use crate::geometry::{Flip, including};

/// Points this near are images of each other. Thirds of a unit are stored a little apart.
const NEAR: f64 = 0.011;
/// In a glyph with more curved contours than this, twins are a pattern. They are solved one by one,
/// and still come out alike where their surroundings are.
const MAX_TWINS: usize = 16;
/// With more contours than this, the same goes for the symmetry of the whole.
const MAX_CONTOURS: usize = 256;

/// A point that must move by the flip of another point's movement. A point on an axis is its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Image {
    pub point: usize,
    pub flip: Flip,
    /// Whether the curves around the two differ.
    pub is_loose: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Symmetry {
    /// For each point. Empty if nothing is symmetric.
    images: Vec<Vec<Image>>,
}

impl Symmetry {
    /// The symmetries of each curved contour and of all contours together, and the twins among them.
    /// With a `looseness`, also the loose ties of contours that miss symmetry by no more.
    pub fn of(
        outline: &Outline,
        points: &[ContourPoint],
        curves: &[CubicBez],
        looseness: Option<f64>,
    ) -> Self {
        let count = outline.chains.len();
        let is_curved = |&contour: &usize| {
            !points[outline.points_of(contour)].iter().all(ContourPoint::is_node)
        };
        let shape = |contours| Shape::of(outline, curves, contours);
        let curved: Vec<Shape> =
            (0..count).filter(is_curved).filter_map(|c| shape(c..c + 1)).collect();
        let mut ties = Self::default();
        let mut tie = |flip: Flip, pairs: Vec<[Segment; 2]>| {
            ties.images.resize(points.len(), Vec::new());
            for [segment, image] in &pairs {
                ties.tie(segment, image, flip);
                ties.tie(image, segment, flip.inverse());
            }
        };
        for shape in curved
            .iter()
            .chain(&(2..=MAX_CONTOURS).contains(&count).then(|| shape(0..count)).flatten())
        {
            shape.self_images().for_each(|(flip, pairs)| tie(flip, pairs));
        }
        for (index, shape) in curved.iter().enumerate().filter(|_| curved.len() <= MAX_TWINS) {
            let others =
                curved[..index].iter().filter(|other| other.segments.len() == shape.segments.len());
            let mut ways = others.flat_map(|other| Flip::ALL.map(|flip| (other, flip)));
            if let Some((flip, pairs)) =
                ways.find_map(|(other, flip)| Some((flip, shape.lands_on(other, flip, NEAR)?)))
            {
                tie(flip, pairs);
            }
        }
        let exact = ties.orbits();
        let Some(looseness) = looseness else { return exact };
        for (node, image, flip) in
            curved.iter().flat_map(|shape| shape.loose_ties(&exact, looseness))
        {
            ties.images.resize(points.len(), Vec::new());
            ties.add(node, Image { point: image, flip, is_loose: false });
            ties.add(image, Image { point: node, flip, is_loose: false });
        }
        let mut all = ties.orbits();
        for (point, images) in all.images.iter_mut().enumerate() {
            images
                .iter_mut()
                .for_each(|image| image.is_loose = !exact.images(point).contains(image));
        }
        all
    }

    fn orbits(&self) -> Self {
        Self { images: (0..self.images.len()).map(|point| self.orbit(point)).collect() }
    }

    /// Whether `flip` lays the contour with these `points` exactly on itself.
    pub fn keeps(&self, points: Range<usize>, flip: Flip) -> bool {
        let is_within =
            |image: &Image| !image.is_loose && image.flip == flip && points.contains(&image.point);
        points.clone().take(3).any(|point| self.images(point).iter().any(is_within))
    }

    pub fn images(&self, point: usize) -> &[Image] {
        self.images.get(point).map_or(&[], Vec::as_slice)
    }

    /// Whether `point` has gone from `old` to `new` without its images.
    pub fn is_broken(
        &self,
        point: usize,
        [old, new]: [&[ContourPoint]; 2],
        minds_loose: bool,
    ) -> bool {
        let moved = |point: usize| new[point].at - old[point].at;
        self.images(point).iter().any(|image| {
            (minds_loose || !image.is_loose)
                && !is_near(image.flip.apply(moved(point)), moved(image.point))
        })
    }

    fn tie(&mut self, segment: &Segment, image: &Segment, flip: Flip) {
        for (&source, &point) in segment.off_curves().iter().zip(image.off_curves()) {
            self.add(source, Image { point, flip, is_loose: false });
        }
        for (source, other) in [(segment.start, image.start), (segment.end, image.end)] {
            match (source.stored(), other.stored()) {
                (Some(source), Some(point)) => {
                    self.add(source, Image { point, flip, is_loose: false })
                }
                (None, None) => {}
                // A stored node cannot follow an implied one on a grid, so neither may move.
                _ => [source.0, source.1, other.0, other.1].into_iter().for_each(|point| {
                    self.add(point, Image { point, flip: Flip::HALF_TURN, is_loose: false })
                }),
            }
        }
    }

    fn add(&mut self, point: usize, image: Image) {
        if image != (Image { point, flip: Flip::NONE, is_loose: false })
            && !self.images[point].contains(&image)
        {
            self.images[point].push(image);
        }
    }

    /// The images of `point`, their images, and so on.
    fn orbit(&self, point: usize) -> Vec<Image> {
        let (mut orbit, mut done) = (self.images[point].clone(), 0);
        while let Some(&first) = orbit.get(done) {
            for second in &self.images[first.point] {
                let image = Image { flip: first.flip.then(second.flip), ..*second };
                if image != (Image { point, flip: Flip::NONE, is_loose: false })
                    && !orbit.contains(&image)
                {
                    orbit.push(image);
                }
            }
            done += 1;
        }
        orbit
    }
}

/// The ways in which `contours`, taken together, are their own image.
pub(crate) fn flips(contours: &[Contour]) -> Vec<Flip> {
    let (outline, points) = Outline::of(contours.iter());
    let curves = outline.curves(&points);
    let shape = Shape::of(&outline, &curves, 0..contours.len());
    shape.iter().flat_map(Shape::self_images).map(|(flip, _)| flip).collect()
}

/// Whether `old`, taken together, had a symmetry that `new` lack.
pub(crate) fn is_lost(old: &[Contour], new: &[Contour]) -> bool {
    let after = flips(new);
    flips(old).iter().any(|flip| !after.contains(flip))
}

fn is_near(a: Vec2, b: Vec2) -> bool {
    (a.x - b.x).abs() <= NEAR && (a.y - b.y).abs() <= NEAR
}

fn controls(curve: &CubicBez) -> [Point; 4] {
    [curve.p0, curve.p1, curve.p2, curve.p3]
}

/// Some contours that follow each other in an outline.
struct Shape<'a> {
    outline: &'a Outline,
    curves: &'a [CubicBez],
    contours: Range<usize>,
    segments: Range<usize>,
    /// Of the box round its control points.
    centre: Point,
    /// From there to the mean of those points.
    lean: Vec2,
    size: Vec2,
}

impl<'a> Shape<'a> {
    fn of(outline: &'a Outline, curves: &'a [CubicBez], contours: Range<usize>) -> Option<Self> {
        let last = contours.clone().next_back()?;
        let segments = outline.segments_of(contours.start).start..outline.segments_of(last).end;
        let first = curves[segments.clone()].first()?.p0;
        let (mut extent, mut sum) = (Rect::from_points(first, first), Vec2::ZERO);
        for curve in &curves[segments.clone()] {
            for point in controls(curve) {
                (extent, sum) = (including(extent, point), sum + point.to_vec2());
            }
        }
        let (centre, size) = (extent.center(), extent.size().to_vec2());
        let lean = sum / (4 * segments.len()) as f64 - centre.to_vec2();
        Some(Self { outline, curves, contours, segments, centre, lean, size })
    }

    fn self_images(&self) -> impl Iterator<Item = (Flip, Vec<[Segment; 2]>)> {
        Flip::ALL[1..].iter().filter_map(|&flip| Some((flip, self.lands_on(self, flip, NEAR)?)))
    }

    /// For one contour, the pairs of nodes that are tied loosely, each with its flip.
    fn loose_ties(&self, exact: &Symmetry, looseness: f64) -> Vec<(usize, usize, Flip)> {
        let (points, mut ties) = (self.outline.points_of(self.contours.start), Vec::new());
        for flip in Flip::UPRIGHT.into_iter().filter(|&flip| !exact.keeps(points.clone(), flip)) {
            let pairs = self.lands_on(self, flip, looseness).unwrap_or_default();
            ties.extend(
                pairs
                    .iter()
                    .filter_map(|[a, b]| Some((a.start.stored()?, b.start.stored()?, flip))),
            );
            let facing = (flip != Flip::HALF_TURN).then(|| self.facing_extremes(flip)).flatten();
            ties.extend(facing.map(|[a, b]| (a, b, flip)));
        }
        ties
    }

    /// The two outermost nodes that `mirror` swaps the sides of, if both are round extremes and they lie
    /// straight across from each other.
    fn facing_extremes(&self, mirror: Flip) -> Option<[usize; 2]> {
        let across = if mirror.apply(Vec2::new(1.0, 0.0)).x < 0.0 {
            Vec2::new(1.0, 0.0)
        } else {
            Vec2::new(0.0, 1.0)
        };
        let order = |&a: &usize, &b: &usize| {
            (self.curves[a].p0 - self.curves[b].p0).dot(across).total_cmp(&0.0)
        };
        let [a, b] = [self.segments.clone().min_by(order)?, self.segments.clone().max_by(order)?];
        let round_node = |segment: usize| {
            let (before, node) = (self.outline.before(segment)?, self.curves[segment].p0);
            let handles = [self.curves[before].p2, self.curves[segment].p1];
            let is_round = [before, segment]
                .iter()
                .all(|&side| self.outline.segments[side].form == Form::Cubic)
                && handles.iter().all(|&handle| (handle - node).dot(across) == 0.0);
            self.outline.segments[segment].start.stored().filter(|_| is_round)
        };
        let is_in_line = (self.curves[a].p0 - self.curves[b].p0).cross(across).abs() <= NEAR;
        Some([round_node(a)?, round_node(b)?]).filter(|_| is_in_line)
    }

    /// Each segment with the one that it lands on, if `flip` lays this shape on `other`.
    fn lands_on(&self, other: &Self, flip: Flip, near: f64) -> Option<Vec<[Segment; 2]>> {
        let is_near = |a: Vec2, b: Vec2| (a.x - b.x).abs() <= near && (a.y - b.y).abs() <= near;
        let Self { outline, curves, .. } = *self;
        let size = flip.apply(self.size);
        if !is_near(flip.apply(self.lean), other.lean)
            || !is_near(Vec2::new(size.x.abs(), size.y.abs()), other.size)
        {
            return None;
        }
        let lands_on = |from: usize, to: usize, is_reversed: bool| {
            let mut targets = controls(&curves[to]);
            if is_reversed {
                targets.reverse();
            }
            let mut pairs = controls(&curves[from]).into_iter().zip(targets);
            outline.segments[from].form == outline.segments[to].form
                && pairs.all(|(control, target)| {
                    is_near(flip.apply(control - self.centre), target - other.centre)
                })
        };
        let (mut pairs, mut free) = (Vec::new(), Vec::from_iter(other.contours.clone()));
        for segments in self
            .contours
            .clone()
            .map(|c| outline.segments_of(c))
            .filter(|segments| !segments.is_empty())
        {
            let (taken, matched) = free.iter().enumerate().find_map(|(index, &contour)| {
                let starts =
                    Some(outline.segments_of(contour)).filter(|all| all.len() == segments.len())?;
                let mut starts = starts.flat_map(|start| [(start, false), (start, true)]);
                Some((
                    index,
                    starts
                        .find_map(|start| matching(outline, segments.clone(), start, lands_on))?,
                ))
            })?;
            free.remove(taken);
            pairs.extend(matched);
        }
        Some(pairs)
    }
}

/// A contour's segments, each with the one that it lands on, if its first lands on `start` and the
/// rest follow, forwards or backwards.
fn matching(
    outline: &Outline,
    contour: Range<usize>,
    (start, is_reversed): (usize, bool),
    lands_on: impl Fn(usize, usize, bool) -> bool,
) -> Option<Vec<[Segment; 2]>> {
    let mut next = Some(start);
    let pair = |segment: usize| {
        let image = next.filter(|&image| lands_on(segment, image, is_reversed))?;
        next = if is_reversed { outline.before(image) } else { outline.after(image) };
        let image = outline.segments[image];
        Some([outline.segments[segment], if is_reversed { image.reversed() } else { image }])
    };
    contour.map(pair).collect()
}
