"""Stops a save at each of its system calls, and checks that no font is left half written.

    saving.py BINARY [SCENARIO...]

strace injects a kill, an interrupt or an error, or holds one run up while a second overlaps it. Afterwards the fonts must be
wholly old or wholly new, or refuse to open until the next run has made them so.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

TESTDATA = Path(__file__).resolve().parent.parent / "testdata"
FAMILY = "family/Sample.designspace"
#: Two glyphs a master are enough to be caught between, and keep each run short.
GLYPHS = ["o", "n"]
#: Calls that change nothing on disk. A kill at one leaves what a kill at the next call would.
LOOKING = {"statx", "newfstatat", "fstat", "readlink", "getdents64", "read", "close", "lseek", "getcwd", "fcntl"}
#: Seconds for which a run is held up, so that a second one gets to its own save.
HOLD = 0.15

Files = dict[str, bytes]


@dataclass(frozen=True)
class Scenario:
    command: str
    #: The font that is written.
    font: str
    #: The rename at which an earlier run was killed, so that this one has to finish it.
    killed_at: int | None = None


SCENARIOS = {
    "binary": Scenario("smooth Sample.otf --in-place", "Sample.otf"),
    "binary-over": Scenario("smooth Sample.otf -o old/Sample.otf --force", "old/Sample.otf"),
    "ufo": Scenario("smooth family/Light.ufo --in-place", "family/Light.ufo"),
    "ufo-new": Scenario("smooth family/Light.ufo -o New.ufo", "New.ufo"),
    "ufo-over": Scenario("smooth family/Light.ufo -o old/Light.ufo --force", "old/Light.ufo"),
    "family": Scenario(f"smooth {FAMILY} --in-place", FAMILY),
    "family-new": Scenario(f"smooth {FAMILY} -o new", "new/Sample.designspace"),
    "family-over": Scenario(f"smooth {FAMILY} -o old --force", "old/Sample.designspace"),
    "family-tidy": Scenario(f"tidy {FAMILY} --in-place", FAMILY),
    "family-finish": Scenario(f"smooth {FAMILY} --in-place", FAMILY, killed_at=4),
    "package": Scenario("smooth Sample.glyphspackage --in-place", "Sample.glyphspackage"),
    "package-over": Scenario("smooth Sample.glyphspackage -o old/Sample.glyphspackage --force", "old/Sample.glyphspackage"),
}

#: Runs whose files overlap. The tolerance makes their results differ.
PAIRS = {
    "family+master": (f"smooth {FAMILY} --in-place", "smooth family/Bold.ufo --in-place --tolerance 0.1"),
    "master+family": ("smooth family/Bold.ufo --in-place --tolerance 0.1", f"smooth {FAMILY} --in-place"),
    "family+glif": (f"smooth {FAMILY} --in-place", "smooth family/Bold.ufo/glyphs/o.glif --in-place --tolerance 0.1"),
    "family+copy": (f"smooth {FAMILY} --in-place", f"smooth {FAMILY} -o new --glyphs n --tolerance 100"),
    "over+over": (f"smooth {FAMILY} -o old --force", f"smooth {FAMILY} -o old --force --tolerance 0.1"),
    "over+master": (f"smooth {FAMILY} -o old --force", "smooth old/Bold.ufo --in-place --tolerance 0.1"),
    "master+over": ("smooth old/Bold.ufo --in-place --tolerance 0.1", f"smooth {FAMILY} -o old --force"),
    "new+new": ("smooth family/Light.ufo -o New.ufo", "smooth family/Bold.ufo -o New.ufo"),
    "binary+binary": ("smooth Sample.otf --in-place", "smooth Sample.otf --in-place --tolerance 0.1"),
}
#: Here the later run may be refused, since the other has changed what it read or taken its place.
MAY_REFUSE = {"master+over", "new+new", "binary+binary"}


def files_of(root: Path) -> Files:
    return {str(path.relative_to(root)): path.read_bytes() for path in root.rglob("*") if path.is_file()}


def visible(files: Files) -> Files:
    return {name: data for name, data in files.items() if ".glyphfair-" not in name}


def fonts() -> Files:
    """A binary, a family and a package, and under old/ an earlier output of each."""
    files = {"Sample.otf": (TESTDATA / "Sample.otf").read_bytes(), FAMILY: (TESTDATA / FAMILY).read_bytes()}
    listed = "".join(f"<key>{name}</key><string>{name}.glif</string>" for name in GLYPHS)
    for master in ["family/Light.ufo", "family/Bold.ufo"]:
        for name in ["metainfo.plist", *(f"glyphs/{name}.glif" for name in GLYPHS)]:
            files[f"{master}/{name}"] = (TESTDATA / master / name).read_bytes()
        files[f"{master}/glyphs/contents.plist"] = f"<plist><dict>{listed}</dict></plist>".encode()
    source = (TESTDATA / "SampleFormat3.glyphs").read_text()
    glyphs = re.search(r"^glyphs = \(\n(.*?)^\);\n(?=metrics|instances|unitsPerEm)", source, re.DOTALL | re.MULTILINE)
    assert glyphs
    files["Sample.glyphspackage/fontinfo.plist"] = source.replace(glyphs[0], "").encode()
    for glyph in re.split(r",\n(?=\{\nglyphname)", glyphs[1]):
        name = glyph.split()[3].strip(";")
        if name in GLYPHS:
            files[f"Sample.glyphspackage/glyphs/{name}.glyph"] = glyph.encode()
    # A line more in each, so that no old file can pass for a new one.
    return files | {f"old/{name.removeprefix('family/')}": data + b"\n" for name, data in files.items()}


@contextmanager
def project(files: Files) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch) / "project"
        for name, data in files.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_bytes(data)
        yield root


def start(root: Path, command: str, *tracing: str) -> "subprocess.Popen[str]":
    strace = ["strace", "-qq", "-o", str(root.parent / "trace"), *tracing] if tracing else []
    # strace counts calls by the thread, so there must be only one.
    line = [*strace, os.path.abspath(sys.argv[1]), *command.split(), "--jobs", "1"]
    return subprocess.Popen(line, cwd=root, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)


def end(process: "subprocess.Popen[str]") -> tuple[int, str]:
    message = process.communicate(timeout=100)[1]
    assert "panicked" not in message, message
    return process.returncode, message


def run(root: Path, command: str, *tracing: str) -> tuple[int, str]:
    return end(start(root, command, *tracing))


def inject(call: str, number: int | str, fault: str) -> list[str]:
    return ["-e", f"trace={call}", "-e", f"inject={call}:{fault}:when={number}"]


def after(files: Files, *commands: str) -> Files:
    with project(files) as root:
        for command in commands:
            run(root, command)
        return files_of(root)


def calls_of(files: Files, command: str) -> list[tuple[str, int, bool]]:
    """Each system call of the save: its name, which of that name it is, and whether it changes the disk."""
    with project(files) as root:
        code, message = run(root, command, "-y", "-e", "trace=%file,%desc")
        assert code == 0, message
        lines = [line for line in (root.parent / "trace").read_text().splitlines() if re.match(r"\w+\(", line)]
    changes = [bool(re.match(r"(rename|link|unlink|mkdir|rmdir|fch|copy_file|symlink|write\(\d+</)|.*O_CREAT", line)) for line in lines]
    first, last = changes.index(True), len(changes) - changes[::-1].index(True)
    # The save starts once the last outline is read, or a journal is.
    reads = [index for index, line in enumerate(lines[:first]) if re.match(r"read\(.*\.(glif|glyph|otf)>", line)]
    journals = [index for index, line in enumerate(lines[:first]) if re.match(r"read\(.*journal>", line)]
    start = journals[0] if journals else reads[-1] + 1
    written = {found[0] for line in lines if "O_CREAT" in line and (found := re.search(r"<[^<]*>$", line))}
    counts, calls = Counter[str](), []
    for index, line in enumerate(lines[: last + 4]):
        name = line.partition("(")[0]
        counts[name] += 1
        # Only a file that was written can fail to close. Rust's library panics if a folder is made to.
        if name == "close" and not any(path in line for path in written):
            continue
        if index >= start and "<pipe:" not in line and "/dev/null" not in line:
            calls.append((name, counts[name], changes[index]))
    return calls


def stop_once(scenario: Scenario, before: Files, old: Files, new: Files, fault: str, call: str, number: int) -> None:
    with project(before) as root:
        code, message = run(root, scenario.command, *inject(call, number, fault))
        left = files_of(root)
        if fault == "signal=INT":
            assert code == -2, f"the interrupt was lost: exit code {code}"
            assert scenario.killed_at or left in (old, new), "an interrupt left a mixed font, or hidden files"
        elif fault == "signal=KILL":
            assert code == -9, f"the kill never came: exit code {code}"
        elif code == 0:
            assert visible(left) == new, "it reported success, and the font is not the new one"
        else:
            assert code == 2 and message, f"exit code {code}, and {message!r}"
        if left == new:
            return
        if visible(left) not in (old, new):
            code, message = run(root, f"check {scenario.font}")
            assert code == 2 and "a run was stopped" in message, f"a mixed font is not refused: {message}"
        code, message = run(root, scenario.command)
        assert code == 0 or "exists already" in message, message
        assert files_of(root) == new, "the next run did not leave just the new font"


def sync_once(scenario: Scenario, before: Files, new: Files, error: str) -> None:
    with project(before) as root:
        code, message = run(root, scenario.command, *inject("fsync", "1+", f"error={error}"))
        assert code == 0 and files_of(root) == new, message


def restore_once(scenario: Scenario, old: Files, number: int) -> None:
    """A kill, then what `git checkout .` does, and then a run that changes nothing itself."""
    with project(old) as root:
        run(root, scenario.command, *inject("rename", number, "signal=KILL"))
        left = files_of(root)
        restored = [name for name in old if left.get(name) != old[name]]
        for name in restored:
            (root / name).unlink()
            (root / name).write_bytes(old[name])
        code, message = run(root, f"{scenario.command} --exclude {','.join(GLYPHS)}")
        assert not restored or files_of(root) == old, f"the batch was not dropped whole: exit code {code}, {message}"


def flush_once(scenario: Scenario, before: Files) -> None:
    """On macOS, the call that is fdatasync here flushes the whole disk."""
    with project(before) as root:
        run(root, scenario.command, "-e", "trace=fdatasync")
        assert (root.parent / "trace").read_text().count("fdatasync(") == 1


def overlap_once(name: str, before: Files, orders: list[Files], call: str, number: int) -> None:
    first, second = PAIRS[name]
    with project(before) as root:
        held = start(root, first, *inject(call, number, f"delay_enter={int(HOLD * 1e6)}"))
        trace = root.parent / "trace"
        while held.poll() is None and not (trace.exists() and trace.read_text().count(f"{call}(") >= number):
            time.sleep(0.002)
        ends = [run(root, second), end(held)]
        failures = [message for code, message in ends if code != 0]
        assert not failures or (name in MAY_REFUSE and len(failures) == 1), failures
        alone = [after(before, command) for command, (code, _) in zip([second, first], ends) if code == 0]
        assert files_of(root) in (alone if failures else orders), "the result is not that of one run after the other"


def trials_of(name: str, files: Files) -> Iterator[tuple[str, Callable[[], None]]]:
    if name in PAIRS:
        orders = [after(files, *PAIRS[name]), after(files, *reversed(PAIRS[name]))]
        assert orders[0] != orders[1], "their order must matter, or nothing is tested"
        for call, number, changes in calls_of(files, PAIRS[name][0]):
            if changes and call in ("rename", "write"):
                yield f"held at {call} {number}", partial(overlap_once, name, files, orders, call, number)
        return
    scenario, before = SCENARIOS[name], files
    new = after(files, scenario.command)
    assert new != files and after(new, scenario.command) == new
    if scenario.killed_at:
        with project(files) as root:
            run(root, scenario.command, *inject("rename", scenario.killed_at, "signal=KILL"))
            before = files_of(root)
        assert visible(before) not in (files, new), "the kill must come between two renames"
    for error in ["EOPNOTSUPP", "EINVAL", "ENOTTY", "ENOSYS"]:
        yield f"{error} at every fsync", partial(sync_once, scenario, before, new, error)
    is_revision = "--in-place" in scenario.command and not scenario.killed_at
    if is_revision:
        yield "one flush of the disk", partial(flush_once, scenario, before)
    for call, number, _ in calls_of(before, scenario.command):
        if is_revision and call == "rename":
            yield f"restored after a kill at rename {number}", partial(restore_once, scenario, files, number)
        for fault in ["error=EIO"] + ([] if call in LOOKING else ["signal=KILL", "signal=INT"]):
            yield f"{fault} at {call} {number}", partial(stop_once, scenario, before, files, new, fault, call, number)


def attempt(trial: tuple[str, Callable[[], None]]) -> str | None:
    try:
        trial[1]()
    except AssertionError as failure:
        return f"{trial[0]}: {str(failure)[:300]}"
    return None


def main() -> None:
    assert shutil.which("strace"), "strace is needed"
    has_failed = False
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        for name in sys.argv[2:] or [*SCENARIOS, *PAIRS]:
            trials = list(trials_of(name, fonts()))
            failures = [failure for failure in pool.map(attempt, trials) if failure]
            print(f"{name}: {len(trials) - len(failures)} of {len(trials)} hold", *failures[:5], sep="\n  ", flush=True)
            has_failed |= bool(failures) or not trials
    sys.exit(has_failed)


if __name__ == "__main__":
    main()
