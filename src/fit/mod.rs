//! The least-change solver: the least visible movement of some points that meets demands on joins.

mod beam;
mod demand;
mod freedom;
mod matrix;
mod placements;
mod problem;
mod shaping;

pub(crate) use demand::{Demand, Measure};
pub(crate) use freedom::{Freedom, Held};
pub(crate) use placements::Placements;
pub(crate) use problem::{Fit, Prices, Sample};
