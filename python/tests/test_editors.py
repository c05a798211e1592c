"""Selections, edits and Glyphs layers, on the objects of each library."""

import defcon
import fontParts.fontshell
import glyphfair
import glyphsLib
import pytest
import ufoLib2
from conftest import TESTDATA, continuity, curve_joins
from fontTools.pens.recordingPen import RecordingPointPen
from glyphsLib.classes import GSComponent, GSGlyph, GSHint, GSLayer, GSNode, GSPath
from glyphsLib.types import IndexPath

UFO_FONTS = {"ufoLib2": ufoLib2.Font, "defcon": defcon.Font, "fontParts": fontParts.fontshell.RFont}
# The radii at (0, 0) are 54 and 216. They agree when the node divides its handles 2 to 1, at (20, 0).
JUMP = [(-100, -200, "move"), (-100, -100, None), (-60, 0, None), (0, 0, "curve"), (60, 0, None), (100, -25, None), (100, -90, "curve")]
FAR_JUMP = [(x + 900, y + 5, kind) for x, y, kind in JUMP[:-1]] + [(1000, -95, "curve")]
# Needless nodes on its foot and its top.
BOX = [(x, y, "line") for x, y in [(0, 0), (150, 0), (300, 0), (300, 400), (120, 400), (0, 400)]]
# Its curve has no node at its extreme, (297.5, 250).
BULGE = [(0, 0, "line"), (200, 0, "line"), (330, 130, None), (330, 370, None), (200, 500, "curve"), (0, 500, "line")]


@pytest.fixture(params=[*UFO_FONTS, "glyphsLib"])
def drawn(request):
    """Makes a glyph of some contours."""
    fonts = []

    def draw(*contours):
        if request.param == "glyphsLib":
            return layer_of(*contours)
        fonts.append(UFO_FONTS[request.param]())
        return draw_into(fonts[-1].newGlyph("a"), contours)

    return draw


def draw_into(glyph, contours):
    pen = glyph.getPointPen()
    for contour in contours:
        pen.beginPath()
        for x, y, kind in contour:
            pen.addPoint((x, y), kind)
        pen.endPath()
    return glyph


def layer_of(*contours):
    layer = GSLayer()
    layer.parent = GSGlyph("a")
    return draw_into(layer, contours)


def contours_of(glyph):
    return list(getattr(glyph, "paths", glyph))


def point_at(glyph, x, y):
    for contour in contours_of(glyph):
        for point in getattr(contour, "nodes", None) or getattr(contour, "points", contour):
            if (tuple(point.position) if isinstance(point, GSNode) else (point.x, point.y)) == (x, y):
                return point
    raise AssertionError(f"no point is at {x}, {y}")


def naked(point):
    return point.naked() if hasattr(point, "naked") else point


def points(glyph):
    pen = RecordingPointPen()
    glyph.drawPoints(pen)
    return [(*arguments[0], arguments[1]) for call, arguments, _ in pen.value if call == "addPoint"]


def slid(contour):
    return [*contour[:3], (20, 0, "curve"), *contour[4:]]


def test_a_contour_is_smoothed_and_the_rest_of_its_glyph_stays(drawn):
    glyph = drawn(FAR_JUMP, JUMP)
    assert glyphfair.smooth_glyph(contours_of(glyph)[1], 1000, max_shift=None).changed
    assert points(glyph) == FAR_JUMP + slid(JUMP)


def test_a_contour_is_tidied_and_never_removed(drawn):
    glyph = drawn([(700, 700, "line")], BOX)
    for contour in contours_of(glyph):
        glyphfair.tidy_glyph(contour, 1000)
    assert points(glyph) == [(700, 700, "line"), *(point for point in BOX if point[0] in (0, 300))]


def test_an_object_whose_points_are_not_what_it_draws_changes_no_master(drawn):
    class Backwards(list):
        def drawPoints(self, pen):
            for contour in reversed(self):
                contour.drawPoints(pen)

    glyph, other = drawn(JUMP, FAR_JUMP), draw_into(ufoLib2.objects.Glyph(), [FAR_JUMP, JUMP])
    with pytest.raises(glyphfair.UnsupportedError, match="Backwards cannot be changed"):
        glyphfair.smooth_glyphs([glyph, Backwards(other)], 1000, max_shift=None)
    assert (points(glyph), points(other)) == (JUMP + FAR_JUMP, FAR_JUMP + JUMP)


@pytest.mark.parametrize("choose", [lambda glyph: point_at(glyph, 0, 0), lambda glyph: point_at(glyph, 60, 0), lambda _: (1, 1)])
def test_only_the_chosen_node_is_checked_and_smoothed(drawn, choose):
    glyph = drawn(FAR_JUMP, JUMP)
    assert len(glyphfair.check_glyph(glyph, 1000)) == 2
    assert [finding.at for finding in glyphfair.check_glyph(glyph, 1000, nodes=[choose(glyph)])] == [(0, 0)]
    assert not glyphfair.smooth_glyph(glyph, 1000, nodes=[], max_shift=None).changed
    glyphfair.smooth_glyph(glyph, 1000, nodes=[choose(glyph)], max_shift=None)
    assert points(glyph) == FAR_JUMP + slid(JUMP)


def test_a_choice_holds_in_the_masters_that_interpolate_and_no_others(drawn):
    other, same, chosen = drawn(BOX, JUMP), drawn(FAR_JUMP, JUMP), drawn(FAR_JUMP, JUMP)
    glyphfair.smooth_glyphs([other, same, chosen], 1000, nodes=[point_at(chosen, 0, 0)], max_shift=None)
    assert points(chosen) == points(same) == FAR_JUMP + slid(JUMP)
    assert points(other) == BOX + JUMP


def test_a_wrong_choice_is_named(drawn):
    glyph = drawn(JUMP)
    for wrong in ([point_at(drawn(JUMP), 0, 0)], [(0, 9)], [(1, 0)], [(0.5, 0)], ["top"], (0, 1), 3):
        with pytest.raises(glyphfair.OptionError, match="nodes: "):
            glyphfair.smooth_glyph(glyph, 1000, nodes=wrong, max_shift=None)
    assert points(glyph) == JUMP


def test_a_choice_in_quadratics_adds_no_points(drawn):
    spline = [(0, 0, "move"), (0, 100, None), (40, 200, None), (400, 260, None), (460, 260, "qcurve")]
    glyph = drawn(spline, FAR_JUMP)
    found = glyphfair.check_glyph(glyph, 1000, select="implied-jump", nodes=[point_at(glyph, 0, 100)])
    assert [finding.at for finding in found] == [(20, 150)]
    assert glyphfair.smooth_glyph(glyph, 1000, nodes=[point_at(glyph, 900, 5)], max_shift=None).changed
    assert points(glyph)[:5] == spline


def test_only_the_chosen_nodes_are_tidied(drawn):
    glyph = drawn(BOX, [(x + 900, y, kind) for x, y, kind in BULGE], [(700, 700, "line")])
    before = points(glyph)
    glyphfair.tidy_glyph(glyph, 1000, nodes=[point_at(glyph, 120, 400)])
    assert points(glyph) == [point for point in before if point[:2] != (120, 400)]
    glyphfair.tidy_glyph(glyph, 1000, nodes=[point_at(glyph, *at) for at in [(1100, 0), (1100, 500), (700, 700)]])
    assert [point[:2] for point in points(glyph) if point[2] == "curve"] == [pytest.approx((1197.5, 250), abs=0.5), (1100, 500)]
    assert (150, 0, "line") in points(glyph) and len(contours_of(glyph)) == 2


def test_the_points_that_tidying_leaves_are_the_same_objects(drawn):
    glyph = drawn([(700, 700, "line")], [BULGE[0], (100, 0, "line"), *BULGE[1:]])
    kept = {(x, y): naked(point_at(glyph, x, y)) for x, y, kind in BULGE if kind}
    glyphfair.tidy_glyph(glyph, 1000)
    assert [kind for _, _, kind in points(glyph)] == ["line", "line", None, None, "curve", None, None, "curve", "line"]
    assert points(glyph)[0] == BULGE[0]
    assert all(naked(point_at(glyph, *at)) is point for at, point in kept.items())


def test_raising_a_contour_that_starts_at_a_handle_keeps_its_nodes(drawn):
    glyph = drawn([(600, 500, None), (300, 500, "qcurve"), (0, 250, None), (300, 0, "qcurve"), (600, 0, None)])
    nodes = [naked(point_at(glyph, 300, y)) for y in (0, 500)]
    change = glyphfair.tidy_glyph(glyph, 1000, select="wrong-mark", marked=False)
    assert change.is_raised and {point[:2] for point in points(glyph)} == {point.at for point in change.glyph.drawings[0].contours[0]}
    assert [point[2] for point in points(glyph)] == ["curve", None, None] * (len(points(glyph)) // 3)
    assert all(naked(point_at(glyph, 300, y)) is node for y, node in zip((0, 500), nodes))


def test_an_edit_moves_a_node_and_leaves_it_continuous(drawn):
    sample = ufoLib2.Font.open(TESTDATA / "family" / "Light.ufo")["o"]
    glyphfair.smooth_glyph(sample, 1000)
    glyph = drawn([(point.x, point.y, point.type) for point in sample[0]])
    x, y, _ = points(glyph)[3]
    glyphfair.edit_glyph(glyph, 1000, point_at(glyph, x, y), move=(0, 6))
    assert points(glyph)[3] == (x, y + 6, "curve") and continuity([glyph]) == 1
    before = points(glyph)
    with pytest.raises(glyphfair.NoSolutionError):
        glyphfair.edit_glyph(glyph, 1000, point_at(glyph, x, y + 6), move=(-900, 0))
    with pytest.raises(glyphfair.OptionError, match="this is a handle"):
        glyphfair.edit_glyph(glyph, 1000, point_at(glyph, *before[1][:2]), move=(0, 6))
    assert points(glyph) == before


def test_chosen_nodes_move_together_and_a_chosen_handle_moves_no_node(drawn):
    glyph = drawn(BOX, JUMP)
    glyphfair.move_nodes(glyph, 1000, [point_at(glyph, *at) for at in [(300, 0), (300, 400), (100, -90), (-60, 0)]], (7, 0))
    expected = [(x + 7 * (x in (100, 300)), y, kind) for x, y, kind in BOX + JUMP if kind]
    assert [point for point in points(glyph) if point[2]] == expected


@pytest.mark.parametrize("name", ["SampleFormat2.glyphs", "SampleFormat3.glyphs"])
@pytest.mark.parametrize("work", ["smooth", "tidy"])
def test_layers_end_as_their_file_does(tmp_path, name, work):
    font, document = glyphsLib.GSFont(TESTDATA / name), glyphfair.Document.open(TESTDATA / name)
    document.apply(getattr(document, work)())
    document.save(tmp_path / name)
    assert continuity(font.glyphs["o"].layers) < 0.5
    for glyph, expected in zip(font.glyphs, glyphsLib.GSFont(tmp_path / name).glyphs):
        # A file's masters are solved in the order of their locations.
        places = [list(drawing.master.location.values()) for drawing in document[glyph.name].drawings]
        layers = [layer for _, layer in sorted(zip(places, glyph.layers), key=lambda pair: pair[0])]
        getattr(glyphfair, f"{work}_glyphs")(layers, font.upm, marked=True)
        assert [points(layer) for layer in glyph.layers] == [points(layer) for layer in expected.layers]
    assert continuity(font.glyphs["o"].layers) == 1


def hinted(layer, kind, **ends):
    hint = GSHint()
    hint.type = kind
    for key, end in ends.items():
        setattr(hint, key, end if isinstance(end, GSNode) else IndexPath(end))
    layer.hints.append(hint)
    return hint


def test_hints_mean_the_same_nodes_after_tidying():
    layer = layer_of([(700, 700, "line")], BOX)
    layer.shapes = [GSComponent("o"), *layer.paths]
    layer.selection = [point_at(layer, 150, 0), point_at(layer, 300, 0)]
    # A path's first node is listed last, and a component counts as a shape.
    stem, ghost = hinted(layer, "Stem", origin=[2, 1], target=[2, 3]), hinted(layer, "TopGhost", origin=[2, 4], target=["down"])
    by_node = hinted(layer, "Stem", originNode=point_at(layer, 300, 400))
    glyphfair.tidy_glyph(layer, 1000)
    assert [point[:2] for point in points(layer)] == [(0, 0), (300, 0), (300, 400), (120, 400), (0, 400)]
    places = [tuple(layer.shapes[shape].nodes[node].position) for shape, node in (stem.origin, stem.target, ghost.origin)]
    assert places == [(300, 0), (120, 400), (0, 400)] and ghost.target.value == ["down"]
    assert by_node.originNode is point_at(layer, 300, 400)
    assert layer.selection == [point_at(layer, 300, 0)]


@pytest.mark.parametrize(("kind", "origin", "is_divided"), [("Stem", [0, 0], True), ("Corner", [0, 0], False), ("Cap", [0, 0], False), ("Stem", [0, 3, 0], False)])
def test_a_segment_that_a_hint_stands_for_gains_no_node(kind, origin, is_divided):
    layer = layer_of(BULGE)
    hinted(layer, kind, origin=origin)
    assert glyphfair.tidy_glyph(layer, 1000).adds_or_removes_points == is_divided


def test_a_format_2_hint_counts_paths_wherever_the_components_are_listed():
    font, layer = glyphsLib.GSFont(), layer_of([(700, 700, "line")], BOX)
    font.glyphs.append(layer.parent)
    # As glyphsLib has it up to 6.14.
    layer.shapes = [GSComponent("o"), *layer.paths]
    stem = hinted(layer, "Stem", origin=[1, 1], target=[1, 3])
    glyphfair.tidy_glyph(layer, 1000)
    assert [tuple(layer.paths[path].nodes[node].position) for path, node in (stem.origin, stem.target)] == [(300, 0), (120, 400)]


def referring_ufo(path):
    """With a lib as glyphsLib writes it, and identifiers inside a hinting program."""
    font = ufoLib2.Font()
    for name in ["hinted", "programmed", "_corner.serif"]:
        draw_into(font.newGlyph(name), [[(700, 700, "line")], BOX, [(x + 900, y, kind) for x, y, kind in BULGE]])
    font["hinted"].getPen().addComponent("programmed", (1, 0, 0, 1, 0, 900))
    font["hinted"].lib = {
        "com.schriftgestaltung.hints": [{"type": "Corner", "origin": [3, 0]}, {"type": "Stem", "origin": [2, 1], "target": "down"}],
        "com.schriftgestaltung.Glyphs.shapeOrder": "PCPP",
        "com.schriftgestaltung.Glyphs.nodeUserData.1.3": {"note": "kept"},
    }
    font["programmed"][0].identifier, font["programmed"][1][1].identifier, font["programmed"][1][4].identifier = "c1", "p1", "p2"
    font["programmed"].lib = {"program": 'align point="p1" contour="c1"'}
    font.save(path)


@pytest.mark.parametrize("open_font", [ufoLib2.Font.open, defcon.Font, fontParts.fontshell.RFont])
def test_glyphs_keep_and_renumber_the_points_that_their_file_does(tmp_path, open_font):
    referring_ufo(tmp_path / "A.ufo")
    glyphfair.tidy_font(tmp_path / "A.ufo", tmp_path / "B.ufo")
    font, expected = open_font(str(tmp_path / "A.ufo")), ufoLib2.Font.open(tmp_path / "B.ufo")
    for glyph in font:
        glyphfair.tidy_glyph(glyph, 1000)
        assert points(glyph) == points(expected[glyph.name]) and dict(naked(glyph).lib) == expected[glyph.name].lib
    assert [[len(contour) for contour in expected[name]] for name in ["hinted", "programmed", "_corner.serif"]] == [[5, 6], [1, 5, 9], [1, 6, 6]]
    assert expected["hinted"].lib == {
        "com.schriftgestaltung.hints": [{"type": "Corner", "origin": [2, 0]}, {"type": "Stem", "origin": [1, 0], "target": "down"}],
        "com.schriftgestaltung.Glyphs.shapeOrder": "CPP",
        "com.schriftgestaltung.Glyphs.nodeUserData.0.2": {"note": "kept"},
    }


def test_one_contour_is_tidied_and_its_glyphs_lib_renumbered(tmp_path):
    referring_ufo(tmp_path / "A.ufo")
    font = defcon.Font(tmp_path / "A.ufo")
    glyphfair.tidy_glyph(font["hinted"][1], 1000)
    assert [hint["origin"] for hint in font["hinted"].lib["com.schriftgestaltung.hints"]] == [[3, 0], [2, 0]]
    assert "com.schriftgestaltung.Glyphs.nodeUserData.1.2" in font["hinted"].lib


def test_names_and_locks_hold_in_a_layer():
    layer = layer_of(BOX, FAR_JUMP)
    point_at(layer, 150, 0).name, layer.paths[1].locked = "middle", True
    glyphfair.tidy_glyph(layer, 1000, max_shift=None)
    assert points(layer) == BOX[:4] + BOX[5:] + FAR_JUMP and point_at(layer, 150, 0).name == "middle"
    layer = layer_of(JUMP)
    layer.parent.locked = True
    assert not glyphfair.smooth_glyph(layer, 1000, max_shift=None).changed


def test_a_layer_as_glyphs_has_it_with_methods_for_attributes_and_numbers_for_hint_types(monkeypatch):
    layer = layer_of([(0, 0, "line"), (300, 0, "line"), (300, 400, "line"), (120, 400, "line"), (0, 400, "line")], JUMP)
    corner, needless, locked = point_at(layer, 300, 0), point_at(layer, 120, 400), point_at(layer, 0, 0)
    monkeypatch.setattr(GSNode, "locked", lambda node: node is locked or node.parent is layer.paths[1], raising=False)
    layer.selection, hint = [corner, needless], hinted(layer, 16, originNode=corner)
    glyphfair.tidy_glyph(layer, 1000, max_shift=None)
    assert points(layer) == [(0, 0, "line"), (300, 0, "line"), (300, 400, "line"), (0, 400, "line"), *JUMP]
    assert layer.selection == [corner] and hint.originNode is corner


def test_a_path_of_other_curves_is_left_and_a_whole_glyph_is_refused():
    layer = layer_of(JUMP)
    hobby = GSPath()
    hobby.nodes = [GSNode(at, "hobby") for at in [(0, 500), (100, 600), (0, 700)]]
    layer.paths.insert(0, hobby)
    before = [tuple(node.position) for node in hobby.nodes]
    glyphfair.smooth_glyph(layer, 1000, max_shift=None)
    assert [tuple(node.position) for node in hobby.nodes] == before and max(curve_joins(layer.paths[1])) < 1e-9
    with pytest.raises(glyphfair.MalformedError, match="GSGlyph is not"):
        glyphfair.smooth_glyph(layer.parent, 1000)
