//! CFF outlines: read, patched glyph by glyph, or made anew.

mod create;
mod decode;
mod dict;
mod draw;
mod encode;
mod flat;
mod layout;
mod pack;
mod rewrite;
mod table;
mod type2;

pub(super) use create::{NewCharstring, create};
pub(super) use draw::{draw, matrices};
pub(super) use rewrite::rewrite;
pub(super) use table::Table;
