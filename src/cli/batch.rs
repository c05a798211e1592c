//! What `smooth` and `tidy` share: finding the fonts, choosing their outputs, and reporting on each.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::config::{Config, Settings};
use super::discover::{Found, discover, is_searched, mirrored};
use super::flags::{InputFlags, PathFlags, RunFlags, TextOrJson};
use super::printer::Printer;
use super::session::Session;
use super::{Failure, Verdict};
use crate::font::{CopyTarget, Format, Target, paths};
use crate::{Batch, Document, Error, SmoothReport, report};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("where").required(true))]
pub(super) struct BatchFlags {
    #[command(flatten)]
    paths: PathFlags,
    /// Write the font here, in the format of this suffix; or mirror several under this folder
    #[arg(short, long, value_name = "OUT", group = "where")]
    output: Option<PathBuf>,
    /// Change the fonts themselves
    #[arg(long, group = "where")]
    in_place: bool,
    /// Write nothing, and exit 1 if anything would change
    #[arg(long, group = "where")]
    check: bool,
    /// Replace an output that exists
    #[arg(long)]
    force: bool,
    /// In a folder, pass over binary fonts, loose glifs and the UFOs that fontmake leaves
    #[arg(long)]
    sources_only: bool,
    /// How to print the summary
    #[arg(long, value_enum, default_value_t)]
    format: TextOrJson,
}

/// A command that changes whole fonts.
pub(super) trait BatchCommand {
    type Report;

    /// The part of a report that both commands have.
    fn common(report: &mut Self::Report) -> &mut SmoothReport;

    /// Whether to list all that is left.
    fn is_verbose(&self) -> bool;

    /// Drops the fonts that it has no use for.
    fn sift(&self, _found: &mut Vec<Found>, _printer: &mut Printer) {}

    fn change(
        &self,
        font: Document,
        target: Target,
        settings: &Settings,
        batch: Batch,
    ) -> Result<Self::Report, Error>;

    /// `is_dry` for `--check`, which changed nothing.
    fn text(&self, font: &Path, report: &Self::Report, settings: &Settings, is_dry: bool)
    -> String;

    fn json(&self, font: &Path, report: &Self::Report) -> String;
}

impl BatchFlags {
    pub fn run<C: BatchCommand>(
        &self,
        command: &C,
        flags: Config,
        input: &InputFlags,
        run: &RunFlags,
        printer: &mut Printer,
    ) -> Result<Verdict, Failure> {
        let paths = Config::paths(&self.paths, input)?;
        let mut session = Session::start(flags, input.clone(), run, printer);
        let mut found = discover(&paths, self.output.as_deref(), printer);
        found.retain(|found| !self.sources_only || found.is_named() || found.is_source());
        command.sift(&mut found, printer);
        let targets = self.targets(&paths, &found)?;
        let is_json = self.format == TextOrJson::Json;
        if is_json {
            printer.emit(report::smooth::json::opening());
        }
        let (mut would_change, mut separator, is_lone) = (false, "", found.len() == 1);
        for (found, target) in found.iter().zip(targets) {
            let _turn = self.in_place.then(|| crate::font::wait_for_turn(&found.paths));
            let recovered = found.paths.iter().filter(|_| self.in_place).map(Document::recover);
            let finished = recovered.collect::<Result<Vec<_>, _>>().map(|notes| notes.concat());
            let opened = finished.and_then(|notes| Ok((notes, session.open(&found.paths)?)));
            let Ok((notes, (font, settings))) = opened.map_err(|error| printer.fail(error)) else {
                continue;
            };
            if is_lone && session.has_no_glyphs() {
                break;
            }
            let (path, selected) = (font.path().to_owned(), settings.selection.of(&font));
            let report = printer.with_progress(&path, selected.len(), |progress| {
                let batch = Batch {
                    glyphs: Some(&selected),
                    lists_left: command.is_verbose(),
                    progress: Some(progress),
                };
                command.change(font, target, &settings, batch)
            });
            let Ok(mut report) = report.map_err(|error| printer.fail(error)) else { continue };
            C::common(&mut report).notes.extend(notes);
            would_change |= !C::common(&mut report).changed.is_empty();
            if is_json {
                printer.emit(format!("{separator}\n{}", command.json(&path, &report)));
                separator = ",";
            } else {
                printer.say(&command.text(&path, &report, &settings, self.check));
                for note in &C::common(&mut report).notes {
                    printer.warn(&format!("{}: {note}", path.display()));
                }
            }
            C::common(&mut report).errors.iter().for_each(|error| printer.error(error));
        }
        session.report_missing_glyphs(&paths[0], printer);
        if is_json {
            printer.emit(report::smooth::json::closing(&printer.errors));
        }
        Ok(Verdict::flagged_if(self.check && would_change))
    }

    fn targets(&self, arguments: &[PathBuf], found: &[Found]) -> Result<Vec<Target>, Failure> {
        let Some(output) = &self.output else {
            return Ok(vec![
                if self.in_place { Target::InPlace } else { Target::Nowhere };
                found.len()
            ]);
        };
        if let [path] = arguments
            && !is_searched(path)
        {
            return Ok(vec![one_copy(path, output, self.force)]);
        }
        if output.is_file() || Format::of_suffix(output).is_some() {
            let cause = "several fonts, or a folder of them, need a folder to be mirrored under";
            return Err(format!("{}: {cause}", output.display()).into());
        }
        let inputs: Arc<[PathBuf]> = found
            .iter()
            .flat_map(|found| found.paths.iter().chain(&found.sources))
            .map(|path| paths::real(path))
            .collect();
        let copy = |name: PathBuf| {
            Target::Copy(CopyTarget {
                path: output.join(name),
                force: self.force,
                within: Some(output.clone()),
                inputs: inputs.clone(),
            })
        };
        Ok(mirrored(found, arguments).into_iter().map(copy).collect())
    }
}

/// Where `-o` puts one font: at `output` or, as `cp` would, inside it if that is a plain folder.
pub(super) fn one_copy(font: &Path, output: &Path, force: bool) -> Target {
    let is_folder =
        is_searched(output) || output.to_string_lossy().ends_with(std::path::is_separator);
    // A family is laid out in the folder by its own paths.
    let is_family = Format::detect(font) == Ok(Format::Designspace);
    let output: PathBuf = output.components().collect();
    if !is_folder || is_family || Format::of_suffix(&output).is_some() {
        return Target::Copy(CopyTarget::named(output, force));
    }
    let path = output.join(paths::absolute(font).file_name().unwrap_or_default());
    Target::Copy(CopyTarget { path, force, within: Some(output), inputs: Arc::default() })
}
