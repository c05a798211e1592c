//! Contours, and whole glyphs, that are their own images.
//!
//! An image is a mirroring, left to right, top to bottom or about a diagonal, or a turn by right
//! angles. Symmetry ties each point to its images, so that a solver can move them as one. Twins
//! within one glyph, such as the dots of a colon, are tied too.

use std::ops::Range;

use kurbo::{CubicBez, Point, Rect, Vec2};

use super::{Contour, ContourPoint, Outline, Segment};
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
}

#[derive(Clone, Default)]
pub(crate) struct Symmetry {
    /// For each point. Empty if nothing is symmetric.
    images: Vec<Vec<Image>>,
}

impl Symmetry {
    /// The symmetries of each curved contour and of all contours together, and the twins among them.
    pub fn of(outline: &Outline, points: &[ContourPoint], curves: &[CubicBez]) -> Self {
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
                ways.find_map(|(other, flip)| Some((flip, shape.lands_on(other, flip)?)))
            {
                tie(flip, pairs);
            }
        }
        Self { images: (0..ties.images.len()).map(|point| ties.orbit(point)).collect() }
    }

    pub fn images(&self, point: usize) -> &[Image] {
        self.images.get(point).map_or(&[], Vec::as_slice)
    }

    /// Whether `point` has gone from `old` to `new` without its images.
    pub fn is_broken(&self, point: usize, old: &[ContourPoint], new: &[ContourPoint]) -> bool {
        let moved = |point: usize| new[point].at - old[point].at;
        self.images(point)
            .iter()
            .any(|image| !is_near(image.flip.apply(moved(point)), moved(image.point)))
    }

    fn tie(&mut self, segment: &Segment, image: &Segment, flip: Flip) {
        for (&source, &point) in segment.off_curves().iter().zip(image.off_curves()) {
            self.add(source, Image { point, flip });
        }
        for (source, other) in [(segment.start, image.start), (segment.end, image.end)] {
            match (source.stored(), other.stored()) {
                (Some(source), Some(point)) => self.add(source, Image { point, flip }),
                (None, None) => {}
                // A stored node cannot follow an implied one on a grid, so neither may move.
                _ => [source.0, source.1, other.0, other.1]
                    .into_iter()
                    .for_each(|point| self.add(point, Image { point, flip: Flip::HALF_TURN })),
            }
        }
    }

    fn add(&mut self, point: usize, image: Image) {
        if image != (Image { point, flip: Flip::NONE }) && !self.images[point].contains(&image) {
            self.images[point].push(image);
        }
    }

    /// The images of `point`, their images, and so on.
    fn orbit(&self, point: usize) -> Vec<Image> {
        let (mut orbit, mut done) = (self.images[point].clone(), 0);
        while let Some(&first) = orbit.get(done) {
            for second in &self.images[first.point] {
                let image = Image { flip: first.flip.then(second.flip), ..*second };
                if image != (Image { point, flip: Flip::NONE }) && !orbit.contains(&image) {
                    orbit.push(image);
                }
            }
            done += 1;
        }
        orbit
    }
}

/// Whether `old`, taken together, had a symmetry that `new` lack.
pub(crate) fn is_lost(old: &[Contour], new: &[Contour]) -> bool {
    let [before, after] = [old, new].map(|contours| {
        let (outline, points) = Outline::of(contours.iter());
        let curves = outline.curves(&points);
        let shape = Shape::of(&outline, &curves, 0..contours.len());
        shape.iter().flat_map(Shape::self_images).map(|(flip, _)| flip).collect::<Vec<_>>()
    });
    before.iter().any(|flip| !after.contains(flip))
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
        Flip::ALL[1..].iter().filter_map(|&flip| Some((flip, self.lands_on(self, flip)?)))
    }

    /// Each segment with the one that it lands on, if `flip` lays this shape on `other`.
    fn lands_on(&self, other: &Self, flip: Flip) -> Option<Vec<[Segment; 2]>> {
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
