"""Tries three small edits on every curve join of a CFF font, and verifies each result.

    edits.py BINARY FONT [GRID|nearest] [EVERY]

The points that `edit` says it moved are applied to the outline as fontTools reads it. An edit
counts as solved only if every constraint then holds: to 0.1% with `--grid none`, else to 5%. With
`nearest`, those at the two neighbours must hold, and the node itself must have changed as asked by
at least a third.
"""

import cmath
import json
import math
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from fontTools.pens.recordingPen import RecordingPen
from fontTools.ttLib import TTFont

Points = list[complex]
binary, font_path, *rest = sys.argv[1:]
grid, every = rest[0] if rest else "none", int(rest[1]) if rest[1:] else 1
FLAT = 1e-5 if grid == "none" else 1e-4  # a straight end has no share to be off by
TOLERANCE = 1e-3 if grid == "none" else 0.05 + 1e-9


def cross(a: complex, b: complex) -> float:
    return (a.conjugate() * b).imag


def ends(points: Points) -> list[tuple[complex, complex, float]]:
    """Place, direction and curvature at both ends of the two segments that 7 points make."""
    result = []
    for node, handle, other, sign in ((0, 1, 2, 1), (3, 2, 1, -1), (3, 4, 5, 1), (6, 5, 4, -1)):
        tangent = (points[handle] - points[node]) * sign
        length = abs(tangent) or math.nan
        result.append((points[node], tangent / length, 2 / 3 * cross(tangent, points[other] - points[handle]) / length**3))
    return result


def curve_joins(pen: RecordingPen, em: int) -> list[Points]:
    found: list[Points] = []
    segments: list[Points] = []
    for operator, arguments in pen.value:
        points = [complex(*point) for point in arguments]
        if operator == "moveTo":
            segments, here = [], points[0]
        elif points:
            segments.append([here, *points])
            here = points[-1]
        else:
            pairs = zip(segments[-1:] + segments, segments)
            found += [a + b[1:] for a, b in pairs if len(a) == len(b) == 4 and a[3] == b[0]]

    def is_curve(p: Points) -> bool:
        (_, u, k_in), (_, v, k_out) = ends(p)[1:3]
        is_smooth = abs(cmath.phase(v / u)) <= math.radians(10) and abs(cross(p[3] - p[2], p[4] - p[3])) <= abs(p[4] - p[2])
        return is_smooth and k_in * k_out > 0 and min(abs(k_in), abs(k_out)) * em * 10 >= 1

    return [points for points in found if is_curve(points)]


def attempt(name: str, old: Points, request: str) -> str:
    wanted = ends(old)
    move = 2 * wanted[2][1] if request == "move" else 0j
    move = move if grid == "none" else complex(round(move.real), round(move.imag))
    turn, scale = math.radians(request == "turn"), 1.1 if request == "radius" else 1
    wanted[1:3] = [(at + move, way * cmath.rect(1, turn), bend / scale) for at, way, bend in wanted[1:3]]
    flags = {
        "move": f"--move={move.real},{move.imag}",
        "turn": "--turn=1",
        "radius": f"--radius={1 / abs(wanted[1][2])},{1 / abs(wanted[2][2])}",
    }
    command = [binary, "edit", font_path, "--glyph", name, f"--node={old[3].real},{old[3].imag}", flags[request]]
    command.append("--nearest" if grid == "nearest" else f"--grid={grid}")
    done = subprocess.run([*command, "--dry-run", "--format=json", "-j1"], capture_output=True, check=False)
    report = json.loads(done.stdout)
    if done.returncode == 1 and report["no_solution"]["cause"]:
        return "reason given"
    moved = {complex(*point["from"]): complex(*point["to"]) for point in report["edits"][0]["moved"]}
    new = ends([moved.get(point, point) for point in old])
    if grid == "nearest":
        was = ends(old)[2]
        share = {
            "move": ((new[2][0] - was[0]) / (move or 1)).real,
            "turn": math.degrees(cmath.phase(new[2][1] / was[1])),
            "radius": (was[2] / new[2][2] - 1) / 0.1,
        }
        if share[request] < 1 / 3:
            return "nearest is as it was"
        new, wanted = new[::3], wanted[::3]
    holds = moved.keys() <= set(old[1:6]) and all(
        abs(a[0] - b[0]) < 1e-4
        and (grid != "none" or abs(a[1] - b[1]) <= TOLERANCE)
        and (abs(a[2] - b[2]) <= TOLERANCE * max(abs(a[2]), abs(b[2])) or max(abs(a[2]), abs(b[2])) < FLAT)
        for a, b in zip(new, wanted)
    )
    if grid == "nearest" and not holds and moved.keys() <= set(old[1:6]):
        return "a neighbour's radius gave way"
    return "solved" if holds else f"WRONG {name} {old[3]}"


font = TTFont(font_path)
joins: list[tuple[str, Points]] = []
for glyph_name, glyph in font.getGlyphSet().items():
    recording = RecordingPen()
    glyph.draw(recording)
    joins += [(glyph_name, points) for points in curve_joins(recording, font["head"].unitsPerEm)]
joins = joins[::every]
with ThreadPoolExecutor(2) as pool:
    for kind in ("move", "turn", "radius"):
        results = Counter(pool.map(attempt, *zip(*joins), [kind] * len(joins)))
        print(kind, f"{results['solved'] / len(joins):.1%} of {len(joins)}", dict(results), flush=True)
