"""The layers and paths of Glyphs and glyphsLib. Points are numbered as `path.nodes` lists them."""

from __future__ import annotations

from typing import Any

from ..errors import MalformedError
from ..values import Point
from .base import HINT_ENDS, Outline, Renumbering, Sources, are_numbers, relist, spelt

#: The node types that are read, with a point pen's names for them. A path with another is left alone.
TYPES = {"move": "line", "line": "line", "curve": "curve", "qcurve": "qcurve", "offcurve": None}


class GlyphsOutline(Outline):
    starts_last = True
    keeps_quadratics = True

    def __init__(self, value: Any) -> None:
        is_path = not hasattr(value, "paths")
        self._layer = value.parent if is_path else value
        glyph = getattr(self._layer, "parent", None)
        super().__init__(getattr(glyph, "name", None))
        self._paths = [value] if is_path else list(value.paths)
        for number, path in enumerate(self._paths):
            self._read_path(number, path)
            if _optional(path, "locked") or _optional(glyph, "locked"):
                self.locked |= self.places(number)
        if is_path:
            # Keeping one point keeps the path.
            self.named.add((0, len(self.contours[0]) - 1))
        for anchor in getattr(self._layer, "anchors", ()):
            self._add_anchor(anchor.name, anchor.position)
        font = getattr(glyph, "parent", None)
        if hasattr(font, "gridSubDivisions"):
            self.grid = _optional(font, "grid"), _optional(font, "gridSubDivisions")
        # Format 2 counts paths alone, wherever a version of glyphsLib lists the components.
        counted = getattr(self._layer, "paths" if getattr(font, "format_version", 3) == 2 else "shapes", self._paths)
        numbers = {id(path): number for number, path in enumerate(self._paths)}
        self._shapes = [numbers.get(id(shape)) for shape in counted]
        self._hints = list(getattr(self._layer, "hints", ()))
        for hint in self._hints:
            self._read_hint(hint)

    def _read_path(self, number: int, path: Any) -> None:
        nodes = list(path.nodes) if all(node.type in TYPES for node in path.nodes) else []
        points = [Point(self._coordinates(node.position), TYPES[node.type], bool(node.smooth)) for node in nodes]
        if points and not path.closed:
            if points[0].type is None:
                raise MalformedError(f"contour {number}: an open path starts with a handle", glyph=self.name)
            points[0] = points[0]._replace(type="move")
        self.contours.append(points)
        self.objects.append(nodes)
        for index, node in enumerate(nodes):
            if node.name or node.userData:
                self.named.add((number, index))
            # A node that travels along a curve between masters is tied to that curve's own points.
            if _optional(node, "locked") or any("hoi" in (_optional(node, name) or ()) for name in ("userData", "attributes")):
                self.locked.add((number, index))

    def _read_hint(self, hint: Any) -> None:
        for key, attribute in HINT_ENDS.items():
            if (numbers := _numbers(hint, key)) is not None:
                self.references.numbered.append((self._shapes, str(hint.type), list(numbers)))
                continue
            end = getattr(hint, attribute, None)
            if hasattr(end, "nextNode"):
                if place := self.find(end):
                    self.references.numbered.append(([place[0]], str(hint.type), [0, place[1]]))
            elif end is not None:
                # Glyphs gives an extreme or a crossing without the segments that make it.
                self.named |= self.places()
                self.named_segments |= self.places()

    def write(self, contours: list[list[Point]], sources: Sources) -> None:
        if all(own == list(range(len(old))) for own, old in zip(sources, self.contours)):
            self._write_paths(contours, sources)
            return
        # Glyphs may drop a node from the selection, or from a hint, while its path is listed anew.
        selection = list(getattr(self._layer, "selection", ()))
        by_node = [(hint, name) for hint in self._hints for key, name in HINT_ENDS.items() if _numbers(hint, key) is None]
        ends = [(hint, name, getattr(hint, name, None)) for hint, name in by_node]
        gone = {id(item) for item in self._write_paths(contours, sources)}
        for hint, name, node in ends:
            if node is not None and self.find(node) and getattr(hint, name) is not node:
                setattr(hint, name, node)
        if selection:
            self._layer.selection = [item for item in selection if id(item) not in gone]

    def reorder(self, order: list[int]) -> None:
        wanted = iter([self._paths[number] for number in order])
        moving = {id(self._paths[number]) for number in order}
        self._layer.shapes = [next(wanted) if id(shape) in moving else shape for shape in self._layer.shapes]

    def renumber(self, renumbered: Renumbering) -> None:
        for hint in self._hints:
            for key in HINT_ENDS:
                if numbers := _numbers(hint, key):
                    numbers[:] = renumbered(self._shapes, numbers)

    def _write_paths(self, contours: list[list[Point]], sources: Sources) -> list[Any]:
        """Returns the nodes and paths that are removed."""
        gone = []
        for path, objects, old, new, numbers in zip(self._paths, self.objects, self.contours, contours, sources):
            gone += [node for index, node in enumerate(objects) if index not in numbers]
            if old and not new:
                self._layer.shapes.remove(path)
                gone.append(path)
                continue
            nodes = [objects[0].__class__() if source is None else objects[source] for source in numbers]
            for node, now, source in zip(nodes, new, numbers):
                _set(node, None if source is None else old[source], now)
            relist(objects, nodes, path.nodes.__delitem__, path.nodes.insert)
            if old and old[0].type == "move" and new[0].type != "move":
                path.closed = True
        return gone


def _optional(owner: Any, name: str) -> Any:
    """An attribute that only some versions have. Glyphs gives a method for one that its Python API does not wrap."""
    value = getattr(owner, name, None)
    return value() if callable(value) else value


def _numbers(hint: Any, key: str) -> list[int] | None:
    """The list in which glyphsLib keeps an end of a hint that it read. None if the end is a node object.

    Its own `originNode` counts paths where the file counts all shapes, so it cannot be used for these.
    """
    stored = getattr(hint, f"_{key}", None)
    numbers = getattr(stored, "value", stored)
    if not isinstance(numbers, list):
        return None
    return numbers if are_numbers(numbers) else []


def _set(node: Any, was: Point | None, now: Point) -> None:
    if was is None or was.at != now.at:
        node.position = spelt(now.at)
    if was is None or was.type != now.type:
        node.type = "line" if now.type == "move" else now.type or "offcurve"
    if was is None or was.smooth != now.smooth:
        node.smooth = now.smooth
