//! Smoothing a path that belongs to no font.

use kurbo::BezPath;

use super::options::SmoothOptions;
use super::{Context, smooth_glyph};
use crate::outline::{Glyph, contours_of, path_of};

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
