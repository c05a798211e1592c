//! One glyph, and what smoothing, tidying or editing makes of it.

use glyphfair::kurbo::Affine;
use glyphfair::{
    Anchor, Component, Contour, ContourPoint, Drawing, Master, Numbering, Places, PointKind,
};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{malformed, no_solution, raised};
use crate::options;
use crate::references::{References, Shapes};
use crate::values::{self, Id, POINT_TYPES, PenPoint, Xy, node_id};

/// A master's name and location, its contours, whether it goes by smooth marks, whether its closed
/// contours list their first node last, what refers to its points, and what else it holds.
type PlainDrawing =
    (String, Vec<(String, f64)>, Vec<Vec<PlainPoint>>, bool, bool, References, Composition);
/// Components with their transformations, and anchors with their places.
type Composition = (Vec<(String, [f64; 6])>, Vec<(String, Xy)>);
/// A point, and whether it is named, ends a named segment and is locked.
type PlainPoint = (PenPoint, bool, bool, bool);

#[pyclass(frozen, module = "glyphfair._native")]
pub struct Glyph(pub glyphfair::Glyph);

#[pyclass(frozen, module = "glyphfair._native")]
pub struct Change(pub glyphfair::Change);

fn point(plain: PlainPoint) -> PyResult<ContourPoint> {
    let ((at, name, smooth), is_named, ends_named_segment, is_locked) = plain;
    let known = |name: String| {
        POINT_TYPES
            .iter()
            .find(|known| known.1 == name)
            .map(|known| known.0)
            .ok_or_else(|| malformed(format!("{name:?} is no type of point")))
    };
    let mut point = ContourPoint::new(at.into(), name.map_or(Ok(PointKind::OffCurve), known)?);
    (point.smooth, point.is_locked) = (smooth, is_locked);
    (point.is_named, point.ends_named_segment) = (is_named, ends_named_segment);
    Ok(point)
}

fn drawing(
    (name, location, contours, marked, starts_last, references, (components, anchors)): PlainDrawing,
) -> PyResult<Drawing> {
    let contour = |points: Vec<PlainPoint>| {
        let contour = Contour::new(points.into_iter().map(point).collect::<PyResult<_>>()?);
        let starts_last = starts_last && contour.is_closed();
        Ok(if starts_last { Contour::starting_last(contour.points) } else { contour })
    };
    let mut drawing = Drawing::new(contours.into_iter().map(contour).collect::<PyResult<_>>()?);
    (drawing.master, drawing.marked) = (Master::new(&name, location).into(), marked);
    if starts_last {
        drawing.set_of_glyphs();
    }
    references.mark(&mut drawing.contours);
    let component = |(base, terms): &(String, _)| Component::new(base, Affine::new(*terms));
    drawing.components = components.iter().map(component).collect();
    drawing.anchors = anchors.into_iter().map(|(name, at)| Anchor::new(&name, at.into())).collect();
    Ok(drawing)
}

#[pymethods]
impl Glyph {
    /// `grid` is that of a Glyphs font, with its subdivisions.
    #[new]
    #[pyo3(signature = (units_per_em, drawings, rough, grid=None))]
    fn new(
        units_per_em: f64,
        drawings: Vec<PlainDrawing>,
        rough: Vec<Xy>,
        grid: Option<Xy>,
    ) -> PyResult<Self> {
        let drawings = drawings.into_iter().map(drawing).collect::<PyResult<_>>()?;
        let mut glyph = glyphfair::Glyph::new(units_per_em, drawings).map_err(raised)?;
        glyph.set_exempt(rough.into_iter().map(Into::into).collect());
        if let Some((length, subdivisions)) = grid {
            glyph.set_glyphs_grid(length, subdivisions);
        }
        Ok(Self(glyph))
    }

    fn units_per_em(&self) -> f64 {
        self.0.units_per_em()
    }

    fn drawings(&self) -> Vec<values::Drawing> {
        self.0.drawings().iter().map(Into::into).collect()
    }

    /// Whether each master can interpolate with this one.
    fn compatible_with(&self, master: usize) -> Vec<bool> {
        let (all, one) = (self.0.drawings(), self.0.drawings().get(master));
        all.iter().map(|other| one.is_some_and(|one| one.is_compatible_with(other))).collect()
    }

    /// A hint's `numbers`, once the points of `master` are those that `sources` lists, and its
    /// contours are in this `order`.
    fn renumbered(
        &self,
        master: usize,
        sources: Vec<Vec<Option<usize>>>,
        order: Vec<usize>,
        shapes: Shapes,
        mut numbers: Vec<usize>,
    ) -> Vec<usize> {
        let old = self.0.drawings().get(master).map_or(&[][..], |drawing| &drawing.contours);
        let numbering = Numbering(shapes);
        let places = Places::of(&order, |it| sources.get(it).is_some_and(|own| !own.is_empty()));
        for pair in numbers.as_chunks_mut().0 {
            *pair = numbering.renumbered(*pair, old, &sources, &places);
        }
        numbers
    }

    fn nodes(&self, master: usize) -> Vec<values::Node> {
        self.0.nodes(master).into_iter().map(Into::into).collect()
    }

    fn check(&self, py: Python, options: &Bound<PyDict>) -> PyResult<Vec<values::Finding>> {
        let options = options::checking(options)?;
        Ok(py.detach(|| self.0.check(&options).findings.iter().map(Into::into).collect()))
    }

    fn smooth(
        &self,
        py: Python,
        nodes: Option<Vec<Id>>,
        options: &Bound<PyDict>,
    ) -> PyResult<Change> {
        let options = options::smoothing(options)?;
        Ok(Change(py.detach(|| match nodes {
            Some(nodes) => {
                self.0.smooth_joins(&Vec::from_iter(nodes.into_iter().map(node_id)), &options)
            }
            None => self.0.smooth(&options),
        })))
    }

    fn tidy(&self, py: Python, options: &Bound<PyDict>) -> PyResult<Change> {
        let options = options::tidying(options)?;
        Ok(Change(py.detach(|| self.0.tidy(&options))))
    }

    fn edit(&self, py: Python, master: usize, node: Id, edit: &Bound<PyDict>) -> PyResult<Change> {
        let edit = options::editing(edit)?;
        py.detach(|| self.0.edit(master, node_id(node), &edit)).map(Change).map_err(no_solution)
    }

    fn move_nodes(
        &self,
        py: Python,
        master: usize,
        nodes: Vec<Id>,
        edit: &Bound<PyDict>,
    ) -> PyResult<Change> {
        let (edit, nodes) =
            (options::editing(edit)?, Vec::from_iter(nodes.into_iter().map(node_id)));
        py.detach(|| self.0.move_nodes(master, &nodes, &edit)).map(Change).map_err(no_solution)
    }
}

#[pymethods]
impl Change {
    fn glyph(&self) -> Glyph {
        Glyph(self.0.glyph().clone())
    }

    fn old_point(&self, master: usize, contour: usize, point: usize) -> Option<usize> {
        self.0.old_point(master, contour, point)
    }

    fn new_point(&self, master: usize, contour: usize, point: usize) -> Option<usize> {
        self.0.new_point(master, contour, point)
    }

    fn old_contour(&self, master: usize, contour: usize) -> usize {
        self.0.old_contour(master, contour)
    }

    fn point_in_old_contour(&self, master: usize, contour: usize, point: usize) -> Option<usize> {
        self.0.point_in_old_contour(master, contour, point)
    }

    fn report(&self) -> values::Report {
        (&self.0).into()
    }
}
