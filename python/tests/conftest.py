"""Shared by the tests: the fixtures' place, and a measure of continuity that uses only fontTools."""

from pathlib import Path

from fontTools.pens.basePen import BasePen

TESTDATA = Path(__file__).resolve().parents[2] / "testdata"


class Segments(BasePen):
    def __init__(self):
        super().__init__(None)
        self.contours = []

    def _moveTo(self, point):
        self.contours.append([])

    def _lineTo(self, point):
        self.contours[-1].append(None)

    def _curveToOne(self, *points):
        self.contours[-1].append([complex(*point) for point in (self._getCurrentPoint(), *points)])

    def addComponent(self, *_):
        pass


def cross(a, b):
    return (a.conjugate() * b).imag


def curve_joins(glyph, em=1000):
    """For each node between two curves that run on and bend the same way, its curvatures' mismatch."""
    pen = Segments()
    glyph.draw(pen)
    for contour in pen.contours:
        for a, b in zip(contour[-1:] + contour, contour):
            if not (a and b) or a[3] != b[0]:
                continue
            u, v = a[3] - a[2], b[1] - b[0]
            if not (u and v) or abs(cross(u, v)) > min(0.176 * (u.conjugate() * v).real, abs(u + v)):
                continue
            before, after = 2 / 3 * cross(a[2] - a[1], u) / abs(u) ** 3, 2 / 3 * cross(v, b[2] - b[1]) / abs(v) ** 3
            if before * after > 0 and min(abs(before), abs(after)) * em * 10 >= 1:
                yield abs(before - after) / max(abs(before), abs(after))


def continuity(glyphs, em=1000):
    mismatches = [mismatch for glyph in glyphs for mismatch in curve_joins(glyph, em)]
    return sum(mismatch <= 0.05 + 1e-9 for mismatch in mismatches) / len(mismatches)
