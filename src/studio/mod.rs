//! The studio: a page in the browser, and the server that holds its font.
//!
//! `server` takes the requests that `access` allows, and `requests` hands each to `review`,
//! `editing`, `pen` or `disk`, which change the `state`. `ranking`, `views` and `text` tell the page
//! what to show. All work is done on the server, so reloading the page loses nothing.

mod access;
mod assets;
mod disk;
mod editing;
mod exemptions;
mod pen;
mod ranking;
mod rebase;
mod requests;
mod review;
mod server;
mod state;
mod text;
mod views;

pub(crate) use server::Server;
pub(crate) use state::{Opened, Studio};
