"""What the filter must not smooth, and the builds that it must stop."""

import logging
import shutil

import glyphfair
import pytest
import ufo2ft
import ufoLib2
from conftest import TESTDATA, continuity
from fontmake.font_project import FontProject
from fontTools.designspaceLib import DesignSpaceDocument
from fontTools.pens.hashPointPen import HashPointPen
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.roundingPen import RoundingPointPen
from fontTools.ttLib import TTFont
from glyphfair.filters import SmoothFilter
from ufo2ft.preProcessor import OTFInterpolatablePreProcessor, OTFPreProcessor

FILTERS = "com.github.googlei18n.ufo2ft.filters"
SMOOTH = {"name": "smooth", "namespace": "glyphfair.filters"}
OTHER = {"name": "sortContours", "include": []}
# The right extreme of the counter of the Light's o. The Bold has it at (390, 250).
ROUGH = '[[rough]]\nglyph = "o"\nat = [470, 250]\n'


@pytest.fixture
def project(tmp_path, monkeypatch):
    shutil.copytree(TESTDATA / "family", tmp_path / "sources")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def drawings(font, **location):
    glyphs = font.getGlyphSet(location=location or None)
    pens = {name: DecomposingRecordingPen(glyphs) for name in glyphs}
    for name, pen in pens.items():
        glyphs[name].draw(pen)
    return {name: pen.value for name, pen in pens.items()}


def both(source, output, /, *, location=None, interpolate=False, **options):
    """The glyphs of each font that fontmake builds, without the filter and with it."""
    results = []
    for folder, filters in (("plain", []), ("smooth", [SmoothFilter(**options)])):
        build, extra = FontProject(), {"interpolate": True} if interpolate else {}
        run = {"ufo": build.run_from_ufos, "designspace": build.run_from_designspace, "glyphs": build.run_from_glyphs}[source.suffix[1:]]
        target = source.parents[1] / "fonts" / folder
        run([str(source)] if source.suffix == ".ufo" else str(source), output=[output], output_dir=str(target), filters=filters, **extra)
        results.append({path.stem: drawings(TTFont(path), **(location or {})) for path in sorted(target.iterdir())})
        shutil.rmtree(target)
    return [(results[0][name], results[1][name]) for name in results[0]]


def changed(plain, smooth):
    return {name for name in plain if plain[name] != smooth[name]}


def right_join(drawing):
    """The second contour's rightmost node, with the handle on either side."""
    end = next(index for index, (verb, _) in enumerate(drawing) if verb == "closePath")
    segments = [points for _, points in drawing[end + 2 : -1]]
    index = max(range(len(segments)), key=lambda index: segments[index][-1][0])
    return (*segments[index][-2:], segments[(index + 1) % len(segments)][0])


@pytest.mark.parametrize("output", ["ttf", "otf"])
@pytest.mark.parametrize("setting", ['exclude = ["U+006F", "*.italic"]', 'rough = ["o", "o.it*"]', 'glyphs = ["n", "s", "*acute"]'])
def test_a_glyph_that_the_project_keeps_is_left_in_its_composites_too(project, setting, output):
    (project / "glyphfair.toml").write_text(setting)
    [(plain, smooth)] = both(project / "sources" / "Light.ufo", output)
    assert "s" in changed(plain, smooth) and not changed(plain, smooth) & {"o", "o.italic"}
    assert all(step in smooth["oacute"] for step in plain["o"])


@pytest.mark.parametrize(("output", "location"), [("otf", None), ("ttf", None), ("variable", {"wght": 700})])
def test_a_rough_join_is_left_in_every_master_and_composite(project, output, location):
    source = project / "sources" / "Sample.designspace"
    assert all(right_join(plain["o"]) != right_join(smooth["o"]) for plain, smooth in both(source, output, location=location))
    (project / "glyphfair.toml").write_text(ROUGH + 'font = "sources/Light.ufo"')
    for plain, smooth in both(source, output, location=location):
        assert "o" in changed(plain, smooth)
        assert right_join(plain["o"]) == right_join(smooth["o"])
        assert all(any(point in points for _, points in smooth["oacute"]) for point in right_join(plain["o"]))


def test_an_instance_leaves_the_glyph_of_a_rough_join_and_says_so(project, caplog):
    source = project / "sources" / "Sample.designspace"
    family = DesignSpaceDocument.fromfile(source)
    family.addInstanceDescriptor(name="Medium", familyName="Sample", styleName="Medium", designLocation={"Weight": 500})
    family.write(source)
    (project / "glyphfair.toml").write_text(ROUGH)
    [(plain, smooth)] = both(source, "otf", interpolate=True)
    assert "s" in changed(plain, smooth) and not changed(plain, smooth) & {"o", "oacute"}
    assert "left 2 glyphs whole" in caplog.text


def test_an_entry_for_one_glyphs_source_holds_for_it_alone(project):
    upright, italic = (shutil.copy(TESTDATA / "SampleFormat3.glyphs", project / "sources" / name) for name in ("A.glyphs", "B.glyphs"))
    (project / "glyphfair.toml").write_text('[[rough]]\nglyph = "o"\nfont = "sources/A.glyphs"')
    assert "o" not in changed(*both(upright, "variable")[0])
    assert "o" not in changed(*both(upright, "variable", source="sources/A.glyphs")[0])
    assert "o" in changed(*both(italic, "variable", source="sources/B.glyphs")[0])


def test_the_configuration_can_be_chosen_and_a_bad_one_stops_the_build(project):
    font = ufoLib2.Font.open(project / "sources" / "Light.ufo")
    (project / "glyphfair.toml").write_text('exclude = "o"')
    (project / "other.toml").write_text('exclude = "s"')
    for config, left in [(None, {"o"}), ("other.toml", {"s"}), ("none", set())]:
        smoothed = SmoothFilter(config=config)(ufoLib2.Font.open(font.path))
        assert {"o", "s"} - smoothed == left
    assert glyphfair.smooth_glyph(font["o"], 1000).changed
    with pytest.raises(glyphfair.OptionError, match="source: there is no Gone.glyphs"):
        SmoothFilter(source="Gone.glyphs")(font)
    (project / "glyphfair.toml").write_text('exlude = "o"')
    with pytest.raises(glyphfair.MalformedError, match="glyphfair.toml: line 1.*exclude"):
        SmoothFilter()(font)


def test_instructed_glyphs_and_their_components_are_left_and_counted(caplog):
    font = ufoLib2.Font.open(TESTDATA / "family" / "Light.ufo")
    plain = ufo2ft.compileTTF(font)
    for name in ("s", "oacute"):
        pen = HashPointPen(font[name].width, plain.getGlyphSet())
        plain["glyf"][name].drawPoints(RoundingPointPen(pen, transformRoundFunc=float), plain["glyf"])
        font[name].lib["public.truetype.instructions"] = {"formatVersion": "1", "id": pen.hash, "assembly": "SVTCA[0]"}
    with caplog.at_level(logging.WARNING):
        smooth = ufo2ft.compileTTF(font, filters=[SmoothFilter()])
    assert [smooth["glyf"][name].program.getBytecode() for name in ("s", "oacute")] == [b"\0", b"\0"]
    assert "o.italic" in changed(drawings(plain), drawings(smooth))
    assert "left 2 glyphs whose TrueType instructions would be lost: o, s" in caplog.text
    assert continuity([ufo2ft.compileOTF(font, filters=[SmoothFilter()]).getGlyphSet()["o"]]) == 1


def variable(lists, filters=None):
    family = DesignSpaceDocument.fromfile(TESTDATA / "family" / "Sample.designspace")
    for font, listed in zip(family.loadSourceFonts(ufoLib2.Font.open), lists):
        font.lib[FILTERS] = listed
    return ufo2ft.compileVariableTTF(family, filters=filters)


@pytest.mark.parametrize(
    ("lists", "filters"),
    [
        ([[], [OTHER]], [..., SmoothFilter()]),
        ([[OTHER, SMOOTH], [SMOOTH]], None),
        ([[], [SMOOTH]], None),
        ([[SMOOTH], []], None),
        ([[SMOOTH], [{**SMOOTH, "kwargs": {"max_shift": 3}}]], None),
    ],
)
def test_masters_that_would_be_smoothed_apart_stop_the_build(lists, filters):
    with pytest.raises(glyphfair.RefusedError, match="in the master Light, but .* in Bold. Each would be smoothed alone"):
        variable(lists, filters)


def test_other_filters_may_differ_after_it():
    assert drawings(variable([[SMOOTH, OTHER], [SMOOTH]])) == drawings(variable([[SMOOTH]] * 2)) != drawings(variable([[]] * 2))


@pytest.mark.parametrize("masters", [1, 2])
def test_none_is_no_limit(masters):
    def node(**options):
        # The radii at (0, 0) are 162 and 648. They agree when the node divides its handles 2 to 1.
        fonts = [ufoLib2.Font() for _ in range(masters)]
        for font in fonts:
            pen = font.newGlyph("a").getPen()
            pen.moveTo((-300, -600))
            pen.curveTo((-300, -300), (-180, 0), (0, 0))
            pen.curveTo((180, 0), (300, -75), (300, -270))
            pen.endPath()
        filters = [SmoothFilter(method="nodes", **options)]
        if masters == 1:
            return OTFPreProcessor(fonts[0], filters=filters).process()["a"][0][3].x
        return OTFInterpolatablePreProcessor(fonts, filters=filters).process()[0]["a"][0][3].x

    assert (node(), node(max_shift=None), node(max_shift="none")) == (0, 60, 60)
