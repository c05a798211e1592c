"""Drives the proof page and the studio in headless Chromium.

    python .ci/browser BINARY [PART OF A CASE'S NAME]
"""

import shutil
import sys
import tempfile
from pathlib import Path

import editing
import looks
import proofs
import proposing
import reviewing
from common import Case
from playwright.sync_api import Page, sync_playwright

import studio


def run_case(case: Case, tab: Page, folder: Path) -> None:
    """Whatever the case, the page must raise no error, and fetch nothing from elsewhere."""
    errors: list[str] = []
    requests: list[str] = []
    tab.on("pageerror", lambda error: errors.append(str(error)))
    tab.on("request", lambda request: requests.append(request.url))
    case(tab, folder)
    assert not errors, errors
    assert all(url.startswith(("data:", "http://127.0.0.1:")) or url.endswith("/proof.html") for url in requests), requests


modules = [proofs, studio, proposing, reviewing, editing, looks]
cases = [case for module in modules for case in module.CASES if "".join(sys.argv[2:]) in case.__name__]
with sync_playwright() as playwright:
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    for case in cases:
        with tempfile.TemporaryDirectory() as folder, browser.new_page(viewport={"width": 1366, "height": 768}) as tab:
            run_case(case, tab, Path(folder))
            print("ok", case.__name__)
print(f"browser: {len(cases)} passed, 0 failed")
