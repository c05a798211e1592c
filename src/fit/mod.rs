//! The least-change solver: the least visible movement of some points that meets demands on joins.

mod beam;
mod compromise;
mod condition;
mod cost;
mod demand;
mod freedom;
mod problem;
mod subject;
mod system;

pub(crate) use beam::Breadth;
pub(crate) use condition::{Bends, Condition};
pub(crate) use cost::{Prices, Sample};
pub(crate) use demand::{Demand, Measure};
pub(crate) use freedom::{Freedom, Held};
pub(crate) use problem::Fit;
