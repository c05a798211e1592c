"""What the studio proposes is what the commands do: the same bytes, under the same exemptions."""

import http.client
import json
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from urllib.parse import urlsplit

import ufoLib2
from common import TESTDATA, Case, glyphfair
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from playwright.sync_api import Page, expect

from studio import NODE, is_continuous, pixel, points, press, sample, saved, served, settle, show, studio, told

#: Each button of the switch, and the command that it stands for.
COMMANDS = {"Smooth": ["smooth"], "Kinks": ["smooth", "--kinks", "fix"], "Fair": ["smooth", "--fair"], "Tidy": ["tidy"]}


def files(folder: Path) -> dict[Path, bytes]:
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file() and path.name != "glyphfair.toml"}


def choose(page: Page, treatment: str) -> None:
    page.locator("#treatments").get_by_text(treatment).click()
    settle(page)
    expect(page.locator("#command")).to_have_text(" ".join(["As glyphfair", *COMMANDS[treatment]]))


def agrees(page: Page, scratch: Path, font: Path, output: str, treatment: str = "Smooth", *flags: str) -> None:
    """Accept all and Save write what the command writes, and that is not the font as it was."""
    folders = [scratch / f"{font.name} {output} {treatment} {who}" for who in ("command", "studio", "nobody")]
    for folder in folders:
        folder.mkdir()
    glyphfair(*COMMANDS[treatment], font, "-o", folders[0] / output, *flags)
    with served(font, "-o", folders[2] / output, *flags) as (_, address):
        url = urlsplit(address)
        connection = http.client.HTTPConnection(url.netloc)
        connection.request("POST", url.path + "api", json.dumps({"request": {"do": "save"}}))
        assert "notes" in json.load(connection.getresponse())["result"]
    with studio(page, font, "-o", folders[1] / output, *flags):
        choose(page, treatment)
        press(page, "Shift+Enter", " glyph")
        press(page, "Control+s", "Saved")
    wanted, made, untouched = map(files, folders)
    differing = [path for path in wanted.keys() | made.keys() if wanted.get(path) != made.get(path)]
    assert not differing and made != untouched, (font.name, output, treatment, differing)


def zipped(scratch: Path) -> Path:
    with zipfile.ZipFile(scratch / "Sample.ufoz", "w") as archive:
        for path in sorted((TESTDATA / "Sample.ufo").rglob("*")):
            archive.write(path, path.relative_to(TESTDATA))
    return scratch / "Sample.ufoz"


def package(scratch: Path) -> Path:
    """The sample Glyphs source, with a file for each glyph."""
    text, folder = (TESTDATA / "SampleFormat3.glyphs").read_text(), scratch / "Sample.glyphspackage"
    (folder / "glyphs").mkdir(parents=True)
    start = depth = 0
    first = text.index("\nglyphs = (") + len("\nglyphs = (")
    for place in range(first, len(text)):
        start = place if depth == 0 else start
        depth += (text[place] in "({") - (text[place] in ")}")
        if depth == 0 and text[place] == "}":
            (folder / "glyphs" / f"{start:06}.glyph").write_text(text[start : place + 1])
        if depth < 0:
            break
    (folder / "fontinfo.plist").write_text(text[: first - len("glyphs = (")] + text[place + len(");\n") :])
    return folder


def with_scaled_composite(scratch: Path) -> Path:
    font = TTFont(TESTDATA / "Sample.ttf")
    pen = TTGlyphPen(font.getGlyphSet())
    pen.addComponent("o", (0.6, 0, 0, 1.3, 0, 0))
    pen.addComponent("s", (0.3, 0.1, 0, 0.3, 600, 0))
    font["glyf"]["oacute"] = pen.glyph()
    font.save(scratch / "Scaled.ttf")
    return scratch / "Scaled.ttf"


def all_quadratic(scratch: Path) -> Path:
    """A UFO without smooth marks, which gains them only if all its glyphs are raised."""
    binary, font = TTFont(TESTDATA / "Sample.ttf").getGlyphSet(), ufoLib2.Font()
    for name in "onse":
        binary[name].draw(font.newGlyph(name).getPen())
        for point in (point for contour in font[name] for point in contour):
            point.smooth = False
    font.save(scratch / "Quadratic.ufo")
    return scratch / "Quadratic.ufo"


def accept_all_gives_the_commands_bytes_in_sources(page: Page, scratch: Path) -> None:
    sources = [TESTDATA / "Sample.ufo", zipped(scratch), TESTDATA / "Sample.ufo/glyphs/o.glif", TESTDATA / "family/Sample.designspace"]
    sources += [TESTDATA / "SampleFormat2.glyphs", TESTDATA / "SampleFormat3.glyphs", package(scratch), all_quadratic(scratch)]
    for font in sources:
        for treatment in ("Smooth", "Tidy"):
            agrees(page, scratch, font, font.name, treatment)


def accept_all_gives_the_commands_bytes_in_binaries(page: Page, scratch: Path) -> None:
    for name in ("Sample.otf", "Sample.ttf", "SampleVariable.otf", "SampleVariable.ttf", "SampleWithMetadata.woff", "SampleWithMetadata.woff2"):
        agrees(page, scratch, TESTDATA / name, name)


def accept_all_gives_the_commands_bytes_in_conversions(page: Page, scratch: Path) -> None:
    for font in (TESTDATA / "Sample.ttf", with_scaled_composite(scratch)):
        for output, treatment in [("Out.otf", "Smooth"), ("Out.ufo", "Smooth"), ("Out.ufo", "Tidy")]:
            agrees(page, scratch, font, output, treatment)
    agrees(page, scratch, TESTDATA / "Sample.otf", "Out.ufo", "Tidy")


def accept_all_gives_the_commands_bytes_with_each_option(page: Page, scratch: Path) -> None:
    agrees(page, scratch, TESTDATA / "Faults.ufo", "Out.ufo", "Kinks")
    agrees(page, scratch, TESTDATA / "Faults.ufo", "Out.ufo", "Fair")
    agrees(page, scratch, TESTDATA / "Points.ufo", "Out.ufo", "Tidy")
    agrees(page, scratch, TESTDATA / "Faults.ufo", "Out.ufo", "Smooth", "--inflections", "balance")
    font = sample(scratch)
    (scratch / "glyphfair.toml").write_text('exclude = ["*.italic"]\nrough = ["n", { glyph = "o", at = [520, 250] }, { glyph = "[Cc]" }]\n')
    agrees(page, scratch, font, "Rough.ufo")
    agrees(page, scratch, font, "Rough.ufo", "Tidy")
    agrees(page, scratch, font, "Some.ufo", "Smooth", "--glyphs", "o,n,s")
    source = scratch / "Locked.glyphs"
    locked, count = re.subn("glyphname = o;", "glyphname = o;\nlocked = 1;", (TESTDATA / "SampleFormat3.glyphs").read_text())
    source.write_text(locked)
    assert count
    agrees(page, scratch, source, "Out.glyphs", "Smooth", "--no-config")


def the_list_has_every_glyph_that_would_change(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    glyphfair("smooth", font, "-o", scratch / "Out.ufo")
    old, new = files(font), files(scratch / "Out.ufo")
    # With a rule that finds nothing in the sample, no glyph is listed for a finding.
    with studio(page, font, "--select", "stray-point"):
        expect(page.locator("#glyphs button", has_text="changes")).to_have_count(sum(old[path] != new[path] for path in old))
        expect(page.locator("#accept-glyph")).to_be_enabled()
        press(page, "Shift+Enter", "Smoothed")
        press(page, "Control+s", "Saved")
        assert files(font) == new != old
        expect(page.locator("#figures")).to_contain_text("0 glyphs to review")


def the_list_and_the_panel_count_alike(page: Page, scratch: Path) -> None:
    with studio(page, sample(scratch, "family") / "Sample.designspace"):
        show(page, "o")
        count = page.locator("#findings button").count()
        expect(page.locator("#glyphs [aria-current=true] .tally")).to_have_text(str(count))
        expect(page.locator("#proposal")).to_contain_text(f"of {count},")


def every_ring_that_promises_a_fix_can_be_accepted(page: Page, scratch: Path) -> None:
    font = ufoLib2.Font()
    pen = font.newGlyph("o").getPen()
    # A unit from symmetric, so that no node may slide without its mirror image.
    pen.moveTo((300, 0))
    for curve in [(453, 0, 560, 116, 560, 260), (560, 436, 458, 520, 300, 520), (142, 520, 40, 436, 40, 259), (40, 115, 148, 0, 300, 0)]:
        pen.curveTo(*zip(curve[::2], curve[1::2], strict=True))
    pen.closePath()
    font.save(scratch / "O.ufo")
    for path, treatment in [(scratch / "O.ufo", "Smooth"), (sample(scratch), "Fair"), (scratch / "Sample.ufo", "Tidy")]:
        with studio(page, path):
            choose(page, treatment)
            show(page, "o")
            rows = page.locator("#findings .fixable")
            count, everything = rows.count(), page.locator("#findings button").count()
            assert count, (path.name, treatment)
            for number in range(count):
                rows.nth(number).click()
                expect(page.locator("#proposal")).to_contain_text("This one fixes")
                press(page, "a", "a join of o")
                assert page.locator("#findings button").count() < everything
                press(page, "Control+z", "Undone")
                page.keyboard.press("Escape")
                expect(page.locator("#proposal")).to_contain_text("Accept fixes")


def tidying_adds_and_removes_points_through_undo_and_reloads(page: Page, scratch: Path) -> None:
    font, expected = sample(scratch, "Points.ufo"), scratch / "Expected.ufo"
    source = ufoLib2.Font.open(font)
    source["twin"] = source["needless-point"].copy()
    source["twin"].move((30, 0))
    source.save()
    original = files(font)
    glyphfair("tidy", font, "-o", expected)

    def touch() -> None:
        with told(page, "Reloaded"):
            (font / "note.txt").write_text("saved by another program")
        with told(page, "Reloaded"):
            (font / "note.txt").unlink()

    with studio(page, font, "--tidy"):
        expect(page.locator("#rule")).to_contain_text("needless-point")
        show(page, "missing-extreme")
        expect(page.locator("#canvas .added")).not_to_have_count(0)
        show(page, "needless-point")
        expect(page.locator("#canvas .removed")).not_to_have_count(0)
        press(page, "Enter", "Tidied needless-point and 1 other glyph")
        press(page, "Control+s", "Saved")
        assert len(points(font, "twin")) < len(source["twin"][0])
        # Undone after a save, the points that the file has lost must come back over a reload.
        press(page, "Control+z", "Undone")
        touch()
        press(page, "Control+s", "Saved")
        assert points(font, "twin") == [complex(point.x, point.y) for point in source["twin"][0]]
        page.fill("#search", "")
        expect(page.locator("#accept-all")).to_have_text("Accept all")
        page.click("#accept-all")
        expect(page.locator("#message")).to_contain_text("Tidied")
        touch()
        press(page, "Control+s", "Saved")
        assert files(font) == files(expected) != original


def tidying_is_off_where_the_command_refuses_it(page: Page, scratch: Path) -> None:
    master = sample(scratch, "family") / "Bold.ufo"
    cases: list[tuple[list[str | Path], str]] = [
        ([master], "Sample.designspace names this as a master"),
        ([TESTDATA / "Sample.otf", "-o", scratch / "Out.otf"], "into a UFO"),
        ([TESTDATA / "SampleVariable.ttf", "-o", scratch / "Out.ttf"], "variable"),
    ]
    for (font, *flags), why in cases:
        refused = subprocess.run([sys.argv[1], "studio", font, "--tidy", "--no-open", *flags], capture_output=True, text=True, check=False, timeout=20)
        assert refused.returncode == 2 and why in refused.stderr
        with studio(page, Path(font), *flags):
            expect(page.locator("#tidied")).to_be_disabled()
            expect(page.locator("#not-tidied")).to_contain_text(why)


def what_is_kept_or_excluded_is_not_proposed(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    old = files(font)
    with studio(page, font):
        show(page, "n")
        press(page, "Shift+K", "Kept n")
        show(page, "o")
        page.mouse.click(*pixel(page, NODE))
        press(page, "k", "Kept a join")
        press(page, "Control+s", "Saved")
    shutil.copytree(font, scratch / "Same.ufo")
    with studio(page, font, "--exclude", "s"):
        for glyph, words in [("n", "Kept as drawn"), ("s", "Excluded")]:
            show(page, glyph)
            expect(page.locator("#proposal")).to_contain_text(words)
            press(page, "Enter", "Nothing is proposed")
        page.fill("#search", "")
        expect(page.locator("#accept-all")).to_have_text("Accept all")
        page.click("#accept-all")
        expect(page.locator("#message")).to_contain_text("Smoothed")
        new = saved(page, font)
    assert new[2:5] == points(scratch / "Same.ufo")[2:5] and is_continuous(new, 9)
    assert all(files(font)[Path("glyphs", name)] == old[Path("glyphs", name)] for name in ("n.glif", "s.glif"))


CASES: list[Case] = [
    accept_all_gives_the_commands_bytes_in_sources,
    accept_all_gives_the_commands_bytes_in_binaries,
    accept_all_gives_the_commands_bytes_in_conversions,
    accept_all_gives_the_commands_bytes_with_each_option,
    the_list_has_every_glyph_that_would_change,
    the_list_and_the_panel_count_alike,
    every_ring_that_promises_a_fix_can_be_accepted,
    tidying_adds_and_removes_points_through_undo_and_reloads,
    tidying_is_off_where_the_command_refuses_it,
    what_is_kept_or_excluded_is_not_proposed,
]
