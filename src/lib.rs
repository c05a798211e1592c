#![doc = include_str!("../README.md")]
// Without the command line, what only it calls is left unused.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

pub mod geometry;

mod error;
mod fit;
mod font;
mod harm;
mod job;
mod outline;
mod smooth;
mod words;

#[cfg(feature = "cli")]
mod check;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod edit;
#[cfg(feature = "cli")]
mod report;

pub use error::{Error, ErrorKind};
pub use geometry::find_controls;
pub use harm::Harm;
pub use job::{Destination, SmoothReport, smooth_font};
pub use kurbo;
pub use outline::Grid;
pub use smooth::{
    Inflections, Kinks, Lines, Method, Reason, SmoothOptions, StrokeLimit, smooth_path,
};

/// The command line. It is here for `main.rs` and the fuzzer, and is no part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run;
