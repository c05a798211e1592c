//! `glyphfair smooth`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::cli::config::Config;
use crate::cli::discover::{Found, discover, is_searched, mirrored};
use crate::cli::flags::{GlyphFlags, InputFlags, RunFlags, SmoothFlags, TextOrJson, ToleranceFlag};
use crate::cli::printer::Printer;
use crate::cli::session::Session;
use crate::cli::{Failure, Verdict};
use crate::font::{CopyTarget, Format, Target, paths};
use crate::{Batch, Document, report};

/// Make the curvature equal on both sides of every smooth node
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("where").required(true),
    override_usage = "glyphfair smooth [OPTIONS] [PATH]... (-o <OUT> | --in-place | --check)",
    after_help = "Examples:
  glyphfair smooth Font.otf -o Smooth.otf
  glyphfair smooth Family.designspace --in-place --kinks fix
  glyphfair smooth sources/ --check"
)]
pub(in crate::cli) struct Args {
    /// Fonts, families, single glifs, or folders to search [default: the configuration's sources]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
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
    /// List every join that was left
    #[arg(short, long, conflicts_with = "quiet")]
    verbose: bool,
    #[command(flatten)]
    tolerance: ToleranceFlag,
    #[command(flatten)]
    smooth: SmoothFlags,
    #[command(flatten)]
    glyphs: GlyphFlags,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    run: RunFlags,
}

pub(in crate::cli) fn run(mut args: Args, printer: &mut Printer) -> Result<Verdict, Failure> {
    args.paths = Config::paths(&args.paths, &args.input)?;
    let flags = Config {
        tolerance: args.tolerance.tolerance,
        glyphs: args.glyphs.clone(),
        smooth: args.smooth.clone(),
        ..Config::default()
    };
    let mut session = Session::start(flags, args.input.clone(), &args.run, printer);
    let mut found = discover(&args.paths, args.output.as_deref(), printer);
    found.retain(|found| !args.sources_only || found.is_named() || found.is_source());
    let targets = args.targets(&found)?;
    let is_json = args.format == TextOrJson::Json;
    if is_json {
        printer.emit(report::smooth::json::opening());
    }
    let (mut would_change, mut is_first, is_lone) = (false, true, found.len() == 1);
    for (found, target) in found.iter().zip(targets) {
        let recovered = found.paths.iter().filter(|_| args.in_place).map(Document::recover);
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
                lists_left: args.verbose,
                progress: Some(progress),
            };
            font.smooth_to(target, &settings.smooth, batch)
        });
        let Ok(mut report) = report.map_err(|error| printer.fail(error)) else { continue };
        report.notes.extend(notes);
        would_change |= !report.changed.is_empty();
        if is_json {
            printer.emit(report::smooth::json::font(
                &path,
                &report,
                args.verbose,
                std::mem::take(&mut is_first),
            ));
        } else {
            printer.say(&report::smooth::text(&path, &report, &settings.smooth, args.check));
            report
                .notes
                .iter()
                .for_each(|note| printer.warn(&format!("{}: {note}", path.display())));
        }
        report.errors.iter().for_each(|error| printer.error(error));
    }
    session.report_missing_glyphs(&args.paths[0], printer);
    if is_json {
        printer.emit(report::smooth::json::closing(&printer.errors));
    }
    Ok(Verdict::flagged_if(args.check && would_change))
}

impl Args {
    fn targets(&self, found: &[Found]) -> Result<Vec<Target>, Failure> {
        let Some(output) = &self.output else {
            return Ok(vec![
                if self.in_place { Target::InPlace } else { Target::Nowhere };
                found.len()
            ]);
        };
        if let [path] = self.paths.as_slice()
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
        Ok(mirrored(found, &self.paths).into_iter().map(copy).collect())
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
