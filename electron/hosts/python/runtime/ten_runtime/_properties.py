"""The property tree of a message or a node, reached by paths such as `a.b[0]`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, TypeVar

from ._abort import abort
from ._json import INT64_MAX, VOID, NonJson, dump, load, to_json
from .error import NOT_FOUND, TenError, TenErrorCode, failure

T = TypeVar("T")
Steps = tuple[str | int, ...]
MISSING: Any = object()

_INDEX = re.compile(r"\s*[+-]?\d+")
_LONGEST_GAP = 1_000_000


@lru_cache(maxsize=512)
def steps_of(path: str) -> Steps | None:
    """TEN passes over empty parts, and takes an index that is no number for 0. A broken bracket gives None."""
    steps: list[str | int] = []
    for segment in path.split("."):
        for position, part in enumerate(filter(None, segment.split("["))):
            if position == 0:
                steps.append(part)
            elif not part.endswith("]") or part.endswith("]]"):
                return None
            else:
                index = _INDEX.match(part)
                steps.append(int(index[0]) % 2**64 if index else 0)
    return tuple(steps)


def _child(parent: Any, step: str | int) -> Any:
    if isinstance(step, int):
        return parent[step] if isinstance(parent, list) and step < len(parent) else MISSING
    return parent.get(step, MISSING) if isinstance(parent, dict) else MISSING


def merge(base: Any, over: Any) -> Any:
    """Objects merge at every depth. Anything else replaces."""
    if not (isinstance(base, dict) and isinstance(over, dict)):
        return over
    return base | {key: merge(base.get(key), value) for key, value in over.items()}


def leaves(value: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict):
        for key, item in value.items():
            yield from leaves(item, f"{path}.{key}" if path else key)
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from leaves(item, f"{path}[{index}]")
    else:
        yield path, value


class Properties:
    """Keeps the text that it was given until someone looks inside, so that forwarding a frame parses nothing."""

    __slots__ = ("_beyond_json", "_root", "_text")

    def __init__(self, text: str = "{}") -> None:
        self._text: str | None = text
        self._root: Any = MISSING
        self._beyond_json = False

    @property
    def root(self) -> Any:
        if self._root is MISSING:
            self._root = load(self._text or "{}")
        return self._root

    def text(self) -> str:
        if self._text is None:
            self._text = to_json(self._root)
        return self._text

    def copy(self) -> Properties:
        twin = Properties(self.text())
        for path, value in self.beyond_json():
            twin.set(path, value)
        return twin

    def beyond_json(self) -> list[tuple[str, bytes | NonJson]]:
        """Lists the values that are null in `text()`, by path."""
        if not self._beyond_json:
            return []
        return [(path, value) for path, value in leaves(self.root) if isinstance(value, bytes | NonJson)]

    def find(self, path: str | None) -> Any:
        if not path:
            return self.root
        parent, found = self.root, MISSING
        for step in steps_of(path) or ():
            if not isinstance(parent, list if isinstance(step, int) else dict):
                return MISSING
            found = _child(parent, step)
            # TEN passes over a step that is not there, so `absent.key` finds `key`.
            parent = parent if found is MISSING else found
        return found

    def set(self, path: str | None, value: Any) -> None:
        """Makes missing parents. An empty path replaces everything, and a broken one changes nothing."""
        if not path:
            if not isinstance(value, dict):
                abort("The properties as a whole were set to something other than an object.")
            self._root = value
        elif steps := steps_of(path):
            self._root = _with_value(self.root, steps, value)
            self._beyond_json |= isinstance(value, bytes | NonJson) or "[" in path
        self._text = None if self._root is not MISSING else self._text


def _with_value(parent: Any, steps: Steps, value: Any) -> Any:
    if not steps:
        return value
    step = steps[0]
    child = _with_value(_child(parent, step), steps[1:], value)
    if isinstance(step, int):
        parent = parent if isinstance(parent, list) else []
        if step > len(parent) + _LONGEST_GAP:
            abort("An index in a property's path is negative, or too large to find memory for.")
        parent.extend([VOID] * (step + 1 - len(parent)))
    elif not isinstance(parent, dict):
        parent = {}
    parent[step] = child
    return parent


def not_found(path: str | None) -> TenError:
    return failure(NOT_FOUND, f"There is no property {path}.")


def typed(value: Any, path: str, empty: T, code: int = TenErrorCode.ErrorCodeGeneric) -> tuple[T, TenError | None]:
    """Nothing is coerced: the value must have the very type of `empty`, or else the error has this code."""
    if value is MISSING or isinstance(value, TenError):
        return empty, not_found(path) if value is MISSING else value
    if isinstance(value, NonJson) and value != VOID:
        value = float(value.kind)
    too_large = isinstance(value, int) and value > INT64_MAX
    if too_large or type(value) is not type(empty):
        return empty, failure(code, f"The property {path} is no {type(empty).__name__}.")
    return value, None


def as_json(value: Any, path: str | None) -> tuple[str, TenError | None]:
    if value is MISSING or isinstance(value, TenError):
        return "", not_found(path) if value is MISSING else value
    return dump(value, path or ""), None
