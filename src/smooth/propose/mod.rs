//! The ways to find moves for a join. Each offers them to a [`Search`], and says whether one was accepted.

pub(super) mod fit;
pub(super) mod retracted;
pub(super) mod round;
pub(super) mod slide;

mod search;
mod task;

pub(super) use search::{REACH, Search};
pub(super) use task::{Blend, Scope, Task};
