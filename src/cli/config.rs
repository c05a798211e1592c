//! `glyphfair.toml`, and how flags override it.

use std::path::{Path, PathBuf};

use kurbo::Point;
use serde::{Deserialize, Deserializer};
use toml::Value;

use super::Failure;
use super::choices::{self, ShiftLimit};
use super::flags::{GlyphFlags, InputFlags, ReviewFlags, RuleFlags, SmoothFlags};
use super::selection::{Exemption, Pattern, Selection};
use super::settings_file::{self, choice, listed, read_as_flag, spelling};
use crate::font::{self, paths};
use crate::{
    CheckOptions, Error, Grid, Inflections, Kinks, Lines, Method, SmoothOptions, StrokeLimit,
    TidyOptions,
};

pub(super) const FILE_NAME: &str = "glyphfair.toml";
const VERSION: &str = "1";

/// Read first, since another version may have other keys.
#[derive(Deserialize)]
struct Versioned {
    version: Option<Value>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct ConfigFile {
    #[serde(rename = "version")]
    _version: Option<Value>,
    #[serde(deserialize_with = "sources")]
    sources: Vec<PathBuf>,
    #[serde(deserialize_with = "percentage")]
    tolerance: Option<f64>,
    #[serde(deserialize_with = "names")]
    glyphs: Vec<String>,
    #[serde(deserialize_with = "names")]
    exclude: Vec<String>,
    #[serde(deserialize_with = "rules")]
    select: Vec<String>,
    #[serde(deserialize_with = "rules")]
    ignore: Vec<String>,
    #[serde(deserialize_with = "visibility")]
    min_visibility: Option<f64>,
    baseline: Option<PathBuf>,
    #[serde(deserialize_with = "choice")]
    method: Option<Method>,
    #[serde(deserialize_with = "shift_limit")]
    max_shift: Option<ShiftLimit>,
    #[serde(deserialize_with = "stroke_limit")]
    max_stroke_change: Option<StrokeLimit>,
    #[serde(deserialize_with = "choice")]
    grid: Option<Grid>,
    #[serde(deserialize_with = "choice")]
    kinks: Option<Kinks>,
    #[serde(deserialize_with = "choice")]
    inflections: Option<Inflections>,
    #[serde(deserialize_with = "choice")]
    lines: Option<Lines>,
    keep_quadratic: Option<bool>,
    fair: Option<bool>,
    #[serde(deserialize_with = "exemptions")]
    rough: Vec<Exemption>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RoughEntry {
    glyph: Option<Value>,
    font: Option<PathBuf>,
    #[serde(default, deserialize_with = "point")]
    at: Option<Point>,
    #[serde(rename = "why")]
    _why: Option<Value>,
}

/// The settings that flags or a file give.
#[derive(Clone, Default)]
pub(super) struct Config {
    pub sources: Vec<PathBuf>,
    pub tolerance: Option<f64>,
    pub glyphs: GlyphFlags,
    pub smooth: SmoothFlags,
    pub rules: RuleFlags,
    /// The rules that flags choose for tidying. Those of `check` say nothing of what `tidy` would do.
    pub repairs: RuleFlags,
    pub baseline: Option<PathBuf>,
    pub rough: Vec<Exemption>,
}

/// The settings for one font.
pub(super) struct Settings {
    pub selection: Selection,
    pub smooth: SmoothOptions,
    pub check: CheckOptions,
    pub tidy: TidyOptions,
    pub baseline: Option<PathBuf>,
}

impl From<ReviewFlags> for Config {
    fn from(ReviewFlags { tolerance, glyphs, rules, smooth }: ReviewFlags) -> Self {
        Self { tolerance: tolerance.tolerance, glyphs, smooth, rules, ..Self::default() }
    }
}

impl RuleFlags {
    fn apply_to(&self, options: &mut CheckOptions) -> Result<(), Error> {
        options.min_visibility = self.min_visibility.unwrap_or(options.min_visibility);
        if !self.select.is_empty() {
            options.select(&self.select)?;
        }
        options.ignore(&self.ignore)
    }
}

impl Config {
    /// The file that applies to `path`.
    fn file_for(path: &Path, input: &InputFlags) -> Result<Self, Error> {
        let Some(file) =
            input.config.clone().or_else(|| nearest(path)).filter(|_| !input.no_config)
        else {
            return Ok(Self::default());
        };
        font::read_text(&file, font::limits::SETTINGS_SIZE, |text| {
            Self::parse(text, font::parent_of(&file))
        })
    }

    /// `given` or, if there are none, the `sources` that the working directory is configured with.
    pub fn paths(given: &[PathBuf], input: &InputFlags) -> Result<Vec<PathBuf>, Failure> {
        if !given.is_empty() {
            return Ok(given.to_vec());
        }
        let here = paths::absolute(Path::new("."));
        let sources = Self::file_for(&here, input)?.sources;
        if sources.is_empty() {
            return Err(format!(
                "give a PATH, or list `sources` in {FILE_NAME}; `glyphfair init` writes one"
            )
            .into());
        }
        Ok(sources
            .iter()
            .map(|source| paths::relative(&paths::absolute(source), &here))
            .map(|path| if path.is_empty() { ".".into() } else { path.into() })
            .collect())
    }

    /// These flags over the file that applies to `font`.
    pub fn settings(&self, font: &Path, input: &InputFlags) -> Result<Settings, Error> {
        let file = Self::file_for(font, input)?;
        let (usual, flags) = (SmoothOptions::default(), &self.smooth);
        let smooth = SmoothOptions {
            tolerance: self.tolerance.or(file.tolerance).unwrap_or(usual.tolerance),
            max_shift: flags
                .max_shift
                .or(file.smooth.max_shift)
                .map_or(usual.max_shift, |limit| limit.0),
            max_stroke_change: flags
                .max_stroke_change
                .or(file.smooth.max_stroke_change)
                .unwrap_or_default(),
            grid: flags.grid.or(file.smooth.grid).unwrap_or_default(),
            method: flags.method.or(file.smooth.method).unwrap_or_default(),
            inflections: flags.inflections.or(file.smooth.inflections).unwrap_or_default(),
            kinks: flags.kinks.or(file.smooth.kinks).unwrap_or_default(),
            lines: flags.lines.or(file.smooth.lines).unwrap_or_default(),
            fair: flags.fair.or(file.smooth.fair).unwrap_or_default(),
            keep_quadratic: flags.keep_quadratic.or(file.smooth.keep_quadratic).unwrap_or_default(),
            ..usual
        };
        let mut check = CheckOptions::default();
        (check.tolerance, check.grid) = (smooth.tolerance, smooth.grid);
        file.rules.apply_to(&mut check)?;
        self.rules.apply_to(&mut check)?;
        // A project selects what is to fail its CI, which is seldom all that it wants repaired.
        let mut tidy = TidyOptions::default();
        tidy.smooth =
            SmoothOptions { kinks: tidy.smooth.kinks, fair: tidy.smooth.fair, ..smooth.clone() };
        (tidy.rules.tolerance, tidy.rules.grid) = (smooth.tolerance, smooth.grid);
        tidy.rules.ignore(&file.rules.ignore)?;
        self.repairs.apply_to(&mut tidy.rules)?;
        let patterns = |flag: &[String], file: &[String]| {
            let lists = if flag.is_empty() { file } else { flag };
            lists.iter().flat_map(|list| split_names(list)).map(Pattern::new).collect()
        };
        let selection = Selection {
            glyphs: patterns(&self.glyphs.glyphs, &file.glyphs.glyphs),
            exclude: patterns(&self.glyphs.exclude, &file.glyphs.exclude),
            rough: file.rough,
        };
        Ok(Settings {
            selection,
            smooth,
            check,
            tidy,
            baseline: self.baseline.clone().or(file.baseline),
        })
    }

    fn parse(text: &str, folder: &Path) -> Result<Self, String> {
        let Versioned { version } = settings_file::parse(text)?;
        if let Some(version) = version.filter(|version| spelling(version) != VERSION) {
            return Err(format!(
                "version {version} is unknown to this glyphfair, which reads {VERSION}"
            ));
        }
        let stored: ConfigFile = settings_file::parse(text)?;
        let ConfigFile {
            method,
            max_shift,
            max_stroke_change,
            grid,
            kinks,
            inflections,
            lines,
            keep_quadratic,
            fair,
            ..
        } = stored;
        Ok(Self {
            sources: stored.sources.iter().map(|source| folder.join(source)).collect(),
            tolerance: stored.tolerance,
            glyphs: GlyphFlags { glyphs: stored.glyphs, exclude: stored.exclude },
            smooth: SmoothFlags {
                method,
                max_shift,
                max_stroke_change,
                grid,
                kinks,
                inflections,
                lines,
                keep_quadratic,
                fair,
            },
            rules: RuleFlags {
                select: stored.select,
                ignore: stored.ignore,
                min_visibility: stored.min_visibility,
            },
            repairs: RuleFlags::default(),
            baseline: stored.baseline.map(|baseline| folder.join(baseline)),
            rough: (stored.rough.into_iter())
                .map(|rough| Exemption {
                    font: rough.font.map(|font| paths::absolute(&folder.join(font))),
                    ..rough
                })
                .collect(),
        })
    }
}

/// The nearest configuration, from `path` upward.
pub(super) fn nearest(path: &Path) -> Option<PathBuf> {
    paths::absolute(path)
        .ancestors()
        .map(|folder| folder.join(FILE_NAME))
        .find(|file| file.is_file())
}

read_as_flag!(percentage, f64, choices::percentage);
read_as_flag!(visibility, f64, choices::visibility);
read_as_flag!(shift_limit, ShiftLimit, choices::shift_limit);
read_as_flag!(stroke_limit, StrokeLimit, choices::stroke_limit);
read_as_flag!(point, Point, choices::point);

fn sources<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<PathBuf>, D::Error> {
    listed(from, |item| Ok(item.as_str().ok_or("give paths in quotes")?.into()))
}

fn names<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<String>, D::Error> {
    listed(from, |item| Ok(spelling(&item)))
}

fn rules<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<String>, D::Error> {
    listed(from, |item| choices::rules(&spelling(&item)))
}

fn exemptions<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Exemption>, D::Error> {
    listed(from, |item| {
        let (glyph, at, font) = match item {
            Value::Table(_) => settings_file::table(item)
                .map(|entry: RoughEntry| (entry.glyph, entry.at, entry.font))?,
            name => (Some(name), None, None),
        };
        Ok(Exemption {
            glyph: Pattern::new(&spelling(&glyph.ok_or("each entry needs a `glyph`")?)),
            at,
            font,
        })
    })
}

/// Splits at commas and spaces, except inside a glob's braces or brackets.
fn split_names(list: &str) -> Vec<&str> {
    let mut depth = 0_usize;
    let separates = |c: char| {
        depth =
            (depth + usize::from("{[".contains(c))).saturating_sub(usize::from("}]".contains(c)));
        depth == 0 && (c == ',' || c == ' ')
    };
    let names: Vec<&str> = list.split(separates).filter(|name| !name.is_empty()).collect();
    // An empty list must select nothing, not everything.
    if names.is_empty() { vec![list] } else { names }
}
