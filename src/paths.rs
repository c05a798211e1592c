//! Smoothing kurbo paths that belong to no font.

use std::mem::discriminant;

use kurbo::BezPath;

use crate::change::Change;
use crate::error::{Error, Fault};
use crate::outline::{Drawing, Glyph, contours_of, elements_of, matching_contours_of, path_of};
use crate::smooth::{Context, SmoothOptions, smooth_glyph};

/// What [`smooth_masters`] makes of a glyph.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SmoothedMasters {
    /// One for each master, with an element for each that it had.
    pub paths: Vec<BezPath>,
    /// What moved, and which joins were left and why. Its drawings are the masters, in their order.
    pub report: Change,
}

/// Smooths the masters of one glyph together, so that no kink appears between them.
///
/// Geometry tells smooth joins from corners. Quadratics become cubics unless the options
/// [keep](SmoothOptions::keep_quadratic) them, and the paths stay compatible either way.
///
/// It is an error if the masters differ in their kinds of element, or a number is out of range.
///
/// ```
/// use glyphfair::{SmoothOptions, kurbo::BezPath, smooth_masters};
///
/// let light = BezPath::from_svg("M0,0 L400,0 C400,110 310,200 200,200 C100,200 0,110 0,0 Z")?;
/// let bold = BezPath::from_svg("M0,0 L480,0 C480,120 380,220 240,220 C120,220 0,124 0,0 Z")?;
/// let smoothed = smooth_masters(&[light, bold], 1000.0, &SmoothOptions::default())?;
/// assert!(!smoothed.report.is_empty() && smoothed.report.left.is_empty());
/// assert_eq!(smoothed.paths[1].elements().len(), 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn smooth_masters(
    masters: &[BezPath],
    units_per_em: f64,
    options: &SmoothOptions,
) -> Result<SmoothedMasters, Error> {
    let kinds = |path: &BezPath| Vec::from_iter(path.elements().iter().map(discriminant));
    for (master, path) in masters.iter().enumerate() {
        let (own, first) = (kinds(path), kinds(&masters[0]));
        if own != first {
            let alike = own.iter().zip(&first).take_while(|(own, first)| own == first).count();
            let cause = format!("master {master} differs from master 0 at element {alike}");
            return Err(Fault::malformed(cause).alone());
        }
    }
    let (contours, returns) = matching_contours_of(masters);
    let glyph = Glyph::new(units_per_em, contours.into_iter().map(Drawing::new).collect())?;
    let report = glyph.smooth(options);
    let path = |drawing: &Drawing| {
        let contours = drawing.contours.iter().zip(&returns);
        contours.flat_map(|(contour, &returns)| elements_of(contour, returns)).collect()
    };
    Ok(SmoothedMasters { paths: report.glyph().drawings.iter().map(path).collect(), report })
}

/// Smooths a bare path, as a glyph of a font with `units_per_em`.
///
/// A path has no smooth marks, so geometry tells its smooth joins from its corners. A path with a
/// coordinate that is not finite, or beyond a million units, comes back as it is.
///
/// ```
/// use glyphfair::{SmoothOptions, kurbo::BezPath, smooth_path};
///
/// let path = BezPath::from_svg("M-100,-200 C-100,-100 -60,0 0,0 C60,0 100,-25 100,-90")?;
/// let mut options = SmoothOptions::default();
/// options.max_shift = None;
/// let smoothed = smooth_path(&path, 1000.0, &options);
/// assert_eq!(smoothed.to_svg(), "M-100,-200 C-100,-100 -60,0 20,0 C60,0 100,-25 100,-90");
/// # Ok::<(), glyphfair::kurbo::SvgParseError>(())
/// ```
pub fn smooth_path(path: &BezPath, units_per_em: f64, options: &SmoothOptions) -> BezPath {
    let contours = contours_of(path.elements());
    let is_usable = units_per_em > 0.0 && contours.iter().all(|contour| contour.validate().is_ok());
    if !is_usable {
        return path.clone();
    }
    let mut glyph = Glyph::lone(units_per_em, contours);
    let is_raised = !options.keep_quadratic && glyph.raise(options.grid);
    let has_moved = smooth_glyph(&mut glyph, options, Context::PLAIN).has_moved;
    if has_moved || is_raised { path_of(&glyph.drawings[0].contours) } else { path.clone() }
}
