//! TOML files whose keys are flags' names, and whose values are read as those flags read theirs.

use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer};
use toml::Value;

use crate::choice::Choice;
use crate::words::unknown;

/// An error gives its line and key.
pub(super) fn parse<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    toml::from_str(text).map_err(|error| {
        let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
        let (line, message) = (1 + before.matches('\n').count(), explained(&error));
        let key = before.rsplit(['\n', '{']).next().and_then(|line| line.split_once('='));
        let key = key.map(|(key, _)| format!("{}: ", key.trim())).unwrap_or_default();
        let is_comma =
            before.ends_with(|c: char| c.is_ascii_digit()) && text[before.len()..].starts_with(',');
        let hint = match is_comma {
            true => "; decimals take a point, not a comma",
            false if follows_backslash(before) => {
                "; between double quotes a backslash starts an escape, so write paths with /"
            }
            false => "",
        };
        let space = no_break_space(text.lines().zip(1..).skip(line - 1).take(1));
        format!("line {line}: {key}{message}{hint}{space}")
    })
}

/// A hint for a syntax error, if one of the numbered `lines` has the space that pasted text brings.
pub(super) fn no_break_space<'a>(mut lines: impl Iterator<Item = (&'a str, usize)>) -> String {
    let found = lines.find(|(line, _)| line.contains('\u{a0}'));
    found.map_or(String::new(), |(_, number)| format!("; line {number} has a no-break space"))
}

/// Whether the line that `text` ends in has a backslash inside double quotes.
fn follows_backslash(text: &str) -> bool {
    let line = text.rsplit('\n').next().unwrap_or_default();
    line.matches('"').count() % 2 == 1
        && line.rsplit('"').next().is_some_and(|open| open.contains('\\'))
}

/// A value as it would be typed after its flag.
pub(super) fn spelling(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(spelling).collect::<Vec<_>>().join(","),
        other => other.to_string(),
    }
}

/// One value, read by a flag's parser.
pub(super) fn spelt<'de, D: Deserializer<'de>, T>(
    from: D,
    read: fn(&str) -> Result<T, String>,
) -> Result<Option<T>, D::Error> {
    read(&spelling(&Value::deserialize(from)?)).map(Some).map_err(D::Error::custom)
}

pub(super) fn choice<'de, D: Deserializer<'de>, T: Choice>(from: D) -> Result<Option<T>, D::Error> {
    spelt(from, T::named)
}

/// A list's items. Anything else is a list of itself alone.
pub(super) fn listed<'de, D: Deserializer<'de>, T>(
    from: D,
    read: fn(Value) -> Result<T, String>,
) -> Result<Vec<T>, D::Error> {
    let items = match Value::deserialize(from)? {
        Value::Array(items) => items,
        one => vec![one],
    };
    items.into_iter().map(read).collect::<Result<_, _>>().map_err(D::Error::custom)
}

/// A table that has already been parsed.
pub(super) fn table<T: DeserializeOwned>(value: Value) -> Result<T, String> {
    value.try_into().map_err(|error| explained(&error))
}

/// Defines, for `deserialize_with`, a function that reads a value with a flag's parser.
macro_rules! read_as_flag {
    ($name:ident, $value:ty, $read:expr) => {
        fn $name<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Option<$value>, D::Error> {
            $crate::cli::settings_file::spelt(from, $read)
        }
    };
}
pub(super) use read_as_flag;

/// The error's cause, with the nearest key for one that is misspelt.
fn explained(error: &toml::de::Error) -> String {
    let message = error.message().trim_end();
    let Some(names) = message.strip_prefix("unknown field ") else { return message.into() };
    let mut names = names.split('`').skip(1).step_by(2);
    unknown("key", names.next().unwrap_or_default(), names)
}
