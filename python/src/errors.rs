//! The library's errors as the exceptions of `glyphfair.errors`.

use std::fmt::Display;

use glyphfair::{Error, ErrorKind, Remedy};
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;

fn exception(class: &str, arguments: impl for<'py> PyCallArgs<'py>) -> PyErr {
    Python::attach(|py| {
        let made = py
            .import("glyphfair.errors")
            .and_then(|module| module.getattr(class)?.call1(arguments));
        made.map_or_else(|failure| failure, PyErr::from_value)
    })
}

pub fn raised(error: Error) -> PyErr {
    let error = match error.remedy() {
        Some(Remedy::Replace) => error.with_advice("pass force=True to replace it"),
        Some(Remedy::SaveInPlace) => error.with_advice("to save over it, give no path"),
        Some(Remedy::Recover) => error.with_advice("call Document.recover on it to finish that"),
        Some(Remedy::PickFont) => error.with_advice("open one with font_number"),
        _ => error,
    };
    let class = match error.kind() {
        ErrorKind::Io => "FileError",
        ErrorKind::Malformed => "MalformedError",
        ErrorKind::Unsupported => "UnsupportedError",
        _ => "RefusedError",
    };
    let path = Some(error.path().to_owned()).filter(|path| !path.as_os_str().is_empty());
    exception(class, (error.cause().to_owned(), path, error.glyph().map(str::to_owned)))
}

pub fn malformed(cause: impl Display) -> PyErr {
    exception("MalformedError", (cause.to_string(),))
}

pub fn refused(cause: impl Display) -> PyErr {
    exception("RefusedError", (cause.to_string(),))
}

pub fn bad_option(name: &str, cause: impl Display) -> PyErr {
    exception("OptionError", (format!("{name}: {cause}"),))
}

pub fn no_solution(cause: impl Display) -> PyErr {
    exception("NoSolutionError", (cause.to_string(),))
}
