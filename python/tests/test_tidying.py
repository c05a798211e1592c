import shutil

import defcon
import fontParts.fontshell
import glyphfair
import glyphsLib
import pytest
import ufoLib2
from conftest import TESTDATA
from fontTools.pens.recordingPen import RecordingPointPen

# A needless node on its foot.
RECTANGLE = [(0, 0), (150, 0), (300, 0), (300, 400), (0, 400)]


@pytest.fixture(params=[ufoLib2.Font, defcon.Font, fontParts.fontshell.RFont])
def font(request):
    return request.param()


def drawn(font, contours, name="a", **labels):
    """Polygons whose points have identifiers. `labels` has further arguments for some, by identifier."""
    glyph = font.newGlyph(name)
    pen = glyph.getPointPen()
    for number, points in enumerate(contours):
        pen.beginPath(identifier=f"c{number}")
        for index, at in enumerate(points):
            identifier = f"c{number}p{index}"
            pen.addPoint(at, "line", identifier=identifier, **labels.get(identifier, {}))
        pen.endPath()
    return glyph


def recorded(glyph):
    pen = RecordingPointPen()
    glyph.drawPoints(pen)
    return pen.value


def test_points_and_contours_go_and_the_rest_keep_their_labels(font):
    glyph = drawn(font, [[(500, 500)], RECTANGLE], c1p3={"name": "corner"})
    gone = ("c0p0", "c1p1")
    expected = [step for step in recorded(glyph)[3:] if step[2].get("identifier") not in gone]
    change = glyphfair.tidy_glyph(glyph, units_per_em=1000)
    assert recorded(glyph) == expected
    assert change.changed and change.adds_or_removes_points and not change.moved
    assert [change.new_point(1, point) for point in range(5)] == [0, None, 1, 2, 3]
    assert change.old_point(1, 1) == 2
    assert not glyphfair.tidy_glyph(glyph, units_per_em=1000).changed


@pytest.mark.parametrize("by_name", [True, False])
def test_a_point_that_is_named_or_referred_to_stays(font, by_name):
    glyph = drawn(font, [RECTANGLE], c0p1={"name": "middle"} if by_name else {})
    if not by_name:
        glyph.lib["com.example.hints"] = [{"from": "c0p1"}]
    assert not glyphfair.tidy_glyph(glyph, units_per_em=1000).changed


def test_a_finding_that_is_left_says_why(font):
    glyph = drawn(font, [[(0, 0), (300, 0), (301, 400), (0, 400)]])
    [left] = glyphfair.tidy_glyph(glyph, units_per_em=1000, max_shift=0.5).left_findings
    assert (left.finding.rule, left.finding.at, left.reason) == ("crooked-line", (300, 0), "shift")


def test_a_wrong_mark_is_taken_off(font):
    glyph = drawn(font, [RECTANGLE], c0p0={"smooth": True})
    assert glyphfair.tidy_glyph(glyph, units_per_em=1000, select="wrong-mark").changed
    assert [step[1][2] for step in recorded(glyph) if step[0] == "addPoint"] == [False] * 5


def test_a_node_that_another_master_needs_stays_in_both(font):
    light, bold = drawn(font, [RECTANGLE]), drawn(font, [[(0, 0), (150, -80), *RECTANGLE[2:]]], name="b")
    assert not glyphfair.tidy_glyphs([light, bold], units_per_em=1000).changed
    assert glyphfair.tidy_glyph(light, units_per_em=1000).changed


def test_a_document_and_a_batch_write_the_same(tmp_path):
    font = ufoLib2.Font()
    drawn(font, [RECTANGLE])
    font.save(tmp_path / "Font.ufo")
    dry = glyphfair.tidy_font(tmp_path / "Font.ufo")
    assert (dry.nodes, dry.findings, dry.changed) == ((5, 4), {"needless-point": (1, 0)}, ["a"])
    assert glyphfair.tidy_font(tmp_path / "Font.ufo", ignore="points").changed == []
    document = glyphfair.Document.open(tmp_path / "Font.ufo")
    document.apply(document.tidy())
    document.save(tmp_path / "Applied.ufo")
    assert glyphfair.tidy_font(tmp_path / "Font.ufo", in_place=True) == dry
    batch, applied = (ufoLib2.Font.open(tmp_path / name)["a"] for name in ("Font.ufo", "Applied.ufo"))
    assert len(batch[0]) == 4 and recorded(batch) == recorded(applied)


def test_a_binary_goes_into_a_ufo_and_nowhere_else(tmp_path):
    binary = shutil.copy(TESTDATA / "Sample.ttf", tmp_path)
    report = glyphfair.tidy_font(binary, tmp_path / "Out.ufo")
    written = ufoLib2.Font.open(tmp_path / "Out.ufo")
    assert report.nodes[1] == sum(point.type is not None for glyph in written for contour in glyph for point in contour)
    with pytest.raises(glyphfair.UnsupportedError, match="UFO"):
        glyphfair.tidy_font(binary, in_place=True)
    with pytest.raises(glyphfair.OptionError, match="in_place"):
        glyphfair.tidy_font(binary, tmp_path / "Other.ufo", in_place=True)
    with pytest.raises(glyphfair.OptionError, match="fair"):
        glyphfair.tidy_font(binary, fair=False)


def test_masters_are_made_to_match_and_their_points_keep_their_labels(font):
    bars = [[(0, y), (400, y), (400, y + 80), (0, y + 80)] for y in (100, 300)]
    first, second = drawn(font, bars), drawn(font, [bars[1][::-1], bars[0]], name="b")
    change = glyphfair.tidy_glyphs([first, second], units_per_em=1000, select=["masters"])
    points = [(step[1][0], step[2]["identifier"]) for step in recorded(second) if step[0] == "addPoint"]
    assert [at for at, _ in points] == bars[0] + bars[1]
    assert [name for _, name in points] == ["c1p0", "c1p1", "c1p2", "c1p3", "c0p3", "c0p2", "c0p1", "c0p0"]
    assert change.old_contour(0, master=1) == 1 and change.point_in_old_contour(1, 0, master=1) == 3


def test_the_paths_of_a_glyphs_layer_are_closed_and_reordered():
    def layer(*paths):
        made = glyphsLib.GSLayer()
        for points in paths:
            path = glyphsLib.GSPath()
            path.nodes, path.closed = [glyphsLib.GSNode(at, "line") for at in points], points[0] != points[-1]
            made.shapes.append(path)
        return made

    low, high = ([(0, y), (400, y), (400, y + 80), (0, y + 80)] for y in (100, 300))
    odd = layer(high, [low[-1], *low])
    glyphfair.tidy_glyphs([layer(low, high), odd], units_per_em=1000, select=["production"])
    assert [(path.closed, [tuple(node.position) for node in path.nodes]) for path in odd.paths] == [(True, low), (True, high)]
