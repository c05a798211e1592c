//! Limits far above what real fonts bring. Input past one is refused before it costs much.

use std::io::Read;
use std::path::Path;

use crate::error::Fault;
use crate::outline::Contour;
use crate::words::thousands;

const MEBIBYTE: u64 = 1 << 20;
/// A binary font or an archive, and what either unpacks to.
pub(super) const FILE_SIZE: u64 = 256 * MEBIBYTE;
/// A glif, plist or designspace, whose tree takes many times its size.
pub(super) const DOCUMENT_SIZE: u64 = 32 * MEBIBYTE;
/// A Glyphs source or a baseline, which holds a whole family.
pub(crate) const FAMILY_SIZE: u64 = 128 * MEBIBYTE;
/// A configuration, or a list of edits.
pub(crate) const SETTINGS_SIZE: u64 = 4 * MEBIBYTE;
/// The text that XML entities may expand to.
pub(super) const ENTITY_TEXT: usize = 1 << 20;
/// Elements or lists inside one another.
pub(super) const NESTING: usize = 100;
/// Components inside one another.
pub(super) const COMPONENT_NESTING: usize = 32;

/// The most that there may be of something, and what it is called.
#[derive(Clone, Copy)]
pub(super) struct Most(pub usize, &'static str);

/// In one glyph, with its components.
pub(super) const POINTS: Most = Most(500_000, "points");
pub(super) const GLYPHS: Most = Most(200_000, "glyphs");
/// Of one glyph. Every pair of them is compared.
pub(super) const MASTERS: Most = Most(1000, "masters");
pub(super) const AXES: Most = Most(100, "axes");
/// In one file: enough for the largest glyph, and few enough to stay in memory.
pub(super) const XML_ELEMENTS: Most = Most(600_000, "XML elements");
pub(super) const XML_ATTRIBUTES: Most = Most(2_000_000, "XML attributes");
/// The parser copies them all into every element that declares another.
pub(super) const XML_NAMESPACES: Most = Most(1000, "XML namespaces");
/// In one glyph of a Glyphs source, or in all that is outside its glyphs.
pub(super) const GLYPHS_VALUES: Most = Most(4_000_000, "values");

impl Most {
    pub fn check(self, count: usize) -> Result<(), Fault> {
        if count <= self.0 {
            return Ok(());
        }
        Err(Fault::malformed(format!(
            "it has more {} than the limit of {}",
            self.1,
            thousands(self.0)
        )))
    }
}

pub(super) fn too_large(what: &str, limit: u64) -> Fault {
    Fault::malformed(format!("{what} is over the limit of {} MiB", limit / MEBIBYTE))
}

pub(super) fn too_deep(what: &str, limit: usize) -> Fault {
    Fault::malformed(format!("{what} are nested past the limit of {limit} levels"))
}

/// Refuses contours that are not well formed, or too many points.
pub(super) fn check_contours(contours: &[Contour]) -> Result<(), Fault> {
    POINTS.check(contours.iter().map(|contour| contour.points.len()).sum())?;
    contours.iter().enumerate().try_for_each(|(index, contour)| {
        contour.validate().map_err(|cause| Fault::malformed(format!("contour {index}: {cause}")))
    })
}

/// The bytes of a regular file of at most `limit` bytes.
pub(super) fn read_file(path: &Path, limit: u64) -> Result<Vec<u8>, Fault> {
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
