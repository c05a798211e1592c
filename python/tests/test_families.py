"""Seeded families are tidied, and whatever a compiler could interpolate before, it still can."""

import cmath
import random

import glyphfair
import pytest
import ufoLib2
from fontTools.designspaceLib import DesignSpaceDocument
from fontTools.pens.recordingPen import DecomposingRecordingPointPen
from glyphsLib.filters.eraseOpenCorners import EraseOpenCornersFilter

GLYPHS = 30


def blob(rng):
    """A turned oval, which lacks its extremes, on a line that is crooked and has a needless node."""
    turn, is_cut = cmath.rect(1, rng.uniform(-0.4, 0.4)), rng.random() < 0.5

    def draw(vary):
        w, h, k = 200 + vary(60), 220 + vary(60), 0.55 + vary(0.06)
        points = [(w, "line"), (w + h * k * 1j, None), (w * k + h * 1j, None), (h * 1j, "smooth")]
        points += [(-w * k + h * 1j, None), (-w + h * 0.5j, None), (-w, "curve")]
        points = [(at * turn, kind) for at, kind in points]
        foot = [-w - 300j, -300j, w - 300j + round(vary(1.4)) * 1j]
        return points + [(at, "line") for at in foot if is_cut or at != -300j]

    return draw


def arch(rng):
    """Its curve leaves an open corner, and crosses the stem's edge. Its top may lie on either side."""
    stem, rise = rng.uniform(380, 530), rng.uniform(405, 420)

    def draw(vary):
        edge = stem + vary(15)
        points = [(0, "line"), (edge, "line"), (edge + 480j, "line"), (570 + 370j, "line")]
        points += [(480 + (rise + vary(4)) * 1j, None), (300 + 400j, None), (200 + 100j, "curve")]
        return points + [(round(vary(1.4)) + 100j, "line")]

    return draw


def add_contour(glyph, points, start):
    pen = glyph.getPointPen()
    pen.beginPath()
    for at, kind in points[start % len(points) :] + points[: start % len(points)]:
        at = complex(at)
        pen.addPoint((round(at.real), round(at.imag)), "curve" if kind == "smooth" else kind, kind == "smooth")
    pen.endPath()


def write_family(folder, rng):
    fonts = [ufoLib2.Font(), ufoLib2.Font()]
    layers = [font.layers.defaultLayer for font in fonts] + [fonts[0].newLayer("Medium")]
    for number in range(GLYPHS):
        shapes = [(rng.choice([blob, arch])(rng), rng.randrange(12)) for _ in range(rng.randint(1, 2))]
        for layer in layers[: rng.choice([2, 2, 3])]:
            glyph = layer.newGlyph(f"g{number}")
            for index, (draw, start) in enumerate(shapes):
                add_contour(glyph, [(at + 900 * index, kind) for at, kind in draw(lambda by: rng.uniform(-by, by))], start)
        if number % 3 == 0:
            # A component in one master, and drawn out in the other.
            composite, drawn = rng.sample(layers[:2], 2)
            composite.newGlyph(f"c{number}").getPointPen().addComponent(f"g{number}", (1, 0, 0, 1, 0, 0))
            drawn[f"g{number}"].drawPoints(drawn.newGlyph(f"c{number}").getPointPen())
    document = DesignSpaceDocument()
    document.addAxisDescriptor(name="weight", tag="wght", minimum=0, default=0, maximum=2)
    for name, place, layer in [("0.ufo", 0, None), ("1.ufo", 2, None), ("0.ufo", 1, "Medium")]:
        document.addSourceDescriptor(filename=name, location={"weight": place}, layerName=layer)
    for number, font in enumerate(fonts):
        font.info.unitsPerEm = 1000
        font.save(folder / f"{number}.ufo")
    document.write(folder / "Family.designspace")


def point_types(folder, erases_corners):
    """For each glyph, the types of its points in each master, with components decomposed."""
    fonts = [ufoLib2.Font.open(folder / f"{number}.ufo") for number in range(2)]
    types = {}
    for font, layer in [(font, font.layers.defaultLayer) for font in fonts] + [(fonts[0], fonts[0].layers["Medium"])]:
        glyphs = {glyph.name: glyph for glyph in layer}
        if erases_corners:
            EraseOpenCornersFilter()(font, glyphs)
        for name, glyph in glyphs.items():
            pen = DecomposingRecordingPointPen(glyphs)
            glyph.drawPoints(pen)
            types.setdefault(name, []).append(tuple(args[1] if call == "addPoint" else call for call, args, _ in pen.value))
    return types


@pytest.mark.parametrize("seed", range(3))
def test_whatever_was_compatible_still_is(tmp_path, seed):
    write_family(tmp_path, random.Random(seed))
    before = [point_types(tmp_path, erases) for erases in (False, True)]
    assert before[0] != before[1]
    document = glyphfair.Document.open(tmp_path / "Family.designspace")
    document.apply(document.tidy())
    document.save()
    for erases, old in enumerate(before):
        new = point_types(tmp_path, erases)
        compatible = [name for name in old if len(set(old[name])) == 1]
        assert [name for name in compatible if len(set(new[name])) > 1] == []
        assert sum(new[name] != old[name] for name in compatible) >= GLYPHS / 4
