"""The studio's Edit tool. What it saves is read back with ufoLib2 and fontTools."""

import cmath
import math
from itertools import pairwise
from pathlib import Path

import ufoLib2
from common import TESTDATA, Case, glyphfair
from fontTools.ttLib import TTFont
from playwright.sync_api import Page, expect

from studio import (
    NODE,
    drag,
    is_continuous,
    is_near,
    outline,
    pixel,
    points,
    press,
    pull,
    radii,
    sample,
    saved,
    show,
    studio,
    told,
    wait_for,
)


def smoothed(scratch: Path) -> Path:
    font = sample(scratch)
    glyphfair("smooth", font, "--in-place")
    return font


def mark(page: Page, selector: str) -> complex:
    found = page.locator(f"#canvas {selector}").first
    return complex(float(found.get_attribute("cx") or ""), float(found.get_attribute("cy") or ""))


def release(page: Page, words: str) -> None:
    page.mouse.up()
    wait_for(page, "#message", words)


def move(page: Page, start: complex, end: complex) -> None:
    with told(page, "Moved"):
        pull(page, start, end)
        page.mouse.up()


def every_kind_of_node_follows_a_drag_and_a_nudge(page: Page, scratch: Path) -> None:
    font = smoothed(scratch)
    source = ufoLib2.Font.open(font)
    pen = source["n"].getPen()
    pen.moveTo((220, 100))
    pen.lineTo((340, 200))
    pen.endPath()
    source.save()
    with studio(page, font):
        show(page, "n", "v")
        page.uncheck("#snap")
        # Smooth, a corner of two lines, a corner at a curve, and where a curve runs into a line.
        for node in (14, 0, 2, 11):
            old = points(font, "n")[node]
            move(page, old, old + 14 - 10j)
            dragged = saved(page, font, "n")[node]
            assert abs(dragged - old - 14 + 10j) < 1.5, (node, dragged)
            press(page, "Shift+ArrowLeft", "Moved to")
            assert saved(page, font, "n")[node] == dragged - 10
        move(page, 340 + 200j, 320 + 240j)
        start, end = saved(page, font, "n", 1)
        assert start == 220 + 100j and abs(end - 320 - 240j) < 1.5


def following_keeps_joins_continuous_and_handles_long(page: Page, scratch: Path) -> None:
    font = smoothed(scratch)
    old = points(font)
    with studio(page, font):
        show(page, "o", "v")
        before = outline(page) or ""
        pull(page, old[3], old[3] + 40)
        expect(page.locator("#canvas .outline")).not_to_have_attribute("d", before)
        page.keyboard.press("Escape")
        page.mouse.up()
        expect(page.locator("#canvas .outline")).to_have_attribute("d", before)
        move(page, old[3], old[3] - 30 + 20j)
        new = saved(page, font)
        assert abs(new[3] - old[3] + 30 - 20j) < 1.5 and new[::6] == old[::6] and new[9] == old[9]
        assert all(is_continuous(new, node) for node in (0, 3, 6, 9))
        assert all(abs(new[node + side] - new[node]) >= 0.4 * abs(old[node + side] - old[node]) for node in (0, 3, 6, 9) for side in (-1, 1))
        move(page, new[4], new[4] + 15j)
        pulled = saved(page, font)
        assert abs(pulled[4] - new[4] - 15j) < 1.5 and pulled[3] == new[3]


def a_join_that_gives_way_is_ringed_during_the_drag(page: Page, scratch: Path) -> None:
    font = smoothed(scratch)
    old = points(font)
    with studio(page, font):
        show(page, "o", "v")
        expect(page.locator("#canvas .ring")).to_have_count(0)
        # Far past the top and bottom nodes, whose tangents stay as they are.
        goal = 100 + 150j
        pull(page, old[3], goal)
        expect(page.locator("#message")).to_contain_text("gave way")
        expect(page.locator("#canvas .ring").first).to_be_visible()
        expect(page.locator("#unsaved")).to_be_empty()
        release(page, "Moved to")
        new = saved(page, font)
        assert abs(new[3] - goal) < 1.5 and not is_continuous(new, new.index(mark(page, ".ring")))


def the_knobs_turn_the_tangent_and_set_the_radius(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    with studio(page, font):
        show(page, "o", "v")
        page.mouse.click(*pixel(page, NODE))
        start = mark(page, ".knob.tangent")
        pull(page, start, NODE + (start - NODE) * cmath.rect(1, math.radians(12)))
        release(page, "Turned to")
        new = saved(page, font)
        assert abs(math.degrees(cmath.phase(new[4] - new[3])) - 102) < 0.8 and new[3] == NODE
        press(page, "Control+z", "Undone")
        start = mark(page, ".knob.radius")
        pull(page, start, NODE + (start - NODE) * 330 / abs(start - NODE))
        release(page, "Radius")
        assert is_near(radii(saved(page, font), 3), [330, 330])


def an_exact_drag_holds_the_neighbours_or_stops(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    old = points(font)
    with studio(page, font):
        show(page, "o", "v")
        page.check("#exact")
        pull(page, NODE, NODE - 200)
        expect(page.locator("#message")).to_contain_text("Choose Follow")
        page.keyboard.press("Escape")
        page.mouse.up()
        drag(page, NODE, NODE + 6 + 20j)
        new = saved(page, font)
        assert abs(new[3] - NODE - 6 - 20j) < 1.5 and all(point == complex(round(point.real), round(point.imag)) for point in new)
        assert new[6:] + new[:1] == old[6:] + old[:1] and (new[1].imag, new[5].imag) == (old[1].imag, old[5].imag)
        assert all(is_near(radii(new, node), radii(old, node)) for node in (0, 3, 6))


def an_exact_handle_drag_re_solves_the_node_and_alt_pins_the_outer_handles(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    old = points(font)
    with studio(page, font):
        show(page, "o", "v")
        page.keyboard.press("e")
        expect(page.locator("#short-form")).to_be_visible()
        page.keyboard.down("Shift")
        move(page, old[4], old[4] + 2 + 16j)
        page.keyboard.up("Shift")
        new = saved(page, font)
        assert abs(new[4] - old[4] - 16j) < 1.5 and new[3] != old[3] and abs(new[2] - old[2]) <= 2 and is_continuous(new, 3)
        page.keyboard.down("Alt")
        move(page, new[3], new[3] + 12)
        page.keyboard.up("Alt")
        short = saved(page, font)
        assert (short[1], short[5]) == (new[1], new[5]) and abs(short[3] - new[3] - 12) < 1.5


def a_stem_moves_as_one_step(page: Page, scratch: Path) -> None:
    font, stem = sample(scratch), (8, 9, 10, 11)
    old = points(font, "n")
    with studio(page, font):
        show(page, "n", "v")
        pull(page, 540 - 20j, 400 + 340j)
        expect(page.locator(".marquee")).to_be_visible()
        page.mouse.up()
        expect(page.locator(".selected.node")).to_have_count(4)
        page.keyboard.down("Shift")
        for count in (5, 4):
            page.mouse.click(*pixel(page, old[0]))
            expect(page.locator(".selected.node")).to_have_count(count)
        page.keyboard.up("Shift")
        move(page, old[9], old[9] + 30)
        press(page, "ArrowRight", "Moved 4 nodes")
        new = saved(page, font, "n")
        (offset,) = {new[node] - old[node] for node in stem}
        assert abs(offset - 31) < 1.5 and offset.imag == 0 and all(new[node] == old[node] for node in (0, 1, 2, 5, 14, 17, 18, 19))
        for _ in range(2):
            press(page, "Control+z", "Undone")
        assert saved(page, font, "n") == old
        show(page, "o", "v")
        expect(page.locator(".selected.node")).to_have_count(0)
        contours = [points(font, "o", contour) for contour in (0, 1)]
        page.keyboard.press("Control+a")
        press(page, "Shift+ArrowUp", "Moved 8 nodes")
        assert [saved(page, font, "o", contour) for contour in (0, 1)] == [[point + 10j for point in contour] for contour in contours]


def a_node_snaps_to_the_fonts_heights(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    source = ufoLib2.Font.open(font)
    source.info.xHeight, source.info.capHeight = 480, 550
    source.save()
    with studio(page, font):
        show(page, "n", "v")
        expect(page.locator("#canvas .height")).to_have_text(["baseline", "x-height 480", "cap height 550"])
        for node, height in [(19, 480), (19, 550), (2, 0)]:
            start = points(font, "n")[node]
            pull(page, start, complex(start.real + 25, height + 4))
            expect(page.locator("#canvas .snapped")).to_be_attached()
            release(page, "Moved to")
            assert saved(page, font, "n")[node].imag == height
        start = points(font, "n")[19]
        page.keyboard.down("Control")
        move(page, start, start.real + 484j)
        page.keyboard.up("Control")
        start = saved(page, font, "n")[19]
        assert abs(start.imag - 484) <= 1
        # An overshoot survives a sideways drag.
        move(page, start, start - 40)
        assert saved(page, font, "n")[19].imag == start.imag


def zoom_keeps_the_selection_in_view(page: Page, scratch: Path) -> None:
    with studio(page, sample(scratch)):
        show(page, "o", "v")
        page.mouse.click(*pixel(page, NODE))
        width = pixel(page, NODE)[0] - pixel(page, 0)[0]
        for _ in range(8):
            page.keyboard.press("+")
        (x, y), box = pixel(page, NODE), page.locator("#canvas").bounding_box()
        assert box and 0 < x - box["x"] < box["width"] and 0 < y - box["y"] < box["height"] and x - pixel(page, 0)[0] > 10 * width


def a_typed_number_belongs_to_the_node_it_was_typed_for(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    old = points(font)

    def type_in(field: str, text: str) -> None:
        page.click(field, click_count=3, position={"x": 12, "y": 12})
        page.keyboard.press("Backspace")
        page.keyboard.type(text)

    with studio(page, font):
        show(page, "o", "v")
        page.mouse.click(*pixel(page, NODE))
        type_in("#x", "530")
        page.mouse.click(*pixel(page, old[9]))
        expect(page.locator("#message")).to_contain_text("Moved to 530, 250.")
        expect(page.locator("#x")).to_have_value("40")
        type_in("#x", "10")
        page.keyboard.press("Escape")
        expect(page.locator("#x")).to_have_value("40")
        type_in("#y", "260")
        new = saved(page, font)
        assert (new[3], new[9]) == (530 + 250j, 40 + 260j)
        radius = page.input_value("#radius-in")
        type_in("#radius-in", "")
        press(page, "Enter", "A radius must be")
        expect(page.locator("#radius-in")).to_have_value(radius)
        expect(page.locator("#unsaved")).to_be_empty()


def enter_leaves_the_line_of_text(page: Page, scratch: Path) -> None:
    with studio(page, sample(scratch)):
        page.fill("#text", "one")
        page.keyboard.press("Enter")
        page.keyboard.press("v")
        expect(page.locator("#edit-panel")).to_be_visible()
        expect(page.locator("#text")).to_have_value("one")
        expect(page.locator("#unsaved")).to_be_empty()


def truetype_follows_and_gives_only_advice_that_works(page: Page, scratch: Path) -> None:
    output = scratch / "Out.ttf"

    def nodes() -> list[complex]:
        """Those that are stored, and those implied between two off-curve points."""
        glyph = TTFont(output)["glyf"]["o"]
        stored = [(complex(*place), flag & 1) for place, flag in zip(glyph.coordinates, glyph.flags, strict=True)]
        implied = [(a + b) / 2 for (a, a_is_on), (b, b_is_on) in pairwise(stored) if not a_is_on and not b_is_on]
        return [place for place, is_on in stored if is_on] + implied

    with studio(page, TESTDATA / "Sample.ttf", "-o", output):
        show(page, "o", "v")
        page.check("#exact")
        expect(page.locator("#edit-panel")).not_to_contain_text("Alt", use_inner_text=True)
        pull(page, NODE, NODE - 60 + 150j)
        expect(page.locator("#message")).to_contain_text("Choose Follow")
        expect(page.locator("#message")).not_to_contain_text("Alt")
        page.keyboard.press("Escape")
        page.mouse.up()
        page.check("#follow")
        move(page, NODE, NODE - 60 + 150j)
        press(page, "Control+s", "Saved")
        assert min(abs(node - NODE + 60 - 150j) for node in nodes()) < 1.5
        implied = nodes()[-1]
        move(page, implied, implied + 12)
        press(page, "Control+s", "Saved")
        assert abs(nodes()[-1] - implied - 12) < 1.5


CASES: list[Case] = [
    every_kind_of_node_follows_a_drag_and_a_nudge,
    following_keeps_joins_continuous_and_handles_long,
    a_join_that_gives_way_is_ringed_during_the_drag,
    the_knobs_turn_the_tangent_and_set_the_radius,
    an_exact_drag_holds_the_neighbours_or_stops,
    an_exact_handle_drag_re_solves_the_node_and_alt_pins_the_outer_handles,
    a_stem_moves_as_one_step,
    a_node_snaps_to_the_fonts_heights,
    zoom_keeps_the_selection_in_view,
    a_typed_number_belongs_to_the_node_it_was_typed_for,
    enter_leaves_the_line_of_text,
    truetype_follows_and_gives_only_advice_that_works,
]
