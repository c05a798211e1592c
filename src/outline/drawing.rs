//! A glyph in one master.

use std::sync::Arc;

use kurbo::{Affine, Point};

use super::{Chain, Contour, ContourPoint, Form, Join, Lattice};

/// A place in a family's design space.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Master {
    /// Empty for a lone font.
    pub name: String,
    /// Which of a family's files holds it, and what tells it from any others in that file.
    pub(crate) home: (usize, String),
    /// Each axis with its value.
    pub location: Location,
    /// What an application asks for to get it, where a font's `avar` maps that to another
    /// `location`. Empty if nothing leads to it.
    pub(crate) user_location: Option<Location>,
    /// Any further places, if a designspace lists it more than once.
    pub(crate) also_at: Vec<Location>,
    /// Whether it is known to be the one that the others vary from.
    pub(crate) is_default: bool,
    pub(crate) heights: Heights,
}

/// The x-height, the cap height, the ascender and the descender, where the font states them.
pub(crate) type Heights = [Option<f64>; 4];

pub(crate) type Location = Vec<(String, f64)>;

/// The kind of source that a drawing was read from, where that decides what it interpolates with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Provenance {
    Ordinary,
    /// A format 1 glif that stores anchors as contours, which are left out.
    GlifWithAnchorContours,
    /// A designspace that mutes the glyph in some master, or lists this master more than once.
    MutedOrRepeatedSource,
    /// A Glyphs glyph whose alternates are paired by what their rules mean, not how they are spelt.
    EquivalentAlternates,
}

impl Master {
    /// A master at `location`, which gives the same axes in the same order as the others of its family.
    pub fn new(name: &str, location: Vec<(String, f64)>) -> Self {
        Self::inside(name.to_owned(), location)
    }

    /// A master that shares one file with the rest of its family.
    pub(crate) fn inside(name: String, location: Vec<(String, f64)>) -> Self {
        Self { home: (0, name.clone()), name, location, ..Self::default() }
    }

    /// Where it is, as a user would ask for it.
    pub(crate) fn shown_location(&self) -> &Location {
        self.user_location.as_ref().unwrap_or(&self.location)
    }

    /// The baseline, and the heights that the font states.
    pub(crate) fn heights(&self) -> impl Iterator<Item = f64> {
        self.heights.into_iter().flatten().chain([0.0])
    }

    pub(super) fn places(&self) -> impl Iterator<Item = &Location> {
        [&self.location].into_iter().chain(&self.also_at)
    }
}

/// A glyph's own contours in one master. Components are measured in their own glyphs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Drawing {
    /// Where in the family it is.
    pub master: Arc<Master>,
    /// In the file's order.
    pub contours: Vec<Contour>,
    /// The advance width.
    pub advance: f64,
    /// They are only read, and never changed.
    pub components: Vec<Component>,
    /// The same holds for these. A binary font has none.
    pub anchors: Vec<Anchor>,
    /// Whether the source marks smooth nodes. If not, geometry alone tells them.
    pub marked: bool,
    /// Only there to interpolate towards, as the masters inside a variable font are.
    pub(crate) is_reference: bool,
    /// A layer that only paints one colour of its glyph.
    pub(crate) is_colour: bool,
    pub(crate) provenance: Provenance,
    /// Whether its contours are to replace those of its file, having other points.
    pub(crate) is_redrawn: bool,
    /// Whether it is a layer of Glyphs. Those list a closed contour's first node last, and compilers
    /// erase their open corners.
    pub(crate) is_of_glyphs: bool,
    /// Which stored contours these are, if they were reordered.
    pub(crate) order: Option<ContourOrder>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ContourOrder {
    /// For each contour, its old number.
    pub old: Vec<usize>,
    /// How many there were.
    pub old_count: usize,
}

impl Drawing {
    /// A drawing of `contours`. If any point is marked smooth, the unmarked nodes are corners.
    pub fn new(contours: Vec<Contour>) -> Self {
        let drawing = Self::of(Arc::default(), contours);
        Self { marked: drawing.has_marks(), ..drawing }
    }

    /// Whether the two can interpolate, so that a [`NodeId`](crate::NodeId) means the same in both.
    pub fn is_compatible_with(&self, other: &Self) -> bool {
        self.structure() == other.structure()
    }

    /// Says that it is a layer of Glyphs, for the Python module.
    #[doc(hidden)]
    pub fn set_of_glyphs(&mut self) {
        self.is_of_glyphs = true;
    }

    pub(crate) fn of(master: Arc<Master>, contours: Vec<Contour>) -> Self {
        Self {
            master,
            contours,
            advance: 0.0,
            components: Vec::new(),
            anchors: Vec::new(),
            marked: false,
            is_reference: false,
            is_colour: false,
            provenance: Provenance::Ordinary,
            is_redrawn: false,
            is_of_glyphs: false,
            order: None,
        }
    }

    pub(crate) fn chains(&self) -> Vec<Chain> {
        self.contours.iter().map(Chain::new).collect()
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = &ContourPoint> {
        self.contours.iter().flat_map(|contour| &contour.points)
    }

    pub(crate) fn is_drawn(&self) -> bool {
        !(self.contours.is_empty() && self.components.is_empty())
    }

    /// The glyphs that are its components.
    pub(crate) fn bases(&self) -> impl Iterator<Item = &str> {
        self.components.iter().map(|component| component.base.as_str())
    }

    pub(crate) fn has_marks(&self) -> bool {
        self.points().any(|point| point.smooth)
    }

    pub(crate) fn has_curves(&self) -> bool {
        self.contours.iter().any(Contour::has_curves)
    }

    /// Whether no join of a contour can be at fault. Lines alone have no curvature, and a kink
    /// between them needs a smooth mark.
    pub(crate) fn is_bare_polygon(&self, contour: usize) -> bool {
        !self.marked && !self.contours[contour].has_curves()
    }

    pub(crate) fn has_quadratics(&self) -> bool {
        self.contours.iter().any(Contour::has_quadratics)
    }

    /// Replaces each quadratic with the same curve as a cubic, and says whether there was any.
    pub(crate) fn raise(&mut self, lattice: Lattice) -> bool {
        self.contours
            .iter_mut()
            .fold(false, |any, contour| contour.raise(lattice, self.marked) | any)
    }

    pub(crate) fn is_raised(&self) -> bool {
        self.contours.iter().any(|contour| !contour.origins.is_empty())
    }

    /// Marks every node that geometry finds smooth, and goes by the marks from then on.
    pub(crate) fn mark_smooth_nodes(&mut self, em: f64) {
        for contour in &mut self.contours {
            let chain = Chain::new(contour);
            for join in chain.joins() {
                let kind = Join::measure(&chain, join, &contour.points, false, em).kind;
                if let Some(node) = chain.segments[join].start.stored() {
                    contour.points[node].smooth |= kind.is_smooth();
                }
            }
            for (duplicate, node) in chain.duplicates {
                contour.points[duplicate].smooth = contour.points[node].smooth;
            }
        }
        self.marked = true;
    }

    /// What must agree for two drawings to interpolate: per contour, which segments are curves.
    pub(super) fn structure(&self) -> Vec<(bool, usize, Vec<usize>)> {
        let of = |chain: Chain| {
            let curves = chain.segments.iter().filter(|segment| segment.form != Form::Line);
            (chain.closed, chain.ordinals, curves.map(|segment| segment.ordinal).collect())
        };
        self.chains().into_iter().map(of).collect()
    }
}

/// Another glyph, drawn as part of this one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Component {
    /// That glyph's name.
    pub base: String,
    /// How it is placed.
    pub transform: Affine,
}

impl Component {
    /// For the Python module.
    #[doc(hidden)]
    pub fn new(base: &str, transform: Affine) -> Self {
        Self { base: base.to_owned(), transform }
    }
}

/// A named place that marks attach to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Anchor {
    /// Such as `top`.
    pub name: String,
    /// In font units.
    pub at: Point,
}

impl Anchor {
    /// For the Python module.
    #[doc(hidden)]
    pub fn new(name: &str, at: Point) -> Self {
        Self { name: name.to_owned(), at }
    }
}
