"""Has actionlint check each GitHub workflow in docs/ci.md, and runs the first one's commands.

    workflows.py ACTIONLINT BINARY
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import ufoLib2
import yaml

ROOT = Path(__file__).resolve().parents[1]


def shell(script: str, folder: Path, **variables: str) -> "subprocess.CompletedProcess[str]":
    """As GitHub runs a step."""
    path = f"{Path(sys.argv[2]).resolve().parent}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "GITHUB_WORKSPACE": str(folder), **variables}
    return subprocess.run(["bash", "-e", "-c", script], cwd=folder, env=environment, stdout=subprocess.PIPE, text=True, check=False)


def review_a_pull_request(workflow: str, scratch: Path) -> None:
    origin, clone, summary = scratch / "origin", scratch / "clone", scratch / "summary.md"
    shutil.copytree(ROOT / "testdata" / "family", origin / "my sources")
    commit = "git add -A && git -c user.name=test -c user.email=test@example.org commit -qm change"
    shell(f"git init -q -b main && glyphfair init && {commit} && git checkout -qb work", origin).check_returncode()
    font = ufoLib2.Font.open(origin / "my sources" / "Bold.ufo")
    font["o"][0][3].x += 15
    font.save()
    shell(f"{commit} && git clone -q . ../clone", origin).check_returncode()

    scripts = [step["run"] for step in yaml.safe_load(workflow)["jobs"]["curves"]["steps"] if "glyphfair" in step.get("run", "")]
    written, annotated = (shell(script, clone, BASE="origin/main", GITHUB_STEP_SUMMARY=str(summary)) for script in scripts)
    assert (written.returncode, annotated.returncode) == (0, 1)
    assert re.search(r"^::error file=my sources/Bold.ufo/glyphs/o.glif,line=\d+,title=kink::", annotated.stdout, re.MULTILINE), annotated.stdout
    assert "**Changed:** o\n" in summary.read_text()
    assert '"name":"o"' in (clone / "proofs" / "my sources" / "Sample.designspace.html").read_text()


manual = (ROOT / "docs" / "ci.md").read_text()
workflows = [block for block in re.findall(r"```yaml\n(.*?)```", manual, re.DOTALL) if "uses:" in block]
for workflow in workflows:
    subprocess.run([sys.argv[1], "-"], input=workflow, text=True, check=True)
with tempfile.TemporaryDirectory() as folder:
    review_a_pull_request(workflows[0], Path(folder))
print(f"{len(workflows)} workflows pass")
