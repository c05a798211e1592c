//! `glyphfair.toml`, and how flags override it.

use std::path::{Path, PathBuf};

use kurbo::Point;
use serde::{Deserialize, Deserializer};
use toml::Value;

use super::Failure;
use super::choices::{self, ShiftLimit};
use super::config_search::{ConfigSearch, FILE_NAME};
use super::flags::{GlyphFlags, InputFlags, PathFlags, ReviewFlags, RuleFlags, SmoothFlags};
use super::selection::{Exemption, Pattern, Selection, split_names};
use super::settings_file::{self, choice, listed, read_as_flag, spelling};
use crate::font::{self, paths};
use crate::{
    CheckOptions, Error, Grid, Inflections, Kinks, Lines, Method, SmoothOptions, StrokeLimit,
    TidyOptions,
};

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
    sources: Vec<String>,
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
    #[serde(deserialize_with = "rules")]
    repair: Vec<String>,
    #[serde(deserialize_with = "visibility")]
    min_visibility: Option<f64>,
    baseline: Option<String>,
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
    #[serde(deserialize_with = "rough_entries")]
    rough: Vec<RoughEntry>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct RoughEntry {
    glyph: Option<Value>,
    font: Option<String>,
    #[serde(default, deserialize_with = "point")]
    at: Option<Point>,
    #[serde(rename = "why")]
    _why: Option<Value>,
}

impl RoughEntry {
    /// One for each item of `glyph`. `folder` holds the configuration.
    fn exemptions(self, folder: &Path) -> Vec<Exemption> {
        let font = self.font.map(|font| paths::absolute(&paths::in_settings(folder, &font)));
        let (items, is_in_list) = match self.glyph {
            Some(Value::Array(items)) => (items, true),
            one => (Vec::from_iter(one), false),
        };
        let exemption = |item| Exemption {
            glyph: Pattern::new(&spelling(item)),
            at: self.at,
            font: font.clone(),
            is_in_list,
        };
        items.iter().map(exemption).collect()
    }
}

/// The settings that flags or a file give.
#[derive(Clone, Default)]
pub(super) struct Config {
    pub sources: Vec<PathBuf>,
    pub tolerance: Option<f64>,
    pub glyphs: GlyphFlags,
    pub smooth: SmoothFlags,
    pub rules: RuleFlags,
    /// The rules for tidying. Those of `check` say nothing of what `tidy` would do.
    pub repairs: RuleFlags,
    pub baseline: Option<PathBuf>,
    pub rough: Vec<Exemption>,
}

/// The settings for one font.
pub(super) struct Settings {
    /// All those of its project.
    pub sources: Vec<PathBuf>,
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
    fn file_for(path: &Path, input: &InputFlags, search: &mut ConfigSearch) -> Result<Self, Error> {
        let Some(file) =
            input.config.clone().or_else(|| search.nearest(path)).filter(|_| !input.no_config)
        else {
            return Ok(Self::default());
        };
        font::read_text(&file, font::limits::SETTINGS_SIZE, |text| {
            Self::parse(text, font::parent_of(&file))
        })
    }

    /// Those `given` or, if there are none, the `sources` that the working directory is configured with.
    pub fn paths(given: &PathFlags, input: &InputFlags) -> Result<Vec<PathBuf>, Failure> {
        if !given.paths.is_empty() {
            return Ok(given.paths.clone());
        }
        let here = paths::absolute(Path::new("."));
        let sources = Self::file_for(&here, input, &mut ConfigSearch::default())?.sources;
        if sources.is_empty() {
            let advice = format!(
                "give a PATH, or list `sources` in {FILE_NAME}; `glyphfair init` writes one"
            );
            return Ok(vec![given.default_path.clone().ok_or(advice)?]);
        }
        Ok(sources
            .iter()
            .map(|source| paths::relative(&paths::absolute(source), &here))
            .map(|path| if path.is_empty() { ".".into() } else { path.into() })
            .collect())
    }

    /// These flags over the file that applies to `font`.
    pub fn settings(
        &self,
        font: &Path,
        input: &InputFlags,
        search: &mut ConfigSearch,
    ) -> Result<Settings, Error> {
        let file = Self::file_for(font, input, search)?;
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
        file.repairs.apply_to(&mut tidy.rules)?;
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
            sources: file.sources,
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
            sources: stored
                .sources
                .iter()
                .map(|source| paths::in_settings(folder, source))
                .collect(),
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
                ignore: stored.ignore.clone(),
                min_visibility: stored.min_visibility,
            },
            repairs: RuleFlags {
                select: stored.repair,
                ignore: stored.ignore,
                min_visibility: None,
            },
            baseline: stored.baseline.map(|baseline| paths::in_settings(folder, &baseline)),
            rough: stored.rough.into_iter().flat_map(|entry| entry.exemptions(folder)).collect(),
        })
    }
}

read_as_flag!(percentage, f64, choices::percentage);
read_as_flag!(visibility, f64, choices::visibility);
read_as_flag!(shift_limit, ShiftLimit, choices::shift_limit);
read_as_flag!(stroke_limit, StrokeLimit, choices::stroke_limit);
read_as_flag!(point, Point, choices::point);

fn sources<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<String>, D::Error> {
    listed(from, |item| Ok(item.as_str().ok_or("give paths in quotes")?.into()))
}

fn names<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<String>, D::Error> {
    listed(from, |item| Ok(spelling(&item)))
}

fn rules<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<String>, D::Error> {
    listed(from, |item| choices::rules(&spelling(&item)))
}

fn rough_entries<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<RoughEntry>, D::Error> {
    listed(from, |item| {
        let entry = match item {
            Value::Table(_) => settings_file::table(item)?,
            name => RoughEntry { glyph: Some(name), ..RoughEntry::default() },
        };
        if entry.glyph.is_some() { Ok(entry) } else { Err("each entry needs a `glyph`".into()) }
    })
}
