//! Where the parts of a composite meet each other, and its anchors.

use foldhash::HashMap;
use kurbo::{CubicBez, Point, Rect};

use super::Glyphs;
use super::parts::Parts;
use crate::geometry::{BoxTree, bounds, union};
use crate::outline::{Contact, ContactKind, Drawing, TOUCHING, corners, touch, unit};

/// One drawing's own contours, ready to be searched.
struct Edges {
    curves: Vec<CubicBez>,
    boxes: BoxTree,
    extent: Option<Rect>,
    corners: Vec<Point>,
}

impl Edges {
    fn of(drawing: &Drawing) -> Self {
        let (mut curves, mut all_corners) = (Vec::new(), Vec::new());
        for contour in &drawing.contours {
            let own = contour.curves();
            all_corners.extend(corners(&own, contour.is_closed()));
            curves.extend(own);
        }
        let boxes = BoxTree::new(curves.iter().map(bounds));
        let extent = (0..curves.len()).map(|segment| boxes.get(segment)).reduce(union);
        Self { curves, boxes, extent, corners: all_corners }
    }
}

type Placed = super::parts::Placed<Edges>;

impl Placed {
    fn extent(&self, em: f64) -> Option<Rect> {
        let reach = TOUCHING * unit(em);
        Some(self.transform.transform_rect_bbox(self.shape.1.extent?).inflate(reach, reach))
    }

    /// A place of the composite in the drawing's own coordinates, if it lies on its outline.
    fn touched_at(&self, at: Point, em: f64) -> Option<Point> {
        let (own, reach) = (self.transform.inverse() * at, TOUCHING * unit(em));
        let (Edges { curves, boxes, .. }, mut is_touched) = (&self.shape.1, false);
        boxes.search(Rect::from_points(own, own).inflate(reach, reach), 0.0, |segment, _| {
            is_touched |= touch(&curves[segment..=segment], own, em).is_some();
        });
        is_touched.then_some(own)
    }
}

#[derive(Default)]
struct Search {
    found: HashMap<usize, Vec<(usize, Contact)>>,
}

/// For each glyph, the places of its drawings that meet something in a composite.
pub(super) fn contacts(font: &dyn Glyphs) -> HashMap<usize, Vec<(usize, Contact)>> {
    let (mut search, mut bases) = (Search::default(), Parts::new(font, Edges::of));
    for glyph in font.composites() {
        let Some(composite) = font.read(glyph) else { continue };
        for (drawing, own) in composite.drawings.into_iter().enumerate() {
            let parts = bases.of(glyph, drawing, own);
            search.add_seams(&parts, composite.em);
            for anchor in &parts[0].shape.0.anchors {
                for part in &parts[1..] {
                    if let Some(at) = part.touched_at(anchor.at, composite.em) {
                        search.add(part, Contact { at, kind: ContactKind::Anchor });
                    }
                }
            }
        }
    }
    for list in search.found.values_mut() {
        let key = |(drawing, Contact { at, kind }): &(usize, Contact)| {
            (*drawing, at.x.to_bits(), at.y.to_bits(), *kind)
        };
        list.sort_unstable_by_key(key);
        list.dedup();
    }
    search.found
}

impl Search {
    fn add(&mut self, part: &Placed, contact: Contact) {
        self.found.entry(part.glyph).or_default().push((part.drawing, contact));
    }

    /// Notes each corner of one part that lies on another, for both.
    fn add_seams(&mut self, parts: &[Placed], em: f64) {
        let boxed = Vec::from_iter(parts.iter().filter_map(|part| Some((part, part.extent(em)?))));
        for (number, &(part, extent)) in boxed.iter().enumerate() {
            let others = boxed[..number].iter().chain(&boxed[number + 1..]);
            for &(other, _) in others.filter(|(_, theirs)| theirs.overlaps(extent)) {
                for &corner in &part.shape.1.corners {
                    if let Some(at) = other.touched_at(part.transform * corner, em) {
                        self.add(part, Contact { at: corner, kind: ContactKind::Seam });
                        self.add(other, Contact { at, kind: ContactKind::Seam });
                    }
                }
            }
        }
    }
}
