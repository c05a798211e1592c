"""Checks the subroutines of smoothed CFF and CFF2 fonts with readers that are not ours.

    packing.py BINARY FONT...

Each font is smoothed to an .otf, or a collection to an .otc. ots-sanitize must accept that, which holds it
to the limits on nesting, stack and count. fontTools then writes it without subroutines, and FreeType must
give the same hinted outlines from both. The input's hints must be there, unchanged.
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import freetype
from fontTools.ttLib import TTFont

HINTS = {"hstem", "vstem", "hstemhm", "vstemhm", "hintmask", "cntrmask"}
SIZES = (11, 16, 1000)


def unpack(font: TTFont) -> Any:
    cff = font["CFF2" if "CFF2" in font else "CFF "].cff
    cff.desubroutinize()
    return cff[0].CharStrings


def hints(charstrings: Any) -> list[list[Any]]:
    """For each glyph, its hint operators with their operands and masks."""
    found: list[list[Any]] = []
    for charstring in charstrings.values():
        found.append([])
        operands: list[Any] = []
        for token in charstring.program:
            operands.append(token)
            if isinstance(token, bytes) or token in HINTS:
                found[-1] += operands
            if isinstance(token, (bytes, str)) and token != "blend":
                operands = []
    return found


def outlines(path: Path) -> list[Any]:
    """Hinted, at the default and at the far end of every axis."""
    faces, drawn = [freetype.Face(str(path))], []
    if faces[0].has_multiple_masters:
        faces.append(freetype.Face(str(path)))
        faces[1].set_var_design_coords([axis.maximum for axis in faces[1].get_variation_info().axes])
    for face in faces:
        for size in SIZES:
            face.set_pixel_sizes(0, size)
            for glyph in range(face.num_glyphs):
                face.load_glyph(glyph, freetype.FT_LOAD_NO_BITMAP | freetype.FT_LOAD_NO_AUTOHINT)
                drawn.append(hash((tuple(face.glyph.outline.points), face.glyph.advance.x)))
    return drawn


def check(binary: str, font: Path, folder: Path) -> None:
    is_collection = font.suffix in (".ttc", ".otc")
    packed, unpacked = folder / ("Packed.otc" if is_collection else "Packed.otf"), folder / "Unpacked.otf"
    subprocess.run([binary, "smooth", font, "-o", packed, "--quiet"], check=True, capture_output=True)
    subprocess.run(["ots-sanitize", packed], check=True, capture_output=True)
    old, new = (TTFont(path, fontNumber=0, recalcBBoxes=False) for path in (font, packed))
    new_hints = hints(unpack(new))
    assert "glyf" in old or hints(unpack(old)) == new_hints, f"{font.name}: its hints changed"
    new.save(unpacked)
    assert outlines(packed) == outlines(unpacked), f"{font.name}: FreeType draws it otherwise when unpacked"
    print(f"{font.name}: {font.stat().st_size} bytes became {packed.stat().st_size}")


if __name__ == "__main__":
    for name in sys.argv[2:]:
        with tempfile.TemporaryDirectory() as scratch:
            check(sys.argv[1], Path(name), Path(scratch))
