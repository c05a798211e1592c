"""Smooths a UFO with ufoLib2, and says what was left and why.

    python examples/smooth_ufo.py testdata/Sample.ufo target/Smooth.ufo
"""

import sys

import glyphfair
import ufoLib2

font = ufoLib2.Font.open(sys.argv[1])
for glyph in font:
    report = glyphfair.smooth_glyph(glyph, units_per_em=font.info.unitsPerEm or 1000, kinks="fix")
    if report.changed:
        print(f"{glyph.name}: {len(report.moved)} points moved")
    for join in report.left:
        print(f"{glyph.name}: left {join.at}: {join.message}")
font.save(sys.argv[2], overwrite=True)
