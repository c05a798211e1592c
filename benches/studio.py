"""Times the studio, with its page open in headless Chromium.

    studio.py BINARY FONT...

For each font: the time from starting the command until the first glyph is drawn, and the time to
answer each step of drags at seeded nodes, over HTTP. Needs playwright and Debian's chromium.
"""

import http.client
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import Page, sync_playwright

# Each kind of drag, in 10 steps, at one seeded smooth node of each of the 60 worst glyphs: the node, its
# handle, its tangent and its radius, up to four nodes together, and the node in the exact edit.
DRAGS = """async () => {
    const ask = async (request) => (await (await fetch("api", { method: "POST", body: JSON.stringify({ request }) })).json()).result;
    let seed = 14;
    const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;
    const steps = [];
    for (const { index } of (await ask({ do: "list", limit: 60 })).glyphs) {
        const nodes = (await ask({ do: "glyph", glyph: index })).now.nodes.filter(({ kind }) => kind === "curve");
        const node = nodes[Math.floor(random() * nodes.length)];
        const others = nodes.filter((other) => other !== node).slice(0, 3).map(({ id }) => id);
        const [x, y] = [random() * 8 - 4, random() * 8 - 4];
        for (let step = 1; node && step <= 10; step++) {
            const radius = (1 + step / 20) / Math.abs(node.sides[0].curvature);
            const move = [x * step, y * step];
            for (const edit of [{ move }, { move, handle: true }, { turn: step }, { radius: [radius, radius] }, { move, others }, { move, exact: true }]) {
                steps.push(JSON.stringify({ request: { do: "drag", glyph: index, drawing: 0, node: node.id, ...edit } }));
            }
        }
    }
    return steps;
}"""


def answers(url: str, steps: list[str]) -> list[float]:
    """Milliseconds for each. The page stays open and goes on polling, as it would."""
    address, times = urlsplit(url), []
    connection = http.client.HTTPConnection("127.0.0.1", address.port)
    for step in steps:
        start = time.perf_counter()
        connection.request("POST", address.path + "api", step.encode())
        connection.getresponse().read()
        times.append(1000 * (time.perf_counter() - start))
    return times


def measure(page: Page, font: Path, scratch: Path) -> tuple[float, list[float]]:
    start = time.perf_counter()
    command = [sys.argv[1], "studio", str(font), "--no-open", "-o", str(scratch / font.name)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            page.goto(server.stdout.readline().strip(), wait_until="commit")
            page.wait_for_function("() => document.querySelector('#canvas .outline')")
            return time.perf_counter() - start, answers(page.url, page.evaluate(DRAGS))
        finally:
            server.kill()


with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    print("| Font | First glyph | Drag steps | Median | 95th percentile |\n|---|---|---|---|---|")
    for path in map(Path, sys.argv[2:]):
        with browser.new_page(bypass_csp=True) as tab:
            first, steps = measure(tab, path, Path(folder))
        median, slow = statistics.median(steps), statistics.quantiles(steps, n=20)[-1]
        print(f"| {path.name} | {first:.2f} s | {len(steps):,} | {median:.1f} ms | {slow:.1f} ms |")
