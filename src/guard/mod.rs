//! What a change to an outline must not do, a file a harm. `smooth`, `edit` and `check` share these.

pub(crate) mod corner;
pub(crate) mod detail;
pub(crate) mod extent;
pub(crate) mod extreme;
pub(crate) mod gap;
pub(crate) mod halfway_kink;
pub(crate) mod inflection;
pub(crate) mod kink;
pub(crate) mod ripple;
pub(crate) mod spike;
pub(crate) mod stroke;
pub(crate) mod travel;

mod kind;
mod reference;

pub use kind::Harm;
pub(crate) use reference::Reference;
