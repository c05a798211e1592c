"""Takes the pictures of the studio: studio.py BINARY. Needs playwright and Debian's chromium."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright


@contextmanager
def studio(page: Page, font: Path, glyph: str) -> Iterator[None]:
    with subprocess.Popen([sys.argv[1], "studio", font, "--no-open"], stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            page.goto(server.stdout.readline().strip())
            page.locator("#glyphs").get_by_text(glyph, exact=True).click()
            expect(page.locator("#name")).to_have_text(glyph)
            yield
        finally:
            server.kill()


with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    page = browser.new_page(viewport={"width": 1280, "height": 800})
    with studio(page, Path("testdata/Sample.ufo"), "e.italic"):
        page.fill("#text", "Close lessons once")
        page.locator("#text").blur()
        page.wait_for_timeout(500)
        page.screenshot(path="docs/pictures/studio.png")
    family = shutil.copytree("testdata/family", Path(folder, "family"))
    with studio(page, family / "Sample.designspace", "o"):
        page.keyboard.press("Enter")
        expect(page.locator("#message")).to_contain_text("Smoothed o")
        glif = family / "Bold.ufo/glyphs/o.glif"
        glif.write_text(glif.read_text().replace('x="130" y="512"', 'x="80" y="512"'))
        page.locator("#conflict").screenshot(path="docs/pictures/conflict.png")
