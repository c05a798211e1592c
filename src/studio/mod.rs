//! The studio: a page in the browser, and the server that holds its font.
//!
//! `server` takes the requests that `access` allows, and `requests` hands each to `review`, `revising`,
//! `editing`, `pen`, `conflicts` or `saving`, which change the `state`. `list`, `views`, `findings`
//! and `text` tell the page what to show. All work is done on the server, so reloading the page
//! loses nothing. When another program saves, `reloading` has `merge` carry the work over, and what
//! it cannot carry waits in `conflicts`.

mod access;
mod assets;
mod compare;
mod conflicts;
mod decisions;
mod disk;
mod editing;
mod exemptions;
mod findings;
mod followed;
mod keeps;
mod list;
mod merge;
mod opened;
mod pen;
mod proposer;
mod ranking;
mod reloading;
mod requests;
mod review;
mod revising;
mod saving;
mod server;
mod state;
mod switching;
#[cfg(test)]
mod tests;
mod text;
mod transplant;
mod treatment;
mod undoing;
mod views;

pub(crate) use exemptions::Entry;
pub(crate) use opened::Opened;
pub(crate) use server::Server;
pub(crate) use state::Studio;
