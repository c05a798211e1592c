"""Drives the proof page and the studio in headless Chromium.

    python .ci/browser BINARY [PART OF A CASE'S NAME]
"""

import shutil
import sys
import tempfile
import traceback
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import changes
import conflicts
import deciding
import editing
import looks
import proofs
import proposing
import requesting
import reviewing
from common import PATIENCE, Case
from playwright.sync_api import Error, Page, expect, sync_playwright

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


def run_cases(waiting: Iterator[Case]) -> None:
    """In a browser of its own. The headless shell is Chromium without its windows, and needs a third less CPU."""
    with sync_playwright() as playwright:
        executable = shutil.which("chromium-headless-shell") or shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=executable, args=["--disable-gpu"])
        for case in waiting:
            with tempfile.TemporaryDirectory() as folder, browser.new_page(viewport={"width": 1366, "height": 768}) as tab:
                try:
                    run_case(case, tab, Path(folder))
                except (AssertionError, Error):
                    print(f"FAILED {case.__name__}\n{traceback.format_exc(limit=4)}")
                    failed.append(case)
                else:
                    print(f"ok {case.__name__}")


expect.set_options(timeout=PATIENCE)
modules = [proposing, proofs, studio, conflicts, reviewing, editing, looks, changes, deciding, requesting]
cases = [case for module in modules for case in module.CASES if "".join(sys.argv[2:]) in case.__name__]
failed: list[Case] = []
# One case works while the other waits for the studio to notice a file.
with ThreadPoolExecutor() as pool:
    list(pool.map(run_cases, [iter(cases)] * 2))
print(f"browser: {len(cases) - len(failed)} passed, {len(failed)} failed")
sys.exit(bool(failed))
