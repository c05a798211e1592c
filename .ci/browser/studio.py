"""The studio, by pointer and keys. What it saves is read back with ufoLib2 and fontTools."""

import http.client
import json
import math
import shutil
import signal
import socket
import subprocess
import sys
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import ufoLib2
from common import PATIENCE, TESTDATA, Case
from fontTools.ttLib import TTFont
from playwright.sync_api import Dialog, Page, expect

#: The right-hand node of the outer contour of o, which is point 3.
NODE = complex(520, 250)

WAIT_FOR = """([selector, words, patience]) => new Promise((done, fail) => {
    const text = () => document.querySelector(`body:not(.busy) ${selector}`)?.textContent;
    const look = () => text()?.includes(words) && done(observer.disconnect());
    const observer = new MutationObserver(look);
    observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ["class"] });
    setTimeout(() => fail(new Error(`${selector} has "${text()}", not "${words}"`)), patience);
    look();
})"""


def wait_for(page: Page, selector: str, words: str = "") -> None:
    """Until no change is under way, and `selector` has `words`. `expect` would poll, and describe the page at each miss."""
    page.evaluate(WAIT_FOR, [selector, words, PATIENCE])


@contextmanager
def told(page: Page, words: str) -> Iterator[None]:
    """What is done inside brings a new message with `words`."""
    page.evaluate("document.getElementById('message').textContent = ''")
    yield
    wait_for(page, "#message", words)


@contextmanager
def served(font: Path, *flags: str | Path) -> Iterator[tuple["subprocess.Popen[str]", str]]:
    """The command, and its address."""
    command = [sys.argv[1], "studio", font, "--no-open", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield server, server.stdout.readline().strip()
        finally:
            server.kill()


@contextmanager
def studio(page: Page, font: Path, *flags: str | Path) -> Iterator["subprocess.Popen[str]"]:
    with served(font, *flags) as (server, address):
        page.goto(address)
        wait_for(page, "#canvas .outline")
        yield server


@contextmanager
def edited(page: Page, font: Path) -> Iterator[ufoLib2.Font]:
    """Another program changes `font`, and the studio sees that."""
    source = ufoLib2.Font.open(font, lazy=False)
    yield source
    with told(page, "Reloaded"):
        source.save()
    settle(page)


def sample(scratch: Path, name: str = "Sample.ufo") -> Path:
    return Path(shutil.copytree(TESTDATA / name, scratch / name))


def settle(page: Page) -> None:
    """Waits for all that the page has been asked to do."""
    page.evaluate("import('./studio/page/api.js').then((api) => api.inTurn(async () => {}))")


def show(page: Page, glyph: str, tool: str = "r") -> None:
    page.keyboard.press("/")
    page.keyboard.type(glyph + "\n")
    settle(page)
    assert page.evaluate("document.getElementById('name').textContent") == glyph
    page.keyboard.press(tool)
    settle(page)


def press(page: Page, key: str, words: str) -> None:
    with told(page, words):
        page.keyboard.press(key)


def pixel(page: Page, place: complex) -> tuple[float, float]:
    script = "([x, y]) => new DOMPoint(x, y).matrixTransform(document.querySelector('#canvas g').getScreenCTM()).toJSON()"
    found = page.evaluate(script, [place.real, place.imag])
    return found["x"], found["y"]


def pull(page: Page, start: complex, end: complex) -> None:
    page.mouse.move(*pixel(page, start))
    page.mouse.down()
    page.mouse.move(*pixel(page, end), steps=6)


def drag(page: Page, start: complex, end: complex) -> None:
    pull(page, start, end)
    page.mouse.up()
    wait_for(page, "#unsaved", "unsaved")


def nudge(page: Page, node: complex) -> None:
    show(page, "o", "v")
    page.mouse.click(*pixel(page, node))
    press(page, "Shift+ArrowUp", "Moved")
    page.keyboard.press("r")


def saved(page: Page, font: Path, glyph: str = "o", contour: int = 0) -> list[complex]:
    press(page, "Control+s", "Saved")
    return points(font, glyph, contour)


def points(font: Path, glyph: str = "o", contour: int = 0) -> list[complex]:
    return [complex(point.x, point.y) for point in ufoLib2.Font.open(font)[glyph][contour]]


def radii(contour: list[complex], node: int) -> list[float]:
    """R = 3l² / 2h, with h the height of the farther handle over the tangent."""
    arms = [(contour[node + side] - contour[node], contour[node + 2 * side] - contour[node]) for side in (-1, 1)]
    return [1.5 * abs(near) ** 3 / abs((near.conjugate() * far).imag) for near, far in arms]


def is_near(a: list[float], b: list[float]) -> bool:
    return all(math.isclose(x, y, rel_tol=0.0501) for x, y in zip(a, b, strict=True))


def is_continuous(contour: list[complex], node: int) -> bool:
    before, after = radii(contour, node)
    return is_near([before], [after])


def outline(page: Page) -> str | None:
    return page.locator("#canvas .outline").first.get_attribute("d")


def review_flips_accepts_rejects_and_undoes(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    original = (font / "glyphs" / "o.glif").read_bytes()
    with studio(page, font):
        show(page, "o")
        before = outline(page)
        page.keyboard.down("f")
        after = outline(page)
        page.keyboard.down("Space")
        expect(page.locator("#canvas .crest")).to_have_count(0)
        page.keyboard.up("Space")
        page.keyboard.up("f")
        assert before != after and outline(page) == before
        page.fill("#text", "o/e.italic")
        expect(page.locator("#display-after path")).to_have_count(2)
        assert len({page.locator(f"#reading-{when} path").first.get_attribute("d") for when in ("before", "after")}) == 2
        page.keyboard.press("Escape")
        for _ in range(2):
            page.keyboard.press("ArrowRight")
        press(page, "x", "Rejected")
        expect(page.locator("#findings .decided")).to_have_count(1)
        press(page, "a", "Smoothed a join of o")
        press(page, "Control+z", "Undone")
        press(page, "Control+z", "Undone")
        assert outline(page) == before
        page.keyboard.press("Escape")
        press(page, "Enter", "Smoothed o")
        assert (font / "glyphs" / "o.glif").read_bytes() == original
        assert all(is_continuous(saved(page, font), node) for node in (0, 3, 6, 9))
        page.fill("#search", "")
        page.locator("#search").blur()
        expect(page.locator("#accept-all")).to_have_text("Accept all")
        press(page, "Shift+Enter", "Smoothed")
        for _ in range(2):
            press(page, "Control+z", "Undone")
        saved(page, font)
        assert (font / "glyphs" / "o.glif").read_bytes() == original
        page.keyboard.press("?")
        expect(page.locator("#shortcuts")).to_contain_text("Accept all that is listed")


def a_glyph_takes_its_twins_along(page: Page, scratch: Path) -> None:
    font = ufoLib2.Font.open(sample(scratch))
    font["twin"] = font["o"].copy()
    font["twin"].move((33, 7))
    font.save()
    with studio(page, scratch / "Sample.ufo"):
        show(page, "o")
        expect(page.locator("#twins")).to_contain_text("twin")
        press(page, "Enter", "other glyph")
        assert [point + 33 + 7j for point in saved(page, scratch / "Sample.ufo")] == points(scratch / "Sample.ufo", "twin")


def a_glyph_takes_along_those_that_share_a_piece(page: Page, scratch: Path) -> None:
    bowl = [(0, 300), (0, 410), (70, 500), (190, 500), (330, 500), (400, 400), (400, 290), (400, 150), (300, 0), (160, 0)]
    letters = {
        "first": [(40, 120), (15, 160), (0, 230), *bowl, (110, 0), (70, 15), (40, 40)],
        "second": [(60, 140), (25, 170), (0, 240), *bowl, (100, 0), (20, 30), (-30, 70)],
    }
    font = ufoLib2.Font.open(sample(scratch))
    for name, places in letters.items():
        pen = font.newGlyph(name).getPointPen()
        pen.beginPath()
        for number, at in enumerate(places):
            kind = None if number % 3 else "curve" if number else "line"
            pen.addPoint(at, kind, smooth=kind is not None and 0 < number < len(places) - 1)
        pen.endPath()
    font.save()
    with studio(page, scratch / "Sample.ufo"):
        show(page, "second")
        expect(page.locator("#twins")).to_contain_text("first")
        press(page, "Enter", "second and 1 other glyph")
        saved(page, scratch / "Sample.ufo")
        first, second = (points(scratch / "Sample.ufo", name)[3:13] for name in letters)
        assert first == second != [complex(*at) for at in bowl]


def keeping_as_drawn_writes_the_configuration_on_save(page: Page, scratch: Path) -> None:
    font, config = sample(scratch), scratch / "glyphfair.toml"
    text = "# Ours\ntolerance = 5   # strict\n"
    config.write_text(text)
    with studio(page, font):
        show(page, "o")
        page.mouse.click(*pixel(page, NODE))
        press(page, "k", "Kept")
        assert config.read_text() == text
        saved(page, font)
        assert config.read_text().startswith(text) and tomllib.loads(config.read_text())["rough"] == [{"font": "Sample.ufo", "glyph": "o", "at": [520, 250]}]
        press(page, "Control+z", "Undone")
        saved(page, font)
        assert config.read_text() == text


def the_pen_draws_each_kind_and_saves(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    with studio(page, font):
        show(page, "o", "p")
        page.mouse.click(*pixel(page, 0))
        page.keyboard.press("Escape")
        expect(page.locator(".click")).to_have_count(0)
        for place in (100 + 50j, 300, 450 + 80j, 500 + 300j, 350 + 480j, 120 + 400j):
            page.mouse.click(*pixel(page, place))
        page.check("#closed")
        for kind, classes in [("lines", 6 * "G0"), ("quadratics", 3 * "G0"), ("cubics", 2 * "G0"), ("handles", 3 * "G2"), ("bspline", 6 * "C2")]:
            page.select_option("#pen-kind", kind)
            expect(page.locator("#canvas .label")).to_have_text([classes[:2]] * (len(classes) // 2))
        page.fill("#casteljau", "0.25")
        expect(page.locator("circle.casteljau")).to_have_count(4 + 3 + 2 + 1)
        page.locator("#casteljau").blur()
        with page.expect_download() as download:
            page.keyboard.press("Shift+Enter")
        assert download.value.path().read_text().count("C") == 6
        press(page, "Enter", "Added a contour")
        new = saved(page, font, contour=2)
        assert len(new) == 18 and all(is_continuous(new, node) for node in range(0, 18, 3))


def a_family_is_fixed_in_all_masters_and_shows_its_kinks(page: Page, scratch: Path) -> None:
    family = sample(scratch, "family")
    with studio(page, family / "Sample.designspace"):
        show(page, "o")
        page.keyboard.press("m")
        expect(page.locator("#master")).to_have_value("Bold")
        press(page, "Enter", "Smoothed")
        assert all(is_continuous(saved(page, family / master), 3) for master in ("Light.ufo", "Bold.ufo"))
    with studio(page, TESTDATA / "between" / "Faults.designspace"):
        page.select_option("#rule", "interpolation-kink")
        expect(page.locator("#glyphs button")).to_have_count(1)
        page.click("#glyphs button")
        expect(page.locator("#findings")).to_contain_text("interpolation-kink")
        expect(page.locator("#canvas .kink")).to_have_count(0)
        page.locator("#axes input").first.click()
        expect(page.locator("#canvas .kink")).to_have_count(1)


def a_binary_needs_an_output(page: Page, scratch: Path) -> None:
    refused = subprocess.run([sys.argv[1], "studio", TESTDATA / "Sample.otf", "--no-open"], capture_output=True, text=True, check=False)
    assert refused.returncode == 2 and "-o" in refused.stderr
    with studio(page, TESTDATA / "Sample.otf", "-o", scratch / "Out.otf"):
        show(page, "o", "v")
        page.mouse.click(*pixel(page, NODE))
        for height in (251, 252):
            press(page, "ArrowUp", ".")
            press(page, "Control+s", "Saved Out.otf")
            glyph = ufoLib2.objects.Glyph()
            TTFont(scratch / "Out.otf").getGlyphSet()["o"].draw(glyph.getPen())
            assert (520, height) in [(point.x, point.y) for point in glyph[0]]


def unsaved_work_survives_a_reload_and_is_warned_of(page: Page, scratch: Path) -> None:
    warnings: list[str] = []

    def accept(dialog: Dialog) -> None:
        warnings.append(dialog.type)
        dialog.accept()

    page.on("dialog", accept)
    with studio(page, sample(scratch)) as server:
        show(page, "o", "v")
        drag(page, NODE, NODE + 20j)
        edited = outline(page) or ""
        page.reload()
        expect(page.locator("#canvas .outline")).to_have_attribute("d", edited)
        assert warnings == ["beforeunload"] and server.stderr
        server.send_signal(signal.SIGINT)
        assert "unsaved" in server.stderr.readline() and server.poll() is None
        server.send_signal(signal.SIGINT)
        assert server.wait(10) == 0
        expect(page.locator("#gone")).to_be_visible()


def nobody_else_gets_in_and_names_stay_text(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    contents = font / "glyphs" / "contents.plist"
    contents.write_text(contents.read_text().replace("<key>s<", "<key>&lt;img src=x><"))
    with studio(page, font):
        show(page, "<img src=x>")
        expect(page.locator("img")).to_have_count(0)
        url = urlsplit(page.url)

        def status(path: str, body: object = None, **headers: str) -> int:
            connection = http.client.HTTPConnection("127.0.0.1", url.port)
            connection.request("GET" if body is None else "POST", path, None if body is None else json.dumps(body), headers)
            return connection.getresponse().status

        api, ask = url.path + "api", {"request": {"do": "status"}}
        assert (status(url.path), status(api, ask)) == (200, 200)
        assert {status("/"), status("/api", ask), status(f"/{'0' * 32}/api", ask), status(url.path[:-2] + "/")} == {403}
        assert {status(url.path, Host="fonts.example"), status(api, ask, Origin="http://fonts.example"), status(api, ask, Origin="null")} == {403}
        assert {status(url.path + "../Cargo.toml"), status(url.path + "glyphs/o.glif")} == {404}
        assert {status(api, {"request": {"do": "save", "path": "x.ufo"}}), status(api, [1])} == {400}
        assert status(api, {"request": {"do": "glyph", "glyph": 10**9}}) == 422
        assert status(api, {"revision": 10**9, "request": {"do": "undo"}}) == 409
        assert status(api, "", **{"Content-Length": str(1 << 40)}) == 413
        # Had it taken every address, no other could take the same port.
        with socket.socket() as other:
            other.bind(("127.0.0.2", url.port))


CASES: list[Case] = [
    review_flips_accepts_rejects_and_undoes,
    a_glyph_takes_its_twins_along,
    a_glyph_takes_along_those_that_share_a_piece,
    keeping_as_drawn_writes_the_configuration_on_save,
    the_pen_draws_each_kind_and_saves,
    a_family_is_fixed_in_all_masters_and_shows_its_kinks,
    a_binary_needs_an_output,
    unsaved_work_survives_a_reload_and_is_warned_of,
    nobody_else_gets_in_and_names_stay_text,
]
