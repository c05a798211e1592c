"""Review, a drag and a save in headless Firefox.

    python .ci/browser/firefox.py BINARY GECKODRIVER

Playwright drives only its own build of Firefox, so this speaks WebDriver to geckodriver.
"""

import http.client
import json
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from studio import is_continuous, points, sample

ENTER, CONTROL = "\ue007", "\ue009"
#: One page needs no spare processes.
PREFERENCES = {"dom.ipc.processPrelaunch.enabled": False, "fission.autostart": False, "browser.newtab.preload": False}


class Firefox:
    def __init__(self, port: int) -> None:
        self.port, self.path = port, "/session"
        options = {"binary": shutil.which("firefox-esr"), "args": ["-headless", "--width=1280", "--height=800"], "prefs": PREFERENCES}
        self.path += "/" + self.send("", {"capabilities": {"alwaysMatch": {"moz:firefoxOptions": options}}})["sessionId"]

    def send(self, command: str, body: object, method: str = "POST") -> Any:
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        connection.request(method, self.path + command, json.dumps(body), {"Content-Type": "application/json"})
        response = connection.getresponse()
        value = json.load(response)["value"]
        assert response.status == 200, value
        return value

    def evaluate(self, expression: str) -> Any:
        return self.send("/execute/sync", {"script": f"return {expression}", "args": []})

    def wait_for(self, selector: str, words: str) -> None:
        deadline = time.monotonic() + 20
        while not (text := self.evaluate(f"document.querySelector('body:not(.busy) {selector}')?.textContent ?? ''")).startswith(words):
            assert time.monotonic() < deadline, (selector, words, text)
            time.sleep(0.05)

    def press(self, *chords: str) -> None:
        strokes = [{"type": way, "value": key} for chord in chords for way in ("keyDown", "keyUp") for key in chord]
        self.send("/actions", {"actions": [{"type": "key", "id": "keys", "actions": strokes}]})

    def drag(self, start: complex, end: complex) -> None:
        def move_to(place: complex) -> dict[str, object]:
            matrix = "document.querySelector('#canvas g').getScreenCTM()"
            found = self.evaluate(f"new DOMPoint({place.real}, {place.imag}).matrixTransform({matrix}).toJSON()")
            return {"type": "pointerMove", "x": round(found["x"]), "y": round(found["y"]), "duration": 100}

        steps = [move_to(start), {"type": "pointerDown", "button": 0}, move_to(end), {"type": "pointerUp", "button": 0}]
        self.send("/actions", {"actions": [{"type": "pointer", "id": "mouse", "actions": steps}]})


@contextmanager
def first_line_of(*command: str | Path) -> Iterator[str]:
    """Keeps `command` running meanwhile."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            assert process.stdout
            yield process.stdout.readline().strip()
        finally:
            process.kill()


def review_a_drag_and_a_save(firefox: Firefox, font: Path) -> None:
    def open_o() -> None:
        firefox.press("/", "o", ENTER)
        firefox.wait_for("#code", "U+006F")

    firefox.wait_for("#code", "U+")
    open_o()
    firefox.press(ENTER)
    firefox.wait_for("#message", "Smoothed o")
    firefox.press(CONTROL + "s")
    firefox.wait_for("#message", "Saved")
    old = points(font)
    assert all(is_continuous(old, node) for node in (0, 3, 6, 9))
    open_o()
    firefox.press("v")
    firefox.drag(old[3], old[3] + 15 + 20j)
    firefox.wait_for("#message", "Moved to")
    firefox.press(CONTROL + "s")
    firefox.wait_for("#message", "Saved")
    new = points(font)
    assert abs(new[3] - old[3] - 15 - 20j) < 2.5 and all(is_continuous(new, node) for node in (0, 3, 6, 9)), new


with tempfile.TemporaryDirectory() as folder:
    source = sample(Path(folder))
    with first_line_of(sys.argv[1], "studio", source, "--no-open") as address, first_line_of(sys.argv[2], "--port", "0") as listening:
        browser = Firefox(int(listening.rsplit(":", 1)[1]))
        try:
            browser.send("/url", {"url": address})
            review_a_drag_and_a_save(browser, source)
        finally:
            browser.send("", {}, "DELETE")
print("firefox: 1 passed, 0 failed")
