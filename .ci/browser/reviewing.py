"""No decision and no edit is lost, and none is made unseen."""

import json
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import ufoLib2
from common import TESTDATA, Case
from playwright.sync_api import Page, expect
from proofs import open_proof

from studio import NODE, edited, nudge, outline, pixel, points, press, sample, saved, settle, show, studio


def rough(folder: Path) -> list[dict[str, object]]:
    return list(tomllib.loads((folder / "glyphfair.toml").read_text()).get("rough", []))


def reported(font: Path) -> int:
    """How many findings `check` has in o. No entry may be dead."""
    run = subprocess.run([sys.argv[1], "check", font, "--glyphs", "o", "--format", "json"], capture_output=True, text=True, check=False)
    assert "no join is there" not in run.stderr
    return int(json.loads(run.stdout)["summary"]["findings"])


def keep_join(page: Page) -> None:
    show(page, "o")
    page.mouse.click(*pixel(page, NODE))
    press(page, "k", "Kept a join")


def a_keep_follows_its_join(page: Page, scratch: Path) -> None:
    font, config = sample(scratch), scratch / "glyphfair.toml"
    with studio(page, font):
        keep_join(page)
        nudge(page, NODE)
        saved(page, font)
        assert rough(scratch) == [{"font": "Sample.ufo", "glyph": "o", "at": [520, 260]}]
    config.write_text(config.read_text() + 'why = "a flourish"\n')
    with studio(page, font):
        with edited(page, font) as source:
            # By the stem's width, so that the counter's node lands next to the old place.
            source["o"].move((84, 0))
            source["o"].contours.reverse()
        show(page, "o")
        press(page, "Enter", "Smoothed o")
        assert saved(page, font, contour=1)[3] == NODE + 84 + 10j
        assert rough(scratch) == [{"font": "Sample.ufo", "glyph": "o", "at": [604, 260], "why": "a flourish"}]


def a_keep_is_for_one_font_and_its_copy(page: Page, scratch: Path) -> None:
    for folder in ("sources", "elsewhere"):
        (scratch / folder).mkdir()
    regular = sample(scratch / "sources")
    italic, count = Path(shutil.copytree(regular, scratch / "sources/Italic.ufo")), reported(regular)
    for output in (scratch / "elsewhere/Out.ufo", scratch / "sources/Out.ufo"):
        with studio(page, italic, "-o", output):
            if output.parent.name == "elsewhere":
                keep_join(page)
            press(page, "Control+s", "Saved")
            assert [reported(font) for font in (regular, italic, output)] == [count, count - 1, count - 1]
            nudge(page, NODE)
            press(page, "Control+s", "Saved")
            assert {"font": "Out.ufo", "glyph": "o", "at": [520, 260]} in rough(output.parent) and reported(italic) == count - 1


def undo_outlives_a_reload(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    with studio(page, font):
        keep_join(page)
        show(page, "n")
        press(page, "Shift+K", "Kept n")
        press(page, "Control+s", "Saved")
        show(page, "s")
        press(page, "Backspace", "Rejected")
        with edited(page, font) as source:
            source.newGlyph("A")
            source["o"].move((9, 0))
        for words in ("Rejected the changes to s", "Kept n", "Kept a join of o"):
            press(page, "Control+z", words)
            expect(page.locator("#accept-glyph")).to_be_enabled()
        expect(page.locator("#findings .decided")).to_have_count(0)
        press(page, "Control+Shift+z", "Redone")
        saved(page, font)
        assert rough(scratch) == [{"font": "Sample.ufo", "glyph": "o", "at": [529, 250]}]


def a_touched_output_is_replaced_only_on_request(page: Page, scratch: Path) -> None:
    output = scratch / "Out.otf"
    with studio(page, TESTDATA / "Sample.otf", "-o", output, "--force"):
        press(page, "Control+s", "Saved")
        output.write_bytes(b"theirs")
        for answer in ("Cancel", "Replace it"):
            page.keyboard.press("Control+s")
            expect(page.locator("#question")).to_contain_text("Out.otf")
            assert output.read_bytes() == b"theirs"
            page.get_by_text(answer, exact=True).click()
        expect(page.locator("#message")).to_contain_text("Saved")
        assert output.read_bytes().startswith(b"OTTO")


def only_what_is_shown_is_decided(page: Page, scratch: Path) -> None:
    with studio(page, sample(scratch)):
        show(page, name := "o")
        page.fill("#search", "")
        expect(page.locator("#accept-all")).to_have_text("Accept all")
        for delay in (0, 150):
            page.dblclick("#accept-glyph", delay=delay)
            expect(page.locator("#name")).not_to_have_text(name)
            settle(page)
            press(page, "Control+z", f"Smoothed {name}")
            expect(page.locator("#undo")).to_be_disabled()
        page.fill("#search", "italic")
        expect(page.locator("#reject-all")).to_have_text("Reject 2 listed")
        page.click("#reject-all")
        expect(page.locator("#message")).to_contain_text("2 glyphs")
        page.fill("#search", "")
        expect(page.locator("#accept-all")).to_have_text("Accept all")
        expect(page.locator("#glyphs button", has_text="rejected")).to_have_count(2)


def a_kink_at_a_node_marked_in_one_master_has_a_ring(page: Page, scratch: Path) -> None:
    family = sample(scratch, "between")
    glif = family / "Second.ufo/glyphs/interpolation-kink.glif"
    glif.write_text(glif.read_text().replace(' smooth="yes"', ""))
    # Its node is at 200,200 in both masters.
    with studio(page, family / "Faults.designspace"):
        show(page, "interpolation-kink")
        for master in (1, 0):
            page.select_option("#master", index=master)
            expect(page.locator("#canvas .kink")).to_have_count(0)
            settle(page)
            page.locator("#axes input").first.click()
            expect(page.locator("#kinks")).to_have_text("1 kink here")
            page.mouse.click(*pixel(page, 200 + 200j))
            expect(page.locator("#canvas .kink.lit")).to_have_count(1)
            expect(page.locator("#findings [aria-current=true]")).to_contain_text("interpolation-kink")
            page.keyboard.press("Escape")
    open_proof(page, family / "Faults.designspace", scratch)
    page.fill("#search", "interpolation-kink")
    page.locator(".card button").first.click()
    page.fill("#blend", "50")
    for master in (1, 0):
        page.select_option("#master", index=master)
        page.select_option("#towards", index=1 - master)
        expect(page.locator("#detail-findings h3").first).to_contain_text("1 finding")
        ring = page.locator("#detail-figures .ring").first
        assert (ring.get_attribute("cx"), ring.get_attribute("cy")) == ("200", "200")
        ring.click()
        expect(page.locator("#detail-figures figcaption").first).to_contain_text("interpolation-kink")


def the_pen_closes_on_its_first_point_and_warns_in_a_master(page: Page, scratch: Path) -> None:
    font = sample(scratch, "family") / "Bold.ufo"
    with studio(page, font):
        show(page, "o", "p")
        page.select_option("#pen-kind", "bspline")
        clicks = (100 + 50j, 301, 450 + 80j, 500 + 301j, 350 + 480j, 121 + 400j)
        for place in clicks:
            page.mouse.click(*pixel(page, place))
        expect(page.locator("#direction")).to_contain_text("Open")
        page.mouse.click(*pixel(page, clicks[0]))
        expect(page.locator("#direction")).to_have_text("Counter-clockwise: it adds ink.")
        expect(page.locator("#canvas .arrow")).to_have_count(1)
        page.click("#reverse")
        expect(page.locator("#direction")).to_have_text("Clockwise: it cuts a counter.")
        page.keyboard.press("Enter")
        expect(page.locator("#question")).to_contain_text("Sample.designspace")
        expect(page.locator("#unsaved")).to_be_empty()
        page.click("#question-yes")
        expect(page.locator("#message")).to_contain_text("Added")
        new = saved(page, font, contour=2)
        area = sum((a.conjugate() * b).imag for a, b in zip(new, new[1:] + new[:1], strict=True))
        assert not ufoLib2.Font.open(font)["o"][2].open and area < 0
        assert all(point == complex(round(point.real), round(point.imag)) for point in new)


def the_slider_keeps_its_place_and_text_and_composites_follow(page: Page, scratch: Path) -> None:
    with studio(page, sample(scratch, "family") / "Sample.designspace"):
        letter, slider = page.locator("#display-after path").first, page.locator("#axes input")
        show(page, "oacute")
        expect(letter).to_be_attached()
        parts, before = page.locator("#canvas .component"), letter.get_attribute("d") or ""
        light = parts.get_attribute("d") or ""
        slider.fill("500")
        slider.blur()
        expect(letter).not_to_have_attribute("d", before)
        expect(parts).not_to_have_attribute("d", light)
        assert parts.get_attribute("d")
        page.locator("#bases").get_by_text("o", exact=True).click()
        expect(page.locator("#name")).to_have_text("o")
        expect(page.locator("#showing")).to_have_text("Between masters")
        expect(slider).to_have_value("500")
        halfway = sum(points(scratch / "family" / master, contour=1)[0] for master in ("Light.ufo", "Bold.ufo")) / 2
        assert f"M{halfway.real:g} {halfway.imag:g}" in (outline(page) or "")


def the_text_has_the_fonts_letters_and_scrolls(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    with studio(page, font):
        letters = {chr(code) for glyph in ufoLib2.Font.open(font) for code in glyph.unicodes}
        text = page.input_value("#text").split("/")[0]
        assert len(text) > 5 and set(text) <= letters
        page.fill("#text", "one" * 30)
        expect(page.locator("#display-before path")).to_have_count(90)
        page.hover("#display-before")
        page.mouse.wheel(0, 300)
        for when in ("before", "after"):
            expect(page.locator(f"#display-{when}")).to_have_js_property("scrollLeft", 300)


CASES: list[Case] = [
    a_keep_follows_its_join,
    a_keep_is_for_one_font_and_its_copy,
    undo_outlives_a_reload,
    a_touched_output_is_replaced_only_on_request,
    only_what_is_shown_is_decided,
    a_kink_at_a_node_marked_in_one_master_has_a_ring,
    the_pen_closes_on_its_first_point_and_warns_in_a_master,
    the_slider_keeps_its_place_and_text_and_composites_follow,
    the_text_has_the_fonts_letters_and_scrolls,
]
