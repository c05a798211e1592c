"""A choice of nodes, such as an editor's selection."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ._masters import Masters
from ._outlines import Place
from .errors import OptionError
from .values import Finding, Node, NodeId, Point


class Choice:
    """Each item is a NodeId or a Node of the first master, or a point object of any master."""

    def __init__(self, masters: Masters, items: Iterable[Any], takes_handles: bool = True) -> None:
        if not isinstance(items, Iterable):
            raise OptionError("nodes: give a list of points or of node ids")
        self._outlines, glyph = masters.outlines, masters.glyph()
        self._owners = [_owners(outline.contours, glyph.nodes(number)) for number, outline in enumerate(self._outlines)]
        picked = [self._pick(item, takes_handles) for item in items]
        compatible = {master: glyph._native.compatible_with(master) for master in {master for master, _ in picked}}
        #: For each master. An id means the same node only in those that interpolate.
        self._by_master = [
            {node for master, nodes in picked if compatible[master][number] for node in nodes} for number in range(len(self._outlines))
        ]
        if len({frozenset(own) for own in self._by_master if own}) > 1:
            raise OptionError("nodes: they are in masters that are not compatible, so choose in one at a time")
        self.nodes = sorted({node for own in self._by_master for node in own})

    def _pick(self, item: Any, takes_handles: bool) -> tuple[int, set[NodeId]]:
        if isinstance(item, Node):
            item = item.id
        if isinstance(item, (tuple, list)):
            known = [node for owners in self._owners[:1] for nodes in owners.values() for node in nodes]
            is_id = len(item) == 2 and all(isinstance(number, int) and number >= 0 for number in item)
            if not (is_id and any(contour == item[0] and ordinal >= item[1] for contour, ordinal in known)):
                raise OptionError(f"nodes: {item!r} is not the id of a node of this glyph")
            return 0, {(item[0], item[1])}
        for master, outline in enumerate(self._outlines):
            if place := outline.find(item):
                is_node = outline.contours[place[0]][place[1]].type is not None
                return master, self._owners[master].get(place, set()) if is_node or takes_handles else set()
        raise OptionError(f"nodes: {item!r} is not a point of this glyph")

    def has(self, finding: Finding) -> bool:
        return finding.node in self._by_master[finding.master]

    def lock_other_masters(self) -> None:
        """Locks the masters in which the chosen ids would mean other nodes."""
        for outline, chosen in zip(self._outlines, self._by_master):
            if not chosen:
                outline.locked |= outline.places()

    def lock_other_nodes(self) -> None:
        for outline, owners, chosen in zip(self._outlines, self._owners, self._by_master):
            outline.locked |= {place for place in outline.places() if not owners.get(place, set()) & chosen}


def _owners(contours: list[list[Point]], nodes: list[Node]) -> dict[Place, set[NodeId]]:
    """The node that each point is, or is a handle of. A quadratic handle has one on either side."""
    owners: dict[Place, set[NodeId]] = {}
    for number, points in enumerate(contours):
        own = [node for node in nodes if node.id[0] == number]
        starts = {node.point: node.id for node in own}
        is_closed = not points or points[0].type != "move"
        # The end of an open contour starts no segment, and is numbered after the last that does.
        end = (number, max((node.id[1] + 1 for node in own), default=0))
        for index, point in enumerate(points):
            if point.type:
                doubled = (node.id for node in own if node.at == point.at and (is_closed or index + 1 < len(points)))
                owners[number, index] = {starts.get(index) or next(doubled, end)}
        for index, point in enumerate(points):
            if point.type:
                continue
            before, after = (index - 1) % len(points), (index + 1) % len(points)
            # An implied node has the number of the handle after it.
            implied = {starts[handle] for handle in (index, after) if handle in starts and not points[handle].type}
            owners[number, index] = implied.union(*(owners[number, beside] for beside in (before, after) if points[beside].type))
    return owners
