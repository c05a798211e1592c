//! Results as text, as JSON, in the formats of CI, and as pictures. Returns strings; prints nothing.

pub(crate) mod check;
pub(crate) mod edit;
pub(crate) mod packed;
pub(crate) mod proof;
pub(crate) mod smooth;
pub(crate) mod tidy;
pub(crate) mod words;

use std::borrow::Cow;
use std::path::Path;

use serde::Serialize;

use crate::error::Error;
use words::plain;

/// The version of every JSON output. Keys may be added within it, and none removed or changed.
pub(crate) const JSON_VERSION: u32 = 1;

/// Terminal styles. The printer strips them where colour is not wanted.
pub(crate) mod style {
    pub const BOLD: &str = "\x1b[1m";
    pub const DIM: &str = "\x1b[2m";
    pub const ERROR: &str = "\x1b[1;31m";
    pub const WARNING: &str = "\x1b[1;33m";
    pub const RULE: &str = "\x1b[35m";
    pub const END: &str = "\x1b[0m";
}

/// A path as text that can start a line: CI logs take a leading `::` for a command.
pub(crate) fn shown(path: &Path) -> String {
    let text = plain(&path.to_string_lossy());
    if text.trim_start().starts_with("::") { format!("./{text}") } else { text }
}

/// A glyph's name, with its master's in a family.
pub(crate) fn titled(glyph: &str, master: &str) -> String {
    if master.is_empty() { glyph.to_owned() } else { format!("{glyph} [{master}]") }
}

/// `value` on one line.
pub(crate) fn json_of(value: &impl Serialize) -> String {
    // Only a map whose keys are not text could fail, and no report has one.
    serde_json::to_string(value).unwrap_or_default()
}

/// Pairs that are written as an object, in their order.
pub(crate) struct Keyed<K, V>(pub Vec<(K, V)>);

impl<K: Serialize, V: Serialize> Serialize for Keyed<K, V> {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

#[derive(Serialize)]
pub(crate) struct ErrorJson<'a> {
    file: Cow<'a, str>,
    glyph: Option<&'a str>,
    cause: &'a str,
}

pub(crate) fn errors_json(errors: &[Error]) -> Vec<ErrorJson<'_>> {
    errors
        .iter()
        .map(|error| ErrorJson {
            file: error.path().to_string_lossy(),
            glyph: error.glyph(),
            cause: error.cause(),
        })
        .collect()
}

/// A master's name, which a lone font lacks.
pub(crate) fn named(master: &str) -> Option<&str> {
    Some(master).filter(|name| !name.is_empty())
}

/// The radius of `curvature`, or null for a straight side.
pub(crate) fn radius_json(curvature: f64) -> Option<f64> {
    Some(curvature.abs().recip())
        .filter(|radius| *radius < 1e12)
        .map(|radius| crate::words::decimal(radius, 4))
}

/// Text that is safe in XML and HTML, in content or in a quoted attribute.
pub(crate) fn markup(text: &str) -> String {
    plain(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
