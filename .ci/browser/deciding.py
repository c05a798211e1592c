"""A decision does what is drawn, and can be taken back."""

import signal
import tomllib
from pathlib import Path

import ufoLib2
from common import TESTDATA, Case
from playwright.sync_api import Page, expect

from studio import NODE, edited, nudge, outline, pixel, press, sample, saved, settle, show, studio, told


def flipped(page: Page) -> str | None:
    page.keyboard.down("f")
    shown = outline(page)
    page.keyboard.up("f")
    return shown


def enter_accepts_only_the_join_that_is_drawn(page: Page, scratch: Path) -> None:
    for flags in ((), ("--tidy",)):
        with studio(page, TESTDATA / "Sample.ufo", *flags):
            show(page, "s")
            whole = flipped(page)
            page.keyboard.press("ArrowRight")
            settle(page)
            drawn = flipped(page)
            expect(page.locator("#accept-glyph")).to_be_disabled()
            press(page, "Enter", "a join of s")
            assert outline(page) == drawn and (flags or drawn != whole)


def between_masters_f_shows_what_the_key_will_do(page: Page, scratch: Path) -> None:
    with studio(page, TESTDATA / "family" / "Sample.designspace"):
        show(page, "o")
        page.locator("#axes input").first.click()
        expect(page.locator("#showing")).to_have_text("Between masters")
        page.keyboard.press("ArrowRight")
        settle(page)
        before, drawn = outline(page), flipped(page)
        press(page, "a", "a join of o")
        assert outline(page) == drawn != before


def twins_are_drawn_as_accepting_leaves_them(page: Page, scratch: Path) -> None:
    font = ufoLib2.Font.open(sample(scratch))
    font["twin"] = font["o"].copy()
    font.save()
    with studio(page, scratch / "Sample.ufo", "--tidy"):
        show(page, "o")
        expect(page.locator("#twins .changed")).to_be_visible()
        drawn = page.locator("#twins .proposed").get_attribute("d")
        press(page, "Enter", "1 other glyph")
        show(page, "twin")
        assert outline(page) == drawn


def a_kink_points_to_kinks_and_a_keep_can_be_taken_back(page: Page, scratch: Path) -> None:
    family = sample(scratch, "between") / "Faults.designspace"
    with studio(page, family):
        page.select_option("#rule", "interpolation-kink")
        expect(page.locator("#glyphs button")).to_have_count(1)
        page.click("#glyphs button")
        page.locator("#findings button", has_text="interpolation-kink").click()
        expect(page.locator("#proposal")).to_contain_text("choose Kinks")
        page.locator("#axes input").first.click()
        expect(page.locator("#canvas .kink")).to_have_count(1)
        press(page, "k", "Kept")
        expect(page.locator("#canvas .kink")).to_have_count(0)
        press(page, "Control+s", "Saved")
    with studio(page, family):
        page.fill("#search", "interpolation-kink")
        page.keyboard.press("Enter")
        with told(page, "Took back"):
            page.click("#findings .take-back")
        press(page, "Control+s", "Saved")
        assert "rough" not in tomllib.loads(family.with_name("glyphfair.toml").read_text())


def one_rejection_or_a_whole_glyphs_is_taken_back(page: Page, scratch: Path) -> None:
    with studio(page, TESTDATA / "Sample.ufo"):
        show(page, "o")
        rings = page.locator("#canvas .ring").count()
        page.keyboard.press("ArrowRight")
        for _ in range(2):
            press(page, "x", "Rejected")
        expect(page.locator("#canvas .ring")).to_have_count(rings - 2)
        page.locator("#findings .take-back").first.click()
        expect(page.locator("#canvas .ring")).to_have_count(rings - 1)
        page.keyboard.press("Escape")
        press(page, "Backspace", "Rejected")
        show(page, "o")
        page.click("#take-back")
        expect(page.locator("#canvas .ring")).to_have_count(rings)


def quitting_offers_to_save_rejections_as_keeps(page: Page, scratch: Path) -> None:
    with studio(page, sample(scratch)) as server:
        show(page, "o")
        page.mouse.click(*pixel(page, NODE))
        press(page, "x", "Rejected")
        server.send_signal(signal.SIGINT)
        assert server.stderr and "rejections" in server.stderr.readline()
        with told(page, "Saved"):
            page.click("text=Save them as keeps")
        assert tomllib.loads((scratch / "glyphfair.toml").read_text())["rough"] == [{"font": "Sample.ufo", "glyph": "o", "at": [520, 250]}]
        server.send_signal(signal.SIGINT)
        assert server.wait(10) == 0


def a_conflict_marks_a_small_move_and_gives_its_size(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    with studio(page, font):
        nudge(page, NODE)
        with edited(page, font) as source:
            source["o"][0][3].y -= 5
        expect(page.locator("#versions")).to_contain_text("units apart")
        for side in ("mine", "theirs"):
            expect(page.locator(f"#versions .{side} .ways")).to_be_visible()
            expect(page.locator(f"#versions .{side} .differing").first).to_be_visible()
        page.click("#take-theirs")
        settle(page)
        assert saved(page, font)[3] == NODE - 5j


def a_composite_is_fitted_whole(page: Page, scratch: Path) -> None:
    font = ufoLib2.Font.open(sample(scratch))
    pen = font.newGlyph("tower").getPen()
    for height in (-600, 0, 900):
        pen.addComponent("o", (1, 0, 0, 1, 0, height))
    font.save()
    with studio(page, scratch / "Sample.ufo"):
        show(page, "o")
        page.fill("#search", "tower")
        page.keyboard.press("Enter")
        expect(page.locator("#name")).to_have_text("tower")
        shape, canvas = (page.locator(selector).bounding_box() for selector in ("#canvas .component", "#canvas"))
        assert shape and canvas and canvas["y"] < shape["y"] and shape["y"] + shape["height"] < canvas["y"] + canvas["height"]


#: The controls that overlap another, or cut off their own words.
CROWDED = """() => {
    const all = [...document.querySelectorAll("header button, #treatments button, #verdicts button, .bar button")].filter((own) => own.checkVisibility());
    const overlaps = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
    const isCovered = (own) => all.some((other) => other !== own && overlaps(own.getBoundingClientRect(), other.getBoundingClientRect()));
    return all.filter((own) => isCovered(own) || own.scrollWidth > own.clientWidth + 1).map((own) => own.textContent);
}"""


def a_low_window_and_large_text_leave_room_for_the_findings(page: Page, scratch: Path) -> None:
    with studio(page, TESTDATA / "family" / "Sample.designspace"):
        show(page, "o")
        for width, height, text in [(1280, 640, 100), (1280, 800, 150), (853, 533, 100)]:
            page.set_viewport_size({"width": width, "height": height})
            page.evaluate(f"document.documentElement.style.fontSize = '{text}%'")
            rows, row = (page.locator(selector).first.bounding_box() for selector in ("#findings", "#findings button"))
            assert rows and row and rows["height"] >= 2.5 * row["height"] and not page.evaluate(CROWDED), (width, text)
            expect(page.locator("#accept-all")).to_be_in_viewport()


CASES: list[Case] = [
    enter_accepts_only_the_join_that_is_drawn,
    between_masters_f_shows_what_the_key_will_do,
    twins_are_drawn_as_accepting_leaves_them,
    a_kink_points_to_kinks_and_a_keep_can_be_taken_back,
    one_rejection_or_a_whole_glyphs_is_taken_back,
    quitting_offers_to_save_rejections_as_keeps,
    a_conflict_marks_a_small_move_and_gives_its_size,
    a_composite_is_fitted_whole,
    a_low_window_and_large_text_leave_room_for_the_findings,
]
