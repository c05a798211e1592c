"""Has actionlint check each GitHub workflow in docs/ci.md.

    workflows.py ACTIONLINT
"""

import re
import subprocess
import sys
from pathlib import Path

manual = (Path(__file__).resolve().parents[1] / "docs" / "ci.md").read_text()
workflows = [block for block in re.findall(r"```yaml\n(.*?)```", manual, re.DOTALL) if "uses:" in block]
assert workflows
for workflow in workflows:
    subprocess.run([sys.argv[1], "-"], input=workflow, text=True, check=True)
print(f"{len(workflows)} workflows pass")
