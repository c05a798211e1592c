import io
import shutil
import threading

import glyphfair
import pytest
import ufoLib2
from conftest import TESTDATA, continuity
from fontTools.ttLib import TTFont


def test_a_family_is_smoothed_saved_and_restored(tmp_path):
    folder = shutil.copytree(TESTDATA / "family", tmp_path / "family")
    glif = folder / "Bold.ufo" / "glyphs" / "o.glif"
    original = glif.read_bytes()
    document = glyphfair.Document.open(folder / "Sample.designspace")
    assert [master.name for master in document.masters][:2] == ["Light", "Bold"]
    assert "o" in document.check()
    document.apply(document.smooth())
    assert "o" in document.unsaved and glif.read_bytes() == original
    document.save()
    assert continuity([ufoLib2.Font.open(folder / "Bold.ufo")["o"]]) == 1
    assert "o" in document.undo()
    document.save()
    assert glif.read_bytes() == original


def test_bytes_in_and_out_with_an_edit():
    document = glyphfair.Document.from_bytes((TESTDATA / "Sample.otf").read_bytes())
    node = next(node for node in document["o"].nodes() if node.at == (520, 250))
    document.apply(document["o"].edit(node.id, move=(0, 6)))
    program = TTFont(io.BytesIO(document.to_bytes())).getGlyphSet()
    pen = ufoLib2.objects.Glyph()
    program["o"].draw(pen.getPen())
    assert (520, 256) in [(point.x, point.y) for point in pen[0]]
    with pytest.raises(glyphfair.NoSolutionError):
        document["o"].edit(node.id, move=(-900, 0))


def test_an_exact_edit_that_crushes_a_handle_is_made_with_a_warning(tmp_path):
    font = ufoLib2.Font(info={"unitsPerEm": 1000})
    pen = font.newGlyph("a").getPen()
    pen.moveTo((-300, 100))
    pen.curveTo((-300, 0), (-100, 0), (0, 0))
    pen.curveTo((100, 0), (300, 0), (300, 100))
    pen.endPath()
    font.save(tmp_path / "Font.ufo")
    glyph = glyphfair.Document.open(tmp_path / "Font.ufo")["a"]
    node = next(node for node in glyph.nodes() if node.at == (0, 0))
    # The node is flat, so the far handles stay level with it, and shrink from 100 units to 20.
    assert "the handle at 300,80 keeps under 40% of its length" in glyph.edit(node.id, move=(0, 80)).warnings
    assert "too short a handle" in glyph.edit(node.id, move=(0, 80), nearest=True).shortfall


def test_nodes_follow_alone_and_together():
    glyph = glyphfair.Document.open(TESTDATA / "Sample.ufo")["o"].smooth().glyph
    first, second, *_ = nodes = glyph.nodes()
    with pytest.raises(glyphfair.NoSolutionError):
        glyph.edit(first.id, move=(-900, 0))
    far = glyph.edit(first.id, move=(-900, 0), follow=True)
    assert far.glyph.nodes()[0].at == (first.at[0] - 900, first.at[1])
    lost = [old.id for old, new in zip(nodes, far.glyph.nodes()) if old.is_continuous and not new.is_continuous]
    assert far.broken_joins == lost

    chosen = [first.id, second.id, nodes[-1].id]
    together = glyph.move_nodes(chosen, (6, -4))
    assert together.broken_joins == []
    for old, new in zip(nodes, together.glyph.nodes()):
        assert new.at == ((old.at[0] + 6, old.at[1] - 4) if old.id in chosen else old.at)


def test_a_drawing_has_what_ufolib_reads():
    expected = ufoLib2.Font.open(TESTDATA / "Sample.ufo")["oacute"]
    (drawing,) = glyphfair.Document.open(TESTDATA / "Sample.ufo")["oacute"].drawings
    assert drawing.advance == expected.width
    assert drawing.components == [glyphfair.Component(part.baseGlyph, tuple(part.transformation)) for part in expected.components]


def test_errors_are_typed(tmp_path):
    with pytest.raises(glyphfair.FileError, match="missing.ufo"):
        glyphfair.Document.open(tmp_path / "missing.ufo")
    font = shutil.copytree(TESTDATA / "Sample.ufo", tmp_path / "Font.ufo")
    (font / "glyphs" / "c.glif").write_text("<glyph")
    document = glyphfair.Document.open(font)
    with pytest.raises(glyphfair.MalformedError) as raised:
        document.smooth()
    assert (raised.value.glyph, raised.value.path.name) == ("c", "c.glif")
    errors = []
    assert "o" in document.smooth(on_error=errors.append) and len(errors) == 1
    with pytest.raises(glyphfair.RefusedError, match="force=True"):
        document.save(shutil.copytree(font, tmp_path / "Other.ufo"))
    with pytest.raises(KeyError):
        document["nothing"]


def test_threads_can_share_a_document():
    document = glyphfair.Document.open(TESTDATA / "Sample.otf")
    document.apply(document.smooth())
    smoothed, results = document.to_bytes(), []
    work = [lambda: (document.undo(), document.redo())] + [lambda: results.append(document.to_bytes())] * 8
    threads = [threading.Thread(target=job) for job in work]
    for step in ("start", "join"):
        for thread in threads:
            getattr(thread, step)()
    assert len(results) == 8 and set(results) <= {smoothed, (TESTDATA / "Sample.otf").read_bytes()}
