"""Variable fonts that use the rare corners of their formats."""

import copy
from pathlib import Path

from binaries import stamp
from fontTools.ttLib import TTFont
from fontTools.ttLib.tables.TupleVariation import TupleVariation


def overlapping(path: Path) -> TTFont:
    """In o a master lies between the units, o.italic has inferred fractions, and n two regions with one peak."""
    font = TTFont(path)
    variations = font["gvar"].variations
    count = len(variations["o"][0].coordinates)
    variations["o"].append(TupleVariation({"wght": (0, 0.5, 1)}, [(3, 0)] * (count - 4) + [(0, 0)] * 4))
    deltas = variations["o.italic"][0]
    glyph = font["glyf"]["o.italic"]
    deltas.calcInferredDeltas(list(glyph.coordinates) + [(0, 0)] * 4, glyph.endPtsOfContours)
    deltas.coordinates = [(round(x), round(y)) for x, y in deltas.coordinates]
    for point in range(1, len(glyph.flags), 3):
        if not glyph.flags[point] & 1:
            deltas.coordinates[point] = None
    twin = copy.deepcopy(variations["n"][0])
    twin.axes = {"wght": (0.9, 1, 1)}
    twin.coordinates = [(1, 0)] * len(twin.coordinates)
    variations["n"].append(twin)
    return font


def hinted(path: Path) -> TTFont:
    """The stems of o are blended, and it has a mask and a vsindex."""
    font = TTFont(path)
    charstring = font["CFF2"].cff[0].CharStrings["o"]
    charstring.decompile()
    stems = [-12, 46, 432, 46, 0, 60, -120, 60, 4, "blend", "hstemhm", 40, 50, 80, 1, "blend", "hintmask", b"\xe0"]
    charstring.program = [0, "vsindex", *stems, *charstring.program]
    return font


def build(folder: Path) -> None:
    stamp(overlapping(folder / "SampleVariable.ttf")).save(folder / "odd" / "Overlapping.ttf")
    stamp(hinted(folder / "SampleVariable.otf")).save(folder / "odd" / "HintedVariable.otf")
