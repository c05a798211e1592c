import math

import defcon
import fontParts.fontshell
import glyphfair
import pytest
import ufoLib2
from conftest import TESTDATA, continuity
from fontTools.pens.recordingPen import RecordingPointPen

OPENERS = {"ufoLib2": ufoLib2.Font.open, "defcon": defcon.Font, "fontParts": fontParts.fontshell.RFont}
# The radii at (0, 0) are 54 and 216. They agree when the node divides its handles 2 to 1, at (20, 0).
JUMP = [((-100, -200), "move"), ((-100, -100), None), ((-60, 0), None), ((0, 0), "curve"), ((60, 0), None), ((100, -25), None),
        ((100, -90), "curve")]


@pytest.fixture(params=OPENERS)
def font(request):
    return OPENERS[request.param](str(TESTDATA / "Sample.ufo"))


def drawn(font, points):
    glyph = font.newGlyph("drawn")
    pen = glyph.getPointPen()
    pen.beginPath(identifier="contour")
    for number, (at, kind) in enumerate(points):
        pen.addPoint(at, kind, smooth=at == (0, 0), name=f"name{number}", identifier=f"id{number}")
    pen.endPath()
    pen.addComponent("o", (1, 0, 0, 1, 5, 5), identifier="part")
    glyph.lib["key"] = "value"
    glyph.appendAnchor(*(("top", (1, 2)) if hasattr(glyph, "naked") else ({"name": "top", "x": 1, "y": 2},)))
    return glyph


def recorded(glyph):
    pen = RecordingPointPen()
    glyph.drawPoints(pen)
    return pen.value


def test_only_the_node_moves_and_all_else_survives(font):
    glyph = drawn(font, JUMP)
    expected = recorded(glyph)
    expected[4] = ("addPoint", ((20, 0), *expected[4][1][1:]), expected[4][2])
    report = glyphfair.smooth_glyph(glyph, units_per_em=1000, max_shift=None)
    assert report.moved == [glyphfair.Moved(master=0, contour=0, point=3, before=(0, 0), after=(20, 0))]
    assert recorded(glyph) == expected
    assert isinstance(recorded(glyph)[4][1][0][0], int)
    assert (glyph.lib["key"], glyph.anchors[0].name) == ("value", "top")
    assert not glyphfair.smooth_glyph(glyph, units_per_em=1000, max_shift=None).changed


def test_a_finding_and_a_left_join_say_what_and_why(font):
    glyph = drawn(font, JUMP)
    (finding,) = glyphfair.check_glyph(glyph, units_per_em=1000)
    assert (finding.rule, finding.point, finding.at) == ("curvature-jump", 3, (0, 0))
    assert [-1 / curvature for curvature in finding.curvatures] == pytest.approx([54, 216])
    assert glyphfair.check_glyph(glyph, 1000, ignore="curvature-jump", select=["all"]) == []
    assert glyphfair.check_glyph(glyph, 1000, rough=[(0, 0)]) == []
    (left,) = glyphfair.smooth_glyph(glyph, 1000, max_shift=0.1).left
    assert (left.reason, left.node) == ("shift", finding.node)


def test_raising_keeps_names_and_identifiers(font):
    glyph = drawn(font, [((300, 0), "qcurve"), ((600, 0), None), ((600, 500), None), ((300, 500), "qcurve"), ((0, 250), None)])
    assert glyphfair.smooth_glyph(glyph, 1000).is_raised
    calls = recorded(glyph)
    points = [(arguments[1], arguments[3], rest.get("identifier")) for call, arguments, rest in calls if call == "addPoint"]
    assert len(points) == 9
    assert [point for point in points if point[1]] == [(None if n % 3 else "curve", f"name{n}", f"id{n}") for n in range(5)]
    assert [rest["identifier"] for call, _, rest in calls if call in ("beginPath", "addComponent")] == ["contour", "part"]


def test_an_editor_hears_of_the_change():
    font = defcon.Font(str(TESTDATA / "Sample.ufo"))
    before = font["o"].area
    font["o"].dirty = False
    glyphfair.smooth_glyph(font["o"], 1000)
    assert font["o"].dirty and font["o"].area != before


def test_masters_are_smoothed_together():
    masters = [ufoLib2.Font.open(TESTDATA / "family" / f"{name}.ufo")["o"] for name in ("Light", "Bold")]
    assert continuity(masters) < 0.5
    report = glyphfair.smooth_glyphs(masters, units_per_em=1000, locations=[{"wght": 300}, {"wght": 700}])
    assert {moved.master for moved in report.moved} == {0, 1}
    assert continuity(masters) == 1
    assert glyphfair.check_glyphs(masters, 1000) == []


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"kinks": "fixed"}, glyphfair.OptionError, "did you mean `fix`"),
        ({"tolerence": 1}, glyphfair.OptionError, "tolerence"),
        ({"max_shift": math.nan}, glyphfair.OptionError, "max_shift"),
        ({"units_per_em": 0}, glyphfair.MalformedError, "units per em"),
        ({"units_per_em": None}, glyphfair.OptionError, "units_per_em"),
    ],
)
def test_a_bad_option_changes_nothing(font, arguments, error, words):
    before = recorded(font["o"])
    with pytest.raises(error, match=words):
        glyphfair.smooth_glyph(font["o"], **{"units_per_em": 1000, **arguments})
    assert recorded(font["o"]) == before


def test_one_bad_master_leaves_all_as_they_were(font):
    before = recorded(font["o"])
    with pytest.raises(glyphfair.MalformedError, match="master 1: contour 0: point 1 has a coordinate"):
        glyphfair.smooth_glyphs([font["o"], drawn(font, [JUMP[0], ((1e9, 0), "line")])], 1000)
    assert recorded(font["o"]) == before
    with pytest.raises(glyphfair.MalformedError, match="str is not a glyph"):
        glyphfair.smooth_glyph("o", 1000)


def test_find_controls():
    # With both sides 100 long at a right angle, l = 100 - 3l² / 2R has the root 64.9 for R = 180.
    found = glyphfair.find_controls((100, 0), (0, 100), (100, 100), 180, 180)
    assert len(found) == 3 and found[1].lengths == pytest.approx((64.9, 64.9), abs=1e-3)
    with pytest.raises(glyphfair.NoSolutionError):
        glyphfair.find_controls((0, 0), (0, 0), (1, 1), 5, 5)
