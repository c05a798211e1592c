"""Whether the two pages can be read, measured on what the browser has rendered."""

from pathlib import Path

from common import TESTDATA, Case, glyphfair
from playwright.sync_api import Page, expect
from proofs import open_proof

from studio import NODE, pixel, press, sample, show, studio

#: Each piece of text in sight, with its size in pixels and WCAG's contrast ratio. As there, disabled controls are exempt.
TEXTS = """() => {
    const pen = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
    const ancestry = (own) => (own ? [...ancestry(own.parentElement), own] : []);
    const luminance = (own, ink) => {
        let opacity = 1;
        const paint = (colour) => Object.assign(pen, { fillStyle: colour, globalAlpha: opacity }).fillRect(0, 0, 1, 1);
        paint("white");
        for (const style of ancestry(own).map((box) => getComputedStyle(box))) {
            opacity *= style.opacity;
            paint(style.backgroundColor);
        }
        if (ink) paint(ink);
        const [r, g, b] = [...pen.getImageData(0, 0, 1, 1).data].map((v) => v / 255).map((v) => (v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4));
        return 0.2126 * r + 0.7152 * g + 0.0722 * b;
    };
    return [...document.body.querySelectorAll("*")].flatMap((own) => {
        const isField = own.matches("select, input:not([type=range], [type=checkbox], [type=radio])");
        const words = isField ? own.value || own.placeholder : [...own.childNodes].filter((child) => child.nodeType === 3).map((child) => child.data).join("").trim();
        if (!words || !own.checkVisibility() || own.closest("button:disabled, input:disabled, select:disabled, title, noscript")) return [];
        const style = getComputedStyle(own, isField && !own.value ? "::placeholder" : null);
        const isDrawn = own instanceof SVGElement;
        const [dark, light] = [luminance(own), luminance(own, isDrawn ? style.fill : style.color)].sort((a, b) => a - b);
        return [[words, parseFloat(style.fontSize) * (isDrawn ? Math.abs(own.getScreenCTM().a) : 1), (light + 0.05) / (dark + 0.05)]];
    });
}"""

#: How many shapes and words in sight have the colour of a problem.
ORANGE = """() => {
    const probe = document.body.appendChild(document.createElement("i"));
    probe.style.color = "var(--problem)";
    const orange = getComputedStyle(probe).color;
    probe.remove();
    const isOrange = (own) => ["color", "fill", "stroke"].some((key) => getComputedStyle(own)[key] === orange);
    return [...document.querySelectorAll("main *")].filter((own) => own.getClientRects().length && isOrange(own)).length;
}"""


def is_legible(page: Page) -> None:
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        texts = page.evaluate(TEXTS)
        poor = [(words, size, contrast) for words, size, contrast in texts if size < 11.99 or contrast < 4.5]
        assert len(texts) > 15 and not poor, (scheme, poor)


def the_studios_text_is_legible_in_light_and_dark(page: Page, scratch: Path) -> None:
    with studio(page, sample(scratch, "family") / "Sample.designspace"):
        show(page, "o")
        page.keyboard.press("ArrowRight")
        press(page, "x", "Rejected")
        is_legible(page)
        page.keyboard.press("v")
        page.check("#exact")
        page.keyboard.press("Tab")
        page.fill("#radius-in", "0")
        press(page, "Enter", "A radius must be")
        is_legible(page)
        page.keyboard.press("p")
        for place in (100 + 50j, 300, 450 + 80j, 500 + 300j):
            page.mouse.click(*pixel(page, place))
        is_legible(page)
        page.keyboard.press("?")
        is_legible(page)


def the_proofs_text_is_legible_in_light_and_dark(page: Page, scratch: Path) -> None:
    open_proof(page, TESTDATA / "family" / "Sample.designspace", scratch)
    is_legible(page)
    page.locator(".card button").first.click()
    is_legible(page)


def nothing_covers_the_letter_and_only_a_problem_is_orange(page: Page, scratch: Path) -> None:
    font = sample(scratch)
    page.set_viewport_size({"width": 1280, "height": 800})
    with studio(page, font):
        show(page, "o")
        assert page.evaluate(ORANGE) >= page.locator("#canvas .ring").count() > 0
        canvas = page.locator("#canvas").bounding_box()
        page.keyboard.press("v")
        page.mouse.click(*pixel(page, NODE))
        press(page, "ArrowUp", "Moved")
        assert canvas and page.locator("#canvas").bounding_box() == canvas
        for other in page.locator("main > :not(svg):visible").all():
            box = other.bounding_box()
            assert box and (box["y"] + box["height"] <= canvas["y"] + 0.5 or box["y"] >= canvas["y"] + canvas["height"] - 0.5)
    glyphfair("smooth", font, "--in-place")
    with studio(page, font):
        for tool in "rv":
            show(page, "o", tool)
            expect(page.locator("#canvas .crest")).to_be_visible()
            assert page.evaluate(ORANGE) == 0


CASES: list[Case] = [
    the_studios_text_is_legible_in_light_and_dark,
    the_proofs_text_is_legible_in_light_and_dark,
    nothing_covers_the_letter_and_only_a_problem_is_orange,
]
