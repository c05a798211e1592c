//! The unit of work: one glyph in all its masters.

use std::sync::Arc;

use foldhash::HashSet;
use kurbo::Point;

use super::deltas::{Deltas, Storage, blended};
use super::{Contact, ContactKind, Contour, Drawing, Grid, Holds, Known, Precision, pairs_where};
use crate::error::{Error, Fault};

/// A place this many units from a node names that node.
pub(crate) const SAME_PLACE: f64 = 0.5;

/// One join of a glyph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct JoinId {
    pub drawing: usize,
    pub contour: usize,
    pub join: usize,
}

/// One glyph in all its masters, from a [`Document`](crate::Document) or from bare outlines.
///
/// It never changes. Smoothing or editing it gives a [`Change`](crate::Change), which holds the result.
#[derive(Clone, Debug, PartialEq)]
pub struct Glyph {
    /// Units per em.
    pub(crate) em: f64,
    /// A lone font is a family of one.
    pub(crate) drawings: Vec<Drawing>,
    /// The drawings that interpolate with each other.
    pub(crate) pairs: Vec<(usize, usize)>,
    /// Other compatible drawings, which some compilers interpolate too. They are guarded, and not checked.
    pub(crate) possible_pairs: Vec<(usize, usize)>,
    /// Whether some drawings were meant to interpolate, and cannot.
    pub(crate) is_incompatible: bool,
    /// Which those are.
    pub(crate) unmatched_pairs: Vec<(usize, usize)>,
    /// Whether compilers match its points with another glyph's: it is a component in some masters
    /// only, or has such a component.
    pub(crate) is_decomposed: bool,
    /// Its number in its document.
    pub(crate) index: Option<usize>,
    /// The places of the nodes that are rough on purpose.
    pub(crate) exempt: Vec<Point>,
    /// Where it meets other glyphs and their anchors in composites, each with its drawing.
    pub(crate) contacts: Vec<(usize, Contact)>,
    /// What is to become of it, if it shares pieces.
    pub(crate) agreed: Option<Arc<Agreed>>,
    pub(crate) surroundings: Known,
    pub(crate) capabilities: Capabilities,
    pub(crate) storage: Storage,
}

/// What is to become of a glyph, as it has been agreed with those that share its pieces.
#[derive(Debug, PartialEq)]
pub(crate) struct Agreed {
    /// A hash of each contour of the glyph that this was made from.
    pub drawn: Vec<u64>,
    /// With maps to the points of that glyph.
    pub result: Arc<Glyph>,
    /// The points of the result that it would move or remove by itself.
    pub holds: Holds,
}

/// What a glyph's file format can store.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Capabilities {
    pub precision: Precision,
    /// Whether its quadratics may become cubics.
    pub has_cubics: bool,
    pub has_new_contours: bool,
    /// Whether points may be added and removed.
    pub has_new_points: bool,
    /// Whether its source tells compilers that its curves are quadratic, so that it can hold no cubic.
    pub declares_quadratics: bool,
}

impl Capabilities {
    const ANY: Self = Self {
        precision: Precision::EXACT,
        has_cubics: true,
        has_new_contours: true,
        has_new_points: true,
        declares_quadratics: false,
    };
}

impl Glyph {
    /// A glyph from a program's own outlines. All `drawings` that are compatible interpolate.
    ///
    /// It is an error if a contour is not well formed, or a number is out of range.
    pub fn new(units_per_em: f64, drawings: Vec<Drawing>) -> Result<Self, Error> {
        let fault = |cause: String| Fault::malformed(cause).alone();
        if !(1.0..=1e6).contains(&units_per_em) {
            return Err(fault(format!("{units_per_em} units per em are outside 1 to 1,000,000")));
        }
        for (number, drawing) in drawings.iter().enumerate() {
            for (index, contour) in drawing.contours.iter().enumerate() {
                let master =
                    if drawings.len() > 1 { format!("master {number}: ") } else { String::new() };
                contour
                    .validate()
                    .map_err(|cause| fault(format!("{master}contour {index}: {cause}")))?;
            }
        }
        let pairs = pairs_where(drawings.len(), |_, _| true);
        Ok(Self::paired(units_per_em, drawings, pairs))
    }

    /// The size of the em that it is drawn for.
    pub fn units_per_em(&self) -> f64 {
        self.em
    }

    /// One for each master that has the glyph. Results name a drawing by its place in this list.
    pub fn drawings(&self) -> &[Drawing] {
        &self.drawings
    }

    /// Its number in the document that it came from.
    pub fn index(&self) -> Option<usize> {
        self.index
    }

    /// The places of the nodes that are rough on purpose.
    pub fn exempt(&self) -> &[Point] {
        &self.exempt
    }

    /// Says that the joins at `places` are rough on purpose, in every master. Checking passes over
    /// them, and smoothing keeps their nodes and handles still.
    pub fn set_exempt(&mut self, places: Vec<Point>) {
        self.exempt = places;
    }

    /// Gives it the grid of a Glyphs font, for the Python module's layers.
    #[doc(hidden)]
    pub fn set_glyphs_grid(&mut self, length: f64, subdivisions: f64) {
        self.capabilities.precision = Precision::of_glyphs(length, subdivisions);
    }

    /// Keeps those of `pairs` whose drawings are compatible.
    pub(crate) fn paired(em: f64, drawings: Vec<Drawing>, pairs: Vec<(usize, usize)>) -> Self {
        let mut glyph = Self {
            em,
            drawings,
            is_incompatible: false,
            unmatched_pairs: Vec::new(),
            is_decomposed: false,
            pairs,
            possible_pairs: Vec::new(),
            index: None,
            exempt: Vec::new(),
            contacts: Vec::new(),
            agreed: None,
            surroundings: Known::default(),
            capabilities: Capabilities::ANY,
            storage: Storage::Separate,
        };
        glyph.match_pairs();
        glyph
    }

    pub(crate) fn lone(em: f64, contours: Vec<Contour>) -> Self {
        Self::paired(em, vec![Drawing::of(Arc::default(), contours)], Vec::new())
    }

    /// Raises its quadratics to cubics if its format allows, and says whether there were any.
    pub(crate) fn raise(&mut self, grid: Grid) -> bool {
        let lattice = self.capabilities.precision.fractional(grid);
        let resists =
            |drawing: &Drawing| drawing.contours.iter().any(Contour::implies_node_in_named_segment);
        self.capabilities.has_cubics
            && !self.drawings.iter().any(resists)
            && self.drawings.iter_mut().fold(false, |any, drawing| drawing.raise(lattice) | any)
    }

    /// The same in any format, but for the contours that are `is_left`. A contour that must stay as it
    /// is in any master is left in all.
    pub(crate) fn raise_for_tidying(
        &mut self,
        grid: Grid,
        is_left: impl Fn(usize) -> bool,
    ) -> bool {
        let precision = self.capabilities.precision;
        let contours = self.drawings.iter().flat_map(|drawing| drawing.contours.iter().enumerate());
        let left: HashSet<usize> = contours
            .filter(|&(index, contour)| is_left(index) || contour.resists_raising())
            .map(|(index, _)| index)
            .collect();
        let mut is_raised = false;
        for Drawing { contours, marked, .. } in &mut self.drawings {
            for (index, contour) in contours.iter_mut().enumerate() {
                is_raised |=
                    !left.contains(&index) && contour.raise(precision.fractional(grid), *marked);
            }
        }
        is_raised
    }

    /// Whether each drawing has points of its own, and not deltas from the default.
    pub(crate) fn is_stored_by_master(&self) -> bool {
        self.storage == Storage::Separate
    }

    /// Why its variation data cannot be rewritten, if it cannot and has curves to change.
    pub(crate) fn frozen_by(&self) -> Option<&'static str> {
        if let Storage::Frozen(cause) = self.storage {
            self.drawings.iter().any(Drawing::has_curves).then_some(cause)
        } else {
            None
        }
    }

    /// The contours of a lone glyph, without those that were removed.
    pub(crate) fn into_contours(self) -> Vec<Contour> {
        let contours = self.drawings.into_iter().take(1).flat_map(|drawing| drawing.contours);
        contours.filter(|contour| !contour.is_removed()).collect()
    }

    /// The anchors of `drawing`, and what its font has told it of composites.
    pub(crate) fn contacts_in(&self, drawing: usize) -> impl Iterator<Item = Contact> {
        let anchors = self.drawings[drawing].anchors.iter();
        let given = self.contacts.iter().filter(move |(own, _)| *own == drawing);
        anchors
            .map(|anchor| Contact { at: anchor.at, kind: ContactKind::Anchor })
            .chain(given.map(|&(_, contact)| contact))
    }

    /// What the components of `drawing` draw, if it has been told.
    pub(crate) fn part_contours(&self, drawing: usize) -> impl Iterator<Item = Contour> {
        self.surroundings.parts(drawing).iter().flat_map(|part| part.contours.iter().cloned())
    }

    /// The joins that are rough on purpose or locked in any master.
    pub(crate) fn exempt_joins(&self) -> Vec<JoinId> {
        let has_locks = self.drawings.iter().flat_map(Drawing::points).any(|point| point.is_locked);
        if self.exempt.is_empty() && !has_locks {
            return Vec::new();
        }
        let mut found = Vec::new();
        let chains: Vec<_> = self.drawings.iter().map(Drawing::chains).collect();
        for (drawing, partners) in self.partners().iter().enumerate() {
            for (contour, chain) in chains[drawing].iter().enumerate() {
                let points = &self.drawings[drawing].contours[contour].points;
                let is_named = |&join: &usize| {
                    self.exempt
                        .iter()
                        .any(|place| place.distance(chain.node(join, points)) <= SAME_PLACE)
                        || points[chain.point_of(join)].is_locked
                };
                for join in chain.joins().filter(is_named) {
                    found.push(JoinId { drawing, contour, join });
                    let ordinal = chain.segments[join].ordinal;
                    found.extend(partners.iter().filter_map(|&other| {
                        let join = chains[other][contour].join_at(ordinal)?;
                        Some(JoinId { drawing: other, contour, join })
                    }));
                }
            }
        }
        found
    }
}

impl Deltas {
    /// These deltas of the masters `old`, as they will be read once those are saved as `new`.
    pub fn once_saved(&self, [old, new]: [&[Drawing]; 2]) -> Self {
        let mut saved = self.clone();
        for contour in 0..old[0].contours.len() {
            let [old, new] = [old, new].map(|masters| {
                let own = masters.iter().map(|master| master.contours[contour].clone());
                self.model.deltas(&Vec::from_iter(own))
            });
            // The default has no deltas to infer.
            let all = saved.inferred.iter_mut().zip(self.still_inferred(contour, [&old, &new]));
            all.skip(1).for_each(|(flags, now)| flags[contour] = now);
        }
        saved
    }

    /// One contour of `glyph`, in each master.
    pub fn contour(&self, glyph: &Glyph, contour: usize) -> Vec<Contour> {
        self.masters
            .iter()
            .map(|&drawing| glyph.drawings[drawing].contours[contour].clone())
            .collect()
    }

    /// Gives `glyph` that contour in its masters, and in the drawings between them.
    pub fn set_contour(&self, glyph: &mut Glyph, contour: usize, masters: &[Contour]) {
        if self
            .masters
            .iter()
            .zip(masters)
            .any(|(&drawing, new)| glyph.drawings[drawing].contours[contour] != *new)
        {
            self.masters.iter().zip(masters).for_each(|(&drawing, new)| {
                glyph.drawings[drawing].contours[contour].clone_from(new)
            });
            self.blends.iter().for_each(|(drawing, weights)| {
                glyph.drawings[*drawing].contours[contour] = blended(masters, weights)
            });
        }
    }
}
