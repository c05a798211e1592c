//! Glyphs, contours, stored points and joins. Knows no file format.

mod chain;
mod contour;
mod glyph;
mod join;
mod lattice;
mod midway;
mod moves;
mod path;
mod raise;

pub(crate) use chain::{Chain, Form};
pub(crate) use contour::{Contour, PointKind, StoredPoint, extent_of};
pub(crate) use glyph::{Drawing, Glyph, Master};
pub(crate) use join::{DEFAULT_TOLERANCE, Join, JoinKind, Tally, within};
pub use lattice::Grid;
pub(crate) use lattice::{Lattice, Storage};
pub(crate) use midway::{MIDWAY_EXACT, MIDWAY_KINK, Midway, midway_meetings};
pub(crate) use moves::Moves;
pub(crate) use path::{contours_of, path_of};
