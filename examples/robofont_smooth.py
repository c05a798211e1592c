# menuTitle: Smooth Curves
"""For RoboFont: smooths the selected nodes of the current glyph, or all of it if none is selected.

The same glyph in each open font of the same family and slant is smoothed with it, so that no kink comes between them.
"""

from contextlib import ExitStack

import glyphfair
from mojo.roboFont import AllFonts, CurrentGlyph

glyph = CurrentGlyph()
if glyph is None:
    print("Open a glyph first.")
else:
    font, masters = glyph.font, [glyph]
    if glyph.layer.name == font.defaultLayerName:
        style = (font.info.familyName, font.info.italicAngle or 0)
        family = [other for other in AllFonts() if other != font and (other.info.familyName, other.info.italicAngle or 0) == style]
        masters += [other[glyph.name] for other in family if glyph.name in other and glyph.isCompatible(other[glyph.name])[0]]
    with ExitStack() as undo_steps:
        for master in masters:
            undo_steps.enter_context(master.undo("Smooth Curves"))
        report = glyphfair.smooth_glyphs(masters, font.info.unitsPerEm or 1000, nodes=glyph.selectedPoints or None)
    for master in masters:
        master.changed()
    print(f"{glyph.name}: {len(report.moved)} points moved in", ", ".join(str(master.font.info.styleName) for master in masters))
    for join in report.left:
        print(f"  left {join.at} in {masters[join.master].font.info.styleName}: {join.message}")
