//! The command line: the only part that prints or exits.

mod batch;
mod choices;
mod commands;
mod config;
mod config_search;
mod discover;
mod edits;
mod flags;
mod gftools;
mod git;
mod interrupts;
mod kept;
mod pick;
mod printer;
mod selection;
mod session;
mod settings_file;
mod since;
mod verdict;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

pub use commands::studio::answer_requests;
pub use kept::{KeptGlyph, kept_in_build};
use printer::Printer;
use verdict::{Failure, Verdict};

/// Makes the curves of a font curvature-continuous, and keeps them so.
#[derive(Parser)]
#[command(
    name = "glyphfair",
    version,
    max_term_width = 100,
    after_help = "Examples:
  glyphfair smooth Font.ufo --in-place
  glyphfair check sources/
  glyphfair studio Font.ufo
  glyphfair proof Font.ufo -o proof.html
  glyphfair tidy Font.ufo --in-place
  glyphfair init

Exit codes: 0 success, 1 findings, changes or no solution, 2 failure."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Smooth(commands::smooth::Args),
    Check(commands::check::Args),
    Studio(commands::studio::Args),
    Proof(commands::proof::Args),
    Tidy(commands::tidy::Args),
    Init(commands::init::Args),
    Edit(commands::edit::Args),
    Draw(commands::draw::Args),
    Completions(commands::manual::CompletionsArgs),
    Man(commands::manual::ManArgs),
}

/// Runs a command line, whose first word is the program's name.
pub fn run(arguments: impl IntoIterator<Item = impl Into<std::ffi::OsString> + Clone>) -> ExitCode {
    let command = Cli::parse_from(arguments).command;
    // The studio answers Ctrl-C itself, between requests.
    if !matches!(command, Command::Studio(_)) {
        crate::font::wrap_saves(interrupts::deferred);
    }
    let printer = &mut Printer::default();
    let verdict = match command {
        Command::Init(args) => commands::init::run(args, printer),
        Command::Smooth(args) => commands::smooth::run(args, printer),
        Command::Tidy(args) => commands::tidy::run(args, printer),
        Command::Check(args) => commands::check::run(args, printer),
        Command::Proof(args) => commands::proof::run(args, printer),
        Command::Studio(args) => commands::studio::run(args, printer),
        Command::Edit(args) => commands::edit::run(args, printer),
        Command::Draw(args) => commands::draw::run(args, printer),
        Command::Completions(args) => commands::manual::completions(args, Cli::command(), printer),
        Command::Man(args) => commands::manual::man(args, Cli::command(), printer),
    };
    let verdict = verdict.map_err(|failure| match failure.downcast() {
        Ok(error) => printer.fail(*error),
        Err(failure) => printer.error(&failure),
    });
    ExitCode::from(if printer.has_failed { 2 } else { u8::from(verdict != Ok(Verdict::Clean)) })
}
