"""Takes the picture of the studio: studio.py BINARY. Needs playwright and Debian's chromium."""

import shutil
import subprocess
import sys

from playwright.sync_api import expect, sync_playwright

command = [sys.argv[1], "studio", "testdata/Sample.ufo", "--no-open"]
with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
    try:
        assert server.stdout
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 800})
        page.goto(server.stdout.readline().strip())
        page.locator("#glyphs button", has_text="e.italic").click()
        page.fill("#text", "Close lessons once")
        page.locator("#text").blur()
        expect(page.locator("#name")).to_have_text("e.italic")
        page.wait_for_timeout(500)
        page.screenshot(path="docs/pictures/studio.png")
    finally:
        server.kill()
