"""The check that a family's masters reach the filter together."""

from __future__ import annotations

import inspect
from typing import Any

from ufo2ft.preProcessor import BaseInterpolatablePreProcessor

from ..errors import RefusedError


def refuse_masters_apart(kind: type) -> None:
    """Stops a variable build whose masters do not all list the filter `kind` alike.

    ufo2ft then filters each master alone, and tells the filter nothing of that. Only the caller shows it.
    """
    frame = inspect.currentframe()
    while frame and not isinstance(frame.f_locals.get("self"), BaseInterpolatablePreProcessor):
        frame = frame.f_back
    if frame is None:
        return
    build = frame.f_locals["self"]
    listed = [_listed(kind, "pre-filter", pre) + _listed(kind, "filter", post) for pre, post in zip(build.preFilters, build.postFilters)]
    for font, own in zip(build.ufos, listed):
        if own != listed[0]:
            first, other = (" and ".join(places) or "missing" for places in (listed[0], own))
            raise RefusedError(
                f"the smoothing filter is {first} in the master {build.ufos[0].info.styleName}, but {other} in {font.info.styleName}. "
                "Each would be smoothed alone, which leaves kinks between them. "
                "Give it the same options in every master, and the same number of filters before it"
            )


def _listed(kind: type[Any], stage: str, filters: list[Any]) -> list[str]:
    return [f"{stage} {number}{one.spelt_options()}" for number, one in enumerate(filters, 1) if isinstance(one, kind)]
