//! The harms that a change can do to an outline. Each is judged on coordinates as they will be stored,
//! and named with its place.
//!
//! `judge` asks the questions in order, of the `joins`, of the `curves`, of the `totals` over many
//! changes, and of the places `between` masters. `reshaped` asks them of a drawing whose points have
//! been added to or removed, and `join_rule` of one join, which is all that an edit asks. Most other
//! files describe one harm.

pub(crate) mod bump;
pub(crate) mod character;
pub(crate) mod compiled;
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
pub(crate) mod taken;
pub(crate) mod travel;

mod between;
mod curves;
mod gauge;
mod join_rule;
mod joins;
mod judge;
mod kind;
mod limits;
mod lopsided;
mod reference;
mod refusal;
mod reshaped;
mod seam;
mod totals;

pub use kind::Harm;

pub(crate) use gauge::Gauge;
pub(crate) use join_rule::JoinRule;
pub(crate) use judge::{Guard, judge_moved};
pub(crate) use limits::{Allowance, Character, Intent, Limits, Purpose};
pub(crate) use reference::Reference;
pub(crate) use refusal::{Breach, Refusal};
pub(crate) use reshaped::{Damage, LEVELLING, Latitude, judge_reshaped};
pub(crate) use totals::{TOTAL_SHIFT, Totals};
