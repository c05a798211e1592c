//! A font or a family in memory.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::{PoisonError, RwLock};

use glyphfair::{Destination, Error, OpenOptions};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::raised;
use crate::glyph::{Change, Glyph};
use crate::threads::{in_parallel, pool};
use crate::{options, values};

/// Python's threads can meet here while the GIL is released, so they take turns.
#[pyclass(frozen, module = "glyphfair._native")]
pub struct Document(RwLock<glyphfair::Document>);

// The lock is taken outside the pool: a thread that waited for it there could be one that its holder needs.
impl Document {
    fn read<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&glyphfair::Document) -> T + Send,
    ) -> PyResult<T> {
        let pool = pool(py)?;
        Ok(py.detach(|| {
            let document = &*self.0.read().unwrap_or_else(PoisonError::into_inner);
            pool.install(|| work(document))
        }))
    }

    fn write<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&mut glyphfair::Document) -> T + Send,
    ) -> PyResult<T> {
        let pool = pool(py)?;
        Ok(py.detach(|| {
            let document = &mut *self.0.write().unwrap_or_else(PoisonError::into_inner);
            pool.install(|| work(document))
        }))
    }
}

/// A glyph that cannot be read gives its exception, and harms no other.
type OrError<T> = (Option<T>, Option<PyErr>);

fn each<T>(results: Vec<Result<T, Error>>) -> Vec<OrError<T>> {
    results
        .into_iter()
        .map(|result| {
            result.map_or_else(|error| (None, Some(raised(error))), |value| (Some(value), None))
        })
        .collect()
}

/// `path`, or `otherwise` if there is none.
fn destination(path: Option<PathBuf>, force: bool, otherwise: Destination) -> Destination {
    path.map_or(otherwise, if force { Destination::Replace } else { Destination::New })
}

#[pyfunction]
pub fn tidy_font(
    py: Python,
    path: PathBuf,
    output: Option<PathBuf>,
    in_place: bool,
    force: bool,
    options: &Bound<PyDict>,
) -> PyResult<values::TidyReport> {
    let options = options::tidying(options)?;
    let otherwise = if in_place { Destination::InPlace } else { Destination::DryRun };
    let destination = destination(output, force, otherwise);
    in_parallel(py, || glyphfair::tidy_font(path, destination, &options))?
        .map(Into::into)
        .map_err(raised)
}

#[pymethods]
impl Document {
    /// With `data`, the path is only a name for errors.
    #[new]
    fn new(
        py: Python,
        path: PathBuf,
        data: Option<Cow<[u8]>>,
        layer: Option<String>,
        font_number: Option<u32>,
        location: Vec<(String, f64)>,
    ) -> PyResult<Self> {
        let mut options = OpenOptions::default();
        (options.layer, options.font_number, options.location) = (layer, font_number, location);
        let opened = in_parallel(py, || match data {
            Some(data) => glyphfair::Document::from_bytes(path, data.into_owned(), &options),
            None => glyphfair::Document::open_with(path, &options),
        })?;
        opened.map(|document| Self(document.into())).map_err(raised)
    }

    #[staticmethod]
    fn recover(py: Python, path: PathBuf) -> PyResult<Vec<String>> {
        in_parallel(py, || glyphfair::Document::recover(path))?.map_err(raised)
    }

    fn names(&self, py: Python) -> PyResult<Vec<String>> {
        self.read(py, |document| {
            (0..document.glyph_count()).map(|index| document.glyph_name(index).into()).collect()
        })
    }

    fn masters(&self, py: Python) -> PyResult<Vec<values::Master>> {
        self.read(py, |document| {
            document.masters().iter().map(|master| (&**master).into()).collect()
        })
    }

    fn glyph(&self, py: Python, name: &str) -> PyResult<Option<Glyph>> {
        self.read(py, |document| {
            document.glyph_index(name).map(|index| document.glyph(index).map(Glyph)).transpose()
        })?
        .map_err(raised)
    }

    fn check(
        &self,
        py: Python,
        options: &Bound<PyDict>,
    ) -> PyResult<Vec<OrError<Vec<values::Finding>>>> {
        let options = options::checking(options)?;
        let findings =
            |checked: glyphfair::Checked| checked.findings.iter().map(Into::into).collect();
        Ok(each(self.read(py, |document| {
            document.check(&options).into_iter().map(|checked| checked.map(findings)).collect()
        })?))
    }

    fn smooth(&self, py: Python, options: &Bound<PyDict>) -> PyResult<Vec<OrError<Change>>> {
        let options = options::smoothing(options)?;
        Ok(each(self.read(py, |document| {
            document.smooth(&options).into_iter().map(|change| change.map(Change)).collect()
        })?))
    }

    fn tidy(&self, py: Python, options: &Bound<PyDict>) -> PyResult<Vec<OrError<Change>>> {
        let options = options::tidying(options)?;
        Ok(each(self.read(py, |document| {
            document.tidy(&options).into_iter().map(|change| change.map(Change)).collect()
        })?))
    }

    fn apply(&self, py: Python, changes: Vec<Py<Change>>) -> PyResult<()> {
        self.write(py, |document| {
            document.apply(changes.iter().map(|change| change.get().0.clone()))
        })?
        .map_err(raised)
    }

    fn undo(&self, py: Python) -> PyResult<Vec<usize>> {
        self.write(py, glyphfair::Document::undo)
    }

    fn redo(&self, py: Python) -> PyResult<Vec<usize>> {
        self.write(py, glyphfair::Document::redo)
    }

    fn unsaved(&self, py: Python) -> PyResult<Vec<usize>> {
        self.read(py, glyphfair::Document::unsaved)
    }

    fn save(&self, py: Python, path: Option<PathBuf>, force: bool) -> PyResult<Vec<String>> {
        let destination = destination(path, force, Destination::InPlace);
        self.write(py, |document| document.save(destination))?.map_err(raised)
    }

    fn to_bytes(&self, py: Python) -> PyResult<Vec<u8>> {
        self.read(py, glyphfair::Document::to_bytes)?.map_err(raised)
    }
}
