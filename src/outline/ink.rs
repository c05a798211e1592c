//! The shape that is seen: a drawing's contours with those of its components, and where they fill.

use foldhash::HashMap;
use kurbo::{Affine, CubicBez, ParamCurveArea, Point, Rect, Vec2};

use super::{Chain, Contour, Glyph, HALF_UNIT, Known, Part, unit, within};
use crate::geometry::{BoxTree, bounds, union, winding};

/// In thousandths of an em. A path whose ends are this near was meant to be closed.
const NEARLY_CLOSED: f64 = 5.0;

pub(crate) struct Ink {
    /// The drawing's own come first, with their own numbers.
    pub contours: Vec<InkContour>,
    surroundings: Known,
    drawing: usize,
    boxes: BoxTree,
}

pub(crate) struct InkContour {
    pub stored: Contour,
    pub chain: Chain,
    pub curves: Vec<CubicBez>,
    boxes: BoxTree,
    pub extent: Rect,
    /// Its place in [`Ink::parts`], unless it is the drawing's own.
    pub part: Option<usize>,
    /// 1 if ink is meant to lie on its left, and −1 if on its right.
    pub side: f64,
    /// Positive if it runs as an outer contour does, and negative if as a counter.
    pub area: f64,
    /// An earlier contour with the same points. A component's counts as earlier than the drawing's own.
    pub copy_of: Option<usize>,
    /// Whether it is closed or nearly so, has an area, and is no copy or stroke.
    pub fills: bool,
}

impl Ink {
    pub fn of(glyph: &Glyph, drawing: usize) -> Self {
        let around = glyph.surroundings.get();
        let parts = glyph.surroundings.parts(drawing);
        let is_clockwise =
            around.map_or_else(|| glyph.drawings[0].largest_area() < 0.0, |it| it.is_clockwise);
        let own = glyph.drawings[drawing].contours.iter().map(|contour| (contour, None));
        let placed = (0..parts.len())
            .flat_map(|part| parts[part].contours.iter().map(move |it| (it, Some(part))));
        let mut contours = Vec::from_iter(own.chain(placed).map(|(stored, part)| {
            let is_flipped = part.is_some_and(|part: usize| parts[part].is_flipped);
            InkContour::new(stored, part, is_clockwise != is_flipped, glyph.em)
        }));
        note_copies(&mut contours, glyph.drawings[drawing].contours.len());
        Self {
            boxes: BoxTree::new(contours.iter().map(|it| it.extent)),
            contours,
            surroundings: glyph.surroundings.clone(),
            drawing,
        }
    }

    pub fn parts(&self) -> &[Part] {
        self.surroundings.parts(self.drawing)
    }

    /// Visits the number of each contour whose box overlaps `region`.
    pub fn contours_within(&self, region: Rect, mut visit: impl FnMut(usize)) {
        self.boxes.search(region, 0.0, |contour, _| visit(contour));
    }

    /// The sum of each contour's winding number at `at`, times its `weight`. Ink counts positive.
    pub fn winding(&self, at: Point, weight: impl Fn(usize, &InkContour) -> i32) -> i32 {
        let mut sum = 0;
        self.contours_within(Rect::from_points(at, at), |number| {
            let contour = &self.contours[number];
            let weight = weight(number, contour);
            if weight != 0 {
                sum += weight * contour.winding(at);
            }
        });
        sum
    }

    /// The winding number of the contours that fill, but for one that is `left_out`.
    pub fn depth(&self, at: Point, left_out: Option<usize>) -> i32 {
        self.winding(at, |number, contour| i32::from(contour.fills && Some(number) != left_out))
    }

    pub fn is_inked(&self, at: Point) -> bool {
        self.depth(at, None) != 0
    }

    /// Whether there is ink on both sides of an outline that passes `at` in the direction `along`.
    pub fn hides(&self, at: Point, along: Vec2) -> bool {
        let across = along.normalize().turn_90() * 0.4;
        self.is_inked(at + across) && self.is_inked(at - across)
    }

    /// The drawing's own contours that fill, with their numbers.
    pub fn own(&self) -> impl Iterator<Item = (usize, &InkContour)> {
        self.contours.iter().enumerate().filter(|(_, it)| it.fills && it.part.is_none())
    }

    /// Whether what two contours do to each other is reported in this glyph, and not in another.
    pub fn answers_for(&self, a: usize, b: usize) -> bool {
        let (Some(a), Some(b)) = (self.contours[a].part, self.contours[b].part) else {
            return true;
        };
        self.parts()[a].component != self.parts()[b].component
            && !self.parts()[a].repeats.contains(&b)
    }
}

impl InkContour {
    fn new(stored: &Contour, part: Option<usize>, is_clockwise: bool, em: f64) -> Self {
        let chain = Chain::new(stored);
        let curves = Vec::from_iter(chain.curves(&stored.points));
        let boxes = BoxTree::new(curves.iter().map(bounds));
        let extent = (0..curves.len()).map(|curve| boxes.get(curve)).reduce(union);
        let side = if is_clockwise { -1.0 } else { 1.0 };
        // From its first node, so that a contour which is nearly closed has the area of a closed one.
        let to_origin = Affine::translate(-curves.first().map_or(Vec2::ZERO, |it| it.p0.to_vec2()));
        let area = side * curves.iter().map(|&it| (to_origin * it).signed_area()).sum::<f64>();
        let is_shut = chain.closed || stored.is_nearly_closed(em);
        let fills = is_shut && area.abs() > HALF_UNIT && !stored.is_painted_otherwise();
        let extent = extent.unwrap_or_default();
        Self {
            stored: stored.clone(),
            chain,
            curves,
            boxes,
            extent,
            part,
            side,
            area,
            copy_of: None,
            fills,
        }
    }

    /// Visits each segment whose box overlaps `region`.
    pub fn segments_within(&self, region: Rect, mut visit: impl FnMut(usize)) {
        self.boxes.search(region, 0.0, |segment, _| visit(segment));
    }

    /// 1 inside an outer contour, and −1 inside a counter.
    pub fn winding(&self, at: Point) -> i32 {
        let mut sum = 0;
        let ray = Rect::new(at.x, at.y, f64::MAX, at.y);
        self.segments_within(ray, |segment| sum += winding(&self.curves[segment], at));
        sum * self.side as i32
    }
}

/// The first `own` of `contours` are the drawing's.
fn note_copies(contours: &mut [InkContour], own: usize) {
    let places = |contour: &InkContour| {
        let points = contour.stored.points.iter();
        let mut places = Vec::from_iter(points.map(|it| [it.at.x, it.at.y].map(f64::to_bits)));
        places.sort_unstable();
        places.dedup();
        places
    };
    let mut known = HashMap::<_, Vec<usize>>::default();
    for number in (own..contours.len()).chain(0..own) {
        let InkContour { extent, fills: true, .. } = contours[number] else { continue };
        let alike = [extent.x0, extent.y0, extent.x1, extent.y1].map(f64::to_bits);
        let alike = known.entry(alike).or_default();
        let is_same = |&other: &usize| places(&contours[other]) == places(&contours[number]);
        match alike.iter().copied().find(is_same) {
            Some(first) => {
                (contours[number].copy_of, contours[number].fills) = (Some(first), false)
            }
            None => alike.push(number),
        }
    }
}

impl Contour {
    /// How far apart the ends of an open contour are.
    pub(crate) fn opening(&self) -> Option<f64> {
        let (first, last) = (self.points.first()?, self.points.last()?);
        (!self.is_closed() && last.is_node()).then(|| first.at.distance(last.at))
    }

    /// Whether it is closed, or its ends are near each other for its size.
    pub(super) fn encloses(&self) -> bool {
        self.is_closed()
            || self.opening().is_some_and(|gap| self.area().abs() > (4.0 * gap).powi(2))
    }

    /// Whether it is open, by a slip.
    pub(crate) fn is_nearly_closed(&self, em: f64) -> bool {
        self.opening().is_some_and(|gap| within(gap, NEARLY_CLOSED * unit(em))) && self.encloses()
    }

    /// Whether it is stroked or a mask, so that its points do not tell what it draws.
    pub(crate) fn is_painted_otherwise(&self) -> bool {
        self.points.first().is_some_and(|point| point.is_styled)
    }
}
