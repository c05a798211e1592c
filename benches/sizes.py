"""Sets the size and time of `smooth` beside packing its output again with cffsubr, in one run.

    sizes.py BINARY FONT...

Needs cffsubr. Each time is the median of whole commands, from a file to a file.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

#: No command is run again once its runs have taken this many seconds.
PATIENCE = 10
RUNS = 7


def seconds(*command: str | Path) -> float:
    times: list[float] = []
    while len(times) < RUNS and sum(times) < PATIENCE:
        start = time.perf_counter()
        subprocess.run(command, capture_output=True, check=True)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


print("| Font | Size after `smooth` | Its time | Size after cffsubr too | Its time |\n|---|---|---|---|---|")
with tempfile.TemporaryDirectory() as folder:
    ours, theirs = Path(folder, "Smooth.otf"), Path(folder, "Packed.otf")
    for font in map(Path, sys.argv[2:]):
        times = [seconds(sys.argv[1], "smooth", font, "-o", ours, "--force"), seconds(sys.executable, "-m", "cffsubr", ours, "-o", theirs)]
        cells = [f"{path.stat().st_size / font.stat().st_size:.1%} | {taken:.2f} s" for path, taken in zip((ours, theirs), times)]
        print(f"| {font.name} | {' | '.join(cells)} |")
