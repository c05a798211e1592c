"""Smooths variable fonts, and has three renderers judge them at seeded places in the design space.

    variable.py BINARY FONT...

A source is first built with fontmake, as TrueType and as CFF2.
"""

import base64
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import freetype
import numpy as np
import uharfbuzz
from fontTools.pens.basePen import BasePen
from fontTools.ttLib import TTFont
from playwright.sync_api import sync_playwright

LOCATIONS = 20
#: In thousandths of an em: a kink that shows, the part of it that is rounding, and two fixes' shift.
KINK, ROUNDING, SHIFT = 1.0, 0.25, 10.0
REWRITTEN = {"glyf", "loca", "gvar", "CFF2", "head", "hhea", "hmtx", "DSIG", "GlyphOrder"}
STEPS = np.linspace(0, 1, 65)[:, None]
BERNSTEIN = np.hstack([(1 - STEPS) ** 3, 3 * (1 - STEPS) ** 2 * STEPS, 3 * (1 - STEPS) * STEPS**2, STEPS**3])


class Cubics(BasePen):
    """A glyph's own contours, each a list of cubics."""

    def __init__(self) -> None:
        super().__init__(None)
        self.contours: list[list[list[complex]]] = []

    def _moveTo(self, point: Any) -> None:
        self.contours.append([])

    def _lineTo(self, point: Any) -> None:
        start = self._getCurrentPoint()
        if abs(complex(*start) - complex(*point)) > 1e-3:
            self._curveToOne(point, start, point)

    def _curveToOne(self, *points: Any) -> None:
        self.contours[-1].append([complex(*point) for point in (self._getCurrentPoint(), *points)])

    def addComponent(self, *_: object) -> None:
        """It is judged in its own glyph."""


def contours(glyph: Any) -> list[Any]:
    pen = Cubics()
    glyph.draw(pen)
    return [np.array(contour) for contour in pen.contours if contour]


def offsets(contour: Any) -> Any:
    """How far each node lies off the line between its handles, or infinity at a corner."""
    before = np.roll(contour, 1, axis=0)
    u, v = before[:, 3] - before[:, 2], contour[:, 1] - contour[:, 0]
    product = u.conjugate() * v
    is_smooth = (abs(product.imag) < 0.176 * product.real) & (abs(before[:, 3] - contour[:, 0]) < 1e-3)
    return np.where(is_smooth, abs(product.imag) / np.maximum(abs(u + v), 1e-9), np.inf)


def shift(old: Any, new: Any) -> float:
    """The farthest that a sample of `new` lies from the polyline of `old`."""
    line, samples = (old @ BERNSTEIN.T).ravel(), (new @ BERNSTEIN[::8].T).reshape(-1, 1)
    start, way = line[:-1], np.diff(line)
    share = np.clip(((samples - start) * way.conjugate()).real / np.maximum(abs(way) ** 2, 1e-12), 0, 1)
    return float(abs(samples - start - share * way).min(axis=1).max())


def renderers_differ(path: Path, location: dict[str, float], glyphs: Any, numbers: dict[str, int], em: int) -> float:
    """The most that FreeType and HarfBuzz differ from fontTools, in advances and in points."""
    face, shaper = freetype.Face(str(path)), uharfbuzz.Font(uharfbuzz.Face(path.read_bytes()))
    face.set_var_design_coords(list(location.values()))
    face.set_pixel_sizes(em, em)
    shaper.set_variations(location)
    worst = 0.0
    for name, number in numbers.items():
        own, pen = np.concatenate(contours(glyphs[name])), Cubics()
        shaper.draw_glyph_with_pen(number, pen)
        face.load_glyph(number, freetype.FT_LOAD_NO_HINTING)
        drawn = np.array([point for contour in pen.contours for cubic in contour for point in cubic])
        nodes = np.array([complex(*point) / 64 for point, tag in zip(face.glyph.outline.points, face.glyph.outline.tags) if tag & 1])
        for points, among in [(own.ravel(), drawn), (nodes, own.ravel())]:
            worst = max(worst, abs(points[:, None] - among).min(axis=1).max())
        advances = (shaper.get_glyph_h_advance(number), face.glyph.advance.x / 64)
        worst = max(worst, *(abs(advance - glyphs[name].width) for advance in advances))
    return worst


def judge(before: Path, after: Path) -> None:
    subprocess.run([sys.argv[1], "smooth", before, "-o", after, "--quiet"], check=True)
    subprocess.run([sys.argv[1], "smooth", after, "--check", "--quiet"], check=True)
    subprocess.run(["ots-sanitize", after], check=True)
    old, new = TTFont(before), TTFont(after)
    assert all(old.reader[tag] == new.reader[tag] for tag in set(old.keys()) - REWRITTEN)
    em, seeded = old["head"].unitsPerEm, random.Random(15)
    kinks, farthest, difference = [], 0.0, 0.0
    for _ in range(LOCATIONS):
        location: dict[str, float] = {axis.axisTag: round(seeded.uniform(axis.minValue, axis.maxValue)) for axis in old["fvar"].axes}
        was, now, changed = old.getGlyphSet(location=location), new.getGlyphSet(location=location), {}
        for number, name in enumerate(old.getGlyphOrder()):
            for a, b in zip(contours(was[name]), contours(now[name]), strict=True):
                if not np.array_equal(a, b):
                    changed[name] = number
                    allowed = np.maximum(offsets(a), KINK * em / 1000) + ROUNDING * em / 1000
                    kinks += [(name, location)] * int(((offsets(a) <= 1) & (offsets(b) > allowed)).any())
                    farthest = max(farthest, shift(a, b) * 1000 / em)
            assert was[name].width == now[name].width, name
        assert changed
        difference = max(difference, renderers_differ(after, location, now, changed, em))
    print(f"{before.name}: {len(kinks)} new kinks, largest shift {farthest:.1f}‰ em, renderers within {difference:.2f} units")
    # FreeType rounds to whole units, each way, and HarfBuzz rounds advances.
    assert not kinks and farthest <= SHIFT and difference <= 1.5, kinks
    renders_along_an_axis(before, after, old["fvar"].axes[0])


def renders_along_an_axis(before: Path, after: Path, axis: Any) -> None:
    ink = """async ([data, settings]) => {
        document.fonts.clear();
        document.fonts.add(await new FontFace("Tried", `url(data:font/ttf;base64,${data})`, { variationSettings: settings }).load());
        const context = Object.assign(new OffscreenCanvas(900, 400).getContext("2d"), { font: "300px Tried" });
        context.fillText("ose", 20, 300);
        return context.getImageData(0, 0, 900, 400).data.reduce((sum, value) => sum + value, 0);
    }"""
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        old, new = (
            np.array([page.evaluate(ink, [data, f'"{axis.axisTag}" {value}']) for value in np.linspace(axis.minValue, axis.maxValue, 4)])
            for data in (base64.b64encode(font.read_bytes()).decode() for font in (before, after))
        )
    assert len(set(new)) == 4 and (old != new).all() and np.allclose(old, new, rtol=0.03), (old, new)


with tempfile.TemporaryDirectory() as folder:
    for path in map(Path, sys.argv[2:]):
        fonts = [path] if path.suffix in (".ttf", ".otf") else [Path(folder, path.stem + suffix) for suffix in (".ttf", ".otf")]
        for font, kind in zip(fonts, ("variable", "variable-cff2")):
            if font != path:
                build = [sys.executable, "-m", "fontmake", str(path.resolve()), "-o", kind, "--output-path", str(font), "--verbose", "ERROR"]
                subprocess.run(build, check=True, cwd=folder)
            judge(font, Path(folder, "Smooth" + font.name))
