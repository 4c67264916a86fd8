"""The property tree of a message or a node: JSON values and bytes, reached by paths such as `a.b[0]`."""

from __future__ import annotations

import json
import math
import operator
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, TypeVar

from .error import TenError, TenErrorCode

T = TypeVar("T")
MISSING: Any = object()

_SEGMENT = re.compile(r"([^.\[\]]+)((?:\[\d+\])*)")
_ENCODER = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ":"), default=lambda _buf: None)


def to_json(value: object) -> str:
    """A buf appears as null."""
    return _ENCODER.encode(value)


def _finite(text: str) -> float:
    number = float(text)
    if not math.isfinite(number):
        raise ValueError(f"{text} is not a JSON number")
    return number


_DECODER = json.JSONDecoder(parse_float=_finite, parse_constant=_finite)


def parse_json(text: str) -> Any:
    """Gives a `TenError` in place of the value when the text is not JSON."""
    text = as_string(text)
    try:
        return _DECODER.decode(text)
    except ValueError as cause:
        return TenError.create(TenErrorCode.ErrorCodeInvalidJSON, f"Invalid JSON: {cause}")


# TEN's setters raise ValueError for an argument of the wrong type.
def as_string(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f"Expected a string, not {type(value).__name__}.")
    # `str()` would give the name of a string enum's member, not its value.
    return str.__str__(value)


def as_int(value: Any) -> int:
    try:
        return int(operator.index(value))
    except TypeError:
        raise ValueError(f"Expected an integer, not {type(value).__name__}.") from None


def as_float(value: Any) -> float | TenError:
    if not hasattr(value, "__float__"):
        raise ValueError(f"Expected a number, not {type(value).__name__}.")
    if not math.isfinite(value):
        return TenError.create(TenErrorCode.ErrorCodeInvalidArgument, f"{value} is not a JSON number.")
    return float(value)


@lru_cache(maxsize=512)
def _steps(path: str) -> tuple[str | int, ...] | None:
    steps: list[str | int] = []
    for segment in path.split(".") if path else ():
        match = _SEGMENT.fullmatch(segment)
        if not match:
            return None
        steps += [match[1], *map(int, re.findall(r"\d+", match[2]))]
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


def find_bufs(value: Any, path: str = "") -> Iterator[tuple[str, bytes]]:
    if isinstance(value, bytes):
        yield path, value
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from find_bufs(item, f"{path}.{key}" if path else key)
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from find_bufs(item, f"{path}[{index}]")


class Properties:
    """Keeps the text that it was given until someone looks inside, so that forwarding a frame parses nothing."""

    __slots__ = ("_root", "_text", "has_bufs")

    def __init__(self, text: str = "{}") -> None:
        self._text: str | None = text
        self._root: Any = MISSING
        self.has_bufs = False

    @property
    def root(self) -> Any:
        if self._root is MISSING:
            self._root = json.loads(self._text or "{}")
        return self._root

    def text(self) -> str:
        if self._text is None:
            self._text = to_json(self._root)
        return self._text

    def copy(self) -> Properties:
        twin = Properties(self.text())
        for path, buf in self.bufs():
            twin.set(path, buf)
        return twin

    def bufs(self) -> list[tuple[str, bytes]]:
        return list(find_bufs(self.root)) if self.has_bufs else []

    def find(self, path: str | None) -> Any:
        steps = _steps(path or "")
        if steps is None:
            return MISSING
        value = self.root
        for step in steps:
            value = _child(value, step)
        return value

    def get(self, path: str, empty: T) -> tuple[T, TenError | None]:
        """Nothing is coerced: the value must have the very type of `empty`."""
        value = self.find(path)
        if value is MISSING:
            return empty, _not_found(path)
        if type(value) is not type(empty):
            problem = f"The property {path} is {type(value).__name__}, not {type(empty).__name__}."
            return empty, TenError.create(TenErrorCode.ErrorCodeInvalidType, problem)
        return value, None

    def get_json(self, path: str | None) -> tuple[str, TenError | None]:
        if not path:
            return self.text(), None
        value = self.find(path)
        return ("", _not_found(path)) if value is MISSING else (to_json(value), None)

    def set(self, path: str | None, value: Any) -> TenError | None:
        """Makes missing parents. An empty path replaces everything. A `TenError` as the value is handed back."""
        if isinstance(value, TenError):
            return value
        steps = _steps(path or "")
        if steps is None:
            return TenError.create(TenErrorCode.ErrorCodeInvalidArgument, f"{path} is not a property path.")
        if not steps and not isinstance(value, dict):
            return TenError.create(TenErrorCode.ErrorCodeInvalidType, "The properties as a whole must be an object.")
        self._root = _with_value(self.root, steps, value) if steps else value
        self._text = None
        self.has_bufs |= isinstance(value, bytes)
        return None


def _with_value(parent: Any, steps: tuple[str | int, ...], value: Any) -> Any:
    if not steps:
        return value
    step = steps[0]
    child = _with_value(_child(parent, step), steps[1:], value)
    if isinstance(step, int):
        parent = parent if isinstance(parent, list) else []
        parent.extend([None] * (step + 1 - len(parent)))
    elif not isinstance(parent, dict):
        parent = {}
    parent[step] = child
    return parent


def _not_found(path: str) -> TenError:
    return TenError.create(TenErrorCode.ErrorCodeGeneric, f"There is no property {path}.")
