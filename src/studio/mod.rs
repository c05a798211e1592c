//! The studio: a page in the browser, and the server that holds its font.
//!
//! `server` and `gate` let requests in, and `requests` says what each does to the `desk`, with
//! `review`, `editing`, `pen` and `disk`. `ranking`, `views` and `text` tell the page what to show.
//! All work is done on the server, so reloading the page loses nothing.

mod assets;
mod desk;
mod disk;
mod editing;
mod exemptions;
mod gate;
mod pen;
mod ranking;
mod requests;
mod review;
mod server;
mod text;
mod views;

pub(crate) use desk::{Desk, Opened};
pub(crate) use server::Server;
