"""Sets `tidy` beside fontTools' qu2cu and FontForge's Simplify, in one run.

    tidy.py BINARY CORPUS JUDGE

JUDGE is a program that takes a font before and after, and prints its figures as JSON. Needs
ufoLib2, and Debian's python3-fontforge. Times are of whole commands, from a font to a UFO.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

FONTS = [
    "binary/source-sans/SourceSans3-Regular.ttf",
    "binary/alkalami/Alkalami-Regular.ttf",
    "binary/leland/Leland.otf",
]
HARMS = ["corners_lost", "extents_moved", "symmetry_lost", "made_lopsided", "pairs_parted", "strokes_changed"]

# Both peers get an error of 2 thousandths of an em, which is the most that a refit in `tidy` strays.
QU2CU = """
import sys, ufoLib2
from fontTools.pens.qu2cuPen import Qu2CuPen
from fontTools.pens.roundingPen import RoundingPen
from fontTools.ttLib import TTFont
font, ufo = TTFont(sys.argv[1]), ufoLib2.Font()
em = ufo.info.unitsPerEm = font["head"].unitsPerEm
for name, glyph in font.getGlyphSet().items():
    pen = RoundingPen(ufo.newGlyph(name).getPen())
    glyph.draw(Qu2CuPen(pen, 0.002 * em, all_cubic=True, reverse_direction=True))
ufo.save(sys.argv[2])
"""
SIMPLIFY = """
import sys, fontforge
font = fontforge.open(sys.argv[1])
font.layers["Fore"].is_quadratic = False
for glyph in font.glyphs():
    glyph.simplify(0.002 * font.em, ("mergelines",))
    glyph.addExtrema()
    glyph.round()
font.generate(sys.argv[2])
"""


def row(binary: str, judge: str, font: Path, tool: str, output: Path) -> str:
    command = {
        "glyphfair tidy": [binary, "tidy", str(font), "-o", str(output)],
        "qu2cu": [sys.executable, "-c", QU2CU, str(font), str(output)],
        "FontForge": ["/usr/bin/python3", "-c", SIMPLIFY, str(font), str(output)],
    }[tool]
    start = time.perf_counter()
    subprocess.run(command, capture_output=True, check=True)
    seconds = time.perf_counter() - start
    judged = subprocess.run([sys.executable, judge, font, output, "--every", "2"], capture_output=True, check=True)
    figures = json.loads(judged.stdout)
    shares = [f"{figures[key]:.1%}" for key in ("nodes_left", "bumps_left", "g2_after", "bumpier")]
    harms = str(sum(figures[harm] for harm in HARMS))
    return "| " + " | ".join([font.name, tool, *shares, harms, f"{seconds:.1f} s"]) + " |"


def main(binary: str, corpus: str, judge: str) -> None:
    print("| Font | Tool | Nodes left | Bumps left | Continuous | Bumpier | Harms | Time |\n" + "|---" * 8 + "|")
    for font in (Path(corpus) / name for name in FONTS):
        for tool in ["glyphfair tidy", *["qu2cu"] * (font.suffix == ".ttf"), "FontForge"]:
            with tempfile.TemporaryDirectory() as scratch:
                print(row(binary, judge, font, tool, Path(scratch) / "Out.ufo"), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
