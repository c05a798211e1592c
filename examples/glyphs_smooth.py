# MenuTitle: Smooth Curves
"""For Glyphs 3 or later: smooths the selected nodes, or else each selected glyph, in all masters."""

from typing import Any

import glyphfair
from GlyphsApp import Glyphs, GSNode


def is_master(layer: Any) -> bool:
    """Whether it is a master, an intermediate layer, or a pole of a smart glyph."""
    is_pole = layer.parent.smartComponentAxes and layer.smartComponentPoleMapping
    return bool(layer.layerId == layer.associatedMasterId or layer.attributes.get("coordinates") or is_pole)


def masters_of(layer: Any) -> list[Any]:
    """The layers that `layer` interpolates with, itself included. A backup or a background has no others."""
    rules = layer.attributes.get("axisRules")
    masters = [other for other in layer.parent.layers if other.attributes.get("axisRules") == rules and (rules or is_master(other))]
    # Glyphs may take a backup to equal the layer that it was copied from.
    return masters if any(other is layer for other in masters) else [layer]


font = Glyphs.font
for layer in (font and font.selectedLayers) or []:
    glyph = layer.parent
    if glyph is None or not layer.paths:
        continue
    masters = masters_of(layer)
    selected = [item for item in layer.selection if isinstance(item, GSNode)]
    glyph.beginUndo()
    try:
        # Glyphs rounds what a script moves. Any other grid than whole units is read from the font.
        report = glyphfair.smooth_glyphs(masters, font.upm, nodes=selected or None, grid="whole" if font.gridLength == 1 else "auto")
    finally:
        glyph.endUndo()
    print(f"{glyph.name}: {len(report.moved)} points moved")
    for join in report.left:
        print(f"  left {join.at} in {masters[join.master].name}: {join.message}")
