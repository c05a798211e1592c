//! Glyphs, contours, stored points and joins. Knows no file format.

mod chain;
mod contour;
pub(crate) mod deltas;
mod drawing;
mod glyph;
mod halfway;
mod join;
mod lattice;
mod moves;
mod node;
mod orientation;
mod oriented;
mod path;
mod point_map;
mod raise;
mod region;
mod segment;
mod segment_list;
pub(crate) mod symmetry;
mod working;
mod working_glyph;

pub use contour::{Contour, ContourPoint, PointKind};
pub use drawing::{Anchor, Component, Drawing, Master};
pub use glyph::Glyph;
pub use join::{JoinKind, Tally};
pub use lattice::Grid;
pub use node::{Node, NodeId, NodeSide};

pub(crate) use chain::Chain;
pub(crate) use contour::extent_of;
pub(crate) use drawing::Provenance;
pub(crate) use glyph::SAME_PLACE;
pub(crate) use glyph::{Capabilities, JoinId, pairs_where, partners_in};
pub(crate) use halfway::{HALFWAY_EXACT, HalfwayJoin, Track, halfway_joins_at, halfway_meetings};
pub(crate) use join::{DEFAULT_TOLERANCE, Join, SMOOTH_OFFSET, within};
pub(crate) use lattice::{Lattice, Precision};
pub(crate) use moves::Moves;
pub(crate) use orientation::Orientation;
pub(crate) use path::{contours_of, path_of};
pub(crate) use point_map::PointMap;
pub(crate) use region::{Region, weights};
pub(crate) use segment::{Form, NodePoints, Segment};
pub(crate) use segment_list::Outline;
pub(crate) use symmetry::{Image, Symmetry};
pub(crate) use working::{SLIPPED_SLOPE, State, WorkingDrawing};
pub(crate) use working_glyph::{Interpolation, MasterId, WorkingGlyph};
