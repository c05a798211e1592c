//! File names as macOS and Windows match them. Fonts made there may name a file in another letter
//! case than it has, or with its accents composed otherwise.

use std::path::{Component, Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use crate::error::Fault;

/// What all the spellings of one name have in common.
pub(super) fn folded(name: &str) -> String {
    name.nfd().flat_map(char::to_lowercase).collect()
}

/// The one of the `fitting` names, if there is just one.
pub(super) fn only(fitting: &[String]) -> Result<Option<&String>, Fault> {
    let [first, second, ..] = fitting else { return Ok(fitting.first()) };
    Err(Fault::refused(format!(
        "no file has exactly this name, and both {first:?} and {second:?} fit it"
    )))
}

/// `path` as the disk spells it. A name that fits nothing is left as it is.
pub(super) fn as_stored(path: &Path) -> Result<PathBuf, Fault> {
    if path.exists() {
        return Ok(path.to_owned());
    }
    let mut stored = PathBuf::new();
    for component in path.components() {
        let name = component.as_os_str();
        if !matches!(component, Component::Normal(_)) || stored.join(name).exists() {
            stored.push(name);
            continue;
        }
        let wanted = folded(&name.to_string_lossy());
        let entries = Path::new(".").join(&stored).read_dir().into_iter().flatten().flatten();
        let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
        let mut fitting = Vec::from_iter(names.filter(|name| folded(name) == wanted));
        fitting.sort();
        stored.push(only(&fitting)?.map_or(name, |name| name.as_ref()));
    }
    Ok(stored)
}
