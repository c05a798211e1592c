#![doc = include_str!("../README.md")]
// The library has a few crate-private accessors that only the front ends call. The default build
// still reports any that nothing calls.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

pub mod geometry;

mod change;
mod check;
mod choice;
mod document;
mod edit;
mod error;
mod fit;
mod font;
mod guard;
mod instance;
mod outline;
mod paths;
mod reshape;
mod settle;
mod shared;
mod smooth;
mod survey;
mod tidy;
mod words;

#[cfg(feature = "cli")]
mod baseline;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod gather;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod sketch;
#[cfg(feature = "cli")]
mod studio;

pub use change::{Change, Moved};
pub use check::{CheckOptions, Checked, Finding, Rule};
pub use document::{
    Batch, Destination, Document, LeftFindingInFont, LeftInFont, SmoothReport, TidyReport,
    smooth_font, tidy_font,
};
pub use edit::{Edit, Impasse, NoSolution, Radius, Shortfall, Side, Suggestion};
pub use error::{Error, ErrorKind, Remedy};
pub use font::OpenOptions;
pub use geometry::find_controls;
pub use guard::Harm;
pub use instance::Instance;
pub use kurbo;
pub use outline::{
    Anchor, Component, Contour, ContourPoint, Drawing, Glyph, Grid, JoinKind, Master, Node, NodeId,
    NodeSide, PointKind, Tally,
};
pub use paths::{SmoothedMasters, smooth_masters, smooth_path};
pub use reshape::Hindrance;
pub use smooth::{
    Inflections, Kinks, LeftJoin, Lines, Method, Reason, SmoothOptions, StrokeLimit, Work,
};
pub use tidy::{LeftFinding, TidyOptions};

/// The command line. It is here for `main.rs` and the fuzzer, and is no part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{answer_requests, run};

/// The command line's reading of a project, for the Python module's filter. It is no part of the
/// library's interface either.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{KeptGlyph, kept_in_build};

/// Which points a source's hints and identifiers refer to, for the Python module's glyph objects. It
/// is no part of the library's interface either.
#[doc(hidden)]
pub use outline::references::{LibWords, Numbering, Places, keep_path_component};

/// The pass over a font, for the Python module's filter. It is no part of the library's interface either.
#[doc(hidden)]
pub use {shared::Agreement, survey::Glyphs, survey::Survey};
