//! `glyphfair init`.

use std::path::{Path, PathBuf};

use super::check;
use crate::cli::config::{FILE_NAME, nearest};
use crate::cli::discover::{discover, is_searched};
use crate::cli::printer::Printer;
use crate::cli::{Failure, Verdict};
use crate::error::Fault;
use crate::font::{self, paths};
use crate::report::shown;
use crate::words::count;

const BASELINE_NAME: &str = "glyphfair-baseline.json";

/// Set up a font project: write a configuration and a baseline, so that check passes at once
#[derive(clap::Args)]
#[command(after_help = "Example:
  glyphfair init
  glyphfair check")]
pub(in crate::cli) struct Args {
    /// The project's folder
    #[arg(value_name = "FOLDER", default_value = ".")]
    folder: PathBuf,
}

pub(in crate::cli) fn run(
    Args { folder }: Args,
    printer: &mut Printer,
) -> Result<Verdict, Failure> {
    if !is_searched(&folder) {
        return Err(Fault::refused("give the folder that holds the project").at(&folder).into());
    }
    let [config, baseline] = [FILE_NAME, BASELINE_NAME].map(|name| paths::tidy(&folder.join(name)));
    if let Some(existing) =
        [&config, &baseline].into_iter().find(|path| path.symlink_metadata().is_ok())
    {
        return Err(Fault::refused("it exists already, so nothing was written")
            .at(existing)
            .into());
    }
    let sources = sources_in(&folder, printer);
    if printer.has_failed {
        return Ok(Verdict::Clean);
    }
    if sources.is_empty() {
        let cause =
            "it has no UFO, designspace or Glyphs source; built fonts can be checked by name";
        return Err(Fault::refused(cause).at(&folder).into());
    }
    if let Some(outer) = nearest(&folder) {
        printer.warn(&format!("{} no longer applies to the fonts in this folder", outer.display()));
    }
    let list: String = sources
        .iter()
        .map(|source| format!("    {},\n", toml::Value::from(source.as_str())))
        .collect();
    let text =
        format!(include_str!("init/glyphfair.toml"), sources = list, baseline = BASELINE_NAME);
    font::write_file(&config, text.as_bytes())?;
    printer.say(&format!("{} names {}.\n", shown(&config), count(sources.len(), "source")));

    let recorded = check::run(check::Args::recording(config.clone(), baseline.clone()), printer);
    if recorded.is_err() || printer.has_failed {
        // Remove both files: left behind, they would fail the first check and block another `init`.
        font::take_back(&[&config, &baseline]);
        printer.error(
            &"a source could not be checked, so nothing was kept; mend it and run init again",
        );
        return recorded;
    }
    printer.say(&format!(
        include_str!("init/advice.txt"),
        config = FILE_NAME,
        baseline = BASELINE_NAME
    ));
    Ok(Verdict::Clean)
}

/// The font sources below `folder`, relative to it. A designspace stands for its UFOs.
fn sources_in(folder: &Path, printer: &mut Printer) -> Vec<String> {
    let root = paths::absolute(folder);
    let found = discover(&[folder.to_owned()], None, printer);
    let sources = found.into_iter().filter(|found| found.is_source()).flat_map(|found| found.paths);
    sources.map(|path| paths::relative(&paths::absolute(&path), &root)).collect()
}
