//! Limits far above what real fonts bring. Input past one is refused before it costs much.

use std::io::Read;
use std::path::Path;

use crate::error::Fault;
use crate::outline::Contour;

const MEBIBYTE: u64 = 1 << 20;
/// A binary font or an archive, and what either unpacks to.
pub(super) const FILE_SIZE: u64 = 256 * MEBIBYTE;
/// A glif, plist, designspace or configuration file, whose tree takes many times its size.
pub(crate) const DOCUMENT_SIZE: u64 = 32 * MEBIBYTE;
/// A Glyphs source, which holds a whole family.
pub(super) const GLYPHS_SIZE: u64 = 128 * MEBIBYTE;
/// The text that XML entities may expand to.
pub(super) const ENTITY_TEXT: usize = 1 << 20;
/// Elements or lists inside one another.
pub(super) const NESTING: usize = 100;
/// Components inside one another.
pub(super) const COMPONENT_NESTING: usize = 32;
/// Points in one glyph, with its components.
pub(super) const GLYPH_POINTS: usize = 500_000;
/// Masters of one glyph. Every pair of them is compared.
pub(super) const MASTERS: usize = 1000;

pub(super) fn too_large(what: &str, limit: u64) -> Fault {
    Fault::malformed(format!("{what} is over the limit of {} MiB", limit / MEBIBYTE))
}

pub(super) fn too_deep(what: &str, limit: usize) -> Fault {
    Fault::malformed(format!("{what} are nested past the limit of {limit} levels"))
}

pub(super) fn check_points(count: usize) -> Result<(), Fault> {
    let fault = || Fault::malformed(format!("it has more points than the limit of {GLYPH_POINTS}"));
    (count <= GLYPH_POINTS).then_some(()).ok_or_else(fault)
}

pub(super) fn check_masters(count: usize) -> Result<(), Fault> {
    let fault = || Fault::malformed(format!("it has more masters than the limit of {MASTERS}"));
    (count <= MASTERS).then_some(()).ok_or_else(fault)
}

/// Refuses contours that are not well formed, or too many points.
pub(super) fn check_contours(contours: &[Contour]) -> Result<(), Fault> {
    check_points(contours.iter().map(|contour| contour.points.len()).sum())?;
    contours.iter().enumerate().try_for_each(|(index, contour)| {
        contour.validate().map_err(|cause| Fault::malformed(format!("contour {index}: {cause}")))
    })
}

/// The bytes of a regular file of at most `limit` bytes.
pub(crate) fn read_file(path: &Path, limit: u64) -> Result<Vec<u8>, Fault> {
    // Asked before opening, because opening a pipe would wait for ever.
    let metadata = std::fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(Fault::malformed("it is not a regular file"));
    }
    if metadata.len() > limit {
        return Err(too_large("its size", limit));
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
    std::fs::File::open(path)?.take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}
