"""What the browser's cases share."""

import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Page

TESTDATA = Path(__file__).resolve().parents[2] / "testdata"
#: It takes a fresh tab and an empty folder.
Case = Callable[[Page, Path], None]
#: The milliseconds after which a wait fails. A busy machine may be slow.
PATIENCE = 30_000


def glyphfair(*arguments: str | Path) -> None:
    subprocess.run([sys.argv[1], *arguments, "--quiet"], check=True)
