"""The proof page, and the web fonts that are written."""

import base64
import shutil
from pathlib import Path

from common import TESTDATA, Case, glyphfair
from playwright.sync_api import Page, expect


def open_proof(page: Page, font: Path, scratch: Path, *flags: str) -> None:
    glyphfair("proof", font, *flags, "-o", scratch / "proof.html")
    page.goto((scratch / "proof.html").as_uri())
    expect(page.locator(".card .crest").first).to_be_visible()


def a_finding_shows_its_radii_and_circles(page: Page, scratch: Path) -> None:
    open_proof(page, TESTDATA / "Faults.ufo", scratch)
    page.fill("#search", "curvature")
    expect(page.locator(".card")).to_have_count(1)
    for attend in (page.locator(".ring").first.hover, page.locator(".ring").first.focus):
        page.mouse.move(0, 0)
        expect(page.locator(".osculating")).to_have_count(0)
        attend()
        # R = 3l² / 2h, for handles of 180 and 60 whose partners are 140 and 40 off the tangent.
        expect(page.locator("figcaption").first).to_contain_text("radius 347 in, 135 out")
        radii = page.eval_on_selector_all(".osculating", "all => all.map(c => Math.round(c.r.baseVal.value))")
        assert radii == [347, 135], radii


def a_glyph_opens_zooms_and_overlays(page: Page, scratch: Path) -> None:
    open_proof(page, TESTDATA / "Sample.otf", scratch)
    page.fill("#search", "s")
    page.locator(".card button").first.click()
    expect(page.locator("#detail-name")).to_have_text("s")
    width = "document.querySelector('dialog svg').viewBox.baseVal.width"
    before = page.evaluate(width)
    page.click("#zoom-in")
    assert page.evaluate(width) < 0.8 * before
    page.click("text=Overlaid")
    expect(page.locator("dialog svg")).to_have_count(1)
    expect(page.locator("dialog .overlaid")).to_have_count(2)
    page.keyboard.press("Escape")
    expect(page.locator("#search")).to_be_visible()


def the_most_changed_stroke_is_marked(page: Page, scratch: Path) -> None:
    open_proof(page, TESTDATA / "Sample.ufo", scratch)
    page.fill("#search", "o")
    expect(page.locator(".card").first.locator("figure.after .gauge")).to_have_count(1)
    expect(page.locator("figure.before .gauge")).to_have_count(0)
    page.locator(".card button").first.click()
    expect(page.locator("#detail-facts")).to_contain_text("most changed stroke")


def the_slider_moves_the_comb_between_masters(page: Page, scratch: Path) -> None:
    open_proof(page, TESTDATA / "family" / "Sample.designspace", scratch)
    combs = []
    for position in ("0", "50", "100"):
        page.fill("#blend", position)
        combs.append(page.locator(".crest").first.get_attribute("d"))
    page.fill("#blend", "0")
    page.select_option("#master", "Bold")
    assert len(set(combs)) == 3 and page.locator(".crest").first.get_attribute("d") == combs[2]


def it_follows_light_and_dark(page: Page, scratch: Path) -> None:
    open_proof(page, TESTDATA / "Sample.ufo", scratch)
    colour = "getComputedStyle(document.body).backgroundColor"
    light = page.evaluate(colour)
    page.emulate_media(color_scheme="dark")
    assert page.evaluate(colour) != light


def a_name_stays_text(page: Page, scratch: Path) -> None:
    font = shutil.copytree(TESTDATA / "Faults.ufo", scratch / "<img src=x>.ufo")
    contents = font / "glyphs" / "contents.plist"
    contents.write_text(contents.read_text().replace("<key>kink", "<key>&lt;/script>&lt;img src=x>"))
    open_proof(page, font, scratch)
    expect(page.locator("strong", has_text="</script><img src=x>")).to_have_count(1)
    expect(page.locator("img")).to_have_count(0)


def written_web_fonts_load(page: Page, scratch: Path) -> None:
    measure = """async (data) => {
        document.fonts.clear();
        document.fonts.add(await new FontFace("Written", `url(data:font/woff2;base64,${data})`).load());
        const context = Object.assign(document.createElement("canvas").getContext("2d"), { font: "1000px Written" });
        return Math.round(context.measureText("o").width);
    }"""
    for source in ("SampleWithMetadata.woff", "SampleWithMetadata.woff2"):
        for output in (scratch / "out.woff2", scratch / "out.woff"):
            glyphfair("smooth", TESTDATA / source, "-o", output, "--force")
            assert page.evaluate(measure, base64.b64encode(output.read_bytes()).decode()) == 560


CASES: list[Case] = [
    a_finding_shows_its_radii_and_circles,
    a_glyph_opens_zooms_and_overlays,
    the_most_changed_stroke_is_marked,
    the_slider_moves_the_comb_between_masters,
    it_follows_light_and_dark,
    a_name_stays_text,
    written_web_fonts_load,
]
