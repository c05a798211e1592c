//! How a font is drawn and put together, which only the rules for whole glyphs ask.

use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::fast::FixedState;
use foldhash::{HashMap, HashSet};
use kurbo::{Rect, Shape};

use super::Glyphs;
use super::parts::{Parts, Placed};
use crate::geometry::whole_key;
use crate::outline::{Drawing, Habits, Part, Surroundings, extent_of, path_of};

/// The habits of a larger font are taken from this many glyphs, evenly spread.
const SAMPLE: usize = 4000;
/// So many nodes of a part tell whether it lies in another's ink.
const NODES: usize = 8;

pub(crate) struct Design {
    habits: Arc<Habits>,
    /// For each way in which two glyphs are put together, the first composite that does so.
    firsts: HashMap<u64, usize>,
    /// The glyphs that are cut out of others.
    cut_out: HashSet<usize>,
}

impl Design {
    /// `font` has `count` glyphs.
    pub fn of(font: &dyn Glyphs, count: usize) -> Self {
        let mut habits = Habits::default();
        let sample = (0..count).step_by(count.div_ceil(SAMPLE).max(1));
        sample.filter_map(|it| font.read(it)).for_each(|it| habits.add(&it.drawings, it.em));
        let (mut firsts, mut cut_out) = (HashMap::default(), HashSet::default());
        let mut search = Parts::new(font, |it| (extent_of(&it.contours), it.largest_area()));
        for glyph in font.composites() {
            let drawings = font.read(glyph).into_iter().flat_map(|it| it.drawings);
            for (drawing, own) in drawings.enumerate() {
                let parts = search.of(glyph, drawing, own);
                for (a, b) in parts.iter().flat_map(|a| parts.iter().map(move |b| (a, b))) {
                    if a.component.is_some() && a.component != b.component {
                        firsts.entry(meeting(a, b)).or_insert(glyph);
                        cut_out.extend(is_cut_from(a, b).then_some(a.glyph));
                    }
                }
            }
        }
        Self { habits: Arc::new(habits), firsts, cut_out }
    }

    /// Those of the glyph `index`, which has these `drawings`. `name_of` names any glyph of `font`.
    pub fn surroundings<'a>(
        &self,
        font: &dyn Glyphs,
        name_of: impl Fn(usize) -> &'a str,
        index: usize,
        drawings: &[Drawing],
    ) -> Surroundings {
        // Glyphs keeps that prefix for corners, caps and smart parts, which take other shapes when placed.
        let is_special = |glyph: usize| name_of(glyph).starts_with('_');
        let mut search = Parts::new(font, |_| ());
        let parts = |(drawing, own): (usize, &Drawing)| {
            let mut bare = Drawing::of(own.master.clone(), Vec::new());
            bare.components.clone_from(&own.components);
            let mut placed = search.of(index, drawing, bare);
            placed.retain(|it| !it.shape.0.contours.is_empty() && !is_special(it.glyph));
            let part = |own: &Placed<()>| {
                let mut contours = own.shape.0.contours.clone();
                contours.iter_mut().for_each(|contour| contour.transform(own.transform));
                let is_repeat = |&other: &usize| {
                    self.firsts.get(&meeting(own, &placed[other])).is_some_and(|&it| it != index)
                };
                Part {
                    name: name_of(own.glyph).into(),
                    component: own.component.unwrap_or_default(),
                    contours,
                    is_flipped: own.transform.determinant() < 0.0,
                    repeats: (0..placed.len()).filter(is_repeat).collect(),
                }
            };
            placed.iter().map(part).collect()
        };
        let is_composite = drawings.iter().any(|drawing| !drawing.components.is_empty());
        Surroundings {
            habits: self.habits.clone(),
            is_clockwise: self.habits.is_clockwise(),
            is_part: is_special(index) || self.cut_out.contains(&index),
            parts: drawings.iter().enumerate().filter(|_| is_composite).map(parts).collect(),
        }
    }
}

/// The same wherever these two drawings are placed alike against each other.
fn meeting<T>(a: &Placed<T>, b: &Placed<T>) -> u64 {
    let terms = (a.transform.inverse() * b.transform).as_coeffs();
    let terms = terms.map(|term| whole_key(term * 256.0));
    FixedState::default().hash_one((a.glyph, a.drawing, b.glyph, b.drawing, terms))
}

/// Whether `part` lies inside `other`, and runs the other way.
fn is_cut_from(part: &Placed<(Option<Rect>, f64)>, other: &Placed<(Option<Rect>, f64)>) -> bool {
    let [inner, outer] =
        [part, other].map(|it| it.shape.1.0.map(|extent| it.transform.transform_rect_bbox(extent)));
    let is_inside = || {
        let ink = other.transform * path_of(&other.shape.0.contours);
        let mut nodes = part.shape.0.points().filter(|it| it.is_node()).take(NODES);
        nodes.all(|node| ink.winding(part.transform * node.at) != 0)
    };
    part.shape.1.1 * other.shape.1.1 < 0.0
        && inner.zip(outer).is_some_and(|(inner, outer)| outer.contains_rect(inner))
        && is_inside()
}
