//! What a configuration of gftools builder says of a project's sources and its build.

use std::path::{Path, PathBuf};

use yaml_rust2::parser::{Event, Parser};

use super::settings_file::no_break_space;
use crate::Error;
use crate::font::{self, limits, paths};

#[derive(Default)]
pub(super) struct BuilderConfig {
    pub path: PathBuf,
    /// Those that it lists under `sources`.
    pub sources: Vec<PathBuf>,
    /// What the steps of its `recipe` start from, which may be files that other steps make.
    pub recipe_inputs: Vec<PathBuf>,
    /// Whether its `recipe` runs fontmake, which `extraFontmakeArgs` then does not reach.
    pub has_compiling_steps: bool,
    pub has_extra_arguments: bool,
    /// Whether it names glyphfair's filter or its command anywhere.
    pub runs_glyphfair: bool,
}

/// The operations of a recipe that run fontmake.
const COMPILING: [&str; 3] = ["buildVariable", "buildTTF", "buildOTF"];

impl BuilderConfig {
    /// Whether a file has a name such as `config.yaml` or `config-italic.yml`.
    pub fn is_usual_name(name: &str) -> bool {
        let name = name.to_ascii_lowercase();
        name.contains("config")
            && (name.ends_with(".yaml") || name.ends_with(".yml"))
            && !name.starts_with('.')
    }

    /// `None` for the YAML of another program.
    pub fn read(path: &Path) -> Result<Option<Self>, Error> {
        let mut config = Self { path: path.to_owned(), ..Self::default() };
        font::read_text(path, limits::SETTINGS_SIZE, |text| {
            for_each_value(text, |keys, value| config.take(keys, value))
        })?;
        Ok(Some(config)
            .filter(|config| !(config.sources.is_empty() && config.recipe_inputs.is_empty())))
    }

    fn take(&mut self, keys: &[String], value: &str) {
        let file = || paths::tidy(&paths::in_settings(font::parent_of(&self.path), value.trim()));
        let [first, last] = [keys.first(), keys.last()].map(|key| key.map_or("", String::as_str));
        match (first, keys.len(), last) {
            _ if value.is_empty() => {}
            ("sources", 1, _) => self.sources.push(file()),
            ("recipe", 3, "source") => self.recipe_inputs.push(file()),
            ("recipe", 3, "operation") => self.has_compiling_steps |= COMPILING.contains(&value),
            ("extraFontmakeArgs", 1, _) => self.has_extra_arguments = true,
            _ => {}
        }
        self.runs_glyphfair |=
            value.contains("glyphfair.filters") || (last == "exe" && value.contains("glyphfair"));
    }
}

/// Calls `visit` with each scalar value, and the keys of the mappings around it. No tree is built, so
/// aliases, which gftools refuses, cannot multiply, and deep nesting costs no stack.
fn for_each_value(text: &str, mut visit: impl FnMut(&[String], &str)) -> Result<(), String> {
    enum Expected {
        Item,
        Key,
        Value,
    }
    let (mut parser, mut open, mut keys) = (Parser::new_from_str(text), Vec::new(), Vec::new());
    loop {
        let (event, _) = parser.next_token().map_err(|error| {
            let space = no_break_space(text.lines().zip(1..));
            format!("line {}: {}{space}", error.marker().line(), error.info())
        })?;
        let scalar = match event {
            Event::StreamEnd => return Ok(()),
            Event::SequenceStart(..) => {
                open.push(Expected::Item);
                continue;
            }
            Event::MappingStart(..) => {
                open.push(Expected::Key);
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => open.pop().and(None),
            Event::Alias(_) => None,
            Event::Scalar(text, ..) => Some(text),
            _ => continue,
        };
        // A node has ended, and is a key, a value or an item of what is open around it.
        match open.last_mut() {
            Some(expected @ Expected::Key) => {
                keys.push(scalar.unwrap_or_default());
                *expected = Expected::Value;
            }
            around => {
                scalar.inspect(|value| visit(&keys, value));
                if let Some(expected @ Expected::Value) = around {
                    keys.pop();
                    *expected = Expected::Key;
                }
            }
        }
    }
}
