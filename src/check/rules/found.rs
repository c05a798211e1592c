//! What a rule says of a fault.

use kurbo::{Point, Vec2};

use crate::check::comparison::Comparison;
use crate::outline::Glyph;

/// In ems. These faults show whatever the size of the segments at them, so they rank as one this long.
const SIZE: f64 = 0.2;
/// Masters that do not match spoil all that lies between them.
const UNMATCHED: f64 = 9.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Flaw {
    /// How bad it is, whatever its size: about 1 for a fault that anyone would see in a large curve.
    pub severity: f64,
    /// What else its message needs, such as a length.
    pub figure: f64,
    /// The length of outline that it spoils, if not that of the two segments at its node.
    pub size: Option<f64>,
    /// Where the fault lies, if its message names a place other than the node.
    pub place: Option<Point>,
    /// What its repair is to do, if only the rule can tell.
    pub aim: Option<Aim>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Aim {
    /// Where the node belongs.
    pub at: Point,
    /// The unit direction across the edge that it is to meet, if there is one.
    pub across: Vec2,
}

impl Aim {
    pub(super) fn at(at: Point) -> Self {
        Self { at, across: Vec2::ZERO }
    }
}

impl From<f64> for Flaw {
    fn from(severity: f64) -> Self {
        Self { severity, figure: 0.0, size: None, place: None, aim: None }
    }
}

/// A fault that a rule for whole glyphs has found.
pub(in crate::check) struct Found {
    pub drawing: usize,
    /// The master that it differs from.
    pub towards: Option<usize>,
    /// Past the drawing's own come those of its components.
    pub contour: usize,
    pub ordinal: usize,
    pub flaw: Flaw,
    /// What the message says after the rule's own words.
    pub detail: String,
    /// Another rule that reports the same fault, and whose finding stands for both.
    pub also_by: Option<&'static str>,
}

impl Found {
    /// `node` is a contour and an ordinal.
    pub(super) fn new(glyph: &Glyph, drawing: usize, node: [usize; 2], severity: f64) -> Self {
        let flaw = Flaw { size: Some(SIZE * glyph.em), ..severity.into() };
        let [contour, ordinal] = node;
        Self {
            drawing,
            towards: None,
            contour,
            ordinal,
            flaw,
            detail: String::new(),
            also_by: None,
        }
    }

    /// At the start of a `contour` of the drawing that differs from its model.
    pub(super) fn between(glyph: &Glyph, of: &Comparison, contour: usize, detail: String) -> Self {
        Self {
            towards: Some(of.model),
            detail,
            ..Self::new(glyph, of.drawing, [contour, 0], UNMATCHED)
        }
    }
}
