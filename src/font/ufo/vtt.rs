//! The glyph programs that Visual TrueType keeps in a UFO's data, which ufo2ft merges into the font.

use std::collections::HashSet;

use crate::font::limits::FAMILY_SIZE;
use crate::font::source::Bundle;

const FOLDER: &str = "data/com.github.fonttools.ttx";

/// The glyphs of `ufo` that have a program. Only a warning depends on them, so a file that cannot be
/// read is passed over, and none is parsed as XML.
pub(super) fn programmed_glyphs(ufo: &Bundle) -> HashSet<String> {
    let Ok(listing) = ufo.list(FOLDER) else { return HashSet::new() };
    let files = listing.names.keys().filter(|name| name.ends_with(".ttx"));
    let mut glyphs = HashSet::new();
    for text in files.flat_map(|name| ufo.read(&ufo.find(&listing, name)?, FAMILY_SIZE)) {
        let programs = text.content.split("<glyphProgram").skip(1);
        glyphs.extend(programs.filter_map(|rest| Some(rest.split(['"', '\'']).nth(1)?.to_owned())));
    }
    glyphs
}
