//! `glyphfair tidy`.

use std::path::Path;

use crate::cli::batch::{BatchCommand, BatchFlags};
use crate::cli::choices::{self, ShiftLimit};
use crate::cli::config::{Config, Settings};
use crate::cli::discover::Found;
use crate::cli::flags::{GlyphFlags, InputFlags, RuleFlags, RunFlags, SmoothFlags, ToleranceFlag};
use crate::cli::printer::Printer;
use crate::cli::{Failure, Verdict};
use crate::error::Fault;
use crate::font::Target;
use crate::words::count;
use crate::{Batch, Document, Error, Grid, SmoothReport, StrokeLimit, TidyReport, report};

/// Repair what check finds, adding and removing points, and then smooth
#[derive(clap::Args)]
#[command(
    override_usage = "glyphfair tidy [OPTIONS] [PATH]... (-o <OUT> | --in-place | --check)",
    after_help = "Examples:
  glyphfair tidy Family.designspace --in-place
  glyphfair tidy Font.ttf -o Font.ufo
  glyphfair tidy sources/ --check --select production"
)]
pub(in crate::cli) struct Args {
    #[command(flatten)]
    batch: BatchFlags,
    /// List every finding that was left, with its reason
    #[arg(short, long, conflicts_with = "quiet")]
    verbose: bool,
    #[command(flatten)]
    tolerance: ToleranceFlag,
    #[command(flatten)]
    tidy: TidyFlags,
    #[command(flatten)]
    glyphs: GlyphFlags,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    run: RunFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Tidying")]
struct TidyFlags {
    /// Repair only what these rules find; they are named as in check [default: recommended,points]
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = choices::rules)]
    select: Vec<String>,
    /// Do not repair what these rules find
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = choices::rules)]
    ignore: Vec<String>,
    /// The farthest that the new outline may lie from the old, in thousandths of an em [default: 5]
    #[arg(long, value_name = "N|none", value_parser = choices::shift_limit)]
    max_shift: Option<ShiftLimit>,
    /// The most that a stroke may get thicker or thinner; one unit is always allowed [default: 5, or none with --max-shift none]
    #[arg(long, value_name = "PERCENT|none", value_parser = choices::stroke_limit)]
    max_stroke_change: Option<StrokeLimit>,
    /// Where moved and added points go; auto keeps a contour on whole units if it is on them [default: auto]
    #[arg(long, value_parser = choices::one_of::<Grid>())]
    grid: Option<Grid>,
    /// Keep quadratics, instead of refitting them as cubics
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    keep_quadratic: Option<bool>,
}

pub(in crate::cli) fn run(args: Args, printer: &mut Printer) -> Result<Verdict, Failure> {
    let TidyFlags { ref select, ref ignore, max_shift, max_stroke_change, grid, keep_quadratic } =
        args.tidy;
    let flags = Config {
        tolerance: args.tolerance.tolerance,
        glyphs: args.glyphs.clone(),
        smooth: SmoothFlags {
            max_shift,
            max_stroke_change,
            grid,
            keep_quadratic,
            ..SmoothFlags::default()
        },
        repairs: RuleFlags { select: select.clone(), ignore: ignore.clone(), min_visibility: None },
        ..Config::default()
    };
    args.batch.run(&args, flags, &args.input, &args.run, printer)
}

impl BatchCommand for Args {
    type Report = TidyReport;

    fn common(report: &mut TidyReport) -> &mut SmoothReport {
        &mut report.summary
    }

    fn is_verbose(&self) -> bool {
        self.verbose
    }

    /// Binaries in a folder were most likely built from the sources beside them.
    fn sift(&self, found: &mut Vec<Found>, printer: &mut Printer) {
        let binaries =
            Vec::from_iter(found.extract_if(.., |found| found.is_binary() && !found.is_named()));
        let Some(first) = binaries.first() else { return };
        let note = format!(
            "passed over {}; to tidy one, name it and give an output that ends in .ufo",
            count(binaries.len(), "binary font")
        );
        if found.is_empty() {
            printer.fail(Fault::refused(format!("no source found: {note}")).at(&first.argument));
        } else {
            printer.warn(&note);
        }
    }

    fn change(
        &self,
        font: Document,
        target: Target,
        settings: &Settings,
        batch: Batch,
    ) -> Result<TidyReport, Error> {
        font.tidy_to(target, &settings.tidy, batch)
    }

    fn text(&self, font: &Path, report: &TidyReport, _: &Settings, is_dry: bool) -> String {
        report::tidy::text(font, report, is_dry)
    }

    fn json(&self, font: &Path, report: &TidyReport) -> String {
        report::tidy::json::font(font, report, self.verbose)
    }
}
