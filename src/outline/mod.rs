//! Glyphs, contours, stored points and joins. Knows no file format.

mod chain;
mod contact;
mod contour;
pub(crate) mod deltas;
mod drawing;
mod extent;
mod families;
mod given;
mod glyph;
mod halfway;
mod hitch;
mod join;
mod lattice;
mod moves;
mod node;
mod node_list;
mod orientation;
mod oriented;
mod pairs;
mod path;
mod point_map;
mod raise;
pub(crate) mod references;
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
pub(crate) use contact::{Contact, ContactKind, TOUCHING, corners, touch};
pub(crate) use drawing::{Heights, Provenance};
pub(crate) use extent::extent_of;
pub(crate) use families::linked_groups;
pub(crate) use given::{Given, PointId};
pub(crate) use glyph::SAME_PLACE;
pub(crate) use glyph::{Capabilities, JoinId, partners_in};
pub(crate) use halfway::{HALFWAY_EXACT, HalfwayJoin, Track, halfway_joins_at, halfway_meetings};
pub(crate) use hitch::HITCH;
pub(crate) use join::{
    DEFAULT_TOLERANCE, Join, NEAR_AXIS_SLOPE, SMOOTH_OFFSET, SMOOTH_SLOPE, within,
};
pub(crate) use lattice::{HALF_UNIT, Lattice, Precision, unit};
pub(crate) use moves::Moves;
pub(crate) use node_list::{ListNode, MappedPoint, NodeList};
pub(crate) use orientation::Orientation;
pub(crate) use pairs::pairs_where;
pub(crate) use path::{contours_of, elements_of, matching_contours_of, path_of};
pub(crate) use point_map::PointMap;
pub(crate) use region::{Region, weights};
pub(crate) use segment::{Form, NodePoints, Segment};
pub(crate) use segment_list::Outline;
pub(crate) use symmetry::{Image, Symmetry};
pub(crate) use working::{SLIPPED_SLOPE, State, WorkingDrawing};
pub(crate) use working_glyph::{Interpolation, MasterId, WorkingGlyph};
