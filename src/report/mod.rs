//! Results as text, as JSON, in the formats of CI, and as pictures. Returns strings; prints nothing.

pub(crate) mod check;
pub(crate) mod edit;
pub(crate) mod proof;
pub(crate) mod smooth;

use std::path::Path;

use serde_json::{Value, json};

use crate::error::Error;
use crate::words::plain;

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

pub(crate) fn error_json(error: &Error) -> Value {
    json!({ "file": error.path().to_string_lossy(), "glyph": error.glyph(), "cause": error.cause() })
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
