from __future__ import annotations

from typing import Any, ClassVar, TypeVar

from ._abort import abort
from ._arguments import as_bytes, as_float, as_int, as_optional_string, as_string
from ._json import float_value, parse_json
from ._properties import MISSING, Properties, Steps, as_json, steps_of, typed
from .error import NO_CODE, TenError, TenErrorCode, failure
from .loc import Loc

__all__ = ["Loc", "Msg"]

M = TypeVar("M", bound="Msg")


class Msg:
    """What commands, results, data and frames share. Sending one uses it up."""

    _kind: ClassVar[str]
    _name: str
    _tree: Properties | None
    # Fixed fields, such as an audio frame's format, spelt as they go to the runner.
    _fields: dict[str, Any]
    _default_fields: ClassVar[dict[str, Any]] = {}
    # The fields that can be read as the property `ten.NAME`, by that name.
    _readable_fields: ClassVar[dict[str | int, str]] = {}
    _buffer: bytes | bytearray = b""
    _locks = 0
    # Each is a graph's id, None for the app itself, and a node's name.
    _dests: tuple[tuple[str | None, str], ...] = ()
    # The app, the graph and the node.
    _source: tuple[str | None, str | None, str | None] = (None, None, None)
    # The runner's number for the received command that this is, or that this answers.
    _ref: int | None = None

    def __init__(self, *_: object, **__: object) -> None:
        name = type(self).__name__
        raise NotImplementedError(f"A {name} is made by {name}.create().")

    @classmethod
    def _make(cls: type[M], name: str, json: str = "{}") -> M:
        message = cls.__new__(cls)
        message._name = as_string(name)
        message._tree = Properties(json)
        message._fields = cls._default_fields.copy()
        return message

    @property
    def _properties(self) -> Properties:
        if self._tree is None:
            raise ValueError(f"The message {self._name} has been sent, and cannot be used again.")
        return self._tree

    @property
    def _unsent(self: M) -> M:
        """Raises as `_properties` does."""
        _ = self._properties
        return self

    def _require_unsent(self) -> None:
        """TEN checks for a message that has been sent only where it reaches for the name, route or properties."""
        if self._tree is None:
            abort(f"The message {self._name} was used after it had been sent.")

    def clone(self: M) -> M:
        self._require_unsent()
        twin = self._make(self._name)
        twin._tree = self._properties.copy()
        twin._fields = self._fields.copy()
        twin._buffer = bytes(self._buffer)
        twin._dests, twin._source = self._dests, self._source
        return twin

    def get_name(self) -> str:
        return self._unsent._name

    def set_name(self, name: str, /) -> None:
        self._unsent._name = as_string(name)

    def get_source(self) -> Loc:
        return Loc(*(part or None for part in self._unsent._source))

    def set_dests(self, locs: list[Loc]) -> TenError | None:
        parts = [[as_optional_string(part) for part in (loc.app_uri, loc.graph_id, loc.extension_name)] for loc in locs]
        unsent = self._unsent
        if any(app is None or (node is not None and graph is None) for app, graph, node in parts):
            problem = 'A destination needs an app_uri, and a node a graph_id too. "" means the sender\'s own.'
            return failure(TenErrorCode.ErrorCodeInvalidArgument, problem)
        unsent._dests = tuple((graph, node or "") for _, graph, node in parts)
        return None

    def is_property_exist(self, path: str) -> tuple[bool, TenError | None]:
        return self._properties.find(path) is not MISSING, None

    def get_property_to_json(self, path: str | None = None, /) -> tuple[str, TenError | None]:
        return as_json(self._find(as_optional_string(path) or ""), path)

    def get_property_string(self, path: str, /) -> tuple[str, TenError | None]:
        return typed(self._find(path), path, "", TenErrorCode.ErrorCodeInvalidArgument)

    def get_property_int(self, path: str, /) -> tuple[int, TenError | None]:
        return typed(self._find(path), path, 0)

    def get_property_float(self, path: str, /) -> tuple[float, TenError | None]:
        return typed(self._find(path), path, 0.0)

    def get_property_bool(self, path: str, /) -> tuple[bool, TenError | None]:
        return typed(self._find(path), path, False)

    def get_property_buf(self, path: str, /) -> tuple[bytearray, TenError | None]:
        buf, error = typed(self._find(path), path, b"")
        return bytearray(buf), error

    def set_property_from_json(self, path: str | None, json_str: str, /) -> TenError | None:
        return self._put(as_optional_string(path) or "", parse_json(json_str))

    def set_property_string(self, path: str, value: str, /) -> TenError | None:
        return self._put(path, as_string(value))

    def set_property_int(self, path: str, value: int, /) -> TenError | None:
        return self._put(path, as_int(value, 64))

    def set_property_float(self, path: str, value: float, /) -> TenError | None:
        return self._put(path, float_value(as_float(value)))

    def set_property_bool(self, path: str, value: int, /) -> TenError | None:
        return self._put(path, as_int(value) > 0)

    def set_property_buf(self, path: str, value: bytes | bytearray | memoryview, /) -> TenError | None:
        return self._put(path, as_bytes(value).tobytes())

    def _find(self, path: str) -> Any:
        """Gives the value, `MISSING`, or the error for a path that TEN cannot look up."""
        properties, steps = self._properties, steps_of(as_string(path))
        if steps is None:
            return failure(NO_CODE, f"{path} is not a property path.")
        if steps[:1] != ("ten",):
            return properties.find(path)
        field = self._readable_fields.get(steps[-1])
        return self._fields[field] if field else failure(NO_CODE, f"{path} is TEN's own, and cannot be read.")

    def _put(self, path: str, value: Any) -> TenError | None:
        """A `TenError` as the value is handed back."""
        properties, steps = self._properties, steps_of(as_string(path)) or ()
        if isinstance(value, TenError):
            return value
        if steps[:1] == ("ten",):
            self._put_own(steps, value)
        else:
            properties.set(path, value)
        return None

    def _put_own(self, steps: Steps, value: Any) -> None:
        """What is set under `ten` never becomes a property."""
        if "name" not in steps or self._name.startswith("ten:"):
            return
        if not isinstance(value, str):
            abort("The name of a message was set to something other than a string.")
        self._name = value
