//! `glyphfair smooth`.

use std::path::Path;

use crate::cli::batch::{BatchCommand, BatchFlags};
use crate::cli::config::{Config, Settings};
use crate::cli::flags::{GlyphFlags, InputFlags, RunFlags, SmoothFlags, ToleranceFlag};
use crate::cli::printer::Printer;
use crate::cli::{Failure, Verdict};
use crate::font::Target;
use crate::{Batch, Document, Error, SmoothReport, report};

/// Make the curvature equal on both sides of every smooth node
#[derive(clap::Args)]
#[command(
    override_usage = "glyphfair smooth [OPTIONS] [PATH]... (-o <OUT> | --in-place | --check)",
    after_help = "Examples:
  glyphfair smooth Font.otf -o Smooth.otf
  glyphfair smooth Family.designspace --in-place --kinks fix
  glyphfair smooth sources/ --check"
)]
pub(in crate::cli) struct Args {
    #[command(flatten)]
    batch: BatchFlags,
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

pub(in crate::cli) fn run(args: Args, printer: &mut Printer) -> Result<Verdict, Failure> {
    let flags = Config {
        tolerance: args.tolerance.tolerance,
        glyphs: args.glyphs.clone(),
        smooth: args.smooth.clone(),
        ..Config::default()
    };
    args.batch.run(&args, flags, &args.input, &args.run, printer)
}

impl BatchCommand for Args {
    type Report = SmoothReport;

    fn common(report: &mut SmoothReport) -> &mut SmoothReport {
        report
    }

    fn is_verbose(&self) -> bool {
        self.verbose
    }

    fn change(
        &self,
        font: Document,
        target: Target,
        settings: &Settings,
        batch: Batch,
    ) -> Result<SmoothReport, Error> {
        font.smooth_to(target, &settings.smooth, batch)
    }

    fn text(
        &self,
        font: &Path,
        report: &SmoothReport,
        settings: &Settings,
        is_dry: bool,
    ) -> String {
        report::smooth::text(font, report, &settings.smooth, is_dry)
    }

    fn json(&self, font: &Path, report: &SmoothReport) -> String {
        report::json_of(&report::smooth::json::font(font, report, self.verbose))
    }
}
