"""An edit lands where it was aimed, and says why if it is not what was asked."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import ufoLib2
from common import TESTDATA, Case
from fontTools.pens.areaPen import AreaPen
from playwright.sync_api import Page, expect

from studio import NODE, outline, pixel, points, press, pull, sample, saved, settle, show, studio, told

RING = (100 + 50j, 300 + 30j, 450 + 80j, 500 + 300j, 350 + 450j, 220 + 440j, 120 + 400j, 60 + 200j)


@contextmanager
def waiting(page: Page) -> Iterator[None]:
    """What is asked for inside has to wait, as behind a slow request."""
    page.evaluate("import('./studio/page/api.js').then((api) => void api.inTurn(() => new Promise((done) => (window.release = done))))")
    page.wait_for_function("() => window.release")
    yield
    page.evaluate("window.release(), (window.release = null)")
    settle(page)


def changed_files(family: Path) -> list[str]:
    glifs = sorted(path.relative_to(family) for path in family.rglob("*.glif"))
    return [path.as_posix() for path in glifs if (family / path).read_bytes() != (TESTDATA / family.name / path).read_bytes()]


def a_drag_stays_with_its_glyph_and_master(page: Page, scratch: Path) -> None:
    for key in "]m":
        family = sample(scratch / str(ord(key)), "family")
        with studio(page, family / "Sample.designspace"):
            show(page, "o", "v")
            page.fill("#search", "")
            page.locator("#search").blur()
            node = points(family / "Light.ufo")[3]
            pull(page, node, node + 20j)
            page.keyboard.press(key)
            page.mouse.up()
            assert abs(saved(page, family / "Light.ufo")[3] - node - 20j) < 2
            assert changed_files(family) == ["Light.ufo/glyphs/o.glif"]


def waiting_nudges_stay_with_their_node(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    before = points(font)
    with studio(page, font):
        show(page, "o", "v")
        page.mouse.click(*pixel(page, NODE))
        with waiting(page):
            for _ in range(3):
                page.keyboard.press("ArrowUp")
            page.mouse.click(*pixel(page, before[6]))
            page.keyboard.press("ArrowLeft")
        assert [now - was for was, now in zip(before[::3], saved(page, font)[::3], strict=True)] == [0, 3j, -1, 0]


def a_decision_does_not_reach_a_glyph_that_was_not_yet_drawn(page: Page, scratch: Path) -> None:
    with studio(page, sample(scratch)):
        with waiting(page):
            page.keyboard.press("]")
            page.keyboard.press("Enter")
        expect(page.locator("#message")).to_contain_text("Not done")
        expect(page.locator("#unsaved")).to_be_empty()


def a_field_with_the_focus_is_not_rewritten(page: Page, scratch: Path) -> None:
    with studio(page, sample(scratch), "--grid", "none"):
        show(page, "o", "v")
        page.mouse.click(*pixel(page, NODE))
        page.fill("#y", "262,5")
        press(page, "Tab", "520, 262.5")
        page.keyboard.type("400")
        expect(page.locator("#radius-in")).to_have_value("400")
        press(page, "Enter", "Radius 400 in")
        page.fill("#x", "1,000")
        press(page, "Enter", "not a number")


def a_radius_stops_at_the_nearest_and_says_why(page: Page, scratch: Path) -> None:
    for font, flags in [("Sample.ufo", ()), ("Sample.ttf", ("-o", scratch / "Out.ttf"))]:
        with studio(page, TESTDATA / font, *flags):
            show(page, "o", "v")
            page.mouse.click(*pixel(page, NODE))
            for mode in ("follow", "exact"):
                page.check(f"#{mode}")
                start = float(page.input_value("#radius-in"))
                page.fill("#radius-in", "3")
                press(page, "Enter", ".")
                words = page.inner_text("#message")
                assert any(reason in words for reason in ("cannot", "too short", "would spoil")), words
                assert 3 < float(page.input_value("#radius-in")) <= start


def a_node_beside_a_line_offers_no_angle(page: Page, scratch: Path) -> None:
    font = ufoLib2.Font.open(sample(scratch))
    pen = font.newGlyph("bowl").getPointPen()
    pen.beginPath()
    for at, kind in [((0, 0), "line"), ((200, 0), "line"), ((400, 0), None), ((400, 500), None), ((0, 500), "curve")]:
        pen.addPoint(at, kind, smooth=at == (200, 0))
    pen.endPath()
    font.save()
    with studio(page, scratch / "Sample.ufo"):
        show(page, "bowl", "v")
        page.mouse.click(*pixel(page, 200))
        expect(page.locator("#radius-out")).to_be_enabled()
        expect(page.locator("#angle")).to_be_disabled()
        expect(page.locator("#canvas .tangent")).to_have_count(0)


def an_arrow_moves_the_selected_handle(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    before = points(font)
    with studio(page, font):
        show(page, "o", "v")
        page.mouse.click(*pixel(page, before[4]))
        press(page, "Shift+ArrowUp", "Moved the handle")
        assert saved(page, font)[3:5] == [before[3], before[4] + 10j]


def side_bearings_are_shown_and_a_nudge_back_leaves_nothing_unsaved(page: Page, scratch: Path) -> None:
    with studio(page, TESTDATA / "Sample.ufo"):
        show(page, "o", "v")
        before = outline(page)
        page.mouse.click(*pixel(page, NODE))
        # The o is 560 wide, and this node is its rightmost.
        press(page, "Shift+ArrowRight", "right side bearing went from 40 to 30")
        expect(page.locator("#bearings")).to_contain_text("30 right (was 40)")
        for key in ("Shift+ArrowUp", "Shift+ArrowLeft", "Shift+ArrowDown"):
            press(page, key, "Moved")
        assert outline(page) == before
        expect(page.locator("#unsaved")).to_be_empty()


def the_pen_reverses_the_same_shape(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    with studio(page, font):
        show(page, "o", "p")
        for count in (6, 7, 8):
            for is_reversed in (False, True):
                for place in RING[:count]:
                    page.mouse.click(*pixel(page, place))
                page.check("#closed")
                if is_reversed:
                    page.click("#reverse")
                with told(page, "Added"):
                    page.click("#finish")
            saved(page, font)
            areas = [AreaPen(), AreaPen()]
            for contour, pen in zip(ufoLib2.Font.open(font)["o"].contours[-2:], areas, strict=True):
                contour.draw(pen)
            assert areas[0].value > 0 and abs(areas[0].value + areas[1].value) < 1, count


def the_pens_advice_goes_by_the_components_or_the_font(page: Page, scratch: Path) -> None:
    font = ufoLib2.Font.open(sample(scratch))
    for glyph in font:
        for contour in glyph:
            for point in contour:
                point.x = 560 - point.x
    font.newGlyph("made").getPen().addComponent("o", (1, 0, 0, 1, 0, 0))
    font.newGlyph("empty").width = 560
    font.save()
    with studio(page, scratch / "Sample.ufo"):
        show(page, "o", "p")
        for place in RING[:6]:
            page.mouse.click(*pixel(page, place))
        page.check("#closed")
        for name in ("o", "made", "empty"):
            show(page, name, "p")
            expect(page.locator("#direction")).to_have_text("Counter-clockwise: it cuts a counter.")


def the_pen_snaps_asks_about_no_ink_and_adds_once(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    with studio(page, font):
        show(page, "o", "p")
        page.select_option("#pen-kind", "lines")
        for place in (100 + 3j, 400 + 100j):
            page.mouse.click(*pixel(page, place))
        for is_closed, words in [(False, "is open"), (True, "encloses nothing")]:
            page.set_checked("#closed", is_closed)
            page.click("#finish")
            expect(page.locator("#question")).to_contain_text(words)
            page.click("#question button[autofocus]")
        page.mouse.click(*pixel(page, 300 + 300j))
        with waiting(page):
            page.dblclick("#finish")
        expect(page.locator("#message")).to_contain_text("Added")
        assert saved(page, font, contour=2)[0].imag == 0 and len(ufoLib2.Font.open(font)["o"]) == 3


CASES: list[Case] = [
    a_drag_stays_with_its_glyph_and_master,
    waiting_nudges_stay_with_their_node,
    a_decision_does_not_reach_a_glyph_that_was_not_yet_drawn,
    a_field_with_the_focus_is_not_rewritten,
    a_radius_stops_at_the_nearest_and_says_why,
    a_node_beside_a_line_offers_no_angle,
    an_arrow_moves_the_selected_handle,
    side_bearings_are_shown_and_a_nudge_back_leaves_nothing_unsaved,
    the_pen_reverses_the_same_shape,
    the_pens_advice_goes_by_the_components_or_the_font,
    the_pen_snaps_asks_about_no_ink_and_adds_once,
]
