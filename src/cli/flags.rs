//! Flags that several commands share. A configuration file sets the same things.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::choices::{self, ShiftLimit};
use crate::font::OpenOptions;
use crate::outline::Grid;
use crate::smooth::{Inflections, Kinks, Lines, Method, StrokeLimit};

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum TextOrJson {
    #[default]
    Text,
    Json,
}

#[derive(Args, Clone, Default)]
pub(super) struct PathFlags {
    /// Fonts, families, single glifs, or folders to search [default: the configuration's sources]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Take this path if none is given, and the configuration lists no sources
    #[arg(long, value_name = "PATH", hide_short_help = true)]
    pub default_path: Option<PathBuf>,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Glyphs")]
pub(super) struct GlyphFlags {
    /// Only these glyphs: names, globs or code points (U+0061, U+0061-007A), separated by commas
    #[arg(long, value_name = "GLYPHS")]
    pub glyphs: Vec<String>,
    /// Leave out these glyphs
    #[arg(long, value_name = "GLYPHS")]
    pub exclude: Vec<String>,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Input")]
pub(super) struct InputFlags {
    /// The layer of a UFO [default: its default layer]
    #[arg(long, value_name = "NAME")]
    pub layer: Option<String>,
    /// One font of a collection, counted from 0 [default: all]
    #[arg(long, value_name = "N")]
    pub font_number: Option<u32>,
    /// Use this configuration [default: the nearest glyphfair.toml, from the font upward]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Use no configuration
    #[arg(long, conflicts_with = "config")]
    pub no_config: bool,
}

impl InputFlags {
    pub fn open_options(&self, location: &[(String, f64)], relatives: &[PathBuf]) -> OpenOptions {
        OpenOptions {
            layer: self.layer.clone(),
            font_number: self.font_number,
            location: location.to_vec(),
            relatives: relatives.to_vec(),
        }
    }
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Smoothing")]
pub(super) struct SmoothFlags {
    /// Which points move: the nodes, only handles, or both for the least change of shape; auto tries nodes, then least [default: auto]
    #[arg(long, value_parser = choices::one_of::<Method>())]
    pub method: Option<Method>,
    /// Leave a join whose fix would move the outline farther, in thousandths of an em [default: 5]
    #[arg(long, value_name = "N|none", value_parser = choices::shift_limit)]
    pub max_shift: Option<ShiftLimit>,
    /// The most that a stroke may get thicker or thinner; one unit is always allowed [default: 5, or none with --max-shift none]
    #[arg(long, value_name = "PERCENT|none", value_parser = choices::stroke_limit)]
    pub max_stroke_change: Option<StrokeLimit>,
    /// Where moved points go; auto keeps a contour on whole units if it is on them [default: auto]
    #[arg(long, value_parser = choices::one_of::<Grid>())]
    pub grid: Option<Grid>,
    /// Align smooth nodes that turn by up to 10°, in masters and between them, and pull out retracted handles [default: leave]
    #[arg(long, value_parser = choices::one_of::<Kinks>())]
    pub kinks: Option<Kinks>,
    /// Make curvatures at inflections equal and opposite, or zero [default: leave]
    #[arg(long, value_parser = choices::one_of::<Inflections>())]
    pub inflections: Option<Inflections>,
    /// Bring a curve's curvature to zero where it meets a line [default: leave]
    #[arg(long, value_parser = choices::one_of::<Lines>())]
    pub lines: Option<Lines>,
    /// Also remove bumps, so that the curvature rises and falls less often between corners
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    pub fair: Option<bool>,
    /// Solve a quadratic source on its own points, instead of raising it to cubics
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    pub keep_quadratic: Option<bool>,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Rules")]
pub(super) struct RuleFlags {
    /// Run only these rules; `recommended`, `production` and other groups stand for several
    ///
    /// default: curvature-jump, kink, retracted-handle, interpolation-kink.
    /// recommended adds: slight-corner, unmarked-jump, tiny-segment, lump, tilted-extreme.
    /// points: missing-extreme, needless-point, crooked-line, stray-point, wrong-mark.
    /// masters: incompatible-masters, contour-order, start-point.
    /// contours: seam, spike, wrong-direction, duplicate-contour, open-contour, zero-handle.
    /// alignment: off-height, off-axis.
    /// production has all of the above.
    /// all adds: inflection-jump, line-jump, implied-jump, interpolation-jump, fractional-point.
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = choices::rules)]
    pub select: Vec<String>,
    /// Do not run these rules
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = choices::rules)]
    pub ignore: Vec<String>,
    /// Drop findings that are less visible than this; 0.05 keeps what shows at display sizes [default: 0]
    #[arg(long, value_name = "N", value_parser = choices::visibility)]
    pub min_visibility: Option<f64>,
}

#[derive(Args, Clone, Default)]
pub(super) struct SinceFlag {
    /// Only what has changed since this git revision; for a branch, since your work left it
    #[arg(long, value_name = "REV", allow_hyphen_values = true)]
    pub since: Option<String>,
}

#[derive(Args, Clone, Default)]
pub(super) struct ToleranceFlag {
    /// Curvatures this close count as continuous; 0 is as exact as the file can store [default: 5]
    #[arg(long, value_name = "PERCENT", value_parser = choices::percentage)]
    pub tolerance: Option<f64>,
}

// For the commands that show findings beside their fixes.
#[derive(Args, Clone, Default)]
pub(super) struct ReviewFlags {
    #[command(flatten)]
    pub tolerance: ToleranceFlag,
    #[command(flatten)]
    pub glyphs: GlyphFlags,
    #[command(flatten)]
    pub rules: RuleFlags,
    #[command(flatten)]
    pub smooth: SmoothFlags,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Running")]
pub(super) struct RunFlags {
    /// How many threads to use [default: one a core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Print no summary, warning or progress
    #[arg(short, long)]
    pub quiet: bool,
}
