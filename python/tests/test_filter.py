import shutil
import subprocess
import sys

import glyphfair
import pytest
import ufo2ft
import ufoLib2
from conftest import TESTDATA, continuity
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
