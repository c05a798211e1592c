"""Runs each recipe of docs/building.md on the sample family, and measures the fonts that it builds.

    builds.py BINARY

Run it with a Python that has requirements-builds.txt and the glyphfair module. Each recipe is run as the
manual has it, and again without glyphfair. fontTools reads the fonts, and the measure shares nothing with glyphfair.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from fontTools.designspaceLib import DesignSpaceDocument
from fontTools.pens.basePen import BasePen
from fontTools.ttLib import TTFont

ROOT = Path(__file__).resolve().parents[1]
BINARY = Path(sys.argv[1]).resolve()
#: What each recipe must build, so that a font that is missing cannot pass.
BUILT = {"fontmake": {"variable .ttf"}, "gftools builder": {"variable .ttf", "variable .woff2", ".ttf", ".otf", ".woff2"}, "fontc": {"variable .ttf"}}
#: The least share of continuous joins with a recipe, and the most without it.
WITH, WITHOUT = 0.8, 0.5


class Curves(BasePen):
    """A glyph's own contours, each a list of cubics. A line is None."""

    def __init__(self) -> None:
        super().__init__(None)
        self.contours: list[list[list[complex] | None]] = []

    def _moveTo(self, point: Any) -> None:
        self.contours.append([])

    def _lineTo(self, point: Any) -> None:
        self.contours[-1].append(None)

    def _curveToOne(self, *points: Any) -> None:
        self.contours[-1].append([complex(*point) for point in (self._getCurrentPoint(), *points)])

    def addComponent(self, *_: object) -> None:
        """It is measured in its own glyph."""


def is_continuous(before: list[complex], after: list[complex]) -> bool | None:
    """Whether the curvatures agree to 5%. None at a corner or an inflection."""
    u, v = before[3] - before[2], after[1] - after[0]
    turn = u.conjugate() * v
    if before[3] != after[0] or abs(turn.imag) >= 0.176 * turn.real:
        return None
    a = ((before[2] - before[1]).conjugate() * u).imag / abs(u) ** 3
    b = (v.conjugate() * (after[2] - after[1])).imag / abs(v) ** 3
    return abs(a - b) <= 0.05 * max(abs(a), abs(b)) * (1 + 1e-9) if a * b > 0 else None


def continuity(font: TTFont) -> float:
    """The share of continuous joins between curves, at the worst of the font's masters."""
    shares = []
    for location in [{"wght": 0}, {"wght": 1}] if "fvar" in font else [None]:
        pen = Curves()
        for glyph in font.getGlyphSet(location=location, normalized=True).values():
            glyph.draw(pen)
        pairs = [pair for contour in pen.contours for pair in zip(contour[-1:] + contour, contour)]
        verdicts = [is_continuous(before, after) for before, after in pairs if before and after]
        shares.append(verdicts.count(True) / (len(verdicts) - verdicts.count(None)))
    return min(shares)


def lay_out(project: Path) -> None:
    """The sample as sources/Family.designspace, with the instances that static fonts are built from."""
    sources = shutil.copytree(ROOT / "testdata" / "family", project / "sources")
    family = DesignSpaceDocument.fromfile(sources / "Sample.designspace")
    for master in family.sources:
        names = {"name": f"Sample {master.styleName}", "familyName": "Sample", "styleName": master.styleName}
        family.addInstanceDescriptor(**names, filename=f"instance_ufos/Sample-{master.styleName}.ufo", designLocation=master.location)
    family.write(sources / "Family.designspace")
    (sources / "Sample.designspace").unlink()


def run(script: str, project: Path) -> str:
    # The compilers must be this Python's, whatever else lies beside the binary.
    path = os.pathsep.join([str(project / ".bin"), str(Path(sys.executable).parent), os.environ["PATH"]])
    ran = subprocess.run(["bash", "-ec", script], cwd=project, env={**os.environ, "PATH": path}, capture_output=True, text=True, check=False)
    assert ran.returncode == 0, f"{script}\n{ran.stdout}{ran.stderr}"
    return ran.stdout


def build(recipe: str, step: str | None) -> dict[str, float]:
    """The worst continuity of each kind of font that `recipe` builds. `init` must print its `step`."""
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", recipe, re.DOTALL))
    with tempfile.TemporaryDirectory() as folder:
        project = Path(folder)
        lay_out(project)
        (project / ".bin").mkdir()
        (project / ".bin" / "glyphfair").symlink_to(BINARY)
        (project / "build.sh").write_text(blocks["sh"])
        if "yaml" in blocks:
            (project / "sources" / "config.yaml").write_text(blocks["yaml"])
        assert step is None or step in run("glyphfair init", project), step
        outlines = {glif: glif.read_bytes() for glif in project.rglob("*.glif")}
        run(blocks["sh"], project)
        assert all(glif.read_bytes() == stored for glif, stored in outlines.items())
        worst: dict[str, float] = {}
        for path in (project / "fonts").rglob("*.*"):
            font = TTFont(path)
            kind = ("variable " if "fvar" in font else "") + path.suffix
            worst[kind] = min(worst.get(kind, 1), continuity(font))
        return worst


manual = (ROOT / "docs" / "building.md").read_text()
sections = dict(re.findall(r"^## ([^\n]*)\n(.*?)(?=^## |\Z)", manual, re.DOTALL | re.MULTILINE))
for tool, kinds in BUILT.items():
    # The step is a line that starts with glyphfair or a key, or else the flags that end a command.
    step = re.findall(r"^glyphfair .*|^extraFontmakeArgs: .*|--filter \.\.\. .*", sections[tool], re.MULTILINE)[0]
    before, after = build(sections[tool].replace(step, ""), step), build(sections[tool], None)
    assert set(before) == set(after) == kinds, (tool, before, after)
    for kind in sorted(kinds):
        print(f"{tool}, {kind}: {before[kind]:.0%} continuous without the step, {after[kind]:.0%} with it")
    assert max(before.values()) <= WITHOUT and min(after.values()) >= WITH, tool
