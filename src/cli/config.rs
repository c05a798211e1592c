//! `glyphfair.toml`, and how flags override it.

use std::path::{Path, PathBuf};

use toml::{Table, Value};

use super::Failure;
use super::choices::{self, Choice, unknown};
use super::flags::{GlyphFlags, InputFlags, RuleFlags, SmoothFlags};
use crate::check::CheckOptions;
use crate::error::Error;
use crate::font::{self, paths};
use crate::job::{Exemption, Pattern, Selection};
use crate::smooth::SmoothOptions;

pub(super) const FILE_NAME: &str = "glyphfair.toml";
const VERSION: &str = "1";
const KEYS: [&str; 18] = [
    "version",
    "sources",
    "tolerance",
    "glyphs",
    "exclude",
    "select",
    "ignore",
    "min-visibility",
    "baseline",
    "method",
    "max-shift",
    "max-stroke-change",
    "grid",
    "kinks",
    "inflections",
    "lines",
    "keep-quadratic",
    "rough",
];

/// What flags, or a file, have to say.
#[derive(Clone, Default)]
pub(super) struct Config {
    pub sources: Vec<PathBuf>,
    pub tolerance: Option<f64>,
    pub glyphs: GlyphFlags,
    pub smooth: SmoothFlags,
    pub rules: RuleFlags,
    pub baseline: Option<PathBuf>,
    pub rough: Vec<Exemption>,
}

/// What holds for one font.
pub(super) struct Settings {
    pub selection: Selection,
    pub smooth: SmoothOptions,
    pub check: CheckOptions,
    pub baseline: Option<PathBuf>,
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
            keep_quadratic: flags.keep_quadratic.or(file.smooth.keep_quadratic).unwrap_or_default(),
        };
        let mut check =
            CheckOptions { tolerance: smooth.tolerance / 100.0, ..CheckOptions::default() };
        for RuleFlags { select, ignore, min_visibility } in [&file.rules, &self.rules] {
            check.min_visibility = min_visibility.unwrap_or(check.min_visibility);
            for rule in 0..check.enabled.len() {
                if !select.is_empty() {
                    check.enabled[rule] = select.iter().any(|list| list.has[rule]);
                    check.is_implicit[rule] =
                        select.iter().all(|list| list.is_all || !list.has[rule]);
                }
                check.enabled[rule] &= !ignore.iter().any(|list| list.has[rule]);
            }
        }
        let patterns = |flag: &[String], file: &[String]| {
            let lists = if flag.is_empty() { file } else { flag };
            lists.iter().flat_map(|list| split_names(list)).map(Pattern::new).collect()
        };
        let selection = Selection {
            glyphs: patterns(&self.glyphs.glyphs, &file.glyphs.glyphs),
            exclude: patterns(&self.glyphs.exclude, &file.glyphs.exclude),
            rough: file.rough,
        };
        Ok(Settings { selection, smooth, check, baseline: self.baseline.clone().or(file.baseline) })
    }

    fn parse(text: &str, folder: &Path) -> Result<Self, String> {
        let table = parse_toml(text)?;
        if let Some(version) = table.get("version").filter(|version| spelling(version) != VERSION) {
            return Err(format!(
                "version {version} is unknown to this glyphfair, which reads {VERSION}"
            ));
        }
        check_keys(&table, &KEYS)?;
        let mut config = Self::default();
        for (key, value) in &table {
            config.set(key, value, folder).map_err(|cause| format!("{key}: {cause}"))?;
        }
        Ok(config)
    }

    fn set(&mut self, key: &str, value: &Value, folder: &Path) -> Result<(), String> {
        let rules = || {
            items(value)
                .iter()
                .map(|name| choices::rules(&spelling(name)))
                .collect::<Result<_, _>>()
        };
        let names = || items(value).iter().map(spelling).collect();
        let text = spelling(value);
        match key {
            "sources" => {
                let path = |item: &Value| {
                    item.as_str().map(|path| folder.join(path)).ok_or("give paths in quotes")
                };
                self.sources = items(value).iter().map(path).collect::<Result<_, _>>()?;
            }
            "min-visibility" => self.rules.min_visibility = Some(choices::visibility(&text)?),
            "tolerance" => self.tolerance = Some(choices::percentage(&text)?),
            "glyphs" => self.glyphs.glyphs = names(),
            "exclude" => self.glyphs.exclude = names(),
            "select" => self.rules.select = rules()?,
            "ignore" => self.rules.ignore = rules()?,
            "baseline" => {
                self.baseline = Some(folder.join(value.as_str().ok_or("give a path in quotes")?))
            }
            "method" => self.smooth.method = Some(Choice::named(&text)?),
            "max-shift" => self.smooth.max_shift = Some(choices::shift_limit(&text)?),
            "max-stroke-change" => {
                self.smooth.max_stroke_change = Some(choices::stroke_limit(&text)?)
            }
            "grid" => self.smooth.grid = Some(Choice::named(&text)?),
            "inflections" => self.smooth.inflections = Some(Choice::named(&text)?),
            "kinks" => self.smooth.kinks = Some(Choice::named(&text)?),
            "lines" => self.smooth.lines = Some(Choice::named(&text)?),
            "keep-quadratic" => {
                self.smooth.keep_quadratic = Some(value.as_bool().ok_or("give true or false")?)
            }
            "rough" => self.rough = items(value).iter().map(rough).collect::<Result<_, _>>()?,
            _ => {}
        }
        Ok(())
    }
}

/// The nearest configuration, from `path` upward.
pub(super) fn nearest(path: &Path) -> Option<PathBuf> {
    paths::absolute(path)
        .ancestors()
        .map(|folder| folder.join(FILE_NAME))
        .find(|file| file.is_file())
}

fn rough(value: &Value) -> Result<Exemption, String> {
    let Some(table) = value.as_table() else {
        return Ok(Exemption { glyph: Pattern::new(&spelling(value)), at: None });
    };
    check_keys(table, &["glyph", "at", "why"])?;
    let glyph = Pattern::new(&spelling(table.get("glyph").ok_or("each entry needs a `glyph`")?));
    Ok(Exemption {
        glyph,
        at: table.get("at").map(|at| choices::point(&spelling(at))).transpose()?,
    })
}

pub(super) fn parse_toml(text: &str) -> Result<Table, String> {
    text.parse().map_err(|error: toml::de::Error| {
        let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
        let is_comma =
            before.ends_with(|c: char| c.is_ascii_digit()) && text[before.len()..].starts_with(',');
        let hint = if is_comma { "; decimals take a point, not a comma" } else { "" };
        format!("line {}: {}{hint}", 1 + before.matches('\n').count(), error.message().trim_end())
    })
}

pub(super) fn check_keys(table: &Table, known: &[&str]) -> Result<(), String> {
    let stray = table.keys().find(|key| !known.contains(&key.as_str()));
    stray.map_or(Ok(()), |key| Err(unknown("key", key, known.iter().copied())))
}

/// A list's items. Anything else is a list of itself alone.
pub(super) fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

/// A value as it would be typed after its flag.
pub(super) fn spelling(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(spelling).collect::<Vec<_>>().join(","),
        other => other.to_string(),
    }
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
