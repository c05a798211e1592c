//! Glyphs, contours, stored points and joins. Knows no file format.

mod chain;
mod contour;
mod glyph;
mod join;
mod lattice;
mod midway;
mod moves;
mod orientation;
mod path;
mod raise;
mod segment;
mod whole;

pub(crate) use chain::Chain;
pub(crate) use contour::{Contour, ContourPoint, PointKind, extent_of};
pub(crate) use glyph::{Drawing, Glyph, JoinId, Master, Unseen};
pub(crate) use join::{DEFAULT_TOLERANCE, Join, JoinKind, SMOOTH_OFFSET, Tally, within};
pub use lattice::Grid;
pub(crate) use lattice::{Lattice, Precision};
pub(crate) use midway::{MIDWAY_EXACT, Midway, Track, midway_meetings, midways_at};
pub(crate) use moves::Moves;
pub(crate) use orientation::Orientation;
pub(crate) use path::{contours_of, path_of};
pub(crate) use segment::{Form, NodePoints, Segment};
pub(crate) use whole::Outline;
