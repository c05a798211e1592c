//! The native half of the Python module. It passes plain data, which `glyphfair/` gives types.

mod document;
mod errors;
mod glyph;
mod kept;
mod options;
mod references;
mod survey;
mod threads;
mod values;

use pyo3::prelude::*;

use values::Xy;

/// The handles, and their lengths, of each cubic from `a` to `b` with those radii.
#[pyfunction]
fn find_controls(
    a: Xy,
    b: Xy,
    c: Xy,
    radius_a: f64,
    radius_b: f64,
) -> PyResult<Vec<([Xy; 4], Xy)>> {
    let found =
        glyphfair::find_controls(a, b, c, radius_a, radius_b).map_err(errors::no_solution)?;
    let plain = |glyphfair::geometry::Controls { curve, lengths, .. }| {
        ([curve.p0, curve.p1, curve.p2, curve.p3].map(Into::into), lengths.into())
    };
    Ok(found.into_iter().map(plain).collect())
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<document::Document>()?;
    module.add_class::<glyph::Change>()?;
    module.add_class::<glyph::Glyph>()?;
    module.add_function(wrap_pyfunction!(survey::informed, module)?)?;
    module.add_function(wrap_pyfunction!(document::tidy_font, module)?)?;
    module.add_function(wrap_pyfunction!(kept::kept_in_build, module)?)?;
    module.add_function(wrap_pyfunction!(references::shapes_of_ufo, module)?)?;
    module.add_function(wrap_pyfunction!(find_controls, module)?)
}
