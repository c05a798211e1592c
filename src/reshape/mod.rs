//! The repairs that add, remove or level points. Knows nothing of files.
//!
//! Each of the `repairs` makes a `Site` of its findings, with the proposals to try there in order.
//! `trial` makes the first proposal of every site at once and asks the guard. A site that is blamed
//! for a harm goes on to its next proposal, until the guard accepts all that remain.

mod arc;
mod contour;
mod hindrance;
mod operation;
mod pass;
mod rearrange;
mod refit;
mod remembered;
mod repairs;
mod site;
mod trial;

pub use hindrance::Hindrance;
pub(crate) use pass::{Hindrances, Reshaper};
pub(crate) use rearrange::rearrange;
pub(crate) use remembered::Reshapings;
