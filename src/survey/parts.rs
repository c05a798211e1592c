//! The glyphs that a composite is made of, where it puts them.

use std::rc::Rc;

use foldhash::HashMap;
use kurbo::Affine;

use super::Glyphs;
use crate::outline::{Component, Drawing, Master};

/// No more glyphs of one composite are followed. That ends a circle of components, and more are a
/// pattern, as in a pixel font.
const MAX_PARTS: usize = 64;

/// A drawing, with what a search has worked out from it.
pub(super) type Shape<T> = Rc<(Drawing, T)>;

/// A drawing, where a composite puts it.
pub(super) struct Placed<T> {
    pub glyph: usize,
    pub drawing: usize,
    pub shape: Shape<T>,
    pub transform: Affine,
    /// The composite's own component that it comes with. The composite itself has none.
    pub component: Option<usize>,
}

/// Reads each glyph that is a component once.
pub(super) struct Parts<'a, T> {
    font: &'a dyn Glyphs,
    measure: fn(&Drawing) -> T,
    bases: HashMap<usize, Vec<Shape<T>>>,
}

impl<'a, T> Parts<'a, T> {
    pub fn new(font: &'a dyn Glyphs, measure: fn(&Drawing) -> T) -> Self {
        Self { font, measure, bases: HashMap::default() }
    }

    /// `own`, which is that `drawing` of `glyph`, and then all that it is made of.
    pub fn of(&mut self, glyph: usize, drawing: usize, own: Drawing) -> Vec<Placed<T>> {
        let (master, transform) = (own.master.clone(), Affine::IDENTITY);
        let shape = shape(own, self.measure);
        let mut parts = vec![Placed { glyph, drawing, shape, transform, component: None }];
        let mut done = 0;
        while let Some(&Placed { ref shape, transform, component, .. }) = parts.get(done) {
            let shape = shape.clone();
            for (number, own) in shape.0.components.iter().enumerate().take(MAX_PARTS - parts.len())
            {
                let placed = self.place(own, &master, transform);
                parts.extend(
                    placed.map(|it| Placed { component: component.or(Some(number)), ..it }),
                );
            }
            done += 1;
        }
        parts
    }

    /// `None` if its glyph has no drawing where `master` is, or it is scaled to nothing.
    fn place(&mut self, own: &Component, master: &Master, outer: Affine) -> Option<Placed<T>> {
        let (glyph, transform) = (self.font.index_of(&own.base)?, outer * own.transform);
        let shapes = self.bases.entry(glyph).or_insert_with(|| {
            let drawings = self.font.read(glyph).map(|base| base.drawings).unwrap_or_default();
            drawings.into_iter().map(|drawing| shape(drawing, self.measure)).collect()
        });
        let there =
            shapes.iter().enumerate().filter(|(_, it)| it.0.master.location == master.location);
        let (drawing, shape) = there.min_by_key(|(_, it)| it.0.master.home != master.home)?;
        let placed = Placed { glyph, drawing, shape: shape.clone(), transform, component: None };
        transform.inverse().is_finite().then_some(placed)
    }
}

fn shape<T>(drawing: Drawing, measure: fn(&Drawing) -> T) -> Shape<T> {
    let measured = measure(&drawing);
    Rc::new((drawing, measured))
}
