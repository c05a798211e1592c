import shutil
import subprocess
import sys

import glyphfair
import pytest
import ufo2ft
import ufoLib2
from conftest import TESTDATA, continuity
from fontTools.misc.bezierTools import cubicPointAtTC
from fontTools.ttLib import TTFont
from glyphfair.filters import SmoothFilter

FILTER = ["--filter", "glyphfair.filters::SmoothFilter"]
CORPUS = TESTDATA.parents[1] / "shared" / "corpus"


def built(tmp_path, source, kind, *flags):
    output = tmp_path / f"{len(list(tmp_path.iterdir()))}.{'otf' if kind == 'otf' else 'ttf'}"
    command = [sys.executable, "-m", "fontmake", source, "-o", kind, "--output-path", output, "--verbose", "ERROR", *flags]
    subprocess.run(command, check=True, cwd=tmp_path)
    subprocess.run(["ots-sanitize", output], check=True)
    return output


def at_masters(path):
    """The share of continuous joins at each master. A sparse master counts only its own glyphs."""
    font = TTFont(path)
    masters = {(): set(font.getGlyphOrder())}
    for name, variations in font["gvar"].variations.items() if "gvar" in font else ():
        for own in variations:
            masters.setdefault(tuple((tag, span[1]) for tag, span in own.axes.items()), set()).add(name)
    glyphs = {peak: font.getGlyphSet(location=dict(peak), normalized=True) for peak in masters}
    return [continuity([glyphs[peak][name] for name in names], font["head"].unitsPerEm) for peak, names in masters.items()]


def kinks(path):
    return sum(map(len, glyphfair.Document.open(path).check(select="interpolation-kink").values()))


@pytest.mark.parametrize("kind", ["ttf", "otf"])
def test_a_static_font_ships_continuous_and_its_source_stays(tmp_path, kind):
    source = shutil.copytree(TESTDATA / "family" / "Light.ufo", tmp_path / "Light.ufo")
    assert at_masters(built(tmp_path, source, kind))[0] < 0.5
    assert at_masters(built(tmp_path, source, kind, *FILTER))[0] > 0.85
    assert (source / "glyphs" / "o.glif").read_bytes() == (TESTDATA / "family" / "Light.ufo" / "glyphs" / "o.glif").read_bytes()


def test_a_variable_font_is_continuous_at_each_master(tmp_path):
    assert min(at_masters(built(tmp_path, TESTDATA / "family" / "Sample.designspace", "variable", *FILTER))) > 0.85


def test_the_lib_key_takes_options():
    def compiled(**options):
        font = ufoLib2.Font.open(TESTDATA / "family" / "Light.ufo")
        font.lib["com.github.googlei18n.ufo2ft.filters"] = [{"name": "smooth", "namespace": "glyphfair.filters", "kwargs": options}]
        return continuity(ufo2ft.compileTTF(font).getGlyphSet().values())

    assert compiled(max_shift=0) < 0.5
    assert compiled(max_shift="none") > 0.85


def test_a_wrong_option_stops_the_build_at_once():
    with pytest.raises(glyphfair.OptionError, match="method"):
        SmoothFilter(method="best")


@pytest.mark.skipif(not CORPUS.is_dir(), reason="the corpus of real fonts is not there")
@pytest.mark.parametrize(
    ("source", "kind", "least"),
    [
        ("ufo/alkalami/Alkalami-Regular.ufo", "ttf", 0.85),
        ("ufo/alkalami/Alkalami-Regular.ufo", "otf", 0.95),
        ("glyphs/league-spartan/LeagueSpartan.glyphs", "variable", 0.95),
    ],
)
def test_real_fonts(tmp_path, source, kind, least):
    smoothed = built(tmp_path, CORPUS / source, kind, "--filter", "...", *FILTER)
    shares = at_masters(smoothed)
    print(source, kind, shares)
    assert min(shares) >= least
    if kind == "variable":
        assert kinks(smoothed) <= kinks(built(tmp_path, CORPUS / source, kind))


def test_a_component_stays_on_the_corner_and_the_anchor_that_lie_on_it():
    arch = [(-200, -200, "line"), (-200, -90, None), (-130, 0, None), (0, 0, "curve"), (100, 0, None), (200, -90, None), (200, -200, "curve")]

    def draw(glyph, points):
        pen = glyph.getPointPen()
        pen.beginPath()
        for x, y, kind in points:
            pen.addPoint((x, y), kind)
        pen.endPath()

    def along(font):
        controls = [complex(point.x, point.y) for point in font["arch"][0].points[:4]]
        return [cubicPointAtTC(*controls, step / 2000) for step in range(2001)]

    def smoothed(add):
        font = ufoLib2.Font()
        draw(font.newGlyph("arch"), arch)
        font.newGlyph("both").getPointPen().addComponent("arch", (1, 0, 0, 1, 300, 0))
        at = along(font)[1400]
        add(font["both"], round(at.real) + 300, round(at.imag))
        assert SmoothFilter()(font) == {"arch"}
        return min(abs(place - complex(round(at.real), round(at.imag))) for place in along(font))

    assert smoothed(lambda *_: None) > 1
    assert smoothed(lambda glyph, x, y: glyph.appendAnchor({"name": "top", "x": x, "y": y})) <= 0.55
    assert smoothed(lambda glyph, x, y: draw(glyph, [(x, y, "line"), (x, y + 90, "line"), (x - 70, y + 90, "line")])) <= 0.55


def test_a_piece_that_two_letters_share_is_the_same_in_both():
    bowl = [(0, 300), (0, 410), (70, 500), (190, 500), (330, 500), (400, 400), (400, 290), (400, 190), (370, 110), (320, 60)]
    bowl += [(280, 20), (230, 0), (160, 0)]
    u = [(40, 120), (15, 160), (0, 230), *bowl, (110, 0), (70, 15), (40, 40)]
    y = [(60, 140), (25, 170), (0, 240), *bowl, (100, 0), (20, 30), (-30, 70)]

    def smoothed(*letters):
        font = ufoLib2.Font()
        for number, points in enumerate(letters):
            pen = font.newGlyph(f"g{number}").getPen()
            pen.moveTo(points[0])
            for first in range(1, len(points), 3):
                pen.curveTo(*points[first : first + 3])
            pen.closePath()
        SmoothFilter()(font)
        return [[(point.x, point.y) for point in font[name][0][3:16]] for name in sorted(font.keys())]

    assert smoothed(u) != smoothed(y)
    first, second = smoothed(u, y)
    assert first == second != bowl
