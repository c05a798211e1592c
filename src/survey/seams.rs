//! Where the parts of a composite meet each other, and its anchors.

use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;
use kurbo::{Affine, CubicBez, Point, Rect};

use super::Glyphs;
use crate::geometry::{BoxTree, bounds, union};
use crate::outline::{
    Component, Contact, ContactKind, Drawing, Master, TOUCHING, corners, touch, unit,
};

/// No more glyphs of one composite are followed. That ends a circle of components, and more are a
/// pattern, as in a pixel font.
const MAX_PARTS: usize = 64;

/// One drawing's own contours, ready to be searched.
struct Shape {
    master: Arc<Master>,
    components: Vec<Component>,
    curves: Vec<CubicBez>,
    boxes: BoxTree,
    extent: Option<Rect>,
    corners: Vec<Point>,
}

impl Shape {
    fn of(drawing: &Drawing) -> Rc<Self> {
        let (mut curves, mut all_corners) = (Vec::new(), Vec::new());
        for contour in &drawing.contours {
            let own = contour.curves();
            all_corners.extend(corners(&own, contour.is_closed()));
            curves.extend(own);
        }
        let boxes = BoxTree::new(curves.iter().map(bounds));
        let extent = (0..curves.len()).map(|segment| boxes.get(segment)).reduce(union);
        let (master, components) = (drawing.master.clone(), drawing.components.clone());
        Rc::new(Self { master, components, curves, boxes, extent, corners: all_corners })
    }
}

/// A drawing, where a composite puts it.
struct Placed {
    glyph: usize,
    drawing: usize,
    shape: Rc<Shape>,
    transform: Affine,
}

impl Placed {
    fn extent(&self, em: f64) -> Option<Rect> {
        let reach = TOUCHING * unit(em);
        Some(self.transform.transform_rect_bbox(self.shape.extent?).inflate(reach, reach))
    }

    /// A place of the composite in the drawing's own coordinates, if it lies on its outline.
    fn touched_at(&self, at: Point, em: f64) -> Option<Point> {
        let (own, reach) = (self.transform.inverse() * at, TOUCHING * unit(em));
        let (Shape { curves, boxes, .. }, mut is_touched) = (&*self.shape, false);
        boxes.search(Rect::from_points(own, own).inflate(reach, reach), 0.0, |segment, _| {
            is_touched |= touch(&curves[segment..=segment], own, em).is_some();
        });
        is_touched.then_some(own)
    }
}

struct Search<'a> {
    font: &'a dyn Glyphs,
    /// The drawings of each glyph that is a component.
    bases: HashMap<usize, Vec<Rc<Shape>>>,
    found: HashMap<usize, Vec<(usize, Contact)>>,
}

/// For each glyph, the places of its drawings that meet something in a composite.
pub(super) fn contacts(font: &dyn Glyphs) -> HashMap<usize, Vec<(usize, Contact)>> {
    let mut search = Search { font, bases: HashMap::default(), found: HashMap::default() };
    for glyph in font.composites() {
        let Some(composite) = font.read(glyph) else { continue };
        for (drawing, own) in composite.drawings.iter().enumerate() {
            let (shape, transform) = (Shape::of(own), Affine::IDENTITY);
            let parts = search.parts(Placed { glyph, drawing, shape, transform });
            search.add_seams(&parts, composite.em);
            for anchor in &own.anchors {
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

impl Search<'_> {
    fn add(&mut self, part: &Placed, contact: Contact) {
        self.found.entry(part.glyph).or_default().push((part.drawing, contact));
    }

    /// `composite`, and then all that it is made of.
    fn parts(&mut self, composite: Placed) -> Vec<Placed> {
        let (master, mut parts, mut done) = (composite.shape.master.clone(), vec![composite], 0);
        while let Some(Placed { shape, transform, .. }) = parts.get(done) {
            let (shape, outer) = (shape.clone(), *transform);
            for component in shape.components.iter().take(MAX_PARTS - parts.len()) {
                parts.extend(self.place(component, &master, outer));
            }
            done += 1;
        }
        parts
    }

    /// `None` if its glyph has no drawing where `master` is, or it is scaled to nothing.
    fn place(&mut self, component: &Component, master: &Master, outer: Affine) -> Option<Placed> {
        let (glyph, transform) =
            (self.font.index_of(&component.base)?, outer * component.transform);
        let shapes = self.bases.entry(glyph).or_insert_with(|| {
            let drawings = self.font.read(glyph).map(|base| base.drawings).unwrap_or_default();
            drawings.iter().map(Shape::of).collect()
        });
        let there =
            shapes.iter().enumerate().filter(|(_, it)| it.master.location == master.location);
        let (drawing, shape) = there.min_by_key(|(_, it)| it.master.home != master.home)?;
        transform.inverse().is_finite().then(|| Placed {
            glyph,
            drawing,
            shape: shape.clone(),
            transform,
        })
    }

    /// Notes each corner of one part that lies on another, for both.
    fn add_seams(&mut self, parts: &[Placed], em: f64) {
        let boxed = Vec::from_iter(parts.iter().filter_map(|part| Some((part, part.extent(em)?))));
        for (number, &(part, extent)) in boxed.iter().enumerate() {
            let others = boxed[..number].iter().chain(&boxed[number + 1..]);
            for &(other, _) in others.filter(|(_, theirs)| theirs.overlaps(extent)) {
                for &corner in &part.shape.corners {
                    if let Some(at) = other.touched_at(part.transform * corner, em) {
                        self.add(part, Contact { at: corner, kind: ContactKind::Seam });
                        self.add(other, Contact { at, kind: ContactKind::Seam });
                    }
                }
            }
        }
    }
}
