"""The studio beside another program that saves the font: the question, and what its answers save."""

import re
from pathlib import Path

import ufoLib2
from common import Case
from looks import is_legible
from playwright.sync_api import Page, expect

from studio import NODE, drag, edited, is_continuous, nudge, outline, points, press, sample, saved, show, studio, told

Outline = list[list[complex]]


def stored(master: Path) -> Outline:
    return [[complex(point.x, point.y) for point in contour] for contour in ufoLib2.Font.open(master)["o"]]


def pictured(page: Page, side: str) -> list[Outline]:
    """The contours in one column of the question, by master. A path repeats its first point."""
    paths = [path.get_attribute("d") or "" for path in page.locator(f"#versions svg.{side} .outline").all()]
    numbers = [[[float(number) for number in re.findall(r"-?[\d.]+", contour)] for contour in path.split("M")[1:]] for path in paths]
    return [[list(map(complex, own[:-2:2], own[1:-2:2])) for own in contours] for contours in numbers]


def a_change_on_disk_is_followed_and_a_conflict_is_the_users_to_settle(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    glif, old = font / "glyphs" / "o.glif", points(font)

    def rewrite(path: Path, before: str, after: str) -> None:
        assert before in path.read_text()
        path.write_text(path.read_text().replace(before, after, 1))

    with studio(page, font):
        show(page, "o", "v")
        # An exact edit leaves alone the far handle that the other program moves.
        page.check("#exact")
        drawn = outline(page) or ""
        rewrite(glif, 'x="40" y="250"', 'x="40" y="245"')
        expect(page.locator("#canvas .outline")).not_to_have_attribute("d", drawn)
        drag(page, NODE, NODE + 20j)
        rewrite(font / "glyphs" / "e.glif", "<outline>", "<!-- theirs --><outline>")
        expect(page.locator("#message")).to_contain_text("Reloaded")
        assert saved(page, font)[3] != NODE and "theirs" in (font / "glyphs" / "e.glif").read_text()
        # Theirs gains a contour in the second round, so that the studio's cannot be patched in.
        added = '<outline><contour><point x="1" y="1" type="line"/><point x="9" y="9" type="line"/></contour>'
        for button, before, after, count in [("#take-theirs", 'y="245"', 'y="250"', 2), ("#keep-mine", "<outline>", added, 2)]:
            height = points(font)[3].imag
            press(page, "ArrowUp", ".")
            rewrite(glif, before, after)
            page.click(button)
            expect(page.locator("#conflict")).to_be_hidden()
            new = saved(page, font)
            assert (new[3].imag, new[9], len(ufoLib2.Font.open(font)["o"])) == (height + (button == "#keep-mine"), old[9], count)


def an_edit_to_another_master_needs_no_question(page: Page, scratch: Path) -> None:
    family = sample(scratch, "family")
    light, bold = family / "Light.ufo", family / "Bold.ufo"
    with studio(page, family / "Sample.designspace"):
        nudge(page, node := points(light)[3])
        with edited(page, bold) as source:
            source["o"][0].points[7].x = 125
        expect(page.locator("#conflict")).to_be_hidden()
        assert saved(page, light)[3] == node + 10j and points(bold)[7].real == 125
        expect(page.locator("#lost-steps")).to_be_hidden()
        with edited(page, bold) as source:
            source["n"].move((5, 0))
        expect(page.locator("#undo")).to_be_disabled()
        expect(page.locator("#lost-steps")).to_be_visible()


def the_question_is_made_anew_and_each_button_saves_its_pictures(page: Page, scratch: Path) -> None:
    family = sample(scratch, "family")
    masters = light, bold = family / "Light.ufo", family / "Bold.ufo"
    with studio(page, family / "Sample.designspace"):
        nudge(page, node := points(light)[3])
        with edited(page, light) as source:
            source["o"].contours.reverse()
        expect(page.locator("#conflict-name")).to_have_text("o in Light")
        with edited(page, bold) as source:
            source["o"].move((60, 0))
            source["o"].width += 60
            source["o"][0].points[7].x += 15
        expect(page.locator("#conflict-name")).to_have_text("o in Light, Bold")
        expect(page.locator("#asked-anew")).to_be_visible()
        expect(page.locator("#conflict-notes")).to_contain_text("width")
        is_legible(page)
        mine, theirs = pictured(page, "mine"), pictured(page, "theirs")
        assert mine[0][0][3] == node + 10j and theirs == list(map(stored, masters))
        for button, wanted in [("#keep-mine", mine), ("#take-theirs", theirs)]:
            with told(page, " o"):
                page.click(button)
            press(page, "Control+s", "Saved")
            assert list(map(stored, masters)) == wanted
            press(page, "Control+z", "Undone")


def a_question_goes_when_the_file_is_whole_again(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    glif = font / "glyphs" / "o.glif"
    whole = glif.read_text()
    with studio(page, font):
        nudge(page, NODE)
        glif.write_text(whole[: len(whole) // 2])
        expect(page.locator("#conflict-notes")).to_contain_text("o.glif")
        expect(page.locator("#keep-mine")).to_be_disabled()
        glif.write_text(whole)
        expect(page.locator("#conflict")).to_be_hidden()
        assert saved(page, font)[3] == NODE + 10j


def many_conflicts_have_a_count_one_answer_and_undo(page: Page, scratch: Path) -> None:
    font, names = sample(scratch), [f"o.{number:02}" for number in range(12)]
    source = ufoLib2.Font.open(font)
    for name in names:
        source[name] = source["o"].copy()
    source.save()
    with studio(page, font):
        press(page, "Shift+Enter", "Smoothed")
        with edited(page, font) as source:
            source["o"].move((20, 0))
            for name in names:
                source[name][0].points[7].x = 120
        count = page.locator("#conflict-count")
        expect(count).to_contain_text("12 glyphs")
        page.dblclick("#take-theirs", delay=120)
        expect(count).to_contain_text("11 glyphs")
        expect(page.locator("#conflict-name")).to_have_text("o.01")
        page.click("#unsettle")
        expect(count).to_contain_text("12 glyphs")
        for button in ("#take-theirs", "#keep-mine"):
            page.check("#for-all")
            page.click(button)
            expect(page.locator("#conflict")).to_be_hidden()
            if button == "#take-theirs":
                press(page, "Control+z", "Undone")
                expect(count).to_contain_text("12 glyphs")
        # A glyph that was only respaced has both changes.
        smoothed = [point - 20 for point in saved(page, font)]
        assert is_continuous(smoothed, 3) and all(points(font, name) == smoothed for name in names)


CASES: list[Case] = [
    a_change_on_disk_is_followed_and_a_conflict_is_the_users_to_settle,
    an_edit_to_another_master_needs_no_question,
    the_question_is_made_anew_and_each_button_saves_its_pictures,
    a_question_goes_when_the_file_is_whole_again,
    many_conflicts_have_a_count_one_answer_and_undo,
]
