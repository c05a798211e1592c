"""The scripts in examples/, on fontParts and glyphsLib. What only the editors have, undo and selection, is stood in for."""

import runpy
import sys
from contextlib import contextmanager
from types import SimpleNamespace

import glyphsLib
import pytest
from conftest import TESTDATA, continuity, curve_joins
from fontParts.fontshell import RFont, RGlyph
from fontTools.pens.recordingPen import RecordingPen
from glyphsLib.classes import GSAnchor, GSGlyph, GSLayer, GSNode, GSSmartComponentAxis

EXAMPLES = TESTDATA.parent / "examples"


def drawing(glyph):
    pen = RecordingPen()
    glyph.draw(pen)
    return pen.value


def continuous(glyph):
    """For each node of the sample's o. Its outer contour has the first four."""
    return [mismatch <= 0.05 + 1e-9 for mismatch in curve_joins(glyph)]


@pytest.fixture
def robofont(monkeypatch):
    """Runs the script, and gives the undo steps: each glyph's font, with its drawing before and after."""
    steps = []

    @contextmanager
    def undo(glyph, title):
        before = drawing(glyph)
        yield
        steps.append((glyph.font.info.styleName, before, drawing(glyph)))

    def run(glyph, fonts, selected=()):
        monkeypatch.setattr(RGlyph, "undo", undo, raising=False)
        monkeypatch.setattr(RGlyph, "selectedPoints", tuple(selected), raising=False)
        monkeypatch.setitem(sys.modules, "mojo.roboFont", SimpleNamespace(CurrentGlyph=lambda: glyph, AllFonts=lambda: fonts))
        runpy.run_path(str(EXAMPLES / "robofont_smooth.py"))
        return steps

    return run


def open_masters(*names):
    return [RFont(str(TESTDATA / "family" / f"{name}.ufo")) for name in names]


def test_robofont_smooths_all_masters_in_one_step_each(robofont):
    light, bold, italic, stranger = fonts = open_masters("Light", "Bold", "Bold", "Bold")
    italic.info.italicAngle, stranger.info.familyName = -10, "Other"
    before = [drawing(font["o"]) for font in fonts]
    steps = robofont(light["o"], fonts)
    assert continuity([light["o"], bold["o"]]) == 1
    assert sorted(steps) == [("Bold", before[1], drawing(bold["o"])), ("Light", before[0], drawing(light["o"]))]
    assert [drawing(font["o"]) for font in (italic, stranger)] == before[2:]


def test_robofont_smooths_the_selection(robofont):
    light, _ = fonts = open_masters("Light", "Bold")
    before = [drawing(font["o"][1]) for font in fonts]
    assert not any(continuous(font["o"])[1] for font in fonts)
    robofont(light["o"], fonts, light["o"][0].points[2:5])
    assert all(continuous(font["o"])[1] for font in fonts)
    assert [drawing(font["o"][1]) for font in fonts] == before


def test_robofont_with_no_glyph_open(robofont, capsys):
    assert robofont(None, []) == [] and "Open a glyph" in capsys.readouterr().out


@pytest.fixture
def glyphs_app(monkeypatch):
    """Runs the script, and gives the glyph's drawings at the start and the end of each undo step."""
    marks = []

    def run(font, layers, selected=()):
        for name in ("beginUndo", "endUndo"):
            mark = lambda glyph, name=name: marks.append((name, [drawing(layer) for layer in glyph.layers]))
            monkeypatch.setattr(GSGlyph, name, mark, raising=False)
        monkeypatch.setattr(GSLayer, "selection", list(selected), raising=False)
        monkeypatch.setattr(type(font), "selectedLayers", layers, raising=False)
        monkeypatch.setitem(sys.modules, "GlyphsApp", SimpleNamespace(Glyphs=SimpleNamespace(font=font), GSNode=GSNode))
        runpy.run_path(str(EXAMPLES / "glyphs_smooth.py"))
        return marks

    return run


def with_copy(glyph, name, **attributes):
    layer = GSLayer()
    layer.layerId, layer.associatedMasterId, layer.attributes = name, glyph.layers[0].layerId, attributes
    glyph.layers[0].drawPoints(layer.getPointPen())
    glyph.layers.append(layer)
    return layer


def test_glyphs_smooths_all_masters_in_one_step(glyphs_app):
    font = glyphsLib.GSFont(TESTDATA / "SampleFormat3.glyphs")
    o = font.glyphs["o"]
    masters = [*o.layers, with_copy(o, "brace", coordinates=[500])]
    others = [with_copy(o, "backup"), with_copy(o, "bracket", axisRules=[{"min": 600}])]
    before, left = [drawing(layer) for layer in o.layers], [drawing(layer) for layer in others]
    marks = glyphs_app(font, [masters[1]])
    assert continuity(masters) == 1 and [drawing(layer) for layer in others] == left
    assert marks == [("beginUndo", before), ("endUndo", [drawing(layer) for layer in o.layers])]


def test_glyphs_smooths_the_selection(glyphs_app):
    font = glyphsLib.GSFont(TESTDATA / "SampleFormat3.glyphs")
    layers = list(font.glyphs["o"].layers)
    before = [drawing(layer.paths[1]) for layer in layers]
    assert not any(continuous(layer)[1] for layer in layers)
    glyphs_app(font, layers[1:], [layers[1].paths[0].nodes[2], GSAnchor("top")])
    assert all(continuous(layer)[1] for layer in layers)
    assert [drawing(layer.paths[1]) for layer in layers] == before


def test_glyphs_takes_a_smart_glyphs_poles_along(glyphs_app):
    font = glyphsLib.GSFont(TESTDATA / "SampleFormat3.glyphs")
    o = font.glyphs["o"]
    o.smartComponentAxes = [GSSmartComponentAxis()]
    masters, backup = [*o.layers, with_copy(o, "wide")], with_copy(o, "backup")
    masters[-1].smartComponentPoleMapping, before = {"Width": 2}, drawing(backup)
    glyphs_app(font, masters[:1])
    assert continuity(masters) == 1 and drawing(backup) == before


def test_glyphs_smooths_a_backup_alone_though_it_equals_a_master(glyphs_app, monkeypatch):
    font = glyphsLib.GSFont(TESTDATA / "SampleFormat3.glyphs")
    masters, backup = list(font.glyphs["o"].layers), with_copy(font.glyphs["o"], "backup")
    monkeypatch.setattr(GSLayer, "__eq__", lambda layer, other: drawing(layer) == drawing(other))
    before = [drawing(layer) for layer in masters]
    glyphs_app(font, [backup])
    assert continuity([backup]) == 1 and [drawing(layer) for layer in masters] == before


@pytest.mark.parametrize(("grid", "subdivisions", "step"), [(1, 1, 1), (2, 1, 2), (1, 4, 0.25), (5, 2, 2.5)])
def test_glyphs_moves_points_onto_the_fonts_grid(glyphs_app, grid, subdivisions, step):
    font = glyphsLib.GSFont(TESTDATA / "SampleFormat3.glyphs")
    font.grid, font.gridSubDivisions = grid, subdivisions
    nodes = [node for layer in font.glyphs["o"].layers for path in layer.paths for node in path.nodes]
    for node in nodes:
        node.position = tuple(round(value * 1.03 / step) * step for value in node.position)
    before = [tuple(node.position) for node in nodes]
    glyphs_app(font, [font.glyphs["o"].layers[0]])
    assert [tuple(node.position) for node in nodes] != before
    assert all(value % step == 0 for node in nodes for value in node.position)
