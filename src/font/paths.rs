//! Arithmetic on paths.

use std::path::{Component, Path, PathBuf};

/// `path` from the root, with `.` and `..` worked out by name. Links are not followed.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    tidy(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()))
}

/// `path` without `.`, and without any `..` that follows a name.
pub(crate) fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => drop(tidy.pop()),
            _ => tidy.push(component),
        }
    }
    if tidy.as_os_str().is_empty() { ".".into() } else { tidy }
}

/// The place that `path` stands for, with links followed as far as it exists.
pub(crate) fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| {
        let path = absolute(path);
        path.parent()
            .zip(path.file_name())
            .map_or(path.clone(), |(parent, name)| real(parent).join(name))
    })
}

/// A path that a settings file in `folder` names, perhaps with Windows' backslashes, or in another
/// letter case.
pub(crate) fn in_settings(folder: &Path, name: &str) -> PathBuf {
    let literal = folder.join(name);
    // Between double quotes, a backslash and the letter after it have been read as one character.
    let with_slash = |character: char| match character {
        '\\' => "/".into(),
        '\u{8}' => "/b".into(),
        '\u{1b}' => "/e".into(),
        '\u{c}' => "/f".into(),
        '\n' => "/n".into(),
        '\r' => "/r".into(),
        '\t' => "/t".into(),
        other => String::from(other),
    };
    if literal.exists() {
        return literal;
    }
    let path = folder.join(String::from_iter(name.chars().map(with_slash)));
    // Where several fit, none is taken, and the path is reported as missing.
    super::names::as_stored(&path).unwrap_or(path)
}

/// The same for the folder that holds `path`. A link at `path` itself is not followed.
pub(super) fn in_real_folder(path: &Path) -> PathBuf {
    path.file_name().map_or_else(|| real(path), |name| real(parent_of(path)).join(name))
}

/// The deepest folder that holds all of the absolute `paths`.
pub(crate) fn common_folder<'a>(paths: impl IntoIterator<Item = &'a Path>) -> PathBuf {
    let shared = |a: &'a Path, b: &'a Path| {
        a.ancestors().find(|a| b.starts_with(a)).unwrap_or(Path::new(""))
    };
    paths.into_iter().filter_map(Path::parent).reduce(shared).unwrap_or(Path::new("")).to_owned()
}

/// The way from `folder` to `path`, both absolute, with `/` between the names on every system.
pub(crate) fn relative(path: &Path, folder: &Path) -> String {
    let shared = path.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| "..".into());
    let down = path.components().skip(shared).map(|name| name.as_os_str().to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
}

/// Whether `path` can only lead downwards from where it starts.
pub(super) fn stays_inside(path: &Path) -> bool {
    path.components().all(|component| matches!(component, Component::Normal(_) | Component::CurDir))
}

/// `folder/name`, tidied unless a link makes `..` lead somewhere else than its name says.
pub(super) fn join(folder: &Path, name: &Path) -> PathBuf {
    let joined = folder.join(name);
    let tidied = tidy(&joined);
    if real(&tidied) == real(&joined) { tidied } else { joined }
}

/// The folder that holds `path`, which is `.` for a bare name.
pub(crate) fn parent_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
