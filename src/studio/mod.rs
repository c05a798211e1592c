//! The studio: a page in the browser, and the server that holds its font.
//!
//! `server` takes the requests that `access` allows, and `requests` hands each to `review`,
//! `editing`, `pen` or `saving`, which change the `state`. `list`, `views` and `text` tell the page
//! what to show. All work is done on the server, so reloading the page loses nothing.

mod access;
mod assets;
mod disk;
mod editing;
mod exemptions;
mod list;
mod opened;
mod pen;
mod ranking;
mod rebase;
mod requests;
mod review;
mod saving;
mod server;
mod state;
mod text;
mod views;

pub(crate) use opened::Opened;
pub(crate) use server::Server;
pub(crate) use state::Studio;
