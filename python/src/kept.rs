//! What a project's configuration keeps from the filter.

use std::collections::BTreeMap;
use std::path::PathBuf;

use glyphfair::kurbo::Point;
use pyo3::prelude::*;

use crate::errors::raised;
use crate::threads::in_parallel;
use crate::values::Xy;

/// Whether the whole glyph is kept, and the places of its kept joins and of its kept outlines.
type PlainKept = (bool, Vec<Vec<Xy>>, Vec<Vec<Xy>>);

#[pyfunction]
pub fn kept_in_build(
    py: Python,
    near: PathBuf,
    built: Vec<PathBuf>,
    config: Option<PathBuf>,
) -> PyResult<BTreeMap<String, PlainKept>> {
    let kept = in_parallel(py, || glyphfair::kept_in_build(&near, &built, config))?;
    let plain = |parts: Vec<Vec<Point>>| {
        parts.into_iter().map(|places| places.into_iter().map(Into::into).collect()).collect()
    };
    let glyphs = kept.map_err(raised)?.into_iter();
    Ok(glyphs
        .map(|(name, kept)| (name, (kept.is_whole, plain(kept.joins), plain(kept.outlines))))
        .collect())
}
