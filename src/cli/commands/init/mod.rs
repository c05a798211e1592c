//! `glyphfair init`.

mod build_step;
mod project;

use std::path::{Path, PathBuf};

use self::project::Project;
use super::check;
use crate::cli::config_search::{ConfigSearch, FILE_NAME, nearest};
use crate::cli::discover::is_searched;
use crate::cli::printer::Printer;
use crate::cli::{Failure, Verdict};
use crate::error::Fault;
use crate::font::{self, paths};
use crate::report::shown;
use crate::words::{count, thousands};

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
    let in_any_case = ConfigSearch::default().in_folder(&folder).map(|file| paths::tidy(&file));
    let mut ours = in_any_case.iter().chain([&config, &baseline]);
    if let Some(existing) = ours.find(|path| path.symlink_metadata().is_ok()) {
        return Err(Fault::refused("it exists already, so nothing was written")
            .at(existing)
            .into());
    }
    let project = Project::read(&folder, printer);
    if printer.has_failed {
        return Ok(Verdict::Clean);
    }
    if project.sources.is_empty() {
        let cause =
            "it has no UFO, designspace or Glyphs source; built fonts can be checked by name";
        return Err(Fault::refused(cause).at(&folder).into());
    }
    let outer = nearest(&folder);
    let list: String = (project.sources.iter())
        .map(|source| format!("    {},\n", toml::Value::from(source.as_str())))
        .collect();
    let text = format!(include_str!("glyphfair.toml"), sources = list, baseline = BASELINE_NAME);
    font::write_file(&config, text.as_bytes())?;

    let recorded = check::run(check::Args::recording(config.clone(), baseline.clone()), printer);
    if recorded.is_err() || printer.has_failed {
        // Left behind, the files would fail the first check and block another `init`.
        font::take_back(&[&config, &baseline]);
        printer.error(&"init could not finish, so nothing was kept; mend that and run it again");
        return recorded;
    }
    if let Some(outer) = outer {
        printer.warn(&format!("{} no longer applies to the fonts in this folder", outer.display()));
    }
    printer.say(&summary(&project, &config));
    let is_here = paths::absolute(&folder) == paths::absolute(Path::new("."));
    let place = if is_here { String::new() } else { format!(", in {}", shown(&folder)) };
    printer.say(&format!(
        include_str!("advice.txt"),
        config = shown(&config),
        baseline = shown(&baseline),
        place = place
    ));
    printer.say(&build_step::advice(&project));
    printer.say(include_str!("workflow.txt"));
    Ok(Verdict::Clean)
}

/// What the new `config` says.
fn summary(Project { sources, unused, builder_configs, .. }: &Project, config: &Path) -> String {
    let mut text = format!("{} names {}", shown(config), count(sources.len(), "source"));
    if !builder_configs.is_empty() {
        let files = Vec::from_iter(builder_configs.iter().map(|config| shown(&config.path)));
        text += &format!(", from {}", files.join(" and "));
    }
    if *unused > 0 {
        text += &format!(", and leaves out {} that the build does not name", thousands(*unused));
    }
    text + ".\nIt sets kinks = \"fix\", so smooth repairs kinks too; remove that line to keep them.\n"
}
